//! The moves by which the environment can go on for ever without meeting the system.
//!
//! At a rest, no system token moves until the environment lets it. So if one lies on a transient place
//! and the environment can idle, that is the only move that needs to be tried.

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::token::Tokens;

#[derive(Debug)]
pub(super) struct Idling {
    /// For each place, a move to a place that has one too. It is empty if no place is transient.
    moves: Vec<Option<TransitionId>>,
}

impl Idling {
    pub(super) fn new(net: &PtNet) -> Self {
        if net.transient_places().is_empty() {
            return Self { moves: Vec::new() };
        }
        let step = |&t: &TransitionId| match (net.preset(t), net.postset(t)) {
            (&[(from, 1)], &[(to, 1)]) if net.is_env(from) && net.is_env(to) => Some((from, t, to)),
            _ => None,
        };
        let steps_from = |place| net.consumers(place).iter().filter_map(step);
        // Take away the places that have no step left, until all that remain have one.
        let mut counts = Vec::from_iter(net.places().map(|place| steps_from(place).count()));
        let mut ends = Vec::from_iter(net.places().filter(|place| counts[place.index()] == 0));
        while let Some(end) = ends.pop() {
            for (from, ..) in net.producers(end).iter().filter_map(step) {
                counts[from.index()] -= 1;
                ends.extend((counts[from.index()] == 0).then_some(from));
            }
        }
        let onward = |place: PlaceId| steps_from(place).find(|&(.., to)| counts[to.index()] > 0);
        Self {
            moves: net.places().map(|p| onward(p).map(|(_, t, _)| t)).collect(),
        }
    }

    /// A move that starves one of the tokens of a rest, if the environment keeps making such moves.
    pub(super) fn starving_move(&self, net: &PtNet, tokens: &Tokens) -> Option<TransitionId> {
        let idle = (*self.moves.get(tokens.environment()?.index())?)?;
        let is_starved = |place| net.is_transient(place) && !net.is_env(place);
        tokens.places().any(is_starved).then_some(idle)
    }
}
