//! Splitting: giving variables subclasses of their own, so that they can act differently.
//!
//! The parts of a subclass take its place in the order, and the orbit stays the same.

use std::collections::BTreeSet;

use super::{DynamicError, DynamicRepresentation, DynamicSubclass, Instance};
use crate::DynamicSubclassId;

impl DynamicRepresentation {
    /// Splits off each of these instances as a subclass of cardinality 1, and returns the new
    /// representation with the subclass that each instance became.
    ///
    /// What remains of a subclass follows its instances. Rings are split wholly, since a successor
    /// of an instance must have a name too.
    ///
    /// # Errors
    ///
    /// If an instance is not one of this representation.
    pub fn split(
        &self,
        instances: &[Instance],
    ) -> Result<(Self, Vec<DynamicSubclassId>), DynamicError> {
        let mut elements = vec![BTreeSet::new(); self.subclasses.len()];
        for &instance in instances {
            if instance.element >= self.checked(instance.subclass)?.cardinality {
                return Err(DynamicError::UnknownElement(instance));
            }
            elements[instance.subclass.index()].insert(instance.element);
        }
        for (elements, subclass) in elements.iter_mut().zip(&self.subclasses) {
            if self.signature.is_cyclic(subclass.class) {
                elements.extend(0..subclass.cardinality);
            }
        }
        let (split, parts) = self.split_off(elements.iter().map(BTreeSet::len));
        let became = |&Instance { subclass, element }: &Instance| {
            parts[subclass.index()][elements[subclass.index()].range(..element).count()]
        };
        Ok((split, instances.iter().map(became).collect()))
    }

    /// Splits every subclass into subclasses of cardinality 1.
    #[must_use]
    pub fn split_wholly(&self) -> Self {
        self.split_off(self.subclasses.iter().map(|subclass| subclass.cardinality))
            .0
    }

    /// Splits so many single variables off each subclass. Also returns the parts of each.
    fn split_off(
        &self,
        singles: impl Iterator<Item = usize>,
    ) -> (Self, Vec<Vec<DynamicSubclassId>>) {
        let (mut subclasses, mut parts) = (Vec::new(), Vec::new());
        for (&subclass, singles) in self.subclasses.iter().zip(singles) {
            let first = subclasses.len();
            let rest = Some(subclass.cardinality - singles).filter(|&rest| rest > 0);
            let cardinalities = std::iter::repeat_n(1, singles).chain(rest);
            subclasses.extend(cardinalities.map(|cardinality| DynamicSubclass {
                cardinality,
                ..subclass
            }));
            parts.push(
                (first..subclasses.len())
                    .map(DynamicSubclassId::new)
                    .collect(),
            );
        }
        let mut facts = Vec::new();
        self.expand(&parts, |tag, tuple| facts.push((tag, tuple.to_vec())));
        (Self::assemble(&self.signature, subclasses, facts), parts)
    }
}
