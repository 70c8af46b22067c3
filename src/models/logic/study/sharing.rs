//! A part of a tree that also lies behind one of its inputs. It fails both, but the input is a plain number.

use super::sample::Sample;
use super::service::InService;
use crate::case::Context;
use crate::models::logic::tree::Moment;
use crate::models::service_life::Flaw;
use crate::solve::logic::Chance;
use crate::value::Bar;
use rustc_hash::FxHashSet;

impl InService<'_> {
    pub fn input_meets_own_part(&self, name: &str, context: &Context) -> Option<Flaw> {
        let (tree, id) = (&self.study.tree, &context.entry().id);
        let mut inputs = context.entry().inputs.iter().zip(context.values).enumerate();
        inputs.find_map(|(place, (formula, value))| {
            let behind: FxHashSet<_> = value.meaning.part_names().map(str::to_lowercase).collect();
            let mut events = self.request.events.iter().filter(|_| !behind.is_empty());
            let &event = events.find(|&&event| {
                behind.contains(&tree.event_name(event).to_lowercase()) && self.multiplies(place, event, context)
            })?;
            let (input, part) = (&formula.text, tree.event_name(event));
            let why = format!(
                "`{name}` takes `{input}` and its own `{part}` to fail independently, but `{input}` rests on `{part}`"
            );
            let remedy = format!(
                "if that is one part, put the gates behind `{input}` in `{id}`, and if not, rename one"
            );
            Some(Flaw::new(Bar::Targets, why, remedy))
        })
    }

    /// Whether the input at `place` counts for more once the event has occurred.
    fn multiplies(&self, place: usize, event: usize, context: &Context) -> bool {
        let risk = |share: f64, chance: f64| {
            let mut numbers = self.study.means(context);
            numbers[place] *= share;
            let set = |_: Moment, events: &mut [Chance]| events[event] = Chance::of(chance);
            let sample = Sample::new(self.study, &numbers);
            self.request.risk(&sample.adjusted(&set)).unwrap_or(f64::NAN)
        };
        let (together, apart) = (risk(1.0, 1.0) + risk(0.5, 0.0), risk(1.0, 0.0) + risk(0.5, 1.0));
        // An outcome that may be a success has no safe side.
        let bend =
            if self.request.is_failure { together - apart } else { (together - apart).abs() };
        bend.is_nan() || bend > 1e-8 * apart
    }
}
