//! The keys of a `schedulability` model.

use super::{Declared, Schedulability};
use crate::case::{Fields, Kind, Model, Reader, keys, table};
use crate::codes::Code;
use crate::models::every;
use crate::solve::timing::response::Policy;
use crate::source::Finding;

const MOST_TASKS: usize = 10_000;

keys! { TASK:
    /// The worst-case execution time, such as `wcet.control` or `run.bound`. If its source does not
    /// hold, the schedule supports nothing.
    WCET: required Number(Expect::TIME.positive(), LowerIsOptimistic), called(Code::InputRosier);
    /// The period, or the least time between arrivals of a sporadic task.
    PERIOD: required Number(Expect::TIME.positive(), HigherIsOptimistic);
    /// Counted from arrival. It may be shorter or longer than the period.
    DEADLINE: optional Number(Expect::TIME.positive(), HigherIsOptimistic), same_as(PERIOD), called(Code::InputRosier);
    /// A later deadline that is enough for safe operation. The verdict goes by it. EDF and the
    /// default priorities still go by `deadline`.
    EXTENDED_DEADLINE: optional Number(Expect::TIME.positive(), HigherIsOptimistic), presence(AddingIsOptimistic);
    /// 1 is the highest. Give it to all tasks or to none. Each of several equal tasks is analysed
    /// as the last of them.
    PRIORITY: optional Whole(1, ResultDecides), derived("the order of the deadlines");
    /// The longest delay from a job's arrival to its release. A response includes it.
    JITTER: optional Number(Expect::TIME, LowerIsOptimistic), default("0 s"), called(Code::InputRosier);
    /// The longest time for which less urgent work can hold up a job.
    BLOCKING: optional Number(Expect::TIME, LowerIsOptimistic), default("0 s"), called(Code::InputRosier);
    /// Events trigger the task. The analysis is the same, and reports list the least time between
    /// them as an assumption.
    SPORADIC: optional Flag, default("false"), changing(LowerIsOptimistic);
}

keys! { pub(super) KEYS:
    /// The scheduler.
    POLICY: required Choice(&["fixed-priority", "edf"]);
    /// Whether a more urgent job interrupts a running one.
    PREEMPTIVE: optional Flag, default("true");
    /// The cost of one context switch. Each job is charged two.
    CONTEXT_SWITCH: optional Number(Expect::TIME, LowerIsOptimistic), default("0 s");
    /// With uncertain times, the confidence needed that all deadlines are met. Without it, no
    /// sample may miss one.
    CONFIDENCE: optional Number(Expect::CONFIDENCE, LowerIsOptimistic), presence(AddingIsOptimistic), called(Code::InputRosier);
    /// The tasks by name, up to 10,000.
    TASKS: optional Named(&Fields(TASK)), presence(RemovingIsOptimistic);
    /// In place of `tasks`, a table with the column `task`, and one for each key of a task.
    FILE: optional Text, purpose(Purpose::File);
}

pub const KIND: Kind = Kind {
    name: "schedulability",
    help: "Response-time analysis of the tasks on one processor. It holds if every deadline is met.",
    keys: &[KEYS, table::KEYS],
    judges: true,
    read,
};

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let policy =
        reader.chosen(fields.get(POLICY)).map(|place| [Policy::FixedPriority, Policy::Edf][place]);
    let preemptive = reader.flag(fields.get(PREEMPTIVE));
    let context_switch = reader.value(fields.get(CONTEXT_SWITCH));
    let errors = reader.findings.errors();
    let rows = if reader.one_of(fields, &[TASKS, FILE])? == FILE {
        let file = reader.attachment(fields.get(FILE))?;
        Some(super::table::read(reader, fields, &file, TASK, MOST_TASKS)?)
    } else {
        table::forbid(reader, fields, "goes with `file`");
        None
    };
    let named = rows.as_ref().map_or_else(|| reader.named(fields.get(TASKS)), |rows| rows.pairs());
    let refuse = |code, message: String| Finding::new(code, message).at(fields.position(TASKS));
    if named.is_empty() && fields.has(TASKS) && reader.findings.errors() == errors {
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
    match all.iter().find(|(_, task)| task.has(PRIORITY)) {
        Some((_, task)) if policy == Some(Policy::Edf) => {
            let finding =
                finding!(Unused, "`priority` has no effect under EDF, which goes by deadlines");
            reader.findings.push(finding.at(task.position(PRIORITY)));
        }
        Some(_) => {
            let hint = "give a priority to every task, or to none for the order of the deadlines";
            all.iter().for_each(|(_, task)| reader.require(task, PRIORITY, hint));
        }
        None => {}
    }
    let read = |&(name, task): &(&str, Fields)| reader.part(name, |it| read_task(it, name, &task));
    let tasks = every(all.iter().map(read));
    let confidence = reader.value(fields.get(CONFIDENCE));
    let (policy, preemptive, tasks) = (policy?, preemptive?, tasks?);
    Some(Box::new(Schedulability { policy, preemptive, context_switch, confidence, tasks, rows }))
}

fn read_task(reader: &mut Reader, name: &str, task: &Fields) -> Option<Declared> {
    let [wcet, period, deadline, extended_deadline, jitter, blocking] =
        [WCET, PERIOD, DEADLINE, EXTENDED_DEADLINE, JITTER, BLOCKING]
            .map(|key| reader.value(task.get(key)));
    let (priority, sporadic) = (reader.count(task.get(PRIORITY)), reader.flag(task.get(SPORADIC))?);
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
