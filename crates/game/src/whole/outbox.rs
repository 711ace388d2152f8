//! Successors on their way to the shards that own them, and their numbers on the way back.

use petrisynth_buchi::NodeId;

use super::bits::Packed;
use super::error::Halt;
use super::meter::{Account, Meter, bytes_of};
use super::part::SHARDS;

/// The work between two looks at the control, in words of nodes that are made or tested.
const POLL_INTERVAL: usize = 1 << 15;

/// Nodes that one shard sends to another, and the answer for each.
#[derive(Default)]
pub(super) struct Mail<const W: usize> {
    pub(super) nodes: Vec<Packed<W>>,
    pub(super) ids: Vec<NodeId>,
}

/// The successors that a shard has made in this round.
#[derive(Default)]
pub(super) struct Outbox<const W: usize> {
    /// What goes to each shard. Between two exchanges, it is what has come from each.
    pub(super) mail: [Mail<W>; SHARDS],
    /// The shard of each successor, in the order of their making.
    pub(super) routes: Vec<u8>,
    work: usize,
    account: Account,
}

impl<const W: usize> Outbox<W> {
    /// Sends a node to the shard that `hash` selects; zero selects the first.
    #[inline]
    pub(super) fn send(&mut self, node: Packed<W>, hash: u64) {
        // A shard's table uses the low bits and the highest.
        let shard = (hash >> 40) as usize % SHARDS;
        self.mail[shard].nodes.push(node);
        self.routes.push(shard as u8);
    }

    /// Counts steps of work, and now and then asks whether to go on in a game of at least `nodes()` nodes.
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
        self.work = 0;
        let slots: usize = self.mail.iter().map(|mail| mail.nodes.capacity()).sum();
        let bytes = slots * size_of::<(Packed<W>, NodeId)>() + bytes_of(&self.routes);
        meter.update(&mut self.account, 0, bytes);
        Ok(meter.check(nodes, 0)?)
    }

    /// Empties the box, and gives back the memory of a round that was far larger than `usual`.
    pub(super) fn clear(&mut self, usual: usize) {
        for mail in &mut self.mail {
            mail.nodes.clear();
            mail.nodes.shrink_to(usual);
            mail.ids.clear();
            mail.ids.shrink_to(usual);
        }
        self.routes.clear();
        self.routes.shrink_to(usual * SHARDS);
    }
}
