//! Random games that aim at the cases in which a solver or a theorem goes wrong.
//!
//! Uniformly random games almost never hide a race, and seldom need memory. So a game starts as a
//! *sketch* from one of a few patterns that are close to such a case, is coloured and mutated at
//! random, and is kept if a survey of its markings finds it to be of the wanted kind.

mod build;
mod chance;
mod colours;
mod game;
mod kind;
mod machines;
mod memory;
mod mutate;
mod propose;
mod races;
mod services;
mod shrink;
mod sketch;
mod strategy;
mod survey;
mod text;

pub use game::RandomGame;
pub use kind::GameKind;
pub use strategy::{game_of_kind, mutant_of};
