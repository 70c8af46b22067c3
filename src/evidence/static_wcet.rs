//! Bounds on execution time from static analysis.

use crate::case::{Context, Expect, Fields, Input, Key, Kind, Model, Reader, Shape, Verdict};
use crate::source::Finding;
use crate::units::{Amount, Round, Unit};
use crate::value::Side;

const TASK: &[Key] = &[
    Key::required("bound", Shape::Value, "The bound from static analysis, as a time or in cycles."),
    Key::optional("observed", Shape::Value, "The longest run that was measured."),
    Key::optional("budget", Shape::Value, "The time that the task is allowed."),
];

pub const KIND: Kind = Kind {
    name: "static-wcet",
    help: "Bounds on execution time from static analysis.",
    keys: &[&[
        Key::optional("tool", Shape::Text, "The analyser and its version."),
        Key::optional(
            "clock",
            Shape::Value,
            "The processor's clock rate, for times given in cycles.",
        ),
        Key::required("tasks", Shape::Named(&Shape::Fields(TASK)), "The tasks, by name."),
    ]],
    judges: true,
    read,
};

struct StaticWcet {
    clock: Option<Input>,
    /// Each with its bound, observed time and budget.
    tasks: Vec<(String, [Option<Input>; 3])>,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    reader.text(fields.get("tool"));
    let clock = reader.input(fields.get("clock"), Expect::RATE.positive().certain());
    let mut tasks = Vec::new();
    for pair in reader.named(fields.get("tasks")) {
        let Some(task) = reader.fields(pair, &[TASK]) else { continue };
        let read = |reader: &mut Reader| {
            ["bound", "observed", "budget"].map(|key| reader.input(task.get(key), Expect::EXPOSURE))
        };
        tasks.push((pair.0.name().to_owned(), reader.part(pair.0.name(), read)));
    }
    Some(Box::new(StaticWcet { clock, tasks }))
        .filter(|wcet| !wcet.tasks.is_empty())
        .map(|wcet| wcet as _)
}

impl StaticWcet {
    fn time(&self, context: &Context, input: Input) -> Result<Amount, Finding> {
        match (context.amount(input), self.clock) {
            (time, _) if time.unit.is_time() => Ok(time),
            (cycles, Some(clock)) if cycles.unit.is_cycles() => {
                Ok(Amount::new(cycles.value / context.number(clock), Unit::MILLISECONDS))
            }
            _ => Err(Finding::error(
                "unit-mismatch",
                "this must be a time, or cycles with a `clock`",
            )
            .at(context.at(input))),
        }
    }
}

impl Model for StaticWcet {
    fn measures(&self) -> Vec<String> {
        self.tasks.iter().map(|(name, _)| name.clone()).collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        context.judge(Verdict::Holds, "no run passed its bound, and no bound its budget");
        for (name, inputs) in &self.tasks {
            let [bound, observed, budget] =
                inputs.map(|input| input.map(|input| self.time(context, input)).transpose());
            let Some(bound) = bound? else { continue };
            if let Some(observed) =
                observed?.filter(|observed| Side::Above.holds(observed.value, bound.value))
            {
                let reason = format!(
                    "`{name}` ran for {}, past its bound of {}",
                    observed.show(Round::Up),
                    bound.show(Round::Down)
                );
                context.report(Finding::warning("wcet-exceeded", &reason));
                context.judge(Verdict::Fails, reason);
            }
            if budget?.is_some_and(|budget| Side::Above.holds(bound.value, budget.value)) {
                context.judge(Verdict::Fails, format!("the bound of `{name}` is over its budget"));
            }
            context.give(name, bound.into(), "the static bound", "");
        }
        Ok(())
    }
}
