//! The order in which an attempt tries moves that look equally good.
//!
//! A poor first choice can hide an easy win or an easy refutation behind a hard subgame. Attempts
//! that lose many nodes are therefore given up for a while, and made again in another order.

use petrisynth_net::TransitionId;

use super::context::Context;
use super::sets::mix;
use super::token::Tokens;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Those first that refill the fewest places, as they lead on sooner; then as the net lists them.
    Listed,
    /// The environment starts from the last, and the system from the colours that are least in use.
    Contrary,
    /// At random, from this seed.
    Shuffled(u64),
}

impl Order {
    /// A key by which the environment's moves are tried, least first.
    pub(super) fn of_move(self, cx: &Context<'_>, t: TransitionId) -> u64 {
        let listed = u64::from(cx.index.refills(t)) << 32 | t.index() as u64;
        match self {
            Self::Listed => listed,
            Self::Contrary => !listed,
            Self::Shuffled(seed) => mix(mix(seed) ^ t.index() as u64),
        }
    }

    /// Orders the system's firings in a marking.
    pub(super) fn sort_firings(
        self,
        cx: &Context<'_>,
        tokens: &Tokens,
        firings: &mut [TransitionId],
    ) {
        match self {
            _ if firings.len() < 2 => {}
            Self::Listed => firings.sort_by_key(|&t| self.of_move(cx, t)),
            Self::Contrary => {
                let mut uses = vec![0_u32; cx.net.signature().colour_count()];
                for colour in tokens
                    .places()
                    .flat_map(|place| cx.net.place_origin(place).1)
                {
                    uses[colour.index()] += 1;
                }
                firings.sort_by_cached_key(|&t| {
                    let (origin, mode) = cx.net.transition_origin(t);
                    let uses: u32 = mode.iter().map(|colour| uses[colour.index()]).sum();
                    (cx.index.refills(t), origin, uses)
                });
            }
            Self::Shuffled(_) => firings.sort_by_cached_key(|&t| self.of_move(cx, t)),
        }
    }
}
