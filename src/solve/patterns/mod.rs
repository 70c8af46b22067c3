//! Failure probabilities of redundant architectures.
