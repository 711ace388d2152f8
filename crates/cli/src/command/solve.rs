//! `solve`: the verdict, and on request a strategy or an explanation.

use std::io::{self, IsTerminal};

use annotate_snippets::Level;
use petrisynth::game::{self, Outcome, Plan, SolveOptions};
use petrisynth::net::{Phase, RepresentedNet};
use petrisynth::strategy::translate;
use serde_json::json;

use super::Job;
use crate::args::{Common, Method, Solve};
use crate::failure::Failure;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::quantity::counted;
use crate::report::{Report, Status};
use crate::run::Run;
use crate::{load, play, write};

impl Job for Solve {
    fn common(&self) -> &Common {
        &self.common
    }

    fn destination(&self) -> Result<Option<Destination>, Message> {
        let kinds = [Kind::Apt, Kind::Pnml, Kind::Json, Kind::Dot, Kind::Svg];
        self.strategy
            .as_ref()
            .map(|path| Destination::new(path, &kinds, &self.game))
            .transpose()
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let net = load::file(run, &self.game, &self.common)?.game(run)?;
        let method = match self.method {
            Method::Search => game::Method::Search,
            Method::Full => game::Method::Full,
        };
        let options = SolveOptions::default()
            .with_method(method)
            .with_explanation(self.explain);
        match game::solve(&net, &options, run.begin(Phase::Solving))? {
            Outcome::Realizable(plan) => realizable(run, &net, &plan),
            Outcome::Unrealizable(explanation) => {
                self.advise(run);
                let mut report = Report::new(Status::No);
                report.line("UNREALIZABLE").key("verdict", "unrealizable");
                explanation.inspect(|explanation| play::explain(&mut report, &net, explanation));
                Ok(report)
            }
            Outcome::Outside(witness) => Ok(play::outside(&net, &witness)),
        }
    }
}

impl Solve {
    /// What the user of an unrealizable game should know besides.
    fn advise(&self, run: &Run) {
        if let Some(path) = &self.strategy {
            let text = format!(
                "there is no strategy, so `{}` was not written",
                path.display()
            );
            run.say(&Message::new(Level::NOTE, text));
        }
        if !self.explain && io::stderr().is_terminal() {
            run.say(&Message::new(
                Level::HELP,
                "--explain shows a play that the system loses",
            ));
        }
    }
}

fn realizable(run: &Run, net: &RepresentedNet, plan: &Plan) -> Result<Report, Failure> {
    let mut report = Report::new(Status::Yes);
    report.line("REALIZABLE").key("verdict", "realizable");
    if let Some(destination) = run.destination() {
        run.preface("the game is realizable, but its strategy was not written");
        let strategy = translate(net, plan, run.begin(Phase::Translating))?;
        write::pt_net(run, destination, &strategy)?;
        let file = destination.path().display().to_string();
        let (places, transitions) = (strategy.place_count(), strategy.transition_count());
        let size = format!(
            "{}, {}",
            counted(places, "place"),
            counted(transitions, "transition")
        );
        report.line(format_args!("strategy: {file} ({size})"));
        report.key(
            "strategy",
            json!({ "file": file, "places": places, "transitions": transitions }),
        );
    }
    Ok(report)
}
