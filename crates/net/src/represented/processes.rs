//! The processes and the actions of a represented net: making them, and the way back.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use petrisynth_canon::{Colour, Symmetry};

use super::error::ExpandError;
use super::expanded::Expanded;
use super::naming::{self, applied};
use super::net::{FOREIGN_SYMMETRY, RepresentedNet};
use super::nodes::Nodes;
use crate::id::{ActionId, PlaceId, ProcessId, SymProcessId, SymTransitionId, TransitionId};
use crate::pt::actions::{Actions, SharedActions, TransitionSet};
use crate::pt::names::Names;
use crate::pt::net::PtNet;
use crate::pt::processes::Processes;
use crate::symmetric::net::SymmetricNet;

/// The places of each process that has some, by its declaration and then by its colours.
#[derive(Default)]
pub(super) struct Members(BTreeMap<SymProcessId, BTreeMap<Vec<Colour>, Vec<PlaceId>>>);

impl Members {
    pub(super) fn add(&mut self, origin: SymProcessId, colours: &[Colour], bag: &[(PlaceId, u32)]) {
        if !bag.is_empty() {
            let places = self.0.entry(origin).or_default().entry(colours.to_vec());
            places.or_default().extend(bag.iter().map(|&(p, _)| p));
        }
    }

    /// The processes of the P/T net, and what they stand for.
    pub(super) fn finish(
        mut self,
        net: &SymmetricNet,
        places: &Nodes,
    ) -> Result<(Processes, Arc<Nodes>), ExpandError> {
        // With no process at all, every token would know its causal past.
        if let Some(process) = net.processes().next().filter(|_| self.0.is_empty()) {
            let name = net.process_name(process).to_owned();
            return Err(ExpandError::EmptyProcess { process, name });
        }
        let (mut nodes, mut members) = (Nodes::default(), Vec::new());
        for origin in net.processes() {
            let instances = self.0.remove(&origin).unwrap_or_default();
            for (places, index) in instances.values().zip(nodes.len()..) {
                members.extend(places.iter().map(|&place| (place, ProcessId::new(index))));
            }
            let parameters = net.process_parameters(origin).iter();
            let axes = parameters.map(|&x| net.colour_range(net.class_of(x)));
            let tuples = Vec::from_iter(instances.keys().flatten().copied());
            nodes.push(axes.collect(), instances.len(), &tuples);
        }
        let nodes = Arc::new(nodes);
        let named = (net.clone(), nodes.clone());
        let names = Names::new(move || naming::process_names(&named.0, &named.1));
        match Processes::new(places.len(), nodes.len(), names, &members) {
            Ok(processes) => Ok((processes, nodes)),
            Err((place, both)) => Err(ExpandError::SharedPlace {
                process: SymProcessId::new(nodes.origin(both[1].index()).0),
                place: naming::place_in_words(net, places, place),
                processes: both.map(|process| naming::process_in_words(net, &nodes, process)),
            }),
        }
    }
}

/// The colours of a mode that are a part of its action.
pub(super) fn shown<'a>(
    net: &'a SymmetricNet,
    origin: SymTransitionId,
    mode: &'a [Colour],
) -> impl Iterator<Item = Colour> + Clone {
    let bindings = net.mode_variables(origin).iter().zip(mode);
    bindings.filter_map(move |(&x, &colour)| net.shows(origin, x).then_some(colour))
}

/// The actions of the P/T net, which has all its nodes.
pub(super) fn actions(net: &SymmetricNet, transitions: &Arc<Nodes>, pt: &PtNet) -> Actions {
    let modes_of = |is_marked: fn(&SymmetricNet, SymTransitionId) -> bool| -> TransitionSet {
        let marked = net.transitions().filter(|&t| is_marked(net, t));
        (marked.flat_map(|t| transitions.members(t.index()).map(TransitionId::new))).collect()
    };
    let hides = |t: SymTransitionId| net.hides(t) && !transitions.members(t.index()).is_empty();
    Actions {
        shared: (net.transitions().any(hides)).then(|| shared_actions(net, transitions, pt)),
        fair: modes_of(SymmetricNet::is_fair),
        uncontrollable: modes_of(SymmetricNet::is_uncontrollable),
    }
}

fn shared_actions(net: &SymmetricNet, transitions: &Arc<Nodes>, pt: &PtNet) -> SharedActions {
    let (mut of_transition, mut firsts, mut by_name) = (Vec::new(), Vec::new(), BTreeMap::new());
    for origin in net.transitions() {
        let (hides, mut by_colours) = (net.hides(origin), BTreeMap::new());
        for node in transitions.members(origin.index()) {
            let next = ActionId::new(firsts.len());
            let action = match net.named_action(origin) {
                Some(name) => *by_name.entry(name).or_insert(next),
                None if hides => {
                    let colours = Vec::from_iter(shown(net, origin, transitions.origin(node).1));
                    *by_colours.entry(colours).or_insert(next)
                }
                None => next,
            };
            firsts.extend((action == next).then_some(TransitionId::new(node)));
            of_transition.push(action);
        }
    }
    let named = std::panic::AssertUnwindSafe((net.clone(), transitions.clone(), pt.names.clone()));
    let place_count = pt.place_count();
    let recipe = move || {
        let (net, transitions, names) = &*named;
        naming::action_names(net, transitions, names, place_count, &firsts)
    };
    SharedActions::new(Names::new(recipe), of_transition)
}

