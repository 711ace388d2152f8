//! Shares a batch among threads. How it is cut, and so every result, is the same for any number.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::successors::{Batch, Expander, Expansion};
use crate::{Meter, Pool, Stopped};

/// The most pieces that a batch is cut into, and the fewest markings of a piece.
pub(super) const PIECES: usize = 128;
const MIN_PIECE: usize = 4;

/// Expands the batch with all the expanders, and does `other_job` meanwhile if there are several.
///
/// An error of the other job comes first, and then that of the earliest piece.
pub(super) fn expand_beside(
    pool: Pool,
    expanders: &mut [Expander],
    batch: &Batch,
    meter: &Meter,
    other_job: impl FnOnce() -> Result<(), Stopped> + Send,
) -> Result<Vec<Expansion>, Stopped> {
    let count = batch.markings.len();
    let size = count.div_ceil(PIECES).max(MIN_PIECE);
    let unclaimed = AtomicUsize::new(0);
    // Each expander claims pieces until none is left, and notes where each of them starts.
    let work = |(expander, done): &mut (&mut Expander, Vec<_>)| loop {
        let start = unclaimed.fetch_add(size, Relaxed);
        if start >= count {
            return Ok(());
        }
        let expansion = expander.expand(batch, start..count.min(start + size), meter.clone());
        if expansion.is_err() {
            unclaimed.store(count, Relaxed);
        }
        done.push((start, expansion));
    };
    let mut workers = Vec::from_iter(expanders.iter_mut().map(|expander| (expander, Vec::new())));
    if workers.len() > 1 && count > size {
        let (other, own) = pool.join(other_job, || pool.try_for_each(&mut workers, work));
        other.and(own)?;
    } else {
        other_job()?;
        work(&mut workers[0])?;
    }
    let mut done = Vec::from_iter(workers.into_iter().flat_map(|(_, done)| done));
    done.sort_unstable_by_key(|&(start, _)| start);
    done.into_iter().map(|(_, expansion)| expansion).collect()
}
