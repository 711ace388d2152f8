//! `reach` and the symmetries on files whose answers are known.

use std::path::Path;

use petrisynth::net::{Control, Limit, Limits, StopReason, check_class, reach};

use crate::files::{self, corpus, in_package, load};

/// Models with millions of orbits, which are left to the benchmark.
const LARGE: [&str; 3] = [
    "DatabaseWithMutex-COL-04",
    "DrinkVendingMachine-COL-10",
    "Sudoku-COL-AN04",
];

/// These columns of the folder's table.
fn rows<const N: usize>(folder: &Path, columns: [&str; N]) -> Vec<[String; N]> {
    let table = files::rows(&folder.join("expected.tsv"));
    table
        .iter()
        .map(|row| columns.map(|column| row[column].clone()))
        .collect()
}

#[test]
fn contest_models_have_their_published_counts() {
    let Some(folder) = corpus("mcc") else { return };
    for [file, markings, firings] in rows(&folder, ["file", "markings", "firings"]) {
        if LARGE.iter().any(|name| file.starts_with(name)) {
            continue;
        }
        let net = load(&folder.join(&file));
        if markings == "unbounded" {
            let stopped =
                reach(&net, &Control::new(Limits::default().with_nodes(500))).unwrap_err();
            assert_eq!(stopped.reason(), StopReason::Limit(Limit::Nodes(500)));
        } else {
            let space = reach(&net, &Control::default()).unwrap();
            let found = [space.marking_count(), space.firing_count()].map(ToString::to_string);
            assert_eq!(found, [markings, firings], "{file}");
        }
    }
}

#[test]
fn games_have_their_known_classes() {
    let traps = in_package("tests/data/traps");
    for folder in [Some(traps), corpus("adam-apt")].into_iter().flatten() {
        for [file, class] in rows(&folder, ["file", "class"]) {
            if !["other-condition", "malformed"].contains(&&*class) {
                let witness = check_class(&load(&folder.join(&file)), &Control::default()).unwrap();
                assert_eq!(
                    witness.map_or("inside", |witness| witness.violation().name()),
                    class,
                    "{file}"
                );
            }
        }
    }
}

#[test]
fn adams_exports_keep_their_symmetries() {
    let Some(folder) = corpus("adam-pnml") else {
        return;
    };
    for (name, order) in [
        ("CS-3", 6),
        ("DW-3", 3),
        ("DWs-3", 3),
        ("CM-3-2", 12),
        ("PD-2-2", 4),
        ("WM-3", 6),
    ] {
        let net = load(&folder.join(format!("{name}.pnml")));
        assert_eq!(
            net.signature().symmetry_count().to_u64(),
            Some(order),
            "{name}"
        );
    }
}
