//! Traces and liveness on the quotient, against the graph of all states of random protocols.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_canon::{
    Canonicalizer, ClassId, Colour, ColourArray, ColourClass, Lasso, PathError,
};
use petrisynth_canon::{Process, Quotient, Signature, Step, SymmetryCheck, Trace};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::{ring, seeded, unordered};

/// The processes are the last class, so that their colours need not start at 0.
fn processes(signature: &Signature) -> ClassId {
    ClassId::new(signature.class_count() - 1)
}

/// Each process's phase, and who holds the token.
type State = (ColourArray<u8>, Option<Colour>);
type Action = (usize, Colour, Colour);

/// A step of one process, with a partner: any other, or on a ring the next.
#[derive(Clone, Debug)]
struct Rule {
    own: [u8; 2],
    partner: Option<[u8; 2]>,
    token: u8,
    taker: u8,
}

#[derive(Debug)]
struct Model {
    signature: Signature,
    rules: Vec<Rule>,
    initial: Vec<State>,
}

impl Model {
    fn steps(&self, state: &State) -> Vec<Step<State, Action>> {
        let (phases, token) = state;
        let is_ring = self.signature.is_cyclic(processes(&self.signature));
        let pairs = phases
            .colours()
            .flat_map(|p| phases.colours().map(move |q| (p, q)));
        let meet = |&(p, q): &(_, _)| p != q && (!is_ring || q == self.signature.successor(p));
        let mut steps = Vec::new();
        for (p, q) in pairs.filter(meet) {
            for (number, rule) in self.rules.iter().enumerate() {
                let (needed, passed) = match rule.token {
                    0 => (None, Some(p)),
                    1 => (Some(p), None),
                    2 => (Some(p), Some(q)),
                    _ => (*token, *token),
                };
                let [before, after] = rule.partner.unwrap_or([phases[q]; 2]);
                if (phases[p], phases[q], *token) != (rule.own[0], before, needed) {
                    continue;
                }
                let mut next = phases.clone();
                (next[p], next[q]) = (rule.own[1], after);
                let step = Step::new((number, p, q), (next, passed));
                steps.push(match rule.taker {
                    0 => step,
                    1 => step.by(Process::single(0)),
                    2 => step.by(Process::of(1, q)),
                    _ => step.by(p),
                });
            }
        }
        steps
    }

    fn quotient(&self) -> Quotient<'_, State, Action> {
        let mut canonicalizer = Canonicalizer::strict(&self.signature);
        Quotient::explore(&mut canonicalizer, self.initial.clone(), |state| {
            self.steps(state)
        })
    }

    fn assert_runs(&self, start: &State, steps: &[Step<State, Action>]) {
        let sources = std::iter::once(start).chain(steps.iter().map(|step| &step.target));
        assert!(
            sources
                .zip(steps)
                .all(|(state, step)| self.steps(state).contains(step))
        );
    }

    fn assert_trace(&self, trace: &Trace<State, Action>) {
        assert!(self.initial.contains(trace.start()));
        self.assert_runs(trace.start(), trace.steps());
    }

    /// Holds a lasso to the definition.
    fn assert_lasso(&self, lasso: &Lasso<State, Action>, trigger: Test, goal: Test) {
        let (stem, cycle) = (lasso.stem(), lasso.cycle());
        self.assert_trace(stem);
        self.assert_runs(stem.end(), cycle);
        assert!(cycle.last().is_none_or(|last| last.target == *stem.end()));
        assert!(
            stem.states()
                .rev()
                .take_while(|state| !goal(state))
                .any(trigger)
        );
        assert!(!cycle.iter().any(|step| goal(&step.target)));
        for process in self
            .steps(stem.end())
            .iter()
            .filter_map(|step| step.process)
        {
            let takes = |step: &Step<_, _>| step.process == Some(process);
            let is_served =
                |step: &Step<_, _>| takes(step) || !self.steps(&step.target).iter().any(takes);
            assert!(cycle.iter().any(is_served));
        }
    }
}

type Test<'a> = &'a dyn Fn(&State) -> bool;

/// All reachable states, with their distances and their steps.
struct Unreduced {
    states: Vec<(State, usize)>,
    edges: Vec<Vec<(Option<Process>, usize)>>,
}

