//! A safeguard that held a claim open may be lifted only by an edit that is known to be good.

use crate::listed;
use crate::lists::{NONE, after, passes};

type Edits<'a> = &'a [(&'a str, &'a str)];

#[track_caller]
fn weakens(case: &str, file: (&str, &str), edits: Edits, expected: &str) {
    assert_eq!(listed(after(case, file, edits).exits(1), "weakened"), [expected], "{edits:?}");
}

#[track_caller]
fn cautions(case: &str, file: (&str, &str), edits: Edits, expected: &[&str]) {
    assert_eq!(listed(after(case, file, edits).exits(0), "cautions"), expected, "{edits:?}");
}

/// 3000 h with no failure give 95 % for its limit, and 6000 h give 99.75 %.
fn tested(tests: &[&str]) -> String {
    let names = &["s", "t"][..tests.len()];
    let test = |(name, keys)| format!("  {name}: {{kind: operational-test, {keys}}}\n");
    format!(
        "claims: {{G: {{target: {{of: r, below: 1e-3/h, confidence: 0.99}}}}}}\n\
         quantities: {{r: {{evidence: [{}]}}}}\nevidence:\n{}",
        names.join(", "),
        String::from_iter(names.iter().zip(tests).map(test))
    )
}

const SOAK: &str = "exposure: 3000 h, failures: 0";

#[test]
fn a_copy_may_be_removed_but_not_counted() {
    let case = tested(&[&format!("{SOAK}, ref: A"), &format!("ref: a, {SOAK}")]);
    weakens(&case, NONE, &[("ref: a, ", "")], "r credit-raised");
    weakens(&case, NONE, &[("ref: a, exposure: 3000", "exposure: 3001")], "r credit-raised");
    passes(&after(&case, NONE, &[("[s, t]", "[s]")]));
    passes(&after(&case, NONE, &[("[s, t]", "[t]")]));
}

#[test]
fn runs_that_may_be_repeats_are_pointed_out() {
    let second = |hours| {
        format!("evidence:\n  t: {{kind: operational-test, exposure: {hours} h, failures: 0}}\n")
    };
    for (hours, expected) in [(3000, &["r exposure-added"][..]), (3100, &[])] {
        let edits = [("[s]", "[s, t]"), ("evidence:\n", &second(hours))];
        cautions(&tested(&[SOAK]), NONE, &edits, expected);
    }
    let log = ("l.csv", "date,exposure (h),failures\n2025-01-01,3000,0\n2025-06-01,10,0\n");
    for (day, expected) in [("01", &["s exposure-added"][..]), ("02", &[])] {
        let row = format!("2025-01-{day},3000,0\n2025-06");
        cautions(&tested(&["log: l.csv"]), log, &[("2025-06", &row)], expected);
    }
}

#[test]
fn so_are_repeats_in_another_unit_or_with_no_date() {
    for (days, expected) in [(125, &["r exposure-added"][..]), (130, &[])] {
        let second = format!(
            "evidence:\n  t: {{kind: operational-test, exposure: {days} d, failures: 0}}\n"
        );
        cautions(&tested(&[SOAK]), NONE, &[("[s]", "[s, t]"), ("evidence:\n", &second)], expected);
    }
    let log = ("l.csv", "id,exposure,failures\na,3000 h,0\n");
    for (id, expected) in [("a", &["s exposure-added"][..]), ("b", &[])] {
        let rows = format!("h,0\n{id},3000 h,0\n");
        cautions(&tested(&["log: l.csv"]), log, &[("h,0\n", &rows)], expected);
    }
}

#[test]
fn a_second_id_makes_no_document_new() {
    let case = "claims: {G: {supported_by: d}, D: {kind: defeater, challenges: d}}
evidence: {d: {kind: document, ref: R1, file: r.md}}";
    let borrowed = &["D support-borrowed", "e gain-unexplained"][..];
    for (place, expected) in [("ref: r-1", borrowed), ("file: r.md", borrowed), ("ref: R2", &[])] {
        let second = format!("evidence: {{e: {{kind: document, {place}}}, ");
        let edits = [("challenges: d", "challenges: d, answered_by: e"), ("evidence: {", &second)];
        cautions(case, ("r.md", "Report"), &edits, expected);
    }
}

