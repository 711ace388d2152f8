//! Whether some transitions of a net can fire for ever: all of a game, or the system's of a strategy.
//!
//! `arcs` rules that out cheaply for most nets. Otherwise `search` looks for a cycle, among the
//! `markings` of a P/T net or among the orbits that [`reach`](fn@crate::reach) has met.
//! `fair` looks for the cycles that count against a strategy: fair ones that never end their `waits`.

mod arcs;
pub(crate) mod components;
pub(crate) mod fair;
mod markings;
pub(crate) mod search;
pub(crate) mod waits;
