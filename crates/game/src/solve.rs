//! The realizability problem under the exact rules: one entry point for both methods.

use petrisynth_check::Explanation;
use petrisynth_net::{Control, Phase, Progress, PtNet, RepresentedNet, StopReason, Stopped};

use crate::options::{Method, SolveOptions};
use crate::outcome::Outcome;
use crate::tuning::search::EXPLAINING_EFFORT;
use crate::{exact, search};

/// Decides whether the system players have a winning strategy.
///
/// A verdict holds for the Petri game itself, also where the paper's two-player game would be
/// wrong, and also if the game is not safe or has several environment players. Where such plays
/// decide the matter, there is no verdict but [`Outcome::Outside`].
///
/// The plan has a [system loop](petrisynth_decision::Plan::has_system_loop) only if no strategy
/// always comes to rest.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached. Its reason is
/// [`Unsupported`](StopReason::Unsupported) for a game with processes, uncontrollable transitions or
/// progress goals, and for one that only its fairness could win.
pub fn solve(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<Outcome, Stopped> {
    let pt = net.pt();
    let unsupported = Stopped::new(
        StopReason::Unsupported,
        Progress::new(Phase::Exploring, 0, 0),
    );
    if !can_honour(pt) {
        return Err(unsupported);
    }
    // A win without fairness is a win with it. So is a loss, unless it may be by starvation.
    match without_fairness(net, options, control)? {
        Outcome::Unrealizable(_) if pt.has_fairness() && !pt.transient_places().is_empty() => {
            Err(unsupported)
        }
        outcome => Ok(outcome),
    }
}

/// Whether the game has no statement that rules out [`solve`] from the start.
pub fn can_honour(game: &PtNet) -> bool {
    !game.has_processes() && !game.has_uncontrollable() && game.progress_goals().len() == 0
}

fn without_fairness(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<Outcome, Stopped> {
    // The search relies on each firing of a round taking a token that the round has made. A
    // transition without a preset takes none.
    let pt = net.pt();
    let can_search = pt.transitions().all(|t| !pt.preset(t).is_empty());
    if options.method() == Method::Full || !can_search {
        return Ok(match exact::solve(net, control)? {
            Outcome::Unrealizable(_) if !options.explains() => Outcome::Unrealizable(None),
            outcome => outcome,
        });
    }
    Ok(match search::solve(net, options, control)? {
        Outcome::Unrealizable(found) if options.explains() => {
            Outcome::Unrealizable(longest_defence(net, control).or(found))
        }
        outcome => outcome,
    })
}

/// The play of a lost game in which the system holds out longest, if the game is small.
fn longest_defence(net: &RepresentedNet, control: &Control) -> Option<Explanation> {
    match exact::solve(net, &control.part(EXPLAINING_EFFORT)) {
        Ok(Outcome::Unrealizable(explanation)) => explanation,
        _ => None,
    }
}
