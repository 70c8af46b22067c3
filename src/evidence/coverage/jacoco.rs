//! JaCoCo XML. As in JaCoCo's own reports, a line is covered if any of its instructions ran.

use super::report::{Format, Report, Source, Tally, count};
use crate::source::Finding;
use crate::source::elements::Tag;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Jacoco {
    package: String,
    /// The source file that is open, and how many of its lines do not say whether they ran.
    open: Option<(Source, u64)>,
    /// The report, and the groups and the package that are open.
    levels: Vec<Level>,
    /// The source file and the depth of the last class.
    class: Option<(String, usize)>,
    /// The classes of this package that count lines: the source file, the offset and the count.
    classes: Vec<(String, usize, u64)>,
}

struct Level {
    depth: usize,
    /// The place of its first source file.
    from: usize,
    /// Its counters: whether each is of lines, its offset, and its figures.
    totals: Vec<(bool, usize, Tally)>,
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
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
            ("report" | "group" | "package", _) => {
                self.package = if tag.name == "package" { tag.get("name") } else { "" }.into();
                let from = report.sources.len();
                self.levels.push(Level { depth: tag.depth, from, totals: Vec::new() });
            }
            ("class", _) => {
                self.class = Some((file_name(tag.get("sourcefilename")).into(), tag.depth));
            }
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
                } else if let Some(level) =
                    self.levels.last_mut().filter(|level| level.depth + 1 == tag.depth)
                {
                    level.totals.push((is_lines, tag.offset, stated));
                } else if let Some((name, depth)) = &self.class
                    && is_lines
                    && depth + 1 == tag.depth
                {
                    self.classes.push((name.clone(), tag.offset, stated.all));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str, report: &mut Report) -> Result<(), Finding> {
        if name == "sourcefile" {
            report.sources.extend(self.open.take().map(|(source, _)| source));
        } else if matches!(name, "report" | "group" | "package")
            && let Some(Level { from, totals, .. }) = self.levels.pop()
        {
            let (mut counted, mut files) = ([Tally::default(); 2], FxHashMap::<_, u64>::default());
            for source in &report.sources[from..] {
                counted[0].add(source.branches);
                counted[1].add(source.lines);
                *files.entry(file_name(&source.path)).or_default() += source.lines.all;
            }
            // Classes may share lines, so each only shows how many its file has at the least.
            let lacking = self.classes.drain(..).find_map(|(name, offset, stated)| {
                let listed =
                    if name.is_empty() { Some(&counted[1].all) } else { files.get(&*name) };
                let listed = listed.copied().unwrap_or(0);
                (listed < stated).then_some((offset, stated, listed))
            });
            if let Some((offset, stated, listed)) = lacking {
                report.check(offset, "lines", stated, listed);
            }
            for (is_lines, offset, stated) in totals {
                check(report, offset, is_lines, stated, counted[usize::from(is_lines)]);
            }
        }
        Ok(())
    }
}
