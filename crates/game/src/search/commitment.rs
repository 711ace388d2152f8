//! Commitment sets, written by high-level transitions and stored once each.
//!
//! A gate that lets any of sixty trains enter allows thousands of transitions of the P/T net, but
//! it says only "all modes of `enter`". That takes no room in a position, and no symmetry moves it.

use std::borrow::Cow;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::{PlaceId, SymTransitionId, Symmetry, TransitionId};

use super::index::Index;
use crate::sets::holds;

/// The decision of the token on a place about one of the place's consumers.
pub(super) type Permission = (PlaceId, TransitionId);

/// What a token allows: the modes of its `origins`, except that its `exceptions` are reversed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Commitment {
    origins: Vec<SymTransitionId>,
    exceptions: Vec<TransitionId>,
}

impl Commitment {
    /// The commitment of a token on the place, in its shortest form.
    ///
    /// Where `allows` gives `None`, the token does as for most other modes of that transition.
    pub(super) fn new(
        index: &Index<'_>,
        place: PlaceId,
        allows: impl Fn(TransitionId) -> Option<bool>,
    ) -> Self {
        let mut commitment = Self::default();
        for (origin, modes) in index.consumers_by_origin(place) {
            let (mut granted, mut refused) = (0, 0);
            for decision in modes.iter().filter_map(|&t| allows(t)) {
                *(if decision { &mut granted } else { &mut refused }) += 1;
            }
            let as_a_rule = granted > refused;
            if as_a_rule {
                commitment.origins.push(origin);
            }
            if granted > 0 && refused > 0 {
                let is_exception = |&&t: &&_| allows(t) == Some(!as_a_rule);
                (commitment.exceptions).extend(modes.iter().filter(is_exception));
            }
        }
        commitment
    }

    pub(super) fn allows(&self, index: &Index<'_>, t: TransitionId) -> bool {
        holds(&self.origins, index.origin(t)) != holds(&self.exceptions, t)
    }

    pub(super) fn exceptions(&self) -> &[TransitionId] {
        &self.exceptions
    }

    /// Withdraws permissions that are not `needed`, where that makes the commitment shorter.
    pub(super) fn shortened(
        &self,
        index: &Index<'_>,
        place: PlaceId,
        needed: impl Fn(TransitionId) -> bool,
    ) -> Cow<'_, Self> {
        let mut short = Cow::Borrowed(self);
        for (origin, modes) in index.consumers_by_origin(place) {
            let is_needed = |&t: &_| needed(t) && self.allows(index, t);
            if holds(&self.origins, origin) && !modes.iter().any(is_needed) {
                let short = short.to_mut();
                short.origins.retain(|&other| other != origin);
                short.exceptions.retain(|&t| index.origin(t) != origin);
            }
        }
        let stays = |&t: &TransitionId| holds(&self.origins, index.origin(t)) || needed(t);
        if !short.exceptions.iter().all(stays) {
            short.to_mut().exceptions.retain(stays);
        }
        short
    }
}

/// Names a stored [`Commitment`], or one of the two states in which a token has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CommitmentId(pub(super) u32);

impl CommitmentId {
    /// A system token in the round that made it. It has not decided yet.
    pub(super) const FRESH: Self = Self(0);
    /// The environment's token, which allows everything.
    pub(super) const ENVIRONMENT: Self = Self(1);
    /// The first stored commitment, which allows nothing.
    pub(super) const NOTHING: Self = Self(2);

    /// Its position in the store, if it is there.
    fn stored(self) -> Option<usize> {
        self.0.checked_sub(Self::NOTHING.0).map(|at| at as usize)
    }
}

/// The commitments met so far.
#[derive(Debug)]
pub(super) struct Commitments<'a> {
    index: &'a Index<'a>,
    stored: IndexSet<Commitment, RandomState>,
    /// For each stored commitment, the one with its origins and no exceptions.
    rules: Vec<CommitmentId>,
    new_bytes: usize,
}

impl<'a> Commitments<'a> {
    pub(super) fn new(index: &'a Index<'a>) -> Self {
        Self {
            index,
            stored: IndexSet::from_iter([Commitment::default()]),
            rules: vec![CommitmentId::NOTHING],
            new_bytes: 0,
        }
    }

    pub(super) fn intern(&mut self, commitment: Commitment) -> CommitmentId {
        let id = |at: usize| CommitmentId(at as u32 + CommitmentId::NOTHING.0);
        if let Some(at) = self.stored.get_index_of(&commitment) {
            return id(at);
        }
        let rule = (!commitment.exceptions.is_empty()).then(|| {
            self.intern(Commitment {
                origins: commitment.origins.clone(),
                exceptions: Vec::new(),
            })
        });
        self.new_bytes += 3 * size_of::<Commitment>()
            + size_of_val(&*commitment.origins)
            + size_of_val(&*commitment.exceptions);
        let new = id(self.stored.insert_full(commitment).0);
        self.rules.push(rule.unwrap_or(new));
        new
    }

    /// The commitment of a waiting token.
    pub(super) fn get(&self, id: CommitmentId) -> Option<&Commitment> {
        Some(&self.stored[id.stored()?])
    }

    /// Whether a token in this state is known to allow the transition.
    pub(super) fn allows(&self, id: CommitmentId, t: TransitionId) -> bool {
        match self.get(id) {
            Some(commitment) => commitment.allows(self.index, t),
            None => id == CommitmentId::ENVIRONMENT,
        }
    }

    /// The part of a token's state that no symmetry moves.
    pub(super) fn rule(&self, id: CommitmentId) -> CommitmentId {
        id.stored().map_or(id, |at| self.rules[at])
    }

    pub(super) fn permuted(&mut self, id: CommitmentId, symmetry: &Symmetry) -> CommitmentId {
        let Some(commitment) = self.get(id).filter(|c| !c.exceptions.is_empty()) else {
            return id;
        };
        let mut image = commitment.clone();
        for t in &mut image.exceptions {
            *t = self.index.net.permute_transition(symmetry, *t);
        }
        image.exceptions.sort_unstable();
        self.intern(image)
    }

    /// The memory taken since the last call.
    pub(super) fn take_new_bytes(&mut self) -> usize {
        std::mem::take(&mut self.new_bytes)
    }
}
