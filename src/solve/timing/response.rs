//! Worst-case response times of a task set on one processor.

use super::task::{Effort, Response, Task};
use super::ticks::Ticks;
use super::{edf, fixed_priority};

/// Steps that one analysis may take before it falls back on closed forms: about a second's work.
pub const FULL_EFFORT: u64 = 300_000_000;
/// The growth factor is found to one part in this many.
const GRID: i128 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    FixedPriority,
    Edf,
}

#[derive(Clone, Debug)]
pub struct TaskSet {
    pub policy: Policy,
    pub preemptive: bool,
    /// The cost of one context switch. Each job is charged two.
    pub context_switch: Ticks,
    pub tasks: Vec<Task>,
}

impl TaskSet {
    /// The share of the processor that the tasks and their context switches need.
    pub fn utilisation(&self) -> f64 {
        self.charged(GRID).iter().map(Task::utilisation).sum()
    }

    /// The response of each task, found within `effort` steps.
    pub fn responses(&self, effort: u64) -> Vec<Response> {
        let analyse = match self.policy {
            Policy::FixedPriority => fixed_priority::responses,
            Policy::Edf => edf::responses,
        };
        analyse(&self.charged(GRID), self.preemptive, &mut Effort(effort))
    }

    /// The largest factor on every WCET and blocking time with which all limits are shown to be met.
    ///
    /// `schedulable` is the verdict on the set as it stands, which the factor never contradicts.
    pub fn growth(&self, schedulable: bool, effort: u64) -> f64 {
        let meets_limits = match self.policy {
            Policy::FixedPriority => fixed_priority::meets_limits,
            Policy::Edf => edf::meets_limits,
        };
        let overload = (GRID as f64 / self.tasks.iter().map(Task::utilisation).sum::<f64>())
            .min(1e18) as i128
            + 2;
        let (mut met, mut missed) =
            if schedulable { (GRID, overload) } else { (0, overload.min(GRID)) };
        let mut effort = Effort(effort);
        while missed - met > 1 + met / (10 * GRID) {
            let middle = (met + missed) / 2;
            let meets =
                effort.share(|effort| meets_limits(&self.charged(middle), self.preemptive, effort));
            *(if meets { &mut met } else { &mut missed }) = middle;
        }
        met as f64 / GRID as f64
    }

