//! An explanation blames ignorance only where knowledge would win, and else shows the best defence.

use petrisynth_bounded as bounded;
use petrisynth_net::{Control, RepresentedNet};
use petrisynth_solve::{Answer, Diagnosis, NoRefutation, Options, Verdict, decide};

use crate::support::game;

/// Guests pick chairs without hearing which one is wet.
const CHAIRS: &str = "param n = 2; param m = 2
    class Guest = g[n]; class Chair = c[m]; var g : Guest; var c : Chair
    env Sky; env Dry : Chair; sys Standing, Seated : Guest; sys Picked : Guest * Chair
    init Sky, Standing(Guest)
    rain: Sky -> Dry(Chair - c)
    pick: Standing(g) -> Picked(g, c)
    sit: Picked(g, c), Dry(c) -> Seated(g)
    transient Picked(g, c)";

/// A walker must reach the end of a corridor, whose last door the environment may keep shut.
const CORRIDOR: &str = "class Room = 1..4; var r, s : Room
    sys At : Room; env Pushing : Room * Room; sys Errand
    init At(1), Errand
    push: At(r) -> Pushing(r, s) if s == r or s == r + 1 or s == r - 1
    open: Pushing(r, s) -> At(s)
    jam: Pushing(r, 4) -> At(r)
    deliver: At(4), Errand -> At(4)
    transient Errand";

fn lost(game: &RepresentedNet) -> (Answer, Diagnosis) {
    let control = Control::default();
    let answer = decide(game, &Options::default(), &control).unwrap();
    assert_eq!(answer.verdict(), Verdict::Unrealizable);
    let diagnosis = answer.diagnose(game, &control).unwrap().unwrap();
    assert!(
        diagnosis
            .plays()
            .iter()
            .all(|play| play.replays_on(game.pt()))
    );
    (answer, diagnosis)
}

#[test]
fn ignorance_is_blamed_exactly_where_there_are_enough_dry_chairs() {
    for (guests, chairs) in [(1, 2), (1, 3), (2, 2), (2, 3)] {
        let game = game(CHAIRS, &format!("n={guests},m={chairs}"));
        let (diagnosis, is_enough) = (lost(&game).1, guests < chairs);
        let text = diagnosis.display(&game).to_string();
        assert_eq!(diagnosis.knowledge_wins(), Some(is_enough), "{text}");
        assert_eq!(text.contains("cannot tell these plays apart"), is_enough);
        if !is_enough {
            assert_eq!(text.matches(" sit(").count(), chairs - 1, "{text}");
        }
    }
}

#[test]
fn a_system_that_must_starve_still_tries() {
    let game = game(CORRIDOR, "");
    let replay = &lost(&game).1.replays(&game)[0];
    let cycle = game.display_transitions(replay.cycle()).to_string();
    assert!(
        cycle.contains("r=3") && !cycle.contains("r=1"),
        "{}",
        replay.display(&game)
    );
}

#[test]
fn only_a_loss_without_a_finite_proof_is_said_to_take_an_endless_play() {
    let ring = "class P = p[3]; var x, y : P; env Run : P; env Pick : P * P; sys Wait : P
        init Run(p1), Wait(P - p1)
        pick: Run(x) -> Pick(x, y) if x != y
        swap: Pick(x, y), Wait(y) -> Wait(x), Run(y)\n";
    for (text, is_endless) in [
        (CORRIDOR.to_owned(), true),
        (format!("{ring} transient Wait(x)"), true),
        (format!("{ring} transient Wait(p3)"), true),
        (
            format!("{ring} transient Wait(p3); quit: Run(p2) ->"),
            false,
        ),
        (CHAIRS.to_owned(), false),
    ] {
        let (game, options) = (game(&text, ""), bounded::Options::default());
        let found = lost(&game).0.refute(&game, &options, &Control::default());
        assert_eq!(
            found.err(),
            is_endless.then_some(NoRefutation::EndlessPlay),
            "{text}"
        );
    }
}

#[test]
fn a_controller_with_two_goals_attends_to_each() {
    let rounds = CORRIDOR.replace(
        "transient Errand",
        "always eventually At(1); always eventually At(4)",
    );
    let game = game(&rounds, "");
    let text = lost(&game).1.display(&game).to_string();
    assert!(
        text.contains("push(r=3, s=4)") && text.contains("never meets"),
        "{text}"
    );
}

#[test]
fn a_process_is_named_by_what_it_knows() {
    let game = game(
        "class Bit = 0..1; var v, w : Bit; hidden var h : Bit
        process Receiver: Waiting, Heard, Says(v)
        env Source; env Sent, Wire : Bit; sys Waiting, Heard; sys Says : Bit
        init Source, Waiting
        send: Source -> Sent(v), Wire(v); hear: Waiting, Wire(h) -> Heard; say: Heard -> Says(v)
        never Sent(v), Says(w) if v != w",
        "",
    );
    let diagnosis = lost(&game).1;
    let summary = diagnosis.summary(&game);
    assert_eq!(diagnosis.knowledge_wins(), Some(true));
    assert!(
        summary.contains("Receiver, on Heard, cannot tell these plays apart"),
        "{summary}"
    );
    assert!(summary.contains("It has seen only hear."), "{summary}");
}
