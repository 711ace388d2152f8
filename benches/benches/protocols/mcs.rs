//! Mellor-Crummey and Scott's queue lock: the processes that wait form a linked list.

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{ColourClass, Symmetric};
use stateright::actor::Id;
use stateright::{Model, Property, Rewrite, RewritePlan};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
enum Line {
    #[default]
    SwapTail,
    Lock,
    Link,
    Spin,
    Critical,
    ResetTail,
    HandOver,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
#[symmetric(colour = Id)]
struct Process {
    line: Line,
    locked: bool,
    predecessor: Option<Id>,
    next: Option<Id>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
#[symmetric(colour = Id)]
pub(crate) struct State {
    #[symmetric(via = AsArray)]
    processes: Vec<Process>,
    tail: Option<Id>,
}

pub(crate) fn exact(state: &State) -> State {
    petrisynth_stateright::representative(state, &[ColourClass::unordered(state.processes.len())])
}

pub(crate) fn sorted(state: &State) -> State {
    let plan = RewritePlan::from_values_to_sort(&state.processes);
    State {
        processes: plan.reindex(&state.processes),
        tail: state.tail.rewrite(&plan),
    }
}

impl Rewrite<Id> for Process {
    fn rewrite<S>(&self, plan: &RewritePlan<Id, S>) -> Self {
        Self {
            predecessor: self.predecessor.rewrite(plan),
            next: self.next.rewrite(plan),
            ..*self
        }
    }
}

#[derive(Clone)]
pub(crate) struct McsLock {
    pub(crate) processes: usize,
}

impl Model for McsLock {
    type State = State;
    /// The process that runs its next line.
    type Action = usize;

    fn init_states(&self) -> Vec<State> {
        vec![State {
            processes: vec![Process::default(); self.processes],
            tail: None,
        }]
    }

    fn actions(&self, state: &State, actions: &mut Vec<usize>) {
        let can_run = |&index: &usize| match state.processes[index] {
            Process {
                line: Line::Spin,
                locked,
                ..
            } => !locked,
            Process {
                line: Line::HandOver,
                next,
                ..
            } => next.is_some(),
            _ => true,
        };
        actions.extend((0..self.processes).filter(can_run));
    }

    fn next_state(&self, state: &State, index: usize) -> Option<State> {
        let State {
            mut processes,
            mut tail,
        } = state.clone();
        let (id, mut own) = (Id::from(index), processes[index]);
        own.line = match own.line {
            Line::SwapTail => {
                own.predecessor = tail.replace(id);
                own.predecessor.map_or(Line::Critical, |_| Line::Lock)
            }
            Line::Lock => {
                own.locked = true;
                Line::Link
            }
            Line::Link => {
                processes[usize::from(own.predecessor.take()?)].next = Some(id);
                Line::Spin
            }
            Line::Spin => Line::Critical,
            Line::Critical => own.next.map_or(Line::ResetTail, |_| Line::HandOver),
            Line::ResetTail => {
                let was_last = tail.take_if(|last| *last == id);
                was_last.map_or(Line::HandOver, |_| Line::SwapTail)
            }
            Line::HandOver => {
                processes[usize::from(own.next.take()?)].locked = false;
                Line::SwapTail
            }
        };
        processes[index] = own;
        Some(State { processes, tail })
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("mutual exclusion", |_, state: &State| {
            let lines = state.processes.iter().map(|process| process.line);
            lines.filter(|&line| line == Line::Critical).count() <= 1
        })]
    }
}
