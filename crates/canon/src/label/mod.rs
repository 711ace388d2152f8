//! Canonical labelling: the order of the colours that makes a state canonical.
//!
//! A *problem* is a bag of facts over vertices `0..n` with an ordered partition of the vertices.
//! Its answer is an order of the vertices within their cells such that isomorphic problems become
//! equal, and its group of automorphisms. At the root the vertices are the colours.
//!
//! 1. [`rings`] turns each ring to its least rotation.
//! 2. [`refine`] splits cells by invariants.
//! 3. [`reduce`] drops the facts that no order within the cells can change. Nearly always none is
//!    left, and any order will do.
//! 4. [`components`] makes a problem of each connected part of the rest, and sorts the answers.
//! 5. [`branch`] tries the vertices of a cell in turn, when there is only one part.
//!
//! [`search`] runs the last four on a stack of its own, and [`small`] is a short cut through the
//! usual end of steps 2 and 3. Hashes only ever decide that two things differ; whatever is taken to
//! be equal has been compared in full. So a collision costs time and nothing else.

mod automorphisms;
mod branch;
mod cells;
mod components;
mod hash;
mod partition;
mod reduce;
mod refine;
mod rings;
mod search;
mod small;
mod sweep;
#[cfg(test)]
mod tests;
mod tools;
mod twins;
mod union_find;

pub(crate) use automorphisms::Automorphisms;
use partition::Partition;
use rings::Rings;
use search::Search;
use small::{Progress, Small};

use crate::{Colour, Interrupted, Signature, State, Symmetry};

/// Labels states of one signature, and holds the last answer.
pub(crate) struct Labeller {
    /// The partition into the sets of colours that symmetries mix.
    initial: Partition,
    /// The colour that each position of `initial` stands for.
    targets: Vec<Colour>,
    has_blocks: bool,
    rings: Rings,
    /// For a signature with few colours and no ring that can turn.
    small: Option<Box<Small>>,
    search: Search,
    symmetry: Symmetry,
}

impl Labeller {
    pub(crate) fn new(signature: &Signature) -> Self {
        let cells = Vec::from_iter(signature.classes().flat_map(|class| {
            let are_mixed = move |&a: &Colour, &b: &Colour| {
                !signature.is_cyclic(class) && signature.home(a) == signature.home(b)
            };
            signature.by_subclass(class).chunk_by(are_mixed)
        }));
        let mut initial = Partition::default();
        initial.reset(signature.colour_count());
        let mut start = 0;
        for cell in &cells {
            initial.set_cell(start, cell.iter().map(|colour| colour.0));
            start += cell.len();
        }
        let has_blocks = signature.blocks().next().is_some();
        let small =
            (has_blocks && signature.rings().is_empty()).then(|| Small::new(initial.labels()));
        Self {
            small: small.flatten().map(Box::new),
            rings: Rings::new(signature, &initial),
            initial,
            targets: cells.concat(),
            has_blocks,
            search: Search::new(),
            symmetry: Symmetry::identity(signature),
        }
    }

    /// Finds the canonical symmetry and the automorphisms of a state.
    ///
    /// The state may use `extra` vertices after the signature's colours, and no others. They are
    /// permuted freely.
    pub(crate) fn label(
        &mut self,
        state: &State,
        extra: usize,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<(), Interrupted> {
        let found = self.search.automorphisms_mut();
        found.clear();
        if let Some(small) = &mut self.small {
            match small.run(state, extra) {
                Progress::Solved => {
                    small.write_answer(&self.targets, &mut self.symmetry.images, found);
                    return Ok(());
                }
                Progress::Refined(labels) => {
                    self.search.root_mut().assign(labels);
                    self.search.run_refined(state, stop)?;
                    self.write_answer();
                    return Ok(());
                }
                Progress::None => {}
            }
        }
        let is_settled = self.rings.is_empty() || self.rings.turn(state, extra, found);
        if self.has_blocks || !is_settled {
            self.search(state, extra, is_settled, stop)?;
        }
        self.rings.write_images(&mut self.symmetry.images);
        Ok(())
    }

    /// Orders the unordered classes, and settles the rings unless they are settled.
    #[inline(never)]
    fn search(
        &mut self,
        state: &State,
        extra: usize,
        is_settled: bool,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<(), Interrupted> {
        let Self { rings, search, .. } = self;
        search.root_mut().copy_from(&self.initial, extra);
        rings.place(search.root_mut());
        if is_settled {
            search.run(state, stop)?;
        } else {
            search.run(rings.linked(state), stop)?;
            rings.decide(search.root_mut());
        }
        self.write_answer();
        Ok(())
    }

    /// Maps each colour to the target of the position that the search has given it.
    fn write_answer(&mut self) {
        let positions = self.search.root_mut().positions();
        for (image, &position) in self.symmetry.images.iter_mut().zip(positions) {
            *image = self.targets[position as usize];
        }
    }

    pub(crate) fn symmetry(&self) -> &Symmetry {
        &self.symmetry
    }

    pub(crate) fn automorphisms(&self) -> &Automorphisms {
        self.search.automorphisms()
    }
}
