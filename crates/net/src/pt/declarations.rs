//! The part of the builder that takes processes, actions, fairness and progress goals.

use std::collections::{BTreeMap, BTreeSet};

use super::actions::{Actions, SharedActions};
use super::builder::{PtNetBuilder, PtNetError};
use super::names::{NameTable, Names};
use super::net::PtNet;
use super::processes::Processes;
use super::progress::ProgressGoal;
use crate::id::{ActionId, PlaceId, ProcessId, ProgressId, TransitionId};

/// What a builder has been told of processes and actions.
#[derive(Clone, Debug, Default)]
pub(super) struct Declarations {
    processes: Vec<String>,
    members: Vec<(PlaceId, ProcessId)>,
    actions: BTreeMap<TransitionId, Box<str>>,
    fair: BTreeSet<TransitionId>,
    uncontrollable: BTreeSet<TransitionId>,
}

/// Processes, actions and progress.
impl PtNetBuilder {
    /// Adds a process, which has yet to be [given](Self::set_process) at least one place.
    ///
    /// ```
    /// use petrisynth_net::PtNetBuilder;
    ///
    /// // The controller resets a bit, and does not learn what it was.
    /// let mut builder = PtNetBuilder::new("reset");
    /// let [ready, low, high] = ["Ready", "Low", "High"].map(|name| builder.add_place(name));
    /// let controller = builder.add_process("Controller");
    /// builder.set_process(ready, controller);
    /// for (name, old) in [("reset_low", low), ("reset_high", high)] {
    ///     let t = builder.add_transition(name);
    ///     builder.add_input(t, ready, 1).add_input(t, old, 1).add_output(t, low, 1);
    ///     builder.set_action(t, "reset").set_fair(t, true);
    /// }
    /// let net = builder.build()?;
    /// assert_eq!((net.action_count(), net.process_of(ready)), (1, Some(controller)));
    /// # Ok::<(), petrisynth_net::PtNetError>(())
    /// ```
    pub fn add_process(&mut self, name: impl AsRef<str>) -> ProcessId {
        self.declarations.processes.push(name.as_ref().to_owned());
        ProcessId::new(self.declarations.processes.len() - 1)
    }

    /// Gives the place to the process. No other may have it.
    pub fn set_process(&mut self, place: PlaceId, process: ProcessId) -> &mut Self {
        self.unknown_node |= place.index() >= self.place_count()
            || process.index() >= self.declarations.processes.len();
        self.declarations.members.push((place, process));
        self
    }

    /// Puts the transition in the action of this name, in place of the one named as it is itself.
    pub fn set_action(&mut self, transition: TransitionId, name: impl AsRef<str>) -> &mut Self {
        self.unknown_node |= transition.index() >= self.transition_count();
        (self.declarations.actions).insert(transition, name.as_ref().into());
        self
    }

    /// Says whether the transition is [fair](PtNet::is_fair).
    pub fn set_fair(&mut self, transition: TransitionId, fair: bool) -> &mut Self {
        self.unknown_node |= transition.index() >= self.transition_count();
        include(&mut self.declarations.fair, transition, fair);
        self
    }

    /// Says whether the transition is [uncontrollable](PtNet::is_uncontrollable).
    pub fn set_uncontrollable(
        &mut self,
        transition: TransitionId,
        uncontrollable: bool,
    ) -> &mut Self {
        self.unknown_node |= transition.index() >= self.transition_count();
        include(
            &mut self.declarations.uncontrollable,
            transition,
            uncontrollable,
        );
        self
    }

    /// Adds a progress goal.
    pub fn add_progress_goal(&mut self, goal: ProgressGoal) -> ProgressId {
        self.unknown_node |= goal.places().any(|p| p.index() >= self.place_count());
        self.progress.push(goal);
        ProgressId::new(self.progress.len() - 1)
    }
}

pub(super) fn include<T: Ord>(set: &mut BTreeSet<T>, item: T, is_in: bool) {
    if is_in {
        set.insert(item);
    } else {
        set.remove(&item);
    }
}

impl Declarations {
    /// The net with these declarations, if they fit it.
    pub(super) fn apply(self, mut net: PtNet) -> Result<PtNet, PtNetError> {
        net.processes = self.processes(&net)?;
        net.actions = Actions {
            shared: self.shared_actions(&net),
            fair: self.fair.into_iter().collect(),
            uncontrollable: self.uncontrollable.into_iter().collect(),
        };
        let name = |process| net.process_name(process).to_owned();
        if let Some(process) = net.processes().find(|&p| net.process_places(p).is_empty()) {
            return Err(PtNetError::EmptyProcess(name(process)));
        }
        if let Some((process, transition)) = net.crowded_process() {
            return Err(PtNetError::TwoTokens {
                process: name(process),
                transition: transition.map(|t| net.transition_name(t).to_owned()),
            });
        }
        if let Some((transition, statement)) = net.mixed_action() {
            return Err(PtNetError::MixedAction {
                action: net.action_name(net.action_of(transition)).to_owned(),
                transition: net.transition_name(transition).to_owned(),
                statement,
            });
        }
        Ok(net)
    }

    fn processes(&self, net: &PtNet) -> Result<Processes, PtNetError> {
        let count = self.processes.len();
        let mut table = NameTable::with_capacity(count);
        if let Some(name) = self.processes.iter().find(|name| !table.try_push(name)) {
            return Err(PtNetError::DuplicateProcess(name.clone()));
        }
        let names = Names::new(|| table);
        Processes::new(net.place_count(), count, names, &self.members).map_err(|(place, both)| {
            PtNetError::SharedPlace {
                place: net.place_name(place).to_owned(),
                processes: both.map(|process| self.processes[process.index()].clone()),
            }
        })
    }

    fn shared_actions(&self, net: &PtNet) -> Option<SharedActions> {
        if (self.actions.iter()).all(|(&t, name)| **name == *net.transition_name(t)) {
            return None;
        }
        let mut table = NameTable::with_capacity(0);
        let action = |t| {
            let given = self.actions.get(&t).map(|name| &**name);
            let name = given.unwrap_or(net.transition_name(t));
            table.try_push(name);
            ActionId::new(table.find(name).expect("the name was there or is added"))
        };
        let of_transition = net.transitions().map(action).collect();
        Some(SharedActions::new(Names::new(|| table), of_transition))
    }
}
