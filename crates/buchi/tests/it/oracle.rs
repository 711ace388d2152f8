//! Answers from the definitions, by brute force.

use petrisynth_buchi::{Arena, FlatArena, NodeId, Player, Rank};

/// The nodes that can be reached from `from` in one move or more.
fn reachable(from: NodeId, moves: impl Fn(NodeId) -> Vec<NodeId>) -> Vec<NodeId> {
    let mut seen = Vec::new();
    let mut stack = moves(from);
    while let Some(node) = stack.pop() {
        if !seen.contains(&node) {
            seen.push(node);
            stack.extend(moves(node));
        }
    }
    seen
}

/// Whether `player` wins every play from `start` that follows `choices`.
pub(crate) fn strategy_wins(
    arena: &FlatArena,
    player: Player,
    choices: &[Option<NodeId>],
    start: NodeId,
) -> bool {
    let moves = |node: NodeId| -> Vec<NodeId> {
        let free = arena.owner(node) != player;
        let allowed = |next: &NodeId| free || choices[node.index()] == Some(*next);
        arena.successors(node).filter(allowed).collect()
    };
    let avoiding = |node| match arena.is_accepting(node) {
        true => Vec::new(),
        false => moves(node),
    };
    let loses_at = |node| {
        let stuck = arena.owner(node) == player && moves(node).is_empty();
        stuck
            || match player {
                Player::System => reachable(node, avoiding).contains(&node),
                Player::Environment => {
                    arena.is_accepting(node) && reachable(node, moves).contains(&node)
                }
            }
    };
    !loses_at(start) && !reachable(start, moves).into_iter().any(loses_at)
}

/// The winner of each node, by trying every memoryless strategy of System.
pub(crate) fn winners(arena: &FlatArena) -> Vec<Player> {
    let mut strategies = vec![Vec::new()];
    for node in arena.nodes() {
        let mut options: Vec<_> = arena.successors(node).map(Some).collect();
        if options.is_empty() || arena.owner(node) == Player::Environment {
            options = vec![None];
        }
        strategies = (strategies.iter())
            .flat_map(|so_far| options.iter().map(move |&o| [&so_far[..], &[o]].concat()))
            .collect();
    }
    let wins = |node| (strategies.iter()).any(|s| strategy_wins(arena, Player::System, s, node));
    let winner = |node| match wins(node) {
        true => Player::System,
        false => Player::Environment,
    };
    arena.nodes().map(winner).collect()
}

/// The distances in an attractor, by iterating its definition on the nodes that are not `removed`.
pub(crate) fn distances(
    arena: &FlatArena,
    player: Player,
    target: impl Fn(NodeId) -> bool,
    removed: impl Fn(NodeId) -> bool,
) -> Vec<Option<u32>> {
    let mut distances = vec![None; arena.node_count()];
    for distance in 0..=arena.node_count() as u32 {
        let before = distances.clone();
        for node in arena.nodes().filter(|&node| !removed(node)) {
            let mut inside = (arena.successors(node).filter(|&next| !removed(next)))
                .map(|next| before[next.index()].is_some());
            let forced = match arena.owner(node) == player {
                true => inside.any(|inside| inside),
                false => inside.all(|inside| inside),
            };
            if target(node) || forced {
                distances[node.index()].get_or_insert(distance);
            }
        }
    }
    distances
}

/// The rank of each node, by the textbook algorithm, which starts each round afresh.
pub(crate) fn ranks(arena: &FlatArena) -> Vec<Option<Rank>> {
    let mut ranks = vec![None; arena.node_count()];
    for round in 0.. {
        let removed = |node: NodeId| ranks[node.index()].is_some();
        let safe = distances(arena, Player::System, |n| arena.is_accepting(n), removed);
        let trapped = |node: NodeId| round > 0 && safe[node.index()].is_none();
        let lost = distances(arena, Player::Environment, trapped, removed);
        if round > 0 && lost.iter().all(Option::is_none) {
            break;
        }
        for (rank, distance) in ranks.iter_mut().zip(lost) {
            *rank = rank.or(distance.map(|distance| Rank { round, distance }));
        }
    }
    ranks
}
