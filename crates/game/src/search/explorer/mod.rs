//! The game as a lazy arena: making successors on demand.

mod loss;

use std::cmp::Reverse;
use std::rc::Rc;

use petrisynth_buchi::{LazyArena, Loss, NodeId, Player};
use petrisynth_net::{PtNet, RepresentedNet, Stopped, TransitionId};

use super::branch::{Branch, Brancher};
use super::budget::Budget;
use super::graph::{ESCAPED, Edge, Graph, Kind, LOST, Node};
use super::outlook::{Analyst, Outlook};
use super::position::{Mishap, Position};
use super::reason::Reason;
use super::rest::{Proposal, Resting};
use super::table::{Lookup, Table};
use super::{Escapes, evidence};
use crate::{Pruning, SolveOptions};

pub(super) struct Explorer<'a> {
    net: &'a RepresentedNet,
    pt: &'a PtNet,
    escapes: Escapes,
    learning: bool,
    budget: &'a Budget<'a>,
    analyst: Analyst<'a>,
    brancher: Brancher<'a>,
    table: Table<'a>,
    /// The moves with which the environment last won nodes, oldest first.
    victories: Vec<TransitionId>,
    pub(super) graph: Graph,
    /// The first firing sequence met that leaves the class.
    pub(super) escape: Option<Vec<TransitionId>>,
}

/// Where a run of forced firings ends.
enum Landing {
    /// The system has these branches, and waiting tokens veto the others for this reason.
    Choice(Box<Position>, Vec<Branch>, Reason),
    Mishap(Mishap),
    Hopeless,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(
        net: &'a RepresentedNet,
        options: &SolveOptions,
        escapes: Escapes,
        budget: &'a Budget<'a>,
    ) -> Self {
        let pt = net.pt();
        Self {
            net,
            pt,
            escapes,
            learning: options.prunes(Pruning::Learning),
            budget,
            analyst: Analyst::new(pt, options.prunes(Pruning::DeadEnds)),
            brancher: Brancher::new(pt, options.prunes(Pruning::StubbornSets)),
            table: Table::new(net, options.prunes(Pruning::Symmetry)),
            victories: Vec::new(),
            graph: Graph::new(&Rc::new(Outlook::open(pt))),
            escape: None,
        }
    }

    /// The node's next edge, which may lead straight to `LOST`.
    fn next_edge(&mut self, id: NodeId) -> Result<Option<Edge>, Stopped> {
        if let Some(reason) = self.early_refutation(id) {
            let node = &mut self.graph[id];
            (node.kind, node.reason) = (Kind::Refuted, reason);
        }
        let node = &mut self.graph[id];
        let step = match &mut node.kind {
            Kind::Start if node.edges.is_empty() => None,
            Kind::Start | Kind::Refuted | Kind::Lost => return Ok(None),
            Kind::Commit(_) => return self.next_commitment(id),
            Kind::Round(branches) => match branches.pop() {
                Some(Branch::Fire(t)) => Some(t),
                Some(Branch::Rest) => return Ok(Some(self.come_to_rest(id))),
                None => return Ok(None),
            },
            Kind::Rest(moves) => match moves.pop() {
                None => return Ok(None),
                some => some,
            },
        };
        self.fire(id, step).map(Some)
    }

    /// The edge that fires `first`, or lays the initial marking, and then all that is forced.
    fn fire(&mut self, id: NodeId, first: Option<TransitionId>) -> Result<Edge, Stopped> {
        let mut firings = Vec::new();
        let mut reason = Reason::default();
        if let (Kind::Rest(_), Some(t)) = (&self.graph[id].kind, first) {
            reason = Reason::firing(self.pt, t);
        }
        let landing = self.run_forced(id, first, &mut firings, &mut reason)?;
        let mut edge = Edge::to(LOST);
        edge.firings = firings.into();
        match landing {
            Landing::Hopeless | Landing::Mishap(Mishap::BadPlace) => {}
            Landing::Mishap(Mishap::Race(t)) => reason.absorb(Reason::race(self.pt, t)),
            Landing::Mishap(Mishap::LeavesClass) => {
                let witness = || [&self.graph.firings_to(id)[..], &edge.firings].concat();
                self.escape.get_or_insert_with(witness);
                if self.escapes == Escapes::Win {
                    edge.target = ESCAPED;
                }
            }
            Landing::Choice(position, mut branches, vetoes) => {
                if self.is_new(&position, false, &mut edge)? {
                    let outlook = Rc::new(self.analyst.outlook());
                    self.budget.spend(outlook.bytes());
                    let kind = if branches == [Branch::Rest] {
                        self.resting(&position)
                    } else {
                        branches.reverse();
                        Kind::Round(branches)
                    };
                    let mut node = Node::new(kind, *position, outlook);
                    node.reason = vetoes;
                    self.add(id, &edge, node);
                }
            }
        }
        edge.reason = reason;
        Ok(edge)
    }

