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
//! [`search`] runs the last four on a stack of its own. Hashes only ever decide that two things
//! differ; whatever is taken to be equal has been compared in full. So a collision costs time and
//! nothing else.

mod automorphisms;
mod branch;
mod components;
mod hash;
mod partition;
mod reduce;
mod refine;
mod rings;
mod search;
#[cfg(test)]
mod tests;
mod tools;
mod union_find;

pub(crate) use automorphisms::Automorphisms;
use partition::Partition;
use rings::Rings;
use search::Search;

use crate::{Colour, Interrupted, Signature, State, Symmetry};

/// Labels states of one signature, and holds the last answer.
pub(crate) struct Labeller {
    /// The partition into the sets of colours that symmetries mix.
    initial: Partition,
    /// The colour that each position of `initial` stands for.
    targets: Vec<Colour>,
    has_blocks: bool,
    rings: Rings,
    search: Search,
    symmetry: Symmetry,
}

impl Labeller {
    pub(crate) fn new(signature: &Signature) -> Self {
        let mut cells = Vec::new();
        for class in signature.classes() {
            let colours = signature.colours_of(class);
            if signature.is_cyclic(class) {
                cells.extend(colours.map(|colour| vec![colour]));
            } else {
                let first = cells.len();
                cells.resize(first + signature.static_subclass_count(class), Vec::new());
                for colour in colours {
                    cells[first + signature.static_subclass(colour)].push(colour);
                }
            }
        }
        let mut initial = Partition::default();
        initial.reset(signature.colour_count());
        let mut start = 0;
        for cell in &cells {
            initial.set_cell(start, cell.iter().map(|colour| colour.0));
            start += cell.len();
        }
        Self {
            rings: Rings::new(signature, &initial),
            initial,
            targets: cells.concat(),
            has_blocks: signature.blocks().next().is_some(),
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
        let Self {
            initial,
            targets,
            rings,
            search,
            symmetry,
            ..
        } = self;
        search.automorphisms_mut().clear();
        let has_rings = !rings.is_empty();
        let undecided = has_rings && !rings.turn(state, extra, search.automorphisms_mut());
        if self.has_blocks || undecided {
            let root = search.root_mut();
            root.copy_from(initial, extra);
            if has_rings {
                rings.place(root);
            }
            search.run(
                if undecided {
                    rings.linked(state)
                } else {
                    state
                },
                stop,
            )?;
            let root = search.root_mut();
            for (image, &position) in symmetry.images.iter_mut().zip(root.positions()) {
                *image = targets[position as usize];
            }
            if undecided {
                rings.decide(root);
            }
        }
        if has_rings {
            rings.write_images(&mut symmetry.images);
        }
        Ok(())
    }

    pub(crate) fn symmetry(&self) -> &Symmetry {
        &self.symmetry
    }

    pub(crate) fn automorphisms(&self) -> &Automorphisms {
        self.search.automorphisms()
    }
}
