//! How much testing each target takes, and how far it has come.

use super::Subject;
use super::beliefs::axis_label;
use crate::assess::plan::{Bench, Planner};
use crate::assess::{Assessment, Requirement, Scenario, States, TargetResult, Testing};
use crate::assess::{Tested, Treatment};
use crate::belief::{Observed, Scale};
use crate::case::Id;
use crate::case::prior::words;
use crate::exhibit::{Axis, Exhibit, Mark, Plot, Series, Style};
use crate::output::report::body::Body;
use crate::output::report::figure::gsn::Tone;
use crate::output::report::markup::anchor;
use crate::output::report::view::Row;
use crate::units::{Round, figure, percent};

/// One way to meet a target: by testing one of the quantities that it rests on.
struct Campaign<'a> {
    claim: Id,
    target: &'a TargetResult,
    quantity: Id,
    tested: &'a Tested,
    /// The credited exposure that is planned and not yet counted.
    planned: f64,
}

fn campaigns<'a>(
    assessment: &'a Assessment,
    targets: impl IntoIterator<Item = (Id, &'a TargetResult)>,
) -> Vec<Campaign<'a>> {
    let campaign = |claim, target, quantity| {
        let tested = assessment.tested(quantity)?;
        let credit = |test| {
            assessment
                .source(test)
                .and_then(|source| source.outcome.test.as_ref())
                .map_or(0.0, |test| test.credited)
        };
        let plans = tested.uses.iter().filter(|used| used.treatment == Treatment::Planned);
        let planned = plans.fold(0.0, |sum, used| sum + used.as_run.exposure * credit(used.test));
        Some(Campaign { claim, target, quantity, tested, planned })
    };
    let of_target = |(claim, target)| {
        assessment.testable(target).filter_map(move |quantity| campaign(claim, target, quantity))
    };
    targets.into_iter().flat_map(of_target).collect()
}

impl Campaign<'_> {
    /// The test begun again, and taken this far.
    fn at(&self, failures: u64, exposure: f64) -> Scenario {
        let steps = [Testing::Restart, Testing::Further(Observed { failures, exposure })];
        Scenario { testing: steps.map(|step| (self.quantity, step)).into(), ..Scenario::default() }
    }

    /// Exposure that is done or planned.
    fn credited(&self, exposure: f64) -> String {
        self.tested.unit.exposure().show(exposure, Round::Down)
    }

    fn needed(&self, exposure: f64) -> String {
        if exposure.is_finite() {
            words::exposure_needed(exposure, self.tested.unit.exposure())
        } else {
            "no amount is enough".into()
        }
    }

    fn remaining(&self, assessment: &Assessment) -> f64 {
        assessment
            .needs(self.claim)
            .iter()
            .find(|need| need.quantity == self.quantity)
            .map_or(0.0, |need| need.exposure.value)
    }

    /// A row that ends with whether the target is met once the plan is carried out.
    fn row(&self, subject: &Subject, body: &Body, figures: &[String]) -> Row {
        let outcome = subject.carried_out().and_then(|outcome| outcome.target(self.claim));
        let (tone, word) = match outcome.is_some_and(TargetResult::is_met) {
            true => (Tone::Good, "enough"),
            false => (Tone::Open, "falls short"),
        };
        let links = [self.claim, self.quantity].map(|id| subject.link(body, id));
        let figures = figures.iter().map(|figure| body.words(figure));
        Row::new(
            links
                .into_iter()
                .chain(figures)
                .chain([body.markup().status(tone, word)])
                .collect::<Vec<_>>(),
        )
    }
}

/// The exposure that each target takes from the start.
pub fn time(subject: &Subject, body: &mut Body) {
    let (assessment, targets) = (subject.assessment, subject.illustrated(body));
    let row = |campaign: &Campaign| {
        let Campaign { target, quantity, tested, planned, .. } = *campaign;
        let takes =
            campaign.needed(assessment.further_exposure(target, quantity, &campaign.at(0, 0.0)));
        campaign.row(
            subject,
            body,
            &[target.required_text(), takes, campaign.credited(tested.seen.exposure + planned)],
        )
    };
    let columns =
        ["Claim", "Test of", "Target", "Takes, with no failure", "Done or planned", "The plan"];
    body.table(
        "The test exposure that each target takes",
        &columns,
        campaigns(assessment, targets).iter().map(row).collect(),
    );
}

pub fn progress(subject: &Subject, body: &mut Body) {
    let row = |campaign: &Campaign| {
        let figures = [
            campaign.credited(campaign.tested.seen.exposure),
            campaign.tested.seen.failures.to_string(),
            if subject.assessment.needs(campaign.claim).is_empty() {
                "none".into()
            } else {
                campaign.needed(campaign.remaining(subject.assessment))
            },
            if campaign.planned > 0.0 {
                campaign.credited(campaign.planned)
            } else {
                "none".into()
            },
        ];
        campaign.row(subject, body, &figures)
    };
    let columns = [
        "Claim",
        "Test of",
        "Credited so far",
        "Failures",
        "Still needed",
        "Still planned",
        "The plan",
    ];
    body.table(
        "Testing so far, against the plan",
        &columns,
        campaigns(subject.assessment, subject.targets()).iter().map(row).collect(),
    );
}

