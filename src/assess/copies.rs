//! One test under two names.

use super::evaluator::Evaluator;
use super::tested::{Tested, Use};
use crate::case::keys::URL;
use crate::case::{Case, Entry, Id, Purpose};
use crate::source::{Findings, hexadecimal};
use petgraph::unionfind::UnionFind;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;

/// For each use of a test, the place of the one that stands for it: its own, unless it is a copy.
///
/// Copies have the same figures and a mark in common. The one that stands for them is one that has
/// been run, and of those the least credited.
pub(super) fn originals(with: &Evaluator, uses: &[&Use]) -> Vec<usize> {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for (place, used) in uses.iter().enumerate().filter(|(_, used)| used.as_run.exposure > 0.0) {
        let figures = (used.as_run.failures, format!("{:.9e}", used.as_run.exposure));
        alike.entry(figures).or_default().push(place);
    }
    let mut copies = UnionFind::<usize>::new(uses.len());
    for places in alike.into_values().filter(|places| places.len() > 1) {
        let mut first_with = BTreeMap::new();
        for place in places {
            for mark in marks(with, uses[place].test) {
                copies.union(*first_with.entry(mark).or_insert(place), place);
            }
        }
    }
    let rank = |place: usize| (with.case[uses[place].test].is_planned(), uses[place].credited);
    let (groups, mut best) = (copies.into_labeling(), BTreeMap::new());
    for (place, group) in groups.iter().enumerate() {
        let best = best.entry(group).or_insert(place);
        if rank(place) < rank(*best) {
            *best = place;
        }
    }
    groups.iter().map(|group| best[group]).collect()
}

/// Its `url`, its `ref`, and the place where its figures are written or the text of its log.
fn marks(with: &Evaluator, test: Id) -> Vec<String> {
    let entry = &with.case[test];
    let names = names(entry);
    let written = with.states.test(test).and_then(|test| test.written_at.as_ref());
    let logs = entry.files.iter().filter_map(|log| match log.text() {
        // A copy may have other line ends, or another encoding.
        Ok(file) => Some(hexadecimal(&Sha256::digest(file.text.trim_end()))),
        Err(_) => log.digest().ok(),
    });
    let record = written.map(ToString::to_string).into_iter().chain(logs);
    let source = entry.stated(Purpose::Source).map(str::to_lowercase);
    // Two tests that are named differently may share their figures through `<<`.
    let unnamed = record.map(|record| format!("{record} {names:?} {source:?}"));
    Vec::from_iter(unnamed.chain(names.iter().cloned()))
}

/// Its `url` and its `ref`.
pub(super) fn names(test: &Entry) -> Vec<String> {
    let names = [test.written(URL), test.stated(Purpose::Reference)].into_iter().flatten();
    let names = names.map(|name| name.trim_end_matches('/').to_lowercase());
    names.filter(|name| !name.is_empty()).collect()
}

/// Warns of tests that are added up though they cite one record: one may be an earlier total of the other.
pub(super) fn check_namesakes(case: &Case, tested: &Tested, findings: &mut Findings) {
    let mut first_with = BTreeMap::new();
    for test in tested.live_uses().map(|used| &case[used.test]) {
        let source = test.stated(Purpose::Source).map(str::to_lowercase);
        let firsts = names(test).into_iter();
        let firsts =
            firsts.map(|name| *first_with.entry((name, source.clone())).or_insert(&test.id));
        if let Some(first) = Vec::from_iter(firsts).into_iter().find(|first| **first != test.id) {
            let finding = finding!(
                CopiedTest,
                "`{}` cites the same record as `{first}`, and their exposures are added",
                test.id
            );
            let hint = "if one includes the other, keep the later; if not, give each its own `url`, `ref` or `source`";
            findings.push(finding.at(&test.at).hint(hint));
        }
    }
}
