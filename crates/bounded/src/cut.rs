//! Safe markings whose tokens remember something of their past.

use ahash::RandomState;
use indexmap::IndexMap;
use petrisynth_net::arcs::{is_set, places};
use petrisynth_net::{PlaceId, PtNet, Token, TransitionId};
use smallvec::SmallVec;

use crate::hash::hash;

/// What a token remembers. Each template numbers the memories in its own way.
pub type Memory = u32;

/// The memory of the tokens of the initial marking.
pub const BLANK: Memory = 0;

/// A memory for each place of a preset or a postset, in their order.
pub type Memories = SmallVec<[Memory; 4]>;

/// A number such that different sets of tokens have different ones, but for a negligible chance. That of
/// a set is the sum of those of its parts.
pub(crate) fn fingerprint(tokens: impl IntoIterator<Item = Token>) -> u128 {
    let one = |token: Token| {
        let half = |salt| u128::from(hash([salt, token.place().index(), token.memory() as usize]));
        half(0) << 64 | half(1)
    };
    tokens.into_iter().map(one).fold(0, u128::wrapping_add)
}

/// The tokens of a safe marking. Their order depends only on the firings that led to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cut(IndexMap<PlaceId, Memory, RandomState>);

impl Cut {
    pub(crate) fn initial(net: &PtNet) -> Self {
        let marked = net.places().filter(|&place| net.initial_tokens(place) > 0);
        Self(marked.map(|place| (place, BLANK)).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn tokens(&self) -> impl Iterator<Item = Token> + '_ {
        (self.0.iter()).map(|(&place, &memory)| Token::new(place, memory))
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = PlaceId> + '_ {
        self.0.keys().copied()
    }

    pub(crate) fn token(&self, place: PlaceId) -> Option<Token> {
        (self.0.get(&place)).map(|&memory| Token::new(place, memory))
    }

    /// The tokens on those of the places that are marked.
    pub(crate) fn tokens_on<'a>(
        &'a self,
        arcs: &'a [(PlaceId, u32)],
    ) -> impl Iterator<Item = Token> + 'a {
        places(arcs).filter_map(|place| self.token(place))
    }

    /// Whether it holds all these tokens.
    pub(crate) fn covers(&self, arcs: &[(PlaceId, u32)]) -> bool {
        (arcs.iter()).all(|(place, count)| *count == 1 && self.0.contains_key(place))
    }

    /// The transitions that the game enables, but for those that take no token.
    pub(crate) fn enabled<'a>(&'a self, net: &'a PtNet) -> impl Iterator<Item = TransitionId> + 'a {
        self.places().flat_map(move |place| {
            let consumers = net.consumers(place).iter().copied();
            consumers.filter(move |&t| net.preset(t)[0].0 == place && self.covers(net.preset(t)))
        })
    }

    /// The transitions that the game enables, and in which the token on the place has a say.
    pub(crate) fn rivals(&self, net: &PtNet, place: PlaceId) -> Vec<TransitionId> {
        let is_rival = |&t: &_| net.can_refuse(place, t) && self.covers(net.preset(t));
        net.consumers(place)
            .iter()
            .copied()
            .filter(is_rival)
            .collect()
    }

    /// The operations that it takes to list the enabled transitions.
    pub(crate) fn scan_cost(&self, net: &PtNet) -> usize {
        self.places().map(|p| 1 + net.consumers(p).len()).sum()
    }

    /// Fires an enabled transition, and tells whether the result is safe. `remember` gives the
    /// memories of the new tokens from those of the old.
    pub(crate) fn fire(
        &mut self,
        net: &PtNet,
        transition: TransitionId,
        remember: impl FnOnce(&[Memory]) -> Memories,
    ) -> bool {
        let take = |place| (self.0.swap_remove(&place)).expect("the transition is enabled");
        let inputs: Memories = places(net.preset(transition)).map(take).collect();
        let (postset, outputs) = (net.postset(transition), remember(&inputs));
        let mut is_safe = is_set(postset);
        for token in Token::on(postset, &outputs) {
            is_safe &= self.0.insert(token.place(), token.memory()).is_none();
        }
        is_safe
    }

    /// Fires an enabled transition, and gives the new tokens no memory.
    pub(crate) fn fire_blank(&mut self, net: &PtNet, transition: TransitionId) -> bool {
        self.fire(net, transition, |_| alike(net, transition, BLANK))
    }
}

/// The same memory for each token that the transition makes.
pub(crate) fn alike(net: &PtNet, transition: TransitionId, memory: Memory) -> Memories {
    Memories::from_elem(memory, net.postset(transition).len())
}
