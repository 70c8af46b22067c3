//! Reads the tables of a test, and totals their rows by day and version.

use super::dates;
use crate::belief::Observed;
use crate::case::prior::record;
use crate::case::{DatedRow, Earlier, Fields, Logbook, Reader, Run, SetAside, bad_value, table};
use crate::source::date::{Date, Period};
use crate::source::table::{Column, Row, Table, is_placeholder};
use crate::source::{Attachment, Finding, Findings};
use crate::units::{Round, Unit};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, Hasher};
use std::path::PathBuf;
use std::sync::Arc;

const EXPOSURE: usize = 0;
const VERSION: usize = 1;
const FAILURES: usize = 2;
const DATE: usize = 3;
const SOURCE: usize = 4;
const VERSIONS: Column = Column::optional("version")
    .or(&["software version", "sw version", "firmware version", "firmware", "release"])
    .verbatim();
const LOG_COLUMNS: &[Column] = &[
    record::EXPOSURE.summed(),
    VERSIONS,
    record::FAILURES,
    Column::optional("date")
        .or(&["datum", "end date", "run date", "test date", "timestamp", "week ending"])
        .or_else(&["day", "week", "month", "quarter", "year", "period", "start date"])
        .descriptive(),
    Column::optional("source").descriptive(),
];
const INTERVALS_COLUMNS: &[Column] = &[
    Column::required("interval")
        .or(&["time between failures", "tbf", "interfailure time"])
        .measured()
        .one_failure()
        .beside(record::HARMLESS),
    // Each row is a failure, so these describe it. A count of them is checked against the rows.
    VERSIONS.beside("cause failure fault severity"),
];

pub struct Log {
    pub unit: Unit,
    pub runs: Arc<[Run]>,
    pub rows: Arc<[(f32, u32)]>,
    pub book: Arc<Logbook>,
}

/// What the evidence says of all its rows.
#[derive(Clone, Copy)]
pub struct Stated<'a> {
    /// Otherwise each row is an interval: a run that ends in one failure.
    pub is_log: bool,
    pub version: Option<&'a str>,
    pub source: Option<&'a str>,
    /// The place of the day among the first two numbers of a date.
    pub order: Option<usize>,
}

/// One table.
#[derive(Default)]
struct Page {
    name: String,
    identity: PathBuf,
    unit: Option<Unit>,
    versions: Vec<Option<Arc<str>>>,
    dated: Vec<DatedRow>,
    undated: Vec<Run>,
    /// Its undated rows that have a label, if the log has other files.
    labelled: Vec<Labelled>,
    /// A hash of each undated row, sorted, by which an older copy of a file is known.
    content: Vec<u64>,
    rows: Vec<(f32, u32)>,
    failed: Vec<u32>,
    kept: Option<Vec<u32>>,
    set_aside: Vec<SetAside>,
    doubt: Option<Finding>,
}

struct Labelled {
    /// A hash of its label, version and exposure.
    mark: u64,
    /// The place of the run that it is added to.
    run: usize,
    row: DatedRow,
}

pub fn read(
    reader: &mut Reader,
    fields: &Fields,
    files: &[Attachment],
    stated: Stated,
) -> Option<Log> {
    let page = |file: &Attachment, table: &Table, findings: &mut Findings| {
        Page::read(file, table, stated, files.len() > 1, findings)
    };
    let mut pages = if stated.is_log {
        table::read_each(reader, fields, files, LOG_COLUMNS, page)?
    } else {
        let table = table::read_samples(reader, fields, files.first()?, INTERVALS_COLUMNS)?;
        vec![page(&files[0], &table, reader.findings)?]
    };
    if let Some(doubt) = pages.iter_mut().find_map(|page| page.doubt.take()) {
        reader.doubt(doubt);
    }
    let has_failed = |page: &&Page| page.undated.iter().any(|run| run.failures > 0);
    if let Some(page) = pages.iter().find(has_failed)
        && pages.iter().any(|page| !page.dated.is_empty())
    {
        let name = &page.name;
        let finding = finding!(
            UnclearDate,
            "the failures in `{name}` have no date, so they may hide a rise from the other files"
        );
        reader.doubt(finding.hint("date its rows, as in `2026-01-31`").at(fields.at));
    }
    let (first, unit) = pages.iter().find_map(|page| Some((page, page.unit?)))?;
    if let Some(other) = pages.iter().find(|it| it.unit.is_some_and(|own| !own.matches(unit))) {
        let (one, other) = (&first.name, &other.name);
        let finding =
            finding!(UnitMismatch, "`{one}` and `{other}` hold different kinds of exposure");
        return reader.refuse(finding.at(fields.at));
    }
    let (log, repeated) = bind(pages, unit);
    if repeated > 0.0 {
        let repeated = unit.show(repeated, Round::Up);
        let finding = finding!(
            OverlappingRuns,
            "{repeated} stand in more than one file of this log, and count once"
        );
        let hint =
            "remove the repeats, or if they are runs of different units, add a column `source`";
        reader.findings.push(finding.hint(hint).at(fields.at));
        if let Some((_, day)) = Logbook::clash(&[&log.book]) {
            let finding =
                finding!(OverlappingRuns, "two of its files overlap, but differ on {day}");
            reader.doubt(
                finding
                    .hint("remove the older export, or give each unit its `source`")
                    .at(fields.at),
            );
        }
    }
    if let Some((_, day)) = Logbook::overlap(&[&log.book]) {
        let finding = finding!(OverlappingRuns, "two of its periods overlap on {day}");
        let hint = "remove the one that the other takes in, or give each unit its `source`";
        reader.doubt(finding.hint(hint).at(fields.at));
    }
    Some(log)
}

