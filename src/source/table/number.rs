//! Numbers as they stand in cells: any decimal mark, thousands in groups, durations, units.
//!
//! A cell is no expression. `2026-01-05` and `0 or 1` must be refused, not worked out.

use super::record::narrowed;
use crate::units::{Amount, Unit};

const TIMES: [char; 4] = ['×', 'x', '·', '*'];
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LONGEST: usize = 100;

/// What a cell holds, before its column's unit is applied.
pub enum Reading {
    Bare(f64),
    WithUnit(Amount),
    /// `30:15`, in its larger unit: hours and minutes, or minutes and seconds.
    Sexagesimal(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    NotANumber,
    /// `1,250` or `1.250`, with that mark.
    Mark(char),
    Negative,
    Unit,
}

/// What the cells of a column show of the way that it writes numbers.
#[derive(Clone, Copy, Default)]
pub struct Notation {
    point: bool,
    comma: bool,
    whole: bool,
    /// `1.250`: a program that pads decimals with zeros writes no whole numbers.
    padded: bool,
}

impl Notation {
    pub fn observe(&mut self, cell: &str) {
        let cell = &*narrowed(cell);
        let (digits, rest) = split(cell);
        match decimal_mark(digits, rest) {
            _ if digits.is_empty()
                || read(cell, None).is_err_and(|doubt| !matches!(doubt, Doubt::Mark(_))) => {}
            Ok(Some('.')) => self.point = true,
            Ok(Some(_)) => self.comma = true,
            Ok(None) => self.whole |= digits != "0",
            Err(_) => self.padded |= digits.ends_with('0'),
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self { point: self.point || other.point, comma: self.comma || other.comma, ..self }
    }

    /// The decimal mark, if the cells show just one. `usual` holds where they give no sign at all.
    pub fn decimal(self, usual: Option<char>) -> Option<char> {
        match (self.point, self.comma) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            (false, false) if !(self.whole && self.padded) => usual,
            _ => None,
        }
    }
}

/// Whether the cell is a number by one decimal mark or the other.
pub fn is_number(cell: &str) -> bool {
    !matches!(read(cell, None), Err(Doubt::NotANumber | Doubt::Unit))
}

/// With no `decimal` given, the cell itself must show which mark it uses.
pub fn read(cell: &str, decimal: Option<char>) -> Result<Reading, Doubt> {
    if let Some(value) = plain(cell, decimal) {
        return Ok(Reading::Bare(value));
    }
    if cell.len() > LONGEST || cell.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return Err(Doubt::NotANumber);
    }
    // The usual cell with a unit: `750 min`.
    if let Some(gap) = cell.bytes().rposition(|byte| !byte.is_ascii_alphabetic())
        && cell.as_bytes()[gap] == b' '
        && gap + 1 < cell.len()
        && let Some(value) = plain(&cell[..gap], decimal)
    {
        let one = unit(&cell[gap + 1..]).ok_or(Doubt::Unit)?;
        return Ok(Reading::WithUnit(scaled(value, one)));
    }
    let cell = &*narrowed(cell);
    if let Some(magnitude) = cell.strip_prefix(['-', '−', '–']) {
        let has_digits = !split(magnitude).0.is_empty();
        return Err(if has_digits { Doubt::Negative } else { Doubt::NotANumber });
    }
    let (digits, rest) = split(cell.strip_prefix(['+', '\'']).unwrap_or(cell));
    let decimal = match decimal {
        Some(mark) => mark,
        None => decimal_mark(digits, rest)?.unwrap_or('.'),
    };
    let (power, unit) = rest.split_at(power_length(rest));
    let value = value(digits, decimal, power).ok_or(Doubt::NotANumber)?;
    let unit = unit.trim_start();
    if unit.is_empty() {
        Ok(Reading::Bare(value))
    } else if let Some(sixtieths) = rest.strip_prefix(':') {
        duration(value, sixtieths).ok_or(Doubt::NotANumber)
    } else if unit.starts_with(|c: char| c.is_alphabetic() || c == '%' || c == '/')
        && unit.contains(is_unit_letter)
    {
        let one = self::unit(unit).ok_or(Doubt::Unit)?;
        Ok(Reading::WithUnit(scaled(value, one)))
    } else {
        Err(Doubt::NotANumber)
    }
}

