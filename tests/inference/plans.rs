use crate::common::{Folder, assert_close};
use crate::{CLEAN, SURE, case};

/// The 99 % points of Gamma(k + 1, 1), in hours at 1e-3/h.
const HOURS: [f64; 3] = [4605.170185988, 6638.352067994, 8405.946914885];

#[test]
fn further_failures_cost_exposure_with_and_without_a_fix() {
    let run = case(SURE, "exposure: 3000 h, failures: 1", "uniform").run("plan . --json");
    let plan = |pointer: &str| run.exits(0).number(&format!("/plans/G1/quantities/x/{pointer}"));
    assert_close(plan("after_failures/0/remaining"), HOURS[1] - 3000.0, 1e-10);
    assert_close(plan("after_failures/1/remaining"), HOURS[2] - 3000.0, 1e-10);
    assert_close(plan("after_fix"), HOURS[0], 1e-10);
    assert_close(
        plan("after_failures/2/most_with_fixes"),
        HOURS[1] - 3000.0 + 2.0 * HOURS[0],
        1e-10,
    );
    assert_close(plan("chances/2/value"), 1e-4, 1e-10);
    assert_close(plan("chances/2/fixed_length"), (-1e-4 * (HOURS[1] - 3000.0)).exp(), 1e-10);
}

#[test]
fn the_risk_of_testing_on_is_shown() {
    let folder = case(SURE, CLEAN, "uniform");
    let run = folder.run("plan . --failures 1 --json");
    let risk = |name: &str| run.number(&format!("/plans/G1/quantities/x/at_limit/{name}"));
    assert_close(risk("fixed_length"), 0.01, 1e-10);
    // One failure within the first length, and none after it.
    assert_close(risk("testing_on"), 0.01 + 1e-3 * HOURS[0] * (-1e-3 * HOURS[1]).exp(), 1e-9);
    assert_close(risk("restarting"), 1.0 - 0.99 * 0.99, 1e-9);
    assert!(folder.run("plan .").stdout.contains("testing on makes that 2.98 %"));
}

#[test]
fn calendar_time_allows_for_rigs_pace_and_doubts_about_the_test() {
    let days = |folder: &Folder, flags: &str| {
        folder
            .run(&format!("plan . --rigs 3 {flags} --json"))
            .number("/plans/G1/quantities/x/calendar/0/days")
    };
    let timed = case(SURE, "exposure: 1000 h, failures: 0, credit: 0.5", "uniform");
    assert_close(days(&timed, ""), (HOURS[0] - 500.0) / 0.5 / 72.0, 1e-10);
    assert_close(days(&timed, "--pace '16 h/d'"), (HOURS[0] - 500.0) / 0.5 / 48.0, 1e-10);
    let demanded =
        case("below: 1e-3, confidence: 0.99", "exposure: 602 demands, failures: 0", "uniform");
    assert_close(days(&demanded, "--pace '100 demands/d'"), 4000.0 / 300.0, 1e-10);
    assert!(demanded.run("plan .").stdout.contains("--pace"));
    assert!(demanded.run("plan . --pace '60 km/h' --json").exits(2).finds("unit-mismatch"));
}

const TWO_CHANNELS: &str = "
claims:
  G1: {text: SIL 3, target: {of: both.bound, sil: 3}}
quantities:
  x: {unit: /h}
models:
  both: {kind: perfect-channel, reliable: x, imperfect: 1e-4}
";

/// Burns & Littlewood (2010): the mean bound is PNP_B / T.
#[test]
fn hours_on_one_channel_trade_against_doubt_about_the_other() {
    let folder = Folder::with_case(TWO_CHANNELS);
    let run = folder.run("plan . --json");
    let plan = |pointer: &str| run.number(&format!("/plans/G1/quantities/x/{pointer}"));
    for (row, imperfect, hours) in [(2, 1e-4, 1000.0), (3, 1e-3, 10_000.0)] {
        assert_eq!(plan(&format!("trade/{row}/imperfect")), imperfect);
        assert_close(plan(&format!("trade/{row}/required")), hours, 1e-9);
    }
    assert_close(plan("after_failures/2/remaining"), 3000.0, 1e-9);
    assert_close(plan("at_limit/value"), 1e-3, 1e-9);
    assert!(folder.run("plan .").stdout.contains("over 10000 h"));
}

