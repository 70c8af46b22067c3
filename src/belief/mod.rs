//! Priors, posteriors and stopping rules.
