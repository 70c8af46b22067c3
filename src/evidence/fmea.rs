//! `fmea`: failure modes and their effects, with risk priority numbers and criticality.

use super::worksheet::{self, FILE, HAZARD, Layout, MOST_NAMED, Worksheet};
use crate::case::{Context, Fields, Input, Key, Kind, Model, Reader, Shape, Verdict, keys, table};
use crate::exhibit::{Axis, Bar, Bars, Exhibit};
use crate::phrase::named;
use crate::source::Finding;
use crate::source::table::Column;
use crate::source::yaml::Node;
use crate::units::{Expr, Unit};
use crate::value::{self, Value};

const RATINGS: [&Key; 3] = [SEVERITY, OCCURRENCE, DETECTION];
const FACTORS: [&Key; 4] = [EFFECT_PROBABILITY, RATIO, RATE, OWN_TIME];
const RATING: Shape = Shape::Whole(1, crate::case::Direction::LowerIsOptimistic);
const SEVERITIES: &str = "negligible minor marginal major hazardous catastrophic";
const CRITICAL: &str = "negligible minor marginal critical catastrophic";
const FREQUENCIES: &str = "incredible improbable remote occasional probable frequent";
const DEGREES: &str = "negligible low medium high";
const MOST_BARS: usize = 12;

keys! { MODE_KEYS + HAZARD:
    /// The part or function that fails.
    ITEM: optional Text;
    /// How it fails.
    MODE: required Text;
    /// Why it fails so.
    CAUSE: optional Text;
    /// What follows.
    EFFECT: optional Text;
    /// What is done about it. A mode that names a hazard needs one.
    ACTION: optional Text;
    /// A rating, where 10 is the worst.
    SEVERITY: optional RATING, at_most(10, Code::BadValue), presence(RemovingIsOptimistic),
        in_words(&[SEVERITIES, CRITICAL, DEGREES]);
    /// A rating, where 10 is the most frequent.
    OCCURRENCE: optional RATING, at_most(10, Code::BadValue), presence(RemovingIsOptimistic),
        in_words(&[FREQUENCIES, DEGREES]);
    /// A rating, where 10 is the least likely to be detected.
    DETECTION: optional RATING, at_most(10, Code::BadValue), presence(RemovingIsOptimistic);
    /// λ, the item's failure rate in all its modes. It may be a quantity, in a table too.
    RATE: optional Number(Expect::RATE, LowerIsOptimistic), presence(RemovingIsOptimistic);
    /// α, the share of those failures that are in this mode.
    RATIO: optional Number(Expect::PROBABILITY, LowerIsOptimistic), default("1");
    /// β, the chance that the mode has the effect.
    EFFECT_PROBABILITY: optional Number(Expect::PROBABILITY, LowerIsOptimistic), default("1");
    /// t, the item's operating time.
    OWN_TIME "time": optional TIME.shape, derived("the worksheet's `time`"),
        presence(AddingOrRemovingMayBeOptimistic);
}
keys! { _:
    /// The operating time over which criticality is counted.
    TIME: optional Number(Expect::TIME.certain().positive(), LowerIsOptimistic),
        purpose(Purpose::MissionTime);
}
keys! { KEYS + FILE + TIME:
    /// The failure modes, by name or in a list.
    MODES: optional Either(&[Named(&Fields(MODE_KEYS)), List(&Fields(MODE_KEYS))]),
        known_by(&[ITEM, MODE, CAUSE]), presence(RemovingIsOptimistic);
}

const LAYOUT: Layout = Layout {
    inline: MODES,
    columns: &[
        worksheet::ID,
        Column::optional(ITEM.name).or(&["component", "part", "item/function"]),
        Column::required(MODE.name).or(&["failure mode", "potential failure mode"]),
        Column::optional(CAUSE.name).or(&["causes", "failure cause"]),
        Column::optional(EFFECT.name).or(&[
            "effects",
            "failure effect",
            "end effect",
            "system effect",
        ]),
        worksheet::HAZARDS,
        worksheet::ACTIONS,
        Column::optional(SEVERITY.name).or(&["s", "sev"]),
        Column::optional(OCCURRENCE.name).or(&["o", "occ"]),
        Column::optional(DETECTION.name).or(&["d", "det"]),
        Column::optional(RATE.name).or(&["failure rate", "lambda", "λ"]).measured(),
        Column::optional(RATIO.name).or(&["mode ratio", "failure mode ratio", "alpha", "α"]),
        Column::optional(EFFECT_PROBABILITY.name).or(&["failure effect probability", "beta", "β"]),
        Column::optional(TIME.name).or(&["operating time"]),
    ],
    headings: &[ITEM],
    essential: HAZARD,
};

