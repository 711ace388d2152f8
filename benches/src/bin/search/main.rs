//! Measures `solve` with its default options.
//!
//! `cargo run --release -p petrisynth-benches --bin search -- TABLE` prints one of these tables:
//!
//! | `TABLE` | What it shows |
//! |---|---|
//! | `largest [GROUP or FAMILY]...` | The largest size solved in each family |
//! | `shuffled [GROUP or FAMILY]...` | How much the order of a model's parts matters |
//! | `rows LEVEL` | The rows of that level in the tables of expected verdicts |
//! | `peers` | The times on the games that ADAM solves |
//! | `random COUNT` | How many random protocols are solved within a second |
//!
//! A time covers reading, expanding and solving, and memory is the peak resident set of a process
//! that does nothing else.

mod family;
mod largest;
mod run;
mod shuffle;

use std::collections::BTreeMap;

use petrisynth_benches::protocol::random_protocol;
use petrisynth_benches::{Result, rows, two_digits};

use self::family::{Family, model};
use self::run::{ROW_SECONDS, Run};

const SHUFFLES: u64 = 4;
const LARGE: &str = "../../shared/corpus/adam-apt-large";

/// Instances near the largest that ADAM's BDD solver finishes, with its seconds on BuDDy.
const BDD: [(&str, &str, f64); 6] = [
    ("client-server", "n=8", 5.9),
    ("document-workflow", "n=20", 10.5),
    ("document-workflow-simple", "n=16", 5.0),
    ("concurrent-machines", "m=4,o=4", 10.6),
    ("alarm-system", "n=5", 5.7),
    ("package-delivery", "d=3,p=2", 17.1),
];

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR"))?;
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["largest", words @ ..] => largest::table(&Family::chosen(words)?),
        ["shuffled", words @ ..] => shuffled(&Family::chosen(words)?),
        ["rows", level] => expected(level),
        ["peers"] => peers(),
        ["random", count] => random(count.parse()?),
        ["--run", file, settings, seed, limit] => {
            run::child(file, settings, seed.parse()?, limit.parse()?)
        }
        _ => Err("usage: search largest | shuffled | rows LEVEL | peers | random COUNT".into()),
    }
}

fn expected(wanted: &str) -> Result<()> {
    println!("| Game | Size | Verdict | Time (s) | Peak (MiB) |\n|---|---|---|--:|--:|");
    for folder in ["protocols", "goals", "players", "plants", "processes"] {
        let rows = rows(&format!("games/{folder}/expected.tsv"))?;
        for [file, size, verdict, _] in rows.into_iter().filter(|row| row[3] == wanted) {
            let game = format!("{folder}/{file}");
            let run = Run::spawn(
                &format!("games/{game}"),
                size.trim_matches('-'),
                0,
                ROW_SECONDS,
            )?;
            let time = match run.is_solved(&game, &verdict)? {
                true => format!("{:.2}", run.seconds),
                false => "not solved".to_owned(),
            };
            println!(
                "| {game} | {size} | {verdict} | {time} | {:.0} |",
                run.mebibytes
            );
        }
    }
    Ok(())
}

fn peers() -> Result<()> {
    println!("| Game | Verdict | ADAM (s) | Time (ms) | Times faster |\n|---|---|--:|--:|--:|");
    let row = |name: &str, run: &Run, adam: &str| {
        let ratio = adam.parse().map(|adam: f64| two_digits(adam / run.seconds));
        let (verdict, time, ratio) = (&run.verdict, run.seconds * 1e3, ratio.unwrap_or("-".into()));
        println!("| {name} | {verdict} | {adam} | {time:.1} | {ratio} |");
    };
    for (family, settings, adam) in BDD {
        let run = Run::best(&model(family), settings, 0)?;
        row(&format!("{family} {settings}"), &run, &adam.to_string());
    }
    let Ok(games) = rows(&format!("{LARGE}/expected.tsv")) else {
        eprintln!("skipping the P/T games: the corpus is not there");
        return Ok(());
    };
    for [file, verdict, adam] in games {
        let run = Run::best(&format!("{LARGE}/{file}"), "", 0)?;
        if verdict != "?" {
            run.is_solved(&file, &verdict)?;
        }
        row(&file, &run, &adam);
    }
    Ok(())
}

fn shuffled(families: &[Family]) -> Result<()> {
    println!("| Game | As written (ms) | Fastest shuffle | Slowest shuffle |\n|---|--:|--:|--:|");
    for family in families {
        let (file, settings) = (model(&family.name), family.settings(family.first_size));
        let name = format!("{} {settings}", family.name);
        let plain = Run::best(&file, &settings, 0)?.seconds;
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        for seed in 1..=SHUFFLES {
            let run = Run::best(&file, &settings, seed)?;
            run.is_solved(&name, &family.verdict)?;
            (least, most) = (least.min(run.seconds), most.max(run.seconds));
        }
        let (time, least, most) = (plain * 1e3, least / plain, most / plain);
        println!("| {name} | {time:.1} | {least:.2}× | {most:.2}× |");
    }
    Ok(())
}

fn random(count: u64) -> Result<()> {
    let mut verdicts = BTreeMap::new();
    let mut times = Vec::new();
    for seed in 0..count {
        let (verdict, seconds) = run::timed(&random_protocol(seed), "", 1.0)?;
        *verdicts.entry(verdict).or_insert(0) += 1;
        times.push(seconds * 1e3);
    }
    times.sort_by(f64::total_cmp);
    println!("Within a second: {verdicts:?}");
    for share in [0.5, 0.99, 0.999] {
        let time = times
            .get((share * count as f64) as usize)
            .ok_or("no games")?;
        println!("{} % take at most {time:.1} ms", 100.0 * share);
    }
    Ok(())
}
