//! What evidence that traces requirements needs to know of a run.

use super::Junit;
use super::test::{Scope, Status, Test};
use rustc_hash::FxHashSet;

impl Junit {
    /// Each test with how it stands. A test outside `tests` earns nothing, but its failure counts,
    /// and a failure of a test is one of each of its parts.
    pub fn results(&self) -> Vec<(&Test, Status)> {
        let all = || self.tests.iter().chain(&self.others).filter(|test| test.scope == Scope::Test);
        let failed = all().filter(|test| test.status == Status::Failed).map(|test| &*test.name);
        let failed: FxHashSet<_> = failed.collect();
        let is_spoilt =
            |test: &Test| !failed.is_empty() && test.parents().any(|it| failed.contains(it));
        all()
            .map(|test| (test, if is_spoilt(test) { Status::Failed } else { test.status }))
            .collect()
    }

    /// Why the result of any test may be missing or wrong, as a clause.
    pub fn gap(&self) -> Option<String> {
        let is_gap = |test: &&Test| match test.scope {
            Scope::Test => test.status == Status::Missing && !self.awaited,
            Scope::Fixture | Scope::Suite => test.status != Status::Passed,
        };
        let ran = self.tests.iter().map(|test| &test.name);
        let too_few = || {
            let ran =
                if self.at_least > 1 { ran.collect::<FxHashSet<_>>().len() } else { ran.len() };
            ((ran as u64) < self.at_least && !self.awaited)
                .then(|| format!("it lists {ran} of at least {} tests", self.at_least))
        };
        let described = |test: &Test| {
            let clause = format!("`{}` is {}", test.name, test.status.name().to_lowercase());
            if test.message.is_empty() { clause } else { format!("{clause} ({})", test.message) }
        };
        self.tests.iter().find(is_gap).map(described).or_else(too_few)
    }

    pub fn is_awaited(&self) -> bool {
        self.awaited
    }
}
