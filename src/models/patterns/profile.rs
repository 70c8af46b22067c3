//! What a pattern deals with, asks for and gives: the facts from which it is selected.

use crate::case::{Field, Fields, Key, Reader, Shape};
use crate::codes::Code;
use crate::source::Finding;

#[derive(PartialEq)]
pub struct Fault {
    pub name: &'static str,
    pub words: &'static str,
    /// Whether a design can carry on through it. The other kinds name a way of watching, not a cause.
    pub tolerable: bool,
}

/// The six particular problems of Armoush (2010), section 6.5.2.
pub const FAULTS: [Fault; 6] = [
    Fault { name: "transient", words: "transient faults", tolerable: true },
    Fault { name: "random", words: "random hardware faults", tolerable: true },
    Fault { name: "systematic", words: "systematic hardware faults", tolerable: true },
    Fault { name: "software", words: "software faults", tolerable: true },
    Fault { name: "timing", words: "faults of timing", tolerable: false },
    Fault { name: "actuation", words: "wrong effects at the actuator", tolerable: false },
];
pub const FAULT_NAMES: [&str; 6] = [
    FAULTS[0].name,
    FAULTS[1].name,
    FAULTS[2].name,
    FAULTS[3].name,
    FAULTS[4].name,
    FAULTS[5].name,
];

pub const LEVELS: [&str; 3] = ["low", "medium", "high"];
const NEEDS: &[&str] =
    &["hardware-diversity", "software-diversity", "fail-safe-state", "acceptance-test"];
const OFFERS: &[&str] = &[
    "availability",
    "reliability",
    "sequence-monitoring",
    "direct-monitoring",
    "central-monitoring",
];
const SUITS: &[&str] = &["effective-test", "weak-test", "safety-first", "reliability-first"];

pub const KEYS: &[Key] = &[
    Key::required(
        "channels",
        Shape::Count,
        "The fewest hardware channels with which it is worth building.",
    ),
    Key::optional(
        "needs",
        Shape::List(&Shape::Choice(NEEDS)),
        "What the project must be able to provide.",
    ),
    Key::optional("offers", Shape::List(&Shape::Choice(OFFERS)), "What it gives."),
    Key::optional("suits", Shape::List(&Shape::Choice(SUITS)), "When it is the better choice."),
    Key::required("detection", Shape::Choice(&LEVELS), "How much it catches: low, medium or high."),
    Key::required("expense", Shape::Count, "From 1, the cheapest, to 5."),
];

pub struct Profile {
    pub handles: Vec<&'static Fault>,
    pub channels: u64,
    /// All that it needs, offers and suits.
    pub properties: Vec<&'static str>,
    /// A place in `LEVELS`.
    pub detection: usize,
    pub expense: u64,
}

impl Profile {
    pub(super) fn read(reader: &mut Reader, handles: Field, selection: Field) -> Option<Self> {
        let handles = handles
            .items()
            .filter_map(|fault| Some(&FAULTS[reader.choice(fault, &FAULT_NAMES)?]))
            .collect();
        let fields = reader.fields(selection, &[KEYS])?;
        let mut properties = Vec::new();
        for (key, names) in [("needs", NEEDS), ("offers", OFFERS), ("suits", SUITS)] {
            properties.extend(
                fields.get(key).items().filter_map(|item| Some(names[reader.choice(item, names)?])),
            );
        }
        let channels = count_within(reader, &fields, "channels", 1, 64);
        let expense = count_within(reader, &fields, "expense", 1, 5);
        let detection = reader.choice(fields.get("detection"), &LEVELS)?;
        Some(Self {
            handles,
            channels: channels?.into(),
            properties,
            detection,
            expense: expense?.into(),
        })
    }

    pub fn has(&self, property: &str) -> bool {
        self.properties.contains(&property)
    }
}

pub(super) fn count_within(
    reader: &mut Reader,
    fields: &Fields,
    key: &str,
    least: u32,
    most: u32,
) -> Option<u32> {
    let count = reader.count(fields.get(key))?;
    u32::try_from(count).ok().filter(|count| (least..=most).contains(count)).or_else(|| {
        let finding = Finding::error(
            Code::BadValue,
            format!("`{key}` must be from {least} to {most}, but is {count}"),
        );
        reader.refuse(finding.at(fields.position(key)))
    })
}