#[test]
fn data_that_lay_unread_is_not_new() {
    let (case, listing) = (tested(&[SOAK]), ("[s]", "[s, t]"));
    let log = ("l.csv", "exposure,failures\n2000 h,0\n");
    let reading = ("evidence:\n", "evidence:\n  t: {kind: operational-test, log: l.csv}\n");
    cautions(&case, log, &[listing, reading], &["t gain-unexplained"]);
    cautions(&case, log, &[listing, reading, ("2000", "2500")], &[]);
    let part = "evidence: {t: {kind: operational-test, exposure: 2000 h, failures: 0}}";
    let including = ("claims:", "include: o.yaml\nclaims:");
    cautions(&case, ("o.yaml", part), &[listing, including], &["t gain-unexplained"]);
    cautions(&case, ("o.yaml", "# To come"), &[listing, including, ("# To come", part)], &[]);
}

#[test]
fn linked_ids_may_be_renamed_at_once() {
    let case = "claims: {G: {text: All, supported_by: [A, B]}, A: {text: One, supported_by: d}, B: {text: Two, supported_by: d}}
evidence: {d: {kind: document, ref: R1}}";
    let ids = [
        ("{G:", "{K:"),
        ("[A,", "[Z,"),
        (" A:", " Z:"),
        ("{d:", "{e:"),
        ("d}, B", "e}, B"),
        ("d}}", "e}}"),
    ];
    cautions(case, NONE, &ids, &[]);
    after(case, NONE, &[&ids[..], &[(", B]", "]")]].concat()).exits(1);
}

#[test]
fn so_may_the_states_of_a_chain() {
    let case = "models: {m: {kind: markov, time: 1 yr, start: both, failed: [down], transitions: [
  {from: both, to: one, rate: 2e-4/h}, {from: one, to: both, rate: 0.1/h}, {from: one, to: down, rate: 1e-4/h}]}}";
    let half = [
        ("to: one", "to: half"),
        ("from: one, to: b", "from: half, to: b"),
        ("from: one, to: d", "from: half, to: d"),
    ];
    let dead = [("[down]", "[dead]"), ("down, rate", "dead, rate")];
    for renamed in [&half[..], &dead[..]] {
        passes(after(case, NONE, renamed).exits(0));
        weakens(case, NONE, &[renamed, &[("1e-4/h", "1e-5/h")]].concat(), "m model-rosier");
    }
}

#[test]
fn a_header_or_a_flag_answers_no_doubt() {
    let (case, lost) = (tested(&["log: l.csv"]), "s failure-removed");
    let log = ("l.csv", "exposure,failures,Crashes\n5000 h,0,4\n20 h,0,1\n");
    weakens(&case, log, &[("Crashes", "Notes")], lost);
    weakens(&case, log, &[(log.1, "exposure,failures\n5000 h,0\n20 h,0\n70 h,0\n")], lost);
    let log = ("l.csv", "exposure (planned),failures\n5000 h,0\n20 h,0\n");
    weakens(&case, log, &[("(planned)", "(h)")], lost);
    let log = ("l.csv", "exposure (h),failures\n1000,0\n2100,0\n3000,0\n");
    weakens(&case, log, &[("l.csv", "l.csv, cumulative: false")], lost);
    cautions(&case, log, &[("2100,0\n3000", "1100,0\n900")], &["s now-holds"]);
    let case = "evidence: {w: {kind: static-wcet, tool: x, file: w.csv}}";
    let table = ("w.csv", "task,bound (ms),Max observed (ms)\na,10,9\n");
    weakens(case, table, &[(table.1, "task,bound (ms)\na,10\n")], "w failure-removed");
    passes(&after(case, table, &[("w.csv", "w.csv, columns: {observed: Max observed (ms)}")]));
}

#[test]
fn columns_may_change_places_but_not_headers_alone() {
    let case = tested(&["log: l.csv, ignore: [wall]"]);
    let log = ("l.csv", "exposure,wall,failures\n3000 h,9000 h,0\n10 h,20 h,0\n");
    weakens(&case, log, &[("exposure,wall", "wall,exposure")], "s credit-raised");
    cautions(&case, log, &[(log.1, "wall,exposure,failures\n9000 h,3000 h,0\n20 h,10 h,0\n")], &[]);
}

