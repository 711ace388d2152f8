//! What a command and its watchdog share: the control, the stage, the terminal and the output files.

use std::fmt::Display;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use annotate_snippets::Level;
use indicatif::{ProgressBar, ProgressStyle};
use petrisynth::bounded;
use petrisynth::formats::ReadOptions;
use petrisynth::net::{Control, Phase, Progress, StopReason, Stopped};

use crate::args::Common;
use crate::failure::{Failure, Stage, describe_stop};
use crate::message::Message;
use crate::output::Destination;

pub(crate) struct Run {
    control: Control,
    stage: SharedStage,
    /// It draws on standard error, and only if that is a terminal.
    progress: ProgressBar,
    destinations: Vec<Destination>,
    /// The warnings that `--allow` names.
    allowed: Vec<String>,
    /// Why the watchdog has cancelled the work, if it has.
    halted: OnceLock<StopReason>,
    preface: OnceLock<&'static str>,
}

#[derive(Clone)]
struct SharedStage(Arc<Mutex<Stage>>);

impl SharedStage {
    fn get(&self) -> Stage {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn set(&self, stage: Stage) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = stage;
    }
}

impl Run {
    pub(crate) fn new(common: &Common, destinations: Vec<Destination>) -> Self {
        let stage = SharedStage(Arc::new(Mutex::new(Stage::Reading)));
        let reported = stage.clone();
        let control = Control::new(common.limits())
            .with_threads(common.threads.map_or(0, usize::from))
            .with_progress(move |progress| reported.set(Stage::Working(progress)));
        let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
        let progress = ProgressBar::no_length().with_style(style);
        Run {
            control,
            stage,
            progress,
            destinations,
            allowed: common.allow.clone(),
            halted: OnceLock::new(),
            preface: OnceLock::new(),
        }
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

    pub(crate) fn allows(&self, warning: &str) -> bool {
        self.allowed.iter().any(|name| name == warning)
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
            self.say(&Message::new(Level::NOTE, text));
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
        self.stage.get()
    }

    pub(crate) fn enter(&self, stage: Stage) {
        self.stage.set(stage);
    }

    /// Enters a phase of the libraries' work, and gives the control to do it under.
    pub(crate) fn begin(&self, phase: Phase) -> &Control {
        self.enter(Stage::Working(Progress::new(phase, 0, 0)));
        &self.control
    }

    /// Sets what is said before the reason, if the run is stopped from now on.
    pub(crate) fn preface(&self, text: &'static str) {
        self.preface.get_or_init(|| text);
    }

    /// Prints a message above the line of progress.
    pub(crate) fn say(&self, message: &Message) {
        self.progress.suspend(|| message.print());
    }

    pub(crate) fn show_progress(&self, cost: impl Display) {
        let stage = self.stage();
        if !self.progress.is_hidden() && !matches!(stage, Stage::Waiting) {
            self.progress.set_message(format!("{stage} ({cost})"));
        }
    }

    /// Ends the run. An output file is replaced only if there is a result.
    pub(crate) fn finish<T>(&self, mut result: Result<T, Failure>) -> Result<T, Failure> {
        if let (Err(Failure::Stopped { reason, .. }), Some(preface)) =
            (&mut result, self.preface.get())
        {
            *reason = format!("{preface}: {reason}");
        }
        let mut finished = self.destinations.iter().filter(|_| result.is_ok());
        let committed = finished.try_for_each(Destination::commit);
        self.close();
        committed?;
        result
    }

    /// Leaves no draft on the disk and no line of progress on the terminal.
    pub(crate) fn close(&self) {
        self.destinations.iter().for_each(Destination::discard);
        self.progress.finish_and_clear();
    }
}
