//! Which facts the tokens of each place remember, and how a firing passes them on.
//!
//! A memory is closed: if a place remembers a fact, so does each place that it gets the fact from.

use std::collections::BTreeMap;
use std::rc::Rc;

use petrisynth_net::{ClassId, Colour, PlaceId, SymPlaceId, SymTransitionId, TransitionId};
use smallvec::SmallVec;

use super::arcs::{Game, Side};
use super::facts::{Entry, FactId, Facts, Source};

/// What a token knows of one fact. `C` is how a colour is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Value<C = Colour> {
    /// No witness has told it.
    Unknown,
    Fired(SymTransitionId),
    Colour(C),
}

impl<C> Value<C> {
    pub(super) fn colour(self) -> Option<C> {
        match self {
            Self::Colour(colour) => Some(colour),
            _ => None,
        }
    }

    pub(super) fn map<D>(self, change: impl FnOnce(C) -> D) -> Value<D> {
        match self {
            Self::Unknown => Value::Unknown,
            Self::Fired(transition) => Value::Fired(transition),
            Self::Colour(colour) => Value::Colour(change(colour)),
        }
    }
}

/// A token's value for each fact of its place, up to the last that it knows. So the tokens of the
/// initial marking have none.
pub(super) type Values<C = Colour> = SmallVec<[Value<C>; 2]>;

/// Values without their colours. The strategy has one copy of a place for each shape.
pub(super) type Shape = Values<ClassId>;

/// A safe marking with the values of its tokens.
pub(super) type Tokens = BTreeMap<PlaceId, Values>;

#[derive(Clone)]
pub(super) struct Memory<'a> {
    pub(super) game: &'a Game<'a>,
    facts: Rc<Facts>,
    /// For each place, the facts that it remembers, in order.
    layout: Vec<Vec<FactId>>,
}

impl<'a> Memory<'a> {
    /// The least closed memory that has these entries.
    pub(super) fn new(game: &'a Game<'a>, facts: &Rc<Facts>, entries: &[Entry]) -> Self {
        let net = game.symmetric;
        let mut layout = vec![Vec::new(); net.place_count()];
        let mut open = entries.to_vec();
        while let Some((place, fact)) = open.pop() {
            let Err(at) = layout[place.index()].binary_search(&fact) else {
                continue;
            };
            layout[place.index()].insert(at, fact);
            for t in net.transitions() {
                let arcs = game
                    .arcs(t, Side::Output)
                    .iter()
                    .filter(|arc| arc.place == place);
                let carriers = arcs.filter_map(|arc| facts.carrier(game, fact, t, arc.predecessor));
                open.extend(carriers.map(|at| (game.arcs(t, Side::Input)[at].place, fact)));
            }
        }
        let facts = facts.clone();
        Self {
            game,
            facts,
            layout,
        }
    }

    /// The number of its entries.
    pub(super) fn size(&self) -> usize {
        self.layout.iter().map(Vec::len).sum()
    }

    pub(super) fn facts_of(&self, place: SymPlaceId) -> &[FactId] {
        &self.layout[place.index()]
    }

    pub(super) fn initial(&self) -> Tokens {
        let marking = self.game.pt.initial_marking();
        let places = marking.marked().iter();
        places.map(|&(place, _)| (place, Values::new())).collect()
    }

    /// The values of the tokens that a transition puts on a place, from its mode and from the values
    /// on each of its input arcs. With the place comes the input arc of its process. It serves for
    /// colours and for variables alike.
    pub(super) fn handed_on<'v, C: Copy + 'v>(
        &self,
        transition: SymTransitionId,
        mode: &[C],
        on_arc: impl Fn(usize) -> &'v [Value<C>],
        (place, predecessor): (SymPlaceId, Option<usize>),
    ) -> Values<C> {
        let carried = |fact| {
            let at = self
                .facts
                .carrier(self.game, fact, transition, predecessor)?;
            let from = self.game.arcs(transition, Side::Input)[at].place;
            on_arc(at)
                .get(self.facts_of(from).binary_search(&fact).ok()?)
                .copied()
        };
        let value = |&fact: &FactId| match self.facts.source(fact, transition) {
            Source::Firing => Value::Fired(transition),
            Source::Mode(at) => Value::Colour(mode[at]),
            _ => carried(fact).unwrap_or(Value::Unknown),
        };
        let mut values: Values<C> = self.facts_of(place).iter().map(value).collect();
        while let Some(Value::Unknown) = values.last() {
            values.pop();
        }
        values
    }

    /// The values of the token that a firing puts on a place, from those of the tokens that it takes,
    /// by their positions in its preset. An arc of several tokens has the values of the first.
    pub(super) fn made<'v>(
        &self,
        transition: TransitionId,
        taken: impl Fn(usize) -> &'v [Value],
        place: PlaceId,
    ) -> Values {
        let net = self.game.net;
        let (origin, mode) = net.transition_origin(transition);
        let first = |arc: usize| self.game.inputs_by_arc(transition)[arc].first();
        let on_arc = |arc| first(arc).map_or(&[][..], |&at| taken(at));
        self.handed_on(
            origin,
            mode,
            on_arc,
            (
                net.place_origin(place).0,
                self.game.predecessor(transition, place),
            ),
        )
    }

    /// Fires an enabled transition.
    pub(super) fn fire(&self, tokens: &mut Tokens, transition: TransitionId) {
        let take = |(place, _): &(PlaceId, u32)| tokens.remove(place).unwrap_or_default();
        let taken: Vec<_> = self.game.pt.preset(transition).iter().map(take).collect();
        for &(place, _) in self.game.pt.postset(transition) {
            tokens.insert(place, self.made(transition, |at| &taken[at], place));
        }
    }
}
