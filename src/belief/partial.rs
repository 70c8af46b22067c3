//! Conservative Bayesian inference: the worst posterior over all priors that fit a partial belief.
//!
//! The worst prior always has two points, one at the floor or the goal and one above the goal
//! (Bishop et al. 2011; Zhao et al. 2019). Which two depends on the question. The sums are in
//! hazards, x for a rate and −ln(1 − x) for demands, so that one likelihood serves both.

use super::law::survival_by_quadrature;
use super::{Aim, Law, Observed, Scale};
use crate::solve::roots::least;
use crate::solve::special::{logistic, logit};
use crate::units::AT_THE_LIMIT;

const TOLERANCE: f64 = 1e-13;

#[derive(Debug)]
pub(super) struct Partial {
    scale: Scale,
    goal: f64,
    floor: f64,
    /// The log-odds stated for the goal.
    odds: f64,
    failures: f64,
    survived: f64,
}

/// One of the two points of a worst prior.
#[derive(Clone, Copy, Debug)]
pub struct Mass {
    pub value: f64,
    pub prior: f64,
    pub posterior: f64,
}

/// The worst answer to one question, and the two hazards of the prior that gives it.
struct Worst {
    answer: f64,
    low: f64,
    high: f64,
}

impl Partial {
    pub fn new(goal: f64, confidence: f64, floor: f64, scale: Scale, seen: Observed) -> Self {
        let (failures, survived) = (seen.failures as f64, seen.survived(scale));
        Self { scale, goal, floor, odds: logit(confidence), failures, survived }
    }

    fn ln_likelihood(&self, hazard: f64) -> f64 {
        let failed =
            if self.failures > 0.0 { self.failures * self.scale.value(hazard).ln() } else { 0.0 };
        if self.survived > 0.0 { failed - self.survived * hazard } else { failed }
    }

    /// The hazard with the greatest likelihood.
    fn likeliest(&self) -> f64 {
        match self.scale {
            _ if self.failures == 0.0 => 0.0,
            Scale::Rate => self.failures / self.survived,
            Scale::Demands => (self.failures / self.survived).ln_1p(),
        }
    }

    /// The floor or the goal, whichever has the lower `score`, with that score.
    /// Every score used here is concave, so nothing between the two is lower.
    fn weaker_end(&self, score: impl Fn(f64) -> f64) -> (f64, f64) {
        let [floor, goal] =
            [self.floor, self.goal].map(|x| self.scale.hazard(x)).map(|h| (h, score(h)));
        if floor.1 < goal.1 { floor } else { goal }
    }

    /// The least posterior log-odds that the value is below `limit`.
    fn worst_odds(&self, limit: f64) -> Worst {
        let (low, support) = self.weaker_end(|h| self.ln_likelihood(h));
        let high = self.scale.hazard(limit.max(self.goal)).max(self.likeliest());
        // A prior may put its mass on the goal itself, which is not below the goal.
        if limit <= self.goal * (1.0 + AT_THE_LIMIT) {
            return Worst { answer: f64::NEG_INFINITY, low: self.scale.hazard(self.goal), high };
        }
        let certain = self.scale == Scale::Demands && limit > 1.0;
        let odds =
            if certain { f64::INFINITY } else { self.odds + support - self.ln_likelihood(high) };
        Worst { answer: if odds.is_nan() { f64::NEG_INFINITY } else { odds }, low, high }
    }

