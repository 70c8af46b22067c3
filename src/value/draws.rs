//! Latin hypercube sampling, with probes of each root far beyond where the samples reach.

use super::{Exact, Meaning, Root, Sampling, Side, Spread, Uncertain, Value, root};
use crate::belief::Law;
use crate::progress::Progress;
use crate::solve::random::stream;
use crate::solve::special::normal_cdf;
use crate::units::Unit;
use rand::Rng;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Arc;

/// The tail probabilities at which a root is probed, on each side.
pub const TAILS: [f64; 12] =
    [0.05, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];
const RUNGS: usize = 2 * TAILS.len();
/// The normal scores at which a root is probed too, to average over it alone.
pub const SCORES: [f64; 11] = [-3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
/// The probes that have the other roots at their means.
const ALONE: usize = RUNGS + SCORES.len();
/// So many samples are taken again with an upper-bound root lowered, to see which way it acts.
const LOWERED: usize = 100;

#[derive(Clone, Default)]
pub struct Draws {
    pub random: Vec<f64>,
    /// With every root at its mean.
    pub centre: f64,
    /// The centre at each end of what the uncertain tests behind it could give, if there are any.
    pub branches: Option<[f64; 2]>,
    /// By root: the value as that root climbs from its far lower tail to its far upper tail with
    /// the others at their means; the same at each of [`SCORES`]; then, for an upper bound, the first
    /// samples with it lowered.
    pub probes: BTreeMap<String, Vec<f64>>,
    /// Something behind it was cut off at 1, and lost some of its mean.
    pub cut_off: bool,
}

/// The range of a value as one root goes from its 5 % to its 95 % point, the others at their means.
#[derive(Clone, Debug)]
pub struct Influence {
    pub root: String,
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Copy)]
enum Row<'a> {
    Centre,
    Branch(usize),
    Random(usize),
    Probe(&'a str, usize),
}

impl Draws {
    fn at(&self, row: Row) -> f64 {
        match row {
            Row::Centre => self.centre,
            Row::Branch(end) => self.branches.map_or(self.centre, |ends| ends[end]),
            Row::Random(index) => self.random[index],
            Row::Probe(root, index) => match self.probes.get(root).and_then(|own| own.get(index)) {
                Some(value) => *value,
                None if index < ALONE => self.centre,
                None => self.random[index - ALONE],
            },
        }
    }

    /// For each root and side, the value at each of [`TAILS`].
    pub fn tails(&self) -> impl Iterator<Item = [f64; TAILS.len()]> {
        self.probes.values().flat_map(|probes| {
            let middle = TAILS.len();
            [
                std::array::from_fn(|step| probes[middle - 1 - step]),
                std::array::from_fn(|step| probes[middle + step]),
            ]
        })
    }

    /// For each root, the value at each of [`SCORES`].
    pub fn bodies(&self) -> impl Iterator<Item = &[f64]> {
        self.probes.values().map(|probes| &probes[RUNGS..ALONE])
    }

    /// Whether a rise in this root anywhere moves the value towards `side`.
    pub fn helped_by(&self, root: &str, side: Side) -> bool {
        let Some(probes) = self.probes.get(root) else { return false };
        let (ladder, lowered) = (&probes[..RUNGS], &probes[ALONE..]);
        let mut rises = ladder.iter().zip(&ladder[1..]).chain(lowered.iter().zip(&self.random));
        // The allowance is for the rounding of a solver.
        rises.any(|(&before, &after)| {
            let allowance = if before.is_finite() { 1e-7 * before.abs() } else { 0.0 };
            if side == Side::Below {
                after < before - allowance
            } else {
                after > before + allowance
            }
        })
    }

    pub fn influences(&self) -> Vec<Influence> {
        let mut all: Vec<_> = (self.probes.iter())
            .map(|(root, probes)| {
                let (a, b) = (probes[TAILS.len() - 1], probes[TAILS.len()]);
                Influence { root: root.clone(), low: a.min(b), high: a.max(b) }
            })
            .collect();
        all.sort_by(|a, b| (b.high - b.low).total_cmp(&(a.high - a.low)));
        all
    }
}

