use crate::assert_refused;
use crate::common::{Folder, Run, assert_close};

/// A network whose own keys start on line 7.
fn network(keys: &str) -> Folder {
    let keys = keys.replace('\n', "\n    ");
    Folder::with_case(&format!("models:\n  n:\n    kind: activity-network\n    time: 2 h{keys}\n"))
}

/// Checks a network with one place, whose activities start on line 11.
fn check(activities: &[&str]) -> Run {
    let keys = format!(
        "\nplaces: {{up: 2}}\nfailed: up == 0\nmax_states: 500\nactivities:\n  {}",
        activities.join("\n  ")
    );
    network(&keys).run("check . --json")
}

#[test]
fn faults_name_the_activity_and_the_marking() {
    let refused = |activity: &str, code, words: &[&str]| {
        let run = check(&[&format!("wear: {activity}")]);
        assert_refused(&run, code, 11, &[&["`wear`"], words].concat());
    };
    refused(
        "{when: up > 0, rate: (up - 1.5)/h, set: {up: up - 1}}",
        "bad-value",
        &["-0.5/h", "{up: 1}"],
    );
    refused("{rate: 1/h, set: {up: up - 1}}", "bad-value", &["`up` to -1", "{up: 0}"]);
    refused("{rate: 1/h, set: {up: up / 2}}", "bad-value", &["`up` to 0.5", "{up: 1}"]);
    refused(
        "{rate: 1/h, cases: [{probability: 0.5}, {probability: 0.4}]}",
        "bad-value",
        &["sum to 0.9", "{up: 2}"],
    );
    refused(
        "{rate: 1/h, cases: [{probability: 0.7}, {probability: 0.4}, {}]}",
        "bad-value",
        &["sum to 1.1"],
    );
    refused(
        "{rate: 1/h, cases: [{probability: 1 - up}, {}]}",
        "bad-value",
        &["probability -1", "{up: 2}"],
    );
    refused("{instant: true, set: {up: 3 - up}}", "cycle", &["{up: 2}"]);
    refused("{rate: 1/h, set: {upp: 0}}", "unknown-id", &["did you mean `up`"]);
    refused("{when: upp > 0, rate: 1/h, set: {up: 0}}", "unknown-id", &["did you mean `up`"]);
    refused("{rate: up, set: {up: 0}}", "unit-mismatch", &[]);
}

#[test]
fn a_growing_place_is_named_whether_or_not_time_passes() {
    for timing in ["rate: 1/h", "instant: true"] {
        assert_refused(
            &check(&[&format!("add: {{{timing}, set: {{up: up + 1}}}}")]),
            "too-large",
            4,
            &["growing: `up`"],
        );
    }
}

#[test]
fn a_race_must_be_settled_by_priority_or_weight() {
    let race = |keep: &str, lose: &str| {
        let activities = format!(
            "
  keep: {{when: up == 2, instant: true, set: {{up: 1}}, {keep}}}
  lose: {{when: up == 2, instant: true, set: {{up: 0}}, {lose}}}"
        );
        network(&format!("\nplaces: {{up: 2}}\nfailed: up == 0\nactivities:{activities}"))
            .run("eval . n.unreliability --json")
    };
    assert_refused(&race("", "weight: 1"), "bad-value", 10, &["`keep`", "`lose`", "{up: 2}"]);
    assert_eq!(race("weight: 3", "weight: 1").mean("n.unreliability"), 0.25);
    assert_eq!(race("priority: 2", "priority: 1").mean("n.unreliability"), 1.0);
}

#[test]
fn a_failure_that_cannot_show_is_pointed_out() {
    let run = check(&[
        "drop: {rate: 1/h, set: {up: 0}}",
        "swap: {when: up == 0, instant: true, set: {up: 2}}",
    ]);
    assert_eq!(run.findings(), [("fleeting-failure", 8)]);
    assert_eq!(check(&["drop: {rate: 1/h, set: {up: 1}}"]).findings(), [("never-fails", 8)]);
}

#[test]
fn a_failure_that_lasts_no_time_meets_no_target_until_it_is_settled() {
    let keys = "
places: {active: 1, spare: 1}
failed: active == 0
activities:
  wear: {when: active == 1, rate: 0.1/h, set: {active: 0}}
  swap: {when: active == 0 and spare == 1, instant: true, set: {active: 1, spare: 0}}";
    let folder = network(keys);
    let claim = "claims: {G: {text: x, target: {of: n.unreliability, below: 0.1}}}\nmodels:";
    let run = folder.edit("case.yaml", "models:", claim).run("assess . --json");
    assert_eq!(run.exits(1).status("G"), "open");
    assert_close(run.mean("n.unreliability"), 1.0 - 1.2 * (-0.2_f64).exp(), 1e-9);
    folder.edit("case.yaml", "failed: active", "failed: active + spare").run("assess .").exits(0);
}

