//! A result at or up to `time`, against the life of the system.

use super::common::{Folder, Run, assert_close};
use super::fails;

const WORN: &str = "rate: 1e-7/h";
const TESTED: &str = "rate: 1e-7/h, proof_test: 1 yr";
const REPAIRED: &str = "rate: 1e-5/h, repair: 100 h";

/// A tree `t`, a diagram `d` and an event tree `e`, each of the one part. `life` may be empty.
fn case(life: &str, time: &str, part: &str, target: &str) -> Folder {
    let life = if life.is_empty() { String::new() } else { format!("service_life: {life}\n") };
    Folder::with_case(&format!(
        "{life}claims: {{G: {{text: Safe enough, target: {{of: {target}}}}}}}
models:
  t: {{kind: fault-tree, time: {time}, top: T, gates: {{T: {{or: [a]}}}}, events: &parts {{a: {{{part}}}}}}}
  d: {{kind: block-diagram, time: {time}, structure: a, blocks: *parts}}
  e: {{kind: event-tree, time: {time}, initiator: 1/yr, events: *parts,
      sequences: [{{fails: a, outcome: loss}}, {{works: a, outcome: safe}}]}}"
    ))
}

fn judged(life: &str, time: &str, part: &str, target: &str) -> Run {
    case(life, time, part, target).run("assess . --json")
}

#[test]
fn a_sil_needs_the_whole_life_or_the_long_run() {
    for (life, time, part, status) in [
        ("", "20 yr", WORN, "open"),
        ("20 yr", "19 yr", WORN, "open"),
        ("20 yr", "20 yr", WORN, "supported"),
        ("20 yr", "30 yr", WORN, "supported"),
        ("20 yr", "1 yr", "weibull: {shape: 3, scale: 100 yr}", "open"),
        ("", "1 yr", TESTED, "supported"),
        ("20 yr", "1 yr", TESTED, "supported"),
        ("20 yr", "1.5 yr", TESTED, "open"),
        ("", "10 h", TESTED, "open"),
        ("10 h", "10 h", TESTED, "supported"),
        ("", "1 yr", "rate: 1e-7/h, proof_test: 1 yr, first_test: 10 yr", "open"),
        ("", "1 yr", REPAIRED, "supported"),
        ("", "100 h", REPAIRED, "open"),
        ("100 h", "100 h", REPAIRED, "supported"),
        ("", "1 h", "probability: 1e-3", "supported"),
    ] {
        for of in ["t.average_probability", "2 * d.average_unavailability"] {
            let run = judged(life, time, part, &format!("{of}, sil: 1"));
            assert_eq!(run.status("G"), status, "{of} {life} {time} {part}");
        }
    }
}

#[test]
fn a_mission_shorter_than_the_life_still_meets_a_plain_limit() {
    judged("20 yr", "10 h", WORN, "d.unreliability, below: 1e-5").exits(0);
}

#[test]
fn a_rate_made_of_an_unreliability_needs_the_life_even_with_tests() {
    for (life, time, status) in
        [("20 yr", "1 yr", "open"), ("20 yr", "20 yr", "supported"), ("20 yr", "200 yr", "open")]
    {
        let run = judged(life, time, TESTED, &format!("d.unreliability / {time}, sil: 2"));
        assert_eq!(run.status("G"), status, "{time}");
    }
}

#[test]
fn early_failures_give_no_sil_by_a_long_mean_life() {
    for (shape, status) in [(0.2, "open"), (1.0, "supported")] {
        let part = format!("weibull: {{shape: {shape}, scale: 1e7 h}}");
        assert_eq!(judged("", "1 yr", &part, "1 / d.mttf, sil: 2").status("G"), status);
    }
}

#[test]
fn a_hazards_frequency_covers_a_stated_life() {
    let target = "e.average_frequency.loss, below: 0.1/yr";
    assert_eq!(judged("20 yr", "1 yr", WORN, target).status("G"), "open");
    judged("20 yr", "20 yr", WORN, target).exits(0);
    judged("20 yr", "1 yr", TESTED, target).exits(0);
}

#[test]
fn a_longer_time_never_helps() {
    // Nothing is tested for ten years, which a time of a thousand would average away.
    let late = "rate: 1e-6/h, proof_test: 1 yr, first_test: 10 yr";
    let run = judged("10 yr", "1000 yr", late, "t.average_probability, sil: 2");
    assert_close(run.exits(1).mean("t.average_probability"), 1.0 - fails(0.0876) / 0.0876, 1e-8);
    let run = judged("10 yr", "1000 yr", late, "1 - d.availability, sil: 2");
    assert_close(run.exits(1).mean("d.availability"), (-0.0876f64).exp(), 1e-8);
    let run = judged("10 yr", "1000 yr", late, "1 - e.probability.safe, sil: 2");
    assert_eq!(run.status("G"), "open");
}

#[test]
fn a_time_a_little_short_of_the_long_run_does_not_cross_a_band() {
    // λτ/2 is 1.01e-3. Over ten and a half intervals the average is 2.4 % less.
    let target = "t.average_probability, sil: 3";
    let run = judged("", "10500 h", "rate: 2.02e-6/h, proof_test: 1000 h", target);
    assert!(run.mean("t.average_probability") < 1e-3);
    assert_eq!(run.status("G"), "open");
    judged("", "10500 h", "rate: 1.98e-6/h, proof_test: 1000 h", target).exits(0);
}

