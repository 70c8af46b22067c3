//! `fmea`: failure modes and their effects, with risk priority numbers and criticality.

use super::worksheet::{
    self, COMMON_HAZARD, FILE, HAZARD, Layout, Level, MOST_NAMED, Said, VOUCHED, Vouched, Worksheet,
};
use crate::case::{Context, Fields, Input, Key, Kind, Model, Reader, Shape, Verdict, keys, table};
use crate::exhibit::{Axis, Bar, Bars, Exhibit};
use crate::phrase::named;
use crate::source::Finding;
use crate::source::table::Column;
use crate::source::yaml::Node;
use crate::units::{Expr, Unit};
use crate::value::{self, Value};
use std::collections::BTreeMap;

const RATINGS: [&Key; 3] = [SEVERITY, OCCURRENCE, DETECTION];
const REVISED: [&Key; 3] = [REVISED_SEVERITY, REVISED_OCCURRENCE, REVISED_DETECTION];
const FACTORS: [&Key; 4] = [EFFECT_PROBABILITY, RATIO, RATE, OWN_TIME];
const RATING: Shape = Shape::Whole(1, crate::case::Direction::LowerIsOptimistic);
const SEVERITIES: &str = "negligible minor marginal major hazardous catastrophic";
const CRITICAL: &str = "negligible minor marginal critical catastrophic";
const FREQUENCIES: &str = "incredible improbable remote occasional probable frequent";
const DEGREES: &str = "negligible low medium high";
const MOST_BARS: usize = 12;
/// The shares of one item may add up to this, since each is rounded.
const WHOLE: f64 = 1.005;
/// Headers of these words describe a mode, or follow from its ratings.
const HARMLESS: &str = "assembly compensating control criticality current \
    currentprocesscontrolsdetection currentdesigncontrolsdetection currentcontrolsdetection \
    detectioncontrol detectioncontrols detectionmeans detectionmethod element end existing failurecategory \
    failuredetection failuredetectionmethod failureclass failuremechanism failuretype fonction global \
    higher local mechanism method mission next part phase prevention provision rpn \
    severityclass revisedrpn newrpn residualrpn rpnafter";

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
    /// The severity once the action is taken. It is only shown.
    REVISED_SEVERITY: optional Text;
    /// The occurrence once the action is taken. It is only shown.
    REVISED_OCCURRENCE: optional Text;
    /// The detection once the action is taken. It is only shown.
    REVISED_DETECTION: optional Text;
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
keys! { KEYS + FILE + TIME + COMMON_HAZARD + VOUCHED:
    /// The failure modes, by name or in a list.
    MODES: optional Either(&[Named(&Fields(MODE_KEYS)), List(&Fields(MODE_KEYS))]),
        known_by(&[ITEM, MODE, CAUSE]), presence(RemovingIsOptimistic);
}

const fn rating(key: &Key, aliases: &'static [&'static str]) -> Column {
    Column::optional(key.name).or(aliases).descriptive()
}
const SEVERITY_COLUMN: Column = rating(SEVERITY, &["s", "sev"]);
const OCCURRENCE_COLUMN: Column = rating(OCCURRENCE, &["o", "occ"]);
const DETECTION_COLUMN: Column = rating(DETECTION, &["d", "det"]);

