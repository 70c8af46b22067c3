//! Reads blocks and basic events, and the common causes that they share.

use std::collections::BTreeMap;

use crate::case::{Expect, Field, Fields, Key, Reader, Shape};
use crate::codes::Code;
use crate::models::logic::tree::{Operation, Rule, Term, TermId, Terms, Tree};
use crate::source::Finding;
use crate::source::yaml::Node;
use crate::units::Operator;

pub const TEXT: Key = Key::optional("text", Shape::Text, "What it is.");
pub const PARTS: Shape = Shape::Named(&Shape::Fields(PART));
pub const COMMON_CAUSE: Key = Key::optional(
    "common_cause",
    Shape::Named(&Shape::Fields(GROUP)),
    "Groups of like parts that can fail together.",
);

const PART: &[Key] = &[
    Key::optional("probability", Shape::Value, "The probability that it is failed."),
    Key::optional("rate", Shape::Value, "Its constant failure rate."),
    Key::optional("repair", Shape::Value, "With `rate`: the mean time to repair it."),
    Key::optional(
        "proof_test",
        Shape::Value,
        "With `rate`: the time between the tests that alone reveal a failure.",
    ),
    Key::optional(
        "first_test",
        Shape::Value,
        "The time of the first proof test. One interval by default.",
    ),
    Key::optional("weibull", Shape::Fields(WEIBULL), "A life with wear-out or early failures."),
    Key::optional(
        "house",
        Shape::Flag,
        "A switch: `true` if it has failed for certain, `false` if it cannot.",
    ),
    TEXT,
];
const WEIBULL: &[Key] = &[
    Key::required("shape", Shape::Value, "Above 1 for wear-out, below 1 for early failures."),
    Key::required("scale", Shape::Value, "The time by which 63 % have failed."),
];
const GROUP: &[Key] = &[
    Key::required("members", Shape::TEXTS, "Two or more parts with the same data."),
    Key::required("beta", Shape::Value, "The share of a member's failures that fail all members."),
    TEXT,
];

#[derive(Clone, Copy)]
enum Part {
    Fixed(TermId),
    Rate { rate: TermId, repair: Option<TermId>, tests: Option<[TermId; 2]> },
    Weibull { shape: TermId, scale: TermId },
}

/// A part that has been read and is not yet an event, with its data as written.
struct Pending {
    part: Part,
    written: Vec<(String, String)>,
}

/// Adds the parts under `key` to the tree, with their common causes.
pub fn read(reader: &mut Reader, fields: &Fields, key: &str, tree: &mut Tree) {
    let mut pending = BTreeMap::new();
    for pair in reader.named(fields.get(key)) {
        let element = tree.declare(pair.0.name(), &pair.0.at, reader.findings);
        let Some(fields) = reader.fields(pair, &[PART]) else { continue };
        tree.elements[element].text = reader.text(fields.get("text")).unwrap_or_default().into();
        let kind = reader.one_of(&fields, &["probability", "rate", "weibull", "house"]);
        if kind.is_some_and(|kind| kind != "rate") {
            reader.forbid(
                &fields,
                &["repair", "proof_test", "first_test"],
                "goes only with `rate`",
            );
        }
        if kind == Some("house") {
            tree.elements[element].rule =
                reader.flag(fields.get("house")).map_or(Rule::Unread, Rule::House);
        } else if let Some(part) =
            reader.part(pair.0.name(), |reader| Part::read(reader, &fields, kind?, &mut tree.terms))
        {
            pending.insert(element, Pending { part, written: written(&pair.1) });
        }
    }
    for pair in reader.named(fields.get(COMMON_CAUSE.name)) {
        reader.part(pair.0.name(), |reader| read_group(reader, pair, tree, &mut pending));
    }
    for (element, Pending { part, .. }) in pending {
        let probability = part.probability(&mut tree.terms);
        tree.make_event(element, probability);
    }
}

pub fn term(
    reader: &mut Reader,
    field: Field,
    expect: Expect,
    terms: &mut Terms,
) -> Option<TermId> {
    reader.input(field, expect).map(|input| terms.add(Term::Input(input)))
}

/// The values of a part, whatever their order and spacing.
fn written(part: &Node) -> Vec<(String, String)> {
    let pairs = part.pairs().iter().chain(part.get("weibull").into_iter().flat_map(Node::pairs));
    let data = pairs.filter(|(key, _)| key.name() != "text" && !key.name().starts_with("x-"));
    let mut written: Vec<_> = data
        .filter_map(|(key, value)| Some((key.name().into(), value.text()?.replace(' ', ""))))
        .collect();
    written.sort();
    written
}

