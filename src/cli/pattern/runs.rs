//! The results of `pattern simulate`, as a table, a plot, JSON or CSV.

use super::compare::improvement;
use super::scan::Scan;
use crate::cli::json;
use crate::exhibit::{Axis, Plot, Series, Style, Table};
use crate::models::patterns::{Estimate, Formula};
use crate::output::tables::plain_csv;
use crate::solve::patterns::Design;
use crate::solve::patterns::simulation::Correlation;
use crate::source::{Finding, output};
use crate::units::{Round, figure, percent};
use serde_json::{Value as Json, json};
use std::path::Path;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Measure {
    #[default]
    Unreliability,
    Unsafe,
    Rri,
    Rsi,
}

impl Measure {
    const ALL: [Self; 4] = [Self::Unreliability, Self::Unsafe, Self::Rri, Self::Rsi];

    fn name(self) -> &'static str {
        ["unreliability", "unsafe", "rri", "rsi"][self as usize]
    }

    fn title(self) -> &'static str {
        ["Unreliability", "Probability of unsafe failure", "RRI", "RSI"][self as usize]
    }

    fn is_probability(self) -> bool {
        matches!(self, Self::Unreliability | Self::Unsafe)
    }
}

/// One design at one value of the scanned parameter.
pub struct Plan<'a> {
    pub label: &'a str,
    pub formula: &'a Formula,
    pub at: Option<f64>,
    pub design: Design,
    pub correlation: Correlation,
}

pub struct Run<'a> {
    pub plan: Plan<'a>,
    /// One for each measure, as is `formulas`.
    pub estimates: [Estimate; 4],
    pub formulas: [f64; 4],
}

impl Run<'_> {
    /// Simulated, low, high and by the formula.
    fn numbers(&self, measure: Measure) -> [f64; 4] {
        let Estimate { value, low, high } = self.estimates[measure as usize];
        [value, low, high, self.formulas[measure as usize]]
    }
}

pub struct Results<'a> {
    /// By pattern, then along the scan.
    pub runs: Vec<Run<'a>>,
    pub scan: Option<Scan>,
    /// The one that a scan shows.
    pub measure: Measure,
    pub confidence: f64,
}

impl Results<'_> {
    fn interval(&self) -> String {
        format!("{} interval", percent(self.confidence))
    }

    fn formula(&self) -> &'static str {
        let correlated = self.runs.iter().any(|run| run.plan.correlation.share > 0.0);
        if correlated { "Formula, if uncorrelated" } else { "Formula" }
    }

    pub fn table(&self) -> Table {
        let (title, second) =
            self.scan.as_ref().map_or(("", "Measure"), |scan| (self.measure.title(), scan.key));
        let mut table =
            Table::new(title, &["Pattern", second, "Simulated", &self.interval(), self.formula()]);
        for run in &self.runs {
            for measure in Measure::ALL
                .into_iter()
                .filter(|&measure| self.scan.is_none() || measure == self.measure)
            {
                let show = |value, round| {
                    if measure.is_probability() { figure(value, round) } else { improvement(value) }
                };
                let [value, low, high, formula] = run.numbers(measure);
                let second =
                    run.plan.at.map_or(measure.name().into(), |at| figure(at, Round::Exact));
                let interval = format!("{} to {}", show(low, Round::Down), show(high, Round::Up));
                // Seeing no failure does not make it 0, nor the improvement complete.
                let unseen = value == if measure.is_probability() { 0.0 } else { 1.0 };
                table.row([
                    run.plan.label.into(),
                    second,
                    if unseen { "no such failure".into() } else { show(value, Round::Up) },
                    interval,
                    show(formula, Round::Up),
                ]);
            }
        }
        table
    }

    /// One line for each pattern. A pattern by itself has its formula and its interval too.
    pub fn plot(&self) -> Option<Plot> {
        let scan = self.scan.as_ref()?;
        let series = |runs: &[Run], label: &str, style, numbers: &[usize]| {
            // Where a bare channel never fails, there is nothing to improve on.
            let defined =
                |run: &&Run| self.measure.is_probability() || run.plan.design.baseline() > 0.0;
            let points = runs.iter().filter(defined).flat_map(|run| {
                numbers.iter().filter_map(|&i| Some((run.plan.at?, run.numbers(self.measure)[i])))
            });
            Series::new(label, style, points.collect())
        };
        let lines = self
            .runs
            .chunks(scan.values.len())
            .map(|runs| series(runs, runs[0].plan.label, Style::Line, &[0]));
        let mut all: Vec<_> = lines.collect();
        if all.len() == 1 {
            all.push(series(&self.runs, self.formula(), Style::Dashed, &[3]));
            all.push(series(&self.runs, &self.interval(), Style::Points, &[1, 2]));
        }
        let axis = |label: &str, logarithmic| Axis { logarithmic, ..Axis::linear(label) };
        Some(Plot {
            title: format!("{}, simulated, against {}", self.measure.title(), scan.key),
            x: axis(scan.key, scan.logarithmic),
            y: axis(self.measure.title(), scan.logarithmic && self.measure.is_probability()),
            series: all,
            marks: Vec::new(),
        })
    }

    pub fn json(&self) -> Json {
        let fields = |run: &Run| {
            let mut fields = json!({"pattern": run.plan.label});
            if let Some(scan) = &self.scan {
                fields[scan.key] = run.plan.at.into();
            }
            for measure in Measure::ALL {
                let [value, low, high, formula] = run.numbers(measure).map(json::number);
                fields[measure.name()] =
                    json!({"simulated": value, "low": low, "high": high, "formula": formula});
            }
            fields
        };
        self.runs.iter().map(fields).collect()
    }

    pub fn write_csv(&self, path: &Path) -> Result<(), Finding> {
        let columns = Measure::ALL.map(|measure| {
            ["", "_low", "_high", "_formula"].map(|end| format!("{}{end}", measure.name()))
        });
        let header = ["pattern"]
            .into_iter()
            .chain(self.scan.as_ref().map(|scan| scan.key))
            .map(String::from);
        let header: Vec<_> = header.chain(columns.concat()).collect();
        let rows = self.runs.iter().map(|run| {
            let numbers = run
                .plan
                .at
                .into_iter()
                .chain(Measure::ALL.map(|measure| run.numbers(measure)).concat());
            // A label starts with a pattern's name, so no spreadsheet takes it for a formula.
            std::iter::once(run.plan.label.into())
                .chain(numbers.map(|number| format!("{number:?}")))
                .collect()
        });
        output::write_bytes(path, plain_csv(std::iter::once(header).chain(rows))?.as_bytes())
    }
}
