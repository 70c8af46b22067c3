//! What a report shows of two channels that recover.

use super::super::{precisely, test_table};
use super::{Diversity, Parameters};
use crate::case::Context;
use crate::exhibit::{Exhibit, Table};
use crate::solve::timing::Test;
use crate::solve::timing::diversity::Recovery;
use crate::units::Round;
use crate::value::Value;

impl Diversity {
    pub(super) fn explain(
        &self,
        context: &mut Context,
        parameters: &Parameters,
        tests: &[Test],
        rates: &[Value],
    ) {
        let [dual, single, overall] = [0, 1, 2].map(|place| rates[place].show());
        let evidence = match tests {
            [] => "No paired traces were given to test it.",
            _ => {
                "Paired traces can expose a strong dependence, but a few misses cannot rule out a weak one."
            }
        };
        context.show(Exhibit::Text(format!(
            "The system enters its safety layer at a rate of {overall}: {dual} while both channels are in step, and \
             {single} while one is catching up. These rates assume that the channels miss their deadlines \
             independently, which an argument from a possibly perfect channel does not need. {evidence}"
        )));
        if let Some(recoveries) = parameters.at_the_means() {
            context.show(Exhibit::Table(self.table(context, parameters, &recoveries)));
        }
        if !tests.is_empty() {
            context.show(test_table("Tests on the paired traces", tests));
        }
    }

    fn table(
        &self,
        context: &Context,
        parameters: &Parameters,
        recoveries: &[Recovery; 2],
    ) -> Table {
        let Parameters { overruns, misses, non_recoverable, traces, .. } = parameters;
        let unit = context.value(self.period).unit;
        let [up, down] =
            [Round::Up, Round::Down].map(|round| move |time| precisely(unit, time, round));
        let yes = |met: bool| if met { "yes" } else { "no" }.to_owned();
        let mut table = Table::new(
            "Recovery from a burst of misses",
            &["Figure", &self.channels[0].name, &self.channels[1].name],
        );
        let mut row = |name: &str, cell: &dyn Fn(usize) -> Option<String>| {
            let cells = [cell(0), cell(1)];
            if cells.iter().any(Option::is_some) {
                let [a, b] = cells.each_ref().map(|cell| cell.as_deref().unwrap_or("–"));
                table.row([name, a, b]);
            }
        };
        row("Misses in the trace", &|side| {
            traces[side].as_ref().map(|trace| format!("{} of {} jobs", trace.misses, trace.jobs()))
        });
        row("Chance of a miss", &|side| Some(misses[side].show()));
        row("Typical execution time", &|_| Some(up(overruns[0].mean())));
        row("Worst execution time", &|_| Some(up(overruns[1].mean())));
        row("Longest burst, in jobs", &|side| {
            Some(overruns[2 + 2 * side].mean().ceil().to_string())
        });
        row("Least distance between bursts, in jobs", &|side| {
            Some(overruns[3 + 2 * side].mean().floor().to_string())
        });
        row("Backlog of a burst, T_B", &|side| Some(up(recoveries[side].backlog)));
        row("Slack of a typical job, T_D", &|side| Some(down(recoveries[side].slack)));
        row("Catches up: distance × T_D ≥ T_B", &|side| Some(yes(recoveries[side].catches_up)));
        row("Recovery interval, T_R", &|side| Some(up(recoveries[side].interval)));
        row("Longest response in a burst", &|side| Some(up(recoveries[side].response)));
        row("Non-recoverable deadline", &|side| non_recoverable[side].map(down));
        row("Meets it", &|side| non_recoverable[side].map(|_| yes(recoveries[side].in_time)));
        table
    }
}
