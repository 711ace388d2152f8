//! A whole model checker with symmetry reduction: safety, liveness and concrete counterexamples.
//!
//! Caches take turns to own one line of memory. The caches are interchangeable, and so are the data
//! values. Run it with `cargo run -p petrisynth-canon --features derive --example checker`.

use std::collections::HashSet;
use std::error::Error;

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{Canonicalizer, ClassId, Colour, ColourClass, Count, Process, Quotient};
use petrisynth_canon::{Signature, Step, Symmetric, SymmetryCheck, Trace};

const CACHES: ClassId = ClassId::new(0);
const VALUES: ClassId = ClassId::new(1);
const DIRECTORY: Process = Process::single(0);

type Cache = usize;
type Value = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
#[symmetric(colour = Cache, class = CACHES.index())]
#[symmetric(colour = Value, class = VALUES.index())]
struct State {
    #[symmetric(via = AsArray, class = CACHES.index())]
    copies: Vec<Option<Value>>,
    requests: Vec<Cache>,
    memory: Value,
    last_written: Value,
}

struct Protocol {
    signature: Signature,
    writes_back: bool,
    serves_in_order: bool,
}

impl Protocol {
    fn initial(&self) -> State {
        State {
            copies: vec![None; self.signature.class_size(CACHES)],
            requests: Vec::new(),
            memory: 0,
            last_written: 0,
        }
    }

    /// Nobody has to ask or to write. But an owner lets go in the end, and the directory works.
    fn steps(&self, state: &State) -> Vec<Step<State, String>> {
        let step = |action, change: &dyn Fn(&mut State)| {
            let mut next = state.clone();
            change(&mut next);
            Step::new(action, next)
        };
        let mut steps = Vec::new();
        for (cache, process) in self.signature.colours_of(CACHES).enumerate() {
            if let Some(copy) = state.copies[cache] {
                for value in 0..self.signature.class_size(VALUES) {
                    let write =
                        |s: &mut State| (s.copies[cache], s.last_written) = (Some(value), value);
                    steps.push(step(format!("{cache} writes {value}"), &write));
                }
                let memory = if self.writes_back { copy } else { state.memory };
                let let_go = |s: &mut State| (s.copies[cache], s.memory) = (None, memory);
                steps.push(step(format!("{cache} lets go"), &let_go).by(process));
            } else if !state.requests.contains(&cache) {
                steps.push(step(format!("{cache} asks"), &|s| s.requests.push(cache)));
            } else if state.copies.iter().all(Option::is_none)
                && (!self.serves_in_order || state.requests[0] == cache)
            {
                let serve = |s: &mut State| {
                    s.requests.retain(|&other| other != cache);
                    s.copies[cache] = Some(s.memory);
                };
                steps.push(step(format!("{cache} is served"), &serve).by(DIRECTORY));
            }
        }
        steps
    }
}

fn is_coherent(state: &State) -> bool {
    state
        .copies
        .iter()
        .flatten()
        .all(|&copy| copy == state.last_written)
}

fn asks(state: &State, cache: Colour) -> bool {
    state.requests.contains(&cache.index())
}

fn owns(state: &State, cache: Colour) -> bool {
    state.copies[cache.index()].is_some()
}

/// A breadth-first search of the orbits. It counts the states in them, or finds an incoherent one.
fn check_safety(protocol: &Protocol) -> Result<Count, Trace<State, String>> {
    let mut canonicalizer = Canonicalizer::strict(&protocol.signature);
    let (mut forms, mut count) = (HashSet::new(), Count::from(0));
    let mut queue = vec![(protocol.initial(), None)];
    for index in 0.. {
        let Some((state, _)) = queue.get(index) else {
            break;
        };
        let found = canonicalizer.representative(state);
        if !forms.insert(found.form().to_vec()) {
            continue;
        }
        count += found.orbit_size();
        if !is_coherent(state) {
            let back = std::iter::successors(Some(index), |&index| queue[index].1);
            let path = Vec::from_iter(back.map(|index| &queue[index].0));
            let steps = |state: &State| protocol.steps(state);
            let trace =
                canonicalizer.concrete_trace([protocol.initial()], path.into_iter().rev(), steps);
            return Err(trace.expect("the protocol is symmetric"));
        }
        let steps = protocol.steps(&found.to_value());
        queue.extend(steps.into_iter().map(|step| (step.target, Some(index))));
    }
    Ok(count)
}

fn main() -> Result<(), Box<dyn Error>> {
    let signature = Signature::new([3, 2].map(ColourClass::unordered))?;
    for (writes_back, serves_in_order) in [(true, true), (false, true), (true, false)] {
        println!("\nWriting back: {writes_back}. Serving in order: {serves_in_order}.");
        let protocol = Protocol {
            signature: signature.clone(),
            writes_back,
            serves_in_order,
        };
        let steps = |state: &State| protocol.steps(state);
        SymmetryCheck::new(&signature)
            .with_steps(steps)
            .with_property("coherent", is_coherent)
            .with_property_for_each("asks", CACHES, asks)
            .with_property_for_each("owns", CACHES, owns)
            .run([protocol.initial()])?;

        let safety = check_safety(&protocol);
        match &safety {
            Ok(count) => println!("All {count} states are coherent."),
            Err(trace) => println!("A copy is stale:\n{trace}"),
        }

        let mut canonicalizer = Canonicalizer::strict(&signature);
        let quotient = Quotient::explore(&mut canonicalizer, [protocol.initial()], steps);
        let liveness = quotient.leads_to_for_each(CACHES, asks, owns);
        match &liveness {
            Ok(()) => println!(
                "Whoever asks is served, in {} orbits.",
                quotient.orbit_count()
            ),
            Err(lasso) => println!("A cache starves: {lasso}"),
        }
        assert_eq!(
            (safety.is_ok(), liveness.is_ok()),
            (writes_back, serves_in_order)
        );
    }
    Ok(())
}
