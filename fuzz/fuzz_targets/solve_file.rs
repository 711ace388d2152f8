//! On any small game that can be read, the engines agree and their evidence passes the checker.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use petrisynth_fuzz::{exercise_engines, expand, read_small};

const MAX_NODES: usize = 60;

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(document) = read_small(bytes) else {
        return Corpus::Reject;
    };
    match expand(document.net()) {
        Some(game) if game.pt().place_count() + game.pt().transition_count() <= MAX_NODES => {
            exercise_engines(&document, &game, bytes.len() as u16, false);
            Corpus::Keep
        }
        _ => Corpus::Reject,
    }
});
