//! Measures `solve` with its default options.
//!
//! `cargo run --release -p petrisynth-benches --bin search` prints the largest size solved in each
//! family. `-- --peers` prints the times on the games that ADAM solves and on the paper's Table 1,
//! and `-- --shuffled` how much the order of a model's parts matters.
//!
//! Each run is a process of its own. Its time covers reading, expanding and solving, and its memory
//! is the peak resident set.

mod shuffle;

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use petrisynth::formats::{ReadOptions, read};
use petrisynth::game::{Outcome, SolveOptions, solve};
use petrisynth::net::{Control, Limits, RepresentedNet};
use petrisynth_benches::peak_bytes;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SECONDS: f64 = 60.0;
const MEMORY: u64 = 4 << 30;
const SHUFFLES: u64 = 8;

const BUNDLED: &str = "../crates/petrisynth/games";
const LARGE: &str = "../../shared/corpus/adam-apt-large";

/// A family's name, model, settings for a size, a size to start from, and verdict.
type Family = (
    &'static str,
    &'static str,
    fn(u32) -> String,
    u32,
    &'static str,
);

const FAMILIES: [Family; 10] = [
    ("CS", "client-server", n, 100, "realizable"),
    ("DW", "document-workflow", n, 1000, "realizable"),
    ("DWs", "document-workflow-simple", n, 1000, "realizable"),
    (
        "CM",
        "concurrent-machines",
        |m| format!("m={m},o={}", m - 1),
        30,
        "realizable",
    ),
    (
        "CM",
        "concurrent-machines",
        |m| format!("m={m},o={m}"),
        20,
        "unrealizable",
    ),
    ("AS", "alarm-system", n, 50, "realizable"),
    (
        "PD",
        "package-delivery",
        |d| format!("d={d},p={d}"),
        6,
        "realizable",
    ),
    ("Car park", "car-park", n, 8, "realizable"),
    ("Lossy commit", "lossy-commit", n, 20, "unrealizable"),
    ("Paternoster", "paternoster", n, 30, "realizable"),
];

/// The largest instances that ADAM's BDD solver finishes, with its seconds.
const BDD: [(&str, &str, f64); 7] = [
    ("client-server", "n=8", 6.5),
    ("document-workflow", "n=20", 19.0),
    ("document-workflow-simple", "n=16", 10.0),
    ("concurrent-machines", "m=4,o=3", 3.0),
    ("concurrent-machines", "m=4,o=4", 15.0),
    ("alarm-system", "n=5", 11.0),
    ("package-delivery", "d=3,p=2", 24.0),
];

fn n(size: u32) -> String {
    format!("n={size}")
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR"))?;
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => largest(),
        ["--peers"] => peers(),
        ["--shuffled"] => shuffled(),
        ["--run", file, settings, seed] => run(file, settings, seed.parse()?),
        _ => Err("usage: search [--peers | --shuffled]".into()),
    }
}

fn model(name: &str) -> String {
    let bundled = format!("{BUNDLED}/{name}.hlpg");
    let own = format!("games/{name}.hlpg");
    if Path::new(&own).exists() {
        own
    } else {
        bundled
    }
}

/// Grows each family by half, until a size fails or the last two times say that it would.
fn largest() -> Result<()> {
    println!("| Family | Verdict | First size | Time (s) | Largest size | Time (s) | Peak (MiB) |");
    println!("|---|---|---|--:|---|--:|--:|");
    for (name, family, settings, mut size, verdict) in FAMILIES {
        let mut solved: Vec<(String, Run)> = Vec::new();
        loop {
            let run = Run::spawn(&model(family), &settings(size), 0)?;
            if run.verdict == "unknown" {
                break;
            } else if run.verdict != verdict {
                return Err(format!("{family} {}: wrong verdict", settings(size)).into());
            }
            let growth = solved
                .last()
                .map_or(1.0, |(_, last)| run.seconds / last.seconds);
            let is_last = run.seconds > 5.0 && run.seconds * growth > SECONDS;
            solved.push((settings(size), run));
            size += size / 2;
            if is_last {
                break;
            }
        }
        let ends = solved.first().zip(solved.last());
        let ((first, quick), (last, slow)) = ends.ok_or(format!("{family}: nothing solved"))?;
        println!(
            "| {name} | {verdict} | {first} | {:.2} | {last} | {:.1} | {:.0} |",
            quick.seconds, slow.seconds, slow.mebibytes,
        );
    }
    Ok(())
}

/// The P/T games of the corpus, with their verdicts and ADAM's seconds.
fn large_games() -> Vec<[String; 3]> {
    let Ok(table) = std::fs::read_to_string(format!("{LARGE}/expected.tsv")) else {
        eprintln!("skipping the P/T games: the corpus is not there");
        return Vec::new();
    };
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect::<Vec<_>>();
    let rows = table.lines().skip(1).map(cells);
    rows.filter_map(|row| row.try_into().ok()).collect()
}

