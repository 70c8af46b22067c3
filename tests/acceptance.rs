//! Runs every case under `tests/acceptance`. Their values were computed independently of this program.
//! `ACCEPTANCE=timing cargo test --test acceptance` runs only those whose path there starts so.
//!
//! The comments of a `.yaml` or `.run` file say what to run and what must come out:
//!
//! ```text
//! # run: assess {} --json        {} is the file, {dir} its folder, {tmp} a scratch folder
//! # exit: 1                      0 by default; `1 or 2` takes either
//! # expect: /values/x/mean = 2e-4 /h ± 1e-9     a JSON pointer; =, !=, <= or >=; a relative tolerance
//! # finding: other-version       or `no-finding`
//! # file: r.html has TEXT        or `lacks`; the file is in {tmp}, and a zip is unpacked
//! # out: has TEXT                or `lacks`; what the command printed, on either stream
//! key: 1  # <- unknown-key       the first run reports this code on this line
//! ```

mod common;

use common::{Folder, Run, files_under, repository};
use rayon::prelude::*;
use serde_json::Value;
use std::io::Read;
use std::path::Path;

const DIRECTIVES: [&str; 7] = ["run", "exit", "expect", "finding", "no-finding", "file", "out"];

type Outcome<T = ()> = Result<T, String>;

fn require(holds: bool, complaint: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(complaint()) }
}

/// A command, and each directive that follows it with its argument and line.
struct Step<'a> {
    command: &'a str,
    checks: Vec<(&'a str, &'a str, u64)>,
}

/// Whether a comment was probably meant as a directive. Prose may start with a capitalised word and a colon.
fn resembles_a_directive(line: &str) -> bool {
    let Some(comment) = line.trim_start().strip_prefix('#').map(str::trim_start) else {
        return false;
    };
    let end = comment.find(|c: char| !c.is_alphabetic() && !"-_".contains(c));
    let (word, rest) = comment.split_at(end.unwrap_or(comment.len()));
    let is_near =
        DIRECTIVES.iter().any(|name| strsim::osa_distance(name, &word.to_lowercase()) < 2);
    match rest.trim_start().chars().next() {
        Some(':') => is_near || word.starts_with(char::is_lowercase) && !word.starts_with("yaml-"),
        Some('/') => is_near,
        Some('0'..='2') => word == "exit",
        _ => false,
    }
}

fn steps(text: &str) -> Outcome<Vec<Step<'_>>> {
    let mut steps: Vec<Step> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let directive = line.strip_prefix("# ").and_then(|rest| rest.split_once(": "));
        let (step, name, argument) = match (directive, line.split_once("# <- ")) {
            (Some(("run", command)), _) => {
                steps.push(Step { command, checks: Vec::new() });
                continue;
            }
            (Some((name, rest)), _) if DIRECTIVES.contains(&name) => (steps.last_mut(), name, rest),
            (_, Some((_, code))) => (steps.first_mut(), "<-", code),
            _ if resembles_a_directive(line) || line.replace(' ', "").contains("#<-") => {
                return Err(format!("line {number} is none of {DIRECTIVES:?}: {line}"));
            }
            _ => continue,
        };
        let step = step.ok_or_else(|| format!("line {number} comes before any `# run:`"))?;
        step.checks.push((name, argument, number));
    }
    Ok(steps)
}

/// A unit's dimension, whether it is inverted, and its size.
fn scale(unit: &str) -> Outcome<((&'static str, bool), f64)> {
    let (dimension, size) = match unit.trim_start_matches('/') {
        "" | "demands" => return Ok((("", false), 1.0)),
        "km" => ("length", 1.0),
        "mi" => ("length", 1.609344),
        "ns" => ("time", 1e-9),
        "us" | "µs" => ("time", 1e-6),
        "ms" => ("time", 1e-3),
        "s" => ("time", 1.0),
        "min" => ("time", 60.0),
        "h" => ("time", 3600.0),
        "d" => ("time", 86400.0),
        "yr" => ("time", 31_536_000.0),
        _ => return Err(format!("`{unit}` is no unit")),
    };
    let per = unit.starts_with('/');
    Ok(((dimension, per), if per { 1.0 / size } else { size }))
}

/// The number that starts a text, and the unit after it.
fn amount(text: &str) -> Option<(f64, &str)> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.e".contains(c));
    Some((text[..text.len() - unit.len()].parse().ok()?, unit.trim()))
}