#[test]
fn a_target_out_of_reach_says_why() {
    let offset = case(SURE, CLEAN, "uniform");
    offset.edit("case.yaml", "of: x", "of: x + 2e-3/h");
    for (folder, why) in [
        (case(SURE, CLEAN, "{kind: partial, goal: 1e-3/h, confidence: 0.9}"), "above its goal"),
        (
            case(
                SURE,
                "exposure: 1e6 h, failures: 1",
                "{kind: partial, goal: 1e-5/h, confidence: 0.9}",
            ),
            "floor of 0",
        ),
        (offset, "would achieve only 2e-3/h"),
    ] {
        assert_eq!(folder.run("assess . --json").number("/claims/G1/needs/x/value"), f64::INFINITY);
        let plan = folder.run("plan .").stdout;
        assert!(plan.contains("no testing can meet it") && plan.contains(why), "{plan}");
    }
    let run = Folder::new().run("stop --target 1e-7/h --confidence 0.9 --prior '{kind: partial, goal: 1e-6/h, confidence: 0.9}' --json");
    assert!(run.number("/required").is_infinite() && run.finds("out-of-reach"));
}

#[test]
fn the_example_needs_the_season_that_it_plans() {
    let folder = Folder::copy_of("cases/conservative-prior");
    folder.run("check . --strict").exits(0);
    // The odds of 9 to 1 must grow to 99 to 1, by exp((limit − goal) T).
    let needed = 11_f64.ln() / (1e-4 - 1e-6) - (0.95 * 9000.0 + 0.5 * 20_000.0);
    let run = folder.run("plan . --claim G2 --json");
    assert_close(
        run.number("/plans/G2/quantities/perception/after_failures/0/remaining"),
        needed,
        1e-10,
    );
    folder.run("assess . --stage operational").exits(1);
    folder.run("assess . --stage operational --planned").exits(0);
    folder.run("plan . --claim G1").exits(2);
}

#[test]
fn reports_show_the_plan_the_fits_and_how_much_the_prior_carries() {
    let folder = Folder::copy_of("cases/conservative-prior");
    folder.run("report . --out interim.html").exits(0);
    let report = folder.read("interim.html");
    for part in [
        "Stopping chart of perception for G2",
        "Exposure of perception still to run",
        "The prior of perception that is worst for G2",
        "against the statements",
        "every mean and spread of the fleet",
        "Cumulative failures in endurance",
        // The link's 12000 h without failure give 1 − exp(−1.2) under the uniform prior.
        "69.88 %",
        "The verdict rests on the prior",
    ] {
        assert!(report.contains(part), "the report lacks {part}");
    }
}

#[test]
fn two_targets_with_one_stopping_rule_show_it_once() {
    let plan = Folder::copy_of("cases/dual-channel").run("plan .").stdout;
    assert_eq!(plan.matches("Exposure of fr_A still to run").count(), 1, "{plan}");
    assert!(plan.contains("The stopping rule is that of `G1`"));
}

#[test]
fn a_lifetime_target_is_planned_like_its_rate() {
    let folder = case("above: 1000 h, confidence: 0.99", CLEAN, "uniform");
    let run = folder.edit("case.yaml", "of: x", "of: 1/x").run("plan . --failures 1 --json");
    let sampled = run.number("/plans/G1/quantities/x/after_fix");
    assert!((HOURS[0]..1.1 * HOURS[0]).contains(&sampled), "{sampled}");
}

const HOPEFUL: &str = "{kind: gamma, shape: 1, exposure: 1e7 h}";

/// One failure conflicts with that prior, and under the uniform one needs χ²(0.99; 4) / 2e-3 hours.
const ROOM_FOR_ONE: f64 = 6_638.352_067_993_8;

