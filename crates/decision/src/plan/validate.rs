//! Tests that a plan's rounds can be played. The time is close to linear in the size of the plan.

use std::collections::HashSet;

use ahash::RandomState;
use petrisynth_net::{PlaceId, PtNet, RepresentedNet, Symmetry, TransitionId};

use super::types::{Plan, Round, StageId};
use crate::commitment::CommitmentSet;
use crate::set::DecisionSet;

/// Why a [`Plan`] does not fit a net. A stage of `None` stands for the opening.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidPlan {
    /// A round leads to a stage that was never added.
    #[error("a round leads to stage {}, which was not added", .0.index())]
    MissingStage(StageId),
    /// The stage's decision set does not fit the net, or has a token that is still to decide.
    #[error("the decision set of stage {} is not a rest of the net", .0.index())]
    DecisionSet(StageId),
    /// The stage's rounds do not begin with just the moves that it allows the environment.
    #[error("stage {} does not answer each move of the environment once", .0.index())]
    Moves(StageId),
    /// A firing is not possible, or is the environment's where it should be the system's, or a
    /// cycle does not come back to its marking.
    #[error("{} cannot be played", round_from(*.0))]
    Firings(Option<StageId>),
    /// A round does not reach the marking of its target.
    #[error("{} does not end at its target", round_from(*.0))]
    Target(Option<StageId>),
    /// A round's symmetry is not one of the net's.
    #[error("the symmetry of {} is not one of the net's", round_from(*.0))]
    Symmetry(Option<StageId>),
}

fn round_from(stage: Option<StageId>) -> String {
    stage.map_or_else(
        || "the opening".to_owned(),
        |stage| format!("a round of stage {}", stage.index()),
    )
}

impl Plan {
    /// Tests that the plan can be played on the net: each move of the environment has a round,
    /// whose firings lead to its target. Whether the plan wins is for the checker to say, once it
    /// is a net.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn validate(&self, net: &RepresentedNet) -> Result<(), InvalidPlan> {
        let pt = net.pt();
        let stages = || (0..).map(StageId::new).zip(self.stages());
        // Stages share commitment sets, and each that is shared is tested once for its place.
        let mut seen = HashSet::<_, RandomState>::default();
        let mut is_seen = |place, set: &CommitmentSet| {
            set.transitions().len() > 1 && !seen.insert((place, set.transitions().as_ptr()))
        };
        for (id, stage) in stages() {
            let set = stage.decision_set();
            if set.validate_unless(pt, &mut is_seen).is_err() || set.has_top() {
                return Err(InvalidPlan::DecisionSet(id));
            }
            let answered = stage.rounds().iter().map(|r| r.firings().first().copied());
            if !answered.eq(environment_moves(pt, set).map(Some)) {
                return Err(InvalidPlan::Moves(id));
            }
        }
        let mut replay = Replay::new(pt);
        replay.restart(pt.places().filter(|&place| pt.initial_tokens(place) > 0));
        self.validate_round(net, None, self.opening(), &mut replay)?;
        for (id, stage) in stages() {
            for round in stage.rounds() {
                replay.restart(stage.decision_set().places());
                self.validate_round(net, Some(id), round, &mut replay)?;
            }
        }
        Ok(())
    }

    fn validate_round(
        &self,
        net: &RepresentedNet,
        from: Option<StageId>,
        round: &Round,
        replay: &mut Replay<'_>,
    ) -> Result<(), InvalidPlan> {
        let (pt, symmetry) = (net.pt(), round.symmetry());
        let own = round.firings().iter().skip(usize::from(from.is_some()));
        let is_own = |&t: &TransitionId| t.index() < pt.transition_count() && pt.is_system_only(t);
        let can_be_played = own.chain(round.cycle()).all(is_own)
            && replay.fire_all(round.firings())
            && replay.enter_loop(round.cycle());
        if !can_be_played {
            return Err(InvalidPlan::Firings(from));
        } else if round.target().index() >= self.stage_count() {
            return Err(InvalidPlan::MissingStage(round.target()));
        } else if Symmetry::from_images(net.signature(), symmetry.images().iter().copied()).is_err()
        {
            return Err(InvalidPlan::Symmetry(from));
        }
        let mut target = self.stage(round.target()).decision_set().places();
        let arrives = target.all(|place| replay.take(net.permute_place(symmetry, place)))
            && replay.marked().all(|place| pt.consumers(place).is_empty());
        arrives.then_some(()).ok_or(InvalidPlan::Target(from))
    }
}

/// The transitions with the environment's token that the decision set allows, in ascending order.
fn environment_moves(net: &PtNet, set: &DecisionSet) -> impl Iterator<Item = TransitionId> {
    let environment = set.places().filter(|&place| net.is_env(place));
    let moves = environment.flat_map(|place| net.consumers(place)).copied();
    moves.filter(|&t| set.preset_allows(net, t))
}

/// A safe marking that is reused from round to round.
struct Replay<'a> {
    net: &'a PtNet,
    is_marked: Vec<bool>,
    /// The places that have been marked since the last restart.
    used: Vec<PlaceId>,
}

impl<'a> Replay<'a> {
    fn new(net: &'a PtNet) -> Self {
        Self {
            net,
            is_marked: vec![false; net.place_count()],
            used: Vec::new(),
        }
    }

    fn restart(&mut self, places: impl Iterator<Item = PlaceId>) {
        for place in self.used.drain(..) {
            self.is_marked[place.index()] = false;
        }
        places.for_each(|place| _ = self.put(place));
    }

    /// Marks the place, and says whether it was empty.
    fn put(&mut self, place: PlaceId) -> bool {
        self.used.push(place);
        !std::mem::replace(&mut self.is_marked[place.index()], true)
    }

    /// Empties the place, and says whether it was marked.
    fn take(&mut self, place: PlaceId) -> bool {
        std::mem::take(&mut self.is_marked[place.index()])
    }

    /// The marked places, some of them more than once.
    fn marked(&self) -> impl Iterator<Item = PlaceId> {
        (self.used.iter().copied()).filter(|place| self.is_marked[place.index()])
    }

    /// Fires the transitions one after the other, and says whether each was enabled and safe.
    fn fire_all(&mut self, firings: &[TransitionId]) -> bool {
        let net = self.net;
        firings.iter().all(|&t| {
            (net.preset(t).iter()).all(|&(place, weight)| weight == 1 && self.take(place))
                && (net.postset(t).iter()).all(|&(place, weight)| weight == 1 && self.put(place))
        })
    }

    /// Says whether the cycle leads back to this marking, and takes away the tokens that it moves.
    fn enter_loop(&mut self, cycle: &[TransitionId]) -> bool {
        let net = self.net;
        let arcs = cycle
            .iter()
            .flat_map(|&t| net.preset(t).iter().chain(net.postset(t)));
        let before: Vec<_> = arcs.map(|&(p, _)| (p, self.is_marked[p.index()])).collect();
        let returns = self.fire_all(cycle)
            && (before.iter()).all(|&(place, was)| self.is_marked[place.index()] == was);
        before.iter().for_each(|&(place, _)| _ = self.take(place));
        returns
    }
}
