//! The ⊤-resolutions that do not lose at once.
//!
//! A resolution is a set of *offers*, each a token with ⊤ and a transition that it may allow. To
//! accept a further offer never mends a conflict or a race, so the sets without either are closed
//! under removal, and backtracking finds each once without looking at the others.

use petrisynth_decision::{CommitmentSet, Decision, DecisionSet};
use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::node::Node;
use crate::sets::system_tokens;

/// The resolutions of one node. It yields `None` for each step of the backtracking that finds none,
/// so that its caller can count the work and stop.
pub(super) struct Viable<'a> {
    net: &'a PtNet,
    set: &'a DecisionSet,
    /// Whether a resolution that enables nothing is no deadlock.
    beside_loop: bool,
    /// Sorted by transition and place within each of the two parts that `immediate` divides.
    offers: Vec<(TransitionId, PlaceId)>,
    /// How many offers are for transitions that the marking enables. They come first.
    immediate: usize,
    /// The positions of the accepted offers, ascending, and whether each enabled its transition.
    accepted: Vec<(usize, bool)>,
    enabled: Vec<TransitionId>,
    /// The offer to try next; `None` before the empty set has been looked at.
    next: Option<usize>,
}

impl<'a> Viable<'a> {
    pub(super) fn new(net: &'a PtNet, node: &'a Node) -> Self {
        let set = &node.set;
        let offers_of = |place| net.consumers(place).iter().map(move |&t| (t, place));
        let mut offers = Vec::from_iter(set.undecided().flat_map(offers_of));
        offers.sort_by_cached_key(|&offer| (!set.marking_enables(net, offer.0), offer));
        let immediate = offers.partition_point(|&(t, _)| set.marking_enables(net, t));
        let enabled = refusing(set).enabled(net);
        Self {
            net,
            set,
            beside_loop: node.beside_loop,
            offers,
            immediate,
            accepted: Vec::new(),
            enabled,
            next: None,
        }
    }

    /// The resolution that stands for all of them when all lose: it lets one transition through,
    /// if it can, to show why that does not help.
    pub(super) fn example_of_loss(&self) -> DecisionSet {
        let mut immediate = self.offers[..self.immediate].iter().map(|&(t, _)| t);
        let is_open = |place, t| {
            self.set.allows(place, t) || self.set.decision(place) == Some(&Decision::Top)
        };
        let chosen = immediate.find(|&t| places(self.net.preset(t)).all(|p| is_open(p, t)));
        self.set.resolved_with(|place| {
            let chosen = chosen.filter(|t| self.net.consumers(place).contains(t));
            CommitmentSet::from_iter(chosen)
        })
    }

    fn accepted_offers(&self) -> impl DoubleEndedIterator<Item = (TransitionId, PlaceId)> {
        self.accepted
            .iter()
            .map(|&(position, _)| self.offers[position])
    }

    /// Accepts the offer at `position`, unless that makes a conflict or a race.
    fn try_accept(&mut self, position: usize) -> bool {
        let (net, (transition, place)) = (self.net, self.offers[position]);
        let preset = || places(net.preset(transition));
        let allows = |p| {
            let mut partners = self
                .accepted_offers()
                .rev()
                .take_while(|&(t, _)| t == transition);
            p == place || self.set.allows(p, transition) || partners.any(|(_, q)| q == p)
        };
        let enables = position < self.immediate && preset().all(allows);
        let conflicts =
            |&other: &_| system_tokens(net, transition).any(|p| touches(net.preset(other), p));
        let races = self.set.race_watches().iter().any(|watch| {
            let is_ready =
                |p| watch.gone().contains(&p) || !watch.knowing().contains(&p) && allows(p);
            watch.transition() == transition && preset().all(is_ready)
        });
        if races || enables && self.enabled.iter().any(conflicts) {
            return false;
        }
        self.accepted.push((position, enables));
        self.enabled.extend(enables.then_some(transition));
        true
    }

    fn is_deadlock(&self) -> bool {
        self.enabled.is_empty() && !self.beside_loop
    }

    /// The accepted offers as a decision set, unless it is a deadlock.
    fn resolution(&self) -> Option<DecisionSet> {
        (!self.is_deadlock()).then(|| {
            self.set.resolved_with(|place| {
                let own = self.accepted_offers().filter(|&(_, p)| p == place);
                own.map(|(transition, _)| transition)
                    .collect::<CommitmentSet>()
            })
        })
    }
}

impl Iterator for Viable<'_> {
    type Item = Option<DecisionSet>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(position) = self.next else {
            self.next = Some(0);
            return Some(self.resolution());
        };
        // Only an offer for a transition that the marking enables can end a deadlock.
        let end = if self.is_deadlock() {
            self.immediate
        } else {
            self.offers.len()
        };
        if position < end {
            self.next = Some(position + 1);
            return Some(
                self.try_accept(position)
                    .then(|| self.resolution())
                    .flatten(),
            );
        }
        let (last, enabled) = self.accepted.pop()?;
        self.enabled
            .truncate(self.enabled.len() - usize::from(enabled));
        self.next = Some(last + 1);
        Some(None)
    }
}

/// The resolution of `set` in which each ⊤ becomes the empty commitment set.
pub(super) fn refusing(set: &DecisionSet) -> DecisionSet {
    set.resolved_with(|_| CommitmentSet::new())
}
