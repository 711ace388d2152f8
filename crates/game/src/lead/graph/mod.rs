//! The Büchi game on the lead's states, as far as it has been expanded.

mod expand;

use std::ops::Range;

use petrisynth_buchi::{NodeId, Player};
use petrisynth_net::{Stopped, Symmetry, TransitionId};

use super::markings::MarkingId;
use super::rules::{Arrival, Rules};
use super::state::State;
use super::wait::Wait;
use crate::interner::Interner;

const FORBIDDEN: NodeId = NodeId::new(0);
const UNSAFE: NodeId = NodeId::new(1);

/// Stands for no transition on an edge.
const UNLABELLED: TransitionId = TransitionId::new(u32::MAX as usize);

/// Which game the graph is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bound {
    /// The system has a lead and no more, so a win is a strategy.
    Lower,
    /// Every token knows everything, and the system wins where firings may be concurrent. So a loss is
    /// one of the Petri game.
    Upper,
}

#[derive(Clone, Copy, Debug)]
enum Meaning {
    /// The state with this number.
    State(u32),
    /// The lead of this state has waited, and takes part in the transition.
    Firing(u32, TransitionId),
    /// It is passed on the way to a state when the turn of the obligations passes on.
    Acceptance,
    /// A part of a choice of commitment, or the end of a play.
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    meaning: Meaning,
    edges: Range<u32>,
    /// `None` until it is expanded.
    pub(super) owner: Option<Player>,
    /// How many tokens are away from home.
    pub(super) width: u16,
}

impl Node {
    pub(super) fn is_accepting(&self) -> bool {
        matches!(self.meaning, Meaning::Acceptance)
    }
}

pub(super) struct Graph<'r, 'a> {
    pub(super) rules: &'r mut Rules<'a>,
    bound: Bound,
    /// Whether both bounds have the same edges so far.
    pub(super) is_exact: bool,
    pub(super) nodes: Vec<Node>,
    targets: Vec<NodeId>,
    labels: Vec<TransitionId>,
    states: Interner<u32>,
    /// For each state its node, and its node of acceptance or else `FORBIDDEN`.
    by_state: Vec<[NodeId; 2]>,
    /// The latest wait, and the number of its state.
    wait: Option<(u32, Wait)>,
    words: Vec<u32>,
    /// The memory that was held before the graph, apart from that of the rules.
    fixed_bytes: u64,
}

impl<'r, 'a> Graph<'r, 'a> {
    pub(super) fn new(rules: &'r mut Rules<'a>, bound: Bound, fixed_bytes: u64) -> Self {
        let stuck = |owner| Node {
            meaning: Meaning::Other,
            edges: 0..0,
            owner: Some(owner),
            width: 0,
        };
        Self {
            rules,
            bound,
            is_exact: true,
            nodes: vec![
                stuck(Player::System),
                stuck(match bound {
                    Bound::Lower => Player::System,
                    Bound::Upper => Player::Environment,
                }),
            ],
            targets: Vec::new(),
            labels: Vec::new(),
            states: Interner::default(),
            by_state: Vec::new(),
            wait: None,
            words: Vec::new(),
            fixed_bytes,
        }
    }

    pub(super) fn edge_count(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    fn span(&self, node: NodeId) -> Range<usize> {
        let edges = &self.nodes[node.index()].edges;
        edges.start as usize..edges.end as usize
    }

    /// A node that is not expanded has none.
    #[inline]
    pub(super) fn successors(&self, node: NodeId) -> &[NodeId] {
        &self.targets[self.span(node)]
    }

    /// The successors, each with the transition that the edge stands for, if any.
    pub(super) fn edges(
        &self,
        node: NodeId,
    ) -> impl Iterator<Item = (Option<TransitionId>, NodeId)> {
        let label = |at: usize| Some(self.labels[at]).filter(|&t| t != UNLABELLED);
        self.span(node).map(move |at| (label(at), self.targets[at]))
    }

    /// The state that the node stands for, if any.
    pub(super) fn state(&self, node: NodeId) -> Option<State> {
        match self.nodes[node.index()].meaning {
            Meaning::State(id) => Some(State::unpack(&self.states[id as usize])),
            _ => None,
        }
    }

    /// The node of the state's orbit, and the symmetry that takes the state to that node's.
    pub(super) fn node_of(&mut self, state: State) -> Result<(NodeId, Option<Symmetry>), Stopped> {
        let is_accepting = false;
        self.locate(Arrival {
            state,
            is_accepting,
        })
    }

    #[inline]
    fn locate(&mut self, mut arrival: Arrival) -> Result<(NodeId, Option<Symmetry>), Stopped> {
        let state = &mut arrival.state;
        match state.situations[0].marking {
            MarkingId::FORBIDDEN => return Ok((FORBIDDEN, None)),
            MarkingId::UNSAFE => {
                self.is_exact = false;
                return Ok((UNSAFE, None));
            }
            _ => {}
        }
        let symmetry = self.rules.canonicalize(state)?;
        self.words.clear();
        state.pack(&mut self.words);
        self.rules.meter.work(8 + self.words.len() / 4)?;
        let (id, is_new) = self.states.intern(&self.words);
        if is_new {
            let mut widths = state.situations.iter().map(|one| self.width(one.marking));
            let width = widths.try_fold(0, |most, width| width.map(|own| own.max(most)))?;
            let node = self.add(Meaning::State(id as u32), width)?;
            self.by_state.push([node, FORBIDDEN]);
        }
        let [node, acceptance] = self.by_state[id];
        if arrival.is_accepting && acceptance == FORBIDDEN {
            let acceptance = self.add(Meaning::Acceptance, self.nodes[node.index()].width)?;
            self.finish(acceptance, Player::Environment, [(UNLABELLED, node)])?;
            self.by_state[id][1] = acceptance;
        }
        Ok((
            self.by_state[id][usize::from(arrival.is_accepting)],
            symmetry,
        ))
    }

    fn width(&self, marking: MarkingId) -> Result<u16, Stopped> {
        if !marking.is_proper() {
            return Ok(0);
        }
        self.rules
            .meter
            .work(1 + self.rules.markings.tokens(marking).len() / 2)?;
        Ok(u16::try_from(self.rules.width(marking)).unwrap_or(u16::MAX))
    }

    fn add(&mut self, meaning: Meaning, width: u16) -> Result<NodeId, Stopped> {
        if self.nodes.len() >= NodeId::LIMIT {
            return Err(self.rules.meter.too_large());
        }
        self.nodes.push(Node {
            meaning,
            edges: 0..0,
            owner: None,
            width,
        });
        Ok(NodeId::new(self.nodes.len() - 1))
    }

    /// Gives the node its owner and its edges.
    fn finish(
        &mut self,
        node: NodeId,
        owner: Player,
        edges: impl IntoIterator<Item = (TransitionId, NodeId)>,
    ) -> Result<(), Stopped> {
        let start = self.targets.len() as u32;
        for (label, target) in edges {
            self.labels.push(label);
            self.targets.push(target);
        }
        let end = u32::try_from(self.targets.len()).map_err(|_| self.rules.meter.too_large())?;
        let node = &mut self.nodes[node.index()];
        (node.owner, node.edges) = (Some(owner), start..end);
        Ok(())
    }
}