#[test]
fn a_trend_gives_way_only_to_more_runs() {
    let case = tested(&["intervals: l.csv"]);
    let log = ("l.csv", "interval (h)\n3000\n2500\n2800\n2000\n30\n20\n25\n10\n12\n5\n");
    let mixed = "interval (h)\n30\n3000\n20\n2500\n25\n10\n2800\n12\n5\n2000\n";
    weakens(&case, log, &[(log.1, mixed)], "s failure-removed");
    passes(&after(&case, log, &[("12\n5\n", "12\n5\n4000\n3500\n")]));
}

#[test]
fn evidence_of_another_version_needs_a_new_file() {
    let case = "claims: {G: {supported_by: d, target: {of: r, below: 1e-3/h, confidence: 0.99}}}
quantities: {r: {evidence: s}}
evidence:
  s: {kind: operational-test, exposure: 5000 h, failures: 0, version: '2'}
  d: {kind: document, file: d.txt, version: '1'}";
    let file = ("d.txt", "First issue");
    weakens(case, file, &[(", version: '1'", "")], "d version-relabelled");
    weakens(case, file, &[("'1'", "'2'")], "d version-relabelled");
    weakens(case, file, &[(", version: '2'", "")], "s version-relabelled");
    passes(&after(case, file, &[("'1'", "'2'"), ("First", "Second")]));
}

#[test]
fn a_prior_keeps_its_goal() {
    let case = "claims: {A: {text: As before}}
evidence: {d: {kind: document, ref: R}}
quantities: {r: {prior: {kind: gamma, shape: 1, exposure: 1e5 h}, argued_by: A}}";
    weakens(case, NONE, &[(", argued_by: A", "")], "r support-removed");
    passes(&after(case, NONE, &[("As before", "As before, supported_by: d")]));
}

#[test]
fn bad_news_is_not_mended_by_blanking_it() {
    let (case, lost) = ("evidence: {e: {kind: junit, file: a.xml}}", "e failure-removed");
    let run =
        ("a.xml", "<testsuite tests='1' failures='1' time='3'><testcase name='a'/></testsuite>");
    weakens(case, run, &[(" failures='1'", "")], lost);
    weakens(case, run, &[("failures='1'", "failures='0'")], lost);
    cautions(case, run, &[("'1' time='3'", "'0' time='4'")], &["e now-holds"]);
    let run =
        "<testsuite timestamp='2025-01-01'><testcase name='a'><failure/></testcase></testsuite>";
    weakens(case, ("a.xml", run), &[("<failure/>", "")], lost);
    cautions(case, ("a.xml", run), &[("<failure/>", ""), ("-01'", "-02'")], &["e now-holds"]);
    let case = "evidence: {e: {kind: hazop, file: m.csv}}";
    let study = ("m.csv", "node,guide word,action,status\nv,more,Add a trip,open\n");
    weakens(case, study, &[("Add a trip,open", ",")], lost);
    cautions(case, study, &[("open", "closed")], &["e now-holds"]);
}

#[test]
fn another_way_to_write_the_same_is_no_weakening() {
    let alias = |value| {
        let quantity = format!("quantities: {{q: {{value: {value}}}, ");
        after(&tested(&[SOAK]), NONE, &[("of: r", "of: q"), ("quantities: {", &quantity)])
    };
    passes(&alias("r"));
    assert_eq!(listed(&alias("r / 2"), "weakened"), ["G target-moved"]);
    let twice = "{from: up, to: down, rate: r}, {from: up, to: down, rate: r}";
    let case = tested(&[SOAK])
        + "samples: 200\nmodels: {m: {kind: markov, time: 9 h, start: up, failed: down, transitions: ["
        + twice
        + "]}}";
    let merged =
        |rate| after(&case, NONE, &[(twice, &format!("{{from: up, to: down, rate: {rate}}}"))]);
    passes(&merged("2 * r"));
    merged("r").exits(1);
    merged("1e-2/h").exits(1);
}
