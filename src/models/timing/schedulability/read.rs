//! The keys of a `schedulability` model.

use super::{Declared, Schedulability};
use crate::case::{Expect, Fields, Key, Kind, Model, Reader, Shape};
use crate::codes::Code;
use crate::solve::timing::response::Policy;
use crate::source::Finding;

const MOST_TASKS: usize = 10_000;
const POLICIES: &[&str] = &["fixed-priority", "edf"];

const TASK: &[Key] = &[
    Key::required("wcet", Shape::Value, "The worst-case execution time."),
    Key::required(
        "period",
        Shape::Value,
        "The period, or the least time between arrivals of a sporadic task.",
    ),
    Key::optional("deadline", Shape::Value, "Counted from arrival. By default, the period."),
    Key::optional(
        "extended_deadline",
        Shape::Value,
        "A later deadline that is enough for safe operation.",
    ),
    Key::optional(
        "priority",
        Shape::Count,
        "1 is the highest. By default, the order of the deadlines.",
    ),
    Key::optional("jitter", Shape::Value, "The longest delay from a job's arrival to its release."),
    Key::optional(
        "blocking",
        Shape::Value,
        "The longest time for which less urgent work can hold up a job.",
    ),
    Key::optional(
        "sporadic",
        Shape::Flag,
        "Events trigger the task, so its period is an assumption about them.",
    ),
];

pub const KIND: Kind = Kind {
    name: "schedulability",
    help: "Response-time analysis of the tasks on one processor. It holds if every deadline is met.",
    keys: &[&[
        Key::required(
            "policy",
            Shape::Choice(POLICIES),
            "The scheduler: `fixed-priority` or `edf`.",
        ),
        Key::optional(
            "preemptive",
            Shape::Flag,
            "Whether a more urgent job interrupts a running one. True by default.",
        ),
        Key::optional(
            "context_switch",
            Shape::Value,
            "The cost of one context switch. Each job is charged two.",
        ),
        Key::optional(
            "confidence",
            Shape::Value,
            "With uncertain times, the confidence needed that all deadlines are met.",
        ),
        Key::required("tasks", Shape::Named(&Shape::Fields(TASK)), "The tasks, by name."),
    ]],
    judges: true,
    read,
};

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let policy = reader
        .choice(fields.get("policy"), POLICIES)
        .map(|place| [Policy::FixedPriority, Policy::Edf][place]);
    let preemptive = reader.flag(fields.get("preemptive")).unwrap_or(true);
    let context_switch = reader.input(fields.get("context_switch"), Expect::TIME);
    let (errors, named) = (reader.findings.errors(), reader.named(fields.get("tasks")));
    let refuse = |code, message: String| Finding::error(code, message).at(fields.position("tasks"));
    if named.is_empty() && fields.has("tasks") && reader.findings.errors() == errors {
        return reader.refuse(refuse(Code::BadValue, "`tasks` is empty".into()));
    }
    if named.len() > MOST_TASKS {
        return reader.refuse(refuse(
            Code::TooLarge,
            format!("one processor may have at most {MOST_TASKS} tasks"),
        ));
    }
    let all: Vec<_> = named
        .iter()
        .filter_map(|pair| Some((pair.0.name(), reader.fields(pair, &[TASK])?)))
        .collect();
    match all.iter().find(|(_, task)| task.has("priority")) {
        Some((_, task)) if policy == Some(Policy::Edf) => {
            let finding = Finding::warning(
                Code::Unused,
                "`priority` has no effect under EDF, which goes by deadlines",
            );
            reader.findings.push(finding.at(task.position("priority")));
        }
        Some(_) => {
            for (_, task) in all.iter().filter(|(_, task)| !task.has("priority")) {
                reader.missing::<()>(
                    task,
                    "priority",
                    "give a priority to every task, or to none for the order of the deadlines",
                );
            }
        }
        None => {}
    }
    let tasks: Vec<_> = all
        .iter()
        .map(|(name, task)| reader.part(name, |reader| read_task(reader, name, task)))
        .collect();
    let confidence = reader.input(fields.get("confidence"), Expect::CONFIDENCE);
    let tasks = tasks.into_iter().collect::<Option<_>>()?;
    Some(Box::new(Schedulability {
        policy: policy?,
        preemptive,
        context_switch,
        confidence,
        tasks,
    }))
}

fn read_task(reader: &mut Reader, name: &str, task: &Fields) -> Option<Declared> {
    let [wcet, period, deadline, extended_deadline] =
        ["wcet", "period", "deadline", "extended_deadline"]
            .map(|key| reader.input(task.get(key), Expect::TIME.positive()));
    let [jitter, blocking] =
        ["jitter", "blocking"].map(|key| reader.input(task.get(key), Expect::TIME));
    let (priority, sporadic) =
        (reader.count(task.get("priority")), reader.flag(task.get("sporadic")).unwrap_or(false));
    if priority == Some(0) {
        let finding =
            Finding::error(Code::BadValue, "`priority` cannot be 0").at(task.position("priority"));
        return reader.refuse(finding.hint("1 is the highest, and larger numbers are less urgent"));
    }
    let (name, at, deadline) = (name.to_owned(), task.at.clone(), deadline.or(period)?);
    Some(Declared {
        name,
        at,
        wcet: wcet?,
        period: period?,
        deadline,
        extended_deadline,
        jitter,
        blocking,
        priority,
        sporadic,
    })
}
