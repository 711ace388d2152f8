//! [`Method::Full`](crate::Method::Full): the exact game, built node by node up to symmetry and
//! then solved. It is the plain way to a verdict, and shares no code with the search that it
//! cross-checks.
//!
//! Nodes and edges are those of [`Rules::Exact`](petrisynth_decision::Rules::Exact) (`successors`).
//! A lost node has no edge, and every step that leaves the class leads to one sink (`graph`). A
//! system loop is one more edge, to the rest that the other tokens form beside it (`loops`).

mod edge;
mod evidence;
mod graph;
mod loops;
mod node;
mod resolutions;
mod store;
mod successors;
mod verdict;
mod walk;
mod watches;

pub(crate) use verdict::solve;