pub type Function = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

/// How to make a value's draws.
pub(super) enum Recipe {
    Root(Arc<Root>, Arc<dyn Law>),
    Map(Vec<Value>, Function),
    Amended(Value, Box<dyn Fn(&mut Draws) + Send + Sync>),
}

impl Recipe {
    pub fn chain(&self) -> usize {
        let inputs = match self {
            Self::Root(..) => return 0,
            Self::Map(inputs, _) => &inputs[..],
            Self::Amended(value, _) => std::slice::from_ref(value),
        };
        1 + inputs.iter().filter_map(Value::spread).map(|input| input.chain).max().unwrap_or(0)
    }

    pub fn draw(&self, sampling: Sampling) -> Arc<Draws> {
        match self {
            Self::Root(root, law) => Arc::new(draw_root(root, law.as_ref(), sampling)),
            Self::Map(inputs, function) => {
                let Ok(mut all) =
                    draw_all(inputs, sampling, 1, &|x| Ok::<_, Infallible>(vec![function(x)]));
                Arc::new(all.swap_remove(0))
            }
            Self::Amended(value, amend) => {
                let draws = value.spread().map(|uncertain| uncertain.draws()).unwrap_or_default();
                let mut draws = Arc::unwrap_or_clone(draws);
                amend(&mut draws);
                Arc::new(draws)
            }
        }
    }
}

impl Value {
    /// The same value, with a change to its draws.
    pub(super) fn amended(
        self,
        exact: Exact,
        amend: impl Fn(&mut Draws) + Send + Sync + 'static,
    ) -> Self {
        let Some(uncertain) = self.spread() else { return self };
        let (roots, recipe) =
            (uncertain.roots.clone(), Recipe::Amended(self.clone(), Box::new(amend)));
        Self { spread: Spread::lazy(uncertain.sampling, roots, exact, recipe), ..self }
    }
}

/// One level from each of `samples` strata of equal probability, in a seeded order, and the rest of that stream.
pub(super) fn levels(root: &Root, sampling: Sampling) -> (Vec<f64>, impl FnMut() -> f64) {
    // Raw bits, because the shuffles and floats of `rand` may change between its versions.
    let (mut random, samples) = (stream(sampling.seed, &root.stream), sampling.samples);
    let mut unit = move || ((random.next_u64() >> 32) as f64 + 0.5) / (1u64 << 32) as f64;
    let mut levels: Vec<_> =
        (0..samples).map(|stratum| (stratum as f64 + unit()) / samples as f64).collect();
    for last in (1..samples).rev() {
        levels.swap(last, (unit() * (last + 1) as f64) as usize);
    }
    (levels, unit)
}

fn draw_root(root: &Root, law: &dyn Law, sampling: Sampling) -> Draws {
    let (levels, mut unit) = levels(root, sampling);
    let lower = TAILS.iter().rev().map(|&tail| law.quantile(tail));
    let mut probes: Vec<_> =
        lower.chain(TAILS.iter().map(|&tail| law.upper_quantile(tail))).collect();
    probes.extend(SCORES.map(|score| law.point(normal_cdf(score), normal_cdf(-score))));
    let random: Vec<_> =
        levels.par_iter().with_min_len(256).map(|&level| law.quantile(level)).collect();
    if root.bound_only {
        // The true value may lie anywhere under the bound, even under the least that its law allows.
        probes.extend(random.iter().take(LOWERED).map(|draw| draw.min(1e30) * unit().powi(8)));
    }
    let centre =
        Some(law.mean()).filter(|mean| mean.is_finite()).unwrap_or_else(|| law.quantile(0.5));
    let probes = BTreeMap::from([(root.name.clone(), probes)]);
    Draws { random, centre, probes, ..Draws::default() }
}

type Solver<'a, E> = dyn Fn(&[f64]) -> Result<Vec<f64>, E> + Sync + 'a;

