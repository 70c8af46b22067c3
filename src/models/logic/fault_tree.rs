//! `kind: fault-tree`.

use super::request::{Request, Sample};
use super::sequences::Sequences;
use super::study::{self, Settings, Study};
use super::tree::{Rule, Tree};
use super::{drawing, explain, gates, open_psa};
use crate::case::{Context, Fields, Key, Kind, Model, Reader, Shape};
use crate::codes::Code;
use crate::exhibit::Exhibit;
use crate::solve::logic::Importance;
use crate::source::Finding;

pub const KIND: Kind = Kind {
    name: "fault-tree",
    help: "The exact probability of a top event, from the basic events that cause it.",
    keys: &[
        &[Key::optional("top", Shape::Text, "The gate whose probability is wanted.")],
        gates::KEYS,
        study::KEYS,
    ],
    judges: false,
    read,
};

const OF_THE_TOP: [&str; 5] =
    ["probability", "average_probability", "cut_sets", "tie_sets", "single_points"];

type ImportanceMeasure = (&'static str, &'static str, fn(&Importance) -> f64);
const IMPORTANCE: [ImportanceMeasure; 4] = [
    ("birnbaum", "P(top | event) − P(top | no event)", |event| event.birnbaum),
    ("fussell_vesely", "(P(top) − P(top | no event)) / P(top)", Importance::fussell_vesely),
    ("raw", "P(top | event) / P(top)", Importance::raw),
    ("rrw", "P(top) / P(top | no event)", Importance::rrw),
];

pub(super) struct FaultTree {
    pub study: Study,
    /// One, unless an Open-PSA file has several or none and `top` does not choose.
    pub tops: Vec<usize>,
    /// Those of an Open-PSA file, each with what its measures start with.
    pub event_trees: Vec<(String, Sequences)>,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let settings = Settings::read(reader, fields);
    let (mut tree, event_trees) = if fields.has("file") {
        open_psa::read(reader, fields)?
    } else {
        if !fields.has("top") {
            reader.missing::<()>(fields, "top", "name the gate whose probability is wanted");
        }
        (gates::read(reader, fields), Vec::new())
    };
    let top = reader.text(fields.get("top"));
    let tops = match top {
        Some(name) => {
            Vec::from_iter(tree.find(name, "gate", fields.position("top"), reader.findings))
        }
        None => unused_gates(&tree),
    };
    let several = event_trees.len() > 1;
    let prefix =
        |name: &str| if several { format!("sequence.{name}.") } else { "sequence.".into() };
    let joined = event_trees
        .into_iter()
        .map(|paths| (prefix(&paths.name), Sequences::new(paths, &mut tree)));
    let event_trees: Vec<_> = joined.collect();
    // A file may well hold more than the part that `top` picks.
    if top.is_none() || !fields.has("file") {
        let ends = event_trees.iter().flat_map(|(_, sequences)| sequences.elements());
        tree.check_use(tops.iter().copied().chain(ends), reader.findings);
    }
    let study = Study::new(reader, fields, settings, tree)?;
    event_trees.iter().for_each(|(_, sequences)| sequences.check(&study, reader.findings));
    if tops.is_empty() && event_trees.is_empty() && reader.findings.errors() == 0 {
        let finding = Finding::error(Code::BadValue, "the file has no gate and no event tree")
            .hint("add a `<define-gate>`");
        return reader.refuse(study.tree.place(finding));
    }
    Some(Box::new(FaultTree { study, tops, event_trees }))
}

/// The gates that no named gate rests on.
fn unused_gates(tree: &Tree) -> Vec<usize> {
    let used = tree.under(tree.gates().flat_map(|(_, gate)| gate.inputs().iter().copied()));
    tree.gates().map(|(gate, _)| gate).filter(|&gate| !used[gate]).collect()
}

impl FaultTree {
    fn top(&self) -> Result<usize, Finding> {
        if let [top] = self.tops[..] {
            return Ok(top);
        }
        let others: Vec<_> = self.headlines().into_iter().take(5).collect();
        Err(Finding::error(
            Code::MissingKey,
            format!("the file has {} top gates, and `top` is missing", self.tops.len()),
        )
        .hint(format!("give the model a `top`, or ask for `{}`", others.join("`, `"))))
    }

    fn sequence_measures(&self) -> impl Iterator<Item = String> {
        let trees = self.event_trees.iter();
        trees.flat_map(|(prefix, sequences)| {
            sequences.outcomes().map(move |outcome| format!("{prefix}{outcome}"))
        })
    }

