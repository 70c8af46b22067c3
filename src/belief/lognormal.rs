//! The posterior of a lognormal prior, by quadrature.
//!
//! The variable is ln x for a rate and logit x for demands. Its density is smooth and has one peak,
//! so it is cut once into panels over each of which one rule is exact to rounding.

use std::sync::OnceLock;

use super::{Family, Law, Observed, Scale};
use crate::solve::quadrature::integrate_smooth;
use crate::solve::roots::newton;
use crate::solve::special::{logistic, logit, normal_cdf};

/// The 95th percentile of the standard normal law, which defines the error factor.
pub(super) const Z_95: f64 = 1.644_853_626_951_472_7;

/// The panels end where the density has fallen by e to this power.
const DEPTH: f64 = 700.0;
const WIDEST_PANEL: f64 = 2.0;
const MOST_PANELS: usize = 20_000;

#[derive(Debug)]
pub(super) struct Lognormal {
    scale: Scale,
    variance: f64,
    failures: f64,
    survived: f64,
    /// The variable at the peak. Everything else is measured from here, so that large counts lose no digits.
    peak: f64,
    /// x at the peak.
    mode: f64,
    /// ln(mode / median).
    shift: f64,
    table: OnceLock<Table>,
}

/// The panels' edges, and the unnormalised mass on each side of each.
#[derive(Debug)]
struct Table {
    edges: Vec<f64>,
    below: Vec<f64>,
    above: Vec<f64>,
    total: f64,
}

impl Lognormal {
    pub fn new(median: f64, error_factor: f64, scale: Scale, seen: Observed) -> Self {
        let variance = (error_factor.ln() / Z_95).powi(2).max(1e-24);
        let (failures, survived) = (seen.failures as f64, seen.survived(scale));
        let value = |u: f64| if scale == Scale::Rate { u.exp() } else { logistic(u) };
        let weight = survived + f64::from(scale == Scale::Demands);
        let descent = |u: f64| {
            let (x, pull) = (value(u), weight * u.exp());
            let stretch = if scale == Scale::Rate { 1.0 } else { 1.0 - x };
            ((x.ln() - median.ln()) / variance - failures + pull, stretch / variance + pull)
        };
        let peak = newton(descent, median.ln(), -DEPTH, DEPTH);
        let mode = value(peak);
        let shift = mode.ln() - median.ln();
        Self { scale, variance, failures, survived, peak, mode, shift, table: OnceLock::new() }
    }

    /// ln of the density at `offset` from the peak, over that at the peak.
    fn ln_density(&self, offset: f64) -> f64 {
        let growth = self.mode * offset.min(DEPTH).exp_m1();
        let (ln_ratio, survival) = match self.scale {
            Scale::Rate => (offset, -self.survived * growth),
            Scale::Demands => {
                let ln_growth = growth.ln_1p() + (offset - DEPTH).max(0.0);
                (offset - ln_growth, -(self.survived + 1.0) * ln_growth)
            }
        };
        ln_ratio * (self.failures - (self.shift + 0.5 * ln_ratio) / self.variance) + survival
    }

    fn density(&self, offset: f64) -> f64 {
        self.ln_density(offset).exp()
    }

    fn mass(&self, from: f64, to: f64) -> f64 {
        integrate_smooth(|offset| self.density(offset), from, to)
    }

    fn value(&self, offset: f64) -> f64 {
        match self.scale {
            Scale::Rate => (self.peak + offset).exp(),
            Scale::Demands => logistic(self.peak + offset),
        }
    }

    /// Edges from the peak outwards, close enough that the density changes little between two.
    fn walk(&self, direction: f64) -> Vec<f64> {
        let (mut edges, mut at, mut level, mut width) = (Vec::new(), 0.0, 0.0, WIDEST_PANEL);
        while level > -DEPTH && edges.len() < MOST_PANELS {
            let next = self.ln_density(at + direction * width);
            if level - next > 4.0 - 0.04 * level && width > 1e-15 {
                width *= 0.5;
                continue;
            }
            (at, level) = (at + direction * width, next);
            edges.push(at);
            width = (1.5 * width).min(WIDEST_PANEL);
        }
        edges
    }

