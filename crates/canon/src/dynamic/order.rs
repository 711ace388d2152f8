//! Ordering: choosing one of the permutations of a representation's subclasses.
//!
//! The subclasses are the colours of a signature of their own, and the canonicalizer orders them.
//! Their cardinalities count as facts: two orders can agree on the facts and differ in those.

use super::DynamicRepresentation;
use crate::{Canonicalizer, Colour, ColourClass, DynamicSubclassId, Signature, State};

impl DynamicRepresentation {
    /// The representation with its subclasses in canonical order.
    ///
    /// Two representations are ordered alike exactly when they differ by a permutation of the
    /// subclasses that keeps the static subclasses and only rotates rings.
    #[must_use]
    pub fn ordered(&self) -> Self {
        let classes = self.signature.classes().map(|class| {
            let own = &self.subclasses[self.range_of(class)];
            if self.signature.is_cyclic(class) {
                ColourClass::cyclic(own.len())
            } else {
                let labels = own.iter().map(|subclass| subclass.static_subclass);
                ColourClass::unordered(own.len()).with_static_subclasses(labels)
            }
        });
        let signature = Signature::new(classes).expect("each class has 1 to its size subclasses");

        // Even tags number the tags of the facts, and odd ones describe the subclasses.
        let mut state = State::new();
        for (number, facts) in (0..).zip(self.facts.chunk_by(|a, b| a.0 == b.0)) {
            for (_, tuple) in facts {
                state.insert_from(2 * number, tuple.iter().map(|id| Colour(id.0)));
            }
        }
        for (colour, subclass) in signature.colours().zip(&self.subclasses) {
            let description = (subclass.static_subclass as u64) << 32 | subclass.cardinality as u64;
            state.insert(2 * description + 1, &[colour]);
        }

        let mut canonicalizer = Canonicalizer::new(&signature);
        let images = canonicalizer.canonicalize(&state).symmetry().images();
        let mut subclasses = self.subclasses.clone();
        for (image, &subclass) in images.iter().zip(&self.subclasses) {
            subclasses[image.index()] = subclass;
        }
        let image = |id: &DynamicSubclassId| DynamicSubclassId(images[id.index()].0);
        let facts = self
            .facts()
            .map(|(tag, tuple)| (tag, tuple.iter().map(image).collect()));
        Self::assemble(&self.signature, subclasses, facts.collect())
    }

    /// The one representation of the orbit that is [`minimal`](Self::minimal) and
    /// [`ordered`](Self::ordered).
    #[must_use]
    pub fn canonical(&self) -> Self {
        self.minimal().ordered()
    }

    /// Whether the subclasses are in canonical order.
    pub fn is_ordered(&self) -> bool {
        *self == self.ordered()
    }
}
