//! Which facts the tokens of each place remember, and how a firing passes them on.
//!
//! A memory is closed: if a place remembers a fact, so does each place that it gets the fact from.

use std::collections::BTreeMap;
use std::rc::Rc;

use petrisynth_net::{ClassId, Colour, PlaceId, SymPlaceId, SymTransitionId, TransitionId};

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

/// A token's values without their colours. The strategy has one copy of a place for each shape.
pub(super) type Shape = Vec<Value<ClassId>>;

/// A safe marking in which each token has a value for each fact of its place.
pub(super) type Tokens = BTreeMap<PlaceId, Rc<[Value]>>;

#[derive(Clone, Copy)]
pub(super) struct Memory<'a> {
    pub(super) game: &'a Game<'a>,
    facts: &'a Facts,
    layout: &'a Layout,
}

/// For each place, the facts that it remembers, in order.
pub(super) struct Layout(Vec<Vec<FactId>>);

impl Layout {
    /// The least closed memory that has these entries.
    pub(super) fn new(game: &Game<'_>, facts: &Facts, entries: &[Entry]) -> Self {
        let net = game.symmetric;
        let mut layout = vec![Vec::new(); net.place_count()];
        let mut open = entries.to_vec();
        while let Some((place, fact)) = open.pop() {
            let Err(at) = layout[place.index()].binary_search(&fact) else {
                continue;
            };
            layout[place.index()].insert(at, fact);
            for t in net.transitions() {
                if let Source::Arc(at) = facts.source(fact, t)
                    && (game.arcs(t, Side::Output).iter()).any(|arc| arc.place == place)
                {
                    open.push((game.arcs(t, Side::Input)[at].place, fact));
                }
            }
        }
        Self(layout)
    }

    /// The number of its entries.
    pub(super) fn size(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }
}

impl<'a> Memory<'a> {
    pub(super) fn new(game: &'a Game<'a>, facts: &'a Facts, layout: &'a Layout) -> Self {
        Self {
            game,
            facts,
            layout,
        }
    }

    pub(super) fn facts_of(&self, place: SymPlaceId) -> &[FactId] {
        &self.layout.0[place.index()]
    }

    /// The values of a token that knows nothing.
    pub(super) fn blank<C: Clone>(&self, place: SymPlaceId) -> Vec<Value<C>> {
        vec![Value::Unknown; self.facts_of(place).len()]
    }

    pub(super) fn initial(&self) -> Tokens {
        let token = |&(place, _): &(PlaceId, u32)| {
            (
                place,
                self.blank(self.game.net.place_origin(place).0).into(),
            )
        };
        self.game
            .pt
            .initial_marking()
            .marked()
            .iter()
            .map(token)
            .collect()
    }

    /// The values of the tokens that a transition puts on a place, from its mode and from the values
    /// on each of its input arcs. It serves for colours and for variables alike.
    pub(super) fn handed_on<C: Copy>(
        &self,
        transition: SymTransitionId,
        mode: &[C],
        inputs: &[impl AsRef<[Value<C>]>],
        place: SymPlaceId,
    ) -> Vec<Value<C>> {
        let value = |&fact: &FactId| match self.facts.source(fact, transition) {
            Source::Nowhere => Value::Unknown,
            Source::Firing => Value::Fired(transition),
            Source::Mode(at) => Value::Colour(mode[at]),
            Source::Arc(at) => {
                let from = self.game.arcs(transition, Side::Input)[at].place;
                let slot = self.facts_of(from).binary_search(&fact);
                inputs[at].as_ref()[slot.expect("a memory is closed")]
            }
        };
        self.facts_of(place).iter().map(value).collect()
    }

    /// The values on each input arc of an enabled transition: those of the arc's first token.
    pub(super) fn inputs(&self, tokens: &Tokens, transition: TransitionId) -> Vec<Rc<[Value]>> {
        let (origin, _) = self.game.net.transition_origin(transition);
        let arcs = self.game.arcs(origin, Side::Input).iter();
        arcs.zip(self.game.places_by_arc(transition, Side::Input))
            .map(|(arc, places)| match places.first() {
                Some(first) => tokens[first].clone(),
                None => self.blank(arc.place).into(),
            })
            .collect()
    }

    /// Fires an enabled transition.
    pub(super) fn fire(&self, tokens: &mut Tokens, transition: TransitionId) {
        let Game { net, pt, .. } = self.game;
        let (origin, mode) = net.transition_origin(transition);
        let inputs = self.inputs(tokens, transition);
        for (place, _) in pt.preset(transition) {
            tokens.remove(place);
        }
        for &(place, _) in pt.postset(transition) {
            let values = self.handed_on(origin, mode, &inputs, net.place_origin(place).0);
            tokens.insert(place, values.into());
        }
    }
}
