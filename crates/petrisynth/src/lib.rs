//! Synthesis of distributed controllers from high-level Petri games.

mod example;

pub use petrisynth_buchi as buchi;
pub use petrisynth_canon as canon;
pub use petrisynth_decision as decision;
pub use petrisynth_formats as formats;
pub use petrisynth_game as game;
pub use petrisynth_net as net;
pub use petrisynth_strategy as strategy;

pub use example::Example;
