//! Writes expressions, in hours. A quantity becomes one parameter, so the parts that share it still move together.

use super::{Output, Writer};
use crate::belief::Family;
use crate::case::{Formula, Reference};
use crate::models::logic::tree::{Operation, Term, TermId};
use crate::solve::special::normal_quantile;
use crate::source::xml::Xml;
use crate::units::Expr;
use crate::value::Value;

impl Writer<'_, '_> {
    /// Defines the mission time, and the parameters and deviates of a file that was read.
    pub fn parameters(&mut self) {
        let study = &self.model.study;
        if let Some(time) = study.settings.time.filter(|_| study.timed) {
            let (name, formula) = (self.identifier("mission-time"), &self.entry[time]);
            self.output.define(&name, |output, xml| output.expression(&formula.expr, formula, xml));
            self.time = Some(name);
        }
        for (place, term) in study.tree.terms.list.iter().enumerate() {
            let mut xml = Xml::at_depth(3);
            let name = match term {
                Term::Parameter(name, value) => {
                    self.term(*value, &mut xml);
                    self.identifier(name)
                }
                Term::Deviate(deviate) => {
                    let (kind, arguments) = &study.tree.terms.deviates[*deviate].written;
                    deviate_of(kind, arguments, &mut xml);
                    self.identifier("deviate")
                }
                _ => continue,
            };
            self.output.define(&name, |_, definition| definition.append(&xml));
            self.terms.insert(place, name);
        }
    }

    fn terms(&mut self, terms: &[TermId], xml: &mut Xml) {
        terms.iter().for_each(|&term| self.term(term, xml));
    }

    pub fn term(&mut self, term: TermId, xml: &mut Xml) {
        let terms = &self.model.study.tree.terms.list;
        match (&terms[term.0], &self.time) {
            (Term::Number(number), _) => xml.number(*number),
            (Term::Input(input), _) => {
                self.output.expression(&self.entry[*input].expr, &self.entry[*input], xml)
            }
            (Term::Time, Some(time)) => xml.name("parameter", time),
            (Term::Time, None) => xml.empty("system-mission-time", &[]),
            (Term::Parameter(..) | Term::Deviate(_), _) => {
                xml.name("parameter", &self.terms[&term.0])
            }
            // A long switch was read as a chain of choices, which must not be followed by recursion.
            (Term::Call(operation, _), _) if operation.chooses() => xml.within("switch", |xml| {
                let mut rest = term;
                while let Term::Call(operation, arguments) = &terms[rest.0]
                    && operation.chooses()
                {
                    xml.within("case", |xml| self.terms(&arguments[..2], xml));
                    rest = arguments[2];
                }
                self.term(rest, xml);
            }),
            // SCRAM refuses a test of a rate that could be 0, as it thinks a multiple of a gamma deviate can.
            (Term::Call(operation @ Operation::Tested, arguments), _) if self.uncertain => xml
                .within(operation.name(), |xml| {
                    xml.within("max", |xml| {
                        self.term(arguments[0], xml);
                        xml.number(1e-100);
                    });
                    self.terms(&arguments[1..], xml);
                }),
            (Term::Call(operation, arguments), _) => {
                xml.within(operation.name(), |xml| self.terms(arguments, xml));
            }
        }
    }
}

fn deviate_of(kind: &str, arguments: &[f64], xml: &mut Xml) {
    xml.open(kind, &[]);
    let (plain, bins) = arguments.split_at(if kind == "histogram" { 1 } else { arguments.len() });
    plain.iter().for_each(|&argument| xml.number(argument));
    bins.chunks(2)
        .for_each(|bin| xml.within("bin", |xml| bin.iter().for_each(|&number| xml.number(number))));
    xml.close();
}

impl Output<'_> {
    fn define(&mut self, name: &str, value: impl FnOnce(&mut Self, &mut Xml)) {
        let mut xml = Xml::at_depth(2);
        xml.define("parameter", name, "");
        value(self, &mut xml);
        xml.close();
        self.parameters.append(&xml);
    }

    /// `expr` is all or part of `formula`.
    fn expression(&mut self, expr: &Expr, formula: &Formula, xml: &mut Xml) {
        let (tag, arguments) = match expr {
            Expr::Number(number, _) => return xml.number(*number),
            Expr::Name(name) => {
                let place =
                    formula.expr.names().iter().position(|known| known == name).unwrap_or_default();
                return xml.name("parameter", &self.parameter(name, &formula.references[place]));
            }
            // `1e-6/h` is one number to its author.
            _ if expr.names().is_empty() => return xml.number(expr.evaluate(&|_| f64::NAN)),
            Expr::Negate(inner) => ("neg", vec![&**inner]),
            Expr::Not(inner) => ("not", vec![&**inner]),
            Expr::Binary(operator, left, right) => {
                (Operation::Operator(*operator).name(), vec![&**left, right])
            }
            Expr::Call(function, arguments) => {
                (Operation::Function(*function).name(), arguments.iter().collect())
            }
        };
        xml.within(tag, |xml| {
            arguments.into_iter().for_each(|argument| self.expression(argument, formula, xml))
        });
    }

    /// The identifier of a quantity or a result, which is defined on first use.
    fn parameter(&mut self, name: &str, reference: &Reference) -> String {
        if let Some(known) = self.references.get(name) {
            return known.clone();
        }
        let (identifier, entry) = (self.identifiers.fresh(name), &self.case[reference.entry]);
        let value = (self.value)(reference);
        // The law of a value that rests on another quantity would be drawn apart from that one.
        let is_root = |value: &&Value| matches!(value.roots(), [root] if root.name == name && root.stream == name);
        let family = value.as_ref().filter(is_root).and_then(|value| value.law()?.family());
        if family.is_none() && value.as_ref().and_then(Value::known).is_none() {
            let hint = "where redundant parts share it, the file gives too good a result";
            self.findings.push(
                finding!(
                    UncertaintyDropped,
                    "Open-PSA has no distribution for `{name}`, so only its mean is written"
                )
                .at(&entry.at)
                .hint(hint),
            );
        }
        self.define(&identifier, |_, xml| {
            xml.label(if reference.measure.is_empty() { entry.text() } else { "" });
            match family {
                Some(Family::Gamma { shape, scale }) => {
                    deviate_of("gamma-deviate", &[shape, scale], xml)
                }
                Some(Family::Beta { a, b }) => deviate_of("beta-deviate", &[a, b], xml),
                Some(Family::Lognormal { median, error_factor }) => {
                    let mean =
                        median * ((error_factor.ln() / normal_quantile(0.95)).powi(2) / 2.0).exp();
                    deviate_of("lognormal-deviate", &[mean, error_factor, 0.95], xml);
                }
                None => {
                    xml.number(value.map_or(f64::INFINITY, |value| value.worst_mean(value.safer)))
                }
            }
        });
        self.references.insert(name.into(), identifier.clone());
        identifier
    }
}
