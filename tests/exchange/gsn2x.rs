//! Arguments come in no stronger, and go out whole. All of these are invented.

use crate::common::Folder;
use crate::typed;
use serde_json::json;

const TOP: &str = "module:
  name: Kiln
  brief: The kiln is safe
  uses: [parts.gsn.yaml]
  owner: Works
G1:
  text: |
    The kiln is safe:
    - *always*
  supportedBy: [S1]
  inContextOf: [C1]
  acp: {ACP1: S1}
  horizontalIndex: {relative: -1}
S1: {text: 'no', supportedBy: [G2, G3, Door], rankIncrement: 2, classes: [wide]}
G2: {text: It cools, undeveloped: true}
Door: {nodeType: Goal, text: The door locks, supportedBy: [Sn2], defeated: true}
G3: {text: It vents, supportedBy: [Sn1], cost: '2.10'}
CG1: {text: The lock jams, challenges: Door, supportedBy: [CSn1]}
CSn1: {text: Field reports, url: 'https://example.com/jams'}
CSn2: {challenges: Door -> CG1}
";
const PARTS: &str = "module: {name: Parts}
C1: {}
Sn1: {text: Vent test, url: 'https://example.com/vent'}
Sn2: {text: Lock test, url: 'https://example.com/lock'}
";
const COOLING: &str = "module:
  name: Cooling
  extends: [{module: Kiln, develops: {G2: [G4]}}]
G4: {text: The fan runs, supportedBy: [Sn3]}
Sn3: {text: Fan test}
";
const FILES: [(&str, &str); 3] =
    [("top.gsn.yaml", TOP), ("parts.gsn.yaml", PARTS), ("fan & duct.yaml", COOLING)];

fn kiln() -> Folder {
    let folder = Folder::new();
    FILES.iter().for_each(|(name, text)| _ = folder.write(name, text));
    folder.run("import 'fan & duct.yaml' top.gsn.yaml --out a").exits(0);
    folder
}

#[test]
fn modules_come_in_joined_and_no_stronger() {
    let folder = kiln();
    assert_eq!(typed(&folder.read("a/case.yaml"))["title"], "Kiln");
    let statuses = |more: &str| {
        let run = folder.run(&format!("assess a --json {more}"));
        assert_eq!(run.exits(1).json["claims"]["CG1"]["stands"], true);
        ["G2", "G3", "Door"].map(|id| run.status(id).to_owned())
    };
    assert_eq!(statuses(""), ["open", "supported", "open"]);
    assert_eq!(statuses("--planned"), ["supported", "supported", "open"]);
}

#[test]
fn a_round_trip_through_one_file_loses_nothing() {
    let folder = kiln();
    for line in [
        "export a --to gsn2x --out one.yaml",
        "import one.yaml --out b",
        "export b --to gsn2x --out back/",
    ] {
        folder.run(line).exits(0);
    }
    for (name, text) in FILES {
        assert_eq!(typed(&folder.read(&format!("back/{name}"))), typed(text), "{name}");
    }
    let one = typed(&folder.read("one.yaml"));
    assert_eq!(one["G2"], json!({"text": "It cools", "supportedBy": ["G4"]}));
}

#[test]
fn every_doubt_keeps_its_goal_open() {
    let status = |goal: &str, solution: &str, more: &str| {
        let folder = Folder::new();
        folder.write(
            "in.yaml",
            format!("G1: {{supportedBy: Sn1, {goal}}}\nSn1: {{{solution}}}\n{more}"),
        );
        folder.write("here.pdf", "").run("import in.yaml --out a").exits(0);
        folder.run("assess a --json").status("G1").to_owned()
    };
    let url = "url: 'https://example.com/a'";
    assert_eq!(status("", url, ""), "supported");
    assert_eq!(status("", "url: 'here.pdf#page=2'", ""), "supported");
    assert_eq!(status("", "url: 'doi:10.1000/182'", ""), "supported");
    for solution in [
        "",
        "url: ''",
        "url: TBD",
        "url: 'TODO: write it'",
        "url: 'mailto:someone@example.com'",
        "url: 'file:///nowhere/a.pdf'",
        "url: 'https://'",
        "url: here.pdf, defeated: true",
        "url: here.pdf, undeveloped: true",
    ] {
        assert_eq!(status("", solution, ""), "open", "{solution}");
    }
    for (goal, more) in [
        ("defeated: true", ""),
        ("undeveloped: true", ""),
        ("defeatedRelation: Sn1", ""),
        ("inContextOf: A1", "A1: {defeated: true}"),
        ("", "CG1: {challenges: Sn1 -> G1}"),
        ("", "CG1: {challenges: G1, supportedBy: Sn1}"),
        ("", "CG1: {challenges: G1, defeated: true}\nCG2: {challenges: CG1}"),
    ] {
        assert_eq!(status(goal, url, more), "open", "{goal}{more}");
    }
}

#[test]
fn a_doubt_that_is_aimed_at_nothing_is_pointed_out() {
    let warns = |text: &str| {
        let folder = Folder::new();
        folder
            .write("in.yaml", text)
            .run("import in.yaml --out a --json")
            .exits(0)
            .finds("loose-doubt")
    };
    assert!(warns("G1: {}\nCG1: {}"));
    assert!(!warns("G1: {}\nCG1: {challenges: G1, supportedBy: CSn1}\nCSn1: {}"));
}

