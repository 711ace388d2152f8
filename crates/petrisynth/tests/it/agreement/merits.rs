//! What makes a game hard, so that a stream can breed from it and prove that it holds such games.

use petrisynth::buchi::Player;
use petrisynth::check::{Violation, check};
use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame};
use petrisynth::net::arbitrary::RandomGame;
use petrisynth::net::{Control, Limits, PtNet, RepresentedNet};

use super::informed::{self, Choices, Schedule};
use super::search::{self, NODE_LIMIT, Verdict};
use super::{oracle, texts};

pub(super) const HIDDEN_RACE: &str = "lost, but won in the paper's game";
pub(super) const HIDDEN_COMBINATION: &str = "lost to a combination that a fixed order hides";
pub(super) const ENDLESS_LOSS: &str = "lost only in an endless play";
pub(super) const MEMORY: &str = "won only with memory";
pub(super) const LOOP: &str = "won only by a system loop";

/// The merit of a game that has this verdict, if it has one.
pub(super) fn merit(game: &RandomGame, verdict: Verdict) -> Option<&'static str> {
    let pt = game.represented().pt();
    match verdict {
        Verdict::Unknown => None,
        Verdict::NeedsLoop => Some(LOOP),
        Verdict::Realizable => oracle::is_lost_without_memory(pt).then_some(MEMORY),
        Verdict::Unrealizable if !pt.transient_places().is_empty() => {
            has_no_finite_loss(game).then_some(ENDLESS_LOSS)
        }
        Verdict::Unrealizable if !game.is_in_class() => None,
        Verdict::Unrealizable if pt.has_goals() => {
            hides_combination(game).then_some(HIDDEN_COMBINATION)
        }
        Verdict::Unrealizable => wins_on_paper(game.represented()).then_some(HIDDEN_RACE),
    }
}

/// Whether the system wins the paper's two-player game, and that game is small.
fn wins_on_paper(net: &RepresentedNet) -> bool {
    let control = Control::new(Limits::default().with_nodes(NODE_LIMIT));
    TwoPlayerGame::build(net, Rules::Paper, Reduction::Canonical, &control)
        .is_ok_and(|game| game.winner() == Player::System)
}

/// Whether a game that is lost would be won without its combinations, and also with them if only
/// the markings of one order of firing counted.
fn hides_combination(game: &RandomGame) -> bool {
    let pt = game.represented().pt();
    informed::is_won(pt, Schedule::SystemFirst, Choices::Binding) == Some(true)
        && strategy_without(game, "never").is_some()
}

/// Whether a strategy loses no finite play. The checker reports any other flaw before a loop.
fn has_no_finite_loss(game: &RandomGame) -> bool {
    strategy_without(game, "transient").is_some_and(|strategy| {
        let judgement = check(game.represented().pt(), &strategy, &Control::default()).unwrap();
        judgement.flaw().is_some_and(|flaw| {
            matches!(flaw.violation(), Violation::Starvation(_)) && !flaw.cycle().is_empty()
        })
    })
}

/// A strategy for the game without the statements that start with `keyword`.
fn strategy_without(game: &RandomGame, keyword: &str) -> Option<PtNet> {
    let text = game.to_string();
    let kept = text
        .split_inclusive('\n')
        .filter(|line| !line.starts_with(keyword));
    search::strategy(&texts::read(&kept.collect::<String>()))
}
