//! What the search learns from a lost node, and what it keeps of one.

use petrisynth_buchi::{Loss, NodeId};
use petrisynth_net::{Stopped, TransitionId};

use super::context::Context;
use super::graph::Graph;
use super::node::{Edge, Kind, Node, START, Untried};
use super::position::Position;
use super::reason::Reason;
use super::walk::Walk;
use crate::tuning::search::REFUTING_DEPTH;

/// Why the edge, whose target is lost, does not help; said of the position that it reaches.
pub(super) fn reason_behind(cx: &Context<'_>, graph: &Graph, edge: &Edge) -> Reason {
    let mut reason = graph[edge.target].reason();
    if let Some(symmetry) = edge.symmetry() {
        reason.permute(cx.net, symmetry);
    }
    reason.absorb(edge.reason().cloned().unwrap_or_default());
    reason
}

/// The environment's first moves in the losing play that begins with the edge.
pub(super) fn refuting_line(cx: &Context<'_>, graph: &Graph, edge: &Edge) -> Vec<TransitionId> {
    let mut walk = Walk::new(cx.net);
    let mut node = walk.follow(graph, edge);
    for _ in 0..REFUTING_DEPTH {
        let Some(edge) = graph[node].edges.first().filter(|_| graph[node].is_lost()) else {
            break;
        };
        node = walk.follow(graph, edge);
    }
    walk.firings.retain(|&t| !cx.index.is_system_only(t));
    walk.firings
}

/// Works out the reason of a node that is lost, and frees all else of it that no losing play needs.
pub(super) fn retire(
    cx: &mut Context<'_>,
    graph: &mut Graph,
    id: NodeId,
    cause: Loss,
) -> Result<(), Stopped> {
    let position = match id {
        START => Position::default(),
        _ => graph.position(id),
    };
    let reason = reason_for(cx, graph, &graph[id], &position, cause);
    let (edges, play_length) = losing_edges(graph, &graph[id], cause);
    let steps = 30 + position.size() + 4 * reason.size();

    let held = |node: &Node| node.bytes() + node.edges.iter().map(Edge::bytes).sum::<usize>();
    let node = &mut graph[id];
    let last_use = node.analysis.take().filter(|a| cx.analyser.is_last_use(a));
    cx.meter
        .release(held(node) + last_use.map_or(0, |a| a.bytes()));
    node.set_reason(reason);
    (node.untried, node.edges, node.play_length) = (Untried::Nothing, edges.into(), play_length);
    node.edges.shrink_to_fit();
    cx.meter.allocate(held(node));
    if id != START {
        graph.record_loss(cx, id, &position)?;
    }
    cx.work(steps)
}

fn reason_for(
    cx: &Context<'_>,
    graph: &Graph,
    node: &Node,
    position: &Position,
    cause: Loss,
) -> Reason {
    match cause {
        Loss::Through(target) => reason_of_move(cx, graph, node, position, node.edge_to(target)),
        _ if node.has_own_reason => node.reason().before(cx, position, &[]),
        _ => reason_of_all_edges(cx, graph, node, position),
    }
}

/// Why the edge does not help, said of the position that it leaves.
pub(super) fn reason_along(
    cx: &Context<'_>,
    graph: &Graph,
    from: &Position,
    edge: &Edge,
) -> Reason {
    reason_behind(cx, graph, edge).before(cx, from, graph.firings(edge.firings))
}

/// Why a rest is lost to the environment's move along the edge.
pub(super) fn reason_of_move(
    cx: &Context<'_>,
    graph: &Graph,
    node: &Node,
    position: &Position,
    edge: &Edge,
) -> Reason {
    let mut reason = reason_along(cx, graph, position, edge);
    if !node.is_move_forced {
        reason.absorb(Reason::firing(cx.pt, graph.firings(edge.firings)[0]));
    }
    reason.before(cx, position, &[])
}

/// Why no branch of a round helps.
pub(super) fn reason_of_all_edges(
    cx: &Context<'_>,
    graph: &Graph,
    node: &Node,
    position: &Position,
) -> Reason {
    let mut reason = node.reason();
    for edge in &node.edges {
        reason.absorb(reason_along(cx, graph, position, edge));
    }
    reason.before(cx, position, &[])
}

/// The edges that a losing play may follow from the node, and how long that play is.
fn losing_edges(graph: &Graph, node: &Node, cause: Loss) -> (Vec<Edge>, u32) {
    // The nodes of a trap are reported one by one, so a target may not be lost yet. The play then
    // stays in the trap, but should not do so by firings of the system alone.
    let length = |edge: &Edge| match &graph[edge.target] {
        target if target.is_lost() => target.play_length.saturating_add(edge.firings.len),
        target if target.kind == Kind::Round => 0,
        _ => u32::MAX,
    };
    let best = match (cause, node.kind) {
        // The solver knows which move stays in the trap.
        (Loss::Trapped, Kind::Rest) => return (node.edges.to_vec(), u32::MAX),
        (Loss::Through(target), _) => Some(node.edge_to(target)),
        _ => node.edges.iter().rev().max_by_key(|edge| length(edge)),
    };
    (Vec::from_iter(best.cloned()), best.map_or(0, length))
}
