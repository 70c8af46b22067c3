//! The probabilities that a design fails, and fails unsafely (Armoush 2010, chapters 7 to 9).
//!
//! The thesis gives reliabilities, and 1 − R has no digits left at 1e-16. Here each result is a sum
//! of the ways to fail, so only inputs are ever subtracted from 1.

use super::Parameter::*;
use super::{Design, Scheme, Tests};

/// Probabilities for one demand or mission.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// No right result is delivered.
    pub unreliability: f64,
    /// A wrong result is delivered as if it were right.
    pub unsafe_failure: f64,
}

impl Outcome {
    fn new(unsafe_failure: f64, safe_failure: f64) -> Self {
        Self { unreliability: unsafe_failure + safe_failure, unsafe_failure }
    }

    fn all_unsafe(probability: f64) -> Self {
        Self::new(probability, 0.0)
    }

    /// With a part in series whose failure is taken at its worst: unsafe.
    pub fn behind(self, part: f64) -> Self {
        Self {
            unreliability: either(part, self.unreliability),
            unsafe_failure: either(part, self.unsafe_failure),
        }
    }
}

impl Design {
    pub fn outcome(&self) -> Outcome {
        let shared = self.tests == Tests::One && self.scheme.has_acceptance_test();
        let outcome =
            if shared { self.with_one_test() } else { self.independent() }.behind(self[Common]);
        // Rounding can carry a sum just past 1.
        Outcome {
            unreliability: outcome.unreliability.min(1.0),
            unsafe_failure: outcome.unsafe_failure.min(1.0),
        }
    }

    /// The failure probability of one bare channel, all of it counted as unsafe.
    pub fn baseline(&self) -> f64 {
        either(self[Common], self[Failure])
    }

    /// The share of the bare channel's failures that is gone when `remaining` is left: RRI for the
    /// unreliability, RSI for unsafe failure (Eqs. 4.1, 4.3). A faultless channel cannot be improved.
    pub fn improvement(&self, remaining: f64) -> f64 {
        if remaining == self.baseline() { 0.0 } else { 1.0 - remaining / self.baseline() }
    }

    /// On each demand the one test either passes all wrong results or none, and likewise for right ones.
    fn with_one_test(&self) -> Outcome {
        let cases = |p: f64| [(1.0, p), (0.0, 1.0 - p)];
        let mut total = Outcome::default();
        for (accepts_wrong, first) in cases(self[FalseAccept]) {
            for (rejects_right, second) in cases(self[FalseReject]) {
                let given = self
                    .with(FalseAccept, accepts_wrong)
                    .with(FalseReject, rejects_right)
                    .independent();
                total.unreliability += first * second * given.unreliability;
                total.unsafe_failure += first * second * given.unsafe_failure;
            }
        }
        total
    }

    fn independent(&self) -> Outcome {
        let (f, n) = (self[Failure], self.n);
        let missed = either(self[MonitorFailure], 1.0 - self[Coverage]);
        match self.scheme {
            Scheme::Bare => Outcome::all_unsafe(f),
            Scheme::Duplex => {
                Outcome::all_unsafe(f * f + 2.0 * f * (1.0 - f) * (1.0 - self[Coverage]))
                    .behind(self[ComparatorFailure])
            }
            Scheme::Vote => vote(self.m, n, f).behind(self[VoterFailure]),
            Scheme::Majority => vote(n / 2 + 1, n, f).behind(self[VoterFailure]),
            Scheme::Monitor => Outcome { unreliability: f, unsafe_failure: f * missed },
            Scheme::Executive => Outcome::all_unsafe(f * either(missed, self[FallbackFailure])),
            Scheme::Protected => Outcome::all_unsafe(f * either(missed, 1.0 - self[Transient])),
            Scheme::ThreeLevel => Outcome {
                unreliability: f,
                unsafe_failure: f
                    * missed
                    * either(self[WatchdogFailure], 1.0 - self[WatchdogCoverage]),
            },
            Scheme::PerfectPair => Outcome::all_unsafe(f * self[Imperfect]),
            // Eq. 8.29 lets a later pair rescue one that agreed on a wrong result, which it cannot.
            Scheme::SelfChecking => {
                in_turn(n / 2, f * f, 2.0 * f * (1.0 - f)).behind(self[ComparatorFailure])
            }
            Scheme::RecoveryBlock => {
                let tested = Tested::of(self);
                in_turn(n, tested.wrong_passed, tested.rejected())
            }
            Scheme::AcceptanceVoting => {
                Tested::of(self).acceptance_voting(n).behind(self[VoterFailure])
            }
            Scheme::BackupVoting => Tested::of(self).backup_voting(n, self[VoterFailure]),
        }
    }
}

