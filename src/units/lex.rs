//! Splits a value, as people type it, into tokens.

use super::Mistake;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// `1250:30:00`, in hours.
    Duration(f64),
    Word(String),
    Sign(&'static str),
}

/// Longer signs come before their prefixes.
const SIGNS: [(&str, &str); 24] = [
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("**", "^"),
    ("&&", "and"),
    ("||", "or"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("=", "=="),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("×", "*"),
    ("·", "*"),
    ("/", "/"),
    ("÷", "/"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    (",", ","),
];

pub fn tokens(text: &str) -> Result<Vec<Token>, Mistake> {
    let text = plain(text);
    let (mut rest, mut tokens) = (text.trim(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let token = if starts_with_digit(rest.strip_prefix('.').unwrap_or(rest)) {
            refuse_flattened_power(rest, tokens.last())?;
            number(&mut rest)?
        } else if first.is_alphabetic() || first == '_' {
            word(&mut rest)
        } else if eat(&mut rest, "%") {
            Token::Word("%".into())
        } else if let Some((_, sign)) = SIGNS.iter().find(|(typed, _)| eat(&mut rest, typed)) {
            Token::Sign(sign)
        } else {
            return Err(mistake!(BadValue, "`{text}` is not a value: `{first}` is out of place"));
        };
        // "3 failures per 1000 h": the noun adds nothing.
        let noun = matches!((&token, tokens.last()), (Token::Word(word), Some(Token::Number(_)))
            if word.eq_ignore_ascii_case("failure") || word.eq_ignore_ascii_case("failures"));
        if !noun {
            tokens.push(token);
        }
        rest = rest.trim_start();
    }
    Ok(tokens)
}

/// Replaces typographic minus signs, spaces and superscripts.
fn plain(text: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    let (mut plain, mut raised) = (String::with_capacity(text.len()), false);
    for c in text.chars() {
        let place = if c.is_ascii() { None } else { RAISED.chars().position(|up| up == c) };
        let lowered = place.map(|place| char::from(b"0123456789-+"[place]));
        if lowered.is_some() && !raised {
            plain.push('^');
        }
        raised = lowered.is_some();
        plain.push(match c {
            '−' | '–' | '‐' | '‑' => '-',
            _ if c.is_whitespace() => ' ',
            _ => lowered.unwrap_or(c),
        });
    }
    plain
}

/// Pasting from a document turns 10⁻⁴ into `10-4`, which as a limit would be 6.
fn refuse_flattened_power(text: &str, before: Option<&Token>) -> Result<(), Mistake> {
    let Some(mut rest) = text.strip_prefix("10-") else { return Ok(()) };
    let power = digits(&mut rest);
    let in_a_sum = matches!(before, Some(Token::Sign("+" | "-"))) || rest.starts_with(['+', '-']);
    if power.is_empty() || in_a_sum || rest.starts_with(['.', 'e', 'E', '*', '^']) {
        return Ok(());
    }
    Err(mistake!(BadValue, "`10-{power}` may be a power that lost its superscript")
        .hint(format!("write `10^-{power}`, or `10 - {power}` to subtract")))
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn eat(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn digits<'a>(rest: &mut &'a str) -> &'a str {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    digits
}

fn number(rest: &mut &str) -> Result<Token, Mistake> {
    let typed = *rest;
    let mut literal = digits(rest).to_owned();
    if rest.starts_with(':') {
        return duration(&literal, rest);
    }
    let grouped = (1..=3).contains(&literal.len());
    while let Some(mut after) = rest.strip_prefix([' ', '_', '\'', '’']).filter(|_| grouped) {
        let group = digits(&mut after);
        if group.len() != 3 {
            break;
        }
        literal += group;
        *rest = after;
    }
    if eat(rest, ".") {
        literal = format!("{literal}.{}", digits(rest));
    }
    let nonzero = literal.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
    if let Some(exponent) = exponent(rest) {
        literal = format!("{literal}e{exponent}");
    }
    match literal.parse::<f64>() {
        // A rate too small to hold must not silently become 0.
        Ok(value) if value.is_normal() || !nonzero => Ok(Token::Number(value)),
        _ => Err(mistake!(BadValue, "`{}` is out of range", &typed[..typed.len() - rest.len()])),
    }
}

/// `e-3` or `× 10^-3`. The second is part of the number, so that `1 / 5×10^2` divides by 500.
fn exponent(rest: &mut &str) -> Option<String> {
    let times_ten = || rest.trim_start().strip_prefix(['×', 'x', 'X', '·']);
    let power_of_ten = || times_ten()?.trim_start().strip_prefix("10^");
    let mut after = rest.strip_prefix(['e', 'E']).or_else(power_of_ten)?;
    let sign = if eat(&mut after, "-") { "-" } else { "+" };
    if sign == "+" {
        eat(&mut after, "+");
    }
    let power = digits(&mut after);
    (!power.is_empty() && !after.starts_with('.')).then(|| {
        *rest = after;
        format!("{sign}{power}")
    })
}

fn duration(hours: &str, rest: &mut &str) -> Result<Token, Mistake> {
    let mut sixtieths = || {
        let part = if eat(rest, ":") { digits(rest) } else { "" };
        part.parse::<f64>().ok().filter(|&value| part.len() == 2 && value < 60.0)
    };
    match (hours.parse::<f64>(), sixtieths(), sixtieths()) {
        (Ok(hours), Some(minutes), Some(seconds)) => {
            Ok(Token::Duration(hours + minutes / 60.0 + seconds / 3600.0))
        }
        _ => Err(mistake!(BadValue, "a duration with colons needs hours, minutes and seconds")
            .hint("write it as `1250:30:00`")),
    }
}

fn word(rest: &mut &str) -> Token {
    let (mut end, mut dots) = (0, 0);
    for (at, c) in rest.char_indices() {
        let next = rest[at + c.len_utf8()..].chars().next().unwrap_or(' ');
        let belongs = match c {
            '.' => next.is_alphanumeric() || next == '_',
            // Tasks and events may have hyphens in their names: `cpu.response.pitch-law`.
            '-' => (dots > 0 && next.is_alphabetic()) || (dots > 1 && next.is_ascii_digit()),
            _ => c.is_alphanumeric() || c == '_',
        };
        if !belongs {
            break;
        }
        dots += usize::from(c == '.');
        end = at + c.len_utf8();
    }
    let (word, after) = rest.split_at(end);
    *rest = after;
    match word.to_ascii_lowercase().as_str() {
        "per" => Token::Sign("/"),
        "and" => Token::Sign("and"),
        "or" => Token::Sign("or"),
        "not" => Token::Sign("not"),
        "true" => Token::Number(1.0),
        "false" => Token::Number(0.0),
        _ => Token::Word(word.into()),
    }
}
