use super::common::{files_under, repository};
use super::{Folder, assess};
use rand::{RngExt, SeedableRng};

#[test]
fn input_past_a_limit_is_too_large() {
    let laughs: String = (1..12)
        .map(|n| format!("x-{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9)))
        .collect();
    let squares: String = (0..40).map(|n| format!("  q{n}: {{value: p * p}}\n")).collect();
    for sections in [
        format!("x-0: &a0 [laugh]\n{laughs}"),
        format!("x-deep: {}{}", "[".repeat(10_000), "]".repeat(10_000)),
        format!("x-deep:\n  {}a", "- ".repeat(10_000)),
        format!("quantities:\n  q: {{value: {}1}}", "-".repeat(10_000)),
        "samples: 1e9".into(),
        format!("x-wide: [[{}]]", "a,".repeat(4_000_000)),
        format!("samples: 1e6\nquantities:\n  p: {{unit: demands}}\n{squares}"),
    ] {
        assert!(assess(&sections).exits(2).finds("too-large"), "{}", &sections[..12]);
    }
}

#[test]
fn a_chain_of_ten_thousand_claims_is_assessed() {
    let chain: String =
        (0..10_000).map(|n| format!("  G{n}: {{supported_by: G{}}}\n", n + 1)).collect();
    let folder = Folder::with_case(&format!(
        "claims:\n{chain}evidence:\n  G10000: {{kind: document, ref: R}}"
    ));
    assert!(folder.run("assess .").exits(0).stdout.contains("10000 of 10000 claims supported"));
}

#[test]
fn a_mistake_late_in_a_large_file_keeps_its_line() {
    let claims: String =
        (0..10_000).map(|n| format!("  G{n}: {{text: A claim of some length}}\n")).collect();
    let run = assess(&format!("claims:\n{claims}  last: {{text: [a}}\n{claims}"));
    assert_eq!(run.exits(2).findings(), [("syntax", 10_004)]);
}

#[test]
fn a_long_chain_of_quantities_keeps_its_exact_mean() {
    let chain: String = (0..2000).map(|n| format!("  q{}: {{value: q{n} + 1}}\n", n + 1)).collect();
    let folder =
        Folder::with_case(&format!("samples: 100\nquantities:\n  q0: {{unit: demands}}\n{chain}"));
    super::common::assert_close(folder.run("eval . q2000 --json").mean("q2000"), 2000.5, 1e-12);
}

#[cfg(unix)]
#[test]
fn only_regular_files_are_read() {
    let folder = Folder::with_case("evidence:\n  e: {kind: operational-test, log: pipe}");
    assert!(
        std::process::Command::new("mkfifo")
            .arg(folder.path().join("pipe"))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(folder.run("check . --json").exits(2).findings(), [("missing-file", 4)]);
}

#[test]
fn a_damaged_case_gets_an_answer_and_never_a_crash() {
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let pieces = [
        "", "0", "-1", "1e308", "1e-300", "1/0", "[]", "{}", "~", "G1", "fr_A", "é", "*a", "'",
        "1 h", "soak",
    ];
    let seeds = files_under(&repository("tests/acceptance/core"));
    let seeds: Vec<_> = seeds.iter().filter(|path| path.extension().unwrap() == "yaml").collect();
    let mut exits = [0; 3];
    for _ in 0..300 {
        let text = std::fs::read_to_string(seeds[random.random_range(0..seeds.len())]).unwrap();
        let text = &text[text.find("\nformat:").unwrap()..];
        let values: Vec<_> = text.match_indices(": ").map(|(at, _)| at + 2).collect();
        let start = values[random.random_range(0..values.len())];
        let end = start + text[start..].find([',', '}', '\n']).unwrap_or(0);
        let damaged = format!(
            "{}{}{}",
            &text[..start],
            pieces[random.random_range(0..pieces.len())],
            &text[end..]
        );
        let run = Folder::new().write("case.yaml", &damaged).run("assess . --json");
        assert_eq!(
            run.json["verdict"],
            ["pass", "fail", "invalid"][run.exit as usize],
            "{damaged}"
        );
        exits[run.exit as usize] += 1;
    }
    assert!(exits.iter().all(|&count| count > 0), "{exits:?}");
}
