//! Runs the binary on cases in a scratch folder.

// Each test crate compiles this module, and none uses all of it.
#![allow(dead_code)]

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder whose `case.yaml` has these sections, which start on line 3.
    pub fn with_case(sections: &str) -> Self {
        let folder = Self::new();
        folder.write(
            "case.yaml",
            format!("format: 1\ntitle: Test\n{}", sections.trim_start_matches('\n')),
        );
        folder
    }

    /// A copy of a folder of the repository.
    pub fn copy_of(path: &str) -> Self {
        let (folder, root) = (Self::new(), repository(path));
        for file in files_under(&root) {
            folder.write(file.strip_prefix(&root).unwrap(), std::fs::read(&file).unwrap());
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Replaces text that a file must contain.
    pub fn edit(&self, name: &str, old: &str, new: &str) -> &Self {
        let text = self.read(name);
        assert!(text.contains(old), "{name} lacks {old}");
        self.write(name, text.replacen(old, new, 1))
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_safecase"));
        command
            .args(words(line))
            .current_dir(self.path())
            .env_remove("CLICOLOR_FORCE")
            .env_remove("SOURCE_DATE_EPOCH");
        command
    }

    /// Runs `safecase` here. Single quotes group words.
    pub fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }
}

/// All files below a folder, sorted.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect();
    files.sort();
    files
}

pub fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(
            |(place, part)| {
                if place % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        )
        .collect()
}

#[derive(Debug)]
pub struct Run {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
    /// Null unless stdout is JSON.
    pub json: Value,
}

impl Run {
    /// Fails the test on a crash.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let exit = output.status.code().filter(|code| (0..=2).contains(code));
        let exit = exit.unwrap_or_else(|| panic!("{command:?} crashed: {stderr}"));
        Self { exit, json: serde_json::from_str(&stdout).unwrap_or_default(), stdout, stderr }
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.exit, code, "{}{}", self.stderr, self.stdout);
        self
    }

    /// The number at a JSON pointer.
    #[track_caller]
    pub fn number(&self, pointer: &str) -> f64 {
        match self.json.pointer(pointer) {
            Some(infinite) if infinite == "inf" => f64::INFINITY,
            found => found
                .and_then(Value::as_f64)
                .unwrap_or_else(|| panic!("no {pointer} in {}{}", self.stderr, self.stdout)),
        }
    }

    #[track_caller]
    pub fn mean(&self, name: &str) -> f64 {
        self.number(&format!("/values/{name}/mean"))
    }

    #[track_caller]
    pub fn status(&self, claim: &str) -> &str {
        self.json["claims"][claim]["status"]
            .as_str()
            .unwrap_or_else(|| panic!("no {claim} in {}{}", self.stderr, self.stdout))
    }

    /// Each finding's code and line, with 0 for no line.
    pub fn findings(&self) -> Vec<(&str, u64)> {
        let findings = self.json["findings"].as_array().into_iter().flatten();
        findings
            .map(|finding| {
                (finding["code"].as_str().unwrap(), finding["line"].as_u64().unwrap_or(0))
            })
            .collect()
    }

    pub fn finds(&self, code: &str) -> bool {
        self.findings().iter().any(|finding| finding.0 == code)
    }
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance * expected.abs(), "{actual} is not {expected}");
}
