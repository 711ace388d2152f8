//! `generate`: a strategy as source code.

use petrisynth::codegen::{GenerateError, Language, generate};
use petrisynth::net::{Phase, PtNet, RepresentedNet};

use super::job::Job;
use crate::args::Generate;
use crate::failure::Failure;
use crate::input::Input;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::Report;
use crate::run::Run;
use crate::{evidence, load, write};

impl Job for Generate {
    const ANSWER: Option<&str> = Some("file");

    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        let inputs = [&self.game, &self.strategy];
        Ok(vec![Destination::new(&self.output, Kind::CODE, &inputs)?])
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        evidence::refuse_two_pipes(&self.game, &self.strategy)?;
        let destination = run.destination(&self.output);
        let Kind::Code(language) = destination.kind() else {
            unreachable!("the destination was vetted for code")
        };
        let file = load::file(run, &self.game)?;
        let game = file.game()?;
        admit(language, &game, &self.game)?;
        let strategy = evidence::strategy(run, &self.strategy, &file)?;
        let (name, control) = (destination.stem(), run.begin(Phase::Translating));
        let text = generate(&game, &strategy, language, &name, control);
        let text = text.map_err(|error| match refusal(error, &game, &strategy) {
            Failure::Refused(message) => message.at(&self.strategy, None).into(),
            stopped => stopped,
        })?;
        write::text(run, destination, |out| out.write_all(text.as_bytes()))?;
        Ok(Report::written(destination.path()))
    }
}

/// Refuses a game for which the language cannot be written, whatever its strategy.
pub(super) fn admit(
    language: Language,
    game: &RepresentedNet,
    input: &Input,
) -> Result<(), Message> {
    let help = "say with `process` which places make up each machine; .pml needs none";
    (language.admits(game)).map_err(|error| Message::error(error).with_help(help).at(input, None))
}

pub(super) fn refusal(error: GenerateError, game: &RepresentedNet, strategy: &PtNet) -> Failure {
    let (text, help) = match error {
        GenerateError::Stopped(stopped) => return stopped.into(),
        GenerateError::Loses(flaw) => {
            let words = flaw.display(game, strategy).to_string();
            let reason = words.lines().next().unwrap_or_default();
            let help = "`petrisynth check` shows the play; .pml is written for any strategy";
            (format!("the strategy does not win: {reason}"), help)
        }
        other => (other.to_string(), evidence::SAME_GAME),
    };
    Message::error(text).with_help(help).into()
}
