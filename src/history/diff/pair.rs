//! Two revisions side by side: which entry became which.

use super::walk::match_up;
use crate::assess::{Assessment, Cause, States};
use crate::case::review::{Content, Piece};
use crate::case::{Case, Entry, Formula, Id, Key, Reference, Role, Test};
use crate::history::Revision;
use crate::source::Finding;
use crate::units::agree;
use crate::value::Value;
use std::collections::{BTreeMap, BTreeSet};

const MOST_LINKED_RENAMES: usize = 50;

pub struct Pair<'a> {
    pub old: Version<'a>,
    pub new: Version<'a>,
    /// Those of the old revision.
    pub warnings: &'a [Finding],
}

pub struct Version<'a> {
    pub assessment: &'a Assessment,
    pub case: &'a Case,
    contents: Vec<Content>,
    twins: Vec<Option<Id>>,
}

/// An entry in one revision.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub id: Id,
    pub entry: &'a Entry,
    pub content: &'a Content,
    pub version: &'a Version<'a>,
}

/// An entry that both revisions have.
#[derive(Clone, Copy)]
pub struct Twins<'a> {
    pub old: Side<'a>,
    pub new: Side<'a>,
}

/// Why evidence or a model does not hold, by its own result.
pub struct Fault<'a> {
    /// Otherwise it is only unsettled.
    pub fails: bool,
    pub clause: &'a str,
}

/// A key whose value differs. It has no pieces where it is absent.
pub struct Difference<'a> {
    pub path: &'a [String],
    pub old: &'a [Piece],
    pub new: &'a [Piece],
}

impl std::ops::Deref for Version<'_> {
    type Target = Assessment;

    fn deref(&self) -> &Assessment {
        self.assessment
    }
}

impl Side<'_> {
    /// Its content, with what it links to called as in the `later` revision, if one is given.
    fn says(self, later: Option<&Case>) -> Option<String> {
        let names = self.entry.links.iter().filter_map(|link| {
            Some((&*self.version.case[link.to].id, &*later?[self.version.twin(link.to)?].id))
        });
        let names: BTreeMap<_, _> = names.collect();
        let is_gap = |c: char| !c.is_alphanumeric() && !"_-".contains(c);
        let values = self.content.values.iter().map(|(path, pieces)| {
            let is_prose = path.first().is_some_and(|key| self.entry.is_prose(key));
            let renamed = |word: &str| {
                let id = word.trim_end_matches(is_gap);
                let name = names.get(id).filter(|_| !is_prose);
                format!("{}{}", name.map_or(id, |name| *name), &word[id.len()..])
            };
            let words = |it: &Piece| it.meaning.split_inclusive(is_gap).map(&renamed).collect();
            (path, pieces.iter().map(words).collect::<BTreeSet<String>>())
        });
        let values: Vec<_> = values.collect();
        (!values.is_empty()).then(|| format!("{} {values:?}", self.entry.class.name()))
    }

    /// All its files, end to end, if they can be read.
    pub fn texts(self) -> Option<String> {
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned() + "\n";
        self.entry.files.iter().map(|file| file.bytes().ok().map(text)).collect()
    }
}

impl<'a> Version<'a> {
    fn new(assessment: &'a Assessment, other: &Case) -> Result<Self, Finding> {
        let case = &*assessment.case;
        let contents = case.entries.iter().map(Content::of).collect::<Result<_, _>>()?;
        let twins = case.entries.iter().map(|entry| other.index.get(&entry.id)).collect();
        Ok(Self { assessment, case, contents, twins })
    }

    /// The same entry in the other revision.
    pub fn twin(&self, id: Id) -> Option<Id> {
        self.twins[id.index()]
    }

    pub fn side(&self, id: Id) -> Side<'_> {
        Side { id, entry: &self.case[id], content: &self.contents[id.index()], version: self }
    }

    pub fn fault(&self, id: Id) -> Option<Fault<'a>> {
        match &self.assessment.source(id)?.fault()?.cause {
            Cause::Fails(clause) => Some(Fault { fails: true, clause }),
            Cause::Unsettled(clause) => Some(Fault { fails: false, clause }),
            _ => None,
        }
    }

    /// The entries that the other revision lacks.
    pub fn alone(&self) -> impl Iterator<Item = Side<'_>> {
        self.case.ids().filter(|&id| self.twin(id).is_none()).map(|id| self.side(id))
    }

    /// The quantities and versions of a test that has no failure to lose.
    fn subject(&self, id: Id) -> Option<String> {
        let test = self.test(id).filter(|test| test.failures() == 0)?;
        let users = self.case.graph.users(id).filter(|(_, role)| *role == Role::Test);
        let users: BTreeSet<_> = users.map(|(user, _)| &self.case[user].id).collect();
        let versions: Vec<_> = test.by_version().into_iter().map(|it| it.0).collect();
        (!users.is_empty()).then(|| format!("{users:?} {versions:?}"))
    }
}

