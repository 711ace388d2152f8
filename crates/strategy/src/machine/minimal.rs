//! From a labelled net to one whose copies are the states of minimal machines.

use std::collections::BTreeSet;

use petrisynth_check::forbidden_memory;
use petrisynth_net::{CopyNet, Meter, PlaceId, PtNet, Stopped, Token, TransitionId};

use super::all::MachinesError;

pub(super) fn minimal(
    game: &PtNet,
    strategy: &CopyNet,
    meter: &Meter<'_>,
) -> Result<CopyNet, MachinesError> {
    let mut strategy = strategy.trimmed(meter)?;
    // Only firings that can occur have to keep to the processes, but it is costly to find them.
    if overinformed(game, &strategy).is_some() {
        strategy = without_dead_firings(&strategy, meter)?;
    }
    match overinformed(game, &strategy) {
        Some(place) => Err(MachinesError::Memory(game.place_name(place).to_owned())),
        None => Ok(strategy.merge_equivalent(game, meter)?),
    }
}

/// A place whose copy depends on more than its token may know.
fn overinformed(game: &PtNet, strategy: &CopyNet) -> Option<PlaceId> {
    let transitions = (0..strategy.firings().len()).map(TransitionId::new);
    forbidden_memory(game, strategy, transitions).map(|memory| memory.place)
}

/// Visits every marking.
fn without_dead_firings(strategy: &CopyNet, meter: &Meter<'_>) -> Result<CopyNet, Stopped> {
    let initial = BTreeSet::from_iter(strategy.initial().iter().copied());
    let (mut seen, mut pending) = (BTreeSet::from([initial.clone()]), vec![initial]);
    let mut live = BTreeSet::new();
    while let Some(marking) = pending.pop() {
        meter.add_nodes(1);
        meter.allocate(128 + 32 * marking.len());
        meter.work(strategy.firings().len())?;
        for (index, (firing, made)) in strategy.firings().enumerate() {
            if firing.inputs.iter().all(|token| marking.contains(token)) {
                meter.work(4 * marking.len())?;
                live.insert(index);
                let kept = marking.iter().filter(|kept| !firing.inputs.contains(kept));
                let next = BTreeSet::from_iter(kept.chain(made).copied());
                pending.extend(seen.insert(next.clone()).then_some(next));
            }
        }
    }
    let firings = live.into_iter().map(|index| strategy.firing(index));
    CopyNet::quotient(strategy.initial(), firings, Token::index, meter)
}
