//! Decides whether a net that was guessed or shrunk may be used.
//!
//! It has to win, which the checker decides. And if the strategy at hand always comes to rest, the
//! new one has to as well. A loop of the system avoids every deadlock, so it is often the cheapest
//! way to win, but seldom what the author of the game meant.

use petrisynth_check::check;
use petrisynth_net::{
    ClassViolation, Control, Meter, Phase, PtNet, RepresentedNet, Stopped, TransitionId, Witness,
    check_class,
};

use crate::copy_net::CopyNet;
use crate::labels;
use crate::system_loop::might_loop;

/// A game, and whether its strategies may let the system run for ever by itself.
#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub(crate) game: &'a PtNet,
    pub(crate) allows_loops: bool,
}

/// A play that shows a flaw, in the game's transitions: a stem, and a cycle that may be empty.
pub(crate) struct FlawedPlay {
    pub(crate) stem: Vec<TransitionId>,
    pub(crate) cycle: Vec<TransitionId>,
}

impl Judge<'_> {
    /// Why the strategy may not be used, or `None` if it may.
    pub(crate) fn find_flaw(
        self,
        strategy: &CopyNet,
        control: &Control,
    ) -> Result<Option<FlawedPlay>, Stopped> {
        let names = (0_usize..).map(|node| format!("n{node}"));
        let meter = Meter::new(control, Phase::Translating);
        let written = labels::write(self.game, strategy, names, &meter)?;
        let play = |stem: &[TransitionId], cycle: &[TransitionId]| {
            let original = |t: &TransitionId| strategy.firing(t.index()).0.transition;
            let [stem, cycle] = [stem, cycle].map(|part| part.iter().map(original).collect());
            FlawedPlay { stem, cycle }
        };
        if let Some(flaw) = check(self.game, &written, control)?.flaw() {
            return Ok(Some(play(flaw.firings(), flaw.cycle())));
        } else if self.allows_loops {
            return Ok(None);
        }
        let witness = doubt_of_rest(&written, control)?;
        Ok(witness.map(|witness| play(witness.prefix(), witness.cycle())))
    }
}

/// Whether the strategy is known to let the system run for ever by itself.
pub(crate) fn has_system_loop(strategy: &PtNet, control: &Control) -> Result<bool, Stopped> {
    let witness = doubt_of_rest(strategy, control)?;
    Ok(witness.is_some_and(|witness| witness.violation() == ClassViolation::SystemLoop))
}

/// `None` if the system always comes to rest. Otherwise a loop, or a play with several environment
/// tokens, beyond which no loop is looked for.
fn doubt_of_rest(strategy: &PtNet, control: &Control) -> Result<Option<Witness>, Stopped> {
    if !might_loop(strategy, &Meter::new(control, Phase::Translating))? {
        return Ok(None);
    }
    check_class(&RepresentedNet::from(strategy), control)
}
