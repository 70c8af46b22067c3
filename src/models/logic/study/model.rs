//! What the three kinds have in common once they are read.

use std::any::Any;

use super::request::Request;
use super::sample::Sample;
use super::sequences::Sequences;
use super::{Study, compared, nesting};
use crate::case::{Context, Entry, Input, Model, Part};
use crate::source::Finding;

pub struct LogicModel {
    pub study: Study,
    /// The elements that are true when the system has failed. A file may have several, an event tree has none.
    pub tops: Vec<usize>,
    /// Each with what its measures start with.
    pub event_trees: Vec<(String, Sequences)>,
    pub initiator: Option<Input>,
    pub measures: Box<dyn Measures>,
}

/// The results that one kind offers.
pub trait Measures: Send + Sync {
    fn all(&self, model: &LogicModel) -> Vec<String>;
    fn headlines(&self, model: &LogicModel) -> Vec<String>;
    fn parts(&self, model: &LogicModel) -> Vec<Part> {
        let paths = model.event_trees.iter().map(|(_, sequences)| &sequences.paths);
        compared::gates(&model.study.tree, &model.tops, paths.collect())
    }
    fn request<'a>(
        &'a self,
        model: &'a LogicModel,
        measure: &str,
        context: &Context,
    ) -> Result<Option<Request<'a>>, Finding>;
    /// `sample` has each input at its mean.
    fn explain(
        &self,
        model: &LogicModel,
        sample: &Sample,
        context: &mut Context,
    ) -> Result<(), Finding>;
}

impl LogicModel {
    pub fn of(entry: &Entry) -> Option<&Self> {
        (&*entry.item()?.model as &dyn Any).downcast_ref()
    }

    pub fn top(&self) -> Result<usize, Finding> {
        if let [top] = self.tops[..] {
            return Ok(top);
        }
        let others: Vec<_> = self.headlines().into_iter().take(5).collect();
        Err(finding!(
            MissingKey,
            "the file has {} top gates, and `top` is missing",
            self.tops.len()
        )
        .hint(format!("give the model a `top`, or ask for `{}`", others.join("`, `"))))
    }

    /// The element that is true on each path of each event tree.
    pub fn path_ends(&self) -> impl Iterator<Item = usize> {
        self.event_trees.iter().flat_map(|(_, sequences)| sequences.taken.iter().copied())
    }

    fn events_under(&self, measure: &str) -> impl Iterator<Item = usize> {
        let tree = &self.study.tree;
        tree.events_under(match measure.split_once('.') {
            _ if self.initiator.is_some() => self.path_ends().collect(),
            Some(("sequence", _)) => self.path_ends().collect(),
            Some(("probability", gate)) => Vec::from_iter(tree.named(gate)),
            _ => self.tops.clone(),
        })
    }

    /// The names of the parts under a result of an entry.
    fn part_names<'a>(entry: &'a Entry, measure: &str) -> Vec<&'a str> {
        let Some(model) = Self::of(entry) else { return Vec::new() };
        model.events_under(measure).map(|event| model.study.tree.event_name(event)).collect()
    }

    fn give(&self, context: &mut Context) -> Result<(), Finding> {
        let (study, mut requests) = (&self.study, Vec::new());
        for measure in context.wanted {
            if !study.give_count(context, measure, || self.top())? {
                requests.extend(self.measures.request(self, measure, context)?);
            }
        }
        for request in &mut requests {
            request.events = self.events_under(&request.name).collect();
        }
        for (_, sequences) in &self.event_trees {
            sequences.check_total(study, context)?;
        }
        if !requests.is_empty() {
            nesting::check(context, Self::part_names)?;
        }
        let paths = self.event_trees.iter().flat_map(|(_, sequences)| &sequences.paths.list);
        let factors: Vec<_> = paths.flat_map(|path| path.factors.iter().copied()).collect();
        study.answer(context, requests, &factors)?;
        if context.explaining {
            let means = study.means(context);
            self.measures.explain(self, &Sample::new(study, &means), context)?;
        }
        Ok(())
    }
}

impl Model for LogicModel {
    fn measures(&self) -> Vec<String> {
        self.measures.all(self)
    }

    fn headlines(&self) -> Vec<String> {
        self.measures.headlines(self)
    }

    fn parts(&self) -> Vec<Part> {
        self.measures.parts(self)
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        self.give(context).map_err(|finding| self.study.tree.place(finding))
    }
}
