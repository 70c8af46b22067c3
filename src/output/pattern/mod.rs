//! What `safecase pattern` prints: text for a terminal, and the fields of its JSON.

pub mod comparison;
pub mod description;
mod prose;
pub mod selection;
pub mod simulation;

use crate::units::{Round, figure, percent};

pub type Fields = Vec<(&'static str, serde_json::Value)>;

/// Of a pattern's four measures, the first two are probabilities. The others are RRI and RSI.
fn is_probability(measure: usize) -> bool {
    measure < 2
}

/// RRI or RSI is a percentage, rounded down. Unlike a confidence, it can be negative.
fn shown(measure: usize, value: f64, round: Round) -> String {
    match value {
        _ if is_probability(measure) => figure(value, round),
        ..0.0 => format!("{} %", figure(100.0 * value, Round::Down)),
        // Twelve digits shed the noise that would make 0.95 into 94.9999999 %.
        _ => percent((value * 1e12).round() / 1e12),
    }
}