/// The four things that can happen to a version's result at its acceptance test.
struct Tested {
    right_passed: f64,
    wrong_passed: f64,
    right_rejected: f64,
    wrong_rejected: f64,
}

impl Tested {
    fn of(design: &Design) -> Self {
        let (f, accept, reject) = (design[Failure], design[FalseAccept], design[FalseReject]);
        Self {
            right_passed: (1.0 - f) * (1.0 - reject),
            wrong_passed: f * accept,
            right_rejected: (1.0 - f) * reject,
            wrong_rejected: f * (1.0 - accept),
        }
    }

    fn rejected(&self) -> f64 {
        self.right_rejected + self.wrong_rejected
    }

    /// Eq. 8.26, in which a tie among the passed results is unsafe.
    fn acceptance_voting(&self, n: u32) -> Outcome {
        let outvoted = |passed: u32| {
            at_least(passed.div_ceil(2), passed, self.wrong_passed, self.right_passed)
        };
        let unsafe_failure =
            (1..=n).map(|k| choose(n, k) * power(self.rejected(), n - k) * outvoted(k)).sum();
        Outcome::new(unsafe_failure, power(self.rejected(), n))
    }

    /// Eqs. 8.44 and 8.51. The voter matters only when every version has been rejected.
    fn backup_voting(&self, n: u32, voter: f64) -> Outcome {
        let block = in_turn(n, self.wrong_passed, self.rejected()).unsafe_failure;
        let failing = |wrong: u32| {
            let outvoted = at_least(wrong, n, self.wrong_rejected, self.right_rejected);
            block + voter * power(self.rejected(), n) + (1.0 - voter) * outvoted
        };
        Outcome { unreliability: failing(n.div_ceil(2)), unsafe_failure: failing(n / 2 + 1) }
    }
}

/// Eqs. 7.21 and 7.24: fewer than `m` channels are right; at least `m` are wrong, and agree.
fn vote(m: u32, n: u32, f: f64) -> Outcome {
    Outcome {
        unreliability: at_least(n - m + 1, n, f, 1.0 - f),
        unsafe_failure: at_least(m, n, f, 1.0 - f),
    }
}

/// Stages tried in turn, each of which delivers a wrong result, declines, or delivers a right one.
fn in_turn(stages: u32, wrong: f64, declines: f64) -> Outcome {
    Outcome::new((0..stages).map(|i| power(declines, i) * wrong).sum(), power(declines, stages))
}

/// The sum of C(n, i)·pⁱ·qⁿ⁻ⁱ for i from `k` to `n`.
fn at_least(k: u32, n: u32, p: f64, q: f64) -> f64 {
    let (mut ways, mut sum) = (1.0, 0.0);
    for i in (k..=n).rev() {
        sum += ways * power(p, i) * power(q, n - i);
        ways = ways * f64::from(i) / f64::from(n - i + 1);
    }
    sum
}

fn choose(n: u32, k: u32) -> f64 {
    (0..k).fold(1.0, |ways, i| ways * f64::from(n - i) / f64::from(i + 1))
}

fn power(base: f64, exponent: u32) -> f64 {
    base.powi(exponent as i32)
}

