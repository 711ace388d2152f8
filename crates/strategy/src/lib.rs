//! Petri game strategies: translation from the two-player game, and a checker.
//!
//! A strategy is a finite, safe P/T net whose nodes are labelled with the nodes of the game that they
//! copy. [`translate`] makes one from a solver's plan. [`check`] tests any such net against the P/T
//! game alone, shares no logic with the solver, and shows a [`Flaw`] by a firing sequence.
//!
//! The environment tosses a coin, again and again, and the system has to call it:
//!
//! ```
//! use petrisynth_game::{Outcome, SolveOptions, solve};
//! use petrisynth_net::{Control, PtNetBuilder, RepresentedNet};
//! use petrisynth_strategy::{check, translate};
//!
//! let mut game = PtNetBuilder::new("coin");
//! let [hand, caller, wrong] = ["Hand", "Caller", "Wrong"].map(|name| game.add_place(name));
//! game.set_env(hand, true).set_initial_tokens(hand, 1).set_bad(wrong, true);
//! for side in ["heads", "tails"] {
//!     let [shows, called] = ["Shows", "Called"].map(|p| game.add_place(format!("{p}_{side}")));
//!     game.set_env(shows, true);
//!     for (verb, inputs, outputs) in [
//!         ("toss", vec![hand], vec![shows, caller]),
//!         ("call", vec![caller], vec![called]),
//!         ("win", vec![shows, called], vec![hand]),
//!         ("lose", vec![called], vec![wrong]),
//!     ] {
//!         let t = game.add_transition(format!("{verb}_{side}"));
//!         inputs.into_iter().for_each(|place| _ = game.add_input(t, place, 1));
//!         outputs.into_iter().for_each(|place| _ = game.add_output(t, place, 1));
//!     }
//! }
//! let (net, control) = (RepresentedNet::from(game.build()?), Control::default());
//! let Outcome::Realizable(plan) = solve(&net, &SolveOptions::default(), &control)? else {
//!     panic!("the caller comes after the toss, and so knows it");
//! };
//!
//! let strategy = translate(&net, &plan, &control)?;
//! let callers = strategy.places().filter(|&p| strategy.place_label(p) == Some("Caller"));
//! assert_eq!(callers.count(), 2);
//! assert!(check(net.pt(), &strategy, &control)?.wins());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The features `serde` and `proptest` turn on those of the crates below: with `serde`, a strategy
//! can be stored like any other P/T net.

mod high_level;
mod translate;

#[allow(unused_imports)]
pub use high_level::*;
pub use petrisynth_check::{Flaw, Judgement, Violation, check};
pub use translate::translate;
