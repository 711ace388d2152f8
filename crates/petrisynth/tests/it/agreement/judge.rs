//! Solves one game in every way, and tests each answer and its evidence.

use std::panic::{AssertUnwindSafe, catch_unwind};

use petrisynth::decision::Rules;
use petrisynth::game::{Method, Outcome, Pruning, Reduction, SolveOptions, TwoPlayerGame, solve};
use petrisynth::net::{ClassViolation, Control, Limits, RepresentedNet};
use petrisynth::strategy::{check, translate};

use super::breed::{Specimen, choice_count};
use super::{oracle, replay};

/// The most nodes that the slower ways of solving get.
const NODE_LIMIT: u64 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Realizable,
    Unrealizable,
    Unknown,
}

/// In how many ways a game is solved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// By default, reordered with some pruning rules off, and in full if it is tiny.
    Quick,
    /// Also with each pruning rule off and with all off, and with ten times the nodes.
    Thorough,
}

pub(super) struct Ruling {
    /// The verdict with default options.
    pub(super) verdict: Verdict,
    pub(super) is_decided_by_oracle: bool,
    pub(super) is_solved_in_full: bool,
}

/// Solves the game and tests the evidence. `None` if solving takes more than `nodes` nodes.
pub(super) fn answer(
    net: &RepresentedNet,
    options: SolveOptions,
    nodes: u64,
) -> Result<Option<Verdict>, String> {
    let control = |nodes| Control::new(Limits::default().with_nodes(nodes).with_memory(1 << 30));
    let Ok(outcome) = solve(net, &options, &control(nodes)) else {
        return Ok(None);
    };
    let verdict = match outcome {
        Outcome::Realizable(plan) => {
            let control = control(2_000_000);
            let strategy =
                translate(net, &plan, &control).map_err(|e| format!("translate: {e}"))?;
            let judgement =
                check(net.pt(), &strategy, &control).map_err(|e| format!("check: {e}"))?;
            if let Some(flaw) = judgement.flaw() {
                return Err(format!("the strategy does not win: {flaw}"));
            }
            Verdict::Realizable
        }
        Outcome::Unrealizable(explanation) => {
            let is_asked_for = options.clone().with_explanation(true) == options;
            ensure!(
                explanation.is_some() == is_asked_for,
                "an explanation comes only if asked for"
            );
            explanation.map_or(Ok(()), |e| replay::explanation(net.pt(), &e))?;
            Verdict::Unrealizable
        }
        Outcome::Outside(outside) => {
            replay::outside(net.pt(), &outside)?;
            Verdict::Unknown
        }
    };
    Ok(Some(verdict))
}

/// Fails with the first disagreement, which may be a panic of the solver.
pub(super) fn judge(specimen: &Specimen, effort: Effort) -> Result<Ruling, String> {
    catch_unwind(AssertUnwindSafe(|| compare(specimen, effort))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(format!("panic: {}", text.unwrap_or("")))
    })
}

fn compare(specimen: &Specimen, effort: Effort) -> Result<Ruling, String> {
    let Specimen {
        sketch,
        net,
        survey,
    } = specimen;
    let default = SolveOptions::default;
    let first = answer(net, default(), 1_000_000)?.ok_or("the search reaches its limit")?;
    let mut verdicts = vec![("default".to_owned(), first)];
    let mut run = |name: String, net, options, nodes| {
        let answer = answer(net, options, nodes).map_err(|e| format!("{e} (with {name})"))?;
        verdicts.extend(answer.map(|verdict| (name, verdict)));
        Ok::<_, String>(answer.is_some())
    };
    let choices = choice_count(net.pt());
    let nodes = match effort {
        Effort::Quick => NODE_LIMIT / 10,
        Effort::Thorough => NODE_LIMIT,
    };
    let without = |rules: &[Pruning]| {
        // Without learning, the search tries exponentially many commitments that make no new node.
        let rules = rules
            .iter()
            .filter(|&&rule| choices <= 12 || rule != Pruning::Learning);
        rules.fold(default(), |options, &rule| {
            options.with_pruning(rule, false)
        })
    };
    let mut rng = fastrand::Rng::with_seed((survey.marking_count * 100 + choices) as u64);
    let shuffled = sketch.shuffled(&mut rng).represented();
    let some: Vec<_> = Pruning::ALL
        .iter()
        .copied()
        .filter(|_| rng.bool())
        .collect();
    run(
        format!("another order, none of {some:?}"),
        &shuffled,
        without(&some),
        nodes,
    )?;
    if effort == Effort::Thorough {
        for rules in Pruning::ALL.chunks(1).chain([Pruning::ALL]) {
            run(format!("none of {rules:?}"), net, without(rules), nodes)?;
        }
    }
    let full = default().with_method(Method::Full).with_explanation(true);
    let is_worth_trying = choices <= if effort == Effort::Quick { 12 } else { 20 };
    let is_solved_in_full = is_worth_trying && run("Full".to_owned(), net, full, nodes)?;
    // With few nodes an explanation is the search's own play, and with many the whole game's.
    let explain = || default().with_explanation(true);
    if first == Verdict::Unrealizable && !run("an explanation".to_owned(), net, explain(), nodes)? {
        let is_explained = run("an explanation".to_owned(), net, explain(), 1_000_000)?;
        ensure!(is_explained, "the explanation reaches its limit");
    }

    let is_given = |verdict| verdicts.iter().any(|given| given.1 == verdict);
    let [wins, loses, unknown] =
        [Verdict::Realizable, Verdict::Unrealizable, Verdict::Unknown].map(is_given);
    ensure!(!(wins && loses), "the verdicts differ: {verdicts:?}");
    ensure!(
        !(unknown && survey.is_inside()),
        "no verdict inside the class: {verdicts:?}"
    );
    // Only an unsafe marking or a second environment token excuses a solver that gives up early.
    let may_give_up = survey
        .violations
        .iter()
        .any(|&v| v != ClassViolation::SystemLoop);
    ensure!(
        may_give_up || !(unknown && wins),
        "only some find the win: {verdicts:?}"
    );

    // Every loss has a finite refutation. An endless win has only the checker to vouch for it.
    let cut_limit = if loses || !survey.is_endless {
        200_000
    } else {
        0
    };
    let truth = oracle::is_realizable(net.pt(), cut_limit);
    ensure!(
        !(wins && truth == Some(false)),
        "the oracle finds no strategy: {verdicts:?}"
    );
    ensure!(
        !(loses && truth == Some(true)),
        "the oracle finds a strategy: {verdicts:?}"
    );
    Ok(Ruling {
        verdict: first,
        is_decided_by_oracle: truth.is_some(),
        is_solved_in_full,
    })
}

/// Whether the system wins the paper's two-player game, and that game is small.
pub(super) fn wins_on_paper(net: &RepresentedNet) -> bool {
    let control = Control::new(Limits::default().with_nodes(NODE_LIMIT));
    TwoPlayerGame::build(net, Rules::Paper, Reduction::Canonical, &control)
        .is_ok_and(|game| game.winner() == petrisynth::buchi::Player::System)
}
