//! From gsn2x to a case. Whatever cannot be said the same way is said so that the argument is no stronger.

use super::super::yaml;
use super::read::{Argument, Element, Module, ends, object};
use super::{ADDED, COUNTER, KEPT, Keys, Names, Type, stem};
use crate::case::FORMAT;
use crate::phrase::named;
use crate::source::wrap::one_line;
use crate::source::yaml::Node;
use crate::source::{Attachment, Finding, Findings};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// The names and texts of the files of a case, one for each module, with `case.yaml` first.
pub fn import(
    paths: &[PathBuf],
    title: Option<&str>,
    findings: &mut Findings,
) -> Option<Vec<(String, String)>> {
    let argument = Argument::read(paths, findings);
    let is_top = |module: &Module| !module.about.contains_key("extends");
    let first = argument.modules.iter().position(is_top).unwrap_or(0);
    let top = argument.modules.get(first).filter(|_| findings.errors() == 0)?;
    let mut names = Names::default();
    let file = |module: &Module| format!("modules/{}", names.fresh(&slug(&module.file), ".yaml"));
    let mut files: Vec<_> = argument.modules.iter().map(file).collect();
    files[first] = "case.yaml".into();
    let mut documents = vec![Keys::new(); files.len()];

    let about = |key| {
        top.about.get(key).and_then(Value::as_str).map(one_line).filter(|text| !text.is_empty())
    };
    let title = title.map(String::from).or(about("name")).unwrap_or(slug(&top.file));
    documents[first].extend([("format".into(), FORMAT.into()), ("title".into(), title.into())]);
    documents[first].extend(about("brief").map(|brief| ("system".into(), brief.into())));
    let included: Vec<_> = files.iter().filter(|file| **file != files[first]).cloned().collect();
    documents[first].extend((!included.is_empty()).then(|| ("include".into(), included.into())));

    let challenged: BTreeSet<_> =
        argument.elements.iter().flat_map(|element| challenged(&argument, element)).collect();
    warn_of_loose_doubts(&argument, findings);
    let mut ids = Names::taken(argument.elements.iter().map(|element| element.id.name()));
    for element in &argument.elements {
        let (id, document) = (element.id.name(), &mut documents[element.module]);
        let mut put = |section: &str, id: &str, keys: Value| {
            document.entry(section).or_insert(json!({}))[id] = keys
        };
        let section = if element.kind == Type::Solution { "evidence" } else { "claims" };
        put(section, id, entry(&argument, element, findings).into());
        let is_defeated = element.defeated && !challenged.contains(id);
        let countered = counter_support(&argument, element);
        let text = match () {
            () if element.kind.is_counter() => None,
            () if is_defeated => Some(format!("{id} was marked as defeated.")),
            () if !element.list("defeatedRelation").is_empty() => {
                Some(format!("A relation of {id} was marked as defeated."))
            }
            () => (!countered.is_empty()).then(|| {
                format!("{id} rests on counter-evidence or a doubt: {}.", countered.join(", "))
            }),
        };
        if let Some(text) = text {
            let name = ids.fresh(id, "-defeated");
            findings.push(changed(element, format!("the new defeater `{name}` keeps `{id}` open")));
            let keys = json!({"kind": "defeater", "text": text, "challenges": [id], ADDED: true});
            put("claims", &name, keys);
        }
    }
    let modules = argument.modules.iter().zip(&files);
    let modules: Vec<_> = modules
        .map(|(module, file)| json!({"file": module.file, "now": file, "module": module.about}))
        .collect();
    documents[first].insert(KEPT.into(), json!({"modules": modules}));
    let mut files: Vec<_> = files.into_iter().zip(documents.iter().map(yaml::text)).collect();
    files[..=first].rotate_right(1);
    Some(files)
}

/// A counter-element that is aimed at nothing keeps nothing open.
fn warn_of_loose_doubts(argument: &Argument, findings: &mut Findings) {
    let counters = || argument.elements.iter().filter(|element| element.kind.is_counter());
    let support = argument.elements.iter().flat_map(|element| &element.supported_by);
    let grounds: BTreeSet<_> = support.map(|id| id.name().trim()).collect();
    for element in counters().filter(|element| element.list("challenges").is_empty()) {
        let id = element.id.name();
        if !grounds.contains(id) {
            let hint = "make it a `defeater`, and say what it `challenges`";
            findings.push(
                finding!(LooseDoubt, "the doubt `{id}` challenges nothing, so it has no effect")
                    .at(&element.id.at)
                    .hint(hint),
            );
        }
    }
}

/// The counter-elements among an element's support.
fn counter_support<'a>(argument: &Argument, element: &'a Element) -> Vec<&'a str> {
    let is_counter = |id: &&str| argument.get(id).is_some_and(|to| to.kind.is_counter());
    ids(element.supported_by.iter().map(Node::name).filter(is_counter))
}

/// A file's stem, as a name that any system and any pattern takes literally.
fn slug(file: &str) -> String {
    let words: Vec<_> = stem(file)
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() { "module".into() } else { words.join("-") }
}

fn changed(element: &Element, message: String) -> Finding {
    finding!(ImportChanged, "{message}").at(&element.id.at)
}

/// Each once, in order.
fn ids<'a>(all: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = BTreeSet::new();
    all.into_iter().map(str::trim).filter(|id| seen.insert(*id)).collect()
}

