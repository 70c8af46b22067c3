//! A plan as text and tables.

use super::{FAILURES_AHEAD, Plan, Risk, Trade};
use crate::assess::Assessment;
use crate::belief::Prior;
use crate::case::Id;
use crate::case::prior::words::{chance, exposure_needed, failures, nearest};
use crate::exhibit::{Exhibit, Table};
use crate::units::{Amount, Round, Unit, figure};

/// The means of testing, which turn exposure into calendar time.
pub struct Bench {
    /// The numbers of rigs to compare.
    pub rigs: Vec<u32>,
    /// The exposure of one rig per calendar time, for any of the kinds of exposure.
    pub paces: Vec<Amount>,
}

impl Default for Bench {
    fn default() -> Self {
        Self { rigs: vec![1, 2, 4, 8], paces: Vec::new() }
    }
}

impl Bench {
    /// Whether a pace is one for the plan's kind of exposure.
    pub fn suits(pace: Amount, plan: &Plan) -> bool {
        pace.unit.times(Unit::HOURS).matches(plan.tested.unit.exposure())
    }

    /// Exposure per hour on one rig. Time passes round the clock unless a pace says otherwise.
    fn pace(&self, plan: &Plan) -> Option<f64> {
        let stated =
            self.paces.iter().find(|&&pace| Self::suits(pace, plan)).map(|pace| pace.value);
        stated.or(plan.tested.unit.is_per_time().then_some(1.0))
    }

    /// The calendar days in which so many rigs gather a credited exposure.
    pub fn days(&self, plan: &Plan, rigs: u32, exposure: f64) -> Option<f64> {
        Some(exposure / (plan.credited * self.pace(plan)? * f64::from(rigs) * 24.0))
    }
}

/// Lays out the plans of several claims in turn, and says only once what two have in common.
pub struct Planner<'a> {
    assessment: &'a Assessment,
    bench: &'a Bench,
    shown: Vec<Plan<'a>>,
}

impl<'a> Planner<'a> {
    pub fn new(assessment: &'a Assessment, bench: &'a Bench) -> Self {
        Self { assessment, bench, shown: Vec::new() }
    }

    /// The obstacles to a claim's target, and its plans.
    pub fn exhibits(&mut self, claim: Id) -> Vec<Exhibit> {
        let obstacles = self.assessment.plan_obstacles(claim).into_iter().map(Exhibit::Text);
        let plans = self.assessment.plans(claim, FAILURES_AHEAD);
        obstacles.chain(plans.into_iter().flat_map(|plan| self.lay_out(plan))).collect()
    }

    pub fn lay_out(&mut self, plan: Plan<'a>) -> Vec<Exhibit> {
        let case = &self.assessment.case;
        let name = &*case[plan.quantity].id;
        let in_doubt = self
            .assessment
            .target(plan.claim)
            .is_some_and(|target| target.reservations.doubt.is_some());
        let mut exhibits = vec![Exhibit::Text(standing(&plan, name, in_doubt))];
        match self.shown.iter().find(|earlier| earlier.has_the_rule_of(&plan)) {
            Some(twin) => exhibits.push(Exhibit::Text(format!(
                "The stopping rule is that of `{}`, above.",
                case[twin.claim].id
            ))),
            None => exhibits.extend(self.stopping_rule(&plan, name)),
        }
        let trade =
            plan.trade.iter().map(|trade| trade_table(&plan, trade, name, &case[trade.model].id));
        exhibits.extend(trade.map(Exhibit::Table));
        self.shown.push(plan);
        exhibits
    }

    fn stopping_rule(&self, plan: &Plan, name: &str) -> Vec<Exhibit> {
        let mut exhibits = vec![Exhibit::Plot(self.assessment.stopping_chart(plan))];
        if plan.restart() == 0.0 && plan.left.iter().all(|&left| left == 0.0) {
            exhibits.push(Exhibit::Text(format!(
                "It would still be enough after {} more.",
                failures(plan.ahead())
            )));
        } else {
            exhibits.push(Exhibit::Table(costs(plan, name)));
            exhibits.extend(calendar(plan, self.bench).map(Exhibit::Table));
        }
        if let Some(risk) = &plan.risk
            && plan.most_with_fixes(1) > 0.0
        {
            exhibits.push(Exhibit::Table(chances(plan, risk, name)));
        }
        exhibits.extend(warning(plan).map(Exhibit::Text));
        exhibits
    }
}

impl Assessment {
    /// What stands against a target besides too little testing, as sentences.
    pub fn plan_obstacles(&self, claim: Id) -> Vec<String> {
        let Some(target) = self.target(claim) else { return Vec::new() };
        let refuted = target
            .refutation
            .iter()
            .map(|why| format!("The evidence is against this target: {why}."));
        let doubted = target
            .reservations
            .doubt
            .iter()
            .map(|why| format!("Whatever the exposure, the target stays open while {why}."));
        let hopeless =
            self.dead_end(claim).map(|why| format!("The target is out of reach: {why}."));
        refuted.chain(doubted).chain(hopeless).collect()
    }
}

fn needed(plan: &Plan, exposure: f64) -> String {
    match exposure {
        0.0 => "none".into(),
        f64::INFINITY => "out of reach".into(),
        _ => exposure_needed(exposure, plan.tested.unit.exposure()),
    }
}

