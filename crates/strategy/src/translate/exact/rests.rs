//! A plan made concrete: the rests that its plays reach, and the rounds between them.
//!
//! A stage stands for an orbit of rests. Following a round carries along the symmetry, the paper's
//! valid assignment, that takes the stage's own decision set to the one that the play has reached.
//!
//! A rest that is reached again keeps its first symmetry. Any would do, because the decision set
//! holds all that the outcome depends on. That includes the transient places that are still to be
//! emptied: without them, a play could swap two waiting clients at each visit, and serve only one.

use std::collections::VecDeque;
use std::ops::Range;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_decision::{DecisionSet, Plan, Round, StageId};
use petrisynth_net::{Meter, PlaceId, RepresentedNet, Stopped, Symmetry, TransitionId};

/// A round between two rests, which are given by their indices.
pub(super) struct ConcreteRound {
    /// `None` for the opening.
    pub(super) source: Option<usize>,
    pub(super) firings: Vec<TransitionId>,
    /// What the system repeats for ever after the firings, if anything.
    pub(super) cycle: Vec<TransitionId>,
    pub(super) target: usize,
}

#[derive(Default)]
pub(super) struct Rests {
    rests: IndexSet<(StageId, DecisionSet), RandomState>,
    /// The opening, then the rounds of each rest in turn.
    rounds: Vec<ConcreteRound>,
    rounds_from: Vec<Range<usize>>,
}

impl Rests {
    pub(super) fn follow(
        net: &RepresentedNet,
        plan: &Plan,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut found = Self::default();
        // The assignments of the rests whose rounds have not been followed yet.
        let mut unexplored = VecDeque::new();
        let mut source = None;
        let mut rounds: &[Round] = std::slice::from_ref(plan.opening());
        let mut assignment = Symmetry::identity(net.signature());
        loop {
            for round in rounds {
                let onward = round.symmetry().then(&assignment);
                let stage = plan.stage(round.target());
                let reached = stage.decision_set().permuted(net, &onward);
                let bytes = size_of_set(&reached) + size_of_val(onward.images());
                let (target, is_new) = found.rests.insert_full((round.target(), reached));
                if is_new {
                    unexplored.push_back(onward);
                    meter.add_nodes(1);
                    meter.allocate(bytes);
                }
                let concrete = |firings: &[TransitionId]| {
                    let image = |&t| net.permute_transition(&assignment, t);
                    firings.iter().map(image).collect()
                };
                found.rounds.push(ConcreteRound {
                    source,
                    firings: concrete(round.firings()),
                    cycle: concrete(round.cycle()),
                    target,
                });
                let firing_bytes = size_of_val(round.firings()) + size_of_val(round.cycle());
                meter.allocate(2 * size_of::<ConcreteRound>() + firing_bytes);
                meter.work((bytes + firing_bytes) / 2)?;
            }
            let Some(next) = unexplored.pop_front() else {
                return Ok(found);
            };
            let rest = found.rounds_from.len();
            (source, assignment) = (Some(rest), next);
            rounds = plan.stage(found.rests[rest].0).rounds();
            let first = found.rounds.len();
            found.rounds_from.push(first..first + rounds.len());
        }
    }

    pub(super) fn count(&self) -> usize {
        self.rests.len()
    }

    pub(super) fn decision_set(&self, rest: usize) -> &DecisionSet {
        &self.rests[rest].1
    }

    /// All rounds. The first is the opening.
    pub(super) fn rounds(&self) -> &[ConcreteRound] {
        &self.rounds
    }

    /// The indices of the rounds that start at the rest.
    pub(super) fn rounds_from(&self, rest: usize) -> Range<usize> {
        self.rounds_from[rest].clone()
    }

    /// What the token on the place allows at the rest.
    pub(super) fn allowed(&self, rest: usize, place: PlaceId) -> &[TransitionId] {
        let decision = self.decision_set(rest).decision(place);
        (decision.and_then(|d| d.commitment())).map_or(&[], |c| c.transitions())
    }
}

fn size_of_set(set: &DecisionSet) -> usize {
    let commitments = set.tokens().filter_map(|(_, d)| d.commitment());
    let watches =
        set.race_watches().len() + set.safety_watches().len() + set.combination_watches().len();
    let tokens = commitments.map(|commitment| 48 + size_of_val(commitment.transitions()));
    128 * (watches + 1) + size_of_val(set.obligations()) + tokens.sum::<usize>()
}
