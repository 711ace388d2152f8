//! The game as an arena. Node `n + 1` is the store's node `n`; nodes are expanded in the order of
//! their numbers, so the store is also the queue. The environment owns exactly the rests.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use petrisynth_buchi::{Arena, FlatArena, NodeId, Player, Solution};
use petrisynth_decision::Status;
use petrisynth_net::{Control, Meter, Phase, RepresentedNet, Stopped, cyclic_components};

use super::edge::Edge;
use super::encoding::{decode, encode};
use super::loops::{Loop, loops};
use super::node::Node;
use super::successors::{Representatives, Successors};
use crate::arena::solve_arena;
use crate::interner::Interner;
use crate::tuning::whole::MOST_NODES_OUTSIDE;

/// Where every step that leaves the class leads. Its only edge is to itself.
pub(super) const OUTSIDE: NodeId = NodeId::new(0);
pub(super) const START: NodeId = NodeId::new(1);

/// What the arena and its solver need for each node and for each edge.
const NODE_BYTES: usize = 48;
const EDGE_BYTES: usize = 12;

pub(super) struct Graph<'a> {
    pub(super) net: &'a RepresentedNet,
    control: &'a Control,
    store: Interner<u8>,
    /// The nodes that have been expanded, with all their edges but the loops.
    arena: FlatArena,
    leaves_class: bool,
    /// The strongly connected sets of the system's nodes, once loops have been looked for.
    components: Vec<Vec<NodeId>>,
    /// The loops of each such set, at its first node.
    loops: BTreeMap<NodeId, Vec<Edge>>,
    /// The memory that the loops hold.
    loop_bytes: usize,
}

impl<'a> Graph<'a> {
    /// Explores the game without loops, unless it leaves the class and outgrows
    /// [`MOST_NODES_OUTSIDE`].
    pub(super) fn explore(
        net: &'a RepresentedNet,
        initial: &Node,
        control: &'a Control,
    ) -> Result<Self, Stopped> {
        let mut graph = Self {
            net,
            control,
            store: Interner::default(),
            arena: FlatArena::new(),
            leaves_class: false,
            components: Vec::new(),
            loops: BTreeMap::new(),
            loop_bytes: 0,
        };
        graph.arena.add_node(Player::System, false, [OUTSIDE]);
        graph.store.intern(&encode(initial));
        graph.expand_all(&graph.meter(Phase::Exploring))?;
        Ok(graph)
    }

    /// Adds the system's loops, all that follows them, and the further loops in that.
    pub(super) fn add_loops(&mut self) -> Result<(), Stopped> {
        let meter = &self.meter(Phase::Exploring);
        let mut representatives = Representatives::new(self.net, meter);
        // The nodes before `first` have been searched. Only a loop leads from them to a later one.
        let mut first = START.index();
        while self.is_complete() && first < self.arena.node_count() {
            for component in self.system_components(first, meter)? {
                let nodes: Vec<_> = component.iter().map(|&id| self.node(id)).collect();
                for Loop { stem, cycle, rest } in loops(self.net, &nodes, meter)? {
                    let (rest, symmetry) = representatives.of(rest)?;
                    let target = self.intern(&rest, meter)?;
                    let edges = self.loops.entry(component[0]).or_default();
                    if edges.iter().all(|edge| edge.target != target) {
                        self.loop_bytes += 2 * (size_of_val(&*stem) + size_of_val(&*cycle));
                        edges.push(Edge {
                            moves: stem,
                            cycle,
                            target,
                            symmetry: symmetry.inverse(),
                        });
                    }
                }
                self.components.push(component);
            }
            first = self.arena.node_count();
            self.expand_all(meter)?;
        }
        Ok(())
    }

    fn expand_all(&mut self, meter: &Meter<'_>) -> Result<(), Stopped> {
        let mut successors = Successors::new(self.net.pt(), meter);
        let mut representatives = Representatives::new(self.net, meter);
        let mut targets = Vec::new();
        // For each node, the last one that was found to lead to it.
        let mut last_source = Vec::new();
        meter.check()?;
        while !self.is_complete() && (!self.leaves_class || self.store.len() <= MOST_NODES_OUTSIDE)
        {
            let id = NodeId::new(self.arena.node_count());
            let node = self.node(id);
            let status = node.status(self.net.pt());
            successors.each(&node, status, |_, next| {
                self.leaves_class |= next.is_none();
                let target = match next {
                    Some(next) => self.intern(&representatives.of(next)?.0, meter)?,
                    None => OUTSIDE,
                };
                last_source.resize(self.store.len() + 1, OUTSIDE);
                if std::mem::replace(&mut last_source[target.index()], id) != id {
                    targets.push(target);
                }
                Ok(ControlFlow::Continue(()))
            })?;

            targets.extend((status == Status::Terminating).then_some(id));
            let accepting = status.is_rest() && node.set.obligations().is_empty();
            let owner = match status.is_rest() {
                true => Player::Environment,
                false => Player::System,
            };
            self.arena.add_node(owner, accepting, targets.drain(..));
            self.report(meter)?;
        }
        Ok(())
    }

