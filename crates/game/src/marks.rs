//! A set of small numbers that is emptied in constant time, for the searches that run very often.

#[derive(Debug)]
pub(crate) struct Marks {
    /// The members are those that carry this stamp.
    stamp: u64,
    stamps: Vec<u64>,
}

impl Marks {
    /// An empty set with room for the numbers below `count`.
    pub(crate) fn new(count: usize) -> Self {
        Self {
            stamp: 1,
            stamps: vec![0; count],
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.stamp += 1;
    }

    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        self.stamps[index] == self.stamp
    }

    /// Says whether the number was new.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        std::mem::replace(&mut self.stamps[index], self.stamp) != self.stamp
    }
}
