//! A sum of values whose dependence is unknown.

use super::arithmetic::evaluate_part;
use super::envelope::proven_limit;
use super::{Root, Side, Spread, Value, counted_twice, evaluate, root};
use crate::belief::Law;
use crate::solve::roots::least;
use crate::units::{AT_THE_LIMIT, Expr, Operator};
use std::fmt;
use std::sync::Arc;

/// No smaller chance is shown, since a confidence could not hold it.
const LEAST_TAIL: f64 = 1e-15;

/// An upper bound, called `name`, on an expression whose values share a source. None unless it is a sum
/// of terms that are never negative, and none of which counts a source twice within itself.
///
/// Its mean is the sum of the means, and its confidence holds under any dependence. It keeps every
/// source, so that it can never be multiplied by something that shares one.
pub fn worst_sum(name: &str, expr: &Expr, values: &[Value]) -> Option<Value> {
    let (whole, mut sum) = (evaluate(expr, values).ok()?, Sum::default());
    let value_of = |part: &Expr| evaluate_part(expr, part, values);
    let mut ahead = vec![(expr, 1.0)];
    while let Some((part, factor)) = ahead.pop() {
        let constant = |side: &Expr| value_of(side)?.known().filter(|x| *x > 0.0 && x.is_finite());
        if let Expr::Binary(operator, a, b) = part {
            let inner = match operator {
                Operator::Add => Some(vec![(&**a, factor), (b, factor)]),
                Operator::Multiply => [(a, b), (b, a)]
                    .into_iter()
                    .find_map(|(term, by)| Some(vec![(&**term, factor * constant(by)?)])),
                Operator::Divide => constant(b).map(|by| vec![(&**a, factor / by)]),
                _ => None,
            };
            if let Some(inner) = inner {
                ahead.extend(inner);
                continue;
            }
        }
        sum.add(factor, value_of(part)?)?;
    }
    let mut root = Root { bound_only: true, ..Root::new(name) };
    root.sources.extend(root::union(values).iter().flat_map(|root| root.sources.clone()));
    let spread = Spread::rooted(root, Arc::new(sum), true, whole.spread()?.sampling);
    Some(Value { spread, ..whole })
}

#[derive(Default)]
struct Sum {
    certain: f64,
    /// Each with its factor.
    terms: Vec<(f64, Value)>,
}

impl Sum {
    fn add(&mut self, factor: f64, term: Value) -> Option<()> {
        let is_sound = counted_twice(std::slice::from_ref(&term)).is_none()
            && !term.strays(0.0, f64::INFINITY)
            && term.misused_bound(Side::Below).is_none();
        match term.known() {
            Some(known) => self.certain += factor * known,
            None => self.terms.push((factor, term)),
        }
        is_sound.then_some(())
    }

    fn total(&self, figure: impl Fn(&Value) -> f64) -> f64 {
        self.certain + self.terms.iter().map(|(factor, term)| factor * figure(term)).sum::<f64>()
    }
}

impl fmt::Debug for Sum {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a sum of {} uncertain terms", self.terms.len())
    }
}

impl Law for Sum {
    fn mean(&self) -> f64 {
        self.total(|term| term.worst_mean(Side::Below))
    }

    fn sf(&self, x: f64) -> f64 {
        let short_by = |tail: f64| match tail {
            ..LEAST_TAIL => f64::INFINITY,
            1.0.. => f64::NEG_INFINITY,
            _ => (self.upper_quantile(tail) * (1.0 + 2.0 * AT_THE_LIMIT) / x).ln(),
        };
        least(short_by, 1e-3, 1e-9).min(1.0)
    }

    /// The sum passes the sum of some limits only if a term passes its own, so the terms share the tail equally.
    fn point(&self, _: f64, above: f64) -> f64 {
        let tail = above / self.terms.len() as f64;
        self.total(|term| match term.law() {
            Some(law) => proven_limit(&**law, tail),
            None => term.bound(Side::Below, 1.0 - tail),
        })
    }
}
