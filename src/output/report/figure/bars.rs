//! Horizontal bars.

use super::atlas::Extent;
use super::canvas::{AXIS, Anchor, Canvas, Drawing, Font, GRID, INK, Paint, RED};
use super::plot::WIDTH;
use super::scale::{Scale, shows};
use super::text::{shorten, widest};
use crate::exhibit::{Bar, Bars};

const ROW: f64 = 20.0;
const ROWS_ON_A_PAGE: usize = 40;
const FILL: &str = "#6f9bc7";

pub fn draw(chart: &Bars, extent: Extent) -> Vec<Drawing> {
    let mut values: Vec<f64> =
        chart.bars.iter().flat_map(|bar| [Some(bar.value), bar.limit]).flatten().collect();
    // The shortest bar needs some length.
    let least = values.iter().copied().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    values.push(if chart.axis.logarithmic { least / 2.0 } else { 0.0 });
    let scale = Scale::new(&chart.axis, values, 6.0);
    if extent == Extent::Unbounded || chart.bars.is_empty() {
        return vec![page(chart, &chart.bars, &scale)];
    }
    chart.bars.chunks(ROWS_ON_A_PAGE).map(|bars| page(chart, bars, &scale)).collect()
}

fn fails(bar: &Bar) -> bool {
    bar.limit.is_some_and(|limit| bar.value > limit || bar.value.is_nan())
}

fn page(chart: &Bars, bars: &[Bar], scale: &Scale) -> Drawing {
    let labels: Vec<String> =
        bars.iter().map(|bar| shorten(&bar.label, Font::BODY, 220.0)).collect();
    let figure =
        |bar: &Bar| shorten(&bar.text, Font::BOLD, 160.0) + if fails(bar) { " (over)" } else { "" };
    let figures: Vec<String> = bars.iter().map(figure).collect();
    let (left, right) =
        (widest(&labels, Font::BODY) + 16.0, WIDTH - widest(&figures, Font::BOLD) - 20.0);
    let limited = bars.iter().any(|bar| bar.limit.is_some());
    let top = if limited { 24.0 } else { 6.0 };
    let bottom = top + ROW * bars.len() as f64;
    let x = |share: f64| left + share.clamp(0.0, 1.0) * (right - left);
    let limit_mark = |canvas: &mut Canvas, x: f64, y: f64| {
        canvas.line((x, y - 8.0), (x, y + 8.0), Paint::line(INK).width(2.0));
    };

    let mut canvas = Canvas::new(&chart.title, WIDTH, bottom + 40.0);
    for tick in &scale.ticks {
        if let Some(label) = &tick.label {
            canvas.line((x(tick.share), top), (x(tick.share), bottom + 4.0), GRID);
            label.draw(&mut canvas, (x(tick.share), bottom + 14.0), Font::SMALL);
        }
    }
    let base = if chart.axis.logarithmic { left } else { x(scale.share(0.0)) };
    for (row, bar) in bars.iter().enumerate() {
        let y = top + ROW * (row as f64 + 0.5);
        let end = if bar.value.is_nan() { base } else { x(scale.share(bar.value)) };
        let (fill, font) =
            if fails(bar) { (RED, Font::BOLD.colour(RED)) } else { (FILL, Font::BODY) };
        let size = ((end - base).abs().max(0.5), 11.0);
        canvas.rectangle((base.min(end), y - 5.5), size, 0.0, Paint::solid(fill));
        if let Some(limit) = bar.limit.filter(|&limit| shows(&chart.axis, limit)) {
            limit_mark(&mut canvas, x(scale.share(limit)), y);
        }
        canvas.text((left - 8.0, y), &labels[row], Font::BODY.anchor(Anchor::End));
        canvas.text((WIDTH - 4.0, y), &figures[row], font.anchor(Anchor::End));
    }
    canvas.line((base, top), (base, bottom), AXIS);
    if limited {
        limit_mark(&mut canvas, left + 1.0, 10.0);
        canvas.text((left + 9.0, 10.0), &chart.limit_label, Font::BODY.anchor(Anchor::Start));
    }
    let label = shorten(&chart.axis.label, Font::BODY, right - left);
    canvas.text(((left + right) / 2.0, bottom + 31.0), &label, Font::BODY);
    canvas.finish()
}