/// The probability of at least one of two independent events.
fn either(first: f64, second: f64) -> f64 {
    first + (1.0 - first) * second
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::assert_close;

    fn tested(scheme: Scheme, n: u32, f: f64, accept: f64, reject: f64) -> Design {
        Design::new(scheme, n).with(Failure, f).with(FalseAccept, accept).with(FalseReject, reject)
    }

    #[test]
    fn keeps_its_digits_at_one_in_a_trillion() {
        let f = 1e-12;
        let covered = |scheme| Design::new(scheme, 1).with(Coverage, 1.0);
        let majority = |n| Design::new(Scheme::Majority, n);
        // The leading terms; the next are smaller by a factor of about f.
        for (design, unreliability, unsafe_failure) in [
            (Design::new(Scheme::Duplex, 2).with(Coverage, 1.0), 1e-24, 1e-24),
            (Design::new(Scheme::Duplex, 2).with(Coverage, 0.75), 5e-13, 5e-13),
            (majority(3), 3e-24, 3e-24),
            (majority(4), 6e-24, 4e-36),
            (Design { m: 2, ..Design::new(Scheme::Vote, 5) }, 5e-48, 1e-23),
            (Design::new(Scheme::SelfChecking, 4), 5e-24, 1e-24),
            (covered(Scheme::Monitor).with(MonitorFailure, f), 1e-12, 1e-24),
            (covered(Scheme::Executive).with(FallbackFailure, f), 1e-24, 1e-24),
            (tested(Scheme::RecoveryBlock, 2, f, f, f), 5e-24, 1e-24),
            (tested(Scheme::AcceptanceVoting, 3, f, 0.0, f), 8e-36, 0.0),
            (tested(Scheme::AcceptanceVoting, 2, f, f, f), 6e-24, 2e-24),
            (tested(Scheme::BackupVoting, 3, f, 0.0, f), 4e-36, 4e-36),
            (majority(3).with(Common, 1e-24).with(VoterFailure, 1e-24), 5e-24, 5e-24),
        ] {
            let outcome = design.with(Failure, f).outcome();
            assert_close(outcome.unreliability, unreliability, 1e-10);
            assert_close(outcome.unsafe_failure, unsafe_failure, 1e-10);
        }
    }

    #[test]
    fn one_test_for_all_versions_is_a_single_point_of_failure() {
        let (f, reject) = (0.01, 0.02);
        let design =
            Design { tests: Tests::One, ..tested(Scheme::RecoveryBlock, 3, f, 0.0, reject) };
        assert_close(design.outcome().unreliability, reject + (1.0 - reject) * f * f * f, 1e-14);
        let design =
            Design { tests: Tests::One, ..tested(Scheme::AcceptanceVoting, 3, f, 0.1, 0.0) };
        assert_close(design.outcome().unsafe_failure, 0.1 * (3.0 * f * f - 2.0 * f * f * f), 1e-14);
    }

    #[test]
    fn a_failed_backup_voter_matters_only_when_every_version_is_rejected() {
        let design = tested(Scheme::BackupVoting, 3, 0.0, 0.1, 0.2).with(VoterFailure, 0.5);
        assert_close(design.outcome().unsafe_failure, 0.5 * 0.008, 1e-14);
    }

    #[test]
    fn a_faultless_channel_shows_no_improvement() {
        let design = Design::new(Scheme::Majority, 3);
        assert_eq!(design.improvement(design.outcome().unreliability), 0.0);
    }

    #[test]
    fn backup_voting_is_never_less_reliable_than_the_plain_block() {
        let grid = [0.0, 1e-9, 0.01, 0.3, 0.9, 1.0];
        for n in [2, 3, 4, 7, 64] {
            for (f, accept, reject) in
                grid.iter().flat_map(|&f| grid.map(|a| grid.map(|r| (f, a, r)))).flatten()
            {
                for tests in [Tests::One, Tests::Several] {
                    let [plain, backed] =
                        [Scheme::RecoveryBlock, Scheme::BackupVoting].map(|scheme| {
                            Design { tests, ..tested(scheme, n, f, accept, reject) }.outcome()
                        });
                    assert!(
                        backed.unreliability <= plain.unreliability * (1.0 + 1e-13),
                        "{n} {f} {accept} {reject}"
                    );
                    assert!(plain.unsafe_failure <= backed.unsafe_failure);
                    assert!(backed.unsafe_failure <= backed.unreliability);
                }
            }
        }
    }
}
