//! Makes the represented net in two passes: the first counts, and may refuse; the second builds.

use std::ops::Range;
use std::sync::Arc;

use super::bags::{Bag, BagError, Evaluator, support_bounds};
use super::binding::Binding;
use super::modes::ModeSearch;
use super::nodes::{Nodes, tuple_count};
use super::{RepresentedNet, naming, symmetries};
use crate::flat::Rows;
use crate::meter::Meter;
use crate::pt::{Names, PlaceData};
use crate::{
    Control, Limit, Phase, PlaceId, PtNet, Stopped, SymPlaceId, SymTransitionId, SymmetricNet, Term,
};

/// The bytes held for a node besides its colours, for a colour of a node, and for an arc.
const NODE_BYTES: u64 = 48;
const COLOUR_BYTES: u64 = 12;
const ARC_BYTES: u64 = 16;

/// Why a [`RepresentedNet`] was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExpandError {
    /// With the tuples of this place, the net is too large.
    #[error("place `{name}` takes the represented net past {limit}")]
    PlaceTooLarge {
        /// The place.
        place: SymPlaceId,
        /// Its name.
        name: String,
        /// The limit.
        limit: Limit,
    },
    /// With the modes of this transition the net is too large, or they are too hard to find.
    #[error("transition `{name}` takes the represented net past {limit}")]
    TransitionTooLarge {
        /// The transition.
        transition: SymTransitionId,
        /// Its name.
        name: String,
        /// The limit.
        limit: Limit,
    },
    /// A term for this place counts one tuple more often than 32 bits allow.
    #[error(
        "a term for place `{name}` is past the limit of {} equal tokens",
        u32::MAX
    )]
    Overflow {
        /// The place.
        place: SymPlaceId,
        /// Its name.
        name: String,
    },
    /// The control stopped the work.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl ExpandError {
    pub(super) fn transition(
        net: &SymmetricNet,
        transition: SymTransitionId,
        limit: Limit,
    ) -> Self {
        Self::TransitionTooLarge {
            transition,
            name: net.transition_name(transition).to_owned(),
            limit,
        }
    }
}

pub(super) fn expand(net: &SymmetricNet, control: &Control) -> Result<RepresentedNet, ExpandError> {
    let mut expansion = Expansion {
        net,
        evaluator: Evaluator::new(Binding::new(net), Meter::new(control, Phase::Expanding)),
        bag: Bag::new(),
        places: Nodes::default(),
        transitions: Nodes::default(),
        data: Vec::new(),
        presets: Rows::default(),
        postsets: Rows::default(),
    };
    expansion.count_places()?;
    let mode_counts = expansion.count_modes()?;
    net.places()
        .try_for_each(|place| expansion.add_place(place))?;
    let is_game = net.is_game();
    for (transition, count) in net.transitions().zip(mode_counts) {
        expansion.add_modes(transition, count, is_game)?;
    }
    expansion.finish()
}

struct Expansion<'a> {
    net: &'a SymmetricNet,
    evaluator: Evaluator<'a>,
    bag: Bag,
    places: Nodes,
    transitions: Nodes,
    data: Vec<PlaceData>,
    presets: Rows<(PlaceId, u32)>,
    postsets: Rows<(PlaceId, u32)>,
}

/// A limit on nodes, lowered to what ids can number.
fn within_ids(limit: u64) -> u64 {
    limit.min(u32::MAX.into())
}

fn node_bytes(count: u64, arity: usize) -> u64 {
    count.saturating_mul(NODE_BYTES + COLOUR_BYTES * arity as u64)
}

