//! Hands a guess to the checker, and turns what is wrong with it into a play of the game.

use petrisynth_check::check;
use petrisynth_net::{
    ClassViolation, ExpandError, Meter, RepresentedNet, Stopped, SymmetricNet, TransitionId,
    check_class,
};

use super::play::{Ending, Play};

pub(super) enum Finding {
    Wins,
    Fails(Play),
    /// The represented net is past a limit, or a label names no node of the game.
    Unfit,
}

/// Judges a high-level strategy. Unless `may_loop`, it also fails if the system can run for ever by
/// itself: that wins, but is seldom what the game's author meant.
pub(super) fn judge(
    game: &RepresentedNet,
    strategy: &SymmetricNet,
    may_loop: bool,
    meter: &Meter<'_>,
) -> Result<Finding, Stopped> {
    let control = meter.control();
    let represented = match RepresentedNet::new(strategy, control) {
        Ok(represented) => represented,
        Err(ExpandError::Stopped(stopped)) => return Err(stopped),
        Err(_) => return Ok(Finding::Unfit),
    };
    let pt = represented.pt();
    meter.work(50 * (pt.place_count() + pt.transition_count()))?;
    let originals = |firings: &[TransitionId]| -> Option<Vec<_>> {
        let original = |&t| game.pt().find_transition(pt.transition_label(t)?);
        firings.iter().map(original).collect()
    };
    let (stem, cycle, is_system_loop) = match check(game.pt(), pt, control)?.flaw() {
        Some(flaw) => (originals(flaw.firings()), originals(flaw.cycle()), false),
        None if may_loop || !pt.system_may_loop() => return Ok(Finding::Wins),
        None => match check_class(&represented, control)? {
            Some(witness) if witness.violation() == ClassViolation::SystemLoop => (
                originals(witness.prefix()),
                originals(witness.cycle()),
                true,
            ),
            _ => return Ok(Finding::Wins),
        },
    };
    let (Some(stem), Some(cycle)) = (stem, cycle) else {
        return Ok(Finding::Unfit);
    };
    let ending = match &cycle[..] {
        [] => Ending::Marking,
        cycle if is_system_loop => Ending::SystemLoop(cycle),
        cycle => Ending::Starvation(cycle),
    };
    Ok(Finding::Fails(Play::counterexample(
        game, &stem, ending, meter,
    )?))
}
