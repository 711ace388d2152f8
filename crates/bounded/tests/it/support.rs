//! Reading games, and judging answers by their evidence.

use std::path::{Path, PathBuf};

use petrisynth_bounded::{ExplainedRefutation, Options, Outcome, solve};
use petrisynth_check::{Ending, Refutation, check, check_refutation};
use petrisynth_formats::{ReadOptions, read};
use petrisynth_net::{Control, Marking, PtNet, RepresentedNet, TransitionId};

/// A path from the root of the workspace.
pub(crate) fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(relative)
}

/// The game in a text, with parameters such as `n=3,m=2`.
pub(crate) fn game_with(text: &[u8], parameters: &str) -> RepresentedNet {
    let assignments = parameters.split(',').filter(|part| part.contains('='));
    let options = assignments.fold(ReadOptions::new(), |options, assignment| {
        options.with_assignment(assignment).unwrap()
    });
    let document = read(text, &options).unwrap();
    RepresentedNet::new(document.net(), &Control::default()).unwrap()
}

pub(crate) fn game(text: &str) -> RepresentedNet {
    game_with(text.as_bytes(), "")
}

/// A game of the benchmarks, such as `players/commit.hlpg`.
pub(crate) fn family(file: &str, parameters: &str) -> RepresentedNet {
    let text = std::fs::read(path("benches/games").join(file)).unwrap();
    game_with(&text, parameters)
}

pub(crate) fn refutes(game: &PtNet, refutation: &Refutation) -> bool {
    let judgement = check_refutation(game, refutation, &Control::default());
    judgement.unwrap().refutes()
}

/// Solves the game, and asserts that the evidence holds.
pub(crate) fn solved(net: &RepresentedNet, options: &Options) -> Outcome {
    let (game, control) = (net.pt(), Control::default());
    let outcome = solve(net, options, &control).unwrap();
    match &outcome {
        Outcome::Realizable(strategy) => {
            assert_eq!(check(game, strategy.net(), &control).unwrap().flaw(), None);
        }
        Outcome::Unrealizable(Some(refutation)) => assert!(refutes(game, refutation)),
        Outcome::Unsafe(play) => assert!(!after(game, play).is_safe()),
        _ => {}
    }
    outcome
}

/// The word that the tables of expected verdicts use.
pub(crate) fn verdict(outcome: &Outcome) -> &'static str {
    match outcome {
        Outcome::Realizable(_) => "realizable",
        Outcome::Unrealizable(Some(_)) => "unrealizable",
        _ => "no evidence",
    }
}

/// The marking after a play that is safe up to its last firing.
pub(crate) fn after(game: &PtNet, play: &[TransitionId]) -> Marking {
    let mut marking = game.initial_marking();
    for &transition in play {
        assert!(marking.is_safe());
        marking.fire(game, transition).unwrap();
    }
    marking
}

pub(crate) fn assert_minimal(game: &PtNet, refutation: &Refutation) {
    for index in 0..refutation.plays().len() {
        let mut plays = refutation.plays().to_vec();
        plays.remove(index);
        assert!(!refutes(game, &Refutation::new(plays)), "play {index}");
    }
}

/// Asserts that the plays refute the game and lose as they say, and that the choices of the dilemma
/// are all that its token has.
pub(crate) fn assert_explains(game: &PtNet, explanation: &ExplainedRefutation) {
    let plays = explanation.plays().iter().map(|p| p.firings().to_vec());
    assert!(refutes(game, &Refutation::new(plays.collect())));
    for play in explanation.plays() {
        let end = after(game, play.firings());
        let holds = |&(place, count): &_| end.tokens(place) >= count;
        assert!(match *play.ending() {
            Ending::BadPlace(place) => game.is_bad(place) && holds(&(place, 1)),
            Ending::Combination(combination) => game.combination(combination).iter().all(holds),
            Ending::Race { place, transitions } => (transitions.iter())
                .all(|&t| end.enables(game, t) && game.consumers(place).contains(&t)),
            Ending::Deadlock { ref refused } => {
                let enabled = game.transitions().filter(|&t| end.enables(game, t));
                !refused.is_empty() && enabled.eq(refused.iter().copied())
            }
            Ending::Starvation(place) => game.is_transient(place) && holds(&(place, 1)),
            ref ending => panic!("{ending:?}"),
        });
    }
    let Some(dilemma) = explanation.dilemma() else {
        return;
    };
    assert!(!game.is_env(dilemma.place()));
    assert_eq!(after(game, dilemma.past()).tokens(dilemma.place()), 1);
    for choice in dilemma.choices() {
        let firings = explanation.plays()[choice.play()].firings();
        let mut named = dilemma.past().iter().chain(choice.unseen());
        assert!(named.all(|transition| firings.contains(transition)));
    }
    let options = game.consumers(dilemma.place());
    for allowed in 0..1u32 << options.len().min(12) {
        let count = |some: &[TransitionId]| {
            let is_counted = |&(bit, t): &(usize, _)| allowed >> bit & 1 == 1 && some.contains(t);
            options
                .iter()
                .enumerate()
                .take(12)
                .filter(is_counted)
                .count()
        };
        assert!(dilemma.choices().iter().any(|choice| {
            count(choice.allows()) >= choice.allows().len().min(2) && count(choice.refuses()) == 0
        }));
    }
}