const LAYOUT: Layout = Layout {
    inline: MODES,
    columns: &[
        worksheet::ID,
        Column::optional(ITEM.name)
            .or(&["component", "part", "item/function"])
            .or_else(&["process step", "process step/function", "device"])
            .descriptive(),
        Column::required(MODE.name)
            .or(&["failure mode", "potential failure mode"])
            .or_else(&["failure modes", "potential failure modes"])
            .descriptive()
            .beside(HARMLESS),
        Column::optional(CAUSE.name)
            .or(&["causes", "failure cause"])
            .or_else(&[
                "potential causes of failure",
                "potential causes/mechanisms of failure",
                "potential cause of failure",
                "potential causes",
                "potential cause",
                "possible cause",
                "failure causes",
                "root cause",
            ])
            .descriptive(),
        Column::optional(EFFECT.name)
            .or(&["effects", "failure effect", "end effect", "system effect"])
            .or_else(&[
                "potential effects of failure",
                "potential effect of failure",
                "potential effects",
                "potential effect",
                "potential failure effect",
                "failure effects",
                "effect on system",
                "global effect",
            ])
            .descriptive(),
        worksheet::HAZARDS,
        worksheet::ACTIONS.or_else(&[
            "corrective action",
            "corrective actions",
            "actions recommended",
            "action to take",
            "mitigation",
            "mitigations",
            "control measures",
            "safety mechanism",
            "compensating provisions",
        ]),
        SEVERITY_COLUMN,
        OCCURRENCE_COLUMN,
        DETECTION_COLUMN,
        Column::optional(REVISED_SEVERITY.name).revising(&SEVERITY_COLUMN),
        Column::optional(REVISED_OCCURRENCE.name).revising(&OCCURRENCE_COLUMN),
        Column::optional(REVISED_DETECTION.name).revising(&DETECTION_COLUMN),
        Column::optional(RATE.name).or(&["failure rate", "lambda", "λ"]).per_time(),
        Column::optional(RATIO.name).or(&["mode ratio", "failure mode ratio", "alpha", "α"]),
        Column::optional(EFFECT_PROBABILITY.name).or(&["failure effect probability", "beta", "β"]),
        Column::optional(TIME.name).or(&["operating time"]),
    ],
    levels: &[
        Level { key: ITEM, shared: &[RATE] },
        Level { key: MODE, shared: &[RATIO] },
        Level { key: EFFECT, shared: &[HAZARD, SEVERITY] },
    ],
    essential: HAZARD,
    doubt: |_| None,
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
    action: Said,
    /// As written. Without the other two, a rating may be a word such as "critical".
    ratings: [String; 3],
    rpn: Option<u64>,
    /// The ratings after the action, as written.
    revised: [String; 3],
    /// One for each of [`FACTORS`].
    factors: [Option<Input>; 4],
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let time = reader.value(fields.get(TIME));
    let vouched = Vouched::read(reader, fields, fields.has(MODES));
    let read =
        |reader: &mut Reader, row: &Fields| Some(Mode::read(reader, row, fields, &vouched, time));
    let worksheet = LAYOUT.read(reader, fields, read)?;
    let lacking = worksheet.rows.iter().filter(|(_, mode)| mode.lacks_action());
    if lacking.clone().next().is_some()
        && fields.has(FILE)
        && worksheet.rows.iter().all(|(_, mode)| mode.action.text.is_empty())
    {
        let hint = "fill in the column `action`, or name it with `columns: {action: HEADER}`";
        reader.doubt(
            finding!(MissingColumn, "no action was read").hint(hint).at(fields.position(FILE)),
        );
    }
    vouched.doubt(reader, lacking.map(|(_, mode)| &mode.action));
    Some(Box::new(Fmea(worksheet)))
}

impl Mode {
    fn read(
        reader: &mut Reader,
        row: &Fields,
        sheet: &Fields,
        vouched: &Vouched,
        time: Option<Input>,
    ) -> Self {
        let ratings = RATINGS.map(|key| worksheet::text(reader, row, key));
        let is_rated = ratings.iter().all(|rating| worksheet::says_something(rating));
        let [beta, alpha, rate, own_time] = FACTORS.map(|key| reader.value(row.get(key)));
        let rating = |key| reader.count(row.get(key));
        Self {
            rpn: if is_rated { RATINGS.map(rating).into_iter().product() } else { None },
            ratings,
            revised: REVISED.map(|key| worksheet::text(reader, row, key)),
            description: [ITEM, MODE, CAUSE, EFFECT].map(|key| worksheet::text(reader, row, key)),
            hazards: worksheet::hazards(reader, row, sheet),
            action: vouched.action(reader, row, ACTION),
            factors: [beta, alpha, rate, own_time.or(time)],
        }
    }

    fn priority(&self) -> Option<Value> {
        Some(Value::certain(self.rpn? as f64, Unit::NUMBER))
    }

    fn lacks_action(&self) -> bool {
        !self.hazards.is_empty() && !self.action.is_measure()
    }

