//! An edge of the graph with what happens along it.

use petrisynth_buchi::NodeId;
use petrisynth_check::Move;
use petrisynth_decision::{DecisionSet, Step};
use petrisynth_net::Symmetry;

/// The moves are in the colours of the representative that the edge leaves.
#[derive(Clone)]
pub(super) struct Edge {
    pub(super) moves: Vec<Move>,
    /// The system loop that follows the moves, if the edge is one.
    pub(super) cycle: Vec<Move>,
    pub(super) target: NodeId,
    /// Takes the target's representative to the node that the edge really reaches.
    pub(super) symmetry: Symmetry,
}

/// The commitments by which `after` resolves the ⊤ of `before`, or the firing.
pub(super) fn moves_of(step: Step, before: &DecisionSet, after: &DecisionSet) -> Vec<Move> {
    if let Step::Fire(transition) = step {
        return vec![Move::Fire(transition)];
    }
    let commit = |place| {
        let allowed = after.decision(place)?.commitment()?.transitions().to_vec();
        Some(Move::Commit { place, allowed })
    };
    before.undecided().filter_map(commit).collect()
}