/// What a counter-element challenges. For a relation, that is the end that holds it.
fn challenged<'a>(argument: &'a Argument, element: &'a Element) -> Vec<&'a str> {
    let holds = |from: &str, to: &str| {
        let Some(from) = argument.get(from) else { return false };
        let links = [&from.supported_by[..], from.list("inContextOf"), from.list("challenges")];
        links.into_iter().flatten().any(|link| link.name().trim() == to)
    };
    let one = |item: &'a Node| match ends(item.name())[..] {
        [first, second] if holds(second, first) => vec![second],
        [first, second] if holds(first, second) => vec![first],
        ref all => all.to_vec(),
    };
    ids(element.list("challenges").iter().flat_map(one))
}

fn entry(argument: &Argument, element: &Element, findings: &mut Findings) -> Keys {
    let mut kept = object(yaml::value(&element.yaml)).unwrap_or_default();
    let mut keys = Keys::new();
    let kind = match element.kind {
        Type::Solution => crate::evidence::IMPORTED.name.into(),
        kind if !kind.is_counter() => kind.name().to_lowercase(),
        _ if element.list("challenges").is_empty() => "context".into(),
        _ => "defeater".into(),
    };
    if kind != "goal" {
        keys.insert("kind".into(), kind.into());
    }
    for key in ["text", "url"] {
        let text = kept
            .shift_remove(key)
            .filter(|text| text.as_str().is_some_and(|text| !text.trim().is_empty()));
        keys.extend(text.map(|text| (key.into(), text)));
    }
    let mut support = ids(element.supported_by.iter().map(Node::name));
    let mut context = ids(element.list("inContextOf").iter().map(Node::name));
    kept.retain(|key, _| key != "supportedBy" && key != "inContextOf");
    if element.kind.is_counter() {
        let grounds = std::mem::take(&mut support);
        context.extend(counter(argument, element, grounds, &mut kept, findings));
    } else {
        let countered = counter_support(argument, element);
        support.retain(|id| !countered.contains(id));
        kept.extend((!countered.is_empty()).then(|| ("supportedBy".into(), countered.into())));
    }
    for (key, ids) in [
        ("challenges", challenged(argument, element)),
        ("supported_by", support),
        ("in_context_of", context),
    ] {
        keys.extend((!ids.is_empty()).then(|| (key.into(), ids.into())));
    }
    if element.kind != Type::Solution {
        kept.shift_remove("undeveloped");
        keys.extend(element.undeveloped.then(|| ("undeveloped".into(), true.into())));
    } else if element.undeveloped || !has_document(element, findings) {
        keys.insert("planned".into(), true.into());
    }
    keys.extend(element.kind.is_counter().then(|| (COUNTER.into(), element.kind.name().into())));
    keys.extend((!kept.is_empty()).then(|| (KEPT.into(), kept.into())));
    keys
}

/// The grounds of a counter-element, which become its context. As `answered_by` they would remove
/// the very doubt that they argue for.
fn counter<'a>(
    argument: &Argument,
    element: &Element,
    support: Vec<&'a str>,
    kept: &mut Keys,
    findings: &mut Findings,
) -> Vec<&'a str> {
    let id = element.id.name();
    let is_ground = |id: &&str| {
        argument.get(id).is_some_and(|to| to.kind.is_counter() && to.list("challenges").is_empty())
    };
    let (grounds, others): (Vec<_>, Vec<_>) = support.into_iter().partition(is_ground);
    if !others.is_empty() {
        let names = named(&others, 12);
        let message =
            format!("that {names} argues for the doubt `{id}` is kept under `{KEPT}` only");
        findings.push(changed(element, message));
        kept.insert("supportedBy".into(), others.into());
    }
    if !element.list("challenges").iter().any(|item| ends(item.name()).len() > 1) {
        kept.shift_remove("challenges");
    }
    for target in challenged(argument, element) {
        if argument.get(target).is_some_and(|target| target.kind.is_counter()) {
            let hint = format!(
                "if it does answer `{target}`, make it a goal with evidence, and name it in `answered_by`"
            );
            let message =
                format!("`{id}` does not answer the doubt `{target}`, which still stands");
            findings.push(changed(element, message).hint(hint));
        }
    }
    grounds
}

/// Whether a url names a document that is kept elsewhere. `TODO: write it` and `mailto:` do not.
fn is_remote(url: &str) -> bool {
    let Some((scheme, rest)) = url.split_once(':') else { return false };
    match scheme.to_ascii_lowercase().as_str() {
        "doi" | "urn" => rest.starts_with(char::is_alphanumeric),
        "file" => false,
        _ => {
            scheme.len() > 1
                && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
                && rest.strip_prefix("//").is_some_and(|host| !host.trim_matches('/').is_empty())
        }
    }
}

fn has_document(element: &Element, findings: &mut Findings) -> bool {
    let url = element.yaml.get("url").map_or("", Node::name).trim();
    if url.is_empty() {
        return false;
    }
    let path = url.split(['#', '?']).next().unwrap_or_default().replace("%20", " ");
    let found = is_remote(url) || Attachment::beside(&element.id.at.file, &path).is_ok();
    if !found {
        let message = format!("`{}` is planned, as there is no file `{url}`", element.id.name());
        findings.push(changed(element, message));
    }
    found
}
