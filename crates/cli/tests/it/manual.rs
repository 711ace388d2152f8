//! The examples of the README, of the pages under `docs/` and of `--help` do what they say.
//!
//! Each page runs from top to bottom in a folder of its own, where `crates/` is at hand.
//!
//! - An `hlpg` or `apt` block must be a readable net. If it opens with `// NAME.hlpg`, it is saved
//!   under that name.
//! - In a `console` block, each line after `$ ` is run by the shell, and must print the lines that
//!   follow it. A line `...` stands for any lines. `cargo run … --` stands for the binary, and
//!   other uses of cargo are left out.
//! - An SVG file that a page makes must equal the one of that name in `docs/pictures/`, if there is
//!   one. With `PETRISYNTH_REDRAW=1` it replaces that one instead.
//!
//! The Rust blocks are doctests of the crate `petrisynth`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::sandbox::{BINARY, Ran, Sandbox};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn names_in(folder: &str, extension: &str) -> BTreeSet<String> {
    let entries = fs::read_dir(root().join(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.ends_with(extension)).collect()
}

/// Each page's path from the root, and its text.
fn pages() -> impl Iterator<Item = (String, String)> {
    let docs = names_in("docs", ".md")
        .into_iter()
        .map(|name| format!("docs/{name}"));
    let paths = docs.chain(["README.md".to_owned()]);
    paths.map(|path| (path.clone(), fs::read_to_string(root().join(path)).unwrap()))
}

/// Each fenced block's marks, and its content.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap_or((block, "")))
}

/// The names by which links point to the headings.
fn anchors(page: &str) -> impl Iterator<Item = String> {
    let headings = page.lines().filter_map(|line| line.split_once("# "));
    headings.map(|(_, heading)| {
        let words = heading.replace(|c: char| !c.is_alphanumeric() && !"- ".contains(c), "");
        words.to_lowercase().replace(' ', "-")
    })
}

/// Runs a line in the shell, with standard error merged into standard output.
fn shell(sandbox: &Sandbox, line: &str) -> Ran {
    let folders = env::var_os("PATH").unwrap_or_default();
    let own = Path::new(BINARY).parent().map(Path::to_owned);
    let path = env::join_paths(own.into_iter().chain(env::split_paths(&folders))).unwrap();
    let mut command = sandbox.program("sh");
    command
        .env("PATH", path)
        .args(["-c", &format!("exec 2>&1; {line}")])
        .output()
        .unwrap()
        .into()
}

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        Some((line, rest)) => actual.first() == Some(line) && fits(rest, &actual[1..]),
    }
}

fn save_net(sandbox: &Sandbox, block: &str) {
    let comment = block
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("// "));
    let name = comment
        .filter(|name| name.ends_with(".hlpg"))
        .unwrap_or("block");
    sandbox.write(name, format!("{block}\n"));
    sandbox.run(&format!("convert {name} block.pnml")).exits(0);
}

/// Gives a complaint for each line that prints something else.
fn run_console(sandbox: &Sandbox, page: &str, block: &str) -> String {
    let mut complaints = String::new();
    for step in format!("\n{block}").split("\n$ ").skip(1) {
        let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
        let line = match line.split_once(" -- ") {
            Some((cargo, arguments))
                if cargo.starts_with("cargo run --release") && !cargo.contains(" -p") =>
            {
                format!("petrisynth {arguments}")
            }
            _ if line.starts_with("cargo ") => continue,
            _ => line.to_owned(),
        };
        let actual = shell(sandbox, &line).out;
        let [wanted, got] = [expected, &actual].map(|text| Vec::from_iter(text.trim_end().lines()));
        if !fits(&wanted, &got) {
            complaints += &format!("{page}: `{line}` printed\n{actual}instead of\n{expected}\n\n");
        }
    }
    complaints
}

