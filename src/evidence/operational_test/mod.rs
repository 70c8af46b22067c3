//! Failures counted over an exposure that represents operation.

mod trend;

use crate::case::prior::{record, words};
use crate::case::{
    Context, Fields, Input, Key, Kind, Model, Reader, Run, Test, bad_value, filter, keys, table,
};
use crate::source::table::{Column, Row};
use crate::source::{Finding, Position};
use crate::units::{Round, Unit};
use std::path::PathBuf;
use std::sync::Arc;

keys! { KEYS:
    /// The time, distance or demands of the test.
    EXPOSURE: optional Number(Expect::EXPOSURE, HigherIsOptimistic);
    /// How many failures it had.
    FAILURES: optional Whole(0, LowerIsOptimistic), purpose(Purpose::Failures);
    /// In place of those two, a table of runs, with the columns `exposure` and `failures`. It may
    /// have `date` and `version`.
    LOG: optional Text, purpose(Purpose::File);
    /// Or a table of the times between failures, in order, in the column `interval`.
    INTERVALS: optional Text;
    /// The exposure since the last of those failures.
    SINCE_LAST: optional Number(Expect::EXPOSURE, HigherIsOptimistic), default("0");
    /// The version that was tested. A row's own version wins over it.
    VERSION: optional Text, purpose(Purpose::Version);
    /// The number of its record in your document system.
    REF: optional Text, purpose(Purpose::Reference);
    /// The chance that the oracle sees a failure.
    DETECTION: optional Number(Expect::PROBABILITY.certain(), HigherIsOptimistic), default("1");
    /// The share of the exposure that is credited, where the test may be kinder than service.
    CREDIT: optional Number(Expect::PROBABILITY.certain(), HigherIsOptimistic), default("1");
    /// Why none of it counts. Reports list the reason.
    EXCLUDED: optional Text;
}

pub const KIND: Kind = Kind {
    name: "operational-test",
    help: "Failures counted over a time, a distance or a number of demands that represents operation.",
    keys: &[KEYS, table::KEYS],
    judges: true,
    read,
};

const EXPOSURE_COLUMN: usize = 0;
const VERSION_COLUMN: usize = 1;
const FAILURES_COLUMN: usize = 2;
const VERSIONS: Column = Column::optional("version")
    .or(&["software version", "sw version", "firmware version", "firmware", "release"])
    .verbatim();
const LOG_COLUMNS: &[Column] = &[record::EXPOSURE.summed(), VERSIONS, record::FAILURES];
const INTERVALS_COLUMNS: &[Column] = &[
    Column::required("interval")
        .or(&["time between failures", "tbf", "interfailure time"])
        .measured()
        .one_failure()
        .beside(record::HARMLESS),
    // Each row is a failure, so these describe it. A count of them is checked against the rows.
    VERSIONS.beside("cause failure fault severity"),
];

/// The keys that shrink the exposure, each with what it takes on trust.
const DOUBTS: [(&Key, &str); 2] = [
    (DETECTION, "sees at least {} of failures"),
    (CREDIT, "is worth at least {} of the same exposure in service"),
];

struct OperationalTest {
    record: Record,
    /// One for each of [`DOUBTS`].
    doubts: [Option<Input>; 2],
    excluded: Option<String>,
    written_at: Option<Position>,
}

enum Record {
    Inline { exposure: Input, failures: u64, version: Option<Arc<str>> },
    Log(Log),
    Intervals { log: Log, since_last: Option<Input> },
}

struct Log {
    unit: Unit,
    runs: Arc<[Run]>,
    rows: Arc<[(f32, u32)]>,
    identity: PathBuf,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let version = reader.text(fields.get(VERSION)).map(Arc::from);
    let excluded = reader.text(fields.get(EXCLUDED)).map(String::from);
    if excluded.as_ref().is_some_and(|reason| {
        ["true", "false", "yes", "no"].contains(&reason.to_lowercase().as_str())
    }) {
        let finding = fields.bad(EXCLUDED, "`excluded` takes the reason, in words");
        reader.findings.push(finding.hint("to count the test, remove the key"));
    }
    let doubts = DOUBTS.map(|(key, _)| reader.value(fields.get(key)));
    let form = reader.one_of(fields, &[EXPOSURE, LOG, INTERVALS])?;
    if form != INTERVALS {
        reader.forbid(fields, &[SINCE_LAST], "goes only with `intervals`");
    }
    let record = if form == EXPOSURE {
        read_inline(reader, fields, version)?
    } else if form == LOG {
        Record::Log(read_table(reader, fields, form, version)?)
    } else {
        let since_last = reader.value(fields.get(SINCE_LAST));
        Record::Intervals { log: read_table(reader, fields, form, version)?, since_last }
    };
    reader.text(fields.get(REF));
    let written_at = fields.get(EXPOSURE).key.map(|key| key.at.clone());
    Some(Box::new(OperationalTest { record, doubts, excluded, written_at }))
}

fn read_inline(reader: &mut Reader, fields: &Fields, version: Option<Arc<str>>) -> Option<Record> {
    table::forbid(reader, fields, "is only for a table");
    let exposure = reader.value(fields.get(EXPOSURE));
    let failures = match fields.has(FAILURES) {
        true => reader.count(fields.get(FAILURES)),
        false if reader.planned => Some(0),
        false => reader.missing(fields, FAILURES, "write `failures: 0` if there were none"),
    };
    Some(Record::Inline { exposure: exposure?, failures: failures?, version })
}

