//! Games with known verdicts: other people's where their folders are there, and always some of ours.

use petrisynth_bounded::{Options, explain, refute};
use petrisynth_net::{Control, RepresentedNet};

use crate::support::{assert_explains, assert_minimal, game_with, path, refutes, solved, verdict};

const OURS: &str = "benches/games/held-out";

/// The games of a folder's table that have this verdict, and this value in another column.
///
/// Only a folder that is not there is skipped. One that is there must have a table, and such a game.
fn games(
    folder: &str,
    (column, value): (&str, &str),
    verdict: &str,
) -> Vec<(String, RepresentedNet)> {
    let is_ours = folder == OURS;
    let folder = path(folder);
    if !is_ours && !folder.exists() {
        eprintln!("skipped: {} is absent", folder.display());
        return Vec::new();
    }
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let mut rows = table.lines().map(|row| Vec::from_iter(row.split('\t')));
    let heading = rows.next().unwrap();
    let position = |name| heading.iter().position(|&other| other == name);
    let [wanted, known] = [column, "verdict"].map(|name| position(name).unwrap());
    let load = |row: Vec<&str>| {
        let settings = position("set").map_or("", |index| row[index]);
        let net = game_with(&std::fs::read(folder.join(row[0])).unwrap(), settings);
        (format!("{} {settings}", row[0]), net)
    };
    let chosen = rows.filter(|row| row[wanted] == value && row[known] == verdict);
    let games = Vec::from_iter(chosen.map(load));
    assert!(
        !games.is_empty(),
        "{} has no {verdict} game",
        folder.display()
    );
    games
}

fn several_players_and_ours(verdict: &str) -> Vec<(String, RepresentedNet)> {
    let mut all = games(OURS, ("level", "small"), verdict);
    all.extend(games("../shared/adam-wide", ("class", "two-env"), verdict));
    all
}

#[test]
fn games_get_their_verdicts_with_evidence() {
    for expected in ["realizable", "unrealizable"] {
        for (name, net) in several_players_and_ours(expected) {
            let outcome = solved(&net, &Options::default());
            assert_eq!(verdict(&outcome), expected, "{name}");
        }
    }
}

#[test]
fn won_games_get_no_refutation() {
    let options = Options::default().with_effort(Some(1_000_000));
    for (name, net) in several_players_and_ours("realizable") {
        assert_eq!(
            refute(&net, &options, &Control::default()),
            Ok(None),
            "{name}"
        );
    }
}

#[test]
fn lost_games_get_minimal_refutations_and_explanations() {
    let control = Control::default();
    let mut lost = several_players_and_ours("unrealizable");
    for folder in ["../shared/corpus/traps", "../shared/corpus/adam-apt"] {
        lost.extend(games(folder, ("class", "inside"), "unrealizable"));
    }
    for (name, net) in lost {
        let refutation = refute(&net, &Options::default(), &control).unwrap();
        let refutation = refutation.expect(&name);
        assert!(refutes(net.pt(), &refutation), "{name}");
        assert_minimal(net.pt(), &refutation);
        let explanation = explain(net.pt(), &refutation, &control).unwrap();
        assert_explains(net.pt(), &explanation.expect(&name));
    }
}
