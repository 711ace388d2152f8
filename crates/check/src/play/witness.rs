//! Evidence that a game is not in the class that the two-player game decides.

use petrisynth_net::{ClassViolation, PtNet, TransitionId, Witness};

use super::moves::Move;
use super::run::Run;

/// Finds how the firings leave the class, if they do in this or any other of their causal orders.
/// A system loop is given only if they do so in no other way.
///
/// # Panics
///
/// If the net does not have one of the transitions.
#[doc(hidden)]
pub fn class_witness(net: &PtNet, firings: &[TransitionId]) -> Option<Witness> {
    let hidden = || Witness::from_firings(net, &with_double_token(net, firings)?);
    match Witness::from_firings(net, firings) {
        Some(witness) if witness.violation() != ClassViolation::SystemLoop => Some(witness),
        system_loop => hidden().or(system_loop),
    }
}

/// Finds a token that arrived on a place without waiting for the one before it to leave, and gives
/// the firings without that departure.
fn with_double_token(net: &PtNet, firings: &[TransitionId]) -> Option<Vec<TransitionId>> {
    let moves: Vec<Move> = firings.iter().copied().map(Move::Fire).collect();
    let run = Run::new(net, &moves)?;
    run.tokens.iter().enumerate().rev().find_map(|(id, token)| {
        let history = run.history(token.place);
        let earlier = history[history.binary_search(&id).ok()?.checked_sub(1)?];
        let mut prefix = run.whole();
        prefix.undo(run.tokens[earlier].taken_by?);
        let firings = prefix.events().map(|event| event.transition);
        prefix.has_made(id).then(|| firings.collect())
    })
}
