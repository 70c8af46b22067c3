//! `{kind: fleet}`: other units' records, and the prior fitted to them.

use super::elicited::fit_plot;
use super::words::{describe, failures, parameter};
use super::{KIND, record};
use crate::belief::Observed;
use crate::belief::fit::fleet::{FleetFit, fit};
use crate::case::{Fields, Key, Reader, bad_value, keys, table};
use crate::exhibit::Exhibit;
use crate::source::Attachment;
use crate::source::table::Column;
use crate::units::Unit;
use std::path::PathBuf;

keys! { _:
    /// A table with one row for each other unit, and the columns `exposure` and `failures`.
    FILE: required Text, purpose(Purpose::File);
}
/// `file`, `kind` and the keys of any table, in the one list that a shape takes.
pub const KEYS: &[Key] = &{
    let mut keys = [*KIND; 2 + table::KEYS.len()];
    keys[0] = *FILE;
    keys.split_at_mut(2).1.copy_from_slice(table::KEYS);
    keys
};

const EXPOSURE: usize = 0;
const FAILURES: usize = 1;
const COLUMNS: &[Column] = &[record::EXPOSURE, record::FAILURES];

/// Two parameters fitted to fewer records than this follow their noise.
const FEWEST_UNITS: usize = 5;
const MOST_UNITS: usize = 20_000;

pub struct Fleet {
    pub fit: FleetFit,
    /// That of the rate or probability.
    pub unit: Unit,
    pub file: Attachment,
    /// That of its table, so that the same records cannot count twice.
    pub identity: PathBuf,
    records: Vec<Observed>,
}

impl Fleet {
    pub fn read(reader: &mut Reader, fields: &Fields) -> Option<Self> {
        let (file, at) = (reader.attachment(fields.get(FILE))?, fields.position(FILE));
        let table = table::read(reader, fields, &file, COLUMNS)?;
        let (mut unit, mut records) = (None, Vec::new());
        table.each(reader.findings, |row| {
            let failures = row.count(FAILURES)?;
            let exposure = record::exposure(&row, EXPOSURE, failures, &mut unit)?;
            if exposure > 0.0 {
                records.push(Observed { failures, exposure });
            } else if failures > 0 {
                return Err(bad_value(&row.at(EXPOSURE), "this unit has failures but no exposure"));
            }
            Ok(())
        })?;
        if records.len() > MOST_UNITS {
            let finding = finding!(TooLarge, "`{}` has more than {MOST_UNITS} units", file.name);
            return reader.refuse(finding.at(at).hint("give each unit one row, with its totals"));
        }
        if records.len() < 2 {
            let finding = bad_value(at, "a fleet needs two or more units with exposure");
            return reader
                .refuse(finding.hint(
                    "one unit shows nothing of how units differ: add more, or state a prior",
                ));
        }
        let unit = unit?.inverse();
        let Some(fit) = fit(record::scale(unit), &records) else {
            let finding = bad_value(at, format!("the fit to `{}` does not converge", file.name));
            return reader
                .refuse(finding.hint("look for a record in the wrong unit, or state a prior"));
        };
        if !fit.spread {
            let hint = "the fit would take the new unit to be exactly like the rest; if it is, list their records as its evidence";
            reader.findings.push(finding!(NoFleetSpread, "the units of `{}` differ no more than chance would make them, so the prior is worth only one typical unit: {}",
                file.name,
                describe(&fit.prior, unit)).at(at).hint(hint));
        } else if records.len() < FEWEST_UNITS {
            let hint = "add units, or state a wider prior";
            reader.findings.push(
                finding!(
                    SmallFleet,
                    "`{}` has only {} units, so the fitted prior is likely to be too narrow",
                    file.name,
                    records.len()
                )
                .at(at)
                .hint(hint),
            );
        }
        Some(Self { fit, unit, identity: table.identity(&file), file, records })
    }

    pub fn origin(&self) -> String {
        let how = if self.fit.spread { "fitted to" } else { "worth a typical one of" };
        format!("{how} the {} units of {}", self.records.len(), self.file.name)
    }

    pub fn exhibits(&self, name: &str) -> Vec<Exhibit> {
        let mut total = Observed::default();
        self.records.iter().for_each(|&record| total.add(record, 1.0));
        let method = if self.fit.spread {
            "is fitted to them by marginal maximum likelihood. The error of the fit is not included"
        } else {
            "is the uniform prior updated with the record of one typical unit, because they show no spread to fit"
        };
        let text = format!(
            "The {} units of `{}` had {} in {}. The prior of `{name}`, {}, {method}.",
            self.records.len(),
            self.file.name,
            failures(total.failures),
            parameter(total.exposure, self.unit.exposure()),
            describe(&self.fit.prior, self.unit)
        );
        let mut rates: Vec<_> =
            self.records.iter().map(|record| record.failures as f64 / record.exposure).collect();
        rates.sort_by(f64::total_cmp);
        let ranked = rates
            .iter()
            .enumerate()
            .map(|(rank, &rate)| (rate, (rank as f64 + 0.5) / rates.len() as f64));
        let points = ranked.rev().step_by(rates.len().div_ceil(200)).collect();
        let law = self.fit.prior.posterior(record::scale(self.unit), Observed::default());
        let most = law.quantile(0.99).max(rates[rates.len() - 1]);
        let values = (0..=80).map(|step| most * (f64::from(step) / 80.0).powi(2));
        let title = format!(
            "The prior of {name} and the fleet, whose observed values also scatter by chance"
        );
        let plot = fit_plot(title, name, self.unit, &*law, values, ("Units, in rank", points));
        vec![Exhibit::Text(text), Exhibit::Plot(plot)]
    }
}
