//! Times the Büchi solvers on random arenas and on arenas that force many rounds.
//!
//! `cargo run --release -p petrisynth-benches --bin buchi [NODES]` prints a Markdown table. Each
//! figure is one run on one thread, without the time to build the arena. Every solution is checked,
//! and the search on the fly, from node 0, must agree with it.

use std::convert::Infallible;
use std::error::Error;
use std::time::{Duration, Instant};

use petrisynth::buchi::Player::{Environment, System};
use petrisynth::buchi::{
    Arena, FlatArena, LazyArena, LazyError, NodeId, Player, solve, solve_lazily,
};

/// How long the search on the fly may take on one arena.
const PATIENCE: Duration = Duration::from_secs(10);

fn main() -> Result<(), Box<dyn Error>> {
    let nodes = match std::env::args().nth(1) {
        Some(nodes) => nodes.parse::<usize>()?.max(1000),
        None => 10_000_000,
    };
    println!(
        "| Arena | Nodes | Edges | Rounds | Won by System | Solve (s) | Check (s) \
         | On the fly (s) | Edges explored |"
    );
    println!("|---|{}", "--:|".repeat(8));
    report("random, 1 in 2 accepting", &random(nodes / 10, 2))?;
    report("random, 1 in 2 accepting", &random(nodes, 2))?;
    report("random, 1 in 100 accepting", &random(nodes, 100))?;
    report("ladder", &ladder(nodes / 2, 0))?;
    report("ladder with a tail", &ladder(nodes / 1000, nodes / 500))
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

/// Hands out the edges of a whole arena one by one.
struct Revealed<'a> {
    arena: &'a FlatArena,
    given: Vec<u32>,
}

impl LazyArena for Revealed<'_> {
    type Error = Infallible;

    fn owner(&self, node: NodeId) -> Player {
        self.arena.owner(node)
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.arena.is_accepting(node)
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Infallible> {
        let given = &mut self.given[node.index()];
        let next = self.arena.successors(node).nth(*given as usize);
        *given += u32::from(next.is_some());
        Ok(next)
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn report(name: &str, arena: &FlatArena) -> Result<(), Box<dyn Error>> {
    let (nodes, edges, start) = (arena.node_count(), arena.edge_count(), NodeId::new(0));
    let (solution, solving) = timed(|| solve(arena, || false));
    let solution = solution?;
    let (verdict, checking) = timed(|| solution.check(arena, || false));
    verdict?;

    let given = vec![0; nodes];
    let mut revealed = Revealed { arena, given };
    let (began, mut calls) = (Instant::now(), 0_u64);
    let stop = || {
        calls += 1;
        calls.is_multiple_of(256) && began.elapsed() > PATIENCE
    };
    let searching = match timed(|| solve_lazily(&mut revealed, start, stop)) {
        (Err(LazyError::Stopped), _) => format!("over {}", PATIENCE.as_secs()),
        (Ok(lazy), time) if lazy.winner() == solution.winner(start) => format!("{time:.2}"),
        _ => return Err(format!("the solvers disagree on: {name}").into()),
    };

    let last = arena.nodes().filter_map(|node| solution.rank(node)).max();
    let rounds = last.map_or(0, |rank| rank.round);
    let share = 100.0 * solution.region(System).count() as f64 / nodes as f64;
    let explored: u64 = revealed.given.iter().map(|&given| u64::from(given)).sum();
    println!(
        "| {name} | {nodes} | {edges} | {rounds} | {share:.0} % | {solving:.2} | {checking:.2} \
         | {searching} | {explored} |"
    );
    Ok(())
}
