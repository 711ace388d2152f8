//! Decides whether a net that was guessed or shrunk may be used.
//!
//! It has to win, which the checker decides. And if the strategy at hand always comes to rest, the
//! new one has to as well. A loop of the system avoids every deadlock, so it is often the cheapest
//! way to win, but seldom what the author of the game meant.

use petrisynth_check::findings;
use petrisynth_net::{
    ClassViolation, Control, CopyNet, Meter, Phase, Play, PtNet, RepresentedNet, Stopped, Witness,
    check_class,
};

/// A game, and whether its strategies may let the system run for ever by itself.
#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub(crate) game: &'a PtNet,
    pub(crate) allows_loops: bool,
}

impl Judge<'_> {
    /// A play of the game that shows why the strategy may not be used, or `None` if it may.
    pub(crate) fn find_flaw(
        self,
        strategy: &CopyNet,
        control: &Control,
    ) -> Result<Option<Play>, Stopped> {
        let in_game = |play: &Play| play.map(|&copy| strategy.original(copy));
        if let Some(finding) = findings(self.game, strategy, 1, control)?.first() {
            return Ok(Some(in_game(&finding.play)));
        } else if self.allows_loops {
            return Ok(None);
        }
        let witness = doubt_of_rest(&strategy.skeleton(self.game), control)?;
        Ok(witness.map(|witness| in_game(witness.play())))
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
    Meter::new(control, Phase::Translating).work(4 * strategy.arc_count())?;
    if !strategy.system_may_loop() {
        return Ok(None);
    }
    check_class(&RepresentedNet::from(strategy), control)
}
