//! Rests at which a token has refused all its ways out.
//!
//! The analysis knows nothing of commitments, and so takes such a token for one that may still move.
//! The search would then find the deadlock only after it has tried all that the other tokens can do
//! meanwhile. One more analysis, without that token's exits, often shows it at once.

use super::commitment::CommitmentId;
use super::context::Context;
use super::reason::{Reason, Veto};
use super::token::{Token, Tokens};
use petrisynth_net::arcs::places;

/// Why the rest is lost, if the proposal has left a token stuck and the analysis then finds it so.
pub(super) fn refute(
    cx: &mut Context<'_>,
    rest: &Tokens,
    proposal: &Tokens,
    system_loops: bool,
) -> Option<Reason> {
    let (pt, facts) = (cx.pt, cx.facts());
    let is_stuck =
        |token: &Token| token.commitment == CommitmentId::NOTHING && facts.exits(token.place) > 0;
    let newest = proposal.iter().find(is_stuck)?.place;
    let stuck = Vec::from_iter(rest.iter().filter(is_stuck).map(|token| token.place));
    if !cx.analyser.is_losing_if_stuck(newest, &stuck, system_loops) {
        return None;
    }
    let (facts, mut reason) = (cx.facts(), Reason::default());
    for &place in &stuck {
        for &transition in pt.consumers(place).iter().filter(|&&t| facts.is_live(t)) {
            // The last token on another place could rule the transition out just as well.
            let could_refuse = |&p: &_| p == place || (rest.is_waiting(p) && facts.feeds(p) == 0);
            let places = places(pt.preset(transition)).filter(could_refuse).collect();
            reason.vetoes.push(Veto { transition, places });
        }
    }
    Some(reason)
}
