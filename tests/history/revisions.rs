//! Each revision is assessed with its own files, and each cause of trouble is named.

use crate::common::{Folder, Run, assert_close, files_under};
use crate::{CASE, LOG, SOAK};
use serde_json::json;

const FAILED: &str = "exposure (h),failures\n5000,0\n1000,1\n";

#[test]
fn a_new_failure_is_traced_to_its_log_and_nothing_is_touched() {
    let folder = Folder::repository();
    folder.write("logs/soak.csv", FAILED).edit(CASE, "It was checked", "It was audited");
    let contents = || {
        Vec::from_iter(files_under(folder.path()).iter().map(|file| std::fs::read(file).unwrap()))
    };
    let before = contents();
    let run = folder.diff("--from HEAD");
    run.exits(1);
    assert!(before == contents());
    for claim in ["G1", "G2"] {
        let claim = &run.json["claims"][claim];
        assert_eq!(
            json!([claim["from"], claim["to"], claim["causes"]]),
            json!(["supported", "open", ["soak"]])
        );
    }
    assert_eq!(run.json["claims"]["G3"], json!(null));
    assert_eq!(run.json["weakened"], json!([]));
    // The mean of Gamma(k + 1, T), and its cdf at 1e-3/h.
    assert_close(run.number("/values/rate/from/value"), 1.0 / 5000.0, 1e-12);
    assert_close(run.number("/values/rate/to/value"), 2.0 / 6000.0, 1e-12);
    assert_close(run.number("/confidences/G2/to/value"), 1.0 - 7.0 * (-6f64).exp(), 1e-12);
    let text = folder.run("diff 'my case' --from HEAD").stdout;
    assert!(text.contains("open (worse)") && text.contains("FAIL: 2 claims got worse."), "{text}");
}

#[test]
fn two_commits_are_compared_whatever_the_work_tree_holds() {
    let folder = Folder::repository();
    folder.git("tag -a v1 -m One");
    folder.write("logs/soak.csv", FAILED).commit();
    std::fs::remove_dir_all(folder.path().join("my case")).unwrap();
    folder.diff("--from v1 --to main").exits(1);
    assert_eq!(folder.diff("--from main --to main").exits(0).json["changes"], json!([]));
    // Going back deletes the failure.
    assert_eq!(
        folder.diff("--from main --to v1").exits(1).json["weakened"][0]["code"],
        "failure-removed"
    );
}

#[test]
fn it_runs_from_the_folder_of_the_case_and_in_a_hook() {
    let folder = Folder::repository();
    let mut command = folder.command("diff case.yaml --from HEAD");
    command.current_dir(folder.path().join("my case")).env("GIT_DIR", ".git");
    assert!(Run::of(&mut command).exits(0).stdout.contains("Nothing in the case changed"));
}

#[test]
fn old_patterns_match_old_files_even_if_export_ignored() {
    let folder = Folder::repository();
    folder.edit(CASE, "claims:", "include: ['../parts/**/*.yaml']\nclaims:");
    folder
        .write("parts/kept.yaml", "")
        .write(".gitattributes", "parts export-ignore\n*.csv export-ignore\n");
    folder
        .write("parts/deep/er/doubt.yaml", "claims: {D1: {kind: defeater, challenges: audit}}")
        .commit();
    std::fs::remove_dir_all(folder.path().join("parts/deep")).unwrap();
    let run = folder.diff("--from HEAD");
    assert_eq!(run.exits(1).json["weakened"][0]["id"], "D1");
    assert_eq!(run.json["claims"]["G3"]["causes"], json!(["D1"]));
}

#[cfg(unix)]
#[test]
fn links_are_followed_inside_the_revision_and_never_out_of_it() {
    use std::os::unix::fs::symlink;
    let folder = Folder::repository();
    let link = folder.path().join("logs");
    std::fs::rename(&link, folder.path().join("store")).unwrap();
    symlink("store", &link).unwrap();
    folder.commit().write("store/soak.csv", FAILED);
    assert_eq!(folder.diff("--from HEAD").exits(1).json["claims"]["G2"]["from"], "supported");
    for target in [folder.path().join("store"), "../elsewhere".into(), "logs".into()] {
        std::fs::remove_file(&link).unwrap();
        symlink(target, &link).unwrap();
        assert!(folder.commit().diff("--from HEAD").exits(2).finds("not-in-history"));
    }
}

