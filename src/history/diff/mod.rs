//! What changed between two revisions of a case, and what that did to its claims.

mod concerns;
mod edits;
mod effects;
mod markdown;
mod pair;
mod show;
mod walk;

pub use concerns::Concern;
pub use edits::Edit;
pub use effects::{Figure, Move, Shift};

use super::Revision;
use crate::assess::{Assessment, Options};
use crate::exhibit::Exhibit;
use crate::source::{Finding, Findings};
use pair::Pair;

pub struct Diff {
    pub from: Standing,
    pub to: Standing,
    /// Claims and hazards whose status changed, those that got worse first.
    pub shifts: Vec<Shift>,
    pub moves: Vec<Move>,
    /// Changes that make the case easier to pass, whatever they did to its claims.
    pub weakenings: Vec<Concern>,
    /// Changes that may do so, which only a person can tell.
    pub cautions: Vec<Concern>,
    pub edits: Vec<Edit>,
}

/// How one revision stands at its gate.
pub struct Standing {
    pub name: String,
    pub stage: &'static str,
    pub passes: bool,
}

impl Diff {
    pub fn new(old: &Revision, new: &Assessment, name: &str) -> Result<Self, Finding> {
        let standing = |assessment: &Assessment, name: &str| Standing {
            name: name.into(),
            stage: assessment.stage.name(),
            passes: assessment.gate.passes(),
        };
        let pair = Pair::new(&old.assessment, new)?;
        let edits = edits::find(&pair);
        let causes = effects::Causes::new(&pair, &edits);
        let (weakenings, cautions) = concerns::find(&pair);
        Ok(Self {
            from: standing(&old.assessment, &old.name),
            to: standing(new, name),
            shifts: effects::shifts(&pair, &causes),
            moves: effects::moves(&pair, &causes),
            weakenings,
            cautions,
            edits,
        })
    }

    /// No claim got worse, and the case was not weakened.
    pub fn passes(&self) -> bool {
        self.weakenings.is_empty() && !self.shifts.iter().any(|shift| shift.worse)
    }
}

/// What has changed in a case since a revision, as text and tables for a report.
pub fn changes_since(new: &Assessment, revision: &str) -> Result<Vec<Exhibit>, Findings> {
    let old =
        Revision::named(&new.case.path, revision, Options { explaining: false, ..new.options })?;
    let diff = Diff::new(&old, new, "this report")?;
    let opening = Exhibit::Text(format!("{} {}", diff.gates(), diff.summary()));
    Ok(std::iter::once(opening).chain(diff.tables().into_iter().map(Exhibit::Table)).collect())
}
