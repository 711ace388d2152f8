//! The realizability problem under the exact rules: one entry point for both methods.

use petrisynth_net::{Control, RepresentedNet, Stopped, TransitionId, Witness};

use crate::{Explanation, Method, Move, Plan, SolveOptions, full, play, search};

/// The answer to whether the system has a winning strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has, and this plan is one.
    Realizable(Plan),
    /// It has not. The explanation is there if [`SolveOptions::with_explanation`] asked for it,
    /// unless a limit was reached after the verdict.
    Unrealizable(Option<Explanation>),
    /// The answer depends on plays that leave the class, such as this one.
    Outside(Witness),
}

/// The edges of the whole game, times the size of the net, that an explanation is worth.
const EXPLAINING_EFFORT: u64 = 20_000_000;

/// What a method found, before its evidence is looked at.
#[derive(Debug)]
pub(crate) enum Finding {
    /// The system wins with all plays that leave the class counted as lost.
    Won(Plan),
    /// It loses with all of them counted as won, as in this play of the represented net. The search's
    /// play stops where the loss became certain.
    Lost(Vec<Move>),
    /// Neither. These firings end in an unsafe marking, in a firing that sets off a safety watch,
    /// with two environment tokens, or back in a marking of the same system-only stretch.
    Outside(Vec<TransitionId>),
}

/// Decides whether the system players have a winning strategy.
///
/// A verdict holds for the Petri game itself, also where the paper's two-player game would be
/// wrong, and also if the game is not safe, has several environment players or lets the system
/// loop. Where such plays decide the matter, there is no verdict but [`Outcome::Outside`].
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached.
pub fn solve(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<Outcome, Stopped> {
    let finding = match options.method() {
        Method::Search => search::solve(net, options, control)?,
        Method::Full => full::solve(net, control, u64::MAX)?,
    };
    Ok(match finding {
        Finding::Won(plan) => Outcome::Realizable(plan),
        Finding::Lost(_) if !options.explains() => Outcome::Unrealizable(None),
        Finding::Lost(moves) => Outcome::Unrealizable(match options.method() {
            Method::Search => explain(net, moves, control),
            Method::Full => Explanation::of(net.pt(), &moves),
        }),
        Finding::Outside(firings) => Outcome::Outside(
            play::witness(net.pt(), &firings).expect("a method's witness leaves the class"),
        ),
    })
}

/// The longest defence in the whole game if that is small, and else the search's, played out.
fn explain(net: &RepresentedNet, moves: Vec<Move>, control: &Control) -> Option<Explanation> {
    let effort = EXPLAINING_EFFORT / (net.pt().arc_count() as u64 + 100);
    let moves = match full::solve(net, control, effort) {
        Ok(Finding::Lost(longest)) => longest,
        _ => search::play_out(net.pt(), moves, control).ok()?,
    };
    Explanation::of(net.pt(), &moves)
}
