//! Monte Carlo simulation of the software patterns, demand by demand (Armoush 2010, section 5.5).
//!
//! It acts out each pattern's rules and shares no arithmetic with the formulas, so each checks the other.

use rand::Rng;
use rayon::prelude::*;

use super::Parameter::*;
use super::{Design, Scheme, Tests};
use crate::solve::random::{Stream, stream};

/// Demands that share a stream. Fixed, so that the counts do not depend on the number of threads.
const BATCH: u64 = 1 << 16;

/// Faults that lie at the same inputs in several versions. Each version still fails as often as before.
#[derive(Clone, Copy, Debug, Default)]
pub struct Correlation {
    /// The share of a version's failures that it has in common with the others.
    pub share: f64,
    /// How many versions have them, counted from the first.
    pub versions: u32,
}

/// How the simulated demands ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// With no right result.
    pub failed: u64,
    /// With a wrong result delivered.
    pub failed_unsafely: u64,
}

/// Puts `demands` demands to a design whose scheme `has_versions`.
///
/// Designs with equal `n`, `tests` and `seed` meet the same random numbers, so that a difference
/// between two patterns, or along a scan, is not noise.
/// `done` is told of each batch of demands as it ends.
pub fn simulate(
    design: &Design,
    correlation: Correlation,
    demands: u64,
    seed: u64,
    done: impl Fn(u64) + Sync,
) -> Tally {
    let faults = Faults::new(design, correlation);
    let batch = |index: u64| {
        let mut random = stream(seed, &format!("pattern demands {index}"));
        let mut tally = Tally::default();
        let size = BATCH.min(demands - index * BATCH);
        for _ in 0..size {
            let ending = faults.draw(&mut random).ending(design.scheme, design.n);
            tally.failed += u64::from(ending != Ending::Right);
            tally.failed_unsafely += u64::from(ending == Ending::Wrong);
        }
        done(size);
        tally
    };
    (0..demands.div_ceil(BATCH)).into_par_iter().map(batch).reduce(Tally::default, |a, b| Tally {
        failed: a.failed + b.failed,
        failed_unsafely: a.failed_unsafely + b.failed_unsafely,
    })
}

/// A probability as a threshold on 63 random bits, rounded up.
#[derive(Clone, Copy)]
struct Chance(u64);

impl Chance {
    fn new(probability: f64) -> Self {
        Self((probability * (1u64 << 63) as f64).ceil() as u64)
    }

    fn happens(self, random: &mut Stream) -> bool {
        random.next_u64() >> 1 < self.0
    }

    /// Bit i is set if it happens to version i.
    fn each(self, versions: std::ops::Range<u32>, random: &mut Stream) -> u64 {
        versions.fold(0, |bits, i| bits | u64::from(self.happens(random)) << i)
    }
}

/// What can go wrong on a demand.
struct Faults {
    n: u32,
    tests: Tests,
    correlated: u32,
    shared: Chance,
    /// What is left of `failure` for a correlated version, when the shared fault is not hit.
    unshared: Chance,
    failure: Chance,
    false_accept: Chance,
    false_reject: Chance,
    decider: Chance,
    common: Chance,
}

impl Faults {
    fn new(design: &Design, correlation: Correlation) -> Self {
        let shared = correlation.share * design[Failure];
        let unshared = if shared < 1.0 {
            (1.0 - correlation.share) * design[Failure] / (1.0 - shared)
        } else {
            0.0
        };
        let decider =
            if design.scheme == Scheme::SelfChecking { ComparatorFailure } else { VoterFailure };
        Self {
            n: design.n,
            tests: design.tests,
            correlated: correlation.versions.min(design.n),
            shared: Chance::new(shared),
            unshared: Chance::new(unshared),
            failure: Chance::new(design[Failure]),
            false_accept: Chance::new(design[FalseAccept]),
            false_reject: Chance::new(design[FalseReject]),
            decider: Chance::new(design[decider]),
            common: Chance::new(design[Common]),
        }
    }

    fn draw(&self, random: &mut Stream) -> Demand {
        let shared = if self.shared.happens(random) { first(self.correlated) } else { 0 };
        let wrong = shared
            | self.unshared.each(0..self.correlated, random)
            | self.failure.each(self.correlated..self.n, random);
        let mut errs = |chance: Chance| match self.tests {
            Tests::One => first(self.n) * u64::from(chance.happens(random)),
            Tests::Several => chance.each(0..self.n, random),
        };
        let passed =
            (wrong & errs(self.false_accept)) | (first(self.n) & !wrong & !errs(self.false_reject));
        Demand {
            wrong,
            passed,
            decider_failed: self.decider.happens(random),
            common: self.common.happens(random),
        }
    }
}

/// The bits of the first `versions` versions.
fn first(versions: u32) -> u64 {
    !u64::MAX.checked_shl(versions).unwrap_or(0)
}

/// One demand. Bit i is about version i.
struct Demand {
    wrong: u64,
    passed: u64,
    /// The voter, or the comparators and their selector.
    decider_failed: bool,
    common: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Right,
    /// The pattern knows that it has no result.
    Stopped,
    Wrong,
}

