//! One share of the nodes, and its three jobs in an iteration: expand, receive, link.
//!
//! Each job reads only the shard's own data and the shape graph, so its result does not depend on
//! which thread does it, or when.

use fixedbitset::FixedBitSet;
use petrisynth_buchi::NodeId;
use petrisynth_decision::Rules;
use petrisynth_net::Meter;

use super::account::{Account, check_with};
use super::bits::Packed;
use super::expand::{Context, Expander};
use super::halt::Halt;
use super::part::{Kind, Part, SHARDS, provisional};
use super::shape::ShapeId;
use super::shape_graph::Exits;
use super::store::Store;

/// How many nodes or edges are handled between two checks of the meter.
const CHUNK: usize = 1 << 12;

/// The nodes that a shard can number, with room for one more chunk.
const CAPACITY: usize = NodeId::LIMIT / SHARDS - CHUNK;

/// Aligned so that no two threads write to one cache line.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Shard<const W: usize> {
    number: usize,
    pub(super) store: Store<W>,
    pub(super) expander: Expander<W>,
    /// The nodes that are expanded. Those of the present iteration have no edges yet: their `ends`
    /// are positions among the buffer's successors, until they are linked.
    pub(super) part: Part,
    /// How many nodes have their edges.
    linked: usize,
    /// The shapes of new nodes that the shape graph has yet to open.
    pub(super) unopened: Vec<ShapeId>,
    account: Account,
}

impl<const W: usize> Shard<W> {
    pub(super) fn new(number: usize) -> Self {
        Self {
            number,
            ..Self::default()
        }
    }

    /// Expands waiting nodes, oldest first, until they have `quota` successors.
    pub(super) fn expand(&mut self, cx: &Context<'_, W>, quota: usize) -> Result<(), Halt> {
        self.expander.buffer.clear(quota / 4);
        let waiting = &self.store.nodes[self.linked..];
        for &node in waiting.iter().take(4 * quota) {
            let kind = self.expander.expand(cx, node)?;
            let made = self.expander.buffer.owners.len();
            let end = u32::try_from(made).map_err(|_| cx.meter.too_large())?;
            self.part.kinds.push(kind);
            self.part.ends.push(end);
            if made >= quota {
                break;
            }
        }
        let expanded = &waiting[..self.part.kinds.len() - self.linked];
        for run in expanded.chunk_by(|a, b| a.shape == b.shape) {
            self.expander.count(cx, run)?;
        }
        self.expander.buffer.poll(cx.meter, 0)
    }

    /// Answers each node of the batches that have come with its id, and keeps those that are new.
    pub(super) fn receive(&mut self, cx: &Context<'_, W>) -> Result<(), Halt> {
        for sender in 0..SHARDS {
            let mut batch = std::mem::take(&mut self.expander.buffer.batches[sender]);
            batch.ids.reserve(batch.nodes.len());
            // A membership test can take thousands of times as long as a look-up.
            for chunk in batch.nodes.chunks(if cx.membership { 16 } else { CHUNK }) {
                let id = |node| provisional(self.number, self.position(cx, node));
                batch.ids.extend(chunk.iter().map(id));
                if cx.membership || chunk.len() == CHUNK {
                    self.report(cx.meter)?;
                }
                if self.store.nodes.len() > CAPACITY {
                    return Err(cx.meter.too_large().into());
                }
            }
            self.expander.buffer.batches[sender] = batch;
        }
        self.report(cx.meter)
    }

    #[inline]
    fn position(&mut self, cx: &Context<'_, W>, node: &Packed<W>) -> usize {
        let entry = cx.shape_graph.entry(node.shape);
        let known = self.store.nodes.len();
        let symmetric = entry.table.as_ref().filter(|_| cx.membership);
        let found = symmetric.and_then(|table| self.store.find_symmetric(node, table));
        let position = found.unwrap_or_else(|| self.store.intern(node));
        if matches!(entry.exits, Exits::Unopened)
            && position == known
            && self.unopened.last() != Some(&node.shape)
        {
            self.unopened.push(node.shape);
        }
        position
    }

    /// Turns the answers into the edges of the nodes of this iteration.
    pub(super) fn link(&mut self, cx: &Context<'_, W>) -> Result<(), Halt> {
        let buffer = &self.expander.buffer;
        let Part {
            kinds,
            ends,
            targets,
        } = &mut self.part;
        let mut read = [0; SHARDS];
        let mut answer = |&owner: &u8| {
            let shard = usize::from(owner) % SHARDS;
            read[shard] += 1;
            buffer.batches[shard].ids[read[shard] - 1]
        };
        let lost_nodes_loop = cx.shape_graph.rules == Rules::Paper;
        let mut start = 0;
        for position in self.linked..kinds.len() {
            let owners = &buffer.owners[start..ends[position] as usize];
            start += owners.len();
            if owners.is_empty() {
                if lost_nodes_loop || kinds[position] != Kind::Lost {
                    targets.push(provisional(self.number, position));
                }
            } else {
                extend_distinct(targets, owners.iter().map(&mut answer), cx.meter)?;
            }
            ends[position] = u32::try_from(targets.len()).map_err(|_| cx.meter.too_large())?;
        }
        self.linked = kinds.len();
        Ok(())
    }

    fn report(&mut self, meter: &Meter<'_>) -> Result<(), Halt> {
        let bytes = self.store.bytes() + self.part.bytes();
        self.account.update(meter, self.store.nodes.len(), bytes);
        Ok(meter.check()?)
    }
}

/// Appends each of `ids` once.
#[inline]
fn extend_distinct(
    targets: &mut Vec<NodeId>,
    ids: impl ExactSizeIterator<Item = NodeId>,
    meter: &Meter<'_>,
) -> Result<(), Halt> {
    let start = targets.len();
    if ids.len() <= 32 {
        for id in ids {
            if !targets[start..].contains(&id) {
                targets.push(id);
            }
        }
    } else if ids.len() <= 4 * CHUNK {
        let mut ids: Vec<_> = ids.collect();
        ids.sort_unstable();
        ids.dedup();
        targets.extend(ids);
    } else {
        // To sort so many would take too long between two checks of the meter.
        let mut seen = FixedBitSet::new();
        for (count, id) in ids.enumerate() {
            if count % CHUNK == 0 {
                check_with(
                    meter,
                    0,
                    seen.len() / 8 + (targets.len() - start) * size_of::<NodeId>(),
                )?;
            }
            if id.index() >= seen.len() {
                seen.grow(2 * id.index() + 1);
            }
            if !seen.put(id.index()) {
                targets.push(id);
            }
        }
    }
    Ok(())
}
