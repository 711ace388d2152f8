//! `Method::Full` against the exact game as the reference rules give it: no symmetry, every
//! ⊤-resolution, every watch, and a fixed point of its own for each of the two questions.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use petrisynth_decision::{DecisionSet, Rules, Status};
use petrisynth_game::{Method, Outcome, Plan, Round, SolveOptions, solve};
use petrisynth_net::{
    Control, Limit, Limits, Marking, PtNet, PtNetBuilder, RepresentedNet, StopReason, Stopped,
    arbitrary,
};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Realizable,
    Unrealizable,
    Outside,
}

fn solve_fully(net: &RepresentedNet, control: &Control) -> Result<Outcome, Stopped> {
    let options = SolveOptions::default()
        .with_method(Method::Full)
        .with_explanation(true);
    solve(net, &options, control)
}

/// Each node's status and successors, with `None` for a step that leaves the class.
type PlainGame = Vec<(Status, Vec<Option<usize>>)>;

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
        game.push((Rules::Exact.status(net, &set), targets));
    }
    Some(game)
}

/// Whether the system wins, with the plays that leave the class counted as won or as lost.
fn wins(game: &PlainGame, outside_wins: bool) -> bool {
    let can_force = |node: usize, goal: &[bool]| {
        let (status, targets) = &game[node];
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
            let accepts = |node: usize| outside_wins || game[node].0.is_accepting();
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

fn plain_verdict(net: &PtNet) -> Option<Verdict> {
    let Ok(initial) = Rules::Exact.initial(net) else {
        return Some(Verdict::Outside);
    };
    let game = plain_game(net, initial)?;
    Some(match (wins(&game, false), wins(&game, true)) {
        (true, _) => Verdict::Realizable,
        (false, true) => Verdict::Outside,
        (false, false) => Verdict::Unrealizable,
    })
}

/// Each stage has a round for each enabled transition, and each round reaches its target.
fn assert_replays(net: &RepresentedNet, plan: &Plan) {
    let marking = |set: &DecisionSet| set.places().map(|place| (place, 1)).collect::<Marking>();
    let mut open: Vec<(Marking, &Round)> = vec![(net.pt().initial_marking(), plan.opening())];
    let mut is_seen = vec![false; plan.stage_count()];
    while let Some((mut reached, round)) = open.pop() {
        round
            .firings()
            .iter()
            .for_each(|&t| reached.fire(net.pt(), t).unwrap());
        let stage = plan.stage(round.target());
        let set = stage.decision_set();
        assert_eq!(reached, marking(&set.permuted(net, round.symmetry())));
        if !std::mem::replace(&mut is_seen[round.target().index()], true) {
            assert!(Rules::Exact.status(net.pt(), set).is_accepting());
            assert!(
                stage
                    .rounds()
                    .iter()
                    .map(|r| r.firings()[0])
                    .eq(set.enabled(net.pt()))
            );
            open.extend(stage.rounds().iter().map(|round| (marking(set), round)));
        }
    }
}

/// How often each verdict was confirmed.
fn compare(cases: usize, nets: impl Strategy<Value = RepresentedNet>) -> BTreeMap<Verdict, usize> {
    let (mut runner, mut counts) = (TestRunner::deterministic(), BTreeMap::new());
    for _ in 0..cases {
        let net = nets.new_tree(&mut runner).unwrap().current();
        let Some(expected) = plain_verdict(net.pt()) else {
            continue;
        };
        let verdict = match solve_fully(&net, &Control::default()).unwrap() {
            Outcome::Realizable(plan) => {
                assert_replays(&net, &plan);
                Verdict::Realizable
            }
            Outcome::Unrealizable(explanation) => {
                assert!(
                    explanation.is_some(),
                    "the losing play does not lose in {net:?}"
                );
                Verdict::Unrealizable
            }
            Outcome::Outside(_) => Verdict::Outside,
        };
        assert_eq!(verdict, expected, "{net:?}");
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
/// game in the class.
fn wild_game() -> impl Strategy<Value = RepresentedNet> {
    let places =
        |range: std::ops::Range<usize>, sizes| proptest::collection::btree_set(range, sizes);
    let moves = proptest::option::of((0..2usize, proptest::option::weighted(0.8, 0..2usize)));
    let transition = (moves, places(2..6, 0..3), places(2..7, 0..3));
    (
        places(2..6, 1..3),
        proptest::collection::vec(transition, 2..7),
    )
        .prop_map(|(marked, transitions)| {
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
    let counts = compare(4000, wild_game());
    assert!(
        counts.len() == 3 && counts.values().all(|&count| count >= 200),
        "{counts:?}"
    );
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
