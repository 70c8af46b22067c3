//! Failures counted over an exposure that represents operation.

mod trend;

use crate::case::prior::{record, words};
use crate::case::{
    Context, Expect, Fields, Input, Key, Kind, Model, Reader, Run, Shape, Test, table,
};
use crate::codes::Code;
use crate::source::Finding;
use crate::source::table::{Column, Row};
use crate::units::{Round, Unit};
use std::path::PathBuf;
use std::sync::Arc;

pub const KIND: Kind = Kind {
    name: "operational-test",
    help: "Failures counted over a time, a distance or a number of demands that represents operation.",
    keys: &[
        &[
            Key::optional("exposure", Shape::Value, "The time, distance or demands of the test."),
            Key::optional("failures", Shape::Count, "How many failures it had."),
            Key::optional(
                "log",
                Shape::Text,
                "A table of runs, with the columns exposure and failures.",
            ),
            Key::optional(
                "intervals",
                Shape::Text,
                "A table of the times between failures, in order.",
            ),
            Key::optional(
                "since_last",
                Shape::Value,
                "The exposure since the last of those failures.",
            ),
            Key::optional("version", Shape::Text, "The version that was tested."),
            Key::optional("detection", Shape::Value, "The chance that the oracle sees a failure."),
            Key::optional(
                "credit",
                Shape::Value,
                "The share of exposure credited when the test may not represent operation.",
            ),
            Key::optional(
                "excluded",
                Shape::Text,
                "Why none of it counts. Reports list the reason.",
            ),
        ],
        table::KEYS,
    ],
    judges: true,
    read,
};

const EXPOSURE: usize = 0;
const VERSION: usize = 1;
const FAILURES: usize = 2;
const VERSIONS: Column = Column::optional("version")
    .or(&["software version", "sw version", "firmware version", "firmware", "release"])
    .verbatim();
const LOG: &[Column] = &[record::EXPOSURE.summed(), VERSIONS, record::FAILURES];
const INTERVALS: &[Column] = &[
    Column::required("interval")
        .or(&["time between failures", "tbf", "interfailure time"])
        .measured()
        .one_failure(),
    VERSIONS,
];

/// The keys that shrink the exposure, each with what it takes on trust.
const DOUBTS: [(&str, &str); 2] = [
    ("detection", "sees at least {} of failures"),
    ("credit", "is worth at least {} of the same exposure in service"),
];

struct OperationalTest {
    record: Record,
    /// One for each of [`DOUBTS`].
    doubts: [Option<Input>; 2],
    excluded: Option<String>,
}

enum Record {
    Inline { exposure: Input, failures: u64, version: Option<Arc<str>> },
    Log(Log),
    Intervals { log: Log, since_last: Option<Input> },
}

struct Log {
    unit: Unit,
    runs: Arc<[Run]>,
    identity: PathBuf,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let version = reader.text(fields.get("version")).map(Arc::from);
    let excluded = reader.text(fields.get("excluded")).map(String::from);
    if excluded.as_ref().is_some_and(|reason| {
        ["true", "false", "yes", "no"].contains(&reason.to_lowercase().as_str())
    }) {
        let finding = Finding::error(Code::BadValue, "`excluded` takes the reason, in words");
        reader.findings.push(
            finding.at(fields.position("excluded")).hint("to count the test, remove the key"),
        );
    }
    let doubts =
        DOUBTS.map(|(key, _)| reader.input(fields.get(key), Expect::PROBABILITY.certain()));
    let form = reader.one_of(fields, &["exposure", "log", "intervals"])?;
    if form != "intervals" {
        reader.forbid(fields, &["since_last"], "goes only with `intervals`");
    }
    let record = match form {
        "log" => Record::Log(read_table(reader, fields, form, version)?),
        "intervals" => {
            let since_last = reader.input(fields.get("since_last"), Expect::EXPOSURE);
            Record::Intervals { log: read_table(reader, fields, form, version)?, since_last }
        }
        _ => read_inline(reader, fields, version)?,
    };
    Some(Box::new(OperationalTest { record, doubts, excluded }))
}

