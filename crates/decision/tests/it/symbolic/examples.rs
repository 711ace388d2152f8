//! The worked examples of the paper, and the cases in which it needs a correction.

use std::collections::BTreeSet;
use std::error::Error;

use petrisynth_canon::Instance;
use petrisynth_decision::{
    CommitmentSet, Decision, DecisionSet, Representation, StepError, SymbolicMode,
};
use petrisynth_net::{
    ClassId, Control, Guard, RepresentedNet, SymmetricNetBuilder, VariableId, numbered,
};

/// A net over one class `c1`, `c2`, … with two variables.
fn net_over(
    size: usize,
    describe: impl FnOnce(
        &mut SymmetricNetBuilder,
        ClassId,
        [VariableId; 2],
    ) -> Result<(), Box<dyn Error>>,
) -> RepresentedNet {
    let mut builder = SymmetricNetBuilder::new("example");
    let class = builder.add_class("C", numbered("c", size)).unwrap();
    let variables = ["x", "y"].map(|name| builder.add_variable(name, class).unwrap());
    describe(&mut builder, class, variables).unwrap();
    RepresentedNet::new(&builder.build(), &Control::default()).unwrap()
}

/// The paper's running example, with three computers.
fn client_server() -> RepresentedNet {
    net_over(3, |b, c, [x, y]| {
        let env = b.add_place("Env", &[])?;
        let [i, r, sys, host, bad] =
            ["I", "R", "Sys", "H", "B"].map(|p| b.add_place(p, &[c]).unwrap());
        let asking = b.add_place("A", &[c, c])?;
        b.set_env(env, true)?
            .set_env(i, true)?
            .set_env(r, true)?
            .set_bad(bad, true)?;
        b.add_initial_tokens(env, ())?.add_initial_tokens(sys, c)?;
        let [d, inf, a, fail, h] = ["d", "inf", "a", "b", "h"].map(|t| b.add_transition(t));
        b.add_input(d, env, ())?.add_output(d, i, x)?;
        b.add_input(inf, i, x)?.add_input(inf, sys, c)?;
        b.add_output(inf, r, x)?.add_output(inf, sys, c)?;
        b.add_input(a, sys, y)?.add_output(a, asking, (y, x))?;
        b.add_input(fail, asking, (y, x))?
            .add_output(fail, bad, y)?;
        b.add_input(h, r, x)?
            .add_input(h, asking, (c, x))?
            .add_output(h, host, x)?;
        Ok(())
    })
}

/// The decision set with tokens such as `Sys_c1 ⊤` and `R_c1 h_c1`.
fn set(net: &RepresentedNet, tokens: &[&str]) -> DecisionSet {
    let token = |text: &&str| {
        let mut words = text.split(' ');
        let place = net.pt().find_place(words.next().unwrap()).unwrap();
        let allowed = words.map(|name| net.pt().find_transition(name).unwrap());
        (
            place,
            if text.ends_with('⊤') {
                Decision::Top
            } else {
                Decision::Committed(allowed.collect())
            },
        )
    };
    DecisionSet::new(tokens.iter().map(token)).unwrap()
}

fn canonical(net: &RepresentedNet, tokens: &[&str]) -> Representation {
    Representation::new(net, &set(net, tokens))
        .unwrap()
        .canonical()
}

fn cardinalities(representation: &Representation) -> Vec<usize> {
    let dynamic = representation.dynamic();
    let mut sizes: Vec<_> = dynamic
        .subclasses()
        .map(|id| dynamic.subclass(id).cardinality())
        .collect();
    sizes.sort_unstable();
    sizes
}

const WAITING: [&str; 4] = [
    "I_c1 inf_c1",
    "Sys_c1 inf_c1 inf_c2 inf_c3",
    "Sys_c2 inf_c1 inf_c2 inf_c3",
    "Sys_c3 inf_c1 inf_c2 inf_c3",
];
const INFORMED: [&str; 4] = ["R_c1 h_c1", "Sys_c1 ⊤", "Sys_c2 ⊤", "Sys_c3 ⊤"];
const DECIDED: [&str; 4] = [
    "R_c1 h_c1",
    "Sys_c1 a_c1_c1",
    "Sys_c2 a_c2_c1",
    "Sys_c3 a_c3_c1",
];

#[test]
fn the_sequence_of_decision_sets() {
    let net = client_server();
    let pt = net.pt();
    let transition = |name: &str| pt.find_transition(name).unwrap();
    let listening = CommitmentSet::from_iter(["inf_c1", "inf_c2", "inf_c3"].map(transition));
    let start = DecisionSet::initial(pt)
        .unwrap()
        .resolved_with(|_| listening.clone());
    let waiting = start.fire(pt, transition("d_c1")).unwrap();
    assert_eq!(waiting, set(&net, &WAITING));
    let informed = waiting.fire(pt, transition("inf_c1")).unwrap();
    assert_eq!(informed, set(&net, &INFORMED));
    let mut resolutions = Representation::new(&net, &informed)
        .unwrap()
        .resolutions(&net);
    let decided = canonical(&net, &DECIDED);
    assert!(resolutions.any(|next| next == decided));
}

