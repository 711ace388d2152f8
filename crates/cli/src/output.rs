//! Output files, which are replaced whole or not at all.
//!
//! A [`Destination`] is vetted before the work starts. The worker writes a draft beside it, and
//! the main thread renames that draft if a result speaks of it, and else discards it. So whenever a
//! run ends, the file holds its old content or all of the new.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use petrisynth::codegen::Language;
use same_file::Handle;
use tempfile::{NamedTempFile, TempPath};

use crate::input::Input;
use crate::lock::lock;
use crate::message::Message;

/// What an output file holds, as its extension tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Apt,
    Pnml,
    Hlpg,
    Json,
    Dot,
    Svg,
    Html,
    Code(Language),
}

impl Kind {
    pub(crate) const NETS: &[Kind] = &[
        Kind::Hlpg,
        Kind::Apt,
        Kind::Pnml,
        Kind::Json,
        Kind::Dot,
        Kind::Svg,
        Kind::Html,
    ];
    pub(crate) const CODE: &[Kind] = &[
        Kind::Code(Language::C),
        Kind::Code(Language::Rust),
        Kind::Code(Language::Promela),
    ];
    pub(crate) const PICTURES: &[Kind] = &[Kind::Svg, Kind::Dot];

    fn extension(self) -> &'static str {
        match self {
            Kind::Apt => "apt",
            Kind::Pnml => "pnml",
            Kind::Hlpg => "hlpg",
            Kind::Json => "json",
            Kind::Dot => "dot",
            Kind::Svg => "svg",
            Kind::Html => "html",
            Kind::Code(language) => language.extension(),
        }
    }
}

/// A file that we may replace: its folder takes new files, and it is none of the inputs.
pub(crate) struct Destination {
    given: PathBuf,
    /// Where the symbolic links from `given` end. We replace that file and keep the links.
    target: PathBuf,
    kind: Kind,
    draft: Mutex<Draft>,
}

enum Draft {
    NotBegun,
    Begun(TempPath),
    /// It is whole, and a result speaks of it.
    Accepted(TempPath),
    Closed,
}

impl Destination {
    pub(crate) fn new(path: &Path, kinds: &[Kind], inputs: &[&Input]) -> Result<Self, Message> {
        let extension = path.extension().unwrap_or_default();
        let Some(&kind) = kinds
            .iter()
            .find(|k| extension.eq_ignore_ascii_case(k.extension()))
        else {
            let known: Vec<_> = kinds
                .iter()
                .map(|k| format!(".{}", k.extension()))
                .collect();
            let message = format!("cannot tell what to write to `{}`", path.display());
            let help = format!("end the name in one of {}", known.join(", "));
            return Err(Message::error(message).with_help(help));
        };
        let destination = Destination {
            given: path.to_owned(),
            target: follow_links(path),
            kind,
            draft: Mutex::new(Draft::NotBegun),
        };
        destination
            .vet(inputs)
            .map_err(|cause| destination.failure(&cause))?;
        Ok(destination)
    }

    fn vet(&self, inputs: &[&Input]) -> io::Result<()> {
        let refuse = |cause: &str| Err(io::Error::other(cause));
        match fs::metadata(&self.target) {
            Ok(file) if !file.is_file() => return refuse("it is not a regular file"),
            Ok(_) if self.is_among(inputs)? => {
                return refuse("it is also the input");
            }
            Ok(file) if file.permissions().readonly() => return refuse("it is read-only"),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        if !self.folder().is_dir() {
            return refuse(&format!("there is no folder `{}`", self.folder().display()));
        }
        self.create_draft().map(drop)
    }

    fn is_among(&self, inputs: &[&Input]) -> io::Result<bool> {
        let file = Handle::from_path(&self.target)?;
        Ok(inputs.iter().any(|input| input.is(&file)))
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    pub(crate) fn path(&self) -> &Path {
        &self.given
    }

    /// The name of the file, without its folder and its extension.
    pub(crate) fn stem(&self) -> String {
        let stem = self.given.file_stem().unwrap_or_default();
        stem.display().to_string()
    }

    /// Writes the new content to a draft, and leaves the file itself as it is.
    pub(crate) fn draft(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Message> {
        let written = self.begin().and_then(|file| {
            let mut writer = BufWriter::new(file);
            write(&mut writer)?;
            writer.into_inner()?.sync_all()
        });
        written.map_err(|cause| self.failure(&cause))
    }

    /// Marks the draft, if there is one, as whole.
    pub(crate) fn accept(&self) {
        let mut draft = lock(&self.draft);
        *draft = match std::mem::replace(&mut *draft, Draft::Closed) {
            Draft::Begun(path) => Draft::Accepted(path),
            other => other,
        };
    }

    /// Puts the draft in the file's place if it was accepted, and else discards it.
    pub(crate) fn commit(&self) -> Result<(), Message> {
        match std::mem::replace(&mut *lock(&self.draft), Draft::Closed) {
            Draft::Accepted(draft) => draft
                .persist(&self.target)
                .map_err(|e| self.failure(&e.error)),
            Draft::NotBegun | Draft::Begun(_) | Draft::Closed => Ok(()),
        }
    }

    /// Deletes the draft, and keeps a worker that is still running from beginning one.
    pub(crate) fn discard(&self) {
        *lock(&self.draft) = Draft::Closed;
    }

    fn begin(&self) -> io::Result<File> {
        let mut draft = lock(&self.draft);
        if matches!(*draft, Draft::Closed) {
            return Err(io::Error::other("the run has ended"));
        }
        let (file, path) = self.create_draft()?.into_parts();
        *draft = Draft::Begun(path);
        Ok(file)
    }

    /// A draft has the permissions of the file that it replaces, or else those of any new file.
    fn create_draft(&self) -> io::Result<NamedTempFile> {
        let draft = tempfile::Builder::new()
            .prefix(".petrisynth-")
            .make_in(self.folder(), |path| File::create_new(path))?;
        if let Ok(old) = fs::metadata(&self.target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    fn folder(&self) -> &Path {
        self.target
            .parent()
            .filter(|p| !p.as_os_str().is_empty())
            .unwrap_or(Path::new("."))
    }

    fn failure(&self, cause: &io::Error) -> Message {
        Message::io(format!("cannot write `{}`", self.given.display()), cause)
    }
}

/// Unlike [`fs::canonicalize`], this also follows a link to a file that does not exist yet.
/// A loop of links is left for the system to report.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(MOST_LINKS).last().unwrap_or_default()
}
