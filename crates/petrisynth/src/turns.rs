//! The search and the learner of `bounded` on one game, by counted effort.
//!
//! The search costs its steps. The learner costs its steps, the search's head start, and any penalty
//! on its answer. Of those that end, the cheaper one answers, and the search in a tie. Neither cost
//! depends on the clock, so two threads, which run both at once, give the answer of one thread, which
//! runs them in turns.
//!
//! Each engine has a fixed share of the memory. A search that fills its share does not count as
//! having ended, and gets all the memory if the learner finds nothing.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::net::{Control, Effort, Limit, StopReason, Stopped};

/// The steps in which the search decides most games: about a fifth of a second.
const HEAD_START: u64 = 20_000_000;
/// An engine starts anew in each turn, so the allowance must grow fast for little work to be lost.
const GROWTH: u64 = 4;
/// The learner gets one part in so many of the memory, and the search the rest.
const MEMORY_PARTS: u64 = 4;

/// An answer of the learner.
pub(crate) struct Offer<T> {
    pub(crate) answer: T,
    /// Further steps that the search gets, because it may find a better answer.
    pub(crate) penalty: u64,
}

/// The answer of the engine that needs less effort. The learner gives `None` if it has none.
pub(crate) fn cheaper<T: Send>(
    search: impl Fn(&Control) -> Result<T, Stopped>,
    learner: impl Fn(&Control) -> Option<Offer<T>> + Sync,
    control: &Control,
) -> Result<T, Stopped> {
    let engines = Engines {
        search: &search,
        learner: &learner,
        control,
    };
    // Two threads would draw on the caller's own allowance in an order that varies.
    let parallel =
        cfg!(feature = "parallel") && control.thread_count() > 1 && control.effort().is_none();
    let side_by_side = parallel.then(|| engines.side_by_side()).flatten();
    let (searched, learned) = side_by_side.unwrap_or_else(|| engines.in_turns());
    match learned.result {
        Some(offer) if learned.steps + offer.penalty < searched.steps_to_beat() => Ok(offer.answer),
        _ if searched.lacked_memory() => search(control),
        _ => searched.result,
    }
}

/// What an engine gave, and the steps that it took.
struct Attempt<R> {
    result: R,
    steps: u64,
}

type Searched<T> = Attempt<Result<T, Stopped>>;
type Learned<T> = Attempt<Option<Offer<T>>>;

impl<R> Attempt<R> {
    fn new(engine: impl Fn(&Control) -> R, share: &Control) -> Self {
        let result = engine(share);
        let steps = effort(share).spent();
        Self { result, steps }
    }
}

impl<T> Searched<T> {
    fn lacked_memory(&self) -> bool {
        let reason = self.result.as_ref().err().map(Stopped::reason);
        matches!(reason, Some(StopReason::Limit(Limit::Memory(_))))
    }

    /// The learner must need fewer steps than these.
    fn steps_to_beat(&self) -> u64 {
        if self.lacked_memory() {
            u64::MAX
        } else {
            self.steps.saturating_sub(HEAD_START)
        }
    }
}

impl<T> Learned<T> {
    const NOT_STARTED: Self = Self {
        result: None,
        steps: 0,
    };

    /// The search must need at most these steps.
    fn steps_to_match(&self) -> u64 {
        match &self.result {
            Some(offer) => HEAD_START + self.steps + offer.penalty,
            None => u64::MAX,
        }
    }
}

struct Engines<'a, T> {
    search: &'a dyn Fn(&Control) -> Result<T, Stopped>,
    learner: &'a (dyn Fn(&Control) -> Option<Offer<T>> + Sync),
    control: &'a Control,
}

impl<T: Send> Engines<'_, T> {
    /// Runs them under growing allowances until one ends, and then the other for as long as it
    /// could still be cheaper.
    fn in_turns(&self) -> (Searched<T>, Learned<T>) {
        let search = |steps| Attempt::new(self.search, &self.search_share(steps));
        let learn = |steps| match steps {
            0 => Learned::NOT_STARTED,
            _ => Attempt::new(self.learner, &self.learner_share(steps)),
        };
        let mut allowance = HEAD_START;
        loop {
            let searched = search(allowance);
            if searched.steps <= allowance {
                let learned = learn(searched.steps_to_beat());
                return (searched, learned);
            }
            let learned = learn(allowance);
            if learned.steps <= allowance {
                return (search(learned.steps_to_match()), learned);
            }
            allowance = allowance.saturating_mul(GROWTH);
        }
    }

    /// Runs both at once. One that ends lowers the other's allowance to what could still be cheaper.
    /// It gives `None` if no second thread is to be had.
    fn side_by_side(&self) -> Option<(Searched<T>, Learned<T>)> {
        let (searching, learning) = (&self.search_share(u64::MAX), &self.learner_share(u64::MAX));
        let (learner, (search_ended, ending)) = (self.learner, mpsc::channel());
        let learn = move || {
            // The learner waits out the head start, so that an easy game does not pay for it.
            while effort(searching).spent() <= HEAD_START {
                match ending.recv_timeout(Duration::from_millis(5)) {
                    Err(RecvTimeoutError::Timeout) => {}
                    Ok(0) | Err(RecvTimeoutError::Disconnected) => return Learned::NOT_STARTED,
                    Ok(_) => break,
                }
            }
            let learned = Attempt::new(learner, learning);
            effort(searching).lower_to(learned.steps_to_match());
            learned
        };
        thread::scope(move |scope| {
            let learning_thread = thread::Builder::new().spawn_scoped(scope, learn).ok()?;
            let searched = Attempt::new(self.search, searching);
            effort(learning).lower_to(searched.steps_to_beat());
            _ = search_ended.send(searched.steps_to_beat());
            let learned = learning_thread.join();
            let learned = learned.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            Some((searched, learned))
        })
    }

    fn search_share(&self, steps: u64) -> Control {
        self.share(steps, MEMORY_PARTS - 1)
    }

    fn learner_share(&self, steps: u64) -> Control {
        self.share(steps, 1)
    }

    fn share(&self, steps: u64, parts: u64) -> Control {
        let limits = self.control.limits().clone();
        let memory = limits.memory / MEMORY_PARTS * parts;
        let share = self.control.part(steps).with_threads(1);
        share.with_limits(limits.with_memory(memory))
    }
}

