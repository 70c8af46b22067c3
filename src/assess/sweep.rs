//! Results against one input.

use super::{Assessment, Scenario};
use crate::case::sweep::{Knob, Sweep, Turns};
use crate::codes::Code;
use crate::exhibit::{Axis, Exhibit, Plot, Series, Style, Table};
use crate::progress::Progress;
use crate::source::{Finding, Findings};
use crate::units::{Amount, Round, Unit};
use crate::value::Value;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// A sweep that has been run.
pub struct Study<'a> {
    pub sweep: &'a Sweep,
    /// The values of the varied input. There are at least two.
    pub inputs: Vec<Amount>,
    /// One for each of the sweep's results, with a point for each input.
    pub curves: Vec<Vec<Point>>,
}

/// What is kept of a value once its samples are dropped.
#[derive(Clone)]
pub struct Point {
    pub unit: Unit,
    pub mean: f64,
    /// The bound on the sampling error of the mean, if it was sampled.
    pub error: Option<f64>,
    /// The mean at the unfavourable end of that error.
    worst: f64,
    text: String,
}

impl Point {
    fn of(value: &Value) -> Self {
        let (mean, error, worst) = (value.mean(), value.error(), value.worst_mean(value.safer));
        Self { unit: value.unit, mean, error, worst, text: value.show() }
    }
}

impl Assessment {
    /// The sweeps that the case names, for its report.
    pub fn sweep_exhibits(&self, findings: &mut Findings) -> Vec<Exhibit> {
        let studies = self.case.sweeps.iter().filter_map(|sweep| self.sweep(sweep, findings));
        studies.flat_map(|study| study.plots()).map(Exhibit::Plot).collect()
    }

    /// Runs every point of a sweep, on all cores. `None` if one of them makes the case invalid.
    pub fn sweep<'a>(&self, sweep: &'a Sweep, findings: &mut Findings) -> Option<Study<'a>> {
        let (inputs, varied) = (sweep.range.values(), &sweep.varied);
        let mut held = Scenario::default();
        for (knob, amount) in &sweep.held {
            turn(&mut held, knob, self.fit(knob, *amount, findings)?);
        }
        let unit = self.fit(varied, inputs[inputs.len() - 1], findings)?.unit;
        let formulas: Vec<_> = sweep.results.iter().map(|(_, formula)| formula).collect();
        let beneath = self
            .case
            .graph
            .beneath(formulas.iter().flat_map(|formula| formula.entries()), |_| true);
        let reaches = match &varied.turns {
            Turns::Quantity(id, _) => beneath.contains(id),
            Turns::Key(ids, _) => ids.iter().any(|id| beneath.contains(id)),
        };
        if !reaches {
            let message = format!("none of the sweep's results depends on `{}`", varied.name);
            findings.push(Finding::warning(Code::Unused, message).at(&varied.at));
        }

        let (progress, done) =
            (Progress::new("sweeping", Some(inputs.len() as u64)), AtomicU64::new(0));
        let solve = |input: &Amount| {
            let mut scenario = held.clone();
            turn(&mut scenario, varied, Amount::new(input.value, unit));
            let values = self.values_if(&scenario, &formulas);
            progress.reached(done.fetch_add(1, Ordering::Relaxed) + 1);
            values.map(|values| values.iter().map(Point::of).collect::<Vec<_>>())
        };
        let mut curves = vec![Vec::new(); formulas.len()];
        // In batches, so that a sweep that cannot be solved stops early, and always with its first failure.
        for batch in inputs.chunks(4 * rayon::current_num_threads()) {
            for (input, solved) in batch.iter().zip(batch.par_iter().map(solve).collect::<Vec<_>>())
            {
                match solved {
                    Ok(points) => {
                        curves.iter_mut().zip(points).for_each(|(curve, point)| curve.push(point))
                    }
                    Err(errors) => {
                        let setting =
                            format!("with `{}` at {}", varied.name, input.show(Round::Exact));
                        let placed = |error: Finding| Finding {
                            message: format!("{setting}, {}", error.message),
                            ..error
                        };
                        findings.extend(errors.sorted().into_iter().map(placed));
                        return None;
                    }
                }
            }
        }
        Some(Study { sweep, inputs, curves })
    }

    /// The amount as a value of the knob's quantity. An entry checks its own keys when it is evaluated.
    fn fit(&self, knob: &Knob, amount: Amount, findings: &mut Findings) -> Option<Amount> {
        let Turns::Quantity(_, formula) = &knob.turns else { return Some(amount) };
        let own = self
            .values_if(&Scenario::default(), &[formula])
            .map_err(|errors| findings.extend(errors.sorted()));
        let unit = own.ok()?.first()?.unit;
        let bare_zero = amount.value == 0.0 && amount.unit.is_number();
        if !unit.matches(amount.unit) && !bare_zero {
            let message = format!(
                "`{}` is {}, but is given {}",
                knob.name,
                unit.describe(),
                amount.unit.describe()
            );
            findings.push(Finding::error(Code::UnitMismatch, message).at(&knob.at));
            return None;
        }
        Some(Amount::new(amount.value, unit))
    }
}

