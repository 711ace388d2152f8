//! Any bytes, read as .hlpg, give a net or an error with a true position.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use petrisynth::formats::Format;

fuzz_target!(|bytes: &[u8]| -> Corpus { petrisynth_fuzz::exercise_reader(Format::Hlpg, bytes) });
