//! Two channels that mask each other's deadline misses, and catch up afterwards.

mod exhibits;
mod read;

use super::{samples, verdict};
use crate::belief::{Observed, Prior, Scale};
use crate::case::{Context, Input, Model, Part, Verdict};
use crate::solve::timing::Test;
use crate::solve::timing::diversity::{Overruns, Recovery, Trace, rates};
use crate::source::{Attachment, Finding, Position};
use crate::units::{Amount, Round, Unit, figure};
use crate::value::{self, Root, Side, Value};

pub use read::KIND;

/// The chance that independent channels fail the test of independence is at most this.
const LEVEL: f64 = 0.05;
/// Longer bursts are taken as endless, and longer distances as this.
const MOST_JOBS: f64 = 1e15;

struct Diversity {
    period: Input,
    typical: Option<Input>,
    worst: Option<Input>,
    other: Option<Input>,
    channels: [Channel; 2],
    paired: bool,
}

struct Channel {
    name: String,
    at: Position,
    behaviour: Behaviour,
    non_recoverable: Option<Input>,
}

enum Behaviour {
    Stated { miss: Input, burst: Input, distance: Input },
    Traced(Vec<f64>, Unit, Attachment),
}

/// The model's parameters, whether stated or derived.
struct Parameters {
    period: f64,
    /// The typical and the worst time, then the burst and the distance of each channel.
    overruns: [Value; 6],
    misses: [Value; 2],
    non_recoverable: [Option<f64>; 2],
    traces: [Option<Trace>; 2],
}

impl Parameters {
    /// For one sample of `overruns`. `None` if a time or a burst has no bound.
    fn recoveries(&self, x: &[f64]) -> Option<[Recovery; 2]> {
        let recovery = |side: usize| {
            let (burst, distance) =
                (x[2 + 2 * side].ceil().max(1.0), x[3 + 2 * side].floor().min(MOST_JOBS));
            let overruns = Overruns { typical: x[0], worst: x[1].max(x[0]), burst, distance };
            (burst <= MOST_JOBS && (x[0] + x[1]).is_finite())
                .then(|| overruns.recovery(self.period, self.non_recoverable[side]))
        };
        Some([recovery(0)?, recovery(1)?])
    }

    fn at_the_means(&self) -> Option<[Recovery; 2]> {
        self.recoveries(&self.overruns.each_ref().map(Value::mean))
    }
}

impl Diversity {
    fn parameters(&self, context: &Context) -> Parameters {
        let period = context.amount(self.period);
        let [([miss_a, burst_a, distance_a], trace_a), ([miss_b, burst_b, distance_b], trace_b)] =
            self.channels.each_ref().map(|channel| channel.values(context, period.value));
        let traces = [trace_a, trace_b];
        // As in the paper, both channels get the worse of their times.
        let longest = |stated: Option<Input>, least: f64, measure: fn(&Overruns) -> f64| {
            let measured =
                traces.iter().flatten().map(|trace| measure(&trace.overruns)).fold(least, f64::max);
            let stated: Vec<_> = stated.iter().map(|&input| context.value(input).clone()).collect();
            Value::map(&stated, period.unit, move |x| x.iter().copied().fold(measured, f64::max))
        };
        // A job that can miss overruns, whatever was stated or seen, and that costs a whole period.
        let can_miss = miss_a.mean() + miss_b.mean() > 0.0;
        let least = if can_miss { period.value * (1.0 + 1e-5) } else { 0.0 };
        let typical = longest(self.typical, 0.0, |seen| seen.typical);
        let worst = longest(self.worst, least, |seen| seen.worst);
        Parameters {
            period: period.value,
            overruns: [typical, worst, burst_a, distance_a, burst_b, distance_b],
            misses: [miss_a, miss_b],
            non_recoverable: self
                .channels
                .each_ref()
                .map(|channel| Some(context.number(channel.non_recoverable?))),
            traces,
        }
    }