fn draw_all<E: Send>(
    inputs: &[Value],
    sampling: Sampling,
    outputs: usize,
    solve: &Solver<E>,
) -> Result<Vec<Draws>, E> {
    let drawn: Vec<_> =
        inputs.iter().map(|input| input.spread().map(|uncertain| uncertain.draws())).collect();
    let roots = root::union(inputs);
    let mut rows = vec![Row::Centre];
    rows.extend((0..sampling.samples).map(Row::Random));
    if drawn.iter().flatten().any(|draws| draws.branches.is_some()) {
        rows.extend([0, 1].map(Row::Branch));
    }
    for root in &roots {
        let count = ALONE + if root.bound_only { LOWERED.min(sampling.samples) } else { 0 };
        rows.extend((0..count).map(|index| Row::Probe(&root.name, index)));
    }
    let solve_row = |&row: &Row| {
        let at = |(input, draws): (&Value, &Option<Arc<Draws>>)| {
            draws.as_ref().map_or_else(|| input.mean(), |d| d.at(row))
        };
        match solve(&inputs.iter().zip(&drawn).map(at).collect::<Vec<_>>()) {
            // Far out in a tail a solver may give up. That widens the error; it is no mistake of the user's.
            Err(_) if matches!(row, Row::Probe(..) | Row::Branch(_)) => Ok(Vec::new()),
            solved => solved,
        }
    };
    let cut_off = drawn.iter().flatten().any(|draws| draws.cut_off);
    let mut all = vec![Draws { cut_off, ..Draws::default() }; outputs];
    let progress = Progress::new("sampling", Some(rows.len() as u64));
    let (mut done, mut batch) = (0, 1);
    while done < rows.len() {
        // Batches start small, so that a model that cannot be solved says so at once.
        let rows = &rows[done..rows.len().min(done + batch)];
        for (row, solved) in rows.iter().zip(rows.par_iter().map(solve_row).collect::<Vec<_>>()) {
            let solved = solved?;
            for (output, draws) in all.iter_mut().enumerate() {
                let value = solved.get(output).copied().unwrap_or(f64::NAN);
                match *row {
                    Row::Centre => draws.centre = value,
                    Row::Branch(end) => draws.branches.get_or_insert_default()[end] = value,
                    Row::Random(_) => draws.random.push(value),
                    Row::Probe(root, _) => draws.probes.entry(root.into()).or_default().push(value),
                }
            }
        }
        (done, batch) = (done + rows.len(), (2 * batch).min(512));
        progress.reached(done as u64);
    }
    Ok(all)
}

/// Runs a model on its inputs: once if all are certain, or else for every sample, on all cores.
///
/// `solve` gets the inputs' numbers in order and gives one number for each of `units`. A quantity
/// with no evidence draws infinite numbers. The error returned is that of the first sample to fail.
pub fn sample<E: Send>(
    inputs: &[Value],
    units: &[Unit],
    solve: impl Fn(&[f64]) -> Result<Vec<f64>, E> + Sync,
) -> Result<Vec<Value>, E> {
    let spreads: Vec<_> = match inputs.iter().find_map(Value::spread) {
        None => {
            let solved = solve(&inputs.iter().map(Value::mean).collect::<Vec<_>>())?;
            solved.into_iter().map(Spread::Certain).collect()
        }
        Some(&Uncertain { sampling, .. }) => {
            let (all, roots) =
                (draw_all(inputs, sampling, units.len(), &solve)?, root::union(inputs));
            all.into_iter().map(|draws| Spread::drawn(sampling, roots.clone(), draws)).collect()
        }
    };
    let meanings =
        Meaning::through_a_model(inputs, units, &|numbers| solve(numbers).unwrap_or_default());
    let value = |((spread, meaning), &unit)| Value { spread, meaning, ..Value::certain(0.0, unit) };
    Ok(spreads.into_iter().zip(meanings).zip(units).map(value).collect())
}
