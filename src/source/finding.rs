//! Errors, warnings and notes as data: what, where, and what to do.

use super::Position;
use crate::codes::{Code, Level};
use crate::units::Mistake;

/// A finding with a code of the registry, and a message as `format!` takes it.
macro_rules! finding {
    ($code:ident, $($message:tt)+) => {
        $crate::source::Finding::new($crate::codes::Code::$code, format!($($message)+))
    };
}

/// How much a finding matters, from most to least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The input is invalid, and nothing is judged.
    Error,
    /// The input is valid, but someone should look at this.
    Warning,
    /// Something that was assumed or left out on purpose.
    Note,
}

impl Severity {
    /// As JSON gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    pub hint: Option<String>,
    pub at: Option<Position>,
}

impl Finding {
    /// At the severity that the registry gives its code.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let severity = match code.level() {
            Level::Error => Severity::Error,
            Level::Note => Severity::Note,
            Level::Warning | Level::Weakening | Level::Caution => Severity::Warning,
        };
        Self { severity, code, message: message.into(), hint: None, at: None }
    }

    /// Each name of the ring rests on the next, and the last on the first.
    pub fn cycle(mut ring: Vec<&str>) -> Self {
        let first = ring.first().copied().unwrap_or_default();
        if ring.len() > 11 {
            ring.splice(6..ring.len() - 3, ["…"]);
        }
        let message = format!("`{first}` rests on itself: {} → {first}", ring.join(" → "));
        Self::new(Code::Cycle, message).hint("remove one of these links")
    }

    pub fn at(self, at: &Position) -> Self {
        Self { at: Some(at.clone()), ..self }
    }

    /// Places a finding that has no position of its own.
    pub fn or_at(self, at: &Position) -> Self {
        if self.at.is_some() { self } else { self.at(at) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Hints at the nearest of the names that would have been right, or lists them if they are few.
    pub fn suggest<'a>(self, typed: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<_> = known.into_iter().collect();
        match nearest(typed, known.iter().copied()) {
            Some(name) => self.hint(format!("did you mean `{name}`?")),
            None if (1..=24).contains(&known.len()) => {
                self.hint(format!("known here: {}", known.join(", ")))
            }
            None => self,
        }
    }

    fn order(&self) -> (Severity, Option<(&str, u32, u32)>, &str, &str) {
        let place = self.at.as_ref().map(|at| (at.file.name.as_str(), at.line, at.column));
        (self.severity, place, self.code.name(), &self.message)
    }
}

impl From<Mistake> for Finding {
    fn from(mistake: Mistake) -> Self {
        Self { hint: mistake.hint, ..Self::new(mistake.code, mistake.message) }
    }
}

/// The known name that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (typed, allowed) = (typed.to_lowercase(), (typed.len() / 3).clamp(1, 3));
    known
        .into_iter()
        .filter(|name| name.len().abs_diff(typed.len()) <= allowed && name.len() <= 200)
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, name)| name)
}

/// The one sink for all findings of a run.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    list: Vec<Finding>,
    errors: usize,
}

impl Findings {
    pub fn push(&mut self, finding: Finding) {
        self.errors += usize::from(finding.severity == Severity::Error);
        self.list.push(finding);
    }

    /// The value, or `None` with its finding recorded.
    pub fn take<T>(&mut self, result: Result<T, Finding>) -> Option<T> {
        result.map_err(|finding| self.push(finding)).ok()
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Worst first, then by position, each once. Where there are errors, the rest would be noise.
    pub fn sorted(mut self) -> Vec<Finding> {
        self.list.retain(|finding| self.errors == 0 || finding.severity == Severity::Error);
        self.list.sort_by(|a, b| a.order().cmp(&b.order()));
        self.list.dedup_by(|a, b| a.order() == b.order());
        self.list
    }
}

impl Extend<Finding> for Findings {
    fn extend<All: IntoIterator<Item = Finding>>(&mut self, all: All) {
        all.into_iter().for_each(|finding| self.push(finding));
    }
}

impl From<Finding> for Findings {
    fn from(finding: Finding) -> Self {
        let mut findings = Self::default();
        findings.push(finding);
        findings
    }
}
