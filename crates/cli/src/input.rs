//! A file or standard input, read within the limit on its size.

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use petrisynth::Example;
use same_file::Handle;

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Input {
    Standard,
    File(PathBuf),
}

impl Input {
    /// The content, or `None` if it is longer than `limit`.
    pub(crate) fn bytes(&self, limit: u64) -> io::Result<Option<Vec<u8>>> {
        let reader: Box<dyn Read> = match self {
            Input::Standard => Box::new(io::stdin().lock()),
            Input::File(path) if path.metadata()?.len() > limit && path.is_file() => {
                return Ok(None);
            }
            Input::File(path) => Box::new(File::open(path)?),
        };
        let mut bytes = Vec::new();
        let length = reader
            .take(limit.saturating_add(1))
            .read_to_end(&mut bytes)?;
        Ok((length as u64 <= limit).then_some(bytes))
    }

    /// Advice for someone who has given a bundled game's name where a file is wanted.
    pub(crate) fn hint(&self) -> Option<String> {
        let Input::File(path) = self else { return None };
        let name = Example::named(path.file_stem()?.to_str()?)?.name();
        Some(format!(
            "`petrisynth example {name}` prints the bundled game of that name"
        ))
    }

    /// Whether this is that regular file, under any name or through a redirection.
    pub(crate) fn is(&self, file: &Handle) -> bool {
        let own = match self {
            Input::Standard => Handle::stdin(),
            // Opening a named pipe would block, or lose what is written to it.
            Input::File(path) if !path.is_file() => return false,
            Input::File(path) => Handle::from_path(path),
        };
        own.is_ok_and(|own| own == *file)
    }
}

impl From<OsString> for Input {
    fn from(argument: OsString) -> Self {
        if argument == "-" {
            Input::Standard
        } else {
            Input::File(argument.into())
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Input::Standard => f.write_str("<stdin>"),
            Input::File(path) => path.display().fmt(f),
        }
    }
}