/// The same for `Rig 1` and `rig-01`. It is 0 for a name such as `unknown`, which may be any source.
fn source_of(name: &str) -> u64 {
    if is_placeholder(name) {
        return 0;
    }
    let (mut plain, mut before) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_numeric() && !before.is_numeric() {
            plain.push(' ');
        }
        if letter.is_alphanumeric() && !(letter == '0' && plain.ends_with(' ')) {
            plain.push(letter);
        }
        before = letter;
    }
    hash_of(&plain)
}

/// Never 0, and the same in any letter case.
fn hash_of(name: &str) -> u64 {
    let mut hash = FxHasher::default();
    name.chars().flat_map(char::to_lowercase).for_each(|letter| hash.write_u32(letter.into()));
    hash.finish().max(1)
}

impl Page {
    fn read(
        file: &Attachment,
        table: &Table,
        stated: Stated,
        has_others: bool,
        findings: &mut Findings,
    ) -> Option<Self> {
        let mut page =
            Self { name: file.name.clone(), identity: table.identity(file), ..Self::default() };
        let (rows, kept) =
            (Vec::from_iter(table.rows().chain(table.left_out())), table.rows().count());
        let periods;
        (periods, page.doubt) = match stated.is_log {
            true => dates::read(table, &rows, DATE, stated.order),
            false => (vec![None; rows.len()], None),
        };
        // An empty cell may mean "as above", which would credit an old version's exposure to the evidence's own.
        let differs = |row: Row| row.text(VERSION).is_some_and(|own| Some(own) != stated.version);
        let ambiguous = stated.version.is_some() && table.has(VERSION) && table.rows().any(differs);
        let (mut when, mut versions) = (periods.iter().copied(), FxHashMap::default());
        let (mut sources, mut typed) = (FxHashMap::default(), FxHashSet::default());
        let of_all = stated.source.map_or(0, source_of);
        table.each(findings, |row| {
            let when = when.next().flatten();
            if ambiguous && row.text(VERSION).is_none() {
                return Err(bad_value(&row.at(VERSION), "`version` is empty in this row")
                    .hint("give every run its version"));
            }
            let failures = if stated.is_log { row.count(FAILURES)? } else { 1 };
            let exposure = record::exposure(&row, EXPOSURE, failures, &mut page.unit)?;
            page.rows.push((exposure as f32, failures.try_into().unwrap_or(u32::MAX)));
            page.failed.extend((failures > 0).then(|| row.line()));
            let own = row.text(VERSION).or(stated.version);
            let version = *versions.entry(own).or_insert_with(|| {
                page.versions.push(own.map(Arc::from));
                page.versions.len() as u32 - 1
            });
            let known = |name| *sources.entry(name).or_insert_with(|| source_of(name));
            let source = row.text(SOURCE).map(known).filter(|own| *own != 0).unwrap_or(of_all);
            let seen = Observed { failures, exposure };
            if let Some(when) = when {
                // With no source, they may be two units that ran alike.
                let is_identified = source != 0 && when.is_stated() && exposure > 0.0;
                if table.may_repeat
                    && is_identified
                    && page.doubt.is_none()
                    && !typed.insert(row.typed())
                {
                    let (line, name) = (row.line(), &file.name);
                    let finding = finding!(
                        OverlappingRuns,
                        "line {line} of `{name}` repeats a run of the same source and date"
                    );
                    let hint = "delete it, or tell the two apart by a time or a run number";
                    page.doubt = Some(finding.hint(hint).at(&row.at(DATE)));
                }
                page.dated.push(DatedRow { when, table: 0, version, source, seen });
                return Ok(());
            }
            let label = |column| row.text(column).map_or(0, hash_of);
            let marks = [source, label(VERSION), label(DATE), exposure.to_bits(), failures];
            page.content.extend(has_others.then(|| FxBuildHasher.hash_one(marks)));
            let labelled = (has_others && row.text(DATE).is_some()).then(|| {
                let mut mark = FxHasher::default();
                let parts = [label(VERSION), label(DATE), (exposure as f32).to_bits().into()];
                parts.into_iter().for_each(|part| mark.write_u64(part));
                let when = Period::day(Date::MIN);
                (mark.finish(), DatedRow { when, table: 0, version, source, seen })
            });
            let version = &page.versions[version as usize];
            match page.undated.last_mut() {
                Some(last) if last.version != *version && !stated.is_log => {
                    let message = "the version changes here, and a trend is that of one program";
                    page.undated.push(Run::new(version.clone(), None, seen));
                    return Err(finding!(MixedVersions, "{message}")
                        .at(&row.at(VERSION))
                        .hint("give each version its own table, or use `log`"));
                }
                // Only where the failures fall matters to a result.
                Some(last) if last.version == *version && last.failures == 0 => {
                    (last.exposure, last.failures) = (last.exposure + exposure, failures)
                }
                _ => page.undated.push(Run::new(version.clone(), None, seen)),
            }
            let run = page.undated.len() - 1;
            page.labelled.extend(labelled.map(|(mark, row)| Labelled { mark, run, row }));
            Ok(())
        })?;
        page.content.sort_unstable();
        page.kept = (kept < rows.len()).then(|| table.rows().map(|row| row.line()).collect());
        for (row, &when) in rows.iter().zip(&periods).skip(kept) {
            let failures = if stated.is_log { findings.take(row.count(FAILURES))? } else { 1 };
            page.set_aside.extend((failures > 0).then(|| SetAside {
                row: (0, row.line()),
                when,
                failures,
            }));
            page.unit = page.unit.or_else(|| Some(row.amount(EXPOSURE).ok()?.unit));
        }
        Some(page)
    }
}

