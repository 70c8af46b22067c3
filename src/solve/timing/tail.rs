//! An exponential tail fitted to the longest of many execution times (peaks over threshold).

use super::Test;
use crate::solve::roots::least;
use crate::solve::special::{beta_q, gamma_p, gamma_q};

/// With fewer runs the tail has under 20 points, and no test of it has any power.
pub const FEWEST_RUNS: u64 = 100;
const LARGEST_TAIL: f64 = 20_000.0;
/// The part of the bound's risk that is spent on how often the threshold is passed. The scale gets the rest.
const THRESHOLD_RISK: f64 = 0.1;

/// Each distinct time with the number of runs that took it, the longest first.
#[derive(Clone, Debug)]
pub struct Frequencies(Vec<(f64, u64)>);

impl Frequencies {
    /// From times and counts in any order.
    pub fn new(counts: impl IntoIterator<Item = (f64, u64)>) -> Self {
        let mut counts: Vec<(f64, u64)> =
            counts.into_iter().filter(|&(_, count)| count > 0).collect();
        counts.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        counts.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        Self(counts)
    }

    pub fn runs(&self) -> u64 {
        self.0.iter().map(|&(_, count)| count).sum()
    }

    pub fn is_constant(&self) -> bool {
        self.0.len() < 2
    }

    /// Times with the share of runs that took at least as long, thinned evenly on a logarithmic scale.
    pub fn exceedances(&self) -> Vec<(f64, f64)> {
        let (runs, mut seen, mut shown) = (self.runs() as f64, 0.0, 0.0);
        let point = |&(time, count): &(f64, u64)| {
            seen += count as f64;
            (seen >= 1.15 * shown || seen == runs).then(|| {
                shown = seen;
                (time, seen / runs)
            })
        };
        self.0.iter().filter_map(point).collect()
    }

    /// The `count` longest times. A coarse timer makes ties that no continuous law allows, so tied
    /// runs are spread upwards over one step of the timer, as an exponential tail would place them.
    fn longest(&self, count: usize) -> Vec<f64> {
        let step =
            self.0.windows(2).map(|pair| pair[0].0 - pair[1].0).fold(f64::INFINITY, f64::min);
        let mut longer = 0;
        let spread = |&(time, tied): &(f64, u64)| {
            let ranks = longer + 1..=longer + tied;
            let (top, bottom) = (longer as f64 + 0.5, (longer + tied) as f64 + 0.5);
            longer += tied;
            ranks.map(move |rank| time + step * (bottom / rank as f64).ln() / (bottom / top).ln())
        };
        self.0.iter().flat_map(spread).take(count).collect()
    }
}

/// P(time > t) = (`size` / `runs`) × exp(−(t − `threshold`) / `scale`) above the threshold.
#[derive(Clone, Debug)]
pub struct Tail {
    pub runs: u64,
    /// How many runs lie above the threshold.
    pub size: usize,
    pub threshold: f64,
    /// The mean excess over the threshold.
    pub scale: f64,
    pub observed: f64,
    /// The tail has fewer than three distinct times, so its shape is the timer's and not the program's.
    pub is_coarse: bool,
    /// One-sided: a lighter tail only makes the fit pessimistic.
    pub tests: Vec<Test>,
}

/// Upper confidence limits on the two parameters of a tail.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The chance of passing the threshold.
    pub share: f64,
    pub scale: f64,
}

impl Tail {
    /// Fits at least `FEWEST_RUNS` times that are not constant. An exponential tail fails some test
    /// with a chance of at most `level`.
    pub fn fit(times: &Frequencies, level: f64) -> Self {
        let runs = times.runs();
        let size = (3.0 * (runs as f64).sqrt()).min(runs as f64 / 5.0).min(LARGEST_TAIL) as usize;
        let wider = (5 * size as u64).min(runs / 2) as usize;
        let longest = times.longest(wider + 1);
        // Under an exponential tail these gaps are independent and share its law (Rényi's representation).
        let gaps: Vec<f64> = longest
            .windows(2)
            .zip(1..)
            .map(|(pair, rank)| f64::from(rank) * (pair[0] - pair[1]))
            .collect();
        let sum = |count: usize| gaps[..count].iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let test =
            |assumption, method, p_value| Test { assumption, method, p_value, level: level / 3.0 };
        let no_wider = |assumption, top: usize, all: usize| {
            let p_value = beta_q(top as f64, (all - top) as f64, (sum(top) / sum(all)).min(1.0));
            test(
                assumption,
                format!("F test on the gaps of the longest {top} of {all} runs"),
                p_value,
            )
        };
        // Bonferroni over the gaps, with weights 1/(i(i+1)) that favour the extreme ones.
        let total = sum(size);
        let outlying = |(gap, rank): (&f64, u32)| {
            f64::from(rank * (rank + 1)) * (1.0 - gap / total).powi(size as i32 - 1)
        };
        let outlier = gaps[..size].iter().zip(1..).map(outlying).fold(1.0, f64::min);
        Self {
            runs,
            size,
            threshold: longest[size],
            scale: total / size as f64,
            observed: times.0[0].0,
            is_coarse: times.0.iter().take(2).map(|&(_, count)| count).sum::<u64>() > size as u64,
            tests: vec![
                no_wider("The tail does not spread faster than the runs below it", size, wider),
                no_wider("The far tail does not spread faster than the near tail", size / 5, size),
                test(
                    "No runs stand apart from the rest",
                    format!("Widest gap among the longest {size} runs"),
                    outlier,
                ),
            ],
        }
    }

