//! Standard output and standard error, each written by a thread of its own.
//!
//! A write blocks for as long as its pipe is full or its terminal is paused. So neither the worker
//! nor the watchdog writes: they post what there is to say, and get a receipt to wait for.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SendError, Sender, TryRecvError};
use std::sync::{Mutex, OnceLock};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

use crate::lock::lock;
use crate::message::Message;

pub(crate) struct Console {
    results: Queue,
    messages: Queue,
    /// It draws on standard error, and only if that is a terminal.
    progress: ProgressBar,
    is_terminal: bool,
    /// The receipt for the last line of progress.
    shown: Mutex<Option<Receiver<()>>>,
}

impl Console {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
        let progress = ProgressBar::no_length().with_style(style);
        Console {
            results: Queue::default(),
            messages: Queue::default(),
            is_terminal: !progress.is_hidden(),
            progress,
            shown: Mutex::default(),
        }
    }

    /// Posts a message, to stand above the line of progress.
    pub(crate) fn say(&self, message: &Message) {
        let (progress, message) = (self.progress.clone(), message.clone());
        self.messages
            .post(move || progress.suspend(|| message.print()));
    }

    /// Posts a line of progress, unless the one before is still waiting.
    pub(crate) fn show_progress(&self, line: impl FnOnce() -> String) {
        let mut shown = lock(&self.shown);
        let is_waiting = |receipt: &Receiver<()>| receipt.try_recv() == Err(TryRecvError::Empty);
        if self.is_terminal && !shown.as_ref().is_some_and(is_waiting) {
            let (progress, line) = (self.progress.clone(), line());
            *shown = Some(self.messages.post(move || progress.set_message(line)));
        }
    }

    /// Clears the line of progress. The receipt comes when all messages so far are out.
    pub(crate) fn flush(&self) -> Option<Receiver<()>> {
        let progress = self.progress.clone();
        let clear = move || progress.finish_and_clear();
        self.messages.is_used().then(|| self.messages.post(clear))
    }

    /// Posts the result.
    pub(crate) fn print(&self, text: String) -> Receiver<Result<(), Message>> {
        self.results.post(move || print(&text))
    }
}

/// Prints a result. A reader that has closed the pipe has had all it wants, so that is no error.
pub(crate) fn print(text: &str) -> Result<(), Message> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Message::io("cannot write to standard output", &cause))
        }
        _ => Ok(()),
    }
}

/// Writes that are done in order, on a thread that starts with the first.
#[derive(Default)]
struct Queue(OnceLock<Sender<Box<dyn FnOnce() + Send>>>);

impl Queue {
    fn is_used(&self) -> bool {
        self.0.get().is_some()
    }

    fn post<T: Send + 'static>(&self, write: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
        let queue = self.0.get_or_init(|| {
            let (queue, writes) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
            drop(thread::Builder::new().spawn(move || writes.iter().for_each(|write| write())));
            queue
        });
        let (done, receipt) = mpsc::channel();
        // Where the system has no thread to spare, a write that may block is better than none.
        if let Err(SendError(write)) = queue.send(Box::new(move || drop(done.send(write())))) {
            write();
        }
        receipt
    }
}
