//! Symmetric nets, Petri games and their reachable markings.
//!
//! A [`SymmetricNet`] is a Petri net whose tokens are tuples of colours. It is a high-level Petri
//! game if some of its places are bad or belong to the environment, or if it has [goals](GoalKind).
//! Its [`RepresentedNet`] holds the [`PtNet`] that it stands for, and the symmetries, which are found
//! from what the net does.
//! [`reach`](fn@reach) enumerates one marking of each orbit, and counts all of them exactly.
//!
//! Forty voters each say yes or no. There are 3⁴⁰ markings, but only 861 orbits:
//!
//! ```
//! use petrisynth_net::{Control, RepresentedNet, SymmetricNetBuilder, numbered, reach};
//!
//! let mut builder = SymmetricNetBuilder::new("ballot");
//! let voter = builder.add_class("Voter", numbered("v", 40))?;
//! let x = builder.add_variable("x", voter)?;
//! let undecided = builder.add_place("Undecided", &[voter])?;
//! builder.add_initial_tokens(undecided, voter)?;
//! for (verb, answer) in [("accept", "Yes"), ("reject", "No")] {
//!     let (vote, voted) = (builder.add_transition(verb), builder.add_place(answer, &[voter])?);
//!     builder.add_input(vote, undecided, x)?.add_output(vote, voted, x)?;
//! }
//!
//! let control = Control::default();
//! let net = RepresentedNet::new(&builder.build(), &control)?;
//! assert_eq!(net.pt().transition_count(), 80);
//!
//! let space = reach(&net, &control)?;
//! assert_eq!(space.orbit_count(), 861);
//! assert_eq!(space.marking_count().to_u64(), Some(3u64.pow(40)));
//! assert!(space.is_safe());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Whatever may take long takes a [`Control`]: it holds the [`Limits`], a cancel flag and a progress
//! callback. `petrisynth-formats` reads and writes nets as files.
//!
//! # Ids
//!
//! An id is a position, and means something only in the net that made it. A call that is given an id
//! which its net does not have panics, as indexing a slice does. Builders and stored data, which take
//! input from outside, give an error instead. An id of another net cannot be told from one's own if
//! it is in range: it stands for the node at that position.
//!
//! # Features
//!
//! | Feature | What it adds |
//! |---|---|
//! | `parallel` | [`reach`](fn@reach) uses the threads that the [`Control`] allows. The result is the same. |
//! | `serde` | Storing of both kinds of net, markings, witnesses and ids. Reading validates them, and accepts terms up to 512 deep. |
//! | `proptest` | The module `arbitrary`, with generators of nets and of games in the class. |

#[cfg(feature = "proptest")]
pub mod arbitrary;
#[doc(hidden)]
pub mod arcs;
mod class;
mod cycles;
mod flat;
mod hash;
mod id;
mod lint;
mod play;
mod pt;
mod reach;
mod refutation;
mod represented;
#[cfg(feature = "serde")]
mod stored;
mod strategy;
mod symmetric;
mod witness;
#[doc(hidden)]
pub mod words;

pub use class::ClassViolation;
pub use cycles::components::cyclic_components;
pub use cycles::fair::RunGraph;
pub use cycles::waits::Wait;
pub use id::{
    ActionId, CombinationId, GoalId, PlaceId, ProcessId, ProgressId, SubclassId, SymPlaceId,
    SymProcessId, SymTransitionId, TransitionId, VariableId,
};
pub use lint::Lint;
pub use petrisynth_canon::{ClassId, Colour, Count, Signature, Symmetry};
pub use petrisynth_run::{Control, Effort, Limit, Limits, Phase, Progress, StopReason, Stopped};
#[doc(hidden)]
pub use petrisynth_run::{Meter, Pool};
pub use play::Play;
pub use pt::builder::{PtNetBuilder, PtNetError};
pub use pt::marking::{FiringError, Marking};
pub use pt::net::PtNet;
pub use pt::progress::ProgressGoal;
pub use pt::statement::Statement;
pub use reach::enabling::{Enabling, Marked};
pub use reach::reachability::Reachability;
pub use reach::{check_class, reach};
pub use refutation::Refutation;
pub use represented::error::ExpandError;
pub use represented::net::RepresentedNet;
pub use strategy::builder::CopyNetBuilder;
pub use strategy::copy_net::{CopyNet, Firing};
pub use strategy::labels::Mismatch;
pub use strategy::token::Token;
pub use symmetric::builder::{SymmetricNetBuilder, numbered};
pub use symmetric::condition::{Condition, Number, Operator};
pub use symmetric::guard::{Comparison, Guard};
pub use symmetric::net::SymmetricNet;
pub use symmetric::parts::GoalKind;
pub use symmetric::process::ProcessPart;
pub use symmetric::sorts::SymmetricNetError;
pub use symmetric::term::{Atom, ColourTerm, Term};
pub use witness::Witness;
#[doc(inline)]
pub use words::Replay;
