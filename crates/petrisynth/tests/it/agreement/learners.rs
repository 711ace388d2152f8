//! Solves one game by the engine for any number of players, and tests the evidence of its answer.

use petrisynth::bounded::{
    self, Options, Outcome, SymmetryBreaking::Always, TemplateKind, TemplateKind::Unbounded,
};
use petrisynth::check::{Refutation, check_refutation};
use petrisynth::net::{Control, Meter, Phase, PtNet, RepresentedNet};

use super::search::{self, Verdict};

/// The engine's verdict, or `None` past a hundred times the `effort`, which itself binds it only if
/// some play is endless.
pub(super) fn answer(net: &RepresentedNet, effort: u64) -> Result<Option<Verdict>, String> {
    let options = Options::default().with_effort(Some(effort));
    let verdict = answer_with(net, &options, effort)?;
    if !net.signature().is_trivial() {
        let only = |options: Options, &kind| options.with_template(kind, kind == Unbounded);
        let ordered = TemplateKind::ALL.iter().fold(options, only);
        let other = answer_with(net, &ordered.with_symmetry_breaking(Always), effort)?;
        let is_won = |verdict: &Option<Verdict>| {
            matches!(verdict, Some(Verdict::Realizable | Verdict::NeedsLoop))
        };
        let is_lost = |verdict: &Option<Verdict>| matches!(verdict, Some(Verdict::Unrealizable));
        ensure!(
            !(is_won(&verdict) && is_lost(&other) || is_lost(&verdict) && is_won(&other)),
            "breaking symmetries changes the verdict"
        );
    }
    Ok(verdict)
}

fn answer_with(
    net: &RepresentedNet,
    options: &Options,
    effort: u64,
) -> Result<Option<Verdict>, String> {
    let control = Control::default().part(100 * effort);
    let is_spent = || {
        control
            .effort()
            .is_some_and(|all| all.spent() >= 100 * effort)
    };
    match bounded::solve(net, options, &control) {
        // The verdict outlasts a stop while its evidence is made.
        Ok(Outcome::Unrealizable(None)) if is_spent() => Ok(Some(Verdict::Unrealizable)),
        outcome => outcome.ok().map(|o| verdict(net.pt(), o)).transpose(),
    }
}

fn verdict(game: &PtNet, outcome: Outcome) -> Result<Verdict, String> {
    match outcome {
        Outcome::Realizable(strategy) => {
            search::confirm(game, strategy.net())?;
            Ok(if strategy.has_system_loop() {
                Verdict::NeedsLoop
            } else {
                Verdict::Realizable
            })
        }
        // The oracles and the other engines judge a loss that may take an endless play.
        Outcome::Unrealizable(None) if is_endless(game) => Ok(Verdict::Unrealizable),
        Outcome::Unrealizable(refutation) => {
            confirm(
                game,
                &refutation.ok_or("a loss comes without a refutation")?,
            )?;
            Ok(Verdict::Unrealizable)
        }
        Outcome::Unsafe(firings) => {
            let mut marking = game.initial_marking();
            let fires = firings.iter().all(|&t| marking.fire(game, t).is_ok());
            ensure!(
                fires && !marking.is_safe(),
                "the play is not unsafe: {firings:?}"
            );
            Ok(Verdict::Unknown)
        }
        _ => Ok(Verdict::Unknown),
    }
}

fn is_endless(game: &PtNet) -> bool {
    let control = Control::default();
    let play = game.endless_play(|_| true, &Meter::new(&control, Phase::Solving));
    play.unwrap().is_some()
}

/// Whether the engine finds a refutation within the effort. Fails if that does not hold.
pub(super) fn is_refuted(net: &RepresentedNet, effort: u64) -> Result<bool, String> {
    let options = Options::default().with_effort(Some(effort));
    let refutation = bounded::refute(net, &options, &Control::default()).unwrap();
    refutation.map_or(Ok(false), |refutation| {
        confirm(net.pt(), &refutation).map(|()| true)
    })
}

fn confirm(game: &PtNet, refutation: &Refutation) -> Result<(), String> {
    let judgement = check_refutation(game, refutation, &Control::default()).unwrap();
    judgement.flaw().map_or(Ok(()), |flaw| {
        Err(format!("the plays do not refute: {flaw}"))
    })
}