impl Expansion<'_> {
    fn place_axes(&self, place: SymPlaceId) -> Box<[Range<usize>]> {
        self.net
            .place_sort(place)
            .iter()
            .map(|&class| self.net.colour_range(class))
            .collect()
    }

    fn count_places(&mut self) -> Result<(), ExpandError> {
        let limit = within_ids(self.evaluator.meter.limits().places);
        let (mut room, mut bytes) = (limit, 0u64);
        for place in self.net.places() {
            let axes = self.place_axes(place);
            room =
                room.checked_sub(tuple_count(&axes))
                    .ok_or_else(|| ExpandError::PlaceTooLarge {
                        place,
                        name: self.net.place_name(place).to_owned(),
                        limit: Limit::Places(limit),
                    })?;
            bytes = bytes.saturating_add(node_bytes(tuple_count(&axes), axes.len()));
        }
        Ok(self.evaluator.meter.reserve(bytes)?)
    }

    fn count_modes(&mut self) -> Result<Vec<usize>, ExpandError> {
        let (net, Evaluator { binding, meter, .. }) = (self.net, &mut self.evaluator);
        let (mode_limit, arc_limit) = (within_ids(meter.limits().transitions), meter.limits().arcs);
        let (mut mode_room, mut arc_room, mut bytes) = (mode_limit, arc_limit, 0u64);
        let mut counts = Vec::new();
        for transition in net.transitions() {
            let past = |limit| ExpandError::transition(net, transition, limit);
            let count = ModeSearch::new(binding, transition).count(binding, meter, mode_room)?;
            mode_room = mode_room
                .checked_sub(count)
                .ok_or_else(|| past(Limit::Transitions(mode_limit)))?;
            let arcs = net.inputs(transition).iter().chain(net.outputs(transition));
            let fewest = arcs
                .map(|(_, term)| support_bounds(net, term).0)
                .fold(0, u64::saturating_add);
            arc_room = arc_room
                .checked_sub(count.saturating_mul(fewest))
                .ok_or_else(|| past(Limit::Arcs(arc_limit)))?;
            bytes = bytes.saturating_add(node_bytes(count, net.mode_variables(transition).len()));
            counts.push(count as usize);
            meter.work(1)?;
        }
        meter.reserve(bytes)?;
        Ok(counts)
    }

    /// The places that the term names under the current binding, with their counts.
    fn evaluate(
        &mut self,
        place: SymPlaceId,
        term: &Term,
    ) -> Result<impl Iterator<Item = (PlaceId, u32)>, ExpandError> {
        self.evaluator
            .evaluate(term, &mut self.bag)
            .map_err(|error| match error {
                BagError::Overflow => ExpandError::Overflow {
                    place,
                    name: self.net.place_name(place).to_owned(),
                },
                BagError::Stopped(stopped) => stopped.into(),
            })?;
        let first = self.places.members(place.index()).start;
        Ok(self
            .bag
            .iter()
            .map(move |&(rank, count)| (PlaceId::new(first + rank as usize), count)))
    }

    fn add_place(&mut self, place: SymPlaceId) -> Result<(), ExpandError> {
        let net = self.net;
        self.places.push_all(self.place_axes(place));
        let empty = PlaceData {
            tokens: 0,
            env: net.is_env(place),
            bad: net.is_bad(place),
        };
        self.data.resize(self.places.len(), empty);
        if let Some(term) = net.initial_tokens(place) {
            let marked: Vec<_> = self.evaluate(place, term)?.collect();
            for (place, tokens) in marked {
                self.data[place.index()].tokens = tokens;
            }
        }
        self.evaluator.meter.set_nodes(self.places.len());
        Ok(self
            .evaluator
            .meter
            .work(self.places.members(place.index()).len())?)
    }

    fn add_modes(
        &mut self,
        transition: SymTransitionId,
        count: usize,
        is_game: bool,
    ) -> Result<(), ExpandError> {
        let (net, Evaluator { binding, meter, .. }) = (self.net, &mut self.evaluator);
        let (variables, arc_limit) = (net.mode_variables(transition), meter.limits().arcs);
        let mut modes = ModeSearch::new(binding, transition).modes(binding, meter)?;
        let sides = [net.inputs(transition), net.outputs(transition)].map(|arcs| {
            let mut arcs = Vec::from_iter(arcs);
            arcs.sort_unstable_by_key(|(place, _)| *place);
            arcs
        });

        let (mut rows, mut kept) = ([Vec::new(), Vec::new()], 0);
        for mode in (0..count).map(|index| index * variables.len()..(index + 1) * variables.len()) {
            for (&variable, &colour) in variables.iter().zip(&modes[mode.clone()]) {
                self.evaluator.binding.set(variable, Some(colour));
            }
            for (row, arcs) in rows.iter_mut().zip(&sides) {
                for (place, term) in arcs {
                    row.extend(self.evaluate(*place, term)?);
                }
            }
            let arc_count = rows[0].len() + rows[1].len();
            self.evaluator.meter.work(1)?;
            if arc_count == 0 && is_game {
                continue;
            }
            if (self.presets.item_count() + self.postsets.item_count() + arc_count) as u64
                > arc_limit
            {
                return Err(ExpandError::transition(
                    net,
                    transition,
                    Limit::Arcs(arc_limit),
                ));
            }
            self.presets.push(rows[0].drain(..));
            self.postsets.push(rows[1].drain(..));
            modes.copy_within(mode, kept * variables.len());
            kept += 1;
            self.evaluator.meter.add_nodes(1);
            self.evaluator
                .meter
                .allocate(arc_count * ARC_BYTES as usize);
        }

        let binding = &mut self.evaluator.binding;
        variables
            .iter()
            .for_each(|&variable| binding.set(variable, None));
        let axes = variables
            .iter()
            .map(|&variable| binding.class(variable.into()))
            .collect();
        self.transitions
            .push(axes, kept, &modes[..kept * variables.len()]);
        Ok(())
    }

    fn finish(self) -> Result<RepresentedNet, ExpandError> {
        let (places, transitions) = (Arc::new(self.places), Arc::new(self.transitions));
        let (net, named_places, named_transitions) =
            (self.net.clone(), places.clone(), transitions.clone());
        let names = Names::new(move || naming::name_table(&net, &named_places, &named_transitions));
        let pt = PtNet::assemble(
            self.net.name().to_owned(),
            names,
            self.data,
            self.presets,
            self.postsets,
        );
        let signature =
            symmetries::find(self.net, &pt, &places, &transitions, &self.evaluator.meter)?;
        Ok(RepresentedNet {
            symmetric: self.net.clone(),
            pt,
            signature,
            places,
            transitions,
        })
    }
}
