use super::common::{assert_close, repository};
use super::{Folder, Run};

#[test]
fn the_flagship_case_passes_with_the_papers_bound() {
    let run = Folder::copy_of("cases/dual-channel").run("assess . --json");
    // 5400 failure-free hours of version 2.1, and doubts that sum to 1e-4.
    assert_close(run.exits(0).mean("timing.bound"), 1e-4 / 5400.0, 1e-12);
    assert_close(run.number("/claims/G2/confidence"), 1.0 - (-5.4f64).exp(), 1e-12);
}

#[test]
fn every_example_case_is_valid() {
    for case in repository("cases").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        Run::of(Folder::new().command("check").arg(&case)).exits(0);
    }
}

#[test]
fn the_plan_would_carry_the_trip_case() {
    let folder = Folder::copy_of("cases/reactor-trip");
    // 4602 demands give 99 % in 1e-3, and 3200 have been run.
    assert_eq!(
        folder
            .run("assess . --stage operational --json")
            .exits(1)
            .number("/claims/G2/needs/pfd_A/value"),
        1402.0
    );
    let verdict = folder
        .run("assess . --stage operational --planned")
        .exits(0)
        .stdout
        .lines()
        .last()
        .unwrap()
        .to_owned();
    assert!(
        verdict.starts_with("HYPOTHETICAL") && verdict.contains("PASS at the operational gate"),
        "{verdict}"
    );
}

#[test]
fn a_setting_must_be_of_a_quantity_and_keep_its_unit() {
    let folder = Folder::copy_of("cases/starter");
    for (setting, code) in [
        ("failure_rate=1e-4", "unit-mismatch"),
        ("failure_rate=-1/h", "bad-value"),
        ("G1=1", "bad-value"),
        ("rate=1", "unknown-id"),
    ] {
        assert!(
            folder.run(&format!("assess . --set {setting} --json")).exits(2).finds(code),
            "{setting}"
        );
    }
}

#[test]
fn just_short_of_99_percent_is_never_shown_as_99() {
    let folder = Folder::copy_of("cases/starter");
    let text = folder.edit("case.yaml", "2000 h", "4605 h").run("assess .").stdout;
    assert!(
        text.contains("98.9998") && text.contains("0.171 h") && text.contains("×0.999"),
        "{text}"
    );
}

#[test]
fn colour_needs_a_terminal_and_gives_way_to_no_color() {
    let folder = Folder::copy_of("cases/starter");
    let coloured = |variables: &[&str]| {
        let mut command = folder.command("assess .");
        Run::of(command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1"))))
            .stdout
            .contains('\u{1b}')
    };
    assert_eq!(
        [coloured(&[]), coloured(&["CLICOLOR_FORCE"]), coloured(&["CLICOLOR_FORCE", "NO_COLOR"])],
        [false, true, false]
    );
}

#[test]
fn a_users_text_cannot_drive_the_terminal() {
    let folder =
        Folder::with_case("claims:\n  G: {text: \"a\\e[2J\\x9b\\u202e\\rb\", \"x\\e[2J\": 1}");
    let invalid = [folder.run("assess ."), folder.run("assess . --json")];
    let valid = folder.edit("case.yaml", "\"x\\e", "\"x-\\e").run("assess .");
    for run in invalid.iter().chain([&valid]) {
        let all = format!("{}{}", run.stdout, run.stderr);
        assert!(
            all.contains("[2J") && !all.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\r']),
            "{all:?}"
        );
    }
}

#[test]
fn a_usage_error_is_json_when_json_is_asked_for() {
    assert!(Folder::new().run("assess --json").exits(2).finds("usage"));
}

#[test]
fn a_closed_pipe_keeps_the_exit_code_and_says_nothing() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = Folder::with_case("claims:\n  G: {}");
    assert_eq!(Run::of(folder.command("assess .").stdout(writer)).exits(1).stderr, "");
}

#[test]
fn the_selftest_passes_and_its_record_serves_as_evidence() {
    let folder = Folder::with_case(
        "claims:\n  G: {supported_by: record}\nevidence:\n  record: {kind: junit, file: selftest.xml}",
    );
    let run = folder.run("selftest --junit selftest.xml --json");
    assert_close(run.exits(0).number("/checks/0/computed/value"), 1000.0 * 100f64.ln(), 1e-12);
    folder.run("assess .").exits(0);
}