#[test]
fn the_parts_of_an_open_psa_file_are_judged_alike() {
    let time = "<system-mission-time/>";
    let (rate, year) = ("<float value='1e-7'/>", "<float value='8760'/>");
    for (law, status) in [
        (format!("<exponential>{rate}{time}</exponential>"), "open"),
        (format!("<mul>{rate}{time}</mul>"), "open"),
        (format!("<GLM><float value='0'/>{rate}<float value='0'/>{time}</GLM>"), "open"),
        (format!("<GLM><float value='0'/>{rate}<float value='1'/>{time}</GLM>"), "supported"),
        (format!("<periodic-test>{rate}{year}{year}{time}</periodic-test>"), "supported"),
    ] {
        let case = Folder::with_case(
            "service_life: 20 yr
claims: {G: {text: Safe enough, target: {of: t.average_probability, sil: 1}}}
models: {t: {kind: fault-tree, file: tree.xml}}",
        );
        let xml = format!(
            "<opsa-mef><define-fault-tree name='f'><define-gate name='T'><basic-event name='a'/></define-gate>
             <define-basic-event name='a'>{law}</define-basic-event></define-fault-tree></opsa-mef>"
        );
        assert_eq!(case.write("tree.xml", xml).run("assess . --json").status("G"), status, "{law}");
    }
}

#[test]
fn an_average_may_be_added_to_a_tested_part_but_not_multiplied_by_it() {
    for (gate, status) in [("or", "supported"), ("and", "open")] {
        let case = case("", "1 yr", TESTED, "both.average_probability, sil: 2");
        let both = format!(
            "models:\n  both: {{kind: fault-tree, time: 1 yr, top: T, gates: {{T: {{{gate}: [x, y]}}}},
      events: {{x: {{probability: t.average_probability}}, y: {{{TESTED}}}}}}}"
        );
        let run = case.edit("case.yaml", "models:", &both).run("assess . --json");
        assert_eq!(run.status("G"), status, "{gate}");
    }
}

#[test]
fn what_has_already_failed_has_no_good_count() {
    for (gate, a, b, status) in [
        ("or", "house: true", "probability: 0.1", "open"),
        ("and", "probability: 1", "probability: 1", "open"),
        ("and", "probability: 1", "probability: 0.1", "open"),
        ("and", "house: true", "probability: 0.1", "refuted"),
        ("and", "probability: 0.9", "probability: 0.1", "supported"),
    ] {
        let case = Folder::with_case(&format!(
            "claims: {{G: {{text: No single point, target: {{of: t.single_points, below: 1}}}}}}
models:
  t: {{kind: fault-tree, top: T, gates: {{T: {{{gate}: [a, b]}}}}, events: {{a: {{{a}}}, b: {{{b}}}}}}}"
        ));
        assert_eq!(case.run("assess . --json").status("G"), status, "{gate} {a} {b}");
    }
}

#[test]
fn an_unreliability_stands_for_the_rate_that_gives_it() {
    for of in ["t.probability", "d.unreliability"] {
        for (rate, over, status) in
            [("1e-2", "20 yr", "open"), ("2e-5", "200 yr", "open"), ("9e-6", "20 yr", "supported")]
        {
            let run = judged(
                "20 yr",
                "20 yr",
                &format!("rate: {rate}/h"),
                &format!("{of} / {over}, sil: 1"),
            );
            assert_eq!(run.status("G"), status, "{of} {rate}");
        }
    }
}

#[test]
fn a_limit_must_be_met_over_a_stated_life() {
    // Over the life, the worn part averages 8.7e-3 and ends at 0.017. The repaired one settles at 1e-3.
    for of in ["t.average_probability", "d.unavailability"] {
        for (part, limit, status) in [
            (WORN, "5e-4", "open"),
            (WORN, "0.02", "supported"),
            (REPAIRED, "5e-4", "open"),
            (REPAIRED, "2e-3", "supported"),
        ] {
            let run = judged("20 yr", "10 h", part, &format!("{of}, below: {limit}"));
            assert_eq!(run.status("G"), status, "{of} {part} {limit}");
        }
    }
    judged("20 yr", "10 h", WORN, "t.probability, below: 1e-5").exits(0);
}

#[test]
fn a_hazard_is_not_classed_by_the_first_hour_of_a_life() {
    for (test, exit) in [("", 1), (", proof_test: 1 h", 0)] {
        let case = Folder::with_case(&format!(
            "service_life: 20 yr
risk: aviation
hazards: {{H: {{text: Loss, severity: catastrophic, frequency: t.probability / 1 h, mitigated_by: G}}}}
claims: {{G: {{text: Seldom, target: {{of: t.probability, below: 1e-9}}}}}}
models:
  t: {{kind: fault-tree, time: 1 h, top: T, gates: {{T: {{and: [a, b]}}}},
      events: {{a: &part {{rate: 1e-5/h{test}}}, b: *part}}}}"
        ));
        assert_eq!(case.run("assess . --json").exits(exit).status("G"), "supported");
    }
}

#[test]
fn a_part_that_never_fails_does_not_carry_a_target() {
    for (rate, status) in
        [("0/h", "open"), ("1e-3/h * (1 - 100 %)", "open"), ("1e-3/h * (1 - 99.9 %)", "supported")]
    {
        let part = format!("rate: {rate}, proof_test: 1 yr");
        for of in ["t.average_probability", "d.average_unavailability"] {
            let run = judged("20 yr", "20 yr", &part, &format!("{of}, sil: 2"));
            assert_eq!(run.status("G"), status, "{of} {rate}");
        }
    }
}
