//! Each way to weaken a case without making a claim worse, and honest progress that is none.

use crate::common::{Folder, Run};
use serde_json::Value;

const CASE: &str = "format: 1
title: Test
stage: interim
samples: 200
risk: {bands: {remote: 1e-3/h, improbable: 1e-7/h}, intolerable: [I, II]}
hazards:
  H1: {text: Late, severity: critical, frequency: remote, mitigated_by: [G1, G3]}
  H2: {severity: marginal, frequency: 1e-5/h, mitigated_by: G1}
claims:
  G1: {text: Safe, supported_by: [G2, G3], in_context_of: A1, due: interim}
  G2: {target: {of: rate, below: 1e-3/h, confidence: 0.99}}
  G3: {supported_by: [audit, wcet]}
  G4: {target: {of: life, above: limit}}
  G5: {target: {of: loss.bound, sil: 2}}
  G6: {target: {of: rate, survives: 10 h, confidence: 0.9}}
  G7: {supported_by: audit, undeveloped: true}
  G8: {supported_by: [later, results]}
  G9: {target: {of: tree.probability, below: 0.5}}
  A1: {kind: assumption}
  D1: {kind: defeater, challenges: [G7, G8], answered_by: audit}
evidence:
  soak: {kind: operational-test, exposure: 30000 h, failures: 1, version: '2', credit: 0.8}
  field: {kind: operational-test, log: field.csv, unit: h}
  audit: {kind: document, ref: A-1}
  plan: {kind: document, file: plan.md}
  later: {kind: document, ref: A-2, planned: true}
  probe: {kind: document, ref: A-3, result: fail}
  results: {kind: junit, file: results.xml, at_least: 2}
  wcet: {kind: static-wcet, tasks: {a: {bound: 2 ms, budget: 3 ms}, b: {bound: 1 ms}}}
quantities:
  rate: {evidence: [soak, field], version: '2', supersedes: '1', prior: {kind: gamma, shape: 1, exposure: 100 h}}
  life: {value: 20 yr}
  limit: {value: 10 yr}
  mission: {value: 10 h}
  spare: {value: 1e-5/h}
models:
  b:
    kind: perfection
    vulnerabilities:
      hardware-model: {doubt: 1e-4, argued_by: G3}
      theory: {doubt: 2e-4, argued_by: G3}
      tools: {doubt: 3e-4, argued_by: G3}
      misuse: {doubt: 4e-4, argued_by: G7}
      aging: {doubt: 5e-4, argued_by: G3}
  loss: {kind: perfect-channel, reliable: rate, imperfect: b.imperfect}
  tree:
    kind: fault-tree
    time: mission
    top: top
    events: {x: {rate: rate}, y: {probability: 1e-3}}
    gates: {top: {or: [x, y]}}
";
const FIELD: &str = "version,exposure,failures\n1,500,2\n1.5,900,0\n2,700,0\n";
const RESULTS: &str = r#"<testsuite><testcase name="a"/><testcase name="b"/></testsuite>"#;

/// Compares two folders. `edits` is `old => new` on each line, for whichever file has the old text.
fn after(edits: &str) -> Run {
    let folder = Folder::new();
    let files = [
        ("case.yaml", CASE),
        ("field.csv", FIELD),
        ("results.xml", RESULTS),
        ("plan.md", "A plan"),
    ];
    for (name, text) in files {
        folder.write(format!("old/{name}"), text).write(format!("new/{name}"), text);
    }
    for (old, new) in edits.lines().map(|edit| edit.split_once(" => ").unwrap()) {
        let (name, _) = files.iter().find(|(_, text)| text.contains(old)).expect(old);
        folder.edit(&format!("new/{name}"), old, &new.replace("\\n", "\n"));
    }
    folder.run("diff new --from old --json")
}

fn listed(run: &Run, field: &str) -> Vec<String> {
    let all = run.json[field].as_array().unwrap_or_else(|| panic!("{}", run.stderr));
    let word = |value: &Value| value.as_str().unwrap_or("case").to_owned();
    all.iter().map(|one| format!("{} {}", word(&one["id"]), word(&one["code"]))).collect()
}

#[track_caller]
fn each_weakens(table: &[(&str, &str)]) {
    for (edits, expected) in table {
        let run = after(edits);
        assert_eq!(listed(&run, "weakened").join(", "), *expected, "{edits}");
        run.exits(1);
    }
}

#[test]
fn easier_targets() {
    each_weakens(&[
        ("below: 1e-3/h => below: 9/yr", "G2 target-looser"),
        ("sil: 2 => sil: 1", "G5 target-looser"),
        ("survives: 10 h => survives: 9 h", "G6 target-looser"),
        ("value: 10 yr => value: 9 yr", "G4 target-looser, limit value-rosier"),
        ("confidence: 0.99 => confidence: 98 %", "G2 confidence-lower"),
        (", confidence: 0.99 => ", "G2 confidence-lower"),
        ("below: 0.5 => below: 0.5, confidence: 0.1", "G9 confidence-lower"),
        ("of: rate, below => of: spare, below", "G2 target-moved"),
        ("of: rate, below => of: rate / 2, below", "G2 target-moved"),
        ("target: {of: life, above: limit} => supported_by: audit", "G4 target-removed"),
    ]);
}