fn read_group(
    reader: &mut Reader,
    pair: &(Node, Node),
    tree: &mut Tree,
    pending: &mut BTreeMap<usize, Pending>,
) -> Option<()> {
    let common = tree.declare(pair.0.name(), &pair.0.at, reader.findings);
    let fields = reader.fields(pair, &[GROUP])?;
    tree.elements[common].text = reader.text(fields.get("text")).unwrap_or("Common cause").into();
    let beta = term(reader, fields.get("beta"), Expect::PROBABILITY, &mut tree.terms);
    let mut members: Vec<(usize, Pending)> = Vec::new();
    for item in fields.get("members").items() {
        let (Some(name), Some(Node { at, .. })) = (reader.text(item), item.node) else { continue };
        let Some(element) = tree.find(name, "part", at, reader.findings) else { continue };
        let refusal = |problem: &str, hint| {
            Finding::error(Code::BadValue, format!("`{name}` {problem}")).at(at).hint(hint)
        };
        match pending.remove(&element) {
            Some(member) if members.first().is_none_or(|(_, first)| first.written == member.written) => members.push((element, member)),
            Some(_) => reader.findings.push(refusal(
                "has other data than the first member",
                "a beta factor is for like parts; for others, add the common cause as a part of its own",
            )),
            // Its own mistake has been reported.
            None if matches!(tree.elements[element].rule, Rule::Unread) && reader.findings.errors() > 0 => {}
            None => reader.findings.push(refusal("cannot join this group", "a member is a part that can fail, listed once in one group")),
        }
    }
    if fields.has("members") && fields.get("members").items().count() < 2 {
        let finding = Finding::error(Code::BadValue, "a common cause needs two or more members");
        return reader.refuse(
            finding.at(fields.position("members")).hint("list all the parts that it can fail"),
        );
    }
    let (part, beta) = (members.first()?.1.part, beta?);
    let members: Vec<_> = members.into_iter().map(|(element, _)| element).collect();
    let terms = &mut tree.terms;
    let [own, shared] = match part {
        Part::Fixed(probability) => {
            tree.add_group(common, &members, probability, beta);
            return Some(());
        }
        Part::Rate { rate, repair, tests } => {
            terms.split(rate, beta).map(|rate| Part::Rate { rate, repair, tests })
        }
        Part::Weibull { shape, scale } => {
            // A share s of the hazard (t/scale)^shape is the same law with scale / s^(1/shape).
            let one = terms.number(1.0);
            let exponent = terms.inverse(shape);
            terms.split(one, beta).map(|share| {
                let factor = terms.binary(share, Operator::Power, exponent);
                Part::Weibull { shape, scale: terms.binary(scale, Operator::Divide, factor) }
            })
        }
    }
    .map(|part| part.probability(&mut tree.terms));
    for member in members {
        tree.make_event(member, own);
        tree.share(member, common);
    }
    tree.make_event(common, shared);
    Some(())
}

impl Part {
    fn read(reader: &mut Reader, fields: &Fields, kind: &str, terms: &mut Terms) -> Option<Self> {
        if kind == "weibull" {
            let fields = reader.fields(fields.get(kind), &[WEIBULL])?;
            let shape = term(reader, fields.get("shape"), Expect::NUMBER.positive(), terms);
            let scale = term(reader, fields.get("scale"), Expect::TIME.positive(), terms);
            return Some(Self::Weibull { shape: shape?, scale: scale? });
        }
        if !fields.has("proof_test") && kind == "rate" {
            reader.forbid(fields, &["first_test"], "goes only with `proof_test`");
        }
        let mut read = |key, expect| term(reader, fields.get(key), expect, terms);
        if kind == "probability" {
            return read(kind, Expect::PROBABILITY).map(Self::Fixed);
        }
        let (rate, repair) = (read(kind, Expect::RATE), read("repair", Expect::TIME.positive()));
        let (interval, first) = (
            read("proof_test", Expect::TIME.positive().certain()),
            read("first_test", Expect::TIME.certain()),
        );
        Some(Self::Rate {
            rate: rate?,
            repair,
            tests: interval.map(|interval| [interval, first.unwrap_or(interval)]),
        })
    }

    fn probability(self, terms: &mut Terms) -> TermId {
        let (operation, mut arguments) = match self {
            Self::Fixed(probability) => return probability,
            Self::Weibull { shape, scale } => {
                (Operation::Weibull, vec![scale, shape, terms.number(0.0)])
            }
            Self::Rate { rate, repair, tests } => {
                let mends = repair.map(|repair| terms.inverse(repair));
                match (mends, tests) {
                    (None, None) => (Operation::Exponential, vec![rate]),
                    (Some(mends), None) => {
                        (Operation::Repairable, vec![terms.number(0.0), rate, mends])
                    }
                    (_, Some(tests)) => {
                        (Operation::Tested, [rate].into_iter().chain(mends).chain(tests).collect())
                    }
                }
            }
        };
        arguments.push(terms.add(Term::Time));
        terms.call(operation, arguments)
    }
}
