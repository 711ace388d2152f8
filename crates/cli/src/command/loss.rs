//! What `solve` says and writes about an unrealizable game. The verdict stands, whatever becomes
//! of the evidence for it.

use petrisynth::NoRefutation;
use petrisynth::formats::{Page, write_refutation};
use petrisynth::net::Phase;
use petrisynth::net::words::counted;
use serde_json::json;

use crate::args::Solve;
use crate::failure::Failure;
use crate::json::Json;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::{Report, Status};
use crate::solved::Solved;
use crate::write;

const NO_PLAY: &str = "there is no play to show";

pub(super) fn report(solved: Solved, asked: &Solve) -> Result<Report, Failure> {
    let Solved {
        run,
        file,
        game,
        answer,
    } = solved;
    let output = asked.refutation.as_deref();
    let destination = output.map(|path| run.destination(path));
    let mut report = Report::verdict(Status::No, "unrealizable");
    let missing = output.map(|path| format!("`{}` was not written", path.display()));
    run.know("unrealizable");
    run.settle(&report, missing.clone().or(Some(NO_PLAY.to_owned())));

    let is_page = destination.is_some_and(|destination| destination.kind() == Kind::Html);
    let mut diagnosis = None;
    if asked.explain || is_page {
        diagnosis = answer.diagnose(game, run.begin(Phase::Solving))?;
    }
    if asked.explain && diagnosis.is_none() {
        run.say(&Message::note(format!("{NO_PLAY}: none is in reach")));
    }
    let explained = |mut report: Report| {
        if let Some(diagnosis) = diagnosis.as_ref().filter(|_| asked.explain) {
            report.lines(diagnosis.display(game));
            report.key("explanation", Json(game).diagnosis(diagnosis));
        }
        report
    };
    run.settle(&explained(report.clone()), missing);

    match (destination, &diagnosis) {
        (None, _) => {}
        (Some(destination), Some(diagnosis)) if is_page => {
            let replays = diagnosis.replays(game);
            announce(&mut report, destination, replays.len());
            let page = Page::plays(game, replays).expect("a losing play can fire");
            let page = page.with_summary(diagnosis.summary(game));
            write::page(run, destination, file, page)?;
        }
        (Some(_), None) if is_page => run.leave_unwritten(output, "no losing play is in reach"),
        (Some(destination), _) => {
            match answer.refute(game, &run.learning(), run.begin(Phase::Solving)) {
                Ok(found) => {
                    announce(&mut report, destination, found.plays().len());
                    write::text(run, destination, |out| {
                        write_refutation(game.pt(), found.plays(), out)
                    })?;
                }
                Err(NoRefutation::Stopped(stopped)) => return Err(stopped.into()),
                Err(obstacle) => run.leave_unwritten(output, &obstacle.to_string()),
            }
        }
    }
    Ok(explained(report))
}

fn announce(report: &mut Report, destination: &Destination, plays: usize) {
    let file = destination.path().display().to_string();
    report.line(format_args!(
        "refutation: {file} ({})",
        counted(plays, "play")
    ));
    report.key("refutation", json!({ "file": file, "plays": plays }));
}
