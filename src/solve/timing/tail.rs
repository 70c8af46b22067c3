//! A tail fitted to the longest of many execution times (peaks over threshold).

use super::Test;
use crate::solve::roots::least;
use crate::solve::special::{beta_q, gamma_p, gamma_q};

/// With fewer runs the tail has under 20 points, and no test of it has any power.
pub const FEWEST_RUNS: u64 = 100;
const LARGEST_TAIL: f64 = 20_000.0;
/// The far tail is a fifth of the tail, but a fit to fewer runs than this says little but noise.
const SMALLEST_FAR_TAIL: usize = 40;
/// The level at which the data must show a tail to be lighter than exponential.
const LIGHTER: f64 = 0.05;
/// The part of the bound's risk that is spent on how often the threshold is passed. The scale gets the rest.
const THRESHOLD_RISK: f64 = 0.1;

/// The shape of generalised Pareto tail that a bound allows for by default. Tests on some thousands
/// of runs cannot tell a tail this heavy from an exponential one, whose shape is 0.
pub const HEAVIER: f64 = 0.1;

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

    /// The chance of so many runs at the longest time, if it is no likelier than the next longest.
    fn pile_up(&self) -> f64 {
        beta_q(self.0[1].1 as f64 + 1.0, self.0[0].1 as f64, 0.5)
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

/// Above the threshold u, P(time > t) = `share` × (1 + `shape` × (t − u) / `scale`)^(−1 / `shape`),
/// which at a shape of 0 is `share` × exp(−(t − u) / `scale`).
#[derive(Clone, Copy, Debug)]
pub struct Curve {
    /// How many runs lie above the threshold.
    pub size: usize,
    pub threshold: f64,
    /// The chance of passing the threshold.
    pub share: f64,
    /// The mean excess over the threshold.
    pub scale: f64,
    pub shape: f64,
}

/// What a bound allows for.
#[derive(Clone, Copy, Debug)]
pub struct Caution {
    pub confidence: f64,
    pub shape: f64,
}

impl Curve {
    /// The time that a run exceeds with this chance.
    pub fn time(&self, exceedance: f64) -> f64 {
        let rarity = self.share.ln() - exceedance.ln();
        let scales =
            if self.shape > 0.0 { (self.shape * rarity).exp_m1() / self.shape } else { rarity };
        self.threshold + self.scale * scales
    }

    /// With chi-squared limits on the share and the scale, which hold together with at least the confidence asked.
    pub fn upper(&self, Caution { confidence, shape }: Caution) -> Self {
        let (size, risk) = (self.size as f64, 1.0 - confidence);
        let count = least(|count| gamma_q(size + 1.0, count) - THRESHOLD_RISK * risk, size, 1e-12);
        let stretch = least(
            |stretch| gamma_p(size, size / stretch) - (1.0 - THRESHOLD_RISK) * risk,
            1.0,
            1e-12,
        );
        Self { share: self.share * count / size, scale: self.scale * stretch, shape, ..*self }
    }
}

#[derive(Clone, Debug)]
pub struct Tail {
    pub runs: u64,
    pub fitted: Curve,
    /// A fit to the very longest runs, which follows a slowly widening tail further than the tests
    /// can see it. `None` if the tail is shown to be lighter than exponential.
    far: Option<Curve>,
    pub observed: f64,
    /// The tail has fewer than three distinct times, so its shape is the timer's and not the program's.
    pub is_coarse: bool,
    /// Runs pile up at the longest time, as they do when a timeout hides the real tail.
    pub is_cut_off: bool,
    /// One-sided: a lighter tail only makes the fit pessimistic.
    pub tests: Vec<Test>,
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
        let curve = |size: usize| Curve {
            size,
            threshold: longest[size],
            share: size as f64 / runs as f64,
            scale: sum(size) / size as f64,
            shape: 0.0,
        };
        let widening =
            no_wider("The tail does not spread faster than the runs below it", size, wider);
        let far = (size / 5).max(SMALLEST_FAR_TAIL);
        Self {
            runs,
            fitted: curve(size),
            far: (far < size && widening.p_value < 1.0 - LIGHTER).then(|| curve(far)),
            is_cut_off: times.pile_up() < level / 3.0,
            observed: times.0[0].0,
            is_coarse: times.0.iter().take(2).map(|&(_, count)| count).sum::<u64>() > size as u64,
            tests: vec![
                widening,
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
        self.fitted.time(exceedance).max(self.observed)
    }

    /// An upper confidence bound on the same time.
    pub fn bound(&self, exceedance: f64, caution: Caution) -> f64 {
        let upper = self.deciding(exceedance, caution).upper(caution);
        upper.time(exceedance).max(self.estimate(exceedance))
    }

    /// The greatest chance, at this confidence, that a run is longer than all those seen, whatever the law.
    pub fn reach(&self, confidence: f64) -> f64 {
        -((1.0 - confidence).ln() / self.runs as f64).exp_m1()
    }

    /// The fit that gives the higher bound.
    pub fn deciding(&self, exceedance: f64, caution: Caution) -> Curve {
        let bound = |curve: &Curve| curve.upper(caution).time(exceedance);
        self.far.filter(|far| bound(far) > bound(&self.fitted)).unwrap_or(self.fitted)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::solve::random::stream;
    use crate::solve::special::normal_quantile;

    /// A law, as the time that is exceeded with a given chance.
    type Law = fn(f64) -> f64;

    const EXPONENTIAL: Law = |p| 100.0 - 10.0 * p.ln();

    const ARGUED: Caution = Caution { confidence: 0.95, shape: 0.0 };
    const DEFAULT: Caution = Caution { shape: HEAVIER, ..ARGUED };

    fn fits(law: Law, runs: usize, samples: u64) -> impl Iterator<Item = Tail> {
        (0..samples).map(move |seed| {
            let mut random = stream(seed, "tail");
            let times = (0..runs).map(|_| (law(1.0 - random.random::<f64>()), 1));
            Tail::fit(&Frequencies::new(times), 0.01)
        })
    }

    fn is_rejected(tail: &Tail) -> bool {
        tail.is_cut_off || !tail.tests.iter().all(Test::passes)
    }

    #[test]
    fn with_an_argued_exponential_tail_the_bound_covers_the_true_point_at_its_confidence() {
        let laws: [Law; 4] = [
            EXPONENTIAL,
            |p| 1000.0 - 12.0 * (-(-p).ln_1p()).ln(), // Gumbel
            |p| 50.0 * (-p.ln()).sqrt(),              // Weibull of shape 2
            |p| 500.0 + 8.0 * (1.0 / p - 1.0).ln(),   // logistic
        ];
        for (index, law) in laws.into_iter().enumerate() {
            let covered =
                fits(law, 500, 400).filter(|tail| tail.bound(1e-9, ARGUED) >= law(1e-9)).count();
            assert!(covered >= 380, "law {index}: {covered} of 400");
        }
    }

    #[test]
    fn by_default_it_covers_mildly_heavy_tails_and_mixtures_too() {
        let laws: [Law; 5] = [
            EXPONENTIAL,
            |p| 1000.0 - 20.0 * normal_quantile(p),
            |p| (-0.35 * normal_quantile(p)).exp(),
            |p| (-0.5 * normal_quantile(p)).exp(),
            // 2 % of runs have twice the scale: p = 0.98 y² + 0.02 y, where y = exp(−t / 20).
            |p| 100.0 - 20.0 * (2.0 * p / (0.02 + (0.0004 + 3.92 * p).sqrt())).ln(),
        ];
        for (index, law) in laws.into_iter().enumerate() {
            let tails: Vec<Tail> = fits(law, 1000, 100).collect();
            for exceedance in [1e-5, 1e-9, 1e-15] {
                let covers = |tail: &&Tail| tail.bound(exceedance, DEFAULT) >= law(exceedance);
                assert!(tails.iter().filter(covers).count() >= 95, "law {index} at {exceedance}");
            }
        }
    }

    #[test]
    fn the_reach_of_a_sample_is_the_rule_of_three() {
        let tail = fits(EXPONENTIAL, 3000, 1).next().unwrap();
        assert!((tail.reach(0.95) * 3000.0 - 3.0).abs() < 0.01);
    }

    #[test]
    fn the_far_tail_covers_a_law_that_widens_slowly() {
        // A Weibull law of shape 0.9, which the tests can hardly tell from an exponential one.
        let law: Law = |p| (-p.ln()).powf(1.0 / 0.9);
        let tails: Vec<Tail> = fits(law, 2000, 100).collect();
        let covered =
            |bound: fn(&Tail) -> f64| tails.iter().filter(|tail| bound(tail) >= law(1e-9)).count();
        assert!(covered(|tail| tail.bound(1e-9, ARGUED)) >= 84);
        assert!(covered(|tail| tail.fitted.upper(ARGUED).time(1e-9)) <= 78);
    }

    #[test]
    fn a_coarse_timer_neither_lowers_coverage_nor_trips_the_tests() {
        let tails: Vec<Tail> = fits(|p| (EXPONENTIAL(p) / 8.0).floor() * 8.0, 1000, 200).collect();
        assert!(
            tails.iter().filter(|tail| tail.bound(1e-9, ARGUED) >= EXPONENTIAL(1e-9)).count()
                >= 190
        );
        assert!(tails.iter().filter(|tail| is_rejected(tail)).count() <= 5);
    }

    #[test]
    fn heavy_tails_and_outliers_are_rejected_and_exponential_ones_are_not() {
        let rejected = |law: Law| fits(law, 2000, 40).filter(is_rejected).count();
        assert!(rejected(EXPONENTIAL) <= 2);
        assert_eq!(rejected(|p| p.powf(-0.5)), 40);
        assert_eq!(rejected(|p| EXPONENTIAL(p) + if p < 0.004 { 300.0 } else { 0.0 }), 40);
    }

    #[test]
    fn the_limits_are_those_of_the_chi_squared_table() {
        // χ²(40) has its 4.5 % point at 26.1684 and χ²(42) its 99.5 % point at 69.3360 (SciPy).
        let tail = fits(EXPONENTIAL, 100, 1).next().unwrap();
        let limits = tail.fitted.upper(ARGUED);
        assert!((limits.scale / tail.fitted.scale - 40.0 / 26.1684).abs() < 1e-4);
        assert!((limits.share - 69.3360 / 200.0).abs() < 1e-5);
    }

    #[test]
    fn no_result_is_below_the_longest_run() {
        let tail = fits(EXPONENTIAL, 1000, 1).next().unwrap();
        assert_eq!((tail.estimate(0.5), tail.bound(0.5, ARGUED)), (tail.observed, tail.observed));
    }
}
