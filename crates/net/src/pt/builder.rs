//! Collects the nodes and arcs of a P/T net in any order, and validates them once.

use std::collections::{BTreeMap, BTreeSet};

use super::bag::{bag, normalize};
use super::declarations::{Declarations, include};
use super::goals::Goals;
use super::names::{NameTable, Names};
use super::net::{PlaceData, PtNet};
use super::progress::ProgressGoal;
use super::statement::Statement;
use crate::flat::{Rows, Strings};
use crate::id::{CombinationId, PlaceId, TransitionId};

/// Why a [`PtNetBuilder`] holds no net.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PtNetError {
    /// Two nodes have this name. Places and transitions share their names.
    #[error("two nodes are named `{0}`")]
    DuplicateName(String),
    /// The weights of repeated arcs add up to more than 32 bits hold.
    #[error(
        "the arc between `{place}` and `{transition}` weighs more than {}",
        u32::MAX
    )]
    WeightOverflow {
        /// The place's name.
        place: String,
        /// The transition's name.
        transition: String,
    },
    /// An id was used that the builder had not made.
    #[error("a place or transition is used that the net does not have")]
    UnknownNode,
    /// Two processes have this name.
    #[error("two processes are named `{0}`")]
    DuplicateProcess(String),
    /// The process of this name was given no place.
    #[error("process `{0}` has no place")]
    EmptyProcess(String),
    /// Two processes were given one place.
    #[error("place `{place}` is in two processes, `{}` and `{}`", processes[0], processes[1])]
    SharedPlace {
        /// The place's name.
        place: String,
        /// The processes' names.
        processes: [String; 2],
    },
    /// The initial marking, a preset or a postset has two tokens of one process.
    #[error("process `{process}` has two tokens {}", whereabouts(transition.as_deref()))]
    TwoTokens {
        /// The process's name.
        process: String,
        /// The transition's name, or `None` for the initial marking.
        transition: Option<String>,
    },
    /// Only some transitions of an action are fair, or only some are uncontrollable.
    #[error(
        "`{transition}` differs from another transition of action `{action}` in being `{statement}`"
    )]
    MixedAction {
        /// The action's name.
        action: String,
        /// The name of the first transition that differs from the action's first.
        transition: String,
        /// What they differ in.
        statement: Statement,
    },
}

/// Where a process has two tokens: at the transition of this name, or else at the start.
pub(crate) fn whereabouts(transition: Option<&str>) -> String {
    match transition {
        Some(name) => format!("on one side of transition `{name}`"),
        None => "in the initial marking".to_owned(),
    }
}

/// Builds a [`PtNet`]. Ids count from 0 in the order of adding.
///
/// ```
/// use petrisynth_net::PtNetBuilder;
///
/// let mut builder = PtNetBuilder::new("call");
/// let idle = builder.add_place("idle");
/// let rung = builder.add_place("rung");
/// builder.set_env(idle, true).set_initial_tokens(idle, 1).set_bad(rung, true);
/// let ring = builder.add_transition("ring");
/// builder.add_input(ring, idle, 1).add_output(ring, rung, 1);
/// let net = builder.build()?;
///
/// let mut marking = net.initial_marking();
/// marking.fire(&net, ring)?;
/// assert_eq!(marking.marked(), [(rung, 1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PtNetBuilder {
    name: String,
    place_names: Strings,
    transition_names: Strings,
    place_labels: BTreeMap<PlaceId, Box<str>>,
    transition_labels: BTreeMap<TransitionId, Box<str>>,
    places: Vec<PlaceData>,
    inputs: Vec<(TransitionId, PlaceId, u32)>,
    outputs: Vec<(TransitionId, PlaceId, u32)>,
    transient: BTreeSet<PlaceId>,
    combinations: Rows<(PlaceId, u32)>,
    pub(super) progress: Vec<ProgressGoal>,
    pub(super) declarations: Declarations,
    pub(super) unknown_node: bool,
}

impl PtNetBuilder {
    /// An empty net of this name.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Renames the net.
    pub fn set_name(&mut self, name: impl Into<String>) -> &mut Self {
        self.name = name.into();
        self
    }

    /// The number of places so far.
    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    /// The number of transitions so far.
    pub fn transition_count(&self) -> usize {
        self.transition_names.len()
    }

    /// Adds an empty system place that is not bad.
    pub fn add_place(&mut self, name: impl AsRef<str>) -> PlaceId {
        self.place_names.push(name.as_ref());
        self.places.push(PlaceData::default());
        PlaceId::new(self.place_count() - 1)
    }

    /// Adds a transition without arcs.
    pub fn add_transition(&mut self, name: impl AsRef<str>) -> TransitionId {
        self.transition_names.push(name.as_ref());
        TransitionId::new(self.transition_count() - 1)
    }

