//! The solver's verdicts and their evidence against the oracle.

use fastrand::Rng;
use petrisynth_bounded::{self as bounded, Outcome, SymmetryBreaking};
use petrisynth_check::{Ending, Explanation, Move, Refutation, check_refutation};
use petrisynth_net::{Control, PtNet, TransitionId};
use petrisynth_solve::{Answer, Method, Options, Unfinished, Verdict, decide};

use super::checker::variant;
use super::game::{Game, MAX_PLACES, Places, Transitions, holds, members, set_of};
use super::judge::Judge;
use super::random::Case;
use super::runs::{Wait, waits_for_ever};
use super::tally::Tally;

/// The steps after which the solver gives up on a game with endless plays.
const EFFORT: u64 = 300_000;
/// The steps in which it must decide a safe game without any.
const FINITE_EFFORT: u64 = 50_000_000;

fn options(effort: u64) -> bounded::Options {
    bounded::Options::default().with_effort(Some(effort))
}

fn answer(case: &Case, method: Method, options: bounded::Options, effort: u64) -> Answer {
    let options = Options::default().with_method(method).with_bounded(options);
    let control = Control::default().part(effort);
    decide(&case.net, &options, &control).unwrap_or_else(Unfinished::into_answer)
}

/// Has the game decided by both methods. Gives a refutation, if there is one.
pub(super) fn compare(
    case: &Case,
    rng: &mut Rng,
    tally: &mut Tally,
) -> Result<Option<Refutation>, String> {
    let is_decidable = case.survey.is_safe && case.survey.is_finite;
    let effort = if is_decidable { FINITE_EFFORT } else { EFFORT };
    let ways = [
        (Method::Auto, SymmetryBreaking::WhenSlow),
        (Method::Bounded, SymmetryBreaking::Always),
    ];
    let answers = ways.map(|(method, when)| {
        let options = options(EFFORT).with_symmetry_breaking(when);
        (method, answer(case, method, options, effort))
    });
    let verdicts = answers.each_ref().map(|(_, answer)| answer.verdict());
    let is_won = case.strategy.is_some() || verdicts.contains(&Verdict::Realizable);
    let mut refutation = None;
    for (method, answer) in &answers {
        let verdict = answer.verdict();
        tally.add(format!("{method:?}: {verdict:?}"));
        match verdict {
            Verdict::Realizable => confirm_win(case, answer)?,
            Verdict::Unrealizable => {
                ensure!(!is_won, "a won game is called lost: by {method:?}");
                refutation = confirm_loss(case, answer, tally)?.or(refutation);
            }
            Verdict::Unknown => {
                ensure!(!is_decidable, "a finite game is left open: by {method:?}");
                let is_missed = case.survey.is_safe && case.strategy.is_some();
                tally.add_if(is_missed, format!("{method:?}: misses the oracle's win"));
            }
        }
        confirm_bound(case, answer, tally)?;
    }
    // A bound says most about a game that is won, and those have one only if the solver is stopped early.
    if case.strategy.is_some() && case.ruling.too_few_copies > 0 {
        for effort in (0..8).map(|i| rng.u64(500 << i..1000 << i)) {
            let answer = answer(case, Method::Bounded, options(effort), effort);
            confirm_bound(case, &answer, tally)?;
        }
    }
    if is_won {
        let plays = random_plays(&case.game, rng);
        reject(case.net.pt(), &plays, tally)?;
    }
    Ok(refutation)
}

fn confirm_win(case: &Case, answer: &Answer) -> Result<(), String> {
    let strategy = answer.strategy(&case.net, &Control::default());
    let strategy = strategy.map_err(|stopped| format!("no strategy is made: {stopped}"))?;
    let strategy = strategy.ok_or("a win has no strategy")?;
    let judge = Judge::new(&case.game, case.net.pt(), &strategy)?;
    let violations = judge.violations();
    ensure!(
        violations.is_empty(),
        "the solver's strategy loses: {violations:?}"
    );
    ensure!(
        !case.ruling.is_lost && judge.copies() > case.ruling.too_few_copies.into(),
        "the oracle has missed a strategy that its judge accepts"
    );
    Ok(())
}

