//! Counts the places and modes of a represented net before any is made, and refuses too many.

use std::ops::Range;

use super::bags::{Evaluator, support_bounds};
use super::error::{ExpandError, Owner};
use super::markable::telling_patterns;
use super::modes::{Among, ModeSearch};
use super::nodes::tuple_count;
use super::tokens::TokenSet;
use crate::id::SymPlaceId;
use crate::symmetric::net::SymmetricNet;
use crate::{Limit, Meter};

/// The bytes held for a node besides its colours, and for a colour of a node.
const NODE_BYTES: u64 = 48;
const COLOUR_BYTES: u64 = 12;

fn node_bytes(count: u64, arity: usize) -> u64 {
    count.saturating_mul(NODE_BYTES + COLOUR_BYTES * arity as u64)
}

/// Stops if ids cannot number so many nodes.
fn within_ids(count: u64, meter: &Meter) -> Result<(), ExpandError> {
    match u32::try_from(count) {
        Ok(_) => Ok(()),
        Err(_) => Err(meter.too_large().into()),
    }
}

/// For each part of the place's tuples, the colours of its class.
pub(super) fn place_axes(net: &SymmetricNet, place: SymPlaceId) -> Box<[Range<usize>]> {
    let sort = net.place_sort(place).iter();
    sort.map(|&class| net.colour_range(class)).collect()
}

/// Reserves the memory for the places.
pub(super) fn count_places(net: &SymmetricNet, meter: &Meter) -> Result<(), ExpandError> {
    let (limit, mut total, mut bytes) = (meter.limits().places, 0u64, 0u64);
    for place in net.places() {
        let axes = place_axes(net, place);
        total = total.saturating_add(tuple_count(&axes));
        if total > limit {
            return Err(ExpandError::PlaceTooLarge {
                place,
                name: net.place_name(place).to_owned(),
                limit: Limit::Places(limit),
            });
        }
        bytes = bytes.saturating_add(node_bytes(tuple_count(&axes), axes.len()));
    }
    within_ids(total, meter)?;
    Ok(meter.reserve(bytes)?)
}

/// The search for a rule's modes, and the tokens that it keeps to if only `markable` ones count.
///
/// A rule that names each of its places by itself has all its modes in any case.
pub(super) fn mode_search<'a, 't>(
    evaluator: &mut Evaluator<'a>,
    owner: Owner,
    markable: Option<&'t TokenSet<'t>>,
) -> (ModeSearch<'a>, Option<Among<'t>>) {
    let net = evaluator.binding.net;
    let markable = markable.filter(|_| !owner.names_places(net));
    let patterns = markable.map_or_else(Vec::new, |tokens| {
        telling_patterns(evaluator, owner, tokens)
    });
    let among = markable.map(|tokens| Among {
        tokens,
        first: None,
    });
    (
        ModeSearch::new(&mut evaluator.binding, owner, patterns),
        among,
    )
}

/// Reserves the memory for the modes of every rule.
pub(super) fn count_modes(
    evaluator: &mut Evaluator,
    markable: Option<&TokenSet>,
) -> Result<(), ExpandError> {
    let (net, limits) = (evaluator.binding.net, evaluator.meter.limits());
    let (mut modes, mut arcs, mut bytes) = (0u64, 0u64, 0u64);
    for owner in Owner::all(net) {
        let (rule, (search, among)) = (owner.rule(net), mode_search(evaluator, owner, markable));
        let Evaluator { binding, meter, .. } = evaluator;
        let enough = limits.transitions.min(u32::MAX.into()) - modes;
        let count = search.count(among, binding, meter, enough)?;
        modes = modes.saturating_add(count);
        if modes > limits.transitions {
            return Err(owner.past(net, Limit::Transitions(limits.transitions)));
        }
        within_ids(modes, meter)?;
        let fewest = rule.terms().map(|term| support_bounds(net, term).0);
        arcs = arcs.saturating_add(count.saturating_mul(fewest.fold(0, u64::saturating_add)));
        if arcs > limits.arcs {
            return Err(owner.past(net, Limit::Arcs(limits.arcs)));
        }
        bytes = bytes.saturating_add(node_bytes(count, rule.variables.len()));
    }
    Ok(evaluator.meter.reserve(bytes)?)
}
