//! `Machines`, and the `Controller` and the `Automaton` of a game with processes.

use std::collections::BTreeSet;

use petrisynth::net::{Control, RepresentedNet};
use petrisynth::strategy::{
    Automaton, Controller, Machine, Machines, MachinesError, Owner, StepError,
};
use petrisynth::{Options, decide};

use super::cases::{Case, RING, WINNING};
use super::script::{Probe, scripts};
use crate::files::{example, net};

fn run(machine: &mut Machine, probe: Probe) {
    let before = machine.clone();
    match probe {
        Probe::Start(place) => {
            machine.reset();
            assert_eq!(machine.place(), place);
        }
        Probe::Allows(action) => {
            assert!(machine.allows(action));
            assert_eq!(machine.allowed().filter(|&a| a == action).count(), 1);
        }
        Probe::Refuses(action) => {
            assert!(!machine.allows(action) && machine.allowed().all(|a| a != action));
            assert_eq!(machine.step(action), Err(StepError::Impossible));
            assert_eq!(*machine, before);
        }
        Probe::Step(action, place) => {
            if let Err(error) = machine.step(action) {
                assert_eq!((error, &*machine), (StepError::PlaceNeeded, &before));
                machine.step_to(action, place).unwrap();
            }
            assert_eq!(machine.place(), place);
        }
    }
}

/// Whether no sequence of steps that both states have leads to different places or decisions.
fn can_merge(game: &RepresentedNet, machine: &Machine, one: usize, other: usize) -> bool {
    let (pt, mut classes) = (game.pt(), Vec::from_iter(0..machine.state_count()));
    let decisions = |state| {
        let is_chosen = |a: &_| pt.action_transitions(*a).all(|t| !pt.is_uncontrollable(t));
        let place = machine.place_in(state);
        let actions = machine.steps_in(state).map(|step| step.0).filter(is_chosen);
        (
            place,
            place
                .filter(|&p| !pt.is_env(p))
                .map(|_| BTreeSet::from_iter(actions)),
        )
    };
    let mut pair = Some((one, other));
    while let Some((one, other)) = pair {
        if decisions(one) != decisions(other) {
            return false;
        }
        let (old, new) = (classes[one], classes[other]);
        (classes.iter_mut().filter(|class| **class == old)).for_each(|class| *class = new);
        let steps = (0..classes.len()).flat_map(|s| machine.steps_in(s).map(move |step| (s, step)));
        let steps = Vec::from_iter(
            steps.map(|(s, (a, next))| ((classes[s], a, machine.place_in(next)), next)),
        );
        let pairs = steps.iter().flat_map(|a| steps.iter().map(move |b| (a, b)));
        let mut open = pairs.filter(|(a, b)| a.0 == b.0 && classes[a.1] != classes[b.1]);
        pair = open.next().map(|(a, b)| (a.1, b.1));
    }
    true
}

#[test]
fn machines_are_minimal_and_run_in_step_with_the_controller() {
    let (mut outside, mut shared, mut merged) = (0, 0, 0);
    for case in &*WINNING {
        println!("{}", case.name);
        let machines = Vec::from_iter(case.machines());
        let owners = Vec::from_iter(machines.iter().map(Machine::owner));
        for (machine, script) in machines.iter().zip(scripts(case, &owners)) {
            let mut running = machine.clone();
            script
                .into_iter()
                .for_each(|probe| run(&mut running, probe));
            for one in 0..machine.state_count() {
                assert!((0..one).all(|other| !can_merge(&case.game, machine, one, other)));
            }
        }
        let states: usize = machines.iter().map(Machine::state_count).sum();
        let pt = case.game.pt();
        let originals = case
            .strategy
            .places()
            .map(|p| case.strategy.place_label(p).unwrap());
        let copies = originals.filter(|name| pt.process_of(pt.find_place(name).unwrap()).is_some());
        merged += usize::from(states < copies.count());
        outside += usize::from(owners.iter().any(|owner| matches!(owner, Owner::Place(_))));
        shared += usize::from(
            machines
                .windows(2)
                .any(|two| two[0].shares_table_with(&two[1])),
        );
    }
    assert!(
        outside > 0 && shared > 3 && merged > 3,
        "{outside}, {shared}, {merged}"
    );
}

#[test]
fn alike_processes_share_a_table_whatever_their_start() {
    let ring = Case::ruled(RING, 1).machines();
    let [first, third] = ["Station(s1)", "Station_s3"].map(|name| ring.get(name).unwrap());
    assert!(first.shares_table_with(third));
    let allowed =
        |m: &Machine| Vec::from_iter(m.allowed().map(|a| m.action_name(a).unwrap().to_owned()));
    assert_eq!(
        [allowed(first), allowed(third)],
        [["pass(x=s1)"], ["pass(x=s2)"]]
    );
    assert_eq!(ring.get("Station( s1 )"), Some(first));
    assert_eq!(ring.get("Station"), None);

    // Each thread raises a flag of its own.
    let lock = Case::stored("mutex", "k=3,free=0").machines();
    assert!(!lock.as_slice()[0].shares_table_with(&lock.as_slice()[1]));
}

