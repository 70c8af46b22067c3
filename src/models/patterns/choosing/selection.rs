//! Which patterns fit a project (Armoush 2010, chapter 6), worked out from their profiles.
//!
//! A question with no answer is "don't care": it rules nothing out.

use crate::models::patterns::catalogue::profile::{FAULT_NAMES, FAULTS, Fault, LEVELS};
use crate::models::patterns::catalogue::{Catalogue, Pattern, recommendation};
use crate::solve::patterns::Recommendation;
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub struct Question {
    /// Also the flag.
    pub name: &'static str,
    pub text: &'static str,
    pub answers: &'static [&'static str],
    rule: Rule,
}

enum Rule {
    Faults,
    /// Weighed together, as the most channels that there can be.
    Hardware,
    /// "No" rules out the patterns that need it.
    Resource(&'static str),
    /// The first answer rules out those that lack it. It must hold for each tolerable fault named.
    Tolerance(&'static str),
    /// "Yes" rules out those that lack it.
    Monitoring(&'static str),
    Detection,
    /// For each answer, the property that it favours, and how to say so. It rules nothing out.
    Preference([(&'static str, &'static str); 2]),
    Sil,
}

const SAFE_STATE: &str = "fail-safe-state";
const YES_NO: &[&str] = &["yes", "no"];

const fn ask(
    name: &'static str,
    text: &'static str,
    answers: &'static [&'static str],
    rule: Rule,
) -> Question {
    Question { name, text, answers, rule }
}

/// The requirements of section 6.4. Its fifteenth is two of the others together.
pub const QUESTIONS: &[Question] = &[
    ask("faults", "Which faults must the design deal with?", &FAULT_NAMES, Rule::Faults),
    ask(
        "hardware-redundancy",
        "Can there be more than one hardware channel?",
        YES_NO,
        Rule::Hardware,
    ),
    ask(
        "channels",
        "How many hardware channels at most?",
        &["1", "2", "3", "more"],
        Rule::Hardware,
    ),
    ask(
        SAFE_STATE,
        "Does the plant have a safe state to fall back to?",
        YES_NO,
        Rule::Resource("a safe state"),
    ),
    ask(
        "hardware-diversity",
        "Can the hardware be built in two different ways?",
        YES_NO,
        Rule::Resource("diverse hardware"),
    ),
    ask(
        "software-diversity",
        "Can the software be written more than once?",
        YES_NO,
        Rule::Resource("diverse software"),
    ),
    ask(
        "acceptance-test",
        "Can a test tell whether a result is acceptable?",
        YES_NO,
        Rule::Resource("an acceptance test"),
    ),
    ask(
        "availability",
        "What availability is needed?",
        &["high", "low"],
        Rule::Tolerance("carry on through a fault"),
    ),
    ask(
        "reliability",
        "Must it be more reliable than one channel?",
        YES_NO,
        Rule::Tolerance("improve reliability"),
    ),
    ask("detection", "How much of what goes wrong must it catch?", &LEVELS, Rule::Detection),
    ask(
        "sequence-monitoring",
        "Must the program's flow be watched?",
        YES_NO,
        Rule::Monitoring("watch the program's flow"),
    ),
    ask(
        "direct-monitoring",
        "Must the effect on the plant be watched?",
        YES_NO,
        Rule::Monitoring("watch the effect on the plant"),
    ),
    ask(
        "central-monitoring",
        "Must one unit coordinate a complex shutdown?",
        YES_NO,
        Rule::Monitoring("coordinate a complex shutdown"),
    ),
    ask(
        "test-quality",
        "How good is the acceptance test?",
        &["effective", "weak"],
        Rule::Preference([
            ("effective-test", "an effective test"),
            ("weak-test", "a test that rejects good results"),
        ]),
    ),
    ask(
        "priority",
        "Which matters more?",
        &["safety", "reliability"],
        Rule::Preference([
            ("safety-first", "putting safety first"),
            ("reliability-first", "putting reliability first"),
        ]),
    ),
    ask("sil", "Which SIL is the target?", &["1", "2", "3", "4"], Rule::Sil),
];

impl Question {
    pub fn takes_several(&self) -> bool {
        matches!(self.rule, Rule::Faults)
    }
}

/// By question, the places of the answers chosen. None is "don't care".
pub type Answers = BTreeMap<&'static str, Vec<usize>>;

/// One pattern, or a few that fit only together.
#[derive(Default)]
pub struct Suggestion<'a> {
    pub patterns: Vec<&'a Pattern>,
    /// Clauses with "it" for their subject, as are the others.
    pub reasons: Vec<String>,
    /// What it needs that no answer has promised.
    pub conditions: Vec<String>,
    pub cautions: Vec<String>,
    /// Why it does not fit. Empty if it does.
    pub obstacles: Vec<String>,
    preferred: usize,
    grade: Option<Recommendation>,
}

pub struct Selection<'a> {
    /// Best first.
    pub fitting: Vec<Suggestion<'a>>,
    /// The patterns that do not fit by themselves.
    pub excluded: Vec<Suggestion<'a>>,
}

