//! The hash behind all invariants. It is the same on every machine.

const KEYS: [u64; 3] = [
    0x9e37_79b9_7f4a_7c15,
    0xd1b5_4a32_d192_ed03,
    0xa076_1d64_78bd_642f,
];

#[cfg(test)]
thread_local! {
    /// The bits of a hash that are kept, so that tests can force collisions.
    pub(super) static HASH_MASK: std::cell::Cell<u64> = const { std::cell::Cell::new(u64::MAX) };
}

#[inline(always)]
fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// Takes a word into a hash. The result must go through [`finish`] before it is added to others.
#[inline(always)]
pub(super) fn absorb(hash: u64, word: u64) -> u64 {
    fold(hash ^ KEYS[0], word ^ KEYS[1])
}

/// Mixes a hash well enough that sums of hashes stand for bags.
#[inline(always)]
pub(super) fn finish(hash: u64) -> u64 {
    let hash = fold(hash, KEYS[2]);
    #[cfg(test)]
    let hash = hash & HASH_MASK.get();
    hash
}

/// The hash for the next position of a tuple.
#[inline(always)]
pub(super) fn advance(hash: u64) -> u64 {
    hash.wrapping_mul(KEYS[0])
}

#[inline(always)]
pub(super) fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
