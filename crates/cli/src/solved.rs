//! The subject of the reports, warnings and files of `solve`.

use petrisynth::Answer;
use petrisynth::net::RepresentedNet;

use crate::load::File;
use crate::run::Run;

/// A game, the file that it comes from, and the engines' answer.
#[derive(Clone, Copy)]
pub(crate) struct Solved<'a> {
    pub(crate) run: &'a Run,
    pub(crate) file: &'a File<'a>,
    pub(crate) game: &'a RepresentedNet,
    pub(crate) answer: &'a Answer,
}
