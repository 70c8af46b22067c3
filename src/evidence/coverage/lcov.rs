//! LCOV tracefiles. The records of one source file, such as one for each test, are merged.

use super::report::{Report, Source, Tally, count, has_run, unknown_format, within_limit};
use crate::source::{File, Finding};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::hash::Hash;
use std::sync::Arc;

/// Of tests, versions, functions and conditions, none of which bears on lines or branches.
const OTHER_RECORDS: [&str; 11] =
    ["TN", "VER", "FN", "FNDA", "FNF", "FNH", "FNL", "FNA", "MCDC", "MCF", "MCH"];
const TOTALS: [(&str, &str); 4] =
    [("LF", "lines"), ("LH", "covered lines"), ("BRF", "branches"), ("BRH", "covered branches")];

#[derive(Default)]
struct Records<'a> {
    lines: Vec<(u64, bool)>,
    /// Each by its line, block and name.
    branches: Vec<(&'a str, bool)>,
}

#[derive(Default)]
struct Section<'a> {
    path: &'a str,
    records: Records<'a>,
    /// The offset of each, its place among [`TOTALS`], and its figure.
    totals: Vec<(usize, usize, u64)>,
}

/// What is listed twice counts once, and is covered if it ever ran.
fn merged<Key: Hash + Eq>(records: &[(Key, bool)]) -> Tally {
    let mut once = FxHashMap::<_, bool>::default();
    records.iter().for_each(|(key, has_run)| *once.entry(key).or_default() |= has_run);
    once.into_values().map(Tally::one).sum()
}

fn as_listed<Key>(records: &[(Key, bool)]) -> Tally {
    records.iter().map(|(_, has_run)| Tally::one(*has_run)).sum()
}

impl<'a> Section<'a> {
    fn take(&mut self, kind: &str, rest: &'a str, offset: usize) -> Result<(), Finding> {
        if kind == "DA" {
            let mut parts = rest.split(',');
            let [line, runs] = [(); 2].map(|()| parts.next().unwrap_or_default());
            self.records.lines.push((count("a line's number", line)?, has_run("its count", runs)?));
        } else if kind == "BRDA" {
            let (branch, runs) = rest.rsplit_once(',').unwrap_or((rest, ""));
            if branch.split(',').nth(2).is_none() {
                return Err(finding!(Syntax, "a branch needs a line, a block, a name and a count"));
            }
            self.records.branches.push((branch, runs != "-" && has_run("its count", runs)?));
        } else if let Some(place) = TOTALS.iter().position(|(name, _)| *name == kind) {
            self.totals.push((offset, place, count("a total", rest)?));
        } else {
            return Err(finding!(Syntax, "this is no record of LCOV"));
        }
        Ok(())
    }

    /// Some tools count a line again for each instance of a template.
    fn check(&self, report: &mut Report) {
        let Records { lines, branches } = &self.records;
        let flat = |tallies: [Tally; 2]| tallies.map(|it| [it.all, it.covered]).concat();
        let (once, listed) = (
            flat([merged(lines), merged(branches)]),
            flat([as_listed(lines), as_listed(branches)]),
        );
        for &(offset, place, stated) in self.totals.iter().filter(|it| it.2 != listed[it.1]) {
            report.check(offset, TOTALS[place].1, stated, once[place]);
        }
    }
}

pub fn read(file: &Arc<File>) -> Result<Report, Finding> {
    let (mut report, mut sources) = (Report::default(), BTreeMap::<_, Records>::new());
    let (mut open, mut end, mut last) = (None::<Section>, 0, 1);
    for (whole, number) in file.text.split_inclusive('\n').zip(1..) {
        let (line, offset) = (whole.trim(), end);
        (end, last) = (end + whole.len(), number);
        let (kind, rest) = line.split_once(':').unwrap_or((line, ""));
        let taken = match (kind, &mut open) {
            _ if line.is_empty() || line.starts_with('#') || OTHER_RECORDS.contains(&kind) => {
                Ok(())
            }
            ("SF" | "KF", None) => {
                open = Some(Section { path: rest.trim(), ..Section::default() });
                Ok(())
            }
            ("SF" | "KF", Some(_)) => Err(finding!(Syntax, "`end_of_record` is missing above")),
            ("end_of_record", Some(section)) => {
                section.check(&mut report);
                let all = sources.entry(section.path).or_default();
                all.lines.append(&mut section.records.lines);
                all.branches.append(&mut section.records.branches);
                open = None;
                Ok(())
            }
            (_, Some(section)) => section.take(kind, rest, offset),
            (_, None) if sources.is_empty() => Err(unknown_format(file)),
            (_, None) => Err(finding!(Syntax, "this line belongs to no source file")),
        };
        let at = || file.at(number, 1, line.chars().count());
        taken.and(within_limit(number)).map_err(|finding| finding.at(&at()))?;
    }
    if open.is_some() {
        let finding = finding!(Syntax, "`{}` is cut short", file.name).at(&file.at(last, 1, 1));
        return Err(finding.hint("its last `end_of_record` is missing"));
    }
    report.sources.extend(sources.into_iter().map(|(path, Records { lines, branches })| Source {
        path: path.into(),
        lines: merged(&lines),
        branches: merged(&branches),
    }));
    Ok(report)
}
