//! Shares a batch among threads. How it is cut, and so every result, is the same for any number.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::successors::{Batch, Expander, Harvest};
use crate::Stopped;
use crate::meter::Meter;

/// The most pieces that a batch is cut into, and the fewest markings of a piece.
const PIECES: usize = 128;
const MIN_PIECE: usize = 4;

type Numbered = Vec<(usize, Result<Harvest, Stopped>)>;

/// Does `chore`, and expands the batch with all the expanders: beside it if there are several.
///
/// An error of the chore comes first, and then that of the earliest piece.
pub(super) fn expand_beside(
    expanders: &mut [Expander],
    batch: &Batch,
    meter: &Meter,
    chore: impl FnOnce() -> Result<(), Stopped> + Send,
) -> Result<Vec<Harvest>, Stopped> {
    let count = batch.markings.len();
    let size = count.div_ceil(PIECES).max(MIN_PIECE);
    let unclaimed = AtomicUsize::new(0);
    let work = |expander: &mut Expander| {
        let mut done = Numbered::new();
        loop {
            let start = unclaimed.fetch_add(size, Relaxed);
            if start >= count {
                return done;
            }
            let harvest = expander.expand(batch, start..count.min(start + size), meter.clone());
            if harvest.is_err() {
                unclaimed.store(count, Relaxed);
            }
            done.push((start, harvest));
        }
    };
    let mut done = match expanders {
        #[cfg(feature = "parallel")]
        [_, _, ..] if count > size => {
            use rayon::prelude::*;
            let share = || {
                expanders
                    .par_iter_mut()
                    .with_max_len(1)
                    .flat_map_iter(work)
                    .collect::<Numbered>()
            };
            let (chore, done) = rayon::join(chore, share);
            chore.map(|()| done)?
        }
        _ => chore().map(|()| work(&mut expanders[0]))?,
    };
    done.sort_unstable_by_key(|&(start, _)| start);
    done.into_iter().map(|(_, harvest)| harvest).collect()
}

/// Runs `job` among as many of the wanted threads as can be had, and tells it their number.
#[cfg(feature = "parallel")]
pub(super) fn with_threads<T: Send>(wanted: usize, job: impl FnOnce(usize) -> T + Send) -> T {
    let threads = wanted.min(PIECES);
    let pool = (threads > 1).then(|| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .ok()
    });
    match pool.flatten() {
        Some(pool) => pool.install(|| job(threads)),
        None => job(1),
    }
}

#[cfg(not(feature = "parallel"))]
pub(super) fn with_threads<T>(_wanted: usize, job: impl FnOnce(usize) -> T) -> T {
    job(1)
}
