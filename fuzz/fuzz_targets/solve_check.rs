//! On a game made from the bytes, the engines agree and their evidence passes the checker.

#![no_main]

use libfuzzer_sys::fuzz_target;
use petrisynth::formats::{ReadOptions, read};
use petrisynth::net::{Control, RepresentedNet};
use petrisynth_fuzz::{RandomGame, exercise_engines};

fuzz_target!(|input: (u16, RandomGame)| {
    let (turned_off, random) = input;
    let document = read(&random.text(), &ReadOptions::new()).expect("what is written can be read");
    let game = RepresentedNet::new(document.net(), &Control::default()).expect("it is small");
    exercise_engines(&document, &game, turned_off, random.in_class);
});
