//! `kind: fault-tree`.

use crate::case::{Context, Fields, Kind, Model, Reader, keys};
use crate::exhibit::Exhibit;
use crate::models::logic::exhibits::{causes, diagrams};
use crate::models::logic::open_psa;
use crate::models::logic::study::{
    self, LogicModel, Measures, Request, Sample, Sequences, Settings, Study,
};
use crate::models::logic::tree::{Rule, Tree};
use crate::models::logic::yaml::gates::{self, FILE};
use crate::solve::logic::Importance;
use crate::source::Finding;

keys! { KEYS:
    /// The gate whose probability is wanted.
    TOP: optional Text;
}

pub const KIND: Kind = Kind {
    name: "fault-tree",
    help: "The exact probability of a top event, from the basic events that cause it.",
    keys: &[KEYS, gates::KEYS, study::KEYS],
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

struct FaultTree;

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let settings = Settings::read(reader, fields);
    let (mut tree, event_trees) = if fields.has(FILE) {
        open_psa::read(reader, fields)?
    } else {
        reader.require(fields, TOP, "name the gate whose probability is wanted");
        (gates::read(reader, fields), Vec::new())
    };
    let top = reader.text(fields.get(TOP));
    let tops = match top {
        Some(name) => {
            Vec::from_iter(tree.find(name, "gate", fields.position(TOP), reader.findings))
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
    if top.is_none() || !fields.has(FILE) {
        let ends = event_trees.iter().flat_map(|(_, sequences)| sequences.taken.iter().copied());
        tree.check_use(tops.iter().copied().chain(ends), reader.findings);
    }
    let study = Study::new(reader, fields, settings, tree)?;
    event_trees.iter().for_each(|(_, sequences)| sequences.check(&study, reader.findings));
    if tops.is_empty() && event_trees.is_empty() && reader.findings.errors() == 0 {
        let finding = finding!(BadValue, "the file has no gate and no event tree")
            .hint("add a `<define-gate>`");
        return reader.refuse(study.tree.place(finding));
    }
    Some(Box::new(LogicModel {
        study,
        tops,
        event_trees,
        initiator: None,
        measures: Box::new(FaultTree),
    }))
}

/// The gates that no named gate rests on.
fn unused_gates(tree: &Tree) -> Vec<usize> {
    let used = tree.under(tree.gates().flat_map(|(_, gate)| gate.inputs().iter().copied()));
    tree.gates().map(|(gate, _)| gate).filter(|&gate| !used[gate]).collect()
}

fn sequence_measures(model: &LogicModel) -> impl Iterator<Item = String> {
    model.event_trees.iter().flat_map(|(prefix, sequences)| {
        sequences.outcomes().map(move |outcome| format!("{prefix}{outcome}"))
    })
}

/// For a member of a common-cause group, its own failure.
fn own_event(tree: &Tree, name: &str) -> Option<usize> {
    let named = tree.named(name)?;
    let own = tree.elements[named].inputs().first().copied().unwrap_or(named);
    if let Rule::Event(event) = tree.elements[own].rule { Some(event) } else { None }
}

impl Measures for FaultTree {
    fn all(&self, model: &LogicModel) -> Vec<String> {
        let tree = &model.study.tree;
        let gates = tree.gates().map(|(_, gate)| format!("probability.{}", gate.name));
        let of_events = |kind| {
            (0..tree.events.len()).map(move |event| format!("{kind}.{}", tree.event_name(event)))
        };
        let importance = IMPORTANCE.iter().flat_map(|&(kind, ..)| of_events(kind));
        OF_THE_TOP
            .map(String::from)
            .into_iter()
            .chain(sequence_measures(model))
            .chain(gates)
            .chain(importance)
            .collect()
    }

    fn headlines(&self, model: &LogicModel) -> Vec<String> {
        let tree = &model.study.tree;
        let tops = match model.tops[..] {
            [_] if tree.terms.any_tested() => {
                vec!["probability".into(), "average_probability".into()]
            }
            [_] => vec!["probability".into()],
            _ => Vec::from_iter(
                model.tops.iter().map(|&top| format!("probability.{}", tree.elements[top].name)),
            ),
        };
        tops.into_iter().chain(sequence_measures(model)).collect()
    }

    fn request<'a>(
        &'a self,
        model: &'a LogicModel,
        measure: &str,
        _: &Context,
    ) -> Result<Option<Request<'a>>, Finding> {
        let (study, tree) = (&model.study, &model.study.tree);
        let exact = |name: &str, gate: usize| {
            let formula = format!("P({name}), exact, by Shannon expansion of the gates");
            study.structure(gate).map(|structure| Request::probability(measure, formula, structure))
        };
        for (prefix, sequences) in &model.event_trees {
            if let Some(outcome) = measure
                .strip_prefix(prefix)
                .filter(|&name| sequences.outcomes().any(|known| known == name))
            {
                return sequences.request(study, measure, outcome, None).map(Some);
            }
        }
        Ok(match measure.split_once('.') {
            None if measure == "probability" => {
                let top = model.top()?;
                Some(exact(tree.label(top).unwrap_or("top"), top)?)
            }
            None => Some(Request::average(measure, "probability", study.structure(model.top()?)?)),
            Some(("probability", name)) => {
                tree.named(name).map(|gate| exact(name, gate)).transpose()?
            }
            Some((kind, name)) => {
                let top = study.structure(model.top()?)?;
                let kind = IMPORTANCE.iter().find(|(known, ..)| *known == kind);
                kind.zip(own_event(tree, name)).map(|(&(_, formula, pick), event)| {
                    Request::new(measure, formula, move |sample: &Sample| {
                        Ok(pick(&sample.importance(&top)[event]))
                    })
                })
            }
        })
    }

    fn explain(
        &self,
        model: &LogicModel,
        sample: &Sample,
        context: &mut Context,
    ) -> Result<(), Finding> {
        let study = &model.study;
        for (_, sequences) in &model.event_trees {
            diagrams::event_tree(study, sample, sequences, None, context)?;
        }
        if let [top] = model.tops[..] {
            context.show(Exhibit::Diagram(diagrams::fault_tree(study, sample, top)));
            causes::of_failure(study, sample, top, true, context)?;
            causes::against_time(study, sample, top, &[("Probability", true)], context)?;
        }
        Ok(())
    }
}
