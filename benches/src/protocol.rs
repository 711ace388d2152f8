//! Seeded random protocols: state machines that meet each other, and one environment.

use std::fmt::Write;

use fastrand::Rng;

/// A game in `.hlpg` with 20 to 100 transitions. It is safe, and has one environment token.
///
/// Machine 0 is the environment. In a third of the games every machine only moves forward, so that
/// plays end. In another third the environment's moves may set machines back. In the rest any move
/// may, and the system can loop.
pub fn random_protocol(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let states: Vec<usize> = (0..rng.usize(3..=7)).map(|_| rng.usize(3..=7)).collect();
    let (endless, loops) = (!seed.is_multiple_of(3), seed % 3 == 2);
    let mut text = String::from("bad Bad\n");
    for (machine, &count) in states.iter().enumerate() {
        let places = Vec::from_iter((0..count).map(|state| place(machine, state)));
        let owner = if machine == 0 { "env" } else { "sys" };
        _ = writeln!(text, "{owner} {}\ninit {}", places.join(", "), places[0]);
    }
    for number in 0..rng.usize(20..=100) {
        let meets_environment = rng.bool();
        let mut machines = Vec::from_iter(1..states.len());
        rng.shuffle(&mut machines);
        machines.truncate(rng.usize(1..=3) - usize::from(meets_environment));
        machines.extend(meets_environment.then_some(0));

        let may_go_back = loops || (endless && meets_environment);
        let (mut from, mut to) = (Vec::new(), Vec::new());
        for &machine in &machines {
            let count = states[machine];
            let state = rng.usize(0..count - usize::from(!may_go_back));
            let least = if may_go_back { 0 } else { state + 1 };
            from.push(place(machine, state));
            to.push(place(machine, rng.usize(least..count)));
        }
        // A step into the bad place that the system can refuse, at the risk of a deadlock.
        if machines != [0] && rng.usize(0..4) == 0 {
            to = vec!["Bad".to_owned()];
        }
        _ = writeln!(text, "t{number}: {} -> {}", from.join(", "), to.join(", "));
    }
    text
}

fn place(machine: usize, state: usize) -> String {
    format!("M{machine}_{state}")
}
