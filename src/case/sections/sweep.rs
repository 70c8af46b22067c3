//! A study of some results against one input, as a case or the command line describes it.

use crate::case::{Case, Class, Expect, Field, Formula, Id, Purpose, Reader, Shape, keys};
use crate::source::yaml::Node;
use crate::source::{Finding, Findings, Position};
use crate::units::Amount;

const ANY_VALUE: Shape = Shape::Number(Expect::ANY, crate::case::Direction::NeverOptimistic);
keys! { KEYS:
    /// The results to follow: a list, or a map from their labels.
    OF: required Either(&[List(&ANY_VALUE), Named(&ANY_VALUE)]);
    /// A quantity, `<model>.<key>`, or `time` for every mission time.
    VARY: required Text;
    /// Its first value, written out as a number.
    FROM: required ANY_VALUE;
    /// Its last value, written out as a number.
    TO: required ANY_VALUE;
    /// How the values are spaced.
    SCALE: optional Choice(&["linear", "log"]), default("linear");
    /// How many values there are.
    POINTS: optional Whole(2, NeverOptimistic), default("21"), at_most(1000, Code::TooLarge);
    /// Other inputs to hold at stated values, named as in `vary`. The caption lists them.
    SET: optional Named(&ANY_VALUE);
    /// The caption of its plot.
    TEXT: optional Text;
    /// What the results are, for the vertical axis.
    LABEL: optional Text;
}
const EVERY_MISSION_TIME: &str = "time";
pub const SHAPE: Shape = Shape::Named(&Shape::Fields(KEYS));

#[derive(Clone)]
pub struct Sweep {
    pub name: String,
    pub text: Option<String>,
    pub label: Option<String>,
    /// Each with its label.
    pub results: Vec<(String, Formula)>,
    pub varied: Variable,
    pub range: Range,
    pub held: Vec<(Variable, Amount)>,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub at: Position,
    pub place: Place,
}

#[derive(Clone)]
pub enum Place {
    /// With a formula that is the quantity alone.
    Quantity(Id, Box<Formula>),
    /// The same key of some entries.
    Key(Vec<Id>, String),
}

impl Variable {
    pub fn read(case: &Case, node: &Node, findings: &mut Findings) -> Option<Self> {
        let name = Reader::new(&case.index, findings).text(node)?;
        let keys = |id: Id| {
            case[id].inputs.iter().filter(|input| input.part.is_empty()).map(|input| &*input.key)
        };
        let refuse = |message: String| finding!(UnknownId, "{message}").at(&node.at);
        let of_entry = name.rsplit_once('.').and_then(|(id, key)| Some((case.index.get(id)?, key)));
        let place = match (case.index.get(name).filter(|_| case.index.is_quantity(name)), of_entry)
        {
            (Some(id), _) => {
                Ok(Place::Quantity(id, Box::new(case.formula_at(node, Expect::ANY, findings)?)))
            }
            (_, Some((id, key))) if !key.is_empty() && keys(id).any(|known| known == key) => {
                Ok(Place::Key(vec![id], key.into()))
            }
            (_, Some((id, key))) => {
                Err(refuse(format!("`{}` has no value `{key}` to vary", case[id].id))
                    .suggest(key, keys(id).filter(|key| !key.is_empty())))
            }
            _ if name == EVERY_MISSION_TIME => {
                let is_timed = |&id: &Id| case[id].stated(Purpose::MissionTime).is_some();
                let timed: Vec<_> = case.ids().filter(is_timed).collect();
                match timed.is_empty() {
                    true => Err(refuse("no model has a `time`".into())),
                    false => Ok(Place::Key(timed, name.into())),
                }
            }
            _ => Err(Finding {
                hint: case.index.unknown(name, |class| matches!(class, Class::Quantity)).hint,
                ..refuse(format!("`{name}` is not a quantity, `<model>.<key>` or `time`"))
            }),
        };
        Some(Self { name: name.into(), at: node.at.clone(), place: findings.take(place)? })
    }
}

/// The values that a sweep runs through.
#[derive(Clone, Copy)]
pub struct Range {
    from: Amount,
    to: Amount,
    pub logarithmic: bool,
    points: usize,
}

