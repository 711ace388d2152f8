//! What a strategy has to keep to once the game declares a process, so that it is a machine for each.
//!
//! These are conditions on pairs of transitions. Only those that can fire count.

use std::collections::hash_map::Entry;

use ahash::HashMap;
use petrisynth_net::TransitionId;

use super::labelling::Labelling;
use super::violation::Violation;

/// The first of the transitions that gives a token another copy than an earlier one did, although the
/// token cannot know of a difference.
pub(super) fn forbidden_memory(
    labelling: &Labelling<'_>,
    transitions: impl IntoIterator<Item = TransitionId>,
) -> Option<(TransitionId, Violation)> {
    let (game, strategy) = (labelling.game, labelling.strategy);
    let process = |p| game.process_of(labelling.place(p));
    // For what a token knows, the copy that it gets and a transition that gives it.
    let mut copies = HashMap::default();
    for &(p, _) in strategy.initial_marking().marked() {
        copies
            .entry((labelling.place(p), None))
            .or_insert((p, None));
    }
    for t in transitions {
        for &(p, _) in strategy.postset(t) {
            let news = process(p).map(|own| {
                let old = strategy
                    .preset(t)
                    .iter()
                    .find(|arc| process(arc.0) == Some(own));
                (old, game.action_of(labelling.transition(t)))
            });
            match copies.entry((labelling.place(p), news)) {
                Entry::Vacant(entry) => _ = entry.insert((p, Some(t))),
                Entry::Occupied(entry) if entry.get().0 == p => {}
                Entry::Occupied(entry) => {
                    let (places, earlier) =
                        ([entry.get().0, p], entry.get().1.filter(|_| news.is_some()));
                    let violation = earlier.map_or(Violation::MemoryOutside(places), |earlier| {
                        let transitions = [earlier, t];
                        Violation::Eavesdropping {
                            transitions,
                            places,
                        }
                    });
                    return Some((t, violation));
                }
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
            && forbidden_memory(labelling, strategy.transitions()).is_none()
}
