//! The families against their table.

use petrisynth::buchi::{Arena, Player, solve};
use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame};
use petrisynth::net::{Control, RepresentedNet};

use super::{assert_plain, build, example};
use crate::files::{corpus, load};

/// What the table says of one game under one rule set.
#[derive(Debug)]
struct Size {
    id: &'static str,
    family: &'static str,
    settings: &'static str,
    winner: Player,
    symmetries: &'static str,
    rules: Rules,
    nodes: usize,
    concrete: Option<usize>,
}

fn sizes() -> Vec<Size> {
    let mut sizes = Vec::new();
    for line in include_str!("../../data/families.tsv").lines().skip(1) {
        let cells: Vec<_> = line.split('\t').collect();
        for (rules, column) in [(Rules::Adam, 5), (Rules::Paper, 7)] {
            sizes.extend(cells[column].parse().ok().map(|nodes| Size {
                id: cells[0],
                family: cells[1].trim_end_matches(".hlpg"),
                settings: cells[2],
                winner: match cells[3] {
                    "realizable" => Player::System,
                    _ => Player::Environment,
                },
                symmetries: cells[4],
                rules,
                nodes,
                concrete: cells[column + 1].parse().ok(),
            }));
        }
    }
    assert_eq!(sizes.len(), 50);
    sizes
}

fn assert_size(net: &RepresentedNet, size: &Size) {
    let summary = |game: &TwoPlayerGame| {
        assert_eq!(game.winner(), size.winner, "{size:?}");
        let concrete = game.concrete_node_count().to_u64().unwrap() as usize;
        (game.node_count(), game.edge_count(), concrete)
    };
    let game = build(net, size.rules, Reduction::Canonical);
    let canonical @ (nodes, _, concrete) = summary(&game);
    assert_eq!(nodes, size.nodes, "{size:?}");
    assert_eq!(game.symmetry_count().to_string(), size.symmetries);
    let regions = solve(&game, || false).unwrap();
    assert_eq!(regions.winner(game.initial()), size.winner, "{size:?}");

    let membership = summary(&build(net, size.rules, Reduction::Membership));
    assert_eq!(membership, canonical, "{size:?}");
    if let Some(expected) = size.concrete {
        let (nodes, _, unreduced) = summary(&build(net, size.rules, Reduction::None));
        assert_eq!([concrete, nodes, unreduced], [expected; 3], "{size:?}");
    }
}

#[test]
fn the_families_have_the_sizes_of_the_table() {
    for size in sizes() {
        assert_size(&example(size.family, size.settings), &size);
    }
}

#[test]
fn so_have_the_files_that_adam_writes() {
    let Some(folder) = corpus("adam-pnml") else {
        return;
    };
    for path in folder.read_dir().unwrap().map(|file| file.unwrap().path()) {
        let net = load(&path);
        let mut sizes = sizes();
        sizes.retain(|size| path.file_stem().unwrap() == size.id);
        assert!(!sizes.is_empty(), "{path:?} is not in the table");
        sizes.iter().for_each(|size| assert_size(&net, size));
    }
}

#[test]
fn the_small_ones_are_the_plain_games_node_for_node() {
    for size in sizes() {
        if size.concrete.is_some_and(|concrete| concrete < 8000) {
            assert_plain(&example(size.family, size.settings), size.rules);
        }
    }
}

/// Without the feature `parallel` this only shows that two runs agree.
#[test]
fn threads_change_nothing() {
    for (family, settings, rules, reduction) in [
        ("client-server", "n=3", Rules::Adam, Reduction::Membership),
        (
            "document-workflow",
            "n=5",
            Rules::Adam,
            Reduction::Canonical,
        ),
        ("package-delivery", "d=2,p=2", Rules::Paper, Reduction::None),
        ("whac-a-mole", "n=12", Rules::Paper, Reduction::Canonical),
    ] {
        let net = example(family, settings);
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let control = Control::default().with_threads(threads);
            let game = TwoPlayerGame::build(&net, rules, reduction, &control).unwrap();
            let row = |node| {
                let successors: Vec<_> = game.successors(node).collect();
                (game.decision_set(&net, node), successors)
            };
            let rows: Vec<_> = game.nodes().map(row).collect();
            (rows, game.concrete_node_count(), game.winner())
        });
        assert!(one == two && one == five, "{family}");
    }
}
