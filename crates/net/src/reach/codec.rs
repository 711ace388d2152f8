//! Markings as bytes. Equal markings of one net have equal bytes.
//!
//! A safe marking with many tokens is a bitmap. Any other is a list of variable-length numbers: for
//! each marked place the gap since the last, doubled, plus one if a count of tokens follows.

use crate::arcs::is_set;
use crate::id::PlaceId;

const BITMAP: u8 = 0;
const LIST: u8 = 1;

/// Appends a marking whose marked places are given in any order, which may change.
pub(super) fn encode(tokens: &mut [(PlaceId, u32)], place_count: usize, bytes: &mut Vec<u8>) {
    let width = place_count.div_ceil(8);
    // A bitmap needs no sorting, so it is chosen even where a list would be a little shorter.
    if width <= 2 * tokens.len() + 8 && is_set(tokens) {
        bytes.push(BITMAP);
        let start = bytes.len();
        bytes.resize(start + width, 0);
        let bitmap = &mut bytes[start..];
        for (place, _) in tokens {
            bitmap[place.index() / 8] |= 1 << (place.index() % 8);
        }
        return;
    }
    bytes.push(LIST);
    tokens.sort_unstable_by_key(|&(place, _)| place);
    let mut last = 0;
    for &mut (place, count) in tokens {
        write(
            2 * (place.index() - last) as u64 + u64::from(count > 1),
            bytes,
        );
        if count > 1 {
            write(count.into(), bytes);
        }
        last = place.index();
    }
}

/// Sets `tokens` to the marked places, in order.
pub(super) fn decode(bytes: &[u8], tokens: &mut Vec<(PlaceId, u32)>) {
    tokens.clear();
    if let [BITMAP, bitmap @ ..] = bytes {
        for (index, mut byte) in bitmap.iter().copied().enumerate() {
            while byte != 0 {
                tokens.push((PlaceId::new(8 * index + byte.trailing_zeros() as usize), 1));
                byte &= byte - 1;
            }
        }
        return;
    }
    let (mut rest, mut place) = (&bytes[1..], 0);
    while !rest.is_empty() {
        let gap = read(&mut rest);
        place += (gap / 2) as usize;
        let count = if gap % 2 == 1 {
            read(&mut rest) as u32
        } else {
            1
        };
        tokens.push((PlaceId::new(place), count));
    }
}

fn write(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read(bytes: &mut &[u8]) -> u64 {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = bytes.split_off_first() {
        number |= u64::from(byte & 0x7f) << shift;
        shift += 7;
        if byte < 0x80 {
            break;
        }
    }
    number
}
