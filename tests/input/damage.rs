//! The readers of figures, on files that are damaged at random.

use crate::common::Folder;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const SCRAPS: [&str; 16] = [
    "",
    "\n",
    "\"",
    "\\",
    ",",
    "-",
    "é",
    "<",
    "</",
    "&",
    "{",
    "]",
    "0",
    "1e999",
    "4294967295",
    "\0",
];
/// Each run reads this many copies, since it reports the mistakes of all.
const COPIES: usize = 8;

fn damaged(text: &str, random: &mut Random) -> String {
    let mut text = text.to_owned();
    for _ in 0..random.random_range(1..3) {
        let mut span = || {
            let start = text.floor_char_boundary(random.random_range(0..=text.len()));
            start..text.floor_char_boundary(start + [0, 1, 5, 80][random.random_range(0..4)])
        };
        let (gone, copied) = (span(), text[span()].to_owned());
        let new = if random.random_bool(0.3) { &copied } else { *SCRAPS.choose(random).unwrap() };
        text.replace_range(gone, new);
    }
    text
}

#[test]
fn no_damage_crashes_a_reader() {
    let (folder, mut random) = (Folder::copy_of("tests/input/figures"), Random::seed_from_u64(1));
    let rows = "task,core,wcet (ms),period (ms)\na,A,1,5\nb,A,\"2,5\",20\nc,B,3,40\nTotal,,6.5,\n";
    folder.write("rows.csv", rows);
    let (coverage, traced) =
        ("kind: coverage, paths: '*'", "kind: requirements, verified_by: unit");
    let sums = "kind: data, where: {core: A}, values: {n: {count: rows}, s: {sum: wcet}, m: {min: period}}";
    let mut exits = [0; 3];
    for (file, keys) in [
        ("gcovr.info", coverage),
        ("coverage-py.xml", coverage),
        ("jacoco.xml", coverage),
        ("needs.json", &format!("{traced}, where: {{tags: safety}}")),
        ("strictdoc.reqif", traced),
        ("doorstop.csv", traced),
        ("needs.json", "kind: data, values: {n: {at: /versions/1.0/needs_amount}}"),
        ("rows.csv", sums),
        ("rows.csv", "kind: schedulability, policy: edf, where: {core: A}"),
    ] {
        let text = folder.read(file);
        let section = if keys.contains("policy") { "models:\n" } else { "" };
        let entries: String =
            (0..COPIES).map(|at| format!("  e{at}: {{{keys}, file: {at}{file}}}\n")).collect();
        let head = "format: 1\ntitle: Test\nevidence:\n  unit: {kind: junit, file: pytest.xml}\n";
        folder.write("case.yaml", [head, section, &entries].concat());
        for round in 0..12 {
            // With one damaged copy, a run often gets as far as judging it.
            for at in 0..COPIES {
                let is_damaged = round % 2 == 0 || at == 0;
                let copy = if is_damaged { damaged(&text, &mut random) } else { text.clone() };
                folder.write(format!("{at}{file}"), copy);
            }
            exits[folder.run("assess case.yaml --json").exit as usize] += 1;
        }
    }
    assert!(exits[1] > 10 && exits[2] > 10, "{exits:?}");
}
