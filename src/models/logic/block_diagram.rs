//! `kind: block-diagram`.

use std::sync::Arc;

use super::blocks::{self, Arrangement};
use super::operation::Operation;
use super::request::{DIAGRAM_SOURCE, Request, Sample, Span};
use super::study::{self, Settings, Study};
use super::tree::Tree;
use super::{drawing, explain, parts};
use crate::case::{Context, Fields, Key, Kind, Model, Reader};
use crate::codes::Code;
use crate::solve::logic::{Chance, Structure, mean_life};
use crate::source::Finding;
use crate::units::Unit;

pub const KIND: Kind = Kind {
    name: "block-diagram",
    help: "The exact reliability and availability of blocks in series, in parallel, voting or in a network.",
    keys: &[KEYS, study::KEYS],
    judges: false,
    read,
};

const KEYS: &[Key] = &[
    Key::required("blocks", parts::PARTS, "How each block fails."),
    Key::required("structure", blocks::STRUCTURE, "Which blocks the system needs."),
    parts::COMMON_CAUSE,
];

const MEASURES: [&str; 11] = [
    "unreliability",
    "mttf",
    "unavailability",
    "availability",
    "average_unavailability",
    "steady_unavailability",
    "mtbf",
    "mttr",
    "cut_sets",
    "tie_sets",
    "single_points",
];

pub(super) struct BlockDiagram {
    pub study: Study,
    /// True when the system has failed.
    pub top: usize,
    arrangement: Arrangement,
    /// The events that bear on it.
    used: Vec<usize>,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let (settings, mut tree) = (Settings::read(reader, fields), Tree::default());
    parts::read(reader, fields, "blocks", &mut tree);
    let structure = blocks::read(reader, fields.get("structure"), &mut tree);
    let study = Study::new(reader, fields, settings, tree)?;
    let (arrangement, top) = structure?;
    study.tree.check_use([top], reader.findings);
    let used = study.tree.events_under(vec![top]).collect();
    Some(Box::new(BlockDiagram { study, top, arrangement, used }))
}

impl BlockDiagram {
    /// The first block whose law does not `fit`. A fixed probability has no law.
    fn misfit(&self, fits: impl Fn(Option<Operation>) -> bool) -> Option<usize> {
        let tree = &self.study.tree;
        let events = self.used.iter().map(|&event| &tree.events[event]);
        events
            .into_iter()
            .find(|event| !fits(tree.terms.law(event.probability).map(|law| law.0)))
            .map(|event| event.element)
    }

    fn require(
        &self,
        measure: &str,
        needs: &str,
        fits: impl Fn(Option<Operation>) -> bool,
    ) -> Result<(), Finding> {
        let Some(block) = self.misfit(fits).map(|block| &self.study.tree.elements[block]) else {
            return Ok(());
        };
        let finding = Finding::error(
            Code::BadValue,
            format!("`{measure}` is not defined with the block `{}`", block.name),
        );
        Err(finding.at(&block.at).hint(format!("every block needs {needs}")))
    }

    fn any_repair(&self) -> bool {
        self.misfit(|law| !matches!(law, Some(Operation::Repairable | Operation::Tested))).is_some()
    }

