//! Priors, posteriors and stopping rules.
//!
//! Everything is in base units: hours, kilometres or demands.

pub mod checks;
mod conjugate;
mod dependence;
pub mod fit;
mod law;
mod lognormal;
mod partial;
mod passing;
mod prior;
mod product;
mod stopping;
#[cfg(test)]
mod tests;

pub use dependence::worst_product;
pub use law::{Family, Law, scaled, survival};
pub use passing::pass_chances;
pub use prior::{Observed, Prior, Scale, chance_of_at_least};
pub use product::independent_product;
pub use stopping::{Aim, required_exposure};
