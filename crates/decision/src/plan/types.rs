//! A plan, its stages and their rounds, as data.

use petrisynth_net::{Symmetry, TransitionId};

use crate::set::DecisionSet;

/// A winning strategy of the system in the two-player game, up to symmetry.
///
/// Play starts with the [`opening`](Self::opening) and then goes from [`Stage`] to [`Stage`], one
/// [`Round`] for each move of the environment. `petrisynth-strategy` turns a plan into a net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    opening: Round,
    stages: Vec<Stage>,
}

impl Plan {
    pub(crate) fn new(opening: Round, stages: Vec<Stage>) -> Self {
        Self { opening, stages }
    }

    /// What the system does from the initial marking, before the environment's first move.
    pub fn opening(&self) -> &Round {
        &self.opening
    }

    /// Whether some round ends in a [`cycle`](Round::cycle), so that the system never comes to
    /// rest.
    pub fn has_system_loop(&self) -> bool {
        let mut rounds = self.stages.iter().flat_map(Stage::rounds);
        !self.opening.cycle.is_empty() || rounds.any(|round| !round.cycle.is_empty())
    }

    /// The stages, in the order of their ids.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The number of stages.
    pub fn stage_count(&self) -> usize {
        self.stages.len()
    }

    /// The stage with this id.
    ///
    /// # Panics
    ///
    /// If the plan has no such stage.
    pub fn stage(&self, id: StageId) -> &Stage {
        &self.stages[id.index()]
    }
}

/// Names a [`Stage`] of a [`Plan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct StageId(u32);

impl StageId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The stage's position in the plan, below [`Plan::stage_count`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A plan's record of one *rest*: a node at which the system waits for the environment, or at which
/// the play is over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    decision_set: DecisionSet,
    rounds: Vec<Round>,
}

impl Stage {
    pub(crate) fn new(decision_set: DecisionSet, rounds: Vec<Round>) -> Self {
        Self {
            decision_set,
            rounds,
        }
    }

    /// One member of the stage's orbit. The stage's rounds start from this member.
    ///
    /// It may leave out what can no longer matter: tokens that have no way out, and permissions for
    /// transitions that will never be enabled. It keeps its obligations, since two rests with the
    /// same tokens may have to serve different transient places first.
    pub fn decision_set(&self) -> &DecisionSet {
        &self.decision_set
    }

    /// One round for each transition that the decision set enables, symmetric ones included.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }
}

/// A move of the environment and all that the system then does alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Round {
    firings: Vec<TransitionId>,
    cycle: Vec<TransitionId>,
    target: StageId,
    symmetry: Symmetry,
}

impl Round {
    /// A round that comes to rest, for a [`PlanBuilder`](crate::PlanBuilder).
    pub fn new(firings: Vec<TransitionId>, target: StageId, symmetry: Symmetry) -> Self {
        Self {
            firings,
            cycle: Vec::new(),
            target,
            symmetry,
        }
    }

    /// Lets the round end in a [`cycle`](Self::cycle).
    #[must_use]
    pub fn with_cycle(mut self, cycle: Vec<TransitionId>) -> Self {
        self.cycle = cycle;
        self
    }

    /// The environment's transition, then system-only ones. The opening has only the latter.
    pub fn firings(&self) -> &[TransitionId] {
        &self.firings
    }

    /// System-only firings that repeat for ever after the [`firings`](Self::firings), or none.
    ///
    /// They lead back to the marking from which they start. The tokens that they move are missing
    /// from the target's decision set, and the environment plays on beside them.
    pub fn cycle(&self) -> &[TransitionId] {
        &self.cycle
    }

    /// The stage at which the round ends.
    pub fn target(&self) -> StageId {
        self.target
    }

    /// Takes the target's decision set to the one that the firings reach.
    pub fn symmetry(&self) -> &Symmetry {
        &self.symmetry
    }
}
