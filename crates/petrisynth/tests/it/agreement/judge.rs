//! Compares the answers of all engines on one game, with each other and with the oracles.

use std::panic::{AssertUnwindSafe, catch_unwind};

use petrisynth::net::ClassViolation::{TwoEnv, Unsafe};
use petrisynth::net::arbitrary::RandomGame;

use super::informed::{self, Choices, Schedule};
use super::search::{self, Effort, Verdict};
use super::{lead, learners, oracle};

pub(super) struct Ruling {
    /// The verdict of the search with default options, or else that of the learners.
    pub(super) verdict: Verdict,
    pub(super) is_decided_by_oracle: bool,
    pub(super) is_decided_by_learners: bool,
    pub(super) is_solved_in_full: bool,
}

/// Fails with the first disagreement, which may be a panic of an engine.
pub(super) fn judge(game: &RandomGame, effort: Effort) -> Result<Ruling, String> {
    catch_unwind(AssertUnwindSafe(|| compare(game, effort))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(format!("panic: {}", text.unwrap_or("")))
    })
}

fn compare(game: &RandomGame, effort: Effort) -> Result<Ruling, String> {
    let mut verdicts = search::verdicts(game, effort)?;
    let first = verdicts[0].1;
    let is_safe = !game.leaves_class_by(Unsafe);
    if is_safe && !game.leaves_class_by(TwoEnv) {
        ensure!(
            first != Verdict::Unknown,
            "the search gives no verdict: {verdicts:?}"
        );
        ensure!(
            verdicts.iter().all(|given| given.1 == first),
            "the methods differ: {verdicts:?}"
        );
    }

    let steps = if first == Verdict::Unknown {
        1_000_000
    } else {
        100_000
    };
    let learnt = learners::answer(game.represented(), steps)?;
    let is_owed = is_safe && !game.is_endless();
    ensure!(
        learnt != Some(Verdict::Unknown) || !is_owed,
        "the learners give no verdict"
    );
    let learnt = learnt.unwrap_or(Verdict::Unknown);
    ensure!(
        (first, learnt) != (Verdict::NeedsLoop, Verdict::Realizable)
            || game.leaves_class_by(TwoEnv)
            || !is_safe,
        "only the learners find a strategy that rests"
    );
    verdicts.push(("the learners".to_owned(), learnt));

    let led = lead::verdict(game.represented(), effort)?;
    ensure!(
        led != Verdict::NeedsLoop || verdicts.iter().all(|given| given.1 != Verdict::Realizable),
        "only the lead needs a system loop"
    );
    verdicts.push(("a lead".to_owned(), led));

    let wins = verdicts.iter().any(|given| given.1.is_win());
    let loses = verdicts
        .iter()
        .any(|given| given.1 == Verdict::Unrealizable);
    ensure!(!(wins && loses), "the verdicts differ: {verdicts:?}");
    let truth = (wins || loses)
        .then(|| truth(game, loses, effort))
        .flatten();
    ensure!(
        !(wins && truth == Some(false)),
        "the oracle finds no strategy: {verdicts:?}"
    );
    ensure!(
        !(loses && truth == Some(true)),
        "the oracle finds a strategy: {verdicts:?}"
    );
    Ok(Ruling {
        verdict: if first == Verdict::Unknown {
            learnt
        } else {
            first
        },
        is_decided_by_oracle: truth.is_some(),
        is_decided_by_learners: learnt != Verdict::Unknown,
        is_solved_in_full: verdicts.iter().any(|given| given.0 == "Full"),
    })
}

/// Whether the game is realizable, as far as the oracles can tell with an effort that suits the
/// claim. An endless win has the checker to vouch for it, so they only sometimes try to refute it.
fn truth(game: &RandomGame, is_said_to_be_lost: bool, effort: Effort) -> Option<bool> {
    let pt = game.represented().pt();
    let can_starve_for_ever = game.is_endless() && !pt.transient_places().is_empty();
    let informed = || {
        let schedule = if game.leaves_class_by(TwoEnv) || game.leaves_class_by(Unsafe) {
            Schedule::Rotating
        } else {
            Schedule::SystemFirst
        };
        let is_lost = |choices| informed::is_won(pt, schedule, choices) == Some(false);
        (can_starve_for_ever && (is_lost(Choices::Revocable) || is_lost(Choices::Binding)))
            .then_some(false)
    };
    let by_definition = |cut_limit| oracle::is_realizable(pt, cut_limit);
    match (is_said_to_be_lost, can_starve_for_ever) {
        (true, true) => informed().or_else(|| by_definition(5000)),
        (false, _) if game.is_endless() && effort == Effort::Quick => by_definition(0),
        (false, _) if game.is_endless() => by_definition(100).or_else(informed),
        _ => by_definition(200_000),
    }
}
