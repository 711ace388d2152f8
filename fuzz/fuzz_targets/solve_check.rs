//! The search, with any pruning rules, and the full game agree, and each strategy passes the checker.

#![no_main]

use libfuzzer_sys::fuzz_target;
use petrisynth::game::{Method, Outcome, Pruning, SolveOptions, solve};
use petrisynth::net::{Control, Limits, RepresentedNet};
use petrisynth::strategy::{Judgement, check, translate};
use petrisynth_fuzz::RandomGame;

fuzz_target!(|input: (u8, RandomGame)| {
    let (turned_off, game) = input;
    let net = RepresentedNet::new(&game.net, &Control::default()).expect("the game is small");
    let plain = RepresentedNet::from(net.pt().clone());
    let search = SolveOptions::default().with_explanation(true);
    let mut hampered = search.clone();
    for (index, rule) in Pruning::ALL.iter().enumerate() {
        hampered = hampered.with_pruning(*rule, turned_off >> index & 1 == 0);
    }
    let full = search.clone().with_method(Method::Full);

    let runs = [
        (&net, &search),
        (&plain, &search),
        (&net, &hampered),
        (&net, &full),
    ];
    let verdicts = runs.map(|(net, options)| verdict(net, options, game.in_class));
    let contradiction = verdicts.contains(&Some(true)) && verdicts.contains(&Some(false));
    assert!(!contradiction, "{verdicts:?}");
});

/// Whether the game is realizable, if the solver says so within small limits.
fn verdict(net: &RepresentedNet, options: &SolveOptions, in_class: bool) -> Option<bool> {
    let within = |nodes| Control::new(Limits::default().with_nodes(nodes).with_memory(1 << 26));
    match solve(net, options, &within(300)).ok()? {
        Outcome::Realizable(plan) => {
            let strategy = translate(net, &plan, &within(3000)).ok()?;
            let judgement = check(net.pt(), &strategy, &within(3000)).ok()?;
            assert!(
                matches!(judgement, Judgement::Wins),
                "{options:?}: {judgement:?}"
            );
            Some(true)
        }
        Outcome::Unrealizable(explanation) => {
            assert!(
                explanation.is_some() || !in_class,
                "{options:?}: no explanation"
            );
            Some(false)
        }
        Outcome::Outside(witness) => {
            assert!(!in_class, "{options:?}: {witness:?}");
            None
        }
    }
}
