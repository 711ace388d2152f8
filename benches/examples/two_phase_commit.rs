//! Exact symmetry reduction in the model checker stateright, on Gray and Lamport's two-phase commit.
//!
//! ```text
//! cargo run -p petrisynth-benches --example two_phase_commit
//! ```
//!
//! All that the reduction needs is the `symmetric!` block and the function `exact`.

use std::cell::RefCell;
use std::collections::BTreeSet;

use petrisynth::canon::{
    Canonicalizer, ClassId, Colour, ColourArray, ColourClass, Signature, Symmetric, Symmetry,
    symmetric,
};
use stateright::{Checker, Model, Property};

const MANAGERS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Phase {
    Working,
    Prepared,
    Committed,
    Aborted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Message {
    Prepared(Colour),
    Decided(Phase),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Transaction {
    managers: ColourArray<Phase>,
    decision: Option<Phase>,
    /// The managers that the coordinator knows to be prepared.
    heard: BTreeSet<Colour>,
    sent: BTreeSet<Message>,
}

symmetric! {
    enum Phase { Working, Prepared, Committed, Aborted }
    enum Message { Prepared(manager), Decided(outcome) }
    struct Transaction { managers, decision, heard, sent }
}

fn signature() -> Signature {
    Signature::new([ColourClass::unordered(MANAGERS)]).expect("there are managers")
}

/// The one state of its orbit. stateright takes a plain function, so each of its threads keeps the
/// canonicalizer in a thread-local.
fn exact(state: &Transaction) -> Transaction {
    thread_local!(static CANONICALIZER: RefCell<Canonicalizer> = Canonicalizer::new(&signature()).into());
    CANONICALIZER.with_borrow_mut(|canonicalizer| canonicalizer.representative(state).to_value())
}

/// For comparison, stateright's own reduction: it sorts the managers by phase, and leaves ties.
fn sorted(state: &Transaction) -> Transaction {
    let plan = stateright::RewritePlan::<usize, _>::from_values_to_sort(state.managers.values());
    let images = (0..MANAGERS).map(|manager| Colour::new(plan.rewrite(&manager)));
    state.permuted(&Symmetry::from_images(&signature(), images).expect("a plan is a permutation"))
}

#[derive(Clone, Debug, PartialEq)]
enum Action {
    Decide(Phase),
    Hear(Colour),
    Enter(Colour, Phase),
}

struct Protocol;

impl Model for Protocol {
    type State = Transaction;
    type Action = Action;

    fn init_states(&self) -> Vec<Transaction> {
        let managers = ColourArray::from_fn(&signature(), ClassId::new(0), |_| Phase::Working);
        vec![Transaction {
            managers,
            decision: None,
            heard: BTreeSet::new(),
            sent: BTreeSet::new(),
        }]
    }

    fn actions(&self, state: &Transaction, actions: &mut Vec<Action>) {
        let is_open = state.decision.is_none();
        let mut offer = |is_enabled: bool, action| actions.extend(is_enabled.then_some(action));
        offer(
            is_open && state.heard.len() == MANAGERS,
            Action::Decide(Phase::Committed),
        );
        offer(is_open, Action::Decide(Phase::Aborted));
        for (manager, &phase) in state.managers.iter() {
            offer(
                is_open && state.sent.contains(&Message::Prepared(manager)),
                Action::Hear(manager),
            );
            for vote in [Phase::Prepared, Phase::Aborted] {
                offer(phase == Phase::Working, Action::Enter(manager, vote));
            }
            for outcome in [Phase::Committed, Phase::Aborted] {
                offer(
                    state.sent.contains(&Message::Decided(outcome)),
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
            Action::Hear(manager) => next.heard.extend([manager]),
            Action::Enter(manager, phase) => {
                next.managers[manager] = phase;
                next.sent
                    .extend((phase == Phase::Prepared).then_some(Message::Prepared(manager)));
            }
        }
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::always("no two managers disagree", |_, state: &Transaction| {
                let phases = state.managers.values();
                !(phases.contains(&Phase::Committed) && phases.contains(&Phase::Aborted))
            }),
            Property::sometimes("all commit", |_, state: &Transaction| {
                state.managers.values() == [Phase::Committed; MANAGERS]
            }),
        ]
    }
}

/// Checks the protocol without reduction, with sorting and exactly, and counts the states.
fn state_counts() -> [usize; 3] {
    [Transaction::clone, sorted, exact].map(|reduction| {
        let checker = Protocol.checker().symmetry_fn(reduction).spawn_dfs().join();
        checker.assert_properties();
        checker.unique_state_count()
    })
}

fn main() {
    let [all, sorted, exact] = state_counts();
    println!("{MANAGERS} managers: {all} states, {sorted} after sorting, {exact} orbits");
}

#[test]
fn the_exact_reduction_leaves_one_state_of_each_orbit() {
    assert_eq!(state_counts(), [8832, 665, 314]);
}
