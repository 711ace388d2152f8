//! Small strategies for Petri games with any number of players, and proofs that there is none.
//!
//! [`solve`] guesses a strategy with a SAT solver, finds the plays that it loses, and learns from
//! them. It ends with a strategy net or, as a rule, a refutation, both of which `petrisynth-check` has
//! accepted, or says what is known. The problem is undecidable in general, but there is always a verdict if the
//! game is safe and all its plays are finite. [`refute`] looks for a refutation alone, and [`explain`]
//! tells which token is in a dilemma.
//!
//! Two packets appear independently, and each needs a link to itself:
//!
//! ```
//! use petrisynth_bounded::{Options, Outcome, solve};
//! use petrisynth_net::{Control, PtNetBuilder, RepresentedNet};
//!
//! let mut builder = PtNetBuilder::new("routing");
//! let routed = ["a", "b"].map(|packet| {
//!     let source = builder.add_place(format!("Source_{packet}"));
//!     let queued = builder.add_place(format!("Queued_{packet}"));
//!     let appear = builder.add_transition(format!("appear_{packet}"));
//!     builder.set_env(source, true).set_initial_tokens(source, 1);
//!     builder.add_input(appear, source, 1).add_output(appear, queued, 1);
//!     ["left", "right"].map(|link| {
//!         let routed = builder.add_place(format!("Routed_{packet}_{link}"));
//!         let route = builder.add_transition(format!("route_{packet}_{link}"));
//!         builder.add_input(route, queued, 1).add_output(route, routed, 1);
//!         routed
//!     })
//! });
//! for link in 0..2 {
//!     builder.add_combination(routed.map(|places| (places[link], 1)));
//! }
//!
//! let game = RepresentedNet::from(builder.build()?);
//! let Outcome::Realizable(strategy) = solve(&game, &Options::default(), &Control::default())? else {
//!     panic!("each packet can have a link of its own");
//! };
//! // Both packets appear, and each takes one link.
//! assert_eq!(strategy.net().transition_count(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The manual's page `docs/bounded.md` describes the method. In the source, `solver` and `schedule`
//! give out the turns. A `learner` proposes a candidate from one of the `templates`, and `search` finds
//! its counterexamples.

mod candidate;
mod counterexample;
mod cut;
mod forgetful;
mod game;
mod hash;
mod learner;
mod markings;
mod options;
mod outcome;
mod refutation;
mod schedule;
mod search;
mod solver;
mod templates;
mod tuning;

pub use forgetful::needs_environment_memory;
pub use options::{Options, SymmetryBreaking};
pub use outcome::{Outcome, Strategy, Unknown};
pub use refutation::{Choice, Dilemma, ExplainedRefutation, LosingPlay, explain, refute};
pub use solver::{Solver, solve};
pub use templates::{TemplateKind, Uniformity};

/// The learner, for other crates of petrisynth that have a template of their own: make a `Game`, give
/// it and the template to a `Learner`, and call `find`.
#[doc(hidden)]
pub mod learning {
    pub use crate::cut::{BLANK, Memories, Memory};
    pub use crate::game::Game;
    pub use crate::hash::hash;
    pub use crate::learner::{Learner, Properties, Reasons, Template, Trial};
    pub use crate::search::Winner;
}
