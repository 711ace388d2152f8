//! Makes the edges of a node, in the order in which its owner should try them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use petrisynth_buchi::{NodeId, Player};
use petrisynth_net::{Stopped, TransitionId};
use smallvec::SmallVec;

use super::{Bound, Graph, Meaning, Node, UNLABELLED};
use crate::lead::commitments::Commitments;
use crate::lead::obligations::Owed;
use crate::lead::state::{Situation, State};
use crate::lead::wait::{Wait, has_race};
use crate::sets::system_tokens;

/// The bytes that the solvers hold for a node and for an edge.
const SOLVER_NODE_BYTES: usize = 36;
const SOLVER_EDGE_BYTES: usize = 8;

/// An edge in the making, with how little it promises the system.
#[derive(Clone, Copy)]
struct Edge {
    cost: (bool, u16),
    label: TransitionId,
    target: NodeId,
}

impl Graph<'_, '_> {
    fn finish_in_order(
        &mut self,
        node: NodeId,
        owner: Player,
        edges: &mut [Edge],
    ) -> Result<(), Stopped> {
        match owner {
            Player::System => edges.sort_by_key(|edge| edge.cost),
            Player::Environment => edges.sort_by_key(|edge| Reverse(edge.cost)),
        }
        self.finish(
            node,
            owner,
            edges.iter().map(|edge| (edge.label, edge.target)),
        )
    }

    /// Gives the node its edges, unless it has them.
    #[inline]
    pub(in crate::lead) fn expand(&mut self, node: NodeId) -> Result<(), Stopped> {
        if self.nodes[node.index()].owner.is_some() {
            return Ok(());
        }
        match self.nodes[node.index()].meaning {
            Meaning::State(id) => self.expand_state(node, id)?,
            Meaning::Firing(id, t) => self.expand_firing(node, id, t)?,
            Meaning::Acceptance | Meaning::Other => unreachable!("these are made with their edges"),
        }
        let bytes = self.rules.bytes()
            + self.states.bytes()
            + size_of_val(&*self.by_state)
            + self.nodes.len() * (size_of::<Node>() + SOLVER_NODE_BYTES)
            + self.targets.len() * (2 * size_of::<NodeId>() + SOLVER_EDGE_BYTES);
        self.rules.meter.set_bytes(self.fixed_bytes + bytes as u64);
        self.rules.meter.set_nodes(self.by_state.len());
        self.rules.meter.work(10)
    }

    fn expand_state(&mut self, node: NodeId, id: u32) -> Result<(), Stopped> {
        let state = State::unpack(&self.states[id as usize]);
        let is_shared = |one: &Situation| !self.rules.markings.shared(one.marking).is_empty();
        match (self.bound, self.rules.link(&state)) {
            (_, Some(link)) => self.expand_link(node, &state, link),
            (Bound::Lower, None) => self.expand_wait(node, id, &state),
            (Bound::Upper, None) => match state.certain().filter(is_shared) {
                Some(link) => self.expand_link(node, &state, link),
                None => self.finish(node, Player::Environment, []),
            },
        }
    }

    /// All firings take one token, so a player picks one of them.
    fn expand_link(&mut self, node: NodeId, state: &State, link: Situation) -> Result<(), Stopped> {
        let (rules, pt) = (&*self.rules, self.rules.pt);
        let mut enabled = SmallVec::<[_; 16]>::from_iter(rules.markings.enabled(link.marking));
        let is_free = |t: &TransitionId| system_tokens(pt, *t).next().is_none();
        let starves = || rules.marks_transient(link.marking);
        let owner = match (self.bound, state.lead) {
            // The play ends, and whoever owns the node loses.
            _ if enabled.is_empty() && starves() => Player::System,
            _ if enabled.is_empty() => Player::Environment,
            (Bound::Upper, _) if enabled.iter().any(is_free) => {
                enabled.retain(|t| is_free(t));
                Player::Environment
            }
            (Bound::Lower, Some(lead)) if pt.is_env(lead) => {
                if enabled.len() > 1 && !enabled.iter().all(is_free) {
                    self.is_exact = false;
                    if has_race(pt, &enabled) {
                        return self.finish(node, Player::System, []);
                    }
                }
                Player::Environment
            }
            _ => Player::System,
        };
        let mut edges = SmallVec::<[_; 16]>::new();
        for label in enabled {
            let arrival = self.rules.advance(&[link], label, |_, _| {})?;
            let is_idle = !arrival.is_accepting;
            let target = self.locate(arrival)?.0;
            let cost = (is_idle, self.nodes[target.index()].width);
            edges.push(Edge {
                cost,
                label,
                target,
            });
        }
        self.finish_in_order(node, owner, &mut edges)
    }

