//! Makes the represented net in two passes: the first counts, and may refuse; the second builds.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::bags::{Bag, BagError, Evaluator, support_bounds};
use super::binding::Binding;
use super::combinations::Combinations;
use super::error::{ExpandError, Owner};
use super::modes::ModeSearch;
use super::nodes::{Nodes, tuple_count};
use super::symmetries::Expanded;
use super::{RepresentedNet, naming, symmetries};
use crate::flat::Rows;
use crate::meter::Meter;
use crate::pt::{Goals, Names, PlaceData};
use crate::{
    Control, GoalId, GoalKind, Limit, Phase, PlaceId, PtNet, SymPlaceId, SymTransitionId,
    SymmetricNet, Term,
};

/// The bytes held for a node besides its colours, for a colour of a node, and for an arc.
const NODE_BYTES: u64 = 48;
const COLOUR_BYTES: u64 = 12;
const ARC_BYTES: u64 = 16;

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
        arc_count: 0,
        combinations: Combinations::default(),
        transient: BTreeSet::new(),
        empty_goals: Vec::new(),
    };
    expansion.count_places()?;
    let mut mode_counts = expansion.count_modes()?.into_iter();
    net.places()
        .try_for_each(|place| expansion.add_place(place))?;
    let is_game = net.is_game();
    for (transition, count) in net.transitions().zip(&mut mode_counts) {
        expansion.add_transition(transition, count, is_game)?;
    }
    for (goal, count) in net.goals().zip(mode_counts) {
        expansion.add_goal(goal, count)?;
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
    /// The arcs so far, and the tokens of the combinations.
    arc_count: u64,
    combinations: Combinations,
    transient: BTreeSet<PlaceId>,
    empty_goals: Vec<GoalId>,
}

/// A limit on nodes, lowered to what ids can number.
fn within_ids(limit: u64) -> u64 {
    limit.min(u32::MAX.into())
}

fn node_bytes(count: u64, arity: usize) -> u64 {
    count.saturating_mul(NODE_BYTES + COLOUR_BYTES * arity as u64)
}

