use super::*;
use crate::codes::Code;
use crate::solve::random::stream;
use rand::RngExt;

fn value(text: &str) -> (f64, String) {
    let amount = Amount::parse(text).unwrap_or_else(|mistake| panic!("{text}: {mistake:?}"));
    (amount.value, amount.unit.describe())
}

#[test]
fn a_rate_reads_the_same_however_it_is_typed() {
    for text in [
        "1e-3/h",
        "1e-3 per hour",
        "1E-03 /h",
        "0.001/hr",
        ".001/H",
        "1×10^-3/h",
        "1 x 10^-3 / h",
        "1×10⁻³ h⁻¹",
        "10^-3/h",
        "10^−3/h",
        "1e−3/h",
        "1e-3 h^-1",
        "1 000 000 FIT",
        "1\u{202f}000\u{a0}000 fit",
        "8.76/year",
        "1 failure per 1000 Hours",
        "1 / 1×10^3 h",
        "1 / 1000:00:00",
        "0.1 % / h",
        "1e-3 / 3600000 ms",
    ] {
        let (value, unit) = value(text);
        assert!(
            (value / 1e-3 - 1.0).abs() < 1e-14 && unit == "a rate per time",
            "{text}: {value} {unit}"
        );
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2 + 3 * 4", 14.0),
        ("8 / 4 / 2", 1.0),
        ("10^3 h", 1000.0),
        ("99 %", 0.99),
        ("min(2 h, 30 min)", 0.5),
        ("if(1 h > 0 and not 2 < 1, 3, 4)", 3.0),
        ("360000 cycles / 100 Hz", 1.0),
        ("7 >= 0.14 * 50 and 7 == 0.14 * 50 and not 7 < 0.14 * 50", 1.0),
        ("1 + 2e-12 > 1", 1.0),
        ("(0 and 0/0) + (2 or 0/0)", 1.0),
        ("10 - 4", 6.0),
        ("10-4-1", 5.0),
    ] {
        assert_eq!(value(text).0, expected, "{text}");
    }
}

#[test]
fn a_difference_from_one_keeps_its_digits() {
    for (text, expected) in [
        ("1 - exp(-1e-20)", 1e-20),
        ("1 - (1 - 1e-20)^2", 2e-20),
        ("1 - (1 - 1e-20) * (1 - 2e-20) * exp(-4e-20)", 7e-20),
        ("-ln(1 - 1e-20)", 1e-20),
        ("1 - (1 - 0.1)^2 * (1 - 0.75)", 0.7975),
        ("1 - (1e-20)^0.05", 0.9),
    ] {
        assert!((value(text).0 / expected - 1.0).abs() < 1e-14, "{text}");
    }
}

#[test]
fn doubtful_values_are_refused() {
    let deep = format!("{}1{}", "(".repeat(500), ")".repeat(500));
    let long = vec!["1"; 2000].join("+");
    for (text, code) in [
        ("1,000 h", Code::BadValue),
        ("10-4", Code::BadValue),
        ("2×10−4", Code::BadValue),
        ("1e-400", Code::BadValue),
        ("1e400", Code::BadValue),
        (".nan", Code::BadValue),
        ("0/0", Code::BadValue),
        ("max(0/0, 1)", Code::BadValue),
        ("12:30", Code::BadValue),
        ("5 mHz", Code::BadValue),
        ("1 00 h", Code::BadValue),
        ("1 < 2 < 3", Code::BadValue),
        ("h", Code::BadValue),
        ("1 h + 1 km", Code::UnitMismatch),
        ("1/h + 1", Code::UnitMismatch),
        ("1 demand + 1 cycle", Code::UnitMismatch),
        ("exp(1 h)", Code::UnitMismatch),
        (&deep, Code::TooLarge),
        (&long, Code::TooLarge),
    ] {
        assert_eq!(
            Amount::parse(text).map(|amount| amount.value).map_err(|mistake| mistake.code),
            Err(code),
            "{text}"
        );
    }
}

#[test]
fn figures_read_well() {
    assert_eq!(figure(4605.17, Round::Up), "4606");
    assert_eq!(figure(4605.17, Round::Down), "4605");
    assert_eq!(figure(2.171e-8, Round::Up), "2.18e-8");
    assert_eq!(figure(9.991e-4, Round::Up), "1e-3");
    assert_eq!(figure(-0.01234, Round::Up), "-0.0123");
    assert_eq!(figure(6_638_352_065.0, Round::Exact), "6638352065");
    assert_eq!(Amount::parse("3.5 ms").unwrap().show(Round::Up), "3.5 ms");
    assert_eq!(Amount::parse("1.09e-8/mi").unwrap().show(Round::Exact), "1.09e-8/mi");
    assert_eq!(percent(0.989_998_297_995), "98.99982 %");
    assert_eq!(Unit::DEMANDS.show(1.0, Round::Up), "1 demand");
    assert_eq!(percent(0.99), "99 %");
    assert_eq!(percent(1.0), "> 99.9999999 %");
}

#[test]
fn printed_figures_are_never_better_than_the_true_ones() {
    let mut random = stream(1, "figures");
    for _ in 0..20_000 {
        let value = random.random_range(-1.0..1.0) * 10f64.powi(random.random_range(-20..20));
        let [up, down] =
            [Round::Up, Round::Down].map(|round| figure(value, round).parse::<f64>().unwrap());
        assert!(
            down <= value && value <= up && up - down <= 0.0101 * value.abs(),
            "{down} {value} {up}"
        );

        let confidence = 1.0 - random.random::<f64>() * 10f64.powi(random.random_range(-12..1));
        if let Ok(shown) =
            percent(confidence).trim_start_matches("> ").replace(" %", "e-2").parse::<f64>()
        {
            assert!(
                shown <= confidence + 1e-15 && shown > confidence - 1e-3,
                "{shown} {confidence}"
            );
        } else {
            assert!(confidence < 1e-4);
        }
    }
}

#[test]
fn any_text_gives_a_finite_value_or_a_mistake() {
    let pieces: Vec<_> =
        "1|0|000|.|e|-|+|^|(|)|,|:| |h|min|if|×|10^|⁻|³|%|/|per|µs|a.b|é|<|not|_|'"
            .split('|')
            .collect();
    let (mut random, mut read) = (stream(1, "expressions"), 0);
    for _ in 0..30_000 {
        let text: String = (0..random.random_range(0..9))
            .map(|_| pieces[random.random_range(0..pieces.len())])
            .collect();
        if let Ok(amount) = Amount::parse(&text) {
            assert!(amount.value.is_finite() && !amount.show(Round::Up).is_empty(), "{text}");
            read += 1;
        }
    }
    assert!(read > 100);
}
