//! The game of a controller that sees the marking, as an arena in which to look for plays.
//!
//! At each position the controller allows one transition, or none if another can fire without it.
//! The environment then fires that one, or one that needs nobody's leave. A position also holds the
//! transient places that are *owed*: those that have stayed marked since none was last owed. So a
//! play starves no place exactly if it owes nothing again and again.

use indexmap::IndexSet;
use petrisynth_buchi::{FlatArena, NodeId, Player};
use petrisynth_net::{Marking, Meter, PlaceId, PtNet, Stopped, TransitionId};

/// A firing, and the number of the position that it leads to.
pub(super) type Step = (TransitionId, usize);

pub(super) struct Position {
    pub(super) is_lost: bool,
    /// Whether a place has two tokens. The arena counts that as won, unless it is lost.
    pub(super) is_unsafe: bool,
    pub(super) owes: bool,
    /// The steps that the controller may refuse.
    pub(super) controlled: Vec<Step>,
    pub(super) free: Vec<Step>,
}

impl Position {
    pub(super) fn steps(&self) -> impl Iterator<Item = Step> {
        self.controlled.iter().chain(&self.free).copied()
    }
}

/// The positions that can be reached, the first one at 0. None follows a lost or an unsafe one.
/// There are none for a net in which something fires or is forbidden without a token.
pub(super) fn positions(net: &PtNet, meter: &Meter<'_>) -> Result<Option<Vec<Position>>, Stopped> {
    let presets = net.transitions().map(|t| net.preset(t));
    if (presets.chain(net.combinations().map(|id| net.combination(id)))).any(<[_]>::is_empty) {
        return Ok(None);
    }
    let mut known = IndexSet::<(Marking, Vec<PlaceId>), ahash::RandomState>::default();
    known.insert((net.initial_marking(), Vec::new()));
    let mut positions = Vec::new();
    while let Some((marking, owed)) = known.get_index(positions.len()).cloned() {
        let marked = || marking.marked().iter().map(|&(place, _)| place);
        let holds = |&id: &_| (net.combination(id).iter()).all(|&(p, n)| marking.tokens(p) >= n);
        let mut position = Position {
            is_lost: marked().any(|p| net.is_bad(p) || net.combinations_with(p).iter().any(holds)),
            is_unsafe: false,
            owes: !owed.is_empty(),
            controlled: Vec::new(),
            free: Vec::new(),
        };
        if position.is_lost || !marking.is_safe() {
            position.is_unsafe = !position.is_lost;
            position.owes &= position.is_lost;
            positions.push(position);
            continue;
        }
        let waiting = Vec::from_iter(marked().filter(|&place| net.is_transient(place)));
        let mut enabled = Vec::from_iter(marked().flat_map(|p| net.consumers(p)).copied());
        meter.spend(enabled.len())?;
        enabled.retain(|&t| marking.enables(net, t));
        enabled.sort_unstable();
        enabled.dedup();
        position.is_lost = enabled.is_empty() && !waiting.is_empty();
        for transition in enabled {
            let (mut next, mut owed) = (
                marking.clone(),
                if position.owes { &owed } else { &waiting }.clone(),
            );
            (next.fire(net, transition)).map_err(|_| meter.too_large())?;
            owed.retain(|&place| next.tokens(place) > 0);
            let size = next.marked().len() + owed.len();
            meter.spend(40 + size)?;
            let (target, is_new) = known.insert_full((next, owed));
            meter.allocate(64 + if is_new { 200 + 8 * size } else { 0 });
            let is_free = net.is_uncontrollable(transition)
                || net.preset(transition).iter().all(|&(p, _)| net.is_env(p));
            let steps = if is_free {
                &mut position.free
            } else {
                &mut position.controlled
            };
            steps.push((transition, target));
        }
        positions.push(position);
    }
    Ok(Some(positions))
}

/// The arena has a node of the system for each position, with its number, and after those a node of
/// the environment for each thing that the controller can do.
pub(super) struct Board {
    pub(super) arena: FlatArena,
    /// For each position, the environment's nodes that follow it, each with its steps.
    pub(super) offers: Vec<Vec<(NodeId, Vec<Step>)>>,
}

impl Board {
    /// `preempts(free, allowed)` says whether the environment may fire the first in place of the second.
    pub(super) fn new(
        positions: &[Position],
        preempts: impl Fn(TransitionId, TransitionId) -> bool,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let (mut arena, mut offers, mut count) = (FlatArena::new(), Vec::new(), positions.len());
        for (number, position) in positions.iter().enumerate() {
            let Position {
                controlled, free, ..
            } = position;
            let size = (1 + controlled.len()) * (1 + free.len());
            meter.spend(size)?;
            meter.allocate(64 * size);
            let allowing = controlled.iter().map(|&step| {
                let rivals = free.iter().filter(|rival| preempts(rival.0, step.0));
                Vec::from_iter(std::iter::once(step).chain(rivals.copied()))
            });
            let waiting = (!free.is_empty()).then(|| free.clone());
            let own = Vec::from_iter((count..).map(NodeId::new).zip(allowing.chain(waiting)));
            count += own.len();
            // A play that ends without a loss stays where it is, and is won.
            let rest = (own.is_empty() && !position.is_lost).then_some(NodeId::new(number));
            let successors = own.iter().map(|&(node, _)| node).chain(rest);
            arena.add_node(Player::System, !position.owes, successors);
            offers.push(own);
        }
        for (_, steps) in offers.iter().flatten() {
            let targets = steps.iter().map(|&(_, target)| NodeId::new(target));
            arena.add_node(Player::Environment, false, targets);
        }
        Ok(Self { arena, offers })
    }
}
