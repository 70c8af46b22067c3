//! Runs every case under `tests/acceptance`. Their values were computed independently of this program.
//!
//! A case's comments say what to run and what must come out:
//!
//! ```text
//! # run: assess {} --json        {} is the file, {dir} its folder, {tmp} a scratch folder
//! # exit: 1                      0 by default
//! # expect: /values/x/mean = 2e-4 /h ± 1e-9     a JSON pointer; =, <= or >=; a relative tolerance
//! # finding: other-version       or `no-finding`
//! # file: r.html has TEXT        or `lacks`
//! key: 1  # <- unknown-key       the first run reports this code on this line
//! ```

mod common;

use common::{Folder, Run, files_under, repository, words};
use serde_json::Value;
use std::path::Path;

/// A unit's dimension and size.
fn scale(unit: &str) -> (&'static str, f64) {
    let (dimension, size) = match unit.trim_start_matches('/') {
        "" | "demands" => return ("", 1.0),
        "km" => (["length", "/length"], 1.0),
        "mi" => (["length", "/length"], 1.609344),
        time => {
            let sizes = [
                ("ns", 1e-9),
                ("us", 1e-6),
                ("µs", 1e-6),
                ("ms", 1e-3),
                ("s", 1.0),
                ("min", 60.0),
                ("h", 3600.0),
                ("d", 86400.0),
                ("yr", 31_536_000.0),
            ];
            (["time", "/time"], sizes.iter().find(|size| size.0 == time).unwrap().1)
        }
    };
    if unit.starts_with('/') { (dimension[1], 1.0 / size) } else { (dimension[0], size) }
}

fn meets(json: &Value, expectation: &str) -> bool {
    let (expectation, tolerance) = expectation
        .split_once('±')
        .map_or((expectation, 0.0), |(rest, t)| (rest, t.trim().parse().unwrap()));
    let words: Vec<_> = expectation.split_whitespace().collect();
    let (pointer, Some(actual)) = (words[0], json.pointer(words[0])) else { return false };
    let Some(wanted) = words[2].parse::<f64>().ok().filter(|wanted| wanted.is_finite()) else {
        return actual.to_string().trim_matches('"').eq_ignore_ascii_case(words[2]);
    };
    let around = pointer
        .rmatch_indices('/')
        .find_map(|(at, _)| json.pointer(&pointer[..at])?["unit"].as_str());
    let (given, asked) = (
        scale(around.filter(|_| !pointer.ends_with("/confidence")).unwrap_or("")),
        scale(words.get(3).unwrap_or(&"")),
    );
    let Some(actual) =
        actual.as_f64().filter(|_| given.0 == asked.0).map(|actual| actual * given.1 / asked.1)
    else {
        return false;
    };
    match words[1] {
        "<=" => actual <= wanted,
        ">=" => actual >= wanted,
        _ => (actual - wanted).abs() <= tolerance * wanted.abs(),
    }
}

fn check(path: &Path, text: &str, problems: &mut Vec<String>) {
    let scratch = Folder::new();
    for (place, step) in text.split("# run: ").skip(1).enumerate() {
        let fill = |word: &str| {
            let word = word
                .replace("{dir}", path.parent().unwrap().to_str().unwrap())
                .replace("{tmp}", ".");
            word.replace("{}", path.to_str().unwrap())
        };
        let run = Run::of(
            scratch.command("").args(words(step.lines().next().unwrap()).into_iter().map(fill)),
        );
        let mut directives: Vec<_> =
            step.lines().filter_map(|line| line.strip_prefix("# ")?.split_once(": ")).collect();
        if !directives.iter().any(|directive| directive.0 == "exit") {
            directives.push(("exit", "0"));
        }
        let holds = |(kind, argument): &&(&str, &str)| match (
            *kind,
            &argument.splitn(3, ' ').collect::<Vec<_>>()[..],
        ) {
            ("exit", _) => run.exit.to_string() == *argument,
            ("expect", _) => meets(&run.json, argument),
            ("finding", _) => run.finds(argument),
            ("no-finding", _) => !run.finds(argument),
            ("file", [name, verb, text]) => scratch.read(name).contains(text) == (*verb == "has"),
            _ => true,
        };
        let unmet = directives
            .iter()
            .filter(|directive| !holds(directive))
            .map(|unmet| format!("{unmet:?}"));
        let marks = text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| Some((line.split_once("# <- ")?.1, number)));
        let unmarked = marks
            .filter(|mark| place == 0 && !run.findings().contains(mark))
            .map(|mark| format!("{mark:?}"));
        problems.extend(
            unmet
                .chain(unmarked)
                .map(|what| format!("{}, run {}: {what}", path.display(), place + 1)),
        );
    }
}

#[test]
fn every_acceptance_case_holds() {
    let (mut problems, mut cases) = (Vec::new(), 0);
    for path in files_under(&repository("tests/acceptance")) {
        if path.extension().is_some_and(|extension| extension == "yaml" || extension == "run") {
            check(&path, &std::fs::read_to_string(&path).unwrap(), &mut problems);
            cases += 1;
        }
    }
    assert!(problems.is_empty() && cases > 0, "{}", problems.join("\n"));
}
