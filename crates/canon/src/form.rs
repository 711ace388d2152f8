//! Forms: a renamed state as bytes, equal exactly when the bags of facts are.
//!
//! The facts are sorted. Each is written as the step from the last tag, the length of its tuple and
//! its colours, all as integers of seven bits to a byte.

use crate::{Colour, State};

#[derive(Default)]
pub(crate) struct Encoder {
    /// For each fact: its tag, a digest of its tuple and its index, in 64, 32 and 32 bits.
    rows: Vec<u128>,
}

impl Encoder {
    /// Appends the form of the state with each colour renamed.
    pub(crate) fn encode(
        &mut self,
        state: &State,
        rename: impl Fn(Colour) -> u32,
        form: &mut Vec<u8>,
    ) {
        let (facts, colours) = (&state.facts[..], &state.colours[..]);
        let renamed = |row: u128| {
            colours[facts[row as u32 as usize].range()]
                .iter()
                .map(|&colour| rename(colour))
        };
        self.rows.clear();
        self.rows.extend((0..).zip(facts).map(|(index, fact)| {
            u128::from(fact.tag) << 64 | u128::from(digest(renamed(index))) << 32 | index
        }));
        self.rows.sort_unstable();
        for tied in self.rows.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            if tied.len() > 1 {
                tied.sort_unstable_by(|&a, &b| renamed(a).cmp(renamed(b)));
            }
        }
        let mut last_tag = 0;
        for &row in &self.rows {
            let (tag, tuple) = ((row >> 64) as u64, renamed(row));
            push_integer(form, tag - last_tag);
            push_integer(form, tuple.len() as u64);
            tuple.for_each(|colour| push_integer(form, colour.into()));
            last_tag = tag;
        }
    }
}

/// Any function of the tuple would be right. This one leaves few ties.
#[inline(always)]
fn digest(tuple: impl Iterator<Item = u32>) -> u32 {
    tuple.fold(0, |digest, colour| {
        digest.wrapping_mul(1031).wrapping_add(colour)
    })
}

#[inline(always)]
pub(crate) fn push_integer(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}