/// The latest setting comes first, and so wins.
fn turn(scenario: &mut Scenario, knob: &Knob, amount: Amount) {
    match &knob.turns {
        Turns::Quantity(id, _) => scenario.values.insert(0, (*id, amount)),
        Turns::Key(ids, key) => {
            _ = scenario.inputs.splice(..0, ids.iter().map(|&id| (id, key.clone(), amount)))
        }
    }
}

/// "name (unit)", for a column or an axis.
pub fn heading(name: &str, unit: Unit) -> String {
    let symbol = unit.symbol();
    if symbol.is_empty() { name.into() } else { format!("{name} ({symbol})") }
}

impl Study<'_> {
    pub fn labelled(&self) -> impl Iterator<Item = (&str, &[Point])> {
        self.sweep
            .results
            .iter()
            .zip(&self.curves)
            .map(|((label, _), curve)| (label.as_str(), curve.as_slice()))
    }

    /// The inputs that the sweep holds at other values than the case's, as `name = value`.
    pub fn settings(&self) -> Vec<String> {
        self.sweep
            .held
            .iter()
            .map(|(knob, amount)| format!("{} = {}", knob.name, amount.show(Round::Exact)))
            .collect()
    }

    fn title(&self) -> String {
        let Sweep { text, varied, .. } = self.sweep;
        let title = text.clone().unwrap_or_else(|| format!("Results against {}", varied.name));
        let settings = self.settings().join(", ");
        if settings.is_empty() { title } else { format!("{title}, with {settings}") }
    }

    pub fn table(&self) -> Table {
        let columns: Vec<_> = std::iter::once(&*self.sweep.varied.name)
            .chain(self.labelled().map(|(label, _)| label))
            .collect();
        let mut table = Table::new(self.title(), &columns);
        for (row, input) in self.inputs.iter().enumerate() {
            table.row(
                std::iter::once(input.show(Round::Exact))
                    .chain(self.curves.iter().map(|curve| curve[row].text.clone())),
            );
        }
        table
    }

    /// One plot for each kind of unit among the results.
    pub fn plots(&self) -> Vec<Plot> {
        let mut groups: Vec<(Unit, Vec<Series>)> = Vec::new();
        for (label, curve) in self.labelled() {
            let group = groups
                .iter()
                .position(|(unit, _)| unit.matches(curve[0].unit))
                .unwrap_or_else(|| {
                    groups.push((curve[0].unit, Vec::new()));
                    groups.len() - 1
                });
            let (unit, series) = &mut groups[group];
            let point = |(input, point): (&Amount, &Point)| {
                (input.unit.shown(input.value), unit.shown(point.worst))
            };
            series.push(Series::new(
                label,
                Style::Line,
                self.inputs.iter().zip(curve).map(point).collect(),
            ));
        }
        groups.into_iter().map(|(unit, series)| self.plot(unit, series)).collect()
    }

    fn plot(&self, unit: Unit, mut series: Vec<Series>) -> Plot {
        let Sweep { label, varied, range, .. } = self.sweep;
        let heights = || {
            series.iter().flat_map(|one| &one.points).map(|point| point.1).filter(|y| y.is_finite())
        };
        let (low, high) = (heights().fold(f64::INFINITY, f64::min), heights().fold(0.0, f64::max));
        let logarithmic = low > 0.0 && high / low > if range.logarithmic { 10.0 } else { 1000.0 };
        let name = match (label, series.as_mut_slice()) {
            (Some(label), _) => label.clone(),
            (None, [only]) => std::mem::take(&mut only.label),
            (None, _) => "Value".into(),
        };
        Plot {
            title: self.title(),
            x: Axis {
                logarithmic: range.logarithmic,
                ..Axis::linear(heading(&varied.name, self.inputs[0].unit))
            },
            y: Axis { logarithmic, ..Axis::linear(heading(&name, unit)) },
            series,
            marks: Vec::new(),
        }
    }
}