    fn check(&self, context: &mut Context, parameters: &Parameters) {
        if let (Some(typical), Some(worst)) = (self.typical, self.worst)
            && Side::Above.holds(context.number(typical), context.number(worst))
        {
            context.report(
                finding!(BadValue, "`typical` is longer than `worst`").at(context.at(typical)),
            );
        }
        for input in self.channels.iter().filter_map(|channel| channel.non_recoverable) {
            if Side::Below.holds(context.number(input), parameters.period) {
                context.report(
                    finding!(BadValue, "`non_recoverable` is shorter than the period")
                        .at(context.at(input)),
                );
            }
        }
        let overruns = |worst: f64| Side::Above.holds(worst, parameters.period);
        match (self.worst, self.channels.iter().find_map(|channel| channel.non_recoverable)) {
            (Some(worst), _)
                if !overruns(context.number(worst)) && overruns(parameters.overruns[1].mean()) =>
            {
                let finding =
                    finding!(NoOverrun, "`worst` is within the period, yet jobs can miss it");
                let hint = "a miss is taken to cost at least one period; state the longest time of a job that misses";
                context.report(finding.at(context.at(worst)).hint(hint));
            }
            (None, Some(deadline)) => {
                let hint = "the rate leaves out longer ones, and after k misses the next is the longest yet one time in k + 1; state a bound as `worst`";
                context.report(
                    finding!(
                        WorstOnlyObserved,
                        "`non_recoverable` is checked only against the longest job of the traces"
                    )
                    .at(context.at(deadline))
                    .hint(hint),
                );
            }
            _ => {}
        }
    }

    /// For paired traces: whether either channel starts to overrun too often while the other is late.
    fn independence(&self, parameters: &Parameters) -> Vec<Test> {
        let ([Some(a), Some(b)], true) = (&parameters.traces, self.paired) else {
            return Vec::new();
        };
        let test = |(side, (hits, p_value)): (usize, (u64, f64))| {
            let (own, other) = (&self.channels[side].name, &self.channels[1 - side].name);
            let method = format!(
                "Fisher's exact test: {hits} of the bursts of {own} began while {other} was late"
            );
            Test {
                assumption: "The channels miss independently",
                method,
                p_value,
                level: LEVEL / 2.0,
            }
        };
        [a.coincidences(b), b.coincidences(a)].into_iter().enumerate().map(test).collect()
    }

    fn judge(
        &self,
        context: &mut Context,
        parameters: &Parameters,
        recovers: &Value,
        tests: &[Test],
    ) {
        let (verdict, how_often) = verdict(recovers, None);
        if verdict == Verdict::Holds {
            context.judge(
                verdict,
                format!("each channel catches up before its next burst{how_often}"),
            );
        } else {
            let unit = context.value(self.period).unit;
            let mut channels =
                self.channels.iter().zip(parameters.at_the_means().into_iter().flatten());
            let (reason, at) = match channels.find(|(_, recovery)| !recovery.recovers()) {
                Some((Channel { name, at, .. }, recovery)) if recovery.catches_up => {
                    let response = unit.show(recovery.response, Round::Up);
                    (
                        format!(
                            "`{name}` can take {response} in a burst, past its non-recoverable deadline"
                        ),
                        at,
                    )
                }
                Some((Channel { name, at, .. }, _)) => {
                    (format!("`{name}` cannot clear the backlog of one burst before the next"), at)
                }
                None => (format!("a channel cannot recover{how_often}"), &context.entry().at),
            };
            context.report(finding!(NotRecoverable, "{reason}").at(at));
            context.judge(verdict, reason);
        }
        if let Some(test) = tests.iter().find(|test| !test.passes()) {
            let reason = format!(
                "the channels miss together too often ({}, p = {})",
                test.method,
                figure(test.p_value, Round::Up)
            );
            let finding = finding!(MissesNotIndependent, "{reason}");
            context.report(
                finding.hint("look for a shared cause, such as inputs that are slow on both"),
            );
            context.judge(Verdict::Fails, reason);
        }
        let id = &context.entry().id;
        let independent = format!(
            "`{id}` takes the two channels to miss their deadlines independently, which `perfect-channel` does not need"
        );
        context.report(finding!(IndependenceAssumed, "{independent}"));
        context.assume(independent + ".");
        context.assume(format!("The bursts of `{id}` are never longer, slower or closer together than the model has them."));
    }
}

impl Channel {
    /// Its chance of a miss, its burst and its distance, with the trace that they come from.
    fn values(&self, context: &Context, period: f64) -> ([Value; 3], Option<Trace>) {
        match self.behaviour {
            Behaviour::Stated { miss, burst, distance } => {
                ([miss, burst, distance].map(|input| context.value(input).clone()), None)
            }
            Behaviour::Traced(ref times, _, ref file) => {
                let trace = Trace::new(times, period);
                // The misses of one burst are one event, so the trace counts for that many times fewer jobs.
                let Overruns { burst, distance, .. } = trace.overruns;
                let seen = Observed {
                    failures: trace.misses.div_ceil(burst as u64),
                    exposure: trace.jobs() as f64 / burst,
                };
                let root = Root::new(format!("{}.miss.{}", context.entry().id, self.name))
                    .resting_on(
                        format!("{} in {}", self.name, file.identity.display()),
                        &file.name,
                    );
                let miss = Value::uncertain(
                    root,
                    Prior::Uniform.posterior(Scale::Demands, seen),
                    Unit::NUMBER,
                    context.case.sampling,
                );
                let [burst, distance] =
                    [burst, distance].map(|jobs| Value::certain(jobs, Unit::NUMBER));
                ([miss, burst, distance], Some(trace))
            }
        }
    }
}

