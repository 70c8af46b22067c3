//! Measures text without a font at hand.

use unicode_width::UnicodeWidthChar;

/// The size of ordinary text, and the distance between its lines, in pixels.
pub const BODY: f64 = 11.0;
pub const LINE: f64 = 13.0;

/// Advances of printable ASCII in Helvetica, Arial and Liberation Sans, in hundredths of an em, rounded up.
const ADVANCES: [u8; 95] = [
    28, 28, 36, 56, 56, 89, 67, 20, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
    56, 56, 28, 28, 59, 59, 59, 56, 102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73,
    78, 67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 28, 28, 28, 47, 56, 34, 56, 56, 50, 56, 56, 28,
    56, 56, 23, 23, 50, 23, 84, 56, 56, 56, 56, 34, 50, 28, 56, 50, 73, 50, 50, 50, 34, 26, 34, 59,
];

pub fn advance(character: char) -> f64 {
    match (character, character.width()) {
        (' '..='~', _) => f64::from(ADVANCES[character as usize - 32]) / 100.0,
        ('…' | '—', _) | (_, Some(2)) => 1.0,
        (_, Some(0)) => 0.0,
        _ if character.is_uppercase() => 0.78,
        _ => 0.6,
    }
}

pub fn ems(text: &str) -> f64 {
    text.chars().map(advance).sum()
}
