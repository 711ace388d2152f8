//! The generators as proptest knows them: how a game is drawn, and how it shrinks.

use fastrand::Rng;
use proptest::prelude::*;
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use super::chance::chance;
use super::game::RandomGame;
use super::kind::GameKind;
use super::sketch::Sketch;
use super::{propose, shrink};
use crate::RepresentedNet;

/// The most arcs that leave system places. Decision sets grow exponentially in them.
const MOST_CHOICES: usize = 30;
const MOST_TRANSITIONS: usize = 80;
/// How often a mutant is tried before a fresh game takes its place.
const MUTANT_ATTEMPTS: usize = 50;

/// Small games of a kind, rich in the cases that are hard for it. About a third are symmetric.
///
/// Each has at most 80 P/T transitions and 1,500 markings. A failing game shrinks within its kind
/// until no place, transition, arc or goal can be removed, and prints as an `.hlpg` file.
///
/// ```
/// use petrisynth_net::arbitrary::{GameKind, game_of_kind};
/// use petrisynth_net::{Control, reach};
/// use proptest::prelude::*;
///
/// proptest!(ProptestConfig::with_cases(16), |(game in game_of_kind(GameKind::EndlessPlayers))| {
///     prop_assert!(reach(game.represented(), &Control::default())?.is_safe());
/// });
/// ```
pub fn game_of_kind(kind: GameKind) -> impl Strategy<Value = RandomGame> {
    Games { kind, parent: None }
}

/// As [`game_of_kind`], but the games differ from `parent` by a few changes.
///
/// Mutants of a game that has shown a rare fault are likely to show its relatives. Where the changes
/// do not lead to the kind, a fresh game is given.
pub fn mutant_of(parent: &RandomGame, kind: GameKind) -> impl Strategy<Value = RandomGame> + use<> {
    let parent = Some(parent.trimmed());
    Games { kind, parent }
}

#[derive(Debug)]
struct Games {
    kind: GameKind,
    parent: Option<Sketch>,
}

impl Games {
    fn draw(&self, rng: &mut Rng) -> RandomGame {
        let is_coloured = chance(rng, 35);
        if let Some(parent) = &self.parent {
            for _ in 0..MUTANT_ATTEMPTS {
                let sketch = propose::mutant(rng, self.kind, is_coloured, parent);
                if let Some(game) = self.accept(rng, sketch) {
                    return game;
                }
            }
        }
        loop {
            let sketch = propose::fresh(rng, self.kind, is_coloured);
            if let Some(game) = self.accept(rng, sketch) {
                return game;
            }
        }
    }

    fn accept(&self, rng: &mut Rng, sketch: Sketch) -> Option<RandomGame> {
        if sketch.places.len() > 30 || sketch.transitions.len() > 36 {
            return None;
        }
        let is_plain = sketch.classes.is_empty();
        let is_wanted =
            |net: &RepresentedNet| is_small(net) && net.signature().is_trivial() == is_plain;
        let game = RandomGame::new(sketch, self.kind, is_wanted)?;
        let is_dull =
            game.marking_count() <= 5 || (self.kind == GameKind::Any && game.is_in_class());
        (!is_dull || chance(rng, 12)).then_some(game)
    }
}

fn is_small(net: &RepresentedNet) -> bool {
    let game = net.pt();
    let system = game.places().filter(|&p| !game.is_env(p));
    game.transition_count() <= MOST_TRANSITIONS
        && system.map(|p| game.consumers(p).len()).sum::<usize>() <= MOST_CHOICES
}

impl Strategy for Games {
    type Tree = Shrinking;
    type Value = RandomGame;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        Ok(Shrinking {
            kind: self.kind,
            failing: self.draw(&mut Rng::with_seed(seed)),
            trial: None,
            untried: Vec::new(),
            position: 0,
        })
    }
}

/// Tries the simpler sketches in turn, and goes on from the first that fails too.
struct Shrinking {
    kind: GameKind,
    /// The simplest game that is known to fail, or the drawn one.
    failing: RandomGame,
    trial: Option<RandomGame>,
    /// The simpler sketches, each with its position in their list. The last is the next to try.
    untried: Vec<(usize, Sketch)>,
    /// The position of the trial. Those before it have just been tried in vain, so after a success
    /// they come last.
    position: usize,
}

impl ValueTree for Shrinking {
    type Value = RandomGame;

    fn current(&self) -> RandomGame {
        self.trial.as_ref().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current();
        self.untried = shrink::simpler(&self.failing)
            .into_iter()
            .enumerate()
            .collect();
        let start = self.position.min(self.untried.len());
        self.untried.rotate_left(start);
        self.untried.reverse();
        self.complicate()
    }

    fn complicate(&mut self) -> bool {
        self.trial = None;
        while self.trial.is_none()
            && let Some((position, sketch)) = self.untried.pop()
        {
            self.position = position;
            self.trial = RandomGame::new(sketch, self.kind, is_small);
        }
        self.trial.is_some()
    }
}
