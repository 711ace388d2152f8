//! The whole game under the exact rules, up to symmetry: the plain way to a verdict, and the
//! cross-check of the search.
//!
//! Steps that leave the class lead to one sink that is not accepting and has a loop, while lost
//! nodes have no successors. One Büchi solution then answers both questions. If the system wins,
//! it does so with the plays that leave the class counted as lost. If the environment can force it
//! to where it cannot move, it loses even with them counted as won.

mod evidence;
mod graph;
mod moves;
mod resolutions;
mod store;
mod watches;

use petrisynth_decision::Rules;
use petrisynth_net::{Control, RepresentedNet, Stopped};

use self::evidence::Guide;
use self::graph::{Graph, START};
use crate::solve::Finding;

/// Solves the game, unless that takes more than `effort` edges.
pub(crate) fn solve(
    net: &RepresentedNet,
    control: &Control,
    effort: u64,
) -> Result<Finding, Stopped> {
    let Ok(initial) = Rules::Exact.initial(net.pt()) else {
        return Ok(Finding::Outside(Vec::new()));
    };
    let graph = Graph::explore(net, &initial, control, effort)?;
    if !graph.is_whole() {
        let path = graph.shortest_way_out();
        let next = |node| path.get(&node).copied();
        return Guide::new(net, &graph, &next, control)
            .way_out()
            .map(Finding::Outside);
    }
    let solution = graph.solve(control)?;
    let best = |node| solution.best_move(graph.arena(), node);
    let mut guide = Guide::new(net, &graph, &best, control);
    Ok(match solution.rank(START) {
        None => Finding::Won(guide.plan()?),
        Some(rank) if rank.round == 0 => Finding::Lost(guide.losing_play()?),
        Some(_) => Finding::Outside(guide.way_out()?),
    })
}
