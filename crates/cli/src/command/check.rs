//! `check`: whether a net is a winning strategy, or some plays are a refutation.

use petrisynth::check::{check, check_refutation};
use petrisynth::net::{Phase, PtNet, RepresentedNet};
use petrisynth::strategy::Controller;

use super::job::Job;
use crate::args::Check;
use crate::evidence::{self, Evidence};
use crate::failure::Failure;
use crate::message::Message;
use crate::report::{Report, Status};
use crate::run::Run;
use crate::{load, sizes};

impl Job for Check {
    const ANSWER: Option<&str> = Some("wins");

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        evidence::refuse_two_pipes(&self.game, &self.evidence)?;
        let file = load::file(run, &self.game)?;
        let game = file.game()?;
        match evidence::read(run, &self.evidence, &file, game.pt())? {
            Evidence::Strategy(strategy, mismatch) => {
                let is_foreign = || Controller::new(game.pt(), &strategy).is_err();
                let is_resized = || !run.flags().set.is_empty() && is_foreign();
                let note = || mismatch.or_else(|| is_resized().then(sizes::one_size));
                judge_strategy(run, &game, &strategy, note)
            }
            Evidence::Refutation(refutation) => {
                let judged = check_refutation(game.pt(), &refutation, run.begin(Phase::Checking))?;
                Ok(refutation_judgement(judged.flaw()))
            }
            Evidence::OtherGame(reason) => Ok(refutation_judgement(Some(reason))),
        }
    }
}

/// `note` is asked for a likely cause if the strategy fails.
fn judge_strategy(
    run: &Run,
    game: &RepresentedNet,
    strategy: &PtNet,
    note: impl FnOnce() -> Option<Message>,
) -> Result<Report, Failure> {
    let judged = check(game.pt(), strategy, run.begin(Phase::Checking))?;
    let mut report = judgement("wins", judged.flaw());
    if let Some(flaw) = judged.flaw() {
        note().inspect(|note| run.say(note));
        report.lines(flaw.display(game, strategy));
        let (stem, cycle) = (flaw.firings(), flaw.cycle());
        let names = stem
            .iter()
            .chain(cycle)
            .map(|&t| strategy.transition_name(t));
        report
            .key("sequence", Vec::from_iter(names))
            .key("loop_start", (!cycle.is_empty()).then_some(stem.len()));
    }
    Ok(report)
}

fn refutation_judgement(flaw: Option<impl std::fmt::Display>) -> Report {
    let mut report = judgement("refutes", flaw.as_ref());
    flaw.inspect(|flaw| _ = report.line(flaw));
    report
}

/// Says that the evidence does what `claim` says, or that it fails. Only the JSON gets the reason here.
fn judgement(claim: &str, flaw: Option<impl ToString>) -> Report {
    let Some(reason) = flaw.map(|flaw| flaw.to_string()) else {
        let mut report = Report::new(Status::Yes);
        report.line(claim.to_uppercase()).key(claim, true);
        return report;
    };
    let mut report = Report::new(Status::No);
    report.line("FAILS");
    report.key(claim, false).key("reason", reason);
    report
}
