//! Numerics that know nothing of cases.

pub mod logic;
pub mod markov;
pub mod patterns;
pub mod quadrature;
pub mod random;
pub mod roots;
pub mod special;
pub mod timing;
