//! Tests that the runs of a trace are independent and identically distributed.

use statrs::function::factorial::ln_binomial;

use super::Test;
use crate::solve::special::gamma_q;

const MOST_LAGS: usize = 20;

/// Tests `times`, in the order of measurement, and the `tail` longest of them. An independent sample
/// fails some test with a chance of about `level`.
pub fn tests(times: &[f64], tail: usize, level: f64) -> Vec<Test> {
    let mut sorted: Vec<(f64, usize)> = times.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    // Tied runs are all in or all out, since any choice among them would depend on their order.
    let cut = sorted[tail].0;
    let longer = sorted.partition_point(|run| run.0 > cut);
    let extremes = if longer > 0 { longer } else { sorted.partition_point(|run| run.0 >= cut) };
    let mut places: Vec<usize> = sorted[..extremes].iter().map(|run| run.1).collect();
    places.sort_unstable();
    let lags = MOST_LAGS.min(times.len() / 10);
    let test = |assumption, method: &str, p_value| Test {
        assumption,
        method: method.into(),
        p_value,
        level: level / 4.0,
    };
    vec![
        test(
            "A run does not depend on those before it",
            &format!("Ljung-Box on ranks, {lags} lags"),
            ljung_box(&sorted, lags),
        ),
        test(
            "Both halves of the trace have the same law",
            "Kolmogorov-Smirnov, two samples",
            halves(&sorted),
        ),
        test(
            "Long runs do not come in bursts",
            "Exact runs test on the tail",
            bursts(&places, times.len()),
        ),
        test(
            "Long runs are spread over the whole trace",
            "Kolmogorov-Smirnov on their places",
            spread(&places, times.len()),
        ),
    ]
}

fn ties(sorted: &[(f64, usize)]) -> impl Iterator<Item = &[(f64, usize)]> {
    sorted.chunk_by(|a, b| a.0 == b.0)
}

/// On ranks, so that a few long runs cannot hide a correlation or fake one.
fn ljung_box(sorted: &[(f64, usize)], lags: usize) -> f64 {
    let runs = sorted.len() as f64;
    let (mut ranks, mut before) = (vec![0.0; sorted.len()], 0.0);
    for tied in ties(sorted) {
        let centred = before + (tied.len() as f64 - runs) / 2.0;
        tied.iter().for_each(|run| ranks[run.1] = centred);
        before += tied.len() as f64;
    }
    let product = |lag: usize| ranks.iter().zip(&ranks[lag..]).map(|(a, b)| a * b).sum::<f64>();
    let variance = product(0);
    let sum: f64 =
        (1..=lags).map(|lag| (product(lag) / variance).powi(2) / (runs - lag as f64)).sum();
    gamma_q(lags as f64 / 2.0, runs * (runs + 2.0) * sum / 2.0)
}

fn halves(sorted: &[(f64, usize)]) -> f64 {
    let half = sorted.len() / 2;
    let (first, second) = (half as f64, (sorted.len() - half) as f64);
    let (mut difference, mut distance) = (0.0, 0.0_f64);
    for tied in ties(sorted) {
        difference += tied
            .iter()
            .map(|run| if run.1 < half { 1.0 / first } else { -1.0 / second })
            .sum::<f64>();
        distance = distance.max(f64::abs(difference));
    }
    kolmogorov(distance, first * second / (first + second))
}

/// The chance that these places, chosen at random among `runs`, would form so few unbroken groups.
fn bursts(places: &[usize], runs: usize) -> f64 {
    let groups = places.chunk_by(|a, b| a + 1 == *b).count() as u64;
    let (chosen, runs) = (places.len() as u64, runs as u64);
    let ways =
        |groups| ln_binomial(chosen - 1, groups - 1) + ln_binomial(runs - chosen + 1, groups);
    share_of((1..=groups).map(ways), ln_binomial(runs, chosen))
}

fn spread(places: &[usize], runs: usize) -> f64 {
    let count = places.len() as f64;
    let away = |(index, &place): (usize, &usize)| {
        ((place as f64 + 0.5) / runs as f64 - (index as f64 + 0.5) / count).abs()
    };
    kolmogorov(places.iter().enumerate().map(away).fold(0.0, f64::max) + 0.5 / count, count)
}

/// The first term of Kolmogorov's series, which is all of it wherever a test could fail.
fn kolmogorov(distance: f64, size: f64) -> f64 {
    (2.0 * (-2.0 * size * distance * distance).exp()).min(1.0)
}

/// The chance that at least `hits` of `draws` places, chosen at random among `all`, are among the
/// `marked` ones: Fisher's exact test, one-sided.
pub fn coincidence(all: u64, marked: u64, draws: u64, hits: u64) -> f64 {
    if hits == 0 {
        return 1.0;
    }
    let ways = |hits| ln_binomial(marked, hits) + ln_binomial(all - marked, draws - hits);
    share_of((hits..=draws.min(marked)).map(ways), ln_binomial(all, draws))
}

/// The share of all the ways that these make up, each count given as its logarithm.
fn share_of(ln_ways: impl Iterator<Item = f64>, ln_all: f64) -> f64 {
    ln_ways.map(|ways| (ways - ln_all).exp()).sum::<f64>().min(1.0)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::solve::random::stream;

    /// Which tests a trace of 1000 runs fails, each run being made from its place, the last run and noise.
    fn failures(seed: u64, next: impl Fn(usize, f64, f64) -> f64) -> Vec<bool> {
        let (mut random, mut last) = (stream(seed, "trace"), 0.0);
        let run = |place| {
            last = next(place, last, random.random());
            last
        };
        let times: Vec<f64> = (0..1000).map(run).collect();
        tests(&times, 94, 0.01).iter().map(|test| !test.passes()).collect()
    }

    #[test]
    fn independent_runs_seldom_fail_even_with_ties() {
        let alarms = (0..200)
            .filter(|&seed| failures(seed, |_, _, noise| (noise * 30.0).floor()).contains(&true));
        assert!(alarms.count() <= 6);
    }

    #[test]
    fn each_test_sees_its_own_fault() {
        assert!(failures(1, |_, last, noise| 0.3 * last + noise)[0]);
        assert!(failures(1, |place, _, noise| noise + place as f64 / 2000.0)[1]);
        assert!(
            failures(1, |_, last, noise| if (0.96..1.0).contains(&last) {
                1.0 + noise
            } else {
                noise
            })[2]
        );
        assert!(
            failures(1, |place, _, noise| (noise - 0.5) * if place < 800 { 1.0 } else { 1.5 })[3]
        );
    }

    #[test]
    fn exact_tests_match_a_count_of_the_cases() {
        // Of the 10 ways to choose 3 of 5 places, 3 are unbroken. In Fisher's tea test, 17 of 70 get 3 of 4.
        assert!((bursts(&[1, 2, 3], 5) - 0.3).abs() < 1e-12);
        assert!((coincidence(8, 4, 4, 3) - 17.0 / 70.0).abs() < 1e-12);
    }
}
