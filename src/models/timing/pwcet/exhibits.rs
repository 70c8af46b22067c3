//! What a report shows of a fitted tail.

use super::super::{precisely, test_table};
use super::{Data, Fit, assumed_tail};
use crate::case::Context;
use crate::exhibit::{Axis, Exhibit, Mark, Plot, Series, Style, Table};
use crate::solve::timing::tail::{Caution, Curve};
use crate::units::{Round, Unit, figure, percent};

/// `worst` is the fit with the highest bound.
pub fn explain(
    context: &mut Context,
    data: &Data,
    worst: usize,
    exceedance: f64,
    caution: Caution,
) {
    let (fit, threads) = (&data.fits[worst], data.fits.len());
    if threads > 1 {
        let text = format!(
            "Each of the {threads} threads is fitted by itself. Thread {worst}, shown here, has the highest bound."
        );
        context.show(Exhibit::Text(text));
    }
    context.show(Exhibit::Plot(curve(fit, data.unit, exceedance, caution)));
    context.show(Exhibit::Table(parameters(fit, data.unit, exceedance, caution)));
    let tests: Vec<_> =
        data.independence.iter().flatten().chain(&fit.tail.tests).cloned().collect();
    context.show(test_table("Tests of the samples", &tests));
    context.show(Exhibit::Text(format!(
        "With no assumption about the tail, the runs show only that the longest of them is passed with a chance of at most {}. \
         Beyond that the bound rests on the tail being {}, which no test can show.",
        figure(data.reach(caution.confidence), Round::Up),
        assumed_tail(caution)
    )));
}

fn curve(fit: &Fit, unit: Unit, exceedance: f64, caution: Caution) -> Plot {
    let (tail, bound) = (&fit.tail, fit.tail.bound(exceedance, caution));
    let line = |curve: Curve| {
        let span = exceedance.min(1.0 / tail.runs as f64) / curve.share;
        let chances = (0..=24).map(|step| curve.share * span.powf(f64::from(step) / 24.0));
        chances.map(|chance| (unit.shown(curve.time(chance)), chance)).collect()
    };
    let measured = fit.exceedances.iter().map(|&(time, share)| (unit.shown(time), share)).collect();
    Plot {
        title: "The chance that a run takes longer than a given time".into(),
        x: Axis::linear(format!("Execution time ({})", unit.symbol())),
        y: Axis::logarithmic("Chance per run"),
        series: vec![
            Series::new("Measured", Style::Points, measured),
            Series::new("Fitted tail", Style::Line, line(tail.fitted)),
            Series::new(
                format!("Bound at {} confidence", percent(caution.confidence)),
                Style::Dashed,
                line(tail.deciding(exceedance, caution).upper(caution)),
            ),
        ],
        marks: vec![Mark::Point {
            x: unit.shown(bound),
            y: exceedance,
            label: format!("bound {}", unit.show(bound, Round::Up)),
        }],
    }
}

fn parameters(fit: &Fit, unit: Unit, exceedance: f64, caution: Caution) -> Table {
    let (tail, deciding) = (&fit.tail, fit.tail.deciding(exceedance, caution));
    let time = |time| precisely(unit, time, Round::Up);
    let upper = format!("Upper limit at {}", percent(caution.confidence));
    let mut table = Table::new("The fitted tail", &["Figure", "From the data", &upper]);
    table.row(["Runs, n", &tail.runs.to_string(), "–"]);
    table.row(["Longest run", &time(tail.observed), "–"]);
    let far = (deciding.size < tail.fitted.size).then_some((deciding, " (far tail)"));
    for (curve, which) in [(tail.fitted, "")].into_iter().chain(far) {
        let limits = curve.upper(caution);
        let count = figure(limits.share * tail.runs as f64, Round::Up);
        table.row([format!("Threshold, u{which}"), time(curve.threshold), "–".into()]);
        table.row([format!("Runs over the threshold, k{which}"), curve.size.to_string(), count]);
        table.row([format!("Their mean excess, σ{which}"), time(curve.scale), time(limits.scale)]);
    }
    table.row(["Shape, ξ", "0", &figure(caution.shape, Round::Exact)]);
    let result = format!("Time passed with a chance of {}", figure(exceedance, Round::Up));
    table.row([result, time(tail.estimate(exceedance)), time(tail.bound(exceedance, caution))]);
    table
}