#[test]
fn a_plan_allows_no_failures_that_would_refute_the_claim() {
    for (failures, row) in [(0, 1), (1, 0)] {
        let folder = case(SURE, &format!("exposure: 10 h, failures: {failures}"), HOPEFUL);
        let left = format!("/plans/G1/quantities/x/after_failures/{row}/remaining");
        assert_close(folder.run("plan . --json").number(&left), ROOM_FOR_ONE - 10.0, 1e-9);
    }
}

#[test]
fn no_prior_stops_a_test_that_has_too_many_failures() {
    let stop = |exposure| {
        Folder::new().run(&format!(
            "stop --target 1e-3/h --confidence 0.99 --failures 1 --exposure {exposure} --prior '{HOPEFUL}' --json"
        ))
    };
    assert_close(stop("10h").exits(1).number("/remaining"), ROOM_FOR_ONE - 10.0, 1e-9);
    stop("6639h").exits(0);
}

#[test]
fn a_bare_number_is_demands_against_a_probability_and_never_a_pace() {
    let folder = case(SURE, CLEAN, "uniform");
    folder.run("stop --target 1e-3 --confidence 0.99 --exposure 4601").exits(1);
    folder.run("stop --target 1e-3 --confidence 0.99 --exposure 4602").exits(0);
    folder.run("stop --target 1e-3/h --confidence 0.99 --exposure 5000").exits(2);
    assert!(folder.run("plan . --pace 16 --json").exits(2).finds("unit-mismatch"));
}

#[test]
fn nothing_reads_as_a_pass_for_a_target_that_is_not_met() {
    let case = |tests: &str, prior: &str, more: &str| {
        Folder::with_case(&format!(
            "claims: {{G: {{target: {{of: x, below: 1e-3/h, confidence: 0.9}}}}, {more}}}
evidence: {{t: {{kind: operational-test, {tests}}}}}
quantities: {{x: {{evidence: t, prior: {prior}}}}}"
        ))
    };
    let (clean, hopeful) =
        ("exposure: 9000 h, failures: 0", "{kind: gamma, shape: 1, exposure: 1e5 h}");
    let [met, stale] = [0, 1].map(|_| case(clean, "uniform", ""));
    stale.run("review . t --by Assessor").exits(0);
    stale.edit("case.yaml", "9000", "9600");
    let refuted = case("exposure: 1000 h, failures: 5", hopeful, "");
    let doubted = case(clean, "uniform", "D: {kind: defeater, challenges: t}");
    for (folder, is_met) in [(&met, true), (&stale, false), (&refuted, false), (&doubted, false)] {
        let plan = folder.run("plan .").stdout;
        assert_eq!(plan.contains("enough") || plan.contains("is met"), is_met, "{plan}");
        let margin = folder.run("assess . --json").json["claims"]["G"]["margin"].as_f64();
        assert_eq!(margin.is_some_and(|margin| margin >= 1.0), is_met);
    }
    let missed = case("exposure: 100 h, failures: 3", "uniform", "");
    let claim = &missed.run("assess . --json").json["claims"]["G"];
    assert!(claim["status"] == "refuted" && claim["margin"].is_null(), "{claim}");
    missed.run("report . --stage interim --out r.md");
    assert!(!missed.read("r.md").contains("falls short"));
    // The prior conflicts, and half the 90 % point of chi-squared with 12 degrees of freedom is 9.2747.
    refuted.run("report . --stage preliminary --out r.md");
    assert!(refuted.read("r.md").contains("9275 h, after 5 failures"));
}

#[test]
fn a_limit_is_shown_as_written_if_it_would_not_convert_evenly() {
    let folder = Folder::with_case(
        "claims: {G: {target: {of: x, survives: 10 h, confidence: 0.999}}}
evidence: {t: {kind: operational-test, exposure: 1 yr, failures: 1}}
quantities: {x: {evidence: t}}",
    );
    assert!(folder.run("plan .").stdout.contains("no failure in 10 h at"));
}
