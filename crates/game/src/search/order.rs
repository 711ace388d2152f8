//! The order in which an attempt tries moves that look equally good.
//!
//! A poor first choice can hide an easy win or an easy refutation behind a hard subgame. Attempts
//! that lose many nodes are therefore given up for a while, and made again in another order.

use std::cmp::Reverse;
use std::collections::VecDeque;

use petrisynth_net::{RepresentedNet, TransitionId};

use super::context::Context;
use super::token::Tokens;
use crate::sets::mix;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// By the [`ranks`] of the high-level transitions, and then by the colours of their modes.
    Listed,
    /// The environment starts from the last, and the system from the colours that are least in use.
    Contrary,
    /// At random, from this seed.
    Shuffled(u64),
}

impl Order {
    /// A key by which the environment's moves are tried, least first.
    pub(super) fn of_move(self, cx: &Context<'_>, t: TransitionId) -> u64 {
        let listed = u64::from(cx.index.rank(t)) << 32 | t.index() as u64;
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
            Self::Listed | Self::Shuffled(_) => firings.sort_by_key(|&t| self.of_move(cx, t)),
            Self::Contrary => {
                let mut uses = vec![0_u32; cx.net.signature().colour_count()];
                for colour in tokens
                    .places()
                    .flat_map(|place| cx.net.place_origin(place).1)
                {
                    uses[colour.index()] += 1;
                }
                firings.sort_by_cached_key(|&t| {
                    let mode = cx.net.transition_origin(t).1;
                    let uses: u32 = mode.iter().map(|colour| uses[colour.index()]).sum();
                    (cx.index.rank(t), uses)
                });
            }
        }
    }
}

/// Ranks the high-level transitions by what they do, so that the order of a model's lines decides only
/// ties. First come those that refill the fewest places, as they lead on sooner, and then those that can
/// fire earliest.
pub(super) fn ranks(net: &RepresentedNet) -> Vec<u32> {
    let (high_level, depths) = (net.symmetric(), depths(net));
    let mut order = Vec::from_iter(high_level.transitions());
    order.sort_by_cached_key(|&t| {
        let (inputs, outputs) = (high_level.inputs(t), high_level.outputs(t));
        let is_refilled = |(from, _): &&_| outputs.iter().any(|(to, _)| to == from);
        let refills = inputs.iter().filter(is_refilled).count();
        let gain = outputs.len() as isize - inputs.len() as isize;
        (
            refills,
            depths[t.index()],
            inputs.len(),
            gain,
            Reverse(net.transitions_of(t).len()),
        )
    });
    let mut ranks = vec![0; order.len()];
    (0..)
        .zip(order)
        .for_each(|(rank, t)| ranks[t.index()] = rank);
    ranks
}

/// For each high-level transition, the number of firings in its longest chain of first causes, with no
/// regard to colours.
fn depths(net: &RepresentedNet) -> Vec<u32> {
    let net = net.symmetric();
    let (mut consumers, mut missing) = (vec![Vec::new(); net.place_count()], Vec::new());
    for t in net.transitions() {
        (net.inputs(t).iter()).for_each(|(place, _)| consumers[place.index()].push(t));
        missing.push(net.inputs(t).len());
    }
    let mut depths = vec![u32::MAX; missing.len()];
    let marked = net
        .places()
        .filter(|&place| net.initial_tokens(place).is_some());
    let mut queue = VecDeque::from_iter(marked.map(|place| (place, 0)));
    while let Some((place, depth)) = queue.pop_front() {
        for t in std::mem::take(&mut consumers[place.index()]) {
            missing[t.index()] -= 1;
            if missing[t.index()] == 0 {
                depths[t.index()] = depth;
                queue.extend(
                    net.outputs(t)
                        .iter()
                        .map(|&(output, _)| (output, depth + 1)),
                );
            }
        }
    }
    depths
}