pub fn select<'a>(catalogue: &'a Catalogue, answers: &Answers) -> Selection<'a> {
    let singles = catalogue.patterns.iter().map(|pattern| Suggestion::new(vec![pattern], answers));
    let (mut fitting, excluded): (Vec<_>, Vec<_>) = singles.partition(Suggestion::fits);
    // Only patterns that fail alone are combined, so each member of a combination is needed.
    let parts: Vec<_> = excluded.iter().map(|single| single.patterns[0]).collect();
    let pairs: Vec<_> =
        (0..parts.len()).flat_map(|a| (a + 1..parts.len()).map(move |b| [a, b])).collect();
    let combine = |members: &[usize]| {
        Some(Suggestion::new(members.iter().map(|&i| parts[i]).collect(), answers))
            .filter(Suggestion::fits)
    };
    fitting.extend(pairs.iter().filter_map(|pair| combine(pair)));
    if fitting.is_empty() {
        let threes = pairs.iter().flat_map(|&[a, b]| (b + 1..parts.len()).map(move |c| [a, b, c]));
        fitting.extend(threes.filter_map(|three| combine(&three)));
    }
    fitting.sort_by_key(|suggestion| {
        let expense: u64 = suggestion.patterns.iter().map(|pattern| pattern.profile.expense).sum();
        let Suggestion { patterns, cautions, preferred, grade, .. } = suggestion;
        (patterns.len(), cautions.len(), Reverse(*preferred), Reverse(*grade), expense)
    });
    Selection { fitting, excluded }
}

/// Whether some answer to the question would change what is suggested, or its order.
pub fn matters(catalogue: &Catalogue, answers: &Answers, question: &Question) -> bool {
    let names = |answers: &Answers| {
        select(catalogue, answers).fitting.iter().map(Suggestion::name).collect::<Vec<_>>()
    };
    let (now, mut trial) = (names(answers), answers.clone());
    (0..question.answers.len()).any(|answer| {
        trial.insert(question.name, vec![answer]);
        names(&trial) != now
    })
}

impl<'a> Suggestion<'a> {
    fn new(patterns: Vec<&'a Pattern>, answers: &Answers) -> Self {
        let chosen = |name| answers.get(name).map_or(&[][..], Vec::as_slice);
        let faults: Vec<_> = chosen("faults").iter().map(|&place| &FAULTS[place]).collect();
        let mut suggestion = Self { patterns, ..Self::default() };
        for question in QUESTIONS {
            suggestion.weigh(question, chosen(question.name).first().copied(), &faults);
        }
        suggestion.weigh_channels(match (chosen("hardware-redundancy"), chosen("channels")) {
            ([1], _) => Some(1),
            (_, &[place @ 0..3]) => Some(place as u64 + 1),
            _ => None,
        });
        suggestion
    }

    pub fn name(&self) -> String {
        self.patterns.iter().map(|pattern| &*pattern.name).collect::<Vec<_>>().join(" + ")
    }

    fn fits(&self) -> bool {
        self.obstacles.is_empty()
    }

    fn has(&self, property: &str) -> bool {
        self.patterns.iter().any(|pattern| pattern.profile.has(property))
    }

    fn handles(&self, fault: &Fault) -> bool {
        self.patterns.iter().any(|pattern| pattern.profile.handles.contains(&fault))
    }

    /// Whether it uses a safe state, but only as a last resort.
    fn stops_at_last(&self) -> bool {
        !self.has(SAFE_STATE) && self.patterns.iter().any(|pattern| pattern.formula.can_run_out())
    }

    /// Versions run on the channels that are there. Any other pattern adds its own to the first.
    fn channels(&self) -> u64 {
        let of = |versions| {
            let members = self
                .patterns
                .iter()
                .filter(move |pattern| pattern.formula.scheme.has_versions() == versions);
            members.map(|pattern| pattern.profile.channels)
        };
        of(true).fold(1 + of(false).map(|channels| channels - 1).sum::<u64>(), u64::max)
    }

