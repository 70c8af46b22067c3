//! Works out the wanted measures together, once for each sample of the inputs.

use super::request::{DIAGRAM_SOURCE, Request, Span};
use super::sample::Sample;
use super::{Sets, Study, test_intervals};
use crate::case::Context;
use crate::models::logic::tree::{Operation, Term, TermId, check_probability};
use crate::source::Finding;
use crate::units::Unit;
use crate::value::{self, Sense, Value};

impl Study {
    /// The mean of each input, at which tables and plots are drawn.
    pub fn means(&self, context: &Context) -> Vec<f64> {
        context.values.iter().map(Value::mean).chain(self.tree.terms.means()).collect()
    }

    /// Gives a measure that depends on the gates alone. False if `measure` is none of them.
    pub fn give_count(
        &self,
        context: &mut Context,
        measure: &str,
        top: impl Fn() -> Result<usize, Finding>,
    ) -> Result<bool, Finding> {
        let (count, what) = match measure {
            "cut_sets" => (self.sets(top()?, Sets::Cut)?.count(), "minimal cut sets"),
            "tie_sets" => (self.sets(top()?, Sets::Tie)?.count(), "minimal tie sets"),
            "single_points" => (
                self.structure(top()?)?.single_points().len() as f64,
                "minimal cut sets of one event",
            ),
            _ => return Ok(false),
        };
        let count = Value::certain(count, Unit::NUMBER);
        context.give(measure, count, format!("the number of {what}"), DIAGRAM_SOURCE);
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
        test_intervals::check(self, &at_means, &requests, context);
        let drawn = self.tree.terms.deviates.iter().map(|one| one.value(context.case.sampling));
        let inputs: Vec<_> = context.values.iter().cloned().chain(drawn).collect();
        // No SIL band applies to an unreliability or a probability per cycle, nor to what is made of one.
        let inherited = context
            .values
            .iter()
            .any(|input| input.meaning.is_whole_mission() || input.unit.is_per_cycle());
        let never_mended = self.timed
            && !self.tree.terms.uses(Operation::Repairable)
            && !self.tree.terms.any_tested();
        let units: Vec<_> = requests.iter().map(|request| request.unit).collect();
        let values = value::sample(&inputs, &units, |numbers| {
            let sample = Sample::new(self, numbers);
            requests.iter().map(|request| (request.compute)(&sample)).collect()
        })?;
        for (request, mut value) in requests.into_iter().zip(values) {
            let is_exact = |terms: &[TermId]| self.mean_is_exact(&inputs, terms);
            if value.known().is_none() && request.linear_in.as_deref().is_some_and(is_exact) {
                value = value.with_mean((request.compute)(&at_means)?);
            }
            value.safer = request.safer;
            let is_mission = inherited || (never_mended && request.span == Span::Moment);
            if request.name == "unreliability" || (request.unit.is_number() && is_mission) {
                value = value.meaning(Sense::Mission);
            }
            context.give(request.name, value, request.formula, request.source);
        }
        Ok(())
    }

    /// The mean of a function that is linear in each of some independent values is its value at their means.
    fn mean_is_exact(&self, inputs: &[Value], further: &[TermId]) -> bool {
        let terms = &self.tree.terms;
        let input = |term| terms.place(term, inputs.len()).map(|place| &inputs[place]);
        let time_varies =
            self.settings.time.is_some_and(|time| inputs[time.place()].known().is_none());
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
        if terms.uses(Operation::Repairable) {
            context.assume(
                "A failure of a repairable part is seen at once, and no repair waits for another.",
            );
        }
        if terms.any_tested() {
            context.assume("A proof test takes no time and reveals every failure, and repair leaves the part as new.");
        }
        if terms.deviates.len() > 1 {
            context.report(self.tree.place(finding!(
                IndependenceAssumed,
                "the {} deviates of the Open-PSA file are taken as independent",
                terms.deviates.len()
            )));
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
