//! The oracle itself, on games whose verdicts follow from the definitions at a glance.

use fastrand::Rng;
use petrisynth_net::Statement;

use super::game::Game;
use super::search::rule;
use crate::support;

/// Asserts the verdict of the game, and that it is the other one without the statement.
#[track_caller]
fn assert_decides(statement: Statement, is_won: bool, text: &str) {
    let game = Game::of(support::game(text, "").pt());
    let verdict =
        |game: &Game| rule(game, game.survey().is_finite, &mut Rng::with_seed(1)).verdict();
    assert_eq!(verdict(&game), Some(is_won));
    assert_eq!(verdict(&game.without(statement).unwrap()), Some(!is_won));
}

#[test]
fn a_process_does_not_learn_what_is_hidden() {
    let text = "
        class Bit = 0..1
        var v, w : Bit
        hidden var h : Bit
        process Caller: Blind, Asked, Says(v)
        env Coin; env Shows, Says : Bit
        sys Blind, Asked
        init Coin, Blind
        toss: Coin -> Shows(v)
        feel: Blind, Shows(h) -> Asked, Shows(h)
        say:  Asked -> Says(v)
        never Shows(v), Says(w) if v != w
    ";
    assert_decides(Statement::Hidden, false, text);
    assert_decides(Statement::Process, false, text);
}

#[test]
fn an_uncontrollable_step_is_not_refused() {
    let text = "
        sys Working; env Done, Broken
        init Working
        finish: Working -> Done
        fail:   Working -> Broken
        uncontrollable fail
        never Broken
    ";
    assert_decides(Statement::Uncontrollable, false, text);
}

#[test]
fn a_lossy_channel_delivers_only_if_it_is_fair() {
    let text = "
        sys Ready; env Sent, Arrived
        init Ready
        send:    Ready -> Sent
        lose:    Sent -> Ready
        deliver: Sent -> Arrived
        eventually Arrived
    ";
    assert_decides(Statement::Progress, false, text);
    assert_decides(Statement::Fair, true, &format!("{text} fair deliver"));
}
