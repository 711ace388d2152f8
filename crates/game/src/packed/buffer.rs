//! Successors on their way to the shards that own them, and their numbers on the way back.

use petrisynth_buchi::NodeId;
use petrisynth_net::Meter;

use super::account::{Account, bytes_of, check_with};
use super::bits::Packed;
use super::halt::Halt;
use super::part::SHARDS;

/// The work between two checks of the meter, in words of nodes that are made or tested.
const POLL_INTERVAL: usize = 1 << 15;

/// How much of that work is one of the meter's steps.
const WORDS_PER_STEP: usize = 4;

/// Nodes that one shard sends to another, and the answer for each.
#[derive(Default)]
pub(super) struct Batch<const W: usize> {
    pub(super) nodes: Vec<Packed<W>>,
    pub(super) ids: Vec<NodeId>,
}

/// The successors that a shard has made in this iteration.
#[derive(Default)]
pub(super) struct SuccessorBuffer<const W: usize> {
    /// What goes to each shard. Between two exchanges, it is what has come from each.
    pub(super) batches: [Batch<W>; SHARDS],
    /// The shard of each successor, in the order of their making.
    pub(super) owners: Vec<u8>,
    work: usize,
    account: Account,
}

impl<const W: usize> SuccessorBuffer<W> {
    /// Sends a node to the shard that `hash` selects; zero selects the first.
    #[inline]
    pub(super) fn send(&mut self, node: Packed<W>, hash: u64) {
        // These bits of the hash are free: a shard's table uses the lowest and the highest ones.
        let shard = (hash >> 40) as usize % SHARDS;
        self.batches[shard].nodes.push(node);
        self.owners.push(shard as u8);
    }

    /// Counts work, and now and then asks whether to go on in a game of at least `nodes()` nodes.
    #[inline]
    pub(super) fn spend(
        &mut self,
        steps: usize,
        meter: &Meter<'_>,
        nodes: impl FnOnce(&Self) -> usize,
    ) -> Result<(), Halt> {
        self.work += steps * W;
        if self.work < POLL_INTERVAL {
            return Ok(());
        }
        self.poll(meter, nodes(self))
    }

    #[cold]
    pub(super) fn poll(&mut self, meter: &Meter<'_>, nodes: usize) -> Result<(), Halt> {
        meter.work(std::mem::take(&mut self.work) / WORDS_PER_STEP)?;
        let slots: usize = self
            .batches
            .iter()
            .map(|batch| batch.nodes.capacity())
            .sum();
        let bytes = slots * size_of::<(Packed<W>, NodeId)>() + bytes_of(&self.owners);
        self.account.update(meter, 0, bytes);
        Ok(check_with(meter, nodes, 0)?)
    }

    /// Empties the buffer, and gives back the memory of an iteration that was far larger than
    /// `usual`.
    pub(super) fn clear(&mut self, usual: usize) {
        for batch in &mut self.batches {
            batch.nodes.clear();
            batch.nodes.shrink_to(usual);
            batch.ids.clear();
            batch.ids.shrink_to(usual);
        }
        self.owners.clear();
        self.owners.shrink_to(usual * SHARDS);
    }
}
