//! Measured execution times in a column of a table.

use crate::case::{Direction, Fields, Part, Presence, Reader, table};
use crate::source::Attachment;
use crate::source::table::Column;
use crate::units::{Amount, Unit};

/// Headers of these words say under what conditions a job ran.
const HARMLESS: &str = "input seed temp temperature";

const TIME: Column = Column::required("time").sampled().beside(HARMLESS).or(&[
    "times",
    "execution time",
    "exec time",
    "exec",
    "runtime",
    "duration",
    "elapsed",
    "latency",
    "response time",
]);

/// The times in the order of the file, in hours or in cycles. `None` comes with an error.
pub fn read(reader: &mut Reader, fields: &Fields, file: &Attachment) -> Option<(Vec<f64>, Unit)> {
    let table = table::read_samples(reader, fields, file, &[TIME])?;
    let first = table.rows().find_map(|row| Some((row, row.amount(0).ok()?.unit)));
    if let Some((row, unit)) = first.filter(|(_, unit)| !unit.is_time() && !unit.is_cycles()) {
        let hint = "put the unit in the header, as in `time (us)`, or add `unit: us` beside the file's name";
        return reader.refuse(
            finding!(
                UnitMismatch,
                "an execution time must be a time or cycles, not {}",
                unit.describe()
            )
            .at(&row.at(0))
            .hint(hint),
        );
    }
    let (unit, mut times) = (first.map_or(Unit::NUMBER, |(_, unit)| unit), Vec::new());
    table.each(reader.findings, |row| {
        let time = row.amount(0)?;
        if (time.unit.is_time(), time.unit.is_cycles()) != (unit.is_time(), unit.is_cycles()) {
            return Err(finding!(
                UnitMismatch,
                "this is {}, but the first sample is {}",
                time.unit.describe(),
                unit.describe()
            )
            .at(&row.at(0)));
        }
        times.push(time.value);
        Ok(())
    })?;
    Some((times, unit))
}

/// For `diff`, which must notice when runs are taken out.
pub fn part(name: String, runs: f64, longest: Amount) -> Part {
    Part::new(name, Presence::RemovingIsOptimistic)
        .with("number of runs", Amount::new(runs, Unit::NUMBER), Direction::LowerIsOptimistic)
        .with("longest run", longest, Direction::LowerIsOptimistic)
}
