//! The exact reduction in stateright, against its sorting and against a ring's least rotation.
//!
//! ```text
//! cargo bench -p petrisynth-benches --bench protocols -- [FILTER]
//! ```
//!
//! Both sides check the same model with the same state type, depth first on one thread. Only the
//! function that picks a representative differs. It prints a Markdown table, for the protocols whose
//! names hold the filter.

mod filter;
mod german;
mod mcs;
mod philosophers;
mod raft;
#[expect(dead_code, reason = "the example has a `main` of its own")]
#[path = "../../examples/two_phase_commit.rs"]
mod two_phase_commit;

use std::fmt::Debug;
use std::hash::Hash;
use std::hint::black_box;
use std::time::{Duration, Instant};

use petrisynth_stateright::actor_representative;
use stateright::{Checker, Model, Representative};

/// The two sides take turns for this long, and the fastest turn of each counts.
const REPEAT_FOR: Duration = Duration::from_millis(1200);

/// On how many states a reduction is timed alone: too many for the processor to learn by heart.
const SAMPLE: usize = 20_000;

type Reduction<M> = fn(&<M as Model>::State) -> <M as Model>::State;

/// The least seconds that each side takes, and what it gives.
fn race<S: Copy, R>(sides: [S; 2], run: impl Fn(S) -> R) -> [(f64, R); 2] {
    let timed = |side| {
        let start = Instant::now();
        let result = run(side);
        (start.elapsed().as_secs_f64(), result)
    };
    let (start, mut best) = (Instant::now(), sides.map(timed));
    while start.elapsed() < REPEAT_FOR {
        for (side, (least, _)) in sides.into_iter().zip(&mut best) {
            *least = least.min(timed(side).0);
        }
    }
    best
}

/// The states of a seeded random walk, which starts again at a dead end.
fn sample<M: Model<State: Clone>>(model: &M) -> Vec<M::State> {
    let mut random = fastrand::Rng::with_seed(1);
    let step = |state: &M::State| {
        let next = random.choice(model.next_states(state));
        next.or_else(|| model.init_states().pop())
    };
    let walk = std::iter::successors(model.init_states().pop(), step);
    walk.take(SAMPLE).collect()
}

fn compare<M>(name: &str, model: M, theirs: Reduction<M>, ours: Reduction<M>)
where
    M: Model + Clone + Send + Sync + 'static,
    M::State: Clone + Debug + PartialEq + Hash + Send + Sync,
    M::Action: Clone + Debug + PartialEq,
{
    let mut filters = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'));
    if !filters.all(|filter| name.contains(&filter)) {
        return;
    }
    let [(their_time, their_states), (our_time, our_states)] = race([theirs, ours], |reduction| {
        let checker = model
            .clone()
            .checker()
            .symmetry_fn(reduction)
            .spawn_dfs()
            .join();
        checker.assert_properties();
        checker.unique_state_count()
    });
    let states = sample(&model);
    let calls = race([theirs, ours], |reduction| {
        states
            .iter()
            .for_each(|state| drop(black_box(reduction(state))));
    });
    let [their_call, our_call] = calls.map(|(seconds, ())| 1e9 * seconds / SAMPLE as f64);
    println!(
        "| {name} | {their_states} | {our_states} | {:.1} | {:.1} | {:.2} | {their_call:.0} | {our_call:.0} |",
        1e3 * their_time,
        1e3 * our_time,
        our_time / their_time,
    );
}

fn main() {
    println!(
        "| Protocol | Their states | Our states | Their check (ms) | Our check (ms) | Ours / theirs \
         | Their call (ns) | Our call (ns) |"
    );
    println!("|---|{}", "--:|".repeat(7));
    for clients in [3, 5] {
        let name = format!("German, {clients} clients");
        compare(
            &name,
            german::German { clients },
            german::sorted,
            german::exact,
        );
    }
    for (servers, terms) in [(3, 4), (5, 2)] {
        let name = format!("Raft, {servers} servers to term {terms}");
        let model = raft::election(servers, terms);
        compare(
            &name,
            model,
            Representative::representative,
            actor_representative,
        );
    }
    for processes in [3, 4] {
        let name = format!("Filter lock, {processes} processes");
        compare(
            &name,
            filter::FilterLock { processes },
            filter::sorted,
            filter::exact,
        );
    }
    for processes in [5, 8] {
        let name = format!("MCS lock, {processes} processes");
        compare(&name, mcs::McsLock { processes }, mcs::sorted, mcs::exact);
    }
    for managers in [5, 9] {
        use two_phase_commit::{TwoPhaseCommit, exact, sorted};
        let name = format!("Two-phase commit, {managers} managers");
        compare(&name, TwoPhaseCommit { managers }, sorted, exact);
    }
    use philosophers::{Philosophers, exact, least_rotation};
    compare(
        "Philosophers, ring of 10",
        Philosophers { seats: 10 },
        least_rotation,
        exact,
    );
}
