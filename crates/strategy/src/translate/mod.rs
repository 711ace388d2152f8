//! The direct translation of a plan into a finite strategy net.
//!
//! Every firing of a round comes causally after the environment's move that began it, so it takes
//! at least one token that was made in the same round. Only such tokens need to know where the play
//! stands. That gives three kinds of copies of a place, each of which remembers a bounded amount:
//!
//! - a *runner* leaves by a system-only transition in the round that made it, and remembers that
//!   firing with the copies that it makes;
//! - the environment's token remembers the stage at which its round ends;
//! - a *waiter* is any other system token, and remembers only which transitions it allows.
//!
//! A token that waits across a loop is a waiter, so it cannot be taken for its younger twin, and the
//! runners of one firing always agree: no time-stamps are needed.
//!
//! [`course`] follows the plan through the symmetries, [`waiters`] and [`copies`] find few copies that
//! will do, and [`assembly`] builds the net.

mod assembly;
mod copies;
mod course;
mod waiters;

use petrisynth_decision::Plan;
use petrisynth_net::{Control, Phase, Progress, PtNet, RepresentedNet, Stopped};

/// Turns a plan into a winning strategy of the Petri game that it was found for.
///
/// The strategy is a finite, safe net, also where plays are endless. Each node's label is the name
/// of the node of [`net.pt()`](RepresentedNet::pt) that it copies. Only the plays that the plan
/// allows are followed; the unreduced two-player game is never built.
///
/// # Errors
///
/// [`Stopped`] if `control` is cancelled or one of its limits is reached. A strategy has no
/// symmetries to hide behind, and can be far larger than its plan.
///
/// # Panics
///
/// May panic if the plan was found for another net.
pub fn translate(net: &RepresentedNet, plan: &Plan, control: &Control) -> Result<PtNet, Stopped> {
    let mut meter = Meter {
        control,
        nodes: 0,
        bytes: 0,
    };
    let course = course::Course::follow(net, plan, &mut meter)?;
    let waiters = waiters::Waiters::group(net.pt(), &course, &mut meter)?;
    let copies = copies::Copies::find(net.pt(), &course, &waiters, &mut meter)?;
    assembly::assemble(net.pt(), &course, &waiters, &copies, &mut meter)
}

/// The translation's account of its size, held against the caller's limits.
struct Meter<'a> {
    control: &'a Control,
    nodes: u64,
    bytes: u64,
}

impl Meter<'_> {
    fn add(&mut self, nodes: usize, bytes: usize) -> Result<(), Stopped> {
        self.nodes += nodes as u64;
        self.bytes += bytes as u64;
        self.check()
    }

    fn check(&self) -> Result<(), Stopped> {
        (self.control).check(Progress::new(Phase::Translating, self.nodes, self.bytes))
    }
}