fn read_inline(reader: &mut Reader, fields: &Fields, version: Option<Arc<str>>) -> Option<Record> {
    reader.forbid(
        fields,
        &table::KEYS.iter().map(|key| key.name).collect::<Vec<_>>(),
        "is only for a table",
    );
    let exposure = reader.input(fields.get("exposure"), Expect::EXPOSURE);
    let failures = match fields.has("failures") {
        true => reader.count(fields.get("failures")),
        false if reader.planned => Some(0),
        false => reader.missing(fields, "failures", "write `failures: 0` if there were none"),
    };
    Some(Record::Inline { exposure: exposure?, failures: failures?, version })
}

/// Reads the table under `key`. An interval is a run that ends in one failure.
fn read_table(
    reader: &mut Reader,
    fields: &Fields,
    key: &str,
    version: Option<Arc<str>>,
) -> Option<Log> {
    reader.forbid(
        fields,
        &["failures"],
        &format!("cannot stand beside `{key}`, whose table gives them"),
    );
    let (file, is_log) = (reader.attachment(fields.get(key))?, key == "log");
    let table = if is_log {
        table::read(reader, fields, &file, LOG)
    } else {
        table::read_samples(reader, fields, &file, INTERVALS)
    }?;
    let (mut unit, mut runs) = (None, Vec::<Run>::new());
    // An empty cell may mean "as above", which would credit an old version's exposure to the evidence's own.
    let differs = |row: Row| row.text(VERSION).is_some_and(|own| Some(own) != version.as_deref());
    let ambiguous = version.is_some() && table.has(VERSION) && table.rows().any(differs);
    table.each(reader.findings, |row| {
        if ambiguous && row.text(VERSION).is_none() {
            return Err(Finding::error(Code::BadValue, "`version` is empty in this row")
                .at(&row.at(VERSION))
                .hint("give every run its version"));
        }
        let failures = if is_log { row.count(FAILURES)? } else { 1 };
        let exposure = record::exposure(&row, EXPOSURE, failures, &mut unit)?;
        let own = row.text(VERSION).or(version.as_deref());
        let changes = runs.last().is_some_and(|last| last.version.as_deref() != own);
        match runs.last_mut().filter(|_| !changes) {
            // Only where the failures fall matters, so a long log takes little memory.
            Some(last) if last.failures == 0 => {
                (last.exposure, last.failures) = (last.exposure + exposure, failures)
            }
            last => {
                let version = last.map_or_else(|| own.map(Arc::from), |last| last.version.clone());
                runs.push(Run { version, exposure, failures });
            }
        }
        if changes && !is_log {
            let finding = Finding::error(
                Code::MixedVersions,
                "the version changes here, and a trend is that of one program",
            );
            return Err(finding
                .at(&row.at(VERSION))
                .hint("give each version its own table, or use `log`"));
        }
        Ok(())
    })?;
    Some(Log { unit: unit?, runs: runs.into(), identity: table.identity(&file) })
}

impl Record {
    /// The unit of exposure and the runs.
    fn runs(&self, context: &Context) -> Result<(Unit, Arc<[Run]>), Finding> {
        let run = |exposure: Input, failures, version: &Option<Arc<str>>| {
            let amount = context.amount(exposure);
            record::check(amount, failures).map_err(|finding| finding.at(context.at(exposure)))?;
            Ok::<_, Finding>((
                amount.unit,
                Run { version: version.clone(), exposure: amount.value, failures },
            ))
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
                    let message = format!(
                        "`since_last` is {}, but each interval is {}",
                        unit.describe(),
                        log.unit.describe()
                    );
                    return Err(
                        Finding::error(Code::UnitMismatch, message).at(context.at(*since_last))
                    );
                }
                Ok((log.unit, log.runs.iter().cloned().chain([last]).collect()))
            }
        }
    }
}

impl Model for OperationalTest {
    fn measures(&self) -> Vec<String> {
        matches!(self.record, Record::Intervals { .. })
            .then(|| "trend".into())
            .into_iter()
            .collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let (unit, runs) = self.record.runs(context)?;
        let log = match &self.record {
            Record::Log(log) | Record::Intervals { log, .. } => Some(log.identity.clone()),
            Record::Inline { .. } => None,
        };
        let mut test =
            Test { unit, runs, credited: 1.0, excluded: self.excluded.clone(), log, doubt: None };
        if !test.exposure().is_finite() {
            return Err(Finding::error(Code::BadValue, "the exposure is too large to add up"));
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