    /// The greatest h for which some posterior survives `further` only as often as the known hazard h
    /// would. As `further` tends to 0, this is the greatest mean hazard.
    ///
    /// A posterior is worse than h if its upper point gains more on h than its lower point loses,
    /// each weighted by prior and likelihood. So each point can be chosen on its own.
    fn worst_hazard(&self, further: f64) -> Worst {
        // ln of (exp(−from·t) − exp(−(from + gap)·t)) / t.
        let ln_step = |from: f64, gap: f64| {
            if further > 0.0 {
                (-(-gap * further).exp_m1() / further).ln() - from * further
            } else {
                gap.ln()
            }
        };
        let ln_slope = |x: f64, t: f64| if t > 0.0 { t / (x * t).exp_m1() } else { 1.0 / x };
        let per_demand = f64::from(self.scale == Scale::Demands);
        let typical = (1.0 + self.failures) / (self.survived + further);
        let goal = self.scale.hazard(self.goal);
        let balance = |excess: f64| {
            let level = goal + excess;
            let rise = |gap| {
                ln_slope(gap, further) + self.failures * ln_slope(level + gap, per_demand)
                    - self.survived
            };
            let gap = least(rise, typical, 1e-8);
            let gain = self.ln_likelihood(level + gap) + ln_step(level, gap);
            let (low, loss) =
                self.weaker_end(|h| self.ln_likelihood(h) + ln_step(h, goal - h + excess));
            Worst { answer: gain - loss - self.odds, low, high: level + gap }
        };
        let excess = least(|excess| balance(excess).answer, typical, TOLERANCE);
        if excess.is_finite() {
            Worst { answer: goal + excess, ..balance(excess) }
        } else {
            Worst {
                answer: excess,
                low: self.weaker_end(|h| self.ln_likelihood(h)).0,
                high: excess,
            }
        }
    }

    /// The mean of a probability is the chance that one more demand fails.
    fn worst_mean(&self) -> Worst {
        self.worst_hazard(f64::from(self.scale == Scale::Demands))
    }

    /// The two points of the prior that is worst for `aim`. The first has the stated confidence.
    pub fn worst_prior(&self, aim: Aim) -> [Mass; 2] {
        let worst = match aim {
            Aim::Mean { .. } => self.worst_mean(),
            Aim::Confidence { limit, .. } => self.worst_odds(limit),
            Aim::Survive { further, .. } => self.worst_hazard(further),
        };
        let low = if worst.low == self.scale.hazard(self.goal) { self.goal } else { self.floor };
        let odds = self.odds + self.ln_likelihood(worst.low) - self.ln_likelihood(worst.high);
        let odds = if odds.is_nan() { f64::NEG_INFINITY } else { odds };
        [(low, 1.0), (self.scale.value(worst.high), -1.0)].map(|(value, side)| Mass {
            value,
            prior: logistic(side * self.odds),
            posterior: logistic(side * odds),
        })
    }
}

impl Law for Partial {
    fn mean(&self) -> f64 {
        self.scale.value(self.worst_mean().answer)
    }

    fn cdf(&self, x: f64) -> f64 {
        let odds = self.worst_odds(x).answer;
        if odds < 0.0 { logistic(odds) } else { 1.0 - logistic(-odds) }
    }

    fn sf(&self, x: f64) -> f64 {
        logistic(-self.worst_odds(x).answer)
    }

    /// The least limit for which the worst log-odds reach those asked for.
    fn point(&self, below: f64, above: f64) -> f64 {
        let odds = if below < above { logit(below) } else { -logit(above) };
        let allowed = self.odds + self.weaker_end(|h| self.ln_likelihood(h)).1 - odds;
        let from = self.scale.hazard(self.goal).max(self.likeliest());
        if odds == f64::NEG_INFINITY || self.ln_likelihood(from) <= allowed {
            return self.goal;
        }
        let hazard = if self.failures == 0.0 || self.survived == 0.0 {
            if self.survived > 0.0 { -allowed / self.survived } else { f64::INFINITY }
        } else {
            let typical = (1.0 + self.failures) / self.survived;
            from + least(|gap| self.ln_likelihood(from + gap) - allowed, typical, TOLERANCE)
        };
        self.scale.value(hazard)
    }

    fn survival(&self, scale: Scale, further: f64) -> f64 {
        if scale == self.scale {
            (-self.worst_hazard(further).answer * further).exp()
        } else {
            survival_by_quadrature(self, scale, further)
        }
    }

    fn corners(&self) -> Vec<f64> {
        let past_goal = (self.goal * (1.0 + 2.0 * AT_THE_LIMIT)).max(1e-150);
        let mut corners = vec![past_goal, self.scale.value(self.likeliest()).max(past_goal)];
        if self.scale == Scale::Demands {
            corners.push(1.0 + AT_THE_LIMIT);
        }
        corners.retain(|x| x.is_finite());
        corners
    }
}
