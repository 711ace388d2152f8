//! Reading the results off the graph: a plan, a losing play, or a loop of the system.
//!
//! Each follows edges while keeping the symmetry that takes the current node's position to the
//! concrete one.

use std::collections::BTreeMap;

use petrisynth_buchi::NodeId;
use petrisynth_decision::PlanBuilder;
use petrisynth_net::{RepresentedNet, Symmetry, TransitionId};

use super::graph::{Edge, Graph, Kind, START};
use crate::{Move, Plan, Round};

/// A concrete walk along edges.
struct Walk<'a> {
    net: &'a RepresentedNet,
    symmetry: Symmetry,
    firings: Vec<TransitionId>,
}

impl<'a> Walk<'a> {
    fn new(net: &'a RepresentedNet) -> Self {
        Self {
            net,
            symmetry: Symmetry::identity(net.signature()),
            firings: Vec::new(),
        }
    }

    fn follow(&mut self, edge: &Edge) -> NodeId {
        let concrete = |&t: &_| self.net.permute_transition(&self.symmetry, t);
        self.firings.extend(edge.firings.iter().map(concrete));
        if let Some(symmetry) = &edge.symmetry {
            self.symmetry = symmetry.then(&self.symmetry);
        }
        edge.target
    }
}

/// The plan of a won graph, in which the system's nodes move to their `choice`.
pub(super) fn plan(
    net: &RepresentedNet,
    graph: &Graph,
    choice: impl Fn(NodeId) -> Option<NodeId>,
) -> Plan {
    let round = |first: &Edge, plan: &mut PlanBuilder<'_, NodeId>| {
        let mut walk = Walk::new(net);
        let mut node = walk.follow(first);
        while !matches!(graph[node].kind, Kind::Rest(_)) {
            let next = choice(node).expect("a won node of the system has a choice");
            node = walk.follow(graph[node].edge_to(next));
        }
        Round::new(walk.firings, plan.stage_id(node), walk.symmetry)
    };
    let mut plan = PlanBuilder::new(net);
    let opening = round(&graph[START].edges[0], &mut plan);
    while let Some(id) = plan.pending() {
        let edges = graph[id].edges.iter();
        let rounds = edges.map(|edge| round(edge, &mut plan)).collect();
        plan.add_stage(graph[id].position.decision_set(net.pt()), rounds);
    }
    plan.build(opening).expect("a won graph holds a plan")
}

/// The longest play of a refutation, up to where the search gave it up.
pub(super) fn longest_play(net: &RepresentedNet, graph: &Graph) -> Vec<Move> {
    let mut moves = Vec::new();
    let mut walk = Walk::new(net);
    let mut node = START;
    while let Some(edge) = graph[node].edges.first() {
        for step in &edge.commitments {
            if let Move::Commit { place, allowed } = step {
                let concrete = |&t: &_| net.permute_transition(&walk.symmetry, t);
                let mut allowed: Vec<_> = allowed.iter().map(concrete).collect();
                allowed.sort_unstable();
                let place = net.permute_place(&walk.symmetry, *place);
                moves.push(Move::Commit { place, allowed });
            }
        }
        node = walk.follow(edge);
        moves.extend(walk.firings.drain(..).map(Move::Fire));
    }
    moves
}

/// Firings from the initial marking through the node and round a loop of the system, if the graph
/// has one there.
pub(super) fn system_loop(
    net: &RepresentedNet,
    graph: &Graph,
    from: NodeId,
) -> Option<Vec<TransitionId>> {
    let in_round = |node: NodeId| matches!(graph[node].kind, Kind::Round(_));
    // A depth-first search: each node on the path with the number of its edges that were tried.
    let mut path = Vec::from_iter(in_round(from).then_some((from, 0)));
    let mut depth_of = BTreeMap::from([(from, Some(0))]);
    let cycle_start = loop {
        let (node, tried) = path.last_mut()?;
        let Some(edge) = graph[*node].edges.get(*tried) else {
            depth_of.insert(*node, None);
            path.pop();
            continue;
        };
        *tried += 1;
        match depth_of.get(&edge.target) {
            Some(&Some(depth)) => break depth,
            None if in_round(edge.target) => {
                depth_of.insert(edge.target, Some(path.len()));
                path.push((edge.target, 0));
            }
            _ => {}
        }
    };

    let mut walk = Walk::new(net);
    walk.firings = graph.firings_to(from);
    let (stem, cycle) = path.split_at(cycle_start);
    let follow = |walk: &mut Walk<'_>, part: &[(NodeId, usize)]| {
        for &(node, tried) in part {
            walk.follow(&graph[node].edges[tried - 1]);
        }
    };
    let marking = |walk: &Walk<'_>| {
        let places = graph[cycle[0].0].position.marking.iter();
        let mut places: Vec<_> = places
            .map(|&p| net.permute_place(&walk.symmetry, p))
            .collect();
        places.sort_unstable();
        places
    };
    follow(&mut walk, stem);
    // The cycle closes up to symmetry, so it may take several turns to close in fact.
    let first = marking(&walk);
    loop {
        follow(&mut walk, cycle);
        if marking(&walk) == first {
            return Some(walk.firings);
        }
    }
}
