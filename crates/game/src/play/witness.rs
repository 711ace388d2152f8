//! Evidence that a game is not in the class that the two-player game decides.

use petrisynth_net::{PtNet, TransitionId, Witness};

use super::Move;
use super::run::Run;

/// Finds how the firings leave the class, if they do in any of their causal orders.
pub(crate) fn witness(net: &PtNet, firings: &[TransitionId]) -> Option<Witness> {
    Witness::from_firings(net, firings)
        .or_else(|| Witness::from_firings(net, &with_double_token(net, firings)?))
}

/// The firings without the departure of a token whose successor on the place did not wait for it.
fn with_double_token(net: &PtNet, firings: &[TransitionId]) -> Option<Vec<TransitionId>> {
    let moves: Vec<Move> = firings.iter().copied().map(Move::Fire).collect();
    let run = Run::new(net, &moves)?;
    run.tokens.iter().enumerate().rev().find_map(|(id, token)| {
        let visitors = run.visitors(token.place);
        let earlier = visitors[visitors.binary_search(&id).ok()?.checked_sub(1)?];
        let mut prefix = run.whole();
        prefix.undo(run.tokens[earlier].taken_by?);
        let firings = prefix.events().map(|event| event.transition);
        prefix.has_made(id).then(|| firings.collect())
    })
}
