//! A command's result, as text and as JSON, and the exit status that goes with it.

use std::fmt::Display;
use std::path::Path;

use petrisynth::net::words::Lines;
use petrisynth::net::{RepresentedNet, Witness};
use serde_json::{Map, Value};

use crate::json::Json;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Yes = 0,
    No = 1,
    Refused = 2,
    Unknown = 3,
}

#[derive(Clone)]
pub(crate) struct Report {
    pub(crate) status: Status,
    text: Lines,
    object: Map<String, Value>,
}

impl Report {
    pub(crate) fn new(status: Status) -> Self {
        Report {
            status,
            text: Lines::default(),
            object: Map::new(),
        }
    }

    /// A verdict of `solve`, in lower case.
    pub(crate) fn verdict(status: Status, verdict: &str) -> Self {
        let mut report = Report::new(status);
        report.line(verdict.to_uppercase()).key("verdict", verdict);
        report
    }

    /// The result of a command that only writes a file.
    pub(crate) fn written(path: &Path) -> Self {
        let mut report = Report::new(Status::Yes);
        report.key("file", path.display().to_string());
        report
    }

    /// No answer, in the form that all commands share.
    pub(crate) fn unknown(reason: &str) -> Self {
        let mut report = Report::verdict(Status::Unknown, "unknown");
        report.line(reason).key("reason", reason);
        report
    }

    /// Adds to the text alone. Control codes in users' names do not reach the terminal.
    pub(crate) fn line(&mut self, line: impl Display) -> &mut Self {
        self.text.push(line);
        self
    }

    /// Adds several lines to the text alone.
    pub(crate) fn lines(&mut self, text: impl Display) -> &mut Self {
        self.text.extend(text);
        self
    }

    /// Adds a play that leaves the class to the JSON object alone.
    pub(crate) fn witness_keys(&mut self, witness: &Witness, net: &RepresentedNet) -> &mut Self {
        self.key("class", witness.violation().name())
            .key("witness", Json(net).witness(witness))
    }

    /// Adds such a play to the text too.
    pub(crate) fn witness(&mut self, witness: &Witness, net: &RepresentedNet) -> &mut Self {
        self.line("").lines(witness.display(net));
        self.witness_keys(witness, net)
    }

    /// Adds to the JSON object alone.
    pub(crate) fn key(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        self.object.insert(key.to_owned(), value.into());
        self
    }

    /// Adds a key to the object, and `key: value` to the text.
    pub(crate) fn fact(&mut self, key: &str, value: impl Display + Into<Value>) -> &mut Self {
        self.line(format_args!("{}: {value}", key.replace('_', " ")))
            .key(key, value)
    }

    pub(crate) fn headline(&self) -> Option<&str> {
        self.text.as_str().lines().next()
    }

    pub(crate) fn render(&self, json: bool) -> String {
        if json {
            format!("{}\n", Value::Object(self.object.clone()))
        } else {
            self.text.as_str().to_owned()
        }
    }
}
