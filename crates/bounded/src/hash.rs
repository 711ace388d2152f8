//! A hash that is the same on every machine, for where a hash steers a search.

/// Hashes a sequence of numbers.
pub fn hash(words: impl IntoIterator<Item = usize>) -> u64 {
    words.into_iter().fold(0, |state: u64, word| {
        let input = state.rotate_left(29) ^ word as u64 ^ 0x6a09_e667_f3bc_c908;
        let product = u128::from(input) * 0xd6e8_feb8_6659_fd93;
        let folded = (product >> 64) as u64 ^ product as u64;
        (folded ^ folded >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}
