//! Joins and replicates the parts into one flat network, with the inputs' numbers in place and its units checked.

use super::{Activity, Body, Network, Part, Written};
use crate::solve::markov::network::{self as flat, Replicas, Term, Timing};
use crate::source::{Finding, Findings, Position};
use crate::units::{Expr, Round, Unit, figure};
use rustc_hash::{FxHashMap, FxHashSet};

/// Operations in all the expressions of all the copies.
const MOST_SIZE: usize = 2_000_000;
/// In one that stands for a name, so that expressions within expressions stay shallow.
const MOST_NAMED_SIZE: usize = 1000;

/// The flat network, with the origin of each thing in it.
pub struct Composed<'a> {
    pub model: &'a Network,
    pub network: flat::Network,
    /// Full names, such as `channel[2].memory.good`.
    pub places: Vec<String>,
    pub activities: Vec<(String, &'a Activity)>,
    pub size: usize,
}

/// What each of a body's own names stands for.
type Names = FxHashMap<String, (Term, Unit)>;

pub fn compose<'a>(
    model: &'a Network,
    numbers: &[f64],
    units: &[Unit],
) -> Result<Composed<'a>, Findings> {
    let (network, places, activities) = Default::default();
    let composed = Composed { model, network, places, activities, size: 0 };
    let shared = model.whole.places.iter().map(|(name, _)| name.as_str()).zip(0..).collect();
    let mut composer = Composer { composed, numbers, units, shared, findings: Findings::default() };
    match composer.body(&model.whole, "", Names::default()) {
        Ok(conditions) => composer.composed.network.conditions = conditions,
        Err(finding) => composer.findings.push(finding),
    }
    if composer.findings.errors() == 0 { Ok(composer.composed) } else { Err(composer.findings) }
}

/// A mistake is recorded and the work goes on. Only a network that is too large ends it, with an `Err`.
struct Composer<'a, 'i> {
    composed: Composed<'a>,
    numbers: &'i [f64],
    units: &'i [Unit],
    shared: FxHashMap<&'a str, usize>,
    findings: Findings,
}