impl Unreduced {
    fn of(model: &Model) -> Self {
        let initial = BTreeSet::from_iter(model.initial.clone());
        let mut states = Vec::from_iter(initial.iter().map(|state| (state.clone(), 0)));
        let mut numbers = BTreeMap::from_iter(initial.into_iter().zip(0..));
        let mut edges = Vec::new();
        while let Some((state, distance)) = states.get(edges.len()).cloned() {
            let edge = |step: Step<State, _>| {
                let target = numbers.entry(step.target).or_insert_with_key(|target| {
                    states.push((target.clone(), distance + 1));
                    states.len() - 1
                });
                (step.process, *target)
            };
            edges.push(Vec::from_iter(model.steps(&state).into_iter().map(edge)));
        }
        Self { states, edges }
    }

    /// Whether no trigger leads, without the goal, to a set of states that lead to each other and in
    /// which every process has a step that stays there, or somewhere has none.
    fn leads_to(&self, trigger: Test, goal: Test) -> bool {
        let count = self.states.len();
        let waits = Vec::from_iter(self.states.iter().map(|(state, _)| !goal(state)));
        let reach = |from: usize| {
            let (mut seen, mut pending) = (vec![false; count], vec![from]);
            while let Some(node) = pending.pop() {
                if waits[node] && !std::mem::replace(&mut seen[node], true) {
                    pending.extend(self.edges[node].iter().map(|edge| edge.1));
                }
            }
            seen
        };
        let reaches = Vec::from_iter((0..count).map(reach));
        let is_fair = |base: usize| {
            let is_inside = |node: usize| reaches[base][node] && reaches[node][base];
            let mut enabled = self.edges[base].iter().filter(|edge| edge.0.is_some());
            enabled.all(|&(process, _)| {
                (0..count).filter(|&node| is_inside(node)).any(|node| {
                    let own = || self.edges[node].iter().filter(|edge| edge.0 == process);
                    own().next().is_none() || own().any(|edge| is_inside(edge.1))
                })
            })
        };
        let triggered = Vec::from_iter((0..count).filter(|&node| trigger(&self.states[node].0)));
        !(0..count).any(|base| triggered.iter().any(|&node| reaches[node][base]) && is_fair(base))
    }
}

fn model() -> impl Strategy<Value = Model> {
    let pairs = ColourClass::unordered(4).with_static_subclasses([0, 1, 0, 1]);
    let after_another = [ColourClass::unordered(2), ColourClass::cyclic(3)];
    let signatures = vec![
        unordered(&[2]),
        unordered(&[3]),
        unordered(&[1, 3]),
        ring(4),
        Signature::new([pairs]).unwrap(),
        Signature::new(after_another).unwrap(),
    ];
    let phases = || [0..3u8, 0..3u8];
    let rule = (
        phases(),
        proptest::option::weighted(0.3, phases()),
        0..7u8,
        0..9u8,
    );
    let rule = rule.prop_map(|(own, partner, token, taker)| Rule {
        own,
        partner,
        token,
        taker,
    });
    let starts = vec(vec(0..3u8, 4), 1..3);
    (
        proptest::sample::select(signatures),
        vec(rule, 3..9),
        starts,
    )
        .prop_map(|(signature, rules, starts)| {
            let start = |phases: Vec<u8>| {
                let phase = |colour| phases[signature.position(colour)];
                (
                    ColourArray::from_fn(&signature, processes(&signature), phase),
                    None,
                )
            };
            Model {
                initial: starts.into_iter().map(start).collect(),
                signature,
                rules,
            }
        })
}