fn effort(share: &Control) -> &Effort {
    share.effort().expect("each share has an allowance")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::{Limits, Meter, Phase};

    const MEMORY: u64 = 1000;
    const NEVER: u64 = u64::MAX;

    /// An engine that needs so many steps and then so many bytes.
    fn engine((steps, bytes): (u64, u64), control: &Control) -> Result<(), Stopped> {
        const STRIDE: u64 = HEAD_START / 10;
        let meter = Meter::new(control, Phase::Solving);
        (0..steps / STRIDE).try_for_each(|_| meter.work(STRIDE as usize))?;
        meter.work((steps % STRIDE) as usize)?;
        meter.reserve(bytes)
    }

    #[track_caller]
    fn winner(search: (u64, u64), learner: (u64, u64)) -> Result<&'static str, StopReason> {
        winner_with(0, search, learner)
    }

    /// Who answers, which must be the same on one thread and on two.
    #[track_caller]
    fn winner_with(
        penalty: u64,
        search: (u64, u64),
        learner: (u64, u64),
    ) -> Result<&'static str, StopReason> {
        let answer = "learner";
        let [one, two] = [1, 2].map(|threads| {
            let control = Control::new(Limits::default().with_memory(MEMORY)).with_threads(threads);
            let answer = cheaper(
                |control| engine(search, control).map(|()| "search"),
                |control| {
                    engine(learner, control)
                        .ok()
                        .map(|()| Offer { answer, penalty })
                },
                &control,
            );
            answer.map_err(|stopped| stopped.reason())
        });
        assert_eq!(one, two);
        one
    }

    #[test]
    fn the_cheaper_engine_answers_and_the_search_in_a_tie() {
        let costs = [0, 1, 2, 3, 4, 5, 16, 17, 70].map(|n| n * HEAD_START);
        let costs = costs.map(|n| [n.saturating_sub(1), n, n + 1]).concat();
        for &search in &costs {
            for &learner in &costs {
                let expected = match search <= HEAD_START + learner {
                    true => "search",
                    false => "learner",
                };
                assert_eq!(winner((search, 0), (learner, 0)), Ok(expected));
            }
        }
        assert_eq!(winner((NEVER, 0), (9 * HEAD_START, 0)), Ok("learner"));
        assert_eq!(winner((9 * HEAD_START, 0), (NEVER, 0)), Ok("search"));
    }

    #[test]
    fn a_penalty_gives_the_search_more_steps() {
        let (penalty, tie) = (30 * HEAD_START, 31 * HEAD_START + 5);
        assert_eq!(winner_with(penalty, (tie, 0), (5, 0)), Ok("search"));
        assert_eq!(winner_with(penalty, (tie + 1, 0), (5, 0)), Ok("learner"));
        assert_eq!(winner_with(penalty, (1, MEMORY), (5, 0)), Ok("learner"));
    }

    #[test]
    fn an_engine_that_fills_its_share_of_memory_leaves_the_game_to_the_other() {
        let long = 9 * HEAD_START;
        assert_eq!(winner((1, 750), (long, 250)), Ok("search"));
        assert_eq!(winner((1, 751), (long, 250)), Ok("learner"));
        assert_eq!(winner((long, 750), (1, 251)), Ok("search"));
    }

    #[test]
    fn the_search_gets_all_memory_in_the_end_and_no_error_names_a_share() {
        assert_eq!(winner((1, MEMORY), (1, MEMORY)), Ok("search"));
        let limit = StopReason::Limit(Limit::Memory(MEMORY));
        assert_eq!(winner((1, MEMORY + 1), (1, MEMORY)), Err(limit));
    }

    #[test]
    fn the_callers_own_allowance_ends_both() {
        let control = Control::default().with_effort(Effort::new(50 * HEAD_START));
        let endless = |control: &Control| engine((NEVER, 0), control);
        let stopped =
            cheaper(endless, |control| endless(control).ok().and(None), &control).unwrap_err();
        assert_eq!(stopped.reason(), StopReason::EffortSpent);
    }
}
