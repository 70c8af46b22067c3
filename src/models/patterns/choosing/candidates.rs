//! Patterns with their parameters, from the command line.
//!
//! The flags are turned into the map that a case would hold, so that both are checked by the same code.

use crate::case::{Index, Key, Reader, argument};
use crate::models::patterns::catalogue::parameters::KEYS;
use crate::models::patterns::catalogue::setup::Setup;
use crate::models::patterns::catalogue::{Catalogue, Pattern};
use crate::solve::patterns::Design;
use crate::source::yaml::{Content, Node};
use crate::source::{File, Finding, Findings};

/// Keys and values, each with a position that a finding can quote.
#[derive(Clone, Default)]
pub struct Parameters(Vec<(Node, Node)>);

/// How a parameter is written on the command line.
pub fn flag(key: &Key) -> String {
    key.name.replace('_', "-")
}

/// A key and its value, which the user typed after `lead`.
fn pair(lead: &str, key: &str, value: &str) -> (Node, Node) {
    let (line, width) =
        (File::new("command line", "", format!("{lead}{value}")), lead.chars().count());
    (
        Node::scalar(key, line.at(1, 1, width - 1)),
        Node::scalar(value, line.at(1, width + 1, value.chars().count())),
    )
}

impl Parameters {
    /// `typed` gives the value of each flag that was set.
    pub fn from_flags<'t>(typed: impl Fn(&Key) -> Option<&'t String>) -> Self {
        let given = |key| Some(pair(&format!("--{} ", flag(key)), key.name, typed(key)?));
        Self(KEYS.iter().filter_map(given).collect())
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(name, _)| name.name() == key)?.1.text()
    }

    /// With `key` set, in place of any value that it had.
    pub fn with(&self, key: &str, value: &str) -> Self {
        let others = self.0.iter().filter(|(name, _)| name.name() != key).cloned();
        Self(others.chain([pair(&format!("{key}="), key, value)]).collect())
    }

    /// A flag that no pattern uses would otherwise be ignored in silence.
    fn check_used(&self, patterns: &[&Pattern], findings: &mut Findings) {
        for (key, _) in self.0.iter().filter(|(key, _)| {
            !patterns.iter().any(|pattern| pattern.formula.keys().any(|own| own.name == key.name()))
        }) {
            let message = match patterns {
                [only] => format!("`{}` does not use `{}`", only.name, key.name()),
                _ => format!("none of these patterns uses `{}`", key.name()),
            };
            findings.push(
                finding!(UnknownKey, "{message}")
                    .at(&key.at)
                    .hint("`safecase pattern show` lists a pattern's parameters"),
            );
        }
    }
}

/// A pattern as named on the command line: `name` or `name:key=value,key=value`.
pub struct Candidate<'a> {
    pub label: String,
    pub pattern: &'a Pattern,
    pub own: Parameters,
}

impl<'a> From<&'a Pattern> for Candidate<'a> {
    fn from(pattern: &'a Pattern) -> Self {
        Self { label: pattern.name.clone(), pattern, own: Parameters::default() }
    }
}

impl<'a> Candidate<'a> {
    /// The named candidates, all of which must exist and use every shared parameter between them.
    pub fn named(
        catalogue: &'a Catalogue,
        names: &[String],
        shared: &Parameters,
    ) -> Result<Vec<Self>, Findings> {
        let mut findings = Findings::default();
        let candidates: Vec<_> =
            names.iter().filter_map(|name| findings.take(Self::parse(catalogue, name))).collect();
        if findings.errors() == 0 {
            shared.check_used(
                &candidates.iter().map(|candidate| candidate.pattern).collect::<Vec<_>>(),
                &mut findings,
            );
        }
        if findings.errors() == 0 { Ok(candidates) } else { Err(findings) }
    }

    fn parse(catalogue: &'a Catalogue, text: &str) -> Result<Self, Finding> {
        let Some((name, settings)) = text.split_once(':') else {
            return Ok(catalogue.find_typed(text)?.into());
        };
        let mut candidate = Self::from(catalogue.find_typed(name)?);
        for setting in settings.split(',') {
            let pair =
                setting.split_once('=').map(|(key, value)| (key.trim().replace('-', "_"), value));
            let Some((key, value)) = pair.filter(|(key, _)| !candidate.own.has(key)) else {
                let finding =
                    finding!(Usage, "each parameter after the name must come once, as `key=value`");
                return Err(finding.at(&argument(text).at).hint("as in `m-out-of-n:m=3,n=5`"));
            };
            candidate.own = candidate.own.with(&key, value);
        }
        candidate.label += &format!(":{settings}");
        Ok(candidate)
    }

    /// Its design, from its own parameters and those of the shared ones that it takes.
    pub fn design(&self, shared: &Parameters, findings: &mut Findings) -> Option<Design> {
        let Pattern { name, formula, .. } = self.pattern;
        let taken = shared.0.iter().filter(|(key, _)| {
            formula.keys().any(|own| own.name == key.name()) && !self.own.has(key.name())
        });
        let content = Content::Map(taken.chain(&self.own.0).cloned().collect());
        let (map, index) = (Node { at: argument(&self.label).at, content }, Index::default());
        let reader = &mut Reader::new(&index, findings);
        let fields = reader.fields(&map, &[KEYS])?;
        Setup::read(reader, &fields, name, formula)?.constant(reader)
    }
}
