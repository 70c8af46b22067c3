//! Curves and bar charts.

/// Series over two axes. Points that are not finite, or not positive on a logarithmic axis, are left out.
#[derive(Clone, Debug, Default)]
pub struct Plot {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, Default)]
pub struct Axis {
    /// With the unit: "Exposure (h)".
    pub label: String,
    pub logarithmic: bool,
    /// Fitted to the series and marks where absent.
    pub range: Option<(f64, f64)>,
    /// Places and their labels, in place of round numbers.
    pub ticks: Vec<(f64, String)>,
}

/// Where a confidence lies on a scale of nines: 90 % at 1, 99 % at 2.
pub fn nines(confidence: f64) -> f64 {
    -(1.0 - confidence).max(1e-16).log10()
}

impl Axis {
    /// For points whose heights are [`nines`]. It ends soon above what is required, and points
    /// beyond that are brought down to its top.
    pub fn of_nines(required: f64, points: &mut [(f64, f64)]) -> Self {
        let (needed, highest) = (nines(required), points.iter().map(|it| it.1).fold(0.0, f64::max));
        let top = highest.clamp(needed + 0.2, needed + 2.0).ceil();
        points.iter_mut().for_each(|point| point.1 = point.1.min(top));
        let label = |count: usize| match count {
            0 => "0 %".into(),
            1 => "90 %".into(),
            2 => "99 %".into(),
            _ => format!("99.{} %", "9".repeat(count - 2)),
        };
        let tick = |count: usize| {
            let is_cut = count as f64 == top && highest > top;
            (count as f64, format!("{}{}", if is_cut { "≥ " } else { "" }, label(count)))
        };
        let half = (top <= 4.0).then(|| (nines(0.5), "50 %".into()));
        let ticks = (0..=top as usize).map(tick).chain(half).collect();
        Self { range: Some((0.0, 1.04 * top)), ticks, ..Self::linear("Confidence") }
    }

    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { logarithmic: true, ..Self::linear(label) }
    }
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Its name in the legend; none if empty.
    pub label: String,
    pub style: Style,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(label: impl Into<String>, style: Style, points: Vec<(f64, f64)>) -> Self {
        Self { label: label.into(), style, points }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Line,
    Dashed,
    /// Level until the next point's x.
    Steps,
    Points,
    /// A line, shaded down to the x axis.
    Area,
}

/// A labelled limit or position.
#[derive(Clone, Debug)]
pub enum Mark {
    Vertical { x: f64, label: String },
    Horizontal { y: f64, label: String },
    Point { x: f64, y: f64, label: String },
}

/// Horizontal bars, one for each named item.
#[derive(Clone, Debug, Default)]
pub struct Bars {
    pub title: String,
    pub axis: Axis,
    /// What the bars' limits are, such as "deadline".
    pub limit_label: String,
    pub bars: Vec<Bar>,
}

#[derive(Clone, Debug)]
pub struct Bar {
    pub label: String,
    pub value: f64,
    /// The value as it is to be printed.
    pub text: String,
    /// A bar that passes its limit is drawn as failing.
    pub limit: Option<f64>,
}
