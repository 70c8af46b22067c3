//! The histogram that `cyclictest -h` prints: a row for each latency, and a column of counts for each thread.

use crate::source::{File, Finding, Findings, Position};
use std::sync::Arc;

const MAXIMA: &str = "# Max Latencies:";
const OVERFLOWS: &str = "# Histogram Overflows:";
const TOTALS: &str = "# Total:";
const MOST_THREADS: usize = 1024;
const MOST_FINDINGS: usize = 20;
/// Keeps every sum exact.
const MOST_RUNS: u64 = 1 << 52;

pub struct Histogram {
    /// For each thread, latencies with their counts. Overflows are put at the thread's maximum.
    pub threads: Vec<Vec<(u64, u64)>>,
    /// Why the longest runs may be missing, as a clause.
    pub gap: Option<(String, Position)>,
}

pub fn is_histogram(text: &str) -> bool {
    text.lines().map(str::trim).any(|line| {
        line == "# Histogram" || line.starts_with(MAXIMA) || line.starts_with(OVERFLOWS)
    })
}

/// The numbers on one line.
struct Numbers {
    values: Vec<u64>,
    at: Position,
}

impl Numbers {
    /// Those that follow the first `skip` bytes of the line.
    fn read(file: &Arc<File>, number: usize, line: &str, skip: usize) -> Result<Self, Finding> {
        let (mut values, mut column) = (Vec::new(), line[..skip].chars().count() + 1);
        for word in line[skip..].split(char::is_whitespace) {
            let width = word.chars().count();
            match word.parse() {
                Ok(value) if value < MOST_RUNS => values.push(value),
                _ if word.is_empty() => {}
                _ => {
                    let finding =
                        finding!(BadValue, "a histogram holds only whole numbers, 0 or more");
                    return Err(finding.at(&file.at(number, column, width)));
                }
            }
            column += width + 1;
        }
        Ok(Self { values, at: file.at(number, 1, line.chars().count()) })
    }

    fn refuse(&self, message: impl std::fmt::Display) -> Finding {
        finding!(BadValue, "{message}").at(&self.at)
    }
}

#[derive(Default)]
struct Parser {
    threads: Vec<Vec<(u64, u64)>>,
    last_latency: Option<u64>,
    runs: u64,
    /// The totals, maxima and overflows.
    summary: [Option<Numbers>; 3],
}

/// `None` comes with an error.
pub fn parse(file: &Arc<File>, findings: &mut Findings) -> Option<Histogram> {
    let (mut parser, errors) = (Parser::default(), findings.errors());
    // With `-v` or without `-q`, the run's own chatter comes first.
    let start = file.text.lines().position(|line| line.trim() == "# Histogram").unwrap_or(0);
    let lines = file.text.lines().zip(1..).skip(start);
    findings.extend(
        lines
            .filter_map(|(line, number)| parser.line(file, number, line).err())
            .take(MOST_FINDINGS),
    );
    (findings.errors() == errors).then(|| findings.take(parser.finish(file)))?
}

impl Parser {
    fn line(&mut self, file: &Arc<File>, number: usize, line: &str) -> Result<(), Finding> {
        let text = line.trim_start();
        for (label, summary) in [TOTALS, MAXIMA, OVERFLOWS].iter().zip(&mut self.summary) {
            if text.starts_with(label) {
                let numbers =
                    Numbers::read(file, number, line, line.len() - text.len() + label.len())?;
                if summary.is_some() {
                    return Err(numbers
                        .refuse("a second summary")
                        .hint("keep one histogram to a file"));
                }
                *summary = Some(numbers);
                return Ok(());
            }
        }
        if text.starts_with('#') {
            return Ok(());
        }
        let row = Numbers::read(file, number, line, 0)?;
        let Some((&latency, counts)) = row.values.split_first() else { return Ok(()) };
        if self.threads.is_empty() && counts.len() <= MOST_THREADS {
            self.threads.resize(counts.len(), Vec::new());
        }
        if counts.is_empty() || counts.len() != self.threads.len() {
            return Err(row.refuse(format!(
                "each row needs a latency and the same number of counts, from 1 to {MOST_THREADS}"
            )));
        }
        if self.last_latency.replace(latency).is_some_and(|last| last >= latency) {
            return Err(row
                .refuse("the latencies do not rise here")
                .hint("keep one histogram to a file"));
        }
        for (thread, &count) in self.threads.iter_mut().zip(counts).filter(|(_, count)| **count > 0)
        {
            thread.push((latency, count));
            self.runs = self.runs.saturating_add(count);
        }
        if self.runs < MOST_RUNS {
            Ok(())
        } else {
            Err(row.refuse("these are more runs than can have been made"))
        }
    }

