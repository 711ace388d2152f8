//! Large groups, wide postsets, games outside the class, and limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use petrisynth::buchi::Player;
use petrisynth::decision::Rules;
use petrisynth::game::{Reduction, TwoPlayerGame, TwoPlayerGameError};
use petrisynth::net::{
    ClassViolation, Control, Count, Limit, Limits, Phase, RepresentedNet, StopReason,
};

use super::plain::assert_replays;
use super::{REDUCTIONS, assert_plain, build, example, net};

/// One token that can go to any of `n` places, which only rotations exchange.
const DIAL: &str = "
    param n = 1
    class Mark = cyclic m[n]
    var x : Mark
    sys Hand
    sys At, Past : Mark
    init Hand
    set:  Hand -> At(x)
    tick: At(x) -> Past(succ(x))
";

fn refusal(
    net: &RepresentedNet,
    rules: Rules,
    way: Reduction,
    control: &Control,
) -> TwoPlayerGameError {
    TwoPlayerGame::build(net, rules, way, control).unwrap_err()
}

#[test]
fn large_groups_are_not_listed() {
    for n in [3, 7, 8, 50, 70, 300] {
        let net = example("whac-a-mole", &format!("n={n}"));
        // The initial node, n with ⊤, n(n + 1) for the arm, 3n² after its hit, and n after a miss.
        let game = build(&net, Rules::Adam, Reduction::Canonical);
        assert_eq!((game.node_count(), game.winner()), (12, Player::System));
        assert_eq!(
            game.concrete_node_count(),
            Count::from(4 * n * n + 3 * n + 1)
        );
    }
    for n in [3, 7, 8, 50] {
        // The arm's commitments have 2n orbits, and n 2^n members. After its hit come 5n² nodes.
        let net = example("whac-a-mole", &format!("n={n}"));
        let game = build(&net, Rules::Paper, Reduction::Canonical);
        assert_eq!(game.node_count() as u64, 2 * n + 13);
        let concrete = (n << n) + 5 * n * n + 2 * n + 1;
        assert_eq!(game.concrete_node_count(), Count::from(concrete));
    }
}

#[test]
fn commitments_can_take_several_words() {
    for n in [63, 64, 65, 257] {
        assert_plain(&net(DIAL, &format!("n={n}")), Rules::Adam);
    }
}

#[test]
#[ignore = "a long run, which `.ci/run` makes"]
fn the_widest_commitments_are_built() {
    let game = build(&net(DIAL, "n=4096"), Rules::Adam, Reduction::None);
    assert_eq!(game.node_count(), 4 * 4096 + 2);
}

#[test]
fn what_cannot_be_built_is_refused_by_name() {
    let control = Control::default();
    let message = |net, rules, way| refusal(&net, rules, way, &control).to_string();
    assert_eq!(
        message(net(DIAL, "n=4097"), Rules::Adam, Reduction::None),
        "reached the limit of 4096 transitions in the postsets of one marking"
    );
    assert_eq!(
        message(
            example("whac-a-mole", "n=9"),
            Rules::Adam,
            Reduction::Membership
        ),
        "reached the limit of 100000 symmetries for membership tests"
    );
    assert_eq!(
        refusal(&net(DIAL, ""), Rules::Exact, Reduction::None, &control),
        TwoPlayerGameError::UnsupportedRules(Rules::Exact)
    );
}

#[test]
fn a_way_out_of_the_class_replays_in_concrete_colours() {
    let game = |last: &str| {
        format!(
            "class C = c[4]
             var x, y : C
             env Start, Extra
             env One : C
             env Two : C * C
             sys Used : C
             init Start
             first:  Start -> One(x), Used(x)
             second: One(x) -> Two(y, x), Used(y) if y != x
             third:  Two(y, x) -> One(y), {last}"
        )
    };
    for (last, violation) in [
        ("Used(x)", ClassViolation::Unsafe),
        ("Extra", ClassViolation::TwoEnv),
    ] {
        let net = net(game(last), "");
        for way in REDUCTIONS {
            let TwoPlayerGameError::Outside(outside) =
                refusal(&net, Rules::Paper, way, &Control::default())
            else {
                panic!("{last} leaves the class");
            };
            assert_eq!(
                (outside.violation(), outside.firings().len()),
                (violation, 3)
            );
            assert_replays(net.pt(), &outside);
        }
    }
}

#[test]
fn a_loop_of_the_system_is_lost() {
    let net = net("sys A, B\ninit A\nthere: A -> B\nback: B -> A", "");
    for rules in [Rules::Paper, Rules::Adam] {
        assert_plain(&net, rules);
        let game = build(&net, rules, Reduction::Canonical);
        assert_eq!(game.winner(), Player::Environment);
    }
}

#[test]
fn limits_hold_inside_one_resolution() {
    // The initial nodes have 2^60 and 2^144 resolutions; the second's group is too large to list.
    for net in [net(DIAL, "n=60"), example("client-server", "n=12")] {
        let time = Duration::from_millis(20);
        for (limits, limit) in [
            (Limits::default().with_nodes(300), Limit::Nodes(300)),
            (
                Limits::default().with_memory(1 << 18),
                Limit::Memory(1 << 18),
            ),
            (Limits::default().with_time(time), Limit::Time(time)),
        ] {
            for way in [Reduction::Canonical, Reduction::None] {
                let control = Control::new(limits.clone()).with_threads(2);
                let TwoPlayerGameError::Stopped(stopped) =
                    refusal(&net, Rules::Paper, way, &control)
                else {
                    panic!("{limit} is not honoured");
                };
                assert_eq!(stopped.reason(), StopReason::Limit(limit));
            }
        }
    }
}

#[test]
fn the_limit_on_nodes_is_exact() {
    let net = example("client-server", "n=3");
    for (nodes, fits) in [(7738, true), (7737, false)] {
        let control = Control::new(Limits::default().with_nodes(nodes));
        let built = TwoPlayerGame::build(&net, Rules::Adam, Reduction::Canonical, &control);
        assert_eq!(built.is_ok(), fits);
    }
}

#[test]
fn it_can_be_cancelled_from_the_progress_callback() {
    let flag = Arc::new(AtomicBool::new(false));
    let control = Control::default()
        .with_cancel_flag(Arc::clone(&flag))
        .with_progress(move |_| flag.store(true, Ordering::Relaxed));
    let net = example("client-server", "n=6");
    let TwoPlayerGameError::Stopped(stopped) =
        refusal(&net, Rules::Adam, Reduction::Canonical, &control)
    else {
        panic!("it is not cancelled");
    };
    assert_eq!(stopped.reason(), StopReason::Cancelled);
    assert_eq!(stopped.progress().phase, Phase::Exploring);
}
