//! What a pattern deals with, asks for and gives: the facts from which it is selected.

use crate::case::{Field, Reader, keys};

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

keys! { pub KEYS:
    /// The fewest hardware channels with which it is worth building.
    CHANNELS: required Whole(1, NeverOptimistic), at_most(64, Code::BadValue);
    /// What the project must be able to provide.
    NEEDS: optional List(&Choice(&["hardware-diversity", "software-diversity", "fail-safe-state", "acceptance-test"]));
    /// What it gives.
    OFFERS: optional List(&Choice(&["availability", "reliability", "sequence-monitoring", "direct-monitoring", "central-monitoring"]));
    /// When it is the better choice.
    SUITS: optional List(&Choice(&["effective-test", "weak-test", "safety-first", "reliability-first"]));
    /// How much it catches.
    DETECTION: required Choice(&LEVELS);
    /// From 1, the cheapest, to 5.
    EXPENSE: required Whole(1, NeverOptimistic), at_most(5, Code::BadValue);
}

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
    pub fn read(reader: &mut Reader, handles: Field, selection: Field) -> Option<Self> {
        let handles =
            handles.items().filter_map(|fault| Some(&FAULTS[reader.chosen(fault)?])).collect();
        let fields = reader.map(selection)?;
        let mut properties = Vec::new();
        for key in [NEEDS, OFFERS, SUITS] {
            properties.extend(
                fields
                    .get(key)
                    .items()
                    .filter_map(|item| Some(key.choices()[reader.chosen(item)?])),
            );
        }
        let [channels, expense] = [CHANNELS, EXPENSE].map(|key| reader.count(fields.get(key)));
        let detection = reader.chosen(fields.get(DETECTION))?;
        Some(Self { handles, channels: channels?, properties, detection, expense: expense? })
    }

    pub fn has(&self, property: &str) -> bool {
        self.properties.contains(&property)
    }
}
