//! The patterns that are built in, and those that a user adds.

pub mod definition;
pub mod formula;
pub mod parameters;
pub mod profile;
pub mod setup;

use crate::case::{argument, keyword};
use crate::exhibit::{Diagram, Direction, Shape, Table};
use crate::solve::patterns::{Rating, Recommendation};
use crate::source::Finding;
use formula::Formula;
use profile::Profile;
use std::sync::Arc;

pub const RATINGS: [&str; 4] = ["NR", "-", "R", "HR"];

#[derive(Clone, Default)]
pub struct Catalogue {
    pub patterns: Vec<Arc<Pattern>>,
    pub techniques: Vec<Arc<Technique>>,
}

pub struct Pattern {
    pub name: String,
    pub title: String,
    pub aliases: Vec<String>,
    pub group: String,
    pub summary: String,
    pub context: String,
    pub problem: String,
    pub structure: Structure,
    /// Each under a short name, and worded as a claim.
    pub assumptions: Vec<(String, String)>,
    pub drawbacks: String,
    pub cost: String,
    pub modifiability: String,
    pub execution_time: String,
    pub techniques: Vec<Arc<Technique>>,
    pub formula: Formula,
    /// Invented parameters, as written.
    pub example: Vec<(String, String)>,
    pub profile: Profile,
    pub source: String,
}

pub struct Technique {
    pub name: String,
    pub title: String,
    /// For SIL 1 to 4.
    pub ratings: [Rating; 4],
}

pub struct Structure {
    /// Each part's name and what it does.
    pub parts: Vec<(String, String)>,
    /// From, to and label. An end that is not a part is where a signal enters or leaves.
    pub links: Vec<[String; 3]>,
    /// The same as a drawing in text. May be empty.
    pub sketch: String,
}

impl Catalogue {
    /// The pattern with this name or alias. Letter case, and spaces for hyphens, are free.
    pub fn find(&self, name: &str) -> Result<&Arc<Pattern>, Finding> {
        let named = |pattern: &&Arc<Pattern>| keyword(name, [&*pattern.name]).is_some();
        let aliased = |pattern: &&Arc<Pattern>| keyword(name, pattern.names()).is_some();
        let found = self.patterns.iter().find(named).or_else(|| self.patterns.iter().find(aliased));
        found.ok_or_else(|| {
            let finding = finding!(BadValue, "there is no pattern `{name}`");
            match self.near(name) {
                near if near.is_empty() => finding.hint("`safecase pattern list` shows them all"),
                near => finding.hint(format!("did you mean `{}`?", near.join("` or `"))),
            }
        })
    }

    /// As [`Self::find`], for a name on the command line.
    pub fn find_typed(&self, name: &str) -> Result<&Pattern, Finding> {
        self.find(name).map(Arc::as_ref).map_err(|finding| finding.at(&argument(name).at))
    }

    /// The names most like this one, best first. Half a name, such as `duplex`, finds all that have it.
    fn near(&self, typed: &str) -> Vec<&str> {
        let typed: String =
            typed.to_lowercase().replace([' ', '_'], "-").chars().take(100).collect();
        let likeness = |name: &str| match name.to_lowercase() {
            name if typed.len() > 2 && name.contains(&typed) => 0.9,
            name => strsim::normalized_damerau_levenshtein(&typed, &name)
                .max(strsim::sorensen_dice(&typed, &name)),
        };
        let mut ranked: Vec<_> = (self.patterns.iter())
            .map(|pattern| (pattern.names().map(likeness).fold(0.0, f64::max), &*pattern.name))
            .filter(|(likeness, _)| *likeness >= 0.55)
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let best = ranked.first().map_or(0.0, |first| first.0);
        ranked.retain(|(likeness, _)| *likeness >= best - 0.2);
        ranked.into_iter().take(3).map(|(_, name)| name).collect()
    }

