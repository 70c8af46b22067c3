use crate::common::{Folder, assert_close};
use crate::{assert_refused, numbers};

const CASE: &str = "
samples: 200
quantities:
  lam: {value: 1e-3/h}
  believed: {prior: {kind: gamma, shape: 5, exposure: 1000 h}}
models:
  m: {kind: markov, time: 100 h, start: up, failed: down, transitions: {from: up, to: down, rate: lam}}
sweeps:
  wear: {of: {=risk: m.unreliability}, vary: lam, from: 1e-5/h, to: 1e-1/h, scale: log, points: 5, set: {time: 1 d}}
";

#[test]
fn a_quantity_or_a_time_can_be_varied() {
    let folder = Folder::with_case(CASE);
    for (vary, other) in
        [("lam=0..4e-3/h", 100.0), ("time=0..4000h", 1e-3), ("m.time=4000h..0h", 1e-3)]
    {
        let run = folder.run(&format!("sweep . m.unreliability --vary {vary} --points 5 --json"));
        let (inputs, results) =
            (numbers(&run, "/sweep/values"), numbers(&run, "/sweep/results/m.unreliability/mean"));
        assert_eq!((inputs.len(), results.len(), inputs[0] + inputs[4]), (5, 5, 2.0 * inputs[2]));
        inputs
            .iter()
            .zip(results)
            .for_each(|(input, result)| assert_close(result, -(-input * other).exp_m1(), 1e-9));
    }
}

#[test]
fn a_named_sweep_holds_its_settings_and_writes_safe_csv() {
    let run = Folder::with_case(CASE).run("sweep . --name wear --csv");
    let rows: Vec<_> =
        run.exits(0).stdout.lines().map(|line| line.split_once(',').unwrap()).collect();
    assert_eq!(
        rows.iter().map(|row| row.0).collect::<Vec<_>>(),
        ["lam (/h)", "1e-5", "0.0001", "0.001", "0.01", "0.1"]
    );
    assert_eq!(rows[0].1, "'=risk");
    assert_close(rows[3].1.parse().unwrap(), -(-0.024_f64).exp_m1(), 1e-9);
}

#[test]
fn the_table_rounds_to_the_safe_side() {
    let run = Folder::with_case(CASE)
        .run("sweep . m.unreliability m.mttf --vary lam=3e-3/h..6e-3/h --points 2");
    // 1 − exp(−0.3) = 0.25918 and 1/0.006 = 166.67.
    assert!(run.stdout.contains("0.26 ") && run.stdout.contains("166 h"), "{}", run.stdout);
}

#[test]
fn sampled_points_do_not_depend_on_the_threads() {
    let folder = Folder::with_case(&CASE.replace("rate: lam", "rate: lam + believed"));
    let line = "sweep . m.unreliability --vary time=1h..100h --points 7 --csv";
    let [one, three] = ["1", "3"].map(|threads| {
        folder.command(line).env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    });
    assert!(one.starts_with(b"time (h),m.unreliability,m.unreliability error\n"));
    assert_eq!(one, three);
}

#[test]
fn a_plot_has_one_unit() {
    let folder = Folder::with_case(CASE);
    folder.run("sweep . m.mttf --vary lam=1e-5/h..1/h --log --out plot.svg").exits(0);
    assert!(folder.read("plot.svg").contains("m.mttf (h)"));
    let mixed =
        folder.run("sweep . m.mttf m.unreliability --vary lam=1e-5/h..1/h --out mixed.svg --json");
    assert_refused(&mixed, "unit-mismatch", 0, &[]);
}

#[test]
fn bad_ranges_are_refused() {
    let folder = Folder::with_case(CASE);
    let sweep =
        |options: &str| folder.run(&format!("sweep . m.unreliability --json --vary {options}"));
    assert_refused(&sweep("lam=1..2"), "unit-mismatch", 1, &["`lam` is a rate"]);
    assert_refused(&sweep("time=1..2h"), "unit-mismatch", 1, &[]);
    assert_refused(&sweep("lamb=1/h..2/h"), "unknown-id", 1, &["did you mean `lam`"]);
    assert_refused(&sweep("lam=0..1/h --log"), "bad-value", 1, &["above 0"]);
    assert_refused(&sweep("lam=1/h"), "bad-value", 1, &["FROM..TO"]);
    assert_refused(&sweep("lam=0..1/h --points 1001"), "too-large", 1, &[]);
    assert_refused(&sweep("lam=-1/h..1/h"), "bad-value", 8, &["with `lam` at -1/h"]);
    assert_refused(&sweep("lam=0..1/h --set lam=2/h"), "bad-value", 1, &["would be ignored"]);
    assert!(sweep("believed=1/h..2/h").finds("unused"));
    folder.edit("case.yaml", "m.unreliability", "m.unreliable");
    let run = folder.edit("case.yaml", "time: 1 d", "lam: 1/h").run("check . --json");
    assert_refused(&run, "unknown-id", 10, &[]);
    assert_refused(&run, "bad-value", 10, &["varied and held"]);
}

#[test]
fn a_report_draws_the_chain_its_curve_and_the_named_sweeps() {
    let folder = Folder::with_case(CASE);
    folder.run("report . --out report.html").exits(0);
    let report = folder.read("report.html");
    for caption in ["States of m and", "Unreliability of m against time", "against lam, with time"]
    {
        assert!(report.contains(caption), "the report lacks {caption}");
    }
}

#[test]
fn a_warning_is_given_once_for_the_first_point_that_has_it() {
    let folder = Folder::with_case(
        "quantities:\n  c: {value: 1 ms}\nmodels:\n  cpu: {kind: schedulability, policy: edf, \
         tasks: {a: {wcet: c, period: 10 ms, deadline: 5 ms}}}\n",
    );
    let sweep = |range| folder.run(&format!("sweep . cpu.response.a --vary c={range} --points 5"));
    let late = sweep("1ms..9ms").stderr;
    for code in ["value-in-doubt", "deadline-missed"] {
        assert_eq!(late.matches(&format!("warning[{code}]")).count(), 1, "{late}");
    }
    assert!(late.contains("at 7 ms") && !late.contains("at 9 ms"), "{late}");
    assert_eq!(sweep("1ms..4ms").stderr, "");
}
