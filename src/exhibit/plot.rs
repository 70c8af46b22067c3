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
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), logarithmic: false, range: None }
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
