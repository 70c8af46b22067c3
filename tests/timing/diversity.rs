use crate::common::{Folder, assert_close};
use crate::{assess, resting_on};

/// Paired traces of 1000 jobs of 8 ms with a period of 10 ms. The listed jobs take 15 ms.
fn traced(a: &[usize], b: &[usize]) -> Folder {
    let case = resting_on(
        "models",
        "kind: timing-diversity\nperiod: 10 ms\nchannels:\n  \
         A: {trace: jobs.csv, columns: {time: a}}\n  B: {trace: jobs.csv, columns: {time: b}}",
    );
    let time = |slow: &[usize], job| if slow.contains(&job) { 15 } else { 8 };
    let rows: String =
        (0..1000).map(|job| format!("{},{}\n", time(a, job), time(b, job))).collect();
    case.write("jobs.csv", format!("a (ms),b (ms)\n{rows}"));
    case.edit("case.yaml", "models:", "samples: 1000\nmodels:");
    case
}

#[test]
fn traces_give_the_parameters_and_uncertain_chances() {
    let run = assess(&traced(&[100, 600], &[]));
    assert_close(run.exits(0).mean("m.recovery"), 10.0 * 10.0 / 2.0, 1e-9);
    assert_close(run.mean("m.miss.A"), 3.0 / 1002.0, 1e-9);
    assert_close(run.mean("m.miss.B"), 1.0 / 1002.0, 1e-9);
    assert_close(run.mean("m.dual_rate"), 3.0 / 1002.0 / 1002.0 * 360_000.0, 0.1);
    assert!(run.finds("independence-assumed"));
}

#[test]
fn misses_that_coincide_or_follow_each_other_refute_independence() {
    for b in [[100, 600, 900], [101, 601, 900]] {
        let run = assess(&traced(&[100, 600], &b));
        assert!(run.status("G1") == "refuted" && run.finds("misses-not-independent"));
    }
    assess(&traced(&[100, 600], &[300, 800])).exits(0);
}

#[test]
fn a_lost_row_does_not_hide_a_dependence() {
    let case = traced(&[100, 600, 999], &[]);
    let shorter: String =
        (0..999).map(|job| if job % 500 == 100 { "15\n" } else { "8\n" }).collect();
    case.write("b.csv", format!("time (ms)\n{shorter}"));
    case.edit("case.yaml", "jobs.csv, columns: {time: b}", "b.csv");
    assert!(assess(&case).exits(1).finds("misses-not-independent"));
    assess(case.edit("case.yaml", "    period:", "    paired: false\n    period:")).exits(0);
}

#[test]
fn an_uncertain_mttf_is_no_better_than_the_mean_rate() {
    let run = assess(&traced(&[], &[500]));
    assert!((0.7..=1.0).contains(&(run.mean("m.mttf") * run.mean("m.rate"))));
}

#[test]
fn a_miss_costs_a_period_even_if_worst_denies_it() {
    let case = Folder::copy_of("cases/timing-diversity");
    let run = case.edit("paper.yaml", "730 ms", "500 ms").run("assess paper.yaml --json");
    assert_close(run.mean("dmr.mttf"), 1943.03, 1e-5);
    assert!(run.finds("no-overrun"));
}

#[test]
fn traces_alone_do_not_bound_the_worst_time() {
    let case = Folder::copy_of("cases/timing-diversity");
    assert!(assess(case.edit("case.yaml", "worst: 850 ms", "")).finds("worst-only-observed"));
}

#[test]
fn bursts_too_close_in_a_trace_are_not_recoverable() {
    assess(&traced(&[100, 106], &[500])).exits(0);
    assert!(assess(&traced(&[100, 105], &[500])).exits(1).finds("not-recoverable"));
}

#[test]
fn one_trace_cannot_stand_for_both_channels() {
    assert!(
        assess(traced(&[], &[1]).edit("case.yaml", "time: b", "time: a"))
            .exits(2)
            .finds("duplicate-id")
    );
}

#[test]
fn a_miss_past_the_non_recoverable_deadline_is_not_masked() {
    let case = Folder::copy_of("cases/timing-diversity");
    let assess = || case.run("assess paper.yaml --json");
    case.edit("paper.yaml", "distance: 2000}", "distance: 2000, non_recoverable: 730 ms}");
    assert_close(assess().exits(0).mean("dmr.mttf"), 1943.03, 1e-5);
    case.edit("paper.yaml", "non_recoverable: 730 ms", "non_recoverable: 729 ms");
    let run = assess();
    assert!(run.status("G1") == "refuted" && run.mean("dmr.rate") > 8e-5 / 0.55 * 3600.0);
}

#[test]
fn the_example_passes_without_a_warning() {
    let case = Folder::copy_of("cases/timing-diversity");
    assert_eq!(
        assess(&case).exits(0).findings().iter().map(|found| found.0).collect::<Vec<_>>(),
        ["independence-assumed", "unread-column", "unread-column"]
    );
}

#[test]
fn a_timeband_keeps_tiny_chances_and_warns_of_large_ones() {
    let rate = |chance: &str| {
        let case = Folder::with_case(&format!(
            "models:\n  band: {{kind: timeband, probability: {chance}, cycle: 20 ms}}"
        ));
        let run = case.run("eval . band.rate --json");
        (run.exits(0).mean("band.rate"), run.finds("not-rare"))
    };
    let [tiny, half, sure] = ["1e-18", "0.5", "1"].map(rate);
    assert_close(tiny.0, 1.8e-13, 1e-12);
    assert_close(half.0, 180_000.0 * std::f64::consts::LN_2, 1e-12);
    assert_eq!((tiny.1, half.1, sure.0), (false, true, f64::INFINITY));
}
