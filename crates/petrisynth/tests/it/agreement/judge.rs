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
    let Ok(outcome) = solve(net, &options.with_explanation(true), &control(nodes)) else {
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
            replay::explanation(net.pt(), &explanation.ok_or("no explanation")?)?;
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
pub(super) fn judge(specimen: &Specimen) -> Result<Ruling, String> {
    catch_unwind(AssertUnwindSafe(|| compare(specimen))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(format!("panic: {}", text.unwrap_or("")))
    })
}

fn compare(specimen: &Specimen) -> Result<Ruling, String> {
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
    let mut plain = default();
    // Without learning, the search tries exponentially many commitments that make no new node.
    let choices = choice_count(net.pt());
    for &rule in Pruning::ALL {
        if choices <= 12 || rule != Pruning::Learning {
            run(
                format!("no {rule:?}"),
                net,
                default().with_pruning(rule, false),
                NODE_LIMIT,
            )?;
        }
        plain = plain.with_pruning(rule, false);
    }
    if choices <= 12 {
        run("no pruning".to_owned(), net, plain, NODE_LIMIT)?;
    }
    let mut rng = fastrand::Rng::with_seed((survey.marking_count * 100 + choices) as u64);
    let shuffled = sketch.shuffled(&mut rng).represented();
    run("another order".to_owned(), &shuffled, default(), NODE_LIMIT)?;
    // The whole game costs more than all the rest, so only some games get many nodes for it.
    let nodes = if rng.u32(..16) == 0 {
        NODE_LIMIT
    } else {
        NODE_LIMIT / 8
    };
    let full = default().with_method(Method::Full);
    let is_solved_in_full = choices <= 20 && run("Full".to_owned(), net, full, nodes)?;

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
    ensure!(
        !(loses && truth.is_none()),
        "the oracle finds no refutation: {verdicts:?}"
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
