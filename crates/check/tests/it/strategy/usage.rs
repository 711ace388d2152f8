//! The transitions that a strategy leaves aside, on the prefix and on the diagram.

use petrisynth_check::usage;
use petrisynth_net::{Control, TransitionId};

use super::{after_a_vote, net};

const GAME: &str = "enterA: WaitA -> CritA; leaveA: CritA -> OutA; slip: CritA -> Bad;
    enterB: WaitB -> CritB; leaveB: CritB -> OutB; tell: OutA WaitB -> WaitB;
    clash: CritA CritB -> Bad";

/// The names of the unfired transitions, and of the refused bad steps.
fn left_aside(strategy: &str) -> Option<[String; 2]> {
    let at_once = ("WaitA WaitB".to_owned(), String::new());
    let [first, second] = [at_once, after_a_vote("WaitA WaitB")].map(|(initial, prelude)| {
        let [game, strategy] =
            [GAME, strategy].map(|flows| net(&initial, &format!("{prelude}{flows}")));
        let usage = usage(&game, &strategy, &Control::default()).unwrap()?;
        let names = |ids: &[TransitionId]| {
            Vec::from_iter(ids.iter().map(|&t| game.transition_name(t))).join(" ")
        };
        Some([usage.unfired(), usage.refused_bad_transitions()].map(names))
    });
    assert_eq!(first, second);
    first
}

const BOTH: &str = "enterA: WaitA -> CritA; leaveA: CritA -> OutA; leaveB: CritB -> OutB;";

#[test]
fn a_refused_clash_is_reported_and_a_single_token_is_not() {
    let found = left_aside(&format!("{BOTH} enterB: WaitB -> CritB"));
    assert_eq!(found.unwrap(), ["slip tell clash", "clash"]);
}

#[test]
fn a_clash_that_is_never_enabled_is_not_refused() {
    let found = left_aside(&format!(
        "{BOTH} tell: OutA WaitB -> WaitB.told; enterB: WaitB.told -> CritB; clash: CritA CritB -> Bad"
    ));
    assert_eq!(found.unwrap(), ["slip clash", ""]);
}

#[test]
fn a_flawed_strategy_has_no_usage() {
    assert_eq!(left_aside(BOTH), None);
    assert_eq!(left_aside("unknown: WaitA ->"), None);
}
