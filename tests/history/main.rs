//! A case over time, in real git repositories: `diff`, `review` and the provenance of reports.

#[path = "../common/mod.rs"]
mod common;
mod reviews;
mod revisions;
mod weakening;

use common::{Folder, Run, words};
use std::process::Command;

/// In a subfolder whose name has a space.
const CASE: &str = "my case/case.yaml";

/// 5000 h without failure give 1 − e^−5 = 99.3 % for 1e-3/h.
const SOAK: &str = "format: 1
title: Test
claims:
  G1: {text: It is safe, supported_by: [G2, G3]}
  G2: {text: It seldom fails, target: {of: rate, below: 1e-3/h, confidence: 0.99}}
  G3: {text: It was checked, supported_by: [audit]}
evidence:
  soak: {kind: operational-test, log: ../logs/soak.csv}
  audit: {kind: document, ref: A-1}
quantities:
  rate: {evidence: [soak]}
";
const LOG: &str = "exposure (h),failures\n5000,0\n";

impl Folder {
    /// A repository whose one commit has [`SOAK`], with its log outside the case's folder.
    fn repository() -> Self {
        let folder = Self::new();
        folder.write(CASE, SOAK).write("logs/soak.csv", LOG).git("init -q -b main");
        folder.commit();
        folder
    }

    #[track_caller]
    fn git(&self, line: &str) -> String {
        let mut git = Command::new("git");
        git.args(words(
            "-c user.name=Test -c user.email=test@example.com -c protocol.file.allow=always",
        ));
        git.args(words(line)).current_dir(self.path()).env_clear();
        git.env("PATH", std::env::var_os("PATH").unwrap()).env("GIT_CONFIG_NOSYSTEM", "1");
        let output = git.env("GIT_COMMITTER_DATE", "2024-02-29T23:30:00Z").output().unwrap();
        assert!(output.status.success(), "git {line}: {output:?}");
        String::from_utf8(output.stdout).unwrap().trim().into()
    }

    fn commit(&self) -> &Self {
        self.git("add -A");
        self.git("commit -q -m Change");
        self
    }

    fn diff(&self, more: &str) -> Run {
        self.run(&format!("diff 'my case' --json {more}"))
    }

    fn assess(&self) -> Run {
        self.run("assess 'my case' --json")
    }
}
