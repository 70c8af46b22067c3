//! Two channels that mask each other's deadline misses (Christmann, Hapka and Ernst).

use super::independence::coincidence;
use super::ticks::Resolution;

/// How one channel overruns. Times are in hours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overruns {
    /// The mean execution time of a job that does not overrun.
    pub typical: f64,
    pub worst: f64,
    /// The most jobs in a row that overrun.
    pub burst: f64,
    /// The fewest jobs between two bursts.
    pub distance: f64,
}

/// What one burst does to a channel.
#[derive(Clone, Copy, Debug)]
pub struct Recovery {
    /// T_B: the work that the burst leaves, in whole periods for each of its jobs.
    pub backlog: f64,
    /// T_D: the time that each typical job gives back.
    pub slack: f64,
    /// T_R, by Eq. 10.
    pub interval: f64,
    /// Theorem 1: the backlog is gone before the next burst.
    pub catches_up: bool,
    /// The response of the burst's last job.
    pub response: f64,
    /// That response is within the non-recoverable deadline.
    pub in_time: bool,
}

impl Recovery {
    pub fn recovers(&self) -> bool {
        self.catches_up && self.in_time
    }
}

impl Overruns {
    /// All times are finite, and the counts are whole numbers below 2^63.
    pub fn recovery(&self, period: f64, non_recoverable: Option<f64>) -> Recovery {
        let tick = Resolution::fitting(&[
            period,
            self.typical,
            self.worst,
            non_recoverable.unwrap_or(0.0),
        ]);
        let (period_ticks, worst) =
            (i128::from(tick.down(period)).max(1), i128::from(tick.up(self.worst)));
        let burst = self.burst as i128;
        let backlog = burst * period_ticks * ((worst - 1).max(0) / period_ticks);
        let slack = (period_ticks - i128::from(tick.up(self.typical))).max(0);
        let response = worst + (burst - 1) * (worst - period_ticks).max(0);
        let hours = |ticks: i128| ticks as f64 * tick.hours(1);
        Recovery {
            backlog: hours(backlog),
            slack: hours(slack),
            interval: if backlog == 0 { 0.0 } else { period * backlog as f64 / slack as f64 },
            catches_up: self.distance as i128 * slack >= backlog,
            response: hours(response),
            in_time: non_recoverable
                .is_none_or(|deadline| response <= i128::from(tick.down(deadline))),
        }
    }
}

/// Rates of entering the safety layer, per hour.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    /// While both channels are in step.
    pub dual: f64,
    /// While one is catching up.
    pub single: f64,
    /// Overall, by Eq. 6.
    pub overall: f64,
}

/// The rates for two independent channels that miss with these chances for each job.
pub fn rates(period: f64, misses: [f64; 2], recoveries: &[Recovery; 2], other: f64) -> Rates {
    // Eq. 3: a miss that can pass the non-recoverable deadline is masked by nothing.
    let unmasked: f64 = misses
        .iter()
        .zip(recoveries)
        .filter(|(_, channel)| !channel.in_time)
        .map(|(miss, _)| miss)
        .sum();
    let other = other + unmasked / period;
    let [a, b] = misses;
    let (dual, single) = (a * b / period + other, a.max(b) / period + other);
    let interval = recoveries[0].interval.max(recoveries[1].interval);
    let alone = if a + b == 0.0 { 0.0 } else { (a + b) * interval / period };
    // Once a channel falls behind for good, the other is alone all the time.
    let alone =
        if recoveries.iter().all(|channel| channel.catches_up) { alone } else { alone.max(1.0) };
    Rates { dual, single, overall: dual + alone * single }
}

/// What one channel's trace of execution times shows.
#[derive(Clone, Debug)]
pub struct Trace {
    /// Where the trace has fewer than two bursts, the distance is its longest stretch without a miss.
    pub overruns: Overruns,
    pub misses: u64,
    /// The first job of each burst.
    starts: Vec<usize>,
    /// For each job, whether it ends after its deadline, by its own overrun or behind a backlog.
    late: Vec<bool>,
}