    fn request(&self, measure: &str, top: Arc<Structure>) -> Result<Request<'_>, Finding> {
        let failed = "P(the failed blocks cut every path at time)";
        if matches!(measure, "steady_unavailability" | "mtbf" | "mttr") {
            self.require(measure, "`rate` and `repair`, and no `proof_test`", |law| {
                matches!(law, Some(Operation::Repairable))
            })?;
        }
        let frequency = "Σ Birnbaum × rate × availability of each block, in the long run";
        Ok(match measure {
            "unreliability" => {
                let formula = format!("{failed}, exact, with no repair");
                let mut request = Request::new(measure, formula, move |sample| {
                    Ok(top.chance(&sample.at(sample.time, false).events).failed)
                });
                (request.source, request.linear_in) = (DIAGRAM_SOURCE, Some(Vec::new()));
                request
            }
            "unavailability" => {
                Request::probability(measure, format!("{failed}, exact, with repair"), top)
            }
            "availability" => Request::new(measure, "1 − unavailability", move |sample| {
                Ok(top.chance(&sample.at_end().events).working)
            })
            .over(Span::Moment)
            .safer_above(),
            "average_unavailability" => Request::average(measure, "unavailability", top),
            "mttf" => {
                self.require(
                    measure,
                    "`rate` or `weibull`, since a `probability` does not say when it fails",
                    |law| law.is_some(),
                )?;
                let formula = "∫ R(t) dt from 0 to ∞, with no repair";
                Request::new(measure, formula, move |sample| Ok(self.mttf(&top, sample)))
                    .in_unit(Unit::HOURS)
                    .safer_above()
            }
            "steady_unavailability" => {
                let formula =
                    "unavailability with each block at rate × repair / (1 + rate × repair)";
                Request::new(measure, formula, move |sample| {
                    Ok(top.chance(&sample.at(f64::INFINITY, true).events).failed)
                })
            }
            "mtbf" => Request::new(measure, format!("1 / ({frequency})"), move |sample| {
                Ok(1.0 / self.long_run(&top, sample).1)
            })
            .in_unit(Unit::HOURS)
            .safer_above(),
            _ => Request::new(measure, "steady_unavailability × mtbf", move |sample| {
                let (down, frequency) = self.long_run(&top, sample);
                Ok(if down.failed == 0.0 { 0.0 } else { down.failed / frequency })
            })
            .in_unit(Unit::HOURS),
        })
    }

    fn mttf(&self, top: &Structure, sample: &Sample) -> f64 {
        let tree = &self.study.tree;
        let life = |&event: &usize| {
            tree.terms.life(tree.events[event].probability, &sample.at_end().values)
        };
        let lives: Vec<_> = self.used.iter().filter_map(life).collect();
        mean_life(&lives, |time| top.chance(&sample.at(time, false).events).working)
    }

    /// The chance of being down, and how often the system fails: whenever a block does that it just then depends on.
    fn long_run(&self, top: &Structure, sample: &Sample) -> (Chance, f64) {
        let (tree, state) = (&self.study.tree, sample.at(f64::INFINITY, true));
        let importance = top.importance(&state.events);
        let frequency = |&event: &usize| {
            let life = tree.terms.life(tree.events[event].probability, &state.values)?;
            Some(importance[event].birnbaum * state.events[event].working / life.scale)
        };
        let frequency: f64 = self.used.iter().filter_map(frequency).sum();
        // A rate with no bound gives 0/0, and must not pass for a long time between failures.
        (top.chance(&state.events), if frequency.is_nan() { f64::INFINITY } else { frequency })
    }
}

impl Model for BlockDiagram {
    fn measures(&self) -> Vec<String> {
        MEASURES.map(String::from).into()
    }

    fn headlines(&self) -> Vec<String> {
        let repairable = self.misfit(|law| matches!(law, Some(Operation::Repairable))).is_none();
        let shown = |measure: &&str| match *measure {
            "unreliability" => true,
            "mttf" => self.misfit(|law| law.is_some()).is_none(),
            "unavailability" => self.any_repair(),
            "average_unavailability" => self.study.tree.terms.any_tested(),
            "mtbf" | "mttr" => repairable,
            _ => false,
        };
        MEASURES.into_iter().filter(shown).map(String::from).collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let (study, top) = (&self.study, self.study.structure(self.top)?);
        let mut requests = Vec::new();
        for measure in context.wanted {
            if !study.give_count(context, measure, self.top)? {
                requests.push(self.request(measure, top.clone())?);
            }
        }
        study.answer(context, requests)?;
        if context.explaining {
            let means = study.means(context);
            let sample = Sample::new(study, &means);
            let repairs = self.any_repair();
            let events = sample.at(sample.time, repairs).events;
            context.show(drawing::block_diagram(
                study,
                &context.entry().id,
                &events,
                &self.arrangement,
            ));
            explain::causes(study, &sample, self.top, repairs, context)?;
            explain::tie_sets(study, &sample, self.top, repairs, context);
            let curves = [("Unreliability", false), ("Unavailability", true)];
            explain::against_time(
                study,
                &sample,
                self.top,
                &curves[..1 + usize::from(repairs)],
                context,
            )?;
        }
        Ok(())
    }
}
