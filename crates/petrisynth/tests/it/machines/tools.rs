//! Generated code before gcc, clippy and SPIN.

use std::collections::BTreeMap;
use std::path::Path;

use fastrand::Rng;
use petrisynth::check::{Violation, check};
use petrisynth::codegen::Language;
use petrisynth::net::{Control, PlaceId, PtNet, PtNetBuilder};

use super::cases::{Case, WINNING, count};
use super::code::awkward;
use super::drivers::{folder, run, write_c, write_code, write_rust};
use super::random;
use crate::files::{example, net};

const GCC: &str = "gcc -std=c99 -Wall -Wextra -Werror -pedantic";

#[test]
#[ignore = "needs gcc"]
fn generated_c_compiles_and_runs_in_step_with_the_controller() {
    let folder = folder("generated-c");
    write_c(&folder, &WINNING);
    // Some warnings come only from the optimiser.
    run(
        &folder,
        &format!("{GCC} -O2 -ffreestanding -nostdinc -c all.c"),
    );
    assert_eq!(
        run(&folder, "nm --undefined-only all.o")
            .replace("U __stack_chk_fail", "")
            .trim(),
        ""
    );
    run(&folder, &format!("{GCC} main.c all.o -o main"));
    assert_eq!(run(&folder, "./main"), "in step\n");
    write_code(&folder, &awkward(), Language::C, "1.c");
    run(&folder, &format!("{GCC} -fsyntax-only 1.c"));
    run(
        &folder,
        "gcc -Wall -Wextra -Wshadow -Werror -include errno.h -fsyntax-only 1.c",
    );
}

#[test]
#[ignore = "needs clippy"]
fn generated_rust_passes_clippy_without_std() {
    let folder = folder("generated-clippy");
    write_rust(&folder, &WINNING);
    write_code(&folder, &awkward(), Language::Rust, "awkward.rs");
    let modules = std::fs::read_to_string(folder.join("lib.rs")).unwrap() + "mod awkward;\n";
    // Some lints look only at what is exported, and some only at the rest.
    for (edition, keyword) in [(2024, "pub mod"), (2018, "mod")] {
        std::fs::write(folder.join("lib.rs"), modules.replace("mod", keyword)).unwrap();
        let flags = "-D warnings --crate-type lib --emit metadata";
        run(
            &folder,
            &format!("clippy-driver --edition {edition} {flags} lib.rs"),
        );
    }
}

fn finds_error(report: &str) -> bool {
    assert!(
        report.contains("errors: ") && !report.contains("too small"),
        "{report}"
    );
    !report.contains("errors: 0")
}

/// Has SPIN and the checker judge the case, and gives the kind of the verdict.
fn compare(folder: &Path, case: &Case) -> String {
    let (game, control) = (case.game.pt(), Control::default());
    let judgement = check(game, &case.strategy, &control).unwrap();
    let violation = judgement.flaw().map(|flaw| flaw.violation());
    let transient = game.transient_places();
    let missed = match violation {
        Some(Violation::MemoryOutside(_) | Violation::Eavesdropping { .. }) => {
            return "Memory".into();
        }
        Some(Violation::Starvation(place)) => transient.binary_search(&place).ok(),
        Some(Violation::Progress(goal)) => Some(transient.len() + goal.index()),
        _ => None,
    };
    let context = format!("{violation:?} in {}", case.name);
    let model = write_code(folder, case, Language::Promela, "m.pml");
    let is_unsafe = finds_error(&run(folder, "spin -run -O0 -noclaim -w16 m.pml"));
    assert_eq!(
        is_unsafe,
        violation.is_some() && missed.is_none(),
        "{context}"
    );

    let claims = model.lines().filter_map(|line| line.strip_prefix("never "));
    let claims = Vec::from_iter(claims.map(|line| line.trim_end_matches(" {")));
    assert_eq!(claims.len(), transient.len() + game.progress_goals().len());
    if !is_unsafe && !claims.is_empty() {
        run(folder, "spin -a m.pml");
        run(folder, "gcc -w pan.c -o pan");
        let fails = |claim: &&str| finds_error(&run(folder, &format!("./pan -a -w16 -N {claim}")));
        match missed {
            Some(goal) => assert!(fails(&claims[goal]), "{context}"),
            None => assert_eq!(claims.into_iter().find(fails), None, "{context}"),
        }
    }
    let kind = violation.map_or("Wins".to_owned(), |violation| format!("{violation:?}"));
    kind.split(['(', ' ']).next().unwrap().to_owned()
}

