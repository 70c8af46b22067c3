//! Seeded fuzzing. `SAFECASE_FUZZ` multiplies the number of cases.

use super::workbook::{ods_parts, xlsx_parts, zipped};
use super::{Column, LOG, Options, TRACE, sums};
use crate::solve::random::{Stream, stream};
use crate::units::Unit;
use rand::RngExt;
use rand::seq::IndexedRandom;

const PIECES: [&str; 40] = [
    "\"",
    "\"\"",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    " ",
    "#",
    "//",
    "=",
    ".",
    ":",
    "-",
    "%",
    "(",
    "]",
    "0",
    "000",
    "1,250",
    "1e308",
    "e-",
    "×10^",
    "⁻³",
    "µs",
    "\u{a0}",
    "İ",
    "Total",
    "Σ",
    "max",
    "hours",
    "failures",
    "time",
    "unit",
    "sep=",
    "4294967296",
    "<",
    "/>",
    "<c r=\"XFD1048576\"><v>1</v></c>",
    "<table:table-row>",
];

fn cases(usual: u64) -> impl Iterator<Item = Stream> {
    let times = std::env::var("SAFECASE_FUZZ").map_or(1, |times| times.parse().unwrap());
    (0..usual * times).map(|seed| stream(seed, "tables"))
}

fn mutated(text: &str, random: &mut Stream) -> String {
    let mut text = text.to_owned();
    for _ in 0..random.random_range(1..6) {
        let from = text.floor_char_boundary(random.random_range(0..=text.len()));
        let to = text.floor_char_boundary(from + [0, 0, 1, 9].choose(random).unwrap());
        text.replace_range(from..to, PIECES.choose(random).unwrap());
    }
    text
}

fn assert_survives(bytes: &[u8], random: &mut Stream) {
    let worksheet = [Column::optional("hours"), Column::required("failures")];
    let samples = [TRACE[0].sampled()];
    let columns = *[&LOG[..], &LOG, &TRACE, &samples, &worksheet].choose(random).unwrap();
    let (decimal, unit) = (
        *[None, None, Some(',')].choose(random).unwrap(),
        Unit::named("h").filter(|_| random.random()),
    );
    let mut options = Options { decimal, unit, ..Options::default() };
    if random.random_ratio(1, 4) {
        options
            .renamed
            .push((columns[0].name.into(), (*["B", "1"].choose(random).unwrap()).into()));
        options.ignored.push("A".into());
    }
    let (sums, findings) = sums(bytes, columns, &options);
    assert!(sums.is_none_or(|(amount, _)| amount >= 0.0));
    assert!(findings.iter().all(|finding| finding.at.is_some()), "{findings:?}");
}

#[test]
fn damaged_text_never_panics() {
    let seeds = [
        "Log\nrun,hours,failures,note\n1,\"1,250.5\",1,\"a\nb\"\n2,749:30:00,0,\nTotal,2000,1\n",
        "sep=;\nexposure [h];failures;unit\n1.250,5;1;h\n# c\n7,5e2;0;min\n;1263;1\n",
        "time (µs)\n1\n2\n4\n7\n",
        "1.5\n2\n",
    ];
    for mut random in cases(2000) {
        let mut bytes = mutated(seeds.choose(&mut random).unwrap(), &mut random).into_bytes();
        if random.random_ratio(1, 8) {
            let at = random.random_range(0..bytes.len());
            bytes[at] = random.random();
        }
        assert_survives(&bytes, &mut random);
    }
}

#[test]
fn damaged_workbooks_never_panic() {
    let rows = r#"hours|failures / <c r="A2" s="2"><v>46027.5</v></c>|1 / <c s="1"><f>A1</f><v>2.5</v></c>|0"#;
    let seeds = [
        xlsx_parts(&[("Log", rows)], r#"<mergeCell ref="A2:B3"/>"#),
        ods_parts(&[("Log", "hours|failures / 5|0")]),
    ];
    for mut random in cases(200) {
        let mut parts = seeds.choose(&mut random).unwrap().clone();
        let part = if random.random() { 0 } else { random.random_range(0..parts.len()) };
        parts[part].1 = mutated(&parts[part].1, &mut random);
        assert_survives(&zipped(&parts), &mut random);
    }
}

/// Writes known runs in a random dialect. The reader may refuse, but must never give other sums.
#[test]
fn a_log_is_read_rightly_or_refused() {
    let (mut tried, mut accepted) = (0, 0);
    for mut random in cases(1000) {
        let random = &mut random;
        let separator = *[",", ";", "\t"].choose(random).unwrap();
        let (decimal, group) =
            *[(".", ""), (".", ","), (",", "."), (",", " "), (",", "")].choose(random).unwrap();
        // Between commas, a point is always taken to mark decimals.
        let separator = if (separator, group) == (",", ".") { ";" } else { separator };
        let row = |label: &str, tenths: u64, failures: u64| {
            let (thousands, ones) = (tenths / 10_000, tenths / 10 % 1000);
            let whole = if thousands > 0 {
                format!("{thousands}{group}{ones:03}")
            } else {
                ones.to_string()
            };
            let hours = if tenths.is_multiple_of(10) {
                whole
            } else {
                format!("{whole}{decimal}{}", tenths % 10)
            };
            let quote = if hours.contains(separator) { "\"" } else { "" };
            format!("{label}{separator}{quote}{hours}{quote}{separator}{failures}\n")
        };
        let step = *[1, 10].choose(random).unwrap();
        let count = random.random_range(2..7);
        let runs: Vec<(u64, u64)> = (0..count)
            .map(|_| (random.random_range(1..12_000) * step, random.random_range(0..3)))
            .collect();
        let (tenths, failures) =
            runs.iter().fold((0, 0), |sum, run| (sum.0 + run.0, sum.1 + run.1));
        let mut file = ["run", "hours", "failures\n"].join(separator);
        file.extend(
            runs.iter().enumerate().map(|(number, run)| row(&number.to_string(), run.0, run.1)),
        );
        if random.random() {
            file += &row(["Total", "", "Razem"].choose(random).unwrap(), tenths, failures);
        }
        tried += 1;
        if let (Some(read), _) = sums(file.as_bytes(), &LOG, &Options::default()) {
            assert!(
                (read.0 - tenths as f64 / 10.0).abs() < 1e-6 && read.1 == failures,
                "{file}{read:?}"
            );
            accepted += 1;
        }
    }
    assert!(accepted * 2 > tried, "only {accepted} of {tried} were read");
}
