//! Warns where `time` flatters proof-tested parts.

use super::Study;
use super::request::{Request, Span};
use super::sample::Sample;
use crate::case::Context;
use crate::models::logic::tree::Schedule;
use crate::units::{Round, Unit};
use crate::value::Side;

/// An average may fall this far short of the long run unremarked.
const NEAR_ENOUGH: f64 = 0.95;

/// `sample` has each input at its mean.
pub fn check(study: &Study, sample: &Sample, requests: &[Request], context: &mut Context) {
    if !study.tree.terms.any_tested() {
        return;
    }
    let averaged = requests.iter().any(|request| request.span == Span::Average);
    // A headline stands beside its average, and misleads only if something rests on it.
    let inputs = context.case.entries.iter().flat_map(|entry| &entry.inputs);
    let used: Vec<_> = inputs
        .flat_map(|formula| &formula.references)
        .filter(|used| used.entry == context.id)
        .map(|used| &used.measure)
        .collect();
    let moments: Vec<_> = requests
        .iter()
        .filter(|request| request.span == Span::Moment)
        .filter(|request| !averaged || used.contains(&&request.name))
        .collect();
    let schedules = study.tree.terms.schedules(&sample.at_end().values);
    let short = schedules.iter().find(|schedule| {
        (averaged && schedule.share_of_long_run(sample.time) < NEAR_ENOUGH)
            || (!moments.is_empty() && sample.time < schedule.interval * NEAR_ENOUGH)
    });
    if let Some(Schedule { interval, .. }) = short {
        let hint = "let `time` be the service life, or many whole intervals";
        context.report(study.tree.place(finding!(ShortMission, "`time` covers too little of the proof tests every {}, so the result is better than in the long run",
            Unit::HOURS.show(*interval, Round::Exact)).hint(hint)));
    }
    let flatters = |request: &&&Request| {
        let at = |time| (request.compute)(&sample.ending(time)).unwrap_or(f64::NAN);
        let (now, slack) = (at(sample.time), 1.0 + 1e-6);
        sample.over_time(at).is_ok_and(|mean| match request.safer {
            Side::Below => mean > now * slack,
            Side::Above => 1.0 - mean > (1.0 - now) * slack + 1e-9,
        })
    };
    if schedules.iter().any(|schedule| !schedule.is_due(sample.time))
        && let Some(request) = moments.iter().find(flatters)
    {
        let hint = "use the average, or let `time` fall on a test";
        context.report(
            study.tree.place(
                finding!(
                    JustTested,
                    "`{}` is taken soon after a proof test, and is better than its average",
                    request.name
                )
                .hint(hint),
            ),
        );
    }
}

impl Schedule {
    /// Whether `time` falls on a test, when the part is at its worst.
    fn is_due(&self, time: f64) -> bool {
        let tests = (time - self.first) / self.interval;
        (tests - tests.round()).abs() < 1e-9
    }

    /// A part's average up to `time` over that in the long run, to first order in its rate.
    fn share_of_long_run(&self, time: f64) -> f64 {
        let Self { first, interval, repair } = *self;
        let down = if time <= first {
            time * time / 2.0
        } else {
            let whole = ((time - first) / interval).floor();
            let last_test = first + whole * interval;
            let hidden = first * first + whole * interval * interval + (time - last_test).powi(2);
            let last_span = if whole > 0.0 { interval } else { first };
            hidden / 2.0
                + (last_test - last_span) * repair
                + last_span * repair.min(time - last_test)
        };
        down / time / (interval / 2.0 + repair)
    }
}
