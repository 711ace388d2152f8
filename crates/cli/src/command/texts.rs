//! `example` and `completions`, which only print.

use clap::CommandFactory;
use clap_complete::Shell;
use petrisynth::Example;

use crate::args::Command;

pub(super) fn example(name: Option<&str>) -> String {
    if let Some(example) = name.and_then(Example::named) {
        return example.text().to_owned();
    }
    let width = Example::all()
        .iter()
        .map(|example| example.name().len())
        .max()
        .unwrap_or(0);
    let line = |example: &Example| format!("{:width$}  {}\n", example.name(), example.summary());
    Example::all().iter().map(line).collect()
}

pub(super) fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "petrisynth", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
