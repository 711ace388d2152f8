//! A finished P/T net: its nodes, arcs, labels and goals.

use std::collections::BTreeMap;

use super::actions::Actions;
use super::goals::Goals;
use super::names::Names;
use super::processes::Processes;
use super::progress::ProgressGoal;
use crate::flat::Rows;
use crate::id::{CombinationId, PlaceId, ProgressId, TransitionId, id_iterator};

/// The labels of those nodes that have one.
pub(crate) type Labels<Id> = BTreeMap<Id, Box<str>>;

/// The data of a place besides its name and arcs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PlaceData {
    pub(crate) tokens: u32,
    pub(crate) env: bool,
    pub(crate) bad: bool,
}

/// A place/transition net: a plain net, a Petri game, or a strategy.
///
/// In a game, places belong to the environment or the system, and may be bad. In a strategy, each
/// node's label names the node of the game that it copies. Make one with a [`PtNetBuilder`](crate::PtNetBuilder).
///
/// # Panics
///
/// A method that takes an id panics if the net does not have it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PtNet {
    name: String,
    names: Names,
    place_labels: Labels<PlaceId>,
    transition_labels: Labels<TransitionId>,
    places: Vec<PlaceData>,
    presets: Rows<(PlaceId, u32)>,
    postsets: Rows<(PlaceId, u32)>,
    consumers: Rows<TransitionId>,
    producers: Rows<TransitionId>,
    goals: Goals,
    pub(super) processes: Processes,
    pub(super) actions: Actions,
}

impl PtNet {
    /// A net without labels or goals, from parts that meet the module's invariant.
    pub(crate) fn assemble(
        name: String,
        names: Names,
        places: Vec<PlaceData>,
        presets: Rows<(PlaceId, u32)>,
        postsets: Rows<(PlaceId, u32)>,
    ) -> Self {
        let transpose = |arcs: &Rows<(PlaceId, u32)>| {
            let row = |t| {
                arcs[t]
                    .iter()
                    .map(move |(p, _)| (p.index(), TransitionId::new(t)))
            };
            Rows::grouped(places.len(), (0..arcs.len()).flat_map(row))
        };
        Self {
            name,
            names,
            place_labels: BTreeMap::new(),
            transition_labels: BTreeMap::new(),
            consumers: transpose(&presets),
            producers: transpose(&postsets),
            goals: Goals::default(),
            processes: Processes::default(),
            actions: Actions::default(),
            places,
            presets,
            postsets,
        }
    }

    pub(crate) fn with_goals(self, goals: Goals) -> Self {
        Self { goals, ..self }
    }

    pub(crate) fn with_processes(self, processes: Processes) -> Self {
        Self { processes, ..self }
    }

    pub(crate) fn with_actions(self, actions: Actions) -> Self {
        Self { actions, ..self }
    }

    pub(crate) fn with_labels(
        self,
        place_labels: Labels<PlaceId>,
        transition_labels: Labels<TransitionId>,
    ) -> Self {
        Self {
            place_labels,
            transition_labels,
            ..self
        }
    }

    /// The net's name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of places.
    #[inline]
    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    /// The number of transitions.
    #[inline]
    pub fn transition_count(&self) -> usize {
        self.presets.len()
    }

    /// The number of arcs, whatever their weights.
    pub fn arc_count(&self) -> usize {
        self.presets.item_count() + self.postsets.item_count()
    }

    /// The places, in order.
    pub fn places(&self) -> id_iterator!(PlaceId) {
        (0..self.place_count()).map(PlaceId::new)
    }

    /// The transitions, in order.
    pub fn transitions(&self) -> id_iterator!(TransitionId) {
        (0..self.transition_count()).map(TransitionId::new)
    }

    /// The place's name, which no other node has.
    pub fn place_name(&self, place: PlaceId) -> &str {
        self.expect_place(place);
        self.names.table().place(place)
    }

    /// The transition's name, which no other node has.
    pub fn transition_name(&self, transition: TransitionId) -> &str {
        self.names.table().transition(transition)
    }