impl Model for Diversity {
    fn measures(&self) -> Vec<String> {
        let traced = self
            .channels
            .iter()
            .filter(|channel| matches!(channel.behaviour, Behaviour::Traced(..)));
        let own = ["recovery", "dual_rate", "single_rate", "rate", "mttf"].map(String::from);
        own.into_iter().chain(traced.map(|channel| format!("miss.{}", channel.name))).collect()
    }

    fn parts(&self) -> Vec<Part> {
        let trace = |channel: &Channel| {
            let Behaviour::Traced(times, unit, _) = &channel.behaviour else { return None };
            let longest = Amount::new(times.iter().copied().fold(0.0, f64::max), *unit);
            Some(samples::part(
                format!("the trace of `{}`", channel.name),
                times.len() as f64,
                longest,
            ))
        };
        self.channels.iter().filter_map(trace).collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let parameters = self.parameters(context);
        self.check(context, &parameters);
        let recovery = value::sample(
            &parameters.overruns,
            &[context.value(self.period).unit, Unit::NUMBER],
            |x| {
                let both = |[a, b]: [Recovery; 2]| {
                    vec![a.interval.max(b.interval), f64::from(a.recovers() && b.recovers())]
                };
                Ok::<_, Finding>(parameters.recoveries(x).map_or(vec![f64::INFINITY, 0.0], both))
            },
        )?;
        let other = context.value_or(self.other, read::OTHER);
        let inputs = [&[other][..], &parameters.misses, &parameters.overruns].concat();
        let results = value::sample(&inputs, &[Unit::PER_HOUR; 3], |x| {
            let rates = parameters
                .recoveries(&x[3..])
                .map(|both| rates(parameters.period, [x[1], x[2]], &both, x[0]));
            Ok::<_, Finding>(rates.map_or(vec![f64::INFINITY; 3], |rates| {
                vec![rates.dual, rates.single, rates.overall]
            }))
        })?;
        let results: Vec<_> =
            results.into_iter().map(|rate| rate.meaning(value::Sense::FailureRate)).collect();
        context.outcome.may_miss = parameters.misses.iter().any(|miss| miss.known() != Some(0.0));
        let tests = self.independence(&parameters);
        self.judge(context, &parameters, &recovery[1], &tests);
        // The mean of 1/rate is swayed by the luckiest samples, and can be infinite.
        let mttf = Value::map(&results[2..], Unit::HOURS, |rate| rate[0].recip())
            .with_mean(results[2].worst_mean(Side::Below).recip())
            .safer_above();
        const OVERALL: &str = "Christmann, Hapka & Ernst, Eq. 6";
        let formula = "T_R = T × T_B / T_D for the worse channel, with T the period, T_B = burst × T × (⌈worst/T⌉ − 1) and T_D = T − typical";
        let source = "Christmann, Hapka & Ernst, Eq. 7 and 10";
        context.give("recovery", recovery[0].clone(), formula, source);
        let formula = "pA × pB / T + other, with p/T added to other for a channel that can pass its non-recoverable deadline";
        context.give("dual_rate", results[0].clone(), formula, "Christmann, Hapka & Ernst, Eq. 3");
        let (formula, source) = ("max(pA, pB) / T + other", "Christmann, Hapka & Ernst, Eq. 5");
        context.give("single_rate", results[1].clone(), formula, source);
        let formula = "dual_rate + (pA + pB) × (T_R / T) × single_rate; at least dual_rate + single_rate if a channel cannot catch up";
        context.give("rate", results[2].clone(), formula, OVERALL);
        let formula = "1 / rate; its mean is taken as 1 / the mean rate, which is no higher";
        context.give("mttf", mttf, formula, OVERALL);
        for side in (0..2).filter(|&side| parameters.traces[side].is_some()) {
            let formula = "Beta(1 + k, 1 + n − k), with k = ⌈misses / burst⌉ and n = jobs / burst";
            context.give(
                format!("miss.{}", self.channels[side].name),
                parameters.misses[side].clone(),
                formula,
                "",
            );
        }
        if context.explaining {
            self.explain(context, &parameters, &tests, &results);
        }
        Ok(())
    }
}