impl Demand {
    /// Wrong results are taken to agree with each other, which is the worst case.
    fn ending(&self, scheme: Scheme, n: u32) -> Ending {
        const LEADERS: u64 = 0x5555_5555_5555_5555;
        match scheme {
            _ if self.common => Ending::Wrong,
            Scheme::RecoveryBlock => self.earliest(self.passed),
            Scheme::BackupVoting if self.passed != 0 => self.earliest(self.passed),
            _ if self.decider_failed => Ending::Wrong,
            Scheme::SelfChecking => {
                self.earliest(!(self.wrong ^ self.wrong >> 1) & LEADERS & first(n))
            }
            Scheme::AcceptanceVoting if self.passed == 0 => Ending::Stopped,
            Scheme::AcceptanceVoting => self.vote(self.passed, Ending::Wrong),
            _ => self.vote(first(n), Ending::Stopped),
        }
    }

    fn earliest(&self, candidates: u64) -> Ending {
        match candidates {
            0 => Ending::Stopped,
            _ if self.wrong >> candidates.trailing_zeros() & 1 == 1 => Ending::Wrong,
            _ => Ending::Right,
        }
    }

    fn vote(&self, voters: u64, tie: Ending) -> Ending {
        match (voters & self.wrong).count_ones().cmp(&(voters & !self.wrong).count_ones()) {
            std::cmp::Ordering::Less => Ending::Right,
            std::cmp::Ordering::Equal => tie,
            std::cmp::Ordering::Greater => Ending::Wrong,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::assert_close;

    const SCHEMES: [Scheme; 5] = [
        Scheme::Majority,
        Scheme::RecoveryBlock,
        Scheme::AcceptanceVoting,
        Scheme::SelfChecking,
        Scheme::BackupVoting,
    ];

    fn design(scheme: Scheme, n: u32) -> Design {
        Design::new(scheme, n).with(Failure, 0.2).with(FalseAccept, 0.15).with(FalseReject, 0.3)
    }

    fn assert_near(count: u64, demands: u64, probability: f64) {
        let mean = demands as f64 * probability;
        assert!(
            (count as f64 - mean).abs() <= 4.0 * mean.sqrt(),
            "{count} failures where {mean} were expected"
        );
    }

    #[test]
    fn the_rules_weighed_over_every_possible_demand_give_the_formulas() {
        let weight = |bits: u64, among: u64, p: f64| {
            p.powi((bits & among).count_ones() as i32)
                * (1.0 - p).powi((!bits & among).count_ones() as i32)
        };
        for scheme in SCHEMES {
            for n in (2..=6).filter(|n| scheme != Scheme::SelfChecking || n % 2 == 0) {
                let (mut failed, mut failed_unsafely) = (0.0, 0.0);
                for (wrong, passed) in
                    (0..1 << n).flat_map(|wrong| (0..1 << n).map(move |passed| (wrong, passed)))
                {
                    let right = first(n) & !wrong;
                    let p = weight(wrong, first(n), 0.2)
                        * weight(passed, wrong, 0.15)
                        * weight(passed, right, 0.7);
                    let ending = Demand { wrong, passed, decider_failed: false, common: false }
                        .ending(scheme, n);
                    failed += if ending == Ending::Right { 0.0 } else { p };
                    failed_unsafely += if ending == Ending::Wrong { p } else { 0.0 };
                }
                let formula = design(scheme, n).outcome();
                assert_close(failed, formula.unreliability, 1e-12);
                assert_close(failed_unsafely, formula.unsafe_failure, 1e-12);
            }
        }
    }

    #[test]
    fn shared_tests_weak_voters_and_common_failures_agree_with_the_formulas() {
        for scheme in SCHEMES {
            let design = Design { tests: Tests::One, ..design(scheme, 4) };
            let design =
                design.with(VoterFailure, 0.05).with(ComparatorFailure, 0.03).with(Common, 0.02);
            let tally = simulate(&design, Correlation::default(), 40_000, 1, drop);
            assert_near(tally.failed, 40_000, design.outcome().unreliability);
            assert_near(tally.failed_unsafely, 40_000, design.outcome().unsafe_failure);
        }
    }

    #[test]
    fn correlated_faults_follow_their_closed_form() {
        let design = Design::new(Scheme::Majority, 3).with(Failure, 0.2);
        // Half of the failures are shared, 0.1; the rest strike 0.1 / 0.9 of the other demands.
        let own: f64 = 1.0 / 9.0;
        let all = simulate(&design, Correlation { share: 0.5, versions: 3 }, 100_000, 1, drop);
        assert_near(all.failed, 100_000, 0.1 + 0.9 * (3.0 * own.powi(2) - 2.0 * own.powi(3)));
        let two = simulate(&design, Correlation { share: 0.5, versions: 2 }, 100_000, 1, drop);
        assert_near(two.failed, 100_000, 0.1 + 0.9 * (own.powi(2) + 2.0 * own * (1.0 - own) * 0.2));
    }

    #[test]
    fn counts_every_demand_once_even_with_the_most_versions() {
        let design = Design::new(Scheme::Majority, 64).with(Failure, 1.0);
        let tally = simulate(&design, Correlation { share: 1.0, versions: 64 }, 1000, 1, drop);
        assert_eq!(tally, Tally { failed: 1000, failed_unsafely: 1000 });
        let design = Design { n: 2, ..design };
        assert_eq!(simulate(&design, Correlation::default(), BATCH + 7, 1, drop).failed, BATCH + 7);
    }
}
