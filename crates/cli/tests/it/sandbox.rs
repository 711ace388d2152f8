//! A temporary folder to run the binary in, and what a run leaves behind.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use petrisynth::Example;
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_petrisynth");

/// A net whose markings never end.
pub(crate) const UNBOUNDED: &str = "env Tap\nsys Pool\nbad Flood\ninit Tap\n\
    drip: Tap -> Tap, Pool\nspill: Pool -> Flood\n";

/// Symmetry shows at once that this game is lost, and its refutation is out of reach.
pub(crate) const PIGEONS: &str = "class P = p[12]; class H = h[11]; var x : P; var h : H
    sys Fly : P; sys Free : H; init Fly(P), Free(H)
    sit: Fly(x), Free(h) ->
    transient Fly(x); allow no-environment-token";

/// Holds `cs.hlpg` and `cm.hlpg`, the client-server and concurrent-machines games.
pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        let sandbox = Sandbox::empty();
        sandbox.write("cs.hlpg", Example::named("client-server").unwrap().text());
        sandbox.write(
            "cm.hlpg",
            Example::named("concurrent-machines").unwrap().text(),
        );
        sandbox
    }

    pub(crate) fn empty() -> Self {
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the folder, hidden ones too, in order.
    pub(crate) fn listing(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|e| e.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// Any program, to be run in the folder with no input and with no wish for colours.
    pub(crate) fn program(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs with a file as standard input.
    pub(crate) fn run_on(&self, input: &str, arguments: &str) -> Ran {
        let file = fs::File::open(self.path(input)).unwrap();
        self.command(arguments).stdin(file).output().unwrap().into()
    }
}

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran {
            code: output.status.code(),
            out,
            err,
        }
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn answers(self, code: i32, first_line: &str) -> Self {
        assert_eq!(self.out.lines().next(), Some(first_line), "{self:#?}");
        self.exits(code)
    }

    #[track_caller]
    pub(crate) fn prints(self, text: &str) -> Self {
        assert!(
            self.out.contains(text),
            "no {text:?} in the output:\n{}",
            self.out
        );
        self
    }

    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        assert!(
            self.err.contains(text),
            "no {text:?} in the messages:\n{}",
            self.err
        );
        self
    }

    /// Exit status 2, with this cause and with no result.
    #[track_caller]
    pub(crate) fn refuses(self, cause: &str) -> Self {
        assert_eq!(self.out, "", "{self:#?}");
        self.exits(2).says(cause)
    }

    /// The whole of standard output, which must be one JSON value.
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}