impl Expanded {
    /// Refuses two tokens of one process, and an action whose transitions disagree.
    pub(super) fn check_declarations(&self, net: &SymmetricNet) -> Result<(), ExpandError> {
        let origin = |t: TransitionId| SymTransitionId::new(self.transitions.origin(t.index()).0);
        if let Some((process, transition)) = self.pt.crowded_process() {
            return Err(ExpandError::TwoTokens {
                process: SymProcessId::new(self.processes.origin(process.index()).0),
                name: naming::process_in_words(net, &self.processes, process),
                transition: transition.map(origin),
                mode: transition.map(|t| naming::transition_in_words(net, &self.transitions, t)),
            });
        }
        match self.pt.mixed_action() {
            None => Ok(()),
            Some((t, statement)) => Err(ExpandError::MixedAction {
                transition: origin(t),
                name: net.transition_name(origin(t)).to_owned(),
                statement,
            }),
        }
    }
}

/// Processes and actions.
impl RepresentedNet {
    /// The declaration that a process stands for, and the colours of its parameters.
    pub fn process_origin(&self, process: ProcessId) -> (SymProcessId, &[Colour]) {
        let (origin, colours) = self.expanded.processes.origin(process.index());
        (SymProcessId::new(origin), colours)
    }

    /// The process for these colours of a declaration's parameters, if it has a place.
    pub fn process(&self, origin: SymProcessId, colours: &[Colour]) -> Option<ProcessId> {
        (self.expanded.processes.find(origin.index(), colours, |c| c)).map(ProcessId::new)
    }

    /// The processes that a declaration stands for. Their ids are consecutive.
    pub fn processes_of(&self, origin: SymProcessId) -> crate::id::id_iterator!(ProcessId) {
        (self.expanded.processes.members(origin.index())).map(ProcessId::new)
    }

    /// The high-level transition that an action stands for, and the colours of its
    /// [`SymmetricNet::action_variables`]. Of several transitions, it is the first.
    pub fn action_origin(&self, action: ActionId) -> (SymTransitionId, Vec<Colour>) {
        let (origin, mode) = self.transition_origin(self.pt().first_transition(action));
        (origin, shown(self.symmetric(), origin, mode).collect())
    }

    /// The image of a process.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of [`Self::signature`].
    pub fn permute_process(&self, symmetry: &Symmetry, process: ProcessId) -> ProcessId {
        let image = (self.expanded.processes).image(process.index(), |c| symmetry.apply(c));
        ProcessId::new(image.expect(FOREIGN_SYMMETRY))
    }

    /// The image of an action.
    ///
    /// # Panics
    ///
    /// It may, if the symmetry is not one of [`Self::signature`].
    pub fn permute_action(&self, symmetry: &Symmetry, action: ActionId) -> ActionId {
        let first = self.pt().first_transition(action);
        self.pt()
            .action_of(self.permute_transition(symmetry, first))
    }

    /// The process in the user's words: `Thread(t1)`, or `Sender` if it has no parameters.
    pub fn display_process(&self, process: ProcessId) -> impl fmt::Display + use<> {
        naming::process_in_words(self.symmetric(), &self.expanded.processes, process)
    }

    /// The action in the user's words: its transitions without their hidden variables.
    pub fn display_action(&self, action: ActionId) -> impl fmt::Display + use<> {
        let (net, (origin, colours)) = (self.symmetric(), self.action_origin(action));
        let name = (net.named_action(origin)).unwrap_or(net.transition_name(origin));
        let bindings = net.action_variables(origin).zip(colours);
        applied(name, bindings.map(|(x, c)| naming::binding(net, x, c)))
    }

    /// As [`PtNet::without_processes`], with the same symmetries.
    #[must_use]
    pub fn without_processes(&self) -> Self {
        let mut net = self.clone();
        net.symmetric = self.symmetric.without_processes();
        net.expanded.pt = self.pt().without_processes();
        net.expanded.processes = Arc::default();
        net
    }

    /// As [`PtNet::with_all_fair`], with the same symmetries.
    #[must_use]
    pub fn with_all_fair(&self) -> Self {
        let mut net = self.clone();
        net.symmetric = self.symmetric.with_all_fair();
        net.expanded.pt = self.pt().with_all_fair();
        net
    }
}
