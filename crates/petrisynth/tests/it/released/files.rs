//! Nets and strategies in each format, as the release wrote or read them.

use std::fs;

use petrisynth::formats::{ReadOptions, read_strategy};
use petrisynth::net::{Control, PtNet, reach};
use petrisynth::strategy::check;

use crate::files::{in_package, net};

pub(super) fn stored(name: &str) -> Vec<u8> {
    fs::read(in_package("tests/data/released").join(name)).unwrap()
}

/// Every place with its marks, and every transition with its arcs, in an order of their own.
fn outline(net: &PtNet) -> Vec<String> {
    let arcs = |arcs: &[_]| {
        let mut named = Vec::from_iter(arcs.iter().map(|&(p, n)| (net.place_name(p), n)));
        named.sort_unstable();
        named
    };
    let places = net.places().map(|p| {
        let marks = (net.is_env(p), net.is_bad(p), net.initial_tokens(p));
        format!("{} {marks:?}", net.place_name(p))
    });
    let transitions = net.transitions().map(|t| {
        let flow = [net.preset(t), net.postset(t)].map(arcs);
        format!("{} {flow:?}", net.transition_name(t))
    });
    let mut lines = Vec::from_iter(places.chain(transitions));
    lines.sort();
    lines
}

#[test]
fn a_game_in_each_format_is_the_net_that_the_release_expanded() {
    let expanded = net(stored("files/night.json"), "");
    for (file, orbits) in [
        ("night.hlpg", 414),
        ("night-written.hlpg", 414),
        ("night.pnml", 414),
        ("night-flat.pnml", 720),
        ("night.apt", 720),
        ("night.json", 720),
    ] {
        let game = net(stored(&format!("files/{file}")), "");
        assert_eq!(outline(game.pt()), outline(expanded.pt()), "{file}");
        assert!(!game.pt().has_goals(), "{file}");
        let space = reach(&game, &Control::default()).unwrap();
        let counts = [space.marking_count(), space.firing_count()].map(|count| count.to_u64());
        assert_eq!(counts, [Some(720), Some(2536)], "{file}");
        assert_eq!(space.orbit_count(), orbits, "{file}");
    }
}

#[test]
fn a_strategy_in_each_format_still_wins() {
    let game = net(stored("files/mole.hlpg"), "");
    for extension in ["apt", "pnml", "json"] {
        let bytes = stored(&format!("files/mole-strategy.{extension}"));
        let strategy = read_strategy(&bytes, &ReadOptions::new()).unwrap();
        assert_eq!(
            (strategy.place_count(), strategy.transition_count()),
            (10, 9)
        );
        let judgement = check(game.pt(), &strategy, &Control::default()).unwrap();
        assert!(judgement.wins(), "{extension}: {judgement:?}");
    }
}