#[test]
fn an_exported_case_comes_back_no_stronger() {
    let folder = Folder::with_case(
        "
claims:
  missed: {target: {of: 2, below: 1}, supported_by: done}
  marked: {supported_by: done, undeveloped: true}
  waiting: {supported_by: later}
  failing: {supported_by: failed}
  unweighed: {supported_by: soak}
  first: {supported_by: done}
  second: {supported_by: done}
  sound: {supported_by: done}
  doubt: {kind: defeater, challenges: [first, second]}
evidence:
  done: {kind: document, url: 'https://example.com/a'}
  later: {kind: document, url: 'https://example.com/b', planned: true}
  failed: {kind: document, url: 'https://example.com/c', result: fail}
  soak: {kind: operational-test, url: 'https://example.com/d', exposure: 1 h, failures: 1}
",
    );
    folder.run("export . --to gsn2x --out out.yaml").exits(0);
    folder.run("import out.yaml --out back").exits(0);
    let run = folder.run("assess back --json");
    for id in ["missed", "marked", "waiting", "failing", "unweighed", "first", "second"] {
        assert_eq!(run.status(id), "open", "{id}");
    }
    assert_eq!(run.status("sound"), "supported");

    let flagship = Folder::copy_of("cases/dual-channel");
    assert!(flagship.run("export . --to gsn2x --out out/ --json").exits(0).finds("export-partial"));
    flagship.run("import out/case.gsn.yaml --out back").exits(0);
}

#[test]
fn bad_arguments_are_refused_at_their_line_and_nothing_is_written() {
    for (text, found) in [
        ("G1: {}\nG2: {supportedBy: [G9]}", ("unknown-id", 2)),
        ("G1: {supportedBy: C1}\nC1: {}", ("bad-value", 1)),
        ("G1: {}\nX1: {}", ("bad-value", 2)),
        ("G1: {nodeType: Claim}", ("bad-value", 1)),
        ("G1:\n  defeted: true", ("unknown-key", 2)),
        ("G1:\n  defeated: perhaps", ("bad-value", 2)),
        ("G1: just text", ("bad-value", 1)),
        ("module: {uses: gone.yaml}", ("missing-file", 1)),
        ("module: {extends: {module: M, develops: {G1: G2}}}\nG2: {}", ("unknown-id", 1)),
        ("format: 1\ntitle: A case", ("bad-value", 1)),
        ("", ("bad-value", 1)),
        ("G1: {supportedBy: G2}\nG2: {supportedBy: G1}", ("bad-value", 0)),
    ] {
        let folder = Folder::new();
        let run = folder.write("in.yaml", text).run("import in.yaml --out a --json");
        assert_eq!(run.exits(2).findings()[0], found, "{text}");
        assert!(!folder.path().join("a").exists());
    }
    let folder = kiln();
    assert!(
        folder
            .write("b.yaml", "G1: {}")
            .run("import top.gsn.yaml b.yaml --out b --json")
            .finds("duplicate-id")
    );
    folder.write("c/modules/parts.yaml", "mine");
    assert!(folder.run("import top.gsn.yaml --out c --json").exits(2).finds("file-exists"));
    assert_eq!(folder.read("c/modules/parts.yaml"), "mine");
    assert!(!folder.path().join("c/case.yaml").exists());
}

#[test]
fn support_by_counter_evidence_is_a_doubt_and_goes_out_as_it_came() {
    let text = "G1: {supportedBy: [Sn1, CSn1]}\nSn1: {url: 'https://example.com/a'}\nCSn1: {text: It jammed}\n";
    let folder = Folder::new();
    assert!(
        folder
            .write("in.yaml", text)
            .run("import in.yaml --out a --json")
            .exits(0)
            .finds("import-changed")
    );
    assert_eq!(folder.run("assess a --json").status("G1"), "open");
    folder.run("export a --to gsn2x --out out.yaml").exits(0);
    assert_eq!(typed(&folder.read("out.yaml")), typed(text));
}

#[test]
fn a_file_of_another_format_is_told_which_come_in() {
    for (name, text) in
        [("a.json", r#"{"case": {}}"#), ("a.xml", "<sacm/>"), ("a.docx", "PK\0\0\0")]
    {
        let run = Folder::new().write(name, text).run(&format!("import {name} --out a"));
        assert!(run.exits(2).stderr.contains("gsn2x") && run.stderr.contains("Open-PSA"), "{name}");
    }
}

#[test]
fn a_pattern_that_no_shell_expanded_names_its_files() {
    let folder = Folder::new();
    folder
        .write("in/a.yaml", "G1: {supportedBy: G2}")
        .write("in/b.yaml", "G2: {}")
        .write("in/[c].yml", "G3: {}");
    let whole = folder.path().join("i?/*.yaml");
    for (out, pattern) in [("a", "in/*.yaml"), ("b", whole.to_str().unwrap())] {
        folder.run(&format!("import '{pattern}' --out {out}")).exits(0);
        assert!(folder.read(&format!("{out}/modules/b.yaml")).contains("G2"));
    }
    folder.run("import in/[c].yml --out c").exits(0);
    assert!(folder.run("import in/*.gsn --out d --json").exits(2).finds("missing-file"));
}
