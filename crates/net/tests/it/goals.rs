//! Goals stand for all their modes, take part in the symmetries, and survive conversions.

use std::collections::BTreeSet;

use petrisynth_net::{
    Colour, Comparison, ExpandError, GoalId, GoalKind, Guard, Limit, Limits, Lint, PlaceId, PtNet,
    PtNetBuilder, RepresentedNet, SymmetricNet, SymmetricNetError, Term,
};
use proptest::prelude::*;

use crate::models::{Sketch, represent};
use crate::{Outcome, seeded};

/// Adds the goal `kind P(first), P(second) if guard`.
fn pair(
    s: &mut Sketch,
    kind: GoalKind,
    first: impl Into<Term>,
    second: impl Into<Term>,
    guard: Guard,
) -> Outcome<GoalId> {
    let goal = s.builder.add_goal(kind);
    (s.builder
        .add_goal_tokens(goal, s.p, first)?
        .add_goal_tokens(goal, s.p, second)?)
    .add_goal_guard(goal, guard)?;
    Ok(goal)
}

fn combinations(net: &RepresentedNet) -> Vec<String> {
    Vec::from_iter(
        net.pt()
            .combinations()
            .map(|c| net.display_combination(c).to_string()),
    )
}

#[test]
fn equal_combinations_are_one_and_belong_to_the_first_goal() -> Outcome {
    let mut s = Sketch::new(2)?;
    let (x, y) = (s.x, s.y);
    let apart = pair(&mut s, GoalKind::Never, x, y, Guard::not_equal(x, y))?;
    let any = pair(&mut s, GoalKind::Never, x, y, Guard::TRUE)?;
    let net = s.represent();
    assert_eq!(
        combinations(&net),
        ["P(c1), P(c2)", "2 * P(c1)", "2 * P(c2)"]
    );
    assert!(
        net.pt()
            .combinations()
            .map(|c| net.combination_origin(c))
            .eq([apart, any, any])
    );
    assert!(net.symmetric().is_game() && net.pt().is_game());
    assert!(!net.lints().contains(&Lint::NoBadPlace));
    Ok(())
}

#[test]
fn a_goal_that_asks_for_nothing_is_a_lint() -> Outcome {
    let mut s = Sketch::new(2)?;
    let x = s.x;
    let never = pair(&mut s, GoalKind::Never, x, x, Guard::not_equal(x, x))?;
    let transient = pair(
        &mut s,
        GoalKind::Transient,
        Term::Scaled(0, Box::new(x.into())),
        Term::from(x) - x,
        Guard::TRUE,
    )?;
    pair(&mut s, GoalKind::Transient, x, x, Guard::TRUE)?;
    assert!(
        s.represent()
            .lints()
            .ends_with(&[Lint::EmptyGoal(never), Lint::EmptyGoal(transient)])
    );
    Ok(())
}

#[test]
fn goals_are_checked_and_held_to_the_limits() -> Outcome {
    let mut s = Sketch::new(20)?;
    let (x, y) = (s.x, s.y);
    let goal = pair(&mut s, GoalKind::Never, x, y, Guard::TRUE)?;
    let error = s.builder.add_goal_tokens(goal, s.p, (x, y)).unwrap_err();
    assert!(matches!(error, SymmetricNetError::PlaceSort { .. }));
    let error = s
        .builder
        .add_goal_guard(GoalId::new(1), Guard::TRUE)
        .unwrap_err();
    assert_eq!(error, SymmetricNetError::UnknownId);
    assert_eq!(
        s.expand(Limits::default().with_transitions(399))
            .unwrap_err(),
        ExpandError::GoalTooLarge {
            goal,
            kind: GoalKind::Never,
            limit: Limit::Transitions(399)
        }
    );
    Ok(())
}

fn pt_game() -> Outcome<PtNet> {
    let mut builder = PtNetBuilder::new("goals");
    let [a, b, c] = ["a", "b", "c"].map(|name| builder.add_place(name));
    let t = builder.add_transition("never");
    builder
        .add_input(t, a, 1)
        .set_transient(c, true)
        .set_transient(a, true);
    builder.add_combination([(b, 2), (c, 1)]);
    builder.add_combination([(a, 1)]);
    builder.add_combination([]);
    Ok(builder.build()?)
}

