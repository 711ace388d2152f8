//! A finished P/T net: its nodes, arcs and labels.

use std::collections::BTreeMap;

use super::actions::Actions;
use super::bag::transpose;
use super::goals::Goals;
use super::names::Names;
use super::processes::Processes;
use crate::flat::Rows;
use crate::id::{PlaceId, TransitionId, id_iterator};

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
    /// Those of the places, then those of the transitions.
    pub(crate) names: Names,
    pub(crate) place_labels: Labels<PlaceId>,
    pub(crate) transition_labels: Labels<TransitionId>,
    places: Vec<PlaceData>,
    presets: Rows<(PlaceId, u32)>,
    postsets: Rows<(PlaceId, u32)>,
    consumers: Rows<TransitionId>,
    producers: Rows<TransitionId>,
    pub(crate) goals: Goals,
    pub(crate) processes: Processes,
    pub(crate) actions: Actions,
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
        Self {
            name,
            names,
            place_labels: BTreeMap::new(),
            transition_labels: BTreeMap::new(),
            consumers: transpose(&presets, places.len(), TransitionId::new),
            producers: transpose(&postsets, places.len(), TransitionId::new),
            goals: Goals::default(),
            processes: Processes::default(),
            actions: Actions::default(),
            places,
            presets,
            postsets,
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
        self.names.name(place.index())
    }

    /// The transition's name, which no other node has.
    pub fn transition_name(&self, transition: TransitionId) -> &str {
        self.names.name(self.place_count() + transition.index())
    }

    /// The place of this name, by hashing.
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        let node = self.names.find(name)?;
        (node < self.place_count()).then(|| PlaceId::new(node))
    }

    /// The transition of this name, by hashing.
    pub fn find_transition(&self, name: &str) -> Option<TransitionId> {
        let node = self.names.find(name)?;
        node.checked_sub(self.place_count()).map(TransitionId::new)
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
