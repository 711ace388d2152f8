//! The items that have moved to another crate since the release, by their old paths.
//!
//! cargo-semver-checks does not follow a re-export into another crate, so this module spells out
//! each of their signatures, variants and traits instead.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use petrisynth::decision::DecisionSet;
use petrisynth::game::{
    Ending, Explanation, Move, Outcome, Plan, Round, SolveOptions, Stage, StageId,
};
use petrisynth::net::{Control, PlaceId, PtNet, Stopped, Symmetry, TransitionId};
use petrisynth::strategy::{Flaw, Judgement, Violation, check};
use petrisynth::{game, strategy};

use crate::files::{example, net};

fn is_data<T: Clone + Debug + Eq + Send + Sync + Unpin>() {}
fn is_id<T: Copy + Debug + Ord + Hash + Send + Sync>() {}

#[test]
fn plans_are_in_game() {
    is_data::<(Plan, Stage, Round)>();
    is_id::<StageId>();
    let (net, control) = (example("whac-a-mole", ""), Control::default());
    let Ok(Outcome::Realizable(plan)) = game::solve(&net, &SolveOptions::default(), &control)
    else {
        panic!("the arm sees the mole");
    };
    let opening: &Round = Plan::opening(&plan);
    let target: StageId = Round::target(opening);
    assert!(StageId::index(target) < Plan::stage_count(&plan));
    let stage: &Stage = Plan::stage(&plan, target);
    let set: &DecisionSet = Stage::decision_set(stage);
    let rounds: &[Round] = Stage::rounds(stage);
    let firings: &[TransitionId] = Round::firings(&rounds[0]);
    let _: &Symmetry = Round::symmetry(&rounds[0]);
    assert!(set.enables(net.pt(), firings[0]));
    assert!(strategy::translate(&net, &plan, &control).is_ok());
}

#[test]
fn explanations_are_in_game() {
    is_data::<(Explanation, Move, Ending)>();
    let net = net("env E\nbad B\ninit E\nharm: E -> B", "");
    let options = SolveOptions::default().with_explanation(true);
    let Ok(Outcome::Unrealizable(Some(lost))) = game::solve(&net, &options, &Control::default())
    else {
        panic!("nothing stops the harm");
    };
    let (place, harm) = (PlaceId::new(1), TransitionId::new(0));
    assert_eq!(Explanation::moves(&lost), [Move::Fire(harm)]);
    assert!(Explanation::firings(&lost).eq([harm]));
    assert_eq!(Explanation::ending(&lost), &Ending::BadPlace(place));

    let (allowed, refused, transitions) = (vec![harm], vec![harm], [harm; 2]);
    let _ = Move::Commit { place, allowed };
    let _ = [
        Ending::Deadlock { refused },
        Ending::Race { place, transitions },
    ];
}

#[test]
fn the_checker_is_in_strategy() {
    is_data::<(Judgement, Flaw, Violation)>();
    let check: fn(&PtNet, &PtNet, &Control) -> Result<Judgement, Stopped> = check;
    let net = example("whac-a-mole", "");
    let judgement = check(net.pt(), net.pt(), &Control::default()).unwrap();
    assert!(!Judgement::wins(&judgement));
    let flaw: &Flaw = Judgement::flaw(&judgement).unwrap();
    let _: (&dyn Display, &[TransitionId]) = (flaw, Flaw::firings(flaw));
    assert_ne!(Judgement::Fails(flaw.clone()), Judgement::Wins);

    fn is_key<T: Copy + Hash>(_: T) {}
    let (place, t) = (PlaceId::new(0), TransitionId::new(0));
    let transitions = [t; 2];
    is_key([
        Flaw::violation(flaw),
        Violation::PlaceLabel(place),
        Violation::TransitionLabel(t),
        Violation::InitialMarking(place),
        Violation::Preset(t),
        Violation::Postset(t),
        Violation::Unsafe(place),
        Violation::BadPlace(place),
        Violation::Deadlock(t),
        Violation::Nondeterminism { place, transitions },
        Violation::SharedLabel(transitions),
        Violation::UnjustifiedRefusal(t),
    ]);
}
