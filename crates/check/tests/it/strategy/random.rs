//! Random cyclic nets, each taken as a strategy of the game that it folds onto.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::mem::discriminant;

use petrisynth_check::{Flaw, flaws};
use petrisynth_net::{Control, PtNet};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

use super::{after_a_vote, confirmed_flaw, net, reference};

const PLAYERS: usize = 4;
const STATES: usize = 5;

/// For each player who takes part, the state that it leaves and the one that it enters. A state
/// of `STATES` is none, so that tokens also appear and vanish.
type Move = BTreeMap<usize, (usize, usize)>;

#[derive(Clone, Debug)]
struct Case {
    /// Each state's place in the game, as a prefix and as a number.
    labels: Vec<(&'static str, usize)>,
    moves: Vec<Move>,
    /// Moves that only the game has.
    refused: Vec<Move>,
    /// The goals, in terms of players and their states.
    forbidden: Vec<Vec<(usize, usize)>>,
    transient: Vec<(usize, usize)>,
}

fn cases() -> impl Strategy<Value = Case> {
    let state = || prop_oneof![8 => Just(0), 32 => 0..STATES, 1 => Just(STATES)];
    let moves = |count| vec(btree_map(0..PLAYERS, (state(), state()), 1..=3), count);
    let labels = (0..=PLAYERS, 0..4usize).prop_flat_map(|(env_count, folding)| {
        let label = |index: usize| {
            let owner = if index / STATES < env_count { "E" } else { "S" };
            let first = index / STATES * STATES;
            let prefix = prop_oneof![60 => Just(owner), 3 => Just("E"), 1 => Just("Bad")];
            let number = match folding {
                0 => Just(index).boxed(),
                1 => (first..=index).boxed(),
                2 => prop_oneof![4 => Just(index), 1 => first..=index].boxed(),
                _ => prop_oneof![3 => Just(index), 1 => 0..=index].boxed(),
            };
            (prefix, number)
        };
        (0..PLAYERS * STATES).map(label).collect::<Vec<_>>()
    });
    let tokens = |count| vec((0..PLAYERS, 0..STATES), count);
    let goals = (vec(tokens(2..4), 0..3), tokens(0..3));
    (labels, moves(2..24), moves(0..5), goals).prop_map(|(labels, moves, refused, goals)| Case {
        labels,
        moves,
        refused,
        forbidden: goals.0,
        transient: goals.1,
    })
}

impl Case {
    fn nets(&self) -> (PtNet, PtNet) {
        self.texts()
            .map(|(initial, flows)| net(&initial, &flows))
            .into()
    }

