//! A strategy in terms of its game, which is the form in which the other crates hand one on.
//!
//! A place of the strategy is a [`Token`](token::Token): a copy of a place of the game. A transition
//! of the strategy is a [`Firing`](copy_net::Firing): a transition of the game with the copies that it
//! takes. Each firing makes one fixed list of copies, and a token *allows* the transitions of the
//! firings that take it. Lists of tokens are sorted, so they run parallel to the game's presets and
//! postsets.
//!
//! Users see a strategy as a P/T net with labels, which `labels` reads and writes.

pub(crate) mod builder;
pub(crate) mod copy_net;
pub(crate) mod labels;
mod machines;
mod merge;
pub(crate) mod token;
