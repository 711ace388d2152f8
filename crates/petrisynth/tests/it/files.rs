//! Games in files, and the tables of what is known about them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use petrisynth::Example;
use petrisynth::formats::{ReadOptions, read};
use petrisynth::net::{Control, RepresentedNet};

/// The cells of a row, by the names of their columns.
pub(crate) type Row = BTreeMap<String, String>;

pub(crate) fn in_package(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A folder of other people's files, if it is there.
pub(crate) fn corpus(folder: &str) -> Option<PathBuf> {
    let path = in_package("../../../shared/corpus").join(folder);
    if !path.is_dir() {
        eprintln!("skipped: there is no {}", path.display());
    }
    path.is_dir().then_some(path)
}

pub(crate) fn rows(table: &Path) -> Vec<Row> {
    let text = fs::read_to_string(table).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header = lines.next().unwrap();
    lines
        .map(|cells| header.clone().zip(cells).collect())
        .collect()
}

/// The game in a file's contents, with settings such as `m=3,o=2`.
pub(crate) fn net(contents: impl AsRef<[u8]>, settings: &str) -> RepresentedNet {
    let mut settings = settings.split_terminator(',');
    let options = settings.try_fold(ReadOptions::new(), ReadOptions::with_assignment);
    let document = read(contents.as_ref(), &options.unwrap()).unwrap();
    RepresentedNet::new(document.net(), &Control::default()).unwrap()
}

pub(crate) fn load(file: &Path) -> RepresentedNet {
    net(fs::read(file).unwrap(), "")
}

pub(crate) fn example(name: &str, settings: &str) -> RepresentedNet {
    net(Example::named(name).unwrap().text(), settings)
}