/// The usual cells in one pass: `750`, `749,5` and `1.250,5`. Up to fifteen digits, both the whole
/// number and the power of ten are exact, so their quotient is rounded once.
fn plain(cell: &str, decimal: Option<char>) -> Option<f64> {
    let bytes = Some(cell.as_bytes()).filter(|bytes| (1..=15).contains(&bytes.len()))?;
    let (mut digits, mut mark, mut is_grouped) = (0u64, None::<usize>, false);
    for (at, &byte) in bytes.iter().enumerate() {
        match (byte, mark) {
            (b'0'..=b'9', _) => digits = digits * 10 + u64::from(byte - b'0'),
            (b'.' | b',', None) if at > 0 => mark = Some(at),
            (b'.' | b',', Some(first @ 1..=3))
                if at == first + 4 && byte != bytes[first] && bytes[0] != b'0' =>
            {
                (mark, is_grouped) = (Some(at), true);
            }
            _ => return None,
        }
    }
    let Some(mark) = mark else { return Some(digits as f64) };
    let decimals = bytes.len() - mark - 1;
    let is_sure =
        decimal.map_or(is_grouped || decimals != 3, |sign| sign == char::from(bytes[mark]));
    is_sure.then(|| digits as f64 / 10u64.pow(decimals as u32) as f64)
}

/// So many of a unit. Dividing keeps 99 % equal to 0.99.
pub fn scaled(count: f64, one: Amount) -> Amount {
    Amount::new(if one.value == 0.01 { count / 100.0 } else { count * one.value }, one.unit)
}

pub fn is_same(one: Amount, other: Amount) -> bool {
    one.unit.matches(other.unit) && (one.value / other.value - 1.0).abs() < 1e-12
}

/// One of a unit in any letter case: `h`, `MS`, `/1000 h`, `per demand`, `h^-1`, `1e-6/h`.
pub fn unit(text: &str) -> Option<Amount> {
    let text = text.trim_end_matches('.');
    if let Some(one) = Unit::named(text) {
        return Some(one);
    }
    let text = Some(text).filter(|text| text.contains(is_unit_letter))?.to_lowercase();
    let Some((above, below)) = text.split_once('/').or_else(|| text.split_once("per ")) else {
        return term(&text);
    };
    let (above, below) = (term(above)?, term(below).filter(|_| below.contains(is_unit_letter))?);
    Some(Amount::new(above.value / below.value, above.unit.times(below.unit.inverse())))
}

/// A scale, a unit, or both: `1000 h`.
fn term(text: &str) -> Option<Amount> {
    let (digits, rest) = split(text.trim());
    let (power, name) = rest.split_at(power_length(rest));
    let scale = match (digits, power) {
        ("", "") => 1.0,
        _ => value(digits, decimal_mark(digits, rest).ok()?.unwrap_or('.'), power)?,
    };
    let name = name.trim_start();
    let one = match ["^-1", "^−1", "⁻¹"].iter().find_map(|power| name.strip_suffix(power)) {
        Some(name) => {
            Unit::named(name).map(|one| Amount::new(1.0 / one.value, one.unit.inverse()))?
        }
        None if matches!(name, "" | "failure" | "failures") => Amount::new(1.0, Unit::NUMBER),
        None => Unit::named(name)?,
    };
    (scale > 0.0).then(|| scaled(scale, one))
}

fn is_unit_letter(c: char) -> bool {
    c.is_alphabetic() || c == '%'
}

