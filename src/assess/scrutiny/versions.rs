//! Whether a claim cites the version whose tests meet its target.

use crate::assess::evaluator::Evaluator;
use crate::assess::verdict::{Cause, Reason};
use crate::case::{Id, Purpose, Role, version};
use crate::phrase::listed;
use std::collections::BTreeSet;

impl Evaluator<'_> {
    /// Each piece of evidence directly under a claim must be of a tested version, or of one that it
    /// replaced. Further down, evidence may be about other parts, so one match is enough.
    pub(super) fn other_version(&self, claim: Id, quantities: &[Id]) -> Option<Reason> {
        let uses = self.in_play(quantities).flat_map(|(_, tested)| tested.live_uses());
        let tested = BTreeSet::from_iter(uses.filter_map(|used| used.version.as_deref()));
        tested.first()?;
        let mut known = BTreeSet::from_iter(tested.iter().copied().map(version::plain));
        for inference in
            quantities.iter().filter_map(|&id| self.case[id].quantity()?.inference.as_ref())
        {
            let own = inference.version.as_deref().unwrap_or_default();
            let earlier = inference.supersedes.iter().filter(|it| !version::is_later(it, own));
            known.extend(earlier.map(|earlier| version::plain(earlier)));
        }
        let cited = |id: Id| {
            let versions = self.versions_of(id);
            let fits = versions.iter().any(|one| known.contains(version::plain(one)));
            (!versions.is_empty()).then_some((id, versions, fits))
        };
        let direct = self.case[claim].support().filter_map(cited).find(|(.., fits)| !fits);
        let (evidence, versions, _) = direct.or_else(|| {
            let all = self.case.graph.beneath([claim], Role::is_support);
            let all = Vec::from_iter(all.into_iter().filter_map(cited));
            if all.iter().any(|(.., fits)| *fits) { None } else { all.into_iter().next() }
        })?;
        let (cited, tested) = (listed(versions, 4), listed(tested, 4));
        Some(self.reason(evidence, Cause::OtherVersion { cited, tested }))
    }

    fn versions_of(&self, evidence: Id) -> Vec<&str> {
        match self.states.test(evidence) {
            Some(test) if test.excluded.is_some() => Vec::new(),
            Some(test) => test.by_version().into_keys().flatten().collect(),
            None if self.case[evidence].item().is_none() => Vec::new(),
            None => Vec::from_iter(self.case[evidence].stated(Purpose::Version)),
        }
    }
}
