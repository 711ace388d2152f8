//! `process`: the automaton of one token of a strategy.

use petrisynth::formats::{Graph, GraphEdge, GraphNode};
use petrisynth::net::words::list;
use petrisynth::net::{Phase, PlaceId, RepresentedNet};
use petrisynth::strategy::{Automaton, Controller};
use serde_json::{Value, json};

use super::job::Job;
use crate::args::{Common, Process};
use crate::failure::Failure;
use crate::json::Json;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::{Report, Status};
use crate::run::Run;
use crate::{evidence, load, write};

impl Job for Process {
    const ANSWER: Option<&str> = Some("states");

    fn common(&self) -> &Common {
        &self.common
    }

    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        let destination =
            |path| Destination::new(path, Kind::PICTURES, &[&self.game, &self.strategy]);
        self.draw.as_deref().map(destination).into_iter().collect()
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        evidence::refuse_two_pipes(&self.game, &self.strategy)?;
        let file = load::file(run, &self.game, &self.common)?;
        let game = file.game(run)?;
        let start = find_place(&game, &self.place)?;
        let bytes = load::bytes(run, &self.strategy)?;
        let strategy = evidence::strategy(run, &self.strategy, &bytes, &file)?;
        let controller = Controller::new(game.pt(), &strategy).map_err(|error| {
            let help = "give the same game and the same --set as to `solve`";
            Message::error(error)
                .at(&self.strategy, None)
                .with_help(Some(help.to_owned()))
        })?;
        let automaton = Automaton::new(&game, &controller, start, run.begin(Phase::Translating))?;
        if automaton.states().is_empty() {
            let text = format!("the strategy never marks `{}`", game.display_place(start));
            return Err(Message::error(text).into());
        }
        if let Some(path) = &self.draw {
            write::picture(run, run.destination(path), &graph(&game, start, &automaton))?;
        }
        let mut report = Report::new(Status::Yes);
        report.lines(&automaton);
        report.key("states", states(Json(&game), &automaton));
        Ok(report)
    }
}

/// The place that the user writes as `Sys(c1)`, or by its name in the P/T game.
fn find_place(game: &RepresentedNet, text: &str) -> Result<PlaceId, Message> {
    let pt = game.pt();
    let plain = |text: &str| text.replace(char::is_whitespace, "");
    let (wanted, shown) = (plain(text), |place| game.display_place(place).to_string());
    let found = pt.places().find(|&place| plain(&shown(place)) == wanted);
    found.or_else(|| pt.find_place(text)).ok_or_else(|| {
        let marked = Vec::from_iter(pt.places().filter(|&place| pt.initial_tokens(place) > 0));
        let help = format!("tokens start on {}", list(&marked, |&place| shown(place)));
        Message::error(format!("the game has no place `{text}`")).with_help(Some(help))
    })
}

fn states(json: Json, automaton: &Automaton) -> Value {
    let states = automaton.states().iter().map(|state| {
        let steps = state.steps().iter().map(|step| {
            json!({ "text": step.name(), "meets": step.partners(), "targets": step.targets() })
        });
        json!({
            "text": state.name(),
            "place": json.place(state.place()),
            "start": state.is_start(),
            "steps": Value::from_iter(steps),
        })
    });
    states.collect()
}

/// A node for each state, and one more for the steps in which the token ends.
fn graph(game: &RepresentedNet, start: PlaceId, automaton: &Automaton) -> Graph {
    let mut graph = Graph::new(game.display_place(start).to_string());
    let nodes = Vec::from_iter(automaton.states().iter().map(|state| {
        let node = GraphNode::new(state.name()).with_initial(state.is_start());
        graph.add_node(node.with_env(game.pt().is_env(state.place())))
    }));
    let mut end = None;
    for (state, &from) in automaton.states().iter().zip(&nodes) {
        for step in state.steps() {
            let label = match step.partners() {
                [] => step.name().to_owned(),
                partners => format!("{}\nwith {}", step.name(), list(partners, String::clone)),
            };
            let mut targets = Vec::from_iter(step.targets().iter().map(|&target| nodes[target]));
            if targets.is_empty() {
                targets.push(*end.get_or_insert_with(|| graph.add_node(GraphNode::new("ends"))));
            }
            for to in targets {
                graph.add_edge(GraphEdge::new(from, to).with_label(&label));
            }
        }
    }
    graph
}
