//! What `solve` says and writes about a realizable game.

use petrisynth::Checked;
use petrisynth::codegen::{generate, generate_unchecked};
use petrisynth::formats::{Page, write_hlpg_strategy};
use petrisynth::net::words::counted;
use petrisynth::net::{Phase, StopReason};
use petrisynth::strategy::Options;
use serde_json::json;

use super::generate::refusal;
use crate::args::Solve;
use crate::failure::Failure;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::{Report, Status};
use crate::run::Run;
use crate::sizes::OtherSizes;
use crate::solved::Solved;
use crate::write;

pub(super) fn report(solved: Solved, job: &Solve) -> Result<Report, Failure> {
    let (run, output) = (solved.run, job.strategy.as_deref());
    let mut report = Report::verdict(Status::Yes, "realizable");
    run.know("realizable");
    if output.is_none() {
        run.settle(&report, None);
    }
    solved.warn_of_system_loop();
    let Some(path) = output else {
        solved.review_verdict().inspect_err(|_| run.retract())?;
        return Ok(report);
    };

    let destination = run.destination(path);
    let (places, transitions) = match destination.kind() {
        Kind::Hlpg => write_high_level(solved, job, destination, &mut report)?,
        _ => write_net(solved, job, destination, &mut report)?,
    };
    let file = path.display().to_string();
    let [p, t] = [counted(places, "place"), counted(transitions, "transition")];
    report.line(format_args!("strategy: {file} ({p}, {t})"));
    let strategy = json!({ "file": file, "places": places, "transitions": transitions });
    report.key("strategy", strategy);
    Ok(report)
}

fn options<'a>(job: &Solve) -> Options<'a> {
    Options::default().with_effort(match job.shrink {
        true => Options::THOROUGH,
        false => Options::QUICK,
    })
}

/// The strategy. If the checker did not get to the end of it, the output says so.
fn admit<T>(checked: Option<Checked<T>>, run: &Run, report: &mut Report) -> T {
    let checked = checked.expect("a realizable game has a strategy");
    report.key("checked", checked.is_accepted());
    if let Some(stopped) = checked.unfinished() {
        let reason = match stopped.reason() {
            StopReason::EffortSpent => "that would take longer than making it did".to_owned(),
            _ => run.explain_stop(stopped).0,
        };
        let text = format!("the strategy has not been checked: {reason}");
        let help = "`petrisynth check` takes the time that it needs";
        run.say(&Message::note(text).with_help(help));
    }
    checked.into_strategy()
}

/// Gives the numbers of places and transitions.
fn write_net(
    solved: Solved,
    job: &Solve,
    destination: &Destination,
    report: &mut Report,
) -> Result<(usize, usize), Failure> {
    let (run, file, game) = (solved.run, solved.file, solved.game);
    let control = run.begin(Phase::Translating);
    let strategy = solved
        .answer
        .checked_strategy(game, &options(job), control)?;
    let is_checked = strategy.as_ref().is_some_and(Checked::is_accepted);
    let strategy = admit(strategy, run, report);
    if is_checked {
        solved.review_strategy(&strategy)?;
    }
    match destination.kind() {
        Kind::Html => {
            let page =
                Page::strategy(game, &strategy).expect("a strategy copies nodes of its game");
            write::page(run, destination, file, page)?;
        }
        Kind::Code(language) => {
            let (name, control) = (destination.stem(), run.begin(Phase::Translating));
            let code = match is_checked {
                true => generate_unchecked(game, &strategy, language, &name, control),
                false => generate(game, &strategy, language, &name, control),
            };
            let code = code.map_err(|error| refusal(error, game, &strategy))?;
            write::text(run, destination, |out| out.write_all(code.as_bytes()))?;
        }
        _ => write::pt_net(run, destination, &strategy)?,
    }
    Ok((strategy.place_count(), strategy.transition_count()))
}

/// As [`write_net`], and says for which values of the parameters the strategy is known to win.
fn write_high_level(
    solved: Solved,
    job: &Solve,
    destination: &Destination,
    report: &mut Report,
) -> Result<(usize, usize), Failure> {
    let (run, file, game) = (solved.run, solved.file, solved.game);
    let control = run.begin(Phase::Translating);
    let sizes = OtherSizes::of(run, file);
    let options = options(job).with_other_sizes(&sizes.games);
    let strategy = (solved.answer).checked_high_level_strategy(game, &options, control)?;
    let strategy = admit(strategy, run, report);
    solved.review_high_level(&strategy)?;
    let (mut text, mut kept) = (Vec::new(), Vec::new());
    write::text(run, destination, |out| {
        kept = write_hlpg_strategy(&strategy, file.document(), &mut text)?;
        out.write_all(&text)
    })?;

    let trials = sizes.trials(run, &text, &kept);
    if let Some(trials) = trials.json() {
        report.key("other_sizes", trials);
    }
    let parameters = file.document().parameters();
    let values = Vec::from_iter(parameters.map(|(name, value)| format!("{name}={value}")));
    let note = match (values.join(", "), kept.join(", ")) {
        (values, _) if values.is_empty() => None,
        (values, kept) if kept.is_empty() => Some(format!("the strategy is for {values} only")),
        (values, kept) => Some(format!(
            "the strategy wins for {values}{}; `check --set` tests it for other values of {kept}",
            trials.words()
        )),
    };
    let help = (!job.shrink && sizes.outgrow(&trials))
        .then_some("--shrink looks longer for one that serves every size");
    note.inspect(|note| run.say(&Message::note(note).with_any_help(help)));
    Ok((strategy.places().len(), strategy.transitions().len()))
}
