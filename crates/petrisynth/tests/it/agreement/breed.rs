//! Streams of games of one kind.
//!
//! The generators cannot tell which of their games are hard, but the judges can. So hard games are
//! kept as parents, and most games of a stream are their mutants. The traps are the first parents.

use fastrand::Rng;
use petrisynth::net::arbitrary::{GameKind, RandomGame, game_of_kind, mutant_of};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::tables;

/// The most parents in a pool.
const POOL_SIZE: usize = 300;

/// A game that can shrink.
pub(super) type Case = Box<dyn ValueTree<Value = RandomGame>>;

pub(super) struct Breeder {
    kind: GameKind,
    rng: Rng,
    runner: TestRunner,
    /// The parents, by what makes them hard and whether they are symmetric. Each pool is drawn from
    /// equally often, so that rare merits are not crowded out.
    pools: Vec<((&'static str, bool), Vec<RandomGame>)>,
}

impl Breeder {
    pub(super) fn new(kind: GameKind, seed: u64) -> Self {
        let traps = tables::traps().into_iter().filter_map(|row| row.surveyed());
        let is_finite = [GameKind::Finite, GameKind::FinitePlayers].contains(&kind);
        let traps = traps.filter(|trap| !(is_finite && trap.is_endless()));
        Self {
            kind,
            rng: Rng::with_seed(seed),
            runner: TestRunner::new(Config {
                rng_seed: RngSeed::Fixed(seed),
                ..Config::default()
            }),
            pools: vec![(("a trap", false), traps.collect())],
        }
    }

    pub(super) fn next_case(&mut self) -> Case {
        let games = if self.rng.u32(..100) < 60 {
            let (_, pool) = self.rng.choice(&self.pools).unwrap();
            mutant_of(self.rng.choice(pool).unwrap(), self.kind).boxed()
        } else {
            game_of_kind(self.kind).boxed()
        };
        games.new_tree(&mut self.runner).unwrap()
    }

    pub(super) fn keep(&mut self, game: &RandomGame, merit: &'static str) {
        let key = (merit, is_symmetric(game));
        let Some((_, pool)) = self.pools.iter_mut().find(|pool| pool.0 == key) else {
            return self.pools.push((key, vec![game.clone()]));
        };
        pool.push(game.clone());
        if pool.len() > POOL_SIZE {
            // The larger of two goes, which keeps the games small.
            let [a, b] = [(); 2].map(|()| self.rng.usize(..pool.len()));
            pool.swap_remove(std::cmp::max_by_key(a, b, |&i| {
                pool[i].net().transition_count()
            }));
        }
    }
}

pub(super) fn is_symmetric(game: &RandomGame) -> bool {
    !game.represented().signature().is_trivial()
}

/// The simplest game that the case shrinks to while it `fails`.
pub(super) fn shrunk(mut case: Case, fails: impl Fn(&RandomGame) -> bool) -> RandomGame {
    let mut has_next = case.simplify();
    while has_next {
        has_next = if fails(&case.current()) {
            case.simplify()
        } else {
            case.complicate()
        };
    }
    case.current()
}
