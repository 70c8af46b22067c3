//! `diff` compares lists, tables and model files item by item, so that no edit hides another.

use crate::common::{Folder, Run};
use crate::listed;

/// `edits` apply to whichever of the files has the old text.
pub fn after(sections: &str, file: (&str, &str), edits: &[(&str, &str)]) -> Run {
    let (folder, case) = (Folder::new(), format!("format: 1\ntitle: Test\n{sections}"));
    for side in ["old", "new"] {
        folder
            .write(format!("{side}/case.yaml"), &case)
            .write(format!("{side}/{}", file.0), file.1);
    }
    for (old, new) in edits {
        folder.edit(
            &format!("new/{}", if case.contains(old) { "case.yaml" } else { file.0 }),
            old,
            new,
        );
    }
    folder.run("diff new --from old --json")
}

#[track_caller]
pub fn names(run: &Run, words: &str) {
    assert!(run.exits(1).json["weakened"].to_string().contains(words), "{}", run.json["weakened"]);
}

#[track_caller]
pub fn passes(run: &Run) {
    assert_eq!(listed(run, "weakened"), [""; 0], "{}", run.json["weakened"]);
}

pub const NONE: (&str, &str) = ("unused.txt", "");

#[test]
fn transitions_are_known_by_their_ends() {
    let case = "claims: {G: {target: {of: m.unreliability, below: 0.5}}}
models:
  m:
    kind: markov
    time: 1 yr
    start: both
    failed: down
    transitions:
      - {from: both, to: one, rate: 2e-5/h}
      - {from: both, to: down, rate: 1e-6/h}
      - {from: one, to: down, rate: 1e-4/h}
";
    let (first, common) =
        ("      - {from: both, to: one, rate: 2e-5/h}\n", "{from: both, to: down, rate: 1e-6/h}");
    let harsher = ("rate: 2e-5/h", "rate: 9e-5/h");
    names(
        &after(case, NONE, &[harsher, ("1e-6/h", "1e-7/h")]),
        "`rate` of `{from: both, to: down}`",
    );
    // One way to fail gives way to another that is likelier, so the list is as long and the result worse.
    names(
        &after(case, NONE, &[(common, "{from: one, to: down, rate: 1e-2/h}")]),
        "{from: both, to: down}",
    );
    let renamed = [("to: one, rate: 2e-5", "to: half, rate: 1e-5"), ("from: one", "from: half")];
    names(
        &after(case, NONE, &[renamed[0], renamed[1], ("1e-6/h", "1e-5/h")]),
        "`rate` of `{from: both, to: half}`",
    );
    let shortcut = format!("{common}\n      - {{from: both, to: down, rate: 3e-5/h}}");
    names(&after(case, NONE, &[renamed[0], renamed[1], (common, &shortcut)]), "to: half");
    let split = |rate| format!("rate: 5e-5/h}}\n      - {{from: one, to: down, rate: {rate}}}");
    passes(&after(case, NONE, &[("rate: 1e-4/h}", &split("5e-5/h"))]));
    names(&after(case, NONE, &[harsher, ("rate: 1e-4/h}", &split("4e-5/h"))]), "from: one");
    passes(&after(case, NONE, &[("to: one", "to: half"), renamed[1]]));
    let repair = format!("{common}\n      - {{from: one, to: both, rate: 1e-5/h}}");
    names(&after(case, NONE, &[harsher, (common, &repair)]), "{from: one, to: both}");
    let moved = format!("{common}\n{}", first.trim_end().replace("2e-5", "3e-5"));
    passes(&after(case, NONE, &[(first, ""), (common, &moved), ("1e-4/h", "2e-4/h")]));
}

#[test]
fn the_rates_of_a_network_are_tried_one_at_a_time() {
    let case = "models:
  m:
    kind: activity-network
    time: 10 h
    places: {lost: 0}
    failed: lost > 0
    activities:
      wear: {when: lost == 0, rate: 1e-3/h, set: {lost: 1}}
      shock: {when: lost == 0, rate: 1e-4/h, set: {lost: 1}}
";
    names(&after(case, NONE, &[("1e-3", "5e-3"), ("1e-4", "1e-5")]), "`rate` of `shock`");
    passes(&after(case, NONE, &[("1e-3", "5e-3"), ("1e-4", "2e-4")]));
    passes(&after(case, NONE, &[(case, &case.replace("lost", "down"))]));
    // With its quantity gone, the old rate cannot be put back.
    let named =
        format!("quantities: {{lam: {{value: 1e-4/h}}}}\n{}", case.replace("1e-4/h", "lam"));
    let edits = [(&*named, case), ("1e-3", "5e-3"), ("1e-4", "1e-5")];
    names(&after(&named, NONE, &edits), "1 change could not be tried");
}

