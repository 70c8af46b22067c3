//! Writes the fault trees, block diagrams and event trees of a case as one Open-PSA file.

mod event_trees;
mod gates;
mod numbers;
mod xml;

use std::any::Any;
use std::collections::BTreeMap;

use crate::case::{Case, Entry, Input, Reference};
use crate::codes::Code;
use crate::models::logic::block_diagram::BlockDiagram;
use crate::models::logic::event_tree::EventTree;
use crate::models::logic::fault_tree::FaultTree;
use crate::models::logic::sequences::Sequences;
use crate::models::logic::study::Study;
use crate::source::{Finding, Findings};
use crate::value::Value;
use xml::{Identifiers, Xml};

/// What one model contributes.
struct Exported<'a> {
    entry: &'a Entry,
    study: &'a Study,
    tops: Vec<usize>,
    event_trees: Vec<&'a Sequences>,
    initiator: Option<Input>,
}

/// What all models share.
struct Output<'a> {
    case: &'a Case,
    value: &'a dyn Fn(&Reference) -> Option<Value>,
    findings: &'a mut Findings,
    identifiers: Identifiers,
    /// The parameter that stands for each quantity or result of the case.
    references: BTreeMap<String, String>,
    parameters: Xml,
}

/// Writes one model.
struct Writer<'a, 'o> {
    model: &'a Exported<'a>,
    output: &'a mut Output<'o>,
    /// Keeps the names of several models apart.
    prefix: String,
    /// The tag and the identifier by which each element is referred to.
    elements: BTreeMap<usize, (&'static str, String)>,
    /// The parameter that stands for a term.
    terms: BTreeMap<usize, String>,
    time: Option<String>,
    /// Whether any input is.
    uncertain: bool,
}

/// `value` gives each quantity or result that the models name.
pub fn write(
    case: &Case,
    value: &dyn Fn(&Reference) -> Option<Value>,
    findings: &mut Findings,
) -> Result<String, Finding> {
    let models: Vec<_> = case.entries.iter().filter_map(Exported::of).collect();
    if models.is_empty() {
        return Err(Finding::error(Code::BadValue, "the case has nothing that Open-PSA can hold")
            .hint("it holds models of the kinds `fault-tree`, `block-diagram` and `event-tree`"));
    }
    let (identifiers, references) = Default::default();
    let mut output =
        Output { case, value, findings, identifiers, references, parameters: Xml::at_depth(2) };
    let mut xml = Xml::document();
    xml.open("opsa-mef", &[]);
    xml.label(&case.title);
    for model in &models {
        let prefix = if models.len() > 1 { format!("{}-", model.entry.id) } else { String::new() };
        let (elements, terms) = Default::default();
        let references = model.entry.inputs.iter().flat_map(|input| &input.references);
        let uncertain = references.filter_map(value).any(|value| value.known().is_none());
        let mut writer =
            Writer { uncertain, model, output: &mut output, prefix, elements, terms, time: None };
        writer.parameters();
        writer.fault_tree(&mut xml);
        model.event_trees.iter().for_each(|sequences| writer.event_tree(sequences, &mut xml));
    }
    xml.open("model-data", &[]);
    xml.append(&output.parameters);
    xml.close();
    xml.close();
    Ok(xml.into_text())
}

impl<'a> Exported<'a> {
    fn of(entry: &'a Entry) -> Option<Self> {
        let model: &dyn Any = &*entry.item()?.model;
        let (study, tops, event_trees, initiator) =
            if let Some(tree) = model.downcast_ref::<FaultTree>() {
                (
                    &tree.study,
                    tree.tops.clone(),
                    tree.event_trees.iter().map(|(_, sequences)| sequences).collect(),
                    None,
                )
            } else if let Some(tree) = model.downcast_ref::<EventTree>() {
                (&tree.study, Vec::new(), vec![&tree.sequences], Some(tree.initiator))
            } else {
                let diagram = model.downcast_ref::<BlockDiagram>()?;
                (&diagram.study, vec![diagram.top], Vec::new(), None)
            };
        Some(Self { entry, study, tops, event_trees, initiator })
    }
}

impl Writer<'_, '_> {
    fn identifier(&mut self, name: &str) -> String {
        self.output.identifiers.fresh(&format!("{}{name}", self.prefix))
    }
}
