//! The two-player game of a Petri game, built whole or searched.
//!
//! - [`solve`] decides whether the system players have a strategy. It gives a [`Plan`], which
//!   `petrisynth-strategy` turns into a net, or an [`Explanation`] of why there is none.
//! - [`solve_with_lead`] is far quicker on games of turns, and on those with one controller. It plays
//!   on markings, and takes any number of environment players, but does not always have a verdict.
//! - [`solve_informed`] decides whether they would win if they saw everything.
//! - [`TwoPlayerGame`] is the whole Büchi game of Gieseking and Würdemann, with or without
//!   symmetries. It is there to be measured and drawn: its winner is not always the right verdict.
//! - [`SymbolicGame`] is that game as they define it, on canonical [`Representation`]s of decision
//!   sets. It is slower, and turns its solution into a [`Plan`].
//!
//! Plans and representations come from `petrisynth-decision`, and explanations from
//! `petrisynth-check`.
//!
//! A parcel comes for one of three flats, and the porter has to take it to that one:
//!
//! ```
//! use petrisynth_decision::Rules;
//! use petrisynth_game::{Outcome, Reduction, SolveOptions, TwoPlayerGame, solve};
//! use petrisynth_net::{Control, RepresentedNet, SymmetricNetBuilder, numbered};
//!
//! let mut game = SymmetricNetBuilder::new("parcel");
//! let flat = game.add_class("Flat", numbered("f", 3))?;
//! let x = game.add_variable("x", flat)?;
//! let (street, porter) = (game.add_place("Street", &[])?, game.add_place("Porter", &[])?);
//! let (due, at) = (game.add_place("Due", &[flat])?, game.add_place("At", &[flat])?);
//! let lost = game.add_place("Lost", &[])?;
//! game.set_env(street, true)?.set_env(due, true)?.set_bad(lost, true)?;
//! game.add_initial_tokens(street, ())?;
//!
//! let [ring, climb, hand, drop] = ["ring", "climb", "hand", "drop"].map(|t| game.add_transition(t));
//! game.add_input(ring, street, ())?.add_output(ring, due, x)?.add_output(ring, porter, ())?;
//! game.add_input(climb, porter, ())?.add_output(climb, at, x)?;
//! game.add_input(hand, at, x)?.add_input(hand, due, x)?;
//! game.add_input(drop, at, x)?.add_output(drop, lost, ())?;
//!
//! let control = Control::default();
//! let net = RepresentedNet::new(&game.build(), &control)?;
//! let Outcome::Realizable(plan) = solve(&net, &SolveOptions::default(), &control)? else {
//!     panic!("the porter hears the bell, and so knows the flat");
//! };
//! let round = &plan.stage(plan.opening().target()).rounds()[1];
//! let names: Vec<_> = round.firings().iter().map(|&t| net.pt().transition_name(t)).collect();
//! assert_eq!(names, ["ring_f2", "climb_f2"]);
//!
//! let whole = |reduction| TwoPlayerGame::build(&net, Rules::Paper, reduction, &control);
//! let (reduced, plain) = (whole(Reduction::Canonical)?, whole(Reduction::None)?);
//! assert!(reduced.node_count() < plain.node_count());
//! assert_eq!(reduced.concrete_node_count(), plain.concrete_node_count());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | Feature | What it adds |
//! |---|---|
//! | `parallel` | A [`TwoPlayerGame`] is built on the threads that the control allows. It is the same game. |
//! | `serde`, `proptest` | Storing and generating the data of the crates below, plans and explanations among them. |

mod arena;
mod error;
mod exact;
mod informed;
mod interner;
mod lead;
mod marks;
mod options;
mod orbits;
mod outcome;
mod packed;
mod packing;
mod paths;
mod search;
mod sets;
mod solve;
mod symbolic;
mod tuning;

pub use error::TwoPlayerGameError;
pub use informed::{Informed, solve_informed};
pub use lead::{LeadOutcome, LeadStrategy, seems_to_take_turns, solve_with_lead};
pub use options::{Method, Pruning, SolveOptions};
pub use outcome::Outcome;
pub use packed::{Reduction, TwoPlayerGame};
pub use petrisynth_check::{Ending, Explanation, Move};
pub use petrisynth_decision::{DynamicToken, DynamicTransition, Representation, SymbolicMode};
pub use petrisynth_decision::{Plan, Round, Stage, StageId};
pub use solve::{can_honour, solve};
pub use symbolic::SymbolicGame;
