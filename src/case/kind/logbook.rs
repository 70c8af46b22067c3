//! The rows of a log, kept so that a run which stands in two files earns its exposure once.

use crate::belief::Observed;
use crate::source::date::{Date, Period};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Clone, Copy)]
pub struct DatedRow {
    pub when: Period,
    /// Places in [`Logbook::tables`] and [`Logbook::versions`].
    pub table: u32,
    pub version: u32,
    /// A hash of its name, or 0 for none.
    pub source: u64,
    pub seen: Observed,
}

impl DatedRow {
    /// Its exposure, coarse enough that a change of unit is none.
    fn size(&self) -> u32 {
        (self.seen.exposure as f32).to_bits()
    }
}

/// A row with failures that `where` does not keep.
pub struct SetAside {
    /// The place of its table, and its line there.
    pub row: (u32, u32),
    pub when: Option<Period>,
    pub failures: u64,
}

#[derive(Default)]
pub struct Repeats {
    /// What was already counted, by the place of a logbook, the period and the version.
    pub counted: BTreeMap<(usize, Period, Option<Arc<str>>), Observed>,
    /// As [`Logbook::clash`] gives it.
    pub clash: Option<(usize, Date)>,
}

#[derive(Default)]
pub struct Logbook {
    /// The identity of each table, so that none can count twice.
    pub tables: Vec<PathBuf>,
    /// For each table, the lines that a filter keeps, if that is not all.
    pub kept: Vec<Option<Vec<u32>>>,
    pub versions: Vec<Option<Arc<str>>>,
    /// In the order of their last day, version and table.
    pub dated: Vec<DatedRow>,
    /// The table and line of each row with failures that is kept.
    pub failed: BTreeSet<(u32, u32)>,
    pub set_aside: Vec<SetAside>,
    pub memory: Memory,
}

/// Repeats do not change with the day or in a "what if", so they are found once.
pub struct Memory {
    serial: usize,
    repeats: Mutex<BTreeMap<Vec<usize>, Arc<Repeats>>>,
}

impl Default for Memory {
    fn default() -> Self {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        Self { serial: MADE.fetch_add(1, Ordering::Relaxed), repeats: Mutex::default() }
    }
}

impl Logbook {
    /// The rows of each day and version.
    pub fn days(&self) -> impl Iterator<Item = &[DatedRow]> {
        self.dated.chunk_by(|a, b| (a.when.last, a.version) == (b.when.last, b.version))
    }

    /// Whether it keeps the failures of a row that another logbook sets aside.
    pub fn keeps(&self, other: &Self, (table, line): (u32, u32)) -> bool {
        let own = self.tables.iter().position(|own| *own == other.tables[table as usize]);
        own.is_some_and(|own| self.failed.contains(&(own as u32, line)))
    }

    /// Whether its filter and that of another keep different rows of a table that both read.
    pub fn is_apart_from(&self, other: &Self, table: &PathBuf) -> bool {
        let [own, others] = [self, other]
            .map(|book| book.kept[book.tables.iter().position(|own| own == table)?].as_ref());
        match (own, others) {
            (Some(own), Some(others)) => own.iter().all(|line| others.binary_search(line).is_err()),
            (one, other) => one.or(other).is_some_and(Vec::is_empty),
        }
    }

    /// The place of a logbook and a day on which two tables that overlap disagree, as they do when an
    /// export was taken in the middle of a month. What they repeat then cannot be told.
    pub fn clash(books: &[&Self]) -> Option<(usize, Date)> {
        let mut by_source = BTreeMap::<u64, BTreeMap<_, Vec<Mark>>>::new();
        for (place, book) in books.iter().enumerate() {
            for row in book.dated.iter().filter(|row| row.seen.exposure > 0.0) {
                let mark = (row.when.last, if row.source == 0 { row.size() } else { 0 });
                by_source
                    .entry(row.source)
                    .or_default()
                    .entry((place, row.table))
                    .or_default()
                    .push(mark);
            }
        }
        by_source.into_values().find_map(|mut tables| {
            tables.values_mut().for_each(|marks| marks.sort_unstable());
            tables.iter().find_map(|(id, one)| {
                Some((id.0, tables.range(..id).find_map(|(_, other)| disputed(one, other))?))
            })
        })
    }

    /// The place of a logbook and a day that lies in two unlike periods of one source, such as a
    /// month and its days. Periods may meet on a day. Rows with no source are held only against the
    /// other tables of their log.
    pub fn overlap(books: &[&Self]) -> Option<(usize, Date)> {
        let is_long = |row: &DatedRow| row.when.is_stated() && row.when.first < row.when.last;
        books.iter().any(|book| book.dated.iter().any(is_long)).then_some(())?;
        let mut rows = Vec::new();
        for (place, book) in books.iter().enumerate() {
            let counts = |row: &&DatedRow| row.seen.exposure > 0.0 && row.when.is_stated();
            rows.extend(book.dated.iter().filter(counts).map(|row| (place, row)));
        }
        rows.sort_by_key(|(_, row)| row.when.last);
        // For each source, its latest row, and the latest that ended before that.
        let mut latest = FxHashMap::<_, [Option<(usize, &DatedRow)>; 2]>::default();
        rows.into_iter().find_map(|(place, row)| {
            let version = &books[place].versions[row.version as usize];
            let log = (row.source == 0).then_some(place);
            let [last, before] = latest.entry((row.source, log, version)).or_default();
            let ended = last.replace((place, row)).filter(|it| it.1.when.last < row.when.last);
            *before = ended.or(*before);
            let (_, other) = before.filter(|it| it.1.when.last > row.when.first)?;
            (row.source != 0 || other.table != row.table).then_some((place, other.when.last))
        })
    }

