//! How the parts of a construction, which threads work on side by side, share one meter.

use petrisynth_net::{Meter, Stopped};

/// What one part has last told the meter that it holds.
#[derive(Default)]
pub(super) struct Account {
    nodes: usize,
    bytes: usize,
}

impl Account {
    /// Tells the meter what the part holds now. Its nodes never become fewer.
    pub(super) fn update(&mut self, meter: &Meter<'_>, nodes: usize, bytes: usize) {
        if nodes != self.nodes {
            meter.add_nodes(nodes - self.nodes);
        }
        if bytes > self.bytes {
            meter.allocate(bytes - self.bytes);
        } else if bytes < self.bytes {
            meter.release(self.bytes - bytes);
        }
        *self = Self { nodes, bytes };
    }
}

/// Asks whether to go on in a game that is known to have at least `nodes` nodes, while holding
/// `scratch` bytes that no account has.
pub(super) fn check_with(meter: &Meter<'_>, nodes: usize, scratch: usize) -> Result<(), Stopped> {
    let mut progress = meter.progress();
    progress.nodes = progress.nodes.max(nodes as u64);
    progress.bytes += scratch as u64;
    meter.control().check(progress)
}

/// The memory that a vector holds.
pub(super) fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}
