//! From an input to what it claims about a game: a strategy or a refutation.

use petrisynth::check::Refutation;
use petrisynth::formats::{self, Format, ReadErrorKind};
use petrisynth::net::PtNet;

use crate::failure::Failure;
use crate::input::Input;
use crate::load::{self, File};
use crate::message::Message;
use crate::run::Run;
use crate::sizes;

/// The advice for a strategy that does not fit its game.
pub(crate) const SAME_GAME: &str = "give the same game and the same --set as to `solve`";

pub(crate) enum Evidence {
    /// A strategy, and what to say if it fails, since it is for another size.
    Strategy(Box<PtNet>, Option<Message>),
    Refutation(Refutation),
    /// A refutation that names a transition which the game lacks, and the words for that.
    OtherGame(String),
}

pub(crate) fn refuse_two_pipes(game: &Input, evidence: &Input) -> Result<(), Message> {
    match (game, evidence) {
        (Input::Standard, Input::Standard) => Err(Message::error(
            "the game and the strategy cannot both be standard input",
        )),
        _ => Ok(()),
    }
}

pub(crate) fn read(
    run: &Run,
    input: &Input,
    file: &File,
    game: &PtNet,
) -> Result<Evidence, Failure> {
    let bytes = load::bytes(run, input)?;
    if !formats::is_refutation(&bytes) {
        let mismatch = (Format::detect(&bytes) == Some(Format::Hlpg))
            .then(|| formats::read(&bytes, &run.reading()).ok())
            .flatten()
            .filter(|strategy| strategy.net().is_labelled())
            .and_then(|strategy| sizes::mismatch(&strategy, file.document()));
        let strategy = parse_strategy(run, input, &bytes, file)
            .inspect_err(|_| _ = mismatch.as_ref().inspect(|note| run.say(note)))?;
        return Ok(Evidence::Strategy(strategy.into(), mismatch));
    }
    match formats::parse_refutation(&bytes, game, &run.reading()) {
        Ok(refutation) => Ok(Evidence::Refutation(refutation)),
        Err(error) if error.kind() == ReadErrorKind::OtherGame => {
            Ok(Evidence::OtherGame(error.to_string()))
        }
        Err(error) => Err(load::refusal(input, &error)),
    }
}

/// A strategy in any format. A high-level one takes the values of the game's parameters.
pub(crate) fn strategy(run: &Run, input: &Input, game: &File) -> Result<PtNet, Failure> {
    parse_strategy(run, input, &load::bytes(run, input)?, game)
}

fn parse_strategy(run: &Run, input: &Input, bytes: &[u8], game: &File) -> Result<PtNet, Failure> {
    if Format::detect(bytes) != Some(Format::Hlpg) {
        let strategy = formats::read_strategy(bytes, &run.reading());
        return strategy.map_err(|error| load::refusal(input, &error));
    }
    let as_written = File::read(run, input, bytes, &run.reading())?;
    if !as_written.is_strategy() {
        let help = "give the game first; a strategy in .hlpg starts with `strategy`";
        let message = Message::error("this is a game, and no strategy").at(input, None);
        return Err(message.with_help(help).into());
    }
    let declared = Vec::from_iter(as_written.document().parameters().map(|(name, _)| name));
    let shared = (game.document().parameters()).filter(|(name, _)| declared.contains(name));
    let options = sizes::with_values(run.reading(), shared);
    let expanded = File::read(run, input, bytes, &options)?.expand()?;
    Ok(expanded.pt().clone())
}
