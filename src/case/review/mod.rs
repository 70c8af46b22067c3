//! Who reviewed what, and whether it has changed since.

mod content;
mod record;

pub use content::{Content, Piece};

use super::{Case, Id, Section};
use crate::source::{Attachment, Finding, Findings, output, sha256};
use content::Cover;
use record::{Record, Signature, State};
use rustc_hash::FxHashMap;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// How many changes a message names.
const MOST_NAMED: usize = 4;

pub struct Review {
    pub by: String,
    /// YYYY-MM-DD.
    pub on: String,
    /// Whether the entry, and all that it rests on, is as the reviewer saw it.
    pub current: bool,
    sha256: String,
}

#[derive(Default)]
pub struct Reviews {
    pub file: Option<Attachment>,
    record: Record,
    reviews: FxHashMap<Id, Vec<Review>>,
    changes: FxHashMap<Id, String>,
}

/// The review file of the case whose main file is `main`. It is not `.yaml`, which `include` could match.
pub fn path(main: &Path) -> PathBuf {
    main.with_extension("reviews")
}

impl Reviews {
    pub(super) fn load(case: &Case, findings: &mut Findings) -> Self {
        let mut reviews = Self::default();
        let location = case.files[0].location.with_path(path(&case.path));
        if location.exists() {
            reviews.file = findings.take(Attachment::open(location));
            let record = reviews.file.as_ref().and_then(|file| Record::read(file, findings));
            reviews.record = record.unwrap_or_default();
        }
        if findings.errors() == 0 {
            let checked = reviews.check(case, findings);
            findings.take(checked);
        }
        reviews
    }

    fn check(&mut self, case: &Case, findings: &mut Findings) -> Result<(), Finding> {
        let signatures = &self.record.signatures;
        let reviewed =
            || signatures.keys().filter_map(|one| Some((case.index.get(&one.reviewed)?, one)));
        let now = states(case, reviewed().map(|(id, _)| id), Cover::Substance)?;
        // A review that holds the digests of whole files is current while they are the same.
        let others = reviewed().filter(|(id, one)| now[id].sha256 != one.sha256);
        let whole = states(case, others.map(|(id, _)| id), Cover::Whole)?;
        let now = Present([now, whole]);
        let mut latest: BTreeMap<Id, &Signature> = BTreeMap::new();
        for (signature, at) in signatures {
            let Some(id) = case.index.get(&signature.reviewed) else {
                let message =
                    format!("`{}` was reviewed, and is no longer in the case", signature.reviewed);
                let hint = "if it was renamed, review it under its new id; then delete this line";
                findings.push(Finding {
                    at: at.clone(),
                    ..finding!(ReviewOrphaned, "{message}").hint(hint)
                });
                continue;
            };
            let Signature { by, on, sha256, .. } = signature.clone();
            self.reviews.entry(id).or_default().push(Review {
                by,
                on,
                current: now.has(id, &sha256),
                sha256,
            });
            let last = latest.entry(id).or_insert(signature);
            *last = std::cmp::max_by_key(*last, signature, |one| &one.on);
        }
        latest.retain(|id, _| !self.reviews[id].iter().any(|review| review.current));
        let mut comparison =
            Comparison { case, then: &self.record.states, now: &now, found: FxHashMap::default() };
        for (id, signature) in latest {
            let (entry, what) = (&case[id], comparison.describe(id, &signature.sha256));
            let change = format!(
                "since {} reviewed `{}` on {}, {what}",
                signature.by, entry.id, signature.on
            );
            let hint = format!(
                "check it again, and record that with `safecase review CASE {} --by NAME`",
                entry.id
            );
            findings.push(finding!(EvidenceChanged, "{change}").at(&entry.at).hint(hint));
            self.changes.insert(id, change);
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.reviews.is_empty()
    }

    pub fn of(&self, id: Id) -> &[Review] {
        self.reviews.get(&id).map_or(&[], Vec::as_slice)
    }

    /// What changed in a reviewed entry, or in anything that it rests on, if no review of it is current.
    pub fn changed(&self, id: Id) -> Option<&str> {
        self.changes.get(&id).map(String::as_str)
    }
}

/// Records that some entries were reviewed as they stand. Their outdated reviews are left to git's history.
pub fn sign(case: &Case, ids: &[Id], by: &str, on: &str) -> Result<(), Finding> {
    let now = states(case, ids.iter().copied(), Cover::Substance)?;
    let mut record = case.reviews.record.clone();
    let signed: BTreeMap<_, _> = ids.iter().map(|&id| (&*case[id].id, id)).collect();
    record.signatures.retain(|old, _| {
        signed.get(&*old.reviewed).is_none_or(|&id| {
            let is_this = |review: &Review| review.current && review.sha256 == old.sha256;
            old.sha256 == now[&id].sha256
                || (old.by != by && case.reviews.of(id).iter().any(is_this))
        })
    });
    for &id in ids {
        let State { entry: reviewed, sha256, .. } = now[&id].clone();
        if !case.reviews.of(id).iter().any(|review| review.sha256 == sha256 && review.by == by) {
            record
                .signatures
                .insert(Signature { reviewed, by: by.into(), on: on.into(), sha256 }, None);
        }
    }
    record.states.extend(now.into_values().map(|state| (state.sha256.clone(), state)));
    let text = record.text(case.entries.iter().map(|entry| &*entry.id));
    output::write_bytes(&path(&case.path), text.as_bytes())
}

/// The present state of some entries, and of all that they rest on. The case must have no cycle.
fn states(
    case: &Case,
    ids: impl Iterator<Item = Id>,
    cover: Cover,
) -> Result<FxHashMap<Id, State>, Finding> {
    let mut states: FxHashMap<Id, State> = FxHashMap::default();
    for id in case.graph.beneath(ids, |_| true) {
        let (entry, content) = (&case[id], Content::covering(&case[id], cover)?);
        let mut keys = content.digests();
        if let (Section::Hazards, Some(risk)) =
            (entry.section, case.yaml.get(super::keys::RISK.name))
        {
            // Here alone the order of keys has a meaning: it can be that of the columns.
            let matrix =
                json!([Content::of_node(risk).digests(), case.risk.frequencies]).to_string();
            keys.insert("risk".into(), sha256(matrix.as_bytes()));
        }
        let used = case.graph.uses(id).map(|(used, _)| &states[&used]);
        let rests_on: BTreeMap<_, _> =
            used.map(|used| (used.entry.clone(), used.sha256.clone())).collect();
        let files: BTreeSet<_> = content.files.values().collect();
        let whole = json!([&*entry.id, entry.section.key(), keys, files, rests_on]).to_string();
        let (entry, sha256) = (entry.id.to_string(), sha256(whole.as_bytes()));
        states.insert(id, State { entry, sha256, keys, files: content.files, rests_on });
    }
    Ok(states)
}

/// The present states of entries, under each [`Cover`] that is needed.
struct Present([FxHashMap<Id, State>; 2]);

impl Present {
    fn of(&self, id: Id) -> impl Iterator<Item = &State> {
        self.0.iter().filter_map(move |states| states.get(&id))
    }