    /// The lead commits, and the environment picks one of the transitions that it allows.
    fn expand_wait(&mut self, node: NodeId, id: u32, state: &State) -> Result<(), Stopped> {
        self.is_exact = false;
        let Some(wait) = Wait::new(self.rules, state)? else {
            return self.finish(node, Player::System, []);
        };
        let Some(demands) = wait.demands(self.rules)? else {
            return self.finish(node, Player::System, []);
        };
        let commitments = demands.commitments(self.rules.meter)?;
        let edge = self.choose(&commitments, id, &wait, &mut BTreeMap::new())?;
        self.wait = Some((id, wait));
        self.finish_in_order(node, Player::System, &mut [edge])
    }

    /// The edge to a node at which the system picks one of the commitments.
    fn choose(
        &mut self,
        commitments: &Commitments,
        id: u32,
        wait: &Wait,
        firings: &mut BTreeMap<TransitionId, Edge>,
    ) -> Result<Edge, Stopped> {
        let (parts, owner) = match commitments {
            Commitments::All(parts) => (parts, Player::Environment),
            Commitments::Any(parts) => (parts, Player::System),
            &Commitments::Allow(label) => {
                if let Some(&known) = firings.get(&label) {
                    return Ok(known);
                }
                let cost = self.sample(wait, label)?;
                let target = self.add(Meaning::Firing(id, label), cost.1)?;
                return Ok(*firings.entry(label).or_insert(Edge {
                    cost,
                    label,
                    target,
                }));
            }
        };
        let edges = parts
            .iter()
            .map(|part| self.choose(part, id, wait, firings));
        let mut edges = edges.collect::<Result<Vec<_>, _>>()?;
        if edges.len() == 1 {
            return Ok(edges.swap_remove(0));
        }
        let target = self.add(Meaning::Other, 0)?;
        self.finish_in_order(target, owner, &mut edges)?;
        let cost = edges.first().map_or((false, 0), |edge| edge.cost);
        Ok(Edge {
            cost,
            label: UNLABELLED,
            target,
        })
    }

    /// The cost of the transition in the first situation that enables it.
    fn sample(&mut self, wait: &Wait, t: TransitionId) -> Result<(bool, u16), Stopped> {
        for &situation in &wait.situations {
            self.rules.meter.work(1)?;
            if let Some(firing) = self.rules.markings.firing_of(situation.marking, t) {
                let after = self.rules.fire(situation, firing)?;
                return Ok((after.owed != Owed::NOTHING, self.width(after.marking)?));
            }
        }
        unreachable!("only an enabled transition is needed")
    }

    fn expand_firing(&mut self, node: NodeId, id: u32, t: TransitionId) -> Result<(), Stopped> {
        let wait = match self.wait.take() {
            Some((latest, wait)) if latest == id => wait,
            _ => Wait::new(self.rules, &State::unpack(&self.states[id as usize]))?
                .expect("the state has been expanded"),
        };
        let arrival = self.rules.advance(&wait.situations, t, |_, _| {})?;
        self.wait = Some((id, wait));
        let target = self.locate(arrival)?.0;
        self.finish(node, Player::Environment, [(UNLABELLED, target)])
    }
}
