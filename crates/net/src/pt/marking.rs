//! Markings and the firing rule. A marking lists only its marked places, in order.

use super::bag::normalize;
use super::net::PtNet;
use crate::arcs::{is_set, tokens_on};
use crate::id::{PlaceId, TransitionId};

/// Why a transition cannot fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FiringError {
    /// This place of its preset has too few tokens.
    #[error("the transition is not enabled")]
    NotEnabled(PlaceId),
    /// This place would hold more tokens than 32 bits can count.
    #[error("a place would hold more than {} tokens", u32::MAX)]
    Overflow(PlaceId),
}

/// The tokens on the places of a [`PtNet`]. Its size follows the number of marked places.
///
/// Collect one from `(place, tokens)` pairs; repeats add up, to at most `u32::MAX`.
///
/// # Panics
///
/// A method that takes a net panics if it comes to a place or a transition that the net does not have.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marking(Vec<(PlaceId, u32)>);

impl PtNet {
    /// The initial marking.
    pub fn initial_marking(&self) -> Marking {
        self.places()
            .map(|place| (place, self.initial_tokens(place)))
            .collect()
    }
}

impl Marking {
    /// Whether it has at least these tokens.
    pub fn holds(&self, bag: &[(PlaceId, u32)]) -> bool {
        bag.iter()
            .all(|&(place, count)| self.tokens(place) >= count)
    }

    /// The marked places, in order, with their tokens.
    pub fn marked(&self) -> &[(PlaceId, u32)] {
        &self.0
    }

    /// The tokens on the place.
    pub fn tokens(&self, place: PlaceId) -> u32 {
        tokens_on(&self.0, place)
    }

    /// Whether no place holds two tokens.
    pub fn is_safe(&self) -> bool {
        is_set(&self.0)
    }

    /// Whether the transition's preset is marked with enough tokens.
    pub fn enables(&self, net: &PtNet, transition: TransitionId) -> bool {
        self.lacking(net, transition).is_none()
    }

    /// The enabled transitions, in order.
    pub fn enabled_transitions<'a>(
        &'a self,
        net: &'a PtNet,
    ) -> impl Iterator<Item = TransitionId> + 'a {
        net.transitions()
            .filter(|&transition| self.enables(net, transition))
    }

    /// The enabled transitions that take a token. It costs the marked places' arcs, not the net's size.
    #[doc(hidden)]
    pub fn takers<'a>(&'a self, net: &'a PtNet) -> impl Iterator<Item = TransitionId> + 'a {
        self.0.iter().flat_map(move |&(place, _)| {
            // Each transition is tested once, at the first place of its preset.
            let is_enabled = move |&t: &_| net.preset(t)[0].0 == place && self.enables(net, t);
            net.consumers(place).iter().copied().filter(is_enabled)
        })
    }

    /// The operations that it takes to list its [`takers`](Self::takers).
    #[doc(hidden)]
    pub fn scan_cost(&self, net: &PtNet) -> usize {
        self.0
            .iter()
            .map(|&(p, _)| 1 + net.consumers(p).len() + net.combinations_with(p).len())
            .sum()
    }

    /// Whether it marks a bad place, or a forbidden combination that is not empty.
    #[doc(hidden)]
    pub fn is_forbidden(&self, net: &PtNet) -> bool {
        self.0.iter().any(|&(place, _)| {
            let mut combinations = net.combinations_with(place).iter();
            net.is_bad(place) || combinations.any(|&c| self.holds(net.combination(c)))
        })
    }

    /// Fires the transition.
    ///
    /// # Errors
    ///
    /// If it is not enabled, or a count would overflow. The marking is then unchanged.
    pub fn fire(&mut self, net: &PtNet, transition: TransitionId) -> Result<(), FiringError> {
        if let Some(place) = self.lacking(net, transition) {
            return Err(FiringError::NotEnabled(place));
        }
        let mut next = self.0.clone();
        for &(place, weight) in net.preset(transition) {
            if let Ok(at) = next.binary_search_by_key(&place, |&(place, _)| place) {
                next[at].1 -= weight;
            }
        }
        next.extend_from_slice(net.postset(transition));
        normalize(&mut next).map_err(FiringError::Overflow)?;
        self.0 = next;
        Ok(())
    }

    fn lacking(&self, net: &PtNet, transition: TransitionId) -> Option<PlaceId> {
        let mut preset = net.preset(transition).iter();
        preset
            .find(|&&(place, weight)| self.tokens(place) < weight)
            .map(|&(place, _)| place)
    }
}

impl FromIterator<(PlaceId, u32)> for Marking {
    fn from_iter<I: IntoIterator<Item = (PlaceId, u32)>>(tokens: I) -> Self {
        let mut tokens = tokens.into_iter().filter(|&(_, count)| count > 0).collect();
        // On overflow the count saturates, as documented.
        let _ = normalize(&mut tokens);
        Self(tokens)
    }
}
