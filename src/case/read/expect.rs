//! The unit and range that a value must have.

use crate::units::Unit;

/// What a value must be. Uncertain values are allowed unless it says [`Expect::certain`].
#[derive(Clone, Copy, Debug)]
pub struct Expect {
    pub(super) dimension: Dimension,
    pub(super) range: Range,
    pub(super) certain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Dimension {
    Any,
    Number,
    Time,
    PerTime,
    Exposure,
    Execution,
    Failure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Range {
    Any,
    NotNegative,
    Positive,
    Probability,
    Share,
    Confidence,
}

impl Dimension {
    /// Whether the unit fits, what would, and the usual unit if there is just one.
    pub(super) fn demands(self, unit: Unit) -> (bool, &'static str, Option<Unit>) {
        let pure = unit.is_number() && !unit.is_count();
        match self {
            Self::Any => (true, "any value", None),
            Self::Number => (pure, "a pure number", None),
            Self::Time => (unit.is_time(), "a time", Some(Unit::HOURS)),
            Self::PerTime => (unit.is_per_time(), "a rate per time", Some(Unit::PER_HOUR)),
            Self::Exposure => {
                (unit.is_exposure(), "a time, a distance or a number of demands", None)
            }
            Self::Execution => (unit.is_time() || unit.is_cycles(), "a time or cycles", None),
            Self::Failure => (pure || unit.is_rate(), "a rate or a probability", None),
        }
    }
}

impl Expect {
    pub const ANY: Self = Self::new(Dimension::Any, Range::Any);
    /// In any unit, and not negative. Nor are any of those below.
    pub const AMOUNT: Self = Self::new(Dimension::Any, Range::NotNegative);
    pub const NUMBER: Self = Self::new(Dimension::Number, Range::NotNegative);
    pub const PROBABILITY: Self = Self::new(Dimension::Number, Range::Probability);
    /// A probability that earns credit, such as a coverage. Cutting it off at 1 would give full credit.
    pub const SHARE: Self = Self::new(Dimension::Number, Range::Share);
    /// Certain, above 0 and below 1.
    pub const CONFIDENCE: Self = Self::new(Dimension::Number, Range::Confidence).certain();
    pub const TIME: Self = Self::new(Dimension::Time, Range::NotNegative);
    /// Per time.
    pub const RATE: Self = Self::new(Dimension::PerTime, Range::NotNegative);
    /// A certain time, distance, or number of demands or cycles.
    pub const EXPOSURE: Self = Self::new(Dimension::Exposure, Range::NotNegative).certain();
    /// A certain time, or number of cycles.
    pub const EXECUTION: Self = Self::new(Dimension::Execution, Range::NotNegative).certain();
    /// A rate per time or distance, or a probability.
    pub const FAILURE: Self = Self::new(Dimension::Failure, Range::NotNegative);

    const fn new(dimension: Dimension, range: Range) -> Self {
        Self { dimension, range, certain: false }
    }

    /// For the schema and the manual: "a time, above 0".
    pub fn describe(self) -> String {
        let (_, unit, _) = self.dimension.demands(Unit::NUMBER);
        let range = match self.range {
            Range::Any | Range::NotNegative => "",
            Range::Positive => "above 0",
            Range::Probability | Range::Share => "from 0 to 1",
            Range::Confidence => "above 0 and below 1",
        };
        let words = [unit, range, if self.certain { "certain" } else { "" }];
        words.into_iter().filter(|words| !words.is_empty()).collect::<Vec<_>>().join(", ")
    }

    /// Certain and finite.
    pub const fn certain(self) -> Self {
        Self { certain: true, ..self }
    }

    /// Not 0 either. For a probability, start from [`Self::FAILURE`].
    pub const fn positive(self) -> Self {
        Self { range: Range::Positive, ..self }
    }
}
