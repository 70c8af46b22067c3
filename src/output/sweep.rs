//! A sweep as a table, plots, CSV and JSON.

use super::json;
use super::tables::{inert, plain_csv};
use super::terminal::harmless;
use crate::assess::sweep::{Curve, Study};
use crate::case::sweep::Sweep;
use crate::exhibit::{Axis, Exhibit, Plot, Series, Style, Table};
use crate::source::Finding;
use crate::units::{Round, Unit};
use serde_json::{Value as Json, json};
use std::iter::once;

/// "name (unit)", for a column or an axis.
fn heading(name: &str, unit: Unit) -> String {
    let symbol = unit.symbol();
    if symbol.is_empty() { name.into() } else { format!("{name} ({symbol})") }
}

fn title(study: &Study) -> String {
    let Sweep { text, varied, held, .. } = study.sweep;
    let title = text.clone().unwrap_or_else(|| format!("Results against {}", varied.name));
    let settings =
        held.iter().map(|(input, to)| format!("{} = {}", input.name, to.show(Round::Exact)));
    let settings = settings.collect::<Vec<_>>().join(", ");
    if settings.is_empty() { title } else { format!("{title}, with {settings}") }
}

/// A file is read apart from the run that wrote it, so it must say for itself that it is hypothetical.
fn plot_title(study: &Study) -> String {
    match study.hypotheses.join("; ") {
        hypotheses if hypotheses.is_empty() => title(study),
        hypotheses => format!("Hypothetical ({hypotheses}): {}", title(study)),
    }
}

/// In the unit in which they are shown.
fn inputs(study: &Study) -> Vec<f64> {
    study.inputs.iter().map(|input| input.unit.shown(input.value)).collect()
}

/// Unrounded: the means, and for a sampled result the bounds on their errors.
fn columns(curve: &Curve) -> impl Iterator<Item = (&'static str, Vec<f64>)> {
    let means = curve.points.iter().map(|point| curve.unit.shown(point.mean));
    let errors = curve.points.iter().map(|point| curve.unit.shown(point.error.unwrap_or(0.0)));
    let is_sampled = curve.points.iter().any(|point| point.error.is_some());
    once(("mean", means.collect())).chain(is_sampled.then(|| ("error", errors.collect())))
}

pub fn table(study: &Study) -> Table {
    let labels = study.curves.iter().map(|curve| curve.label);
    let columns: Vec<_> = once(&*study.sweep.varied.name).chain(labels).collect();
    let mut table = Table::new(title(study), &columns);
    for (row, input) in study.inputs.iter().enumerate() {
        let cell =
            |curve: &Curve| curve.unit.show(curve.points[row].worst, curve.points[row].round);
        table.row(once(input.show(Round::Exact)).chain(study.curves.iter().map(cell)));
    }
    table
}

/// One for each kind of unit among the results.
pub fn plots(study: &Study) -> Vec<Exhibit> {
    let (mut plots, mut rest) = (Vec::new(), Vec::from_iter(&study.curves));
    while let Some(&&Curve { unit, .. }) = rest.first() {
        let series = |curve: &Curve| {
            let heights = curve.points.iter().map(|point| unit.shown(point.worst));
            Series::new(curve.label, Style::Line, inputs(study).into_iter().zip(heights).collect())
        };
        let alike = rest.extract_if(.., |curve| curve.unit.matches(unit));
        plots.push(Exhibit::Plot(plot(study, unit, alike.map(series).collect())));
    }
    plots
}

fn plot(study: &Study, unit: Unit, mut series: Vec<Series>) -> Plot {
    let Sweep { label, varied, range, .. } = study.sweep;
    let heights =
        || series.iter().flat_map(|one| &one.points).map(|point| point.1).filter(|y| y.is_finite());
    let (low, high) = (heights().fold(f64::INFINITY, f64::min), heights().fold(0.0, f64::max));
    let logarithmic = low > 0.0 && high / low > if range.logarithmic { 10.0 } else { 1000.0 };
    let name = match (label, series.as_mut_slice()) {
        (Some(label), _) => label.clone(),
        (None, [only]) => std::mem::take(&mut only.label),
        (None, _) => "Value".into(),
    };
    let axis = |label, logarithmic| Axis { label, logarithmic, ..Axis::default() };
    let x = axis(heading(&varied.name, study.inputs[0].unit), range.logarithmic);
    let y = axis(heading(&name, unit), logarithmic);
    Plot { title: plot_title(study), x, y, series, marks: Vec::new() }
}

pub fn csv(study: &Study) -> Result<String, Finding> {
    let mut all = vec![(heading(&study.sweep.varied.name, study.inputs[0].unit), inputs(study))];
    for curve in &study.curves {
        let names = [curve.label.to_owned(), format!("{} error", curve.label)];
        let headings = names.iter().map(|name| heading(name, curve.unit));
        all.extend(headings.zip(columns(curve).map(|(_, numbers)| numbers)));
    }
    let hypotheses = Some(inert(&harmless(&study.hypotheses.join("; "))));
    let hypotheses = hypotheses.filter(|_| !study.hypotheses.is_empty());
    let names = all.iter().map(|(name, _)| inert(&harmless(name)));
    let header = names.chain(hypotheses.as_ref().map(|_| "hypothetical".into())).collect();
    let row = |row: usize| {
        let numbers = all.iter().map(|(_, numbers)| format!("{:?}", numbers[row]));
        numbers.chain(hypotheses.clone()).collect()
    };
    plain_csv(once(header).chain((0..study.inputs.len()).map(row)))
}

pub fn json(study: &Study) -> Json {
    let list = |numbers: Vec<f64>| Json::from_iter(numbers.into_iter().map(json::number));
    let results = study.curves.iter().map(|curve| {
        let columns = columns(curve).map(|(name, numbers)| (name, list(numbers)));
        (curve.label, Json::from_iter(once(("unit", curve.unit.symbol().into())).chain(columns)))
    });
    let held = study.sweep.held.iter().map(|(input, to)| (&*input.name, json::amount(*to)));
    json!({
        "vary": study.sweep.varied.name,
        "unit": study.inputs[0].unit.symbol(),
        "values": list(inputs(study)),
        "set": held.collect::<Json>(),
        "results": results.collect::<Json>(),
    })
}
