//! Exports keep the rules by which gsn2x 4.3 refuses an argument. The codes are its own.
//! With `GSN2X` set to its program, that must accept them too.

use crate::common::{Folder, files_under, repository};
use crate::typed;
use serde_json::{Map, Value};

const AWKWARD: &str = "
include: parts/*.yaml
hazards:
  H1: {text: It bursts, severity: critical, mitigated_by: G1}
";
const PART: &str = "
claims:
  G1: {supported_by: [G2, G3, G4], in_context_of: C1}
  G2: {supported_by: [done, failed]}
  G3: {supported_by: [done, soak]}
  G4: {supported_by: done, undeveloped: true}
  G5: {supported_by: audit}
  C1: {kind: context, in_context_of: A1}
  A1: {kind: assumption}
  answered: {kind: defeater, challenges: [G2, G3, done], answered_by: [G5, audit], in_context_of: C1}
  waiting: {kind: defeater, challenges: A1, answered_by: later}
  again: {kind: defeater, challenges: waiting, undeveloped: true}
evidence:
  done: {kind: document, ref: A-1}
  audit: {kind: document, ref: A-2}
  later: {kind: document, ref: A-3, planned: true}
  failed: {kind: document, ref: A-4, result: fail}
  soak: {kind: operational-test, exposure: 1 h, failures: 1}
";
const IMPORTED: &str = "module: {name: Top, charWrap: 30, rankIncrement: 1, uses: [none.yaml]}
G1: {supportedBy: [G2, CG2], inContextOf: C1, charWrap: 20, classes: wide}
G2: {defeated: true, defeatedRelation: G1, undeveloped: true}
CG1: {challenges: G1, supportedBy: [G2, CSn1], inContextOf: C1}
CG2: {}
CSn1: {supportedBy: CSn2}
CSn2: {}
C1: {defeated: true}
";

fn kind<'a>(all: &'a Map<String, Value>, id: &str) -> &'a str {
    let prefixes = [
        ("CG", "CounterGoal"),
        ("CSn", "CounterSolution"),
        ("Sn", "Solution"),
        ("G", "Goal"),
        ("S", "Strategy"),
        ("C", "Context"),
        ("A", "Assumption"),
        ("J", "Justification"),
    ];
    let by_id = prefixes.iter().find(|(prefix, _)| id.starts_with(prefix)).map(|known| known.1);
    let element = all.get(id).unwrap_or_else(|| panic!("C03: no {id}"));
    element["nodeType"].as_str().or(by_id).unwrap_or_else(|| panic!("V01: {id}"))
}

fn links<'a>(element: &'a Value, key: &str) -> Vec<&'a str> {
    element[key].as_array().into_iter().flatten().map(|id| id.as_str().unwrap()).collect()
}

fn check(files: &[Value]) {
    let (mut all, mut names) = (Map::new(), Vec::new());
    for file in files {
        for keys in file.as_object().unwrap().values() {
            assert!(
                ["charWrap", "rankIncrement"]
                    .iter()
                    .all(|key| keys.get(key).is_none_or(Value::is_u64))
            );
            assert!(keys.get("classes").is_none_or(Value::is_array));
        }
        let mut elements = file.as_object().unwrap().clone();
        if let Some(module) = elements.remove("module") {
            assert!(module["name"].is_string() && !names.contains(&module["name"]), "C06");
            names.push(module["name"].clone());
        }
        assert!(!elements.is_empty(), "a module is empty");
        all.extend(elements);
    }
    let mut roots: Vec<_> = all.keys().filter(|id| all[*id].get("challenges").is_none()).collect();
    for (id, element) in &all {
        let (support, context) = (links(element, "supportedBy"), links(element, "inContextOf"));
        assert!(files.len() == 1 || !kind(&all, id).starts_with("Counter"), "it cannot draw {id}");
        let (own, argues) = (kind(&all, id), matches!(kind(&all, id), "Goal" | "Strategy"));
        let is_context = |to| matches!(kind(&all, to), "Context" | "Assumption" | "Justification");
        let is_counter = |to| kind(&all, to).starts_with("Counter");
        for &to in &support {
            assert!(
                argues && !is_context(to) || own == "CounterGoal" && is_counter(to),
                "V04: {id}"
            );
        }
        assert!(context.iter().all(|to| argues && is_context(to)), "V04: {id}");
        assert!(support.is_empty() || element["undeveloped"] != true, "V03: {id}");
        let is_challenged = all.values().any(|other| other["challenges"] == **id);
        assert!(is_challenged || element["defeated"] != true, "V10: {id}");
        let relations = links(element, "defeatedRelation");
        assert!(
            relations.iter().all(|to| support.contains(to) || context.contains(to)),
            "V13: {id}"
        );
        if let Some(challenged) = element.get("challenges") {
            let exists = |end: &str| all.contains_key(end.trim());
            assert!(
                is_counter(id) && challenged.as_str().unwrap().split("->").all(exists),
                "V12: {id}"
            );
        }
        let is_aimed_at = |to: &&str| all.values().any(|other| other["challenges"] == **to);
        assert!(!context.iter().any(is_aimed_at), "C08: {id}");
        roots.retain(|root| !support.contains(&root.as_str()) && !context.contains(&root.as_str()));
    }
    assert!(roots.len() > 1 || roots.first().is_some_and(|root| kind(&all, root) == "Goal"), "C02");
}

fn accepted(folder: &Folder, case: &str) {
    for (out, top) in [("one/case.gsn.yaml", "one"), ("many/", "many")] {
        folder.run(&format!("export {case} --to gsn2x --out {out}")).exits(0);
        let files = files_under(&folder.path().join(top));
        check(&Vec::from_iter(
            files.iter().map(|file| typed(&std::fs::read_to_string(file).unwrap())),
        ));
        if let Some(program) = std::env::var_os("GSN2X") {
            let main =
                files.iter().find(|file| file.ends_with("case.gsn.yaml")).unwrap_or(&files[0]);
            let mut gsn2x = std::process::Command::new(program);
            let output = gsn2x
                .arg(main.file_name().unwrap())
                .current_dir(folder.path().join(top))
                .output()
                .unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        }
    }
}

#[test]
fn every_example_is_accepted() {
    for case in repository("cases").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if case.is_dir() {
            accepted(&Folder::new(), &format!("'{}'", case.display()));
        }
    }
}

#[test]
fn answered_defeaters_and_failed_evidence_are_accepted_and_come_back_no_stronger() {
    let folder = Folder::with_case(AWKWARD);
    accepted(folder.write("parts/a.yaml", PART).write("parts/b.yaml", ""), ".");
    folder.run("import many/case.gsn.yaml --out back").exits(0);
    let [then, now] =
        [".", "back"].map(|case| folder.run(&format!("assess {case} --planned --json")));
    for id in ["G1", "G2", "G3", "G4"] {
        assert!(now.status(id) != "supported" || then.status(id) == "supported", "{id}");
    }
}

#[test]
fn a_case_with_no_top_goal_is_accepted() {
    for sections in
        ["", "evidence: {e: {kind: document, ref: A-1}}", "claims: {S1: {kind: strategy}}"]
    {
        accepted(&Folder::with_case(sections), ".");
    }
}

#[test]
fn what_came_in_loosely_goes_out_by_the_rules() {
    let folder = Folder::new();
    folder.write("case.gsn.yaml", IMPORTED).write("none.yaml", "module: {name: None}");
    folder.run("import case.gsn.yaml --out a").exits(0);
    accepted(&folder, "a");
}

#[test]
fn a_main_file_with_no_claims_is_no_empty_module() {
    let folder = Folder::with_case(AWKWARD);
    folder.write("parts/a.yaml", "claims: {G1: {supported_by: e}}");
    accepted(folder.write("parts/b.yaml", "evidence: {e: {kind: document, ref: A-1}}"), ".");
    assert_eq!(typed(&folder.read("many/case.gsn.yaml"))["module"]["uses"][0], "parts-b.gsn.yaml");
}