    /// A rating that is not given again stands as it was.
    fn revised_rpn(&self) -> Option<u64> {
        let rating = |(revised, first): (&String, &String)| {
            let text = if worksheet::says_something(revised) { revised } else { first };
            text.parse::<u64>().ok().filter(|rating| (1..=10).contains(rating))
        };
        self.revised.iter().find(|rating| worksheet::says_something(rating))?;
        self.revised.iter().zip(&self.ratings).map(rating).product()
    }

    /// No action makes a risk worse, so the two sets of ratings may be the wrong way round.
    fn is_rated_worse(&self) -> bool {
        let weight = |pair: (&String, &String)| {
            Some((pair.0.parse::<f64>().ok()?, pair.1.parse::<f64>().ok()?))
        };
        let pairs = self.revised.iter().zip(&self.ratings).filter_map(weight);
        let (after, before) =
            pairs.fold((1.0, 1.0), |(a, b), (after, before)| (a * after, b * before));
        after > before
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
        let (verdict, reason) = self.verdict(context);
        context.judge(verdict, reason);
        if context.explaining && !self.0.rows.is_empty() {
            self.show(context, &criticalities);
        }
        Ok(())
    }
}

impl Fmea {
    fn verdict(&self, context: &Context) -> (Verdict, String) {
        let lacking = self.0.names(Mode::lacks_action);
        let (names, worse) = (named(&lacking, MOST_NAMED), self.0.names(Mode::is_rated_worse));
        let fault = match lacking.len() {
            1 => Some(format!("mode {names} leads to a hazard and has no action")),
            2.. => Some(format!("modes {names} lead to a hazard and have no action")),
            _ if !worse.is_empty() => Some(format!(
                "the ratings of {} are worse after the action than before: correct them, or say which set is which with `columns`",
                named(&worse, MOST_NAMED)
            )),
            _ => self.overshared(context),
        };
        let rows = &self.0.rows;
        match fault {
            Some(fault) => (Verdict::Open, fault),
            _ if !rows.is_empty() && rows.iter().all(|(_, mode)| mode.hazards.is_empty()) => {
                (Verdict::Holds, "no mode names a hazard".into())
            }
            _ => (Verdict::Holds, "every mode that names a hazard has an action".into()),
        }
    }

    /// An item whose stated shares pass 100 %. A share that each cause of a mode repeats counts once.
    fn overshared(&self, context: &Context) -> Option<String> {
        let mut shares = BTreeMap::<_, BTreeMap<_, f64>>::new();
        for (_, mode) in &self.0.rows {
            let ([item, failure, ..], [_, ratio, ..]) = (&mode.description, mode.factors);
            if let Some(share) = ratio.filter(|_| !item.is_empty()).map(|it| context.number(it)) {
                shares.entry(item).or_default().insert((failure, share.to_bits()), share);
            }
        }
        let mut sums = shares.iter().map(|(item, shares)| (item, shares.values().sum::<f64>()));
        let (item, sum) = sums.find(|(_, sum)| *sum > WHOLE)?;
        Some(format!(
            "the shares of the modes of `{item}` add up to {:.1} %: correct `ratio`, or give each item its own name",
            100.0 * sum
        ))
    }

    /// One table would be too wide for a page, so the figures have their own.
    fn show(&self, context: &mut Context, criticalities: &[Option<Value>]) {
        let (mut modes, mut figures, mut revised) = (Vec::new(), Vec::new(), Vec::new());
        for ((name, mode), criticality) in self.0.rows.iter().zip(criticalities) {
            let [item, failure, cause, effect] = mode.description.clone();
            let action = match &mode.action.text {
                text if !mode.lacks_action() => text.clone(),
                text if mode.action.is_unclear() => format!("Not counted: {text}"),
                _ => "None yet".into(),
            };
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
            if mode.revised.iter().any(|rating| !rating.is_empty()) {
                let [severity, occurrence, detection] = mode.revised.clone();
                let after = mode.revised_rpn().map(|rpn| rpn.to_string()).unwrap_or_default();
                revised.push([name.clone(), severity, occurrence, detection, after, rpn.clone()]);
            }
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
        if !revised.is_empty() {
            let columns = ["Row", "Severity", "Occurrence", "Detection", "RPN", "RPN before"];
            context.show(worksheet::exhibit("Ratings after the actions", columns, &revised, ""));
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
