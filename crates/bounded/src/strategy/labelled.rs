//! A strategy net, with the game's node that each of its nodes copies.

use ahash::{AHashMap, AHashSet};
use petrisynth_net::{Meter, PlaceId, PtNet, PtNetBuilder, Stopped, TransitionId};

use super::merge::Firing;

pub(crate) struct Labelled {
    net: PtNet,
    places: Vec<PlaceId>,
    transitions: Vec<TransitionId>,
}

impl Labelled {
    /// A net with a copy for each entry of `places`, of which the first `marked` hold a token.
    pub(super) fn new(
        game: &PtNet,
        places: Vec<PlaceId>,
        marked: usize,
        firings: &[Firing],
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        meter.spend(100 * (places.len() + firings.len()))?;
        let mut builder = PtNetBuilder::new(format!("{}_strategy", game.name()));
        let (mut counts, mut names) = (AHashMap::new(), AHashSet::new());
        // The first copy is named as its original, and the others `name__2`, `name__3` and so on.
        let mut name = |label| loop {
            let count: &mut usize = counts.entry(label).or_default();
            *count += 1;
            let name = match *count {
                1 => String::from(label),
                count => format!("{label}__{count}"),
            };
            if names.insert(name.clone()) {
                return name;
            }
        };
        for (index, &original) in places.iter().enumerate() {
            let label = game.place_name(original);
            let copy = builder.add_place(name(label));
            builder
                .set_place_label(copy, label)
                .set_env(copy, game.is_env(original))
                .set_initial_tokens(copy, u32::from(index < marked));
        }
        for firing in firings {
            let label = game.transition_name(firing.transition);
            let copy = builder.add_transition(name(label));
            builder.set_transition_label(copy, label);
            for &place in &firing.inputs {
                builder.add_input(copy, PlaceId::new(place as usize), 1);
            }
            for &place in &firing.outputs {
                builder.add_output(copy, PlaceId::new(place as usize), 1);
            }
        }
        Ok(Self {
            net: builder.build().expect("the copies have distinct names"),
            places,
            transitions: firings.iter().map(|firing| firing.transition).collect(),
        })
    }

    pub(crate) fn net(&self) -> &PtNet {
        &self.net
    }

    pub(crate) fn into_net(self) -> PtNet {
        self.net
    }

    /// The game's place that this one copies.
    pub(crate) fn place(&self, copy: PlaceId) -> PlaceId {
        self.places[copy.index()]
    }

    /// The game's transition that this one copies.
    pub(crate) fn transition(&self, copy: TransitionId) -> TransitionId {
        self.transitions[copy.index()]
    }
}