#[test]
fn an_answer_gives_machines_only_for_a_game_with_processes() {
    let control = Control::default();
    let machines = |game: RepresentedNet| {
        let answer = decide(&game, &Options::default(), &control).unwrap();
        answer.machines(&game, &control)
    };
    assert_eq!(
        machines(net(RING, "")).unwrap().unwrap().as_slice().len(),
        4
    );
    assert_eq!(
        machines(net(format!("{RING}\nnever Has(s3)"), "")),
        Ok(None)
    );
    assert_eq!(
        machines(example("whac-a-mole", "")),
        Err(MachinesError::NoProcess)
    );
}

const RESET: &str = "
    class Bit = 0..1
    hidden var old : Bit
    process Clerk: Ready, Done
    sys Ready, Done
    env Cell : Bit
    env Free
    init Ready, Cell(0), Free
    flip: Free, Cell(0) -> Cell(1)
    reset: Ready, Cell(old) -> Done, Cell(0)
    stay: Done -> Done
    uncontrollable stay";

/// A strategy for `RESET` in which the clerk gets a copy for each old bit.
fn spying() -> Case {
    let strategy = r#".type LPN
        .places r[label="Ready"] a[label="Done"] b[label="Done"] l[label="Cell_0"] h[label="Cell_1"]
        f[label="Free"]
        .transitions x[label="reset_0"] y[label="reset_1"] z[label="flip"]
        .flows x: {r, l} -> {a, l} y: {r, h} -> {b, l} z: {f, l} -> {h}
        .initial_marking {r, l, f}"#;
    Case::read("spying", net(RESET, ""), strategy.as_bytes())
}

#[test]
fn a_process_that_knows_a_hidden_colour_has_no_machine() {
    let Case { game, strategy, .. } = spying();
    let made = Machines::new(&game, &strategy, &Control::default());
    assert_eq!(made, Err(MachinesError::Memory("Done".to_owned())));
}

#[test]
fn a_firing_that_never_occurs_does_not_count_against_a_machine() {
    let game = "process Clerk: Ready, Done\nsys Ready, Done\nenv Start, Left, Right, Low, High
        init Ready, Start, Low
        left: Start -> Left\nright: Start -> Right\nboth: Left, Right, Low -> High
        class Bit = 0..1\nhidden var b : Bit\nenv Cell : Bit\ninit Cell(0)
        raise: High, Cell(0) -> Cell(1)\nlook: Ready, Cell(b) -> Done, Cell(b)";
    let strategy = r#".type LPN
        .places r[label="Ready"] a[label="Done"] b[label="Done"] s[label="Start"] l[label="Left"]
        g[label="Right"] o[label="Low"] h[label="High"] c[label="Cell_0"] d[label="Cell_1"]
        .transitions t[label="left"] u[label="right"] v[label="both"] w[label="raise"]
        x[label="look_0"] y[label="look_1"]
        .flows t: {s} -> {l} u: {s} -> {g} v: {l, g, o} -> {h} w: {h, c} -> {d}
        x: {r, c} -> {a, c} y: {r, d} -> {b, d}
        .initial_marking {r, s, o, c}"#;
    let case = Case::read("dead", net(game, ""), strategy.as_bytes());
    assert!(case.wins());
    assert_eq!(case.machines().get("Clerk").unwrap().state_count(), 2);
}

#[test]
fn a_controller_allows_whole_actions_and_what_is_uncontrollable() {
    let strategy = r#".type LPN
        .places r[label="Ready"] d[label="Done"] l[label="Cell_0"] f[label="Free"]
        .transitions x[label="reset_0"]
        .flows x: {r, l} -> {d, l}
        .initial_marking {r, l, f}"#;
    let Case { game, strategy, .. } = Case::read("", net(RESET, ""), strategy.as_bytes());
    let (pt, controller) = (game.pt(), Controller::new(game.pt(), &strategy).unwrap());
    let allowed = |token| {
        Vec::from_iter(
            controller
                .allowed(token)
                .iter()
                .map(|&t| pt.transition_name(t)),
        )
    };
    let tokens = &controller.initial_tokens()[..2];
    assert_eq!(allowed(tokens[0]), ["reset_0", "reset_1"]);
    let made = controller.fire(pt.find_transition("reset_0").unwrap(), tokens);
    assert_eq!(allowed(made.unwrap()[0]), ["stay"]);
}

fn automaton(case: &Case, process: &str) -> Automaton {
    let (pt, control) = (case.game.pt(), Control::default());
    let controller = Controller::new(pt, &case.strategy).unwrap();
    let process = pt.find_process(process).unwrap();
    Automaton::of_process(&case.game, &controller, process, &control).unwrap()
}

