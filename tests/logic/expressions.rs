//! An expression has one value, in a case file and in an Open-PSA file.

use super::common::{Folder, assert_close};

fn float(value: &str) -> String {
    format!("<float value=\"{value}\"/>")
}

fn call(tag: &str, arguments: &[&str]) -> String {
    let inner = arguments.iter().map(|x| if x.starts_with('<') { (*x).into() } else { float(x) });
    format!("<{tag}>{}</{tag}>", inner.collect::<String>())
}

#[test]
fn both_formats_give_the_value_worked_out_by_hand() {
    let (seven, undefined) = (call("mul", &["0.14", "50"]), call("div", &["0", "0"]));
    let choice = |test: &str| call("ite", &[test, "0.25", "0.5"]);
    let rest = call("sub", &["1", "1e-20"]);
    let cases = [
        ("if(7 >= 0.14 * 50, 0.25, 0.5)", choice(&call("geq", &["7", &seven])), 0.25),
        ("if(7 < 0.14 * 50, 0.25, 0.5)", choice(&call("lt", &["7", &seven])), 0.5),
        ("if(7 != 0.14 * 50, 0.25, 0.5)", choice(&call("df", &["7", &seven])), 0.5),
        ("if(7 < 7.0000000001, 0.25, 0.5)", choice(&call("lt", &["7", "7.0000000001"])), 0.25),
        ("if(0 and 0/0, 0.25, 0.5)", choice(&call("and", &["0", &undefined])), 0.5),
        ("if(2 or 0/0, 0.25, 0.5)", choice(&call("or", &["2", &undefined])), 0.25),
        ("1 - exp(-1e-20)", call("sub", &["1", &call("exp", &["-1e-20"])]), 1e-20),
        ("1 - (1 - 1e-20)^3", call("sub", &["1", &call("pow", &[&rest, "3"])]), 3e-20),
        (
            "1 - (1 - 1e-20) * (1 - 1e-20)",
            call("sub", &["1", &call("mul", &[&rest, &rest])]),
            2e-20,
        ),
        ("-ln(1 - 1e-20)", call("neg", &[&call("log", &[&rest])]), 1e-20),
    ];
    for (text, xml, expected) in cases {
        let folder = Folder::with_case(&format!(
            "quantities:\n  q: {{value: '{text}'}}\nmodels:\n  m: {{kind: fault-tree, file: m.xml}}\n"
        ));
        folder.write(
            "m.xml",
            format!(
                "<opsa-mef><define-gate name=\"g\"><event name=\"e\"/></define-gate>\
             <define-basic-event name=\"e\">{xml}</define-basic-event></opsa-mef>"
            ),
        );
        let run = folder.run("eval . q m.probability --json");
        for name in ["q", "m.probability"] {
            assert_close(run.exits(0).mean(name), expected, 1e-12);
        }
    }
}
