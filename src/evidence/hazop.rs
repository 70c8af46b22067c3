//! `hazop`: deviations from the design intent, and the actions that they call for.

use super::worksheet::{self, Layout, Worksheet};
use crate::case::{Context, Fields, Key, Kind, Model, Reader, Shape, Verdict, keyword, table};
use crate::codes::Code;
use crate::source::Finding;
use crate::source::table::Column;

const CLOSED: &[&str] =
    &["true", "yes", "y", "closed", "done", "complete", "completed", "x", "✓", "✔", "1"];
/// These say that work remains, even where no action is written down. A plain `no` does not.
const UNDER_WAY: &[&str] = &["open", "pending", "in progress", "ongoing", "overdue", "not started"];

const DEVIATION: &[Key] = &[
    Key::optional("node", Shape::Text, "The part of the design that is studied."),
    Key::optional("parameter", Shape::Text, "What deviates, such as flow or a deadline."),
    Key::required(
        "guide_word",
        Shape::Text,
        "How it deviates: no, more, less, reverse, early, late and so on.",
    ),
    Key::optional("cause", Shape::Text, "What could bring it about."),
    Key::optional("consequence", Shape::Text, "What would follow."),
    Key::optional("safeguard", Shape::Text, "What already protects against it."),
    Key::optional("hazard", Shape::TEXTS, "The hazards to which it leads."),
    Key::optional("action", Shape::Text, "What more must be done."),
    Key::optional(
        "closed",
        Shape::Either(&[Shape::Flag, Shape::Text]),
        "Whether the action has been completed. False by default.",
    ),
];

const LAYOUT: Layout = Layout {
    inline: "deviations",
    keys: DEVIATION,
    columns: &[
        worksheet::ID,
        Column::optional("node").or(&["study node"]),
        Column::optional("parameter").or(&["property"]),
        Column::required("guide_word"),
        Column::optional("cause").or(&["causes", "possible causes"]),
        Column::optional("consequence").or(&["consequences"]),
        Column::optional("safeguard").or(&["safeguards", "existing safeguards"]),
        worksheet::HAZARD,
        worksheet::ACTION,
        Column::optional("closed").or(&["status", "action status"]),
    ],
    headings: &["node", "parameter", "guide_word"],
    amounts: &[],
    telling: "action",
};

pub const KIND: Kind = Kind {
    name: "hazop",
    help: "A hazard and operability study. It is open until every action is closed.",
    keys: &[
        &[
            Key::optional(
                "deviations",
                Shape::Either(&[
                    Shape::Named(&Shape::Fields(DEVIATION)),
                    Shape::List(&Shape::Fields(DEVIATION)),
                ]),
                "The deviations, by name.",
            ),
            worksheet::FILE,
        ],
        table::KEYS,
    ],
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
            description: ["node", "parameter", "guide_word", "cause", "consequence"]
                .map(|key| worksheet::text(reader, row, key)),
            safeguard: worksheet::text(reader, row, "safeguard"),
            hazards: worksheet::hazards(reader, row),
            action: worksheet::text(reader, row, "action"),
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
    let text = worksheet::text(reader, row, "closed");
    let is = |words: &[&str]| keyword(&text, words.iter().copied()).is_some();
    if is(CLOSED) {
        return Some(Status::Closed);
    } else if is(UNDER_WAY) {
        return Some(Status::UnderWay);
    } else if !worksheet::names_a_measure(&text) {
        return Some(Status::NotClosed);
    }
    // A date could be the day on which the action is due.
    let finding = Finding::error(
        Code::BadValue,
        format!("`{text}` does not say whether the action is closed"),
    );
    reader.refuse(
        finding
            .hint("write `true` or `false`, `yes` or `no`, `closed` or `open`")
            .at(row.position("closed")),
    )
}

impl Model for Hazop {
    fn checks(&self) -> Vec<(String, bool)> {
        let rows = self.0.rows.iter().map(|(_, row)| row);
        rows.map(|row| (row.description[..3].join(" "), !row.is_open())).collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let Worksheet { rows, gap } = &self.0;
        let open: Vec<_> =
            rows.iter().filter(|(_, row)| row.is_open()).map(|(name, _)| name.as_str()).collect();
        match (gap, open.len()) {
            (Some(gap), _) => context.judge(Verdict::Open, gap),
            (_, 0) => context.judge(Verdict::Holds, "every action is closed"),
            (_, 1) => context.judge(
                Verdict::Open,
                format!("deviation {} is not closed", worksheet::some_of(&open)),
            ),
            _ => context.judge(
                Verdict::Open,
                format!("deviations {} are not closed", worksheet::some_of(&open)),
            ),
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
                let action = if worksheet::says_something(&row.action) {
                    &row.action
                } else {
                    if row.status == Status::UnderWay {
                        "None yet"
                    } else {
                        "None, and no safeguard"
                    }
                };
                actions.push(
                    [name.as_str(), action, if row.is_open() { "Open" } else { "Closed" }]
                        .map(String::from),
                );
            }
        }
        let columns = ["Row", "Node", "Deviation", "Cause", "Consequence", "Safeguard", "Hazard"];
        context.show(worksheet::exhibit("Deviations", columns, &deviations));
        if !actions.is_empty() {
            context.show(worksheet::exhibit("Actions", ["Row", "Action", "Status"], &actions));
        }
        Ok(())
    }
}
