//! `diff` follows what numbers rest on, and lets no gain pass unexplained.

use crate::listed;
use crate::lists::{NONE, after, names, passes};

const TREE: &str = "samples: 2000
claims: {G: {target: {of: m.probability, below: 0.01, confidence: 0.99}}}
evidence: {t: {kind: operational-test, exposure: 200 demands, failures: 0, credit: 0.9}}
quantities: {x: {evidence: [t]}}
models:
  m:
    kind: fault-tree
    top: T
    gates: {T: {or: [a, X]}, X: {and: [b, c]}}
    events: {a: {probability: x}, b: {probability: 1e-6}, c: {probability: 0.001}}
";

#[test]
fn a_constant_in_place_of_evidence_is_a_weakening_though_its_mean_is_worse() {
    let constant = ("probability: x", "probability: 0.006");
    after(TREE, NONE, &[constant]).exits(1);
    // The evidence is still used, but only where it does not matter.
    names(&after(TREE, NONE, &[constant, ("0.001", "x")]), "the bound on `m.probability`");
    let worse = after(TREE, NONE, &[("probability: x", "probability: 0.5")]);
    assert_eq!(listed(&worse, "weakened"), ["m evidence-dropped"]);
    let alias = ("quantities: {", "quantities: {y: {value: 2 * x}, ");
    passes(&after(TREE, NONE, &[("probability: x", "probability: y"), alias]));
}

#[test]
fn so_is_a_copy_of_a_figure_from_evidence_that_fails() {
    let case = "evidence: {w: {kind: static-wcet, tasks: {a: {bound: 1 ms, observed: 2 ms}}}}
quantities: {q: {value: 1 * w.a}, fixed: {value: 1 ms}}
models: {s: {kind: schedulability, policy: edf, tasks: {a: {wcet: w.a, jitter: fixed, period: 9 ms}}}}";
    let weakened = |edit| listed(&after(case, NONE, &[edit]), "weakened");
    assert_eq!(weakened(("wcet: w.a", "wcet: 1 ms")), ["s evidence-dropped"]);
    assert_eq!(weakened(("1 * w.a", "1 ms")), ["q evidence-dropped"]);
    assert_eq!(weakened(("jitter: fixed", "jitter: 1 ms")), [""; 0]);
}

#[test]
fn a_new_name_hides_no_edit_of_a_test() {
    let renamed =
        |edits: &[_]| after(TREE, NONE, &[&[("{t:", "{u:"), ("[t]", "[u]")], edits].concat());
    let credit = (", credit: 0.9", "");
    assert_eq!(listed(&renamed(&[credit]), "weakened"), ["u credit-raised"]);
    assert_eq!(listed(&renamed(&[credit, ("200 d", "201 d")]), "weakened"), ["u credit-raised"]);
    passes(&renamed(&[("0.9}", "0.8}")]));
    let failed = TREE.replace("failures: 0", "failures: 1");
    let another = [("{t:", "{u:"), ("[t]", "[u]"), ("200 d", "900 d")];
    names(&after(&failed, NONE, &another), "the test was removed");
}

#[test]
fn credit_and_detection_do_not_hide_each_other() {
    let case = TREE.replace("credit: 0.9", "credit: 0.5, detection: 0.6");
    let edited = |to| after(&case, NONE, &[("credit: 0.5, detection: 0.6", to)]);
    names(&edited("credit: 0.9, detection: 0.1"), "its credit rose from 0.5 to 0.9");
    names(&edited("credit: 0.1, detection: 0.9"), "sees a failure rose from 0.6 to 0.9");
    passes(&edited("credit: 0.5, detection: 0.1"));
}

#[test]
fn a_gain_is_pointed_out_unless_new_evidence_is_its_only_cause() {
    let more = [
        (
            "evidence: {t",
            "evidence: {u: {kind: operational-test, exposure: 900 demands, failures: 0}, t",
        ),
        ("[t]", "[t, u]"),
    ];
    let run = after(TREE, NONE, &more);
    assert_eq!(run.exits(0).json["claims"]["G"]["to"], "supported");
    assert_eq!(listed(&run, "cautions"), [""; 0]);
    let run = after(TREE, NONE, &[more[0], more[1], ("1e-6", "2e-6")]);
    assert_eq!(listed(run.exits(0), "cautions"), ["m model-edited", "m gain-unexplained"]);
}
