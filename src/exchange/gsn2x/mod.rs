//! Arguments in the YAML of gsn2x (<https://github.com/jonasthewolf/gsn2x>), in and out.

mod export;
mod import;
mod modules;
mod read;
mod rules;

pub use export::export;
pub use import::import;
pub use modules::{joined, separate};

use std::collections::BTreeSet;

type Keys = serde_json::Map<String, serde_json::Value>;

/// Holds, as written, the keys of an element or of the modules that mean nothing here.
const KEPT: &str = "x-gsn2x";
/// The type of a counter-element, which the kind of its claim does not tell.
const COUNTER: &str = "x-gsn2x-type";
/// Marks a defeater that stands for `defeated`, `defeatedRelation` or support by a counter-element.
const ADDED: &str = "x-gsn2x-added";
/// The key of `module` under which one file says which modules it was joined from.
const JOINED: &str = "safecaseModules";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Type {
    CounterGoal,
    CounterSolution,
    Solution,
    Goal,
    Strategy,
    Context,
    Assumption,
    Justification,
}

/// Each with its name and its prefix. A longer prefix comes before one that it starts with.
const TYPES: [(Type, &str, &str); 8] = [
    (Type::CounterGoal, "CounterGoal", "CG"),
    (Type::CounterSolution, "CounterSolution", "CSn"),
    (Type::Solution, "Solution", "Sn"),
    (Type::Goal, "Goal", "G"),
    (Type::Strategy, "Strategy", "S"),
    (Type::Context, "Context", "C"),
    (Type::Assumption, "Assumption", "A"),
    (Type::Justification, "Justification", "J"),
];

impl Type {
    fn name(self) -> &'static str {
        TYPES[self as usize].1
    }

    fn named(name: &str) -> Option<Self> {
        TYPES.iter().find(|known| known.1.eq_ignore_ascii_case(name)).map(|known| known.0)
    }

    fn of_id(id: &str) -> Option<Self> {
        TYPES.iter().find(|known| id.starts_with(known.2)).map(|known| known.0)
    }

    fn argues(self) -> bool {
        matches!(self, Self::Goal | Self::Strategy)
    }

    fn is_counter(self) -> bool {
        matches!(self, Self::CounterGoal | Self::CounterSolution)
    }

    fn is_context(self) -> bool {
        matches!(self, Self::Context | Self::Assumption | Self::Justification)
    }
}

/// Hands out names that differ from all before, even where letter case does not count.
#[derive(Default)]
struct Names(BTreeSet<String>);

impl Names {
    fn taken<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self(names.map(str::to_lowercase).collect())
    }

    fn fresh(&mut self, stem: &str, ending: &str) -> String {
        let (mut name, mut number) = (format!("{stem}{ending}"), 1);
        while !self.0.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{stem}-{number}{ending}");
        }
        name
    }

    /// A name for a file, which leads to no other folder.
    fn file(&mut self, wanted: &str) -> String {
        let name =
            wanted.rsplit(['/', '\\', ':']).next().unwrap_or_default().trim_start_matches('.');
        let (stem, ending) = name.split_at(name.find('.').unwrap_or(name.len()));
        self.fresh(if stem.is_empty() { "module" } else { stem }, ending)
    }
}

/// A file's name without `.gsn.yaml` or the like.
fn stem(file: &str) -> &str {
    [".yaml", ".yml", ".gsn"]
        .iter()
        .fold(file, |name, ending| name.strip_suffix(ending).unwrap_or(name))
}
