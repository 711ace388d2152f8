//! A command's result, as text and as JSON, and the exit status that goes with it.

use std::fmt::Display;

use serde_json::{Map, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Yes = 0,
    No = 1,
    Refused = 2,
    Unknown = 3,
}

pub(crate) struct Report {
    pub(crate) status: Status,
    text: String,
    object: Map<String, Value>,
}

impl Report {
    pub(crate) fn new(status: Status) -> Self {
        Report {
            status,
            text: String::new(),
            object: Map::new(),
        }
    }

    /// No answer, in the form that all commands share.
    pub(crate) fn unknown(reason: &str) -> Self {
        let mut report = Report::new(Status::Unknown);
        report
            .line("UNKNOWN")
            .line(reason)
            .key("verdict", "unknown")
            .key("reason", reason);
        report
    }

    /// Adds to the text alone. Control codes in users' names do not reach the terminal.
    pub(crate) fn line(&mut self, line: impl Display) -> &mut Self {
        for c in line.to_string().chars() {
            if c.is_control() {
                self.text.extend(c.escape_default());
            } else {
                self.text.push(c);
            }
        }
        self.text.push('\n');
        self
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

    pub(crate) fn render(self, json: bool) -> String {
        if json {
            format!("{}\n", Value::Object(self.object))
        } else {
            self.text
        }
    }
}
