//! The threads that work on the shards.

/// Does one job on each of some items, in parallel if the feature and the caller allow it.
#[derive(Clone, Copy)]
pub(super) struct Crew {
    #[cfg(feature = "parallel")]
    in_pool: bool,
}

impl Crew {
    /// Runs `work` with a crew of so many threads, or of one if no more are to be had.
    #[cfg(feature = "parallel")]
    pub(super) fn hire<T: Send>(threads: usize, work: impl FnOnce(Self) -> T + Send) -> T {
        let pool = || rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        match (threads > 1).then(pool) {
            Some(Ok(pool)) => pool.install(|| work(Self { in_pool: true })),
            _ => work(Self { in_pool: false }),
        }
    }

    /// Runs `work` on this thread.
    #[cfg(not(feature = "parallel"))]
    pub(super) fn hire<T: Send>(_threads: usize, work: impl FnOnce(Self) -> T + Send) -> T {
        work(Self {})
    }

    /// Of several failures, gives that of the first item.
    pub(super) fn each<T: Send, E: Send>(
        self,
        items: &mut [T],
        job: impl Fn(&mut T) -> Result<(), E> + Send + Sync,
    ) -> Result<(), E> {
        #[cfg(feature = "parallel")]
        if self.in_pool {
            use rayon::prelude::*;
            let results = items.par_iter_mut().with_max_len(1).map(job);
            return results.reduce(|| Ok(()), Result::and);
        }
        items.iter_mut().try_for_each(job)
    }
}