impl<'a> Composer<'a, '_> {
    /// Adds one copy of a body, its own places first, and returns its conditions.
    fn body(
        &mut self,
        body: &'a Body,
        prefix: &str,
        mut names: Names,
    ) -> Result<Vec<Term>, Finding> {
        let first = self.composed.places.len();
        for (place, (name, _)) in (first..).zip(&body.places) {
            names.insert(name.clone(), (Term::Place(place), Unit::NUMBER));
            self.composed.places.push(format!("{prefix}{name}"));
        }
        for (name, written) in &body.places {
            let tokens = match self.number(written, &names, "the tokens of a place")? {
                Term::Constant(tokens) if f64::from(tokens as u32) == tokens => Ok(tokens as u32),
                Term::Constant(tokens) => {
                    Err(format!("starts with {} tokens", figure(tokens, Round::Exact)))
                }
                _ => Err("starts with tokens that depend on another place".into()),
            };
            let tokens = tokens.map_err(|problem| {
                let finding = finding!(BadValue, "the place `{prefix}{name}` {problem}");
                finding.at(&written.at).hint("a place holds a whole number of tokens, 0 or more")
            });
            self.composed.network.initial.push(self.findings.take(tokens).unwrap_or(0));
        }
        for part in &body.parts {
            self.part(part, prefix, &mut names)?;
        }
        for activity in &body.activities {
            let flat = self.activity(activity, &names)?;
            self.composed.network.activities.push(flat);
            self.composed.activities.push((format!("{prefix}{}", activity.name), activity));
        }
        body.conditions
            .iter()
            .map(|(_, written)| self.number(written, &names, "a condition"))
            .collect()
    }

    /// Outside a part, only sums over its copies can be named. That is why their order never matters.
    fn part(&mut self, part: &'a Part, prefix: &str, names: &mut Names) -> Result<(), Finding> {
        let submodel = &self.composed.model.submodels[part.submodel];
        let mut bound = Names::default();
        for (parameter, written) in submodel.parameters.iter().zip(&part.with) {
            let (term, unit) = self.term(written, names)?;
            bound.insert(parameter.clone(), (nameable(term, written)?, unit));
        }
        let (first, errors) = (self.composed.places.len(), self.findings.errors());
        let mut conditions = vec![Vec::new(); submodel.conditions.len()];
        let mut starts = Vec::new();
        for copy in 1..=part.copies {
            let number = if part.copies > 1 { format!("[{copy}]") } else { String::new() };
            let prefix = format!("{prefix}{}{number}.", part.name);
            // Every name in the copy repeats the prefix.
            let named = 1 + submodel.places.len() + submodel.activities.len();
            let passed: usize = bound.values().map(|(term, _)| term.size()).sum();
            self.grow(passed + named * (4 + prefix.len() / 32), &part.at)?;
            starts.push(self.composed.places.len());
            let terms =
                self.body(submodel, &prefix, bound.clone()).map_err(|large| large.at(&part.at))?;
            for ((all, term), (_, written)) in
                conditions.iter_mut().zip(terms).zip(&submodel.conditions)
            {
                all.push(nameable(term, written)?);
            }
            if self.findings.errors() > errors {
                break;
            }
        }
        let places = (self.composed.places.len() - first) / part.copies;
        if part.copies > 1 && places > 0 {
            self.composed.network.replicas.push(Replicas { first, places, copies: part.copies });
        }
        let totals = (0..submodel.places.len())
            .map(|place| Term::Total(starts.iter().map(|start| start + place).collect()));
        let terms = totals.chain(conditions.into_iter().map(Term::Count));
        for ((name, _), term) in submodel.places.iter().chain(&submodel.conditions).zip(terms) {
            names.insert(format!("{}.{name}", part.name), (term, Unit::NUMBER));
        }
        Ok(())
    }

    fn activity(&mut self, activity: &Activity, names: &Names) -> Result<flat::Activity, Finding> {
        self.grow(4 * activity.cases.len(), &activity.at)?;
        let when = self.optional(&activity.when, names, "`when`")?.unwrap_or(Term::Constant(1.0));
        let timing = match &activity.rate {
            Some(written) => {
                let errors = self.findings.errors();
                let (rate, unit) = self.term(written, names)?;
                let is_rate = unit.is_per_time() || written.expr.is_zero();
                if !is_rate && self.findings.errors() == errors {
                    let (name, unit) = (&activity.name, unit.describe());
                    let finding =
                        finding!(UnitMismatch, "the rate of `{name}` must be per time, not {unit}")
                            .at(&written.at);
                    self.findings.push(finding.hint("a rate is written as in `1e-6/h`"));
                }
                Timing::Rate(rate)
            }
            None => {
                let weight = self.optional(&activity.weight, names, "`weight`")?;
                Timing::Instant { priority: activity.priority.unwrap_or(u64::MAX), weight }
            }
        };
        let mut cases = Vec::new();
        for case in &activity.cases {
            let (mut effects, mut places) = (Vec::new(), FxHashSet::default());
            for (name, written) in &case.set {
                let tokens = self.number(written, names, "the tokens of a place")?;
                let problem = match self.lookup(name, names) {
                    Some((Term::Place(place), _)) => {
                        effects.push((place, tokens));
                        (!places.insert(place)).then_some("twice, under two names")
                    }
                    _ => Some("though a part binds it to a value and not to a place"),
                };
                let finding =
                    |problem| finding!(BadValue, "`{}` sets `{name}` {problem}", activity.name);
                self.findings.extend(problem.map(|problem| finding(problem).at(&written.at)));
            }
            let probability = self.optional(&case.probability, names, "`probability`")?;
            cases.push(flat::Case { probability, effects });
        }
        Ok(flat::Activity { when, timing, cases })
    }

    fn lookup(&self, name: &str, names: &Names) -> Option<(Term, Unit)> {
        let shared = || self.shared.get(name).map(|&place| (Term::Place(place), Unit::NUMBER));
        let input = || {
            let place = self.composed.model.inputs.get(name)?.place();
            Some((Term::Constant(self.numbers[place]), self.units[place]))
        };
        names.get(name).cloned().or_else(shared).or_else(input)
    }

    fn term(&mut self, written: &Written, names: &Names) -> Result<(Term, Unit), Finding> {
        // Sized before it is made, since each use of a name is a copy of what the name stands for.
        self.grow(size(&written.expr, names), &written.at)?;
        let find = |name: &str| {
            self.lookup(name, names).unwrap_or((Term::Constant(f64::NAN), Unit::NUMBER))
        };
        let term = Term::compile(&written.expr, &|name| find(name).0);
        let unit = written.expr.unit(&|name| find(name).1).map_err(Finding::from);
        let unit = self.findings.take(unit.map_err(|finding| finding.at(&written.at)));
        Ok((term, unit.unwrap_or(Unit::NUMBER)))
    }

    fn number(&mut self, written: &Written, names: &Names, what: &str) -> Result<Term, Finding> {
        let (term, unit) = self.term(written, names)?;
        if !unit.is_number() {
            self.findings.push(
                finding!(UnitMismatch, "{what} must be a pure number, not {}", unit.describe())
                    .at(&written.at),
            );
        }
        Ok(term)
    }

    fn optional(
        &mut self,
        written: &Option<Written>,
        names: &Names,
        what: &str,
    ) -> Result<Option<Term>, Finding> {
        written.as_ref().map(|written| self.number(written, names, what)).transpose()
    }

    fn grow(&mut self, size: usize, at: &Position) -> Result<(), Finding> {
        self.composed.size += size;
        if self.composed.size > MOST_SIZE {
            return Err(finding!(
                TooLarge,
                "with all its copies, the network has more than {MOST_SIZE} operations"
            )
            .at(at)
            .hint("count identical units as tokens in one place"));
        }
        Ok(())
    }
}

fn size(expr: &Expr, names: &Names) -> usize {
    match expr {
        Expr::Number(..) => 1,
        Expr::Name(name) => names.get(name).map_or(1, |(term, _)| term.size()),
        Expr::Negate(operand) | Expr::Not(operand) => 1 + size(operand, names),
        Expr::Binary(_, left, right) => 1 + size(left, names) + size(right, names),
        Expr::Call(_, arguments) => {
            arguments.iter().map(|argument| 1 + size(argument, names)).sum()
        }
    }
}

fn nameable(term: Term, written: &Written) -> Result<Term, Finding> {
    if term.size() > MOST_NAMED_SIZE {
        return Err(finding!(
            TooLarge,
            "a parameter or a condition of a part may have at most {MOST_NAMED_SIZE} operations"
        )
        .at(&written.at));
    }
    Ok(term)
}
