//! `safecase stop`

use super::console::Console;
use super::{Ending, Verdict, json};
use crate::belief::{Aim, Observed, Scale, required_exposure};
use crate::case::{Expect, Field, Index, Reader, argument, prior};
use crate::source::{File, Finding, Findings, yaml};
use crate::units::{Amount, Round, percent};

/// How much testing a target takes, with no case file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase stop --target 1e-3/h --confidence 99%
  safecase stop --target 1e-3 --confidence 0.99 --failures 1
  safecase stop --target 1e-3/h --confidence 0.99 --exposure 4605h")]
pub struct Arguments {
    /// The limit: a rate, or a probability per demand
    #[arg(long, value_name = "VALUE")]
    target: String,
    /// The confidence that it must be shown with
    #[arg(long, value_name = "C")]
    confidence: String,
    /// The failures seen
    #[arg(long, value_name = "K", default_value_t = 0)]
    failures: u64,
    /// The prior, written as in a case
    #[arg(long, value_name = "PRIOR", default_value = "uniform")]
    prior: String,
    /// The testing done so far; exit 1 if it is not enough
    #[arg(long, value_name = "T")]
    exposure: Option<String>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let (index, written) = (
            Index::default(),
            yaml::parse(&File::new("--prior", "", &*self.prior), &mut console.findings),
        );
        let mut reader = Reader::new(&index, &mut console.findings);
        let limit = reader.constant(&argument(&self.target), Expect::FAILURE.positive());
        let confidence = reader.constant(&argument(&self.confidence), Expect::CONFIDENCE);
        let exposure = self
            .exposure
            .as_ref()
            .and_then(|text| reader.constant(&argument(text), Expect::EXPOSURE));
        let stated = written.and_then(|node| prior::read(&mut reader, Field::from(&node)));
        let (Some(limit), Some(confidence), Some(stated), 0) =
            (limit, confidence, stated, reader.findings.errors())
        else {
            return Err(Findings::default());
        };
        let inputs =
            reader.inputs.iter().map(|formula| Ok((formula.evaluate(&[])?, formula.at.clone())));
        let inputs = inputs.collect::<Result<Vec<_>, Finding>>()?;
        let (prior, implied) = stated.resolve(&|input| {
            let (value, at) = &inputs[input.place()];
            (Amount::new(value.mean(), value.unit), at.clone())
        })?;
        if implied
            .into_iter()
            .chain(exposure.map(|done| done.unit.inverse()))
            .any(|unit| !unit.matches(limit.unit))
        {
            return Err(Finding::error(
                "unit-mismatch",
                "the target, the prior and the exposure need the same kind of unit",
            )
            .into());
        }
        let (scale, unit) = (
            if limit.unit.is_number() { Scale::Demands } else { Scale::Rate },
            limit.unit.exposure(),
        );
        let aim = Aim::Confidence { limit: limit.value, confidence: confidence.value };
        let required = required_exposure(&prior, scale, self.failures, aim);
        console.field("required", json::number(unit.shown(required)));
        console.field("unit", unit.symbol());
        console.line(&format!("Required: {}", unit.show(required, Round::Up)));
        let Some(exposure) = exposure else { return Ok(Verdict::Valid) };
        let reached = prior
            .posterior(scale, Observed { failures: self.failures, exposure: exposure.value })
            .cdf(limit.value);
        let remaining = (required - exposure.value).max(0.0);
        console.field("remaining", json::number(unit.shown(remaining)));
        console.field("confidence", json::number(reached));
        console.line(&format!(
            "Confidence now: {}. Remaining: {}",
            percent(reached),
            unit.show(remaining, Round::Up)
        ));
        Ok(Verdict::of(remaining == 0.0))
    }
}
