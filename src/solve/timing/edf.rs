//! Response times under earliest deadline first.
//!
//! A job that is due at d ends within the busy period of the jobs due by d. That period only grows
//! with d, so one sweep over the deadlines finds the worst lateness, and with preemption the same
//! sweep serves every task. Ties between deadlines go against the job that is analysed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::task::{Effort, HORIZON, Load, MARGIN, Response, Task};
use super::ticks::Ticks;

/// What one heap operation costs, in the steps of `Effort`.
const HEAP_STEPS: usize = 30;

/// The response of each task, in the order given.
pub(super) fn responses(tasks: &[Task], preemptive: bool, effort: &mut Effort) -> Vec<Response> {
    let mut responses = vec![Response::Unbounded; tasks.len()];
    let Some(demand) = Demand::new(tasks, preemptive) else { return responses };
    for group in demand.groups() {
        // Entry k is the worst lateness from the first deadline of the group's task k to that of the next.
        let mut worst = vec![Ticks::MIN; group.len()];
        let unswept = effort.share(|effort| {
            demand.sweep(group, effort, |reached, lateness| {
                worst[reached] = worst[reached].max(lateness);
                Some(if reached + 1 == group.len() { worst[reached] } else { Ticks::MIN })
            })
        });
        let mut later = Ticks::MIN;
        for (&index, lateness) in group.iter().zip(worst).rev() {
            later = later.max(lateness);
            let task = &tasks[index];
            let bound = unswept.map(|due| demand.lateness_from(due.max(first_deadline(task))));
            responses[index] = match bound {
                Some(bound) if bound > later => Response::AtMost(task.deadline + bound),
                _ => Response::Exact(task.deadline + later),
            };
        }
    }
    responses
}

/// Whether every task is shown to respond within its limit.
pub(super) fn meets_limits(tasks: &[Task], preemptive: bool, effort: &mut Effort) -> bool {
    let Some(demand) = Demand::new(tasks, preemptive) else { return false };
    demand.groups().all(|group| {
        let mut allowed: Vec<Ticks> =
            group.iter().map(|&index| tasks[index].limit - tasks[index].deadline).collect();
        for index in 1..allowed.len() {
            allowed[index] = allowed[index].min(allowed[index - 1]);
        }
        let least = allowed[allowed.len() - 1];
        demand.lateness_from(first_deadline(&tasks[group[0]])) <= least
            || demand
                .sweep(group, effort, |reached, late| (late <= allowed[reached]).then_some(least))
                .is_none()
    })
}

/// The earliest deadline of a job that is released as a busy period starts.
fn first_deadline(task: &Task) -> Ticks {
    task.deadline - task.jitter
}

/// A task set that is not overloaded.
struct Demand<'a> {
    tasks: &'a [Task],
    preemptive: bool,
    /// The tasks by their first deadlines.
    order: Vec<usize>,
    /// Entry k is the longest stated blocking of the first k tasks: a job can wait behind any of them.
    stated: Vec<Ticks>,
    /// Entry k is the longest job after the first k tasks that cannot be preempted.
    running: Vec<Ticks>,
    load: Load,
    /// The work due by d is at most `excess` + utilisation × d.
    excess: Ticks,
}

impl<'a> Demand<'a> {
    fn new(tasks: &'a [Task], preemptive: bool) -> Option<Self> {
        let load = tasks.iter().fold(Load::IDLE, Load::with);
        if load.is_overload() {
            return None;
        }
        let mut order: Vec<usize> = (0..tasks.len()).collect();
        order.sort_by_key(|&index| first_deadline(&tasks[index]));
        let (mut stated, mut running) = (vec![0; tasks.len() + 1], vec![0; tasks.len() + 1]);
        for (place, &index) in order.iter().enumerate() {
            stated[place + 1] = stated[place].max(tasks[index].blocking);
        }
        for (place, &index) in order.iter().enumerate().rev().filter(|_| !preemptive) {
            running[place] = running[place + 1].max(tasks[index].wcet);
        }
        let early =
            |task: &Task| task.utilisation() * (task.period - first_deadline(task)).max(0) as f64;
        let excess = (tasks.iter().map(early).sum::<f64>() * (1.0 + MARGIN)).ceil() as Ticks;
        Some(Self { tasks, preemptive, order, stated, running, load, excess })
    }

    /// The tasks that can share a sweep.
    fn groups(&self) -> impl Iterator<Item = &[usize]> {
        self.order.chunks(if self.preemptive { self.order.len().max(1) } else { 1 })
    }

