//! The questions that are put to the game, in the order in which their answers are preferred.

use petrisynth_buchi::{NodeId, Player, Solution};
use petrisynth_check::class_witness;
use petrisynth_decision::Rules;
use petrisynth_net::{Control, RepresentedNet, Stopped, TransitionId};

use super::evidence::{losing_play, plan, way_out};
use super::graph::{Graph, START};
use super::node::Node;
use crate::outcome::Outcome;

/// Decides the game. A loss comes with its explanation.
pub(crate) fn solve(net: &RepresentedNet, control: &Control) -> Result<Outcome, Stopped> {
    let outside = |firings: Vec<TransitionId>| {
        Outcome::Outside(class_witness(net.pt(), &firings).expect("the play leaves the class"))
    };
    let Ok(initial) = Rules::Exact.initial(net.pt()) else {
        return Ok(outside(Vec::new()));
    };
    let mut graph = Graph::explore(net, &Node::new(initial), control)?;
    if !graph.is_complete() {
        return way_out(&graph, |_| None).map(outside);
    }

    // Does the system win and always come to rest? If not, can it be driven to a lost node? It
    // cannot from where it may loop, so then loops would not help.
    let resting = graph.solve(Player::Environment)?;
    match resting.rank(START) {
        None => return plan(&graph, |node| resting.choice(node)).map(Outcome::Realizable),
        Some(rank) if rank.round == 0 => return lost(&graph, &resting),
        Some(_) => graph.add_loops()?,
    }
    if !graph.is_complete() {
        return way_out(&graph, |_| None).map(outside);
    }

    // Does it win with loops? It takes one only from where it has no other win.
    if graph.has_loops() {
        let looping = graph.solve(Player::Environment)?;
        let without = |node: NodeId| (node.index() < resting.node_count()).then_some(&resting);
        let choice = |node| (without(node).and_then(|s| s.choice(node))).or(looping.choice(node));
        if looping.winner(START) == Player::System {
            return plan(&graph, choice).map(Outcome::Realizable);
        }
    }

    // Does it lose even if the plays that leave the class count as won? If not, those plays decide.
    let lenient = graph.solve(Player::System)?;
    match lenient.winner(START) {
        Player::Environment => lost(&graph, &lenient),
        Player::System => way_out(&graph, |node| lenient.choice(node)).map(outside),
    }
}

fn lost(graph: &Graph<'_>, solution: &Solution) -> Result<Outcome, Stopped> {
    Ok(Outcome::Unrealizable(Some(losing_play(graph, solution)?)))
}
