//! Lets the threads of a race run in the order of their costs, and only so many at once.
//!
//! **Invariant:** an entrant is stopped only once it has cost more than an answer.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::turns::Turns;

/// The cost by which a running entrant may get ahead of a waiting one: about ten milliseconds.
const LEAD: u64 = 1_000_000;

/// What the entrants of a race share.
#[derive(Debug)]
pub(crate) struct Track {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Debug)]
struct State {
    /// The costs so far. An entrant that has ended has left.
    turns: Turns,
    runners: Vec<Runner>,
    /// How many more may run.
    free: usize,
    /// The cost and the position of the best answer so far.
    best: Option<(u64, usize)>,
}

#[derive(Debug)]
struct Runner {
    weight: u64,
    /// When its turn began, unless it waits.
    since: Option<Instant>,
    /// The time of its earlier turns, if it has had one.
    time: Option<Duration>,
}

impl Track {
    /// A track for entrants with these handicaps and weights.
    pub(crate) fn new(entrants: impl Iterator<Item = (u64, u64)>, threads: usize) -> Arc<Self> {
        let mut turns = Turns::default();
        let runner = |(handicap, weight)| {
            turns.join(handicap);
            Runner {
                weight,
                since: None,
                time: None,
            }
        };
        let mut state = State {
            runners: entrants.map(runner).collect(),
            turns,
            free: threads,
            best: None,
        };
        state.give_turns();
        Arc::new(Self {
            state: Mutex::new(state),
            changed: Condvar::new(),
        })
    }

    /// The entrant with the cheapest answer so far.
    pub(crate) fn winner(&self) -> Option<usize> {
        self.lock().best.map(|(_, position)| position)
    }

    /// Whether the entrant has cost more than that answer.
    pub(crate) fn is_beaten(&self, position: usize) -> bool {
        self.lock().is_beaten(position)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn is_beaten(&self, position: usize) -> bool {
        (self.best).is_some_and(|best| best < (self.turns.debt(position), position))
    }

    /// The cheapest entrant that runs, or that waits.
    fn cheapest(&self, running: bool) -> Option<usize> {
        (self.turns).next_by(|one| (self.runners[one].since.is_some() == running).then_some(0))
    }

    /// Lets waiting entrants run, unless one that runs is still within its head start. Tells whether
    /// there was one.
    fn give_turns(&mut self) -> bool {
        let free = self.free;
        while let Some(next) = self.cheapest(false).filter(|_| self.free > 0) {
            let is_ahead = |other| self.turns.debt(other) < self.turns.debt(next);
            if self.runners[next].time.is_none() && self.cheapest(true).is_some_and(is_ahead) {
                break;
            }
            self.runners[next].since = Some(Instant::now());
            self.free -= 1;
        }
        self.free < free
    }

    fn end_turn(&mut self, position: usize) {
        let runner = &mut self.runners[position];
        if let Some(since) = runner.since.take() {
            *runner.time.get_or_insert_default() += since.elapsed();
            self.free += 1;
        }
    }
}

/// One entrant's hold on the track.
#[derive(Clone, Debug)]
pub(crate) struct Lane(Arc<Track>, usize);

impl Lane {
    pub(crate) fn new(track: &Arc<Track>, position: usize) -> Self {
        Self(track.clone(), position)
    }

    /// Waits for the first turn. Gives `None` if the race is lost by then.
    pub(crate) fn start(&self) -> Option<()> {
        (!self.wait(self.0.lock()).is_beaten(self.1)).then_some(())
    }

    /// Counts steps, and waits if it is another's turn. Gives the entrant's allowance: none if it has lost.
    pub(crate) fn advance(&self, steps: u64) -> u64 {
        let (mut state, own) = (self.0.lock(), self.1);
        let cost = steps.saturating_mul(state.runners[own].weight);
        state.turns.charge(own, cost);
        let is_due = |other| state.turns.debt(other).saturating_add(LEAD) < state.turns.debt(own);
        if state.free == 0 && state.cheapest(false).is_some_and(is_due) {
            state.end_turn(own);
        }
        if state.give_turns() {
            self.0.changed.notify_all();
        }
        if self.wait(state).is_beaten(own) {
            0
        } else {
            u64::MAX
        }
    }

    /// Notes an answer, if there is a penalty for it. Gives the time for which the entrant has run.
    pub(crate) fn end(&self, penalty: Option<u64>) -> Duration {
        let (mut state, own) = (self.0.lock(), self.1);
        state.turns.charge(own, penalty.unwrap_or(0));
        if penalty.is_some() && !state.is_beaten(own) {
            state.best = Some((state.turns.debt(own), own));
        }
        state.turns.leave(own);
        state.end_turn(own);
        state.runners[own].time.unwrap_or_default()
    }

    fn wait<'a>(&self, state: MutexGuard<'a, State>) -> MutexGuard<'a, State> {
        let waits = |state: &mut State| state.runners[self.1].since.is_none();
        (self.0.changed.wait_while(state, waits)).unwrap_or_else(PoisonError::into_inner)
    }
}

/// Hands the turn on when an entrant's thread ends. If that is by a panic, the others stop.
pub(crate) struct Leaving(pub(crate) Lane);

impl Drop for Leaving {
    fn drop(&mut self) {
        let Lane(track, own) = &self.0;
        let mut state = track.lock();
        if thread::panicking() {
            state.best = Some((0, *own));
        }
        state.turns.leave(*own);
        state.end_turn(*own);
        state.give_turns();
        track.changed.notify_all();
    }
}
