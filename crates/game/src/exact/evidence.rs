//! Reading a plan or a play off the solved game.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use petrisynth_buchi::{NodeId, Player, Solution};
use petrisynth_check::{Explanation, Move};
use petrisynth_decision::{Plan, PlanBuilder, Round};
use petrisynth_net::{Meter, Phase, Stopped, TransitionId};

use super::graph::{Graph, OUTSIDE, START};
use super::resolutions::refusing;
use super::walk::{Edges, Walk};
use crate::paths::shortest_path;

/// The plan of a system that wins by `choice`. Its stages are the rests that it reaches.
pub(super) fn plan(
    graph: &Graph<'_>,
    choice: impl Fn(NodeId) -> Option<NodeId>,
) -> Result<Plan, Stopped> {
    let (net, meter) = (graph.net, graph.meter(Phase::Solving));
    let finish_round = |mut walk: Walk, edges: &mut Edges<'_>, plan: &mut PlanBuilder<'_, _>| {
        while !graph.is_rest(walk.node) {
            let next = choice(walk.node).expect("the system wins here");
            edges.advance(&mut walk, next)?;
        }
        let round = Round::new(
            firings(&walk.moves),
            plan.stage_id(walk.node),
            walk.symmetry,
        );
        Ok(round.with_cycle(firings(&walk.cycle)))
    };
    let (mut edges, mut plan) = (Edges::new(graph, &meter), PlanBuilder::new(net));
    let opening = finish_round(Walk::new(net, START), &mut edges, &mut plan)?;
    while let Some(rest) = plan.pending() {
        let mut rounds = Vec::new();
        for edge in edges.steps(rest, None)? {
            let mut walk = Walk::new(net, rest);
            walk.follow(net, &edge);
            rounds.push(finish_round(walk, &mut edges, &mut plan)?);
        }
        // A terminating node may still carry ⊤, and wins by allowing nothing.
        plan.add_stage(refusing(&graph.node(rest).set), rounds);
    }
    Ok(plan.build(opening).expect("a won game holds a plan"))
}

/// The play in which the environment wins as fast as it can, and the system holds out as long as
/// it can. It ends at a lost node, or when a rest recurs with an obligation that is never met.
pub(super) fn losing_play(graph: &Graph<'_>, solution: &Solution) -> Result<Explanation, Stopped> {
    let (net, meter) = (graph.net, graph.meter(Phase::Solving));
    let mut edges = Edges::new(graph, &meter);
    let mut walk = Walk::new(net, START);
    // For each rest of the play, how many moves came before it.
    let mut rests = BTreeMap::new();
    let explanation = loop {
        if graph.is_rest(walk.node) {
            let reached = graph.node(walk.node).permuted(net, &walk.symmetry);
            if let Some(stem) = rests.insert((walk.node, reached), walk.moves.len()) {
                let (stem, cycle) = walk.moves.split_at(stem);
                break Explanation::from_lasso(net.pt(), stem, &[cycle, &walk.cycle].concat());
            }
        }
        let mut path = leave_component(graph, solution, walk.node, &meter)?;
        if path.is_empty() {
            path.extend(best_move(graph, solution, walk.node));
        }
        if path.is_empty() {
            break Explanation::from_moves(net.pt(), &walk.moves)
                .or_else(|| Explanation::from_lasso(net.pt(), &walk.moves, &walk.cycle));
        }
        for next in path {
            edges.advance(&mut walk, next)?;
        }
    };
    Ok(explanation.expect("the environment's strategy wins this play"))
}

/// The environment's winning move, or the system's longest defence.
///
/// Where the loss takes an endless play, the system allows as much as it can. A play in which a token
/// starves because it refuses to be served would convince nobody.
fn best_move(graph: &Graph<'_>, solution: &Solution, node: NodeId) -> Option<NodeId> {
    if graph.is_rest(node) || solution.rank(node).is_some_and(|rank| rank.round == 0) {
        return solution.best_move(&graph.arena(Player::System), node);
    }
    let permissions = |next| -> usize {
        let set = graph.node(next).set;
        let commitments = set
            .tokens()
            .filter_map(|(_, decision)| decision.commitment());
        commitments.map(|c| c.transitions().len()).sum()
    };
    let round = |next| solution.rank(next).map(|rank| rank.round);
    (graph.successors(node)).min_by_key(|&next| Reverse((round(next), permissions(next))))
}

/// The nodes by which the system best gets off the cycles through `node`; none if there is no
/// cycle.
///
/// To circle for ever would put off the loss in the arena, but is no play of the net unless it is
/// fair, and the fair cycles are the loops, which are edges out of the component.
fn leave_component(
    graph: &Graph<'_>,
    solution: &Solution,
    node: NodeId,
    meter: &Meter<'_>,
) -> Result<Vec<NodeId>, Stopped> {
    let has = |component: &[NodeId], node| component.binary_search(&node).is_ok();
    meter.work(graph.components().len())?;
    let Some(component) = graph.components().iter().find(|c| has(c, node)) else {
        return Ok(Vec::new());
    };
    let targets = component.iter().flat_map(|&from| graph.successors(from));
    let exit = (targets.filter(|&to| !has(component, to)))
        .min_by_key(|&to| Reverse(solution.rank(to)))
        .expect("a fair schedule leaves the component or is a loop");
    let within = |from| (graph.successors(from)).filter(|&to| to == exit || has(component, to));
    let path = shortest_path(node, exit, within, meter)?;
    Ok(path.expect("a component is connected").split_off(1))
}

/// The firings of a shortest play that leaves the class, and follows `choice` where there is one.
pub(super) fn way_out(
    graph: &Graph<'_>,
    choice: impl Fn(NodeId) -> Option<NodeId>,
) -> Result<Vec<TransitionId>, Stopped> {
    let meter = graph.meter(Phase::Solving);
    let successors = |node| {
        let chosen = choice(node);
        (graph.successors(node)).filter(move |&next| chosen.is_none_or(|chosen| chosen == next))
    };
    let path = shortest_path(START, OUTSIDE, successors, &meter)?;
    let (mut edges, mut walk) = (Edges::new(graph, &meter), Walk::new(graph.net, START));
    for &next in &path.expect("some play leaves the class")[1..] {
        edges.advance(&mut walk, next)?;
    }
    Ok(firings(&walk.moves))
}

fn firings(moves: &[Move]) -> Vec<TransitionId> {
    moves.iter().filter_map(Move::firing).collect()
}