    /// The patterns whose description has all of these words.
    pub fn search(&self, words: &[String]) -> Vec<&Pattern> {
        let matches = |pattern: &&Pattern| {
            let prose = [
                &pattern.title,
                &pattern.group,
                &pattern.summary,
                &pattern.context,
                &pattern.problem,
            ];
            let parts = pattern.structure.parts.iter().map(|(name, _)| name);
            let techniques = pattern.techniques.iter().map(|technique| &technique.title);
            let faults = pattern.profile.handles.iter().map(|fault| fault.name);
            let all = prose.into_iter().chain(parts).chain(techniques).map(String::as_str);
            let text = all
                .chain(pattern.names())
                .chain(faults.map(|name| -> &str { name }))
                .collect::<Vec<_>>()
                .join(" ")
                .to_lowercase();
            words.iter().all(|word| text.contains(&word.to_lowercase()))
        };
        self.patterns.iter().map(Arc::as_ref).filter(matches).collect()
    }
}

/// The recommendation at a SIL for some patterns used together. A technique that they share counts once.
pub fn recommendation(patterns: &[&Pattern], sil: u8) -> Recommendation {
    let techniques = patterns.iter().flat_map(|pattern| &pattern.techniques);
    let ratings: std::collections::BTreeMap<_, _> = techniques
        .map(|technique| (&technique.name, technique.ratings[usize::from(sil) - 1]))
        .collect();
    Recommendation::of(&ratings.into_values().collect::<Vec<_>>())
}

impl Pattern {
    /// The key to `recommendation_table`.
    pub const GRADES: &str = "HR, MR, R and WR are highly, moderately, plainly and weakly recommended; - is neither for nor \
        against; WNR and NR are against. A grade is advice on the choice of techniques, not a SIL that is reached.";

    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.aliases).map(String::as_str)
    }

    /// For SIL 1 to 4.
    pub fn recommendations(&self) -> [Recommendation; 4] {
        [1, 2, 3, 4].map(|sil| recommendation(&[self], sil))
    }

    /// The techniques' grades, and the pattern's under them.
    pub fn recommendation_table(&self) -> Table {
        let columns = ["Technique", "SIL 1", "SIL 2", "SIL 3", "SIL 4"];
        let mut table =
            Table::new(format!("{}: recommendation for each SIL", self.title), &columns);
        for technique in &self.techniques {
            table.row(std::iter::once(&*technique.title).chain(technique.grades()));
        }
        let grades = self.recommendations().map(Recommendation::code);
        table.row(std::iter::once("The pattern, by their mean").chain(grades));
        table
    }

    pub fn diagram(&self) -> Diagram {
        let title = format!("{}: structure", self.title);
        let mut diagram = Diagram::new(title, Direction::Right);
        for [from, to, label] in &self.structure.links {
            let [from, to] = [from, to].map(|name| {
                let is_part = self.structure.parts.iter().any(|(part, _)| part == name);
                let drawn = diagram.nodes.iter().position(|node| node.label == *name);
                drawn.unwrap_or_else(|| {
                    diagram.node(if is_part { Shape::Block } else { Shape::Terminal }, name, "")
                })
            });
            diagram.edge(from, to, label, true);
        }
        diagram
    }
}

impl Technique {
    pub fn grades(&self) -> [&str; 4] {
        self.ratings.map(|rating| RATINGS[rating as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Findings;

    #[test]
    fn each_sketch_shows_every_part_and_terminal_of_its_structure() {
        let mut findings = Findings::default();
        let catalogue =
            Catalogue::with(&[], &mut findings).unwrap_or_else(|| panic!("{findings:#?}"));
        assert_eq!(catalogue.patterns.len(), 16);
        for pattern in &catalogue.patterns {
            for node in pattern.diagram().nodes {
                let drawn = if node.shape == Shape::Block {
                    format!("[{}]", node.label)
                } else {
                    node.label
                };
                assert!(
                    pattern.structure.sketch.contains(&drawn),
                    "{} lacks {drawn}",
                    pattern.name
                );
            }
        }
    }
}
