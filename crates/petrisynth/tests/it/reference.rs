//! The plain constructions on files with known answers: the reference rules, the game on canonical
//! representations, and the whole exact game.

use std::collections::HashSet;
use std::hash::Hash;
use std::path::Path;

use petrisynth::decision::{DecisionSet, Rules};
use petrisynth::game::{Method, Outcome, Representation, SolveOptions, solve};
use petrisynth::net::{Control, RepresentedNet};
use petrisynth::strategy::{Judgement, check, translate};

use crate::files::{Row, corpus, example, in_package, load, rows};

/// The families' instances whose entry in `column` is at most `limit`, each with that entry.
fn small_instances(column: &str, limit: usize) -> Vec<(String, RepresentedNet, usize)> {
    let instance = |row: Row| {
        let size = row[column].parse().ok().filter(|&size| size <= limit)?;
        let net = example(row["model"].trim_end_matches(".hlpg"), &row["set"]);
        Some((row["id"].clone(), net, size))
    };
    let table = rows(&in_package("tests/data/families.tsv"));
    let instances: Vec<_> = table.into_iter().filter_map(instance).collect();
    assert!(instances.len() >= 12);
    instances
}

fn reachable_count<T: Clone + Eq + Hash>(start: T, successors: impl Fn(&T) -> Vec<T>) -> usize {
    let (mut seen, mut open) = (HashSet::from([start.clone()]), vec![start]);
    while let Some(node) = open.pop() {
        open.extend(
            successors(&node)
                .into_iter()
                .filter(|next| seen.insert(next.clone())),
        );
    }
    seen.len()
}

#[test]
fn the_reference_rules_give_the_unreduced_sizes() {
    for (rules, column) in [
        (Rules::Paper, "paper_concrete"),
        (Rules::Adam, "adam_concrete"),
    ] {
        for (id, net, size) in small_instances(column, 60_000) {
            let net = net.pt();
            let successors = |set: &_| {
                rules
                    .successors(net, set)
                    .map(|(_, next)| next.unwrap())
                    .collect()
            };
            let count = reachable_count(rules.initial(net).unwrap(), successors);
            assert_eq!(count, size, "{id}, {column}");
        }
    }
}

#[test]
fn the_symbolic_relations_give_the_sizes_of_the_papers_game() {
    for (id, net, size) in small_instances("paper_nodes", 2000) {
        let successors = |node: &Representation| {
            if node.contains_bad_place(&net)
                || node.is_terminating(&net)
                || node.is_nondeterministic(&net)
            {
                return Vec::new();
            }
            let symmetric = net.symmetric();
            let rests = node.is_environment_dependent(&net);
            let mut modes = node.enabled(&net);
            modes.retain(|mode| {
                rests
                    || symmetric
                        .inputs(mode.transition())
                        .iter()
                        .all(|(p, _)| !symmetric.is_env(*p))
            });
            let firings = modes.iter().map(|mode| node.fire(&net, mode).unwrap());
            firings.chain(node.resolutions(&net)).collect()
        };
        let initial = Representation::new(&net, &DecisionSet::initial(net.pt()).unwrap()).unwrap();
        assert_eq!(
            reachable_count(initial.canonical(), successors),
            size,
            "{id}"
        );
    }
}

/// The verdict of the full method, after its strategy or its explanation has been looked at.
fn full_verdict(file: &Path) -> &'static str {
    let (net, control) = (load(file), Control::default());
    let options = SolveOptions::default()
        .with_method(Method::Full)
        .with_explanation(true);
    match solve(&net, &options, &control).unwrap() {
        Outcome::Realizable(plan) => {
            let strategy = translate(&net, &plan, &control).unwrap();
            let judgement = check(net.pt(), &strategy, &control).unwrap();
            assert!(
                matches!(judgement, Judgement::Wins),
                "{file:?}: {judgement:?}"
            );
            "realizable"
        }
        Outcome::Unrealizable(explanation) => {
            assert!(explanation.is_some(), "{file:?}");
            "unrealizable"
        }
        Outcome::Outside(_) => "unknown",
    }
}

fn assert_full_method_meets_table(folder: &Path) {
    for row in rows(&folder.join("expected.tsv")) {
        let (file, class, expected) = (&row["file"], row["class"].as_str(), &row["verdict"]);
        if !matches!(class, "other-condition" | "malformed") {
            let verdict = full_verdict(&folder.join(file));
            let may_pass = verdict == "unknown" && matches!(class, "unsafe" | "two-env");
            assert!(
                verdict == expected || expected == "?" || may_pass,
                "{file}: {verdict}"
            );
        }
    }
}

#[test]
fn the_full_method_avoids_the_traps() {
    assert_full_method_meets_table(&in_package("tests/data/traps"));
}

#[test]
#[ignore = "a long run, which `.ci/run` makes"]
fn the_full_method_solves_adams_files() {
    let Some(corpus) = corpus("") else { return };
    assert_full_method_meets_table(&corpus.join("adam-apt"));
    for row in rows(&in_package("tests/data/families.tsv")) {
        let file = corpus.join(format!("adam-pnml/{}.pnml", row["id"]));
        if file.is_file() {
            assert_eq!(full_verdict(&file), row["verdict"], "{file:?}");
        }
    }
}
