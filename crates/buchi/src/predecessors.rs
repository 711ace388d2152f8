//! An arena's edges reversed, in one array. Building it also validates the arena.

use crate::arena::Arena;
use crate::error::SolveError;
use crate::node::{NodeId, NodeMap, nodes};
use crate::stop::StopCheck;

/// For each node, the sources of the edges into it: one entry for each edge.
pub(crate) struct Predecessors {
    /// Where each node's part of `sources` starts, and at last where the array ends.
    starts: Vec<u32>,
    sources: Vec<NodeId>,
}

impl Predecessors {
    /// Reverses the edges, and also returns each node's number of successors.
    pub(crate) fn with_degrees(
        arena: &(impl Arena + ?Sized),
        stop_check: &mut StopCheck<impl FnMut() -> bool>,
    ) -> Result<(Self, NodeMap<u32>), SolveError> {
        let count = arena.node_count();
        if count > NodeId::LIMIT {
            return Err(SolveError::TooLarge);
        }
        let mut degrees = NodeMap::filled(0, count);
        let mut starts = vec![0_u32; count + 1];
        let mut edge_count = 0_u32;
        for node in nodes(count) {
            stop_check.step()?;
            for successor in arena.successors(node) {
                stop_check.step()?;
                if successor.index() >= count {
                    return Err(SolveError::UnknownNode(successor));
                }
                edge_count = edge_count.checked_add(1).ok_or(SolveError::TooLarge)?;
                starts[successor.index()] += 1;
                degrees[node] += 1;
            }
        }

        // Each entry first marks the end of its part, and moves to the start as the part fills.
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut sources = vec![NodeId::NONE; edge_count as usize];
        for node in nodes(count) {
            stop_check.step()?;
            for successor in arena.successors(node) {
                stop_check.step()?;
                let start = &mut starts[successor.index()];
                *start -= 1;
                sources[*start as usize] = node;
            }
        }
        Ok((Self { starts, sources }, degrees))
    }

    #[inline]
    pub(crate) fn of(&self, node: NodeId) -> &[NodeId] {
        let index = node.index();
        &self.sources[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}
