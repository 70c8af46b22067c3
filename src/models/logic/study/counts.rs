//! The measures that depend on the gates alone.

use super::request::DIAGRAM_SOURCE;
use super::sample::Sample;
use super::{Sets, Study};
use crate::case::Context;
use crate::models::service_life::Flaw;
use crate::solve::logic::{Chance, Structure};
use crate::source::Finding;
use crate::units::Unit;
use crate::value::{Bar, Value};

impl Study {
    /// False if `measure` is no count.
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
        let flaw = self.already_failed(&*self.structure(top()?)?, context);
        let count = Value::certain(count, Unit::NUMBER);
        let count = flaw.into_iter().fold(count, |count, flaw| flaw.mark(count));
        context.give(measure, count, format!("the number of {what}"), DIAGRAM_SOURCE);
        Ok(true)
    }

    /// A count takes every part to be working at first, and the system too.
    fn already_failed(&self, top: &Structure, context: &Context) -> Option<Flaw> {
        let (id, means) = (&context.entry().id, self.means(context));
        let start = Sample::new(self, &means).at(0.0, true).events;
        let certain =
            Vec::from_iter(start.iter().map(|it| Chance::of(f64::from(it.working == 0.0))));
        if top.chance(&certain).failed == 1.0 {
            let why = format!(
                "`{id}` has failed before any further part does, so its counts show nothing"
            );
            let remedy = format!("check the house events and the probabilities of 1 in `{id}`");
            return Some(Flaw::new(Bar::Targets, why, remedy));
        }
        let failed = certain.iter().position(|event| event.failed == 1.0)?;
        let singles = top.importance(&certain).iter().filter(|event| event.birnbaum > 0.0).count();
        (singles > top.single_points().len()).then(|| {
            let event = self.tree.event_name(failed);
            let why =
                format!("the counts of `{id}` take `{event}` to be working, but it has failed");
            Flaw::new(Bar::Targets, why, format!("make `{event}` a house event"))
        })
    }
}
