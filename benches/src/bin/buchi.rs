//! Times the Büchi solvers on random arenas, on pursuits, and on arenas that force many rounds.
//!
//! `cargo run --release -p petrisynth-benches --bin buchi [NODES]` prints a Markdown table. Each
//! figure is one run on one thread. A game is given by a successor function, from which the arena is
//! built, solved and checked. The solver on the fly gets the same function, and must agree.

#[path = "../../../crates/buchi/tests/it/pursuit.rs"]
mod pursuit;

use std::error::Error;
use std::hash::Hash;
use std::time::Instant;

use petrisynth::buchi::Player::{Environment, System};
use petrisynth::buchi::{Arena, FlatArena, NodeId, Player, Position, solve, solve_implicit};
use pursuit::pursuit;

fn main() -> Result<(), Box<dyn Error>> {
    let nodes = match std::env::args().nth(1) {
        Some(nodes) => nodes.parse::<usize>()?.max(1000),
        None => 10_000_000,
    };
    println!(
        "| Arena | Nodes | Edges | Rounds | Won by System | Build (s) | Solve (s) | Check (s) \
         | On the fly (s) | Nodes met | On the fly / build and solve |"
    );
    println!("|---|{}", "--:|".repeat(10));
    for (name, side, beat) in [
        ("pursuit", 17, 17),
        ("pursuit", 30, 30),
        ("pursuit with a refuge", 30, 28),
    ] {
        report(
            name,
            ([side / 2, side - 1], [0, 0], true),
            pursuit(side, beat),
        )?;
    }
    report_arena("random, 1 in 2 accepting", &random(nodes / 10, 2))?;
    report_arena("random, 1 in 2 accepting", &random(nodes, 2))?;
    report_arena("random, 1 in 100 accepting", &random(nodes, 100))?;
    report_arena("ladder", &ladder(nodes / 2, 0))?;
    report_arena("ladder with a tail", &ladder(nodes / 1000, nodes / 500))
}

/// Each node has a random owner and one to five random successors.
fn random(nodes: usize, accepting_one_in: usize) -> FlatArena {
    let mut state = 0x2545_F491_4F6C_DD1D_u64;
    let mut below = |bound: usize| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (((state >> 32) * bound as u64) >> 32) as usize
    };
    let mut arena = FlatArena::new();
    for _ in 0..nodes {
        let owner = [System, Environment][below(2)];
        let (accepting, degree) = (below(accepting_one_in) == 0, 1 + below(5));
        let successors = (0..degree).map(|_| NodeId::new(below(nodes)));
        arena.add_node(owner, accepting, successors);
    }
    arena
}

/// At each rung System may wait, or go through an accepting node to the next. The last has no
/// next, so each round removes one rung, and the textbook algorithm takes quadratic time.
///
/// The tail is a path to a node that can enter at any rung and prefers the next to be lost. Each
/// round then breaks the strategy of the whole tail, which is the worst case for [`solve`] too.
fn ladder(rungs: usize, tail: usize) -> FlatArena {
    let entry = |rung: usize| NodeId::new(tail + 2 * rung);
    let mut arena = FlatArena::new();
    for next in 1..tail {
        arena.add_node(Environment, false, [NodeId::new(next)]);
    }
    if tail > 0 {
        arena.add_node(System, false, (0..rungs).rev().map(entry));
    }
    for rung in 0..rungs {
        let waiting = NodeId::new(entry(rung).index() + 1);
        arena.add_node(Environment, true, [waiting]);
        let onward = (rung + 1 < rungs).then(|| entry(rung + 1));
        arena.add_node(System, false, [waiting].into_iter().chain(onward));
    }
    arena
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn report_arena(name: &str, arena: &FlatArena) -> Result<(), Box<dyn Error>> {
    report(name, NodeId::new(0), |&node| Position {
        owner: arena.owner(node),
        accepting: arena.is_accepting(node),
        successors: arena.successors(node),
    })
}

fn report<S: Copy + Eq + Hash, I: IntoIterator<Item = S>>(
    name: &str,
    start: S,
    position: impl Fn(&S) -> Position<I> + Copy,
) -> Result<(), Box<dyn Error>> {
    let (built, building) = timed(|| FlatArena::from_successors([start], position, || false));
    let (arena, _) = built?;
    let (solution, solving) = timed(|| solve(&arena, || false));
    let solution = solution?;
    let (verdict, checking) = timed(|| solution.check(&arena, || false));
    verdict?;
    let (found, searching) = timed(|| solve_implicit(start, position, || false));
    let found = found?;
    if found.winner() != solution.winner(NodeId::new(0)) {
        return Err(format!("the solvers disagree on: {name}").into());
    }

    let (nodes, edges) = (arena.node_count(), arena.edge_count());
    let last = arena.nodes().filter_map(|node| solution.rank(node)).max();
    let rounds = last.map_or(0, |rank| rank.round);
    let share = 100.0 * solution.region(System).count() as f64 / nodes as f64;
    println!(
        "| {name} | {nodes} | {edges} | {rounds} | {share:.0} % | {building:.2} | {solving:.2} \
         | {checking:.2} | {searching:.2} | {} | {:.1} |",
        found.state_count(),
        searching / (building + solving),
    );
    Ok(())
}
