//! A quick guess at whether a game is one of turns.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::PtNet;
use petrisynth_net::arcs::{places, touches};

use crate::tuning::lead::PROBED_MARKINGS;

/// Whether the transitions that are enabled share a token, in each of the first few markings.
#[doc(hidden)]
pub fn seems_to_take_turns(net: &PtNet) -> bool {
    let mut markings = IndexSet::<_, RandomState>::from_iter([net.initial_marking()]);
    for next in 0..PROBED_MARKINGS {
        let Some(marking) = markings.get_index(next).cloned() else {
            break;
        };
        let enabled = Vec::from_iter(marking.takers(net));
        let is_shared = |place| (enabled.iter()).all(|&t| touches(net.preset(t), place));
        if (enabled.first()).is_some_and(|&first| !places(net.preset(first)).any(is_shared)) {
            return false;
        }
        // Two ways on from each marking lead deeper than all would.
        for &t in enabled.first().into_iter().chain(enabled.last()) {
            let mut after = marking.clone();
            markings.extend(after.fire(net, t).is_ok().then_some(after));
        }
    }
    true
}
