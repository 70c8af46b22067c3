//! Works out the wanted measures together, once for each sample of the inputs.

use std::cell::OnceCell;
use std::sync::Arc;

use super::operation::Operation;
use super::study::{Sets, Study};
use super::terms::{Moment, Term, TermId, Values};
use super::{nesting, sawtooth};
use crate::case::Context;
use crate::codes::Code;
use crate::solve::logic::{Chance, Importance, Structure};
use crate::solve::quadrature::integrate;
use crate::source::Finding;
use crate::units::{Round, Unit, figure};
use crate::value::{self, Side, Value};

pub(super) const DIAGRAM_SOURCE: &str = "Rauzy 1993";
const MOST_TESTS: usize = 10_000;

/// The parts at one moment.
pub(super) struct State {
    pub values: Values,
    pub events: Vec<Chance>,
}

/// One number for each input. What several measures need is worked out once.
pub(super) struct Sample<'a> {
    study: &'a Study,
    numbers: &'a [f64],
    pub time: f64,
    at_end: OnceCell<State>,
    importance: OnceCell<Vec<Importance>>,
}

impl<'a> Sample<'a> {
    pub fn new(study: &'a Study, numbers: &'a [f64]) -> Self {
        Self {
            study,
            numbers,
            time: study.time(numbers),
            at_end: OnceCell::new(),
            importance: OnceCell::new(),
        }
    }

    /// The same inputs, with another mission time.
    pub fn ending(&self, time: f64) -> Self {
        Self { time, ..Self::new(self.study, self.numbers) }
    }

    pub fn at(&self, time: f64, repairs: bool) -> State {
        let tree = &self.study.tree;
        let values = tree.terms.evaluate(Moment { numbers: self.numbers, time, repairs });
        State {
            events: tree.events.iter().map(|event| values.chance(event.probability)).collect(),
            values,
        }
    }

    /// At the mission time, with repair.
    pub fn at_end(&self) -> &State {
        self.at_end.get_or_init(|| self.at(self.time, true))
    }

    /// At the mission time. A model has one `top` whose importance is asked for.
    pub fn importance(&self, top: &Structure) -> &[Importance] {
        self.importance.get_or_init(|| top.importance(&self.at_end().events))
    }

    pub fn turning_points(&self, most: usize) -> Option<Vec<f64>> {
        self.study.tree.terms.turning_points(&self.at_end().values, self.time, most)
    }

    /// The mean of `measure` from 0 to the mission time.
    pub fn average(&self, measure: impl Fn(&State) -> f64) -> Result<f64, Finding> {
        if !self.study.timed || self.time == 0.0 {
            return Ok(measure(self.at_end()));
        }
        self.over_time(|time| measure(&self.at(time, true)))
    }

    /// The mean of a function of the time, from 0 to the mission time.
    pub fn over_time(&self, at: impl Fn(f64) -> f64) -> Result<f64, Finding> {
        let points =
            self.turning_points(MOST_TESTS).filter(|_| self.time.is_finite()).ok_or_else(|| {
                Finding::error(
                    Code::TooLarge,
                    format!("the average would span more than {MOST_TESTS} proof tests"),
                )
                .hint("shorten `time`")
            })?;
        Ok(integrate(at, &points, 1e-9).at_most() / self.time)
    }
}

type Compute<'a> = Box<dyn Fn(&Sample) -> Result<f64, Finding> + Sync + 'a>;

/// Which times a measure of parts under repair and test looks at.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Span {
    /// The mission time alone.
    Moment,
    /// All from 0 to the mission time.
    Average,
    Other,
}

/// One measure, and how to get it from a sample.
pub(super) struct Request<'a> {
    pub name: String,
    pub formula: String,
    pub source: &'static str,
    pub unit: Unit,
    pub safer: Side,
    pub span: Span,
    /// Some for a measure at the mission time that is linear in each event's probability and in each of these terms.
    pub linear_in: Option<Vec<TermId>>,
    compute: Compute<'a>,
}

impl<'a> Request<'a> {
    pub fn new(
        name: &str,
        formula: impl Into<String>,
        compute: impl Fn(&Sample) -> Result<f64, Finding> + Sync + 'a,
    ) -> Self {
        let (name, formula, compute) = (name.into(), formula.into(), Box::new(compute));
        Self {
            name,
            formula,
            source: "",
            unit: Unit::NUMBER,
            safer: Side::Below,
            span: Span::Other,
            linear_in: None,
            compute,
        }
    }

    /// The probability that `top` has occurred at the mission time.
    pub fn probability(name: &str, formula: impl Into<String>, top: Arc<Structure>) -> Self {
        let request =
            Self::new(name, formula, move |sample| Ok(top.chance(&sample.at_end().events).failed));
        Self { source: DIAGRAM_SOURCE, span: Span::Moment, linear_in: Some(Vec::new()), ..request }
    }

    /// Its mean over the mission.
    pub fn average(name: &str, of: &str, top: Arc<Structure>) -> Self {
        let formula = format!("(1/time) ∫ {of}(t) dt from 0 to time");
        Self::new(name, formula, move |sample| {
            sample.average(|state| top.chance(&state.events).failed)
        })
        .over(Span::Average)
    }

    pub fn of(&self, sample: &Sample) -> Result<f64, Finding> {
        (self.compute)(sample)
    }

    pub fn over(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn safer_above(self) -> Self {
        Self { safer: Side::Above, ..self }
    }

    pub fn in_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }
}

impl Study {
    /// The entry's inputs, then the deviates of its file.
    fn inputs(&self, context: &Context) -> Vec<Value> {
        let deviates =
            self.tree.terms.deviates.iter().map(|deviate| deviate.value(context.case.sampling));
        context.values.iter().cloned().chain(deviates).collect()
    }

