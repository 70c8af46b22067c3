//! The stable code of every finding, and of every change that `diff` calls out.

use std::fmt;

macro_rules! codes {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            /// As every output gives it.
            pub fn name(self) -> &'static str {
                [$($name,)*][self as usize]
            }
        }
    };
}

codes! {
    AssumptionAdded "assumption-added",
    AttributeChanged "attribute-changed",
    BadTemplate "bad-template",
    BadValue "bad-value",
    CannotWrite "cannot-write",
    ChallengeRemoved "challenge-removed",
    CheckMissing "check-missing",
    CheckRemoved "check-removed",
    ClaimRemoved "claim-removed",
    ConfidenceLower "confidence-lower",
    ContextRemoved "context-removed",
    CopiedLog "copied-log",
    CreditRaised "credit-raised",
    Cycle "cycle",
    DeadEnd "dead-end",
    DeadlineMissed "deadline-missed",
    Delivered "delivered",
    DependenceAssumed "dependence-assumed",
    DueLater "due-later",
    DuplicateId "duplicate-id",
    EqualPriorities "equal-priorities",
    EvidenceChanged "evidence-changed",
    ExclusionLifted "exclusion-lifted",
    ExportPartial "export-partial",
    ExtendedDeadlineNeeded "extended-deadline-needed",
    FailureRemoved "failure-removed",
    FailureSetAside "failure-set-aside",
    FileExists "file-exists",
    FleetingFailure "fleeting-failure",
    FormulaOutOfRange "formula-out-of-range",
    FrequencyRarer "frequency-rarer",
    HazardRemoved "hazard-removed",
    HeavyTail "heavy-tail",
    HistogramIncomplete "histogram-incomplete",
    HouseAssumed "house-assumed",
    IgnoredColumn "ignored-column",
    IgnoredRow "ignored-row",
    ImportChanged "import-changed",
    IndependenceAssumed "independence-assumed",
    IndependenceUntested "independence-untested",
    IndependentTests "independent-tests",
    InputRosier "input-rosier",
    InvalidRevision "invalid-revision",
    JustTested "just-tested",
    KindChanged "kind-changed",
    LaterVersion "later-version",
    LooseDoubt "loose-doubt",
    LowConfidence "low-confidence",
    MatrixChanged "matrix-changed",
    MatrixMilder "matrix-milder",
    MissesNotIndependent "misses-not-independent",
    MissingColumn "missing-column",
    MissingFile "missing-file",
    MissingGlyph "missing-glyph",
    MissingKey "missing-key",
    MissionTimeAssumed "mission-time-assumed",
    MixedVersions "mixed-versions",
    ModelEdited "model-edited",
    ModelRosier "model-rosier",
    NeverFails "never-fails",
    NewerFormat "newer-format",
    NoFleetSpread "no-fleet-spread",
    NoMajority "no-majority",
    NoOverrun "no-overrun",
    NoPdf "no-pdf",
    NoRepository "no-repository",
    NotInHistory "not-in-history",
    NotRare "not-rare",
    NotRecoverable "not-recoverable",
    NowHolds "now-holds",
    OffTheMatrix "off-the-matrix",
    OtherVersion "other-version",
    OutOfReach "out-of-reach",
    OverBudget "over-budget",
    PerfectCoverage "perfect-coverage",
    PerfectionUnargued "perfection-unargued",
    PlannedRemoved "planned-removed",
    PoorFit "poor-fit",
    PriorConflict "prior-conflict",
    PriorRosier "prior-rosier",
    RateNotConstant "rate-not-constant",
    RepeatedInput "repeated-input",
    RepeatedRow "repeated-row",
    ResponseBounded "response-bounded",
    ReviewOrphaned "review-orphaned",
    ReviewRemoved "review-removed",
    Reworded "reworded",
    RisingColumn "rising-column",
    SamplesNotIid "samples-not-iid",
    SeedChanged "seed-changed",
    SeverityMilder "severity-milder",
    ShallowClone "shallow-clone",
    SharedPart "shared-part",
    ShortMission "short-mission",
    SmallFleet "small-fleet",
    StageEarlier "stage-earlier",
    SupportBorrowed "support-borrowed",
    SupportRemoved "support-removed",
    Syntax "syntax",
    TailCutOff "tail-cut-off",
    TailDoubtful "tail-doubtful",
    TailTooCoarse "tail-too-coarse",
    TargetLooser "target-looser",
    TargetMoved "target-moved",
    TargetRemoved "target-removed",
    TestBorrowed "test-borrowed",
    TooFewSamples "too-few-samples",
    TooLarge "too-large",
    TotalsRow "totals-row",
    UncertaintyDropped "uncertainty-dropped",
    UncheckedDocument "unchecked-document",
    UncountedFailures "uncounted-failures",
    UndevelopedRemoved "undeveloped-removed",
    UnitMismatch "unit-mismatch",
    UnknownId "unknown-id",
    UnknownKey "unknown-key",
    UnknownRevision "unknown-revision",
    UnmitigatedHazard "unmitigated-hazard",
    UnreadSheet "unread-sheet",
    Unsupported "unsupported",
    Unused "unused",
    Usage "usage",
    ValueInDoubt "value-in-doubt",
    ValueRosier "value-rosier",
    VersionChanged "version-changed",
    VersionRelabelled "version-relabelled",
    WcetExceeded "wcet-exceeded",
    WcetOutOfOrder "wcet-out-of-order",
    WorstOnlyObserved "worst-only-observed",
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl serde::Serialize for Code {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
