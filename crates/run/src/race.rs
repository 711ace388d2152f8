//! Several ways to do one job, of which the cheapest answers.
//!
//! An entrant's *cost* is its handicap, its steps times its weight, and the penalty on its answer. The
//! least cost wins, and the first entrant in a tie. Steps are counted and not timed, so the winner is
//! the same on any machine and with any number of threads.
//!
//! Each entrant has a thread for its stack, but only as many run at once as the control allows. The
//! others wait inside a check of their meter, and go on from there. So any metered computation can
//! take turns, and none is begun anew, but for a first try of a fraction of a millisecond.

use std::time::Instant;
use std::{fmt, thread};

use crate::control::Control;
use crate::effort::Effort;
use crate::limits::Limit;
use crate::stopped::{Phase, Progress, StopReason, Stopped};
use crate::track::{Lane, Leaving, Track};

/// The stack of an entrant's thread, which is that of a main thread on most systems.
const STACK: usize = 8 << 20;

/// So many steps cost about as much as starting the threads, and are tried without them first.
const WALKOVER: u64 = 40_000;

type Job<'a, T> = Box<dyn Fn(&Control) -> Result<T, Stopped> + Sync + 'a>;

/// One way to do the job of a [`race`].
#[doc(hidden)]
pub struct Entrant<'a, T> {
    name: &'static str,
    job: Job<'a, T>,
    handicap: u64,
    weight: u64,
    memory: u64,
}

impl<'a, T> Entrant<'a, T> {
    /// An entrant with no handicap, a weight of 1, and one part of the memory.
    pub fn new(
        name: &'static str,
        job: impl Fn(&Control) -> Result<T, Stopped> + Sync + 'a,
    ) -> Self {
        Self {
            name,
            job: Box::new(job),
            handicap: 0,
            weight: 1,
            memory: 1,
        }
    }

    /// It starts only when another has got this far, or all before it have ended.
    #[must_use]
    pub fn with_handicap(self, handicap: u64) -> Self {
        Self { handicap, ..self }
    }

    /// Each of its steps costs this much, so it gets that much less of the time.
    #[must_use]
    pub fn with_weight(self, weight: u64) -> Self {
        let weight = weight.max(1);
        Self { weight, ..self }
    }

    /// It gets so many parts of the memory limit.
    #[must_use]
    pub fn with_memory(self, memory: u64) -> Self {
        let memory = memory.max(1);
        Self { memory, ..self }
    }

    fn run(&self, control: &Control) -> Result<T, Stopped> {
        control.check(Progress::new(Phase::Solving, 0, 0))?;
        (self.job)(control)
    }
}

impl<T> fmt::Debug for Entrant<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entrant").field(&self.name).finish()
    }
}

/// How a [`race`] has ended.
#[doc(hidden)]
#[derive(Debug)]
pub struct Finish<T> {
    /// The position of the entrant whose result is the answer, if there is one.
    pub winner: Option<usize>,
    /// The result of each entrant that ended at no more than the winner's cost.
    pub results: Vec<Option<Result<T, Stopped>>>,
}

impl<T> Finish<T> {
    /// The winner's result, or `None` if all have ended without an answer.
    ///
    /// # Errors
    ///
    /// If there is no winner, the first stop that an entrant met.
    pub fn into_answer(mut self) -> Result<Option<T>, Stopped> {
        match self.winner {
            Some(winner) => self.results.swap_remove(winner).transpose(),
            None => {
                (self.results.into_iter().flatten().find_map(Result::err)).map_or(Ok(None), Err)
            }
        }
    }
}

