//! Exact symmetry reduction in the model checker stateright, on Gray and Lamport's two-phase commit.
//!
//! ```text
//! cargo run -p petrisynth-benches --example two_phase_commit
//! ```
//!
//! All that the reduction needs is `#[derive(Symmetric)]` and the function `exact`.

use std::collections::BTreeSet;

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{ColourClass, Symmetric};
use stateright::actor::Id;
use stateright::{Checker, Model, Property, Rewrite, RewritePlan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
pub(crate) enum Phase {
    Working,
    Prepared,
    Committed,
    Aborted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
#[symmetric(colour = Id)]
enum Message {
    Prepared(Id),
    Decided(Phase),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
pub(crate) struct Transaction {
    #[symmetric(via = AsArray)]
    managers: Vec<Phase>,
    decision: Option<Phase>,
    /// For each manager, whether the coordinator knows it to be prepared.
    #[symmetric(via = AsArray)]
    heard: Vec<bool>,
    sent: BTreeSet<Message>,
}

/// The one state of its orbit.
pub(crate) fn exact(state: &Transaction) -> Transaction {
    petrisynth_stateright::representative(state, &[ColourClass::unordered(state.managers.len())])
}

/// For comparison, stateright's own reduction: it sorts the managers by phase, and leaves ties.
pub(crate) fn sorted(state: &Transaction) -> Transaction {
    let plan = RewritePlan::<Id, _>::from_values_to_sort(&state.managers);
    let rewrite = |&message| match message {
        Message::Prepared(manager) => Message::Prepared(plan.rewrite(&manager)),
        decided => decided,
    };
    Transaction {
        managers: plan.reindex(&state.managers),
        decision: state.decision,
        heard: plan.reindex(&state.heard),
        sent: state.sent.iter().map(rewrite).collect(),
    }
}

impl Rewrite<Id> for Phase {
    fn rewrite<S>(&self, _: &RewritePlan<Id, S>) -> Self {
        *self
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Decide(Phase),
    Hear(usize),
    Enter(usize, Phase),
}

#[derive(Clone)]
pub(crate) struct TwoPhaseCommit {
    pub(crate) managers: usize,
}

impl Model for TwoPhaseCommit {
    type State = Transaction;
    type Action = Action;

    fn init_states(&self) -> Vec<Transaction> {
        vec![Transaction {
            managers: vec![Phase::Working; self.managers],
            decision: None,
            heard: vec![false; self.managers],
            sent: BTreeSet::new(),
        }]
    }

    fn actions(&self, state: &Transaction, actions: &mut Vec<Action>) {
        let is_open = state.decision.is_none();
        let is_sent = |message| state.sent.contains(&message);
        let mut offer = |is_enabled: bool, action| actions.extend(is_enabled.then_some(action));
        offer(
            is_open && !state.heard.contains(&false),
            Action::Decide(Phase::Committed),
        );
        offer(is_open, Action::Decide(Phase::Aborted));
        for (manager, &phase) in state.managers.iter().enumerate() {
            offer(
                is_open && is_sent(Message::Prepared(manager.into())),
                Action::Hear(manager),
            );
            for vote in [Phase::Prepared, Phase::Aborted] {
                offer(phase == Phase::Working, Action::Enter(manager, vote));
            }
            for outcome in [Phase::Committed, Phase::Aborted] {
                offer(
                    is_sent(Message::Decided(outcome)),
                    Action::Enter(manager, outcome),
                );
            }
        }
    }

    fn next_state(&self, state: &Transaction, action: Action) -> Option<Transaction> {
        let mut next = state.clone();
        match action {
            Action::Decide(outcome) => {
                next.decision = Some(outcome);
                next.sent.insert(Message::Decided(outcome));
            }
            Action::Hear(manager) => next.heard[manager] = true,
            Action::Enter(manager, phase) => {
                next.managers[manager] = phase;
                if phase == Phase::Prepared {
                    next.sent.insert(Message::Prepared(manager.into()));
                }
            }
        }
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::always("no two managers disagree", |_, state: &Transaction| {
                let phases = &state.managers;
                !(phases.contains(&Phase::Committed) && phases.contains(&Phase::Aborted))
            }),
            Property::sometimes("all commit", |_, state: &Transaction| {
                state
                    .managers
                    .iter()
                    .all(|&phase| phase == Phase::Committed)
            }),
        ]
    }
}

/// Checks the protocol without reduction, with sorting and exactly, and counts the states.
fn state_counts(managers: usize) -> [usize; 3] {
    [Transaction::clone, sorted, exact].map(|reduction| {
        // Only the depth-first checker reduces: `spawn_bfs` would ignore the function.
        let builder = TwoPhaseCommit { managers }.checker();
        let checker = builder.symmetry_fn(reduction).spawn_dfs().join();
        checker.assert_properties();
        checker.unique_state_count()
    })
}

fn main() {
    let [all, sorted, exact] = state_counts(5);
    println!("5 managers: {all} states, {sorted} after sorting, {exact} orbits");
}

#[test]
fn the_exact_reduction_leaves_one_state_of_each_orbit() {
    assert_eq!(state_counts(5), [8832, 665, 314]);
}

#[test]
fn the_protocol_is_symmetric() {
    let signature = petrisynth_canon::Signature::new([ColourClass::unordered(3)]).unwrap();
    let model = TwoPhaseCommit { managers: 3 };
    let check = petrisynth_stateright::symmetry_check(&model, &signature);
    assert!(check.run(model.init_states()).unwrap().is_complete());
}