#[test]
fn the_pages_print_what_they_show_and_their_pictures_are_current() {
    let mut unmade = names_in("docs/pictures", ".svg");
    let mut complaints = String::new();
    for (page, text) in pages() {
        let sandbox = Sandbox::empty();
        std::os::unix::fs::symlink(root().join("crates"), sandbox.path("crates")).unwrap();
        for (marks, block) in blocks(&text) {
            match marks {
                "console" => complaints += &run_console(&sandbox, &page, block),
                "hlpg" | "apt" => save_net(&sandbox, block),
                _ => {}
            }
        }
        for name in sandbox.listing().iter().filter(|&name| unmade.remove(name)) {
            let kept = root().join("docs/pictures").join(name);
            if env::var_os("PETRISYNTH_REDRAW").is_some() {
                fs::copy(sandbox.path(name), &kept).unwrap();
            }
            if fs::read_to_string(kept).unwrap() != sandbox.read(name) {
                complaints += &format!("{name} is out of date; set PETRISYNTH_REDRAW=1\n");
            }
        }
    }
    assert!(complaints.is_empty(), "{complaints}");
    assert!(unmade.is_empty(), "no page makes {unmade:?}");
}

#[test]
fn every_page_is_in_the_table_and_its_rust_is_tested_and_its_links_lead_somewhere() {
    let read = |path| fs::read_to_string(root().join(path)).unwrap();
    let (readme, doctests) = (read("README.md"), read("crates/petrisynth/src/manual.rs"));
    for (page, text) in pages() {
        assert!(
            page == "README.md" || readme.contains(&format!("]({page})")),
            "README lacks {page}"
        );
        let has_rust = blocks(&text).any(|(marks, _)| marks.starts_with("rust"));
        assert!(
            !has_rust || doctests.contains(&page),
            "src/manual.rs lacks {page}"
        );

        let prose = text.split('`').step_by(2).collect::<String>();
        for link in prose
            .split("](")
            .skip(1)
            .filter(|link| !link.starts_with("http"))
        {
            let target = link.split(')').next().unwrap();
            let (file, section) = target.split_once('#').unwrap_or((target, ""));
            let linked = match file {
                "" => text.clone(),
                _ => {
                    fs::read_to_string(root().join(&page).with_file_name(file)).unwrap_or_default()
                }
            };
            let has_section = section.is_empty() || anchors(&linked).any(|a| a == section);
            assert!(
                !linked.is_empty() && has_section,
                "{page} links to {target}"
            );
        }
    }
}

#[test]
fn every_warning_that_can_be_allowed_is_in_the_manual() {
    let manual = fs::read_to_string(root().join("docs/cli.md")).unwrap();
    let refusal = Sandbox::empty().run("solve - --allow ?").exits(2).err;
    let (_, names) = refusal.split_once("possible values: ").unwrap();
    for name in names.split_once(']').unwrap().0.split(", ") {
        assert!(
            manual.contains(&format!("`{name}`")),
            "the manual lacks {name}"
        );
    }
}

#[test]
fn every_help_has_examples_that_work_and_flags_that_the_manual_knows() {
    let manual: String = pages().map(|(_, text)| text).collect();
    let sandbox = Sandbox::empty();
    sandbox
        .run("--version")
        .answers(0, concat!("petrisynth ", env!("CARGO_PKG_VERSION")));
    for command in [
        "",
        "solve",
        "check",
        "process",
        "generate",
        "game",
        "reach",
        "convert",
        "example",
        "completions",
    ] {
        let help = sandbox.run(&format!("{command} --help")).exits(0).out;
        let (flags, examples) = help.split_once("Examples:\n").unwrap();
        for line in examples.lines().take_while(|line| !line.is_empty()) {
            shell(&sandbox, line).exits(0);
        }
        for flag in flags
            .split_whitespace()
            .filter(|word| word.starts_with("--"))
        {
            assert!(manual.contains(flag), "the manual lacks {flag}");
        }
    }
}
