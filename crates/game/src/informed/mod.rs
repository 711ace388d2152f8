//! The game of a controller that sees everything.
//!
//! In each marking it offers one of the transitions that the system could refuse, or none if another
//! is enabled. The environment fires the offer, or any transition that nobody can refuse. It has to be
//! fair: what is offered or enabled again and again is touched, and if its action is fair, fired.
//!
//! Such a controller can follow any strategy. Of the transitions that the strategy enables, it offers
//! the one that it has not offered for the longest. Each of its fair plays is then a fair and maximal run
//! of the strategy. So where it loses, every strategy does, whatever its tokens remember. Where it wins,
//! nothing follows.

mod arena;
mod defence;
mod streett;

use petrisynth_buchi::Player;
use petrisynth_check::Explanation;
use petrisynth_net::{Control, Meter, Phase, PtNet, Stopped};

use self::arena::Arena;

/// How a controller fares that sees everything.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Informed {
    /// It wins, or plays that are not safe decide the matter. If the game is lost all the same, then
    /// for what its tokens cannot know.
    MayWin,
    /// It loses, and so does every strategy. In this play it does its best: it holds out as long as it
    /// can, or else stays safe and comes as close to its goals as the environment lets it.
    Loses(Option<Explanation>),
}

/// Decides whether the system would win if it saw everything. The game may have any statements and any
/// number of players. Its markings are listed one by one.
///
/// # Errors
///
/// If `control` is cancelled or one of its limits is reached.
pub fn solve_informed(game: &PtNet, control: &Control) -> Result<Informed, Stopped> {
    let meter = &Meter::new(control, Phase::Exploring);
    if game.transitions().any(|t| game.preset(t).is_empty()) {
        return Ok(Informed::MayWin);
    }
    let arena = &Arena::new(game, meter)?;
    // The nodes from which the environment is not known to win.
    let mut rest = arena.all();
    arena.remove_attractor(Player::Environment, &arena.forbidden(), &mut rest, meter)?;
    // The system has to end each wait again and again, and may leave for none what is lost for another.
    loop {
        let mut lost = 0;
        for wait in arena.waits() {
            let mut waiting = rest.clone();
            arena.remove_attractor(Player::System, &arena.free_of(wait), &mut waiting, meter)?;
            let starved = streett::fair_region(arena, waiting, meter)?;
            lost +=
                (arena.remove_attractor(Player::Environment, &starved, &mut rest, meter)?).len();
        }
        if !rest.contains(0) {
            return Ok(Informed::Loses(
                defence::best(arena, &rest, meter).ok().flatten(),
            ));
        } else if lost == 0 {
            return meter.check().map(|()| Informed::MayWin);
        }
    }
}
