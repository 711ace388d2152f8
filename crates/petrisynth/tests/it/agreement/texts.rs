//! The text that a random game prints as is that very game.

use petrisynth::formats::{self, ReadOptions};
use petrisynth::net::arbitrary::GameKind;
use petrisynth::net::{Control, PtNet, RepresentedNet};

use super::breed::Breeder;

pub(super) fn read(text: &str) -> RepresentedNet {
    let document = formats::read(text.as_bytes(), &ReadOptions::default());
    let document = document.unwrap_or_else(|error| panic!("{error}\n{text}"));
    RepresentedNet::new(document.net(), &Control::default()).unwrap()
}

/// All of a game but the names of its transitions, which depend on the order of their variables.
fn substance(game: &PtNet) -> impl PartialEq + std::fmt::Debug {
    let place = |p| {
        let roles = (game.is_env(p), game.is_bad(p), game.is_transient(p));
        (game.place_name(p), game.initial_tokens(p), roles)
    };
    let mut arcs = Vec::from_iter(
        game.transitions()
            .map(|t| (game.preset(t), game.postset(t))),
    );
    let mut combinations = Vec::from_iter(game.combinations().map(|c| game.combination(c)));
    arcs.sort();
    combinations.sort();
    (Vec::from_iter(game.places().map(place)), arcs, combinations)
}

#[test]
fn a_printed_game_reads_back() {
    for &kind in GameKind::ALL {
        let mut breeder = Breeder::new(kind, 2);
        for _ in 0..60 {
            let game = breeder.next_case().current();
            let copy = read(&game.to_string());
            assert_eq!(
                substance(copy.pt()),
                substance(game.represented().pt()),
                "{game}"
            );
        }
    }
}
