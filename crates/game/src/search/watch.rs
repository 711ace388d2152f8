//! One watch: tokens that have left, and that could have met others in another order of firing.
//!
//! The exact rules keep a watch for each transition or combination that the tokens could have been
//! part of. Here one watch stands for all those *targets*, since a waiting token may allow thousands.

use petrisynth_net::arcs::{is_set, places, touches};
use petrisynth_net::{CombinationId, PlaceId, PtNet, TransitionId};

use super::commitment::CommitmentId;
use super::context::Context;
use super::token::{Token, Tokens};
use crate::sets::{holds, insert, normalize};
use crate::tuning::search::TARGETS_PER_TOKEN;

/// What a set of concurrent tokens must not complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target {
    /// The preset of a transition that all of them allow, though one has left by another.
    Race(TransitionId),
    Combination(CombinationId),
}

impl Target {
    pub(super) fn arcs(self, net: &PtNet) -> &[(PlaceId, u32)] {
        match self {
            Self::Race(t) => net.preset(t),
            Self::Combination(c) => net.combination(c),
        }
    }

    /// Whether the token is known to play its part. No token can refuse a combination.
    pub(super) fn is_allowed_by(self, cx: &Context<'_>, token: Token) -> bool {
        match self {
            Self::Race(t) => cx.commitments.allows(token.commitment, t),
            Self::Combination(_) => true,
        }
    }
}

/// The marked places whose tokens come causally after some departure.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Knowing(pub(super) Vec<PlaceId>);

impl Knowing {
    pub(super) fn has(&self, place: PlaceId) -> bool {
        holds(&self.0, place)
    }

    /// Whether a firing of the transition comes after the departure.
    pub(super) fn reaches(&self, net: &PtNet, t: TransitionId) -> bool {
        places(net.preset(t)).any(|place| self.has(place))
    }

    /// Becomes `(knowing − pre t) ∪ post t`.
    pub(super) fn pass_through(&mut self, net: &PtNet, t: TransitionId) {
        self.0.retain(|&place| !touches(net.preset(t), place));
        for place in places(net.postset(t)) {
            insert(&mut self.0, place);
        }
    }

    /// Follows a firing, and says whether that comes after the departure.
    pub(super) fn follow(&mut self, net: &PtNet, t: TransitionId) -> bool {
        let knows = self.reaches(net, t);
        if knows {
            self.pass_through(net, t);
        }
        knows
    }
}

/// The concurrent tokens `gone` have left, and the tokens on `knowing` come after that.
///
/// A watch for races keeps the commitments of its tokens. A watch for combinations does not need
/// them, and has [`CommitmentId::NOTHING`] in their place.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Watch {
    pub(super) gone: Tokens,
    pub(super) knowing: Knowing,
}

impl Watch {
    pub(super) fn is_for_races(&self) -> bool {
        (self.gone.iter()).any(|token| token.commitment != CommitmentId::NOTHING)
    }

    /// All that the departed tokens could have been part of together.
    pub(super) fn targets(&self, cx: &Context<'_>) -> impl Iterator<Item = Target> {
        let rarest = self.gone.places().min_by_key(|&p| cx.pt.consumers(p).len());
        let (transitions, combinations) = match rarest {
            Some(place) if self.is_for_races() => (cx.pt.consumers(place), &[][..]),
            Some(place) => (&[][..], cx.pt.combinations_with(place)),
            None => (&[][..], &[][..]),
        };
        let races = transitions.iter().copied().map(Target::Race);
        (races.chain(combinations.iter().copied().map(Target::Combination)))
            .filter(move |&target| self.concerns(cx, target))
    }

    /// Its targets for which the marking has tokens on all lacking places, and perhaps others.
    pub(super) fn near_targets(
        &self,
        cx: &Context<'_>,
        tokens: &Tokens,
    ) -> impl Iterator<Item = Target> {
        // The marking and the departed tokens hold such a target, which may be the shorter way to it.
        let targets = self.gone.places().map(|place| match self.is_for_races() {
            true => cx.pt.consumers(place).len(),
            false => cx.pt.combinations_with(place).len(),
        });
        let is_shorter = targets.min() > Some(TARGETS_PER_TOKEN * (tokens.len() + self.gone.len()));
        let mut held = Vec::new();
        if is_shorter {
            let mut marking = Vec::from_iter(tokens.places().chain(self.gone.places()));
            normalize(&mut marking);
            let (enabling, marking) = (&cx.index.enabling, &marking[..]);
            match self.is_for_races() {
                true => enabling.transitions(marking, |t| held.push(Target::Race(t))),
                false => enabling.combinations(marking, |c| held.push(Target::Combination(c))),
            };
            held.retain(|&target| self.concerns(cx, target));
            held.sort_unstable();
        }
        let all = (!is_shorter).then(|| self.targets(cx));
        held.into_iter().chain(all.into_iter().flatten())
    }

    /// Whether the target is one of its [`targets`](Self::targets).
    pub(super) fn concerns(&self, cx: &Context<'_>, target: Target) -> bool {
        let arcs = target.arcs(cx.pt);
        let takes_part =
            |token: Token| target.is_allowed_by(cx, token) && touches(arcs, token.place);
        self.is_for_races() == matches!(target, Target::Race(_))
            && self.gone.iter().all(takes_part)
            && is_set(arcs)
    }

    /// The places on which the target still needs a token.
    pub(super) fn lacking(
        &self,
        net: &PtNet,
        target: Target,
    ) -> impl Iterator<Item = PlaceId> + Clone {
        places(target.arcs(net)).filter(|&place| !self.gone.is_marked(place))
    }

    /// The token on the place, if it is concurrent with those that have left.
    pub(super) fn unknowing(&self, tokens: &Tokens, place: PlaceId) -> Option<Token> {
        tokens.on(place).filter(|_| !self.knowing.has(place))
    }

    /// Whether the token on the place completes that part of the target, or may once it commits.
    pub(super) fn may_have_partner(
        &self,
        cx: &Context<'_>,
        tokens: &Tokens,
        target: Target,
        place: PlaceId,
    ) -> bool {
        (self.unknowing(tokens, place)).is_some_and(|t| t.is_fresh() || target.is_allowed_by(cx, t))
    }

    /// Whether the tokens complete the target, or may once they commit.
    pub(super) fn may_complete(&self, cx: &Context<'_>, tokens: &Tokens, target: Target) -> bool {
        (self.lacking(cx.pt, target)).all(|place| self.may_have_partner(cx, tokens, target, place))
    }

    /// A target for which the marking has all the lacking tokens. The watch then *goes off*.
    pub(super) fn completed(&self, cx: &Context<'_>, tokens: &Tokens) -> Option<Target> {
        self.near_targets(cx, tokens).find(|&target| {
            let has_partner = |place| {
                (self.unknowing(tokens, place)).is_some_and(|t| target.is_allowed_by(cx, t))
            };
            self.lacking(cx.pt, target).all(has_partner)
        })
    }
}

/// A token has left `place`, which is still empty. A token that arrives there without knowing of
/// that could have come first, and the marking would have been unsafe.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SafetyWatch {
    pub(super) place: PlaceId,
    pub(super) knowing: Knowing,
}
