//! A way of combining channels, with the numbers that it takes.

use std::ops::{Index, IndexMut};

/// The simulator keeps one bit for each channel in a `u64`.
pub const MOST_CHANNELS: u32 = 64;

/// How channels are combined. Patterns that differ only in how they are built share a scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// One channel and nothing else: what the others are measured against.
    Bare,
    /// Two channels, and a comparator that must tell which of them is wrong.
    Duplex,
    /// At least `m` of `n` channels must agree.
    Vote,
    /// A monitor stops the one channel.
    Monitor,
    /// A monitor hands over to a fallback channel.
    Executive,
    /// More than half of `n` versions must agree.
    Majority,
    /// The first of `n` versions to pass the acceptance test is used.
    RecoveryBlock,
    /// Those of `n` versions that pass the acceptance test vote.
    AcceptanceVoting,
    /// The first of `n / 2` pairs to agree is used.
    SelfChecking,
    /// A recovery block whose versions vote if all are rejected.
    BackupVoting,
    /// Checks inside the one channel mend transient faults.
    Protected,
    /// A monitor, and a watchdog behind it.
    ThreeLevel,
    /// A reliable channel beside one that may be perfect.
    PerfectPair,
}

impl Scheme {
    /// The probabilities that must be given.
    pub fn required(self) -> &'static [Parameter] {
        use Parameter::*;
        match self {
            Self::Bare | Self::Vote | Self::Majority | Self::SelfChecking => &[Failure],
            Self::Duplex | Self::Monitor | Self::ThreeLevel => &[Failure, Coverage],
            Self::Executive => &[Failure, Coverage, FallbackFailure],
            Self::RecoveryBlock | Self::AcceptanceVoting | Self::BackupVoting => {
                &[Failure, FalseAccept, FalseReject]
            }
            Self::Protected => &[Failure, Coverage, Transient],
            Self::PerfectPair => &[Failure, Imperfect],
        }
    }

    /// The probabilities that are 0 unless given.
    pub fn optional(self) -> &'static [Parameter] {
        use Parameter::*;
        match self {
            Self::Vote | Self::Majority | Self::AcceptanceVoting | Self::BackupVoting => {
                &[VoterFailure, Common]
            }
            Self::Duplex | Self::SelfChecking => &[ComparatorFailure, Common],
            Self::Monitor | Self::Executive | Self::Protected => &[MonitorFailure, Common],
            Self::ThreeLevel => &[MonitorFailure, WatchdogCoverage, WatchdogFailure, Common],
            Self::Bare | Self::RecoveryBlock | Self::PerfectPair => &[Common],
        }
    }

    /// Whether the scheme runs `n` diverse versions of a program. These can be simulated.
    pub fn has_versions(self) -> bool {
        self.has_acceptance_test() || matches!(self, Self::Majority | Self::SelfChecking)
    }

    pub fn has_acceptance_test(self) -> bool {
        matches!(self, Self::RecoveryBlock | Self::AcceptanceVoting | Self::BackupVoting)
    }
}

/// A probability that a scheme may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Parameter {
    Failure,
    Coverage,
    FalseAccept,
    FalseReject,
    Transient,
    Imperfect,
    WatchdogCoverage,
    VoterFailure,
    ComparatorFailure,
    MonitorFailure,
    WatchdogFailure,
    FallbackFailure,
    Common,
}

/// Whether the versions share an acceptance test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tests {
    /// On a given demand it errs alike for every version.
    One,
    /// Each version has its own, and they err independently.
    #[default]
    Several,
}

/// A scheme with its numbers. Index it by `Parameter`.
#[derive(Clone, Copy, Debug)]
pub struct Design {
    pub scheme: Scheme,
    /// Channels or versions, at most `MOST_CHANNELS`.
    pub n: u32,
    /// How many must agree in a `Scheme::Vote`.
    pub m: u32,
    pub tests: Tests,
    pub(super) probabilities: [f64; Parameter::Common as usize + 1],
}

impl Design {
    /// A majority of `n` decides, and every probability is 0.
    pub fn new(scheme: Scheme, n: u32) -> Self {
        Self { scheme, n, m: n / 2 + 1, tests: Tests::default(), probabilities: Default::default() }
    }

    pub fn with(mut self, parameter: Parameter, probability: f64) -> Self {
        self[parameter] = probability;
        self
    }
}

impl Index<Parameter> for Design {
    type Output = f64;

    fn index(&self, parameter: Parameter) -> &f64 {
        &self.probabilities[parameter as usize]
    }
}

impl IndexMut<Parameter> for Design {
    fn index_mut(&mut self, parameter: Parameter) -> &mut f64 {
        &mut self.probabilities[parameter as usize]
    }
}
