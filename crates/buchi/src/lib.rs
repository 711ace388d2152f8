//! Two-player Büchi games, solved whole or on the fly.
//!
//! Two players move a token along the edges of a graph, the *arena*. Each node belongs to one of
//! them, who picks the next. [`Player::System`] wins an endless play if it visits accepting nodes
//! infinitely often, and [`Player::Environment`] wins the other endless plays. A player who cannot
//! move loses.
//!
//! ```
//! use petrisynth_buchi::{FlatArena, NodeId, Player, solve};
//!
//! let [idle, risky, safe, done] = [0, 1, 2, 3].map(NodeId::new);
//! let mut arena = FlatArena::new();
//! arena.add_node(Player::System, false, [risky, safe]); // idle
//! arena.add_node(Player::Environment, false, [risky, done]); // risky: may stall for ever
//! arena.add_node(Player::Environment, false, [done]); // safe
//! arena.add_node(Player::System, true, [idle]); // done
//!
//! let solution = solve(&arena, || false)?;
//! assert_eq!(solution.choice(idle), Some(safe));
//! assert!(solution.region(Player::Environment).eq([risky]));
//! solution.check(&arena, || false)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | You have | You want | Use |
//! |---|---|---|
//! | A whole graph, as an [`Arena`] | Both players' regions and strategies | [`solve`] |
//! | A whole graph | From where a player can force a visit to some nodes | [`attractor`] |
//! | A successor function on your own states | The winner of one state, and a strategy | [`solve_implicit`] |
//! | The same | The whole graph | [`FlatArena::from_successors`] |
//! | Several goals, each to be met again and again | Winners, and a strategy that remembers a goal | [`solve_generalized`], [`solve_implicit_generalized`] |
//! | A generator that learns from losses, as a [`LazyArena`] | The winner of one node, and a strategy | [`solve_lazily`] |
//! | A solution from any solver | To be sure of it | [`check`] |
//!
//! Each takes a callback that stops it by returning `true`. None recurses, and each gives the same
//! result on every machine.
//!
//! # Features
//!
//! - `serde`: stores [`FlatArena`] and [`Solution`], and validates them on reading.
//! - `proptest`: the module `arbitrary`, with shrinking generators.

#[cfg(feature = "proptest")]
pub mod arbitrary;
mod arena;
mod attractor;
mod check;
mod error;
mod generalized;
mod implicit;
mod lazy;
mod node;
mod predecessors;
mod solution;
mod solve;
mod stop;
#[cfg(feature = "serde")]
mod stored;

pub use arena::{Arena, FlatArena};
pub use attractor::{Attractor, attractor};
pub use check::{CheckError, check};
pub use error::{LazyError, SolveError};
pub use generalized::{GeneralizedSolution, solve_generalized, solve_implicit_generalized};
pub use implicit::{ImplicitSolution, Position, States, solve_implicit};
pub use lazy::{LazyArena, LazySolution, Loss, solve_lazily};
pub use node::{NodeId, Player};
pub use solution::{Rank, Solution};
pub use solve::solve;
