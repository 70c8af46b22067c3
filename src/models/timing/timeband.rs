//! From a probability of failure in each cycle to a rate per hour.

use crate::case::{Context, Fields, Input, Kind, Model, Reader, keys};
use crate::source::Finding;
use crate::units::Unit;
use crate::value::{Sense, Value};

/// Above this, failures are fewer than a thousand cycles apart, and no longer points on a continuous time line.
const RARE: f64 = 1e-3;
/// With cycles of a year or more, a SIL goes by the probability and not by the rate.
const LOW_DEMAND_CYCLE: f64 = 8760.0;

keys! { KEYS:
    /// The probability that one cycle fails.
    PROBABILITY: required Number(Expect::PROBABILITY, LowerIsOptimistic);
    /// The length of a cycle.
    CYCLE: required Number(Expect::TIME.positive(), HigherIsOptimistic);
}

pub const KIND: Kind = Kind {
    name: "timeband",
    help: "Turns a probability of failure in each cycle into a rate per hour.",
    keys: &[KEYS],
    judges: false,
    read,
};

struct Timeband {
    probability: Input,
    cycle: Input,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let probability = reader.value(fields.get(PROBABILITY));
    let cycle = reader.value(fields.get(CYCLE));
    Some(Box::new(Timeband { probability: probability?, cycle: cycle? }))
}

impl Model for Timeband {
    fn measures(&self) -> Vec<String> {
        vec!["rate".into()]
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let inputs = [self.probability, self.cycle].map(|input| context.value(input).clone());
        if inputs[0].mean() > RARE {
            let finding = finding!(
                NotRare,
                "a chance of {} in each cycle is not rare on the scale of a cycle",
                inputs[0].show()
            )
            .at(context.at(self.probability));
            context.report(finding.hint(
                "a rate hides whether failures come in runs; argue from the probability itself",
            ));
        }
        let rate = Value::map(&inputs, Unit::PER_HOUR, |x| -(-x[0]).ln_1p() / x[1]);
        let is_low_demand = inputs[1].mean() >= LOW_DEMAND_CYCLE;
        context.give(
            "rate",
            rate.meaning(if is_low_demand { Sense::HazardFrequency } else { Sense::FailureRate }),
            "−ln(1 − probability) / cycle",
            "Burns & Littlewood (2010), section II-C",
        );
        context.assume(format!(
            "The cycles of `{}` fail independently, each with the same chance.",
            context.entry().id
        ));
        Ok(())
    }
}
