//! Games with strategies, for the other modules to run.

use std::sync::LazyLock;

use petrisynth::check::check;
use petrisynth::formats::{ReadOptions, read_strategy};
use petrisynth::net::{Control, PtNet, RepresentedNet};
use petrisynth::strategy::Machines;
use petrisynth::{Options, decide};

use super::random;
use crate::files::{example, in_package, net};

pub(super) struct Case {
    pub(super) name: String,
    pub(super) game: RepresentedNet,
    pub(super) strategy: PtNet,
}

impl Case {
    /// A bundled game, with a strategy that was not found by our solver.
    pub(super) fn stored(name: &str, settings: &str) -> Self {
        let text = std::fs::read(in_package(&format!(
            "tests/data/processes/{name}.strategy.apt"
        )));
        Self::read(name, example(name, settings), &text.unwrap())
    }

    pub(super) fn read(name: &str, game: RepresentedNet, strategy: &[u8]) -> Self {
        Self {
            name: name.to_owned(),
            game,
            strategy: read_strategy(strategy, &ReadOptions::new()).unwrap(),
        }
    }

    pub(super) fn solved(name: &str, game: RepresentedNet) -> Self {
        let control = Control::default();
        let answer = decide(&game, &Options::default(), &control).unwrap();
        Self {
            name: name.to_owned(),
            strategy: answer.strategy(&game, &control).unwrap().expect(name),
            game,
        }
    }

    /// The game with a random strategy. That is the only one if the system has no choice.
    pub(super) fn ruled(text: &str, seed: u64) -> Self {
        let game = net(text, "");
        Self {
            name: format!("seed {seed} of\n{text}"),
            strategy: random::strategy(&game, seed, 2),
            game,
        }
    }

    pub(super) fn wins(&self) -> bool {
        let judgement = check(self.game.pt(), &self.strategy, &Control::default());
        judgement.unwrap().wins()
    }

    pub(super) fn machines(&self) -> Machines {
        Machines::new(&self.game, &self.strategy, &Control::default()).expect(&self.name)
    }
}

/// The number of random games that a test takes, unless `PETRISYNTH_GAMES` gives another.
pub(super) fn count(default: usize) -> usize {
    std::env::var("PETRISYNTH_GAMES").map_or(default, |count| count.parse().unwrap())
}

/// Stations that pass a token round, of which the first has it at the start.
pub(super) const RING: &str = "
    class Id = cyclic s[4]
    var x : Id
    process Station(x): Has(x), Lacks(x)
    env Has, Lacks : Id
    init Has(s1), Lacks(Id - s1)
    pass: Has(x), Lacks(succ(x)) -> Lacks(x), Has(succ(x))";

/// A process that has no action, and one that never has a token.
const IDLE: &str = "process Rock: Still\nprocess Ghost: Absent\nsys Still, Absent\ninit Still";

/// Winning strategies, for games whose names are single words.
pub(super) static WINNING: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let random = (0..).map(|seed| Case::ruled(&random::game(seed, false), seed));
    let random = random.filter(|case| case.strategy.transition_count() > 10 && case.wins());
    let written = [
        Case::stored("alternating-bit", "h=2,m=1"),
        Case::stored("mutex", "k=3,free=0"),
        Case::solved("transfer-line", example("transfer-line", "n=2")),
        Case::ruled(RING, 1),
        Case::ruled(IDLE, 1),
    ];
    written.into_iter().chain(random.take(count(16))).collect()
});
