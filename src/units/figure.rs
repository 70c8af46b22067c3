//! Figures for readers. Rounding is done on decimal digits, and always towards a stated side.

/// The side to which a printed figure may err.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    /// For failure rates, response times and testing still to do.
    Up,
    /// For lifetimes, margins and testing done.
    Down,
    /// For what the user wrote: every digit is kept.
    Exact,
}

/// Three significant digits, and all whole digits below a million: `2.18e-8`, `0.171`, `4606`.
pub fn figure(value: f64, round: Round) -> String {
    with_digits(value, round, 3)
}

/// As [`figure`], with more digits where rounding would reach a `limit` that the value does not.
pub(super) fn figure_short_of(value: f64, limit: f64, round: Round) -> String {
    let reaches = |text: &String| {
        text.parse().is_ok_and(|shown: f64| (value < limit) != (shown < limit) || shown == limit)
    };
    let mut figures = (3..=13).map(|digits| with_digits(value, round, digits));
    figures.find(|text| !reaches(text)).unwrap_or_else(|| figure(value, round))
}

fn with_digits(value: f64, round: Round, least: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    if value.is_infinite() {
        return if value > 0.0 { "∞" } else { "-∞" }.into();
    }
    if value == 0.0 {
        return "0".into();
    }
    // Fifteen digits shed the noise of converting units, so that 3.5 ms does not become 3.51 ms.
    let (mut digits, mut exponent) = decimal(&format!("{:.14e}", value.abs()));
    let kept = match (round, exponent) {
        (Round::Exact, _) => digits.len(),
        (_, 3..=5) => least.max(exponent as usize + 1),
        _ => least,
    };
    let away_from_zero = digits.len() > kept && (round == Round::Up) == (value > 0.0);
    digits.truncate(kept);
    if away_from_zero {
        let raised = (digits.parse::<u64>().unwrap_or_default() + 1).to_string();
        exponent += (raised.len() - kept) as i32;
        digits = raised;
    }
    let digits = digits.trim_end_matches('0');
    let sign = if value < 0.0 { "-" } else { "" };
    match exponent {
        -2..=5 => format!("{sign}{}", positional(digits, exponent)),
        6..=11 if digits.len() == exponent as usize + 1 => format!("{sign}{digits}"),
        _ => format!("{sign}{}e{exponent}", positional(digits, 0)),
    }
}

/// A confidence as a percentage, rounded down, with two digits after its run of nines: `99.9934 %`.
pub fn percent(probability: f64) -> String {
    if probability > 0.999_999_999 {
        return "> 99.9999999 %".into();
    }
    if probability.is_nan() || probability < 1e-4 {
        return if probability > 0.0 { "< 0.01 %" } else { "0 %" }.into();
    }
    // The last bit is dropped, since a stated 99.99 % is read as 0.9998999….
    let (mut digits, exponent) = decimal(&format!("{probability:.14e}"));
    // Nines after the first digit count too, to show how near 98.9998 % is to 99 %.
    let nines = digits.bytes().skip(2).take_while(|&digit| digit == b'9').count();
    digits.truncate((nines + 4).min(9));
    format!("{} %", positional(digits.trim_end_matches('0'), exponent + 2))
}

/// The significant digits and the exponent of a positive number in scientific notation.
fn decimal(scientific: &str) -> (String, i32) {
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
    (
        mantissa.replace('.', "").trim_end_matches('0').to_owned(),
        exponent.parse().unwrap_or_default(),
    )
}

fn positional(digits: &str, exponent: i32) -> String {
    match usize::try_from(exponent + 1) {
        Ok(whole) if whole >= digits.len() => format!("{digits:0<whole$}"),
        Ok(whole @ 1..) => format!("{}.{}", &digits[..whole], &digits[whole..]),
        _ => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
    }
}