#[test]
fn liveness_is_that_of_the_unreduced_graph() {
    let mut runner = TestRunner::deterministic();
    // How often a property holds with something to wait for, fails by a cycle, and by an end.
    let mut outcomes = [0; 3];
    for _ in 0..400 {
        let model = model().new_tree(&mut runner).unwrap().current();
        let (quotient, all) = (model.quotient(), Unreduced::of(&model));
        let class = processes(&model.signature);
        for [from, to] in [[0, 1], [1, 2], [2, 3]] {
            let trigger = |state: &State, p| state.0[p] == from;
            let goal = |state: &State, p| state.0[p] == to || to == 3 && state.1 == Some(p);
            let holds = |p| all.leads_to(&|state| trigger(state, p), &|state| goal(state, p));
            let found = quotient.leads_to_for_each(class, trigger, goal);
            assert_eq!(
                found.is_ok(),
                model.signature.colours_of(class).all(holds),
                "{model:?}"
            );
            if let Err(lasso) = found {
                let p = lasso.colour().unwrap();
                model.assert_lasso(&lasso, &|state| trigger(state, p), &|state| goal(state, p));
                outcomes[1 + usize::from(lasso.cycle().is_empty())] += 1;
            } else if all
                .states
                .iter()
                .any(|(state, _)| state.0.values().contains(&from))
            {
                outcomes[0] += 1;
            }

            let trigger = |state: &State| state.0.values().contains(&from);
            let goal = |state: &State| state.0.values().contains(&to);
            let found = quotient.leads_to(trigger, goal);
            assert_eq!(found.is_ok(), all.leads_to(&trigger, &goal), "{model:?}");
            if let Err(lasso) = found {
                model.assert_lasso(&lasso, &trigger, &goal);
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 50), "{outcomes:?}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_orbit_is_reached_by_a_shortest_concrete_trace(model in model()) {
        let steps = |state: &State| model.steps(state);
        let check = SymmetryCheck::new(&model.signature).with_steps(steps).with_max_values(20);
        prop_assert!(check.run(model.initial.clone()).is_ok());

        let mut canonicalizer = Canonicalizer::strict(&model.signature);
        let mut distances = BTreeMap::new();
        for (state, distance) in Unreduced::of(&model).states {
            distances.entry(canonicalizer.representative(&state).to_value()).or_insert(distance);
        }
        let quotient = model.quotient();
        prop_assert_eq!(quotient.orbit_count(), distances.len());
        for (orbit, representative) in quotient.orbits() {
            let trace = quotient.trace_to(orbit);
            model.assert_trace(&trace);
            prop_assert_eq!(trace.steps().len(), distances[representative]);

            let path = Vec::from_iter(trace.states().map(|state| canonicalizer.representative(state).to_value()));
            prop_assert_eq!(path.last(), Some(representative));
            let again = canonicalizer.concrete_trace(model.initial.clone(), &path, steps)?;
            model.assert_trace(&again);
            let orbits = again.states().map(|state| canonicalizer.representative(state).to_value());
            prop_assert!(orbits.eq(path));
        }
    }
}

/// The quotient is one loop, on which every process seems to move and none to wait.
#[test]
fn a_loop_of_the_quotient_is_unrolled_until_the_state_is_back() {
    let signature = ring(5);
    let pass = |&holder: &Colour| [Step::new(holder, signature.successor(holder)).by(holder)];
    let quotient = Quotient::explore(&mut Canonicalizer::new(&signature), [Colour::new(2)], pass);
    let holds = |&holder: &Colour, own| holder == own;
    assert_eq!(
        quotient.leads_to_for_each(ClassId::new(0), |_, _| true, holds),
        Ok(())
    );
    assert_eq!(
        quotient
            .leads_to(|_| true, |_| false)
            .unwrap_err()
            .to_string(),
        "from c2\nand then again and again\n  c2 -> c3\n  c3 -> c4\n  c4 -> c0\n  c0 -> c1\n  c1 -> c2"
    );
}

#[test]
fn a_long_cycle_needs_no_deep_stack() {
    let tick = |&clock: &u32| [Step::new((), (clock + 1) % 50_000).by(Process::single(0))];
    let quotient = Quotient::explore(&mut Canonicalizer::new(&ring(2)), [0], tick);
    let lasso = quotient.leads_to(|_| true, |_| false).unwrap_err();
    assert_eq!(lasso.cycle().len(), 50_000);
}

#[test]
fn an_endless_model_can_be_stopped_and_a_false_path_is_refused() {
    let mut canonicalizer = Canonicalizer::new(&ring(2));
    let tick = |&clock: &u64| [Step::new((), clock + 1)];
    let mut calls = 0..100;
    assert!(
        Quotient::explore_until(&mut canonicalizer, [0], tick, || calls.next().is_none()).is_err()
    );
    let mut trace = |path: &[u64]| canonicalizer.concrete_trace([0], path, tick).err();
    assert_eq!(trace(&[]), Some(PathError::NoStart));
    assert_eq!(trace(&[1, 2]), Some(PathError::NoStart));
    assert_eq!(trace(&[0, 1, 3]), Some(PathError::NoStep(2)));
}