#[test]
fn changes_past_those_that_are_tried_count_as_weakenings() {
    let chain = |rate| {
        let step = |state| format!("{{from: s{state}, to: s{}, rate: {rate}}}", state + 1);
        (0..60).map(step).collect::<Vec<_>>().join(", ")
    };
    let (old, new) = (chain("1/h"), chain("2/h"));
    let case = format!(
        "models: {{m: {{kind: markov, time: 9 h, start: s0, failed: s60, transitions: [{old}]}}}}"
    );
    names(&after(&case, NONE, &[(&old, &new)]), "10 changes could not be tried");
}

#[test]
fn the_rows_of_a_worksheet_are_known_again_wherever_they_stand() {
    let case = "evidence: {e: {kind: fmea, file: modes.csv}}";
    let table = ("modes.csv", "mode,severity,occurrence,detection\nStuck,9,2,2\nLeak,3,2,2\n");
    names(
        &after(case, table, &[("Stuck,9", "Stuck,1"), ("Leak,3", "Leak,10")]),
        "went from `9` to `1`",
    );
    names(&after(case, table, &[("Stuck,9", "Jammed,1")]), "went from `9` to `1`");
    names(&after(case, table, &[("Stuck,9,2,2", "Stuck,low,2,")]), "went from `9` to `low`");
    let inline = "modes: {a: {mode: Stuck, severity: 8, occurrence: 2, detection: 2}}";
    names(&after(case, table, &[("file: modes.csv", inline)]), "went from `9` to `8`");
    passes(&after(case, table, &[("Stuck,9", "Noise,1,1,1\nStuck,10")]));
}

#[test]
fn a_rating_in_words_is_left_to_a_reader_unless_its_order_is_known() {
    let case = "evidence: {e: {kind: fmea, modes: [{mode: Stuck, severity: critical}]}}";
    let to = |word| after(case, NONE, &[("critical", word)]);
    names(&to("Minor"), "from `critical` to `Minor`");
    assert_eq!(listed(to("catastrophic").exits(0), "cautions"), [""; 0]);
    assert_eq!(listed(to("awkward").exits(0), "cautions"), ["e reworded"]);
}

#[test]
fn a_row_may_move_only_to_a_hazard_that_is_as_severe() {
    let hazards = "hazards: {H1: {severity: critical}, H2: {severity: negligible}, H3: {severity: catastrophic}}";
    let inline =
        "modes: [{mode: Stuck, hazard: H1, action: Oil}, {mode: Leak, hazard: H2, action: Seal}]";
    let table = ("modes.csv", "mode,hazard,action\nStuck,H1,Oil\nLeak,H2,Seal\n");
    for (rows, before) in [(inline, "hazard: "), ("file: modes.csv", ",")] {
        let case = format!("{hazards}\nevidence: {{e: {{kind: fmea, {rows}}}}}");
        let [one, two, three] = ["H1,", "H2,", "H3,"].map(|id| format!("{before}{id}"));
        names(&after(&case, table, &[(&one, &two)]), "no longer names `H1`");
        names(&after(&case, table, &[(&two, &three), (&one, &two)]), "no longer names `H1`");
        passes(&after(&case, table, &[(&one, &three)]));
    }
}

#[test]
fn cycles_are_compared_with_a_time_by_the_clock() {
    let case =
        "evidence: {e: {kind: static-wcet, clock: 100 MHz, tasks: {a: {bound: 100000 cycles}}}}";
    passes(&after(case, NONE, &[("100000 cycles", "1.1 ms")]));
    names(&after(case, NONE, &[("100000 cycles", "0.9 ms")]), "`bound` of `a`");
}

#[test]
fn a_cause_may_move_between_or_gates() {
    let tree = |gates| {
        format!(
            "models: {{m: {{kind: fault-tree, top: T, gates: {{{gates}}}, \
             events: {{a: {{probability: 0.1}}, b: {{probability: 0.01}}, c: {{probability: 0.5}}}}}}}}"
        )
    };
    let edit = |old, new| after(&tree(old), NONE, &[(old, new)]);
    let (flat, nested) = ("T: {or: [a, b]}", "T: {or: [a, X]}, X: {or: [b, c]}");
    passes(&edit(flat, nested));
    passes(&edit(nested, "T: {or: [a, b, c]}"));
    edit(nested, "T: {or: [a, c]}").exits(1);
    names(&edit(flat, "T: {or: [a, c, X]}, X: {and: [b, a]}"), "OR input `b`");
}

