//! The error of all operations on dynamic representations.

use super::Instance;
use crate::{Colour, DynamicSubclassId};

/// Why an operation on a [`DynamicRepresentation`](super::DynamicRepresentation) is not possible.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DynamicError {
    /// A state has a colour that the signature does not.
    #[error("the signature has no colour {}", .0.index())]
    UnknownColour(Colour),
    /// There is no such dynamic subclass.
    #[error("there is no dynamic subclass {}", .0.index())]
    UnknownSubclass(DynamicSubclassId),
    /// The subclasses are empty or out of order, or do not cover the signature's colours exactly.
    #[error("the dynamic subclasses do not cover the static subclasses exactly and in order")]
    NotAPartition,
    /// A subclass has no such element.
    #[error("dynamic subclass {} has no element {}", .0.subclass().index(), .0.element())]
    UnknownElement(Instance),
    /// Merging these subclasses would change the states that are represented.
    #[error("dynamic subclasses {} and {} cannot be merged", .0.index(), .1.index())]
    NotMergeable(DynamicSubclassId, DynamicSubclassId),
    /// An assignment is not valid for the representation.
    #[error("the assignment is not valid")]
    InvalidAssignment,
}
