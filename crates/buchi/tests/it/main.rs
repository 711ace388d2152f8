//! The crate's tests, through its public interface.

mod checker;
mod generalized;
mod implicit;
mod lazy;
mod oracle;
mod pursuit;
mod scale;
mod spy;
mod stored;
mod whole;

use petrisynth_buchi::{Arena, FlatArena, NodeId, Player, Position};
use proptest::test_runner::{Config, RngSeed};

/// A seeded run of `cases` cases, or of `PROPTEST_CASES` if that is set.
fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// An arena from its nodes: `S` or `E` for the owner, `*` if accepting, and the successors.
fn arena(nodes: &[(&str, &[usize])]) -> FlatArena {
    let mut arena = FlatArena::new();
    for (kind, successors) in nodes {
        add(&mut arena, kind, successors.iter().copied());
    }
    arena
}

fn add(arena: &mut FlatArena, kind: &str, successors: impl IntoIterator<Item = usize>) {
    let owner = if kind.starts_with('S') {
        Player::System
    } else {
        Player::Environment
    };
    let successors = successors.into_iter().map(NodeId::new);
    arena.add_node(owner, kind.ends_with('*'), successors);
}

/// A node as a successor function describes it.
fn position(arena: &FlatArena, node: NodeId) -> Position<impl Iterator<Item = NodeId>> {
    Position {
        owner: arena.owner(node),
        accepting: arena.is_accepting(node),
        successors: arena.successors(node),
    }
}

/// An arena in which each node has a random kind and one to five random successors. Nearly all its
/// nodes lead to each other, and each player wins about half of them.
fn tangle(count: usize, kinds: &[&str], mut seed: u64) -> FlatArena {
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    let mut arena = FlatArena::new();
    for _ in 0..count {
        let (kind, degree) = (kinds[below(kinds.len())], 1 + below(5));
        add(&mut arena, kind, (0..degree).map(|_| below(count)));
    }
    arena
}

/// Every arena of `count` nodes without repeated edges.
fn all_arenas(count: usize) -> impl Iterator<Item = FlatArena> {
    let width = count + 2;
    (0..1_usize << (width * count)).map(move |code| {
        let mut arena = FlatArena::new();
        for bits in (0..count).map(|node| code >> (width * node)) {
            let successors = (0..count).filter(|next| bits >> (2 + next) & 1 == 1);
            add(&mut arena, ["S", "S*", "E", "E*"][bits & 3], successors);
        }
        arena
    })
}
