//! Where the environment can be fair, by Zielonka's recursion for Streett games.
//!
//! Each *duty* is a pair: if some transitions are offered or enabled again and again, some others have to
//! fire again and again. The system wins where it can keep one duty due and never done.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use petrisynth_buchi::Player;
use petrisynth_net::{ActionId, Meter, PlaceId, PtNet, Stopped, TransitionId};

use super::arena::Arena;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Duty<'a> {
    /// To fire this fair action.
    Fire(ActionId),
    /// To take a token of this preset.
    Touch(&'a [(PlaceId, u32)]),
}

impl<'a> Duty<'a> {
    /// Those that are due where the transition can fire.
    fn due(net: &'a PtNet, t: TransitionId) -> impl Iterator<Item = Self> {
        let fire = net.is_fair(t).then(|| Self::Fire(net.action_of(t)));
        fire.into_iter().chain([Self::Touch(net.preset(t))])
    }

    fn is_done_by(self, net: &PtNet, t: TransitionId) -> bool {
        match self {
            Self::Fire(action) => net.action_of(t) == action,
            Self::Touch(preset) => net.preset(t).iter().any(|arc| preset.contains(arc)),
        }
    }
}

/// The nodes of a subgame from which the environment can stay in it, and do all its duties.
pub(super) fn fair_region(
    arena: &Arena<'_>,
    mut game: FixedBitSet,
    meter: &Meter<'_>,
) -> Result<FixedBitSet, Stopped> {
    loop {
        let size = game.count_ones(..);
        meter.spend(game.len() / 64 + 10 * size)?;
        let possible = game.ones().flat_map(|node| arena.firings(node));
        let duties = BTreeSet::from_iter(possible.flat_map(|(t, _)| Duty::due(arena.net, t)));
        for duty in duties {
            let won = neglected(arena, duty, game.clone(), meter)?;
            arena.remove_attractor(Player::System, &won, &mut game, meter)?;
        }
        if game.count_ones(..) == size {
            return Ok(game);
        }
    }
}

/// Nodes of a subgame from which the system can keep the duty from being done, and either keep it due
/// or win by another.
fn neglected(
    arena: &Arena<'_>,
    duty: Duty<'_>,
    mut game: FixedBitSet,
    meter: &Meter<'_>,
) -> Result<FixedBitSet, Stopped> {
    let net = arena.net;
    let select = |game: &FixedBitSet, is_wanted: &dyn Fn(usize) -> bool| {
        meter.spend(game.len() / 64 + 2 * game.count_ones(..))?;
        Ok(FixedBitSet::from_iter(
            game.ones().filter(|&node| is_wanted(node)),
        ))
    };
    let mut avoided = select(&game, &|node| {
        arena
            .transition(node)
            .is_some_and(|t| duty.is_done_by(net, t))
    })?;
    loop {
        arena.remove_attractor(Player::Environment, &avoided, &mut game, meter)?;
        let due = select(&game, &|node| {
            arena
                .firings(node)
                .any(|(t, _)| Duty::due(net, t).any(|d| d == duty))
        })?;
        if due.is_clear() {
            return Ok(due);
        }
        let mut without = game.clone();
        arena.remove_attractor(Player::System, &due, &mut without, meter)?;
        avoided = fair_region(arena, without, meter)?;
        if avoided.is_clear() {
            return Ok(game);
        }
    }
}
