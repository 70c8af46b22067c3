//! Results against one input.

use super::{Assessment, Scenario, States};
use crate::case::sweep::{Place, Sweep, Variable};
use crate::progress::Progress;
use crate::source::{Finding, Findings, Severity};
use crate::units::{Amount, Round, Unit};
use crate::value::Value;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// A sweep that has been run.
pub struct Study<'a> {
    pub sweep: &'a Sweep,
    /// The values of the varied input. There are at least two.
    pub inputs: Vec<Amount>,
    pub curves: Vec<Curve<'a>>,
    /// What else makes it hypothetical, besides the sweep's own settings.
    pub hypotheses: Vec<String>,
}

/// One result, with a point for each input.
pub struct Curve<'a> {
    pub label: &'a str,
    pub unit: Unit,
    pub points: Vec<Point>,
}

/// What is kept of a value once its samples are dropped.
#[derive(Clone, Copy)]
pub struct Point {
    unit: Unit,
    pub mean: f64,
    /// The bound on the sampling error of the mean, if it was sampled.
    pub error: Option<f64>,
    /// The mean at the unfavourable end of that error.
    pub worst: f64,
    pub round: Round,
}

impl Point {
    fn of(value: &Value) -> Self {
        let (mean, error, worst) = (value.mean(), value.error(), value.worst_mean(value.safer));
        Self { unit: value.unit, mean, error, worst, round: value.safer.round() }
    }
}

impl Assessment {
    /// Runs every point of a sweep, on all cores. `None` if one of them makes the case invalid.
    /// Each warning is given once, for the first point that has it.
    pub fn sweep<'a>(&self, sweep: &'a Sweep, findings: &mut Findings) -> Option<Study<'a>> {
        let (inputs, varied) = (sweep.range.values(), &sweep.varied);
        let mut held = Scenario::default();
        for (variable, amount) in &sweep.held {
            set(&mut held, variable, self.fit(variable, *amount, findings)?);
        }
        let unit = self.fit(varied, inputs[inputs.len() - 1], findings)?.unit;
        let formulas: Vec<_> = sweep.results.iter().map(|(_, formula)| formula).collect();
        let entries = || formulas.iter().flat_map(|formula| formula.entries());
        let beneath = self.case.graph.beneath(entries(), |_| true);
        let reaches = match &varied.place {
            Place::Quantity(id, _) => beneath.contains(id),
            Place::Key(ids, _) => ids.iter().any(|id| beneath.contains(id)),
        };
        if !reaches {
            findings.push(
                finding!(Unused, "none of the sweep's results depends on `{}`", varied.name)
                    .at(&varied.at),
            );
        }

        let (progress, done) =
            (Progress::new("sweeping", Some(inputs.len() as u64)), AtomicU64::new(0));
        let solve = |input: &Amount| {
            let mut scenario = held.clone();
            set(&mut scenario, varied, Amount::new(input.value, unit));
            let mut found = Findings::default();
            let points = self.trial(&scenario, &formulas, &mut found).and_then(|trial| {
                let point = |formula: &&_| {
                    let value = found.take(trial.value(formula))?;
                    if let Some(doubt) = trial.doubt_about(formula, &value) {
                        found.push(finding!(
                            ValueInDoubt,
                            "a result would meet no target, as {doubt}"
                        ));
                    }
                    Some(Point::of(&value))
                };
                formulas.iter().map(point).collect::<Option<Vec<_>>>()
            });
            progress.reached(done.fetch_add(1, Ordering::Relaxed) + 1);
            (points, found.sorted())
        };
        let kind =
            |one: &Finding| (one.code, one.severity, one.at.as_ref().map(ToString::to_string));
        let (mut rows, mut given) =
            (Vec::new(), Vec::from_iter(findings.clone().sorted().iter().map(kind)));
        // In batches, so that a sweep that cannot be solved stops early, and always with its first failure.
        for batch in inputs.chunks(4 * rayon::current_num_threads()) {
            for (input, (points, found)) in
                batch.iter().zip(batch.par_iter().map(solve).collect::<Vec<_>>())
            {
                let is_new =
                    |new: &Finding| new.severity != Severity::Note && !given.contains(&kind(new));
                for mut finding in Vec::from_iter(found.into_iter().filter(is_new)) {
                    let setting =
                        format!("with `{}` at {}, ", varied.name, input.show(Round::Exact));
                    finding.message.insert_str(0, &setting);
                    given.push(kind(&finding));
                    findings.push(finding);
                }
                rows.push(points?);
            }
        }
        let curves = sweep.results.iter().enumerate().map(|(place, (label, _))| {
            let points: Vec<Point> = rows.iter().map(|row| row[place]).collect();
            Curve { label, unit: points[0].unit, points }
        });
        Some(Study { sweep, inputs, curves: curves.collect(), hypotheses: self.hypotheses() })
    }

    /// The amount as a value of the variable's quantity. An entry checks its own keys when it is evaluated.
    fn fit(&self, variable: &Variable, amount: Amount, findings: &mut Findings) -> Option<Amount> {
        let Place::Quantity(_, formula) = &variable.place else { return Some(amount) };
        let own = self
            .values_if(&Scenario::default(), &[formula])
            .map_err(|errors| findings.extend(errors.sorted()));
        let unit = own.ok()?.first()?.unit;
        let bare_zero = amount.value == 0.0 && amount.unit.is_number();
        if !unit.matches(amount.unit) && !bare_zero {
            findings.push(
                finding!(
                    UnitMismatch,
                    "`{}` is {}, but is given {}",
                    variable.name,
                    unit.describe(),
                    amount.unit.describe()
                )
                .at(&variable.at),
            );
            return None;
        }
        Some(Amount::new(amount.value, unit))
    }
}

/// The latest setting comes first, and so wins.
fn set(scenario: &mut Scenario, variable: &Variable, amount: Amount) {
    match &variable.place {
        Place::Quantity(id, _) => scenario.values.insert(0, (*id, amount)),
        Place::Key(ids, key) => {
            _ = scenario.inputs.splice(..0, ids.iter().map(|&id| (id, key.clone(), amount)))
        }
    }
}
