//! `solve`: the verdict, and on request the evidence for it.

use std::io::{self, IsTerminal};

use petrisynth::net::{ClassViolation, Phase, RepresentedNet, Stopped, Witness};
use petrisynth::{Answer, Options, Verdict, decide};
use serde_json::json;

use super::job::Job;
use super::{generate, loss, win};
use crate::args::{Method, Solve};
use crate::failure::Failure;
use crate::hints;
use crate::load::{self, File};
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::Report;
use crate::run::Run;
use crate::solved::Solved;
use crate::warning::SECOND_ENVIRONMENT_TOKEN;

impl Job for Solve {
    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        let outputs = [
            (&self.strategy, &[Kind::NETS, Kind::CODE].concat()[..]),
            (&self.refutation, &[Kind::Json, Kind::Html]),
        ];
        let given = outputs.into_iter().flat_map(|(path, kinds)| {
            let path = path.as_ref()?;
            Some(Destination::new(path, kinds, &[&self.game]))
        });
        given.collect()
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let file = load::file(run, &self.game)?;
        let game = file.game()?;
        let kind = (self.strategy.as_ref()).map(|path| run.destination(path).kind());
        if let Some(Kind::Code(language)) = kind {
            generate::admit(language, &game, &self.game)?;
        }
        let answer = decide(&game, &self.options(run), run.begin(Phase::Solving));
        let answer = answer.or_else(|unfinished| match unfinished.known() {
            Some(_) => Ok(unfinished.into_answer()),
            None => Err(Stopped::from(unfinished)),
        })?;
        if let Some(engine) = answer.engine().filter(|_| run.flags().verbose) {
            run.say(&Message::note(format!("the {engine} gave the verdict")));
        }
        let went_on = answer.bounded_outcome().is_some() || answer.lead_strategy().is_some();
        if let Some(witness) = &answer.witness().filter(|_| went_on) {
            point_out_second_token(&file, &game, witness);
        }
        hints::say(&file, &game, &answer);
        let solved = Solved {
            run,
            file: &file,
            game: &game,
            answer: &answer,
        };
        match answer.verdict() {
            Verdict::Realizable => {
                run.leave_unwritten(self.refutation.as_deref(), "there is a strategy");
                win::report(solved, self)
            }
            Verdict::Unrealizable => {
                run.leave_unwritten(self.strategy.as_deref(), "there is no strategy");
                if !self.explain && self.refutation.is_none() && io::stderr().is_terminal() {
                    let hint = "--explain shows how the system loses";
                    run.say(&Message::help(hint));
                }
                loss::report(solved, self)
            }
            Verdict::Unknown => Ok(unknown(run, &game, &answer)),
        }
    }
}

impl Solve {
    fn options(&self, run: &Run) -> Options {
        let method = match self.method {
            Method::Auto => petrisynth::Method::Auto,
            Method::Search => petrisynth::Method::Search,
            Method::Full => petrisynth::Method::Full,
            Method::Bounded => petrisynth::Method::Bounded,
        };
        Options::default()
            .with_method(method)
            .with_hints(self.method == Method::Auto)
            .with_bounded(run.learning())
    }
}

/// Players that are there from the start are meant. One that appears later is often a slip.
fn point_out_second_token(file: &File, game: &RepresentedNet, witness: &Witness) {
    let (ClassViolation::TwoEnv, Some(&last)) = (witness.violation(), witness.firings().last())
    else {
        return;
    };
    let text = format!(
        "after {}, the environment has several tokens: {}",
        game.display_transition(last),
        witness.display_surplus(game),
    );
    let help = "each is a player of its own; --method search shows the play";
    let span = file
        .document()
        .transition_span(game.transition_origin(last).0);
    let message = Message::warning(text).with_help(help);
    file.warn([(SECOND_ENVIRONMENT_TOKEN, span, message)]);
}

/// Why there is no verdict, and what is known all the same.
fn unknown(run: &Run, game: &RepresentedNet, answer: &Answer) -> Report {
    // The libraries know only that the watchdog has cancelled them, and not why.
    let (reason, note) = match (answer.stopped(), answer.known()) {
        (Some(stopped), _) => run.explain_stop(stopped),
        (_, known) => {
            let help = Message::help("--timeout lifts the bound on the effort");
            (answer.reason().unwrap_or_default(), known.map(|_| help))
        }
    };
    note.inspect(|note| run.say(note));
    let mut report = Report::unknown(&reason);
    for detail in answer.display(game).to_string().lines().skip(2) {
        report.line(detail);
    }
    if let Some(known) = answer.known() {
        let facts = json!({ "too_few_copies": known.too_few_copies(), "text": known.to_string() });
        report.key("known", facts);
    }
    if let Some(witness) = &answer.witness() {
        report.witness_keys(witness, game);
    }
    report
}