fn is_gap(c: char) -> bool {
    matches!(c, ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’' | '_')
}

/// The leading digits with their marks, and the rest.
fn split(cell: &str) -> (&str, &str) {
    let run = cell
        .find(|c: char| !(c.is_ascii_digit() || c == '.' || c == ',' || is_gap(c)))
        .unwrap_or(cell.len());
    cell.split_at(cell[..run].trim_end_matches(is_gap).len())
}

/// The decimal mark that these digits prove, if any.
fn decimal_mark(digits: &str, rest: &str) -> Result<Option<char>, Doubt> {
    let Some(last) = digits.bytes().rposition(|byte| byte == b'.' || byte == b',') else {
        return Ok(None);
    };
    let (whole, mark) = (&digits[..last], char::from(digits.as_bytes()[last]));
    if whole.contains(mark) {
        return Ok(Some(if mark == '.' { ',' } else { '.' }));
    }
    let could_group =
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && digits.len() - last == 4;
    if could_group && power_length(rest) == 0 { Err(Doubt::Mark(mark)) } else { Ok(Some(mark)) }
}

/// The length of a leading `e-3`, `^-3`, `⁻³` or `×10^-3`.
fn power_length(text: &str) -> usize {
    if text.is_empty() {
        return 0;
    }
    let times_ten =
        text.trim_start().strip_prefix(TIMES).and_then(|rest| rest.trim_start().strip_prefix("10"));
    let power = times_ten.unwrap_or(text);
    let (exponent, digits) =
        match power.strip_prefix(if times_ten.is_some() { &['^'][..] } else { &['e', 'E', '^'] }) {
            Some(signed) => (signed.strip_prefix(['+', '-', '−']).unwrap_or(signed), "0123456789"),
            None => (power.strip_prefix('⁻').unwrap_or(power), RAISED),
        };
    let after = exponent.trim_start_matches(|c| digits.contains(c));
    if after.len() < exponent.len() { text.len() - after.len() } else { 0 }
}

fn value(digits: &str, decimal: char, power: &str) -> Option<f64> {
    let is_plain = |byte: u8| byte.is_ascii_digit() || (byte == b'.' && decimal == '.');
    let value: f64 = if power.is_empty() && digits.bytes().all(is_plain) {
        digits.parse().ok()?
    } else {
        let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
        let mut literal = ungrouped(whole).filter(|_| !digits.is_empty())? + "." + fraction;
        if !power.is_empty() {
            // `10^3` has no mantissa, `2×10^3` and `2e3` have one, and `2^3` is not read.
            let exponent = match power.trim_start().strip_prefix(TIMES) {
                Some(ten) => ten.trim_start().strip_prefix("10")?,
                None if power.starts_with(['e', 'E']) => power,
                None if digits == "10" => {
                    literal = "1".into();
                    power
                }
                None => return None,
            };
            let lowered =
                |c| RAISED.chars().position(|raised| raised == c).map(|digit| b'0' + digit as u8);
            literal.push('e');
            literal.extend(exponent.chars().filter(|c| !"eE^".contains(*c)).map(|c| match c {
                '−' | '⁻' => '-',
                _ => lowered(c).map_or(c, char::from),
            }));
        }
        literal.parse().ok()?
    };
    // A rate too small to hold must not become 0.
    (value.is_normal() || !digits.contains(|c| ('1'..='9').contains(&c))).then_some(value)
}

/// The digits of a whole number in groups of three, or of two and three as in India.
fn ungrouped(whole: &str) -> Option<String> {
    let groups = || whole.split(|c: char| !c.is_ascii_digit()).map(str::len);
    let (first, later) = (groups().next()?, groups().count() - 1);
    let all = |length| first <= length && groups().take(later).skip(1).all(|group| group == length);
    let is_grouped = || {
        first > 0
            && !whole.starts_with('0')
            && groups().next_back() == Some(3)
            && (all(3) || all(2))
    };
    let mut digits = String::with_capacity(LONGEST / 4);
    digits.extend(whole.chars().filter(char::is_ascii_digit));
    (later == 0 || is_grouped()).then_some(digits)
}

fn duration(whole: f64, sixtieths: &str) -> Option<Reading> {
    let part = |text: &str| {
        let two_digits = text.bytes().take_while(u8::is_ascii_digit).count() == 2;
        let plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',');
        text.replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|&value| two_digits && plain && value < 60.0)
    };
    let reading = match sixtieths.split_once(':') {
        // `12:30.5` is a stopwatch's minutes and seconds, whatever the column says.
        None => {
            Reading::Sexagesimal(whole + part(sixtieths).filter(|_| sixtieths.len() == 2)? / 60.0)
        }
        Some((minutes, seconds)) => Reading::WithUnit(Amount::new(
            whole + part(minutes)? / 60.0 + part(seconds)? / 3600.0,
            Unit::HOURS,
        )),
    };
    (whole.fract() == 0.0).then_some(reading)
}
