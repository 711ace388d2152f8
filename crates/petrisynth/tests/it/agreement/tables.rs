//! Games in files, with the tables of what is known about them.

use std::fs;
use std::path::{Path, PathBuf};

use petrisynth::formats::{ReadError, ReadOptions, read};
use petrisynth::net::arbitrary::RandomGame;
use petrisynth::net::{Control, RepresentedNet};

use crate::files::{self, in_package};

#[derive(Debug)]
pub(super) struct Row {
    pub(super) path: PathBuf,
    pub(super) class: String,
    /// Whether it is realizable, where that is known.
    pub(super) verdict: Option<bool>,
    pub(super) basis: String,
}

impl Row {
    pub(super) fn read(&self) -> Result<RepresentedNet, ReadError> {
        let document = read(&fs::read(&self.path).unwrap(), &ReadOptions::default())?;
        Ok(RepresentedNet::new(document.net(), &Control::default()).unwrap())
    }

    /// The P/T game, if it can be read and is small.
    pub(super) fn surveyed(&self) -> Option<RandomGame> {
        RandomGame::from_pt(self.read().ok()?.pt())
    }

    pub(super) fn game(&self) -> RepresentedNet {
        self.read()
            .unwrap_or_else(|error| panic!("{self:?}: {error}"))
    }
}

/// The rows of a table whose `file` or `id`, with this suffix, names a file in `folder`.
fn rows(table: &Path, folder: &Path, suffix: &str) -> Vec<Row> {
    let row = |cells: &files::Row| {
        let cell = |name| cells.get(name).map(String::as_str);
        Row {
            path: folder.join(format!("{}{suffix}", cell("file").or(cell("id")).unwrap())),
            class: cell("class").unwrap_or("inside").to_owned(),
            verdict: cell("verdict")
                .filter(|&v| v != "?")
                .map(|v| v == "realizable"),
            basis: cell("basis").unwrap_or("-").to_owned(),
        }
    };
    files::rows(table).iter().map(row).collect()
}

fn listed(folder: &Path) -> Vec<Row> {
    rows(&folder.join("expected.tsv"), folder, "")
}

/// Small games that break a naive solver.
pub(super) fn traps() -> Vec<Row> {
    listed(&in_package("tests/data/traps"))
}

/// A folder of other people's games, or nothing if the corpus is not beside the workspace.
pub(super) fn corpus(name: &str) -> Vec<Row> {
    let Some(folder) = files::corpus(name) else {
        return Vec::new();
    };
    let mut found;
    if name == "adam-pnml" {
        found = rows(&in_package("tests/data/families.tsv"), &folder, ".pnml");
        found.retain(|row| row.path.exists());
    } else {
        found = listed(&folder);
    }
    assert!(!found.is_empty());
    found
}
