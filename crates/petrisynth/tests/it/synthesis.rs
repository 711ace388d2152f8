//! How the pipeline in one call ends when its control stops the engine for several players.

use std::thread;

use petrisynth::formats::ReadOptions;
use petrisynth::game::SolveOptions;
use petrisynth::net::{Control, Effort, StopReason};
use petrisynth::{Synthesis, SynthesisError, Verdict, synthesize_with};

/// The second player can go round for ever, so there is no strategy, and no finite proof of that.
const ENDLESS: &str = "
    env One, Other, Here, There
    sys Wait, Done
    init One, Here, Wait
    transient Wait
    go: One -> Other
    come: Other -> One
    out: Here -> There
    back: There -> Here
    serve: Here, Wait -> Here, Done";

/// Far more than the search takes on that game.
const STEPS: u64 = 1_000_000;

fn synthesize(control: &Control) -> Result<Synthesis, SynthesisError> {
    let (reading, solving) = (ReadOptions::new(), SolveOptions::default());
    synthesize_with(ENDLESS, &reading, &solving, control)
}

#[test]
fn a_limit_leaves_the_verdict_unknown() {
    let synthesis = synthesize(&Control::default().part(STEPS)).unwrap();
    assert_eq!(synthesis.verdict(), Verdict::Unknown);
    let stopped = synthesis.answer().stopped().unwrap();
    assert_eq!(stopped.reason(), StopReason::EffortSpent);
}

#[test]
fn cancelling_is_an_error() {
    let effort = Effort::new(u64::MAX);
    let control = Control::default().with_effort(effort.clone());
    let result = thread::scope(|scope| {
        let worker = scope.spawn(|| synthesize(&control));
        while effort.spent() < STEPS && !worker.is_finished() {
            thread::yield_now();
        }
        control.cancel();
        worker.join().unwrap()
    });
    let Err(SynthesisError::Stopped(stopped)) = result else {
        panic!("{result:?}");
    };
    assert_eq!(stopped.reason(), StopReason::Cancelled);
}
