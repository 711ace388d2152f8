//! A safe marking whose tokens decide as late as they can.
//!
//! A system token is *fresh* in the round that made it. If it leaves in that round, it has
//! committed to its way out alone. Otherwise it commits when the system comes to rest, and *waits*.

use petrisynth_net::{PlaceId, PtNet};

use super::commitment::CommitmentId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Token {
    pub(super) place: PlaceId,
    pub(super) commitment: CommitmentId,
}

impl Token {
    /// The token that a firing puts on the place.
    pub(super) fn new(net: &PtNet, place: PlaceId) -> Self {
        let commitment = if net.is_env(place) {
            CommitmentId::ENVIRONMENT
        } else {
            CommitmentId::FRESH
        };
        Self { place, commitment }
    }

    pub(super) fn is_fresh(self) -> bool {
        self.commitment == CommitmentId::FRESH
    }

    pub(super) fn is_environment(self) -> bool {
        self.commitment == CommitmentId::ENVIRONMENT
    }

    pub(super) fn is_waiting(self) -> bool {
        !self.is_fresh() && !self.is_environment()
    }
}

/// Tokens on different places, in the order of those places.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tokens(Vec<Token>);

impl Tokens {
    fn find(&self, place: PlaceId) -> Result<usize, usize> {
        self.0.binary_search_by_key(&place, |token| token.place)
    }

    pub(super) fn on(&self, place: PlaceId) -> Option<Token> {
        self.find(place).ok().map(|at| self.0[at])
    }

    pub(super) fn is_marked(&self, place: PlaceId) -> bool {
        self.find(place).is_ok()
    }

    pub(super) fn is_fresh(&self, place: PlaceId) -> bool {
        self.on(place).is_some_and(Token::is_fresh)
    }

    pub(super) fn is_waiting(&self, place: PlaceId) -> bool {
        self.on(place).is_some_and(Token::is_waiting)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = Token> + Clone {
        self.0.iter().copied()
    }

    pub(super) fn places(&self) -> impl Iterator<Item = PlaceId> + Clone {
        self.iter().map(|token| token.place)
    }

    pub(super) fn fresh(&self) -> impl Iterator<Item = PlaceId> + Clone {
        self.iter().filter(|t| t.is_fresh()).map(|t| t.place)
    }

    pub(super) fn environment(&self) -> Option<PlaceId> {
        self.iter().find(|t| t.is_environment()).map(|t| t.place)
    }

    /// Adds the token, and says whether its place was empty.
    pub(super) fn insert(&mut self, token: Token) -> bool {
        let at = self.find(token.place);
        at.map_err(|at| self.0.insert(at, token)).is_err()
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(PlaceId) -> bool) {
        self.0.retain(|token| keep(token.place));
    }

    /// Gives each token the commitment that `decide` chooses for it.
    pub(super) fn recommit(&mut self, mut decide: impl FnMut(Token) -> CommitmentId) {
        for token in &mut self.0 {
            token.commitment = decide(*token);
        }
    }
}

impl FromIterator<Token> for Tokens {
    fn from_iter<I: IntoIterator<Item = Token>>(tokens: I) -> Self {
        let mut tokens = Vec::from_iter(tokens);
        tokens.sort_unstable();
        debug_assert!(tokens.windows(2).all(|two| two[0].place != two[1].place));
        Self(tokens)
    }
}
