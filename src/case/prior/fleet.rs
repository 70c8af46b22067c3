//! `{kind: fleet}`: other units' records, and the prior fitted to them.

use super::elicited::fit_plot;
use super::words::{describe, failures, parameter};
use super::{KIND, record};
use crate::belief::fit::fleet::{FleetFit, fit};
use crate::belief::{Observed, Population, Prior};
use crate::case::{Fields, Key, Reader, bad_value, keys, table};
use crate::exhibit::Exhibit;
use crate::source::Attachment;
use crate::source::table::Column;
use crate::units::Unit;
use std::path::PathBuf;

keys! { _:
    /// A table with one row for each other unit, and the columns `exposure` and `failures`.
    FILE: required Text, purpose(Purpose::File);
    /// `hierarchical` averages over the fleet's mean and spread. `point` is the single best fit.
    FIT: optional Choice(&["hierarchical", "point"]), default("hierarchical"), changing(HigherIsOptimistic), called(Code::PriorRosier);
}
/// `file`, `fit`, `kind` and the keys of any table, in the one list that a shape takes.
pub const KEYS: &[Key] = &{
    let mut keys = [*KIND; 3 + table::KEYS.len()];
    keys[0] = *FILE;
    keys[1] = *FIT;
    keys.split_at_mut(3).1.copy_from_slice(table::KEYS);
    keys
};

const EXPOSURE: usize = 0;
const FAILURES: usize = 1;
const COLUMNS: &[Column] = &[record::EXPOSURE, record::FAILURES];

/// Two parameters fitted to fewer records than this follow their noise.
const FEWEST_UNITS: usize = 5;
const MOST_UNITS: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Hierarchical,
    BestFit,
    /// What a best fit falls back on when the units show no spread.
    TypicalUnit,
}

pub struct Fleet {
    pub prior: Prior,
    method: Method,
    /// That of the rate or probability.
    pub unit: Unit,
    pub file: Attachment,
    /// That of its table, so that the same records cannot count twice.
    pub identity: PathBuf,
    records: Vec<Observed>,
}

impl Fleet {
    pub fn read(reader: &mut Reader, fields: &Fields) -> Option<Self> {
        let is_point = reader.chosen(fields.get(FIT)) == Some(1);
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
        let fitted = if is_point {
            fit(record::scale(unit), &records).map(|FleetFit { prior, spread }| {
                (prior, if spread { Method::BestFit } else { Method::TypicalUnit })
            })
        } else {
            Population::fit(record::scale(unit), &records)
                .map(|fleet| (Prior::Fleet(fleet.into()), Method::Hierarchical))
        };
        let Some((prior, method)) = fitted else {
            let finding = bad_value(at, format!("the fit to `{}` does not converge", file.name));
            return reader
                .refuse(finding.hint("look for a record in the wrong unit, or state a prior"));
        };
        if is_point {
            let message =
                "`fit: point` leaves out the error of the fit, so the prior is too narrow";
            let hint = "remove `fit`, unless you are redoing a published figure";
            reader
                .findings
                .push(finding!(FleetPointFit, "{message}").at(fields.position(FIT)).hint(hint));
        }
        if method == Method::TypicalUnit {
            let hint = "the fit would take the new unit to be exactly like the rest; if it is, list their records as its evidence";
            reader.findings.push(finding!(NoFleetSpread, "the units of `{}` differ no more than chance would make them, so the prior is worth only one typical unit: {}",
                file.name,
                describe(&prior, unit)).at(at).hint(hint));
        } else if records.len() < FEWEST_UNITS {
            let hint = "add units, or state a wider prior";
            reader.findings.push(
                finding!(
                    SmallFleet,
                    "`{}` has only {} units, so the prior rests on a spread that they hardly show",
                    file.name,
                    records.len()
                )
                .at(at)
                .hint(hint),
            );
        }
        Some(Self { prior, method, unit, identity: table.identity(&file), file, records })
    }

    pub fn origin(&self) -> String {
        let how =
            if self.method == Method::TypicalUnit { "worth a typical one of" } else { "fitted to" };
        format!("{how} the {} units of {}", self.records.len(), self.file.name)
    }

    pub fn exhibits(&self, name: &str) -> Vec<Exhibit> {
        let mut total = Observed::default();
        self.records.iter().for_each(|&record| total.add(record, 1.0));
        let method = match self.method {
            Method::Hierarchical => {
                "is the average over every mean and spread of the fleet, each weighted by how well it fits them"
            }
            Method::BestFit => {
                "is fitted to them by marginal maximum likelihood. The error of the fit is not included"
            }
            Method::TypicalUnit => {
                "is the uniform prior updated with the record of one typical unit, because they show no spread to fit"
            }
        };
        let text = format!(
            "The {} units of `{}` had {} in {}. The prior of `{name}`, {}, {method}.",
            self.records.len(),
            self.file.name,
            failures(total.failures),
            parameter(total.exposure, self.unit.exposure()),
            describe(&self.prior, self.unit)
        );
        let mut rates: Vec<_> =
            self.records.iter().map(|record| record.failures as f64 / record.exposure).collect();
        rates.sort_by(f64::total_cmp);
        let ranked = rates
            .iter()
            .enumerate()
            .map(|(rank, &rate)| (rate, (rank as f64 + 0.5) / rates.len() as f64));
        let points = ranked.rev().step_by(rates.len().div_ceil(200)).collect();
        let law = self.prior.posterior(record::scale(self.unit), Observed::default());
        let most = law.quantile(0.99).max(rates[rates.len() - 1]);
        let values = (0..=80).map(|step| most * (f64::from(step) / 80.0).powi(2));
        let title = format!(
            "The prior of {name} and the fleet, whose observed values also scatter by chance"
        );
        let plot = fit_plot(title, name, self.unit, &*law, values, ("Units, in rank", points));
        vec![Exhibit::Text(text), Exhibit::Plot(plot)]
    }
}
