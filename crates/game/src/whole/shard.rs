//! One share of the nodes, and its three jobs in a round: expand, receive, link.
//!
//! Each job reads only the shard's own data and the catalogue, so its result does not depend on
//! which thread does it, or when.

use fixedbitset::FixedBitSet;
use petrisynth_buchi::NodeId;
use petrisynth_decision::Rules;

use super::bits::Packed;
use super::catalogue::Exits;
use super::error::Halt;
use super::expand::{Context, Expander};
use super::meter::{Account, Meter};
use super::part::{Kind, Part, SHARDS, provisional};
use super::shape::ShapeId;
use super::store::Store;

/// How many nodes or edges are handled between two looks at the control.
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
    /// The nodes that are expanded. Those of the present round have no edges yet, and their ends
    /// count in the outbox.
    pub(super) part: Part,
    /// How many nodes have their edges.
    linked: usize,
    /// The shapes of new nodes that the catalogue has yet to open.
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
        self.expander.outbox.clear(quota / 4);
        let waiting = &self.store.nodes[self.linked..];
        for &node in waiting.iter().take(4 * quota) {
            let kind = self.expander.expand(cx, node)?;
            let made = self.expander.outbox.routes.len();
            let end = u32::try_from(made).map_err(|_| cx.meter.overflow())?;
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
        self.expander.outbox.poll(cx.meter, 0)
    }

    /// Answers each node in the mail with its id, and keeps those that are new.
    pub(super) fn receive(&mut self, cx: &Context<'_, W>) -> Result<(), Halt> {
        for sender in 0..SHARDS {
            let mut mail = std::mem::take(&mut self.expander.outbox.mail[sender]);
            mail.ids.reserve(mail.nodes.len());
            // A membership test can take thousands of times as long as a look-up.
            for chunk in mail.nodes.chunks(if cx.membership { 16 } else { CHUNK }) {
                let id = |node| provisional(self.number, self.position(cx, node));
                mail.ids.extend(chunk.iter().map(id));
                if cx.membership || chunk.len() == CHUNK {
                    self.report(cx.meter)?;
                }
                if self.store.nodes.len() > CAPACITY {
                    return Err(cx.meter.overflow().into());
                }
            }
            self.expander.outbox.mail[sender] = mail;
        }
        self.report(cx.meter)
    }

    #[inline]
    fn position(&mut self, cx: &Context<'_, W>, node: &Packed<W>) -> usize {
        let entry = cx.catalogue.entry(node.shape);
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

    /// Turns the answers into the edges of the nodes of this round.
    pub(super) fn link(&mut self, cx: &Context<'_, W>) -> Result<(), Halt> {
        let outbox = &self.expander.outbox;
        let Part {
            kinds,
            ends,
            targets,
        } = &mut self.part;
        let mut read = [0; SHARDS];
        let mut answer = |&route: &u8| {
            let shard = usize::from(route) % SHARDS;
            read[shard] += 1;
            outbox.mail[shard].ids[read[shard] - 1]
        };
        let lost_nodes_loop = cx.catalogue.rules == Rules::Paper;
        let mut start = 0;
        for position in self.linked..kinds.len() {
            let routes = &outbox.routes[start..ends[position] as usize];
            start += routes.len();
            if routes.is_empty() {
                if lost_nodes_loop || kinds[position] != Kind::Lost {
                    targets.push(provisional(self.number, position));
                }
            } else {
                extend_distinct(targets, routes.iter().map(&mut answer), cx.meter)?;
            }
            ends[position] = u32::try_from(targets.len()).map_err(|_| cx.meter.overflow())?;
        }
        self.linked = kinds.len();
        Ok(())
    }

    fn report(&mut self, meter: &Meter<'_>) -> Result<(), Halt> {
        let bytes = self.store.bytes() + self.part.bytes();
        meter.update(&mut self.account, self.store.nodes.len(), bytes);
        Ok(meter.check(0, 0)?)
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
        // Sorting these could keep the control waiting.
        let mut seen = FixedBitSet::new();
        for (count, id) in ids.enumerate() {
            if count % CHUNK == 0 {
                meter.check(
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
