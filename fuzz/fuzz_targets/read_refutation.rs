//! Any bytes, read as a refutation, give plays that can be written and read again, or an error with a
//! true position.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use petrisynth::formats::{
    ReadOptions, is_refutation, read_refutation, read_strategy, write_refutation,
};
use petrisynth::net::PtNet;
use petrisynth_fuzz::check_error;

static GAME: LazyLock<PtNet> = LazyLock::new(|| {
    let text = ".places p .transitions left right größe";
    read_strategy(text.as_bytes(), &ReadOptions::new()).expect("the net is well formed")
});

fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new();
    match read_refutation(bytes, &GAME, &options) {
        Err(error) => check_error(&error),
        Ok(plays) => {
            assert!(is_refutation(bytes));
            let mut text = Vec::new();
            write_refutation(&GAME, &plays, &mut text).expect("memory takes all");
            assert_eq!(read_refutation(&text, &GAME, &options).ok(), Some(plays));
        }
    }
});
