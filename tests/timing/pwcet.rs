use crate::common::{Folder, assert_close};
use crate::{assess, resting_on};
use rand::{RngExt, SeedableRng};

/// The file is named on line 7.
fn measured(file: &str) -> Folder {
    let case = resting_on("models", "kind: pwcet\nsamples: runs.txt\nexceedance: 1e-9");
    case.write("runs.txt", file);
    case
}

/// A trace from a law, given as the time that is exceeded with each chance.
fn trace(header: &str, runs: usize, law: impl Fn(f64) -> f64) -> String {
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    (0..runs).fold(format!("{header}\n"), |file, _| {
        file + &format!("{:.2}\n", law(1.0 - random.random::<f64>()))
    })
}

/// Two threads whose latencies have exponential tails from 10 µs, with scales of 2 µs and 5 µs.
fn histogram(summary: &str) -> String {
    let count = |bin: i32, scale: f64| {
        let longer = |bin: i32| (1e5 * (-f64::from((bin - 10).max(0)) / scale).exp()).round();
        longer(bin) - longer(bin + 1)
    };
    let rows: String = (0..100)
        .map(|bin| format!("{bin:06} {:06}\t{:06}\n", count(bin, 2.0), count(bin, 5.0)))
        .collect();
    format!(
        "# /dev/cpu_dma_latency set to 0us\n# Histogram\n{rows}# Total: 000100000 000100000\n{summary}"
    )
}

#[test]
fn a_heavy_tail_supports_nothing() {
    let run = assess(&measured(&trace("time (us)", 3000, |chance| 100.0 * chance.powf(-0.4))));
    assert_eq!((run.status("G1"), run.exits(1).findings()), ("open", vec![("heavy-tail", 7)]));
}

#[test]
fn an_exponential_tail_counts_only_while_it_is_argued() {
    let bound = |goal: &str, keys: &str| {
        let case = Folder::with_case(&format!(
            "claims: {{G1: {{text: The tail is exponential, {goal}}}}}\n\
             evidence: {{memo: {{kind: document, ref: TN-4}}}}\n\
             models: {{m: {{kind: pwcet, samples: runs.csv, exceedance: 1e-9{keys}}}}}"
        ));
        let run = assess(
            case.write("runs.csv", trace("time (us)", 3000, |chance| 100.0 - 10.0 * chance.ln())),
        );
        assert_close(run.mean("m.reach"), 1.0 - 0.05_f64.powf(1.0 / 3000.0), 1e-9);
        (run.mean("m.bound"), run.finds("tail-unargued"))
    };
    let (true_point, claimed) =
        (100.0 - 10.0 * 1e-9_f64.ln(), ", tail: exponential, argued_by: G1");
    let (argued, warned) = bound("supported_by: memo", claimed);
    assert!((true_point..1.5 * true_point).contains(&argued) && !warned, "{argued}");
    let (default, _) = bound("supported_by: memo", "");
    assert!(default > 1.5 * argued);
    assert_eq!(bound("undeveloped: true", claimed), (default, true));
    assert_eq!(bound("supported_by: memo", ", tail: exponential"), (default, true));
}

#[test]
fn runs_cut_off_by_a_timeout_support_nothing() {
    let run =
        assess(&measured(&trace("time (us)", 3000, |chance| 900.0 - 20.0 * chance.max(0.01).ln())));
    assert_eq!((run.status("G1"), run.findings()), ("open", vec![("tail-cut-off", 7)]));
}

#[test]
fn a_schedule_is_no_better_than_the_measurements_under_it() {
    let case = Folder::with_case(
        "claims: {G1: {text: Timely, supported_by: [cpu]}}\nmodels:\n  \
         run: {kind: pwcet, samples: runs.csv, exceedance: 1e-9}\n  \
         cpu: {kind: schedulability, policy: edf, tasks: {a: {wcet: run.bound / 100 MHz, period: 1 s}}}",
    );
    let run = assess(case.write(
        "runs.csv",
        trace("time (cycles)", 1000, |chance| 9000.0 + 100.0 * (-chance.ln()).sqrt()),
    ));
    assert_close(run.exits(0).mean("cpu.response.a"), run.mean("run.bound") / 1e8, 1e-6);
    let rising: String = (1..=500).map(|run| format!("{run}\n")).collect();
    let run = assess(case.write("runs.csv", format!("time (cycles)\n{rising}")));
    assert!(run.status("G1") == "open" && run.finds("samples-not-iid"));
}

#[test]
fn a_histogram_is_judged_by_its_worst_thread_and_says_what_it_cannot_test() {
    let run = assess(&measured(&histogram(
        "# Max Latencies: 00034 00071\n# Histogram Overflows: 00000 00000\n",
    )));
    assert_eq!(run.exits(0).findings(), [("independence-untested", 7)]);
    assert_close(run.mean("m.observed"), 71.0, 1e-12);
    let true_point = 10.0 - 5.0 * 1e-9_f64.ln();
    assert_close(run.mean("m.estimate"), true_point, 0.01);
    assert!((true_point..3.0 * true_point).contains(&run.mean("m.bound")));
}

#[test]
fn a_histogram_that_overflowed_supports_nothing() {
    let run = assess(&measured(&histogram(
        "# Max Latencies: 00900 00071\n# Histogram Overflows: 00003 00000\n",
    )));
    assert!(run.status("G1") == "open" && run.findings().contains(&("histogram-incomplete", 105)));
    assert_close(run.mean("m.observed"), 900.0, 1e-12);
    assert!(run.mean("m.bound") >= run.mean("m.observed"));
}

#[test]
fn two_distinct_times_are_no_tail() {
    let run =
        assess(&measured(&trace("time (ms)", 1000, |chance| if chance < 0.3 { 2.0 } else { 1.0 })));
    assert_eq!((run.status("G1"), run.findings()), ("open", vec![("tail-too-coarse", 7)]));
}

#[test]
fn bad_samples_are_placed() {
    let errors = |file: &str, wanted: &[(&str, u64)]| {
        assert_eq!(assess(&measured(file)).exits(2).findings(), wanted)
    };
    errors(
        &(trace("time (us)", 200, f64::exp) + "-3\n4\nslow\n5\n"),
        &[("bad-value", 202), ("bad-value", 204)],
    );
    errors(&trace("time (us)", 99, f64::exp), &[("bad-value", 7)]);
    errors(&trace("time (us)", 200, |_| 5.0), &[("bad-value", 7)]);
    errors(&trace("time", 200, f64::exp), &[("unit-mismatch", 2)]);
    let never = measured(&trace("time (us)", 200, f64::exp));
    assert_eq!(
        assess(never.edit("case.yaml", "1e-9", "0")).exits(2).findings(),
        [("bad-value", 8)]
    );
}
