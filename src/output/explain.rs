//! The pages of the registry, for a terminal and as JSON.

use super::terminal::{BAD, GOOD, PLAIN, STRONG, Screen};
use crate::codes::{Code, Level};
use crate::source::wrap::wrapped;
use serde_json::{Value, json};

/// Longer lines are hard to read, however wide the terminal is.
const WIDEST: usize = 96;

pub fn page(screen: &mut Screen, code: Code) {
    let change = if code.level() < Level::Weakening { "remedy" } else { "edit" };
    let legend =
        format!("Before the {change}, it has the lines marked -. After it, those marked +.");
    screen.print(STRONG, &format!("{}[{code}]: {}", code.level().name(), code.summary())).end();
    screen.end();
    for (heading, text) in [
        ("What it means", code.meaning()),
        ("Why it matters", code.why_it_matters()),
        ("What to do", code.remedy()),
        ("An invented example", &legend),
    ] {
        screen.print(STRONG, heading).end();
        for paragraph in text.split("\n\n") {
            wrapped(paragraph, screen.width.min(WIDEST)).iter().for_each(|line| screen.line(line));
            screen.end();
        }
    }
    for line in code.example().replace("\n\n```diff", "").replace("\n```", "").lines() {
        match line.split_at_checked(1) {
            Some(("-", text)) => screen.print(BAD, &format!("  - {text}")),
            Some(("+", text)) => screen.print(GOOD, &format!("  + {text}")),
            Some((" ", text)) => screen.print(PLAIN, &format!("    {text}")),
            _ => screen.print(PLAIN, line),
        }
        .end();
    }
}

/// Every code, under its level.
pub fn list(screen: &mut Screen) {
    let mut codes = Code::ALL.to_vec();
    codes.sort_by_key(|code| code.level());
    let widest = codes.iter().map(|code| code.name().len()).max().unwrap_or(0);
    for alike in codes.chunk_by(|a, b| a.level() == b.level()) {
        screen.print(STRONG, &format!("{}s", alike[0].level().name())).end();
        for code in alike {
            screen.line(&format!("  {:widest$}  {}", code.name(), code.summary()));
        }
        screen.end();
    }
    screen.line("`safecase explain CODE` prints the page of one.");
}

pub fn json(code: Code) -> Value {
    json!({
        "code": code,
        "level": code.level().name(),
        "summary": code.summary(),
        "meaning": code.meaning(),
        "why": code.why_it_matters(),
        "remedy": code.remedy(),
        "example": code.example(),
    })
}