#[test]
fn the_two_other_computers_merge() {
    let net = client_server();
    let naive = Representation::new(&net, &set(&net, &INFORMED)).unwrap();
    let contexts: Vec<_> = naive
        .dynamic()
        .subclasses()
        .map(|id| naive.dynamic().context(id))
        .collect();
    assert!(contexts[0] != contexts[1] && contexts[1] == contexts[2]);
    assert_eq!(
        naive.minimal().display(&net).to_string(),
        "{(R(Z1), {h(Z1)}), (Sys(Z1), ⊤), (Sys(Z2), ⊤)} with |Z1| = 1, |Z2| = 2"
    );

    let canonical = naive.canonical();
    let assignments = canonical.dynamic().assignments();
    let members: BTreeSet<_> = assignments
        .map(|a| canonical.instantiate(&net, &a).unwrap())
        .collect();
    let with_host = |host| set(&net, &[host, INFORMED[1], INFORMED[2], INFORMED[3]]);
    assert_eq!(
        members,
        ["R_c1 h_c1", "R_c2 h_c2", "R_c3 h_c3"]
            .map(with_host)
            .into()
    );
}

#[test]
fn the_symbolic_firing_and_its_resolution() {
    let net = client_server();
    let waiting = canonical(&net, &WAITING);
    assert_eq!(cardinalities(&waiting), [1, 2]);
    let [inf] = &waiting.enabled(&net)[..] else {
        panic!("only the host's mode is enabled")
    };
    assert_eq!(
        waiting
            .dynamic()
            .subclass(inf.instances()[0].subclass())
            .cardinality(),
        1
    );
    assert_eq!(waiting.fire(&net, inf).unwrap(), canonical(&net, &INFORMED));
    // The paper prints 2 for these three.
    assert_eq!(cardinalities(&canonical(&net, &DECIDED)), [1, 1, 1]);
}

#[test]
fn a_mode_that_names_nothing_is_not_enabled() {
    let net = client_server();
    let waiting = canonical(&net, &WAITING);
    let inf = waiting.enabled(&net).remove(0);
    let beyond = Instance::new(inf.instances()[0].subclass(), 1);
    for instances in [vec![], vec![beyond], inf.instances().repeat(2)] {
        let mode = SymbolicMode::new(inf.transition(), instances);
        assert_eq!(waiting.fire(&net, &mode), Err(StepError::NotEnabled));
    }
}

#[test]
fn cardinalities_take_part_in_the_order() {
    let net = client_server();
    let star = |centre: usize| {
        let others = (1..=3).filter(|&other| other != centre);
        let tokens: Vec<_> = others
            .flat_map(|other| {
                [
                    format!("A_c{centre}_c{other} ⊤"),
                    format!("A_c{other}_c{centre} ⊤"),
                ]
            })
            .collect();
        let tokens: Vec<_> = tokens.iter().map(String::as_str).collect();
        Representation::new(&net, &set(&net, &tokens))
            .unwrap()
            .minimal()
    };
    let (first, last) = (star(1), star(3));
    assert!(first.tokens(&net) == last.tokens(&net) && first != last);
    assert_eq!(first.canonical(), last.canonical());
}

#[test]
fn a_guard_can_force_a_firing_to_split_more_than_its_instances() {
    let net = net_over(3, |b, c, [x, y]| {
        let [before, after] = ["Before", "After"].map(|p| b.add_place(p, &[]).unwrap());
        let pair = b.add_place("Pair", &[c, c])?;
        let [go, pick] = ["go", "pick"].map(|t| b.add_transition(t));
        b.set_env(before, true)?.set_env(after, true)?;
        b.add_input(go, before, ())?.add_output(go, after, ())?;
        b.add_input(pick, after, ())?
            .add_output(pick, pair, (x, y))?;
        b.add_guard(pick, Guard::not_equal(x, y))?;
        Ok(())
    });
    let before = canonical(&net, &["Before go"]);
    let after = before.fire(&net, &before.enabled(&net)[0]).unwrap();
    assert_eq!(
        (cardinalities(&before), cardinalities(&after)),
        (vec![3], vec![1, 1, 1])
    );
    assert_eq!(after.enabled(&net).len(), 6);
}

#[test]
fn each_position_of_an_arc_is_a_symbolic_mode() {
    let net = net_over(4, |b, c, [x, _]| {
        let (busy, free) = (b.add_place("Busy", &[c])?, b.add_place("Free", &[])?);
        let next = b.add_transition("next");
        b.set_cyclic(c)?
            .add_input(next, free, ())?
            .add_output(next, busy, x.succ())?;
        b.add_output(next, busy, x)?;
        Ok(())
    });
    let ring = canonical(&net, &["Busy_c1", "Free next_c1 next_c2 next_c3 next_c4"]);
    assert_eq!(cardinalities(&ring), [1, 3]);
    let modes = ring.enabled(&net);
    // The arc's last position, unlike its first two, is followed by the busy colour.
    let safe = modes.iter().filter(|mode| ring.fire(&net, mode).is_ok());
    let positions: Vec<_> = safe.map(|mode| mode.instances()[0].element()).collect();
    assert_eq!((modes.len(), positions), (4, vec![0, 1]));
}

#[test]
fn forty_alike_tokens_have_forty_one_resolutions() {
    let net = net_over(40, |b, c, [x, _]| {
        let (idle, leave) = (b.add_place("Idle", &[c])?, b.add_transition("leave"));
        b.add_initial_tokens(idle, c)?.add_input(leave, idle, x)?;
        Ok(())
    });
    let start = Representation::new(&net, &DecisionSet::initial(net.pt()).unwrap()).unwrap();
    assert_eq!(start.resolutions(&net).count(), 41);
}