    /// The tasks with their work scaled by `factor` / `GRID`, and the context switches added.
    fn charged(&self, factor: i128) -> Vec<Task> {
        let scaled =
            |ticks: Ticks| ((i128::from(ticks) * factor + GRID - 1) / GRID).min(1 << 56) as Ticks;
        let charge = |task: &Task| Task {
            wcet: scaled(task.wcet) + 2 * self.context_switch,
            blocking: scaled(task.blocking),
            ..task.clone()
        };
        self.tasks.iter().map(charge).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::simulator;
    use super::Policy::{Edf, FixedPriority};
    use super::*;
    use crate::solve::random::{Stream, stream};

    const POLICIES: [(Policy, bool); 4] =
        [(FixedPriority, true), (FixedPriority, false), (Edf, true), (Edf, false)];

    /// Tasks as (WCET, period, deadline), the most urgent first.
    fn set(policy: Policy, preemptive: bool, tasks: &[(Ticks, Ticks, Ticks)]) -> TaskSet {
        let task = |(&(wcet, period, deadline), priority)| Task {
            wcet,
            period,
            deadline,
            limit: deadline,
            jitter: 0,
            blocking: 0,
            priority,
        };
        let tasks = tasks.iter().zip(1..).map(task).collect();
        TaskSet { policy, preemptive, context_switch: 0, tasks }
    }

    fn ticks(set: &TaskSet) -> Vec<Ticks> {
        set.responses(FULL_EFFORT).iter().map(|response| response.ticks().unwrap_or(-1)).collect()
    }

    fn within_limits(set: &TaskSet, effort: u64) -> bool {
        let responses = set.responses(effort);
        responses.iter().zip(&set.tasks).all(|(response, task)| response.within(task.limit))
    }

    fn random_set(policy: Policy, preemptive: bool, plain: bool, random: &mut Stream) -> TaskSet {
        let count = random.random_range(2..=5);
        let mut task = |index| {
            let period = random.random_range(4..=30);
            let deadline = random.random_range(period / 2..=2 * period);
            let mut sometimes = |most| {
                if !plain && random.random_bool(0.4) { random.random_range(0..=most) } else { 0 }
            };
            let (jitter, blocking, extension) =
                (sometimes(2 * period), sometimes(4), sometimes(period));
            Task {
                wcet: random.random_range(1..=(2 * period / count).max(1)),
                priority: if plain { index } else { random.random_range(0..count) },
                limit: deadline + extension,
                period,
                deadline,
                jitter,
                blocking,
            }
        };
        TaskSet { tasks: (0..count).map(&mut task).collect(), ..set(policy, preemptive, &[]) }
    }

    /// Runs `check` on random sets that are not overloaded, under each policy.
    fn for_random_sets(
        name: &str,
        sets: usize,
        plain: bool,
        mut check: impl FnMut(&TaskSet, &mut Stream),
    ) {
        for (policy, preemptive) in POLICIES {
            let mut random = stream(1, name);
            for _ in 0..sets {
                let mut sets =
                    std::iter::repeat_with(|| random_set(policy, preemptive, plain, &mut random));
                check(&sets.find(|set| set.utilisation() < 1.0).unwrap(), &mut random);
            }
        }
    }

    #[test]
    fn no_simulated_response_exceeds_the_analysis() {
        for_random_sets("sound", 150, false, |set, random| {
            let analysed = ticks(set);
            for _ in 0..6 {
                let simulated = simulator::random_run(set, random);
                assert!(
                    simulated.iter().zip(&analysed).all(|(s, a)| s <= a),
                    "{set:?}: {simulated:?} {analysed:?}"
                );
            }
        });
    }

    #[test]
    fn a_simulation_attains_the_analysis() {
        for_random_sets("tight", 25, true, |set, _| {
            for (index, analysed) in
                ticks(set).into_iter().enumerate().filter(|_| set.utilisation() < 0.95)
            {
                assert_eq!(simulator::worst_run(set, index), analysed, "task {index} of {set:?}");
            }
        });
    }

    #[test]
    fn running_out_of_effort_never_lowers_a_response() {
        let mut fallbacks = 0;
        for_random_sets("effort", 200, false, |set, random| {
            for (hasty, exact) in
                set.responses(random.random_range(0..600)).into_iter().zip(ticks(set))
            {
                match hasty {
                    Response::Exact(ticks) => assert_eq!(ticks, exact, "{set:?}"),
                    _ => assert!(hasty.ticks().unwrap() >= exact, "{set:?}"),
                }
                fallbacks += usize::from(matches!(hasty, Response::AtMost(_)));
            }
        });
        assert!(fallbacks > 100);
    }

    #[test]
    fn growth_is_the_last_factor_at_which_limits_are_met() {
        for_random_sets("growth", 60, false, |set, _| {
            let meets = |factor: i128| {
                within_limits(&TaskSet { tasks: set.charged(factor), ..set.clone() }, FULL_EFFORT)
            };
            let factor = (set.growth(meets(GRID), FULL_EFFORT) * GRID as f64).round() as i128;
            assert!(factor == 0 || meets(factor), "{set:?}");
            assert!(!meets(factor + 1 + factor / GRID), "{set:?}");
        });
    }

    #[test]
    fn a_later_job_can_be_the_worst() {
        // The three CAN messages of Davis et al. 2007, in µs.
        let bus = set(
            FixedPriority,
            false,
            &[(1000, 2500, 2500), (1000, 3500, 3250), (1000, 3500, 3250)],
        );
        assert_eq!(ticks(&bus), [2000, 3000, 3500]);
        // The second task's jobs take 114, 102, 116, 104, 118, 106 and 94.
        assert_eq!(ticks(&set(FixedPriority, true, &[(26, 70, 70), (62, 100, 120)])), [26, 118]);
    }

    #[test]
    fn equal_priorities_take_the_worse_order() {
        let mut twins = set(FixedPriority, true, &[(1, 10, 10), (2, 10, 10)]);
        twins.tasks[1].priority = 1;
        assert_eq!(ticks(&twins), [3, 3]);
    }

    #[test]
    fn each_job_pays_two_context_switches() {
        let set =
            TaskSet { context_switch: 1, ..set(FixedPriority, true, &[(2, 10, 10), (5, 40, 40)]) };
        assert_eq!(ticks(&set), [4, 7 + 2 * 4]);
    }

    #[test]
    fn overload_by_one_tick_has_no_bound() {
        let long = 99_999_999_999_999;
        let tasks = [(1, 3, 3), (long / 3 * 2 + 1, long, long)];
        assert_eq!(ticks(&set(FixedPriority, true, &tasks)), [1, -1]);
        assert_eq!(ticks(&set(Edf, true, &tasks)), [-1, -1]);
    }

    #[test]
    fn full_load_with_blocking_is_bounded_though_the_processor_never_idles() {
        let mut full = set(FixedPriority, true, &[(1, 2, 2), (2, 4, 8)]);
        full.tasks[1].blocking = 1;
        assert_eq!(full.responses(1000), [Response::Exact(1), Response::Exact(6)]);
    }

    #[test]
    fn edf_meets_implicit_deadlines_at_full_load_whatever_the_hyperperiod() {
        let tasks =
            [1_000_003, 1_000_033, 1_000_037, 1_000_039].map(|prime| (prime, 4 * prime, 4 * prime));
        assert!(within_limits(&set(Edf, true, &tasks), 10_000));
    }
}
