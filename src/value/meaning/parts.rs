//! The parts that a result rests on, and which inputs of a calculation have one in common.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Those under one result of a tree. The same result used twice stands for two copies of a design.
pub(super) struct Parts {
    pub model: String,
    pub measure: String,
    pub names: Vec<Box<str>>,
}

/// An input that has a part in common with some earlier ones.
pub(super) struct Overlap<'a> {
    pub input: usize,
    pub earlier: BTreeSet<usize>,
    /// The first such part, and two results that rest on it.
    pub part: &'a str,
    pub results: [&'a Parts; 2],
}

impl Parts {
    pub fn key(&self) -> (&str, &str) {
        (&self.model, &self.measure)
    }
}

pub(super) fn overlaps<'a>(inputs: &[&'a [Arc<Parts>]]) -> Vec<Overlap<'a>> {
    if inputs.iter().filter(|own| !own.is_empty()).count() < 2 {
        return Vec::new();
    }
    let mut users = FxHashMap::<String, Vec<(usize, &Parts)>>::default();
    let mut all = Vec::new();
    for (input, own) in inputs.iter().enumerate() {
        let mut overlap = None;
        for parts in own.iter().map(Arc::as_ref) {
            for part in &parts.names {
                let users = users.entry(part.to_lowercase()).or_default();
                for &(other, its) in users.iter() {
                    if other != input && its.key() != parts.key() {
                        let (earlier, results) = (BTreeSet::new(), [its, parts]);
                        let found =
                            overlap.get_or_insert(Overlap { input, earlier, part, results });
                        found.earlier.insert(other);
                    }
                }
                users.push((input, parts));
            }
        }
        all.extend(overlap);
    }
    all
}
