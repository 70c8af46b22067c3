//! Every word of a header's unit or remark is understood, or leaves a doubt.

use super::{Place, heading};
use crate::phrase::named;
use crate::source::Finding;
use crate::source::table::record::narrowed;
use crate::source::table::{Column, Options, number, quoted};
use crate::units::{Amount, Round, Unit};

const SCALES: [(&str, f64); 9] = [
    ("hundred", 1e2),
    ("thousand", 1e3),
    ("tsd", 1e3),
    ("tausend", 1e3),
    ("000", 1e3),
    ("million", 1e6),
    ("millionen", 1e6),
    ("mio", 1e6),
    ("billion", 1e9),
];
const PREFIXES: [(&str, f64); 5] = [("kilo", 1e3), ("k", 1e3), ("K", 1e3), ("M", 1e6), ("G", 1e9)];

/// These change nothing in any column.
const PLAIN: &str = "# - – — 0-1 0–1 a actual any anzahl clock count counts cpu decimal fraction id ids if in \
    integer n no nr num number of operating optional processor qty ref s text the unit units x ×";
/// These say what a time is, which is no news unless another column has that name.
const OF_TIMES: &str = "case max maximum measured observed upper worst";
/// These tell which thing was measured, and may have a number or a letter after them.
const THINGS: &str = "board channel core rig run site";
/// What a column that is no figure may say of its cells.
const OF_WORDS: &str = "closed current existing false no open true y yes";

/// What the words of a remark come to.
struct Remark {
    unit: Option<Amount>,
    scale: f64,
    unknown: Vec<String>,
}

fn tokens(text: &str) -> Vec<String> {
    let text = narrowed(text).replace('/', " / ").replace(", ", " ");
    let pieces = text.split(|c: char| c.is_whitespace() || "()[];:_".contains(c));
    pieces.filter(|piece| !piece.is_empty()).map(String::from).collect()
}

/// `thousands`, `x1000`, `'000s`, `10^6`. A bare number is a scale only if it is a power of ten.
fn scale(token: &str) -> Option<f64> {
    let word = token.trim_matches(['\'', '’', '.']).to_lowercase();
    let word = word.strip_suffix('s').unwrap_or(&word);
    if let Some((_, scale)) = SCALES.iter().find(|(name, _)| *name == word) {
        return Some(*scale);
    }
    let figure = word.trim_start_matches(['x', '×', '*']).replace(",000", "000");
    let Ok(number::Reading::Bare(value)) = number::read(&figure, None) else { return None };
    let power = value.log10();
    ((power - power.round()).abs() < 1e-9 && power.abs() > 1.5).then_some(value)
}

/// A unit with its prefix: `h`, `kcycles`, `Mkm`.
fn unit(token: &str) -> Option<(f64, Amount)> {
    let token = token.trim_end_matches('.');
    let prefixed = |&(prefix, scale): &(&str, f64)| {
        let one = Unit::named(token.strip_prefix(prefix)?.trim_start_matches('-'))?;
        // `Ms` and `Gs` are more likely slips.
        (one.unit.is_exposure() && token.len() > 2 || token == "kh").then_some((scale, one))
    };
    Unit::named(token).map(|one| (1.0, one)).or_else(|| PREFIXES.iter().find_map(prefixed))
}

/// Whether a cell holds a unit or a scale, and nothing else.
pub fn is_unit(text: &str) -> bool {
    let remark = Remark::read(&tokens(text), |_| false);
    remark.unknown.is_empty() && (remark.unit.is_some() || remark.scale != 1.0)
}

/// Whether one word is a unit, or changes nothing.
pub fn is_plain(word: &str) -> bool {
    is_unit(word) || [PLAIN, OF_TIMES, THINGS].iter().any(|list| heading::is_among(word, list))
}

/// Whether a word multiplies figures. No case can say that such a word changes nothing.
fn multiplies(token: &str) -> bool {
    let factor = token.strip_prefix(['x', 'X', '×', '*']);
    scale(token).is_some()
        || PREFIXES.iter().any(|(prefix, _)| *prefix == token)
        || unit(token).is_some_and(|(scale, _)| scale != 1.0)
        || factor.is_some_and(number::is_number)
}

