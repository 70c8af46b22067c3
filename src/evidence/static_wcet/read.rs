//! The keys of `static-wcet` evidence, and its table of tasks.

use super::{Figure, StaticWcet, Task, tool_output};
use crate::case::{Expect, Fields, Key, Kind, Model, Reader, Shape, table};
use crate::codes::Code;
use crate::source::Finding;
use crate::source::table::Column;
use crate::units::{Amount, Unit};
use std::collections::BTreeMap;

const FIGURES: [&str; 4] = ["bound", "observed", "predicted", "budget"];

const TASK: &[Key] = &[
    Key::optional("bound", Shape::Value, "The bound from static analysis, as a time or in cycles."),
    Key::optional(
        "file",
        Shape::Text,
        "The output of OTAWA, Heptane or platin, in place of `bound`.",
    ),
    Key::optional(
        "function",
        Shape::Text,
        "The function whose result to take, if the output has several.",
    ),
    Key::optional("observed", Shape::Value, "The longest run that was measured."),
    Key::optional("predicted", Shape::Value, "The WCET predicted from measurements."),
    Key::optional("budget", Shape::Value, "The time that the task is allowed."),
];

/// The figures in their order, and then the task.
const COLUMNS: &[Column] = &[
    Column::required("bound").or(&["wcet", "static", "wcet bound", "static wcet"]).measured(),
    Column::optional("observed").or(&["measured", "high water mark"]).measured(),
    Column::optional("predicted").measured(),
    Column::optional("budget").measured(),
    Column::required("task").or(&["name", "function", "routine", "entry"]),
];
const NAME: usize = FIGURES.len();

pub const KIND: Kind = Kind {
    name: "static-wcet",
    help: "Bounds on execution time from static analysis.",
    keys: &[
        &[
            Key::optional("tool", Shape::Text, "The analyser and its version."),
            Key::optional(
                "clock",
                Shape::Value,
                "The processor's clock rate, for times given in cycles.",
            ),
            Key::optional("tasks", Shape::Named(&Shape::Fields(TASK)), "The tasks, by name."),
            Key::optional(
                "file",
                Shape::Text,
                "A table of tasks, with the columns task and bound.",
            ),
        ],
        table::KEYS,
    ],
    judges: true,
    read,
};

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let tool = reader.text(fields.get("tool")).map(String::from);
    let clock = reader.input(fields.get("clock"), Expect::RATE.positive().certain());
    let (errors, named) = (reader.findings.errors(), reader.named(fields.get("tasks")));
    let listed = if fields.has("file") {
        read_table(reader, fields)
    } else if named.is_empty() && reader.findings.errors() == errors {
        let hint = "name the tasks under `tasks`, or give a table of them as `file`";
        return match fields.has("tasks") {
            true => reader.refuse(
                Finding::error(Code::BadValue, "`tasks` is empty")
                    .at(fields.position("tasks"))
                    .hint(hint),
            ),
            false => reader.missing(fields, "tasks", hint),
        };
    } else {
        reader.forbid(
            fields,
            &table::KEYS.iter().map(|key| key.name).collect::<Vec<_>>(),
            "is only for a table",
        );
        Some(Vec::new())
    };
    // Whether a task needs a bound of its own cannot be told if the table could not be read.
    let (is_listed, mut tasks) = (listed.is_some(), listed.unwrap_or_default());
    let rows: BTreeMap<_, _> = tasks.iter().map(|task| task.name.clone()).zip(0..).collect();
    for pair in named {
        let (name, Some(given)) = (pair.0.name(), reader.fields(pair, &[TASK])) else { continue };
        let place = rows.get(name).copied().unwrap_or_else(|| {
            tasks.push(Task { name: name.into(), figures: Default::default() });
            tasks.len() - 1
        });
        let task = &mut tasks[place];
        if is_listed && task.figures[0].is_none() {
            reader.one_of(&given, &["bound", "file"]);
        }
        reader.part(name, |reader| add_figures(reader, &given, task));
    }
    let complete = is_listed && tasks.iter().all(|task| task.figures[0].is_some());
    complete.then(|| Box::new(StaticWcet { tool, clock, tasks }) as _)
}

/// Adds what the case itself says of a task to what the table may have said.
fn add_figures(reader: &mut Reader, given: &Fields, task: &mut Task) {
    for (key, figure) in FIGURES.into_iter().zip(&mut task.figures) {
        if figure.is_some() {
            let keys = if key == "bound" { vec![key, "file"] } else { vec![key] };
            reader.forbid(given, &keys, "gives a figure that the table already has");
        } else {
            let expect =
                if key == "observed" { Expect::EXPOSURE } else { Expect::EXPOSURE.positive() };
            *figure = reader.input(given.get(key), expect).map(Figure::Written);
        }
    }
    if !given.has("file") {
        return reader.forbid(given, &["function"], "chooses among the results in a `file`");
    }
    let function = reader.text(given.get("function"));
    let Some(file) = reader.attachment(given.get("file")) else { return };
    let bound = file.text().and_then(|text| tool_output::bound(&text, function));
    if let Some((cycles, at)) =
        reader.findings.take(bound.map_err(|finding| finding.or_at(given.position("file"))))
    {
        task.figures[0] = Some(Figure::Read(Amount::new(cycles, Unit::CYCLES), at));
    }
}

fn read_table(reader: &mut Reader, fields: &Fields) -> Option<Vec<Task>> {
    let file = reader.attachment(fields.get("file"))?;
    let table = table::read(reader, fields, &file, COLUMNS)?;
    let (mut tasks, mut lines) = (Vec::new(), BTreeMap::new());
    table.each(reader.findings, |row| {
        let refuse =
            |code, message: String, column| Finding::error(code, message).at(&row.at(column));
        let name = row
            .text(NAME)
            .ok_or_else(|| refuse(Code::BadValue, "this row names no task".into(), NAME))?;
        if let Some(line) = lines.insert(name, row.line()) {
            return Err(refuse(
                Code::DuplicateId,
                format!("`{name}` already has a bound, in line {line}"),
                NAME,
            ));
        }
        if row.amount(0)?.value == 0.0 {
            return Err(refuse(Code::BadValue, "`bound` must be above 0".into(), 0));
        }
        let mut task = Task { name: name.into(), figures: Default::default() };
        for column in (0..NAME).filter(|&column| row.text(column).is_some()) {
            task.figures[column] = Some(Figure::Read(row.amount(column)?, row.at(column)));
        }
        tasks.push(task);
        Ok(())
    })?;
    Some(tasks)
}