    /// The maximum-likelihood time that a run exceeds with this chance, and at least the longest seen.
    pub fn estimate(&self, exceedance: f64) -> f64 {
        self.curve(self.fitted(), exceedance).max(self.observed)
    }

    /// An upper confidence bound on the same time.
    pub fn bound(&self, exceedance: f64, confidence: f64) -> f64 {
        self.curve(self.limits(confidence), exceedance).max(self.estimate(exceedance))
    }

    pub fn fitted(&self) -> Limits {
        Limits { share: self.size as f64 / self.runs as f64, scale: self.scale }
    }

    /// Chi-squared limits that hold together with at least this confidence.
    pub fn limits(&self, confidence: f64) -> Limits {
        let (size, risk) = (self.size as f64, 1.0 - confidence);
        let count = least(|count| gamma_q(size + 1.0, count) - THRESHOLD_RISK * risk, size, 1e-12);
        let stretch = least(
            |stretch| gamma_p(size, size / stretch) - (1.0 - THRESHOLD_RISK) * risk,
            1.0,
            1e-12,
        );
        Limits { share: count / self.runs as f64, scale: self.scale * stretch }
    }

    pub fn curve(&self, limits: Limits, exceedance: f64) -> f64 {
        self.threshold + limits.scale * (limits.share.ln() - exceedance.ln())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::solve::random::stream;

    /// A law, as the time that is exceeded with a given chance.
    type Law = fn(f64) -> f64;

    const EXPONENTIAL: Law = |p| 100.0 - 10.0 * p.ln();

    fn fits(law: Law, runs: usize, samples: u64, timer: Law) -> impl Iterator<Item = Tail> {
        (0..samples).map(move |seed| {
            let mut random = stream(seed, "tail");
            Tail::fit(
                &Frequencies::new((0..runs).map(|_| (timer(law(1.0 - random.random::<f64>())), 1))),
                0.01,
            )
        })
    }

    fn is_rejected(tail: &Tail) -> bool {
        !tail.tests.iter().all(Test::passes)
    }

    #[test]
    fn the_bound_covers_the_true_point_at_its_confidence() {
        let laws: [Law; 4] = [
            EXPONENTIAL,
            |p| 1000.0 - 12.0 * (-(-p).ln_1p()).ln(), // Gumbel
            |p| 50.0 * (-p.ln()).sqrt(),              // Weibull of shape 2
            |p| 500.0 + 8.0 * (1.0 / p - 1.0).ln(),   // logistic
        ];
        for (index, law) in laws.into_iter().enumerate() {
            let covered = fits(law, 500, 400, |time| time)
                .filter(|tail| tail.bound(1e-9, 0.95) >= law(1e-9))
                .count();
            assert!(covered >= 380, "law {index}: {covered} of 400");
        }
    }

    #[test]
    fn a_coarse_timer_neither_lowers_coverage_nor_trips_the_tests() {
        let tails: Vec<Tail> =
            fits(EXPONENTIAL, 1000, 200, |time| (time / 8.0).floor() * 8.0).collect();
        assert!(
            tails.iter().filter(|tail| tail.bound(1e-9, 0.95) >= EXPONENTIAL(1e-9)).count() >= 190
        );
        assert!(tails.iter().filter(|tail| is_rejected(tail)).count() <= 5);
    }

    #[test]
    fn heavy_tails_and_outliers_are_rejected_and_exponential_ones_are_not() {
        let rejected = |law: Law| fits(law, 2000, 40, |time| time).filter(is_rejected).count();
        assert!(rejected(EXPONENTIAL) <= 2);
        assert_eq!(rejected(|p| p.powf(-0.5)), 40);
        assert_eq!(rejected(|p| EXPONENTIAL(p) + if p < 0.004 { 300.0 } else { 0.0 }), 40);
    }

    #[test]
    fn the_limits_are_those_of_the_chi_squared_table() {
        // χ²(40) has its 4.5 % point at 26.1684 and χ²(42) its 99.5 % point at 69.3360 (SciPy).
        let tail = fits(EXPONENTIAL, 100, 1, |time| time).next().unwrap();
        let limits = tail.limits(0.95);
        assert!((limits.scale / tail.scale - 40.0 / 26.1684).abs() < 1e-4);
        assert!((limits.share - 69.3360 / 200.0).abs() < 1e-5);
    }

    #[test]
    fn no_result_is_below_the_longest_run() {
        let tail = fits(EXPONENTIAL, 1000, 1, |time| time).next().unwrap();
        assert_eq!((tail.estimate(0.5), tail.bound(0.5, 0.95)), (tail.observed, tail.observed));
    }
}
