//! What a command and its watchdog share: the control, the stage, the terminal and the output file.

use std::fmt::Display;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};
use petrisynth::net::{Control, Phase, Progress};

use crate::args::Common;
use crate::failure::{Failure, Stage};
use crate::message::Message;
use crate::output::Destination;

pub(crate) struct Run {
    control: Control,
    stage: SharedStage,
    /// It draws on standard error, and only if that is a terminal.
    progress: ProgressBar,
    destination: Option<Destination>,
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
    pub(crate) fn new(common: &Common, destination: Option<Destination>) -> Self {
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
            destination,
            preface: OnceLock::new(),
        }
    }

    pub(crate) fn control(&self) -> &Control {
        &self.control
    }

    pub(crate) fn destination(&self) -> Option<&Destination> {
        self.destination.as_ref()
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

    /// Ends the run. The output file is replaced only if there is a result.
    pub(crate) fn finish<T>(&self, mut result: Result<T, Failure>) -> Result<T, Failure> {
        if let (Err(Failure::Stopped { reason, .. }), Some(preface)) =
            (&mut result, self.preface.get())
        {
            *reason = format!("{preface}: {reason}");
        }
        let destination = self.destination().filter(|_| result.is_ok());
        let committed = destination.map_or(Ok(()), Destination::commit);
        self.close();
        committed?;
        result
    }

    /// Leaves no draft on the disk and no line of progress on the terminal.
    pub(crate) fn close(&self) {
        self.destination()
            .inspect(|destination| destination.discard());
        self.progress.finish_and_clear();
    }
}