pub const KIND: Kind = Kind {
    name: "fmea",
    help: "Failure modes and their effects. It holds when every mode that names a hazard has an action.",
    keys: &[KEYS, table::KEYS],
    judges: true,
    read,
};

struct Fmea(Worksheet<Mode>);

struct Mode {
    /// Item, mode, cause and effect.
    description: [String; 4],
    hazards: Vec<String>,
    action: String,
    /// As written. Without the other two, a rating may be a word such as "critical".
    ratings: [String; 3],
    rpn: Option<u64>,
    /// One for each of [`FACTORS`].
    factors: [Option<Input>; 4],
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let time = reader.value(fields.get(TIME));
    let worksheet =
        LAYOUT.read(reader, fields, |reader, row| Some(Mode::read(reader, row, time)))?;
    Some(Box::new(Fmea(worksheet)))
}

impl Mode {
    fn read(reader: &mut Reader, row: &Fields, time: Option<Input>) -> Self {
        let ratings = RATINGS.map(|key| worksheet::text(reader, row, key));
        let is_rated = ratings.iter().all(|rating| worksheet::says_something(rating));
        let [beta, alpha, rate, own_time] = FACTORS.map(|key| reader.value(row.get(key)));
        let rating = |key| reader.count(row.get(key));
        Self {
            rpn: if is_rated { RATINGS.map(rating).into_iter().product() } else { None },
            ratings,
            description: [ITEM, MODE, CAUSE, EFFECT].map(|key| worksheet::text(reader, row, key)),
            hazards: worksheet::hazards(reader, row),
            action: worksheet::text(reader, row, ACTION),
            factors: [beta, alpha, rate, own_time.or(time)],
        }
    }

    fn priority(&self) -> Option<Value> {
        Some(Value::certain(self.rpn? as f64, Unit::NUMBER))
    }

    fn lacks_action(&self) -> bool {
        !self.hazards.is_empty() && !worksheet::names_a_measure(&self.action)
    }

    fn has_criticality(&self) -> bool {
        matches!(self.factors, [_, _, Some(_), Some(_)])
    }

    /// The expected number of times that the mode has its effect.
    fn criticality(&self, context: &Context, product: &Expr) -> Result<(Value, String), Finding> {
        let values = [0, 1, 2, 3].map(|at| context.value_or(self.factors[at], FACTORS[at]));
        let written = self.written(context).map(|text| {
            let is_sum = text.replace("e-", "").replace("^-", "").contains(['+', '-']);
            if text.is_empty() {
                "1".into()
            } else if is_sum {
                format!("({text})")
            } else {
                text
            }
        });
        Ok((value::evaluate(product, &values)?, format!("β × α × λ × t = {}", written.join(" × "))))
    }

    fn written(&self, context: &Context) -> [String; 4] {
        self.factors.map(|input| {
            input.map_or_else(String::new, |input| context.entry()[input].text.to_string())
        })
    }
}

impl Model for Fmea {
    fn checks(&self) -> Vec<(String, bool)> {
        let modes = self.0.rows.iter().map(|(_, mode)| mode);
        modes.map(|mode| (mode.description[..2].join(" "), !mode.lacks_action())).collect()
    }

    fn rows(&self) -> Option<(&'static Key, &Node)> {
        Some((MODES, &self.0.written))
    }

    fn measures(&self) -> Vec<String> {
        let of = |(name, mode): &(String, Mode)| {
            let rpn = mode.rpn.map(|_| format!("rpn.{name}"));
            rpn.into_iter().chain(mode.has_criticality().then(|| format!("criticality.{name}")))
        };
        self.0.rows.iter().flat_map(of).collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let product = Expr::parse("beta * alpha * lambda * t", &|_| true)?;
        let mut criticalities = Vec::new();
        for (name, mode) in &self.0.rows {
            if let Some(rpn) = mode.priority() {
                let formula =
                    format!("severity × occurrence × detection = {}", mode.ratings.join(" × "));
                context.give(format!("rpn.{name}"), rpn, formula, "IEC 60812");
            }
            let mut criticality = None;
            if mode.has_criticality() {
                let (value, formula) = mode.criticality(context, &product)?;
                criticality = Some(value.clone());
                context.give(
                    format!("criticality.{name}"),
                    value,
                    formula,
                    "MIL-STD-1629A, Task 102",
                );
            }
            criticalities.push(criticality);
        }
        let (verdict, reason) = self.verdict();
        context.judge(verdict, reason);
        if context.explaining && !self.0.rows.is_empty() {
            self.show(context, &criticalities);
        }
        Ok(())
    }
}