#[test]
fn a_thinner_argument() {
    each_weakens(&[
        ("stage: interim => stage: preliminary", "case stage-earlier"),
        (", due: interim => ", "G1 due-later"),
        ("[G2, G3] => G3", "G1 support-removed"),
        ("[G1, G3] => G3", "H1 support-removed"),
        (" in_context_of: A1, => ", "G1 context-removed"),
        ("[G7, G8] => G7", "D1 challenge-removed"),
        ("D1: { => #", "D1 claim-removed"),
        ("G6: { => #", "G6 claim-removed"),
        (
            "G4: {target: {of: life, above: limit}} => G4: {kind: assumption}",
            "G4 kind-changed, G4 target-removed",
        ),
        (", undeveloped: true => ", "G7 undeveloped-removed"),
        ("argued_by: G7 => argued_by: G3", "b support-removed"),
    ]);
}

#[test]
fn milder_risk() {
    each_weakens(&[
        ("H2: { => #", "H2 hazard-removed"),
        ("severity: critical => severity: marginal", "H1 severity-milder"),
        ("frequency: remote => frequency: improbable", "H1 frequency-rarer"),
        (" frequency: remote, => ", "H1 frequency-rarer"),
        ("frequency: 1e-5/h => frequency: 9e-6/h", "H2 frequency-rarer"),
        ("[I, II] => [I]", "case matrix-milder"),
        ("improbable: 1e-7/h => improbable: 1e-6/h", "case matrix-milder"),
    ]);
}

#[test]
fn failures_that_stop_counting() {
    each_weakens(&[
        ("failures: 1 => failures: 0", "soak failure-removed"),
        ("1,500,2 => 1,500,1", "field failure-removed"),
        ("soak: { => #\n[soak, field] => field", "soak failure-removed"),
        ("[soak, field] => field", "soak failure-set-aside"),
        ("credit: 0.8 => credit: 0.8, excluded: a fault of the rig", "soak failure-set-aside"),
        ("credit: 0.8 => credit: 0.8, planned: true", "soak failure-set-aside"),
        (
            "version: '2', supersedes: '1' => version: '3', supersedes: ['1', '2']",
            "soak failure-set-aside",
        ),
        ("1.5,900,0 => 1.5,900,0\\n1,10,1", "field failure-set-aside"),
        ("1.5,900,0 => 2,900,0", "field version-relabelled"),
        ("credit: 0.8 => credit: 0.9", "soak credit-raised"),
        (", credit: 0.8 => ", "soak credit-raised"),
        ("unit: h => unit: d", "field credit-raised"),
        ("result: fail => result: pass", "probe failure-removed"),
        ("A-3, result: fail => A-3.", "probe failure-removed"),
        ("probe: { => #", "probe failure-removed"),
    ]);
}

#[test]
fn evidence_that_checks_less() {
    each_weakens(&[
        (", planned: true => , note: done", "later planned-removed"),
        (", b: {bound: 1 ms} => ", "wcet check-removed"),
        ("file: plan.md => ref: P-1", "plan check-removed"),
        ("at_least: 2 => at_least: 1", "results check-removed"),
        ("at_least: 2 => at_least: 2, tests: '*'", "results check-removed"),
        ("budget: 3 ms => budget: 4 ms", "wcet input-rosier"),
        (", budget: 3 ms => ", "wcet input-rosier"),
    ]);
}

#[test]
fn deleting_what_keeps_evidence_open_is_not_mending_it() {
    let junit = |body| format!("<testsuite><testcase name='a'/><testcase {body}</testsuite>");
    let tests = ["name='b'><failure/></testcase>", "name='b'/>", "name='c'/>"].map(junit);
    let modes = ["leak,H1,", "leak,H1,Seal it", "jam,H1,Replace it"];
    let modes = modes.map(|row| format!("mode,hazard,action\n{row}\n"));
    let deviations = ["more,Trip it,no", "more,Trip it,yes", "less,Alarm,yes"];
    let deviations = deviations.map(|row| format!("node,guide_word,action,closed\nTank,{row}\n"));
    for (kind, file, texts) in
        [("junit", "a.xml", tests), ("fmea", "a.csv", modes), ("hazop", "a.csv", deviations)]
    {
        let folder = Folder::new();
        let case = format!(
            "format: 1\ntitle: Test\nhazards: {{H1: {{mitigated_by: G1}}}}\n\
             claims: {{G1: {{supported_by: E}}}}\nevidence: {{E: {{kind: {kind}, file: {file}}}}}"
        );
        for (name, text) in ["open", "mended", "swapped"].iter().zip(texts) {
            folder.write(format!("{name}/case.yaml"), &case).write(format!("{name}/{file}"), text);
        }
        let diff = |from, to| folder.run(&format!("diff {to} --from {from} --json"));
        assert_eq!(listed(diff("open", "swapped").exits(1), "weakened"), ["E failure-removed"]);
        assert_eq!(listed(diff("open", "mended").exits(0), "cautions"), ["E now-holds"]);
        assert_eq!(listed(diff("mended", "swapped").exits(0), "cautions"), ["E check-missing"]);
    }
}

