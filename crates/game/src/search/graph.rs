//! The part of the two-player game that the search has made.
//!
//! **Invariant:** a node has the position in which its orbit was first met, so the firings along its
//! parents replay as they stand. An edge leads to a node of the same orbit as the position that it
//! reaches, or to a lost node whose reason applies to that position.

use std::ops::{Index, IndexMut};

use petrisynth_buchi::NodeId;
use petrisynth_net::arcs::touches;
use petrisynth_net::{PlaceId, Stopped, Symmetry, TransitionId};

use super::context::Context;
use super::node::{Firings, Kind, Node, START, Stretch, Untried};
use super::position::Position;
use super::subsumption::{Losses, are_comparable};
use super::symmetries::Symmetries;
use super::table::{Key, Lookup, Table};
use crate::options::{Pruning, SolveOptions};

/// What the lazy solver keeps for a node.
const SOLVER_BYTES: usize = 64;

pub(super) struct Graph {
    nodes: Vec<Node>,
    firings: Vec<TransitionId>,
    table: Table,
    /// Absent if losses serve only equal positions.
    losses: Option<Losses>,
    pub(super) symmetries: Symmetries,
}

impl Graph {
    /// The graph of `LOST`, `OUTSIDE` and `START`.
    pub(super) fn new(cx: &Context<'_>, options: &SolveOptions) -> Self {
        let mut nodes = vec![
            Node::new(Kind::Round, Untried::Nothing),
            Node::new(Kind::Rest, Untried::Nothing),
            Node::new(Kind::Round, Untried::All),
        ];
        let analysis = cx.analyser.initial();
        (nodes.iter_mut().skip(1)).for_each(|node| node.analysis = Some(analysis.clone()));
        Self {
            table: Table::new(nodes.len()),
            nodes,
            firings: Vec::new(),
            losses: options.prunes(Pruning::Subsumption).then(Losses::default),
            symmetries: Symmetries::new(cx.net, options.prunes(Pruning::Symmetry)),
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The position of a node that comes after `START`.
    pub(super) fn position(&self, node: NodeId) -> Position {
        self.table.position(node)
    }

    /// The position of a node that is not lost, with the analyser set to it.
    pub(super) fn enter(&self, cx: &mut Context<'_>, node: NodeId) -> Position {
        let position = self.position(node);
        let analysis = self[node].analysis.as_ref();
        cx.analyser.load(analysis.expect("the node is not lost"));
        cx.analyser.keep(position.tokens.places());
        position
    }

    /// Finds the node that stands for the position.
    pub(super) fn look_up(
        &mut self,
        cx: &mut Context<'_>,
        kind: Kind,
        position: &Position,
    ) -> Result<Lookup, Stopped> {
        let lookup = (self.table).look_up(cx, &mut self.symmetries, kind, position)?;
        if let (Lookup::Missing(_), Some(losses)) = (&lookup, &self.losses) {
            for (node, symmetry) in losses.candidates(cx, &mut self.symmetries, kind, position)? {
                cx.work(20 + self[node].reason.as_ref().map_or(0, |r| 3 * r.size()))?;
                if self.subsumes(cx, node, symmetry.as_ref(), kind, position) {
                    return Ok(Lookup::Found(node, symmetry));
                }
            }
        }
        Ok(lookup)
    }

    /// Whether the lost node's reason, moved by the symmetry, applies to the position.
    fn subsumes(
        &self,
        cx: &mut Context<'_>,
        node: NodeId,
        symmetry: Option<&Symmetry>,
        kind: Kind,
        position: &Position,
    ) -> bool {
        let mut reason = self[node].reason();
        symmetry.inspect(|symmetry| reason.permute(cx.net, symmetry));
        if !are_comparable(self[node].kind, kind) || !reason.decisions_hold(cx, &position.tokens) {
            return false;
        }
        let mut lost = self.position(node);
        if let Some(symmetry) = symmetry {
            lost = lost.permuted(cx, symmetry);
        }
        lost.tokens.places().eq(position.tokens.places())
            && lost.system_loops == position.system_loops
            && reason.watches_hold(cx, &lost.watches, &position.watches)
    }

    /// Adds a node with the current analysis.
    pub(super) fn insert(
        &mut self,
        cx: &mut Context<'_>,
        key: Key,
        position: &Position,
        mut node: Node,
    ) -> NodeId {
        let (analysis, analysis_bytes) = cx.analyser.snapshot();
        node.analysis = Some(analysis);
        let bytes = size_of::<Node>() + SOLVER_BYTES + node.bytes() + analysis_bytes;
        cx.meter.allocate(bytes + self.table.insert(key, position));
        cx.meter.add_nodes(1);
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    /// Lets the reason of a node that has just been lost serve other positions too.
    pub(super) fn record_loss(
        &mut self,
        cx: &mut Context<'_>,
        node: NodeId,
        position: &Position,
    ) -> Result<(), Stopped> {
        let kind = self[node].kind;
        match &mut self.losses {
            Some(losses) => losses.insert(cx, &mut self.symmetries, (node, kind), position),
            None => Ok(()),
        }
    }

    pub(super) fn store_firings(
        &mut self,
        cx: &Context<'_>,
        (stem, cycle): Stretch<'_>,
    ) -> Firings {
        let start = self.firings.len();
        self.firings.extend(stem.iter().chain(cycle));
        cx.meter.allocate(size_of_val(&self.firings[start..]));
        Firings {
            start,
            len: (stem.len() + cycle.len()) as u32,
            cycle: cycle.len() as u32,
        }
    }

    /// The firings, with one lap of their cycle.
    pub(super) fn firings(&self, firings: Firings) -> &[TransitionId] {
        &self.firings[firings.start..][..firings.len as usize]
    }

    /// The firings that happen once, and those that then repeat for ever.
    pub(super) fn stretch(&self, firings: Firings) -> Stretch<'_> {
        (self.firings(firings)).split_at((firings.len - firings.cycle) as usize)
    }

    /// The firings from the initial marking to the node's position, last first.
    pub(super) fn history(&self, node: NodeId) -> impl Iterator<Item = TransitionId> {
        let ancestors = std::iter::successors(Some(node), |&node| Some(self[node].parent.0));
        let steps = ancestors.take_while(|&node| node != START);
        steps.flat_map(|node| self.firings(self[node].parent.1).iter().rev().copied())
    }

    /// The firing that made a fresh token of the node, unless the token is an initial one.
    pub(super) fn producer(
        &self,
        cx: &Context<'_>,
        node: NodeId,
        place: PlaceId,
    ) -> Option<TransitionId> {
        self.history(node)
            .find(|&t| touches(cx.pt.postset(t), place))
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }
}
