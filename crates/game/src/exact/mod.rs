//! [`Method::Full`](crate::Method::Full): the exact game, built node by node up to symmetry and
//! then solved. It is the plain way to a verdict. With the search that it cross-checks it shares
//! containers and the canonicalizer, but no rule, watch or walk.
//!
//! Nodes and edges are those of [`Rules::Exact`](petrisynth_decision::Rules::Exact) (`successors`).
//! A lost node has no edge, and every step that leaves the class leads to one sink (`graph`). A
//! system loop is one more edge, to the rest that the other tokens form beside it (`loops`).

mod edge;
mod encoding;
mod evidence;
mod graph;
mod loops;
mod node;
mod resolutions;
mod successors;
mod verdict;
mod walk;
mod watches;

pub(crate) use verdict::solve;
