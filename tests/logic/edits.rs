//! `diff` sees each edit of a structure that helps, even beside one that makes the result worse.

use super::common::Folder;

/// What is called out when `old` becomes `new`, and the part `z` becomes far likelier to fail.
fn weakened(model: &str, file: &str, old: &str, new: &str) -> String {
    let (folder, case) = (Folder::new(), format!("format: 1\ntitle: T\nmodels:\n  m: {model}\n"));
    for (name, text) in [("case.yaml", &*case), ("m.xml", file)] {
        folder.write(format!("old/{name}"), text);
        folder.write(format!("new/{name}"), text.replace(old, new).replace("0.0001", "0.9"));
    }
    assert!(case.contains(old) || file.contains(old), "{old}");
    let run = folder.run("diff new --from old --json");
    assert!(run.json["weakened"].is_array(), "{}", run.stdout);
    run.json["weakened"].to_string()
}

#[track_caller]
fn check(model: &str, file: &str, edits: &[(&str, &str, &str)]) {
    for (old, new, expected) in edits {
        let said = weakened(model, file, old, new);
        assert!(
            if expected.is_empty() { said == "[]" } else { said.contains(expected) },
            "{new}: {said}"
        );
    }
}

const PARTS: &str = "{a: {probability: 0.1}, b: {probability: 0.1}, c: {probability: 0.1}, \
    d: {probability: 0.1}, z: {probability: 0.0001}}";

#[test]
fn the_inputs_of_nested_gates_are_compared() {
    let gates = "{g: {or: [z, {and: [a, b]}, {at_least: 2, of: [b, c, d]}]}}";
    check(
        &format!("{{kind: fault-tree, top: g, events: {PARTS}, gates: {gates}}}"),
        "",
        &[
            ("[a, b]", "[a, b, c]", "`c`"),
            ("at_least: 2", "at_least: 3", "from 2 to 3"),
            ("[b, c, d]", "[b, c]", "`d`"),
            ("[a, b]", "[a]", ""),
            ("d]}]", "d]}, {and: [a, d]}]", ""),
        ],
    );
}

#[test]
fn the_members_of_a_block_diagram_are_compared() {
    let structure =
        "{series: [z, {at_least: 2, of: [a, b, c]}, {network: [[in, c], [c, d], [d, out]]}]}";
    check(
        &format!("{{kind: block-diagram, blocks: {PARTS}, structure: {structure}}}"),
        "",
        &[
            ("at_least: 2", "at_least: 1", "from 2 to 1"),
            ("[a, b, c]", "[a, b, c, d]", "`d`"),
            ("[d, out]", "[d, out], [in, d]", "`in` → `d`"),
            ("[z, ", "[z, a, ", ""),
        ],
    );
}

#[test]
fn the_laws_and_gates_of_a_file_are_compared() {
    let file =
        "<opsa-mef><define-gate name='top'><or><event name='z'/><gate name='g'/></or></define-gate>
        <define-gate name='g'><and><event name='a'/><event name='on'/></and></define-gate>
        <define-house-event name='on'><constant value='true'/></define-house-event>
        <define-basic-event name='z'><float value='0.0001'/></define-basic-event>
        <define-basic-event name='b'><float value='1e-9'/></define-basic-event>
        <define-basic-event name='a'><periodic-test><float value='1e-5'/><float value='800'/>
        <float value='800'/><system-mission-time/></periodic-test></define-basic-event></opsa-mef>";
    check(
        "{kind: fault-tree, file: m.xml, top: top, time: 1 yr}",
        file,
        &[
            ("1e-5", "1e-6", "rate of event `a`"),
            ("800", "400", "test interval of event `a`"),
            ("'true'", "'false'", "event `on`"),
            (
                "<and><event name='a'/><event name='on'/></and>",
                "<or><event name='b'/></or>",
                "gate `g`",
            ),
            ("1e-5", "2e-5", ""),
        ],
    );
}
