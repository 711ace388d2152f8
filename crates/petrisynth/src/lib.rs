//! Synthesis of distributed controllers from high-level Petri games.
//!
//! In a Petri game each token is a player, and knows only its causal past. [`synthesize`] decides
//! whether the system's players can reach their goals, whatever the environment's players do. If
//! they can, it gives their strategy as a Petri net. [`Synthesis::new`] also takes parameters, options and
//! limits, and [`decide`] a net that is already built.
//!
//! ```
//! use petrisynth::net::Control;
//! use petrisynth::{Verdict, strategy, synthesize};
//!
//! let synthesis = synthesize("
//!     class Door = d[3]
//!     var x : Door
//!     env Outside
//!     env Knocking : Door
//!     sys Porter, Roused
//!     sys Opened : Door
//!     bad Draught
//!     init Outside, Porter
//!
//!     knock: Outside, Porter -> Knocking(x), Roused
//!     open:  Roused -> Opened(x)
//!     enter: Knocking(x), Opened(x) ->
//!     blow:  Opened(x) -> Draught
//! ")?;
//! assert_eq!(synthesis.verdict(), Verdict::Realizable);
//!
//! let control = Control::default();
//! let controller = synthesis.strategy(&control)?.expect("the game is realizable");
//! assert!(strategy::check(synthesis.net().pt(), &controller, &control)?.wins());
//! petrisynth::formats::write_apt(&controller, std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The layers
//!
//! Each module is a crate of its own, such as `petrisynth-canon`, which can be used alone. [`decide`] and
//! its types are those of `petrisynth-solve`.
//!
//! | Module | Its job |
//! |---|---|
//! | [`canon`] | Symmetries and canonical forms of any state made of tuples of colours |
//! | [`buchi`] | Two-player Büchi games, solved whole or on the fly |
//! | [`run`] | Limits, cancelling, progress and statistics |
//! | [`net`] | Symmetric nets, P/T nets, goals and reachable markings |
//! | [`check`] | Judging strategies, plays and refutations, with no logic of the engines |
//! | [`decision`] | Decision sets, their canonical representations, the rules that move them, and plans |
//! | [`game`] | The engines for one environment player: the two-player game, searched or built whole |
//! | [`bounded`] | The engine for small strategies, refutations and any number of players |
//! | [`strategy`] | From a plan to a net, a high-level strategy, a controller or machines |
//! | [`codegen`] | Machines as C or Rust, and strategies as Promela |
//! | [`formats`] | Reading, writing and drawing |
//!
//! # Features
//!
//! None is on by default. Each turns on the feature of that name in every layer that has it.
//!
//! - `derive`: `#[derive(Symmetric)]` makes your own types fit for the canonicalizer.
//! - `parallel`: whole games and state spaces are built on several threads, and the engines work
//!   side by side, with the same result.
//! - `serde`: nets, plans, verdicts and other data can be stored, and are validated on reading.
//! - `proptest`: each layer's module `arbitrary` has shrinking generators for your own tests.

mod example;
mod graph;
#[cfg(doctest)]
mod manual;
mod synthesis;

pub use petrisynth_bounded as bounded;
pub use petrisynth_buchi as buchi;
pub use petrisynth_canon as canon;
pub use petrisynth_check as check;
pub use petrisynth_codegen as codegen;
pub use petrisynth_decision as decision;
pub use petrisynth_formats as formats;
pub use petrisynth_game as game;
pub use petrisynth_net as net;
pub use petrisynth_run as run;
pub use petrisynth_strategy as strategy;

pub use example::Example;
pub use graph::two_player_graph;
pub use petrisynth_solve::*;
pub use synthesis::{Synthesis, SynthesisError, synthesize, synthesize_with};
