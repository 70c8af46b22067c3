//! Exported elements as files: one for each module, or all in one.

use super::super::yaml;
use super::read::{Outline, object};
use super::{JOINED, KEPT, Names, stem};
use crate::case::Case;
use crate::source::Findings;
use crate::source::yaml::Node;
use serde_json::{Map, Value, json};

pub struct Module {
    file: String,
    /// What stands under `module`.
    pub(super) about: Map<String, Value>,
    /// Whether it came from gsn2x, and so says itself what it uses.
    imported: bool,
    pub(super) elements: Map<String, Value>,
}

impl Module {
    /// An empty list is left out.
    fn set(&mut self, key: &str, list: Vec<Value>) {
        match list.is_empty() {
            true => self.about.shift_remove(key),
            false => self.about.insert(key.into(), list.into()),
        };
    }
}

/// One for each file of the case, with no elements yet.
pub(super) fn of_case(case: &Case) -> Vec<Module> {
    let known =
        case.yaml.get(KEPT).and_then(|kept| kept.get("modules")).map_or(&[][..], Node::items);
    let mut names = Names::default();
    let module = |(place, file): (usize, &crate::source::Attachment)| {
        let is_this = |was: &&Node| was.get("now").is_some_and(|now| now.name() == file.name);
        let (was, name) = (known.iter().find(is_this), stem(&file.name).replace('/', "-"));
        let kept = |key| was?.get(key);
        let file = kept("file").map_or(format!("{name}.gsn.yaml"), |file| file.name().into());
        let file = names.file(&file);
        let mut own = json!({"name": stem(&file)});
        if place == 0 {
            own["brief"] = json!(case.title);
        }
        let about = object(kept("module").map_or(own, yaml::value)).unwrap_or_default();
        Module { file, about, imported: was.is_some(), elements: Map::new() }
    };
    case.files.iter().enumerate().map(module).collect()
}

/// gsn2x ignores a `module` that has no name.
fn text(file: &str, mut about: Map<String, Value>, elements: Map<String, Value>) -> String {
    if !about.is_empty() {
        about.entry("name").or_insert(stem(file).into());
    }
    let about = (!about.is_empty()).then(|| ("module".to_owned(), about.into()));
    yaml::text(&about.into_iter().chain(elements).collect())
}

/// Drops the modules that are empty, which gsn2x refuses, and makes `uses` name those that are left.
fn tidy(modules: &mut Vec<Module>) {
    // The top one is where a reader starts, so it takes over the elements of the next.
    if let Some(first) = modules.iter().position(|module| !module.elements.is_empty()) {
        modules[0].elements = std::mem::take(&mut modules[first].elements);
    }
    let used = |module: &Module| module.about.get("uses").and_then(Value::as_array).cloned();
    let is_empty = |module: &mut Module| module.elements.is_empty();
    let dropped: Vec<_> = modules.extract_if(1.., is_empty).collect();
    let inherited = [&modules[0]].into_iter().chain(&dropped).filter_map(used).flatten().collect();
    modules[0].set("uses", inherited);
    let files: Vec<_> = modules.iter().map(|module| Value::from(&*module.file)).collect();
    let new = modules[1..].iter().filter(|module| !module.imported);
    let mut new: Vec<_> = new.map(|module| Value::from(&*module.file)).collect();
    for module in modules {
        let listed = module.about.get("uses").and_then(Value::as_array).into_iter().flatten();
        let uses: Vec<_> =
            listed.filter(|file| files.contains(file)).cloned().chain(new.drain(..)).collect();
        module.set("uses", uses);
    }
}

/// The whole argument in one file.
pub fn joined(mut modules: Vec<Module>) -> String {
    tidy(&mut modules);
    let mut about = modules[0].about.clone();
    about.retain(|key, _| key != "uses" && key != "extends");
    if modules.len() > 1 {
        let outline = |module: &Module| Outline {
            file: module.file.clone(),
            module: module.about.clone(),
            elements: module.elements.keys().cloned().collect(),
        };
        // As text, which is all that gsn2x allows under a key that it does not know.
        about.insert(
            JOINED.into(),
            json!(modules.iter().map(outline).collect::<Vec<_>>()).to_string().into(),
        );
    }
    let file = modules[0].file.clone();
    text(&file, about, modules.into_iter().flat_map(|module| module.elements).collect())
}

/// The name and text of a file for each module.
pub fn separate(mut modules: Vec<Module>, findings: &mut Findings) -> Vec<(String, String)> {
    tidy(&mut modules);
    // gsn2x 4.3 checks such modules, and crashes as it draws them. Those that came from it are let be.
    let mut elements = modules.iter().flat_map(|module| module.elements.values());
    let has_doubts = elements.any(|keys| keys.get("challenges").is_some());
    if has_doubts && modules.len() > 1 && !modules[0].imported {
        let finding =
            finding!(ExportPartial, "gsn2x cannot draw counter-elements in several modules");
        findings.push(finding.hint("the argument was written as one module"));
        return vec![(modules[0].file.clone(), joined(modules))];
    }
    for place in 0..modules.len() {
        let Some(extends) = modules[place].about.get("extends").cloned() else { continue };
        let mut extends = if let Value::Array(items) = extends { items } else { vec![extends] };
        extends.retain_mut(|extension| {
            extension.get_mut("develops").and_then(Value::as_object_mut).is_some_and(|develops| {
                develops.values_mut().filter(|by| by.is_string()).for_each(|by| *by = json!([by]));
                develops.retain(|id, by| leave_to_extension(&mut modules, id, by));
                !develops.is_empty()
            })
        });
        modules[place].set("extends", extends);
    }
    let write = |module: Module| {
        let text = text(&module.file, module.about, module.elements);
        (module.file, text)
    };
    modules.into_iter().map(write).collect()
}

/// Makes an element undeveloped again, if all its support is still what another module develops it by.
fn leave_to_extension(modules: &mut [Module], id: &str, by: &Value) -> bool {
    let element =
        modules.iter_mut().find_map(|module| module.elements.get_mut(id)?.as_object_mut());
    let Some(element) = element.filter(|element| element.get("supportedBy") == Some(by)) else {
        return false;
    };
    element.shift_remove("supportedBy");
    element.insert("undeveloped".into(), true.into());
    true
}
