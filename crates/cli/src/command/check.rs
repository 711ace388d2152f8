//! `check`: whether a net is a winning strategy.

use petrisynth::net::Phase;
use petrisynth::strategy::check;

use super::Job;
use crate::args::{Check, Common};
use crate::failure::Failure;
use crate::input::Input;
use crate::load;
use crate::message::Message;
use crate::report::{Report, Status};
use crate::run::Run;

impl Job for Check {
    const ANSWER: Option<&str> = Some("wins");

    fn common(&self) -> &Common {
        &self.common
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        if self.game == Input::Standard && self.strategy == Input::Standard {
            return Err(
                Message::error("the game and the strategy cannot both be standard input").into(),
            );
        }
        let game = load::file(run, &self.game, &self.common)?.game(run)?;
        let strategy = load::strategy(run, &self.strategy)?;
        let judgement = check(game.pt(), &strategy, run.begin(Phase::Checking))?;
        let mut report = Report::new(if judgement.wins() {
            Status::Yes
        } else {
            Status::No
        });
        report.key("wins", judgement.wins());
        match judgement.flaw() {
            None => report.line("WINS"),
            Some(flaw) => {
                let names = flaw.firings().iter().map(|&t| strategy.transition_name(t));
                report
                    .key("reason", flaw.to_string())
                    .key("sequence", Vec::from_iter(names));
                report.line("FAILS").line(flaw)
            }
        };
        Ok(report)
    }
}
