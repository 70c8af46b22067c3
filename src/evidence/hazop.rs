//! `hazop`: deviations from the design intent, and the actions that they call for.

use super::worksheet::{self, FILE, HAZARD, Layout, MOST_NAMED, Worksheet};
use crate::case::{Context, Fields, Kind, Model, Reader, Verdict, keys, keyword, table};
use crate::phrase::named;
use crate::source::Finding;
use crate::source::table::Column;

const DONE: &[&str] =
    &["true", "yes", "y", "closed", "done", "complete", "completed", "x", "✓", "✔", "1"];
/// These say that work remains, even where no action is written down. A plain `no` does not.
const UNDER_WAY: &[&str] = &["open", "pending", "in progress", "ongoing", "overdue", "not started"];

keys! { DEVIATION + HAZARD:
    /// The part of the design that is studied.
    NODE: optional Text;
    /// What deviates, such as flow or a deadline.
    PARAMETER: optional Text;
    /// How it deviates: `no`, `more`, `less`, `reverse`, `early`, `late`, or your own word.
    GUIDE_WORD: required Text;
    /// What could bring it about.
    CAUSE: optional Text;
    /// What would follow.
    CONSEQUENCE: optional Text;
    /// What already protects against it.
    SAFEGUARD: optional Text;
    /// What more must be done.
    ACTION: optional Text;
    /// Whether the action has been completed: `true`, `yes`, `closed`, `done` or `x`; or `false`,
    /// `no`, `open`, `in progress` or nothing. A date is refused, as it could be a due date.
    CLOSED: optional Either(&[Flag, Text]), default("false");
}
keys! { KEYS + FILE:
    /// The deviations, by name or in a list.
    DEVIATIONS: optional Either(&[Named(&Fields(DEVIATION)), List(&Fields(DEVIATION))]),
        known_by(&[NODE, PARAMETER, GUIDE_WORD]), presence(RemovingIsOptimistic);
}

const LAYOUT: Layout = Layout {
    inline: DEVIATIONS,
    columns: &[
        worksheet::ID,
        Column::optional(NODE.name).or(&["study node"]),
        Column::optional(PARAMETER.name).or(&["property"]),
        Column::required(GUIDE_WORD.name),
        Column::optional(CAUSE.name).or(&["causes", "possible causes"]),
        Column::optional(CONSEQUENCE.name).or(&["consequences"]),
        Column::optional(SAFEGUARD.name).or(&["safeguards", "existing safeguards"]),
        worksheet::HAZARDS,
        worksheet::ACTIONS,
        Column::optional(CLOSED.name).or(&["status", "action status"]),
    ],
    headings: &[NODE, PARAMETER, GUIDE_WORD],
    essential: ACTION,
};

pub const KIND: Kind = Kind {
    name: "hazop",
    help: "A hazard and operability study. It is open until every action is closed.",
    keys: &[KEYS, table::KEYS],
    judges: true,
    read,
};

struct Hazop(Worksheet<Deviation>);

struct Deviation {
    /// Node, parameter, guide word, cause and consequence.
    description: [String; 5],
    safeguard: String,
    hazards: Vec<String>,
    action: String,
    status: Status,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Closed,
    UnderWay,
    NotClosed,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    Some(Box::new(Hazop(LAYOUT.read(reader, fields, Deviation::read)?)))
}

impl Deviation {
    fn read(reader: &mut Reader, row: &Fields) -> Option<Self> {
        Some(Self {
            description: [NODE, PARAMETER, GUIDE_WORD, CAUSE, CONSEQUENCE]
                .map(|key| worksheet::text(reader, row, key)),
            safeguard: worksheet::text(reader, row, SAFEGUARD),
            hazards: worksheet::hazards(reader, row),
            action: worksheet::text(reader, row, ACTION),
            status: status(reader, row)?,
        })
    }

    /// A hazard with neither a safeguard nor an action has not been dealt with.
    fn needs_action(&self) -> bool {
        self.status == Status::UnderWay
            || worksheet::says_something(&self.action)
            || (!self.hazards.is_empty() && !worksheet::names_a_measure(&self.safeguard))
    }

    fn is_open(&self) -> bool {
        worksheet::is_undecided(&self.action)
            || (self.needs_action() && self.status != Status::Closed)
    }
}

fn status(reader: &mut Reader, row: &Fields) -> Option<Status> {
    let text = worksheet::text(reader, row, CLOSED);
    let is = |words: &[&str]| keyword(&text, words.iter().copied()).is_some();
    if is(DONE) {
        return Some(Status::Closed);
    } else if is(UNDER_WAY) {
        return Some(Status::UnderWay);
    } else if !worksheet::names_a_measure(&text) {
        return Some(Status::NotClosed);
    }
    // A date could be the day on which the action is due.
    let finding = finding!(BadValue, "`{text}` does not say whether the action is closed");
    reader.refuse(
        finding
            .hint("write `true` or `false`, `yes` or `no`, `closed` or `open`")
            .at(row.position(CLOSED)),
    )
}

impl Model for Hazop {
    fn checks(&self) -> Vec<(String, bool)> {
        let rows = self.0.rows.iter().map(|(_, row)| row);
        rows.map(|row| (row.description[..3].join(" "), !row.is_open())).collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let Worksheet { rows, gap, .. } = &self.0;
        let open = self.0.names(Deviation::is_open);
        let names = named(&open, MOST_NAMED);
        match (gap, open.len()) {
            (Some(gap), _) => context.judge(Verdict::Open, gap),
            (_, 0) => context.judge(Verdict::Holds, "every action is closed"),
            (_, 1) => context.judge(Verdict::Open, format!("deviation {names} is not closed")),
            _ => context.judge(Verdict::Open, format!("deviations {names} are not closed")),
        }
        if !context.explaining || rows.is_empty() {
            return Ok(());
        }
        let (mut deviations, mut actions) = (Vec::new(), Vec::new());
        for (name, row) in rows {
            let [node, parameter, guide_word, cause, consequence] = row.description.clone();
            let deviation = if parameter.is_empty() {
                guide_word
            } else {
                format!("{parameter}: {guide_word}")
            };
            deviations.push([
                name.clone(),
                node,
                deviation,
                cause,
                consequence,
                row.safeguard.clone(),
                row.hazards.join(", "),
            ]);
            if row.needs_action() {
                let action = match row.status {
                    _ if worksheet::says_something(&row.action) => &row.action,
                    Status::UnderWay => "None yet",
                    _ => "None, and no safeguard",
                };
                actions.push(
                    [name.as_str(), action, if row.is_open() { "Open" } else { "Closed" }]
                        .map(String::from),
                );
            }
        }
        let columns = ["Row", "Node", "Deviation", "Cause", "Consequence", "Safeguard", "Hazard"];
        context.show(worksheet::exhibit("Deviations", columns, &deviations, ""));
        if !actions.is_empty() {
            context.show(worksheet::exhibit("Actions", ["Row", "Action", "Status"], &actions, ""));
        }
        Ok(())
    }
}
