//! `Method::Full` against the exact game as the reference rules give it: no symmetry, every
//! ⊤-resolution, every watch, and a fixed point of its own for each question. The reference rules
//! have no loops, so for a game that turns on one they only say which verdicts are possible.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use petrisynth_decision::{DecisionSet, Rules, Status};
use petrisynth_game::{Outcome, Plan};
use petrisynth_net::{
    ClassViolation, Control, Limit, Limits, PtNet, PtNetBuilder, RepresentedNet, StopReason,
    arbitrary,
};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::solve_fully;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Realizable,
    /// Realizable, but only with a system loop.
    Looping,
    Unrealizable,
    Outside,
}

/// Each node's status, whether it accepts, and its successors, with `None` for a step that leaves
/// the class.
type PlainGame = Vec<(Status, bool, Vec<Option<usize>>)>;

fn plain_game(net: &PtNet, initial: DecisionSet) -> Option<PlainGame> {
    let mut ids = BTreeMap::from([(initial.clone(), 0)]);
    let (mut sets, mut game) = (vec![initial], Vec::new());
    while let Some(set) = sets.get(game.len()).cloned() {
        let mut targets = Vec::new();
        for (_, next) in Rules::Exact.successors(net, &set) {
            if sets.len() > 3000 {
                return None;
            }
            targets.push(next.ok().map(|next| {
                *ids.entry(next.clone()).or_insert_with(|| {
                    sets.push(next);
                    sets.len() - 1
                })
            }));
        }
        let accepts = Rules::Exact.is_accepting(net, &set);
        game.push((Rules::Exact.status(net, &set), accepts, targets));
    }
    Some(game)
}

/// Whether the system wins, with the plays that leave the class counted as won or as lost, and
/// with all endless plays counted as won or only those that accept again and again.
fn wins(game: &PlainGame, outside_wins: bool, endless_wins: bool) -> bool {
    let can_force = |node: usize, goal: &[bool]| {
        let (status, _, targets) = &game[node];
        let mut good = targets
            .iter()
            .map(|target| target.map_or(outside_wins, |t| goal[t]));
        match status {
            Status::Terminating | Status::EnvironmentDependent => good.all(|is| is),
            _ => good.any(|is| is),
        }
    };
    let mut outer = vec![true; game.len()];
    loop {
        let mut inner = vec![false; game.len()];
        loop {
            let accepts = |node: usize| endless_wins || game[node].1;
            let step = |node| can_force(node, if accepts(node) { &outer } else { &inner });
            let next: Vec<_> = (0..game.len()).map(step).collect();
            if std::mem::replace(&mut inner, next) == inner {
                break;
            }
        }
        if std::mem::replace(&mut outer, inner) == outer {
            return outer[0];
        }
    }
}

/// Whether the system can move for ever from some node.
fn has_system_cycle(game: &PlainGame) -> bool {
    let mut goes_on: Vec<_> = game.iter().map(|(status, ..)| !status.is_rest()).collect();
    loop {
        let step =
            |node: usize| goes_on[node] && game[node].2.iter().flatten().any(|&t| goes_on[t]);
        let next: Vec<_> = (0..game.len()).map(step).collect();
        if next == goes_on {
            return goes_on.contains(&true);
        }
        goes_on = next;
    }
}

fn possible_verdicts(net: &PtNet) -> Option<&'static [Verdict]> {
    let Ok(initial) = Rules::Exact.initial(net) else {
        return Some(&[Verdict::Outside]);
    };
    let game = plain_game(net, initial)?;
    let may_loop = has_system_cycle(&game);
    Some(
        match (wins(&game, false, false), wins(&game, true, may_loop)) {
            (true, _) => &[Verdict::Realizable],
            (false, false) => &[Verdict::Unrealizable],
            (false, true) if !may_loop => &[Verdict::Outside],
            (false, true) => &[Verdict::Looping, Verdict::Unrealizable, Verdict::Outside],
        },
    )
}

/// The plan can be played, and without a loop each of its stages is a rest of the reference rules.
fn verdict_of(net: &RepresentedNet, plan: &Plan) -> Verdict {
    plan.validate(net).unwrap();
    if plan.has_system_loop() {
        return Verdict::Looping;
    }
    for stage in plan.stages() {
        assert!(
            Rules::Exact
                .status(net.pt(), stage.decision_set())
                .is_rest()
        );
    }
    Verdict::Realizable
}

/// How often each verdict was confirmed.
fn compare(cases: usize, nets: impl Strategy<Value = RepresentedNet>) -> BTreeMap<Verdict, usize> {
    let (mut runner, mut counts) = (TestRunner::deterministic(), BTreeMap::new());
    for _ in 0..cases {
        let net = nets.new_tree(&mut runner).unwrap().current();
        let Some(possible) = possible_verdicts(net.pt()) else {
            continue;
        };
        let verdict = match solve_fully(&net, &Control::default()).unwrap() {
            Outcome::Realizable(plan) => verdict_of(&net, &plan),
            Outcome::Unrealizable(explanation) => {
                assert!(
                    explanation.is_some_and(|e| e.replays_on(net.pt())),
                    "{net:?}"
                );
                Verdict::Unrealizable
            }
            Outcome::Outside(witness) => {
                assert_ne!(witness.violation(), ClassViolation::SystemLoop, "{net:?}");
                Verdict::Outside
            }
        };
        assert!(possible.contains(&verdict), "{verdict:?} for {net:?}");
        *counts.entry(verdict).or_default() += 1;
    }
    counts
}

