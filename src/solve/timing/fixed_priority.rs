//! Response times under fixed priorities.
//!
//! Every job of the level-i busy period is examined. Without preemption a later job can fare worse
//! than the first even when the first ends before the next arrives (Davis et al. 2007).

use super::task::{Effort, HORIZON, Load, MARGIN, Response, Task};
use super::ticks::Ticks;

/// One task with everything that can delay it.
struct Level<'a> {
    task: &'a Task,
    /// The other tasks of equal or higher priority.
    rivals: [&'a [Task]; 2],
    blocking: Ticks,
    /// The last ticks of a job, in which no release can delay it.
    shielded: Ticks,
    /// Of the task and its rivals.
    load: Load,
    /// The rivals release at most `burst` + their utilisation × t in any time t.
    burst: f64,
}

/// The response of each task, in the order given.
pub(super) fn responses(tasks: &[Task], preemptive: bool, effort: &mut Effort) -> Vec<Response> {
    let (order, sorted) = by_priority(tasks);
    let mut responses = vec![Response::Unbounded; tasks.len()];
    for (level, index) in levels(&sorted, preemptive).iter().zip(order) {
        responses[index] = effort.share(|effort| level.response(None, effort));
    }
    responses
}

/// Whether every task is shown to respond within its limit.
pub(super) fn meets_limits(tasks: &[Task], preemptive: bool, effort: &mut Effort) -> bool {
    let (_, sorted) = by_priority(tasks);
    let meets =
        |level: &Level| level.response(Some(level.task.limit), effort).within(level.task.limit);
    levels(&sorted, preemptive).iter().rev().all(meets)
}

fn by_priority(tasks: &[Task]) -> (Vec<usize>, Vec<Task>) {
    let mut order: Vec<usize> = (0..tasks.len()).collect();
    order.sort_by_key(|&index| tasks[index].priority);
    let sorted = order.iter().map(|&index| tasks[index].clone()).collect();
    (order, sorted)
}

fn levels(sorted: &[Task], preemptive: bool) -> Vec<Level<'_>> {
    let mut longest_from = vec![0; sorted.len() + 1];
    if !preemptive {
        for (index, task) in sorted.iter().enumerate().rev() {
            longest_from[index] = task.wcet.max(longest_from[index + 1]);
        }
    }
    let burst_of = |task: &Task| task.wcet as f64 + task.utilisation() * task.jitter as f64;
    let (mut levels, mut load, mut burst) = (Vec::new(), Load::IDLE, 0.0);
    for peers in sorted.chunk_by(|a, b| a.priority == b.priority) {
        let end = levels.len() + peers.len();
        load = peers.iter().fold(load, Load::with);
        burst += peers.iter().map(burst_of).sum::<f64>();
        for task in peers {
            levels.push(Level {
                task,
                rivals: [&sorted[..levels.len()], &sorted[levels.len() + 1..end]],
                blocking: task.blocking.max(longest_from[end]),
                shielded: if preemptive { 0 } else { task.wcet - 1 },
                load,
                burst: burst * (1.0 + MARGIN) - burst_of(task),
            });
        }
    }
    levels
}

impl Level<'_> {
    /// With a `limit`, the search ends as soon as it is known on which side of it the response lies.
    fn response(&self, limit: Option<Ticks>, effort: &mut Effort) -> Response {
        if self.load.is_overload() {
            return Response::Unbounded;
        }
        let Task { wcet, period, jitter, .. } = *self.task;
        let (mut worst, mut busy) = (limit.unwrap_or(0), self.blocking);
        let mut job = 0;
        loop {
            let arrival = job * period - jitter;
            let bound = self.bound_from(job);
            // A job fares no worse than the one a hyperperiod before it.
            let repeats = self.load.hyperperiod.is_some_and(|length| job * period >= length);
            if repeats || bound.is_some_and(|bound| bound <= worst) {
                return Response::Exact(worst);
            }
            let own = self.blocking + (job + 1) * wcet;
            let latest = limit.map_or(HORIZON, |limit| arrival + limit);
            let ends =
                self.finish(own, self.shielded, busy + wcet, latest, effort).and_then(|finish| {
                    let busy = if self.shielded == 0 {
                        finish
                    } else {
                        self.finish(own, 0, finish, HORIZON, effort)?
                    };
                    Some((finish, busy))
                });
            let Some((finish, busy_until)) = ends else {
                return bound.map_or(Response::Unbounded, Response::AtMost);
            };
            (worst, busy) = (worst.max(finish - arrival), busy_until);
            if busy <= arrival + period {
                return Response::Exact(worst);
            }
            job += 1;
        }
    }

    /// The first time from `start` on at which `own` work and all that the rivals released is done.
    fn finish(
        &self,
        own: Ticks,
        shielded: Ticks,
        start: Ticks,
        latest: Ticks,
        effort: &mut Effort,
    ) -> Option<Ticks> {
        let mut time = start;
        while time <= latest.min(HORIZON) {
            effort.spend(8 + self.rivals[0].len() + self.rivals[1].len())?;
            let released = |rivals: &[Task]| {
                rivals.iter().map(|rival| rival.released(time - shielded)).sum::<Ticks>()
            };
            let work = own + released(self.rivals[0]) + released(self.rivals[1]);
            if work <= time {
                return Some(time);
            }
            time = work;
        }
        None
    }

    /// A response that neither this job nor a later one can exceed, from the rivals' linear envelope.
    fn bound_from(&self, job: Ticks) -> Option<Ticks> {
        let task = self.task;
        let work = (self.blocking + (job + 1) * task.wcet) as f64 + self.burst;
        let finish = work / (self.load.spare() + task.utilisation()) * (1.0 + MARGIN);
        (finish < HORIZON as f64).then(|| finish.ceil() as Ticks - job * task.period + task.jitter)
    }
}
