//! Peterson's filter lock: each of `n - 1` levels holds back the last process to enter it.
//!
//! A process that waits reads the levels of the others one at a time, in any order.

use std::collections::BTreeSet;

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{ColourClass, Symmetric};
use stateright::actor::Id;
use stateright::{Model, Property, Rewrite, RewritePlan};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
enum Line {
    #[default]
    RaiseLevel,
    BecomeVictim,
    Wait,
    Critical,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
#[symmetric(colour = Id)]
struct Process {
    level: usize,
    line: Line,
    /// The others that it has seen on a lower level.
    below: BTreeSet<Id>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
#[symmetric(colour = Id)]
pub(crate) struct State {
    #[symmetric(via = AsArray)]
    processes: Vec<Process>,
    /// The last process to enter each level, from level 1 on.
    victims: Vec<Option<Id>>,
}

pub(crate) fn exact(state: &State) -> State {
    petrisynth_stateright::representative(state, &[ColourClass::unordered(state.processes.len())])
}

pub(crate) fn sorted(state: &State) -> State {
    let plan = RewritePlan::from_values_to_sort(&state.processes);
    State {
        processes: plan.reindex(&state.processes),
        victims: state.victims.rewrite(&plan),
    }
}

impl Rewrite<Id> for Process {
    fn rewrite<S>(&self, plan: &RewritePlan<Id, S>) -> Self {
        Self {
            below: self.below.rewrite(plan),
            ..*self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    NextLine,
    SeeBelow(Id),
}

#[derive(Clone)]
pub(crate) struct FilterLock {
    pub(crate) processes: usize,
}

impl Model for FilterLock {
    type State = State;
    type Action = (usize, Step);

    fn init_states(&self) -> Vec<State> {
        vec![State {
            processes: vec![Process::default(); self.processes],
            victims: vec![None; self.processes - 1],
        }]
    }

    fn actions(&self, state: &State, actions: &mut Vec<(usize, Step)>) {
        for (index, process) in state.processes.iter().enumerate() {
            let waits = process.line == Line::Wait;
            if !waits
                || process.below.len() == self.processes - 1
                || state.victims[process.level - 1] != Some(index.into())
            {
                actions.push((index, Step::NextLine));
            }
            for (id, other) in (0..).map(Id::from).zip(&state.processes) {
                if waits && other.level < process.level && !process.below.contains(&id) {
                    actions.push((index, Step::SeeBelow(id)));
                }
            }
        }
    }

    fn next_state(&self, state: &State, (index, step): (usize, Step)) -> Option<State> {
        let mut next = state.clone();
        let process = &mut next.processes[index];
        match (step, process.line) {
            (Step::SeeBelow(other), _) => process.below.extend([other]),
            (_, Line::RaiseLevel) => {
                process.level += 1;
                process.line = Line::BecomeVictim;
            }
            (_, Line::BecomeVictim) => {
                next.victims[process.level - 1] = Some(index.into());
                process.line = Line::Wait;
            }
            (_, Line::Wait) => {
                process.below.clear();
                let is_through = process.level == self.processes - 1;
                process.line = if is_through {
                    Line::Critical
                } else {
                    Line::RaiseLevel
                };
            }
            (_, Line::Critical) => *process = Process::default(),
        }
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("mutual exclusion", |_, state: &State| {
            let lines = state.processes.iter().map(|process| process.line);
            lines.filter(|&line| line == Line::Critical).count() <= 1
        })]
    }
}
