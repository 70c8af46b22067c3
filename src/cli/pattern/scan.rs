//! The values through which `pattern simulate --vary` takes a parameter.

use crate::case::{Expect, Index, Reader, argument};
use crate::codes::Code;
use crate::models::patterns::parameters::KEYS;
use crate::source::{Finding, Findings};

pub const CORRELATION: &str = "correlation";

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Scan a parameter, or the correlation
    #[arg(long, value_name = "KEY=FROM..TO")]
    vary: Option<String>,
    /// How many values to scan [default: 11, or each whole number for `n`]
    #[arg(long, value_name = "N", requires = "vary", value_parser = clap::value_parser!(u32).range(2..=1000))]
    steps: Option<u32>,
    /// Space them evenly on a logarithmic scale, and plot them on one
    #[arg(long, requires = "vary")]
    log: bool,
}

pub struct Scan {
    pub key: &'static str,
    pub values: Vec<f64>,
    pub logarithmic: bool,
}

impl Arguments {
    pub fn read(&self) -> Result<Option<Scan>, Findings> {
        let Some(text) = &self.vary else { return Ok(None) };
        let refuse = |code, message: &str| Finding::error(code, message).at(&argument(text).at);
        let parts = text
            .split_once('=')
            .and_then(|(key, range)| Some((key.trim().replace('-', "_"), range.split_once("..")?)));
        let (typed, (from, to)) = parts.ok_or_else(|| {
            refuse(Code::Usage, "`--vary` takes KEY=FROM..TO").hint("as in `failure=0..0.1`")
        })?;
        let keys = || {
            KEYS.iter()
                .map(|key| key.name)
                .filter(|key| !["m", "tests"].contains(key))
                .chain([CORRELATION])
        };
        let key = keys().find(|key| *key == typed);
        let key = key.ok_or_else(|| {
            refuse(Code::UnknownKey, &format!("`{typed}` cannot be varied")).suggest(&typed, keys())
        })?;
        let (index, mut findings) = (Index::default(), Findings::default());
        let mut reader = Reader::new(&index, &mut findings);
        let expect = if key == "n" { Expect::NUMBER } else { Expect::PROBABILITY };
        let [Some(from), Some(to)] =
            [from, to].map(|end| reader.constant(&argument(end), expect).map(|end| end.value))
        else {
            return Err(findings);
        };
        if from >= to || (self.log && from == 0.0) {
            return Err(refuse(
                Code::BadValue,
                "the range must rise, and with `--log` must start above 0",
            )
            .into());
        }
        let last = self
            .steps
            .map_or(if key == "n" { (to - from).clamp(1.0, 100.0) as u32 } else { 10 }, |steps| {
                steps - 1
            });
        let value = |step: u32| {
            let share = f64::from(step) / f64::from(last);
            let value =
                if self.log { from * (to / from).powf(share) } else { from + (to - from) * share };
            // Six digits, so that the value printed is the value used.
            if key == "n" { value.round() } else { format!("{value:.5e}").parse().unwrap_or(value) }
        };
        let mut values: Vec<_> = (0..=last).map(value).collect();
        values.dedup();
        Ok(Some(Scan { key, values, logarithmic: self.log }))
    }
}
