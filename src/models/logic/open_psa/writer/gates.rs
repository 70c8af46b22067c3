//! Writes gates, events and common-cause groups.

use std::collections::BTreeSet;

use super::Writer;
use crate::models::logic::tree::{Connective, Group, Rule};
use crate::source::xml::Xml;

impl Writer<'_, '_> {
    /// All that the model's results rest on, and nothing else, so that a reader finds the same top gate.
    pub fn fault_tree(&mut self, xml: &mut Xml) {
        let (model, tree) = (self.model, &self.model.study.tree);
        let paths = model.event_trees.iter().flat_map(|(_, sequences)| &sequences.paths.list);
        let barriers = paths.flat_map(|path| &path.conditions).map(|&(element, _)| element);
        let mut used = tree.under(model.tops.iter().copied().chain(barriers));
        let groups: Vec<_> = tree.groups.iter().filter(|group| used[group.common]).collect();
        for group in &groups {
            used[group.common] = false;
            for &(own, either) in &group.members {
                (used[own], used[either]) = (false, false);
                let name = self.identifier(&tree.elements[own].name);
                self.elements.insert(either, ("basic-event", name));
            }
        }
        // The user's names are given out first.
        let mut used: Vec<_> = (0..used.len()).filter(|&element| used[element]).collect();
        used.sort_by_key(|&element| tree.elements[element].name.is_empty());
        for &element in &used {
            let tag = match tree.elements[element].rule {
                Rule::Event(_) => "basic-event",
                Rule::House(_) => "house-event",
                _ => "gate",
            };
            let name = match (tree.elements[element].name.as_str(), tree.label(element)) {
                ("", Some(member)) => format!("{member}-any-cause"),
                ("", None) => if model.tops.contains(&element) { "top" } else { "gate" }.into(),
                (name, _) => name.into(),
            };
            let name = self.identifier(&name);
            self.elements.insert(element, (tag, name));
        }
        if self.elements.is_empty() {
            return;
        }
        xml.define("fault-tree", &self.output.identifiers.fresh(&self.entry.id), self.entry.text());
        for &top in &model.tops {
            if self.elements[&top].0 != "gate" {
                xml.define("gate", &self.identifier("top"), "");
                self.reference(top, xml);
                xml.close();
            }
        }
        used.sort_by_key(|&element| self.elements[&element].0 != "gate");
        used.into_iter().for_each(|element| self.definition(element, xml));
        groups.into_iter().for_each(|group| self.group(group, xml));
        xml.close();
    }

    fn definition(&mut self, at: usize, xml: &mut Xml) {
        let tree = &self.model.study.tree;
        let element = &tree.elements[at];
        let (tag, name) = &self.elements[&at];
        xml.define(tag, name, &element.text);
        match &element.rule {
            Rule::Event(event) => self.term(tree.events[*event].probability, xml),
            Rule::House(value) => xml.empty("constant", &[("value", &value.to_string())]),
            Rule::Gate(connective, inputs) => self.formula(*connective, inputs, xml),
            Rule::Unread => {}
        }
        xml.close();
    }

    pub fn reference(&self, element: usize, xml: &mut Xml) {
        let (tag, name) = &self.elements[&element];
        xml.name(tag, name);
    }

    /// In the forms that the strictest readers take: no input twice, no vote that is an AND or an OR, XOR of two.
    fn formula(&self, connective: Connective, inputs: &[usize], xml: &mut Xml) {
        let mut seen = BTreeSet::new();
        let distinct: Vec<_> = inputs.iter().copied().filter(|&input| seen.insert(input)).collect();
        match (connective, &distinct[..]) {
            (Connective::AtLeast(1), _) => self.formula(Connective::Or, inputs, xml),
            (Connective::AtLeast(least), _) if least == inputs.len() => {
                self.formula(Connective::And, inputs, xml)
            }
            (Connective::And | Connective::Or, []) => {
                xml.empty("constant", &[("value", &(connective == Connective::And).to_string())])
            }
            (Connective::And | Connective::Or, &[only]) => self.reference(only, xml),
            (Connective::And, _) => xml.within("and", |xml| self.each(&distinct, xml)),
            (Connective::Or, _) => xml.within("or", |xml| self.each(&distinct, xml)),
            (Connective::Not, _) => xml.within("not", |xml| self.each(inputs, xml)),
            (Connective::Xor, _) => match inputs {
                [] | [_] => self.each(inputs, xml),
                [_, _] => xml.within("xor", |xml| self.each(inputs, xml)),
                _ => xml.within("xor", |xml| {
                    inputs
                        .chunks(inputs.len().div_ceil(2))
                        .for_each(|half| self.formula(connective, half, xml))
                }),
            },
            (Connective::AtLeast(least), _) => {
                xml.open("atleast", &[("min", &least.to_string())]);
                self.each(inputs, xml);
                xml.close();
            }
        }
    }

    /// An input that must count again is negated twice.
    fn each(&self, inputs: &[usize], xml: &mut Xml) {
        let mut seen = BTreeSet::new();
        for &input in inputs {
            if seen.insert(input) {
                self.reference(input, xml);
            } else {
                xml.within("not", |xml| xml.within("not", |xml| self.reference(input, xml)));
            }
        }
    }

    fn group(&mut self, group: &Group, xml: &mut Xml) {
        let common = &self.model.study.tree.elements[group.common];
        let name = self.identifier(&common.name);
        xml.open("define-CCF-group", &[("name", &name), ("model", "beta-factor")]);
        xml.label(&common.text);
        xml.within("members", |xml| {
            group.members.iter().for_each(|&(_, member)| self.reference(member, xml))
        });
        xml.within("distribution", |xml| self.term(group.probability, xml));
        xml.open("factor", &[("level", &group.members.len().to_string())]);
        self.term(group.beta, xml);
        xml.close();
        xml.close();
    }
}
