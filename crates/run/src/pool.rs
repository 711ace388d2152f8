//! The threads that a computation may use.

use crate::control::Control;

/// The threads that a [`Control`] allows. Without the feature `parallel` there is only the caller's.
///
/// ```
/// use petrisynth_run::{Control, Pool};
///
/// let mut numbers = [1, 2, 3];
/// Pool::run(&Control::default().with_threads(2), |pool| {
///     pool.try_for_each(&mut numbers, |n| Ok::<_, ()>(*n *= 2))
/// })?;
/// assert_eq!(numbers, [2, 4, 6]);
/// # Ok::<(), ()>(())
/// ```
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Pool {
    threads: usize,
}

impl Pool {
    /// Runs `work` among as many threads as the control allows, or on one if no more are to be had.
    pub fn run<T: Send>(control: &Control, work: impl FnOnce(Self) -> T + Send) -> T {
        /// No computation here is cut into more pieces.
        const MOST: usize = 256;
        match control.thread_count().min(MOST) {
            #[cfg(feature = "parallel")]
            threads @ 2.. => match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
                Ok(pool) => pool.install(|| work(Self { threads })),
                Err(_) => work(Self { threads: 1 }),
            },
            _ => work(Self { threads: 1 }),
        }
    }

    /// The number of threads, at least 1.
    pub fn thread_count(self) -> usize {
        self.threads
    }

    /// Does both jobs: side by side if there are several threads, and else one after the other.
    pub fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        #[cfg(feature = "parallel")]
        if self.threads > 1 {
            return rayon::join(first, second);
        }
        (first(), second())
    }

    /// Does the job on each item.
    ///
    /// # Errors
    ///
    /// The error of the first item for which the job fails. It may have been done on later ones.
    pub fn try_for_each<T: Send, E: Send>(
        self,
        items: &mut [T],
        job: impl Fn(&mut T) -> Result<(), E> + Send + Sync,
    ) -> Result<(), E> {
        #[cfg(feature = "parallel")]
        if self.threads > 1 {
            use rayon::prelude::*;
            let results = items.par_iter_mut().with_max_len(1).map(job);
            return results.reduce(|| Ok(()), Result::and);
        }
        items.iter_mut().try_for_each(job)
    }
}