/// The strategy with one transition left out, or with one arc led to another copy of its place.
fn damaged(strategy: &PtNet, rng: &mut Rng) -> PtNet {
    let mut net = PtNetBuilder::new("damaged");
    for place in strategy.places() {
        let copy = net.add_place(strategy.place_name(place));
        net.set_place_label(copy, strategy.place_label(place).unwrap());
        net.set_initial_tokens(copy, strategy.initial_tokens(place));
    }
    let (victim, is_dropped) = (rng.usize(..strategy.transition_count()), rng.u8(..3) == 0);
    for t in strategy
        .transitions()
        .filter(|t| !is_dropped || t.index() != victim)
    {
        let copy = net.add_transition(strategy.transition_name(t));
        net.set_transition_label(copy, strategy.transition_label(t).unwrap());
        let mut astray = |place: PlaceId| {
            let label = strategy.place_label(place);
            let others =
                (strategy.places()).filter(|&p| p != place && strategy.place_label(p) == label);
            let other = rng.choice(Vec::from_iter(others));
            other
                .filter(|_| t.index() == victim && rng.bool())
                .unwrap_or(place)
        };
        (strategy.preset(t).iter()).for_each(|arc| _ = net.add_input(copy, astray(arc.0), 1));
        (strategy.postset(t).iter()).for_each(|arc| _ = net.add_output(copy, astray(arc.0), 1));
    }
    net.build().unwrap()
}

#[test]
#[ignore = "needs spin and gcc"]
fn spin_agrees_with_the_checker_on_bundled_games_and_damaged_strategies() {
    let (folder, rng) = (folder("generated-spin-bundled"), &mut Rng::with_seed(1));
    assert_eq!(compare(&folder, &awkward()), "Wins");
    let mut unfair = Case::stored("mutex", "k=3,free=0");
    let text = petrisynth::Example::named("mutex").unwrap().text();
    unfair.game = net(text.replace("\nfair ", "\n// fair "), "k=3,free=0");
    assert_eq!(compare(&folder, &unfair), "Progress");

    let solved = |name, settings| Case::solved(name, example(name, settings));
    for mut case in [
        Case::stored("alternating-bit", "h=2,m=1"),
        Case::stored("mutex", "k=3,free=0"),
        solved("transfer-line", "n=2"),
        solved("client-server", "n=2"),
        solved("arbiter", "n=2"),
    ] {
        assert_eq!(compare(&folder, &case), "Wins");
        let whole = case.strategy.clone();
        for _ in 0..count(30) / 10 {
            case.strategy = damaged(&whole, rng);
            if !case.wins() {
                println!("{}: {}", case.name, compare(&folder, &case));
            }
        }
    }
}

#[test]
#[ignore = "needs spin and gcc"]
fn spin_agrees_with_the_checker_on_random_games() {
    const KINDS: [&str; 8] = [
        "Wins",
        "Progress",
        "Starvation",
        "Deadlock",
        "Nondeterminism",
        "BadPlace",
        "Combination",
        "Unsafe",
    ];
    let (folder, wanted) = (folder("generated-spin-random"), count(30).div_ceil(10));
    // A run of SPIN takes far longer than the checker, which therefore picks some games of each kind.
    let mut left = BTreeMap::from(KINDS.map(|kind| (kind, wanted)));
    left.extend([("Wins", 2 * wanted), ("Progress", 2 * wanted)]);
    for seed in 0..1000 * wanted as u64 {
        let case = Case::ruled(&random::game(seed, true), seed);
        let judgement = check(case.game.pt(), &case.strategy, &Control::default()).unwrap();
        let kind = judgement
            .flaw()
            .map_or("Wins".to_owned(), |flaw| format!("{:?}", flaw.violation()));
        let slot = left
            .iter_mut()
            .find(|(name, left)| **left > 0 && kind.starts_with(**name));
        if let Some((_, left)) = slot.filter(|_| case.strategy.transition_count() > 5) {
            *left -= 1;
            compare(&folder, &case);
        }
        if left.values().all(|&left| left == 0) {
            return;
        }
    }
    panic!("too few games of some kind: {left:?}");
}
