//! Means over uncertain inputs, against closed forms.

use super::common::{Folder, Run, assert_close};

const GAMMA: &str = "{prior: {kind: gamma, shape: 3, exposure: 5000 h}}";

/// The mean of exp(−λt) for such a rate.
fn survives(time: f64) -> f64 {
    (1.0 + time / 5000.0).powi(-3)
}

fn evaluate(quantities: &str, structure: &str, blocks: &str, measure: &str) -> Run {
    Folder::with_case(&format!(
        "samples: 400\nquantities: {{{quantities}}}
models: {{m: {{kind: block-diagram, time: 1000 h, structure: {structure}, blocks: {{{blocks}}}}}}}"
    ))
    .run(&format!("eval . m.{measure} --json"))
}

#[track_caller]
fn assert_exact(run: &Run, measure: &str, mean: f64) {
    assert_close(run.exits(0).mean(&format!("m.{measure}")), mean, 1e-8);
    assert_eq!(run.number(&format!("/values/m.{measure}/error")), 0.0);
}

#[test]
fn rates_that_each_feed_one_part_give_an_exact_mean() {
    let both = (1.0 - survives(1000.0)).powi(2);
    for (measure, mean) in [("unreliability", both), ("availability", 1.0 - both)] {
        let (quantities, blocks) =
            (format!("x: {GAMMA}, y: {GAMMA}"), "a: {rate: x}, b: {rate: y}");
        assert_exact(&evaluate(&quantities, "{parallel: [a, b]}", blocks, measure), measure, mean);
    }
}

#[test]
fn so_does_an_average_over_proof_tests() {
    let (measure, block) = ("average_unavailability", "a: {rate: x, proof_test: 500 h}");
    let mean = 1.0 - 5000.0 / (2.0 * 500.0) * (1.0 - 1.1f64.powi(-2));
    assert_exact(&evaluate(&format!("x: {GAMMA}"), "a", block, measure), measure, mean);
}

#[test]
fn so_does_a_part_with_two_uncertain_inputs() {
    // ln(rate × repair) is normal about 0, and the logistic function is odd about its middle.
    let quantities = "x: {prior: {kind: lognormal, median: 0.01/h, error_factor: 3}},
  y: {prior: {kind: lognormal, median: 0.01/h, error_factor: 10}}";
    let measure = "steady_unavailability";
    assert_exact(
        &evaluate(quantities, "a", "a: {rate: x, repair: y * 1e4 h * 1 h}", measure),
        measure,
        0.5,
    );
}

#[test]
fn a_rate_that_feeds_two_parts_is_not_averaged_apart() {
    let blocks = "a: {rate: x}, b: {rate: x}";
    let run = evaluate(&format!("x: {GAMMA}"), "{parallel: [a, b]}", blocks, "unreliability");
    let exact = 1.0 - 2.0 * survives(1000.0) + survives(2000.0);
    assert_close(run.mean("m.unreliability"), exact, 0.01);
    assert!(run.mean("m.unreliability") + run.number("/values/m.unreliability/error") > exact);
}

#[test]
fn cutting_samples_off_at_one_does_not_lower_a_stated_mean() {
    let blocks = "a: {probability: x * 1000 h}, b: {probability: x * 1000 h}";
    for (structure, least) in [("a", 0.6), ("{series: [a, b]}", 1.0 - 0.4 * 0.4)] {
        let run = evaluate(&format!("x: {GAMMA}"), structure, blocks, "unreliability");
        assert!(
            (least - 1e-12..least * 1.05).contains(&run.mean("m.unreliability")),
            "{structure}"
        );
    }
}
