//! After one branch of a round has failed, drops those that would fail in the same way.

use petrisynth_buchi::NodeId;
use petrisynth_net::Stopped;

use super::branch::Branch;
use super::explorer::Explorer;
use super::loss::{reason_along, refuting_line};
use super::node::{Edge, Kind, LOST, Untried};
use super::position::Position;
use super::symmetries::orbit;
use crate::options::Pruning;

pub(super) fn prune_after_failure(explorer: &mut Explorer<'_>, id: NodeId) -> Result<(), Stopped> {
    let (graph, node) = (&explorer.graph, &explorer.graph[id]);
    let has_more = matches!(&node.untried, Untried::Branches(rest) if !rest.is_empty());
    let failed = node
        .edges
        .last()
        .filter(|edge| graph[edge.target].is_lost());
    let Some(edge) = failed
        .filter(|_| has_more && node.kind == Kind::Round)
        .cloned()
    else {
        return Ok(());
    };
    let position = graph.enter(&mut explorer.cx, id);
    if explorer.options.prunes(Pruning::Learning) {
        refute_early(explorer, id, &position, &edge);
    }
    if explorer.options.prunes(Pruning::SymmetricMoves) {
        drop_symmetric(explorer, id, &position, &edge)?;
    }
    Ok(())
}

/// Gives the node up if the environment can win from it without waiting for the round to end.
///
/// Each try costs an analysis, so they are limited to the nodes that the failure took, and to games
/// whose plays end, in which an analysis tells much.
fn refute_early(explorer: &mut Explorer<'_>, id: NodeId, position: &Position, failed: &Edge) {
    let Explorer {
        cx, graph, killers, ..
    } = explorer;
    if failed.target == LOST || graph[failed.target].parent.0 != id || !cx.facts().plays_end() {
        return;
    }
    let tries = graph.node_count() - failed.target.index();
    let line = refuting_line(cx, graph, failed);
    if let Some(reason) = killers.refute_early(cx, position, &line, tries) {
        graph[id].update(cx.meter, |node| {
            (node.untried, node.has_own_reason) = (Untried::Nothing, true);
            node.set_reason(reason);
        });
    }
}

/// A failure that rests on no decision is that of all symmetric firings too.
fn drop_symmetric(
    explorer: &mut Explorer<'_>,
    id: NodeId,
    position: &Position,
    failed: &Edge,
) -> Result<(), Stopped> {
    let Explorer { cx, graph, .. } = explorer;
    let firings = graph.firings(failed.firings);
    if !cx.net.signature().is_trivial()
        && let Some(&t) = firings.first()
        && reason_along(cx, graph, position, failed).is_empty()
    {
        let generators = graph.symmetries.stabiliser(cx, position)?;
        let orbit = orbit(cx, t, &generators)?;
        if let Untried::Branches(branches) = &mut graph[id].untried {
            branches.retain(|branch| !matches!(branch, Branch::Fire(u) if orbit.contains(u)));
        }
    }
    Ok(())
}
