//! Shapes: what is left of a decision set without its commitment sets.
//!
//! A shape lays out the commitments of its nodes as bits. Each system token without ⊤ has a field
//! with one bit for each transition of its place's postset; fields follow the order of the places.

use std::ops::Range;

use petrisynth_canon::{State, Symmetry};
use petrisynth_decision::{Decision, DecisionSet};
use petrisynth_net::arcs::touches;
use petrisynth_net::{ClassViolation, PlaceId, PtNet, RepresentedNet, TransitionId};

/// The number of a shape, in the order of discovery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ShapeId(pub(super) u32);

impl ShapeId {
    pub(super) const INITIAL: Self = Self(0);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A marked place, and whether its token carries ⊤.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Token {
    pub(super) place: PlaceId,
    pub(super) top: bool,
}

/// The tokens of a safe marking with at most one environment token, sorted by place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape(Vec<Token>);

impl Shape {
    pub(super) fn initial(net: &PtNet) -> Result<Self, ClassViolation> {
        Self(Vec::new()).replaced(net, &[], net.initial_marking().marked())
    }

    /// The shape after a transition that the marking enables.
    pub(super) fn fired(&self, net: &PtNet, t: TransitionId) -> Result<Self, ClassViolation> {
        self.replaced(net, net.preset(t), net.postset(t))
    }

    fn replaced(
        &self,
        net: &PtNet,
        taken: &[(PlaceId, u32)],
        made: &[(PlaceId, u32)],
    ) -> Result<Self, ClassViolation> {
        let mut tokens = Vec::with_capacity(self.0.len() - taken.len() + made.len());
        tokens.extend(self.0.iter().filter(|token| !touches(taken, token.place)));
        tokens.extend(made.iter().map(|&(place, _)| Token {
            place,
            top: !net.is_env(place),
        }));
        tokens.sort_unstable();
        if made.iter().any(|&(_, weight)| weight > 1)
            || tokens.windows(2).any(|pair| pair[0].place == pair[1].place)
        {
            Err(ClassViolation::Unsafe)
        } else if tokens.iter().filter(|t| net.is_env(t.place)).count() > 1 {
            Err(ClassViolation::TwoEnv)
        } else {
            Ok(Self(tokens))
        }
    }

    /// The same marking without ⊤.
    pub(super) fn resolved(mut self) -> Self {
        self.0.iter_mut().for_each(|token| token.top = false);
        self
    }

    pub(super) fn permuted(&self, net: &RepresentedNet, symmetry: &Symmetry) -> Self {
        let image = |token: &Token| Token {
            place: net.permute_place(symmetry, token.place),
            top: token.top,
        };
        let mut tokens: Vec<_> = self.0.iter().map(image).collect();
        tokens.sort_unstable();
        Self(tokens)
    }

    pub(super) fn tokens(&self) -> &[Token] {
        &self.0
    }

    pub(super) fn has_top(&self) -> bool {
        self.0.iter().any(|token| token.top)
    }

    pub(super) fn is_bad(&self, net: &PtNet) -> bool {
        self.0.iter().any(|token| net.is_bad(token.place))
    }

    fn position(&self, place: PlaceId) -> Option<usize> {
        self.0.binary_search_by_key(&place, |t| t.place).ok()
    }

    /// The transitions that the marking enables, of those that take a token.
    pub(super) fn enabled<'a>(&'a self, net: &'a PtNet) -> impl Iterator<Item = TransitionId> + 'a {
        let is_met = |&(place, weight): &_| weight == 1 && self.position(place).is_some();
        self.0.iter().flat_map(move |token| {
            let consumers = net.consumers(token.place).iter().copied();
            consumers.filter(move |&t| {
                net.preset(t)[0].0 == token.place && net.preset(t).iter().all(is_met)
            })
        })
    }

    /// Makes `state` hold one fact for each token, with a tag below 2^33.
    pub(super) fn describe(&self, net: &RepresentedNet, state: &mut State) {
        state.clear();
        for token in &self.0 {
            let (place, colours) = net.place_origin(token.place);
            state.insert((place.index() as u64) << 1 | u64::from(token.top), colours);
        }
    }

    /// The decision set of this shape that has these bits.
    pub(super) fn decode(&self, net: &PtNet, bits: &[usize]) -> DecisionSet {
        let layout = Layout::new(net, self);
        let tokens = self.0.iter().map(|&Token { place, top }| {
            if top {
                return (place, Decision::Top);
            }
            let postset = net.consumers(place).iter().copied();
            let allowed = postset.filter(|&t| {
                net.is_env(place) || bits.binary_search(&layout.bit(place, t)).is_ok()
            });
            (place, Decision::Committed(allowed.collect()))
        });
        DecisionSet::new(tokens).expect("a shape has one token on each of its places")
    }
}

/// Where the fields of a shape lie.
pub(super) struct Layout<'a> {
    net: &'a PtNet,
    pub(super) shape: &'a Shape,
    /// The first bit of each token's field, and at last the number of bits.
    starts: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(net: &'a PtNet, shape: &'a Shape) -> Self {
        let mut starts = Vec::with_capacity(shape.0.len() + 1);
        let mut end = 0;
        starts.push(end);
        for token in &shape.0 {
            if !token.top && !net.is_env(token.place) {
                end += net.consumers(token.place).len();
            }
            starts.push(end);
        }
        Self { net, shape, starts }
    }

    pub(super) fn bit_count(&self) -> usize {
        self.starts[self.shape.0.len()]
    }

    /// The bits of the token on `place`; none if there is no token, or if it has no field.
    pub(super) fn field(&self, place: PlaceId) -> Range<usize> {
        let position = self.shape.position(place);
        position.map_or(0..0, |i| self.starts[i]..self.starts[i + 1])
    }

    /// The bit by which the token on `place` allows `t`, which must be in the place's postset.
    pub(super) fn bit(&self, place: PlaceId, t: TransitionId) -> usize {
        self.field(place).start + self.net.consumers(place).partition_point(|&u| u < t)
    }

    /// The bit in this layout of the image of a permission.
    pub(super) fn image(
        &self,
        net: &RepresentedNet,
        symmetry: &Symmetry,
        (place, t): (PlaceId, TransitionId),
    ) -> usize {
        self.bit(
            net.permute_place(symmetry, place),
            net.permute_transition(symmetry, t),
        )
    }

    /// What each bit permits: the token on a place to take a transition.
    pub(super) fn permissions(&self) -> impl Iterator<Item = (PlaceId, TransitionId)> + '_ {
        let fields = self.shape.0.iter().zip(self.starts.windows(2));
        fields.flat_map(|(token, field)| {
            let postset = &self.net.consumers(token.place)[..field[1] - field[0]];
            postset.iter().map(|&t| (token.place, t))
        })
    }
}
