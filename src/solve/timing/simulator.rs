//! A tick-by-tick scheduler that shares no logic with the analyses, to test them against.

use std::collections::VecDeque;

use rand::RngExt;

use super::response::{Policy, TaskSet};
use super::task::Task;
use super::ticks::Ticks;
use crate::solve::random::Stream;

const LENGTH: Ticks = 500;

struct Job {
    arrival: Ticks,
    release: Ticks,
    left: Ticks,
}

/// The longest response of each task. Nothing starts before `blocked`, and `victim` loses every tie.
fn run(set: &TaskSet, mut queues: Vec<VecDeque<Job>>, blocked: Ticks, victim: usize) -> Vec<Ticks> {
    let mut worst = vec![0; queues.len()];
    let mut running = None;
    for now in blocked..LENGTH {
        let urgency = |index: usize| {
            let (task, job) =
                (&set.tasks[index], queues[index].front().filter(|job| job.release <= now)?);
            let rank =
                if set.policy == Policy::Edf { job.arrival + task.deadline } else { task.priority };
            Some((rank, index == victim, index))
        };
        let Some(index) = running.or_else(|| Some((0..queues.len()).filter_map(urgency).min()?.2))
        else {
            continue;
        };
        let job = &mut queues[index][0];
        job.left -= 1;
        running = (job.left > 0 && !set.preemptive).then_some(index);
        if job.left == 0 {
            worst[index] = worst[index].max(now + 1 - job.arrival);
            queues[index].pop_front();
        }
    }
    worst
}

/// A run with random phases, gaps, jitters and execution times, each most often at its worst.
pub fn random_run(set: &TaskSet, random: &mut Stream) -> Vec<Ticks> {
    let mut sometimes =
        |most: Ticks| if random.random_bool(0.15) { random.random_range(0..=most) } else { 0 };
    let jobs = |task: &Task| {
        let (mut queue, mut arrival) = (VecDeque::new(), sometimes(task.period) - task.jitter);
        while arrival < LENGTH {
            let release = (arrival + sometimes(task.jitter)).max(0);
            queue.push_back(Job { arrival, release, left: task.wcet - sometimes(task.wcet - 1) });
            arrival += task.period + sometimes(2);
        }
        queue
    };
    let queues = set.tasks.iter().map(jobs).collect();
    let blocked = set.tasks.iter().map(|task| task.blocking).min().unwrap();
    run(set, queues, blocked, random.random_range(0..set.tasks.len()))
}

/// The longest response of one task over all its phases, and over each task that could have just started.
pub fn worst_run(set: &TaskSet, victim: usize) -> Ticks {
    let phases = if set.policy == Policy::Edf { set.tasks[victim].period } else { 1 };
    let blockers = (0..set.tasks.len())
        .filter(|&index| index != victim && !set.preemptive)
        .map(Some)
        .chain([None]);
    let response = |blocker: Option<usize>, phase| {
        let jobs = |(index, task): (usize, &Task)| {
            let first = if index == victim {
                phase
            } else {
                task.period * Ticks::from(blocker == Some(index))
            };
            let arrivals = (first..LENGTH).step_by(task.period as usize);
            arrivals.map(|arrival| Job { arrival, release: arrival, left: task.wcet }).collect()
        };
        let blocked = blocker.map_or(0, |index| set.tasks[index].wcet);
        run(set, set.tasks.iter().enumerate().map(jobs).collect(), blocked, victim)[victim]
    };
    blockers
        .flat_map(|blocker| (0..phases).map(move |phase| response(blocker, phase)))
        .max()
        .unwrap()
}
