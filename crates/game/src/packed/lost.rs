//! Marks, in a few passes over the graph, most of the nodes from which the system is bound to lose.
//!
//! A mark is always right, but a lost node may stay without one. Nearly all edges lead to a later
//! iteration, so a pass takes the iterations from last to first, and the parts of each in parallel.
//! Which nodes are missed can depend on the threads; the winner cannot.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use petrisynth_buchi::{Arena, NodeId, Player};
use petrisynth_net::{Pool, Stopped};

use super::part::{Graph, Kind, SHARDS};
use crate::tuning::whole::MAX_PASSES;

/// Nodes that are known to be lost, among them all lost leaves.
pub(super) struct KnownLost(Vec<AtomicBool>);

impl KnownLost {
    pub(super) fn find(
        graph: &Graph,
        pool: Pool,
        check: impl Fn() -> Result<(), Stopped> + Sync,
    ) -> Result<Self, Stopped> {
        let known_lost = Self((0..graph.node_count()).map(|_| false.into()).collect());
        for _ in 0..MAX_PASSES {
            // Each part's number, and how many of its nodes this pass has marked.
            let mut parts: [_; SHARDS] = std::array::from_fn(|part| (part, 0));
            for iteration in graph.iterations.windows(2).rev() {
                pool.try_for_each(&mut parts, |(part, marked)| {
                    *marked +=
                        known_lost.mark(graph, *part, iteration[0][*part]..iteration[1][*part]);
                    check()
                })?;
            }
            let marked: usize = parts.iter().map(|(_, marked)| marked).sum();
            if marked <= graph.node_count() / 256 || known_lost.contains(NodeId::new(0)) {
                break;
            }
        }
        Ok(known_lost)
    }

    /// Marks those of some nodes of a part that the marks so far show to be lost, and counts them.
    fn mark(&self, graph: &Graph, number: usize, positions: Range<usize>) -> usize {
        let (part, marks) = (&graph.parts[number], &self.0[graph.starts[number]..]);
        let is_lost = |&target: &NodeId| self.contains(target);
        let mut marked = 0;
        for position in positions.rev().filter(|&at| !marks[at].load(Relaxed)) {
            let (kind, targets) = (part.kinds[position], part.targets(position));
            let is_bound_to_lose = match kind.owner() {
                Player::System => kind == Kind::Lost || targets.iter().all(is_lost),
                Player::Environment => targets.iter().any(is_lost),
            };
            if is_bound_to_lose {
                marks[position].store(true, Relaxed);
                marked += 1;
            }
        }
        marked
    }

    #[inline]
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.0[node.index()].load(Relaxed)
    }
}