#[test]
fn an_idle_activity_and_a_hidden_quantity_are_pointed_out() {
    let wear = "wear: {when: up > 0, rate: 1/h, set: {up: up - 1}}";
    let run = check(&[wear, "flip: {when: up > 2, rate: 1/h, set: {up: 0}}"]);
    assert_eq!(run.findings(), [("unused", 12)]);
    assert_eq!(check(&[wear, "flip: {rate: 0/h, set: {up: 0}}"]).findings(), []);
    let folder = network(WORKSHOP);
    assert_eq!(folder.run("check . --json").findings(), []);
    folder.edit("case.yaml", "models:", "quantities: {crew: {value: 3}}\nmodels:");
    assert!(folder.run("check . --json").findings().contains(&("unused", 8)));
}

#[test]
fn rounding_does_not_move_a_threshold() {
    // In floating point 0.14 × 50 is above 7, and 3 × 0.7 is below 2.1.
    for (failed, steps) in [("down >= 0.14 * 50", 7.0), ("down * 0.7 >= 2.1", 3.0)] {
        let keys = format!(
            "
places: {{down: 0}}
failed: {failed}
activities: {{wear: {{when: down < 9, rate: 1/h, set: {{down: down + 1}}}}}}"
        );
        assert_close(network(&keys).run("eval . n.mttf --json").mean("n.mttf"), steps, 1e-9);
    }
}

#[test]
fn a_rare_case_keeps_its_digits() {
    for chance in ["1 - (1 - 1e-20)^up", "1 - exp(-up * 1e-20)", "1 - (1 - 1e-20)^3"] {
        let keys = format!(
            "
places: {{up: 3}}
failed: up == 0
activities: {{hit: {{rate: 1/h, cases: [{{probability: {chance}, set: {{up: 0}}}}, {{}}]}}}}"
        );
        let run = network(&keys).run("eval . n.unreliability --json");
        assert_close(run.mean("n.unreliability"), 6e-20, 1e-9);
    }
}

#[test]
fn effects_all_read_the_old_marking() {
    let keys = "
places: {a: 1, b: 0}
failed: a == 0 and b == 1
activities: {swap: {rate: 1/h, set: {a: b, b: a}}}";
    assert_close(
        network(keys).run("eval . n.unavailability --json").mean("n.unavailability"),
        (1.0 - (-4.0_f64).exp()) / 2.0,
        1e-9,
    );
}

const WORKSHOP: &str = "
places: {crew: 1}
submodels:
  pump:
    parameters: [wear, fitters]
    places: {broken: 0, in_hand: 0}
    conditions: {waiting: broken == 1 and in_hand == 0}
    activities:
      fail: {when: broken == 0, rate: wear, set: {broken: 1}}
      begin: {when: broken > in_hand and fitters > 0, instant: true, set: {in_hand: 1, fitters: fitters - 1}}
      finish: {when: in_hand == 1, rate: 2/h, set: {broken: 0, in_hand: 0, fitters: fitters + 1}}
parts:
  pumps: {submodel: pump, copies: 20, with: {wear: 0.01/h, fitters: crew}}
failed: pumps.broken >= 15
conditions: {idle: crew == 1, busy: pumps.in_hand == 1, queue: pumps.waiting > 0}";

#[test]
fn copies_that_share_a_crew_are_the_machine_repair_queue() {
    let folder = network(WORKSHOP);
    let run = folder.edit("case.yaml", "time: 2 h", "time: 100 h").run("assess . --json");
    let weights: Vec<f64> = (0..=20)
        .map(|broken| (0..broken).map(|before| f64::from(20 - before) * 0.005).product())
        .collect();
    let share = |least: usize| weights[least..].iter().sum::<f64>() / weights.iter().sum::<f64>();
    assert_eq!(run.mean("n.states"), 21.0);
    assert_close(run.mean("n.steady_unavailability"), share(15), 1e-10);
    assert_close(run.mean("n.unavailability"), share(15), 1e-9);
    assert_close(run.mean("n.probability.idle"), 1.0 - share(1), 1e-9);
    assert_close(run.mean("n.probability.busy"), share(1), 1e-9);
    assert_close(run.mean("n.probability.queue"), share(2), 1e-9);
}

#[test]
fn mistakes_in_parts_are_reported_on_their_lines() {
    let edited = |old, new| network(WORKSHOP).edit("case.yaml", old, new).run("check . --json");
    assert_refused(
        &edited("submodel: pump,", "submodel: pmup,"),
        "unknown-id",
        18,
        &["did you mean `pump`"],
    );
    assert_refused(&edited("wear: 0.01/h, ", ""), "missing-key", 18, &["`wear`"]);
    assert_refused(
        &edited("fitters: crew", "fitters: 1"),
        "bad-value",
        15,
        &["`begin` sets `fitters`"],
    );
    assert_refused(&edited("copies: 20", "copies: 1e12"), "too-large", 18, &[]);
    assert_refused(
        &edited("{broken: 0, in_hand: 0}", "{broken: -1, in_hand: 0}"),
        "bad-value",
        11,
        &["pumps[1].broken"],
    );
    assert_refused(
        &edited("      places: {broken", "      places: {crew: 0, broken"),
        "duplicate-id",
        11,
        &["`crew`"],
    );
}
