//! From a candidate to a labelled net.

mod closure;
mod draft;
mod labelled;
mod merge;

pub(crate) use closure::all_firings;
pub(crate) use draft::Draft;
pub(crate) use labelled::Labelled;
