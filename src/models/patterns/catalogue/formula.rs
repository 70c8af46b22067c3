//! The formula of a pattern: which parameters it takes, what it gives, and how it reads.

use super::parameters::{self, COMMON, KEYS, M, N, TESTS, key, size, symbol};
use crate::case::{Field, Key, Reader, keys};
use crate::solve::patterns::{Design, Outcome, Parameter, Scheme, Tests};
use crate::source::Finding;
use crate::units::{Expr, Unit};

/// A scheme's name in a catalogue, and its two formulas as a reader sees them.
struct Written {
    scheme: Scheme,
    name: &'static str,
    unreliability: &'static str,
    /// Empty if every failure is unsafe.
    unsafe_failure: &'static str,
    source: &'static str,
}

const REJECTED: &str = "t = f(1 − α) + (1 − f)β";

const WRITTEN: [Written; 12] = [
    Written {
        scheme: Scheme::Duplex,
        name: "duplex",
        unreliability: "v + (1 − v)(f² + 2f(1 − f)(1 − C))",
        unsafe_failure: "",
        source: "Armoush (2010), Eq. 7.5 and 7.12",
    },
    Written {
        scheme: Scheme::Vote,
        name: "vote",
        unreliability: "v + (1 − v) Σ[i > n − m] binom(n, i) f^i (1 − f)^(n − i)",
        unsafe_failure: "v + (1 − v) Σ[i ≥ m] binom(n, i) f^i (1 − f)^(n − i)",
        source: "Armoush (2010), Eq. 7.15, 7.21 and 7.24",
    },
    Written {
        scheme: Scheme::Monitor,
        name: "monitor",
        unreliability: "f",
        unsafe_failure: "f(1 − (1 − v)C)",
        source: "Armoush (2010), Eq. 7.30, 7.36 and 7.42",
    },
    Written {
        scheme: Scheme::Executive,
        name: "executive",
        unreliability: "f(1 − (1 − v)(1 − b)C)",
        unsafe_failure: "",
        source: "Armoush (2010), Eq. 7.45 and 7.49",
    },
    Written {
        scheme: Scheme::Majority,
        name: "majority",
        unreliability: "v + (1 − v) Σ[i ≥ n/2] binom(n, i) f^i (1 − f)^(n − i)",
        unsafe_failure: "v + (1 − v) Σ[i > n/2] binom(n, i) f^i (1 − f)^(n − i)",
        source: "Armoush (2010), Eq. 8.1 and 8.4",
    },
    Written {
        scheme: Scheme::RecoveryBlock,
        name: "recovery-block",
        unreliability: "fα Σ[0 ≤ i < n] t^i + t^n",
        unsafe_failure: "fα Σ[0 ≤ i < n] t^i",
        source: "Armoush (2010), Eq. 8.10 and 8.15",
    },
    Written {
        scheme: Scheme::AcceptanceVoting,
        name: "acceptance-voting",
        unreliability: "v + (1 − v)(t^n + Σ[k ≥ 1] binom(n, k) t^(n − k) Σ[i ≥ k/2] binom(k, i) (fα)^i ((1 − f)(1 − β))^(k − i))",
        unsafe_failure: "v + (1 − v) Σ[k ≥ 1] binom(n, k) t^(n − k) Σ[i ≥ k/2] binom(k, i) (fα)^i ((1 − f)(1 − β))^(k − i)",
        source: "Armoush (2010), Eq. 8.22 and 8.26",
    },
    Written {
        scheme: Scheme::SelfChecking,
        name: "self-checking",
        unreliability: "v + (1 − v)(f² Σ[0 ≤ i < n/2] (2f(1 − f))^i + (2f(1 − f))^(n/2))",
        unsafe_failure: "v + (1 − v) f² Σ[0 ≤ i < n/2] (2f(1 − f))^i",
        source: "Armoush (2010), Eq. 8.34, and Eq. 8.29 corrected",
    },
    Written {
        scheme: Scheme::BackupVoting,
        name: "backup-voting",
        unreliability: "fα Σ[0 ≤ i < n] t^i + v t^n + (1 − v) Σ[i ≥ n/2] binom(n, i) (f(1 − α))^i ((1 − f)β)^(n − i)",
        unsafe_failure: "fα Σ[0 ≤ i < n] t^i + v t^n + (1 − v) Σ[i > n/2] binom(n, i) (f(1 − α))^i ((1 − f)β)^(n − i)",
        source: "Armoush (2010), Eq. 8.44 and 8.51",
    },
    Written {
        scheme: Scheme::Protected,
        name: "protected",
        unreliability: "f(1 − (1 − v)Cτ)",
        unsafe_failure: "",
        source: "Armoush (2010), Eq. 9.1 and 9.4",
    },
    Written {
        scheme: Scheme::ThreeLevel,
        name: "three-level",
        unreliability: "f",
        unsafe_failure: "f(1 − (1 − v)C)(1 − (1 − w)W)",
        source: "Armoush (2010), Eq. 9.12",
    },
    Written {
        scheme: Scheme::PerfectPair,
        name: "perfect-pair",
        unreliability: "f × p",
        unsafe_failure: "",
        source: "Burns & Littlewood (2010), Eq. 6",
    },
];

