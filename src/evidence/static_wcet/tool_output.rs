//! The results that OTAWA, Heptane and platin print.

use crate::source::{File, Finding, Position};
use std::sync::Arc;

/// One result, with the function that it is for if the tool names it.
struct Printed<'a> {
    function: Option<&'a str>,
    /// From the number to the end of the line.
    rest: &'a str,
    /// The tool always ends the result with `cycles`, so one without it was cut short.
    has_unit: bool,
}

impl<'a> Printed<'a> {
    fn find(line: &'a str) -> Option<Self> {
        if let Some((function, rest)) =
            line.split_once("WCET[").and_then(|(_, rest)| rest.rsplit_once("] ="))
        {
            return Some(Self {
                function: Some(function),
                rest: rest.trim_start(),
                has_unit: true,
            });
        }
        if let Some((_, rest)) = line.split_once("best WCET bound:") {
            return Some(Self { function: None, rest: rest.trim_start(), has_unit: true });
        }
        // Only a tag such as `[INFO]` may come first: `Observed WCET: 90` is no bound.
        let (before, rest) = line.split_once("WCET:")?;
        let (before, rest) = (before.trim(), rest.trim_start());
        ((before.is_empty() || before.ends_with(']'))
            && rest.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
        .then_some(Self { function: None, rest, has_unit: false })
    }

    fn cycles(&self) -> Option<f64> {
        let (digits, unit) = self
            .rest
            .split_at(self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len()));
        let is_whole =
            unit.trim_start().starts_with("cycles") || (unit.trim().is_empty() && !self.has_unit);
        digits.parse().ok().filter(|cycles| is_whole && (1.0..9e15).contains(cycles))
    }
}

/// The one bound in the file, or the one for `function`, in cycles.
pub fn bound(file: &Arc<File>, function: Option<&str>) -> Result<(f64, Position), Finding> {
    let results = || {
        file.text.lines().zip(1..).filter_map(|(line, number)| {
            let printed = Printed::find(line)?;
            let width = printed.rest.chars().count();
            Some((printed, file.at(number, line.chars().count() - width + 1, width)))
        })
    };
    let mut wanted =
        results().filter(|(printed, _)| function.is_none() || printed.function == function);
    let refuse = |message: String| finding!(BadValue, "{message}");
    match (wanted.next(), wanted.next(), function) {
        (Some((printed, at)), None, _) => match printed.cycles() {
            Some(cycles) => Ok((cycles, at)),
            None => Err(refuse("this result is not a whole number of cycles above 0".into())
                .hint("the analysis may have failed, or its output was cut short")
                .at(&at)),
        },
        (Some((first, first_at)), Some((second, at)), _) => {
            let hint = match first.function {
                Some(name) if first.function != second.function => format!("choose one with `function: {name}`"),
                _ => "keep the output of one analysis to a file".into(),
            };
            Err(refuse(format!("`{}` has several results: here and in line {}", file.name, first_at.line)).hint(hint).at(&at))
        }
        (None, _, Some(function)) if results().next().is_some() => Err(refuse(format!("`{}` has no result for `{function}`", file.name))
            .hint("only OTAWA names the function; leave the key out for other tools")
            .suggest(function, results().filter_map(|(printed, _)| printed.function))),
        (None, ..) => Err(refuse(format!("`{}` has no WCET result", file.name)).hint(
            "known forms are `WCET[main] = 548240 cycles`, `WCET: 1234` and `best WCET bound: 242 cycles`; \
             for other tools, name a table of tasks with `file` beside `tool`",
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    const TWO: &str = "loading é.elf\nWCET[main] = 548240 cycles\nWCET[isr] = 90 cycles\n";

    /// The cycles, or the line of the error, with 0 for none.
    fn read(text: &str, function: Option<&str>) -> Result<f64, u32> {
        let result = bound(&File::new("out.txt", "", text), function);
        result.map(|(cycles, _)| cycles).map_err(|finding| finding.at.map_or(0, |at| at.line))
    }

    #[test]
    fn each_tool_is_read() {
        assert_eq!(read(TWO, Some("isr")), Ok(90.0));
        assert_eq!(read("[INFO] IPET\nObserved WCET: 900\nWCET: 1234\n", None), Ok(1234.0));
        assert_eq!(
            read(
                "[platin] INFO: Trace analysis: 200 cycles; best WCET bound: 242 cycles\n  cycles: 242",
                None
            ),
            Ok(242.0)
        );
    }

    #[test]
    fn nothing_doubtful_is_read_as_a_bound() {
        assert_eq!(
            (read(TWO, None), read(TWO, Some("mian")), read("ERROR: no loop bound", None)),
            (Err(3), Err(0), Err(0))
        );
        for line in [
            "WCET[f] = -1 cycles",
            "WCET[f] = 5482",
            "WCET: 1,234",
            "WCET: 1.2e+06",
            "WCET: 12 ms",
            "WCET: 0",
            "WCET: 1 234",
        ] {
            assert_eq!(read(line, None), Err(1), "{line}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_bound_is_always_a_whole_number_of_the_text(
            text in r"((é|\[I\] )?(WCET\[[f\]é]{0,2} = |WCET: ?|best WCET bound: )-?[0-9]{0,18}([,. é]{1,2}[0-9]{0,3})?( cycles)?\n?){1,2}"
        ) {
            let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<f64>().ok());
            match read(&text, None) {
                Ok(cycles) => prop_assert!(numbers.any(|number| number == cycles)),
                Err(line) => prop_assert!(line as usize <= text.lines().count()),
            }
        }
    }
}
