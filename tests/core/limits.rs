use super::{Folder, assess};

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
