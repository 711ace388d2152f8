//! Whether a win rests on what the environment's tokens remember.

use petrisynth_net::{Control, Meter, Phase, PtNet, Stopped};

use crate::game::Game;
use crate::learner::Learner;
use crate::templates::Unbounded;

/// Whether every strategy loses in which tokens of the environment carry only their places. Where
/// plays are endless, the answer may never come, so give the control an effort.
///
/// # Errors
///
/// If the control stops the work.
pub fn needs_environment_memory(game: &PtNet, control: &Control) -> Result<bool, Stopped> {
    let meter = &Meter::new(control, Phase::Solving);
    let template = Box::new(Unbounded::with_forgetful_environment(game));
    let game = &Game::new(game, meter)?;
    Ok(game.unsafe_start().is_none() && Learner::new(game, template).find(false, meter)?.is_none())
}