fn expect(json: &Value, expectation: &str) -> Outcome {
    let [pointer, operator, wanted] = parts(expectation)?;
    let actual = json.pointer(pointer).ok_or("it is missing")?;
    let (figure, tolerance) = wanted.split_once('±').unwrap_or((wanted, "0"));
    let Some((figure, unit)) = amount(figure) else {
        require(["=", "!="].contains(&operator), || format!("`{operator}` needs a number"))?;
        let same = match actual {
            Value::String(text) => text == wanted,
            Value::Null => ["null", "None"].contains(&wanted),
            other => other.to_string().eq_ignore_ascii_case(wanted),
        };
        return require(same == (operator == "="), || format!("it is {actual}"));
    };
    let tolerance: f64 = tolerance.trim().parse().map_err(|_| "the tolerance is no number")?;
    let mut around = pointer.rmatch_indices('/').map(|(at, _)| json.pointer(&pointer[..at]));
    let own = around.find_map(|object| object?["unit"].as_str());
    let own = own.filter(|_| !pointer.ends_with("/confidence")).unwrap_or("");
    let (given, asked) = (scale(own)?, scale(unit)?);
    let complaint = || format!("it is {actual} {own}");
    let value = actual.as_f64().filter(|_| given.0 == asked.0).ok_or_else(complaint)?;
    let value = value * given.1 / asked.1;
    let near = (value - figure).abs() <= tolerance * figure.abs();
    match operator {
        "=" | "!=" => require(near == (operator == "="), complaint),
        "<=" => require(value <= figure, complaint),
        ">=" => require(value >= figure, complaint),
        _ => Err(format!("`{operator}` is no comparison")),
    }
}

/// The first words of an argument, and then the rest of it.
fn parts<const N: usize>(mut argument: &str) -> Outcome<[&str; N]> {
    let mut parts = [""; N];
    for part in &mut parts[..N - 1] {
        (*part, argument) = argument.trim_start().split_once(' ').ok_or("too few words")?;
    }
    parts[N - 1] = argument.trim_start();
    Ok(parts)
}

fn search(content: &str, verb: &str, text: &str) -> Outcome {
    require(["has", "lacks"].contains(&verb), || format!("`{verb}` is not `has` or `lacks`"))?;
    require(content.contains(text) == (verb == "has"), || "it does not".into())
}

/// Of a zip, each member's name and content.
fn content(path: &Path) -> Outcome<String> {
    let mut bytes = std::fs::read(path).map_err(|_| "it was not written")?;
    if let Ok(mut archive) = zip::ZipArchive::new(std::io::Cursor::new(bytes.clone())) {
        bytes.clear();
        for index in 0..archive.len() {
            let mut member = archive.by_index(index).unwrap();
            bytes.extend([b"\n", member.name_raw(), b"\n"].concat());
            member.read_to_end(&mut bytes).unwrap();
        }
    }
    Ok(String::from_utf8_lossy(&bytes).into())
}

fn check(run: &Run, scratch: &Folder, (name, argument, line): (&str, &str, u64)) -> Outcome {
    let found = || format!("the findings are {:?}", run.findings());
    match name {
        "exit" => require(argument.split(" or ").any(|code| code == run.exit.to_string()), || {
            format!("it is {}: {}", run.exit, run.stderr.chars().take(200).collect::<String>())
        }),
        "out" => {
            let [verb, text] = parts(argument)?;
            search(&format!("{}{}", run.stdout, run.stderr), verb, text)
        }
        "file" => {
            let [file, verb, text] = parts(argument)?;
            search(&content(&scratch.path().join(file))?, verb, text)
        }
        _ if run.json.is_null() => Err("the run printed no JSON".into()),
        "expect" => expect(&run.json, argument),
        "finding" => require(run.finds(argument), found),
        "no-finding" => {
            let codes = std::fs::read_to_string(repository("src/codes/mod.rs")).unwrap();
            require(codes.contains(&format!("\"{argument}\"")), || "there is no such code".into())?;
            require(!run.finds(argument), found)
        }
        _ => require(run.findings().contains(&(argument, line)), found),
    }
}