    /// How many of these tasks have a job that is due by `due`.
    fn reached(&self, order: &[usize], due: Ticks) -> usize {
        order.partition_point(|&index| first_deadline(&self.tasks[index]) <= due)
    }

    /// A lateness that no job due at or after `due` can exceed.
    fn lateness_from(&self, due: Ticks) -> Ticks {
        let blocking =
            self.stated[self.tasks.len()].max(self.running[self.reached(&self.order, due)]);
        let idle = if due < 0 { due } else { (self.load.spare() * due as f64) as Ticks };
        blocking + self.excess - idle
    }

    /// Gives `visit` the lateness at each deadline, with the last task of the group that it concerns.
    ///
    /// `visit` answers with a lateness of no further interest, or gives up. Returns the deadline from
    /// which on lateness is unknown, if there is one.
    fn sweep(
        &self,
        group: &[usize],
        effort: &mut Effort,
        mut visit: impl FnMut(usize, Ticks) -> Option<Ticks>,
    ) -> Option<Ticks> {
        let mut due = first_deadline(&self.tasks[group[0]]);
        if effort.spend(self.tasks.len()).is_none() {
            return Some(due);
        }
        let last_first = first_deadline(&self.tasks[self.order[self.order.len() - 1]]);
        let mut busy = BusyPeriod::new(self.tasks, (!self.preemptive).then_some(group[0]));
        loop {
            let reached = self.reached(&self.order, due);
            let finish = busy.extend(due, self.stated[reached].max(self.running[reached]), effort);
            let Some(enough) =
                finish.and_then(|finish| visit(self.reached(group, due) - 1, finish - due))
            else {
                return Some(due);
            };
            due = busy.next_deadline()?;
            // A job fares no worse than one that is due a hyperperiod earlier.
            let repeats = self.load.hyperperiod.is_some_and(|length| due >= last_first + length);
            if repeats || self.lateness_from(due) <= enough {
                return None;
            }
        }
    }
}

/// The work of the jobs that are both due by some deadline and released before that work is done.
struct BusyPeriod<'a> {
    tasks: &'a [Task],
    /// The task whose job cannot be preempted once it has started.
    analysed: Option<usize>,
    work: Ticks,
    /// The next job of each task is in one of these: by its deadline if not yet due, else by its release.
    not_due: BinaryHeap<Reverse<(Ticks, usize)>>,
    not_released: BinaryHeap<Reverse<(Ticks, usize)>>,
}

impl<'a> BusyPeriod<'a> {
    fn new(tasks: &'a [Task], analysed: Option<usize>) -> Self {
        let not_due = tasks
            .iter()
            .enumerate()
            .map(|(index, task)| Reverse((first_deadline(task), index)))
            .collect();
        Self { tasks, analysed, work: 0, not_due, not_released: BinaryHeap::new() }
    }

    fn next_deadline(&self) -> Option<Ticks> {
        self.not_due.peek().map(|&Reverse((deadline, _))| deadline)
    }

    /// The time from a job's release to its deadline. The analysed job always counts, so each further
    /// job of its task counts with the release of the one before.
    fn lead(&self, index: usize) -> Ticks {
        let task = &self.tasks[index];
        task.deadline + if self.analysed == Some(index) { task.period } else { 0 }
    }

    /// The length of the period when jobs due by `due` count.
    fn extend(&mut self, due: Ticks, blocking: Ticks, effort: &mut Effort) -> Option<Ticks> {
        while let Some(&Reverse((deadline, index))) =
            self.not_due.peek().filter(|next| next.0.0 <= due)
        {
            effort.spend(HEAP_STEPS)?;
            self.not_due.pop();
            self.not_released.push(Reverse((deadline - self.lead(index), index)));
        }
        let shielded = self.analysed.map_or(0, |index| self.tasks[index].wcet - 1);
        while let Some(&Reverse((release, index))) = self.not_released.peek() {
            if release > 0 && release >= blocking + self.work - shielded {
                break;
            }
            effort.spend(HEAP_STEPS).filter(|()| release < HORIZON)?;
            self.not_released.pop();
            self.work += self.tasks[index].wcet;
            let release = release + self.tasks[index].period;
            match release + self.lead(index) {
                deadline if deadline <= due => self.not_released.push(Reverse((release, index))),
                deadline => self.not_due.push(Reverse((deadline, index))),
            }
        }
        Some(blocking + self.work)
    }
}
