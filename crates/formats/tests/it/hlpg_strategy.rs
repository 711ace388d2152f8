//! Strategies in `.hlpg`: their labels, and what the words `copies` and `remembers` mean elsewhere.

use petrisynth_formats::{ReadOptions, read, write_hlpg, write_hlpg_strategy};
use petrisynth_net::{Control, RepresentedNet, SymmetricNet};

use crate::common::{document, flows, represented};

const STRATEGY: &str = "strategy calls
    class C = c[2]
    var x, y : C
    env Env
    sys Sys : C
    sys Told copies Sys : C remembers C
    sys Arm remembers C
    init Env, Sys(C)
    inf: Env, Sys(C) -> Told(C, x), Arm(x)
    drop copies drop: Arm(x) ->
    a_2 copies a(y): Told(y, x) ->
    last copies b(c2, x): Arm(x) ->";

fn net(text: &str) -> SymmetricNet {
    read(text.as_bytes(), &ReadOptions::new())
        .unwrap()
        .into_net()
}

#[test]
fn labels_have_the_originals_colours_alone() {
    let represented = RepresentedNet::new(&net(STRATEGY), &Control::default()).unwrap();
    let pt = represented.pt();
    for (name, label) in [
        ("Env", "Env"),
        ("Sys_c2", "Sys_c2"),
        ("Told_c1_c2", "Sys_c1"),
        ("Arm_c1", "Arm"),
    ] {
        assert_eq!(pt.place_label(pt.find_place(name).unwrap()), Some(label));
    }
    for (name, label) in [
        ("inf_c2", "inf_c2"),
        ("drop_c1", "drop"),
        ("a_2_c2_c1", "a_c2"),
        ("last_c1", "b_c2_c1"),
    ] {
        assert_eq!(
            pt.transition_label(pt.find_transition(name).unwrap()),
            Some(label)
        );
    }
}

#[test]
fn labels_survive_writing() {
    let mut text = Vec::new();
    write_hlpg(&net(STRATEGY), &mut text).unwrap();
    assert_eq!(net(std::str::from_utf8(&text).unwrap()), net(STRATEGY));
}

#[test]
fn a_game_may_use_the_words_as_names() {
    let game = net("strategy: copies ->\n remembers\n sys copies\n sys remembers, strategy");
    assert!(!game.is_labelled());
    assert_eq!((game.place_count(), game.transition_count()), (3, 1));
}

#[test]
fn mistakes_are_errors() {
    for (text, message) in [
        ("sys A\nstrategy", "must be the first statement"),
        ("sys A copies B", "found `copies`"),
        ("strategy; sys A copies", "the name of the game's place"),
        ("strategy; sys A remembers D", "class `D`"),
        ("strategy; sys A; t copies u A ->", "`:`"),
        (
            "strategy; class C = c[2]; sys A; t copies u(C): A ->",
            "a single colour",
        ),
    ] {
        let error = read(text.as_bytes(), &ReadOptions::new())
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn a_strategy_without_its_first_line_is_told_to_add_it() {
    let (_, rest) = STRATEGY.split_once('\n').unwrap();
    let error = read(rest.as_bytes(), &ReadOptions::new()).unwrap_err();
    let help = error.diagnostic().help().unwrap();
    assert!(help.ends_with("starts with the line `strategy`"), "{help}");
}

#[test]
fn a_strategy_keeps_the_parameters_of_a_game_with_processes_and_definitions() {
    let shared = "param n = 3\nclass N = 0..n\nvar x : N\nhidden var h : N\ndefine low(a) = a < n - 1\n\
        sys A\nenv P : N\ninit A, P(n / 2)\n\
        turn: A, P(h) -> A, P((h + 1) % n)\nrest: A, P(x) -> P(x) if low(x)\n";
    let game = document(format!(
        "{shared}process Plc: A\nfair turn\neventually P(0)"
    ));
    let strategy = format!("strategy\n{shared}");
    let mut text = Vec::new();
    let free = write_hlpg_strategy(&net(&strategy), &game, &mut text).unwrap();
    assert_eq!(free, ["n"]);
    let larger = |text: &[u8]| {
        let copy = read(text, &ReadOptions::new().with_parameter("n", 7)).unwrap();
        flows(represented(copy.net()).pt())
    };
    assert_eq!(larger(&text), larger(strategy.as_bytes()));
}
