//! Positions as bytes. Equal positions have equal bytes.

use petrisynth_net::PlaceId;

use super::commitment::CommitmentId;
use super::position::Position;
use super::token::{Token, Tokens};
use super::watch::{Knowing, SafetyWatch, Watch};
use super::watches::Watches;
use crate::packing::{Reader, Writer};

pub(super) fn encode(position: &Position, bytes: &mut Vec<u8>) {
    let writer = &mut Writer(bytes);
    write_tokens(writer, &position.tokens);
    writer.places(&position.obligations);
    writer.number(usize::from(position.system_loops));
    writer.list(&position.watches.co_sets, |writer, watch| {
        write_tokens(writer, &watch.gone);
        writer.places(&watch.knowing.0);
    });
    writer.list(&position.watches.safety, |writer, watch| {
        writer.number(watch.place.index());
        writer.places(&watch.knowing.0);
    });
}

pub(super) fn decode(bytes: &[u8]) -> Position {
    let reader = &mut Reader(bytes.iter());
    Position {
        tokens: read_tokens(reader),
        obligations: reader.places(),
        system_loops: reader.number() == 1,
        watches: Watches {
            co_sets: reader.list(|reader| Watch {
                gone: read_tokens(reader),
                knowing: Knowing(reader.places()),
            }),
            safety: reader.list(|reader| SafetyWatch {
                place: PlaceId::new(reader.number()),
                knowing: Knowing(reader.places()),
            }),
        },
    }
}

fn write_tokens(writer: &mut Writer<'_>, tokens: &Tokens) {
    let mut last = 0;
    writer.list(tokens.iter(), |writer, token| {
        writer.place(token.place, &mut last);
        writer.number(token.commitment.0 as usize);
    });
}

fn read_tokens(reader: &mut Reader<'_>) -> Tokens {
    let mut last = 0;
    Tokens::from_iter(reader.list(|reader| Token {
        place: reader.place(&mut last),
        commitment: CommitmentId(reader.number() as u32),
    }))
}
