//! JaCoCo XML. As in JaCoCo's own reports, a line is covered if any of its instructions ran.

use super::report::{Format, Report, Source, Tally, count};
use crate::source::Finding;
use crate::source::elements::Tag;

#[derive(Default)]
pub struct Jacoco {
    package: String,
    /// The source file that is open, and how many of its lines do not say whether they ran.
    open: Option<(Source, u64)>,
    /// The counters of the whole report: whether each is of lines, its offset, and its figures.
    totals: Vec<(bool, usize, Tally)>,
}

/// A figure that is left out is 0.
fn tally(tag: &Tag, covered: &str, missed: &str) -> Result<Tally, Finding> {
    let figure = |key: &str| match tag.get(key) {
        "" => Ok(0),
        text => count(&format!("`{key}`"), text),
    };
    let covered = figure(covered)?;
    Ok(Tally { covered, all: covered + figure(missed)? })
}

fn check(report: &mut Report, offset: usize, is_lines: bool, stated: Tally, counted: Tally) {
    let what = if is_lines { "lines" } else { "branches" };
    report.check(offset, what, stated.all, counted.all);
    report.check(offset, &format!("covered {what}"), stated.covered, counted.covered);
}

impl Format for Jacoco {
    fn start(&mut self, tag: &Tag, report: &mut Report) -> Result<(), Finding> {
        match (tag.name, &mut self.open) {
            ("package", _) => self.package = tag.get("name").into(),
            ("sourcefile", None) => {
                let path = format!("{}/{}", self.package, tag.get("name"));
                let path = path.trim_start_matches('/').into();
                self.open = Some((Source { path, ..Source::default() }, 0));
            }
            ("line", Some((source, silent))) => {
                *silent += u64::from(!tag.has_any(&["ci", "mi"]));
                source.lines.add(Tally::one(tally(tag, "ci", "mi")?.covered > 0));
                source.branches.add(tally(tag, "cb", "mb")?);
            }
            ("line" | "sourcefile", _) => {
                return Err(finding!(Syntax, "this `{}` is out of place in JaCoCo", tag.name));
            }
            ("counter", open) if matches!(tag.get("type"), "LINE" | "BRANCH") => {
                let (is_lines, stated) =
                    (tag.get("type") == "LINE", tally(tag, "covered", "missed")?);
                if let Some((source, silent)) = open {
                    // gcovr lists the lines, and says only here how many ran.
                    if is_lines && (*silent, source.lines.all) == (stated.all, stated.all) {
                        source.lines = stated;
                    }
                    let counted = if is_lines { source.lines } else { source.branches };
                    check(report, tag.offset, is_lines, stated, counted);
                } else if tag.depth == 1 {
                    self.totals.push((is_lines, tag.offset, stated));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str, report: &mut Report) -> Result<(), Finding> {
        if name == "sourcefile" {
            report.sources.extend(self.open.take().map(|(source, _)| source));
        } else if name == "report" && !self.totals.is_empty() {
            let counted = [report.total(|source| source.branches), report.total(|it| it.lines)];
            for (is_lines, offset, stated) in self.totals.drain(..) {
                check(report, offset, is_lines, stated, counted[usize::from(is_lines)]);
            }
        }
        Ok(())
    }
}
