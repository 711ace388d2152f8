//! One measured run: a fresh process that reads, expands and solves a game.

use std::process::Command;
use std::time::{Duration, Instant};

use petrisynth::formats::{ReadOptions, read};
use petrisynth::net::{Control, Limits, RepresentedNet};
use petrisynth::{Options, Verdict, bounded, solve};
use petrisynth_benches::{Result, peak_bytes};

use crate::shuffle;

/// The time limit for a row of a table, and the shorter one in the search for the largest size.
pub(crate) const ROW_SECONDS: f64 = 60.0;
pub(crate) const GROWTH_SECONDS: f64 = 15.0;
const MEMORY: u64 = 4 << 30;

pub(crate) struct Run {
    pub(crate) verdict: String,
    pub(crate) seconds: f64,
    pub(crate) mebibytes: f64,
}

impl Run {
    /// The quickest of up to five runs; a long run is not repeated.
    pub(crate) fn best(file: &str, settings: &str, seed: u64) -> Result<Self> {
        let mut best = Self::spawn(file, settings, seed, ROW_SECONDS)?;
        for _ in 1..if best.seconds < 0.1 { 5 } else { 1 } {
            best.seconds = best
                .seconds
                .min(Self::spawn(file, settings, seed, ROW_SECONDS)?.seconds);
        }
        Ok(best)
    }

    pub(crate) fn spawn(file: &str, settings: &str, seed: u64, limit: f64) -> Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        let output = command
            .args([
                "--run",
                file,
                settings,
                &seed.to_string(),
                &limit.to_string(),
            ])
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

    /// Whether it has a verdict, which must be the expected one.
    pub(crate) fn is_solved(&self, game: &str, expected: &str) -> Result<bool> {
        match self.verdict.as_str() {
            "unknown" => Ok(false),
            verdict if verdict == expected => Ok(true),
            verdict => Err(format!("{game} is {expected}, but the answer is {verdict}").into()),
        }
    }
}

/// The child's side: solves one game, shuffled unless the seed is 0, and prints the figures.
pub(crate) fn child(file: &str, settings: &str, seed: u64, limit: f64) -> Result<()> {
    let mut text = std::fs::read_to_string(file)?;
    if seed != 0 && file.ends_with(".hlpg") {
        text = shuffle::model(&text, seed);
    } else if seed != 0 {
        text = shuffle::pt_game(&text, seed)?;
    }
    let (verdict, seconds) = timed(&text, settings, limit)?;
    let bytes = peak_bytes();
    let verdict = if bytes <= MEMORY as f64 {
        verdict
    } else {
        "unknown"
    };
    println!("{verdict} {seconds} {}", bytes / f64::from(1 << 20));
    Ok(())
}

/// The verdict and its time, as `petrisynth solve --timeout --max-memory` gives them.
pub(crate) fn timed(text: &str, settings: &str, limit: f64) -> Result<(&'static str, f64)> {
    let mut settings = settings.split_terminator(',');
    let reading = settings.try_fold(ReadOptions::new(), ReadOptions::with_assignment)?;
    let options = Options::default().with_bounded(bounded::Options::default().with_effort(None));
    let limits = Limits::default().with_time(Duration::from_secs_f64(limit));
    let control = Control::new(limits.with_memory(MEMORY)).with_threads(0);

    let start = Instant::now();
    let net = RepresentedNet::new(read(text.as_bytes(), &reading)?.net(), &control).ok();
    let answer = net.and_then(|net| solve(&net, &options, &control).ok());
    let seconds = start.elapsed().as_secs_f64();
    let verdict = match answer.filter(|_| seconds <= limit).map(|a| a.verdict()) {
        Some(Verdict::Realizable) => "realizable",
        Some(Verdict::Unrealizable) => "unrealizable",
        Some(Verdict::Unknown) | None => "unknown",
    };
    Ok((verdict, seconds))
}