#[test]
fn the_rows_of_a_log_are_known_in_any_order() {
    let case = "evidence: {t: {kind: operational-test, log: log.csv}}";
    let edit =
        |old, new| after(case, ("log.csv", "exposure (h),failures\n48,1\n240,0\n"), &[(old, new)]);
    for (old, new) in [
        ("48,1", "500,0\n48,1"),
        ("48,1\n240,0", "240,0\n48,1"),
        ("(h),failures\n48,1\n240,0", "(d),failures\n2,1\n10,0\n7,0"),
    ] {
        assert_eq!(listed(edit(old, new).exits(0), "cautions"), [""; 0]);
    }
    assert_eq!(listed(&edit("(h)", "(d)"), "weakened"), ["t credit-raised"]);
    assert_eq!(listed(&edit("48,1\n240,0", "48,0\n240,1"), "weakened"), ["t failure-removed"]);
    assert_eq!(listed(&edit("240", "24000"), "cautions"), ["t exposure-added"]);
}

#[test]
fn figures_count_in_a_table_or_a_tools_output_as_in_the_case() {
    let case = "evidence: {e: {kind: static-wcet, file: wcet.csv}}";
    let table = ("wcet.csv", "task,bound (ms),budget (ms)\na,3,9\nb,2,8\n");
    names(
        &after(case, table, &[("a,3", "a,1"), ("b,2", "b,7")]),
        "`bound` of `a` went from `3 ms` to `1 ms`",
    );
    names(&after(case, table, &[("b,2,8", "b,2,9")]), "`budget` of `b`");
    names(&after(case, table, &[("b,2,8", "c,2,8")]), "`b` of `tasks` was removed");
    passes(&after(case, table, &[("a,3,9\nb,2,8", "b,2,7\na,4,9\nc,1,2")]));
    let case = "evidence: {e: {kind: static-wcet, clock: 1 MHz, tasks: {a: {file: out.txt}}}}";
    names(&after(case, ("out.txt", "WCET: 1234\n"), &[("1234", "1233")]), "`bound` of `a`");
}

#[test]
fn a_key_that_is_left_out_counts_as_its_default() {
    let case = "models:
  m: {kind: schedulability, policy: edf, tasks: {a: {wcet: 1 ms, period: 9 ms, deadline: 8 ms, jitter: 2 ms, blocking: 0}}}";
    names(
        &after(case, NONE, &[(", deadline: 8 ms", "")]),
        "`deadline` of `a` went from `8 ms` to `9 ms`",
    );
    names(&after(case, NONE, &[(", jitter: 2 ms", "")]), "`jitter` of `a` was removed");
    passes(&after(case, NONE, &[(", blocking: 0", ""), ("2 ms", "2000 us")]));
}

#[test]
fn the_events_and_gates_of_a_model_file_are_compared_one_by_one() {
    let event = |name, value| {
        format!("<define-basic-event name='{name}'><float value='{value}'/></define-basic-event>")
    };
    let tree = format!(
        "<opsa-mef><define-fault-tree name='t'><define-gate name='top'><or>\
         <basic-event name='a'/><basic-event name='b'/><basic-event name='c'/></or></define-gate>\
         </define-fault-tree><model-data>{}{}{}</model-data></opsa-mef>",
        event("a", "0.01"),
        event("b", "0.002"),
        event("c", "0.003"),
    );
    let (case, file) = ("models: {m: {kind: fault-tree, file: tree.xml}}", ("tree.xml", &*tree));
    let harsher = ("0.01", "0.5");
    names(&after(case, file, &[harsher, ("0.002", "0.001")]), "`b`");
    names(&after(case, file, &[harsher, ("<basic-event name='c'/>", "")]), "`c`");
    passes(&after(case, file, &[harsher, ("0.002", "0.004")]));
}

#[test]
fn a_tree_may_gain_any_number_of_causes() {
    let case = "models: {m: {kind: fault-tree, top: t, gates: {t: {or: [a]}}, events: {a: {probability: 0.1}}}}";
    let each =
        |form: &str| (0..99).map(|n| form.replace('#', &format!("e{n}"))).collect::<String>();
    let gates = format!("[a, more]}}, more: {{or: [{}]", each("#,"));
    let events = format!("events: {{{}", each("#: {probability: 1e-4}, "));
    passes(&after(case, NONE, &[("[a]", &gates), ("events: {", &events)]));
}
