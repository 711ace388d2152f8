//! The P/T net that a symmetric net stands for, with the way back and the symmetries.
//!
//! Every symmetry of the signature is an automorphism of the P/T net: it keeps arcs, weights,
//! owners, bad marks, goals, processes, actions and the initial marking.
//!
//! [`expand`] makes the P/T net from the [`modes`] of each rule and the [`bags`] on its arcs, after
//! [`count`] has held them against the limits. If they are too many, [`markable`] finds the places
//! that can be marked, and only the modes on those are made. [`symmetries`] then finds the group.

mod bags;
mod binding;
mod combinations;
mod conjunct;
mod count;
pub(crate) mod error;
mod expand;
mod expanded;
mod fingerprint;
mod markable;
mod modes;
mod naming;
pub(crate) mod net;
mod nodes;
mod order;
mod pattern;
mod processes;
mod progress;
mod relation;
pub(crate) mod symmetries;
mod tabulate;
mod tokens;
