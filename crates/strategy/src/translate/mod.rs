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

use self::guess::Guesser;
use crate::attempt::{Attempt, attempt};
use crate::copy_net::CopyNet;
use crate::judge::Judge;
use crate::names::named;
use crate::shrink::{merge_equivalent, reduce};

/// The steps of the first turn. Each turn has four times as many as the one before.
const FIRST_TURN: u64 = 16_000_000;

/// Turns a plan into a small winning strategy of the Petri game that it was found for.
///
/// The strategy is a finite, safe net, also where plays are endless. Each node's label is the name
/// of the node of [`net.pt()`](RepresentedNet::pt) that it copies. It has been through
/// [`shrink`](crate::shrink), so it may answer a move in another way than the plan does. But if the
/// plan always comes to rest, so does the strategy.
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
    let judge = Judge {
        game: net.pt(),
        allows_loops: plan.has_system_loop(),
    };
    named(net, &reduce(judge, strategy, control)?, control)
}

fn winning_net(net: &RepresentedNet, plan: &Plan, control: &Control) -> Result<CopyNet, Stopped> {
    let exact = |control: &Control| exact::translate(net, plan, control);
    let mut guesser = Guesser::new(net, plan);
    let mut steps = FIRST_TURN;
    let strategy = loop {
        // Where the exact translation is not done soon it seldom ever is, so it gets the lesser share.
        match attempt(control, steps / 8, exact)? {
            Attempt::Done(strategy) => break strategy,
            Attempt::Spent => {}
            Attempt::TooLarge(stopped) => return guesser.find_winning(control)?.ok_or(stopped),
        }
        match attempt(control, steps, |part| guesser.find_winning(part))? {
            Attempt::Done(Some(strategy)) => return Ok(strategy),
            Attempt::Done(None) | Attempt::TooLarge(_) => break exact(control)?,
            Attempt::Spent => steps = steps.saturating_mul(4),
        }
    };
    merge_equivalent(net.pt(), strategy, control)
}
