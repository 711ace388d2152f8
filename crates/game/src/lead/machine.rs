//! A win as the lead's state machine, and that as a net.

use std::collections::BTreeSet;

use petrisynth_buchi::{NodeId, Player, Solution};
use petrisynth_net::{CopyNet, CopyNetBuilder, Meter, PlaceId, PtNet, Stopped, TransitionId};

use super::graph::Graph;
use super::wait::Wait;
use super::walk::Visit;
use crate::interner::Interner;
use crate::sets::{holds, normalize};

/// The number of a state of the machine.
pub(super) type Memory = u32;

/// What follows a transition that the lead refuses.
pub(super) const REFUSED: Memory = Memory::MAX;

/// What the lead does. It starts in state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Machine {
    /// For each state, the place of the lead, if there is one.
    pub(super) places: Vec<Option<PlaceId>>,
    /// In ascending order: each state, each transition that takes the lead and can be enabled there,
    /// and the next state. What the lead does about other transitions does not matter.
    pub(super) moves: Vec<(Memory, TransitionId, Memory)>,
    /// The transitions that can fire without the lead.
    background: BTreeSet<TransitionId>,
}

impl Machine {
    /// The machine of a solution in which the system wins the lower bound, unless `is_too_long` says so.
    pub(super) fn extract(
        graph: &mut Graph<'_, '_>,
        solution: &Solution,
        is_too_long: impl Fn() -> bool,
    ) -> Result<Option<Self>, Stopped> {
        let (net, meter, mut machine) = (graph.rules.net, graph.rules.meter, Self::default());
        let (first, mut key) = (Visit::initial(graph)?, Vec::new());
        let lead = graph.state(first.node).and_then(|state| state.lead);
        machine.add(lead.map(|lead| first.place(net, lead)), meter)?;
        let (mut seen, mut memories, mut run) = (Interner::default(), vec![0], Vec::new());
        first.key(graph, &mut key)?;
        seen.intern(&key);
        let mut open = vec![(first, 0)];
        while let Some((visit, memory)) = open.pop() {
            if is_too_long() {
                return Ok(None);
            }
            let state = graph.state(visit.node).expect("a won play has only states");
            let wait = Wait::new(graph.rules, &state)?.expect("the state is won");
            let allowed = allowed(graph, solution, visit.node);
            for t in wait.enabled(graph.rules) {
                if !graph.rules.takes(t, state.lead) {
                    machine.background.insert(visit.transition(net, t));
                    continue;
                } else if !holds(&allowed, t) {
                    machine
                        .moves
                        .push((memory, visit.transition(net, t), REFUSED));
                    continue;
                }
                let next =
                    visit.follow(graph, &wait.situations, t, |t, lead| run.push((t, lead)))?;
                let (last, lead) = run.pop().expect("the transition itself fires");
                let mut from = memory;
                for (t, lead) in run.drain(..) {
                    let to = machine.add(lead, meter)?;
                    machine
                        .moves
                        .push((std::mem::replace(&mut from, to), t, to));
                }
                next.key(graph, &mut key)?;
                let (id, is_new) = seen.intern(&key);
                if is_new {
                    meter.allocate(64 + 8 * key.len());
                    memories.push(machine.add(lead, meter)?);
                    open.push((next, memories[id]));
                }
                machine.moves.push((from, last, memories[id]));
            }
        }
        meter.work(3 * machine.moves.len())?;
        machine.moves.sort_unstable();
        Ok(Some(machine))
    }

    pub(super) fn has_background(&self) -> bool {
        !self.background.is_empty()
    }

    fn add(&mut self, lead: Option<PlaceId>, meter: &Meter<'_>) -> Result<Memory, Stopped> {
        meter.allocate(48);
        self.places.push(lead);
        let count = Memory::try_from(self.places.len()).map_err(|_| meter.too_large())?;
        Ok(count - 1)
    }

    /// The strategy with a copy of the lead's place for each class of states. Every other token has
    /// one copy of each place, which allows everything.
    pub(super) fn net(
        &self,
        game: &PtNet,
        classes: &[u32],
        meter: &Meter<'_>,
    ) -> Result<CopyNet, Stopped> {
        let lead =
            |state: Memory| (self.places[state as usize]).map(|p| (p, classes[state as usize]));
        let copy = |lead: Option<(PlaceId, u32)>| {
            move |&(place, _): &(PlaceId, u32)| {
                (
                    place,
                    lead.filter(|lead| lead.0 == place).map(|lead| lead.1),
                )
            }
        };
        let mut net =
            CopyNetBuilder::new(game.initial_marking().marked().iter().map(copy(lead(0))));
        let allowed = self.moves.iter().filter(|step| step.2 != REFUSED);
        let own = allowed.map(|&(from, t, to)| (t, lead(from), lead(to)));
        for (t, before, after) in own.chain(self.background.iter().map(|&t| (t, None, None))) {
            let (inputs, outputs) = (game.preset(t).iter(), game.postset(t).iter());
            net.add_firing(t, inputs.map(copy(before)), outputs.map(copy(after)), meter)?;
        }
        Ok(net.build())
    }
}

/// The transitions that the lead allows at a node of a state, in ascending order.
fn allowed(graph: &Graph<'_, '_>, solution: &Solution, node: NodeId) -> Vec<TransitionId> {
    let (mut allowed, mut open) = (Vec::new(), vec![node]);
    while let Some(node) = open.pop() {
        let is_choice = graph.nodes[node.index()].owner == Some(Player::System);
        let is_taken = |edge: &(_, NodeId)| !is_choice || solution.choice(node) == Some(edge.1);
        let most = if is_choice { 1 } else { usize::MAX };
        for (label, target) in graph.edges(node).filter(is_taken).take(most) {
            match label {
                Some(t) => allowed.push(t),
                None => open.push(target),
            }
        }
    }
    normalize(&mut allowed);
    allowed
}