#[test]
fn a_submodule_is_read_at_its_own_old_commit() {
    let (folder, logs) = (Folder::repository(), Folder::new());
    logs.write("soak.csv", LOG).git("init -q");
    logs.commit();
    folder.git("rm -rq logs");
    folder.git(&format!("submodule add -q '{}' logs", logs.path().display()));
    folder.commit().write("logs/soak.csv", FAILED).git("-C logs commit -qam Failure");
    assert_eq!(
        folder.commit().diff("--from HEAD~").exits(1).json["claims"]["G2"]["from"],
        "supported"
    );
    folder.git("submodule deinit -q logs");
    assert!(folder.diff("--from HEAD~ --to HEAD").exits(2).stderr.contains("the submodule `logs`"));
}

#[test]
fn a_file_in_git_lfs_comes_from_the_local_store() {
    let (folder, digest) = (Folder::repository(), "ab".repeat(32));
    let pointer =
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{digest}\nsize 29\n");
    folder.write("logs/soak.csv", pointer).commit().write("logs/soak.csv", LOG);
    assert!(folder.diff("--from HEAD").exits(2).stderr.contains("git lfs fetch"));
    folder.write(format!(".git/lfs/objects/ab/ab/{digest}"), LOG);
    assert_eq!(folder.diff("--from HEAD").exits(0).json["changes"], json!([]));
}

#[test]
fn a_file_that_git_cannot_give_is_never_taken_to_be_absent() {
    let folder = Folder::repository();
    let pointer =
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{}\n", "cd".repeat(32));
    folder.write("parts/kept.yaml", "").write("parts/large.pdf", &pointer);
    folder.edit(CASE, "claims:", "include: ['../parts/*.yaml']\nclaims:").commit();
    // What the case does not name may be missing.
    folder.diff("--from HEAD --to HEAD").exits(0);
    let planned = "\nevidence:\n  later: {kind: document, planned: true, file: ../parts/large.pdf}";
    folder.edit(CASE, "\nevidence:", planned).commit();
    assert!(folder.diff("--from HEAD --to HEAD~").exits(2).finds("not-in-history"));
    folder.git("reset -q --hard HEAD~");
    folder.write("parts/doubts.yaml", &pointer).commit();
    assert!(folder.diff("--from HEAD --to HEAD~").exits(2).finds("not-in-history"));
}

#[test]
fn each_cause_of_trouble_is_named() {
    let folder = Folder::repository();
    for revision in ["nowhere", "HEAD~3", "HEAD..HEAD", "^HEAD", "--all", "HEAD:logs"] {
        assert!(
            folder.diff(&format!("--from={revision}")).exits(2).finds("unknown-revision"),
            "{revision}"
        );
    }
    folder.write("later/case.yaml", SOAK);
    assert!(
        folder
            .run("diff later --from HEAD")
            .exits(2)
            .stderr
            .contains("`later` did not exist at HEAD")
    );

    folder.edit(CASE, "[G2, G3]", "[G2, G9]").commit().write(CASE, SOAK).commit();
    let run = folder.diff("--from HEAD~");
    assert_eq!(run.exits(2).findings(), [("invalid-revision", 0), ("unknown-id", 4)]);
    assert!(run.stderr.contains("at HEAD~ ("));

    folder.git(&format!("clone -q --depth 1 'file://{}' shallow", folder.path().display()));
    assert!(
        folder.run("diff 'shallow/my case' --from HEAD~ --json").exits(2).finds("shallow-clone")
    );

    folder.edit(CASE, "evidence:", "<<<<<<< ours\n=======\n>>>>>>> theirs\nevidence:");
    assert!(folder.diff("--from HEAD").exits(2).stderr.contains("merge-conflict markers"));

    folder.write(CASE, SOAK.replace("../logs", "../../logs")).commit();
    assert!(folder.diff("--from HEAD").exits(2).stderr.contains("outside the repository"));
    assert!(Folder::with_case("").run("diff . --from HEAD --json").exits(2).finds("no-repository"));
}

