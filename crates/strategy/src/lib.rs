//! Strategies of Petri games: making them from a solver's plan, reading them, and running them.
//!
//! A strategy is a finite, safe P/T net whose nodes are labelled with the nodes of the game that they
//! copy. A place has several copies where its token has to remember something.
//!
//! | To | Use |
//! |---|---|
//! | make a small strategy, from a plan or from another strategy | [`make_net`] |
//! | write one in the game's own places and variables, for any size | [`make_high_level`] |
//! | do either with fixed options | [`translate`], [`shrink`], [`lift_plan`], [`lift`] |
//! | test one against the definition, knowing nothing of the solver | [`check`] |
//! | run one, each process with its own tokens | [`Controller`], [`Token`] |
//! | run a declared process alone | [`Machines`], [`Machine`] |
//! | read what one process does | [`Automaton`] |
//!
//! The environment tosses a coin, again and again, and the system has to call it:
//!
//! ```
//! use petrisynth_game::{Outcome, SolveOptions, solve};
//! use petrisynth_net::{Control, PtNetBuilder, RepresentedNet};
//! use petrisynth_strategy::{Controller, check, translate};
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
//!
//! let controller = Controller::new(net.pt(), &strategy)?;
//! let [toss, call] = ["toss_tails", "call_tails"].map(|t| net.pt().find_transition(t).unwrap());
//! let made = controller.fire(toss, controller.initial_tokens())?;
//! let token = made.iter().find(|token| token.place() == caller).unwrap();
//! assert_eq!(controller.allowed(*token), [call]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the feature `serde`, a [`Token`] and a [`Machine`] can be stored, and a strategy like any other
//! P/T net. The feature `proptest` turns on that of the crates below.

mod automaton;
mod controller;
mod high_level;
mod judge;
mod labels;
mod machine;
mod modes;
mod names;
mod news;
mod options;
mod shrink;
mod translate;
mod tuning;

pub use automaton::{Automaton, State, Step};
pub use controller::{Controller, ControllerError};
pub use high_level::{lift, lift_plan, make_high_level};
pub use labels::LabelError;
pub use machine::{Machine, Machines, MachinesError, Owner, StepError};
pub use options::{Options, Source};
pub use petrisynth_check::{Flaw, Judgement, Violation, check};
pub use petrisynth_net::Token;
pub use shrink::shrink;
pub use translate::{make_net, spelled_or_learned, translate};
