//! Two-parameter priors fitted to an expert's statements or to a fleet's records.

pub mod elicited;
pub mod fleet;

use argmin::core::{CostFunction, Error, Executor, State};
use argmin::solver::neldermead::NelderMead;

/// Two parameters, each on a logarithmic scale.
type Point = [f64; 2];

struct Cost<'a>(&'a dyn Fn(Point) -> f64);

impl Cost<'_> {
    /// Finite, because the simplex method averages costs.
    fn at(&self, point: Point) -> f64 {
        Some(self.0(point)).filter(|cost| cost.is_finite()).unwrap_or(Self::IMPOSSIBLE)
    }

    const IMPOSSIBLE: f64 = 1e100;
}

impl CostFunction for Cost<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, Error> {
        Ok(self.at([point[0], point[1]]))
    }
}

/// The minimum of `cost` by Nelder and Mead's method from the best of `starts`; none if it does not settle.
///
/// A simplex can stall short of the minimum, so a result counts only when a fresh one cannot better it.
fn minimise(cost: &dyn Fn(Point) -> f64, starts: impl Iterator<Item = Point>) -> Option<Point> {
    let (mut best, mut lowest) =
        starts.map(|start| (start, Cost(cost).at(start))).min_by(|a, b| a.1.total_cmp(&b.1))?;
    for size in [0.3, 0.01, 0.01, 0.01] {
        let [x, y] = best;
        let simplex = NelderMead::new(vec![vec![x, y], vec![x + size, y], vec![x, y + size]]);
        let solver = simplex.with_sd_tolerance(1e-15 * (10.0 + lowest.abs())).ok()?;
        let state = Executor::new(Cost(cost), solver)
            .configure(|state| state.max_iters(250))
            .run()
            .ok()?
            .state;
        let found = state.get_best_param()?;
        let gain = lowest - state.get_best_cost();
        (best, lowest) = ([found[0], found[1]], state.get_best_cost());
        if size < 0.1 && gain <= 1e-9 * (1.0 + lowest.abs()) {
            return (lowest < Cost::IMPOSSIBLE).then_some(best);
        }
    }
    None
}
