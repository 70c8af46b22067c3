//! `safecase stop`

use super::console::{BAD, Console, GOOD, PLAIN, STRONG};
use super::{Ending, Verdict, json};
use crate::belief::{Aim, Observed, Prior, checks, required_exposure, survival};
use crate::case::prior::{self, record, words};
use crate::case::{Expect, Field, Index, Reader, argument};
use crate::codes::Code;
use crate::exhibit::Table;
use crate::source::{File, Finding, Findings, yaml};
use crate::units::{Amount, Round, Unit, percent};

/// How much testing a target takes, with no case file
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("aim").required(true), after_help = "\
Examples:
  safecase stop --target 1e-3/h --confidence 99%
  safecase stop --target 1e-3 --confidence 0.99 --failures 1
  safecase stop --target 1e-3/h --confidence 0.99 --exposure 4605h
  safecase stop --survive 10h --confidence 0.999
  safecase stop --target 1e-4/h --confidence 0.99 --prior '{kind: partial, goal: 1e-6/h, confidence: 0.9}'")]
pub struct Arguments {
    /// The limit: a rate, or a probability per demand
    #[arg(long, value_name = "VALUE", group = "aim")]
    target: Option<String>,
    /// In place of a limit: a time, distance or number of demands to get through without failure
    #[arg(long, value_name = "T", group = "aim")]
    survive: Option<String>,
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

/// The arguments, read and checked.
struct Question {
    aim: Aim,
    prior: Prior,
    /// That of the rate or probability.
    unit: Unit,
    failures: u64,
    exposure: Option<f64>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let question = self.read(&mut console.findings).ok_or_else(Findings::default)?;
        let Question { aim, ref prior, unit, failures, exposure } = question;
        let required = question.required(failures);
        console.field("required", json::number(unit.exposure().shown(required)));
        console.field("unit", unit.exposure().symbol());
        console.line(&format!(
            "To show {}, from {}:",
            question.aim_text(),
            words::describe(prior, unit)
        ));
        console.print(STRONG, &format!("Required: {}", question.show(required)));
        console.line(&format!(" with {}", words::failures(failures)));
        if required.is_infinite() {
            let reason = words::dead_end(prior, unit, failures, Some(aim));
            let reason =
                reason.unwrap_or_else(|| "the exposure would be beyond all reckoning".into());
            console.findings.push(Finding::warning(
                Code::OutOfReach,
                format!("no testing can meet this target, since {reason}"),
            ));
        } else if !console.json {
            console.table(&question.further_failures());
        }
        Ok(exposure.map_or(Verdict::Valid, |exposure| question.judge(console, exposure, required)))
    }

    fn read(&self, findings: &mut Findings) -> Option<Question> {
        let (index, written) =
            (Index::default(), yaml::parse(&File::new("--prior", "", &*self.prior), findings));
        let mut reader = Reader::new(&index, findings);
        let mut constant =
            |text: Option<&String>, expect| reader.constant(&argument(text?), expect);
        let limit = constant(self.target.as_ref(), Expect::FAILURE.positive());
        let further = constant(self.survive.as_ref(), Expect::EXPOSURE.positive());
        let confidence = constant(Some(&self.confidence), Expect::CONFIDENCE);
        // Against a probability, a bare number counts demands.
        let counted = limit.map(|limit| limit.unit.exposure()).filter(|unit| unit.is_count());
        let exposure = self.exposure.as_ref().map(|text| match counted {
            Some(unit) if text.parse::<f64>().is_ok() => format!("{text} {}", unit.symbol()),
            _ => text.clone(),
        });
        let exposure = constant(exposure.as_ref(), Expect::EXPOSURE);
        let prior = written.and_then(|node| resolve(&mut reader, Field::from(&node)));
        let ((prior, implied), confidence) = (prior?, confidence?.value);
        let (aim, unit) = match (limit, further) {
            (Some(limit), _) => (Aim::Confidence { limit: limit.value, confidence }, limit.unit),
            _ => (Aim::Survive { further: further?.value, confidence }, further?.unit.inverse()),
        };
        for (flag, other) in
            [("--prior", implied), ("--exposure", exposure.map(|done| done.unit.inverse()))]
        {
            if let Some(other) = other.filter(|other| !other.matches(unit)) {
                let message = format!(
                    "the target is {}, but {flag} is for {}",
                    unit.describe(),
                    other.describe()
                );
                findings.push(
                    Finding::error(Code::UnitMismatch, message).hint(
                        "a rate has a unit, as in `1e-3/h`; a probability per demand has none",
                    ),
                );
            }
        }
        for (amount, failures) in [(further, 0), (exposure, self.failures)] {
            findings.extend(amount.and_then(|amount| record::check(amount, failures).err()));
        }
        let exposure = exposure.map(|exposure| exposure.value);
        (findings.errors() == 0).then_some(Question {
            aim,
            prior,
            unit,
            failures: self.failures,
            exposure,
        })
    }
}