fn by_place(arcs: &[(SymPlaceId, Term)]) -> Vec<&(SymPlaceId, Term)> {
    let mut arcs = Vec::from_iter(arcs);
    arcs.sort_unstable_by_key(|(place, _)| *place);
    arcs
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

    /// The number of modes of each transition, then of each goal.
    fn count_modes(&mut self) -> Result<Vec<usize>, ExpandError> {
        let (net, Evaluator { binding, meter, .. }) = (self.net, &mut self.evaluator);
        let (mode_limit, arc_limit) = (within_ids(meter.limits().transitions), meter.limits().arcs);
        let (mut mode_room, mut arc_room, mut bytes) = (mode_limit, arc_limit, 0u64);
        let mut counts = Vec::new();
        let transitions = net.transitions().map(Owner::Transition);
        for owner in transitions.chain(net.goals().map(Owner::Goal)) {
            let rule = owner.rule(net);
            let count = ModeSearch::new(binding, owner).count(binding, meter, mode_room)?;
            mode_room = mode_room
                .checked_sub(count)
                .ok_or_else(|| owner.past(net, Limit::Transitions(mode_limit)))?;
            let fewest = rule
                .terms()
                .map(|term| support_bounds(net, term).0)
                .fold(0, u64::saturating_add);
            arc_room = arc_room
                .checked_sub(count.saturating_mul(fewest))
                .ok_or_else(|| owner.past(net, Limit::Arcs(arc_limit)))?;
            bytes = bytes.saturating_add(node_bytes(count, rule.variables.len()));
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

    /// Sets `row` to the tokens of some arcs, which are sorted by place, under the current binding.
    fn evaluate_side(
        &mut self,
        arcs: &[&(SymPlaceId, Term)],
        row: &mut Vec<(PlaceId, u32)>,
    ) -> Result<(), ExpandError> {
        row.clear();
        for (place, term) in arcs {
            row.extend(self.evaluate(*place, term)?);
        }
        Ok(())
    }

    /// Counts the arcs of one mode against the limits.
    fn count_arcs(&mut self, owner: Owner, arcs: usize) -> Result<(), ExpandError> {
        let meter = &self.evaluator.meter;
        self.arc_count += arcs as u64;
        if self.arc_count > meter.limits().arcs {
            return Err(owner.past(self.net, Limit::Arcs(meter.limits().arcs)));
        }
        meter.allocate(arcs * ARC_BYTES as usize);
        Ok(())
    }

    fn add_transition(
        &mut self,
        transition: SymTransitionId,
        count: usize,
        is_game: bool,
    ) -> Result<(), ExpandError> {
        let (owner, rule) = (Owner::Transition(transition), self.net.rule(transition));
        let Evaluator { binding, meter, .. } = &mut self.evaluator;
        let mut modes = ModeSearch::new(binding, owner).modes(binding, meter)?;
        let (inputs, outputs) = (by_place(&rule.inputs), by_place(&rule.outputs));
        let arity = rule.variables.len();

        let (mut preset, mut postset, mut kept) = (Vec::new(), Vec::new(), 0);
        for mode in (0..count).map(|index| index * arity..(index + 1) * arity) {
            self.evaluator
                .binding
                .bind(&rule.variables, &modes[mode.clone()]);
            self.evaluate_side(&inputs, &mut preset)?;
            self.evaluate_side(&outputs, &mut postset)?;
            self.evaluator.meter.work(1)?;
            let arc_count = preset.len() + postset.len();
            if arc_count == 0 && is_game {
                continue;
            }
            self.count_arcs(owner, arc_count)?;
            self.presets.push(preset.drain(..));
            self.postsets.push(postset.drain(..));
            modes.copy_within(mode, kept * arity);
            kept += 1;
            self.evaluator.meter.add_nodes(1);
        }

        let binding = &mut self.evaluator.binding;
        binding.unbind(&rule.variables);
        let axes = rule
            .variables
            .iter()
            .map(|&x| binding.class(x.into()).colours.clone());
        self.transitions
            .push(axes.collect(), kept, &modes[..kept * arity]);
        Ok(())
    }

    fn add_goal(&mut self, goal: GoalId, count: usize) -> Result<(), ExpandError> {
        let (owner, rule) = (Owner::Goal(goal), self.net.goal_rule(goal));
        let Evaluator { binding, meter, .. } = &mut self.evaluator;
        let modes = ModeSearch::new(binding, owner).modes(binding, meter)?;
        let (terms, arity) = (by_place(&rule.inputs), rule.variables.len());
        let (kind, mut tokens, mut is_empty) = (self.net.goal_kind(goal), Vec::new(), true);
        for mode in (0..count).map(|index| &modes[index * arity..][..arity]) {
            self.evaluator.binding.bind(&rule.variables, mode);
            self.evaluate_side(&terms, &mut tokens)?;
            self.evaluator.meter.work(1)?;
            is_empty &= kind == GoalKind::Transient && tokens.is_empty();
            match kind {
                GoalKind::Never if self.combinations.insert(goal, &tokens) => {
                    self.count_arcs(owner, tokens.len())?;
                }
                GoalKind::Never => {}
                GoalKind::Transient => self.transient.extend(tokens.iter().map(|&(p, _)| p)),
            }
        }
        self.evaluator.binding.unbind(&rule.variables);
        self.empty_goals.extend(is_empty.then_some(goal));
        Ok(())
    }

    fn finish(self) -> Result<RepresentedNet, ExpandError> {
        let (places, transitions) = (Arc::new(self.places), Arc::new(self.transitions));
        let (net, named_places, named_transitions) =
            (self.net.clone(), places.clone(), transitions.clone());
        let names = Names::new(move || naming::name_table(&net, &named_places, &named_transitions));
        let goals = Goals::new(
            places.len(),
            Vec::from_iter(self.transient),
            self.combinations.bags.clone(),
        );
        let (place_labels, transition_labels) = naming::labels(self.net, &places, &transitions);
        let name = self.net.name().to_owned();
        let pt = PtNet::assemble(name, names, self.data, self.presets, self.postsets)
            .with_goals(goals)
            .with_labels(place_labels, transition_labels);
        let expanded = Expanded {
            pt: &pt,
            places: &places,
            transitions: &transitions,
            combinations: &self.combinations,
        };
        let signature = symmetries::find(self.net, expanded, &self.evaluator.meter)?;
        Ok(RepresentedNet {
            symmetric: self.net.clone(),
            pt,
            signature,
            places,
            transitions,
            combinations: Arc::new(self.combinations),
            empty_goals: self.empty_goals,
        })
    }
}
