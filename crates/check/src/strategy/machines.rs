//! What a strategy has to keep to once the game declares a process, so that it is a machine for each.
//!
//! These are conditions on pairs of transitions. Only those that can fire count.

use ahash::HashMap;
use petrisynth_net::{CopyNet, PlaceId, PtNet, Token, TransitionId};

use super::labelling::Labelling;
use super::violation::Violation;
use crate::unfolding::Tokens;

/// A token gets another copy of a place than before, although it cannot know of a difference.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct ForbiddenMemory {
    /// The place of the game.
    pub place: PlaceId,
    /// The strategy's transition that gives the copy, unless it is marked at the start.
    pub(super) giver: Option<TransitionId>,
    pub(super) violation: Violation,
}

/// The first such copy in the initial marking, or else among those that the strategy's `transitions`
/// give. In a process a token knows the copy that it had and the action, and elsewhere nothing.
#[doc(hidden)]
pub fn forbidden_memory(
    game: &PtNet,
    strategy: &CopyNet,
    transitions: impl IntoIterator<Item = TransitionId>,
) -> Option<ForbiddenMemory> {
    let process = |token: &Token| game.process_of(token.place());
    // For what a token knows, the copy that it gets and a transition that gives it.
    let mut copies = HashMap::default();
    for giver in [None].into_iter().chain(transitions.into_iter().map(Some)) {
        let firing = giver.map(|t| strategy.firing(t.index()));
        let mut made = Tokens::from_slice(firing.map_or(strategy.initial(), |(_, made)| made));
        made.sort_unstable_by_key(|token| token.index());
        for token in made {
            let news = process(&token).zip(firing).map(|(own, (firing, _))| {
                let old = firing.inputs.iter().find(|old| process(old) == Some(own));
                (old, game.action_of(firing.transition))
            });
            let (place, copy) = (token.place(), PlaceId::new(token.index()));
            let (first, earlier) = *copies.entry((place, news)).or_insert((copy, giver));
            if first != copy {
                let places = [first, copy];
                let violation = match (news, earlier, giver) {
                    (Some(_), Some(t), Some(u)) => Violation::Eavesdropping {
                        transitions: [t, u],
                        places,
                    },
                    _ => Violation::MemoryOutside(places),
                };
                return Some(ForbiddenMemory {
                    place,
                    giver,
                    violation,
                });
            }
        }
    }
    None
}

/// Whether the arcs alone show that the strategy keeps to the processes.
pub(super) fn is_plain(labelling: &Labelling<'_>) -> bool {
    let (game, strategy) = (labelling.game, labelling.strategy);
    let starts_one = |t| game.started_by(labelling.transition(t)).next().is_some();
    !game.has_processes()
        || !strategy.transitions().any(starts_one)
            && forbidden_memory(game, labelling.copies, strategy.transitions()).is_none()
}
