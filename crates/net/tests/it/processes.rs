//! Processes, actions, fairness and progress goals of P/T games and represented nets.

use petrisynth_net::{
    Control, PlaceId, ProcessId, ProgressGoal, PtNetBuilder, PtNetError, RepresentedNet, Statement,
    TransitionId, arbitrary, reach,
};

use proptest::prelude::*;

use crate::models::represent;
use crate::{Outcome, seeded};

/// A controller that resets a bit without reading it, and a plant that sets the bit.
struct Reset {
    builder: PtNetBuilder,
    controller: ProcessId,
    /// `Ready`, `Done`, `Low` and `High`.
    places: [PlaceId; 4],
    /// `reset_low`, `set` and `reset_high`.
    transitions: [TransitionId; 3],
}

fn reset() -> Reset {
    let mut builder = PtNetBuilder::new("reset");
    let places = ["Ready", "Done", "Low", "High"].map(|name| builder.add_place(name));
    let transitions = ["reset_low", "set", "reset_high"].map(|name| builder.add_transition(name));
    let ([ready, done, low, high], [from_low, set, from_high]) = (places, transitions);
    let controller = builder.add_process("Controller");
    (builder.set_process(done, controller)).set_process(ready, controller);
    (builder.set_initial_tokens(ready, 1)).set_initial_tokens(low, 1);
    builder.add_input(set, low, 1).add_output(set, high, 1);
    builder.set_uncontrollable(set, true);
    for (t, old) in [(from_low, low), (from_high, high)] {
        builder.add_input(t, ready, 1).add_input(t, old, 1);
        builder.add_output(t, done, 1).add_output(t, low, 1);
        builder.set_action(t, "reset").set_fair(t, true);
    }
    builder.add_progress_goal(ProgressGoal::eventually([[(done, 1)]]));
    Reset {
        builder,
        controller,
        places,
        transitions,
    }
}

#[test]
fn a_game_gives_back_its_statements() -> Outcome {
    let game = reset();
    let (net, [from_low, set, from_high]) = (game.builder.build()?, game.transitions);
    assert!(net.statements().eq(Statement::ALL.iter().copied()));
    assert!(net.has_goals() && net.is_game());
    assert_eq!(net.find_process("Controller"), Some(game.controller));
    assert_eq!(net.process_places(game.controller), &game.places[..2]);
    assert_eq!(net.process_of(game.places[2]), None);
    assert!(
        net.actions()
            .map(|a| net.action_name(a))
            .eq(["reset", "set"])
    );
    let action = net.action_of(from_high);
    assert!(net.action_transitions(action).eq([from_low, from_high]));
    assert_eq!(net.find_action("reset"), Some(action));
    assert!(net.transitions().filter(|&t| !net.is_fair(t)).eq([set]));
    assert!(
        net.transitions()
            .filter(|&t| net.is_uncontrollable(t))
            .eq([set])
    );

    let causal = net.without_processes();
    assert!(causal.statements().eq(Statement::ALL[2..].iter().copied()));
    assert!(
        causal
            .action_transitions(causal.action_of(from_high))
            .eq([from_high])
    );
    assert!(net.with_all_fair().is_fair(set));
    Ok(())
}

#[test]
fn a_progress_goal_has_one_form() {
    let [p, q] = [0, 1].map(PlaceId::new);
    let alternatives = [vec![(q, 1)], vec![(p, 1), (q, 0)], vec![(q, 1)]];
    let goal = ProgressGoal::whenever([(q, 1), (p, 1), (q, 1)], alternatives);
    assert_eq!(goal.trigger(), Some(&[(p, 1), (q, 2)][..]));
    assert!(goal.alternatives().eq([[(p, 1)], [(q, 1)]]));
    let always = ProgressGoal::always_eventually([[(p, 1)]]);
    assert_eq!(always.trigger(), Some(&[][..]));
}

#[test]
fn wrong_declarations_are_refused() {
    let refusal = |change: fn(&mut Reset)| {
        let mut game = reset();
        change(&mut game);
        game.builder.build().unwrap_err().to_string()
    };
    assert_eq!(
        refusal(|g| {
            let other = g.builder.add_process("Other");
            g.builder.set_process(g.places[1], other);
        }),
        "place `Done` is in two processes, `Controller` and `Other`"
    );
    assert_eq!(
        refusal(|g| _ = g.builder.set_initial_tokens(g.places[1], 1)),
        "process `Controller` has two tokens in the initial marking"
    );
    let on_one_side = "process `Controller` has two tokens on one side of transition `reset_high`";
    assert_eq!(
        refusal(|g| _ = g.builder.add_input(g.transitions[2], g.places[1], 1)),
        on_one_side
    );
    assert_eq!(
        refusal(|g| _ = g.builder.add_output(g.transitions[2], g.places[1], 1)),
        on_one_side
    );
    assert_eq!(
        refusal(|g| _ = g.builder.set_fair(g.transitions[0], false)),
        "`reset_high` differs from another transition of action `reset` in being `fair`"
    );
    assert_eq!(
        refusal(|g| _ = g.builder.set_uncontrollable(g.transitions[0], true)),
        "`reset_high` differs from another transition of action `reset` in being `uncontrollable`"
    );
    assert_eq!(
        refusal(|g| _ = g.builder.add_process("Controller")),
        "two processes are named `Controller`"
    );
    assert_eq!(
        refusal(|g| _ = g.builder.add_process("Idle")),
        "process `Idle` has no place"
    );
    assert_eq!(
        refusal(|g| _ = g.builder.set_process(g.places[2], ProcessId::new(1))),
        PtNetError::UnknownNode.to_string()
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn random_games_are_safe_and_their_symmetries_keep_all_statements(game in arbitrary::process_game()) {
        let net = represent(&game);
        let pt = net.pt();
        prop_assert!(reach(&net, &Control::default())?.is_safe());
        for symmetry in net.signature().symmetries() {
            for p in pt.places() {
                let image = pt.process_of(p).map(|q| net.permute_process(&symmetry, q));
                prop_assert_eq!(pt.process_of(net.permute_place(&symmetry, p)), image);
            }
            for t in pt.transitions() {
                let image = net.permute_action(&symmetry, pt.action_of(t));
                prop_assert_eq!(pt.action_of(net.permute_transition(&symmetry, t)), image);
            }
            for goal in pt.progress_goals() {
                let image = pt.progress_goal(goal).map_places(|p| net.permute_place(&symmetry, p));
                prop_assert_eq!(pt.progress_goal(net.permute_progress_goal(&symmetry, goal)), &image);
            }
        }
    }

    #[test]
    fn a_variant_is_the_game_that_its_symmetric_net_stands_for(game in arbitrary::process_game()) {
        let net = represent(&game);
        let itself = RepresentedNet::from(net.pt());
        prop_assert_eq!(itself.pt(), net.pt());
        for variant in [net.without_processes(), net.with_all_fair()] {
            let anew = represent(variant.symmetric());
            prop_assert_eq!(anew.pt(), variant.pt());
        }
    }
}
