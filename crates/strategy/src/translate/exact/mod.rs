//! The exact translation, whose net has just the plays of the plan.
//!
//! A *rest* is a node at which the system waits for the environment, and a *round* is one move of
//! the environment with all that the system then does alone. Every firing of a round comes causally
//! after the move that began it, so it takes at least one token that was made in the same round.
//! Only such tokens need to know where the play stands. That gives four kinds of copies of a place,
//! each of which remembers a bounded amount:
//!
//! - a *runner* leaves by a system-only firing in the round that made it, and remembers that firing
//!   with the copies that it makes;
//! - a token that a cycle of the system takes remembers that cycle, and which firing of it is next;
//! - the environment's token remembers the rest at which its round ends;
//! - a *waiter* is any other system token, and remembers only which transitions it allows.
//!
//! A token that waits while the play returns to an earlier rest is a waiter, so it cannot be taken
//! for a younger runner on its place. Hence the runners of one firing always agree on what it makes.
//!
//! Tokens share a copy only where no token can tell the difference, now or later. The net therefore
//! unfolds to the same runs as the plan, in every order of firing, and meets each goal that the plan
//! meets: forbidden combinations and transient places need no treatment of their own.
//!
//! [`rests`] follows the plan through the symmetries, [`waiters`] and [`roles`] find few copies that
//! will do, and [`assembly`] builds the net.

mod assembly;
mod product;
mod rests;
mod roles;
mod waiters;

use petrisynth_decision::Plan;
use petrisynth_net::{Control, CopyNet, Meter, Phase, RepresentedNet, Stopped};

pub(super) fn translate(
    net: &RepresentedNet,
    plan: &Plan,
    control: &Control,
) -> Result<CopyNet, Stopped> {
    let meter = Meter::new(control, Phase::Translating);
    let rests = rests::Rests::follow(net, plan, &meter)?;
    let waiters = waiters::Waiters::group(net.pt(), &rests, &meter)?;
    let roles = roles::Roles::find(net.pt(), &rests, &waiters, &meter)?;
    let strategy = assembly::assemble(net.pt(), &rests, &waiters, &roles, &meter)?;
    meter.check().map(|()| strategy)
}
