//! Hands a guess to the checker, and turns what is wrong with it into a play of the game.

use std::collections::BTreeSet;

use petrisynth_check::check;
use petrisynth_net::{
    ClassViolation, ExpandError, Meter, PtNet, RepresentedNet, Stopped, SymmetricNet, TransitionId,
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
        None if may_loop || !might_loop(pt, meter)? => return Ok(Finding::Wins),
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

/// Whether some system-only transitions put a token on each place that they take from. Without such
/// a set, the system cannot run for ever by itself.
pub(super) fn might_loop(net: &PtNet, meter: &Meter<'_>) -> Result<bool, Stopped> {
    meter.work(4 * net.arc_count())?;
    let mut live = BTreeSet::from_iter(net.transitions().filter(|&t| net.is_system_only(t)));
    let supply = |place| {
        net.producers(place)
            .iter()
            .filter(|t| live.contains(t))
            .count()
    };
    let mut supplies: Vec<_> = net.places().map(supply).collect();
    let mut dry: Vec<_> = net
        .places()
        .filter(|place| supplies[place.index()] == 0)
        .collect();
    while let Some(place) = dry.pop() {
        for &t in net.consumers(place).iter().filter(|t| live.remove(t)) {
            for &(output, _) in net.postset(t) {
                supplies[output.index()] -= 1;
                dry.extend((supplies[output.index()] == 0).then_some(output));
            }
        }
    }
    Ok(!live.is_empty())
}