impl Range {
    pub fn read(
        reader: &mut Reader,
        ends: [&Node; 2],
        logarithmic: bool,
        points: Option<&Node>,
    ) -> Option<Self> {
        let [from, to] = ends.map(|end| reader.constant(end, Expect::ANY));
        let count = reader.count(Field { key: None, node: points, declared: Some(POINTS) })?;
        let (mut from, mut to) = (from?, to?);
        // A bare 0 is the same in every unit.
        if from.value == 0.0 && from.unit.is_number() {
            from.unit = to.unit;
        } else if to.value == 0.0 && to.unit.is_number() {
            to.unit = from.unit;
        }
        let mistake = if !from.unit.matches(to.unit) {
            finding!(
                UnitMismatch,
                "the range runs from {} to {}",
                from.unit.describe(),
                to.unit.describe()
            )
            .hint("give both ends a unit")
        } else if from.value == to.value || !(to.value - from.value).is_finite() {
            finding!(BadValue, "the ends of the range must differ, by a finite amount")
        } else if logarithmic && from.value.min(to.value) <= 0.0 {
            finding!(BadValue, "both ends of a logarithmic range must be above 0")
        } else {
            return Some(Self { from, to, logarithmic, points: count as usize });
        };
        reader.refuse(mistake.at(&ends[0].at))
    }

    /// In the smaller of the ends' units. Those between the ends are cut to a few digits, so that
    /// what is printed is what was used.
    pub fn values(&self) -> Vec<Amount> {
        let (first, second) = (self.from.unit, self.to.unit);
        let (unit, last) =
            (if first.shown(1.0) > second.shown(1.0) { first } else { second }, self.points - 1);
        let [from, to] = [self.from, self.to].map(|end| unit.shown(end.value));
        let at = |point: usize| match point as f64 / last as f64 {
            share if self.logarithmic => (from.ln() + share * (to.ln() - from.ln())).exp(),
            share => from + share * (to - from),
        };
        let value = |point| match point {
            0 => self.from.value,
            _ if point == last => self.to.value,
            _ => {
                let (value, spacing) = (at(point), at(point + 1) - at(point));
                let decimals =
                    ((value / spacing).abs().log10().ceil() + 2.0).clamp(3.0, 16.0) as usize;
                format!("{value:.decimals$e}").parse().unwrap_or(value) / unit.shown(1.0)
            }
        };
        (0..=last).map(|point| Amount::new(value(point), unit)).collect()
    }
}

pub(in crate::case) fn read(case: &Case, section: Field, findings: &mut Findings) -> Vec<Sweep> {
    let mut reader = Reader::new(&case.index, findings);
    reader.named(section).iter().filter_map(|pair| read_one(case, &mut reader, pair)).collect()
}

fn read_one(case: &Case, reader: &mut Reader, pair: &(Node, Node)) -> Option<Sweep> {
    let fields = reader.fields(pair, &[KEYS])?;
    let [text, label] = [TEXT, LABEL].map(|key| reader.text(fields.get(key)).map(String::from));
    let listed: Vec<_> = match fields.get(OF).node {
        Some(of) if of.is_map() => of.pairs().iter().map(|(label, node)| (label, node)).collect(),
        of => of.into_iter().flat_map(Node::items).map(|node| (node, node)).collect(),
    };
    if listed.is_empty() && fields.has(OF) {
        reader.findings.push(finding!(BadValue, "`of` is empty").at(fields.position(OF)));
    }
    let result = |(label, node): (&Node, &Node)| {
        Some((label.name().into(), case.formula_at(node, Expect::ANY, reader.findings)?))
    };
    let results = listed.into_iter().filter_map(result).collect();
    let held = reader.named(fields.get(SET)).iter().filter_map(|pair| {
        let (variable, value) = (
            Variable::read(case, &pair.0, reader.findings),
            reader.amount(Field { declared: Some(SET), ..pair.into() }),
        );
        variable.zip(value)
    });
    let held: Vec<_> = held.collect();
    let varied = fields.get(VARY).node.and_then(|node| Variable::read(case, node, reader.findings));
    if let Some(varied) = &varied
        && let Some((variable, _)) = held.iter().find(|(variable, _)| variable.name == varied.name)
    {
        reader.findings.push(
            finding!(BadValue, "`{}` cannot be both varied and held", variable.name)
                .at(&variable.at),
        );
    }
    let logarithmic = reader.chosen(fields.get(SCALE)) == Some(1);
    let range = Range::read(
        reader,
        [fields.get(FROM).node?, fields.get(TO).node?],
        logarithmic,
        fields.get(POINTS).node,
    );
    Some(Sweep {
        name: pair.0.name().into(),
        text,
        label,
        results,
        varied: varied?,
        range: range?,
        held,
    })
}
