//! A belief that has no closed form, by quadrature of its density.
//!
//! The variable is ln x for a rate and logit x for demands. Its density is smooth, so it is cut
//! once into panels over each of which one rule is exact to rounding.

use std::fmt::Debug;
use std::sync::OnceLock;

use super::{Family, Law, Scale};
use crate::solve::quadrature::integrate_smooth;
use crate::solve::roots::newton;
use crate::solve::special::logit;

/// The panels end where the density has fallen by e to this power.
pub(super) const DEPTH: f64 = 700.0;
const WIDEST_PANEL: f64 = 2.0;
const MOST_PANELS: usize = 20_000;
const SETTLED: f64 = 40.0;

pub(super) trait Density: Send + Sync + Debug {
    /// ln of the density at `offset` from the peak, over that at the peak.
    fn ln(&self, offset: f64) -> f64;

    /// For a density with bumps that a wider panel at this value of the variable would step over.
    fn widest_panel(&self, _variable: f64) -> f64 {
        WIDEST_PANEL
    }

    fn family(&self) -> Option<Family> {
        None
    }
}

#[derive(Debug)]
pub(super) struct Numeric<D> {
    scale: Scale,
    /// The variable at the peak. Everything else is measured from here, so that large counts lose no digits.
    peak: f64,
    density: D,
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

impl<D: Density> Numeric<D> {
    pub fn new(scale: Scale, peak: f64, density: D) -> Self {
        Self { scale, peak, density, table: OnceLock::new() }
    }

    fn height(&self, offset: f64) -> f64 {
        self.density.ln(offset).exp()
    }

    fn mass(&self, from: f64, to: f64) -> f64 {
        integrate_smooth(|offset| self.height(offset), from, to)
    }

    fn value(&self, offset: f64) -> f64 {
        self.scale.at_logarithm(self.peak + offset)
    }

    fn widest_panel(&self, offset: f64) -> f64 {
        // Far out the value is as good as 0 or 1, and a slow tail would take thousands of panels.
        let near_one = if self.scale == Scale::Demands { self.peak + offset } else { 0.0 };
        let beyond = (-offset).max(near_one) - SETTLED;
        self.density.widest_panel(self.peak + offset).min(WIDEST_PANEL).max(beyond / 4.0)
    }

    /// Edges from the peak outwards, close enough that the density changes little between two.
    fn walk(&self, direction: f64) -> Vec<f64> {
        let (mut edges, mut at, mut level, mut width) = (Vec::new(), 0.0, 0.0_f64, f64::MAX);
        while level > -DEPTH && edges.len() < MOST_PANELS {
            width = width.min(self.widest_panel(at));
            let next = self.density.ln(at + direction * width);
            if (level - next).abs() > 4.0 + 0.04 * level.abs() && width > 1e-15 {
                width *= 0.5;
                continue;
            }
            (at, level) = (at + direction * width, next);
            edges.push(at);
            width *= 1.5;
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
        let weighted = |offset| f(self.value(offset)) * self.height(offset);
        let sum: f64 = table
            .edges
            .windows(2)
            .map(|panel| integrate_smooth(weighted, panel[0], panel[1]))
            .sum();
        if sum.is_nan() { f64::INFINITY } else { sum / table.total }
    }
}

impl<D: Density> Law for Numeric<D> {
    fn family(&self) -> Option<Family> {
        self.density.family()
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
            (sign * (tail / wanted).ln(), self.height(offset) / tail)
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
