//! The stored shape of a plan, which later releases must go on reading.

use petrisynth_net::{Symmetry, TransitionId};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::types::{Plan, Round, Stage, StageId};
use super::validate::InvalidPlan;
use crate::set::DecisionSet;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Plan", deny_unknown_fields)]
struct StoredPlan {
    opening: StoredRound,
    stages: Vec<StoredStage>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Stage", deny_unknown_fields)]
struct StoredStage {
    decision_set: DecisionSet,
    rounds: Vec<StoredRound>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Round", deny_unknown_fields)]
struct StoredRound {
    firings: Vec<TransitionId>,
    cycle: Vec<TransitionId>,
    target: StageId,
    symmetry: Symmetry,
}

impl From<&Round> for StoredRound {
    fn from(round: &Round) -> Self {
        Self {
            firings: round.firings().to_vec(),
            cycle: round.cycle().to_vec(),
            target: round.target(),
            symmetry: round.symmetry().clone(),
        }
    }
}

impl Serialize for Plan {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stages = self.stages().iter().map(|stage| StoredStage {
            decision_set: stage.decision_set().clone(),
            rounds: stage.rounds().iter().map(StoredRound::from).collect(),
        });
        let stored = StoredPlan {
            opening: self.opening().into(),
            stages: stages.collect(),
        };
        stored.serialize(serializer)
    }
}

/// Reading refuses what is no plan for any net. What depends on the net is for [`Plan::validate`].
impl<'de> Deserialize<'de> for Plan {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read(StoredPlan::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

fn read(stored: StoredPlan) -> Result<Plan, InvalidPlan> {
    let (stage_count, colour_count) = (stored.stages.len(), stored.opening.symmetry.images().len());
    let read_round = |from, round: StoredRound| {
        if round.target.index() >= stage_count {
            Err(InvalidPlan::MissingStage(round.target))
        } else if round.symmetry.images().len() != colour_count {
            Err(InvalidPlan::Symmetry(from))
        } else {
            Ok(Round::new(round.firings, round.target, round.symmetry).with_cycle(round.cycle))
        }
    };
    let stages = stored.stages.into_iter().enumerate().map(|(index, stage)| {
        let id = StageId::new(index);
        let moves: Vec<_> = stage.rounds.iter().map(|r| r.firings.first()).collect();
        if stage.decision_set.has_top() {
            return Err(InvalidPlan::DecisionSet(id));
        } else if moves.contains(&None) || !moves.is_sorted_by(|a, b| a < b) {
            return Err(InvalidPlan::Moves(id));
        }
        let rounds = stage.rounds.into_iter().map(|r| read_round(Some(id), r));
        Ok(Stage::new(
            stage.decision_set,
            rounds.collect::<Result<_, _>>()?,
        ))
    });
    let stages = stages.collect::<Result<_, _>>()?;
    Ok(Plan::new(read_round(None, stored.opening)?, stages))
}
