//! Curves over two axes.

use super::canvas::{
    AXIS, Anchor, At, BLUE, Canvas, Drawing, Font, GRID, INK, Paint, Point, Px, RED, polyline,
};
use super::metrics::LINE;
use super::scale::{Scale, shows, within};
use super::text::shorten;
use crate::exhibit::{Mark, Plot, Series, Style};
use crate::source::xml::Escaped;

pub const WIDTH: f64 = 680.0;
const HEIGHT: f64 = 200.0;
/// Distinct to readers with any common colour blindness. Dashes tell lines apart in black and white.
const COLOURS: [&str; 6] = [BLUE, "#c26a00", "#1b7f5c", "#8a4b9c", "#566372", "#3d9bd1"];
const DASHES: [&str; 3] = ["9 2", "2 2", "8 2 2 2"];

/// The plotting area.
struct Frame {
    left: f64,
    top: f64,
    width: f64,
    x: Scale,
    y: Scale,
    /// Boxes that labels must keep clear of, as opposite corners.
    taken: Vec<(Point, Point)>,
}

pub fn draw(plot: &Plot) -> Drawing {
    let mut points: Vec<Point> =
        plot.series.iter().flat_map(|series| shown(plot, series)).collect();
    points.extend(plot.marks.iter().map(coordinates));
    let x = Scale::new(&plot.x, points.iter().map(|point| point.0), 8.0);
    let y = Scale::new(&plot.y, points.iter().map(|point| point.1), 6.0);
    let labels = y.ticks.iter().flat_map(|tick| &tick.label);
    let left = 36.0 + labels.map(|label| label.width()).fold(8.0, f64::max);
    let legend = legend(plot, left);
    let top = legend.last().map_or(12.0, |entry| entry.1.1 + 18.0);
    let mut frame = Frame { left, top, width: WIDTH - left - 24.0, x, y, taken: Vec::new() };

    let mut canvas = Canvas::new(&plot.title, WIDTH, top + HEIGHT + 42.0);
    frame.axes(&mut canvas, plot);
    for index in 0..plot.series.len() {
        frame.series(&mut canvas, plot, index);
    }
    for (index, (x, y), label) in legend {
        match plot.series[index].style {
            Style::Points => canvas.circle((x + 11.0, y), 2.6, Paint::solid(colour(index))),
            _ => canvas.line((x, y), (x + 22.0, y), pen(plot, index)),
        }
        canvas.text((x + 28.0, y), &label, Font::BODY.anchor(Anchor::Start));
    }
    frame.marks(&mut canvas, plot);
    canvas.finish()
}

/// A line has only one.
fn coordinates(mark: &Mark) -> Point {
    match *mark {
        Mark::Vertical { x, .. } => (x, f64::NAN),
        Mark::Horizontal { y, .. } => (f64::NAN, y),
        Mark::Point { x, y, .. } => (x, y),
    }
}

fn shown<'a>(plot: &'a Plot, series: &'a Series) -> impl Iterator<Item = Point> + 'a {
    series.points.iter().copied().filter(|&(x, y)| shows(&plot.x, x) && shows(&plot.y, y))
}

fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

fn pen(plot: &Plot, index: usize) -> Paint {
    let pen = Paint::line(colour(index)).width(1.8);
    let style = plot.series[index].style;
    match (style, plot.series[..index].iter().filter(|series| series.style == style).count()) {
        (Style::Dashed, earlier) => pen.dashed(["5 4", "2 3", "10 4"][earlier % 3]),
        (_, 0) => pen,
        (_, earlier) => pen.dashed(DASHES[(earlier - 1) % DASHES.len()]),
    }
}

/// Each named series with the place and text of its key, in rows above the frame.
fn legend(plot: &Plot, left: f64) -> Vec<(usize, Point, String)> {
    let (mut x, mut y, mut entries) = (left, 10.0, Vec::new());
    for (index, series) in
        plot.series.iter().enumerate().filter(|(_, series)| !series.label.is_empty())
    {
        let label = shorten(&series.label, Font::BODY, WIDTH - left - 40.0);
        let width = 28.0 + Font::BODY.width(&label);
        if x > left && x + width > WIDTH - 8.0 {
            (x, y) = (left, y + 16.0);
        }
        entries.push((index, (x, y), label));
        x += width + 18.0;
    }
    entries
}