/// Runs the entrants until the cheapest answer is known. `penalty` is `None` for a result that is no
/// answer. Otherwise it is a further cost, within which the others may still find a better one.
///
/// An entrant that fills its share of the memory, or gets no thread, leaves the job to the others. If
/// they find no answer, it runs again alone, with all the memory.
///
/// ```
/// use petrisynth_run::{Control, Entrant, Meter, Phase, race};
///
/// let needing = |name, steps: u64| Entrant::new(name, move |control| {
///     let meter = Meter::new(control, Phase::Solving);
///     (0..steps / 100).try_for_each(|_| meter.work(100)).map(|()| name)
/// });
/// let entrants = [needing("endless", u64::MAX), needing("quick", 5_000_000)];
/// let finish = race(&entrants, |_| Some(0), &Control::default());
/// assert_eq!(finish.into_answer(), Ok(Some("quick")));
/// ```
#[doc(hidden)]
pub fn race<T: Send>(
    entrants: &[Entrant<'_, T>],
    penalty: impl Fn(&T) -> Option<u64> + Sync,
    control: &Control,
) -> Finish<T> {
    let penalty = |result: &Result<T, Stopped>| result.as_ref().ok().and_then(&penalty);
    let mut finish = match entrants {
        [_] => Finish {
            winner: None,
            results: vec![None],
        },
        _ => walkover(entrants, &penalty, control)
            .unwrap_or_else(|| side_by_side(entrants, &penalty, control)),
    };
    for (position, entrant) in entrants.iter().enumerate() {
        let lacked_room = finish.results[position].as_ref().is_none_or(|result| {
            let reason = result.as_ref().err().map(Stopped::reason);
            matches!(reason, Some(StopReason::Limit(Limit::Memory(_))))
        });
        if lacked_room && finish.winner.is_none() {
            let result = control.measure(entrant.name, |control| entrant.run(control));
            finish.winner = penalty(&result).map(|_| position);
            finish.results[position] = Some(result);
        }
    }
    finish
}

/// The end of a race that the first entrant wins within a few steps, before any other would start.
fn walkover<T>(
    entrants: &[Entrant<'_, T>],
    penalty: &dyn Fn(&Result<T, Stopped>) -> Option<u64>,
    control: &Control,
) -> Option<Finish<T>> {
    let (first, others) = entrants.split_first()?;
    let cost = first
        .handicap
        .saturating_add(WALKOVER.saturating_mul(first.weight));
    let lead = others
        .iter()
        .map(|other| other.handicap)
        .min()?
        .checked_sub(cost)?;
    let (part, begin) = (share(entrants, 0, control).part(WALKOVER), Instant::now());
    let result = first.run(&part);
    let steps = part.effort().map_or(0, Effort::spent);
    // An entrant that has run out of steps may have left something out of its answer.
    penalty(&result).filter(|&penalty| penalty <= lead && steps < WALKOVER)?;
    part.record(steps, begin.elapsed());
    let results = [Some(result)]
        .into_iter()
        .chain(others.iter().map(|_| None));
    Some(Finish {
        winner: Some(0),
        results: results.collect(),
    })
}

/// The control of one entrant.
fn share<T>(entrants: &[Entrant<'_, T>], position: usize, control: &Control) -> Control {
    let (entrant, parts) = (&entrants[position], entrants.iter().map(|e| e.memory));
    let memory = control.limits().memory / parts.sum::<u64>() * entrant.memory;
    let limits = control.limits().clone().with_memory(memory);
    let share = control.clone().with_limits(limits).with_threads(1);
    share.for_task(entrant.name)
}

fn side_by_side<T: Send>(
    entrants: &[Entrant<'_, T>],
    penalty: &(dyn Fn(&Result<T, Stopped>) -> Option<u64> + Sync),
    control: &Control,
) -> Finish<T> {
    // Several threads would draw on the caller's own allowance in an order that varies.
    let is_parallel =
        cfg!(feature = "parallel") && !control.effort().is_some_and(Effort::is_bounded);
    let track = Track::new(
        entrants.iter().map(|e| (e.handicap, e.weight)),
        if is_parallel {
            control.thread_count()
        } else {
            1
        },
    );
    let run = |position: usize| {
        let (entrant, lane) = (&entrants[position], Lane::new(&track, position));
        let _leaving = Leaving(lane.clone());
        lane.start()?;
        let effort = Effort::in_lane(control.effort(), u64::MAX, Some(lane.clone()));
        let share = share(entrants, position, control).with_effort(effort.clone());
        let result = entrant.run(&share);
        share.record(effort.spent(), lane.end(penalty(&result)));
        Some(result)
    };
    let mut results: Vec<_> = thread::scope(|scope| {
        let spawn = |position| {
            let builder = thread::Builder::new().stack_size(STACK);
            let thread = builder.spawn_scoped(scope, move || run(position));
            thread
                .map_err(|_| Leaving(Lane::new(&track, position)))
                .ok()
        };
        let threads: Vec<_> = (1..entrants.len()).map(spawn).collect();
        let first = (!entrants.is_empty()).then(|| run(0));
        let others = threads.into_iter().map(|thread| {
            (thread?.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        first.into_iter().chain(others).collect()
    });
    for (position, result) in results.iter_mut().enumerate() {
        result.take_if(|_| track.is_beaten(position));
    }
    let winner = track.winner();
    Finish { winner, results }
}
