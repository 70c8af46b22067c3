use super::Folder;
use super::common::{assert_close, repository};
use safecase::{Case, Format, Options, Severity, Stage, Status};

#[test]
fn the_library_judges_as_the_command_does() {
    let case = Case::load(repository("cases/reactor-trip")).unwrap();
    let now = case.assess(Options::default().stage(Stage::Operational)).unwrap();
    assert_eq!((now.passes(), now.is_hypothetical(), now.obstacles().len()), (false, false, 1));
    assert_eq!([now.status("G2"), now.status("A1")], [Some(Status::Open), None]);
    assert_close(now.mean("pfd_A", "").unwrap(), 1.0 / 3202.0, 1e-12);
    assert_close(now.mean("demand_rate", "/h").unwrap(), 2.0 / 8760.0, 1e-12);
    assert_eq!(now.mean("pfd_A", "/h").unwrap_err().findings()[0].code(), "unit-mismatch");
    assert!(
        now.findings().iter().any(|finding| finding.code() == "dependence-assumed"
            && finding.severity() == Severity::Warning)
    );

    let planned = case.assess(Options::default().stage(Stage::Operational).planned(true)).unwrap();
    assert!(planned.passes() && planned.is_hypothetical());
    let report = planned.render(Format::Markdown).unwrap();
    assert!(String::from_utf8(report.bytes).unwrap().contains(&report.figures[0].0));
}

#[test]
fn an_invalid_case_gives_every_mistake_with_its_position() {
    let folder = Folder::with_case(
        "claims:\n  G: {supported_by: nothing}\n  H: {target: {of: 1 h, below: 2}}",
    );
    let error = Case::load(folder.path()).err().unwrap();
    let found: Vec<_> =
        error.findings().iter().map(|finding| (finding.code(), finding.position())).collect();
    assert_eq!(
        found,
        [("unknown-id", Some(("case.yaml", 4, 21))), ("unit-mismatch", Some(("case.yaml", 5, 32)))]
    );
}

#[test]
fn the_stack_of_the_caller_does_not_matter() {
    let sum = ["p"; 999].join(" + ");
    let folder =
        Folder::with_case(&format!("quantities:\n  p: {{value: 2}}\n  q: {{value: {sum}}}"));
    let path = folder.path().to_owned();
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        let assessment = Case::load(path).unwrap().assess(Options::default()).unwrap();
        assessment.render(Format::Html).unwrap();
        assessment.mean(&sum, "").unwrap()
    });
    assert_eq!(thread.unwrap().join().unwrap(), 1998.0);
    if cfg!(unix) {
        let mut shell = std::process::Command::new("sh");
        shell.args([
            "-c",
            "ulimit -s 256; exec \"$0\" eval . q --json",
            env!("CARGO_BIN_EXE_safecase"),
        ]);
        assert_eq!(super::common::Run::of(shell.current_dir(folder.path())).mean("q"), 1998.0);
    }
}
