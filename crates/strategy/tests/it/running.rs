//! Strategies as controllers and as automata.

use std::collections::BTreeSet;

use petrisynth_game::Method;
use petrisynth_net::{Control, Marking, PtNet, RepresentedNet};
use petrisynth_strategy::{Automaton, Controller, ControllerError, LabelError, Token, shrink};
use proptest::prelude::*;

use crate::support::*;

/// Plays the controller at random, and the strategy net beside it by its labels.
fn assert_runs_as_the_net(game: &PtNet, strategy: &PtNet, seed: u64) {
    let controller = Controller::new(game, strategy).unwrap();
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut tokens, mut marking) = (
        controller.initial_tokens().to_vec(),
        strategy.initial_marking(),
    );
    let original = |t| {
        game.find_transition(strategy.transition_label(t).unwrap())
            .unwrap()
    };
    for _ in 0..40 {
        let labels = marking
            .marked()
            .iter()
            .map(|&(p, _)| strategy.place_label(p).unwrap());
        let marked: Marking = labels.map(|l| (game.find_place(l).unwrap(), 1)).collect();
        assert_eq!(
            marked,
            tokens.iter().map(|token| (token.place(), 1)).collect()
        );

        let willing = |t| {
            tokens
                .iter()
                .copied()
                .filter(|&x| controller.allows(x, t))
                .collect::<Vec<_>>()
        };
        let allowed = game
            .transitions()
            .filter(|&t| willing(t).len() == game.preset(t).len());
        let enabled: Vec<_> = marking.enabled_transitions(strategy).collect();
        let labels: BTreeSet<_> = enabled.iter().map(|&t| original(t)).collect();
        assert_eq!(labels, allowed.collect());

        let Some(t) = random.choice(enabled) else {
            return;
        };
        let mut taken = willing(original(t));
        random.shuffle(&mut taken);
        tokens.retain(|token| !taken.contains(token));
        tokens.extend(controller.fire(original(t), &taken).unwrap());
        marking.fire(strategy, t).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn translated_plans_win_and_their_controllers_play_alike(game in random_game(), seed: u64) {
        let game = game.represented();
        for plan in [Method::Search, Method::Full].map(|method| quick_plan(game, method)).iter().flatten() {
            assert_runs_as_the_net(game.pt(), &translated(game, plan), seed);
        }
    }

    #[test]
    fn each_step_of_an_automaton_is_one_of_the_controller(game in random_game()) {
        let game = game.represented();
        let Some(plan) = quick_plan(game, Method::Search) else { return Ok(()) };
        let controller = Controller::new(game.pt(), &translated(game, &plan)).unwrap();
        for start in controller.initial_tokens() {
            let automaton =
                Automaton::new(game, &controller, start.place(), &Control::default()).unwrap();
            prop_assert_eq!(automaton.states()[0].token(), *start);
            for state in automaton.states().iter().filter(|s| !game.pt().is_env(s.place())) {
                let steps = state.steps().iter().flat_map(|step| step.transitions());
                let steps = Vec::from_iter(steps.copied().collect::<BTreeSet<_>>());
                prop_assert_eq!(steps, controller.allowed(state.token()));
                for step in state.steps() {
                    for (&t, &next) in step.transitions().iter().zip(step.targets().iter().cycle()) {
                        let place = automaton.states()[next].place();
                        prop_assert!(game.pt().postset(t).contains(&(place, 1)));
                    }
                }
            }
        }
    }
}

#[test]
fn a_net_of_another_game_is_not_shrunk_and_makes_no_controller() {
    let (game, other) = (example("whac-a-mole", "n=2"), example("whac-a-mole", "n=3"));
    let foreign = strategy(&other);
    assert_eq!(
        shrink(&game, &foreign, &Control::default()).unwrap(),
        foreign
    );
    assert!(matches!(
        Controller::new(game.pt(), &foreign),
        Err(LabelError::Place(_))
    ));
    let swapped = Controller::new(&foreign, other.pt());
    assert_eq!(swapped.unwrap_err(), LabelError::Place("Hidden".to_owned()));
}

#[test]
fn a_controller_refuses_wrong_tokens() {
    let game = example("whac-a-mole", "n=2");
    let controller = Controller::new(game.pt(), &strategy(&game)).unwrap();
    let [show, hit, miss, matches] = transitions(&game, "show_h1 hit_h1 hit_h2 match_h1")[..]
    else {
        unreachable!()
    };
    let [mole, arm]: [Token; 2] = controller
        .fire(show, controller.initial_tokens())
        .unwrap()
        .try_into()
        .unwrap();
    assert_eq!(controller.allowed(arm), [hit]);
    assert_eq!(
        controller.fire(miss, &[arm]),
        Err(ControllerError::Refused(arm))
    );
    assert_eq!(
        controller.fire(hit, &[arm, arm]),
        Err(ControllerError::WrongTokens)
    );
    assert_eq!(
        controller.fire(matches, &[mole]),
        Err(ControllerError::WrongTokens)
    );

    let other = example("client-server", "n=5");
    let other = Controller::new(other.pt(), &strategy(&other)).unwrap();
    let foreign = *other.initial_tokens().last().unwrap();
    assert_eq!(
        controller.fire(hit, &[foreign]),
        Err(ControllerError::ForeignToken(foreign))
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_token_works_with_a_controller_made_later() {
    let game = example("client-server", "n=2");
    let [first, second] = [(); 2].map(|()| Controller::new(game.pt(), &strategy(&game)).unwrap());
    let stored = serde_json::to_string(first.initial_tokens()).unwrap();
    let tokens: Vec<Token> = serde_json::from_str(&stored).unwrap();
    assert_eq!(
        second.allowed(tokens[1]),
        transitions(&game, "inf_c1 inf_c2")
    );
}

fn automaton(game: &RepresentedNet, start: &str) -> Automaton {
    let controller = Controller::new(game.pt(), &strategy(game)).unwrap();
    Automaton::new(game, &controller, place(game, start), &Control::default()).unwrap()
}

#[test]
fn an_automaton_says_what_its_token_remembers_allows_and_meets() {
    let expected = "\
state 1: Sys(c1), at the start
  allows inf(x=c1), meets I(c1), Sys(c2) -> state 2
  allows inf(x=c2), meets I(c2), Sys(c2) -> state 3
state 2: Sys(c1), remembers inf(x=c1)
  allows a(y=c1, x=c1) -> state 4
state 3: Sys(c1), remembers inf(x=c2)
  allows a(y=c1, x=c2) -> state 5
state 4: A(c1, c1)
  allows h(x=c1), meets R(c1), A(c2, c1) -> state 6
state 5: A(c1, c2)
  allows h(x=c2), meets R(c2), A(c2, c2) -> ends
state 6: H(c1)
  allows nothing
";
    assert_eq!(
        automaton(&example("client-server", "n=2"), "Sys_c1").to_string(),
        expected
    );
}

#[test]
fn an_automaton_follows_one_process_among_many() {
    let game = bench_game("protocols/crossing.hlpg", "n=3");
    let places = |start| {
        let automaton = automaton(&game, start);
        let places = automaton
            .states()
            .iter()
            .map(|state| game.pt().place_name(state.place()));
        Vec::from_iter(places.collect::<BTreeSet<_>>())
    };
    assert_eq!(places("Far_t2"), ["Far_t2", "Near_t2", "On_t2"]);
    assert_eq!(places("Up"), ["Down", "Gate", "Up"]);
    assert_eq!(places("Crash"), [""; 0]);
}