    /// The place of this name, by hashing.
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        self.names.table().find_place(name)
    }

    /// The transition of this name, by hashing.
    pub fn find_transition(&self, name: &str) -> Option<TransitionId> {
        self.names.table().find_transition(name)
    }

    /// The place's label, if it has one.
    pub fn place_label(&self, place: PlaceId) -> Option<&str> {
        self.expect_place(place);
        self.place_labels.get(&place).map(|label| &**label)
    }

    /// The transition's label, if it has one.
    pub fn transition_label(&self, transition: TransitionId) -> Option<&str> {
        self.expect_transition(transition);
        self.transition_labels
            .get(&transition)
            .map(|label| &**label)
    }

    /// Whether the place is the environment's; otherwise it is the system's.
    #[inline]
    pub fn is_env(&self, place: PlaceId) -> bool {
        self.places[place.index()].env
    }

    /// Whether the system must keep the place empty.
    #[inline]
    pub fn is_bad(&self, place: PlaceId) -> bool {
        self.places[place.index()].bad
    }

    /// Whether the place, once marked, has to become empty again.
    #[inline]
    pub fn is_transient(&self, place: PlaceId) -> bool {
        self.expect_place(place);
        self.transient_places().binary_search(&place).is_ok()
    }

    /// The places that, once marked, have to become empty again, in order.
    #[inline]
    pub fn transient_places(&self) -> &[PlaceId] {
        self.goals.transient()
    }

    /// The forbidden combinations: no reachable marking may hold all the tokens of one.
    pub fn combinations(&self) -> id_iterator!(CombinationId) {
        (0..self.goals.combination_count()).map(CombinationId::new)
    }

    /// The places of a forbidden combination, in order, with their positive numbers of tokens.
    #[inline]
    pub fn combination(&self, combination: CombinationId) -> &[(PlaceId, u32)] {
        self.goals.combination(combination)
    }

    /// The forbidden combinations that have a token on the place, in order.
    #[inline]
    pub fn combinations_with(&self, place: PlaceId) -> &[CombinationId] {
        self.expect_place(place);
        self.goals.combinations_with(place)
    }

    /// The progress goals, in order.
    pub fn progress_goals(&self) -> id_iterator!(ProgressId) {
        (0..self.goals.progress().len()).map(ProgressId::new)
    }

    /// What a progress goal asks for.
    #[inline]
    pub fn progress_goal(&self, goal: ProgressId) -> &ProgressGoal {
        &self.goals.progress()[goal.index()]
    }

    /// Whether it has a forbidden combination, a transient place or a progress goal.
    pub fn has_goals(&self) -> bool {
        self.goals != Goals::default()
    }

    /// Whether it has a goal that an endless play can break: a transient place or a progress goal.
    pub fn has_liveness_goals(&self) -> bool {
        !self.transient_places().is_empty() || self.progress_goals().len() > 0
    }

    /// Whether it has goals or [statements](Self::statements), or some place is bad or the
    /// environment's.
    pub fn is_game(&self) -> bool {
        self.has_goals()
            || self.statements().next().is_some()
            || self.places.iter().any(|place| place.env || place.bad)
    }

    /// Whether the transition takes no token from the environment.
    pub fn is_system_only(&self, transition: TransitionId) -> bool {
        self.preset(transition)
            .iter()
            .all(|&(place, _)| !self.is_env(place))
    }

    /// The tokens on the place in the initial marking.
    #[inline]
    pub fn initial_tokens(&self, place: PlaceId) -> u32 {
        self.places[place.index()].tokens
    }

    /// The places that the transition takes from, in order, with their positive weights.
    #[inline]
    pub fn preset(&self, transition: TransitionId) -> &[(PlaceId, u32)] {
        &self.presets[transition.index()]
    }

    /// The places that the transition puts on, in order, with their positive weights.
    #[inline]
    pub fn postset(&self, transition: TransitionId) -> &[(PlaceId, u32)] {
        &self.postsets[transition.index()]
    }

    /// The transitions that take from the place, in order.
    #[inline]
    pub fn consumers(&self, place: PlaceId) -> &[TransitionId] {
        &self.consumers[place.index()]
    }

    /// The transitions that put on the place, in order.
    #[inline]
    pub fn producers(&self, place: PlaceId) -> &[TransitionId] {
        &self.producers[place.index()]
    }

    #[inline]
    pub(super) fn expect_transition(&self, transition: TransitionId) {
        assert!(
            transition.index() < self.transition_count(),
            "the net has no transition {transition:?}"
        );
    }

    #[inline]
    pub(super) fn expect_place(&self, place: PlaceId) {
        assert!(
            place.index() < self.place_count(),
            "the net has no place {place:?}"
        );
    }
}
