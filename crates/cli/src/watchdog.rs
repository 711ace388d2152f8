//! Runs a command on a thread of its own, and ends the run when it must end.
//!
//! The libraries test their limits as they work, but they count memory by their own account and
//! cannot look up while input blocks. So the main thread neither works nor writes. It watches the
//! signals, the clock and the resident size. When it calls a halt, it gives the worker a moment to
//! say what it knows. It waits no longer, since the worker may have gigabytes to free: the process
//! reports and exits.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::HumanBytes;
use petrisynth::net::{Limit, StopReason};
use signal_hook::consts::signal;

use crate::failure::{Failure, Stage};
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
/// How long a reader has to take what is left, once the run must end.
pub(crate) const LAST_CALL: Duration = Duration::from_secs(1);

/// Ctrl-C, a request to terminate, and the soft limit of `ulimit -t`.
const HALTING_SIGNALS: &[i32] = &[
    signal::SIGINT,
    signal::SIGTERM,
    #[cfg(unix)]
    signal::SIGXCPU,
];

/// Makes a write past `ulimit -f` fail like any other. By default it kills the process.
pub(crate) fn survive_large_files() {
    #[cfg(unix)]
    drop(signal_hook::flag::register(signal::SIGXFSZ, Arc::default()));
}

pub(crate) struct Watchdog {
    started: Instant,
    time: Option<Duration>,
    signalled: Arc<AtomicBool>,
}

impl Watchdog {
    /// Starts the clock, and catches the signals for the rest of the process's life.
    pub(crate) fn start(time: Option<Duration>) -> Result<Self, Message> {
        let signalled = Arc::<AtomicBool>::default();
        for &signal in HALTING_SIGNALS {
            signal_hook::flag::register(signal, Arc::clone(&signalled)).map_err(cannot_start)?;
        }
        Ok(Watchdog {
            started: Instant::now(),
            time,
            signalled,
        })
    }

    /// Does `work` until it ends or must be stopped, and then finishes the run.
    pub(crate) fn supervise(
        &self,
        run: Run,
        work: impl FnOnce(&Run) -> Result<Report, Failure> + Send + 'static,
    ) -> Result<(Report, Option<Message>), Message> {
        let run = Arc::new(run);
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().stack_size(STACK).spawn({
            let run = Arc::clone(&run);
            move || drop(sender.send(work(&run)))
        });
        let worker = worker.map_err(cannot_start)?;

        let (mut gauge, memory) = (Gauge::new(), run.control().limits().memory);
        let result = loop {
            match receiver.recv_timeout(BEAT) {
                Ok(result) => break result,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    run.discard_drafts();
                    let panic = worker.join().expect_err("a worker that returns sends");
                    std::panic::resume_unwind(panic);
                }
            }
            let (elapsed, resident, stage) =
                (self.started.elapsed(), gauge.resident(), run.stage());
            let is_full = (resident > memory).then_some(StopReason::Limit(Limit::Memory(memory)));
            if let Some(reason) = self.alarm().or(is_full) {
                run.halt(reason);
                let last_word = receiver.recv_timeout(GRACE).ok().and_then(Result::ok);
                break last_word.ok_or_else(|| Failure::stopped(reason, stage));
            }
            if elapsed >= PATIENCE && !matches!(stage, Stage::Waiting) {
                let (seconds, size) = (elapsed.as_secs(), HumanBytes(resident));
                (run.console()).show_progress(|| format!("{stage} ({seconds} s, {size})"));
            }
        };
        run.finish(result)
    }

    /// Waits for a write, for as long as its reader likes. Only a signal or the time limit ends that.
    pub(crate) fn wait<T>(&self, receipt: &Receiver<T>) -> Result<T, StopReason> {
        loop {
            if let Some(reason) = self.alarm() {
                return receipt.recv_timeout(LAST_CALL).map_err(|_| reason);
            }
            match receipt.recv_timeout(BEAT) {
                Ok(done) => return Ok(done),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(StopReason::Cancelled),
            }
        }
    }

    fn alarm(&self) -> Option<StopReason> {
        if self.signalled.load(Ordering::Relaxed) {
            return Some(StopReason::Cancelled);
        }
        let passed = self.time.filter(|&time| self.started.elapsed() >= time);
        passed.map(|time| StopReason::Limit(Limit::Time(time)))
    }
}

fn cannot_start(cause: io::Error) -> Message {
    Message::io("cannot start", &cause)
}
