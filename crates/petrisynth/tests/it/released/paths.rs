//! The items that have moved to another crate since release d670aa7, by their old paths.
//!
//! cargo-semver-checks does not follow a re-export into another crate, so this module spells out
//! each of their signatures, variants and traits instead.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use petrisynth::canon::{
    Assignment, Count, DynamicError, DynamicRepresentation, DynamicSubclassId, Instance,
};
use petrisynth::decision::{DecisionSet, InvalidDecisionSet, StepError};
use petrisynth::game::{
    DynamicToken, DynamicTransition, Ending, Explanation, Move, Outcome, Plan, Representation,
    Round, SolveOptions, Stage, StageId, SymbolicMode,
};
use petrisynth::net::{
    Control, PlaceId, PtNet, RepresentedNet, Stopped, SymPlaceId, SymTransitionId, Symmetry,
    TransitionId,
};
use petrisynth::strategy::{Flaw, Judgement, Violation, check};
use petrisynth::{game, strategy};

use crate::files::{example, net};

fn is_data<T: Clone + Debug + Eq + Send + Sync + Unpin>() {}
fn is_key<T: Hash>() {}
fn is_ordered<T: Ord>() {}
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
fn representations_are_in_game() {
    type R = Representation;
    type Net = RepresentedNet;
    type Mode = SymbolicMode;
    type Dynamic<T> = Result<T, DynamicError>;
    is_data::<(R, Mode, DynamicToken, DynamicTransition)>();
    is_key::<(R, Mode)>();
    is_ordered::<Mode>();

    let new: fn(&Net, &DecisionSet) -> Result<R, InvalidDecisionSet> = R::new;
    let _: [fn(&R) -> R; 3] = [R::minimal, R::canonical, R::split_wholly];
    let _: fn(&R) -> &DynamicRepresentation = R::dynamic;
    let _: fn(&R, &Net, &DecisionSet) -> Option<Assignment> = R::assignment_for;
    let _: fn(&R, &Net, &Assignment) -> Dynamic<DecisionSet> = R::instantiate;
    let _: fn(&R, &Net, &Assignment, TransitionId) -> Dynamic<Mode> = R::mode_of;
    let _: fn(&R, &Mode) -> Count = R::instance_count;
    let _: fn(&R, &Mode) -> Dynamic<(R, Mode)> = R::split;
    let _: fn(&R, &Net, &Mode) -> bool = R::enables;
    let _: fn(&R, &Net) -> Vec<Mode> = R::enabled;
    let _: fn(&R, &Net, &Mode) -> Result<R, StepError> = R::fire;
    let _: [fn(&R, &Net) -> bool; 5] = [
        R::is_environment_dependent,
        R::contains_bad_place,
        R::is_deadlock,
        R::is_terminating,
        R::is_nondeterministic,
    ];
    type Tuple = Vec<DynamicSubclassId>;
    let _: fn(DynamicToken) -> (SymPlaceId, Tuple, Option<Vec<_>>) =
        |token| (token.place, token.tuple, token.commitment);
    let _: fn(DynamicTransition) -> (SymTransitionId, Vec<DynamicSubclassId>) =
        |allowed| (allowed.transition, allowed.mode);

    let net = example("whac-a-mole", "");
    let initial = new(&net, &DecisionSet::initial(net.pt()).unwrap()).unwrap();
    let tokens: Vec<DynamicToken> = initial.tokens(&net);
    assert!(tokens.len() == 1 && !initial.has_top());
    assert!(initial.display(&net).to_string().contains("Hidden"));
    let _: Option<R> = initial.resolutions(&net).next();
    let mode: Mode = initial.modes(&net).next().unwrap();
    let instances: &[Instance] = mode.instances();
    assert_eq!(Mode::new(mode.transition(), instances.to_vec()), mode);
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

    fn is_copied<T: Copy>(_: T) {}
    is_key::<Violation>();
    let (place, t) = (PlaceId::new(0), TransitionId::new(0));
    let transitions = [t; 2];
    is_copied([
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