/// Whether another table has all the undated rows of each. Of equal ones, the first is no copy.
fn copies(pages: &[Page]) -> Vec<bool> {
    let holds = |whole: &[u64], part: &[u64]| {
        part.chunk_by(u64::eq).all(|alike| {
            let from = whole.partition_point(|row| *row < alike[0]);
            whole[from..].starts_with(alike)
        })
    };
    let is_copy = |(place, page): (usize, &Page)| {
        pages.iter().enumerate().any(|(at, other)| {
            (other.content.len(), place) > (page.content.len(), at)
                && holds(&other.content, &page.content)
        })
    };
    pages.iter().enumerate().map(is_copy).collect()
}

/// The tables as one log, and the exposure that they repeat.
fn bind(pages: Vec<Page>, unit: Unit) -> (Log, f64) {
    let names = BTreeSet::from_iter(pages.iter().flat_map(|page| page.versions.iter().cloned()));
    let mut book = Logbook { versions: Vec::from_iter(names), ..Logbook::default() };
    book.dated.reserve_exact(pages.iter().map(|page| page.dated.len()).sum());
    let (mut runs, mut rows, mut repeated) = (Vec::<Run>::new(), Vec::new(), 0.0);
    let (mut labelled, copies) = (Vec::new(), copies(&pages));
    for (table, page) in (0..).zip(pages) {
        let place = |name| book.versions.binary_search(name).unwrap_or(0) as u32;
        let places = Vec::from_iter(page.versions.iter().map(place));
        let placed =
            |row: DatedRow| DatedRow { table, version: places[row.version as usize], ..row };
        book.dated.extend(page.dated.into_iter().map(placed));
        book.tables.push(page.identity);
        book.kept.push(page.kept);
        book.failed.extend(page.failed.into_iter().map(|line| (table, line)));
        let placed = |aside: SetAside| SetAside { row: (table, aside.row.1), ..aside };
        book.set_aside.extend(page.set_aside.into_iter().map(placed));
        rows.extend(page.rows);
        let is_copy = copies[table as usize];
        labelled.extend(page.labelled.into_iter().filter(|_| !is_copy).map(|it| Labelled {
            run: runs.len() + it.run,
            row: DatedRow { table, ..it.row },
            ..it
        }));
        for mut run in page.undated {
            if is_copy {
                repeated += std::mem::take(&mut run.exposure);
            }
            runs.push(run);
        }
    }
    labelled.sort_by_key(|it| it.mark);
    for alike in labelled.chunk_by(|a, b| a.mark == b.mark).filter(|alike| alike.len() > 1) {
        let repeats = Earlier::default().repeated(&Vec::from_iter(alike.iter().map(|it| it.row)));
        for (it, repeat) in alike.iter().zip(repeats) {
            runs[it.run].exposure = (runs[it.run].exposure - repeat.exposure).max(0.0);
            repeated += repeat.exposure;
        }
    }
    book.dated.sort_by_key(|row| (row.when.last, row.version));
    for day in book.days() {
        let is_shared = day[0].table != day[day.len() - 1].table;
        let repeats = if is_shared { Earlier::default().repeated(day) } else { Vec::new() };
        let (version, mut totals) =
            (&book.versions[day[0].version as usize], BTreeMap::<Period, Run>::new());
        for (place, row) in day.iter().enumerate() {
            let new = || Run::new(version.clone(), Some(row.when), Observed::default());
            let (run, repeat) = (totals.entry(row.when).or_insert_with(new), repeats.get(place));
            let repeat = repeat.copied().unwrap_or_default();
            run.exposure += row.seen.exposure - repeat.exposure;
            run.failures = run.failures.saturating_add(row.seen.failures);
            run.repeated = run.repeated.saturating_add(repeat.failures);
            repeated += repeat.exposure;
        }
        runs.extend(totals.into_values());
    }
    (Log { unit, runs: runs.into(), rows: rows.into(), book: book.into() }, repeated)
}
