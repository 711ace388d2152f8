//! Converting never changes the game: not its P/T net, not the names there, not its symmetries.

use std::fs;

use petrisynth_formats::{
    ReadOptions, Warning, WarningKind, read, write_apt, write_hlpg, write_json, write_pnml,
    write_pt_pnml,
};
use petrisynth_net::{
    Control, GoalKind, Guard, Limits, RepresentedNet, SymmetricNet, SymmetricNetBuilder, Term,
    arbitrary,
};
use proptest::prelude::*;

use crate::common::{document, flows, goals, places, represented, seeded, statements, written};
use crate::corpus::{corpus, families};

/// All of a P/T game but its transitions without arcs, which reading a game drops.
fn game(net: &RepresentedNet) -> (Vec<String>, Vec<String>) {
    let mut flows = flows(net.pt());
    flows.retain(|flow| !flow.ends_with(":  ->"));
    let mut goals = goals(net.pt());
    goals.sort();
    (
        places(net.pt()),
        [flows, goals, statements(net.pt())].concat(),
    )
}

fn through_hlpg(net: &SymmetricNet) -> SymmetricNet {
    document(written(|out| write_hlpg(net, out))).into_net()
}

fn through_pnml(net: &SymmetricNet) -> SymmetricNet {
    document(written(|out| write_pnml(net, out))).into_net()
}

pub(crate) fn assert_survives(net: &SymmetricNet, original: &RepresentedNet) {
    let (hlpg, pnml) = (through_hlpg(net), through_pnml(net));
    let expected = game(original);
    for copy in [through_pnml(&hlpg), through_hlpg(&pnml), hlpg, pnml] {
        let dropped = copy.transition_count() < net.transition_count();
        let copy = represented(&copy);
        assert_eq!(game(&copy), expected, "{}", net.name());
        assert!(
            dropped || copy.signature().symmetry_count() == original.signature().symmetry_count()
        );
    }
    let pt = original.pt();
    let plain = [
        written(|out| write_apt(pt, out)),
        written(|out| write_json(pt, out)),
        written(|out| write_pt_pnml(pt, out)),
        written(|out| write_hlpg(&pt.into(), out)),
        written(|out| write_pnml(&pt.into(), out)),
    ];
    for copy in plain.map(document) {
        let mut kinds = copy.warnings().iter().map(Warning::kind);
        assert!(kinds.all(|kind| kind == WarningKind::IsolatedTransition));
        assert_eq!(game(&represented(copy.net())), expected, "{}", net.name());
    }
}

#[test]
fn the_families_and_the_corpus_survive() {
    let small = Control::new(Limits::default().with_transitions(2_000).with_places(2_000));
    for path in families().into_iter().chain(corpus()) {
        let Ok(document) = read(&fs::read(&path).unwrap(), &ReadOptions::new()) else {
            continue;
        };
        let net = document.net();
        match RepresentedNet::new(net, &small) {
            Ok(original) => assert_survives(net, &original),
            // Too large to expand in a quick test, so only the high-level nodes are compared.
            Err(_) => {
                let copy = through_hlpg(&through_pnml(net));
                assert!(
                    net.places()
                        .all(|p| copy.place_sort(p) == net.place_sort(p)),
                    "{path:?}"
                );
                assert!(
                    net.transitions()
                        .all(|t| copy.mode_variables(t) == net.mode_variables(t)),
                    "{path:?}"
                );
            }
        }
    }
}

/// Names that are keywords, numbers, markup, or each other but for a sign.
pub(crate) fn awkward_name() -> impl Strategy<Value = String> {
    let listed = [
        "if",
        "env",
        "bad",
        "init",
        "not",
        "true",
        "succ",
        "cyclic",
        "in",
        "dot",
        "0",
        "1",
        "2",
        "007",
        "-1",
        "c1",
        "c2",
        "a b",
        "a_b",
        "a-b",
        " a",
        "a ",
        "a\nb",
        "a\r",
        "\"",
        "\\",
        "]]>",
        "<&>",
        "&amp;",
        "//",
        "/*",
        "x:N",
        "é",
        "e\u{301}",
        "门",
        "arc-1",
        "\u{338}",
        "\u{FEFF}",
        "\u{2028}",
        "or",
        "some",
        "fair",
        "eventually",
    ];
    prop_oneof![4 => proptest::sample::select(listed.to_vec()).prop_map(str::to_owned), 1 => "[ -~¡-ÿ]{1,4}"]
}

