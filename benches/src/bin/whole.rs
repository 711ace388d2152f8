//! Times the whole two-player game under ADAM's rules.
//!
//! `cargo run --release -p petrisynth-benches --bin whole` prints a Markdown table of the games
//! for which ADAM's time is known. With `-- --big` it prints one of the games on which the paper's
//! Table 1 times out.
//!
//! Each run is a process of its own, and covers reading, building and solving. A time is the least
//! of several runs. Memory is how far the peak resident set grows in a run on one thread; it needs
//! Linux.

use std::process::Command;
use std::time::Instant;

use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame};
use petrisynth::net::Control;
use petrisynth_benches::{Result, peak_bytes, two_digits};

/// Read when the benchmark runs: `cargo package` builds this package without its neighbours.
const TABLE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../crates/petrisynth/tests/data/families.tsv"
);

const BIG: [(&str, &str, &str); 5] = [
    ("CS-5", "client-server", "n=5"),
    ("DW-9", "document-workflow", "n=9"),
    ("CM-2-6", "concurrent-machines", "m=2,o=6"),
    ("CM-3-4", "concurrent-machines", "m=3,o=4"),
    ("CM-4-3", "concurrent-machines", "m=4,o=3"),
];

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => against_adam(),
        ["--big"] => big(),
        ["--run", family, settings, way, threads] => run(family, settings, way, threads.parse()?),
        _ => Err("usage: whole [--big]".into()),
    }
}

fn against_adam() -> Result<()> {
    println!(
        "| Game | Nodes | Edges | ADAM (s) | Canonical (ms) | Times faster | Peak (MiB) \
         | Two threads (ms) | Speed-up | Membership (ms) |"
    );
    println!("|---|{}", "--:|".repeat(9));
    for line in std::fs::read_to_string(TABLE)?.lines() {
        let cells: Vec<_> = line.split('\t').collect();
        let Ok(adam) = cells[9].parse::<f64>() else {
            continue;
        };
        let (id, family, settings) = (cells[0], cells[1].trim_end_matches(".hlpg"), cells[2]);
        let [one, two] = on_one_and_two_threads(family, settings, 9)?;
        let membership = Run::best(family, settings, "membership", 1, 3)?;
        if one.nodes != cells[5].parse::<u64>()? || one.game != membership.game {
            return Err(format!("{id}: the sizes are wrong").into());
        }
        println!(
            "| {id} | {} | {} | {adam} | {:.1} | {} | {} | {:.1} | {:.2} | {:.1} |",
            one.nodes,
            one.edges,
            one.seconds * 1e3,
            two_digits(adam / one.seconds),
            one.memory(),
            two.seconds * 1e3,
            one.seconds / two.seconds,
            membership.seconds * 1e3,
        );
    }
    Ok(())
}

fn big() -> Result<()> {
    println!(
        "| Game | Nodes | Edges | Without symmetry | Winner | Time (s) | Peak (MiB) \
         | Two threads (s) | Speed-up |"
    );
    println!("|---|--:|--:|--:|---|{}", "--:|".repeat(4));
    for (id, family, settings) in BIG {
        let [one, two] = on_one_and_two_threads(family, settings, 1)?;
        println!(
            "| {id} | {} | {:.2} | {} | {:.2} | {:.2} |",
            one.game.join(" | "),
            one.seconds,
            one.memory(),
            two.seconds,
            one.seconds / two.seconds,
        );
    }
    Ok(())
}

fn on_one_and_two_threads(family: &str, settings: &str, runs: usize) -> Result<[Run; 2]> {
    let best = |threads| Run::best(family, settings, "canonical", threads, runs);
    let (one, two) = (best(1)?, best(2)?);
    if one.game != two.game {
        return Err(format!("{family} {settings}: threads change the game").into());
    }
    Ok([one, two])
}

/// What a process reports.
struct Run {
    seconds: f64,
    bytes: f64,
    nodes: u64,
    edges: u64,
    /// Nodes, edges, nodes without symmetry, and winner.
    game: Vec<String>,
}

impl Run {
    fn best(family: &str, settings: &str, way: &str, threads: usize, runs: usize) -> Result<Self> {
        let once = || Self::spawn(&["--run", family, settings, way, &threads.to_string()]);
        let runs = (0..runs).map(|_| once()).collect::<Result<Vec<_>>>()?;
        let quicker = |a: &Self, b: &Self| a.seconds.total_cmp(&b.seconds);
        Ok(runs.into_iter().min_by(quicker).ok_or("no runs")?)
    }

    fn spawn(arguments: &[&str]) -> Result<Self> {
        let program = std::env::current_exe()?;
        let output = Command::new(program).args(arguments).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        let text = String::from_utf8(output.stdout)?;
        let words: Vec<_> = text.split_whitespace().map(str::to_owned).collect();
        Ok(Self {
            seconds: words[0].parse()?,
            bytes: words[1].parse()?,
            nodes: words[2].parse()?,
            edges: words[3].parse()?,
            game: words[2..].to_vec(),
        })
    }

    /// In mebibytes.
    fn memory(&self) -> String {
        format!("{:.1}", self.bytes / f64::from(1 << 20))
    }
}

fn run(family: &str, settings: &str, way: &str, threads: usize) -> Result<()> {
    let reduction = match way {
        "membership" => Reduction::Membership,
        _ => Reduction::Canonical,
    };
    let control = Control::default().with_threads(threads);
    let (before, start) = (peak_bytes(), Instant::now());
    let net = petrisynth_benches::family(family, settings)?;
    let game = TwoPlayerGame::build(&net, Rules::Adam, reduction, &control)?;
    println!(
        "{} {} {} {} {} {}",
        start.elapsed().as_secs_f64(),
        peak_bytes() - before,
        game.node_count(),
        game.edge_count(),
        game.concrete_node_count(),
        game.winner(),
    );
    Ok(())
}