/// Whether a title gives a scale that the `header` lacks, or another unit than the column's.
pub fn disagrees(title: &str, header: &str, own: Option<Amount>) -> bool {
    let words = tokens(title);
    // In a title, `1000` and `K` are more often a count and a name.
    let is_scale = |at: usize| {
        let leads_to_unit = words.get(at + 1).is_some_and(|next| unit(next).is_some());
        let is_stated = at == 0 || words[at - 1] == "in";
        multiplies(&words[at])
            && match &words[at] {
                word if word.parse::<f64>().is_ok() => at > 0 && is_stated,
                word => word.len() > 1 || leads_to_unit,
            }
    };
    let is_other_unit = |at: usize| {
        let is_stated = words.len() == 1
            || (at > 0 && heading::is_among(&words[at - 1].to_lowercase(), "in unit units"))
            || ["(", "["].iter().any(|open| title.contains(&format!("{open}{}", words[at])));
        let stated = unit(&words[at]).filter(|_| is_stated).zip(own);
        stated.is_some_and(|((_, one), own)| !number::is_same(one, own))
    };
    !tokens(header).iter().any(|word| multiplies(word))
        && (0..words.len()).any(|at| is_scale(at) || is_other_unit(at))
}

impl Remark {
    fn read(tokens: &[String], is_known: impl Fn(&str) -> bool) -> Self {
        // Above and below a `per`.
        let (mut units, mut scales, mut side) = ([None; 2], [None; 2], 0);
        let mut unknown = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let (word, next) = (token.to_lowercase(), tokens.get(at + 1));
            let names_a_thing = heading::is_among(&word, THINGS)
                || (at > 0
                    && heading::is_among(&tokens[at - 1].to_lowercase(), THINGS)
                    && (token.len() == 1 || token.parse::<u32>().is_ok()));
            let is_year = matches!(token.parse(), Ok(1950..2100));
            let prefix = PREFIXES.iter().find(|(prefix, _)| prefix == token);
            let prefix = prefix.filter(|_| next.is_some_and(|next| unit(next).is_some()));
            let leads_to_figure = |next: &String| scale(next).is_some() || unit(next).is_some();
            let is_understood = if names_a_thing || is_year {
                true
            } else if word == "per" || word == "/" {
                let divides = next.is_some_and(leads_to_figure) && side == 0;
                side |= usize::from(divides);
                divides || next.is_some_and(|next| heading::is_among(next, THINGS)) || is_known("/")
            } else if let Some(scale) = scale(token).or(prefix.map(|(_, scale)| *scale)) {
                scales[side].replace(scale).is_none()
            } else if let Some((scale, one)) = unit(token) {
                units[side].replace(one).is_none()
                    && (scale == 1.0 || scales[side].replace(scale).is_none())
            } else {
                heading::is_among(&word, PLAIN)
            };
            if !is_understood && !is_known(token) {
                unknown.push(token.clone());
            }
        }
        let one = Amount::new(1.0, Unit::NUMBER);
        let [above, below] = units.map(|unit| unit.unwrap_or(one));
        let ratio = Amount::new(above.value / below.value, above.unit.times(below.unit.inverse()));
        Self {
            unit: if units[1].is_some() { Some(ratio) } else { units[0] },
            scale: scales[0].unwrap_or(1.0) / scales[1].unwrap_or(1.0),
            unknown,
        }
    }

    /// What one in a cell stands for, given the unit that is stated elsewhere. `None` if they differ.
    fn one(&self, stated: Option<Amount>) -> Option<Amount> {
        let scaled = |one: Amount| Amount::new(one.value * self.scale, one.unit);
        let Some(stated) = stated else { return self.unit.map(scaled) };
        let plain = Amount::new(stated.value / stated.unit.shown(stated.value), stated.unit);
        let own = self.unit.unwrap_or(plain);
        [own, scaled(own)].iter().any(|one| number::is_same(*one, stated)).then(|| scaled(own))
    }
}

/// The unit in `time/ms` or `rate/FIT`, where a quantity stands over its unit.
fn under_the_line(text: &str, column: &Column) -> Option<Amount> {
    let (name, under) = text.split_once('/').filter(|(name, _)| !name.contains(['(', '[']))?;
    let one = heading::unit_in_tail(under).filter(|_| heading::unit_of(name).is_none())?;
    (one.unit.is_per_time() == column.per_time).then_some(one)
}

