//! Random plays of random games, against a reference that tries all decisions on all markings.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use petrisynth_check::{Refutation, check_refutation};
use petrisynth_net::{Control, PlaceId, PtNet, TransitionId};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::notation::net;

/// The most decisions whose combinations the reference tries.
const MOST_DECISIONS: usize = 10;

/// Three players of three states each, of whom the first is the environment.
fn games() -> impl Strategy<Value = PtNet> {
    let name = |player: usize, state: usize| format!("{}{state} ", ["E", "A", "B"][player]);
    let from = || prop_oneof![2 => Just(0), 1 => 0..3usize];
    let moves = vec(btree_map(0..3usize, (from(), 0..3usize), 1..=2), 2..7);
    let tokens = move |count| {
        let names =
            move |all: BTreeMap<_, _>| String::from_iter(all.into_iter().map(|(p, s)| name(p, s)));
        btree_map(0..3usize, 1..3usize, count).prop_map(names)
    };
    (moves, tokens(1..3), tokens(0..2)).prop_map(move |(moves, never, transient)| {
        let mut flows = format!("never: {never}; transient: {transient};");
        for (index, step) in moves.iter().enumerate() {
            let from = String::from_iter(step.iter().map(|(&player, s)| name(player, s.0)));
            let to = String::from_iter(step.iter().map(|(&player, s)| name(player, s.1)));
            flows += &format!("t{index}: {from} -> {to};");
        }
        net("E0 A0 B0", &flows)
    })
}

fn play(game: &PtNet, choices: &[Index]) -> Vec<TransitionId> {
    let mut marking = game.initial_marking();
    let step = |choice: &Index| {
        let enabled: Vec<_> = marking.enabled_transitions(game).collect();
        let t = *enabled.get(choice.index(enabled.len().max(1)))?;
        marking.fire(game, t).ok().map(|()| t)
    };
    choices.iter().map_while(step).collect()
}

/// A token's whole past, written out, and a transition that it may allow.
type Decision = (String, TransitionId);

/// A marking on a play, with the past of each token, and the decisions that it takes to reach it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    tokens: BTreeMap<PlaceId, String>,
    needs: BTreeSet<Decision>,
}

impl State {
    /// The decisions that `t` needs here, if it is enabled.
    fn needs(&self, game: &PtNet, t: TransitionId) -> Option<Vec<Decision>> {
        let mut places = game.preset(t).iter().map(|arc| arc.0);
        let system = places.clone().filter(|&p| !game.is_env(p));
        (places.all(|p| self.tokens.contains_key(&p)))
            .then(|| system.map(|p| (self.tokens[&p].clone(), t)).collect())
    }

    fn loses(&self, game: &PtNet, allows: &dyn Fn(&Decision) -> bool) -> bool {
        let enabled: Vec<_> = game
            .transitions()
            .filter_map(|t| self.needs(game, t))
            .collect();
        let allowed: Vec<_> = enabled
            .iter()
            .filter(|needs| needs.iter().all(allows))
            .collect();
        let asked: Vec<_> = allowed
            .iter()
            .copied()
            .flatten()
            .map(|need| &need.0)
            .collect();
        let holds = |c| {
            game.combination(c)
                .iter()
                .all(|arc| self.tokens.contains_key(&arc.0))
        };
        let must_move = !enabled.is_empty() || self.tokens.keys().any(|&p| game.is_transient(p));
        let is_race = BTreeSet::from_iter(&asked).len() < asked.len();
        self.needs.iter().all(allows)
            && (game.combinations().any(holds) || is_race || (must_move && allowed.is_empty()))
    }
}

/// Adds the markings from `state` on, where a firing may overtake those that share no place with it.
fn add_states(game: &PtNet, state: &State, rest: &[TransitionId], states: &mut BTreeSet<State>) {
    states.insert(state.clone());
    let places = |t| BTreeSet::from_iter(game.preset(t).iter().chain(game.postset(t)));
    for (index, &t) in rest.iter().enumerate() {
        if rest[..index]
            .iter()
            .all(|&u| places(u).is_disjoint(&places(t)))
        {
            let mut next = state.clone();
            next.needs.extend(state.needs(game, t).unwrap());
            let past = String::from_iter(
                game.preset(t)
                    .iter()
                    .flat_map(|arc| next.tokens.remove(&arc.0)),
            );
            let made = game
                .postset(t)
                .iter()
                .map(|&(p, _)| (p, format!("{p:?}{t:?}({past})")));
            next.tokens.extend(made);
            add_states(
                game,
                &next,
                &[&rest[..index], &rest[index + 1..]].concat(),
                states,
            );
        }
    }
}

/// `None` if there are too many decisions.
fn refutes(game: &PtNet, plays: &[Vec<TransitionId>]) -> Option<bool> {
    let marked = game.places().filter(|&p| game.initial_tokens(p) > 0);
    let initial = State {
        tokens: marked.map(|p| (p, format!("{p:?}"))).collect(),
        needs: BTreeSet::new(),
    };
    let mut states = BTreeSet::new();
    plays
        .iter()
        .for_each(|play| add_states(game, &initial, play, &mut states));
    let needs = states
        .iter()
        .flat_map(|state| game.transitions().flat_map(|t| state.needs(game, t)));
    let decisions = Vec::from_iter(BTreeSet::from_iter(needs.flatten()));
    let loses = |chosen: u32| {
        let allows = |need: &Decision| chosen >> decisions.binary_search(need).unwrap() & 1 == 1;
        states.iter().any(|state| state.loses(game, &allows))
    };
    (decisions.len() <= MOST_DECISIONS).then(|| (0..1 << decisions.len()).all(loses))
}

#[test]
fn agrees_with_the_reference() {
    let mut runner = TestRunner::new(Config {
        cases: Config::default().cases.max(2000),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let counts = [Cell::new(0), Cell::new(0)];
    let cases = (games(), vec(vec(any::<Index>(), 0..5), 0..6));
    let outcome = runner.run(&cases, |(game, choices)| {
        let plays: Vec<_> = choices.iter().map(|choices| play(&game, choices)).collect();
        if let Some(expected) = refutes(&game, &plays) {
            let judgement = check_refutation(&game, &Refutation::new(plays), &Control::default())?;
            prop_assert_eq!(judgement.refutes(), expected);
            counts[usize::from(expected)].update(|count| count + 1);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(counts.iter().all(|count| count.get() > 100), "{counts:?}");
}
