//! Any bytes, read as a refutation, give plays that can be written and read again, or an error with a
//! true position. No plays refute a game that the system wins.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use petrisynth::check::{Refutation, check_refutation};
use petrisynth::formats::{ReadOptions, is_refutation, read, read_refutation, write_refutation};
use petrisynth::net::{Control, PtNet, RepresentedNet};
use petrisynth_fuzz::check_error;

/// The guard hears the knock, and so can follow it.
static GAME: LazyLock<PtNet> = LazyLock::new(|| {
    let text = "
        env E, L, R; sys Guard, Awake, AtL, AtR; bad Bad; init E, Guard
        left: E, Guard -> L, Awake;  right: E, Guard -> R, Awake
        l: Awake -> AtL;  r: Awake -> AtR
        größe: L, AtL -> E, Guard;  again: R, AtR -> E, Guard
        lost: AtL -> Bad;  missed: AtR -> Bad";
    let document = read(text.as_bytes(), &ReadOptions::new()).expect("the game is well formed");
    let game = RepresentedNet::new(document.net(), &Control::default()).expect("it is small");
    game.pt().clone()
});

fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new();
    match read_refutation(bytes, &GAME, &options) {
        Err(error) => check_error(&error),
        Ok(plays) => {
            assert!(is_refutation(bytes));
            let judgement =
                check_refutation(&GAME, &Refutation::new(plays.clone()), &Control::default());
            assert!(!judgement.is_ok_and(|judgement| judgement.refutes()));
            let mut text = Vec::new();
            write_refutation(&GAME, &plays, &mut text).expect("memory takes all");
            assert_eq!(read_refutation(&text, &GAME, &options).ok(), Some(plays));
        }
    }
});
