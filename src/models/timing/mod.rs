//! Whether deadlines are met, and how often they are missed.

mod diversity;
mod pwcet;
mod samples;
mod schedulability;
mod timeband;

use crate::case::{Kind, Verdict};
use crate::exhibit::{Exhibit, Table};
use crate::solve::timing::Test;
use crate::units::{Round, Unit, figure, percent};
use crate::value::{Side, Value};

pub const KINDS: &[&Kind] =
    &[&schedulability::KIND, &pwcet::KIND, &diversity::KIND, &timeband::KIND];

/// The verdict on a condition that is 1 where it is met and 0 elsewhere, and a clause to follow its
/// reason. An uncertain one must be met with `confidence`, or else in every sample.
fn verdict(met: &Value, confidence: Option<f64>) -> (Verdict, String) {
    let verdict = if met.mean() > 0.5 { Verdict::Open } else { Verdict::Fails };
    let Some(samples) = met.samples() else {
        return (if met.mean() == 1.0 { Verdict::Holds } else { Verdict::Fails }, String::new());
    };
    let (shown, missed) =
        (met.confidence(Side::Above, 0.5), samples.iter().filter(|&&met| met != 1.0).count());
    match confidence {
        _ if confidence.map_or(missed == 0, |wanted| shown >= wanted) => {
            (Verdict::Holds, format!(", with {} confidence", percent(shown)))
        }
        Some(wanted) => (
            verdict,
            format!(" too often for {} confidence: {} is shown", percent(wanted), percent(shown)),
        ),
        None => (verdict, format!(" in {missed} of {} samples", samples.len())),
    }
}

/// Every digit of a time that has few, so that a reader can redo the sums. Any other is rounded.
fn precisely(unit: Unit, value: f64, round: Round) -> String {
    let exact = figure(unit.shown(value), Round::Exact);
    unit.show(value, if exact.len() <= 9 { Round::Exact } else { round })
}

fn test_table(title: &str, tests: &[Test]) -> Exhibit {
    let mut table =
        Table::new(title, &["Assumption", "Test", "p-value", "Rejected below", "Result"]);
    for test in tests {
        let result = if test.passes() { "not rejected" } else { "rejected" };
        let [p_value, level] = [figure(test.p_value, Round::Down), figure(test.level, Round::Up)];
        table.row([test.assumption, &test.method, &p_value, &level, result]);
    }
    Exhibit::Table(table)
}
