//! The manual's table of tuned numbers is made from the crates' own files.

use std::path::Path;
use std::{env, fs};

const CRATES: [&str; 5] = ["solve", "game", "bounded", "check", "strategy"];
const HEADING: &str = "| Crate | Name | Value | Meaning |\n|---|---|--:|---|\n";

/// A row for each constant of a file. One without a comment is explained by the one before.
fn rows(package: &str, source: &str) -> String {
    let (mut rows, mut comment, mut owner) = (String::new(), Vec::new(), package.to_owned());
    for line in source.lines().map(str::trim) {
        if let Some(text) = line.strip_prefix("/// ") {
            comment.push(text.replace("[`", "`").replace("`]", "`"));
        } else if let Some(module) = line.strip_prefix("pub(crate) mod ") {
            owner = format!("{package}, {}", module.trim_end_matches(" {"));
            comment.clear();
        } else if let Some(rest) = line.strip_prefix("pub(crate) const ") {
            let (name, value) = (
                rest.split(':').next().unwrap(),
                rest.split(" = ").last().unwrap(),
            );
            let value = value
                .strip_suffix(';')
                .map_or("a list".to_owned(), |v| format!("`{v}`"));
            let meaning = match comment.is_empty() {
                true => "See the row above.".to_owned(),
                false => std::mem::take(&mut comment).join(" "),
            };
            rows += &format!("| {owner} | `{name}` | {value} | {meaning} |\n");
        }
    }
    rows
}

#[test]
fn the_table_of_tuned_numbers_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let source = |package| fs::read_to_string(root.join(format!("crates/{package}/src/tuning.rs")));
    let table = CRATES.map(|package| rows(package, &source(package).unwrap()));
    let path = root.join("docs/tuning.md");
    let page = fs::read_to_string(&path).unwrap();
    let current = [
        page.split(HEADING).next().unwrap(),
        HEADING,
        &table.concat(),
    ]
    .concat();
    if env::var_os("PETRISYNTH_REDRAW").is_some() {
        fs::write(&path, &current).unwrap();
    } else {
        assert!(
            page == current,
            "docs/tuning.md is out of date; set PETRISYNTH_REDRAW=1"
        );
    }
}