#[test]
fn agrees_on_symmetric_games_in_the_class() {
    let represent = |game| RepresentedNet::new(&game, &Control::default()).unwrap();
    let counts = compare(300, arbitrary::game().prop_map(represent));
    assert!(
        counts
            .keys()
            .eq(&[Verdict::Realizable, Verdict::Unrealizable]),
        "{counts:?}"
    );
    assert!(counts.values().all(|&count| count >= 20), "{counts:?}");
}

/// Seven places: two of the environment, four of the system and a bad one. Nothing keeps such a
/// game in the class. It has up to `goals` transient places, and as many forbidden combinations.
fn wild_game(goals: usize) -> impl Strategy<Value = RepresentedNet> {
    let places =
        |range: std::ops::Range<usize>, sizes| proptest::collection::btree_set(range, sizes);
    let moves = proptest::option::of((0..2usize, proptest::option::weighted(0.8, 0..2usize)));
    let transition = (moves, places(2..6, 0..3), places(2..7, 0..3));
    (
        places(2..6, 1..3),
        proptest::collection::vec(transition, 2..7),
        places(0..6, 0..goals + 1),
        proptest::collection::vec(places(0..6, 2..4), 0..=goals),
    )
        .prop_map(|(marked, transitions, transient, forbidden)| {
            let mut net = PtNetBuilder::new("wild");
            let ids: Vec<_> = (0..7)
                .map(|index| net.add_place(format!("p{index}")))
                .collect();
            net.set_env(ids[0], true)
                .set_env(ids[1], true)
                .set_bad(ids[6], true);
            for place in marked.into_iter().chain([0]) {
                net.set_initial_tokens(ids[place], 1);
            }
            for place in transient {
                net.set_transient(ids[place], true);
            }
            for places in forbidden {
                net.add_combination(places.into_iter().map(|place| (ids[place], 1)));
            }
            for (index, (environment, preset, postset)) in transitions.into_iter().enumerate() {
                let transition = net.add_transition(format!("t{index}"));
                for place in preset.into_iter().chain(environment.map(|(from, _)| from)) {
                    net.add_input(transition, ids[place], 1);
                }
                for place in postset
                    .into_iter()
                    .chain(environment.and_then(|(_, to)| to))
                {
                    net.add_output(transition, ids[place], 1);
                }
            }
            net.build().unwrap().into()
        })
}

#[test]
fn agrees_on_games_that_may_leave_the_class() {
    for goals in [0, 2] {
        let counts = compare(4000, wild_game(goals));
        assert!(
            counts.len() == 4 && counts.values().all(|&count| count >= 25),
            "{counts:?}"
        );
    }
}

/// One token with a way out, and 80 more transitions that it may allow to no effect.
fn one_huge_resolution() -> RepresentedNet {
    let mut net = PtNetBuilder::new("huge");
    let [here, never] = ["here", "never"].map(|name| net.add_place(name));
    net.set_initial_tokens(here, 1);
    for index in 0..=80 {
        let transition = net.add_transition(format!("t{index}"));
        net.add_input(transition, here, 1)
            .add_input(transition, never, u32::from(index > 0));
    }
    net.build().unwrap().into()
}

#[test]
fn stops_inside_one_huge_resolution() {
    let net = one_huge_resolution();
    let reason = |control: Control| solve_fully(&net, &control).unwrap_err().reason();
    let time = Duration::from_millis(20);
    for (limits, limit) in [
        (Limits::default().with_nodes(500), Limit::Nodes(500)),
        (
            Limits::default().with_memory(1 << 20),
            Limit::Memory(1 << 20),
        ),
        (Limits::default().with_time(time), Limit::Time(time)),
    ] {
        assert_eq!(reason(Control::new(limits)), StopReason::Limit(limit));
    }
    let flag = Arc::new(AtomicBool::new(false));
    let control = Control::default().with_cancel_flag(flag.clone());
    let control = control.with_progress(move |at| flag.store(at.nodes > 1, Ordering::Relaxed));
    assert_eq!(reason(control), StopReason::Cancelled);
}

#[test]
fn reports_an_unsafe_step_instead_of_finishing_an_enormous_game() {
    let mut net = PtNetBuilder::new("slip");
    let [start, taken, never] = ["start", "taken", "never"].map(|name| net.add_place(name));
    let [slip, spread] = ["slip", "spread"].map(|name| net.add_transition(name));
    net.set_env(start, true).set_initial_tokens(start, 1);
    net.add_input(slip, start, 1)
        .add_output(slip, taken, 2)
        .add_input(spread, start, 1);
    // A chain in which each step leaves a token behind that has 256 idle choices.
    let mut previous = spread;
    for link in 0..20 {
        let [here, behind] = ["here", "behind"].map(|name| net.add_place(format!("{name}{link}")));
        net.add_output(previous, here, 1)
            .add_output(previous, behind, 1);
        previous = net.add_transition(format!("on{link}"));
        net.add_input(previous, here, 1);
        for index in 0..8 {
            let idle = net.add_transition(format!("idle{link}_{index}"));
            net.add_input(idle, behind, 1).add_input(idle, never, 1);
        }
    }
    let outcome = solve_fully(&net.build().unwrap().into(), &Control::default()).unwrap();
    assert!(
        matches!(&outcome, Outcome::Outside(way) if way.firings() == [slip]),
        "{outcome:?}"
    );
}