/// What is wrong with one case, and how many commands it ran.
fn problems(path: &Path, text: &str) -> (Vec<String>, usize) {
    let steps = match steps(text) {
        Ok(steps) if steps.is_empty() && path.extension().unwrap() == "run" => {
            return (vec!["it has no `# run:`".into()], 0);
        }
        Ok(steps) => steps,
        Err(problem) => return (vec![problem], 0),
    };
    let (scratch, mut problems) = (Folder::new(), Vec::new());
    let places = [("{dir}", path.parent().unwrap()), ("{tmp}", scratch.path()), ("{}", path)];
    let fill = |word: &String| {
        places
            .iter()
            .fold(word.clone(), |word, (mark, to)| word.replace(mark, to.to_str().unwrap()))
    };
    for Step { command, checks } in &steps {
        let words = shlex::split(command).unwrap_or_else(|| panic!("open quote in {command}"));
        let run = Run::of(scratch.command("").args(words.iter().map(fill)));
        if cfg!(not(feature = "pdf")) && run.stderr.contains("[no-pdf]") {
            continue;
        }
        let exit = checks.iter().all(|check| check.0 != "exit").then_some(("exit", "0", 0));
        for asked in checks.iter().copied().chain(exit) {
            let problem = check(&run, &scratch, asked).err();
            problems
                .extend(problem.map(|why| format!("`{command}`, {} {}: {why}", asked.0, asked.1)));
        }
    }
    (problems, steps.len())
}

#[test]
fn every_acceptance_case_holds() {
    let (root, only) = (repository("tests/acceptance"), std::env::var("ACCEPTANCE"));
    let start = root.join(only.unwrap_or_default());
    let mut cases = files_under(&root);
    cases.retain(|path| path.extension().is_some_and(|ending| ending == "yaml" || ending == "run"));
    cases.retain(|path| path.to_str().unwrap().starts_with(start.to_str().unwrap()));
    let outcome =
        |path: &std::path::PathBuf| problems(path, &std::fs::read_to_string(path).unwrap());
    let outcomes: Vec<_> = cases.par_iter().with_max_len(1).map(outcome).collect();
    let mut report = String::new();
    for (path, (problems, _)) in cases.iter().zip(&outcomes) {
        let name = path.strip_prefix(&root).unwrap().display();
        report.extend(problems.iter().map(|problem| format!("{name}: {problem}\n")));
    }
    assert!(report.is_empty(), "{report}");
    assert!(outcomes.iter().any(|outcome| outcome.1 > 0), "nothing ran");
}

#[test]
fn a_false_or_misspelt_directive_fails() {
    let folder = Folder::with_case("quantities:\n  q: {value: 2 /h}");
    let path = folder.path().join("case.yaml");
    let count =
        |lines: &str| problems(&path, &format!("# run: eval {{}} q --json\n{lines}")).0.len();
    let sound = "# exit: 0 or 1\n# expect: /values/q/mean = 48 /d ± 1e-9\n# expect: /verdict != fail\n\
        # no-finding: cycle\n# out: has mean\n# Source: invented\n# run: init {tmp}\n# file: case.yaml has title";
    assert_eq!(count(sound), 0);
    for fault in [
        "# expcet: /verdict = valid",
        "# Expect: /verdict = valid",
        "#expect: /verdict = valid",
        "# expect /verdict = valid",
        "# exit 1",
        "# exit: 1 or 2",
        "# expect: /values/q/mean = 2",
        "# expect: /values/q/mean = 2.1 /h ± 1e-2",
        "# expect: /values/q/mean < 3 /h",
        "# expect: /values/q/mean >= 3 /h",
        "# expect: /verdict != valid",
        "# expect: /verdikt != fail",
        "# finding: cycle",
        "# no-finding: cykle",
        "# run: check {}\n# no-finding: cycle",
        "# out: lacks mean",
        "# out: hass nothing",
        "# file: absent.html lacks x",
        "a: 1  # <- cycle",
        "a: 1  #<- cycle",
    ] {
        assert_eq!(count(fault), 1, "{fault}");
    }
    assert_eq!(problems(&path, "# exit: 0\n# run: check {}").0.len(), 1);
}

#[test]
fn a_zip_is_searched_unpacked() {
    let (folder, text) = (Folder::new(), "margin ".repeat(50));
    let path = folder.path().join("a.docx");
    let mut archive = zip::ZipWriter::new(std::fs::File::create(&path).unwrap());
    archive.start_file("word/document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut archive, text.as_bytes()).unwrap();
    archive.finish().unwrap();
    assert_eq!(content(&path).unwrap(), format!("\nword/document.xml\n{text}"));
}