fn standing(plan: &Plan, name: &str, in_doubt: bool) -> String {
    let (seen, unit) = (plan.tested.seen, plan.tested.unit.exposure());
    let so_far = match (seen.exposure, seen.failures) {
        (0.0, 0) => "has no testing yet".into(),
        _ => {
            format!("has {} in {}", failures(seen.failures), unit.show(seen.exposure, Round::Down))
        }
    };
    let outlook = match plan.left[0] == 0.0 {
        true if in_doubt => "That would be enough only if the doubt above were removed".into(),
        true => "That is enough".into(),
        false => format!("It needs {} more without failure", needed(plan, plan.left[0])),
    };
    let credit = match plan.credited {
        1.0 => String::new(),
        share => format!(
            " These are credited exposures: a test that is credited at {} must run {} times as long.",
            chance(share, Round::Exact),
            figure(share.recip(), Round::Up)
        ),
    };
    format!("`{name}` {so_far}. {outlook}.{credit}")
}

fn costs(plan: &Plan, name: &str) -> Table {
    let columns = [
        "More failures",
        "Program unchanged",
        "Fixed: after the last fix",
        "Fixed: at most, in all",
    ];
    let mut table = Table::new(format!("Exposure of {name} still to run"), &columns);
    for (more, &left) in (0..).zip(&plan.left) {
        let fixed = [plan.restart(), plan.most_with_fixes(more)];
        let [restart, in_all] =
            fixed.map(|exposure| if more == 0 { "–".into() } else { needed(plan, exposure) });
        table.row([more.to_string(), needed(plan, left), restart, in_all]);
    }
    table
}

fn calendar(plan: &Plan, bench: &Bench) -> Option<Table> {
    let (unit, daily) = (plan.tested.unit.exposure(), 24.0 * bench.pace(plan)?);
    let daily =
        if unit.is_time() { Unit::HOURS } else { unit }.show(nearest(daily, unit, 6), Round::Down);
    let columns = ["Rigs", "No more failures", "One more, program unchanged", "After a fix"];
    let mut table =
        Table::new(format!("Calendar time, with each rig running {daily} a day"), &columns);
    let span = |days: f64| match days {
        0.0 => "none".into(),
        f64::INFINITY => "out of reach".into(),
        ..1.0 => Unit::HOURS.show(24.0 * days, Round::Up),
        ..1000.0 => format!("{} d", days.ceil()),
        _ => format!("{} yr", figure(days / 365.0, Round::Up)),
    };
    for &rigs in &bench.rigs {
        let days = [plan.left[0], *plan.left.get(1)?, plan.restart()]
            .map(|left| bench.days(plan, rigs, left));
        table.row([rigs.to_string()].into_iter().chain(days.into_iter().flatten().map(span)));
    }
    Some(table)
}

fn chances(plan: &Plan, risk: &Risk, name: &str) -> Table {
    let (title, more) = if plan.left[0] == 0.0 {
        ("Chance of passing a new test", "")
    } else {
        ("Chance of passing from here", " more")
    };
    let columns = [
        format!("True {name}"),
        format!("With no{more} failures"),
        format!("Testing on through {}{more}", plan.ahead()),
    ];
    let mut table = Table { title: title.into(), columns: columns.into(), rows: Vec::new() };
    let (unit, limit) = (plan.tested.unit, risk.at_limit.value);
    for row in &plan.chances {
        // For a good system it is a hope, and for a bad one a risk.
        let round = if row.value < limit { Round::Down } else { Round::Up };
        let value = unit.show(nearest(row.value, unit, 4), Round::Exact);
        let value = if row.value == limit { format!("{value} (the limit)") } else { value };
        table.row([value, chance(row.fixed_length, round), chance(row.testing_on, round)]);
    }
    table
}

fn warning(plan: &Plan) -> Option<String> {
    if plan.restart() == 0.0 {
        return Some("The target is met before any testing, so a new version would pass untested, however bad it was.".into());
    }
    let Risk { at_limit, restarting } = plan.risk.as_ref()?;
    let [fixed, on, restarting] = [at_limit.fixed_length, at_limit.testing_on, *restarting]
        .map(|risk| chance(risk, Round::Up));
    let prior = match plan.tested.prior {
        Prior::Uniform | Prior::Jeffreys => "",
        _ => {
            " These figures rest on the stated prior, which a fixed version is given too, though a failure may be a reason to weaken it."
        }
    };
    Some(format!(
        "A system exactly at the limit passes a new test of fixed length with a chance of {fixed}. Through {}, \
         testing on makes that {on}, and restarting after fixes that do no good {restarting}. \
         Agree beforehand how many failures end the test.{prior}",
        failures(plan.ahead())
    ))
}

fn trade_table(plan: &Plan, trade: &Trade, name: &str, model: &str) -> Table {
    let title = format!("Testing of {name} against the doubt about channel B in {model}");
    let mut table =
        Table::new(title, &["PNP_B, taken as certain", "Exposure in all", "Still to run"]);
    for &(doubt, total) in &trade.points {
        let left = (total - plan.tested.seen.exposure).max(0.0);
        table.row([figure(doubt, Round::Exact), needed(plan, total), needed(plan, left)]);
    }
    table
}