#[test]
fn markdown_keeps_text_as_text() {
    let folder = Folder::repository();
    folder.edit(CASE, "It was checked", r#"'a | <img src=x> `b` [c](d) @all \|'"#);
    let markdown = folder.run("diff 'my case' --from HEAD --format markdown").stdout;
    let (mut text, mut cells) = (String::new(), 0);
    for event in pulldown_cmark::Parser::new_ext(&markdown, pulldown_cmark::Options::ENABLE_TABLES)
    {
        use pulldown_cmark::{Event, Tag};
        match event {
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::Start(Tag::TableCell) => cells += 1,
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. }) => {
                panic!("{markdown}")
            }
            _ => {}
        }
    }
    assert!(text.contains("a | <img src=x> 'b' [c](d) @\u{2060}all \\|"), "{text}");
    assert_eq!(cells, 8, "two tables of two rows");
}

#[test]
fn a_report_says_where_it_came_from() {
    let folder = Folder::repository();
    let report = |more: &str| {
        folder.run(&format!("report 'my case' --out out/report.html {more}")).exits(0);
        folder.read("out/report.html").replace("&#x2F;", "/")
    };
    // As `sha256sum` gives it.
    let digest = "5de84c7eff93cd63b0595c3ab266de211f3ad28c2cf95425f067c2217ab7375e";
    let clean = report("");
    for fact in [&folder.git("rev-parse HEAD")[..10], "2024-02-29", digest] {
        assert!(clean.contains(fact), "{fact}");
    }
    // `git status` would not show this change.
    folder.git("update-index --assume-unchanged logs/soak.csv");
    folder.write("logs/soak.csv", FAILED);
    let mentions = |page: &str| page.matches("../logs/soak.csv").count();
    assert!(mentions(&report("")) > mentions(&clean));
    assert!(report("--since HEAD").contains("2 claims got worse"));

    let mut command = folder.command("report 'my case' --out out/report.html");
    Run::of(command.env("SOURCE_DATE_EPOCH", "951782400")).exits(0);
    assert!(folder.read("out/report.html").contains("2000-02-29"));
    Run::of(command.env("SOURCE_DATE_EPOCH", "yesterday")).exits(2);
    Run::of(command.env_remove("SOURCE_DATE_EPOCH").env("PATH", "")).exits(0);
    assert!(!folder.read("out/report.html").contains("2024-02-29"));
}

#[test]
fn git_lfs_may_keep_its_files_elsewhere() {
    let (folder, shared, digest) = (Folder::repository(), Folder::new(), "ab".repeat(32));
    let pointer = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{digest}\n");
    folder.write("logs/soak.csv", pointer).commit().write("logs/soak.csv", LOG);
    let stored = format!("objects/ab/ab/{digest}");
    folder.write(format!(".git/big/{stored}"), LOG);
    shared.write(stored, LOG);
    folder.diff("--from HEAD").exits(2);
    for storage in ["big", shared.path().to_str().unwrap()] {
        folder.git(&format!("config lfs.storage '{storage}'"));
        folder.diff("--from HEAD").exits(0);
    }
}

#[test]
fn a_report_that_loses_its_commit_says_why() {
    let report = |folder: &Folder, variable, value| {
        let mut command = folder.command("report 'my case' --out report.md --json");
        Run::of(
            command
                .env("GIT_CONFIG_GLOBAL", "none")
                .env("GIT_CONFIG_NOSYSTEM", "1")
                .env(variable, value),
        )
    };
    let folder = Folder::repository();
    for (variable, value, reason) in [
        ("PATH", "", "cannot be run"),
        ("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1", "dubious ownership"),
    ] {
        assert!(report(&folder, variable, value).exits(0).finds("no-repository"), "{reason}");
        assert!(folder.read("report.md").contains(reason));
    }
    folder.write(".git/refs/heads/main", "1".repeat(40));
    assert!(report(&folder, "LANG", "C").exits(0).stderr.contains("bad object"));

    let outside = Folder::new();
    outside.write(CASE, SOAK).write("logs/soak.csv", LOG);
    assert_eq!(report(&outside, "PATH", "").exits(0).findings(), []);
    outside.git("init -q");
    assert_eq!(report(&outside, "LANG", "C").exits(0).findings(), []);
}
