//! A plan made concrete: the decision sets at which its plays rest, and the rounds between them.
//!
//! A stage stands for an orbit. Following a round carries along the symmetry, the paper's valid
//! assignment, that takes the stage's own decision set to the one that the play has reached. A
//! decision set that is reached again keeps its first symmetry; any would do.

use std::collections::VecDeque;
use std::ops::Range;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_decision::DecisionSet;
use petrisynth_decision::{Plan, Round, StageId};
use petrisynth_net::{PlaceId, RepresentedNet, Stopped, Symmetry, TransitionId};

use super::Meter;

/// A concrete round. Its ends are indices of rests.
pub(super) struct Leg {
    /// `None` for the opening.
    pub(super) source: Option<usize>,
    pub(super) firings: Vec<TransitionId>,
    pub(super) target: usize,
}

pub(super) struct Course {
    rests: IndexSet<(StageId, DecisionSet), RandomState>,
    /// The opening, then the legs of each rest in turn.
    pub(super) legs: Vec<Leg>,
    legs_from: Vec<Range<usize>>,
}

impl Course {
    pub(super) fn follow(
        net: &RepresentedNet,
        plan: &Plan,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut course = Self {
            rests: IndexSet::default(),
            legs: Vec::new(),
            legs_from: Vec::new(),
        };
        let mut unexplored = VecDeque::new();
        let mut source = None;
        let mut rounds: &[Round] = std::slice::from_ref(plan.opening());
        let mut assignment = Symmetry::identity(net.signature());
        loop {
            for round in rounds {
                let onward = round.symmetry().then(&assignment);
                let reached = plan
                    .stage(round.target())
                    .decision_set()
                    .permuted(net, &onward);
                let bytes = size_of_set(&reached) + 4 * net.signature().colour_count();
                let (target, is_new) = course.rests.insert_full((round.target(), reached));
                if is_new {
                    unexplored.push_back(onward);
                    meter.add(1, bytes)?;
                }
                let concrete = |&t: &_| net.permute_transition(&assignment, t);
                let firings: Vec<_> = round.firings().iter().map(concrete).collect();
                meter.add(0, 2 * size_of::<Leg>() + size_of_val(&*firings))?;
                course.legs.push(Leg {
                    source,
                    firings,
                    target,
                });
            }
            let Some(next) = unexplored.pop_front() else {
                return Ok(course);
            };
            let rest = course.legs_from.len();
            (source, assignment) = (Some(rest), next);
            rounds = plan.stage(course.rests[rest].0).rounds();
            let first = course.legs.len();
            course.legs_from.push(first..first + rounds.len());
        }
    }

    pub(super) fn rest_count(&self) -> usize {
        self.rests.len()
    }

    pub(super) fn rest(&self, rest: usize) -> &DecisionSet {
        &self.rests[rest].1
    }

    /// The indices of the legs that start at the rest.
    pub(super) fn legs_from(&self, rest: usize) -> Range<usize> {
        self.legs_from[rest].clone()
    }

    /// What the token on the place allows at the rest.
    pub(super) fn allowed(&self, rest: usize, place: PlaceId) -> &[TransitionId] {
        let commitment = self.rest(rest).decision(place).and_then(|d| d.commitment());
        commitment.map_or(&[], |commitment| commitment.transitions())
    }
}

fn size_of_set(set: &DecisionSet) -> usize {
    let commitments = set
        .tokens()
        .filter_map(|(_, decision)| decision.commitment());
    let watches = set.race_watches().len() + set.safety_watches().len();
    let tokens = commitments.map(|commitment| 48 + size_of_val(commitment.transitions()));
    128 * (watches + 1) + tokens.sum::<usize>()
}
