//! What stands against a number, from anything that it rests on.

use super::verdict::Reason;

#[derive(Clone, Default)]
pub struct Reservations {
    /// Why it supports nothing and meets no target.
    pub(super) doubt: Option<Reason>,
    /// It rests on evidence or a figure that does not exist yet, so it refutes nothing either.
    pub(super) planned: bool,
    /// What changed in its evidence after that was reviewed, or ran out.
    pub(super) changed: Option<Reason>,
    pub(super) expired: Option<Reason>,
}

impl Reservations {
    pub(super) fn and(self, other: &Self) -> Self {
        Self {
            doubt: self.doubt.or_else(|| other.doubt.clone()),
            planned: self.planned || other.planned,
            changed: self.changed.or_else(|| other.changed.clone()),
            expired: self.expired.or_else(|| other.expired.clone()),
        }
    }
}
