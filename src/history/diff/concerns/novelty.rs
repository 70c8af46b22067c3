//! Evidence that is new to the case, but not new.

use super::super::pair::Pair;
use crate::case::keys::URL;
use crate::case::{Entry, Id, Purpose, Section};
use crate::source::Attachment;
use std::collections::BTreeSet;

/// Where a document is kept, whatever its case and punctuation.
fn places(entry: &Entry) -> impl Iterator<Item = String> {
    let plain = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    [entry.stated(Purpose::Reference), entry.written(URL)].into_iter().flatten().map(plain)
}

/// The evidence that brings in something which the old revision had, whether it read it or not.
pub fn reused(pair: &Pair) -> BTreeSet<Id> {
    let old = pair.old.case;
    let read: BTreeSet<_> =
        old.ids().flat_map(|id| pair.old.side(id).content.files.values()).collect();
    let cited: BTreeSet<_> = old.entries.iter().flat_map(places).collect();
    let parts: BTreeSet<_> = old.entries.iter().map(|it| &it.at.file.name).collect();
    let stored = |name: &str| Attachment::beside(&old.yaml.at.file, name).ok();
    let is_reused = |&id: &Id| {
        let (new, twins) = (pair.new.side(id), pair.twins_of(id));
        let own = BTreeSet::from_iter(twins.iter().flat_map(|it| it.old.content.files.values()));
        let is_old_file = |(name, digest): (&String, &String)| {
            let then = || stored(name)?.digest_of_content().ok();
            !own.contains(digest) && (read.contains(digest) || then().as_ref() == Some(digest))
        };
        let was_cited =
            || new.entry.files.is_empty() && places(new.entry).any(|it| cited.contains(&it));
        let was_written = || {
            let part = Some(&new.entry.at.file.name).filter(|name| !parts.contains(name));
            let then = part.and_then(|name| stored(name)?.text().ok());
            then.is_some_and(|file| file.text.contains(&format!("{}:", new.entry.id)))
        };
        new.content.files.iter().any(is_old_file)
            || (twins.is_none() && (was_cited() || was_written()))
    };
    let case = pair.new.case;
    case.ids().filter(|&id| case[id].section == Section::Evidence).filter(is_reused).collect()
}
