//! Priors, posteriors and stopping rules.
//!
//! Everything is in base units: hours, kilometres or demands.

mod conjugate;
mod law;
mod lognormal;
mod partial;
mod prior;
mod product;
mod stopping;

pub use law::{Law, scaled, survival};
pub use prior::{Observed, Prior, Scale, chance_of_at_least};
pub use product::{independent_product, worst_product};
pub use stopping::{Aim, required_exposure};