    fn finish(mut self, file: &Arc<File>) -> Result<Histogram, Finding> {
        let end = file.at(file.text.lines().count().max(1), 1, 0);
        if self.threads.is_empty() {
            return Err(finding!(BadValue, "the histogram has no rows").at(&end));
        }
        if let Some(short) =
            self.summary.iter().flatten().find(|line| line.values.len() != self.threads.len())
        {
            return Err(short.refuse(format!(
                "this line needs {} numbers, one for each column of counts",
                self.threads.len()
            )));
        }
        let [totals, maxima, overflows] = &self.summary;
        let cut_short = maxima.is_none() && overflows.is_none();
        let mut gap = cut_short.then(|| ("the histogram ends without its summary".to_owned(), end));
        for (index, thread) in self.threads.iter_mut().enumerate() {
            let of = |line: &Option<Numbers>| line.as_ref().map_or(0, |line| line.values[index]);
            let counted: u64 = thread.iter().map(|&(_, count)| count).sum();
            if let Some(line) = totals
                .as_ref()
                .filter(|_| ![counted, counted + of(overflows)].contains(&of(totals)))
            {
                return Err(line.refuse(format!(
                    "the rows of thread {index} add up to {counted}, not {}",
                    of(totals)
                )));
            }
            let longest = thread.last().map_or(0, |&(latency, _)| latency);
            let beyond = of(overflows).max(u64::from(of(maxima) > longest));
            let line = if of(overflows) > 0 { overflows } else { maxima };
            if let Some(line) = line.as_ref().filter(|_| beyond > 0) {
                thread.push((of(maxima).max(longest + 1), beyond));
                gap.get_or_insert((
                    format!("the histogram has no row for the {beyond} longest of the runs"),
                    line.at.clone(),
                ));
            }
        }
        Ok(Histogram { threads: self.threads, gap })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    const TWO_THREADS: &str = "T: 0 ( 411) P:80\n# Histogram\n000000 000000\t000000\n000001 000007\t000002\n\
        000002 000003\t000006\n# Total: 000000010 000000008\n# Min Latencies: 00001 00001\n\
        # Max Latencies: 00002 00450\n# Histogram Overflows: 00000 00002\n# Thread 0:\n# Thread 1: 00003 00009\n";

    fn read(text: &str) -> Result<Histogram, Vec<(u32, u32)>> {
        let mut findings = Findings::default();
        let histogram = parse(&File::new("h.txt", "", text), &mut findings);
        histogram.ok_or_else(|| {
            findings
                .sorted()
                .into_iter()
                .map(|f| f.at.unwrap())
                .map(|at| (at.line, at.column))
                .collect()
        })
    }

    #[test]
    fn overflows_count_at_the_maximum_and_leave_a_gap() {
        let histogram = read(TWO_THREADS).unwrap();
        assert_eq!(histogram.threads, [vec![(1, 7), (2, 3)], vec![(1, 2), (2, 6), (450, 2)]]);
        assert_eq!(histogram.gap.unwrap().1.line, 9);
    }

    #[test]
    fn lost_rows_and_bad_counts_are_noticed() {
        assert_eq!(
            read(&TWO_THREADS.replace("000002 000003\t000006\n", "")).err().unwrap(),
            [(5, 1)]
        );
        assert_eq!(read(&TWO_THREADS.replace("000007", "-7")).err().unwrap(), [(4, 8)]);
        assert!(read(TWO_THREADS.split("# Total").next().unwrap()).unwrap().gap.is_some());
        assert!(read(&TWO_THREADS.repeat(2)).is_err());
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_damage_gives_a_histogram_or_a_placed_error(
            start in 0..TWO_THREADS.len(),
            lost in 0..20usize,
            added in r"([#\n\t\u{a0}é -]|[0-9]{1,20}|# Total:|# Max Latencies:){0,3}",
        ) {
            let text = [&TWO_THREADS[..start], &added, TWO_THREADS.get(start + lost..).unwrap_or("")].concat();
            match read(&text) {
                Ok(histogram) => prop_assert!(histogram.threads.iter().all(|rows| rows.is_sorted_by(|a, b| a.0 < b.0))),
                Err(places) => prop_assert!(!places.is_empty()),
            }
        }
    }
}