impl<'a> Pair<'a> {
    /// An entry was renamed if one that came says the same. A test is also known by its totals, or
    /// by its subject, so that a new name hides no edit.
    pub fn new(old: &'a Revision, new: &'a Assessment) -> Result<Self, Finding> {
        let Revision { assessment: old, warnings, .. } = old;
        let (mut old, mut new) = (Version::new(old, &new.case)?, Version::new(new, &old.case)?);
        // Each rename that is found may show another in the entries that link to it.
        for _ in 0..MOST_LINKED_RENAMES {
            let [went, came] = [&old, &new].map(|it| Vec::from_iter(it.alone()));
            let content = |it: &Side| it.says(std::ptr::eq(it.version, &old).then_some(new.case));
            let totals = |side: &Side| side.version.test(side.id).map(Test::totals);
            let heirs =
                match_up(&went, &came, &[&content, &totals, &|it| it.version.subject(it.id)]);
            let renamed =
                went.iter().zip(heirs).filter_map(|(it, heir)| Some((it.id, came[heir?].id)));
            let renamed: Vec<_> = renamed.collect();
            if renamed.is_empty() {
                break;
            }
            for (went, came) in renamed {
                (old.twins[went.index()], new.twins[came.index()]) = (Some(came), Some(went));
            }
        }
        Ok(Self { old, new, warnings })
    }

    /// By its id in the new revision.
    pub fn twins_of(&self, id: Id) -> Option<Twins<'_>> {
        Some(Twins { old: self.old.side(self.new.twin(id)?), new: self.new.side(id) })
    }

    pub fn twins(&self) -> impl Iterator<Item = Twins<'_>> {
        self.new.case.ids().filter_map(|id| self.twins_of(id))
    }

    /// What a formula of the old revision gives with the new revision's results.
    pub fn today(&self, formula: &Formula) -> Option<Value> {
        let value = |old: &Reference| {
            let new = Reference { entry: self.old.twin(old.entry)?, measure: old.measure.clone() };
            self.new.assessment.measure(&new).cloned()
        };
        formula.evaluate(&formula.references.iter().map(value).collect::<Option<Vec<_>>>()?).ok()
    }

    pub fn same_sampling(&self) -> bool {
        let [old, new] = [self.old.case.sampling, self.new.case.sampling];
        (old.samples, old.seed) == (new.samples, new.seed)
    }
}

impl<'a> Twins<'a> {
    pub fn name(self) -> &'a str {
        &self.new.entry.id
    }

    pub fn sides(self) -> [Side<'a>; 2] {
        [self.old, self.new]
    }

    pub fn tests(self) -> Option<[&'a Test; 2]> {
        Some([self.old.version.test(self.old.id)?, self.new.version.test(self.new.id)?])
    }

    /// The fault that it had, if it has none now.
    pub fn lost_fault(self) -> Option<Fault<'a>> {
        self.old
            .version
            .fault(self.old.id)
            .filter(|_| self.new.version.fault(self.new.id).is_none())
    }

    pub fn differences(self) -> impl Iterator<Item = Difference<'a>> {
        differences(self.old.content, self.new.content)
    }

    /// Whether anything under one of its own keys differs.
    pub fn differs(self, key: &Key) -> bool {
        self.differences().any(|difference| difference.key() == key.name)
    }

    /// Whether it reads a file that it did not, or one that has changed.
    pub fn has_new_file(self) -> bool {
        let old = &self.old.content.files;
        self.new.content.files.values().any(|digest| !old.values().any(|old| old == digest))
    }

    pub fn is_prose(self, key: &str) -> bool {
        self.old.entry.is_prose(key) && self.new.entry.is_prose(key)
    }

    /// Whether it changed in more than words.
    pub fn differs_in_substance(self) -> bool {
        self.has_new_file() || self.differences().any(|difference| !self.is_prose(difference.key()))
    }
}

impl Difference<'_> {
    /// The entry's own key under which it lies.
    pub fn key(&self) -> &str {
        self.path.first().map_or("", String::as_str)
    }
}

pub fn differences<'a>(old: &'a Content, new: &'a Content) -> impl Iterator<Item = Difference<'a>> {
    let paths: BTreeSet<_> = old.values.keys().chain(new.values.keys()).collect();
    paths.into_iter().filter_map(move |path| {
        let [old, new] =
            [old, new].map(|side| side.values.get(path).map_or(&[][..], Vec::as_slice));
        let same =
            old.iter().map(|piece| &piece.meaning).eq(new.iter().map(|piece| &piece.meaning));
        (!same).then_some(Difference { path, old, new })
    })
}

/// The items of `old` that `new` has fewer of.
pub fn missing<T: Ord>([old, new]: [impl Iterator<Item = (T, i64)>; 2]) -> BTreeSet<T> {
    let mut short = BTreeMap::<_, i64>::new();
    for (item, count) in old.chain(new.map(|(item, count)| (item, -count))) {
        *short.entry(item).or_default() += count;
    }
    short.into_iter().filter(|(_, count)| *count > 0).map(|(item, _)| item).collect()
}

/// Whether two numbers differ by more than the noise of arithmetic.
pub fn apart(a: f64, b: f64) -> bool {
    !(agree(a, b) || (a.is_nan() && b.is_nan()))
}
