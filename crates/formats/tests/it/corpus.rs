//! Other people's files, read in place if they are there.

use std::fs;
use std::path::{Path, PathBuf};

use petrisynth_formats::{ReadErrorKind, ReadOptions, read};

use crate::common::{document, represented, strategy};
use crate::convert::assert_survives;

/// The nets under `directory`, in a fixed order.
pub(crate) fn files(directory: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(directory) else {
        eprintln!("skipped: there is no {}", directory.display());
        return Vec::new();
    };
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let nets = |path: PathBuf| match path.extension().and_then(|end| end.to_str()) {
        Some("apt" | "pnml" | "hlpg") => vec![path],
        _ if path.is_dir() => files(&path),
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(nets).collect()
}

pub(crate) fn corpus() -> Vec<PathBuf> {
    files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus"))
}

pub(crate) fn families() -> Vec<PathBuf> {
    files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../petrisynth/games"))
}

#[test]
fn games_with_processes_load_and_their_strategies_name_their_nodes() {
    for path in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/processes")) {
        let (name, text) = (path.to_string_lossy(), fs::read_to_string(&path).unwrap());
        let Some(stem) = name.strip_suffix(".strategy.apt") else {
            let game = represented(document(text).net());
            assert_ne!(game.pt().statements().count(), 0, "{name}");
            assert_survives(game.symmetric(), &game);
            continue;
        };
        let game = represented(document(fs::read(format!("{stem}.hlpg")).unwrap()).net());
        let (game, net) = (game.pt(), strategy(&text));
        assert!((net.places()).all(|p| game.find_place(net.place_label(p).unwrap()).is_some()));
        let labels = net.transitions().map(|t| net.transition_label(t).unwrap());
        assert!(
            labels
                .map(|label| game.find_transition(label))
                .all(|t| t.is_some())
        );
    }
}

#[test]
fn adams_games_of_other_classes_are_read() {
    for path in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/adam-wide")) {
        let bytes = fs::read(&path).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let net = document(&bytes).into_net();
        let has_combinations = represented(&net).pt().combinations().len() > 0;
        assert_eq!(has_combinations, text.contains("GLOBAL_SAFETY"), "{path:?}");
    }
}

#[test]
fn each_file_is_read_or_refused_for_its_cause() {
    let causes = [
        ("refused/burglar-HL.apt", "the type `HL-PN`"),
        ("refused/decision1.apt", "condition `E_SAFETY`"),
        ("refused/mutex.apt", "condition `BUCHI`"),
        ("refused/simple.apt", "condition `REACHABILITY`"),
    ];
    for path in families().into_iter().chain(corpus()) {
        let result = read(&fs::read(&path).unwrap(), &ReadOptions::new());
        match (result, causes.iter().find(|(file, _)| path.ends_with(file))) {
            (Ok(document), None) => {
                assert!(document.net().place_count() > 0, "{path:?}");
                assert_eq!(document.warnings(), [], "{path:?}");
            }
            (Err(error), Some((_, cause))) => {
                assert_eq!(error.kind(), ReadErrorKind::Unsupported);
                assert!(error.to_string().contains(cause), "{path:?}: {error}");
            }
            (result, _) => panic!("{path:?}: {:?}", result.map(drop)),
        }
    }
}
