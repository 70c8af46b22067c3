use super::*;
use crate::solve::markov::probability_in;
use crate::solve::random::{Stream, stream};
use crate::units::{Expr, Operator};
use Term::{Constant, Place};
use rand::{RngExt, seq::IndexedRandom};

fn is(place: usize, tokens: f64) -> Term {
    Term::binary(Operator::Equal, Place(place), Constant(tokens))
}

fn plus(place: usize, tokens: f64) -> (usize, Term) {
    (place, Term::binary(Operator::Add, Place(place), Constant(tokens)))
}

fn timed(when: Term, rate: f64, effects: Vec<(usize, Term)>) -> Activity {
    Activity {
        when,
        timing: Timing::Rate(Constant(rate)),
        cases: vec![Case { probability: None, effects }],
    }
}

fn instant(when: Term, weight: Option<f64>, effects: Vec<(usize, Term)>) -> Activity {
    Activity {
        timing: Timing::Instant { priority: 1, weight: weight.map(Constant) },
        ..timed(when, 0.0, effects)
    }
}

fn search(places: usize, activities: Vec<Activity>, failed: Term) -> Result<Space, Fault> {
    let network = Network {
        initial: vec![0; places],
        activities,
        conditions: vec![failed],
        replicas: Vec::new(),
    };
    explore(&network, 5000, &|_, _, _| {})
}

/// Why a network that never fails has no chain.
fn fault(places: usize, activities: Vec<Activity>) -> Fault {
    search(places, activities, Constant(0.0)).err().expect("there is a fault")
}

#[test]
fn markings_survive_being_packed_again() {
    // Each of 40 places counts to 20 in turn, which widens them one by one over several words.
    let count = |place: usize| {
        let room = Term::binary(Operator::Less, Place(place), Constant(20.0));
        let turn = if place == 0 { Constant(1.0) } else { is(place - 1, 20.0) };
        timed(Term::binary(Operator::And, room, turn), 1.0, vec![plus(place, 1.0)])
    };
    let space = search(40, (0..40).map(count).collect(), Constant(0.0)).unwrap();
    assert_eq!(space.chain.states(), 801);
    for state in 0..=800_u32 {
        let expected: Vec<_> =
            (0..40).map(|place| state.saturating_sub(20 * place).min(20)).collect();
        assert_eq!(space.markings.of(state as usize), expected);
    }
}

#[test]
fn replicas_are_counted_and_not_told_apart() {
    let step = |place, from, rate, by| timed(is(place, from), rate, vec![plus(place, by)]);
    let part = |place| [step(place, 0.0, 0.5, 1.0), step(place, 1.0, 2.0, -1.0)];
    let network = Network {
        initial: vec![0; 30],
        activities: (0..30).flat_map(part).collect(),
        conditions: vec![Term::binary(
            Operator::Equal,
            Term::Total((0..30).collect()),
            Constant(30.0),
        )],
        replicas: vec![Replicas { first: 0, places: 1, copies: 30 }],
    };
    let space = explore(&network, 5000, &|_, _, _| {}).unwrap();
    assert_eq!(space.chain.states(), 31);
    let all_down =
        probability_in(&space.chain, &space.holds[0], 1.0, 1, &|_, _, _| {}).unwrap()[0].value;
    let one_down = 0.2 * -(-2.5_f64).exp_m1();
    assert!((all_down / one_down.powi(30) - 1.0).abs() < 1e-9);
}

#[test]
fn weights_share_out_a_vanishing_start() {
    let choose = |weight, tokens| instant(is(0, 0.0), Some(weight), vec![plus(0, tokens)]);
    let space = search(1, vec![choose(3.0, 1.0), choose(1.0, 2.0)], is(0, 2.0)).unwrap();
    assert_eq!((space.chain.states(), space.markings.vanished()), (2, 1));
    assert_eq!(space.chain.at_start(|state| f64::from(space.holds[0][state])), 0.25);
}

#[test]
fn a_race_is_a_fault_only_if_the_order_matters() {
    let own = |place| instant(is(place, 0.0), None, vec![plus(place, 1.0)]);
    assert_eq!(search(2, vec![own(0), own(1)], Constant(0.0)).unwrap().markings.of(0), [1, 1]);
    let rival = instant(is(0, 0.0), None, vec![plus(0, 2.0)]);
    let race = Fault::Activity { activity: 0, marking: vec![0], problem: Problem::Race(1) };
    assert_eq!(fault(1, vec![own(0), rival]), race);
}

#[test]
fn a_loop_names_only_the_activities_in_it() {
    let step = |from, by| instant(is(0, from), None, vec![plus(0, by)]);
    let found = fault(1, vec![step(0.0, 1.0), step(1.0, 1.0), step(2.0, -1.0)]);
    let problem = Problem::Loop(vec![1, 2]);
    assert_eq!(found, Fault::Activity { activity: 1, marking: vec![1], problem });
}

#[test]
fn only_the_unbounded_place_is_blamed() {
    let always = |effect| timed(Constant(1.0), 1.0, vec![effect]);
    let flip = (0, Term::binary(Operator::Subtract, Constant(7.0), Place(0)));
    let found = fault(2, vec![always(flip), always(plus(1, 1.0))]);
    assert!(matches!(found, Fault::TooLarge { growing, .. } if matches!(growing[..], [(1, _)])));
}

#[test]
fn a_condition_without_a_value_is_not_false() {
    let undefined = Term::binary(
        Operator::Greater,
        Term::binary(Operator::Divide, Place(0), Place(0)),
        Constant(0.5),
    );
    assert_eq!(
        search(1, Vec::new(), undefined).err(),
        Some(Fault::Condition { condition: 0, marking: vec![0] })
    );
}

/// Each `_` of a form is filled in again. The leaves meet at the edges: 0/0, 7 beside 0.14 × 50, 1 − 1e-20.
fn expression(random: &mut Stream, depth: u32) -> String {
    const LEAVES: &str = "a;b;a;0;1;7;(0.14 * 50);1e-20;(1 - 1e-20);(a / b);(a + b + a)";
    const FORMS: &str = "_ + _;_ - _;_ * _;_ / _;_ ^ _;_ < _;_ <= _;_ > _;_ >= _;_ == _;_ != _;_ and _;\
        _ or _;not _;-_;1 - _;exp(_);ln(_);min(_, _);max(_, _, _, _);if(_, _, _)";
    let leaf = depth == 0 || random.random_bool(0.2);
    let forms: Vec<_> = if leaf { LEAVES } else { FORMS }.split(';').collect();
    let pieces = forms.choose(random).unwrap().split('_').map(String::from);
    pieces
        .reduce(|text, piece| format!("{text}({}){piece}", expression(random, depth - 1)))
        .unwrap()
}

#[test]
fn a_compiled_term_has_the_value_of_its_expression() {
    let (mut random, mut defined) = (stream(1, "terms"), 0);
    for _ in 0..20_000 {
        let text = expression(&mut random, 3);
        let expr = Expr::parse(&text, &|name| ["a", "b"].contains(&name)).unwrap();
        let place = |name: &str| usize::from(name == "b");
        let marking = [(); 2].map(|()| *[0.0, 1.0, 2.0, 7.0].choose(&mut random).unwrap());
        let fast = Term::compile(&expr, &|name| Place(place(name))).value(&marking);
        let meant = expr.evaluate(&|name| marking[place(name)]);
        assert!(
            fast == meant || (fast.is_nan() && meant.is_nan()),
            "{text} at {marking:?}: {fast}, {meant}"
        );
        defined += usize::from(meant.is_finite());
    }
    assert!(defined > 10_000);
}