    /// Whether it has a quality where that counts: in the member that deals with each tolerable fault.
    fn throughout(&self, faults: &[&Fault], quality: impl Fn(&Pattern) -> bool) -> bool {
        let good = || self.patterns.iter().filter(|pattern| quality(pattern));
        let mut tolerable = faults.iter().filter(|fault| fault.tolerable && self.handles(fault));
        good().next().is_some()
            && tolerable.all(|fault| good().any(|pattern| pattern.profile.handles.contains(fault)))
    }

    /// Says that it has a thing or lacks it, by the first or the second of `verbs`.
    fn demand(&mut self, met: bool, verbs: [&str; 2], thing: &str) {
        let list = if met { &mut self.reasons } else { &mut self.obstacles };
        list.push(format!("{} {thing}", verbs[usize::from(!met)]));
    }

    fn weigh(&mut self, question: &Question, answer: Option<usize>, faults: &[&Fault]) {
        match (&question.rule, answer) {
            (Rule::Faults, _) => self.weigh_faults(faults),
            (Rule::Resource(thing), None) if self.has(question.name) => {
                self.conditions.push((*thing).into())
            }
            (Rule::Resource(thing), Some(0)) if self.has(question.name) => {
                self.reasons.push(format!("makes use of {thing}"))
            }
            (Rule::Resource(_), Some(1)) if question.name == SAFE_STATE && self.stops_at_last() => {
                self.cautions.push(
                    "can be left with no result, and with no safe state that is unsafe too: go by `unreliability`".into(),
                )
            }
            (Rule::Resource(thing), Some(1)) => {
                self.demand(!self.has(question.name), ["does without", "needs"], thing);
            }
            (Rule::Tolerance(action), Some(0)) => {
                let met = self.throughout(faults, |pattern| pattern.profile.has(question.name));
                self.demand(met, ["can", "cannot"], action);
            }
            (Rule::Monitoring(action), Some(0)) => self.demand(self.has(question.name), ["can", "cannot"], action),
            (Rule::Detection, Some(level)) => {
                let met = self.throughout(faults, |pattern| pattern.profile.detection >= level);
                let detection = format!("{} detection", LEVELS[level]);
                self.demand(met, ["reaches", "falls short of"], &detection);
            }
            (Rule::Preference(options), Some(place)) => {
                let ((wanted, words), (other, other_words)) = (options[place], options[1 - place]);
                if self.has(wanted) {
                    self.preferred += 1;
                    self.reasons.push(format!("is made for {words}"));
                } else if self.has(other) {
                    self.cautions.push(format!("is made for {other_words}"));
                }
            }
            (Rule::Sil, Some(place)) => self.weigh_sil(place as u8 + 1),
            _ => {}
        }
    }

    fn weigh_faults(&mut self, wanted: &[&Fault]) {
        let words = |faults: &[&Fault], handled: bool, separator: &str| {
            let listed = faults.iter().filter(|fault| self.handles(fault) == handled);
            listed.map(|fault| fault.words).collect::<Vec<_>>().join(separator)
        };
        let asked = FAULTS.iter().filter(|fault| wanted.is_empty() || wanted.contains(fault));
        let (handled, missed) =
            (words(&Vec::from_iter(asked), true, ", "), words(wanted, false, " or "));
        let met = missed.is_empty();
        self.demand(
            met,
            ["deals with", "does not deal with"],
            if met { &handled } else { &missed },
        );
    }

    fn weigh_channels(&mut self, most: Option<u64>) {
        let needed = self.channels();
        let takes = if needed == 1 {
            "one hardware channel".into()
        } else {
            format!("{needed} hardware channels")
        };
        match most {
            Some(most) => self.demand(needed <= most, ["runs on", "needs"], &takes),
            None if needed > 1 => self.conditions.push(takes),
            None => {}
        }
    }

    fn weigh_sil(&mut self, sil: u8) {
        let grade = recommendation(&self.patterns, sil);
        let list = match grade {
            Recommendation::Not | Recommendation::WeaklyNot => &mut self.obstacles,
            Recommendation::Neutral => &mut self.cautions,
            _ => &mut self.reasons,
        };
        list.push(format!("is graded \"{}\" for SIL {sil}", grade.words()));
        // A pattern of one highly recommended technique would otherwise lead the list.
        if self.patterns.iter().all(|pattern| pattern.profile.detection == 0) {
            self.cautions.push("catches too little to carry a SIL by itself".into());
        }
        self.grade = Some(grade);
    }
}
