//! Failures counted over an exposure that represents operation.

use crate::case::{
    Context, Expect, Fields, Input, Key, Kind, Model, Reader, Run, Shape, Test, table,
};
use crate::source::Finding;
use crate::source::table::Column;
use crate::units::Unit;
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
const FAILURES: usize = 1;
const VERSION: usize = 2;
const COLUMNS: &[Column] = &[
    Column::required("exposure").measured(),
    Column::required("failures"),
    Column::optional("version").verbatim(),
];

struct OperationalTest {
    record: Record,
    doubts: Vec<Input>,
    excluded: Option<String>,
}

enum Record {
    Inline { exposure: Input, failures: u64, version: Option<Arc<str>> },
    Log { unit: Unit, runs: Arc<[Run]>, identity: PathBuf },
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let version = reader.text(fields.get("version")).map(Arc::from);
    let excluded = reader.text(fields.get("excluded")).map(String::from);
    if excluded.as_ref().is_some_and(|reason| {
        ["true", "false", "yes", "no"].contains(&reason.to_lowercase().as_str())
    }) {
        let finding = Finding::error("bad-value", "`excluded` takes the reason, in words");
        reader.findings.push(
            finding.at(fields.position("excluded")).hint("to count the test, remove the key"),
        );
    }
    let doubts = ["detection", "credit"]
        .iter()
        .filter_map(|key| reader.input(fields.get(key), Expect::PROBABILITY.certain()))
        .collect();
    let record = match reader.one_of(fields, &["exposure", "log"])? {
        "log" => read_log(reader, fields, version)?,
        _ => {
            reader.forbid(
                fields,
                &table::KEYS.iter().map(|key| key.name).collect::<Vec<_>>(),
                "is only for a table",
            );
            let exposure = reader.input(fields.get("exposure"), Expect::EXPOSURE);
            let failures = match fields.has("failures") {
                true => reader.count(fields.get("failures")),
                false if reader.planned => Some(0),
                false => {
                    reader.missing(fields, "failures", "write `failures: 0` if there were none")
                }
            };
            Record::Inline { exposure: exposure?, failures: failures?, version }
        }
    };
    Some(Box::new(OperationalTest { record, doubts, excluded }))
}

fn read_log(reader: &mut Reader, fields: &Fields, version: Option<Arc<str>>) -> Option<Record> {
    reader.forbid(fields, &["failures"], "cannot stand beside `log`, which has its own column");
    let file = reader.attachment(fields.get("log"))?;
    let table = table::read(reader, fields, &file, COLUMNS)?;
    let (mut unit, mut runs) = (None::<Unit>, Vec::<Run>::new());
    table.each(reader.findings, |row| {
        let (exposure, failures) = (row.amount(EXPOSURE)?, row.count(FAILURES)?);
        let refuse = |code, message: &str| Finding::error(code, message).at(&row.at(EXPOSURE));
        if !exposure.unit.is_exposure() {
            return Err(refuse("unit-mismatch", "this exposure has no unit of time, distance or demands")
                .hint("put the unit in the header, as in `exposure (h)`, or add `unit: h` to the evidence"));
        }
        if !unit.get_or_insert(exposure.unit).matches(exposure.unit) {
            return Err(refuse("unit-mismatch", "this exposure is of another kind than those above it"));
        }
        check_run(exposure.value, exposure.unit, failures).map_err(|finding| finding.at(&row.at(EXPOSURE)))?;
        let own = row.text(VERSION).or(version.as_deref());
        match runs.last_mut().filter(|last| last.version.as_deref() == own) {
            // Only where the failures fall matters, so a long log takes little memory.
            Some(last) if last.failures == 0 => (last.exposure, last.failures) = (last.exposure + exposure.value, failures),
            last => {
                let version = last.map_or_else(|| own.map(Arc::from), |last| last.version.clone());
                runs.push(Run { version, exposure: exposure.value, failures });
            }
        }
        Ok(())
    });
    match unit {
        Some(unit) => Some(Record::Log { unit, runs: runs.into(), identity: file.identity }),
        None if table.rows().next().is_some() || reader.planned => None,
        None => reader.refuse(
            Finding::error("bad-value", format!("`{}` has no runs", file.name))
                .at(fields.position("log")),
        ),
    }
}

fn check_run(exposure: f64, unit: Unit, failures: u64) -> Result<(), Finding> {
    let problem = match unit.is_count() {
        _ if exposure < 0.0 => "an exposure cannot be negative".into(),
        true if (exposure - exposure.round()).abs() > 1e-15 * exposure => {
            format!("{} are whole numbers", unit.symbol())
        }
        true if failures as f64 > exposure => {
            format!("there are more failures than {}", unit.symbol())
        }
        _ => return Ok(()),
    };
    Err(Finding::error("bad-value", problem))
}

impl Model for OperationalTest {
    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let (unit, runs, log) = match &self.record {
            Record::Log { unit, runs, identity } => (*unit, runs.clone(), Some(identity.clone())),
            Record::Inline { exposure, failures, version } => {
                let amount = context.amount(*exposure);
                check_run(amount.value, amount.unit, *failures)
                    .map_err(|finding| finding.at(context.at(*exposure)))?;
                (
                    amount.unit,
                    [Run { version: version.clone(), exposure: amount.value, failures: *failures }]
                        .into(),
                    None,
                )
            }
        };
        let credited = self.doubts.iter().map(|doubt| context.number(*doubt)).product();
        let test = Test { unit, runs, credited, excluded: self.excluded.clone(), log, doubt: None };
        if !test.exposure().is_finite() {
            return Err(Finding::error("bad-value", "the exposure is too large to add up"));
        }
        context.outcome.test = Some(test);
        Ok(())
    }
}