#[test]
fn the_automaton_of_a_process_speaks_of_its_own_actions() {
    let expected = "\
state 1: Lacks(s2), at the start
  allows pass(x=s1), meets Station(s1) -> state 2
";
    let ring = automaton(&Case::solved("ring", net(RING, "")), "Station_s2").to_string();
    assert!(ring.starts_with(expected), "{ring}");
    let lock = automaton(&Case::stored("mutex", "k=3,free=0"), "Thread_t1").to_string();
    let state = "Trying(t1), remembers write(x=t1, r=r1, v=1)\n  allows write(x=t1, r=r3, v=0) ->";
    assert!(lock.contains(state), "{lock}");
}

#[track_caller]
fn assert_all_steps_differ(automaton: &Automaton) {
    for state in automaton.states() {
        let readings = state
            .steps()
            .iter()
            .map(|step| (step.name(), step.partners()));
        assert_eq!(
            BTreeSet::from_iter(readings).len(),
            state.steps().len(),
            "{automaton}"
        );
    }
}

#[test]
fn no_two_steps_of_a_state_read_alike() {
    for case in WINNING.iter().chain([&spying()]) {
        for process in case.game.pt().processes() {
            assert_all_steps_differ(&automaton(case, case.game.pt().process_name(process)));
        }
    }
    // Without processes: a judge must tell the parity of two coins, and of two dice.
    let coins = "class Bit = 0..1\nvar a, b, c : Bit\nenv One, Two\nenv Left, Right : Bit
        sys Judge, Told, Seen, Shown\nsys Says : Bit\ninit One, Two, Judge
        toss: One -> Left(a), Seen\nflip: Two -> Right(b), Shown
        tell: Judge, Seen, Shown -> Told\nsay: Told -> Says(c)
        never Left(a), Right(a), Says(1)\nnever Left(a), Right(b), Says(0) if a != b";
    let dice = "class Die = 1..6\nclass Bit = 0..1\nvar a, b : Die\nvar c : Bit\nenv Cup
        env Shows : Die * Die\nsys Judge, Rolled, Told\nsys Says : Bit\ninit Cup, Judge
        roll: Cup -> Shows(a, b), Rolled\ntell: Judge, Rolled -> Told\nsay: Told -> Says(c)
        never Shows(a, b), Says(c) if (a + b) % 2 != c";
    for text in [coins, dice] {
        let Case { game, strategy, .. } = Case::solved(text, net(text, ""));
        let controller = Controller::new(game.pt(), &strategy).unwrap();
        let judge = game.pt().find_place("Judge").unwrap();
        let automaton = Automaton::new(&game, &controller, judge, &Control::default()).unwrap();
        assert!(automaton.states()[0].steps().len() > 1);
        assert_all_steps_differ(&automaton);
    }
}

#[cfg(feature = "serde")]
#[test]
fn machines_are_stored_with_their_state_and_their_sharing() {
    for case in &*WINNING {
        let (machines, mut buffer) = (case.machines(), vec![0; 1 << 16]);
        let bytes = postcard::to_slice(&machines, &mut buffer).unwrap();
        let read: Machines = postcard::from_bytes(bytes).unwrap();
        assert_eq!(read, machines);
        let sharing = |all: &Machines| {
            Vec::from_iter(
                all.as_slice()
                    .windows(2)
                    .map(|two| two[0].shares_table_with(&two[1])),
            )
        };
        assert_eq!(sharing(&read), sharing(&machines));
        for mut machine in machines {
            let first = machine.allowed().next();
            _ = first.map(|action| machine.step(action));
            let text = serde_json::to_string(&machine).unwrap();
            assert_eq!(serde_json::from_str::<Machine>(&text).unwrap(), machine);
        }
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_damaged_machine_is_refused_on_reading() {
    use serde_json::json;

    let machines = Case::stored("mutex", "k=3,free=0").machines();
    let whole = serde_json::to_value(&machines.as_slice()[0]).unwrap();
    for (pointer, value, complaint) in [
        ("/state", json!(99), "a state"),
        ("/legend/start", json!(99), "a state"),
        ("/table", json!([]), "a state"),
        ("/table/0/steps/0/1", json!(99), "a state"),
        ("/table/0/steps/0/0", json!(99), "an action"),
        ("/table/0/place", json!(99), "a place"),
        ("/table/0/steps", json!([[0, 1], [0, 1]]), "deterministic"),
        (
            "/legend/actions/0",
            whole["legend"]["actions"][1].clone(),
            "twice",
        ),
    ] {
        let mut damaged = whole.clone();
        *damaged.pointer_mut(pointer).unwrap() = value;
        let error = serde_json::from_value::<Machine>(damaged).unwrap_err();
        assert!(error.to_string().contains(complaint), "{pointer}: {error}");
    }
    let mut all = serde_json::to_value(&machines).unwrap();
    all["tables"] = json!([]);
    assert!(serde_json::from_value::<Machines>(all).is_err());
}
