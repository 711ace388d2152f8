//! From a plan to a finite strategy net.
//!
//! There are two ways. The [`exact`] translation is always right, but visits every rest that a play
//! can reach, and a plan may stand for 3^30 of them. The [`guess`] visits one rest of each orbit, but
//! can fail, and its net counts only once the checker has accepted it. The two take turns with
//! growing effort, and the first net that is known to win is made small.

mod exact;
mod guess;
mod product;

use petrisynth_decision::Plan;
use petrisynth_net::{Control, PtNet, RepresentedNet, Stopped};

use crate::attempt::{Attempt, attempt};
use crate::copy_net::CopyNet;
use crate::labels::find_flaw;
use crate::names::named;
use crate::shrink::{merge_equivalent, reduce};

/// The steps of the first turn. Each turn has four times as many as the one before.
const FIRST_TURN: u64 = 2_000_000;

/// Turns a plan into a small winning strategy of the Petri game that it was found for.
///
/// The strategy is a finite, safe net, also where plays are endless. Each node's label is the name
/// of the node of [`net.pt()`](RepresentedNet::pt) that it copies. It has been through
/// [`shrink`](crate::shrink), so it may answer a move in another way than the plan does.
///
/// The net's ids are its own and not the game's. A [`Controller`](crate::Controller) runs it by the
/// game's ids alone.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached. A strategy spells out what
/// the plan says only up to symmetry, and can be far larger than it.
///
/// # Panics
///
/// May panic if the plan was found for another net.
pub fn translate(net: &RepresentedNet, plan: &Plan, control: &Control) -> Result<PtNet, Stopped> {
    let strategy = winning_net(net, plan, control)?;
    named(net, &reduce(net.pt(), strategy, control)?, control)
}

/// How far the guess has got.
enum Guess {
    Open,
    Unchecked(CopyNet),
    Failed,
}

fn winning_net(net: &RepresentedNet, plan: &Plan, control: &Control) -> Result<CopyNet, Stopped> {
    let (mut guess, mut steps) = (Guess::Open, FIRST_TURN);
    let mut exact_is_too_large = None;
    loop {
        if exact_is_too_large.is_none() {
            // A guess that fits the plan seldom fails the check, so that gets most of the effort.
            let share = match guess {
                Guess::Open => steps,
                Guess::Unchecked(_) => steps / 8,
                Guess::Failed => u64::MAX,
            };
            match attempt(control, share, |part| exact::translate(net, plan, part))? {
                Attempt::Done(strategy) => return merge_equivalent(net.pt(), strategy, control),
                Attempt::Spent => {}
                Attempt::TooLarge(stopped) => exact_is_too_large = Some(stopped),
            }
        }
        if let Guess::Open = guess {
            guess = match attempt(control, steps, |part| guess::guess(net, plan, part))? {
                Attempt::Done(Some(strategy)) => {
                    Guess::Unchecked(merge_equivalent(net.pt(), strategy, control)?)
                }
                Attempt::Spent => Guess::Open,
                Attempt::Done(None) | Attempt::TooLarge(_) => Guess::Failed,
            };
        }
        if let Guess::Unchecked(strategy) = guess {
            guess = match attempt(control, steps, |part| find_flaw(net.pt(), &strategy, part))? {
                Attempt::Done(None) => return Ok(strategy),
                Attempt::Spent => Guess::Unchecked(strategy),
                Attempt::Done(Some(_)) | Attempt::TooLarge(_) => Guess::Failed,
            };
        }
        if let (Guess::Failed, Some(stopped)) = (&guess, &exact_is_too_large) {
            return Err(stopped.clone());
        }
        steps = steps.saturating_mul(4);
    }
}
