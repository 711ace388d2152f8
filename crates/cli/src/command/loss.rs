//! What `solve` says and writes about an unrealizable game. The verdict stands, whatever becomes
//! of the evidence for it.

use annotate_snippets::Level;
use petrisynth::formats::write_refutation;
use petrisynth::game::Outcome;
use petrisynth::net::{Phase, RepresentedNet, Stopped};
use petrisynth::{Answer, bounded};
use serde_json::json;

use crate::args::Solve;
use crate::cause::Cause;
use crate::failure::Failure;
use crate::load::File;
use crate::message::Message;
use crate::output::Kind;
use crate::quantity::counted;
use crate::report::{Report, Status};
use crate::run::Run;
use crate::write;

/// The steps for a refutation that is only to be shown: a few seconds.
const EXPLAINING_EFFORT: u64 = 500_000_000;
/// The same where the play at hand is endless, so that there is seldom a refutation to find.
const EFFORT_BESIDE_A_LOOP: u64 = 20_000_000;
const OUT_OF_REACH: &str =
    "the loss takes an endless or an unsafe play, or its refutation is out of reach";

pub(super) fn report(
    run: &Run,
    file: &File,
    game: &RepresentedNet,
    answer: &Answer,
    asked: &Solve,
) -> Result<Report, Failure> {
    let mut report = Report::verdict(Status::No, "unrealizable");
    run.know("unrealizable");
    let missing = match &asked.refutation {
        Some(path) => format!("`{}` was not written", path.display()),
        None => "there is no play to show".to_owned(),
    };
    run.settle(&report, Some(missing));
    let destination = asked
        .refutation
        .as_deref()
        .map(|path| run.destination(path));
    let is_asked = |kind| destination.filter(|destination| destination.kind() == kind);
    let (proof, page) = (is_asked(Kind::Json), is_asked(Kind::Html));
    if destination.is_none() && !asked.explain {
        return Ok(report);
    }

    let play = match answer.two_player_outcome() {
        Some(Outcome::Unrealizable(play)) => play.as_ref(),
        _ => None,
    };
    // An explanation can make do with a single play, so it is worth less effort than a proof.
    let within = |steps| bounded::Options::default().with_effort(Some(steps));
    let options = match (proof, play) {
        (Some(_), _) => run.learning(),
        (_, Some(play)) if !play.cycle().is_empty() => within(EFFORT_BESIDE_A_LOOP),
        _ => within(EXPLAINING_EFFORT),
    };
    let mut obstacle = OUT_OF_REACH.to_owned();
    let mut note_stop = |stopped: Stopped| obstacle = run.explain_stop(&stopped).0;
    let refutation = answer.refutation(game, &options, run.begin(Phase::Solving));
    let refutation = refutation.map_err(&mut note_stop).ok().flatten();
    let explained = (refutation.as_ref())
        .filter(|_| asked.explain || page.is_some())
        .map(|found| bounded::explain(game.pt(), found, run.control()))
        .and_then(|explained| explained.map_err(note_stop).ok().flatten());
    let cause = (explained.as_ref())
        .and_then(|explained| Cause::of_refutation(game, explained))
        .or_else(|| Some(Cause::of_play(game, play?)));

    let written = match (proof.zip(refutation.as_ref()), page.zip(cause.as_ref())) {
        (Some((destination, refutation)), _) => {
            let plays = refutation.plays();
            write::text(run, destination, |out| {
                write_refutation(game.pt(), plays, out)
            })?;
            Some((destination, plays.len()))
        }
        (_, Some((destination, cause))) => {
            write::page(run, destination, &cause.page().with_title(file.title()))?;
            Some((destination, cause.shown_plays()))
        }
        _ => None,
    };
    match written {
        Some((destination, plays)) => {
            let file = destination.path().display().to_string();
            report.line(format_args!(
                "refutation: {file} ({})",
                counted(plays, "play")
            ));
            report.key("refutation", json!({ "file": file, "plays": plays }));
        }
        None => run.leave_unwritten(asked.refutation.as_deref(), &obstacle),
    }
    match cause {
        Some(cause) if asked.explain => cause.add_to(&mut report),
        None if asked.explain => {
            let text = format!("there is no play to show: {obstacle}");
            run.say(&Message::new(Level::NOTE, text));
        }
        _ => {}
    }
    Ok(report)
}
