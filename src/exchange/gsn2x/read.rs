//! Reads gsn2x files into modules and elements, and checks their links.

use super::super::FORMATS;
use super::super::yaml::value;
use super::{JOINED, Names, TYPES, Type};
use crate::case::{Field, Index, Reader};
use crate::source::yaml::{self, Content, Node};
use crate::source::{Attachment, Finding, Findings, nearest};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::PathBuf;

#[derive(Default)]
pub struct Argument {
    pub modules: Vec<Module>,
    pub elements: Vec<Element>,
    places: BTreeMap<String, usize>,
}

pub struct Module {
    /// Unique, with no folder.
    pub file: String,
    /// What stands under `module`.
    pub about: Map<String, Value>,
}

/// What a joined file keeps of one module, so that importing it gives the modules back.
#[derive(Serialize, Deserialize)]
pub(super) struct Outline {
    pub file: String,
    pub module: Map<String, Value>,
    pub elements: Vec<String>,
}

pub struct Element {
    pub id: Node,
    pub yaml: Node,
    pub kind: Type,
    /// Its place among the modules.
    pub module: usize,
    /// With what other modules develop it by.
    pub supported_by: Vec<Node>,
    pub undeveloped: bool,
    pub defeated: bool,
}

impl Element {
    pub fn list(&self, key: &str) -> &[Node] {
        self.yaml.get(key).map_or(&[], Node::items)
    }
}

/// The elements that `challenges` names: one, or the two ends of a relation.
pub fn ends(challenged: &str) -> Vec<&str> {
    challenged.split("->").map(str::trim).collect()
}

impl Argument {
    /// The files, and all that they use. Check `findings` before using it.
    pub fn read(paths: &[PathBuf], findings: &mut Findings) -> Self {
        let mut ahead: VecDeque<_> =
            paths.iter().filter_map(|path| findings.take(Attachment::open(path))).collect();
        let (mut argument, mut names, mut extensions) =
            (Self::default(), Names::default(), Vec::new());
        let (mut read, mut named) = (BTreeSet::new(), BTreeMap::new());
        while let Some(file) = ahead.pop_front() {
            if !read.insert(file.identity.clone()) {
                continue;
            }
            let node = findings.take(file.text()).and_then(|text| yaml::parse(&text, findings));
            let foreign = format!("`{}` is not a gsn2x argument", file.name);
            let Some(node) = node else {
                // In a file that is named as YAML, the slip has been pointed out.
                let is_yaml = [".yaml", ".yml"].iter().any(|ending| file.name.ends_with(ending));
                let finding = finding!(BadValue, "{foreign}").hint(FORMATS);
                findings.extend((!is_yaml).then_some(finding));
                continue;
            };
            if !is_argument(&node) {
                findings.push(refuse(&node, foreign).hint(FORMATS));
                continue;
            }
            let mut name = |file: &Attachment| {
                named.entry(file.identity.clone()).or_insert_with(|| names.file(&file.name)).clone()
            };
            let list = |key| {
                node.get("module").and_then(|about| about.get(key)).map_or(&[][..], Node::items)
            };
            let used = list("uses").iter().filter_map(|used| {
                let file = Attachment::beside(&used.at.file, used.name());
                findings.take(file.map_err(|finding| finding.at(&used.at)))
            });
            let used: Vec<_> = used.collect();
            let mut module = Module {
                file: name(&file),
                about: node.get("module").map(value).and_then(object).unwrap_or_default(),
            };
            if !used.is_empty() {
                module.about.insert("uses".into(), used.iter().map(name).collect());
            }
            ahead.extend(used);
            extensions.extend_from_slice(list("extends"));
            argument.add(module, &node, findings);
        }
        // An id in a file that could not be read would be reported as unknown.
        if findings.errors() == 0 {
            extensions.iter().for_each(|extension| argument.extend(extension, findings));
            argument.elements.iter().for_each(|element| argument.check_links(element, findings));
        }
        argument
    }

    pub fn get(&self, id: &str) -> Option<&Element> {
        self.places.get(id.trim()).map(|&place| &self.elements[place])
    }

    fn add(&mut self, module: Module, file: &Node, findings: &mut Findings) {
        let first = self.modules.len();
        let homes = self.add_modules(module);
        for (id, node) in file.pairs().iter().filter(|(id, _)| id.name() != "module") {
            let module = homes.get(id.name()).copied().unwrap_or(first);
            let Some(element) = read_element(id, node, module, findings) else { continue };
            if let Some(other) = self.get(id.name()) {
                let hint =
                    format!("the first is at {}; import each argument by itself", other.id.at);
                findings.push(
                    finding!(DuplicateId, "the id `{}` is used twice", id.name())
                        .at(&id.at)
                        .hint(hint),
                );
                continue;
            }
            self.places.insert(id.name().into(), self.elements.len());
            self.elements.push(element);
        }
    }

    /// Adds a module, or those that an export joined into it. Gives the module of each of their elements.
    fn add_modules(&mut self, module: Module) -> BTreeMap<String, usize> {
        let listed = module.about.get(JOINED).and_then(Value::as_str);
        let parts = listed.and_then(|text| serde_json::from_str::<Vec<Outline>>(text).ok());
        let Some(parts) = parts.filter(|parts| !parts.is_empty()) else {
            self.modules.push(module);
            return BTreeMap::new();
        };
        let (mut names, mut homes) =
            (Names::taken(self.modules.iter().map(|module| &*module.file)), BTreeMap::new());
        for part in parts {
            homes.extend(part.elements.into_iter().map(|id| (id, self.modules.len())));
            self.modules.push(Module { file: names.file(&part.file), about: part.module });
        }
        homes
    }

