//! What is written as Open-PSA reads back with the same results.

use super::common::{Folder, assert_close};
use super::open_psa::{GATES, expressions, gate, plant, single};
use super::{expect, fails, model};

fn exported<'a>(folder: &'a Folder, case: &str) -> &'a Folder {
    folder.run(&format!("export {case} --to open-psa --out out.xml")).exits(0);
    folder
}

#[test]
fn gates_and_expressions_survive() {
    let gates = GATES.into_iter().map(|(formula, probability)| (gate(formula), probability));
    for (folder, probability) in
        gates.chain(expressions().into_iter().map(|(expression, mean)| (single(&expression), mean)))
    {
        expect(exported(&folder, "f.xml"), "out.xml", &[("tree.probability", probability)]);
    }
}

#[test]
fn an_event_tree_survives_with_its_group_and_its_time() {
    let (case, _, damage) = plant();
    expect(exported(&case, "."), "out.xml", &[("tree.sequence.damage", damage)]);
    assert!(case.read("out.xml").contains("model=\"beta-factor\""));
}

#[test]
fn sequences_that_form_no_tree_survive() {
    let case = model(
        "kind: event-tree
         initiator: 1/yr
         events: {a: {probability: 0.1}, b: {probability: 0.2}, c: {probability: 0.3}}
         sequences:
         - {fails: a, works: b, outcome: x}
         - {fails: b, works: c, outcome: x}
         - {fails: c, works: a, outcome: y}
         - {fails: [a, b, c], outcome: z}
         - {works: [a, b, c], outcome: z}",
    );
    expect(
        exported(&case, "."),
        "out.xml",
        &[("tree.sequence.x", 0.22), ("tree.sequence.y", 0.27)],
    );
}

#[test]
fn odd_names_and_units_survive() {
    let case = model(
        "kind: block-diagram
         time: 1 yr
         blocks: {'1.a': {rate: 0.1/yr, text: '</label> & \"'}, '1/a': {weibull: {shape: 2, scale: 2 yr}}}
         structure: {network: [[in, '1.a'], [in, '1/a'], ['1.a', out], ['1/a', out]]}",
    );
    expect(exported(&case, "."), "out.xml", &[("tree.probability", fails(0.1) * fails(0.25))]);
}

#[test]
fn a_shared_posterior_stays_shared_or_the_loss_is_told() {
    let case = Folder::with_case(
        "quantities: {p: {prior: {kind: beta, a: 2, b: 98}}, twice: {value: 2 * p}}
models:
  m: {kind: fault-tree, top: t, gates: {t: {and: [a, b]}}, events: {a: {probability: p}, b: {probability: p / 2}}}",
    );
    let run = exported(&case, ".").run("eval out.xml tree.probability --json");
    assert_close(run.mean("tree.probability"), 3.0 / (100.0 * 101.0), 0.01);
    let run =
        case.edit("case.yaml", "p / 2", "twice").run("export . --to open-psa --out out.xml --json");
    assert!(run.finds("uncertainty-dropped"));
}
