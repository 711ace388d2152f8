//! The realizability problem under the exact rules: one entry point for both methods.

use petrisynth_net::{Control, RepresentedNet, Stopped, TransitionId};

use crate::{Explanation, Method, Move, OutsideClass, Plan, SolveOptions, full, search};

/// The answer to whether the system has a winning strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has, and this plan is one.
    Realizable(Plan),
    /// It has not. The explanation is there if [`SolveOptions::with_explanation`] asked for it.
    Unrealizable(Option<Explanation>),
    /// The answer depends on plays that leave the class, such as this one.
    Outside(OutsideClass),
}

/// What a method found, before its evidence is looked at.
#[derive(Debug)]
pub(crate) enum Finding {
    /// The system wins with all plays that leave the class counted as lost.
    Won(Plan),
    /// It loses with all of them counted as won, as in this play of the represented net.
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
        Method::Full => full::solve(net, control)?,
    };
    Ok(match finding {
        Finding::Won(plan) => Outcome::Realizable(plan),
        Finding::Lost(moves) => {
            let explained = options.explains().then_some(moves);
            Outcome::Unrealizable(explained.and_then(|moves| Explanation::of(net.pt(), &moves)))
        }
        Finding::Outside(firings) => Outcome::Outside(
            OutsideClass::of(net.pt(), &firings).expect("a method's witness leaves the class"),
        ),
    })
}
