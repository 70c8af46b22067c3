//! Finds the definitions of an Open-PSA file, and reads each after those that it needs.

use std::sync::Arc;

use super::document::{Node, Parsed, Source, content, label, tag};
use super::loader::Loader;
use crate::codes::Code;
use crate::models::logic::tree::{Paths, Rule, Tree};
use crate::source::{File, Findings};

pub fn read(files: &[Arc<File>], findings: &mut Findings) -> Option<(Tree, Vec<Paths>)> {
    let errors = findings.errors();
    let parsed: Vec<_> = files.iter().filter_map(|file| findings.take(Parsed::new(file))).collect();
    if parsed.len() < files.len() {
        return None;
    }
    let (tree, names, numbers, bare_events) = Default::default();
    let mut loader =
        Loader { source: Source { files: &parsed, findings }, tree, names, numbers, bare_events };
    loader.tree.origin = Some(loader.source.at(parsed.first()?.document.root_element()));
    let mut definitions = Vec::new();
    for root in parsed.iter().map(|parsed| parsed.document.root_element()) {
        if tag(root) != "opsa-mef" {
            let message =
                format!("this is not an Open-PSA model: it starts with `<{}>`", tag(root));
            return loader.source.bad(root, message, "a model starts with `<opsa-mef>`");
        }
        loader.collect(root, &mut definitions);
    }
    let tagged =
        |wanted: &'static str| definitions.iter().copied().filter(move |&node| tag(node) == wanted);
    loader.read_parameters(&tagged("define-parameter").collect::<Vec<_>>());
    let mut declared = |kind| {
        Vec::from_iter(tagged(kind).filter_map(|node| Some((node, loader.declare(node, node)?))))
    };
    let [events, houses, gates] =
        ["define-basic-event", "define-house-event", "define-gate"].map(&mut declared);
    let bare = events.iter().filter(|&&(node, _)| content(node).next().is_none());
    loader.bare_events =
        bare.map(|&(_, element)| (loader.tree.elements[element].name.clone(), element)).collect();
    for node in tagged("define-CCF-group") {
        loader.read_group(node);
    }
    for (node, element) in events {
        loader.read_event(node, element);
    }
    for (node, element) in houses {
        loader.tree.elements[element].rule = loader.house(node).map_or(Rule::Unread, Rule::House);
    }
    for (node, element) in gates {
        let rule = loader.source.only(node).and_then(|formula| loader.rule(formula));
        loader.tree.elements[element].rule = rule.unwrap_or(Rule::Unread);
    }
    let event_trees = loader.read_event_trees(&definitions);
    if loader.source.findings.errors() > errors {
        // Only to report its cycles in the same run.
        loader.tree.compile(loader.source.findings);
        return None;
    }
    Some((loader.tree, event_trees))
}

impl Loader<'_> {
    fn collect<'n>(&mut self, container: Node<'n>, definitions: &mut Vec<Node<'n>>) {
        for node in content(container) {
            match tag(node) {
                "define-fault-tree" | "define-component" | "model-data" => {
                    self.collect(node, definitions)
                }
                "define-gate"
                | "define-basic-event"
                | "define-house-event"
                | "define-parameter"
                | "define-CCF-group"
                | "define-initiating-event"
                | "define-event-tree"
                | "define-rule" => definitions.push(node),
                _ => _ = self.source.unsupported::<()>(node),
            }
        }
    }

    fn declare(&mut self, node: Node, definition: Node) -> Option<usize> {
        let name = self.names.add(self.source.attribute(node, "name")?, definition);
        let element = self.tree.declare(&name, &self.source.at(node), self.source.findings);
        self.tree.elements[element].text = label(node);
        Some(element)
    }

    fn read_event(&mut self, node: Node, element: usize) -> Option<()> {
        let name = self.tree.elements[element].name.clone();
        if content(node).next().is_none() {
            // Otherwise a group has given it its probability.
            self.bare_events.get(&name)?;
            let message = format!("the basic event `{name}` has no probability");
            let hint = "add one, such as `<float value=\"1e-3\"/>`";
            return self.source.refuse(node, Code::MissingKey, message, hint);
        }
        let expression = self.source.only(node)?;
        let probability = self.probability(expression, &name)?;
        self.tree.make_event(element, probability);
        Some(())
    }

    /// The standard makes a house event false unless it says otherwise.
    fn house(&mut self, node: Node) -> Option<bool> {
        match self.source.arguments(node, 0..=1)?.pop() {
            None => {
                let finding =
                    finding!(HouseAssumed, "this house event has no value, and is taken as false");
                let hint = "false may switch causes off: add `<constant value=\"false\"/>` if that is meant";
                self.source.findings.push(finding.at(&self.source.at(node)).hint(hint));
                Some(false)
            }
            Some(constant) if tag(constant) == "constant" => self.source.truth(constant),
            Some(other) => self.source.unsupported(other),
        }
    }

    fn read_group(&mut self, node: Node) -> Option<()> {
        let common = self.declare(node, node)?;
        let name = self.tree.elements[common].name.clone();
        let child = |wanted: &[&str]| content(node).find(|&child| wanted.contains(&tag(child)));
        let listed: Vec<_> = child(&["members"]).into_iter().flat_map(content).collect();
        let members: Vec<_> =
            listed.iter().filter_map(|&member| self.member(member, node)).collect();
        let model = self.source.attribute(node, "model")?;
        if model != "beta-factor" {
            let what = format!("the common-cause model `{model}`");
            return self.source.not_read(node, what, "only `beta-factor` is");
        }
        let (distribution, factors) = (child(&["distribution"]), child(&["factor", "factors"]));
        let parts = (distribution, factors, content(node).count(), listed.len());
        let (Some(distribution), Some(factors), 3, 2..) = parts else {
            let hint = "it takes two or more `<members>`, a `<distribution>` and a `<factor>`";
            return self.source.bad(node, format!("the group `{name}` is incomplete"), hint);
        };
        let factor =
            if tag(factors) == "factors" { self.source.only(factors) } else { Some(factors) };
        let [probability, beta] = [Some(distribution), factor].map(|holder| {
            let expression = self.source.only(holder?)?;
            self.probability(expression, &name)
        });
        self.tree.add_group(common, &members, probability?, beta?);
        Some(())
    }

    /// A group defines its members, but a file may also declare them, to give them labels.
    fn member(&mut self, member: Node, group: Node) -> Option<usize> {
        if tag(member) != "basic-event" {
            return self.source.unsupported(member);
        }
        let name = self.names.add(self.source.attribute(member, "name")?, group);
        let bare = self.bare_events.remove(&name);
        bare.or_else(|| self.declare(member, group))
    }
}
