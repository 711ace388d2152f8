//! Settles conflicts by choice, where memory would otherwise have to.
//!
//! A plan may open a gate whenever it can, though to keep it shut would mostly do as well. To follow
//! that plan, the gate's token would have to know of every train. A *preference* lets each copy that
//! would allow both transitions allow only one. The result may lose, which the checker will tell.

use std::collections::BTreeSet;

use petrisynth_net::{CopyNet, Meter, RepresentedNet, Stopped, SymPlaceId, SymTransitionId, Token};

use super::conflicts::Conflict;
use crate::translate::product::product;

/// Each choice doubles the number of nets to check.
const MOST_CHOICES: usize = 3;

/// For some places, a transition that is preferred there and one that gives way to it.
pub(super) struct Preferences(Vec<(SymPlaceId, [SymTransitionId; 2])>);

/// The ways to settle all the conflicts. There is one if there are no conflicts, and none if they are
/// many, or if one is not between two different high-level transitions.
pub(super) fn settling(conflicts: &BTreeSet<Conflict>) -> Vec<Preferences> {
    let choice = |conflict: &Conflict| {
        let (a, b) = (conflict.refused, conflict.instead?);
        (a != b).then_some((conflict.place, [a.min(b), a.max(b)]))
    };
    let choices: Option<BTreeSet<_>> = conflicts.iter().map(choice).collect();
    let Some(choices) = choices.filter(|choices| choices.len() <= MOST_CHOICES) else {
        return Vec::new();
    };
    let either_way = |(place, [a, b]): (_, [_; 2])| vec![(place, [a, b]), (place, [b, a])];
    let choices: Vec<_> = choices.into_iter().map(either_way).collect();
    product(&choices)
        .map(|picks| Preferences(picks.into_iter().copied().collect()))
        .collect()
}

impl Preferences {
    /// The strategy without the firings that have to give way.
    pub(super) fn apply(
        &self,
        net: &RepresentedNet,
        strategy: &CopyNet,
        meter: &Meter<'_>,
    ) -> Result<CopyNet, Stopped> {
        let origin = |t| net.transition_origin(t).0;
        let origins = |allowed: Vec<_>| allowed.into_iter().map(origin).collect();
        let allowed: Vec<BTreeSet<_>> = strategy.allowed().into_iter().map(origins).collect();
        let gives_way = |token: &Token, t| {
            (self.0.iter()).any(|&(place, [preferred, other])| {
                (place, other) == (net.place_origin(token.place()).0, origin(t))
                    && allowed[token.index()].contains(&preferred)
            })
        };
        let kept = strategy.firings().filter(|(firing, _)| {
            !(firing.inputs.iter()).any(|token| gives_way(token, firing.transition))
        });
        CopyNet::quotient(strategy.initial(), kept, |token| token, meter)
    }
}