    fn run_forced(
        &mut self,
        id: NodeId,
        first: Option<TransitionId>,
        firings: &mut Vec<TransitionId>,
        reason: &mut Reason,
    ) -> Result<Landing, Stopped> {
        let (pt, node) = (self.pt, &self.graph[id]);
        let mut position =
            match first.map_or_else(|| Position::initial(pt), |_| Ok(node.position.clone())) {
                Ok(position) => position,
                Err(mishap) => return Ok(Landing::Mishap(mishap)),
            };
        self.analyst.resume(&node.outlook);
        let mut next = first;
        loop {
            self.budget.check()?;
            if let Some(t) = next {
                firings.push(t);
                if !self.analyst.is_live(t) {
                    return Ok(Landing::Hopeless);
                } else if let Err(mishap) = position.fire(pt, t, self.escapes == Escapes::Lose) {
                    return Ok(Landing::Mishap(mishap));
                }
            }
            if self
                .analyst
                .analyse(position.marking.iter().copied())
                .is_err()
            {
                return Ok(Landing::Hopeless);
            }
            position.simplify(pt, &self.analyst);
            let mut vetoes = Reason::default();
            let branches = self
                .brancher
                .branches(&self.analyst, &position, &mut vetoes);
            next = match branches[..] {
                [] => None,
                // Where the system could go on for ever, each step needs a node to close the loop.
                [Branch::Fire(t)] if self.analyst.rounds_end() => Some(t),
                _ => return Ok(Landing::Choice(Box::new(position), branches, vetoes)),
            };
            reason.absorb(vetoes);
            if next.is_none() {
                return Ok(Landing::Hopeless);
            }
        }
    }

    /// Aims the edge at the position's node, and says whether that node is still to be added.
    fn is_new(
        &mut self,
        position: &Position,
        at_rest: bool,
        edge: &mut Edge,
    ) -> Result<bool, Stopped> {
        edge.target = self.graph.next_id();
        match self
            .table
            .look_up(position, at_rest, edge.target, self.budget)?
        {
            Lookup::Inserted => return Ok(true),
            Lookup::Found(node, symmetry) => (edge.target, edge.symmetry) = (node, symmetry),
        }
        Ok(false)
    }

    fn add(&mut self, parent: NodeId, edge: &Edge, mut node: Node) {
        node.origin = (parent, Rc::clone(&edge.firings));
        self.budget.count_node();
        self.budget
            .spend(2 * size_of::<Node>() + node.working_bytes());
        self.graph.push(node);
    }

    /// The analyst has just analysed the position.
    fn resting(&mut self, position: &Position) -> Kind {
        Kind::Commit(Box::new(Resting::new(self.pt, position, &mut self.analyst)))
    }

    fn come_to_rest(&mut self, id: NodeId) -> Edge {
        let position = self.graph[id].position.clone();
        let outlook = Rc::clone(&self.graph[id].outlook);
        self.analyst.resume(&outlook);
        if self
            .analyst
            .analyse(position.marking.iter().copied())
            .is_err()
        {
            return Edge::to(LOST);
        }
        let edge = Edge::to(self.graph.next_id());
        let node = Node::new(self.resting(&position), position, outlook);
        self.add(id, &edge, node);
        edge
    }

    fn next_commitment(&mut self, id: NodeId) -> Result<Option<Edge>, Stopped> {
        let last_loss = self.graph[id].edges.last().map(|edge| {
            let explained = self.learning && self.graph[edge.target].is_lost();
            explained.then(|| self.reason_behind(edge))
        });
        let node = &mut self.graph[id];
        let Kind::Commit(resting) = &mut node.kind else {
            return Ok(None);
        };
        let before = resting.bytes();
        if let Some(reason) = last_loss {
            resting.reject(self.pt, &node.position, reason);
        }
        let proposal = resting.propose(self.pt, &node.position, &node.outlook, self.budget)?;
        self.budget.spend(resting.bytes() - before);
        let mut edge = Edge::to(LOST);
        edge.commitments = resting.commitments(&node.position);
        match proposal {
            Proposal::NoneLeft(reason) => {
                node.reason.absorb(reason);
                node.edges.push(edge);
                Ok(None)
            }
            Proposal::Rest(position, mut moves) => {
                let outlook = Rc::clone(&node.outlook);
                if self.is_new(&position, true, &mut edge)? {
                    let urgency = |&t: &_| {
                        (
                            !outlook.is_live(t),
                            self.victories.iter().position(|&v| v == t),
                            Reverse(t),
                        )
                    };
                    moves.sort_by_cached_key(urgency);
                    self.add(id, &edge, Node::new(Kind::Rest(moves), position, outlook));
                }
                Ok(Some(edge))
            }
        }
    }
}

impl LazyArena for Explorer<'_> {
    type Error = Stopped;

    fn owner(&self, node: NodeId) -> Player {
        match self.graph[node].kind {
            Kind::Rest(_) => Player::Environment,
            _ => Player::System,
        }
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.escapes == Escapes::Win || self.owner(node) == Player::Environment
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Stopped> {
        self.budget.check()?;
        let Some(edge) = self.next_edge(node)? else {
            return Ok(None);
        };
        let target = edge.target;
        self.budget.spend(edge.bytes());
        self.graph[node].edges.push(edge);
        Ok(Some(target))
    }

    fn on_lost(&mut self, node: NodeId, cause: Loss) {
        if cause == Loss::Trapped && self.escape.is_none() {
            self.escape = evidence::system_loop(self.net, &self.graph, node);
        }
        let reason = self.reason_for(node, cause);
        self.retire(node, cause, reason);
    }
}