fn confirm_loss(
    case: &Case,
    answer: &Answer,
    tally: &mut Tally,
) -> Result<Option<Refutation>, String> {
    let (net, control) = (case.net.pt(), Control::default());
    if let Some(play) = answer.losing_play() {
        ensure!(
            play.replays_on(net) && loses(&case.game, play) == Some(true),
            "the losing play does not replay: {play:?}"
        );
        let length = if play.cycle().is_empty() {
            "finite"
        } else {
            "endless"
        };
        tally.add("losing plays");
        tally.add(format!("losing plays: {length} {}", variant(play.ending())));
    }
    let is_decidable = case.survey.is_safe && case.survey.is_finite;
    let effort = if is_decidable { FINITE_EFFORT } else { EFFORT };
    let refutation = answer.refutation(&case.net, &options(effort), &control);
    let refutation = refutation.map_err(|stopped| format!("no refutation is made: {stopped}"))?;
    if let Some(refutation) = &refutation {
        let judgement = check_refutation(net, refutation, &control).unwrap();
        ensure!(judgement.refutes(), "a refutation fails: {judgement:?}");
        tally.add("refutations");
    }
    ensure!(
        refutation.is_some() || !is_decidable,
        "a finite loss has no refutation"
    );
    Ok(refutation)
}

/// Tests what an answer says of the copies that a strategy needs.
fn confirm_bound(case: &Case, answer: &Answer, tally: &mut Tally) -> Result<(), String> {
    if let Some(Outcome::Unknown(known)) = answer.bounded_outcome()
        && let Some(strategy) = &case.strategy
    {
        let copies = Judge::new(&case.game, case.net.pt(), strategy)?.copies();
        let too_few = known.too_few_copies();
        ensure!(
            too_few < copies,
            "too few copies are enough: {too_few}, and the oracle needs {copies}"
        );
        tally.add_if(too_few > 0, "bounds on the copies in a won game");
    }
    Ok(())
}

/// Tests that some plays do not pass for a refutation of a game that is won.
pub(super) fn reject(won: &PtNet, plays: &Refutation, tally: &mut Tally) -> Result<(), String> {
    let judgement = check_refutation(won, plays, &Control::default()).unwrap();
    ensure!(!judgement.refutes(), "a won game is refuted: {plays:?}");
    tally.add("false refutations");
    Ok(())
}

/// Safe plays that refuse nothing. More plays can only refute more, and small games have few others.
fn random_plays(game: &Game, rng: &mut Rng) -> Refutation {
    let mut play = || {
        let mut marking = game.initial;
        let step = || {
            let t = rng.choice(Vec::from_iter(members(game.enabled(marking))))?;
            marking = game.fire(marking, t)?;
            Some(TransitionId::new(t))
        };
        std::iter::from_fn(step).take(8).collect()
    };
    let mut plays: Vec<Vec<_>> = (0..24).map(|_| play()).collect();
    plays.sort();
    plays.dedup();
    Refutation::new(plays)
}

/// Whether the play ends as it says, or `None` if it cannot be played.
fn loses(game: &Game, play: &Explanation) -> Option<bool> {
    let mut commitments: [Transitions; MAX_PLACES] = [0; MAX_PLACES];
    let allowed = |marking: Places, commitments: &[Transitions]| {
        let is_allowed =
            |&t: &usize| members(game.deciders(t)).all(|p| holds(commitments[p], 1 << t));
        set_of(members(game.enabled(marking)).filter(is_allowed))
    };
    let (mut marking, mut stops, mut firings) = (game.initial, Vec::new(), Vec::new());
    for step in play.moves() {
        if let Move::Commit { place, allowed } = step {
            holds(marking & !game.env, 1 << place.index()).then_some(())?;
            commitments[place.index()] = set_of(allowed.iter().map(|t| t.index()));
        } else {
            let (t, enabled) = (step.firing()?.index(), allowed(marking, &commitments));
            stops.push((marking, enabled));
            firings.push(t);
            // A firing that marks a bad place loses, whatever else it does.
            let fatal = Some(game.transitions[t].postset).filter(|made| made & game.bad != 0);
            marking = game
                .fire(marking, t)
                .or(fatal)
                .filter(|_| holds(enabled, 1 << t))?;
            members(game.transitions[t].postset).for_each(|place| commitments[place] = 0);
        }
    }
    let enabled = allowed(marking, &commitments);
    stops.push((marking, enabled));
    let stem = play.stem().iter().filter_map(Move::firing).count();
    let lasts = |wait| waits_for_ever(game, &stops, &firings, stem, wait);
    Some(match play.ending() {
        Ending::BadPlace(place) => holds(marking & game.bad, 1 << place.index()),
        Ending::Combination(id) => holds(marking, game.combinations[id.index()]),
        Ending::Deadlock { .. } => enabled == 0 && game.enabled(marking) != 0,
        Ending::Race { place, transitions } => {
            let [t, u] = transitions.map(TransitionId::index);
            let contested = game.deciders(t) & game.deciders(u);
            t != u && holds(enabled, set_of([t, u])) && holds(contested, 1 << place.index())
        }
        Ending::Starvation(place) => {
            holds(game.transient, 1 << place.index()) && lasts(Wait::Transient(place.index()))
        }
        Ending::Progress(goal) => lasts(Wait::Obligation(goal.index())),
        _ => false,
    })
}
