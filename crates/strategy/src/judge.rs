//! Decides whether a net that was guessed or shrunk may be used.
//!
//! It has to win, which the checker decides. And if the strategy at hand always comes to rest, the
//! new one has to as well. A loop of the system avoids every deadlock, so it is often the cheapest
//! way to win, but seldom what the author of the game meant.

use petrisynth_check::findings;
use petrisynth_net::{Control, CopyNet, Meter, Phase, Play, PtNet, Stopped};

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
        match findings(self.game, strategy, 1, control)?.first() {
            Some(finding) => Ok(Some(finding.play.map(|&copy| strategy.original(copy)))),
            None if self.allows_loops => Ok(None),
            None => system_loop(self.game, strategy, control),
        }
    }
}

/// A play of the game in which the strategy lets the system run for ever by itself, if there is one.
pub(crate) fn system_loop(
    game: &PtNet,
    strategy: &CopyNet,
    control: &Control,
) -> Result<Option<Play>, Stopped> {
    let net = strategy.skeleton(game);
    let is_own_move = |t| net.is_system_only(t) && !game.is_uncontrollable(strategy.original(t));
    let endless = net.endless_play(is_own_move, &Meter::new(control, Phase::Translating))?;
    Ok(endless.map(|play| play.map(|&copy| strategy.original(copy))))
}
