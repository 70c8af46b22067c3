//! PNP_B, from the doubts that remain about each way in which a proof of perfection could be wrong.

use crate::case::{Context, Fields, Id, Input, Kind, Model, Reader, keys};
use crate::exhibit::{Exhibit, Table};
use crate::source::Finding;
use crate::units::Unit;
use crate::value::{Breach, Sense, Side, Value};

/// Burns & Littlewood (2010), section IV-C. Leaving one out would count its doubt as 0.
const ALWAYS: [&str; 4] = ["hardware-model", "theory", "tools", "misuse"];

keys! { VULNERABILITY:
    /// The probability that it breaks perfection, given the argument.
    DOUBT: required Number(Expect::PROBABILITY, LowerIsOptimistic), called(Code::InputRosier);
    /// The goal behind that figure. While it is not supported, the doubt is 1.
    ARGUED_BY: required Text;
}

keys! { KEYS:
    /// All of `hardware-model`, `theory`, `tools` and `misuse`, and any more.
    VULNERABILITIES: required Named(&Fields(VULNERABILITY)), presence(RemovingIsOptimistic), called(Code::InputRosier);
}

pub const KIND: Kind = Kind {
    name: "perfection",
    help: "The probability that a channel is not perfect, from the doubts about its analysis.",
    keys: &[KEYS],
    judges: false,
    read,
};

struct Perfection(Vec<Vulnerability>);

struct Vulnerability {
    name: String,
    doubt: Input,
    argued_by: Id,
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let listed = fields.get(VULNERABILITIES);
    let pairs = reader.named(listed);
    let left_out: Vec<_> = ALWAYS
        .into_iter()
        .filter(|&name| {
            crate::case::keyword(name, pairs.iter().map(|pair| pair.0.name())).is_none()
        })
        .collect();
    if !left_out.is_empty() {
        let finding = finding!(MissingKey, "`vulnerabilities` lacks {}", left_out.join(", "));
        reader
            .findings
            .push(finding.at(&listed.key?.at).hint("a doubt that is left out would count as 0"));
    }
    let vulnerabilities = pairs.iter().filter_map(|pair| {
        let (name, fields) = (pair.0.name(), reader.fields(pair, &[VULNERABILITY])?);
        let doubt = reader.part(name, |reader| reader.value(fields.get(DOUBT)));
        Some(Vulnerability {
            name: name.into(),
            argued_by: reader.goal(fields.get(ARGUED_BY))?,
            doubt: doubt?,
        })
    });
    Some(Box::new(Perfection(vulnerabilities.collect())))
}

/// An input as a probability of imperfection, with a warning if it cannot be taken as it stands.
pub(super) fn imperfection(context: &mut Context, input: Input) -> Value {
    let (stated, formula) = (context.value(input), &context.entry()[input]);
    let counted = stated.as_imperfection(&formula.text);
    if let (None, Some((_, why))) = (stated.meaning.withheld(), counted.meaning.withheld())
        && counted.known() == Some(1.0)
    {
        context.report(finding!(NotImperfection, "{}", why.why).at(&formula.at).hint(&*why.remedy));
    }
    counted
}

impl Model for Perfection {
    fn measures(&self) -> Vec<String> {
        vec!["imperfect".into()]
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let id = &context.entry().id;
        let mut table = Table::new(
            "Threats to perfection",
            &["Vulnerability", "Doubt stated", "Argued by", "Doubt counted"],
        );
        let (mut doubts, mut unargued, mut unfit) = (Vec::new(), Vec::new(), None);
        for Vulnerability { name, doubt, argued_by } in &self.0 {
            let (stated, goal) = (context.value(*doubt), &*context.case[*argued_by].id);
            let doubt = imperfection(context, *doubt);
            let counted = if !context.is_supported(*argued_by) {
                unargued.push(format!("`{name}` (`{goal}`)"));
                format!("1, as {goal} is not supported")
            } else if let Some(fault) = (context.against_perfection)(*argued_by) {
                let counted = format!("1, as it rests on {}", fault.why.replace('`', ""));
                unfit.get_or_insert((name, goal, fault));
                counted
            } else {
                doubt.show()
            };
            table.row([name.clone(), stated.show(), goal.into(), counted]);
            doubts.push(doubt);
        }
        let mean: Option<f64> = doubts.iter().map(Value::exact_mean).sum();
        let sum = |doubts: &[f64]| doubts.iter().sum::<f64>().min(1.0);
        let rising: Vec<_> = doubts.iter().map(|doubt| (doubt, Side::Below)).collect();
        let sum = Value::map(&doubts, Unit::NUMBER, sum).monotone_in(&rising, sum);
        let worst = || Value::certain(1.0, Unit::NUMBER).only_a_bound(&format!("{id}.imperfect"));
        let (imperfect, formula) = if !unargued.is_empty() {
            let unargued = unargued.join(", ");
            context.report(finding!(
                PerfectionUnargued,
                "`{id}.imperfect` is 1, as nothing yet answers {unargued}"
            ));
            (worst(), "1, because a doubt whose goal is not supported counts as 1")
        } else if let Some((name, goal, Breach { why, remedy })) = unfit {
            let why = format!("`{id}.imperfect` is 1, as `{goal}` answers `{name}` with {why}");
            context.report(finding!(NotImperfection, "{why}").hint(&*remedy));
            (
                worst().in_place_of(sum.known().unwrap_or(0.0), Breach::new(why, remedy)),
                "1, because a doubt that is answered from measured times or a failed test counts as 1",
            )
        } else {
            // Capping can only lower the mean, so the sum of the means is safe.
            (
                mean.map_or(sum.clone(), |mean| sum.with_mean(mean.min(1.0))),
                "the sum of the doubts, at most 1",
            )
        };
        context.give(
            "imperfect",
            imperfect.meaning(Sense::Imperfection),
            formula,
            "Boole's inequality; Burns & Littlewood (2010), section IV-C",
        );
        context.assume(format!(
            "`{}` lists every threat to perfection, and each doubt stays within its stated figure.",
            context.entry().id
        ));
        context.show(Exhibit::Table(table));
        Ok(())
    }
}
