//! The formats, and how a file shows which it is in.

use std::fmt;

use crate::decode::decode;
use crate::diagnostic::{Fault, Result};
use crate::scan::Scanner;
use crate::source::Source;

/// A format in which nets are both read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Our own text for high-level games.
    Hlpg,
    /// ISO/IEC 15909-2, for symmetric nets and P/T nets, with ADAM's marks for games.
    Pnml,
    /// ADAM's text for P/T games.
    Apt,
    /// Our own JSON for strategies and other P/T nets.
    Json,
}

impl Format {
    /// The format of files with this extension, given without the full stop, in any case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let all = [Self::Hlpg, Self::Pnml, Self::Apt, Self::Json];
        all.into_iter()
            .find(|format| format.extension().eq_ignore_ascii_case(extension))
    }

    /// The extension of its files, without the full stop.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Hlpg => "hlpg",
            Self::Pnml => "pnml",
            Self::Apt => "apt",
            Self::Json => "json",
        }
    }

    /// The format that [`read`](crate::read) takes these bytes to be in; `None` if they are empty or
    /// are not text.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        Self::of(&decode(bytes).ok()?.0).ok()
    }

    /// The first character after any comments tells the format.
    pub(crate) fn of(source: &Source) -> Result<Self> {
        let mut scanner = Scanner::new(source.text());
        scanner.skip_blanks()?;
        match scanner.next_char() {
            None => Err(Fault::malformed(source.end(), "the file is empty")
                .help("expected a net as .hlpg, PNML, APT or JSON")),
            Some('<') => Ok(Self::Pnml),
            Some('.') => Ok(Self::Apt),
            Some('{') => Ok(Self::Json),
            Some(_) => Ok(Self::Hlpg),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Hlpg => ".hlpg",
            Self::Pnml => "PNML",
            Self::Apt => "APT",
            Self::Json => "JSON",
        })
    }
}
