//! Walks the declared keys of an entry in two revisions, and splits its edit into single changes.

use crate::case::{Entry, Fallback, Key, Section, Shape};
use crate::source::wrap;
use crate::source::yaml::{Content, Node};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// A key, or an item of a list or of a map by name, that came, went or changed.
pub struct Change {
    pub key: &'static Key,
    /// "`wcet` of `control`", "`control` of `tasks`".
    pub name: String,
    /// What it belongs to, if not to the entry itself.
    pub owner: String,
    pub is_item: bool,
    /// It went from a list that now has fewer items.
    pub shortens: bool,
    pub old: Option<Node>,
    pub new: Option<Node>,
}

impl Change {
    /// Whether both are of list items with one identity, such as transitions that add up.
    pub fn goes_with(&self, other: &Self) -> bool {
        let is_twin = |item: &Self, field: &Self| {
            !item.key.identity.is_empty()
                && item.name == format!("{} of {}", field.owner, item.owner)
        };
        self.name == other.name || is_twin(self, other) || is_twin(other, self)
    }
}

/// The changes, and the new entry as it would be written with some of them undone.
pub fn walk(old: &Entry, new: &Entry, undone: &[usize]) -> (Vec<Change>, Node) {
    let keys = new.class.keys().into_iter().flatten().filter(|key| !new.is_prose(key.name));
    let mut walk = Walk { changes: Vec::new(), undone };
    let (keys, mut then, now) = (Vec::from_iter(keys), with_rows(old), with_rows(new));
    let has_ends = |key: &&Key| matches!(key.identity, [from, to] if [from, to].iter().all(|it| matches!(it.shape, Shape::Text)));
    if new.section == Section::Models && keys.iter().any(has_ends) {
        then = with_states_of(&now, &then, &keys);
    }
    let node = walk.fields(&keys, "", &then, &now);
    (walk.changes, node)
}

