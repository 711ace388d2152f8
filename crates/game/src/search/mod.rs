//! [`Method::Search`](crate::Method::Search): the exact game, explored on demand.
//!
//! `docs/search.md` teaches the method and argues each rule. From the bottom up:
//!
//! | Modules | Their job |
//! |---|---|
//! | [`index`], [`analysis`], [`idling`] | What the net looks like, and what can still happen in it |
//! | [`commitment`], [`token`], [`watch`], [`watches`], [`position`] | The nodes of the game, and firing |
//! | [`branch`], [`stubborn`], [`cycle`] | The system's choices within a round |
//! | [`rest`], [`stuck`], [`lasting`], [`saved`], [`chooser`], [`clause`], [`sat`] | Its commitments when the round ends |
//! | [`node`], [`graph`], [`table`], [`encoding`], [`symmetries`] | The nodes that have been made |
//! | [`reason`], [`loss`], [`trap`], [`subsumption`], [`killers`] | What a loss teaches |
//! | [`explorer`], [`proposal`], [`prune`], [`arena`] | All that, as an arena for the lazy Büchi solver |
//! | [`pass`], [`order`], [`passes`] | The runs of the solver that give a verdict |
//! | [`walk`], [`plan`], [`play`], [`completion`] | The evidence for the answer |
//!
//! **Invariant:** every system-only firing takes a fresh token, so each firing of a round comes
//! causally after the environment's move that began it. A rest restores that for the next round, by
//! allowing no system-only transition. A transition without a preset would break it for good, so the
//! net must have none.

mod analysis;
mod arena;
mod branch;
mod chooser;
mod clause;
mod commitment;
mod completion;
mod context;
mod cycle;
mod encoding;
mod explorer;
mod graph;
mod idling;
mod index;
mod killers;
mod lasting;
mod loss;
mod node;
mod order;
mod pass;
mod passes;
mod plan;
mod play;
mod position;
mod proposal;
mod prune;
mod reason;
mod rest;
mod sat;
mod saved;
mod stubborn;
mod stuck;
mod subsumption;
mod symmetries;
mod table;
mod token;
mod trap;
mod walk;
mod watch;
mod watches;

pub(crate) use order::Order;
pub(crate) use passes::solve;
