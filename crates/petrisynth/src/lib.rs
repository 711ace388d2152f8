//! Synthesis of distributed controllers from high-level Petri games.
//!
//! In a Petri game each token is a player, and knows only its causal past. [`synthesize`] decides
//! whether the system's players can keep every bad place empty against one environment player.
//! If they can, it gives their strategy as a Petri net.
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
//! Each module is a crate of its own, such as `petrisynth-canon`, which can be used alone.
//!
//! | Module | Its job |
//! |---|---|
//! | [`canon`] | Symmetries and canonical forms of any state made of tuples of colours |
//! | [`buchi`] | Two-player Büchi games, solved whole or on the fly |
//! | [`net`] | Symmetric nets, P/T nets and reachable markings; limits, cancelling and progress |
//! | [`decision`] | Decision sets and the rules that move them |
//! | [`game`] | The two-player game of a Petri game, built whole or searched |
//! | [`strategy`] | The translation into a strategy net, and the checker |
//! | [`formats`] | Reading, writing and drawing |
//!
//! # Features
//!
//! None is on by default. Each turns on the feature of that name in every layer that has it.
//!
//! - `parallel`: whole games and state spaces are built on several threads, with the same result.
//! - `serde`: nets, states and other data can be stored, and are validated on reading.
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
pub use petrisynth_decision as decision;
pub use petrisynth_formats as formats;
pub use petrisynth_game as game;
pub use petrisynth_net as net;
pub use petrisynth_strategy as strategy;

pub use example::Example;
pub use graph::two_player_graph;
pub use synthesis::{Synthesis, SynthesisError, Verdict, synthesize, synthesize_with};
