//! A comparison in sentences and tables, the same for a terminal, a pull request and a report.

mod json;
mod markdown;

pub use json::fields;

use super::terminal::{STRONG, Screen};
use crate::exhibit::{Exhibit, Table};
use crate::history::diff::{Concern, Diff, Edit, Standing};
use crate::phrase::and_more;
use std::collections::BTreeSet;

/// How many causes a row names, and how many clauses of an edit.
const MOST_CAUSES: usize = 5;
const MOST_DETAILS: usize = 8;

fn clauses(edit: &Edit, most: usize) -> String {
    first(edit.details.iter().cloned(), most)
}

fn subject(id: &Option<String>) -> String {
    id.as_ref().map_or("the case".into(), |id| format!("`{id}`"))
}

fn first(all: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = and_more(all.len(), most);
    all.take(most).collect::<Vec<_>>().join("; ") + &more
}

fn count(number: usize, one: &str, many: &str) -> Option<String> {
    (number > 0).then(|| format!("{number} {}", if number == 1 { one } else { many }))
}

impl Screen {
    pub fn diff(&mut self, diff: &Diff) {
        self.print(STRONG, &format!("From {} to {}", diff.from.name, diff.to.name)).end();
        self.line(&diff.gates());
        for mut table in diff.tables() {
            table.rows.iter_mut().for_each(|row| row[0] = row[0].replace('`', ""));
            self.end();
            self.table(&table);
        }
        self.end();
        self.outcome(diff.passes()).line(&format!(": {}", diff.summary()));
    }
}

impl Diff {
    /// For a report.
    pub fn exhibits(&self) -> Vec<Exhibit> {
        let opening = Exhibit::Text(format!("{} {}", self.gates(), self.summary()));
        std::iter::once(opening).chain(self.tables().into_iter().map(Exhibit::Table)).collect()
    }

    /// A sentence on how each revision stands at its gate.
    fn gates(&self) -> String {
        let Standing { name, stage, passes } = &self.from;
        let did = if *passes { "passed" } else { "failed" };
        let then = format!("At {name}, the case {did} the {stage} gate.");
        let verb = if self.to.passes { "passes" } else { "fails" };
        match (*stage == self.to.stage, *passes == self.to.passes) {
            (true, true) => format!("{then} It still {verb}."),
            (true, false) => format!("{then} It now {verb}."),
            (false, _) => format!("{then} It now {verb} the {} gate.", self.to.stage),
        }
    }

    /// The verdict, in a sentence.
    fn summary(&self) -> String {
        let worse = |hazards| {
            self.shifts.iter().filter(|shift| shift.worse && shift.is_hazard == hazards).count()
        };
        let clauses = [
            count(worse(false), "claim got worse", "claims got worse"),
            count(worse(true), "hazard became intolerable", "hazards became intolerable"),
            count(self.weakenings.len(), "change weakens the case", "changes weaken the case"),
        ];
        let clauses: Vec<_> = clauses.into_iter().flatten().collect();
        let caution = count(self.cautions.len(), "change needs", "changes need");
        let caution =
            caution.map(|count| format!(" {count} a reader's judgement.")).unwrap_or_default();
        match &clauses[..] {
            [] if self.tables().is_empty() => "Nothing in the case changed.".into(),
            [] => format!("No claim got worse, and no weakening was found.{caution}"),
            _ => format!("{}.{caution}", clauses.join(", and ")),
        }
    }

    /// Those that have rows, the gravest first. Ids and quotations stand in backticks.
    fn tables(&self) -> Vec<Table> {
        let concerns = |title, concerns: &[Concern]| {
            let row = |it: &Concern| [subject(&it.id), it.message.clone()];
            Table::new(title, &["Entry", "Change"]).with(concerns.iter().map(row))
        };
        let mut told = BTreeSet::new();
        let mut shifts = Table::new("Changes of status", &["Entry", "Before", "After", "Cause"]);
        for shift in &self.shifts {
            let [from, to] = [&shift.from, &shift.to].map(|side| side.as_deref().unwrap_or("–"));
            let cause = match (&shift.from, &shift.to) {
                (None, _) => "new".into(),
                (_, None) if shift.causes.is_empty() => "removed".into(),
                _ => self.causes(&shift.causes, &mut told),
            };
            let to = if shift.worse { format!("{to} (worse)") } else { to.into() };
            shifts.row([format!("`{}`", shift.id), from.into(), to, cause]);
        }
        let mut moves = Table::new("Numbers that moved", &["Number", "Before", "After", "Cause"]);
        for moved in &self.moves {
            let what = if moved.is_confidence { "confidence in " } else { "" };
            let [from, to] = [&moved.from, &moved.to].map(|figure| figure.text.clone());
            let causes = self.causes(&moved.causes, &mut told);
            moves.row([format!("{what}`{}`", moved.name), from, to, causes]);
        }
        let edits = self.edits.iter().map(|edit| [subject(&edit.id), clauses(edit, MOST_DETAILS)]);
        let edits = Table::new("All changes", &["Entry", "Change"]).with(edits);
        let weakenings = concerns("The case was weakened", &self.weakenings);
        let cautions = concerns("For a reader to judge", &self.cautions);
        let all = [weakenings, shifts, cautions, moves, edits];
        all.into_iter().filter(|table| !table.rows.is_empty()).collect()
    }

    /// Spells out a cause the first time, and then only names it.
    fn causes(&self, places: &[usize], told: &mut BTreeSet<usize>) -> String {
        let cause = |&place: &usize| match (&self.edits[place], told.insert(place)) {
            (edit, true) => format!("{}: {}", subject(&edit.id), clauses(edit, 2)),
            (edit, false) => subject(&edit.id),
        };
        if places.is_empty() { "–".into() } else { first(places.iter().map(cause), MOST_CAUSES) }
    }
}
