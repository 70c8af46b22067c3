//! `safecase stop`

use super::console::Console;
use super::{Ending, Verdict};
use crate::assess::DeadEnd;
use crate::assess::Requirement::{Confidence, Survive};
use crate::assess::plan::Question;
use crate::belief::Prior;
use crate::case::prior::{self, Heap, record};
use crate::case::{Expect, Field, Index, Reader, Target, argument};
use crate::output::{json, plan};
use crate::source::{File, Finding, Findings, yaml};
use crate::units::{Amount, Unit};
use crate::value::Side::Below;

/// How much testing a target takes, with no case file
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("aim").required(true), after_help = "\
Examples:
  safecase stop --target 1e-3/h --confidence 99%
  safecase stop --target 1e-3 --confidence 0.99 --failures 1
  safecase stop --target 1e-3/h --confidence 0.99 --exposure 4605h
  safecase stop --target 1e-3/h --confidence 0.99 --max-failures 5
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
    /// The most failures through which testing goes on, as agreed before the test
    #[arg(long, value_name = "K", conflicts_with = "survive", value_parser = clap::value_parser!(u64).range(..=Target::MOST_FAILURES))]
    max_failures: Option<u64>,
    /// The prior, written as in a case
    #[arg(long, value_name = "PRIOR", default_value = "uniform")]
    prior: String,
    /// The testing done so far; exit 1 if it is not enough
    #[arg(long, value_name = "T")]
    exposure: Option<String>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let question = self.read(&mut console.findings).ok_or_else(Findings::default)?;
        let (stop, unit) = (question.answer(&mut console.findings), question.unit.exposure());
        plan::stop::print(console, &question, &stop);
        console.field("required", json::number(unit.shown(stop.required[0].1)));
        console.field("unit", unit.symbol());
        if let Some(each) = self.max_failures.and(stop.requirement.confidence()) {
            console.field("confidence_per_look", json::number(each));
        }
        if let Some(why) = &stop.dead_end {
            console.findings.push(finding!(OutOfReach, "{}", why.to_string()));
        }
        let Some(so_far) = stop.so_far else {
            let is_spent = matches!(stop.dead_end, Some(DeadEnd::Spent));
            return Ok(if is_spent { Verdict::of(false) } else { Verdict::Valid });
        };
        console.field("remaining", json::number(unit.shown(so_far.remaining)));
        console.field("confidence", json::number(so_far.confidence));
        Ok(Verdict::of(so_far.is_enough))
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
        let ((prior, implied, heap), confidence) = (prior?, confidence?.value);
        let (requirement, unit) = match (limit, further) {
            (Some(limit), _) => {
                (Confidence { side: Below, limit: limit.value, confidence }, limit.unit)
            }
            _ => (Survive { further: further?.value, confidence }, further?.unit.inverse()),
        };
        for (flag, other) in
            [("--prior", implied), ("--exposure", exposure.map(|done| done.unit.inverse()))]
        {
            if let Some(other) = other.filter(|other| !other.matches(unit)) {
                let (unit, other) = (unit.describe(), other.describe());
                findings.push(
                    finding!(UnitMismatch, "the target is {unit}, but {flag} is for {other}").hint(
                        "a rate has a unit, as in `1e-3/h`; a probability per demand has none",
                    ),
                );
            }
        }
        for (amount, failures) in [(further, 0), (exposure, self.failures)] {
            findings.extend(amount.and_then(|amount| record::check(amount, failures).err()));
        }
        let (failures, exposure) = (self.failures, exposure.map(|exposure| exposure.value));
        let max_failures = self.max_failures;
        let question =
            Question { requirement, prior, heap, unit, failures, max_failures, exposure };
        (findings.errors() == 0).then_some(question)
    }
}

fn resolve(reader: &mut Reader, field: Field) -> Option<(Prior, Option<Unit>, Option<Heap>)> {
    let stated = prior::read(reader, field)?;
    let inputs =
        reader.inputs.iter().map(|formula| Ok((formula.evaluate(&[])?, formula.at.clone())));
    let inputs = reader.findings.take(inputs.collect::<Result<Vec<_>, Finding>>())?;
    let (prior, unit) = reader.findings.take(stated.resolve(&|input| {
        let (value, at) = &inputs[input.place()];
        (Amount::new(value.mean(), value.unit), at.clone())
    }))?;
    let heap = stated.heap(&prior);
    Some((prior, unit, heap))
}