    fn request(&self, measure: &str) -> Result<Option<Request<'_>>, Finding> {
        let (study, tree) = (&self.study, &self.study.tree);
        let exact = |gate: &str| format!("P({gate}), exact, by Shannon expansion of the gates");
        for (prefix, sequences) in &self.event_trees {
            if let Some(outcome) = measure
                .strip_prefix(prefix)
                .filter(|&name| sequences.outcomes().any(|known| known == name))
            {
                return sequences.request(study, measure, outcome, None).map(Some);
            }
        }
        Ok(match measure.split_once('.') {
            None if measure == "probability" => {
                let top = self.top()?;
                Some(Request::probability(
                    measure,
                    exact(tree.label(top).unwrap_or("top")),
                    study.structure(top)?,
                ))
            }
            None => Some(Request::average(measure, "probability", study.structure(self.top()?)?)),
            Some(("probability", gate)) => {
                let structure = tree.named(gate).map(|gate| study.structure(gate)).transpose()?;
                structure.map(|structure| Request::probability(measure, exact(gate), structure))
            }
            Some((kind, name)) => {
                let top = study.structure(self.top()?)?;
                let kind = IMPORTANCE.iter().find(|(known, ..)| *known == kind);
                kind.zip(self.event(name)).map(|(&(_, formula, pick), event)| {
                    Request::new(measure, formula, move |sample: &Sample| {
                        Ok(pick(&sample.importance(&top)[event]))
                    })
                })
            }
        })
    }

    fn give(&self, context: &mut Context) -> Result<(), Finding> {
        let study = &self.study;
        let mut requests = Vec::new();
        for measure in context.wanted {
            let counted = OF_THE_TOP.contains(&measure.as_str())
                && study.give_count(context, measure, self.top()?)?;
            if !counted {
                requests.extend(self.request(measure)?);
            }
        }
        for (_, sequences) in &self.event_trees {
            sequences.check_total(study, context)?;
        }
        study.answer(context, requests)
    }

    fn explain(&self, context: &mut Context) -> Result<(), Finding> {
        if !context.explaining {
            return Ok(());
        }
        let study = &self.study;
        let means = study.means(context);
        let sample = Sample::new(study, &means);
        for (_, sequences) in &self.event_trees {
            drawing::event_tree(study, &context.entry().id, &sample, sequences, None)?
                .into_iter()
                .for_each(|exhibit| context.show(exhibit));
        }
        if let [top] = self.tops[..] {
            context.show(Exhibit::Diagram(drawing::fault_tree(study, &sample, top)));
            explain::causes(study, &sample, top, true, context)?;
            explain::against_time(study, &sample, top, &[("Probability", true)], context)?;
        }
        Ok(())
    }

    /// For a member of a common-cause group, its own failure.
    fn event(&self, name: &str) -> Option<usize> {
        let elements = &self.study.tree.elements;
        let named = self.study.tree.named(name)?;
        let own = elements[named].inputs().first().copied().unwrap_or(named);
        if let Rule::Event(event) = elements[own].rule { Some(event) } else { None }
    }
}

impl Model for FaultTree {
    fn measures(&self) -> Vec<String> {
        let tree = &self.study.tree;
        let gates = tree.gates().map(|(_, gate)| format!("probability.{}", gate.name));
        let of_events = |kind| {
            (0..tree.events.len()).map(move |event| format!("{kind}.{}", tree.event_name(event)))
        };
        let importance = IMPORTANCE.iter().flat_map(|&(kind, ..)| of_events(kind));
        OF_THE_TOP
            .map(String::from)
            .into_iter()
            .chain(self.sequence_measures())
            .chain(gates)
            .chain(importance)
            .collect()
    }

    fn headlines(&self) -> Vec<String> {
        let tree = &self.study.tree;
        let tops = match self.tops[..] {
            [_] => OF_THE_TOP[..1 + usize::from(tree.terms.any_tested())]
                .iter()
                .map(|&name| name.into())
                .collect(),
            _ => Vec::from_iter(
                self.tops.iter().map(|&top| format!("probability.{}", tree.elements[top].name)),
            ),
        };
        tops.into_iter().chain(self.sequence_measures()).collect()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        self.give(context)
            .and_then(|()| self.explain(context))
            .map_err(|finding| self.study.tree.place(finding))
    }
}
