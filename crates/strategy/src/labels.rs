//! Reads a labelled P/T net, and says in its own names what is wrong with it.

use petrisynth_net::{CopyNet, Mismatch, PtNet};

/// Why a net is no copy of the game. Each name is that of a node of the strategy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LabelError {
    /// This place has no label, or one that names no place of the game.
    #[error("place {0} of the strategy is not labelled with a place of the game")]
    Place(String),
    /// This transition has no label, or one that names no transition of the game.
    #[error("transition {0} of the strategy is not labelled with a transition of the game")]
    Transition(String),
    /// The arcs of this transition do not copy those of its label, one token to an arc.
    #[error("the arcs of transition {0} of the strategy are not those of its label")]
    Arcs(String),
    /// The initial marking does not copy the game's, one token to a place.
    #[error("the initial marking of the strategy is not that of the game")]
    InitialMarking,
}

/// Reads a labelled net. Each token has the index of its place in `strategy`.
pub(crate) fn read(game: &PtNet, strategy: &PtNet) -> Result<CopyNet, LabelError> {
    let transition = |t| strategy.transition_name(t).to_owned();
    CopyNet::read(game, strategy).map_err(|mismatch| match mismatch {
        Mismatch::PlaceLabel(p) => LabelError::Place(strategy.place_name(p).to_owned()),
        Mismatch::TransitionLabel(t) => LabelError::Transition(transition(t)),
        Mismatch::Preset(t) | Mismatch::Postset(t) => LabelError::Arcs(transition(t)),
        Mismatch::Unsafe(_) | Mismatch::InitialMarking(_) => LabelError::InitialMarking,
    })
}
