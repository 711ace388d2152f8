//! What a command and its watchdog share: the control, the stage, what is known, and the output.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use petrisynth::bounded;
use petrisynth::formats::ReadOptions;
use petrisynth::net::{Control, Limits, Phase, Progress, StopReason, Stopped};
use petrisynth::run::Statistics;

use crate::args::Common;
use crate::console::Console;
use crate::failure::{Failure, Stage, describe_stop};
use crate::lock::lock;
use crate::message::Message;
use crate::output::Destination;
use crate::report::Report;

pub(crate) struct Run {
    flags: Common,
    control: Control,
    /// Where time and effort went, if `--verbose` asks.
    statistics: Option<Statistics>,
    stage: Arc<Mutex<Stage>>,
    console: Arc<Console>,
    destinations: Vec<Destination>,
    /// Why the watchdog has cancelled the work, if it has.
    halted: OnceLock<StopReason>,
    verdict: OnceLock<&'static str>,
    standing: Mutex<Option<Standing>>,
}

/// A result that is printed if the work ends without a better one.
struct Standing {
    report: Report,
    /// What the user then goes without, such as "there is no play to show".
    missing: Option<String>,
}

impl Run {
    pub(crate) fn new(
        flags: Common,
        limits: Limits,
        destinations: Vec<Destination>,
        console: Arc<Console>,
    ) -> Self {
        let stage = Arc::new(Mutex::new(Stage::Reading));
        let reported = Arc::clone(&stage);
        let control = Control::new(limits)
            .with_threads(flags.threads.map_or(0, usize::from))
            .with_progress(move |progress| *lock(&reported) = Stage::Working(progress));
        let statistics = flags.verbose.then(Statistics::default);
        let control = (statistics.iter().cloned()).fold(control, Control::with_statistics);
        Run {
            flags,
            control,
            statistics,
            stage,
            console,
            destinations,
            halted: OnceLock::new(),
            verdict: OnceLock::new(),
            standing: Mutex::default(),
        }
    }

    pub(crate) fn flags(&self) -> &Common {
        &self.flags
    }

    pub(crate) fn control(&self) -> &Control {
        &self.control
    }

    pub(crate) fn reading(&self) -> ReadOptions {
        ReadOptions::new().with_limits(self.control.limits())
    }

    /// The options of `bounded`. A time limit takes the place of its default effort.
    pub(crate) fn learning(&self) -> bounded::Options {
        match self.control.limits().time {
            Some(_) => bounded::Options::default().with_effort(None),
            None => bounded::Options::default(),
        }
    }

    pub(crate) fn destination(&self, path: &Path) -> &Destination {
        let found = self
            .destinations
            .iter()
            .find(|vetted| vetted.path() == path);
        found.expect("a command vets each of its outputs")
    }

    /// Tells why an output, if the user has asked for it, stays as it is.
    pub(crate) fn leave_unwritten(&self, output: Option<&Path>, reason: &str) {
        if let Some(path) = output {
            let text = format!("{reason}, so `{}` was not written", path.display());
            self.say(&Message::note(text));
        }
    }

    /// Cancels the work, for a reason that the libraries do not see.
    pub(crate) fn halt(&self, reason: StopReason) {
        self.halted.get_or_init(|| reason);
        self.control.cancel();
    }

    /// The words for a stop after which the command still has something to say.
    pub(crate) fn explain_stop(&self, stopped: &Stopped) -> (String, Option<Message>) {
        let reason = self.halted.get().copied().unwrap_or(stopped.reason());
        describe_stop(reason, Stage::Working(stopped.progress()))
    }

    pub(crate) fn stage(&self) -> Stage {
        *lock(&self.stage)
    }

    pub(crate) fn enter(&self, stage: Stage) {
        *lock(&self.stage) = stage;
    }

    /// Enters a phase of the libraries' work, and gives the control to do it under.
    pub(crate) fn begin(&self, phase: Phase) -> &Control {
        self.enter(Stage::Working(Progress::new(phase, 0, 0)));
        &self.control
    }

    pub(crate) fn console(&self) -> &Console {
        &self.console
    }

    pub(crate) fn say(&self, message: &Message) {
        self.console.say(message);
    }

    /// Records the verdict, so that it is named however the run ends.
    pub(crate) fn know(&self, verdict: &'static str) {
        self.verdict.get_or_init(|| verdict);
    }

    /// Makes this the result, with the files written so far, in case the work is stopped from here on.
    pub(crate) fn settle(&self, report: &Report, missing: Option<String>) {
        let (mut standing, report) = (lock(&self.standing), report.clone());
        self.destinations.iter().for_each(Destination::accept);
        *standing = Some(Standing { report, missing });
    }

    /// Takes back a result that the checker has put in doubt.
    pub(crate) fn retract(&self) {
        *lock(&self.standing) = None;
    }

    /// Ends the run, and gives its report with a note to follow that. An output file is replaced
    /// only if the report speaks of it.
    pub(crate) fn finish(
        &self,
        result: Result<Report, Failure>,
    ) -> Result<(Report, Option<Message>), Message> {
        if let Ok(report) = &result {
            self.settle(report, None);
        }
        // The lock keeps a worker that is still running from accepting another draft.
        let mut standing = lock(&self.standing);
        let commit = || self.destinations.iter().try_for_each(Destination::commit);
        let ended = match (result, standing.take()) {
            (Ok(report), _) => commit().map(|()| (report, None)),
            (Err(Failure::Stopped { reason, note }), Some(Standing { report, missing })) => {
                let text = missing.map(|missing| format!("{reason}, so {missing}"));
                let text = text.inspect(|text| self.say(&Message::note(text)));
                commit().map(|()| (report, text.and(note)))
            }
            (Err(Failure::Stopped { reason, note }), None) => Ok((self.unknown(&reason), note)),
            (Err(Failure::Refused(message)), _) => Err(message),
        };
        self.discard_drafts();
        if let Some(statistics) = &self.statistics {
            let text = format!("where time and effort went:\n{statistics}");
            self.say(&Message::note(text));
        }
        ended.map_err(|refusal| match self.verdict.get() {
            Some(verdict) => refusal.with_note(format!("the game is {verdict}")),
            None => refusal,
        })
    }

    pub(crate) fn discard_drafts(&self) {
        self.destinations.iter().for_each(Destination::discard);
    }

    /// A verdict that is known and does not stand is one whose strategy was asked for.
    fn unknown(&self, reason: &str) -> Report {
        let Some(&verdict) = self.verdict.get() else {
            return Report::unknown(reason);
        };
        let reason = format!("the game is {verdict}, but its strategy was not written: {reason}");
        let mut report = Report::unknown(&reason);
        report.key("known_verdict", verdict);
        report
    }
}