pub fn curves(subject: &Subject, body: &mut Body) {
    for campaign in campaigns(subject.assessment, subject.illustrated(body)) {
        body.exhibits(curve(subject, &campaign).map(Exhibit::Plot).as_slice());
    }
}

/// What the target is judged by, against exposure, with the failures held at those seen so far.
fn curve(subject: &Subject, campaign: &Campaign) -> Option<Plot> {
    let (assessment, target, tested) = (subject.assessment, campaign.target, campaign.tested);
    let Observed { failures, exposure: today } = tested.seen;
    let needed = Some(today + campaign.remaining(assessment))
        .filter(|needed| needed.is_finite() && *needed > today);
    let end = 1.15 * needed.unwrap_or(0.0).max(today + campaign.planned);
    let (exposure, unit) = (tested.unit.exposure(), target.value.unit);
    let (mut y, required) = match target.requirement {
        Requirement::Mean { limit, .. } => (
            Axis::logarithmic(axis_label(&format!("Mean of {}", target.of.text), unit)),
            Mark::Horizontal {
                y: unit.shown(limit),
                label: format!("limit {}", unit.show(limit, Round::Exact)),
            },
        ),
        Requirement::Confidence { confidence, .. } | Requirement::Survive { confidence, .. } => (
            Axis::linear("Confidence (%)"),
            Mark::Horizontal {
                y: 100.0 * confidence,
                label: format!("required {} %", figure(100.0 * confidence, Round::Exact)),
            },
        ),
    };
    let is_mean = target.requirement.confidence().is_none();
    let point = |x: f64, achieved: f64| {
        (exposure.shown(x), if is_mean { unit.shown(achieved) } else { 100.0 * achieved })
    };
    let achieved = |x: f64| {
        let values = assessment.values_if(&campaign.at(failures, x), &[&target.of]).ok()?;
        Some(point(x, target.requirement.achieved(values.first()?)))
    };
    // Each point of a sampled value costs a whole run of its models.
    let steps = if target.value.law().is_some() { 40 } else { 12 };
    let least = if tested.scale == Scale::Demands { failures as f64 } else { 0.0 };
    let grid = (1..=steps)
        .map(|step| end * (f64::from(step) / f64::from(steps)).powi(2))
        .filter(|&x| x > least);
    let now = point(today, target.achieved);
    let (mut past, mut ahead): (Vec<_>, Vec<_>) =
        grid.filter_map(achieved).partition(|point| point.0 < now.0);
    ahead.first()?;
    past.push(now);
    ahead.insert(0, now);
    if let Some(required) = target.requirement.confidence() {
        // A strong prior starts near the top, and would be a flat line on an axis from zero.
        let lowest =
            past.iter().chain(&ahead).map(|point| point.1).fold(100.0 * required, f64::min);
        let span = (1.1 * (100.0 - lowest)).min(100.0);
        y.range = Some((100.0 - span, 100.0 + 0.04 * span));
    }

    let shown = if is_mean { target.achieved_text() } else { percent(target.achieved) };
    let label = format!("today: {shown} at {}", campaign.credited(today));
    let mut marks = vec![required, Mark::Point { x: now.0, y: now.1, label }];
    marks.extend(needed.map(|x| Mark::Vertical {
        x: exposure.shown(x),
        label: format!("met at {}", campaign.needed(x)),
    }));
    let (claim, quantity) = (subject.name(campaign.claim), subject.name(campaign.quantity));
    Some(Plot {
        title: format!(
            "{} of {claim} against the exposure of {quantity}",
            if is_mean { "The mean in the target" } else { "Confidence in the target" }
        ),
        x: Axis {
            range: Some((0.0, exposure.shown(end))),
            ..Axis::linear(axis_label("Credited exposure", exposure))
        },
        y,
        series: vec![
            Series::new(format!("With {} so far", words::failures(failures)), Style::Line, past),
            Series::new("If no further failure occurs", Style::Dashed, ahead),
        ],
        marks,
    })
}

pub fn plans(subject: &Subject, body: &mut Body) {
    let bench = Bench::default();
    let mut planner = Planner::new(subject.assessment, &bench);
    for (id, target) in subject.illustrated(body) {
        let exhibits = planner.exhibits(id);
        if !exhibits.is_empty() {
            let title =
                format!("{}: {} {}", subject.name(id), target.of.text, target.required_text());
            body.heading(title, format!("plan-{}", anchor(subject.name(id))));
            body.exhibits(&exhibits);
        }
    }
}
