//! Sets of nodes in which the environment can keep the play without its ever accepting.
//!
//! The system has tried all firings there, but few commitments, since there are too many to try. So
//! we suppose that the trap is lost, and work out for which reasons: the least ones that satisfy the
//! usual rules at all its nodes at once. A proposal to which none of them applies may be a way out.
//! If there is no such proposal, the environment can answer every commitment as it answers one that
//! was tried, for ever, and the supposition is right.

use ahash::AHashSet;
use petrisynth_buchi::NodeId;
use petrisynth_net::Stopped;

use super::explorer::Explorer;
use super::loss::{reason_of_all_edges, reason_of_move};
use super::node::{Edge, Kind};
use super::proposal::novel_proposal;
use super::reason::Reason;

/// The edges that may lead out of the trap. If there are none, each node has its reason.
pub(super) fn exits(
    explorer: &mut Explorer<'_>,
    trap: &[NodeId],
) -> Result<Vec<(NodeId, Edge)>, Stopped> {
    let members = AHashSet::from_iter(trap.iter().copied());
    let vetoes = Vec::from_iter(trap.iter().map(|&id| explorer.graph[id].reason()));
    let (mut exits, mut has_grown) = (Vec::new(), true);
    while exits.is_empty() && std::mem::take(&mut has_grown) {
        // Later nodes are mostly successors of earlier ones.
        for &id in trap.iter().rev() {
            match supposed_reason(explorer, id, &members)? {
                Ok(reason) => has_grown |= replace_reason(explorer, id, reason),
                Err(exit) => exits.push((id, exit)),
            }
        }
    }
    for (&id, vetoes) in trap.iter().zip(vetoes) {
        if exits.is_empty() {
            explorer.graph[id].has_own_reason = true;
        } else {
            replace_reason(explorer, id, vetoes);
        }
    }
    Ok(exits)
}

/// The node's reason so far, and what its successors' reasons add to it; or else a way out.
fn supposed_reason(
    explorer: &mut Explorer<'_>,
    id: NodeId,
    trap: &AHashSet<NodeId>,
) -> Result<Result<Reason, Edge>, Stopped> {
    let position = explorer.graph.position(id);
    let (cx, graph) = (&explorer.cx, &explorer.graph);
    let node = &graph[id];
    let mut reason = match node.kind {
        Kind::Round => reason_of_all_edges(cx, graph, node, &position),
        Kind::Rest => {
            let stays = node.edges.iter().find(|edge| trap.contains(&edge.target));
            reason_of_move(cx, graph, node, &position, stays.expect("it is trapped"))
        }
        Kind::Commit => match novel_proposal(explorer, id)? {
            Ok(exit) => return Ok(Err(exit)),
            Err(reason) => reason,
        },
    };
    let Explorer { cx, graph, .. } = explorer;
    reason.absorb(graph[id].reason());
    cx.work((1 + graph[id].edges.len()) * (30 + position.size() + 8 * reason.size()))?;
    Ok(Ok(reason.before(cx, &position, &[])))
}

/// Tells whether that is a change.
fn replace_reason(explorer: &mut Explorer<'_>, id: NodeId, reason: Reason) -> bool {
    let (meter, node) = (explorer.cx.meter, &mut explorer.graph[id]);
    let is_new = reason != node.reason();
    node.update(meter, |node| node.set_reason(reason));
    is_new
}