impl Trace {
    /// `times` is not empty.
    pub fn new(times: &[f64], period: f64) -> Self {
        // A time that differs from the period only by a conversion of units meets it.
        let deadline = period * (1.0 + 1e-12);
        let (mut starts, mut gaps, mut burst, mut misses, mut place) = (vec![], vec![], 1, 0, 0);
        for stretch in times.chunk_by(|a, b| (*a > deadline) == (*b > deadline)) {
            if stretch[0] > deadline {
                starts.push(place);
                burst = burst.max(stretch.len());
                misses += stretch.len();
            } else {
                gaps.push((stretch.len(), place > 0 && place + stretch.len() < times.len()));
            }
            place += stretch.len();
        }
        let between = gaps.iter().filter(|gap| gap.1).map(|gap| gap.0).min();
        let distance = between.or(gaps.iter().map(|gap| gap.0).max()).unwrap_or(0);
        // Summed as differences, so that rounding cannot move the mean of equal times.
        let in_time = || times.iter().filter(|&&time| time <= deadline);
        let typical = in_time().next().map_or(period, |first| {
            first + in_time().map(|time| time - first).sum::<f64>() / (times.len() - misses) as f64
        });
        let mut response = 0.0_f64;
        let late = |time: &f64| {
            response = (response - period).max(0.0) + time;
            response > deadline
        };
        let worst = times.iter().copied().fold(0.0, f64::max);
        let overruns = Overruns { typical, worst, burst: burst as f64, distance: distance as f64 };
        Self { overruns, misses: misses as u64, starts, late: times.iter().map(late).collect() }
    }

    pub fn jobs(&self) -> u64 {
        self.late.len() as u64
    }

    /// How many of this channel's bursts begin while the other channel, on the same jobs, is late,
    /// and the chance of at least as many if the two are independent. Only jobs that both traces have count.
    pub fn coincidences(&self, other: &Self) -> (u64, f64) {
        let jobs = self.late.len().min(other.late.len());
        let starts = &self.starts[..self.starts.partition_point(|&job| job < jobs)];
        let hits = starts.iter().filter(|&&job| other.late[job]).count() as u64;
        let late = other.late[..jobs].iter().filter(|&&late| late).count() as u64;
        (hits, coincidence(jobs as u64, late, starts.len() as u64, hits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MS: f64 = 1e-3 / 3600.0;
    const PERIOD: f64 = 550.0 * MS;
    const PAPER: Overruns =
        Overruns { typical: 480.0 * MS, worst: 730.0 * MS, burst: 1.0, distance: 2000.0 };

    fn paper_rates(recovery: Recovery) -> Rates {
        rates(PERIOD, [4e-5, 8e-5], &[recovery; 2], 0.0)
    }

    #[test]
    fn the_papers_example() {
        let recovery = PAPER.recovery(PERIOD, None);
        let rates = paper_rates(recovery);
        assert!((recovery.interval / MS - 4321.0).abs() < 0.5);
        assert!((1.0 / rates.dual - 47_743.056).abs() < 1e-3);
        assert!((1.0 / rates.single - 1.910).abs() < 1e-3);
        // Eq. 12 prints 47,432 h, having divided by 3600 once too often.
        assert!((1.0 / rates.overall - 1943.0).abs() < 0.1);
    }

    #[test]
    fn theorem_one_is_exact_at_its_edge() {
        let edge = Overruns { typical: 495.0 * MS, worst: 1100.0 * MS, burst: 1.0, distance: 10.0 };
        assert!(edge.recovery(PERIOD, None).catches_up);
        assert!(!Overruns { distance: 9.0, ..edge }.recovery(PERIOD, None).catches_up);
        assert!(!Overruns { worst: 1100.001 * MS, ..edge }.recovery(PERIOD, None).catches_up);
    }

    #[test]
    fn a_channel_that_cannot_recover_earns_no_credit() {
        let crowded = paper_rates(Overruns { distance: 5.0, ..PAPER }.recovery(PERIOD, None));
        assert!(crowded.overall >= crowded.single);
        let double = Overruns { burst: 2.0, ..PAPER };
        assert!(double.recovery(PERIOD, Some(910.0 * MS)).in_time);
        assert!(paper_rates(double.recovery(PERIOD, Some(909.0 * MS))).overall > 12e-5 / PERIOD);
    }

    #[test]
    fn a_trace_gives_its_bursts_and_backlog() {
        let trace = Trace::new(&[8.0, 13.0, 11.0, 8.0, 8.0, 10.0, 12.0, 6.0], 10.0);
        assert_eq!(
            trace.overruns,
            Overruns { typical: 8.0, worst: 13.0, burst: 2.0, distance: 3.0 }
        );
        assert_eq!(trace.late, [false, true, true, true, false, false, true, false]);
        let follower = Trace::new(&[8.0, 8.0, 8.0, 11.0, 8.0, 8.0, 8.0, 8.0], 10.0);
        let (hits, chance) = follower.coincidences(&trace);
        assert!(hits == 1 && (chance - 0.5).abs() < 1e-12);
    }
}
