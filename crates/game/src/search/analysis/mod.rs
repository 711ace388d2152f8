//! What can still happen from a marking, judged without regard to order or knowledge.
//!
//! A transition is *possible* if live transitions can mark its preset when tokens are never used
//! up. It is *live* if it is possible and not a *dead end*, after which a loss is certain.
//!
//! **Invariant:** from the marking, and from every marking that live transitions reach from it, a
//! winning strategy fires only live transitions. That holds in any net, in the class or not, and
//! whatever the tokens have committed to.
//!
//! So an analysis stays right along a play, and renewing it is only ever an optimisation. It also
//! stays right for a node that is met again by another path, since it speaks of the marking alone.

mod analyser;
mod dead_ends;
mod facts;
mod termination;

pub(super) use analyser::{Analyser, Snapshot};
pub(super) use facts::Facts;
