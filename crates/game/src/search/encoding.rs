//! Positions as bytes: the search keeps millions, and works on one at a time.
//!
//! Equal positions have equal bytes. Numbers take seven bits a byte, and a set of places is written
//! as its size and its gaps.

use petrisynth_net::PlaceId;

use super::commitment::CommitmentId;
use super::position::Position;
use super::token::{Token, Tokens};
use super::watch::{Knowing, SafetyWatch, Watch};
use super::watches::Watches;

pub(super) fn encode(position: &Position, bytes: &mut Vec<u8>) {
    let mut writer = Writer(bytes);
    writer.tokens(&position.tokens);
    writer.places(&position.obligations);
    writer.number(usize::from(position.system_loops));
    writer.number(position.watches.co_sets.len());
    for watch in &position.watches.co_sets {
        writer.tokens(&watch.gone);
        writer.places(&watch.knowing.0);
    }
    writer.number(position.watches.safety.len());
    for watch in &position.watches.safety {
        writer.number(watch.place.index());
        writer.places(&watch.knowing.0);
    }
}

pub(super) fn decode(bytes: &[u8]) -> Position {
    let mut reader = Reader(bytes.iter());
    Position {
        tokens: reader.tokens(),
        obligations: reader.places(),
        system_loops: reader.number() == 1,
        watches: Watches {
            co_sets: reader.list(|reader| Watch {
                gone: reader.tokens(),
                knowing: Knowing(reader.places()),
            }),
            safety: reader.list(|reader| SafetyWatch {
                place: PlaceId::new(reader.number()),
                knowing: Knowing(reader.places()),
            }),
        },
    }
}

struct Writer<'a>(&'a mut Vec<u8>);

impl Writer<'_> {
    fn number(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn place(&mut self, place: PlaceId, last: &mut usize) {
        self.number(place.index() - std::mem::replace(last, place.index()));
    }

    fn places(&mut self, places: &[PlaceId]) {
        self.number(places.len());
        let mut last = 0;
        places.iter().for_each(|&p| self.place(p, &mut last));
    }

    fn tokens(&mut self, tokens: &Tokens) {
        self.number(tokens.len());
        let mut last = 0;
        for token in tokens.iter() {
            self.place(token.place, &mut last);
            self.number(token.commitment.0 as usize);
        }
    }
}

struct Reader<'a>(std::slice::Iter<'a, u8>);

impl Reader<'_> {
    fn number(&mut self) -> usize {
        let (mut number, mut shift) = (0, 0);
        for &byte in &mut self.0 {
            number |= usize::from(byte & 0x7f) << shift;
            shift += 7;
            if byte < 0x80 {
                break;
            }
        }
        number
    }

    fn list<T, L: FromIterator<T>>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> L {
        (0..self.number()).map(|_| item(self)).collect()
    }

    fn place(&mut self, last: &mut usize) -> PlaceId {
        *last += self.number();
        PlaceId::new(*last)
    }

    fn places(&mut self) -> Vec<PlaceId> {
        let mut last = 0;
        self.list(|reader| reader.place(&mut last))
    }

    fn tokens(&mut self) -> Tokens {
        let mut last = 0;
        self.list(|reader| Token {
            place: reader.place(&mut last),
            commitment: CommitmentId(reader.number() as u32),
        })
    }
}
