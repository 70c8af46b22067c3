//! What a report says of a schedule.

use super::{Analysis, Declared, Schedulability, precisely};
use crate::case::{Context, Input};
use crate::exhibit::{Axis, Bar, Bars, Exhibit, Table};
use crate::solve::timing::response::Policy;
use crate::units::Round;
use crate::value::Side;

/// The chart of a larger set shows the tasks that come nearest to their deadlines.
const MOST_BARS: usize = 24;

/// A column that the table has only if some task fills it.
type Optional = (&'static str, fn(&Declared) -> Option<Input>, Side);

impl Schedulability {
    /// The formula of a response, and its source.
    pub(super) fn method(&self) -> (&'static str, &'static str) {
        match (self.policy, self.preemptive) {
            (Policy::FixedPriority, true) => (
                "the greatest J + w − qT over the jobs q = 0, 1, … of the busy period, where \
                 w = B + (q + 1)C + Σ ⌈(w + Jj)/Tj⌉ Cj over the other tasks j of equal or higher priority",
                "Tindell, Burns & Wellings (1994)",
            ),
            (Policy::FixedPriority, false) => (
                "the greatest J + s + C − qT over the jobs q = 0, 1, … of the busy period, where \
                 s = B + qC + Σ (⌊(s + Jj)/Tj⌋ + 1) Cj over the other tasks j of equal or higher priority, \
                 and B is the stated blocking or the longest C of lower priority, whichever is more",
                "Davis, Burns, Bril & Lukkien (2007)",
            ),
            (Policy::Edf, true) => (
                "the greatest D + w − d over the deadlines d ≥ D − J of the busy period, where \
                 w = B + Σ min(⌈(w + Jj)/Tj⌉, Nj) Cj over all tasks j, Nj counts the jobs due by d, \
                 and B is the longest blocking of a task with such a job",
                "Spuri (1996)",
            ),
            (Policy::Edf, false) => (
                "the greatest D + s + C − d over the deadlines d ≥ D − J of the busy period, where \
                 s = B + Σ min(⌊(s + Jj)/Tj⌋ + 1, Nj) Cj over all tasks j, Nj counts the other jobs due by d, \
                 and B is the longest blocking of a task with such a job or the longest C of one without",
                "George, Rivierre & Spuri (1996)",
            ),
        }
    }

    pub(super) fn state_assumptions(&self, context: &mut Context) {
        let id = &context.entry().id;
        context.assume(format!(
            "The processor of `{id}` runs nothing but the listed tasks, and no job passes its WCET or suspends itself."
        ));
        for task in self.tasks.iter().filter(|task| task.sporadic) {
            let apart = context.amount(task.period);
            let apart = precisely(apart.unit, apart.value, Round::Up);
            context.assume(format!(
                "The events that trigger `{}` in `{id}` come at least {apart} apart.",
                task.name
            ));
        }
    }

    pub(super) fn explain(&self, context: &mut Context, analysis: &Analysis) {
        let preemption = if self.preemptive { "Preemptive" } else { "Non-preemptive" };
        let policy =
            if self.policy == Policy::Edf { "earliest-deadline-first" } else { "fixed-priority" };
        let growth = analysis.growth.show();
        let margin = match analysis.growth.worst_mean(Side::Above) {
            1.0.. => format!(
                "All WCETs could grow together by a factor of {growth} before a deadline is missed."
            ),
            0.0 => "Shorter WCETs alone would not meet every deadline.".into(),
            _ => format!("Every deadline would be met with WCETs {growth} times as long."),
        };
        let utilisation = analysis.utilisation.show();
        let switches = self.context_switch.map_or(String::new(), |input| {
            format!(" with two context switches of {} for each job", context.value(input).show())
        });
        context.show(Exhibit::Text(format!(
            "{preemption} {policy} scheduling, at a utilisation of {utilisation}{switches}. {margin}"
        )));
        context.show(Exhibit::Table(self.table(context, analysis)));
        context.show(Exhibit::Bars(self.chart(context, analysis)));
    }

    fn table(&self, context: &Context, analysis: &Analysis) -> Table {
        let optional: [Optional; 6] = [
            ("WCET", |task| Some(task.wcet), Side::Below),
            ("Period", |task| Some(task.period), Side::Above),
            ("Jitter", |task| task.jitter, Side::Below),
            ("Blocking", |task| task.blocking, Side::Below),
            ("Deadline", |task| Some(task.deadline), Side::Above),
            ("Extended", |task| task.extended_deadline, Side::Above),
        ];
        let times: Vec<_> = optional
            .iter()
            .filter(|column| self.tasks.iter().any(|task| column.1(task).is_some()))
            .collect();
        let ranked = self.policy == Policy::FixedPriority && self.tasks[0].priority.is_some();
        let first = ["Task"].into_iter().chain(ranked.then_some("Priority"));
        let columns: Vec<_> = first
            .chain(times.iter().map(|column| column.0))
            .chain(["Response", "Slack", "Met"])
            .collect();
        let mut table = Table::new("Worst-case response times", &columns);
        for ((task, response), slack) in
            self.tasks.iter().zip(&analysis.responses).zip(&analysis.slacks)
        {
            let show = |value: f64, side: Side| precisely(response.unit, value, side.round());
            let time = |&&(_, input, side): &&Optional| {
                input(task).map_or("–".into(), |input| show(context.number(input), side))
            };
            let (response, slack) =
                (response.worst_mean(Side::Below), slack.worst_mean(Side::Above));
            let met = match slack >= 0.0 {
                true if Side::Above.holds(response, context.number(task.deadline)) => {
                    "extended only"
                }
                true => "yes",
                false => "no",
            };
            let name =
                if task.sporadic { format!("{} (sporadic)", task.name) } else { task.name.clone() };
            let first = [name]
                .into_iter()
                .chain(task.priority.filter(|_| ranked).map(|priority| priority.to_string()));
            table.row(first.chain(times.iter().map(time)).chain([
                show(response, Side::Below),
                show(slack, Side::Above),
                met.into(),
            ]));
        }
        table
    }

    fn chart(&self, context: &Context, analysis: &Analysis) -> Bars {
        let unit = analysis.responses[0].unit;
        let responses = analysis.responses.iter().map(|response| response.worst_mean(Side::Below));
        let mut shown: Vec<_> = self
            .tasks
            .iter()
            .zip(responses)
            .map(|(task, response)| (task, response, context.number(task.limit())))
            .collect();
        let mut title = "Worst-case response times against deadlines".to_owned();
        if shown.len() > MOST_BARS {
            shown.sort_by(|a, b| (b.1 / b.2).total_cmp(&(a.1 / a.2)));
            shown.truncate(MOST_BARS);
            title += &format!(": the {MOST_BARS} tasks that come nearest");
        }
        let limits = || shown.iter().map(|&(_, _, limit)| limit);
        let logarithmic =
            limits().fold(0.0, f64::max) > 50.0 * limits().fold(f64::INFINITY, f64::min);
        let bar = |&(task, response, limit): &(&Declared, f64, f64)| Bar {
            label: task.name.clone(),
            // Rounding must not draw an exact fit as a miss.
            value: unit.shown(if Side::Above.holds(response, limit) {
                response
            } else {
                response.min(limit)
            }),
            text: unit.show(response, Round::Up),
            limit: Some(unit.shown(limit)),
        };
        let extended = self.tasks.iter().any(|task| task.extended_deadline.is_some());
        Bars {
            title,
            axis: Axis {
                logarithmic,
                ..Axis::linear(format!("Time from arrival ({})", unit.symbol()))
            },
            limit_label: if extended { "deadline for safe operation" } else { "deadline" }.into(),
            bars: shown.iter().map(bar).collect(),
        }
    }
}