    fn has(&self, id: Id, digest: &str) -> bool {
        self.of(id).any(|state| state.sha256 == digest)
    }
}

/// Finds where the states that reviewers saw differ from the present ones.
struct Comparison<'a> {
    case: &'a Case,
    then: &'a BTreeMap<String, State>,
    now: &'a Present,
    /// The first few changes at or beneath an old state, by its digest.
    found: FxHashMap<&'a str, Vec<String>>,
}

impl<'a> Comparison<'a> {
    fn describe(&mut self, id: Id, digest: &'a str) -> String {
        let mut ahead = vec![(id, digest, false)];
        while let Some((id, digest, ready)) = ahead.pop() {
            // A merge may have lost the line, which costs only the detail.
            let Some(then) = self.then.get(digest) else { continue };
            let (case, present) = (self.case, self.now);
            let still_used = |name: &str| present.of(id).any(|now| now.rests_on.contains_key(name));
            let moved = then.rests_on.iter().filter(|(name, _)| still_used(name));
            let moved = moved
                .filter_map(|(name, old)| Some((case.index.get(name)?, old.as_str())))
                .filter(|(used, old)| !present.has(*used, old));
            if ready {
                // Under the cover that the reviewer did not use, an unchanged file differs too.
                let changes = present.of(id).map(|now| differences(then, now));
                let mut changes = changes.min_by_key(Vec::len).unwrap_or_default();
                for change in moved.filter_map(|(_, old)| self.found.get(old)).flatten() {
                    if changes.len() <= MOST_NAMED && !changes.contains(change) {
                        changes.push(change.clone());
                    }
                }
                self.found.insert(digest, changes);
            } else if !self.found.contains_key(digest) {
                self.found.insert(digest, Vec::new());
                ahead.push((id, digest, true));
                ahead.extend(moved.map(|(used, old)| (used, old, false)));
            }
        }
        match self.found.get(digest).map_or(&[][..], Vec::as_slice) {
            [] => "it or something that it rests on changed".into(),
            all if all.len() > MOST_NAMED => all[..MOST_NAMED].join(", ") + " and more",
            all => all.join(", "),
        }
    }
}

/// What differs in one entry itself.
fn differences(then: &State, now: &State) -> Vec<String> {
    let id = &now.entry;
    let keys: BTreeSet<_> = then.keys.keys().chain(now.keys.keys()).collect();
    let keys = keys.into_iter().filter(|key| then.keys.get(*key) != now.keys.get(*key));
    let files = now.files.iter().filter(|(_, new)| !then.files.values().any(|old| old == *new));
    let mut changes: Vec<_> =
        files.map(|(name, _)| format!("the file `{name}` of `{id}` changed")).collect();
    // The key that names a file changes with it.
    let keys: Vec<_> = keys.collect();
    if keys.len() > changes.len() {
        changes.extend(keys.iter().map(|key| format!("`{key}` of `{id}` changed")));
    }
    for (one, other, words) in [(now, then, "now rests"), (then, now, "no longer rests")] {
        let only = one.rests_on.keys().filter(|name| !other.rests_on.contains_key(*name));
        changes.extend(only.map(|name| format!("`{id}` {words} on `{name}`")));
    }
    changes.truncate(MOST_NAMED + 1);
    changes
}
