//! Forms: a renamed state as bytes, equal exactly when the bags of facts are.
//!
//! The facts are sorted. Each is written as the step from the last tag, the length of its tuple and
//! its colours, all as integers of seven bits to a byte.

use crate::{Colour, State};

/// A fact to be sorted.
struct Row {
    /// The tag, and below it as much of the tuple as fits.
    key: u128,
    fact: u32,
}

#[derive(Default)]
pub(crate) struct Encoder {
    rows: Vec<Row>,
}

impl Encoder {
    /// Appends the form of the state with each colour renamed.
    pub(crate) fn encode(
        &mut self,
        state: &State,
        rename: impl Fn(Colour) -> u32,
        form: &mut Vec<u8>,
    ) {
        let renamed = |fact: u32| {
            state
                .tuple(&state.facts[fact as usize])
                .iter()
                .map(|&colour| rename(colour))
        };
        self.rows.clear();
        self.rows
            .extend((0..).zip(&state.facts).map(|(index, fact)| Row {
                key: u128::from(fact.tag) << 64 | u128::from(prefix(renamed(index))),
                fact: index,
            }));
        self.rows.sort_unstable_by(|a, b| {
            a.key
                .cmp(&b.key)
                .then_with(|| renamed(a.fact).cmp(renamed(b.fact)))
        });
        let mut last_tag = 0;
        for row in &self.rows {
            let (tag, tuple) = ((row.key >> 64) as u64, renamed(row.fact));
            push_integer(form, tag - last_tag);
            push_integer(form, tuple.len() as u64);
            tuple.for_each(|colour| push_integer(form, colour.into()));
            last_tag = tag;
        }
    }
}

/// Sixteen bits of each of the first four colours. Any function of the tuple would be right; this
/// one leaves few ties.
#[inline(always)]
fn prefix(tuple: impl Iterator<Item = u32>) -> u64 {
    tuple
        .take(4)
        .fold(0, |prefix, colour| prefix << 16 | u64::from(colour as u16))
}

#[inline(always)]
pub(crate) fn push_integer(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}
