//! One file or folder for each `kind:` of model. A new one needs one line in `kinds`.

pub mod logic;
pub mod patterns;
mod perfect_channel;
mod perfection;
mod states;
mod timing;

use crate::case::Kind;

pub fn kinds() -> Vec<&'static Kind> {
    [
        &[&perfect_channel::KIND, &perfection::KIND],
        timing::KINDS,
        logic::KINDS,
        states::KINDS,
        patterns::KINDS,
    ]
    .concat()
}
