//! Which modules of a crate use which, read from its source. Code under `#[cfg(test)]` is left out.

use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, UseTree};

/// The segments of a path. A module's start below the crate's root.
pub type Names = Vec<String>;

#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    imported: BTreeMap<String, Names>,
    globs: Vec<Names>,
    mentioned: BTreeSet<Names>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    conditions.filter_map(|cfg| cfg.parse_args::<syn::Ident>().ok()).any(|name| name == "test")
}

impl Module {
    fn import(&mut self, mut path: Names, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(path.clone(), tree));
            }
            UseTree::Glob(_) => {
                self.mentioned.insert(path.clone());
                return self.globs.push(path);
            }
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        path.extend(Some(name.to_string()).filter(|name| name != "self"));
        self.mentioned.insert(path.clone());
        self.imported.entry(alias.unwrap_or(path.last().unwrap().clone())).or_insert(path);
    }

    /// A lone name in lower case is likelier a variable than a module.
    fn mention(&mut self, path: Names) {
        if path.len() > 1 || path.iter().any(|name| name.starts_with(char::is_uppercase)) {
            self.mentioned.insert(path);
        }
    }

    /// What a macro holds need not parse, so its paths are picked from its tokens.
    fn scan(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Names::new(), 0);
        for token in tokens {
            if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
                colons += 1;
                continue;
            }
            let is_joined = std::mem::take(&mut colons) == 2;
            if let (TokenTree::Group(group), true) = (&token, is_joined) {
                let tree = syn::parse_str(&group.to_string());
                tree.iter().for_each(|tree| self.import(path.clone(), tree));
            }
            if !is_joined || !matches!(token, TokenTree::Ident(_)) {
                self.mention(std::mem::take(&mut path));
            }
            match token {
                TokenTree::Ident(name) => path.push(name.to_string()),
                TokenTree::Group(group) => self.scan(group.stream()),
                _ => {}
            }
        }
        self.mention(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let (attributes, name) = match item {
            Item::Const(item) => (&item.attrs, Some(&item.ident)),
            Item::Enum(item) => (&item.attrs, Some(&item.ident)),
            Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
            Item::Impl(item) => (&item.attrs, None),
            Item::Macro(item) => (&item.attrs, item.ident.as_ref()),
            Item::Mod(item) => (&item.attrs, None),
            Item::Static(item) => (&item.attrs, Some(&item.ident)),
            Item::Struct(item) => (&item.attrs, Some(&item.ident)),
            Item::Trait(item) => (&item.attrs, Some(&item.ident)),
            Item::Type(item) => (&item.attrs, Some(&item.ident)),
            Item::Use(item) => (&item.attrs, None),
            _ => return visit::visit_item(self, item),
        };
        self.defined.extend(name.map(ToString::to_string));
        match item {
            _ if is_for_tests(attributes) => {}
            Item::Use(import) => self.import(Names::new(), &import.tree),
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !matches!(item, ImplItem::Fn(function) if is_for_tests(&function.attrs)) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mention(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.scan(tokens.clone());
    }

    /// `pub(in …)` uses nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

/// One path in the source.
pub struct Import {
    pub from: Names,
    pub written: String,
    /// Every module that it passes through. The last defines what it names.
    pub route: Vec<Names>,
}

fn file_of(module: &Path) -> syn::File {
    let text = std::fs::read_to_string(module.with_extension("rs"));
    let text = text.or_else(|_| std::fs::read_to_string(module.join("mod.rs")));
    syn::parse_file(&text.unwrap()).unwrap()
}

#[derive(Default)]
struct Crate(BTreeMap<Names, Module>);

impl Crate {
    fn add(&mut self, name: Names, items: &[Item], folder: &Path) {
        let mut module = Module::default();
        for item in items {
            match item {
                Item::Mod(child) if !is_for_tests(&child.attrs) => {
                    let own = child.ident.to_string();
                    let (folder, name) = (folder.join(&own), [&name[..], &[own]].concat());
                    match &child.content {
                        Some((_, items)) => self.add(name, items, &folder),
                        None => self.add(name, &file_of(&folder).items, &folder),
                    }
                }
                _ => module.visit_item(item),
            }
        }
        self.0.insert(name, module);
    }

    /// Follows a path from a module, and adds the modules on its way. Whether what it names was found.
    fn follow(&self, here: &Names, path: &[String], route: &mut Vec<Names>, depth: usize) -> bool {
        let (Some((first, rest)), ..12) = (path.split_first(), depth) else { return depth < 12 };
        let (module, child) = (&self.0[here], [&here[..], &path[..1]].concat());
        let is_imported = module.imported.contains_key(first);
        let next = match first.as_str() {
            "crate" => Names::new(),
            "self" => here.clone(),
            "super" => here[..here.len() - 1].to_vec(),
            // A function or a macro may share its name with a module.
            _ if self.0.contains_key(&child) && !(rest.is_empty() && is_imported) => child,
            _ if module.defined.contains(first) => return true,
            _ => {
                if let Some(origin) = module
                    .imported
                    .get(first)
                    .filter(|origin| origin[0] != *first || self.0.contains_key(&child))
                {
                    self.follow(here, &[origin, rest].concat(), route, depth + 1);
                    return true;
                }
                return module.globs.iter().filter(|glob| glob[0] != *first).any(|glob| {
                    let mut more = Vec::new();
                    let found = self.follow(here, &[glob, path].concat(), &mut more, depth + 4);
                    route.extend(more.into_iter().filter(|_| found));
                    found
                });
            }
        };
        route.push(next.clone());
        self.follow(&next, rest, route, depth)
    }
}

/// Of the crate whose root has this text, and whose other files are in `folder`.
pub fn imports(root: &str, folder: &Path) -> Vec<Import> {
    let (mut all, mut imports) = (Crate::default(), Vec::new());
    all.add(Names::new(), &syn::parse_file(root).unwrap().items, folder);
    for (from, module) in &all.0 {
        for path in &module.mentioned {
            let mut route = Vec::new();
            all.follow(from, path, &mut route, 0);
            imports.push(Import { from: from.clone(), written: path.join("::"), route });
        }
    }
    imports
}
