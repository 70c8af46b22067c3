//! The length of one test, on a terminal.

use crate::assess::Requirement;
use crate::assess::plan::{Question, Stop};
use crate::case::prior::words::{agreed, chance, describe, exposure_needed, failures};
use crate::exhibit::Table;
use crate::output::terminal::{BAD, GOOD, PLAIN, STRONG, Screen};
use crate::units::{Round, percent};

pub fn print(screen: &mut Screen, question: &Question, stop: &Stop) {
    let (unit, (seen, required), ahead) = (question.unit, stop.required[0], &stop.required[1..]);
    let needed = |exposure| exposure_needed(exposure, unit.exposure());
    let sure = chance(question.requirement.confidence().unwrap_or_default(), Round::Exact);
    let aim = match question.requirement {
        Requirement::Survive { further, .. } => {
            format!(
                "a {sure} chance of no failure in {}",
                unit.exposure().show(further, Round::Exact)
            )
        }
        Requirement::Mean { limit, .. } | Requirement::Confidence { limit, .. } => {
            format!("< {} at {sure}", unit.show(limit, Round::Exact))
        }
    };
    screen.line(&format!("To show {aim}, from {}:", describe(&question.prior, unit)));
    if let Some((each, most)) = stop.requirement.confidence().zip(question.max_failures) {
        screen.line(&format!("To keep that promise, the test must reach {}.", agreed(each, most)));
    }
    if let Some(why) = stop.distrust {
        screen.line(&format!("The test must also do under the uniform prior, since {why}."));
    }
    screen.print(STRONG, &format!("Required: {}", needed(required)));
    screen.line(&format!(" with {}", failures(seen)));
    if stop.dead_end.is_none() && !ahead.is_empty() {
        let rows = ahead.iter().map(|&(count, total)| [failures(count), needed(total)]);
        screen.table(&Table::new("", &["With more failures", "Required in all"]).with(rows));
    }
    let Some(so_far) = &stop.so_far else { return };
    let (style, word) = if so_far.is_enough { (GOOD, "ENOUGH") } else { (BAD, "NOT ENOUGH") };
    let (confidence, remaining) = (percent(so_far.confidence), needed(so_far.remaining));
    screen.print(style.bold(), word);
    screen.print(PLAIN, &format!(". Confidence now: {confidence}. Remaining: {remaining}")).end();
    if let Some(why) = &so_far.refutation {
        screen.line(&format!("The evidence is against this target: {why}."));
    }
}