    fn extend(&mut self, extension: &Node, findings: &mut Findings) {
        let Some((module, develops)) =
            extension.get("module").zip(extension.get("develops").filter(|node| node.is_map()))
        else {
            return findings.push(
                finding!(MissingKey, "an item of `extends` needs `module` and a map `develops`")
                    .at(&extension.at),
            );
        };
        for (id, by) in develops.pairs() {
            let Some(&place) = self.places.get(id.name()) else {
                let hint = format!("name the file of the module `{}` too", module.name());
                findings.push(unknown(id, id.name()).hint(hint));
                continue;
            };
            let element = &mut self.elements[place];
            // With support of its own, `undeveloped` may be about more than this module supplies.
            element.undeveloped &= by.items().is_empty() || !element.list("supportedBy").is_empty();
            element.supported_by.extend_from_slice(by.items());
        }
    }

    fn check_links(&self, element: &Element, findings: &mut Findings) {
        let (own, is_counter) = (element.kind, element.kind.is_counter());
        let argues = is_counter || own.argues();
        let links: [(_, _, &dyn Fn(Type) -> bool); 3] = [
            ("supportedBy", &element.supported_by[..], &|to| argues && !to.is_context()),
            ("inContextOf", element.list("inContextOf"), &|to| {
                own != Type::Solution && to.is_context()
            }),
            ("challenges", element.list("challenges"), &|_| is_counter),
        ];
        for (key, items, fits) in links {
            let named = |item| ends(Node::name(item)).into_iter().map(move |id| (item, id));
            for (item, id) in items.iter().flat_map(named) {
                let Some(to) = self.get(id).map(|to| to.kind) else {
                    let hint = "if it is in another module, name that file too";
                    findings.push(unknown(item, id).hint(hint));
                    continue;
                };
                if !fits(to) || (key != "challenges" && id != item.name().trim()) {
                    let (own, to) = (own.name(), to.name());
                    let message = format!("the `{key}` of a {own} cannot name `{id}`, a {to}");
                    findings.push(refuse(item, message));
                }
            }
        }
    }
}

fn is_argument(file: &Node) -> bool {
    let is_known = |(id, node): &(Node, Node)| {
        id.name() == "module" || Type::of_id(id.name()).is_some() || node.get("nodeType").is_some()
    };
    file.pairs().iter().any(is_known) && file.get("format").is_none_or(Node::is_map)
}

fn refuse(node: &Node, message: String) -> Finding {
    finding!(BadValue, "{message}").at(&node.at)
}

fn unknown(node: &Node, id: &str) -> Finding {
    finding!(UnknownId, "no element has the id `{id}`").at(&node.at)
}

pub fn object(value: Value) -> Option<Map<String, Value>> {
    if let Value::Object(map) = value { Some(map) } else { None }
}

fn read_element(id: &Node, node: &Node, module: usize, findings: &mut Findings) -> Option<Element> {
    let no_ids = Index::default();
    let mut reader = Reader::new(&no_ids, findings);
    let refuse = |message| refuse(id, message);
    if !matches!(node.content, Content::Map(_) | Content::Empty) {
        return reader
            .refuse(refuse(format!("`{}` must be a map, with `text` and its links", id.name())));
    }
    if id.name().contains(|c: char| c.is_whitespace() || c.is_control()) {
        return reader.refuse(refuse("an id is text with no spaces in it".into()));
    }
    let field = |key: &str| {
        node.pairs().iter().find(|pair| pair.0.name() == key).map_or(Field::default(), Field::from)
    };
    let kind = match (node.get("nodeType"), Type::of_id(id.name())) {
        (Some(_), _) => TYPES[reader.choice(field("nodeType"), &TYPES.map(|known| known.1))?].0,
        (None, Some(kind)) => kind,
        (None, None) => {
            let finding =
                refuse(format!("the id `{}` does not tell the type of its element", id.name()));
            return reader.refuse(
                finding.hint("start it with G, S, Sn, C, A, J, CG or CSn, or add `nodeType`"),
            );
        }
    };
    for key in ["text", "url"].into_iter().filter(|key| {
        node.get(key).is_some_and(|node| node.text().is_none() && !node.items().is_empty())
    }) {
        reader.text(field(key));
    }
    // Any other key is a layer, so a slip in one of these would silently drop a doubt or a condition.
    const KEYS: [&str; 5] = ["supportedBy", "inContextOf", "undeveloped", "defeated", "challenges"];
    for (key, _) in node.pairs() {
        if let Some(meant) = nearest(key.name(), KEYS).filter(|meant| *meant != key.name()) {
            let hint = format!("did you mean `{meant}`? If not, give the layer another name");
            reader.findings.push(
                finding!(UnknownKey, "`{}` would be taken as a layer", key.name())
                    .at(&key.at)
                    .hint(hint),
            );
        }
    }
    let [undeveloped, defeated] =
        ["undeveloped", "defeated"].map(|key| reader.flag(field(key)).unwrap_or(false));
    let supported_by = node.get("supportedBy").map_or(&[][..], Node::items).to_vec();
    let (id, yaml) = (id.clone(), node.clone());
    Some(Element { id, yaml, kind, module, supported_by, undeveloped, defeated })
}
