//! The values through which `pattern simulate --vary` takes a parameter.

use crate::case::{Expect, Index, Reader, argument};
use crate::codes::Code;
use crate::models::patterns::catalogue::parameters::{KEYS, M, N, TESTS};
use crate::source::{Finding, Findings};

pub const CORRELATION: &str = "correlation";

pub struct Scan {
    pub key: &'static str,
    pub values: Vec<f64>,
    pub logarithmic: bool,
}

impl Scan {
    /// `text` is KEY=FROM..TO.
    pub fn parse(text: &str, steps: Option<u32>, logarithmic: bool) -> Result<Self, Findings> {
        let refuse = |code, message: &str| Finding::new(code, message).at(&argument(text).at);
        let parts = text
            .split_once('=')
            .and_then(|(key, range)| Some((key.trim().replace('-', "_"), range.split_once("..")?)));
        let (typed, (from, to)) = parts.ok_or_else(|| {
            refuse(Code::Usage, "`--vary` takes KEY=FROM..TO").hint("as in `failure=0..0.1`")
        })?;
        let keys = || {
            KEYS.iter()
                .filter(|key| ![M, TESTS].contains(key))
                .map(|key| key.name)
                .chain([CORRELATION])
        };
        let key = keys().find(|key| *key == typed);
        let key = key.ok_or_else(|| {
            refuse(Code::UnknownKey, &format!("`{typed}` cannot be varied")).suggest(&typed, keys())
        })?;
        let (index, mut findings) = (Index::default(), Findings::default());
        let mut reader = Reader::new(&index, &mut findings);
        let whole = key == N.name;
        let expect = if whole { Expect::NUMBER } else { Expect::PROBABILITY };
        let [Some(from), Some(to)] =
            [from, to].map(|end| reader.constant(&argument(end), expect).map(|end| end.value))
        else {
            return Err(findings);
        };
        if from >= to || (logarithmic && from == 0.0) {
            return Err(refuse(
                Code::BadValue,
                "the range must rise, and with `--log` must start above 0",
            )
            .into());
        }
        let last = steps
            .map_or(if whole { (to - from).clamp(1.0, 100.0) as u32 } else { 10 }, |steps| {
                steps - 1
            });
        let value = |step: u32| {
            let share = f64::from(step) / f64::from(last);
            let value = if logarithmic {
                from * (to / from).powf(share)
            } else {
                from + (to - from) * share
            };
            // Six digits, so that the value printed is the value used.
            if whole { value.round() } else { format!("{value:.5e}").parse().unwrap_or(value) }
        };
        let mut values: Vec<_> = (0..=last).map(value).collect();
        values.dedup();
        Ok(Self { key, values, logarithmic })
    }
}
