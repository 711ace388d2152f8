//! A two-player game as a plain labelled graph, which `formats` can draw.

use std::collections::HashMap;

use crate::buchi::{self, Arena, NodeId, Player, Solution, SolveError};
use crate::canon::{DynamicSubclassId, Instance};
use crate::decision::{DecisionSet, Representation, Status};
use crate::formats::{Graph, GraphEdge, GraphNode};
use crate::game::{Reduction, TwoPlayerGame};
use crate::net::{Control, Meter, Phase, RepresentedNet, Stopped, TransitionId};

/// The graph of a two-player game, for [`write_svg`](crate::formats::write_svg) or
/// [`write_dot`](crate::formats::write_dot).
///
/// Under a reduction, a node of a net with symmetries shows its canonical [`Representation`]: one
/// dynamic token to a line, and then each dynamic subclass with its cardinality and a colour that
/// it may hold. An edge shows the symbolic modes that it fires, in the subclasses of its source,
/// where `Z1.2` is the second element of `Z1`. Otherwise a node shows its decision set, and an edge
/// its transitions. The winner's moves are marked along the plays that they allow.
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
/// If `game` turns out to be built from another net.
pub fn two_player_graph(
    net: &RepresentedNet,
    game: &TwoPlayerGame,
    control: &Control,
) -> Result<Graph, Stopped> {
    let played = winning_moves(game, &solve(game, control)?);
    let meter = Meter::new(control, Phase::Drawing);
    meter.allocate(game.edge_count() * size_of::<GraphEdge>());
    let show = |set| Shown::new(net, game.reduction(), set);

    let mut graph = Graph::new(net.pt().name());
    let (mut ids, mut nodes) = (Vec::new(), HashMap::new());
    for node in game.nodes() {
        let set = game.decision_set(net, node);
        let is_lost = matches!(game.rules().status(net.pt(), &set), Status::Lost(_));
        let shown = show(set);
        let label = shown.label(net);
        meter.add_nodes(1);
        meter.reserve((size_of::<GraphNode>() + BYTES_PER_LETTER * label.len()) as u64)?;
        let drawn = GraphNode::new(label)
            .with_initial(node == game.initial())
            .with_env(game.owner(node) == Player::Environment)
            .with_accepting(game.is_accepting(node))
            .with_lost(is_lost);
        ids.push(graph.add_node(drawn));
        nodes.insert(shown, node);
    }
    for from in game.nodes() {
        meter.check()?;
        // The game does not keep what its edges fire, so the firings are made again.
        let set = game.decision_set(net, from);
        let source = show(set.clone());
        let mut labels = HashMap::<NodeId, Vec<String>>::new();
        let steps = (!set.has_top()).then(|| game.rules().successors(net.pt(), &set));
        for (step, target) in steps.into_iter().flatten() {
            if let (Some(transition), Ok(target)) = (step.firing(), target) {
                let lines = labels.entry(nodes[&show(target)]).or_default();
                let line = source.firing(net, &set, transition);
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
        }
        for to in game.successors(from) {
            let mut edge = GraphEdge::new(ids[from.index()], ids[to.index()]);
            if let Some(lines) = labels.get(&to) {
                edge = edge.with_label(lines.join("\n"));
            }
            graph.add_edge(edge.with_chosen(played[from.index()] == Some(to)));
        }
    }
    Ok(graph)
}

/// What a label and the node that it shows take for each byte of its text, roughly.
const BYTES_PER_LETTER: usize = 8;

fn solve(game: &TwoPlayerGame, control: &Control) -> Result<Solution, Stopped> {
    let meter = Meter::new(control, Phase::Solving);
    meter.set_nodes(game.node_count());
    let solution = meter.with_stop(|stop| match buchi::solve(game, stop) {
        Err(SolveError::Stopped) => None,
        solution => Some(solution),
    })?;
    // A game that was built is well formed, so all that is left to go wrong is its size.
    solution.map_err(|_| meter.too_large())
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

/// What a node shows. Two decision sets belong to one node exactly when they show the same.
#[derive(PartialEq, Eq, Hash)]
enum Shown {
    Set(DecisionSet),
    Orbit(Representation),
}

impl Shown {
    fn new(net: &RepresentedNet, reduction: Reduction, set: DecisionSet) -> Self {
        if reduction == Reduction::None || net.signature().is_trivial() {
            return Self::Set(set);
        }
        let orbit = Representation::new(net, &set).expect("the game is of this net");
        Self::Orbit(orbit.canonical())
    }

    fn label(&self, net: &RepresentedNet) -> String {
        let (mut lines, subclasses) = match self {
            Self::Set(set) => (token_lines(net, set), Vec::new()),
            Self::Orbit(orbit) => (dynamic_token_lines(net, orbit), subclass_lines(net, orbit)),
        };
        if lines.is_empty() {
            lines.push("∅".to_owned());
        }
        [lines, subclasses].concat().join("\n")
    }

    /// The name of a transition that fires in `set`, which is one of this node's decision sets.
    fn firing(&self, net: &RepresentedNet, set: &DecisionSet, transition: TransitionId) -> String {
        let Self::Orbit(orbit) = self else {
            return net.display_transition(transition).to_string();
        };
        let mode = (orbit.assignment_for(net, set))
            .and_then(|assignment| orbit.mode_of(net, &assignment, transition).ok())
            .expect("the set is in the orbit");
        let element = |instance: &Instance| {
            let name = subclass_name(&instance.subclass());
            match orbit.dynamic().subclass(instance.subclass()).cardinality() {
                1 => name,
                _ => format!("{name}.{}", instance.element() + 1),
            }
        };
        let name = net.symmetric().transition_name(mode.transition());
        applied(name, mode.instances().iter().map(element))
    }
}

fn token_lines(net: &RepresentedNet, set: &DecisionSet) -> Vec<String> {
    let lines = set.tokens().map(|(place, decision)| {
        let name = |&t: &_| net.display_transition(t).to_string();
        let allowed = decision
            .commitment()
            .map(|c| c.transitions().iter().map(name));
        token_line(
            net.display_place(place).to_string(),
            net.pt().is_env(place),
            allowed,
        )
    });
    lines.collect()
}

fn dynamic_token_lines(net: &RepresentedNet, orbit: &Representation) -> Vec<String> {
    let symmetric = net.symmetric();
    let name = |head, tuple: &[_]| applied(head, tuple.iter().map(subclass_name));
    let lines = orbit.tokens(net).into_iter().map(|token| {
        let allowed = token.commitment.map(|allowed| {
            (allowed.into_iter()).map(|t| name(symmetric.transition_name(t.transition), &t.mode))
        });
        let place = name(symmetric.place_name(token.place), &token.tuple);
        token_line(place, symmetric.is_env(token.place), allowed)
    });
    lines.collect()
}

/// The environment's token always allows everything, so only its place is shown.
fn token_line(
    place: String,
    is_env: bool,
    allowed: Option<impl Iterator<Item = String>>,
) -> String {
    match allowed {
        _ if is_env => place,
        None => format!("{place}: ⊤"),
        Some(allowed) => format!("{place}: {{{}}}", Vec::from_iter(allowed).join(", ")),
    }
}

/// Lines such as `|Z1| = 2, e.g. c1`. The colour tells the class and the static subclass.
fn subclass_lines(net: &RepresentedNet, orbit: &Representation) -> Vec<String> {
    let (dynamic, assignment) = (orbit.dynamic(), orbit.dynamic().assignment());
    let lines = dynamic.subclasses().map(|id| {
        let colour = assignment
            .colours_of(id)
            .next()
            .expect("no subclass is empty");
        let (name, colour) = (subclass_name(&id), net.symmetric().colour_name(colour));
        format!(
            "|{name}| = {}, e.g. {colour}",
            dynamic.subclass(id).cardinality()
        )
    });
    lines.collect()
}

/// The subclasses are numbered as in [`Representation::display`].
fn subclass_name(id: &DynamicSubclassId) -> String {
    format!("Z{}", id.index() + 1)
}

fn applied(head: &str, arguments: impl ExactSizeIterator<Item = String>) -> String {
    match arguments.len() {
        0 => head.to_owned(),
        _ => format!("{head}({})", Vec::from_iter(arguments).join(", ")),
    }
}
