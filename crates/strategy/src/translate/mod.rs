//! From a plan to a finite strategy net.
//!
//! There are two ways. The [`exact`] translation is always right, but visits every rest that a play
//! can reach, and a plan may stand for 3^30 of them. The [`guess`] visits one rest of each orbit, but
//! can fail, and its net counts only once the checker has accepted it. The two race,
//! and the first net that is known to win is made small.

mod exact;
mod guess;
mod product;

use petrisynth_decision::Plan;
use petrisynth_net::{Control, CopyNet, PtNet, RepresentedNet, Stopped};
use petrisynth_run::{Entrant, race};

use self::guess::Guesser;
use crate::judge::Judge;
use crate::names::named;
use crate::shrink::{merge_equivalent, reduce};

/// The cost that the exact translation may reach before the guess starts.
const HEAD_START: u64 = 16_000_000;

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
    let exact = |control: &Control| {
        let strategy = exact::translate(net, plan, control)?;
        merge_equivalent(net.pt(), strategy, control).map(Some)
    };
    let guess = |control: &Control| Guesser::new(net, plan).find_winning(control);
    // Where the exact translation is not done soon it seldom ever is, so it gets the lesser share.
    let entrants = [
        Entrant::new("exact translation", exact).with_weight(8),
        Entrant::new("guess", guess).with_handicap(HEAD_START),
    ];
    let found = race(&entrants, |found| found.as_ref().map(|_| 0), control).into_answer()?;
    Ok(found
        .flatten()
        .expect("the exact translation never gives up"))
}