    /// The mean of each input, at which tables and plots are drawn.
    pub fn means(&self, context: &Context) -> Vec<f64> {
        context
            .values
            .iter()
            .map(Value::mean)
            .chain(self.tree.terms.deviates.iter().map(|deviate| deviate.mean))
            .collect()
    }

    /// Gives a measure that depends on the gates alone. False if `measure` is none of them.
    pub fn give_count(
        &self,
        context: &mut Context,
        measure: &str,
        top: usize,
    ) -> Result<bool, Finding> {
        let (count, what) = match measure {
            "cut_sets" => (self.sets(top, Sets::Cut)?.count(), "minimal cut sets"),
            "tie_sets" => (self.sets(top, Sets::Tie)?.count(), "minimal tie sets"),
            "single_points" => {
                (self.structure(top)?.single_points().len() as f64, "minimal cut sets of one event")
            }
            _ => return Ok(false),
        };
        context.give(
            measure,
            Value::certain(count, Unit::NUMBER),
            format!("the number of {what}"),
            DIAGRAM_SOURCE,
        );
        Ok(true)
    }

    pub fn answer(&self, context: &mut Context, requests: Vec<Request>) -> Result<(), Finding> {
        let means = self.means(context);
        let at_means = Sample::new(self, &means);
        for event in &self.tree.events {
            let element = &self.tree.elements[event.element];
            check_probability(at_means.at_end().values.of(event.probability), &element.name)
                .map_err(|finding| finding.at(&element.at))?;
        }
        self.state_assumptions(context);
        if requests.is_empty() {
            return Ok(());
        }
        nesting::check(context)?;
        sawtooth::check(self, &at_means, &requests, context);
        let inputs = self.inputs(context);
        // No SIL band applies to an unreliability or a probability per cycle, nor to what is made of one.
        let inherited =
            context.values.iter().any(|input| input.over_mission || input.unit.is_per_cycle());
        let never_mended = self.timed
            && !self.tree.terms.calls().any(|(operation, _)| {
                matches!(operation, Operation::Repairable | Operation::Tested)
            });
        let units: Vec<_> = requests.iter().map(|request| request.unit).collect();
        let values = value::sample(&inputs, &units, |numbers| {
            let sample = Sample::new(self, numbers);
            requests.iter().map(|request| request.of(&sample)).collect()
        })?;
        for (request, mut value) in requests.into_iter().zip(values) {
            let sampled = value.known().is_none();
            if sampled
                && request
                    .linear_in
                    .as_ref()
                    .is_some_and(|terms| self.mean_is_exact(&inputs, terms))
            {
                value = value.with_mean(request.of(&at_means)?);
            }
            value.safer = request.safer;
            value.over_mission = request.unit.is_number()
                && (inherited || (never_mended && request.span == Span::Moment));
            context.give(request.name, value, request.formula, request.source);
        }
        Ok(())
    }

    /// The mean of a function that is linear in each of some independent values is its value at their means.
    fn mean_is_exact(&self, inputs: &[Value], further: &[TermId]) -> bool {
        let terms = &self.tree.terms;
        let input = |term| terms.place(term, inputs.len()).map(|place| &inputs[place]);
        let time_varies =
            self.time_input().is_some_and(|time| inputs[time.place()].known().is_none());
        let uncertain = terms.resting_on(|id, term| match term {
            Term::Time => time_varies,
            _ => {
                term.arguments().is_empty()
                    && input(id).is_some_and(|value| value.known().is_none())
            }
        });
        let all =
            self.tree.events.iter().map(|event| event.probability).chain(further.iter().copied());
        let exact = |term| {
            input(term).filter(|value| value.exact_mean().is_some_and(f64::is_finite)).cloned()
        };
        let values: Option<Vec<_>> = all.filter(|term| uncertain[term.0]).map(exact).collect();
        let mut events = self.tree.events.iter().filter(|event| uncertain[event.probability.0]);
        values.is_some_and(|values| value::independent(&values))
            && !events.any(|event| input(event.probability).is_some_and(is_cut_off))
    }

    fn state_assumptions(&self, context: &mut Context) {
        let terms = &self.tree.terms;
        context.assume("Parts fail independently of each other, apart from the common causes that the model names.");
        if terms.calls().any(|(operation, _)| matches!(operation, Operation::Repairable)) {
            context.assume(
                "A failure of a repairable part is seen at once, and no repair waits for another.",
            );
        }
        if terms.any_tested() {
            context.assume("A proof test takes no time and reveals every failure, and repair leaves the part as new.");
        }
        if terms.deviates.len() > 1 {
            let message = format!(
                "the {} deviates of the Open-PSA file are taken as independent",
                terms.deviates.len()
            );
            context.report(self.tree.place(Finding::note(Code::IndependenceAssumed, message)));
        }
    }
}

/// Whether samples of a probability are cut off at 0 or 1, so that its stated mean is not theirs.
fn is_cut_off(probability: &Value) -> bool {
    match probability.law() {
        // Every lognormal has some tail above 1.
        Some(law) => law.sf(1.0) > 1e-4,
        None => probability.strays(0.0, 1f64.next_down()),
    }
}

/// `name` is that of the event whose probability it is.
pub(super) fn check_probability(probability: f64, name: &str) -> Result<(), Finding> {
    if (0.0..=1.0).contains(&probability) {
        return Ok(());
    }
    let message = format!("the probability of `{name}` is {}", figure(probability, Round::Exact));
    Err(Finding::error(Code::BadValue, message).hint("a probability is from 0 to 1"))
}
