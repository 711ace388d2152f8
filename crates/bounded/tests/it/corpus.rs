//! Other people's games with known verdicts.

use petrisynth_bounded::{Options, explain, refute};
use petrisynth_net::{Control, RepresentedNet};

use crate::support::{assert_explains, assert_minimal, game_with, path, refutes, solved, verdict};

/// The games of a folder that are of this class, with their names and verdicts.
fn games(folder: &str, class: &str) -> Vec<(String, RepresentedNet, String)> {
    let folder = path("../shared").join(folder);
    let Ok(table) = std::fs::read_to_string(folder.join("expected.tsv")) else {
        eprintln!("skipped: {} is absent", folder.display());
        return Vec::new();
    };
    let rows = table.lines().map(|row| Vec::from_iter(row.split('\t')));
    let load = |row: Vec<&str>| {
        let net = game_with(&std::fs::read(folder.join(row[0])).unwrap(), "");
        (row[0].to_owned(), net, row[2].to_owned())
    };
    let games = Vec::from_iter(
        rows.filter(|row| row[1] == class && row[2] != "?")
            .map(load),
    );
    assert!(!games.is_empty());
    games
}

#[test]
fn games_with_several_environment_players_get_their_verdicts() {
    for (name, net, expected) in games("adam-wide", "two-env") {
        let outcome = solved(&net, &Options::default());
        assert_eq!(verdict(&outcome), expected, "{name}");
    }
}

#[test]
fn lost_games_get_minimal_refutations_and_explanations() {
    let control = Control::default();
    for folder in ["corpus/traps", "corpus/adam-apt"] {
        let games = games(folder, "inside").into_iter();
        for (name, net, _) in games.filter(|(_, _, verdict)| verdict == "unrealizable") {
            let refutation = refute(&net, &Options::default(), &control).unwrap();
            let refutation = refutation.expect(&name);
            assert!(refutes(net.pt(), &refutation), "{name}");
            assert_minimal(net.pt(), &refutation);
            let explanation = explain(net.pt(), &refutation, &control).unwrap();
            assert_explains(net.pt(), &explanation.expect(&name));
        }
    }
}