fn distinct(count: usize) -> impl Strategy<Value = Vec<String>> {
    proptest::collection::btree_set(awkward_name(), count)
        .prop_map(Vec::from_iter)
        .prop_shuffle()
}

/// A net in which each name stands at every kind of spot.
fn net_named(
    colours: &[String],
    nodes: &[String],
    others: &[String],
) -> Result<SymmetricNet, petrisynth_net::SymmetricNetError> {
    let mut builder = SymmetricNetBuilder::new(&others[0]);
    let a = builder.add_class(&others[0], &colours[..3])?;
    let b = builder.add_class(&others[1], &colours[1..])?;
    builder.set_cyclic(a)?;
    let (a0, a1, b0) = (
        builder.colour(a, 0).unwrap(),
        builder.colour(a, 1).unwrap(),
        builder.colour(b, 0).unwrap(),
    );
    let some = builder.add_subclass(&others[2], a, [a0, a1])?;
    let (x, y) = (
        builder.add_variable(&others[3], a)?,
        builder.add_variable(&others[4], b)?,
    );
    let plain = builder.add_place(&nodes[0], &[])?;
    let pair = builder.add_place(&nodes[1], &[a, b])?;
    builder
        .set_env(plain, true)?
        .set_bad(plain, true)?
        .add_initial_tokens(plain, ())?;
    builder.add_initial_tokens(pair, (Term::All(a) - a1, b0))?;
    let (t, u) = (
        builder.add_transition(&nodes[1]),
        builder.add_transition(&nodes[2]),
    );
    builder.add_input(t, plain, ())?.add_output(u, plain, ())?;
    builder
        .add_input(u, pair, (x.succ(), y))?
        .add_output(u, pair, (some, 2 * Term::from(b0)))?;
    builder.add_guard(
        u,
        Guard::member(x, some) & !Guard::equal(a0, a1) | Guard::equal(b0, y),
    )?;
    let process = builder.add_process(&nodes[0], &[])?;
    let goal = builder.add_goal(GoalKind::Whenever);
    builder
        .add_process_part(process, plain, (), Guard::TRUE)?
        .set_hidden(y, true)?
        .set_fair(u, true)?
        .set_uncontrollable(t, true)?
        .set_action(t, &nodes[0])?
        .add_goal_tokens(goal, plain, ())?
        .add_goal_existential(goal, x)?
        .add_goal_alternative(goal, [(pair, (x, b0).into())])?
        .add_goal_alternative(goal, [(plain, Term::DOT)])?;
    Ok(builder.build())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn random_nets_survive(net in prop_oneof![3 => arbitrary::symmetric_net(), 1 => arbitrary::game()]) {
        assert_survives(&net, &represented(&net));
    }

    #[test]
    fn random_games_with_processes_survive(net in arbitrary::process_game()) {
        assert_survives(&net, &represented(&net));
    }

    #[test]
    fn awkward_names_survive(
        colours in distinct(4),
        nodes in distinct(3),
        others in proptest::collection::vec(awkward_name(), 5),
    ) {
        let net = net_named(&colours, &nodes, &others)?;
        assert_survives(&net, &represented(&net));
        for copy in [through_hlpg(&net), through_pnml(&net)] {
            prop_assert_eq!(copy.name(), net.name());
            prop_assert!(copy.places().all(|place| copy.place_name(place) == net.place_name(place)));
        }
    }
}

#[test]
fn repeated_and_empty_names_are_told_apart() {
    let same = |count| vec![String::new(); count];
    let net = net_named(&same(4), &same(3), &same(5)).unwrap();
    let size = |net: &SymmetricNet| {
        let net = represented(net);
        (
            net.pt().place_count(),
            net.pt().transition_count(),
            net.pt().arc_count(),
        )
    };
    assert_eq!(size(&through_hlpg(&net)), size(&net));
    assert_eq!(size(&through_pnml(&net)), size(&net));
}