    fn intern(&mut self, representative: &Node, meter: &Meter<'_>) -> Result<NodeId, Stopped> {
        let index = self.store.intern(&encode(representative)).0 + 1;
        if index + 1 >= NodeId::LIMIT {
            return Err(meter.too_large());
        }
        self.report(meter)?;
        Ok(NodeId::new(index))
    }

    /// The cycles among the system's nodes from `first` on.
    fn system_components(
        &self,
        first: usize,
        meter: &Meter<'_>,
    ) -> Result<Vec<Vec<NodeId>>, Stopped> {
        let id = |offset| NodeId::new(first + offset);
        let successors = |offset| {
            let next = self.arena.successors(id(offset));
            (next.filter(|&next| !self.is_rest(next))).filter_map(|n| n.index().checked_sub(first))
        };
        let components = cyclic_components(self.arena.node_count() - first, successors, meter)?;
        let ids = |offsets: Vec<usize>| offsets.into_iter().map(id).collect();
        Ok(components.into_iter().map(ids).collect())
    }

    /// Solves the complete game, in which `outside` wins the plays that leave the class.
    pub(super) fn solve(&self, outside: Player) -> Result<Solution, Stopped> {
        solve_arena(&self.arena(outside), &self.meter(Phase::Solving))
    }

    pub(super) fn arena(&self, outside: Player) -> impl Arena {
        View {
            graph: self,
            outside,
        }
    }

    /// Whether every node has been expanded.
    pub(super) fn is_complete(&self) -> bool {
        self.arena.node_count() > self.store.len()
    }

    pub(super) fn has_loops(&self) -> bool {
        !self.loops.is_empty()
    }

    pub(super) fn is_rest(&self, id: NodeId) -> bool {
        self.arena.owner(id) == Player::Environment
    }

    /// Where the node's edges lead, loops included. A node that is not expanded has none.
    pub(super) fn successors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let steps = (id.index() < self.arena.node_count()).then(|| self.arena.successors(id));
        let loops = self.loops(id).iter().map(|edge| edge.target);
        steps.into_iter().flatten().chain(loops)
    }

    pub(super) fn loops(&self, id: NodeId) -> &[Edge] {
        self.loops.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The strongly connected sets of the system's nodes, each in ascending order. There are none
    /// before [`add_loops`](Self::add_loops).
    pub(super) fn components(&self) -> &[Vec<NodeId>] {
        &self.components
    }

    /// The representative of a node other than [`OUTSIDE`].
    pub(super) fn node(&self, id: NodeId) -> Node {
        decode(&self.store[id.index() - 1])
    }

    pub(super) fn find(&self, representative: &Node) -> Option<NodeId> {
        Some(NodeId::new(self.store.find(&encode(representative))? + 1))
    }

    /// A meter that starts from the graph's size.
    pub(super) fn meter(&self, phase: Phase) -> Meter<'a> {
        let meter = Meter::new(self.control, phase);
        self.measure(&meter);
        meter
    }

    fn report(&self, meter: &Meter<'_>) -> Result<(), Stopped> {
        self.measure(meter);
        meter.check()
    }

    fn measure(&self, meter: &Meter<'_>) {
        let arena = NODE_BYTES * self.store.len() + EDGE_BYTES * self.arena.edge_count();
        meter.set_nodes(self.store.len());
        meter.set_bytes((self.store.bytes() + arena + self.loop_bytes) as u64);
    }
}

/// The graph with its loops, and with a winner for the plays that leave the class.
struct View<'a> {
    graph: &'a Graph<'a>,
    outside: Player,
}

impl Arena for View<'_> {
    fn node_count(&self) -> usize {
        self.graph.arena.node_count()
    }

    fn owner(&self, node: NodeId) -> Player {
        self.graph.arena.owner(node)
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.graph.arena.is_accepting(node) || (node == OUTSIDE && self.outside == Player::System)
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.graph.successors(node)
    }
}