#[test]
fn a_pt_game_keeps_its_goals_when_converted_and_stored() -> Outcome {
    let game = pt_game()?;
    assert_eq!(RepresentedNet::from(&game).pt(), &game);
    let text = serde_json::to_string(&game)?;
    assert_eq!(serde_json::from_str::<PtNet>(&text)?, game);
    assert!(serde_json::from_str::<PtNet>(&text.replace("transient", "soon")).is_err());
    Ok(())
}

const SIZE: usize = 4;

/// A colour is `x`, `y`, `succ(x)`, or one of the constants.
fn position(choice: usize, x: usize, y: usize) -> usize {
    [x, y, (x + 1) % SIZE, 0, 2][choice]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn goals_are_expanded_and_kept_by_exactly_the_symmetries_found(
        goals in prop::collection::vec((any::<bool>(), 0..5usize, 0..5usize, 0..3usize), 1..4),
    ) {
        let mut s = Sketch::new(SIZE).unwrap();
        let (mut never, mut transient) = (BTreeSet::new(), BTreeSet::new());
        for (is_never, first, second, relation) in goals {
            let terms: [Term; 5] = [s.x.into(), s.y.into(), s.x.succ().into(), s.c(1).into(), s.c(3).into()];
            let guard = [Guard::TRUE, Guard::not_equal(s.x, s.y), Guard::compare(s.x, Comparison::Less, s.y)][relation].clone();
            let kind = if is_never { GoalKind::Never } else { GoalKind::Transient };
            pair(&mut s, kind, terms[first].clone(), terms[second].clone(), guard).unwrap();
            for (x, y) in (0..SIZE * SIZE).map(|n| (n / SIZE, n % SIZE)).filter(|(x, y)| [true, x != y, x < y][relation]) {
                let (a, b) = (position(first, x, y), position(second, x, y));
                if is_never { never.insert((a.min(b), a.max(b))); } else { transient.extend([a, b]); }
            }
        }
        let symmetric = s.builder.build();
        let stored = serde_json::to_string(&symmetric).unwrap();
        prop_assert_eq!(&serde_json::from_str::<SymmetricNet>(&stored).unwrap(), &symmetric);

        let net = represent(&symmetric);
        let ends = |c| {
            let tokens = net.pt().combination(c);
            (tokens[0].0.index(), tokens[tokens.len() - 1].0.index())
        };
        prop_assert_eq!(net.pt().combinations().len(), never.len());
        prop_assert_eq!(&BTreeSet::from_iter(net.pt().combinations().map(ends)), &never);
        prop_assert_eq!(net.pt().transient_places(), Vec::from_iter(transient.iter().map(|&p| PlaceId::new(p))));

        let image = |map: &dyn Fn(usize) -> usize, (a, b)| (map(a).min(map(b)), map(a).max(map(b)));
        let keeps = |map: &dyn Fn(usize) -> usize| {
            never.iter().all(|&pair| never.contains(&image(map, pair))) && transient.iter().all(|&p| transient.contains(&map(p)))
        };
        for symmetry in net.signature().symmetries() {
            let map = |p| symmetry.apply(Colour::new(p)).index();
            prop_assert!(keeps(&map));
            for c in net.pt().combinations() {
                prop_assert_eq!(ends(net.permute_combination(&symmetry, c)), image(&map, ends(c)));
            }
        }
        let swappable = |a, b| keeps(&|p| if p == a { b } else if p == b { a } else { p });
        let permutations = (0..SIZE).map(|b| (0..=b).filter(|&a| swappable(a, b)).count()).product();
        let rotations = (0..SIZE).filter(|step| keeps(&|p| (p + step) % SIZE)).count();
        prop_assert_eq!(net.signature().symmetry_count().to_u64(), Some(rotations.max(permutations) as u64));
    }
}
