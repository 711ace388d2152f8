//! `solve`: the verdict, and on request the evidence for it.

use std::io::{self, IsTerminal};

use annotate_snippets::Level;
use petrisynth::game::{Outcome, SolveOptions};
use petrisynth::net::{ClassViolation, Phase, RepresentedNet, Stopped, Witness};
use petrisynth::{Answer, Options, Verdict, bounded, decide};
use serde_json::json;

use super::job::Job;
use super::{loss, win};
use crate::args::{Common, Method, Solve};
use crate::failure::Failure;
use crate::load::{self, File};
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::Report;
use crate::run::Run;
use crate::warning::SECOND_ENVIRONMENT_TOKEN;
use crate::witness::Breach;

impl Job for Solve {
    fn common(&self) -> &Common {
        &self.common
    }

    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        let outputs = [
            (&self.strategy, Kind::ALL),
            (&self.refutation, &[Kind::Json, Kind::Html]),
        ];
        let given = outputs.into_iter().flat_map(|(path, kinds)| {
            let path = path.as_ref()?;
            Some(Destination::new(path, kinds, &[&self.game]))
        });
        given.collect()
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let file = load::file(run, &self.game, &self.common)?;
        let game = file.game(run)?;
        let answer = decide(&game, &self.options(run), run.begin(Phase::Solving));
        let answer = answer.or_else(|unfinished| match unfinished.known() {
            Some(_) => Ok(unfinished.into_answer()),
            None => Err(Stopped::from(unfinished)),
        })?;
        if let Some(engine) = answer.engine().filter(|_| self.common.verbose) {
            run.say(&Message::new(
                Level::NOTE,
                format!("the {engine} gave the verdict"),
            ));
        }
        if let (Some(witness), Some(_)) = (witness(&answer), answer.bounded_outcome()) {
            point_out_second_token(run, &file, &game, witness);
        }
        match answer.verdict() {
            Verdict::Realizable => {
                run.leave_unwritten(self.refutation.as_deref(), "there is a strategy");
                win::report(run, &file, &game, &answer, self.strategy.as_deref())
            }
            Verdict::Unrealizable => {
                run.leave_unwritten(self.strategy.as_deref(), "there is no strategy");
                if !self.explain && self.refutation.is_none() && io::stderr().is_terminal() {
                    let hint = "--explain shows how the system loses";
                    run.say(&Message::new(Level::HELP, hint));
                }
                loss::report(run, &file, &game, &answer, self)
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
        let wants_play = self.explain || self.refutation.is_some();
        Options::default()
            .with_method(method)
            .with_two_player(SolveOptions::default().with_explanation(wants_play))
            .with_bounded(run.learning())
    }
}

/// The play that left the class of the two-player game.
fn witness(answer: &Answer) -> Option<&Witness> {
    match answer.two_player_outcome()? {
        Outcome::Outside(witness) => Some(witness),
        _ => None,
    }
}

/// Players that are there from the start are meant. One that appears later is often a slip.
fn point_out_second_token(run: &Run, file: &File, game: &RepresentedNet, witness: &Witness) {
    let (ClassViolation::TwoEnv, Some(&last)) = (witness.violation(), witness.firings().last())
    else {
        return;
    };
    let text = format!(
        "after {}, the environment has several tokens: {}",
        game.display_transition(last),
        Breach::from(witness).surplus(game),
    );
    let help = "each is a player of its own; --method search shows the play";
    let span = file
        .document()
        .transition_span(game.transition_origin(last).0);
    let message = Message::new(Level::WARNING, text).with_help(Some(help.to_owned()));
    file.warn(run, [(SECOND_ENVIRONMENT_TOKEN, span, message)]);
}

/// Why there is no verdict, and what is known all the same.
fn unknown(run: &Run, game: &RepresentedNet, answer: &Answer) -> Report {
    let known = match (answer.bounded_outcome(), witness(answer)) {
        (Some(bounded::Outcome::Unknown(known)), _) => known,
        (Some(bounded::Outcome::Unsafe(firings)), _) => {
            return Breach::unsafe_after(firings).unknown(game);
        }
        (_, Some(witness)) => return Breach::from(witness).unknown(game),
        _ => return Report::unknown("no engine has a verdict"),
    };
    let (reason, note) = match answer.stopped() {
        Some(stopped) => run.explain_stop(stopped),
        None => {
            let help = "--timeout lifts the bound on the effort";
            let reason = "spent the default effort on a game whose plays may be endless";
            (reason.to_owned(), Some(Message::new(Level::HELP, help)))
        }
    };
    note.inspect(|note| run.say(note));
    let mut report = Report::unknown(&reason);
    let facts = json!({ "too_few_copies": known.too_few_copies(), "text": known.to_string() });
    report
        .line(format_args!("known: {known}"))
        .key("known", facts);
    witness(answer).inspect(|&witness| Breach::from(witness).add_keys(&mut report, game));
    report
}