    /// What each of some logbooks repeats of those before it, beyond what it repeats of itself.
    pub fn repeats_among(books: &[&Self]) -> Arc<Repeats> {
        let [first, _, ..] = books else { return Arc::default() };
        let mut known = first.memory.repeats.lock().unwrap_or_else(PoisonError::into_inner);
        let serials = books.iter().map(|book| book.memory.serial).collect();
        known.entry(serials).or_insert_with(|| Arc::new(find_repeats(books))).clone()
    }
}

fn find_repeats(books: &[&Logbook]) -> Repeats {
    let mut days = BTreeMap::<(Date, &Option<Arc<str>>), Vec<_>>::new();
    for (place, book) in books.iter().enumerate() {
        for rows in book.days() {
            let version = &book.versions[rows[0].version as usize];
            days.entry((rows[0].when.last, version)).or_default().push((place, rows));
        }
    }
    let mut all = BTreeMap::<_, Observed>::new();
    for ((_, version), sharing) in days.into_iter().filter(|(_, sharing)| sharing.len() > 1) {
        let mut earlier = Earlier::default();
        for (place, rows) in sharing {
            let pairs = earlier.repeated(rows).into_iter().zip(Earlier::default().repeated(rows));
            for (row, (joint, own)) in rows.iter().zip(pairs) {
                if joint.exposure > own.exposure {
                    let failures = joint.failures.saturating_sub(own.failures);
                    let more = Observed { failures, exposure: joint.exposure - own.exposure };
                    all.entry((place, row.when, version.clone())).or_default().add(more, 1.0);
                }
            }
        }
    }
    let clash = (!all.is_empty()).then(|| Logbook::clash(books)).flatten();
    Repeats { clash: clash.or_else(|| Logbook::overlap(books)), counted: all }
}

/// A run's day, and its exposure unless it has a source.
type Mark = (Date, u32);

/// If two series share a run, the first day within both on which only one has a run, while the
/// other has a run of its own that could take it in.
fn disputed(one: &[Mark], other: &[Mark]) -> Option<Date> {
    let has = |series: &[Mark], mark: &Mark| series.binary_search(mark).is_ok();
    let (first, last) = (one[0].0.max(other[0].0), one.last()?.0.min(other.last()?.0));
    (first <= last && one.iter().any(|mark| has(other, mark))).then_some(())?;
    let within = |one: &[Mark], other: &[Mark]| {
        let (day, _) = one.iter().find(|mark| mark.0 >= first && !has(other, mark))?;
        other.iter().rfind(|mark| !has(one, mark)).filter(|own| own.0 >= *day).map(|_| *day)
    };
    within(one, other).or_else(|| within(other, one))
}

/// The runs of one day and version in the tables so far.
///
/// Where two tables name the same source, its day counts once, even if a figure was corrected in
/// between. Where either names none, runs are the same if their exposure is.
#[derive(Default)]
pub struct Earlier {
    by_source: FxHashMap<u64, Observed>,
    /// The failures of each run, by its exposure and by whether it has a source.
    by_size: FxHashMap<(u32, bool), Vec<u64>>,
}

impl Earlier {
    /// How much of each row an earlier table has too.
    pub fn repeated(&mut self, rows: &[DatedRow]) -> Vec<Observed> {
        rows.chunk_by(|a, b| a.table == b.table).flat_map(|table| self.add(table)).collect()
    }

    fn add(&mut self, rows: &[DatedRow]) -> Vec<Observed> {
        let (mut totals, mut matched) = (FxHashMap::<_, Observed>::default(), FxHashMap::default());
        let mut repeat = |row: &DatedRow| {
            let (seen, is_named) = (row.seen, row.source != 0);
            if is_named {
                let total = totals.entry(row.source).or_default();
                let before = *total;
                total.add(seen, 1.0);
                if let Some(known) = self.by_source.get(&row.source) {
                    let failures =
                        known.failures.saturating_sub(before.failures).min(seen.failures);
                    let exposure = (known.exposure - before.exposure).clamp(0.0, seen.exposure);
                    return Some(Observed { failures, exposure });
                }
            }
            [false, true].into_iter().filter(|&named| !(named && is_named)).find_map(|named| {
                let runs = self.by_size.get(&(row.size(), named))?;
                let next: &mut usize = matched.entry((row.size(), named)).or_default();
                let failures = seen.failures.min(*runs.get(*next)?);
                *next += 1;
                Some(Observed { failures, ..seen })
            })
        };
        let repeats = Vec::from_iter(rows.iter().map(&mut repeat));
        for (row, _) in rows.iter().zip(&repeats).filter(|(_, repeat)| repeat.is_none()) {
            self.by_size.entry((row.size(), row.source != 0)).or_default().push(row.seen.failures);
        }
        for (source, total) in totals {
            let known = self.by_source.entry(source).or_default();
            known.failures = known.failures.max(total.failures);
            known.exposure = known.exposure.max(total.exposure);
        }
        repeats.into_iter().map(Option::unwrap_or_default).collect()
    }
}
