//! Results of other trees as the data of parts. They enter as plain numbers, so a part that two of them share is lost.

use std::collections::{BTreeMap, BTreeSet};

use super::TIME;
use crate::case::{Case, Context, Entry, Formula, Id};
use crate::source::Finding;

/// Models, each with one of its measures.
type Results<'a> = BTreeSet<(Id, &'a str)>;

/// Refuses two results of one model that share a part, and warns if those of two models share a part's name.
/// `parts` gives the names of those under a result.
pub fn check(
    context: &mut Context,
    parts: for<'a> fn(&'a Entry, &str) -> Vec<&'a str>,
) -> Result<(), Finding> {
    let (case, mut by_part) = (context.case, BTreeMap::<_, (&Formula, Results)>::new());
    for formula in context.entry().inputs.iter().filter(|formula| formula.declared != Some(TIME)) {
        by_part.entry(&formula.part).or_insert((formula, Results::new())).1.extend(named(formula));
    }
    // Parts with the same data are copies of one design, as they are where they name one quantity.
    let mut copies = BTreeSet::new();
    let mut first_uses = BTreeMap::<&str, (&str, Id, &str)>::new();
    let mut warned = BTreeSet::new();
    for (formula, used) in by_part.into_values().filter(|(_, used)| copies.insert(used.clone())) {
        for (model, measure) in behind_quantities(case, used) {
            for name in parts(&case[model], measure) {
                let (user, other, its_measure) =
                    *first_uses.entry(name).or_insert((&formula.part, model, measure));
                if user == &*formula.part || (other, its_measure) == (model, measure) {
                    continue;
                }
                let message = format!(
                    "`{}.{its_measure}` and `{}.{measure}` both rest on `{name}`, but would fail independently here",
                    case[other].id, case[model].id
                );
                if other == model {
                    return Err(finding!(DuplicateId, "{message}")
                        .at(&formula.at)
                        .hint("put the gates of both in this model, so that the part fails both"));
                }
                if warned.insert((other, model)) {
                    let hint = "if that is one part, put both in one model; if not, rename one";
                    context.report(finding!(SharedPart, "{message}").at(&formula.at).hint(hint));
                }
            }
        }
    }
    Ok(())
}

fn named(formula: &Formula) -> impl Iterator<Item = (Id, &str)> {
    formula.references.iter().map(|used| (used.entry, used.measure.as_str()))
}

/// Adds what the quantities among `used` are worked out from.
fn behind_quantities<'a>(case: &'a Case, mut used: Results<'a>) -> Results<'a> {
    let mut open = Vec::from_iter(used.iter().copied());
    while let Some((id, _)) = open.pop() {
        if case[id].quantity().is_some() {
            open.extend(case[id].inputs.iter().flat_map(named).filter(|&next| used.insert(next)));
        }
    }
    used
}
