//! The belief about each value that a target is set on, against its limit.

use super::Subject;
use crate::assess::TargetResult;
use crate::exhibit::{Axis, Exhibit, Mark, Plot, Series, Style};
use crate::output::report::body::Body;
use crate::units::{Round, Unit, percent};
use crate::value::{Side, Value};

pub fn beliefs(subject: &Subject, body: &mut Body) {
    for (id, target) in subject.illustrated(body) {
        let title =
            format!("Belief about {}, against the target of {}", target.of.text, subject.name(id));
        // Before any test, a vague prior has no shape to draw.
        let foreseen = || {
            let title = format!("{title}, as it would be once the planned evidence is in");
            plot(subject.carried_out()?.target(id)?, title)
        };
        match plot(target, title.clone()).or_else(foreseen) {
            Some(plot) => body.exhibit(&Exhibit::Plot(plot)),
            None => body.say(&format!(
                "Nothing bounds `{}` yet, so there is no belief to draw for `{}`.",
                target.of.text,
                subject.name(id)
            )),
        }
        body.exhibits(&subject.assessment.prior_exhibits(id));
        if target.value.roots().len() > 1 {
            body.exhibit(&Exhibit::Table(target.value.influence_table(&target.of.text)));
        }
    }
}

/// "fr_A (/h)".
pub fn axis_label(name: &str, unit: Unit) -> String {
    match unit.symbol() {
        symbol if symbol.is_empty() => name.into(),
        symbol => format!(
            "{name} ({})",
            symbol.strip_prefix('/').map_or(symbol.clone(), |per| format!("per {per}"))
        ),
    }
}

/// The share of the belief below x, with no allowance for sampling error.
fn share_below(value: &Value, x: f64) -> f64 {
    match (value.law(), value.samples()) {
        (Some(law), _) => law.cdf(x),
        (_, Some(sorted)) => sorted.partition_point(|&draw| draw < x) as f64 / sorted.len() as f64,
        _ => 0.0,
    }
}

fn plot(target: &TargetResult, title: String) -> Option<Plot> {
    let (value, limit) = (&target.value, target.requirement.limit());
    let unit = value.unit;
    let mut ends: Vec<f64> = [0.004, 0.5, 0.9995]
        .map(|level| value.quantile(level))
        .into_iter()
        .filter(|x| x.is_finite())
        .collect();
    ends.first()?;
    ends.extend(limit.map(|(_, limit)| limit));
    // A worst case is a curve of confidence that no single prior need give, so it has no density.
    let cumulative = value.roots().iter().any(|root| root.bound_only);
    if cumulative {
        ends.retain(|&x| x > 0.0);
    }
    let (low, high) =
        (ends.iter().copied().reduce(f64::min)?, ends.iter().copied().reduce(f64::max)?);
    let logarithmic = low > 0.0 && (cumulative || high > 8.0 * low);
    let (low, high) = match logarithmic {
        true => ((low / 1.5).log10(), (high * if cumulative { 10.0 } else { 2.0 }).log10()),
        false if low >= 0.0 => ((low - 0.1 * (high - low)).max(0.0), high + 0.1 * (high - low)),
        false => (low - 0.1 * (high - low), high + 0.1 * (high - low)),
    };
    let at = |along: f64| if logarithmic { 10f64.powf(along) } else { along };
    if !(high > low && (high - low).is_finite()) {
        return None;
    }

    // A narrow belief far from its limit would slip between the points of an even grid.
    let steps = if value.law().is_some() { 72 } else { 56 };
    let along = |x: f64| if logarithmic { x.log10() } else { x };
    let bulk = (along(value.quantile(0.004)), along(value.quantile(0.9995)));
    let is_narrow = bulk.1 > bulk.0 && bulk.1 - bulk.0 < 0.4 * (high - low);
    let (from, to) = if is_narrow {
        (bulk.0 - 0.15 * (bulk.1 - bulk.0), bulk.1 + 0.1 * (bulk.1 - bulk.0))
    } else {
        (low, high)
    };
    let mut grid: Vec<f64> =
        (0..=steps).map(|step| from + (to - from) * f64::from(step) / f64::from(steps)).collect();
    if is_narrow && cumulative {
        grid = [vec![low.min(from)], grid, vec![high.max(to)]].concat();
    }
    let shares: Vec<(f64, f64)> =
        grid.into_iter().map(|along| (along, share_below(value, at(along)))).collect();
    let slope = |pair: &[(f64, f64)]| {
        let width =
            if logarithmic { pair[1].0 - pair[0].0 } else { unit.shown(pair[1].0 - pair[0].0) };
        (unit.shown(at((pair[0].0 + pair[1].0) / 2.0)), ((pair[1].1 - pair[0].1) / width).max(0.0))
    };
    let points: Vec<(f64, f64)> = match cumulative {
        true => {
            shares.iter().map(|&(along, share)| (unit.shown(at(along)), 100.0 * share)).collect()
        }
        // Bins that overlap even out the noise of sampling.
        false => shares
            .windows(if value.law().is_some() { 2 } else { 4 })
            .map(|bin| slope(&[bin[0], bin[bin.len() - 1]]))
            .collect(),
    };

    let label = limit.map(|(side, _)| {
        let side = if side == Side::Below { "below" } else { "above" };
        format!("Confidence that it is {side} the limit: {}", percent(target.confidence()))
    });
    let mut marks: Vec<Mark> = Vec::new();
    if let Some((_, limit)) = limit {
        marks.push(Mark::Vertical {
            x: unit.shown(limit),
            label: format!("limit {}", unit.show(limit, Round::Exact)),
        });
    }
    let mean = unit.shown(value.worst_mean(value.safer));
    if let Some(pair) =
        points.windows(2).find(|pair| !cumulative && (pair[0].0..=pair[1].0).contains(&mean))
    {
        let y = pair[0].1 + (pair[1].1 - pair[0].1) * (mean - pair[0].0) / (pair[1].0 - pair[0].0);
        marks.push(Mark::Point { x: mean, y, label: format!("mean {}", value.show()) });
    }
    let peak = points.iter().map(|point| point.1).fold(0.0, f64::max);
    let y = match (cumulative, logarithmic) {
        (true, _) => {
            Axis { range: Some((0.0, 100.0)), ..Axis::linear("Worst-case confidence (%)") }
        }
        (_, true) => {
            Axis { range: Some((0.0, 1.15 * peak)), ..Axis::linear("Probability per decade") }
        }
        (_, false) => {
            Axis { range: Some((0.0, 1.15 * peak)), ..Axis::linear("Probability density") }
        }
    };
    let x = Axis {
        label: axis_label(&target.of.text, unit),
        logarithmic,
        range: Some((unit.shown(at(low)), unit.shown(at(high)))),
    };
    let style = if cumulative { Style::Line } else { Style::Area };
    Some(Plot {
        title,
        x,
        y,
        series: vec![Series::new(label.unwrap_or_default(), style, points)],
        marks,
    })
}
