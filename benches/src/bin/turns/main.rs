//! Measures games of turns against a plain solver, and what each rule of the lead is worth.
//!
//! `cargo run --release -p petrisynth-benches --bin turns` prints one table. Its times are in
//! milliseconds, on one thread, and leave out reading and expanding the game.

mod baseline;

use std::time::{Duration, Instant};

use petrisynth::formats::{ReadOptions, read};
use petrisynth::game::{LeadOutcome, Pruning, SolveOptions, solve_with_lead};
use petrisynth::net::{Control, Limits, RepresentedNet};
use petrisynth::{Options, Verdict, solve};
use petrisynth_benches::Result;

const GAMES: &[(&str, &str)] = &[
    ("plants/warehouse", "r=1,w=9,h=9"),
    ("plants/warehouse", "r=1,w=21,h=21"),
    ("plants/warehouse", "r=2,w=7,h=7"),
    ("plants/guard", "n=16,keep=1"),
    ("plants/guard", "n=16,keep=0"),
    ("plants/transfer", "n=5,c=3"),
    ("plants/transfer", "n=30,c=3"),
    ("plants/towers", "n=8"),
    ("plants/sliding", "w=3,h=3,k=12"),
    ("plants/sliding", "w=3,h=3,swap=1"),
    ("plants/pursuit", "n=6"),
    ("plants/tanks", "n=200"),
    ("plants/ferry", "n=12"),
    ("protocols/elevator", "n=5"),
    ("goals/lift", "n=10"),
];

const RULES: [Pruning; 3] = [Pruning::Dives, Pruning::NearHome, Pruning::Symmetry];
const PATIENCE: Duration = Duration::from_secs(10);
const MOST_MARKINGS: usize = 5_000_000;

fn main() -> Result<()> {
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR"))?;
    println!(
        "| Game | Markings | Baseline | `solve` | Lead alone | No dives | No home | No symmetry |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for (name, settings) in GAMES {
        let reading =
            (settings.split(',')).try_fold(ReadOptions::new(), ReadOptions::with_assignment)?;
        let document = read(&std::fs::read(format!("games/{name}.hlpg"))?, &reading)?;
        let net = RepresentedNet::new(document.net(), &Control::default())?;

        let mut markings = "many".to_owned();
        let mut runs = vec![timed(|_| {
            let (wins, count) = baseline::solve(net.pt(), MOST_MARKINGS)?;
            markings = count.to_string();
            Some(wins)
        })];
        runs.push(timed(|control| {
            match solve(&net, &Options::default(), control).ok()?.verdict() {
                Verdict::Unknown => None,
                verdict => Some(verdict == Verdict::Realizable),
            }
        }));
        let without = RULES.map(|rule| SolveOptions::default().with_pruning(rule, false));
        for options in [&SolveOptions::default()].into_iter().chain(&without) {
            runs.push(timed(|control| {
                match solve_with_lead(&net, options, control).ok()? {
                    LeadOutcome::Realizable(_) => Some(true),
                    LeadOutcome::Unrealizable(_) => Some(false),
                    _ => None,
                }
            }));
        }
        let verdicts = Vec::from_iter(runs.iter().filter_map(|run| run.0));
        if verdicts.contains(&true) && verdicts.contains(&false) {
            return Err(format!("the verdicts on {name} {settings} differ").into());
        }
        let cell = |(verdict, time): &(Option<_>, f64)| {
            verdict.map_or("-".into(), |_| format!("{time:.0}"))
        };
        let cells = Vec::from_iter(runs.iter().map(cell)).join(" | ");
        println!("| {name} {settings} | {markings} | {cells} |");
    }
    Ok(())
}

/// Whether the system wins, if the solver can tell in time, and the milliseconds that it took.
fn timed(solver: impl FnOnce(&Control) -> Option<bool>) -> (Option<bool>, f64) {
    let control = Control::new(Limits::default().with_time(PATIENCE).with_memory(4 << 30));
    let start = Instant::now();
    (
        solver(&control.with_threads(1)),
        start.elapsed().as_secs_f64() * 1e3,
    )
}
