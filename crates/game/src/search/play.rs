//! Reads a losing play off a graph that the environment has won.

use std::collections::BTreeMap;

use petrisynth_buchi::LazySolution;
use petrisynth_check::{Explanation, Move};
use petrisynth_net::Stopped;
use petrisynth_net::arcs::places;

use super::completion::complete;
use super::context::Context;
use super::graph::Graph;
use super::node::{Kind, LOST, START};
use super::walk::Walk;

/// The longest play of the refutation: up to a loop that starves a place, or up to where the search
/// gave it up and then on to where the loss shows.
pub(super) fn explain(
    cx: &mut Context<'_>,
    graph: &Graph,
    solution: &LazySolution,
) -> Result<Option<Explanation>, Stopped> {
    let pt = cx.pt;
    let (mut moves, mut walk, mut node) = (Vec::new(), Walk::new(cx.net), START);
    // What the moves so far say of the tokens that are still there.
    let mut commitments = BTreeMap::new();
    let mut visited = BTreeMap::new();
    loop {
        let edge = match solution.choice(node) {
            Some(next) => graph[node].edge_to(next),
            None if graph[node].edges.is_empty() => break,
            None => &graph[node].edges[0],
        };
        node = walk.follow(graph, edge);
        for t in walk.firings.drain(..).chain(walk.cycle.drain(..)) {
            places(pt.preset(t)).for_each(|place| _ = commitments.remove(&place));
            moves.push(Move::Fire(t));
        }
        if node == LOST {
            break;
        }
        let position = graph.position(node).permuted(cx, &walk.symmetry);
        // A loss may have served a position with other commitments; the play takes over the node's.
        for token in position.tokens.iter().filter(|token| token.is_waiting()) {
            if commitments.insert(token.place, token.commitment) != Some(token.commitment) {
                let (place, allowed) = (token.place, cx.allowed_by(token).collect());
                moves.push(Move::Commit { place, allowed });
            }
        }
        cx.work(100 + 10 * position.size())?;
        let marking = Vec::from_iter(position.tokens.places());
        if let Some(start) = visited.insert((node, marking, position.obligations), moves.len()) {
            let (stem, cycle) = moves.split_at(start);
            let is_rest = graph[node].kind == Kind::Rest;
            match Explanation::from_lasso(pt, stem, cycle) {
                Some(explanation) => return Ok(Some(explanation)),
                // The loop is judged at a rest, unless it has none.
                None if is_rest
                    || cycle
                        .iter()
                        .filter_map(Move::firing)
                        .all(|t| pt.is_system_only(t)) =>
                {
                    break;
                }
                None => {}
            }
        }
    }
    complete(cx, moves)
}
