//! A row with a lone cell heads a section only if it reads as a name and has rows under it.
//! Otherwise it may be a part that nobody has analysed, or an action.

use super::vocabulary::{UNDECIDED, WAITING};
use super::wording::is_undecided;
use crate::source::Finding;
use crate::source::table::{Row, is_among, is_spreadsheet_error, quoted};

/// No name of a part or a deviation has these.
const OF_WORK: &str = "action actions incomplete not progress unanalysed unanalyzed unfinished";

#[derive(Default)]
pub struct Headings {
    /// The field of the heading that has no row yet, and the doubt if it gets none.
    waiting: Option<(usize, Finding)>,
    above: Vec<(usize, String)>,
    doubt: Option<Finding>,
}

impl Headings {
    /// Takes a row that has only labels, or only one cell.
    pub fn label(&mut self, row: &Row) {
        // A form numbers its unused rows, and a merged cell runs on through them.
        let is_name = |cell: &(usize, String)| {
            let text = &*cell.1;
            let is_number = row.text(0) == Some(text)
                && (text.len() < 3 || text.contains(char::is_numeric) && text.len() < 12);
            (text.contains(char::is_alphabetic) && !is_number)
                && !(is_spreadsheet_error(text) || text == "=formula" || self.above.contains(cell))
        };
        let Some((field, text)) = row.filled().into_iter().rfind(is_name) else { return };
        let doubt = |what: &str| {
            let hint = "fill in its row, with `none` where there is nothing, or start it with `#` if it is a remark";
            finding!(IgnoredRow, "{} stands alone in its row, and {what}", quoted(&text))
                .hint(hint)
                .at(&row.at(0))
        };
        let is_sibling = |(outer, _): &(usize, Finding)| *outer >= field;
        let empty = self.waiting.take().filter(is_sibling).map(|(_, doubt)| doubt);
        let unfinished = tells_of_work(&text).then(|| doubt("may be work that is not done"));
        self.doubt = self.doubt.take().or(empty).or(unfinished);
        self.waiting = Some((field, doubt("heads no rows")));
    }

    pub fn row(&mut self, row: &Row) {
        (self.waiting, self.above) = (None, row.filled());
    }

    pub fn doubt(self) -> Option<Finding> {
        self.doubt.or(self.waiting.map(|(_, doubt)| doubt))
    }
}

fn tells_of_work(text: &str) -> bool {
    let lower = text.to_lowercase();
    let mut words = lower.split(|c: char| !c.is_alphanumeric());
    is_undecided(text)
        || ["?", "to be ", "to do", "(open)"].iter().any(|sign| lower.contains(sign))
        || words.any(|word| [OF_WORK, WAITING, UNDECIDED].iter().any(|list| is_among(word, list)))
}
