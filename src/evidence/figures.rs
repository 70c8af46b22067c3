//! What the kinds that only give figures have in common.

use crate::case::{Context, Formula, Id, Role, Verdict};

/// Figures say nothing of a claim until its target judges them. `summary` says what was read.
pub fn judge(context: &mut Context, doubt: Option<String>, summary: String) {
    let (case, id) = (context.case, context.id);
    let is_weighed = |claim: Id| {
        let used = case[claim].inputs.iter().flat_map(Formula::entries);
        case.graph.beneath(used, Role::carries_numbers).contains(&id)
    };
    let unweighed = || {
        let mut users = case.graph.users(id);
        let (claim, _) = users.find(|&(claim, role)| role.is_support() && !is_weighed(claim))?;
        let claim = &case[claim].id;
        Some(format!(
            "{summary}, but `{claim}` sets no limit on that: give it a `target` on a result"
        ))
    };
    match doubt.or_else(unweighed) {
        Some(doubt) => context.judge(Verdict::Open, doubt),
        None => context.judge(Verdict::Holds, summary),
    }
}

/// The reason for a plan whose file has yet to be made.
pub const AWAITED: &str = "its file is not there yet, so it has no figures";
