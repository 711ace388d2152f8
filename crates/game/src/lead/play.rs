//! The play of a lost game in which the system holds out longest.

use petrisynth_buchi::Solution;
use petrisynth_check::{Explanation, Move};
use petrisynth_net::Stopped;

use super::graph::Graph;
use super::growth::View;
use super::walk::Visit;
use crate::interner::Interner;

/// The graph is exact or of the upper bound, so the play meets only links.
pub(super) fn explain(
    graph: &mut Graph<'_, '_>,
    solution: &Solution,
) -> Result<Option<Explanation>, Stopped> {
    let (pt, mut visit) = (graph.rules.pt, Visit::initial(graph)?);
    // For each visit, the number of moves before it.
    let (mut seen, mut times) = (Interner::default(), Vec::new());
    let (mut moves, mut key) = (Vec::new(), Vec::new());
    loop {
        visit.key(graph, &mut key)?;
        if let (earlier, false) = seen.intern(&key) {
            let (stem, cycle) = moves.split_at(times[earlier]);
            return Ok(Explanation::from_lasso(pt, stem, cycle));
        }
        times.push(moves.len());
        let best = solution.best_move(&View::hopeful(graph), visit.node);
        let edge = graph.edges(visit.node).find(|edge| Some(edge.1) == best);
        let (Some(state), Some((Some(t), _))) = (graph.state(visit.node), edge) else {
            return Ok(Explanation::from_moves(pt, &moves));
        };
        visit = visit.follow(graph, &state.situations, t, |t, _| {
            moves.push(Move::Fire(t))
        })?;
    }
}