    /// The initial marking and the flows, of the game and of the strategy.
    fn texts(&self) -> [(String, String); 2] {
        // The tokens as the game and as the strategy name them.
        let places = |tokens: Vec<(usize, usize)>| {
            let (mut originals, mut copies) = (Vec::new(), Vec::new());
            for (player, state) in tokens.into_iter().filter(|&(_, state)| state < STATES) {
                let (prefix, number) = self.labels[player * STATES + state];
                originals.push(format!("{prefix}{number}"));
                copies.push(format!("{prefix}{number}.{player}_{state}"));
            }
            originals.sort();
            (originals.join(" "), copies.join(" "))
        };
        let mut names = BTreeMap::new();
        let (mut game, mut strategy) = (String::new(), String::new());
        for (index, step) in self.moves.iter().chain(&self.refused).enumerate() {
            let from = places(step.iter().map(|(&player, s)| (player, s.0)).collect());
            let to = places(step.iter().map(|(&player, s)| (player, s.1)).collect());
            let name = *names.entry((from.0.clone(), to.0.clone())).or_insert(index);
            if name == index {
                game += &format!("t{name}: {} -> {};", from.0, to.0);
            }
            if index < self.moves.len() {
                strategy += &format!("t{name}.{index}: {} -> {};", from.1, to.1);
            }
        }
        let initial = places((0..PLAYERS).map(|player| (player, 0)).collect());
        for tokens in &self.forbidden {
            game += &format!("never: {};", places(tokens.clone()).0);
        }
        game += &format!("transient: {};", places(self.transient.clone()).0);
        [(initial.0, game), (initial.1, strategy)]
    }
}

/// Runs `test` on so many cases, or on `PROPTEST_CASES` if that is set.
fn run(count: u32, test: impl Fn(Case) -> TestCaseResult) {
    let is_set = std::env::var_os("PROPTEST_CASES").is_some();
    let mut runner = TestRunner::new(Config {
        cases: if is_set {
            Config::default().cases
        } else {
            count
        },
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    (runner.run(&cases(), test)).unwrap_or_else(|failure| panic!("{failure}"));
}

/// The case, and what becomes of it if the last move of each witness is dropped. That leads through
/// ever rarer flaws, towards none.
fn repairs(case: Case) -> impl Iterator<Item = Case> {
    std::iter::successors(Some(case), |case| {
        let (game, strategy) = case.nets();
        let flaw = confirmed_flaw(&game, &strategy)?;
        let mut case = case.clone();
        case.moves
            .remove([flaw.firings(), flaw.cycle()].concat().pop()?.index());
        Some(case)
    })
}

#[test]
fn agrees_with_the_reference() {
    let sole_flaws = RefCell::new(HashSet::new());
    let winning_sizes = RefCell::new(BTreeSet::new());
    run(3000, |case| {
        for case in repairs(case) {
            let (game, strategy) = case.nets();
            let violations = reference::violations(&game, &strategy);
            let several = flaws(&game, &strategy, 5, &Control::default())?;
            prop_assert_eq!(
                several.is_empty(),
                violations.is_empty(),
                "{:?}",
                violations
            );
            for flaw in &several {
                prop_assert!(reference::shows(&game, &strategy, flaw), "{}", flaw);
            }
            let flaw = confirmed_flaw(&game, &strategy);
            prop_assert_eq!(flaw.as_ref(), several.first());
            match flaw.map(|flaw| discriminant(&flaw.violation())) {
                None => _ = winning_sizes.borrow_mut().insert(case.moves.len()),
                Some(kind) if violations.iter().all(|v| discriminant(v) == kind) => {
                    sole_flaws.borrow_mut().insert(kind);
                }
                Some(_) => {}
            }
        }
        Ok(())
    });
    assert_eq!(
        sole_flaws.borrow().len(),
        8,
        "each condition is once the only one broken"
    );
    assert!(
        winning_sizes.borrow().last() > Some(&15),
        "large nets win too"
    );
}

#[test]
fn the_diagram_agrees_with_the_reference() {
    let kinds = RefCell::new(HashSet::new());
    run(100, |case| {
        for case in repairs(case) {
            let (game, strategy) = case.nets();
            let violations = reference::violations(&game, &strategy);
            let [late_game, late_strategy] = case.texts().map(|(initial, flows)| {
                let (initial, prelude) = after_a_vote(&initial);
                net(&initial, &(prelude + &flows))
            });
            let flaw = confirmed_flaw(&late_game, &late_strategy);
            prop_assert_eq!(flaw.is_none(), violations.is_empty(), "{:?}", violations);
            kinds
                .borrow_mut()
                .insert(flaw.map(|flaw| discriminant(&flaw.violation())));
        }
        Ok(())
    });
    assert_eq!(
        kinds.borrow().len(),
        9,
        "some win, and each condition is once broken"
    );
}

/// With all places the environment's, a net is a strategy of itself that only starvation can fault.
#[test]
fn starvation_agrees_with_the_reference() {
    let (loops, spared) = (Cell::new(0), Cell::new(0));
    run(600, |mut case| {
        case.labels = (0..PLAYERS * STATES).map(|index| ("E", index)).collect();
        (case.refused, case.forbidden) = (Vec::new(), Vec::new());
        case.transient = (0..PLAYERS * STATES)
            .map(|i| (i / STATES, i % STATES))
            .collect();
        // Fewer states make more loops.
        for (from, to) in case.moves.iter_mut().flat_map(Move::values_mut) {
            (*from, *to) = (*from % 3, *to % 3);
        }
        case.moves.sort();
        case.moves.dedup();
        let (game, strategy) = case.nets();
        let found = flaws(&game, &strategy, usize::MAX, &Control::default())?;
        for flaw in &found {
            prop_assert!(reference::shows(&game, &strategy, flaw), "{}", flaw);
            loops.set(loops.get() + usize::from(flaw.cycle().len() > 2));
        }
        spared.set(spared.get() + 3 * PLAYERS - found.len());
        let found = HashSet::from_iter(found.iter().map(Flaw::violation));
        prop_assert_eq!(found, reference::violations(&game, &strategy));
        Ok(())
    });
    assert!(
        loops.get() > 300 && spared.get() > 300,
        "{loops:?} {spared:?}"
    );
}
