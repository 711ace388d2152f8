use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use petrisynth_run::{
    Control, Effort, Entrant, Limit, Limits, Meter, Phase, StopReason, Stopped, race,
};

const HEAD_START: u64 = 2_000_000;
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

fn entrant(name: &'static str, needs: (u64, u64)) -> Entrant<'static, &'static str> {
    Entrant::new(name, move |control| engine(needs, control).map(|()| name))
}

/// Who answers, which must be the same on one thread and on two. The second has a handicap and this
/// penalty, and a quarter of the memory.
#[track_caller]
fn winner(penalty: u64, first: (u64, u64), second: (u64, u64)) -> Result<&'static str, StopReason> {
    let entrants = [
        entrant("first", first).with_memory(3),
        entrant("second", second).with_handicap(HEAD_START),
    ];
    let [one, two] = [1, 2].map(|threads| {
        let control = Control::new(Limits::default().with_memory(MEMORY)).with_threads(threads);
        let penalty = |&name: &&str| Some(if name == "second" { penalty } else { 0 });
        let answer = race(&entrants, penalty, &control).into_answer();
        answer
            .map(Option::unwrap)
            .map_err(|stopped| stopped.reason())
    });
    assert_eq!(one, two);
    one
}

#[test]
fn the_cheaper_entrant_answers_and_the_first_in_a_tie() {
    let costs = [0, 1, 2, 3, 17].map(|n| n * HEAD_START);
    let costs = costs.map(|n| [n.saturating_sub(1), n, n + 1]).concat();
    for &first in &costs {
        for &second in &costs {
            let expected = if first <= HEAD_START + second {
                "first"
            } else {
                "second"
            };
            assert_eq!(winner(0, (first, 0), (second, 0)), Ok(expected));
        }
    }
    assert_eq!(winner(0, (NEVER, 0), (9 * HEAD_START, 0)), Ok("second"));
    assert_eq!(winner(0, (9 * HEAD_START, 0), (NEVER, 0)), Ok("first"));
}

#[test]
fn a_penalty_gives_the_other_more_steps() {
    let (penalty, tie) = (30 * HEAD_START, 31 * HEAD_START + 5);
    assert_eq!(winner(penalty, (tie, 0), (5, 0)), Ok("first"));
    assert_eq!(winner(penalty, (tie + 1, 0), (5, 0)), Ok("second"));
    assert_eq!(winner(penalty, (1, MEMORY), (5, 0)), Ok("second"));
}

#[test]
fn an_entrant_that_fills_its_share_of_memory_leaves_the_job_to_the_other() {
    let long = 9 * HEAD_START;
    assert_eq!(winner(0, (1, 750), (long, 250)), Ok("first"));
    assert_eq!(winner(0, (1, 751), (long, 250)), Ok("second"));
    assert_eq!(winner(0, (long, 750), (1, 251)), Ok("first"));
}

#[test]
fn each_gets_all_memory_in_the_end_and_no_error_names_a_share() {
    assert_eq!(winner(0, (1, MEMORY), (1, MEMORY)), Ok("first"));
    assert_eq!(winner(0, (1, MEMORY + 1), (1, MEMORY)), Ok("second"));
    let limit = StopReason::Limit(Limit::Memory(MEMORY));
    assert_eq!(winner(0, (1, MEMORY + 1), (1, MEMORY + 1)), Err(limit));
}

#[test]
fn on_one_thread_work_is_resumed_and_shared_by_weight() {
    let (starts, needed) = (AtomicU64::new(0), 100 * HEAD_START);
    let counted = Entrant::new("counted", |control| {
        starts.fetch_add(1, Relaxed);
        engine((needed, 0), control).map(|()| "counted")
    });
    let entrants = [counted, entrant("endless", (NEVER, 0)).with_weight(4)];
    let effort = Effort::new(u64::MAX);
    let finish = race(
        &entrants,
        |_| Some(0),
        &Control::default().with_effort(effort.clone()),
    );
    assert_eq!((finish.winner, starts.load(Relaxed)), (Some(0), 1));
    assert!(effort.spent().abs_diff(needed + needed / 4) < HEAD_START);
}

#[test]
fn a_result_that_is_no_answer_is_kept_only_if_it_came_before_the_answer() {
    let entrants = [5, 10, 15].map(|n| {
        entrant(
            if n == 10 { "answer" } else { "shrug" },
            (n * HEAD_START, 0),
        )
    });
    for threads in 1..=3 {
        let control = Control::default().with_threads(threads);
        let finish = race(&entrants, |&name| (name == "answer").then_some(0), &control);
        assert_eq!(
            finish.results,
            [Some(Ok("shrug")), Some(Ok("answer")), None]
        );
    }
}

#[test]
fn the_callers_own_allowance_ends_all() {
    let control = Control::default().with_effort(Effort::new(50 * HEAD_START));
    let entrants = ["one", "two"].map(|name| entrant(name, (NEVER, 0)));
    let stopped = race(&entrants, |_| Some(0), &control)
        .into_answer()
        .unwrap_err();
    assert_eq!(stopped.reason(), StopReason::EffortSpent);
}

#[test]
#[should_panic = "a fault"]
fn a_panic_ends_the_race_and_reaches_the_caller() {
    let entrants = [
        entrant("endless", (NEVER, 0)),
        Entrant::new("faulty", |_| panic!("a fault")),
    ];
    race(&entrants, |_| Some(0), &Control::default());
}