keys! { OWN:
    /// The probability that no right result is delivered.
    UNRELIABILITY: required Number(Expect::ANY, ResultDecides);
    /// The probability that a wrong result is delivered.
    UNSAFE: required Number(Expect::ANY, ResultDecides);
}

/// In the order of [`Formula::measures`].
pub const MEASURES: [&str; 4] = [UNRELIABILITY.name, UNSAFE.name, "rri", "rsi"];

pub struct Formula {
    /// `Scheme::Bare` if it has expressions of its own.
    pub scheme: Scheme,
    /// The unreliability and the probability of unsafe failure, each as written and as parsed.
    own: Option<[(String, Expr); 2]>,
    /// Sizes that belong to the pattern, and so are not parameters.
    pub m: Option<u32>,
    pub n: Option<u32>,
}

impl Formula {
    pub fn read(reader: &mut Reader, field: Field, fixed: Field) -> Option<Self> {
        let (scheme, own) = if field.node?.is_map() {
            let fields = reader.fields(field, &[OWN])?;
            let [unreliability, unsafe_failure] =
                [UNRELIABILITY, UNSAFE].map(|key| expression(reader, fields.get(key)));
            (Scheme::Bare, Some([unreliability?, unsafe_failure?]))
        } else {
            (WRITTEN[reader.choice(field, &WRITTEN.map(|written| written.name))?].scheme, None)
        };
        let mut formula = Self { scheme, own, m: None, n: None };
        if let Some(fields) = reader.fields(fixed, &[&[*M, *N]]) {
            let unused: Vec<_> = [M, N].into_iter().filter(|size| !formula.takes(size)).collect();
            reader.forbid(&fields, &unused, "is not used by this formula");
            [formula.m, formula.n] = [M, N].map(|key| size(reader, &fields, key));
            parameters::check_sizes(reader, &fields, scheme, formula.m, formula.n);
        }
        Some(formula)
    }

    /// The sizes that belong to the pattern, by name.
    pub fn fixed(&self) -> impl Iterator<Item = (&'static str, u32)> {
        [(M.name, self.m), (N.name, self.n)]
            .into_iter()
            .filter_map(|(name, size)| Some((name, size?)))
    }

    fn names(&self, name: &str) -> bool {
        self.own.iter().flatten().any(|(_, expr)| expr.names().contains(&name))
    }

    /// Whether the parameter must be given.
    pub fn needs(&self, wanted: &Key) -> bool {
        let (votes, named) = (self.scheme == Scheme::Vote, self.names(wanted.name));
        match wanted {
            _ if wanted == M => self.m.is_none() && (votes || named),
            _ if wanted == N => self.n.is_none() && (votes || self.scheme.has_versions() || named),
            _ => named || self.scheme.required().iter().any(|&parameter| key(parameter) == wanted),
        }
    }

    /// The parameters that it takes, those that it needs first.
    pub fn keys(&self) -> impl Iterator<Item = &'static Key> {
        let optional = self.scheme.optional().iter().map(|&parameter| key(parameter));
        let tests = self.scheme.has_acceptance_test().then_some(TESTS);

