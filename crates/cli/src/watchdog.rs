//! Runs a command on a thread of its own, and ends the run when it must end.
//!
//! The libraries test their limits as they work, but they count memory by their own account and
//! cannot look up while input blocks. So the main thread does no work. It watches the signals,
//! the clock and the resident size, and shows progress. When it calls a halt, it gives the worker
//! a moment to say what it knows. It waits no longer, since the worker may have gigabytes to free:
//! the process reports and exits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::HumanBytes;
use petrisynth::net::{Limit, Limits, StopReason};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::Failure;
use crate::memory::Gauge;
use crate::message::Message;
use crate::report::Report;
use crate::run::Run;

/// As much as a main thread usually has.
const STACK: usize = 8 << 20;
const BEAT: Duration = Duration::from_millis(10);
/// A run that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
/// How long a halted worker has to give a result.
const GRACE: Duration = Duration::from_millis(200);

/// Does `work` until it ends or must be stopped, and then finishes the run.
pub(crate) fn supervise(
    run: Run,
    work: impl FnOnce(&Run) -> Result<Report, Failure> + Send + 'static,
) -> Result<Report, Failure> {
    let cannot_start = |cause| Message::io("cannot start", &cause);
    let started = Instant::now();
    let signals = Signals::catch().map_err(cannot_start)?;
    let run = Arc::new(run);
    let limits = run.control().limits();
    let (sender, receiver) = mpsc::channel();
    let worker = thread::Builder::new().stack_size(STACK).spawn({
        let run = Arc::clone(&run);
        move || drop(sender.send(work(&run)))
    });
    let worker = worker.map_err(cannot_start)?;

    let mut gauge = Gauge::new();
    let result = loop {
        match receiver.recv_timeout(BEAT) {
            Ok(result) => break result,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                run.close();
                std::panic::resume_unwind(worker.join().expect_err("a worker that returns sends"));
            }
        }
        let (elapsed, resident) = (started.elapsed(), gauge.resident());
        if let Some(reason) = halt(limits, signals.caught(), elapsed, resident) {
            run.halt(reason);
            let failure = Failure::stopped(reason, run.stage());
            break receiver
                .recv_timeout(GRACE)
                .ok()
                .and_then(Result::ok)
                .ok_or(failure);
        }
        if elapsed >= PATIENCE {
            run.show_progress(format_args!(
                "{} s, {}",
                elapsed.as_secs(),
                HumanBytes(resident)
            ));
        }
    };
    run.finish(result)
}

fn halt(limits: &Limits, caught: bool, elapsed: Duration, resident: u64) -> Option<StopReason> {
    if caught {
        Some(StopReason::Cancelled)
    } else if resident > limits.memory {
        Some(StopReason::Limit(Limit::Memory(limits.memory)))
    } else {
        limits
            .time
            .filter(|&time| elapsed >= time)
            .map(|time| StopReason::Limit(Limit::Time(time)))
    }
}

/// Catches Ctrl-C and requests to terminate. Once it is dropped they end the process at once
/// again, so that a result that nobody reads cannot hold it.
struct Signals {
    caught: Arc<AtomicBool>,
    released: Arc<AtomicBool>,
}

impl Signals {
    fn catch() -> std::io::Result<Self> {
        let signals = Signals {
            caught: Arc::default(),
            released: Arc::default(),
        };
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_conditional_default(signal, Arc::clone(&signals.released))?;
            signal_hook::flag::register(signal, Arc::clone(&signals.caught))?;
        }
        Ok(signals)
    }

    fn caught(&self) -> bool {
        self.caught.load(Ordering::Relaxed)
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        self.released.store(true, Ordering::Relaxed);
    }
}
