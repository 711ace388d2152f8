//! A two-player game as a plain labelled graph, which `formats` can draw.

use std::collections::HashMap;

use crate::buchi::{self, Arena, NodeId, Player, Solution};
use crate::decision::{DecisionSet, Status, Step};
use crate::formats::{Graph, GraphEdge, GraphNode};
use crate::game::{Reduction, Representation, TwoPlayerGame};
use crate::net::{
    Control, Limit, Phase, Progress, RepresentedNet, StopReason, Stopped, TransitionId,
};

/// The graph of a two-player game, for [`write_svg`](crate::formats::write_svg) or
/// [`write_dot`](crate::formats::write_dot).
///
/// A node shows its decision set in the user's names, one token to a line; under a reduction it
/// shows one member of its orbit. An edge shows the transitions that it fires. The winner's moves
/// are marked along the plays that they allow.
///
/// ```
/// use petrisynth::decision::Rules;
/// use petrisynth::game::{Reduction, TwoPlayerGame};
/// use petrisynth::net::Control;
/// use petrisynth::{Example, formats, synthesize, two_player_graph};
///
/// let control = Control::default();
/// let synthesis = synthesize(Example::named("whac-a-mole").unwrap().text())?;
/// let game = TwoPlayerGame::build(synthesis.net(), Rules::Paper, Reduction::Canonical, &control)?;
/// let graph = two_player_graph(synthesis.net(), &game, &control)?;
/// assert_eq!((graph.node_count(), graph.edge_count()), (game.node_count(), game.edge_count()));
/// formats::write_dot(&graph, std::io::stdout())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `control` is cancelled or one of its limits is reached.
///
/// # Panics
///
/// It may, if `game` was built from another net.
pub fn two_player_graph(
    net: &RepresentedNet,
    game: &TwoPlayerGame,
    control: &Control,
) -> Result<Graph, Stopped> {
    let played = winning_moves(game, &solve(game, control)?);
    let mut graph = Graph::new(net.pt().name());
    let mut ids = Vec::with_capacity(game.node_count());
    let mut bytes = game.edge_count() * size_of::<GraphEdge>();
    for node in game.nodes() {
        control.check(Progress::new(
            Phase::Drawing,
            ids.len() as u64,
            bytes as u64,
        ))?;
        let set = game.decision_set(net, node);
        let label = label(net, &set);
        bytes += size_of::<GraphNode>() + label.len();
        let drawn = GraphNode::new(label)
            .with_initial(node == game.initial())
            .with_env(game.owner(node) == Player::Environment)
            .with_accepting(game.is_accepting(node))
            .with_lost(matches!(
                game.rules().status(net.pt(), &set),
                Status::Lost(_)
            ));
        ids.push(graph.add_node(drawn));
    }
    for from in game.nodes() {
        control.check(Progress::new(
            Phase::Drawing,
            ids.len() as u64,
            bytes as u64,
        ))?;
        let firings = firings(net, game, from);
        for to in game.successors(from) {
            let mut edge = GraphEdge::new(ids[from.index()], ids[to.index()]);
            if !firings.is_empty() {
                let target = Identity::of(net, game, game.decision_set(net, to));
                edge = edge.with_label(
                    firings
                        .get(&target)
                        .map_or(String::new(), |t| list(net, t, "\n")),
                );
            }
            graph.add_edge(edge.with_chosen(played[from.index()] == Some(to)));
        }
    }
    Ok(graph)
}

fn solve(game: &TwoPlayerGame, control: &Control) -> Result<Solution, Stopped> {
    let progress = Progress::new(Phase::Solving, game.node_count() as u64, 0);
    let mut verdict = Ok(());
    let solution = buchi::solve(game, || {
        verdict = control.check(progress);
        verdict.is_err()
    });
    verdict?;
    // A game that was built is well formed, so all that is left to go wrong is its size.
    let too_large = StopReason::Limit(Limit::Nodes(game.node_count() as u64));
    solution.map_err(|_| Stopped::new(too_large, progress))
}

/// The winner's move at each of its nodes that its strategy reaches.
fn winning_moves(game: &TwoPlayerGame, solution: &Solution) -> Vec<Option<NodeId>> {
    let mut moves = vec![None; game.node_count()];
    let mut seen = vec![false; game.node_count()];
    let mut pending = vec![game.initial()];
    while let Some(node) = pending.pop() {
        if std::mem::replace(&mut seen[node.index()], true) {
            continue;
        }
        moves[node.index()] = solution.choice(node);
        match solution.choice(node) {
            Some(next) => pending.push(next),
            None => pending.extend(game.successors(node)),
        }
    }
    moves
}

/// What makes two decision sets the same node.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Set(DecisionSet),
    Orbit(Representation),
}

impl Identity {
    fn of(net: &RepresentedNet, game: &TwoPlayerGame, set: DecisionSet) -> Self {
        let reduced = game.reduction() != Reduction::None;
        let orbit = reduced
            .then(|| Representation::new(net, &set).ok())
            .flatten();
        orbit.map_or(Self::Set(set), |orbit| Self::Orbit(orbit.canonical()))
    }
}

/// The transitions that fire at a node, by the node that they lead to. The game does not keep them.
fn firings(
    net: &RepresentedNet,
    game: &TwoPlayerGame,
    node: NodeId,
) -> HashMap<Identity, Vec<TransitionId>> {
    let set = game.decision_set(net, node);
    let mut firings = HashMap::<_, Vec<_>>::new();
    if set.has_top() {
        return firings;
    }
    for successor in game.rules().successors(net.pt(), &set) {
        if let (Step::Fire(transition), Ok(target)) = successor {
            let transitions = firings.entry(Identity::of(net, game, target)).or_default();
            if transitions.last() != Some(&transition) {
                transitions.push(transition);
            }
        }
    }
    firings
}

fn list(net: &RepresentedNet, transitions: &[TransitionId], separator: &str) -> String {
    let names = transitions
        .iter()
        .map(|&t| net.display_transition(t).to_string());
    names.collect::<Vec<_>>().join(separator)
}

fn label(net: &RepresentedNet, set: &DecisionSet) -> String {
    let lines = set.tokens().map(|(place, decision)| {
        let name = net.display_place(place);
        match decision.commitment() {
            _ if net.pt().is_env(place) => name.to_string(),
            None => format!("{name}: ⊤"),
            Some(commitment) => {
                format!("{name}: {{{}}}", list(net, commitment.transitions(), ", "))
            }
        }
    });
    let label = lines.collect::<Vec<_>>().join("\n");
    if label.is_empty() {
        "∅".to_owned()
    } else {
        label
    }
}
