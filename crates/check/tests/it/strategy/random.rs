//! Random cyclic nets, each taken as a strategy of the game that it folds onto.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::mem::discriminant;

use petrisynth_net::PtNet;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{confirmed_flaw, net, reference};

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
    (labels, moves(2..24), moves(0..5)).prop_map(|(labels, moves, refused)| Case {
        labels,
        moves,
        refused,
    })
}

impl Case {
    fn nets(&self) -> (PtNet, PtNet) {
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
        (net(&initial.0, &game), net(&initial.1, &strategy))
    }
}

/// Honours `PROPTEST_CASES` for longer runs.
#[test]
fn agrees_with_the_reference() {
    let mut runner = TestRunner::new(Config {
        cases: Config::default().cases.max(6000),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let sole_flaws = RefCell::new(HashSet::new());
    let winning_sizes = RefCell::new(BTreeSet::new());
    let outcome = runner.run(&cases(), |mut case| {
        // Dropping the last move of each witness leads through ever rarer flaws, towards none.
        loop {
            let (game, strategy) = case.nets();
            let violations = reference::violations(&game, &strategy);
            let flaw = confirmed_flaw(&game, &strategy);
            prop_assert_eq!(flaw.is_none(), violations.is_empty(), "{:?}", violations);
            let Some(flaw) = flaw else {
                winning_sizes.borrow_mut().insert(case.moves.len());
                return Ok(());
            };
            let kind = discriminant(&flaw.violation());
            if violations.iter().all(|v| discriminant(v) == kind) {
                sole_flaws.borrow_mut().insert(kind);
            }
            match flaw.firings().last() {
                Some(t) => case.moves.remove(t.index()),
                None => return Ok(()),
            };
        }
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert_eq!(
        sole_flaws.borrow().len(),
        6,
        "each condition is once the only one broken"
    );
    assert!(
        winning_sizes.borrow().last() > Some(&15),
        "large nets win too"
    );
}
