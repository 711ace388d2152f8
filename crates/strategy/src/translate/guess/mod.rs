//! A guess at a strategy in which each token remembers only its last few firings.
//!
//! Each high-level place has a *depth*, and a token on it remembers its causal past that far back.
//! This rule treats all colours alike, so one round of each orbit shows all that the tokens have to
//! do, and the symmetries give the rest. The cost is that of the plan and the net, however many rests
//! the plan stands for.
//!
//! All depths start at zero, which is a strategy without memory. A token allows whatever some token
//! with its place and memory does in the plan. If that lets a transition fire where the plan refuses
//! it, the place of the refusing token is made deeper, and the guess starts again.
//!
//! The guess fails where the plan needs older news, or breaks a symmetry. It also compares only one
//! order of firing with the plan, so its net may lose, and has to go through the checker.

mod conflicts;
mod depths;
mod history;
mod walk;

use petrisynth_decision::Plan;
use petrisynth_net::{Control, Meter, Phase, RepresentedNet, Stopped};

use self::depths::Depths;
use self::walk::Walk;
use crate::copy_net::CopyNet;

/// A net that does as the plan does along the plan's own rounds, if a short memory is enough for that.
pub(super) fn guess(
    net: &RepresentedNet,
    plan: &Plan,
    control: &Control,
) -> Result<Option<CopyNet>, Stopped> {
    if plan.has_system_loop() {
        return Ok(None);
    }
    let mut depths = Depths::zero(net, plan, &Meter::new(control, Phase::Translating))?;
    loop {
        let meter = Meter::new(control, Phase::Translating);
        let walk = Walk::through(net, plan, &depths, &meter)?;
        let forgetful = conflicts::forgetful_places(net, plan, &walk, &meter)?;
        if forgetful.is_empty() {
            return walk.strategy(&meter).map(Some);
        }
        meter.check()?;
        if !depths.deepen(&forgetful) {
            return Ok(None);
        }
    }
}