        KEYS.iter().filter(|key| self.needs(key)).chain(optional).chain(tests)
    }

    /// Whether its versions come in pairs, so that `n` must be even.
    pub fn pairs_up(&self) -> bool {
        self.scheme == Scheme::SelfChecking
    }

    /// Whether it carries on through faults, yet can be left with no result. `unsafe` counts that as safe.
    pub fn can_run_out(&self) -> bool {
        let always_decides = self.m.zip(self.n).is_some_and(|(m, n)| 2 * m <= n + 1);
        self.scheme.has_versions() || (self.scheme == Scheme::Vote && !always_decides)
    }

    pub fn takes(&self, wanted: &Key) -> bool {
        self.keys().any(|key| key == wanted)
    }

    /// The unreliability, the probability of unsafe failure, RRI and RSI.
    pub fn measures(&self, design: &Design) -> Result<[f64; 4], Finding> {
        let outcome = match &self.own {
            None => design.outcome(),
            Some([first, second]) => Outcome {
                unreliability: evaluate(first, design)?,
                unsafe_failure: evaluate(second, design)?,
            }
            .behind(design[Parameter::Common]),
        };
        let Outcome { unreliability, unsafe_failure } = outcome;
        Ok([
            unreliability,
            unsafe_failure,
            design.improvement(unreliability),
            design.improvement(unsafe_failure),
        ])
    }

    fn written(&self) -> Option<&'static Written> {
        WRITTEN.iter().find(|written| written.scheme == self.scheme)
    }

    /// Empty for a formula of the user's own.
    pub fn source(&self) -> &'static str {
        self.written().map_or("", |written| written.source)
    }

    /// What stands for this parameter in `texts`, if not its name.
    pub fn symbol(&self, name: &str, common: bool) -> Option<&'static str> {
        let parameter = parameters::parameter(name)?;
        let used = if parameter == Parameter::Common { common } else { self.own.is_none() };
        used.then(|| symbol(parameter))
    }

    /// The formulas for the unreliability and for unsafe failure.
    pub fn texts(&self, tests: Tests, common: bool) -> [String; 2] {
        let plain = match (&self.own, self.written()) {
            (Some([first, second]), _) => [&*first.0, &*second.0],
            (_, Some(written)) if written.unsafe_failure.is_empty() => [written.unreliability; 2],
            (_, written) => {
                written.map_or(["f"; 2], |written| [written.unreliability, written.unsafe_failure])
            }
        };
        plain.map(|plain| {
            let mut text = if common { format!("c + (1 − c) × [{plain}]") } else { plain.into() };
            if self.scheme.has_acceptance_test() {
                text += &format!(", where {REJECTED}");
            }
            if tests == Tests::One {
                text += "; averaged over the one test's states, in which α and β are each 1 (with that probability) or 0";
            }
            text
        })
    }
}

fn expression(reader: &mut Reader, field: Field) -> Option<(String, Expr)> {
    let (text, at) = (reader.text(field)?, &field.node?.at);
    let known: Vec<_> =
        KEYS.iter().filter(|key| ![COMMON, TESTS].contains(key)).map(|key| key.name).collect();
    let parsed =
        Expr::parse(text, &|name| known.contains(&name)).map_err(Finding::from).and_then(|expr| {
            if let Some(name) = expr.names().into_iter().find(|name| !known.contains(name)) {
                let finding =
                    finding!(UnknownId, "`{name}` is not a parameter that a formula can use");
                return Err(finding.suggest(name, known.iter().copied()));
            }
            if !expr.unit(&|_| Unit::NUMBER)?.is_number() {
                return Err(finding!(UnitMismatch, "a probability has no unit"));
            }
            Ok((text.into(), expr))
        });
    reader.findings.take(parsed.map_err(|finding| finding.at(at)))
}

fn evaluate((text, expr): &(String, Expr), design: &Design) -> Result<f64, Finding> {
    let value = expr.evaluate(&|name| match parameters::parameter(name) {
        Some(parameter) => design[parameter],
        None => f64::from(if name == M.name { design.m } else { design.n }),
    });
    // The allowance is for rounding where a polynomial reaches 1.
    if (0.0..=1.0 + 1e-9).contains(&value) {
        return Ok(value.min(1.0));
    }
    Err(finding!(BadValue, "the formula `{text}` gives {value}, which is not a probability")
        .hint("mend it in the catalogue, or bound it with `min(…, 1)`"))
}
