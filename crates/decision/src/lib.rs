//! Decision sets of Petri games, their canonical representations, rules and plans.
//!
//! A [`DecisionSet`] is a marking in which each token says which transitions it allows, or
//! carries ⊤ because it has yet to choose. Decision sets are the nodes of the two-player game that
//! decides a Petri game, and a value of [`Rules`] gives that game's owners, statuses and edges.
//! A [`Representation`] stands for all decision sets that are symmetric to one, and a [`Plan`] is a
//! winning strategy of the system in that game.
//!
//! The crate is a reference, written to be read beside Gieseking and Würdemann's *Canonical
//! Representations for Direct Generation of Strategies in High-level Petri Games*;
//! `petrisynth-game` builds and solves the games.
//!
//! A worker may stop, or obey a boss. It must not allow both, and must not refuse both:
//!
//! ```
//! use petrisynth_decision::{CommitmentSet, Defeat, Rules, Status};
//! use petrisynth_net::PtNetBuilder;
//!
//! let mut net = PtNetBuilder::new("orders");
//! let [boss, worker] = ["Boss", "Worker"].map(|name| net.add_place(name));
//! let [obey, stop] = ["obey", "stop"].map(|name| net.add_transition(name));
//! net.set_env(boss, true).set_initial_tokens(boss, 1).set_initial_tokens(worker, 1);
//! net.add_input(obey, boss, 1).add_input(obey, worker, 1).add_input(stop, worker, 1);
//! let net = net.build()?;
//!
//! let rules = Rules::Exact;
//! let start = rules.initial(&net).expect("the initial marking is in the class");
//! let statuses = rules.resolutions(&net, &start).map(|set| rules.status(&net, &set));
//! assert!(statuses.eq([
//!     Status::Lost(Defeat::Deadlock),
//!     Status::EnvironmentDependent,
//!     Status::SystemEnabled,
//!     Status::Lost(Defeat::Nondeterminism(obey, stop)),
//! ]));
//!
//! let obedient = start.resolved_with(|_| CommitmentSet::from_iter([obey]));
//! let end = rules.fire(&net, &obedient, obey)?;
//! assert_eq!(rules.status(&net, &end), Status::Terminating);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Ids
//!
//! The types here hold ids and do not know their net. A method that is given a net panics if it has
//! to look up an id that this net does not have. [`DecisionSet::validate`] and [`Plan::validate`]
//! test values of unknown origin, and never panic.
//!
//! # Features
//!
//! - `serde`: stores [`DecisionSet`], [`Rules`] and [`Plan`].
//! - `proptest`: the module `arbitrary`, with shrinking generators of decision sets.

#[cfg(feature = "proptest")]
pub mod arbitrary;
mod commitment;
mod facts;
mod firing;
mod plan;
mod properties;
mod resolution;
mod rules;
mod set;
mod sorted;
mod status;
#[cfg(feature = "serde")]
mod stored;
mod subsets;
mod symbolic;
mod symmetry;
mod watch;
mod watch_rules;

pub use commitment::{CommitmentSet, Decision};
pub use firing::StepError;
pub use plan::{InvalidPlan, Plan, PlanBuilder, Round, Stage, StageId};
pub use resolution::Resolutions;
pub use rules::Rules;
pub use set::{DecisionSet, InvalidDecisionSet};
pub use status::{Defeat, Owner, Status, Step, Successor};
pub use symbolic::{DynamicToken, DynamicTransition, Representation, SymbolicMode};
pub use watch::{CombinationWatch, RaceWatch, SafetyWatch};