    fn table(&self) -> &Table {
        self.table.get_or_init(|| {
            let edges: Vec<f64> =
                self.walk(-1.0).into_iter().rev().chain([0.0]).chain(self.walk(1.0)).collect();
            let masses: Vec<f64> =
                edges.windows(2).map(|panel| self.mass(panel[0], panel[1])).collect();
            let (mut below, mut above) = (vec![0.0; edges.len()], vec![0.0; edges.len()]);
            for (i, j) in (0..masses.len()).zip((0..masses.len()).rev()) {
                below[i + 1] = below[i] + masses[i];
                above[j] = above[j + 1] + masses[j];
            }
            Table { total: above[0], edges, below, above }
        })
    }

    /// The probabilities below and above x.
    fn tails(&self, x: f64) -> (f64, f64) {
        let Table { edges, below, above, total } = self.table();
        let offset = if self.scale == Scale::Rate { x.ln() } else { logit(x.min(1.0)) } - self.peak;
        let next = edges.partition_point(|&edge| edge <= offset);
        if next == 0 || next == edges.len() {
            return if next == 0 { (0.0, 1.0) } else { (1.0, 0.0) };
        }
        if offset < 0.0 {
            let p = (below[next - 1] + self.mass(edges[next - 1], offset)) / total;
            (p, 1.0 - p)
        } else {
            let q = (above[next] + self.mass(offset, edges[next])) / total;
            (1.0 - q, q)
        }
    }

    fn mean_of(&self, f: impl Fn(f64) -> f64) -> f64 {
        let table = self.table();
        let weighted = |offset| f(self.value(offset)) * self.density(offset);
        let sum: f64 = table
            .edges
            .windows(2)
            .map(|panel| integrate_smooth(weighted, panel[0], panel[1]))
            .sum();
        if sum.is_nan() { f64::INFINITY } else { sum / table.total }
    }
}

impl Law for Lognormal {
    fn family(&self) -> Option<Family> {
        let (ln_median, sigma) = (self.mode.ln() - self.shift, self.variance.sqrt());
        let uncut = self.scale == Scale::Rate || normal_cdf(ln_median / sigma) < 1e-6;
        (uncut && self.failures == 0.0 && self.survived == 0.0).then(|| Family::Lognormal {
            median: ln_median.exp(),
            error_factor: (Z_95 * sigma).exp(),
        })
    }

    fn mean(&self) -> f64 {
        self.mean_of(|x| x)
    }

    fn cdf(&self, x: f64) -> f64 {
        self.tails(x).0
    }

    fn sf(&self, x: f64) -> f64 {
        self.tails(x).1
    }

    fn point(&self, p: f64, q: f64) -> f64 {
        if p <= 0.0 || q <= 0.0 {
            return self.value(if p <= 0.0 { f64::NEG_INFINITY } else { f64::INFINITY });
        }
        let Table { edges, below, above, total } = self.table();
        let (sums, wanted, sign) =
            if p < q { (below, p * total, 1.0) } else { (above, q * total, -1.0) };
        let next =
            sums.partition_point(|&sum| sign * sum < sign * wanted).clamp(1, edges.len() - 1);
        let (outer, inner) = if p < q { (next - 1, next) } else { (next, next - 1) };
        let miss = |offset| {
            let tail = sums[outer] + sign * self.mass(edges[outer], offset);
            (sign * (tail / wanted).ln(), self.density(offset) / tail)
        };
        let share = (wanted / sums[outer]).ln() / (sums[inner] / sums[outer]).ln();
        let start = edges[outer] + share * (edges[inner] - edges[outer]);
        self.value(newton(miss, start, edges[next - 1] - 1e-9, edges[next] + 1e-9))
    }

    fn survival(&self, scale: Scale, further: f64) -> f64 {
        1.0 - self.mean_of(|x| -(-scale.hazard(x) * further).exp_m1())
    }

    fn corners(&self) -> Vec<f64> {
        if self.scale == Scale::Demands { vec![1.0] } else { Vec::new() }
    }
}
