//! The result of expanding a symmetric net, before its symmetries are known.

use std::sync::Arc;

use super::combinations::Combinations;
use super::nodes::Nodes;
use super::progress::ProgressGoals;
use crate::id::GoalId;
use crate::pt::net::PtNet;

/// A P/T net, with what each of its parts stands for.
#[derive(Clone, Debug)]
pub(super) struct Expanded {
    pub(super) pt: PtNet,
    pub(super) places: Arc<Nodes>,
    pub(super) transitions: Arc<Nodes>,
    pub(super) combinations: Arc<Combinations>,
    pub(super) processes: Arc<Nodes>,
    pub(super) progress: Arc<ProgressGoals>,
    /// The goals that ask for nothing.
    pub(super) empty_goals: Vec<GoalId>,
}
