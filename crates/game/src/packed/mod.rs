//! The two-player game of section 4.1 under the rules of the paper or of ADAM, on packed nodes.
//!
//! A node is a *shape*, which is its marking with the places of ⊤, and one bit for each transition
//! that a token may allow. Shapes are few, so what depends on them alone is compiled once
//! (`shape_graph`), and the symmetries that are left to apply to a node are those that keep its
//! shape (`table`, `large`). Nodes are spread over shards, which threads work on (`explore`).

mod account;
mod bits;
mod buffer;
mod expand;
mod explore;
mod game;
mod group;
mod halt;
mod large;
mod lost;
mod part;
mod reduction;
mod shape;
mod shape_graph;
mod shard;
mod store;
mod table;
#[cfg(test)]
mod tests;
mod winner;

pub use game::TwoPlayerGame;
pub use reduction::Reduction;