/// The words that are still to be understood: those in brackets and in a row of units, and any
/// scale or unit in a name that the case chose.
fn words_left(place: &Place, text: &str) -> Vec<String> {
    let (name, brackets) = heading::split(text);
    let has_unit = heading::unit_of(text).is_some();
    let mut words = if place.chosen && place.column.measured { tokens(name) } else { Vec::new() };
    let is_alone = words.len() == 1;
    let Column { summed, one_failure, sampled, .. } = place.column;
    let is_not_as_run = |word: &str| {
        ((summed || one_failure || sampled) && heading::is_intended(word))
            || (sampled && heading::is_derived(word))
    };
    words.retain(|word| match unit(word) {
        Some((1.0, _)) => !has_unit && word.len() > 1 && heading::names_an_amount(word).is_some(),
        Some(_) => true,
        None if PREFIXES.iter().any(|(prefix, _)| prefix == word) => !is_alone,
        None if is_not_as_run(&word.to_lowercase()) => true,
        None => scale(word).is_some() && word.parse::<f64>().is_err(),
    });
    words.extend(tokens(if has_unit { "" } else { brackets }));
    words.extend(tokens(&place.below));
    words.dedup();
    words
}

/// Gives a column its unit. It fails with an error, and succeeds with any doubt.
pub fn settle(
    place: &mut Place,
    text: &str,
    columns: &[Column],
    options: &Options,
) -> Result<Option<Finding>, Finding> {
    let column = place.column;
    if column.measured {
        place.unit = under_the_line(text, &column).or(place.unit);
        if let (Some(ours), Some(theirs)) = (options.unit, place.unit)
            && !number::is_same(ours, theirs)
            // A budget in ms may stand beside a bound in cycles.
            && (column.required || ours.unit.matches(theirs.unit) || column.per_time)
        {
            let (ours, theirs) = (ours.show(Round::Exact), theirs.show(Round::Exact));
            let finding =
                finding!(UnitMismatch, "this column counts in {theirs}, but `unit` says {ours}");
            return Err(finding.hint("correct one, or leave `unit` out").at(&place.at));
        }
        place.unit = place.unit.or(options.unit);
    } else if column.descriptive {
        return Ok(None);
    }
    // `5000:30` is read as hours and minutes, so no case can say that this changes nothing.
    let format = format!("{text} {}", place.below).to_lowercase();
    if column.measured
        && (format.contains("m:s") || format.contains("min:s"))
        && !format.contains("h:m")
    {
        let finding =
            finding!(NotUnderstood, "the minutes and seconds of {} are not read", quoted(text));
        let hint = "write the times in one unit, such as `min`, and name that in the header";
        return Ok(Some(finding.hint(hint).at(&place.at)));
    }
    let is_known = |token: &str| {
        let word = heading::key(token);
        let names = |column: &Column| {
            let mut names = std::iter::once(&column.name).chain(column.aliases);
            names.any(|name| heading::words(name).any(|own| own == word))
        };
        let is_of_its_sort = match column.measured {
            true if column.summed || column.one_failure => heading::is_among(&word, "measured"),
            true => heading::is_among(&word, OF_TIMES) && !columns.iter().any(names),
            false if column.required => heading::is_among(&word, "all observed total"),
            false => token == "/" || heading::is_among(&word, OF_WORDS),
        };
        is_of_its_sort
            || names(&column)
            || (column.per_time && word == "failures")
            || heading::is_to_date(token)
            || (options.ignores_word(token) && !multiplies(token))
    };
    let words = words_left(place, text);
    let mut remark = Remark::read(&words, is_known);
    let has_figure = remark.unit.is_some() || remark.scale != 1.0;
    let header = quoted(text);
    if has_figure && !column.measured {
        remark.unknown = words.into_iter().filter(|word| !is_known(word)).collect();
    } else if has_figure {
        let Some(one) = remark.one(place.unit) else {
            let finding = finding!(NotUnderstood, "the unit or scale in {header} is in doubt");
            let hint = "give one plain unit as `unit`, such as `unit: h`, which agrees with it";
            return Ok(Some(finding.hint(hint).at(&place.at)));
        };
        place.unit = Some(one);
    }
    Ok((!remark.unknown.is_empty()).then(|| {
        if remark.unknown.iter().any(|word| multiplies(word)) {
            let finding = finding!(NotUnderstood, "the scale in {header} is not read");
            let hint = "write the figures out in full, or put scale and unit in brackets, as in `(kcycles)`";
            return finding.hint(hint).at(&place.at);
        }
        let line = options.ignoring(remark.unknown.iter().map(|word| format!("({word})")));
        let words = named(&remark.unknown, 4);
        finding!(NotUnderstood, "the header {header} has {words}, which could change its meaning")
            .hint(format!("correct the header, or if that changes nothing, add {line}"))
            .at(&place.at)
    }))
}
