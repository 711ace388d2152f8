//! Solves one game by the methods for one environment player, and tests the evidence of each answer.

use petrisynth::check::check;
use petrisynth::game::{Method, Outcome, Pruning, SolveOptions, solve};
use petrisynth::net::arbitrary::RandomGame;
use petrisynth::net::{Control, Limits, PtNet, RepresentedNet};
use petrisynth::strategy::translate;

use super::replay;

/// The most nodes that the slower ways of solving get.
pub(super) const NODE_LIMIT: u64 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Realizable,
    /// Realizable, but only if the system runs for ever by itself.
    NeedsLoop,
    Unrealizable,
    Unknown,
}

impl Verdict {
    pub(super) fn is_win(self) -> bool {
        matches!(self, Self::Realizable | Self::NeedsLoop)
    }
}

/// In how many ways a game is solved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// By default, reordered with some pruning rules off, and in full if it is tiny.
    Quick,
    /// Also with each pruning rule off and with all off, and with ten times the nodes.
    Thorough,
}

fn control(nodes: u64) -> Control {
    Control::new(Limits::default().with_nodes(nodes).with_memory(1 << 30))
}

/// Fails unless the checker accepts the strategy.
pub(super) fn confirm(game: &PtNet, strategy: &PtNet) -> Result<(), String> {
    let judgement =
        check(game, strategy, &control(2_000_000)).map_err(|e| format!("check: {e}"))?;
    judgement.flaw().map_or(Ok(()), |flaw| {
        Err(format!("the strategy does not win: {flaw}"))
    })
}

/// The search's strategy, if it finds one.
pub(super) fn strategy(net: &RepresentedNet) -> Option<PtNet> {
    let control = control(1_000_000);
    match solve(net, &SolveOptions::default(), &control).ok()? {
        Outcome::Realizable(plan) => translate(net, &plan, &control).ok(),
        _ => None,
    }
}

/// Solves the game and tests the evidence. `None` if solving takes more than `nodes` nodes.
pub(super) fn answer(
    net: &RepresentedNet,
    options: SolveOptions,
    nodes: u64,
) -> Result<Option<Verdict>, String> {
    let Ok(outcome) = solve(net, &options, &control(nodes)) else {
        return Ok(None);
    };
    let verdict = match outcome {
        Outcome::Realizable(plan) => {
            let strategy = translate(net, &plan, &control(2_000_000));
            confirm(net.pt(), &strategy.map_err(|e| format!("translate: {e}"))?)?;
            if plan.has_system_loop() {
                Verdict::NeedsLoop
            } else {
                Verdict::Realizable
            }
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

/// The verdict of each way of solving that stays within its limit, with its name. The first is that
/// of the default options.
pub(super) fn verdicts(
    game: &RandomGame,
    effort: Effort,
) -> Result<Vec<(String, Verdict)>, String> {
    let (net, default) = (game.represented(), SolveOptions::default);
    // The search leaves a transition without a preset to the full method, which is slow.
    let has_source = net
        .pt()
        .transitions()
        .any(|t| net.pt().preset(t).is_empty());
    let most_nodes = if has_source { NODE_LIMIT } else { 1_000_000 };
    let Some(first) = answer(net, default(), most_nodes)? else {
        ensure!(has_source, "the search reaches its limit");
        return Ok(vec![("default".to_owned(), Verdict::Unknown)]);
    };
    let mut verdicts = vec![("default".to_owned(), first)];
    let mut run = |name: String, net, options, nodes| {
        let answer = answer(net, options, nodes).map_err(|e| format!("{e} (with {name})"))?;
        verdicts.extend(answer.map(|verdict| (name, verdict)));
        Ok::<_, String>(answer.is_some())
    };
    let system = net.pt().places().filter(|&p| !net.pt().is_env(p));
    let choices: usize = system.map(|p| net.pt().consumers(p).len()).sum();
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
    let mut rng = fastrand::Rng::with_seed((net.pt().arc_count() * 100 + choices) as u64);
    let shuffled = RepresentedNet::new(&game.shuffled(rng.u64(..)), &Control::default()).unwrap();
    let some = Vec::from_iter(Pruning::ALL.iter().copied().filter(|_| rng.bool()));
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
    if choices <= if effort == Effort::Quick { 12 } else { 20 } {
        let full = default().with_method(Method::Full).with_explanation(true);
        run("Full".to_owned(), net, full, nodes)?;
    }
    // With few nodes an explanation is the search's own play, and with many the whole game's.
    let explain = || default().with_explanation(true);
    if first == Verdict::Unrealizable && !run("an explanation".to_owned(), net, explain(), nodes)? {
        let is_explained = run("an explanation".to_owned(), net, explain(), most_nodes)?;
        ensure!(
            is_explained || has_source,
            "the explanation reaches its limit"
        );
    }
    Ok(verdicts)
}
