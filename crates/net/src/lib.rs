//! Symmetric nets, Petri games and their reachable markings.

#[cfg(feature = "proptest")]
pub mod arbitrary;
mod class;
mod control;
mod flat;
mod hash;
mod id;
mod limits;
mod pt;
mod represented;
mod symmetric;

pub use class::ClassViolation;
pub use control::{Control, Phase, Progress, StopReason, Stopped};
pub use id::{PlaceId, SubclassId, SymPlaceId, SymTransitionId, TransitionId, VariableId};
pub use limits::{Limit, Limits};
pub use petrisynth_canon::{ClassId, Colour, Count, Signature, Symmetry};
pub use pt::{FiringError, Marking, PtNet, PtNetBuilder, PtNetError};
pub use represented::{ExpandError, RepresentedNet};
pub use symmetric::{
    Atom, BuildError, ColourTerm, Comparison, Guard, SymmetricNet, SymmetricNetBuilder, Term,
    numbered,
};