/// The part of a segment inside the unit square (Liang and Barsky's method).
fn clip(from: Point, to: Point) -> Option<(Point, Point)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, change) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
        if change != 0.0 {
            let (a, b) = ((-1e-6 - start) / change, (1.0 + 1e-6 - start) / change);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        } else if !within(start) {
            return None;
        }
    }
    (enter <= leave).then(|| (between(from, to, enter), between(from, to, leave)))
}

fn between(from: Point, to: Point, share: f64) -> Point {
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

fn apart(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

impl Frame {
    fn pixel(&self, (x, y): Point) -> Point {
        (self.left + x * self.width, self.top + (1.0 - y) * HEIGHT)
    }

    fn axes(&self, canvas: &mut Canvas, plot: &Plot) {
        let (mut grid, mut ticks) = (String::new(), String::new());
        for tick in &self.x.ticks {
            let (x, y) = self.pixel((tick.share, 0.0));
            ticks += &format!("M{}v{}", At((x, y)), if tick.label.is_some() { 5 } else { 3 });
            if let Some(label) = &tick.label {
                grid += &format!("M{}v-{HEIGHT}", At((x, y)));
                label.draw(canvas, (x, y + 15.0), Font::SMALL);
            }
        }
        for tick in &self.y.ticks {
            let (x, y) = self.pixel((0.0, tick.share));
            ticks += &format!("M{}h-{}", At((x, y)), if tick.label.is_some() { 5 } else { 3 });
            if let Some(label) = &tick.label {
                grid += &format!("M{}h{}", At((x, y)), Px(self.width));
                label.draw(canvas, (x - 8.0, y), Font::SMALL.anchor(Anchor::End));
            }
        }
        canvas.path(grid, GRID);
        ticks += &polyline([(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)].map(|corner| self.pixel(corner)));
        canvas.path(ticks, AXIS);
        let below = (self.left + self.width / 2.0, self.top + HEIGHT + 32.0);
        canvas.text(below, &shorten(&plot.x.label, Font::BODY, self.width), Font::BODY);
        canvas.raw(format_args!(
            r#"<text transform="translate(13 {}) rotate(-90)">{}</text>"#,
            Px(self.top + HEIGHT / 2.0 + 8.0),
            Escaped(&shorten(&plot.y.label, Font::BODY, HEIGHT + 36.0))
        ));
    }

    fn series(&mut self, canvas: &mut Canvas, plot: &Plot, index: usize) {
        let series = &plot.series[index];
        let mut shares: Vec<Point> =
            shown(plot, series).map(|(x, y)| (self.x.share(x), self.y.share(y))).collect();
        if series.style == Style::Points || shares.len() == 1 {
            shares.retain(|&(x, y)| within(x) && within(y));
            let mut dots: Vec<Point> = shares.into_iter().map(|at| self.pixel(at)).collect();
            dots.dedup_by(|a, b| apart(*a, *b) < 0.7);
            let radius = if dots.len() > 60 { 1.6 } else { 2.6 };
            return dots
                .into_iter()
                .for_each(|dot| canvas.circle(dot, radius, Paint::solid(colour(index))));
        }
        if series.style == Style::Steps {
            let treads = shares.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]);
            shares = treads.chain(shares.last().copied()).collect();
        }
        if let (Style::Area, Some(first), Some(last)) =
            (series.style, shares.first(), shares.last())
        {
            let outline = shares.iter().copied().chain([(last.0, 0.0), (first.0, 0.0)]);
            let outline =
                polyline(outline.map(|(x, y)| self.pixel((x.clamp(0.0, 1.0), y.clamp(0.0, 1.0)))));
            canvas.raw(format_args!(
                r#"<path d="{outline}Z" fill="{}" fill-opacity=".14"/>"#,
                colour(index)
            ));
        }
        let (mut data, mut reached) = (String::new(), (f64::INFINITY, 0.0));
        for (from, to) in shares.windows(2).filter_map(|pair| clip(pair[0], pair[1])) {
            let (from, to) = (self.pixel(from), self.pixel(to));
            if apart(reached, from) > 0.5 {
                data += &format!("M{}", At(from));
                reached = from;
            }
            if apart(reached, to) > 0.5 {
                data += &format!("L{}", At(to));
                self.occupy(reached, to);
                reached = to;
            }
        }
        canvas.path(data, pen(plot, index));
    }

    /// Keeps labels off a segment.
    fn occupy(&mut self, from: Point, to: Point) {
        let steps = (apart(from, to) / 6.0).ceil().max(1.0);
        for step in 0..=steps as u32 {
            let (x, y) = between(from, to, f64::from(step) / steps);
            self.taken.push(((x - 1.0, y - 1.0), (x + 1.0, y + 1.0)));
        }
    }

    fn marks(&mut self, canvas: &mut Canvas, plot: &Plot) {
        let place = |axis, scale: &Scale, at| {
            Some(scale.share(at)).filter(|&share| shows(axis, at) && within(share))
        };
        let beside = |x: f64, gap: f64| {
            move |y| [((x + gap, y), Anchor::Start), ((x - gap, y), Anchor::End)]
        };
        let mut labels: Vec<(&str, _, Vec<_>)> = Vec::new();
        for mark in &plot.marks {
            let (x, y) = coordinates(mark);
            match (mark, place(&plot.x, &self.x, x), place(&plot.y, &self.y, y)) {
                (Mark::Vertical { label, .. }, Some(x), _) => {
                    let [top, _] = self.limit(canvas, [(x, 1.0), (x, 0.0)]);
                    let rows = (0..12).map(|row| top.1 + 10.0 + 16.0 * f64::from(row));
                    labels.push((label, RED, rows.flat_map(beside(top.0, 6.0)).collect()));
                }
                (Mark::Horizontal { label, .. }, _, Some(y)) => {
                    let [(left, y), (right, _)] = self.limit(canvas, [(0.0, y), (1.0, y)]);
                    let ends = [(left + 8.0, Anchor::Start), (right - 6.0, Anchor::End)];
                    let columns = ends.into_iter().chain([((left + right) / 2.0, Anchor::Middle)]);
                    let sides = |(x, anchor)| [((x, y - 10.0), anchor), ((x, y + 10.0), anchor)];
                    labels.push((label, RED, columns.flat_map(sides).collect()));
                }
                (Mark::Point { label, .. }, Some(x), Some(y)) => {
                    let (x, y) = self.pixel((x, y));
                    canvas.circle((x, y), 4.5, Paint::outlined(INK, "#fff").width(1.5));
                    self.taken.push(((x - 4.0, y - 4.0), (x + 4.0, y + 4.0)));
                    let rows = [12.0, -12.0, 24.0, -24.0].into_iter().map(|down| y + down);
                    labels.push((label, INK, rows.flat_map(beside(x, 8.0)).collect()));
                }
                _ => {}
            }
        }
        for (label, colour, places) in labels {
            self.label(canvas, &shorten(label, Font::BODY, self.width / 2.0), colour, &places);
        }
    }

    /// Draws a line across the frame, and gives its ends in pixels.
    fn limit(&mut self, canvas: &mut Canvas, ends: [Point; 2]) -> [Point; 2] {
        let [from, to] = ends.map(|end| self.pixel(end));
        canvas.line(from, to, Paint::line(RED).width(1.2).dashed("4 3"));
        self.occupy(from, to);
        [from, to]
    }

    /// Sets a label at the first of the places that covers the least.
    fn label(
        &mut self,
        canvas: &mut Canvas,
        text: &str,
        colour: &'static str,
        places: &[(Point, Anchor)],
    ) {
        let width = Font::BODY.width(text);
        let corners = |&((x, y), anchor): &(Point, Anchor)| {
            let left = x - anchor.share() * width;
            ((left - 2.0, y - LINE / 2.0), (left + width + 2.0, y + LINE / 2.0))
        };
        let cost = |place: &&(Point, Anchor)| {
            let (low, high) = corners(place);
            let outside = low.0 < self.left
                || high.0 > WIDTH
                || low.1 < self.top - 4.0
                || high.1 > self.top + HEIGHT;
            let covered = self
                .taken
                .iter()
                .filter(|(a, b)| a.0 < high.0 && b.0 > low.0 && a.1 < high.1 && b.1 > low.1);
            (outside, covered.map(|(a, b)| ((b.0 - a.0) * (b.1 - a.1)) as u64).sum::<u64>())
        };
        if let Some(place) = places.iter().min_by_key(cost) {
            canvas.label(place.0, text, Font::BODY.colour(colour).anchor(place.1));
            self.taken.push(corners(place));
        }
    }
}
