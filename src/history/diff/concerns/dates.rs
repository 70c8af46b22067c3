//! Evidence that lasts longer, and runs or failures that a new word lets count differently.

use super::super::pair::Twins;
use super::Concerns;
use crate::case::Purpose;
use crate::codes::Code;

pub fn check(twins: Twins, found: &mut Concerns) {
    let [old, new] = [twins.old, twins.new].map(|side| side.entry.dating());
    let [then, now] = [twins.old, twins.new].map(|side| side.entry.stated(Purpose::Reference));
    let is_renewed = twins.has_new_file() || (now.is_some() && then != now);
    match (old.expires, new.expires) {
        (Some(then), None) => {
            found.weakened(
                Code::ExpiryExtended,
                format!("it ran until {then}, and now never runs out"),
            );
        }
        (Some(then), Some(now)) if now > then && is_renewed => {
            let message =
                format!("it now runs until {now}, not {then}: is that what its new record says?");
            found.caution(Code::ExpiryExtended, message);
        }
        (Some(then), Some(now)) if now > then => {
            let message =
                format!("it now runs until {now}, not {then}, with no new file or reference");
            found.weakened(Code::ExpiryExtended, message);
        }
        _ => {}
    }
    if let Some([old, new]) = twins.tests()
        && let (None, Some(reason)) = (&old.left_out, &new.left_out)
    {
        let message =
            format!("failures that a filter or a window leaves out no longer matter: {reason}");
        found.weakened(Code::FailureSetAside, message);
    }
}
