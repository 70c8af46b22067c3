//! The results of `pattern simulate`, as a table, a plot, JSON or CSV.

use super::{Fields, is_probability, shown};
use crate::exhibit::{Axis, Plot, Series, Style, Table};
use crate::models::patterns::MEASURES;
use crate::models::patterns::choosing::simulation::Run;
use crate::models::patterns::choosing::{Estimate, Scan};
use crate::output::json;
use crate::output::tables::plain_csv;
use crate::output::terminal::Screen;
use crate::source::Finding;
use crate::units::{Round, figure, percent};
use serde_json::json;

const TITLES: [&str; 4] = ["Unreliability", "Probability of unsafe failure", "RRI", "RSI"];

pub struct Results<'a> {
    /// By pattern, then along the scan.
    pub runs: Vec<Run<'a>>,
    pub scan: Option<&'a Scan>,
    /// The place of the one that a scan shows.
    pub measure: usize,
    pub confidence: f64,
    pub demands: u64,
    pub seed: u64,
}

/// Simulated, low, high and by the formula.
fn numbers(run: &Run, measure: usize) -> [f64; 4] {
    let Estimate { value, low, high } = run.estimates[measure];
    [value, low, high, run.formulas[measure]]
}

impl Results<'_> {
    fn interval(&self) -> String {
        format!("{} interval", percent(self.confidence))
    }

    fn formula(&self) -> &'static str {
        let correlated = self.runs.iter().any(|run| run.plan.correlation.share > 0.0);
        if correlated { "Formula, if uncorrelated" } else { "Formula" }
    }

    pub fn print(&self, screen: &mut Screen) {
        let (title, second) =
            self.scan.map_or(("", "Measure"), |scan| (TITLES[self.measure], scan.key));
        let mut table =
            Table::new(title, &["Pattern", second, "Simulated", &self.interval(), self.formula()]);
        for run in &self.runs {
            for measure in (0..4).filter(|&measure| self.scan.is_none() || measure == self.measure)
            {
                let show = |value, round| shown(measure, value, round);
                let [value, low, high, formula] = numbers(run, measure);
                let second =
                    run.plan.at.map_or(MEASURES[measure].into(), |at| figure(at, Round::Exact));
                let interval = format!("{} to {}", show(low, Round::Down), show(high, Round::Up));
                // Seeing no failure does not make it 0, nor the improvement complete.
                let unseen = value == if is_probability(measure) { 0.0 } else { 1.0 };
                table.row([
                    run.plan.label.into(),
                    second,
                    if unseen { "no such failure".into() } else { show(value, Round::Up) },
                    interval,
                    show(formula, Round::Up),
                ]);
            }
        }
        screen.table(&table);
        screen.line(&format!("{} demands in each run, with seed {}.", self.demands, self.seed));
    }

    /// One line for each pattern. A pattern by itself has its formula and its interval too.
    pub fn plot(&self) -> Option<Plot> {
        let scan = self.scan?;
        let series = |runs: &[Run], label: &str, style, places: &[usize]| {
            // Where a bare channel never fails, there is nothing to improve on.
            let defined =
                |run: &&Run| is_probability(self.measure) || run.plan.design.baseline() > 0.0;
            let points = runs.iter().filter(defined).flat_map(|run| {
                places.iter().filter_map(|&i| Some((run.plan.at?, numbers(run, self.measure)[i])))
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
            title: format!("{}, simulated, against {}", TITLES[self.measure], scan.key),
            x: axis(scan.key, scan.logarithmic),
            y: axis(TITLES[self.measure], scan.logarithmic && is_probability(self.measure)),
            series: all,
            marks: Vec::new(),
        })
    }

    pub fn fields(&self) -> Fields {
        let fields = |run: &Run| {
            let mut fields = json!({"pattern": run.plan.label});
            if let Some(scan) = &self.scan {
                fields[scan.key] = run.plan.at.into();
            }
            for (measure, name) in MEASURES.into_iter().enumerate() {
                let [value, low, high, formula] = numbers(run, measure).map(json::number);
                fields[name] =
                    json!({"simulated": value, "low": low, "high": high, "formula": formula});
            }
            fields
        };
        vec![
            ("demands", self.demands.into()),
            ("seed", self.seed.into()),
            ("confidence", self.confidence.into()),
            ("runs", self.runs.iter().map(fields).collect()),
        ]
    }

    pub fn csv(&self) -> Result<String, Finding> {
        let columns = MEASURES
            .map(|name| ["", "_low", "_high", "_formula"].map(|end| format!("{name}{end}")));
        let header =
            ["pattern"].into_iter().chain(self.scan.map(|scan| scan.key)).map(String::from);
        let header: Vec<_> = header.chain(columns.concat()).collect();
        let rows = self.runs.iter().map(|run| {
            let all =
                run.plan.at.into_iter().chain((0..4).flat_map(|measure| numbers(run, measure)));
            // A label starts with a pattern's name, so no spreadsheet takes it for a formula.
            [run.plan.label.into()]
                .into_iter()
                .chain(all.map(|number| format!("{number:?}")))
                .collect()
        });
        plain_csv(std::iter::once(header).chain(rows))
    }
}
