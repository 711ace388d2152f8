//! What the commands that read a net have in common.

use crate::failure::Failure;
use crate::message::Message;
use crate::output::Destination;
use crate::report::Report;
use crate::run::Run;

/// A command that reads a net, and so runs under the watchdog.
pub(super) trait Job: Send + 'static {
    /// The JSON key of its answer, which is `null` when there is none.
    const ANSWER: Option<&str> = None;

    /// The files that it may write.
    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        Ok(Vec::new())
    }

    fn work(&self, run: &Run) -> Result<Report, Failure>;
}
