//! A growing set of places of the represented net, indexed to find those that fit a pattern.

use ahash::RandomState;
use hashbrown::HashMap;
use petrisynth_canon::Colour;
use smallvec::SmallVec;

use super::binding::Binding;
use super::nodes::Nodes;
use super::pattern::Pattern;
use crate::id::{PlaceId, SymPlaceId, VariableId};
use crate::symmetric::net::SymmetricNet;

/// About the bytes that the index holds for each colour of a place.
const ENTRY_BYTES: usize = 24;

pub(super) struct TokenSet<'a> {
    places: &'a Nodes,
    is_member: Vec<bool>,
    /// The members, for each place of the symmetric net.
    by_origin: Vec<Vec<PlaceId>>,
    /// The members that have a certain colour at a certain position of their tuple.
    by_colour: HashMap<(SymPlaceId, usize, Colour), Vec<PlaceId>, RandomState>,
}

impl<'a> TokenSet<'a> {
    pub(super) fn new(net: &SymmetricNet, places: &'a Nodes) -> Self {
        Self {
            places,
            is_member: vec![false; places.len()],
            by_origin: vec![Vec::new(); net.place_count()],
            by_colour: HashMap::with_hasher(RandomState::with_seeds(1, 2, 3, 4)),
        }
    }

    /// Adds a place. If it is new, this gives the bytes that it takes.
    pub(super) fn insert(&mut self, place: PlaceId) -> Option<usize> {
        if std::mem::replace(&mut self.is_member[place.index()], true) {
            return None;
        }
        let (origin, tuple) = self.places.origin(place.index());
        self.by_origin[origin].push(place);
        for (position, &colour) in tuple.iter().enumerate() {
            let key = (SymPlaceId::new(origin), position, colour);
            self.by_colour.entry(key).or_default().push(place);
        }
        Some((1 + tuple.len()) * ENTRY_BYTES)
    }

    /// Whether it has each place of a bag.
    pub(super) fn covers(&self, bag: &[(PlaceId, u32)]) -> bool {
        bag.iter().all(|(place, _)| self.is_member[place.index()])
    }

    /// Whether it has every tuple of this place.
    pub(super) fn is_full(&self, origin: SymPlaceId) -> bool {
        self.by_origin[origin.index()].len() == self.places.members(origin.index()).len()
    }

    /// A list that has all the members that fit the pattern, and few others.
    pub(super) fn candidates(&self, pattern: &Pattern, binding: &Binding) -> &[PlaceId] {
        let with = |(position, &term)| {
            let list = self
                .by_colour
                .get(&(pattern.place, position, binding.colour(term)?));
            Some(list.map_or(&[][..], Vec::as_slice))
        };
        let lists = pattern.colours.iter().enumerate().filter_map(with);
        lists
            .min_by_key(|list| list.len())
            .unwrap_or(&self.by_origin[pattern.place.index()])
    }

    /// Whether the pattern's token is a member; `None` while some of its variables are unbound.
    pub(super) fn has(&self, pattern: &Pattern, binding: &Binding) -> Option<bool> {
        let colours = pattern.colours.iter().map(|&term| binding.colour(term));
        let tuple: SmallVec<[Colour; 8]> = colours.collect::<Option<_>>()?;
        let place = self
            .places
            .find(pattern.place.index(), &tuple, |colour| colour)?;
        Some(self.is_member[place])
    }

    /// Whether a tuple of the pattern's place agrees with it wherever the binding gives a colour.
    pub(super) fn fits(&self, place: PlaceId, pattern: &Pattern, binding: &Binding) -> bool {
        let tuple = self.places.origin(place.index()).1;
        (pattern.colours.iter().zip(tuple))
            .all(|(&term, &colour)| binding.colour(term).is_none_or(|own| own == colour))
    }

    /// The colour that one of the pattern's variables needs for the pattern to be this place.
    pub(super) fn colour_for(
        &self,
        variable: VariableId,
        place: PlaceId,
        pattern: &Pattern,
        binding: &Binding,
    ) -> Option<Colour> {
        let mut pairs = pattern
            .colours
            .iter()
            .zip(self.places.origin(place.index()).1);
        let (&term, &colour) = pairs.find(|(term, _)| term.variable() == Some(variable))?;
        match term.shift {
            0 => Some(colour),
            shift => binding.class(term).shifted(colour, -i128::from(shift)),
        }
    }
}