fn resolve(reader: &mut Reader, field: Field) -> Option<(Prior, Option<Unit>)> {
    let stated = prior::read(reader, field)?;
    let inputs =
        reader.inputs.iter().map(|formula| Ok((formula.evaluate(&[])?, formula.at.clone())));
    let inputs = reader.findings.take(inputs.collect::<Result<Vec<_>, Finding>>())?;
    reader.findings.take(stated.resolve(&|input| {
        let (value, at) = &inputs[input.place()];
        (Amount::new(value.mean(), value.unit), at.clone())
    }))
}

impl Question {
    fn required(&self, failures: u64) -> f64 {
        let scale = record::scale(self.unit);
        let room = checks::room_for(scale, self.aim.limit(scale), failures);
        required_exposure(&self.prior, scale, failures, self.aim).max(room)
    }

    fn show(&self, exposure: f64) -> String {
        words::exposure_needed(exposure, self.unit.exposure())
    }

    fn aim_text(&self) -> String {
        let sure = |confidence| words::chance(confidence, Round::Exact);
        match self.aim {
            Aim::Survive { further, confidence } => {
                format!(
                    "a {} chance of no failure in {}",
                    sure(confidence),
                    self.unit.exposure().show(further, Round::Exact)
                )
            }
            Aim::Confidence { limit, confidence } => {
                format!("< {} at {}", self.unit.show(limit, Round::Exact), sure(confidence))
            }
            Aim::Mean { limit } => format!("a mean < {}", self.unit.show(limit, Round::Exact)),
        }
    }

    fn further_failures(&self) -> Table {
        let mut table = Table::new("", &["With more failures", "Required in all"]);
        for failures in (1..=3).map(|more| self.failures.saturating_add(more)) {
            table.row([words::failures(failures), self.show(self.required(failures))]);
        }
        table
    }

    fn judge(&self, console: &mut Console, exposure: f64, required: f64) -> Verdict {
        let (scale, seen) =
            (record::scale(self.unit), Observed { failures: self.failures, exposure });
        let law = self.prior.posterior(scale, seen);
        let reached = match self.aim {
            Aim::Survive { further, .. } => survival(&*law, scale, further),
            Aim::Confidence { limit, .. } | Aim::Mean { limit } => law.cdf(limit),
        };
        // As in a case, no prior outweighs failures that are too many for the limit.
        let refutation = words::too_many(self.unit, self.aim.limit(scale), seen);
        let met = refutation.is_none() && self.aim.short_by(&*law, scale) <= 0.0;
        let remaining = if met { 0.0 } else { (required - exposure).max(required * f64::EPSILON) };
        console.findings.extend(words::conflict(&self.prior, self.unit, seen, seen));
        console.field("remaining", json::number(self.unit.exposure().shown(remaining)));
        console.field("confidence", json::number(reached));
        let (style, word) = if met { (GOOD, "ENOUGH") } else { (BAD, "NOT ENOUGH") };
        let text =
            format!(". Confidence now: {}. Remaining: {}", percent(reached), self.show(remaining));
        console.print(style.bold(), word).print(PLAIN, &text).end();
        if let Some(why) = refutation {
            console.line(&format!("The evidence is against this target: {why}."));
        }
        Verdict::of(met)
    }
}