/// Reads the table under `key`. An interval is a run that ends in one failure.
fn read_table(
    reader: &mut Reader,
    fields: &Fields,
    key: &'static Key,
    version: Option<Arc<str>>,
) -> Option<Log> {
    reader.forbid(
        fields,
        &[FAILURES],
        &format!("cannot stand beside `{key}`, whose table gives them"),
    );
    reader.forbid(
        fields,
        &filter::KEYS,
        "cannot pick among the runs of a test, whose failures all count",
    );
    let (file, is_log) = (reader.attachment(fields.get(key))?, key == LOG);
    let table = if is_log {
        table::read(reader, fields, &file, LOG_COLUMNS)
    } else {
        table::read_samples(reader, fields, &file, INTERVALS_COLUMNS)
    }?;
    let (mut unit, mut runs, mut rows) = (None, Vec::<Run>::new(), Vec::new());
    // An empty cell may mean "as above", which would credit an old version's exposure to the evidence's own.
    let differs =
        |row: Row| row.text(VERSION_COLUMN).is_some_and(|own| Some(own) != version.as_deref());
    let ambiguous = version.is_some() && table.has(VERSION_COLUMN) && table.rows().any(differs);
    table.each(reader.findings, |row| {
        if ambiguous && row.text(VERSION_COLUMN).is_none() {
            return Err(bad_value(&row.at(VERSION_COLUMN), "`version` is empty in this row")
                .hint("give every run its version"));
        }
        let failures = if is_log { row.count(FAILURES_COLUMN)? } else { 1 };
        let exposure = record::exposure(&row, EXPOSURE_COLUMN, failures, &mut unit)?;
        rows.push((exposure as f32, failures.try_into().unwrap_or(u32::MAX)));
        let own = row.text(VERSION_COLUMN).or(version.as_deref());
        let changes = runs.last().is_some_and(|last| last.version.as_deref() != own);
        match runs.last_mut().filter(|_| !changes) {
            // Only where the failures fall matters to a result.
            Some(last) if last.failures == 0 => {
                (last.exposure, last.failures) = (last.exposure + exposure, failures)
            }
            last => {
                let version = last.map_or_else(|| own.map(Arc::from), |last| last.version.clone());
                runs.push(Run { version, exposure, failures });
            }
        }
        if changes && !is_log {
            let finding = finding!(
                MixedVersions,
                "the version changes here, and a trend is that of one program"
            );
            return Err(finding
                .at(&row.at(VERSION_COLUMN))
                .hint("give each version its own table, or use `log`"));
        }
        Ok(())
    })?;
    Some(Log { unit: unit?, runs: runs.into(), rows: rows.into(), identity: table.identity(&file) })
}

impl Record {
    /// The unit of exposure and the runs.
    fn runs(&self, context: &Context) -> Result<(Unit, Arc<[Run]>), Finding> {
        let run = |exposure: Input, failures, version: &Option<Arc<str>>| {
            let amount = context.amount(exposure);
            record::check(amount, failures).map_err(|finding| finding.at(context.at(exposure)))?;
            let run = Run { version: version.clone(), exposure: amount.value, failures };
            Ok::<_, Finding>((amount.unit, run))
        };
        match self {
            Self::Inline { exposure, failures, version } => {
                run(*exposure, *failures, version).map(|(unit, run)| (unit, [run].into()))
            }
            Self::Log(log) | Self::Intervals { log, since_last: None } => {
                Ok((log.unit, log.runs.clone()))
            }
            Self::Intervals { log, since_last: Some(since_last) } => {
                let (unit, last) = run(*since_last, 0, &log.runs[0].version)?;
                if !unit.matches(log.unit) {
                    return Err(finding!(
                        UnitMismatch,
                        "`since_last` is {}, but each interval is {}",
                        unit.describe(),
                        log.unit.describe()
                    )
                    .at(context.at(*since_last)));
                }
                Ok((log.unit, log.runs.iter().cloned().chain([last]).collect()))
            }
        }
    }
}

impl Model for OperationalTest {
    fn measures(&self) -> Vec<String> {
        if matches!(self.record, Record::Intervals { .. }) { vec!["trend".into()] } else { vec![] }
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let (unit, runs) = self.record.runs(context)?;
        let (log, rows) = match &self.record {
            Record::Log(log) | Record::Intervals { log, .. } => {
                (Some(log.identity.clone()), log.rows.clone())
            }
            Record::Inline { .. } => Default::default(),
        };
        let detection = context.value_or(self.doubts[0], DETECTION).mean();
        let (excluded, written_at) = (self.excluded.clone(), self.written_at.clone());
        let mut test = Test {
            unit,
            runs,
            rows,
            credited: 1.0,
            detection,
            excluded,
            log,
            written_at,
            doubt: None,
        };
        if !test.exposure().is_finite() {
            return Err(finding!(BadValue, "the exposure is too large to add up"));
        }
        for (doubt, (_, trusted)) in self.doubts.iter().zip(DOUBTS) {
            let Some(share) = doubt.map(|doubt| context.number(doubt)) else { continue };
            test.credited *= share;
            let trusted = trusted.replace("{}", &words::chance(share, Round::Exact));
            context.assume(format!("The test `{}` {trusted}.", context.entry().id));
        }
        if matches!(self.record, Record::Intervals { .. }) {
            trend::check(&mut test, context);
        }
        context.outcome.test = Some(test);
        Ok(())
    }
}
