//! Games with processes, fairness and progress goals whose verdicts are known.

use std::fs;

use petrisynth_bounded as bounded;
use petrisynth_check::{Ending, Violation, check, check_refutation};
use petrisynth_formats::{ReadOptions, read_strategy};
use petrisynth_net::{Control, PtNet, StopReason};
use petrisynth_solve::{Hint, Method, Options, Verdict, decide};

use crate::support::game;

fn text(name: &str) -> String {
    fs::read_to_string(format!(
        "{}/../../benches/games/processes/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn strategy(apt: &str) -> PtNet {
    read_strategy(apt.as_bytes(), &ReadOptions::new()).unwrap()
}

/// Each row of the table at this level, with its strategy.
fn rows_hold(level: &str) {
    let (table, control) = (text("expected.tsv"), Control::default().with_threads(2));
    let rows = table.lines().map(|line| Vec::from_iter(line.split('\t')));
    let rows = Vec::from_iter(rows.filter(|row| row[3] == level));
    assert!(rows.len() > 10);
    for row in rows {
        let game = game(&text(row[0]), row[1]);
        let answer = decide(&game, &Options::default(), &control).unwrap();
        assert_eq!(
            format!("{:?}", answer.verdict()).to_lowercase(),
            row[2],
            "{row:?}"
        );
        let strategy = answer
            .checked_strategy(&game, &Default::default(), &control)
            .unwrap();
        assert!(
            strategy.is_none_or(|strategy| strategy.is_accepted()),
            "{row:?}"
        );
    }
}

#[test]
fn the_small_rows_hold() {
    rows_hold("small");
}

#[test]
#[ignore = "takes a minute"]
fn the_larger_rows_hold() {
    rows_hold("must");
}

#[test]
fn the_textbook_strategies_win_and_the_lock_needs_its_fairness() {
    let (lock, control) = (
        strategy(include_str!("../data/mutex.strategy.apt")),
        Control::default(),
    );
    let protocol = strategy(include_str!("../data/alternating-bit.strategy.apt"));
    let judge = |text: &str, strategy| check(game(text, "").pt(), strategy, &control).unwrap();
    assert_eq!(judge(&text("alternating-bit.hlpg"), &protocol).flaw(), None);
    assert_eq!(judge(&text("mutex.hlpg"), &lock).flaw(), None);

    let unfair = judge(
        &text("mutex.hlpg").replace("fair read, write, reset", ""),
        &lock,
    );
    let flaw = unfair.flaw().unwrap();
    assert!(matches!(flaw.violation(), Violation::Progress(_)) && !flaw.cycle().is_empty());
    assert!(flaw.to_string().contains("fair loop"), "{flaw}");
}

#[test]
fn a_general_cannot_tell_two_plays_apart() {
    let (generals, control) = (game(&text("generals.hlpg"), "k=1"), Control::default());
    let (pt, answer) = (
        generals.pt(),
        decide(&generals, &Options::default(), &control).unwrap(),
    );
    let refutation = answer
        .refutation(&generals, &Default::default(), &control)
        .unwrap()
        .unwrap();
    assert!(
        check_refutation(pt, &refutation, &control)
            .unwrap()
            .refutes()
    );
    let explained = bounded::explain(pt, &refutation, &control)
        .unwrap()
        .unwrap();
    let dilemma = explained.dilemma().unwrap();
    let is_own = |&t: &_| {
        pt.postset(t)
            .iter()
            .any(|&(p, _)| pt.process_of(p) == pt.process_of(dilemma.place()))
    };
    assert!(dilemma.past().iter().all(is_own));
    assert!(
        dilemma
            .choices()
            .iter()
            .any(|choice| !choice.unseen().is_empty())
    );
}

#[test]
fn a_loss_in_endless_plays_comes_with_its_loop_and_with_what_is_missing() {
    let (patrol, control) = (game(&text("patrol.hlpg"), "n=3,kind=0"), Control::default());
    let answer = decide(&patrol, &Options::default().with_hints(true), &control).unwrap();
    assert_eq!(
        (answer.verdict(), answer.hints()),
        (Verdict::Unrealizable, &[Hint::WonWithFairness][..])
    );
    let play = answer.losing_play().unwrap();
    assert!(matches!(play.ending(), Ending::Progress(_)) && play.replays_on(patrol.pt()));
}

#[test]
fn a_wire_without_a_colour_carries_a_bit_only_with_causal_memory() {
    let wire = "
        class Bit = 0..1
        var v, w : Bit
        env Source, Wire; env Sent : Bit
        sys Receiver, Heard; sys Says : Bit
        init Source, Receiver
        send: Source -> Sent(v), Wire
        hear: Receiver, Wire -> Heard
        say:  Heard -> Says(v)
        never Sent(v), Says(w) if v != w
    ";
    let answer = |text: &str| {
        let answer = decide(
            &game(text, ""),
            &Options::default().with_hints(true),
            &Control::default(),
        )
        .unwrap();
        (answer.verdict(), answer.hints().to_vec())
    };
    let place = game(wire, "").pt().find_place("Wire").unwrap();
    assert_eq!(
        answer(wire),
        (
            Verdict::Realizable,
            vec![Hint::NeedsEnvironmentMemory(vec![place])]
        )
    );
    let deaf = format!("{wire}\nprocess Listener: Receiver, Heard, Says(v)");
    assert_eq!(
        answer(&deaf),
        (Verdict::Unrealizable, vec![Hint::WonWithCausalMemory])
    );
    let coloured = wire
        .replace("Source, Wire; env Sent", "Source; env Wire, Sent")
        .replace("), Wire", "), Wire(v)");
    assert_eq!(
        answer(&coloured.replace("Wire -> Heard", "Wire(v) -> Heard")),
        (Verdict::Realizable, vec![])
    );
}

#[test]
fn an_undecided_game_says_which_machines_are_ruled_out() {
    let without_a_bit = game(&text("alternating-bit.hlpg"), "h=1");
    let options = Options::default().with_method(Method::Bounded);
    let unfinished = decide(
        &without_a_bit,
        &options,
        &Control::default().part(30_000_000),
    )
    .unwrap_err();
    let known = unfinished.known().unwrap();
    assert!(known.too_few_copies() >= 2);
    assert_eq!(
        known.to_string(),
        format!("no machines of up to {} states win", known.too_few_copies())
    );
}

#[test]
fn the_two_player_methods_leave_alone_what_they_cannot_honour() {
    for (name, set) in [
        ("generals.hlpg", "lossy=1"),
        ("patrol.hlpg", "kind=0"),
        ("buffer.hlpg", "k=1"),
    ] {
        for method in [Method::Search, Method::Full] {
            let stop = decide(
                &game(&text(name), set),
                &Options::default().with_method(method),
                &Control::default(),
            );
            assert_eq!(
                stop.unwrap_err().stopped().reason(),
                StopReason::Unsupported
            );
        }
    }
}