fn peers() -> Result<()> {
    println!("| Game | Verdict | ADAM (s) | Time (ms) | Times faster |\n|---|---|--:|--:|--:|");
    let row = |name: &str, run: &Run, adam: &str| {
        let ratio = adam
            .parse()
            .map_or("-".into(), |s: f64| format!("{:.0}", s / run.seconds));
        let (verdict, time) = (&run.verdict, run.seconds * 1e3);
        println!("| {name} | {verdict} | {adam} | {time:.1} | {ratio} |");
    };
    for (family, settings, adam) in BDD {
        let run = Run::best(&model(family), settings, 0)?;
        row(&format!("{family} {settings}"), &run, &adam.to_string());
    }
    for [file, verdict, adam] in large_games() {
        let run = Run::best(&format!("{LARGE}/{file}"), "", 0)?;
        if verdict != "?" && verdict != run.verdict {
            return Err(format!("{file}: wrong verdict").into());
        }
        row(&file, &run, &adam);
    }
    let machines = [(2, 6), (3, 4), (4, 3)].into_iter().flat_map(|(m, most)| {
        (1..=most).map(move |o| ("concurrent-machines", format!("m={m},o={o}")))
    });
    let table_1 = ((1..=5).map(|size| ("client-server", n(size))))
        .chain((1..=9).map(|size| ("document-workflow", n(size))))
        .chain(machines);
    let mut slowest: f64 = 0.0;
    for (family, settings) in table_1 {
        slowest = slowest.max(Run::best(&model(family), &settings, 0)?.seconds);
    }
    println!(
        "\nThe slowest instance of Table 1 takes {:.1} ms.",
        slowest * 1e3
    );
    Ok(())
}

fn shuffled() -> Result<()> {
    println!("| Game | As written (ms) | Fastest shuffle | Slowest shuffle |\n|---|--:|--:|--:|");
    let families = FAMILIES.map(|(name, family, settings, size, _)| {
        (
            format!("{name} {}", settings(size)),
            model(family),
            settings(size),
        )
    });
    let large = |[file, ..]: [String; 3]| (file.clone(), format!("{LARGE}/{file}"), String::new());
    for (name, file, settings) in families
        .into_iter()
        .chain(large_games().into_iter().map(large))
    {
        let plain = Run::best(&file, &settings, 0)?;
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        for seed in 1..=SHUFFLES {
            let run = Run::best(&file, &settings, seed)?;
            if run.verdict != plain.verdict {
                return Err(format!("{name}: shuffle {seed} gives {}", run.verdict).into());
            }
            let ratio = run.seconds / plain.seconds;
            (least, most) = (least.min(ratio), most.max(ratio));
        }
        println!(
            "| {name} | {:.1} | {least:.2}× | {most:.2}× |",
            plain.seconds * 1e3
        );
    }
    Ok(())
}

struct Run {
    verdict: String,
    seconds: f64,
    mebibytes: f64,
}

impl Run {
    /// The quickest of up to five runs; a long run is not repeated.
    fn best(file: &str, settings: &str, seed: u64) -> Result<Self> {
        let mut best = Self::spawn(file, settings, seed)?;
        for _ in 1..if best.seconds < 0.1 { 5 } else { 1 } {
            best.seconds = best.seconds.min(Self::spawn(file, settings, seed)?.seconds);
        }
        Ok(best)
    }

    fn spawn(file: &str, settings: &str, seed: u64) -> Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        let output = command
            .args(["--run", file, settings, &seed.to_string()])
            .output()?;
        let text = String::from_utf8(output.stdout)?;
        let [verdict, seconds, mebibytes] = text.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        };
        Ok(Self {
            verdict: verdict.to_owned(),
            seconds: seconds.parse()?,
            mebibytes: mebibytes.parse()?,
        })
    }
}

/// Solves one game, shuffled unless the seed is 0.
fn run(file: &str, settings: &str, seed: u64) -> Result<()> {
    let mut text = std::fs::read_to_string(file)?;
    if seed != 0 && file.ends_with(".hlpg") {
        text = shuffle::model(&text, seed);
    } else if seed != 0 {
        text = shuffle::pt_game(&text, seed)?;
    }
    let mut options = ReadOptions::new();
    for setting in settings.split_terminator(',') {
        options = options.with_assignment(setting)?;
    }
    let limits = Limits::default().with_time(Duration::from_secs_f64(SECONDS));
    let control = Control::new(limits.with_memory(MEMORY));

    let start = Instant::now();
    let net = RepresentedNet::new(read(text.as_bytes(), &options)?.net(), &control).ok();
    let outcome = net.and_then(|net| solve(&net, &SolveOptions::default(), &control).ok());
    let (seconds, bytes) = (start.elapsed().as_secs_f64(), peak_bytes());
    let verdict = match outcome.filter(|_| seconds <= SECONDS && bytes <= MEMORY as f64) {
        Some(Outcome::Realizable(_)) => "realizable",
        Some(Outcome::Unrealizable(_)) => "unrealizable",
        _ => "unknown",
    };
    println!("{verdict} {seconds} {}", bytes / f64::from(1 << 20));
    Ok(())
}
