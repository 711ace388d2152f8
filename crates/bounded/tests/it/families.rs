//! The games of the benchmarks, at small sizes.

use petrisynth_bounded::{Options, Outcome};

use crate::support::{family, path, solved, verdict};

#[test]
fn the_small_games_with_several_players_get_their_verdicts() {
    let table = std::fs::read_to_string(path("benches/games/players/expected.tsv")).unwrap();
    let rows: Vec<_> = table.lines().filter(|row| row.ends_with("small")).collect();
    assert!(rows.len() >= 9);
    for row in rows {
        let cells: Vec<_> = row.split('\t').collect();
        let net = family(&format!("players/{}", cells[0]), cells[1]);
        let outcome = solved(&net, &Options::default());
        assert_eq!(verdict(&outcome), cells[2], "{row}");
    }
}

#[test]
fn a_game_that_needs_no_memory_gets_one_copy_of_each_place() {
    for (file, parameters) in [
        ("protocols/interlocking.hlpg", "n=4"),
        ("protocols/help-desk.hlpg", "n=4"),
        ("players/routing.hlpg", "n=12"),
    ] {
        let net = family(file, parameters);
        let options = Options::default().with_strategies_only(true);
        let Outcome::Realizable(strategy) = solved(&net, &options) else {
            panic!("{file} is realizable");
        };
        let strategy = strategy.net();
        let is_first = |p| strategy.place_label(p) == Some(strategy.place_name(p));
        assert!(strategy.places().all(is_first), "{file}");
    }
}

#[test]
fn the_same_game_gets_the_same_answer() {
    for parameters in ["n=3", "n=3,talks=1"] {
        let answer = || {
            solved(
                &family("players/commit.hlpg", parameters),
                &Options::default(),
            )
        };
        assert_eq!(answer(), answer());
    }
}
