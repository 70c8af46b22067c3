//! A comparison as a comment on a pull request.

use crate::history::Diff;
use crate::source::text::is_harmful;

/// In bytes, for each of at most five tables. GitHub refuses a comment of over 65,536 characters.
const LONGEST_TABLE: usize = 12_000;

impl Diff {
    pub fn markdown(&self) -> String {
        let verdict = if self.passes() { "PASS" } else { "FAIL" };
        let [from, to, summary, gates] =
            [&self.from.name, &self.to.name, &self.summary(), &self.gates()]
                .map(|text| escape(text));
        let mut text =
            format!("## Safety case: {from} → {to}\n\n**{verdict}.** {summary} {gates}\n");
        for table in self.tables() {
            let line = |cells: &[String]| {
                let cells: Vec<_> = cells.iter().map(|cell| marked(cell)).collect();
                format!("| {} |\n", cells.join(" | "))
            };
            let mut rows =
                format!("{}{}|\n", line(&table.columns), "|---".repeat(table.columns.len()));
            for (place, row) in table.rows.iter().map(|row| line(row)).enumerate() {
                if rows.len() + row.len() > LONGEST_TABLE {
                    let more = table.rows.len() - place;
                    rows += &format!("\n… and {more} more, which `safecase diff` lists.\n");
                    break;
                }
                rows += &row;
            }
            text += &format!("\n### {}\n\n{rows}", table.title);
        }
        text
    }
}

/// Text whose backticks mark code. Code that could end its cell or its span is given as plain text.
fn marked(text: &str) -> String {
    let is_safe = |code: &str| {
        !code.trim().is_empty() && !code.contains(|c: char| "|\\<".contains(c) || is_harmful(c))
    };
    let mut marked = String::new();
    for (place, part) in text.split('`').enumerate() {
        match place % 2 == 1 && is_safe(part) && !marked.ends_with('`') {
            true => marked += &format!("`{part}`"),
            false => marked += &escape(part),
        }
    }
    marked
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            // A word joiner keeps a name from notifying someone, and a number from linking an issue.
            '@' | '#' => escaped += &format!("\\{c}&#8288;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '|' | '~' | '&' | '$' => {
                escaped.extend(['\\', c])
            }
            _ => escaped.push(if is_harmful(c) { ' ' } else { c }),
        }
    }
    escaped
}
