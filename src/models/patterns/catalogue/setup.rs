//! The parameters of a pattern, as a case or a command line gives them.

use super::formula::Formula;
use super::parameters::{KEYS, M, N, TESTS, check_sizes, parameter, size};
use crate::case::{Fields, Input, Reader};
use crate::solve::patterns::{Design, Parameter, Tests};

pub struct Setup {
    /// With every probability still 0.
    pub design: Design,
    pub given: Vec<(Parameter, Input)>,
}

impl Setup {
    /// Reads the parameters of the pattern called `name`. It must have all that it needs and no others.
    pub fn read(
        reader: &mut Reader,
        fields: &Fields,
        name: &str,
        formula: &Formula,
    ) -> Option<Self> {
        let (errors, names) = (reader.findings.errors(), formula.keys().map(|key| key.name));
        let takes = format!("it takes {}", names.collect::<Vec<_>>().join(", "));
        let mut given = Vec::new();
        for key in KEYS {
            reader.findings.extend(match fields.get(key).key {
                None if formula.needs(key) => Some(
                    finding!(MissingKey, "`{name}` needs `{key}`").at(fields.at).hint(key.help),
                ),
                Some(typed) if !formula.takes(key) => Some(
                    finding!(UnknownKey, "`{name}` does not use `{key}`")
                        .at(&typed.at)
                        .hint(&takes),
                ),
                _ => None,
            });
        }
        for key in formula.keys() {
            given.extend(parameter(key.name).zip(reader.value(fields.get(key))));
        }
        let tests =
            reader.chosen(fields.get(TESTS)).map(|place| [Tests::One, Tests::Several][place]);
        let [m, n] = [(M, formula.m), (N, formula.n)].map(|(key, fixed)| {
            fixed.or_else(|| formula.takes(key).then(|| size(reader, fields, key))?)
        });
        check_sizes(reader, fields, formula.scheme, m, n);
        let mut design = Design::new(formula.scheme, n.unwrap_or(1));
        (design.m, design.tests) = (m.unwrap_or(design.m), tests.unwrap_or_default());
        (reader.findings.errors() == errors).then_some(Self { design, given })
    }

    /// The design with these probabilities, one for each that was given.
    pub fn design(&self, probabilities: &[f64]) -> Design {
        let given = self.given.iter().zip(probabilities);
        given.fold(self.design, |design, ((parameter, _), probability)| {
            design.with(*parameter, *probability)
        })
    }

    /// The design, where no quantities exist and so every input is a plain number.
    pub fn constant(&self, reader: &Reader) -> Option<Design> {
        let numbers = self
            .given
            .iter()
            .map(|(_, input)| reader.inputs[input.place()].evaluate(&[]).ok()?.known());
        Some(self.design(&numbers.collect::<Option<Vec<_>>>()?))
    }
}