impl Fmea {
    fn verdict(&self) -> (Verdict, String) {
        let Worksheet { rows, gap, .. } = &self.0;
        let lacking = self.0.names(Mode::lacks_action);
        let names = named(&lacking, MOST_NAMED);
        match (gap, lacking.len()) {
            (Some(gap), _) => (Verdict::Open, gap.clone()),
            (_, 1) => (Verdict::Open, format!("mode {names} leads to a hazard and has no action")),
            (_, 2..) => {
                (Verdict::Open, format!("modes {names} lead to a hazard and have no action"))
            }
            _ if !rows.is_empty() && rows.iter().all(|(_, mode)| mode.hazards.is_empty()) => {
                (Verdict::Holds, "no mode names a hazard".into())
            }
            _ => (Verdict::Holds, "every mode that names a hazard has an action".into()),
        }
    }

    /// One table would be too wide for a page, so the figures have their own.
    fn show(&self, context: &mut Context, criticalities: &[Option<Value>]) {
        let (mut modes, mut figures) = (Vec::new(), Vec::new());
        for ((name, mode), criticality) in self.0.rows.iter().zip(criticalities) {
            let [item, failure, cause, effect] = mode.description.clone();
            let action = if mode.lacks_action() { "None yet".into() } else { mode.action.clone() };
            modes.push([
                name.clone(),
                item,
                failure,
                cause,
                effect,
                mode.hazards.join(", "),
                action,
            ]);

            let ([severity, occurrence, detection], [beta, alpha, rate, time]) =
                (mode.ratings.clone(), mode.written(context));
            let rpn = mode.rpn.map(|rpn| rpn.to_string()).unwrap_or_default();
            let (time, criticality) =
                criticality.as_ref().map(|value| (time, value.show())).unwrap_or_default();
            let row = [
                name.clone(),
                severity,
                occurrence,
                detection,
                rpn,
                rate,
                alpha,
                beta,
                time,
                criticality,
            ];
            figures.extend(row[1..].iter().any(|cell| !cell.is_empty()).then_some(row));
        }
        let columns = ["Row", "Item", "Failure mode", "Cause", "Effect", "Hazard", "Action"];
        context.show(worksheet::exhibit("Failure modes and effects", columns, &modes, ""));
        if !figures.is_empty() {
            let columns = [
                "Row",
                "Severity",
                "Occurrence",
                "Detection",
                "RPN",
                "Rate λ",
                "Ratio α",
                "Effect β",
                "Time t",
                "Criticality",
            ];
            context.show(worksheet::exhibit("Ranking of the failure modes", columns, &figures, ""));
        }
        let rpns: Vec<_> = self.0.rows.iter().map(|(_, mode)| mode.priority()).collect();
        let charts = [
            self.chart("risk priority", "Risk priority number", &rpns),
            self.chart("criticality", "Expected occurrences of the effect", criticalities),
        ];
        charts.into_iter().flatten().for_each(|chart| context.show(chart));
    }

    fn chart(&self, by: &str, axis: &str, values: &[Option<Value>]) -> Option<Exhibit> {
        let bar = |((name, mode), value): (&(String, Mode), &Option<Value>)| {
            let value = value.as_ref().filter(|value| value.mean().is_finite())?;
            Some(Bar {
                label: format!("{name}: {}", mode.description[1]),
                value: value.mean(),
                text: value.show(),
                limit: None,
            })
        };
        let mut bars: Vec<_> = self.0.rows.iter().zip(values).filter_map(bar).collect();
        bars.sort_by(|a, b| b.value.total_cmp(&a.value));
        bars.truncate(MOST_BARS);
        let (title, axis) = (format!("Modes with the highest {by}"), Axis::linear(axis));
        (bars.len() > 2)
            .then(|| Exhibit::Bars(Bars { title, axis, limit_label: String::new(), bars }))
    }
}
