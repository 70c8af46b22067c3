//! What stands against a number, from anything that it rests on.

#[derive(Clone, Default)]
pub struct Reservations {
    /// Why it supports nothing and meets no target, as a clause: "`soak` is challenged by `D1`".
    pub doubt: Option<String>,
    /// It rests on evidence that does not exist yet, so it refutes nothing either.
    pub planned: bool,
    /// What changed in its evidence after that was reviewed.
    pub changed: Option<String>,
}

impl Reservations {
    pub fn and(self, other: &Self) -> Self {
        Self {
            doubt: self.doubt.or_else(|| other.doubt.clone()),
            planned: self.planned || other.planned,
            changed: self.changed.or_else(|| other.changed.clone()),
        }
    }
}