/// The old model, with the states that went called as those that came. It is the same model
/// however they pair up, so a wrong guess hides nothing.
fn with_states_of(now: &Node, then: &Node, keys: &[&'static Key]) -> Node {
    let [old, new] = [then, now].map(|node| {
        let (mut ends, mut all) = (Vec::new(), BTreeSet::new());
        let is_transition = |key: &&Key| !key.identity.is_empty();
        let (transitions, others): (Vec<_>, Vec<_>) = keys.iter().copied().partition(is_transition);
        for (keys, are_ends) in [(transitions, true), (others, false)] {
            map_names(node, &keys, &mut |name| {
                if all.insert(name.to_owned()) && are_ends {
                    ends.push(name.to_owned());
                }
                None
            });
        }
        (ends, all)
    });
    let [went, came] = [(&old, &new), (&new, &old)]
        .map(|(one, other)| Vec::from_iter(one.0.iter().filter(|it| !other.1.contains(*it))));
    let is_paired = went.len() == came.len();
    let names: BTreeMap<_, _> = went.into_iter().map(String::as_str).zip(came).collect();
    map_names(then, keys, &mut |name| {
        names.get(name).filter(|_| is_paired).map(|it| it.to_string())
    })
}

/// Replaces the free text under some keys, and under the keys that identify their items.
fn map_names(
    node: &Node,
    keys: &[&'static Key],
    to: &mut dyn FnMut(&str) -> Option<String>,
) -> Node {
    let content = match &node.content {
        Content::Text(text) => Content::Text(to(text).map_or(text.clone(), Into::into)),
        Content::List(items) => {
            Content::List(items.iter().map(|it| map_names(it, keys, to)).collect())
        }
        Content::Map(pairs) => {
            let is_free = |key: &&&Key| {
                !key.identity.is_empty()
                    || !(key.is_numeric() || matches!(key.shape, Shape::Choice(_) | Shape::Flag))
            };
            let pair = |(name, value): &(Node, Node)| {
                let key = keys.iter().filter(is_free).find(|key| key.name == name.name());
                (name.clone(), key.map_or(value.clone(), |key| map_names(value, key.identity, to)))
            };
            Content::Map(pairs.iter().map(pair).collect())
        }
        other => other.clone(),
    };
    Node { content, at: node.at.clone() }
}

fn with_rows(entry: &Entry) -> Node {
    let Some((key, rows)) = entry.item().and_then(|item| item.model.rows()) else {
        return entry.yaml.clone();
    };
    let others = entry.yaml.pairs().iter().filter(|(name, _)| name.name() != key.name).cloned();
    let pairs = others.chain([(Node::scalar(key.name, rows.at.clone()), rows.clone())]);
    Node { content: Content::Map(pairs.collect()), ..entry.yaml.clone() }
}

/// On one line, and the same whatever the order of its keys.
pub fn flat(node: &Node) -> String {
    match (&node.content, node.items()) {
        (Content::Text(text), _) => wrap::one_line(text),
        (Content::Map(pairs), _) => {
            let pair = |(key, value): &(Node, Node)| format!("{}: {}", key.name(), flat(value));
            let mut pairs: Vec<_> = pairs.iter().map(pair).collect();
            pairs.sort();
            format!("{{{}}}", pairs.join(", "))
        }
        (_, [only]) => flat(only),
        (_, items) => format!("[{}]", items.iter().map(flat).collect::<Vec<_>>().join(", ")),
    }
}

type Label<'a, T> = &'a dyn Fn(&T) -> Option<String>;

/// For each old item, the place of the new one that it became. Each label is tried in turn on the
/// items that are left, and items with one label pair up in their order.
pub fn match_up<T>(old: &[T], new: &[T], labels: &[Label<T>]) -> Vec<Option<usize>> {
    let (mut heirs, mut taken) = (vec![None; old.len()], vec![false; new.len()]);
    for label in labels {
        let mut free: BTreeMap<_, VecDeque<_>> = BTreeMap::new();
        for (place, item) in new.iter().enumerate().filter(|(place, _)| !taken[*place]) {
            label(item).into_iter().for_each(|it| free.entry(it).or_default().push_back(place));
        }
        for (item, heir) in old.iter().zip(&mut heirs).filter(|(_, heir)| heir.is_none()) {
            *heir = label(item).and_then(|label| free.get_mut(&label)?.pop_front());
            heir.iter().for_each(|&place| taken[place] = true);
        }
    }
    heirs
}

struct Walk<'a> {
    changes: Vec<Change>,
    /// Places among the changes, in order.
    undone: &'a [usize],
}

/// An item, with its name if it has one.
type Item<'n> = (Option<&'n Node>, &'n Node);

fn of(name: &str, owner: &str) -> String {
    let name = name.replace('`', "'");
    if owner.is_empty() { format!("`{name}`") } else { format!("`{name}` of {owner}") }
}

/// The form of a shape in which all these are written.
fn form(shape: &'static Shape, nodes: &[&Node]) -> Option<&'static Shape> {
    let fits = |node: &&Node| match shape {
        Shape::Fields(keys) => {
            let is_known =
                |name: &str| name.starts_with("x-") || keys.iter().any(|k| k.name == name);
            node.is_map() && node.pairs().iter().all(|(name, _)| is_known(name.name()))
        }
        Shape::Named(_) => node.is_map() || node.items().is_empty(),
        shape => matches!(shape, Shape::List(_)),
    };
    match shape {
        Shape::Either(forms) => forms.iter().find_map(|shape| form(shape, nodes)),
        _ => nodes.iter().all(fits).then_some(shape),
    }
}

impl Walk<'_> {
    fn fields(&mut self, keys: &[&'static Key], owner: &str, then: &Node, now: &Node) -> Node {
        let gone = then.pairs().iter().filter(|(name, _)| now.get(name.name()).is_none());
        let pairs = now.pairs().iter().chain(gone).filter_map(|(name, _)| {
            let Some(&key) = keys.iter().find(|key| key.name == name.name()) else {
                return Some((name.clone(), now.get(name.name())?.clone()));
            };
            let [old, new] = [then, now].map(|map| match key.fallback {
                Some(Fallback::SameAs(other)) => map.get(key.name).or(map.get(other.name)).cloned(),
                _ => map.get(key.name).cloned(),
            });
            let (called, owner) = (of(key.name, owner), owner.into());
            let change =
                Change { key, name: called, owner, is_item: false, shortens: false, old, new };
            Some((name.clone(), self.value(&key.shape, change, None)?))
        });
        Node { content: Content::Map(pairs.collect()), ..now.clone() }
    }

    /// Splits a change further, if its shape allows. `short` is the name that its own parts go by.
    fn value(&mut self, shape: &'static Shape, whole: Change, short: Option<&str>) -> Option<Node> {
        let (old, new) = (whole.old.as_ref(), whole.new.as_ref());
        if old.map(flat) == new.map(flat) {
            return whole.new;
        }
        let nodes: Vec<_> = old.into_iter().chain(new).collect();
        // A list that is left out is empty, unless something else stands for it.
        let is_listed = !whole.is_item && (old.is_some() || whole.key.fallback.is_none());
        match (form(shape, &nodes), old.zip(new)) {
            (Some(Shape::Fields(keys)), Some((old, new))) => {
                let keys: Vec<_> = keys.iter().collect();
                Some(self.fields(&keys, short.unwrap_or(&whole.name), old, new))
            }
            (Some(form @ (Shape::List(item) | Shape::Named(item))), _) if is_listed => {
                self.items(item, matches!(form, Shape::Named(_)), &whole)
            }
            _ => {
                let is_undone = self.undone.binary_search(&self.changes.len()).is_ok();
                let kept = if is_undone { whole.old.clone() } else { whole.new.clone() };
                self.changes.push(whole);
                kept
            }
        }
    }

    fn items(&mut self, shape: &'static Shape, is_named: bool, list: &Change) -> Option<Node> {
        let [old, new] = [&list.old, &list.new].map(|node| -> Vec<Item> {
            // Rows may be named in one revision and listed in the other.
            let has_names = |node: &&Node| is_named || (node.is_map() && list.key.has_named_form());
            match node.as_ref().filter(has_names) {
                Some(map) => map.pairs().iter().map(|(name, node)| (Some(name), node)).collect(),
                None => node.iter().flat_map(Node::items).map(|node| (None, node)).collect(),
            }
        });
        let name = |(name, _): &Item| name.map(|name| name.name().to_owned());
        let identity_by = |(_, node): &Item, show: &dyn Fn(String) -> String| {
            let pair = |key: &&Key| Some(format!("{key}: {}", show(flat(node.get(key.name)?))));
            let pairs: Vec<_> = list.key.identity.iter().filter_map(pair).collect();
            node.is_map().then(|| format!("{{{}}}", pairs.join(", ")))
        };
        let identity = |item: &Item| identity_by(item, &|end| end);
        // A state that only one revision has may be the other's under a new name.
        let ends = [&old, &new].map(|items| -> BTreeSet<_> {
            let keys = list.key.identity.iter();
            keys.flat_map(|key| items.iter().filter_map(|it| it.1.get(key.name).map(flat)))
                .collect()
        });
        let lasting = |end| Some(end).filter(|end| ends.iter().all(|it| it.contains(end)));
        let renamed = |item: &Item| {
            identity_by(item, &|end| lasting(end).unwrap_or_default()).filter(|_| item.0.is_none())
        };
        let heirs = match is_named && list.key.identity.is_empty() {
            true => match_up(&old, &new, &[&name]),
            false => {
                match_up(&old, &new, &[&|item| Some(flat(item.1)), &identity, &name, &renamed])
            }
        };
        let mut sides: Vec<_> = new.iter().map(|new| (None, Some(new))).collect();
        for (item, heir) in old.iter().zip(heirs) {
            match heir {
                Some(place) => sides[place].0 = Some(item),
                None => sides.push((Some(item), None)),
            }
        }
        let kept = sides.into_iter().filter_map(|(then, now)| {
            let item = now.or(then)?;
            let known = || identity(item).filter(|_| !list.key.identity.is_empty());
            let short = name(item).or_else(known).unwrap_or_else(|| flat(item.1));
            let change = Change {
                key: list.key,
                name: of(&short, &list.name),
                owner: list.name.clone(),
                is_item: true,
                shortens: !is_named && now.is_none() && new.len() < old.len(),
                old: then.map(|item| item.1.clone()),
                new: now.map(|item| item.1.clone()),
            };
            Some((item.0, self.value(shape, change, Some(&of(&short, &list.owner)))?))
        });
        let content = match is_named {
            true => Content::Map(kept.filter_map(|(name, it)| Some((name?.clone(), it))).collect()),
            false => Content::List(kept.map(|(_, node)| node).collect()),
        };
        let node = Node { content, at: list.new.as_ref().or(list.old.as_ref())?.at.clone() };
        let is_empty = node.items().is_empty() || (is_named && node.pairs().is_empty());
        Some(node).filter(|_| list.new.is_some() || !is_empty)
    }
}