    /// Gives the place to the environment, or to the system.
    pub fn set_env(&mut self, place: PlaceId, env: bool) -> &mut Self {
        self.edit(place, |data| data.env = env)
    }

    /// Says whether the place is bad.
    pub fn set_bad(&mut self, place: PlaceId, bad: bool) -> &mut Self {
        self.edit(place, |data| data.bad = bad)
    }

    /// Says whether the place, once marked, has to become empty again.
    pub fn set_transient(&mut self, place: PlaceId, transient: bool) -> &mut Self {
        self.unknown_node |= place.index() >= self.place_count();
        include(&mut self.transient, place, transient);
        self
    }

    /// Forbids every marking that holds all these tokens. Counts for one place add up.
    pub fn add_combination(
        &mut self,
        tokens: impl IntoIterator<Item = (PlaceId, u32)>,
    ) -> CombinationId {
        let bag = bag(tokens);
        self.unknown_node |= bag.iter().any(|(p, _)| p.index() >= self.place_count());
        self.combinations.push(bag);
        CombinationId::new(self.combinations.len() - 1)
    }

    /// Sets the tokens on the place in the initial marking.
    pub fn set_initial_tokens(&mut self, place: PlaceId, tokens: u32) -> &mut Self {
        self.edit(place, |data| data.tokens = tokens)
    }

    /// Labels the place.
    pub fn set_place_label(&mut self, place: PlaceId, label: impl AsRef<str>) -> &mut Self {
        self.unknown_node |= place.index() >= self.place_count();
        self.place_labels.insert(place, label.as_ref().into());
        self
    }

    /// Labels the transition.
    pub fn set_transition_label(
        &mut self,
        transition: TransitionId,
        label: impl AsRef<str>,
    ) -> &mut Self {
        self.unknown_node |= transition.index() >= self.transition_count();
        self.transition_labels
            .insert(transition, label.as_ref().into());
        self
    }

    /// Makes the transition take `weight` more tokens from the place.
    pub fn add_input(
        &mut self,
        transition: TransitionId,
        place: PlaceId,
        weight: u32,
    ) -> &mut Self {
        self.inputs.push((transition, place, weight));
        self
    }

    /// Makes the transition put `weight` more tokens on the place.
    pub fn add_output(
        &mut self,
        transition: TransitionId,
        place: PlaceId,
        weight: u32,
    ) -> &mut Self {
        self.outputs.push((transition, place, weight));
        self
    }

    /// The finished net.
    ///
    /// # Errors
    ///
    /// If two nodes share a name, a weight overflows, an id is not this builder's, or a process or
    /// an action is declared wrongly.
    pub fn build(self) -> Result<PtNet, PtNetError> {
        let foreign = |&(t, p, _): &(TransitionId, PlaceId, u32)| {
            t.index() >= self.transition_count() || p.index() >= self.place_count()
        };
        if self.unknown_node || self.inputs.iter().chain(&self.outputs).any(foreign) {
            return Err(PtNetError::UnknownNode);
        }
        let mut table = NameTable::with_capacity(self.place_count() + self.transition_count());
        for names in [&self.place_names, &self.transition_names] {
            if let Some(node) = (0..names.len()).find(|&node| !table.try_push(&names[node])) {
                return Err(PtNetError::DuplicateName(names[node].to_owned()));
            }
        }
        let (presets, postsets) = (self.rows(&self.inputs)?, self.rows(&self.outputs)?);
        let names = Names::new(|| table);
        let mut net = PtNet::assemble(self.name, names, self.places, presets, postsets);
        net.goals = Goals::new(
            net.place_count(),
            self.transient,
            self.combinations,
            self.progress,
        );
        (net.place_labels, net.transition_labels) = (self.place_labels, self.transition_labels);
        self.declarations.apply(net)
    }

    fn edit(&mut self, place: PlaceId, change: impl FnOnce(&mut PlaceData)) -> &mut Self {
        match self.places.get_mut(place.index()) {
            Some(data) => change(data),
            None => self.unknown_node = true,
        }
        self
    }

    fn rows(
        &self,
        arcs: &[(TransitionId, PlaceId, u32)],
    ) -> Result<Rows<(PlaceId, u32)>, PtNetError> {
        let pairs = arcs.iter().map(|&(t, p, weight)| (t.index(), (p, weight)));
        let unsorted = Rows::grouped(self.transition_count(), pairs);
        let (mut rows, mut row) = (Rows::default(), Vec::new());
        for t in 0..unsorted.len() {
            row.extend_from_slice(&unsorted[t]);
            normalize(&mut row).map_err(|place| PtNetError::WeightOverflow {
                place: self.place_names[place.index()].to_owned(),
                transition: self.transition_names[t].to_owned(),
            })?;
            rows.push(row.drain(..));
        }
        Ok(rows)
    }
}