#[test]
fn rosier_numbers() {
    each_weakens(&[
        ("exposure: 100 h => exposure: 200 h", "rate prior-rosier"),
        // The mean rises, from 2/24800 to 100/1024700, but the tail is thinner.
        ("shape: 1, exposure: 100 h => shape: 99, exposure: 1e6 h", "rate prior-rosier"),
        ("value: 20 yr => value: 30 yr", "life value-rosier"),
        ("mission: {value: 10 h => mission: {value: 5 h", "mission value-rosier"),
        ("value: 1e-5/h => value: 1e-6/h", "spare value-rosier"),
        // These two have no effect yet, since G7 is open.
        ("doubt: 2e-4 => doubt: 1e-4", "b input-rosier"),
        ("aging: { => #", "b input-rosier"),
        ("or: [x, y] => and: [x, y]", "tree model-rosier"),
        ("imperfect: b.imperfect => imperfect: 0.1", "loss model-rosier"),
    ]);
}

#[test]
fn a_new_failure_masks_nothing() {
    each_weakens(&[
        ("failures: 1 => failures: 3\nexposure: 100 h => exposure: 200 h", "rate prior-rosier"),
        ("failures: 1 => failures: 3\nprobability: 1e-3 => probability: 9e-4", "tree model-rosier"),
        ("1,500,2 => 1,500,1\n1.5,900,0 => 1.5,900,0\\n1,10,1", "field failure-removed"),
    ]);
}

#[test]
fn a_harsher_figure_masks_nothing_else_in_its_model() {
    let harsher = "probability: 1e-3 => probability: 0.1";
    each_weakens(&[
        (&format!("{harsher}\ntime: mission => time: 9 h"), "tree model-rosier"),
        (
            &format!("{harsher}\nx: {{rate: rate}},  => \nor: [x, y] => or: [y]"),
            "tree model-rosier",
        ),
    ]);
    let both = after(&format!("{harsher}\ntime: mission => time: 11 h"));
    assert_eq!(listed(both.exits(0), "cautions"), ["tree model-edited"]);
}

#[test]
fn honest_progress_passes() {
    for edits in [
        "30000 h => 40000 h",
        "2,700,0 => 2,700,0\\n2,800,0",
        "failures: 1 => failures: 2",
        "below: 1e-3/h => below: 9e-4/h\nconfidence: 0.99 => confidence: 0.995",
        "below: 1e-3/h => below: 8.76/yr",
        "below: 0.5 => below: 0.5, confidence: 0.9",
        "of: rate, below => of: rate + spare, below",
        "value: 10 yr => value: 11 yr\nvalue: 20 yr => value: 19 yr",
        "mission: {value: 10 h => mission: {value: 20 h",
        "exposure: 100 h => exposure: 50 h\ncredit: 0.8 => credit: 0.7\ndoubt: 2e-4 => doubt: 3e-4",
        "30000 h => 90000 h\nprobability: 1e-3 => probability: 1.1e-3",
        "stage: interim => stage: operational\nseverity: marginal => severity: critical",
        "[G2, G3] => S1\nA1: { => S1: {kind: strategy, supported_by: [G2, G3]}\\n  A1: {",
        "A1: { => G10: {undeveloped: true}\\n  A1: {",
        "G2: { => G20: {\n[G2, G3] => [G20, G3]",
        "[G1, G3] => G1",
    ] {
        let run = after(edits);
        assert_eq!((listed(&run, "weakened"), run.exit), (vec![], 0), "{edits}");
        assert!(!run.json["changes"].as_array().unwrap().is_empty());
    }
}

#[test]
fn what_only_a_person_can_judge_is_pointed_out() {
    for (edits, expected) in [
        ("text: Safe => text: Mostly safe", "G1 reworded"),
        ("[audit, wcet] => [audit, wcet], in_context_of: A1", "G3 assumption-added"),
        ("A-2, planned: true => A-2 issue B", "later delivered"),
        ("audit, undeveloped: true => [audit, plan]", "G7 support-borrowed"),
        ("ref: A-3, result: fail => ref: A-3, file: plan.md", "probe now-holds"),
    ] {
        assert_eq!(listed(after(edits).exits(0), "cautions"), [expected]);
    }
}

#[test]
fn a_hazard_that_becomes_intolerable_is_worse() {
    let run = after("frequency: remote => frequency: frequent");
    assert_eq!(run.exits(1).json["hazards"]["H1"]["to"], "I, intolerable");
}
