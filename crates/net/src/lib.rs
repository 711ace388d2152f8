//! Symmetric nets, Petri games and their reachable markings.

mod class;
mod control;
mod flat;
mod id;
mod limits;
mod pt;

pub use class::ClassViolation;
pub use control::{Control, Phase, Progress, StopReason, Stopped};
pub use id::{PlaceId, TransitionId};
pub use limits::{Limit, Limits};
pub use pt::{FiringError, Marking, PtNet, PtNetBuilder, PtNetError};
