//! `process`: the automaton of a declared process, or of one token, under a strategy.

use petrisynth::formats::{Graph, GraphEdge, GraphNode};
use petrisynth::net::words::list;
use petrisynth::net::{Phase, PlaceId, RepresentedNet};
use petrisynth::strategy::{Automaton, Controller};
use serde_json::{Value, json};

use super::job::Job;
use crate::args::Process;
use crate::failure::Failure;
use crate::json::Json;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::{Report, Status};
use crate::run::Run;
use crate::{evidence, load, write};

impl Job for Process {
    const ANSWER: Option<&str> = Some("states");

    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        let destination =
            |path| Destination::new(path, Kind::PICTURES, &[&self.game, &self.strategy]);
        self.draw.as_deref().map(destination).into_iter().collect()
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        evidence::refuse_two_pipes(&self.game, &self.strategy)?;
        let file = load::file(run, &self.game)?;
        let game = file.game()?;
        let (name, start) = find(&game, &self.name)?;
        let strategy = evidence::strategy(run, &self.strategy, &file)?;
        let controller = Controller::new(game.pt(), &strategy).map_err(|error| {
            Message::error(error)
                .at(&self.strategy, None)
                .with_help(evidence::SAME_GAME)
        })?;
        let automaton = Automaton::new(&game, &controller, start, run.begin(Phase::Translating))?;
        if automaton.states().is_empty() {
            let text = format!("the strategy never marks `{name}`");
            return Err(Message::error(text).into());
        }
        if let Some(path) = &self.draw {
            write::picture(run, run.destination(path), &graph(&game, name, &automaton))?;
        }
        let mut report = Report::new(Status::Yes);
        report.lines(&automaton);
        report.key("states", states(Json(&game), &automaton));
        Ok(report)
    }
}

/// The process or else the place that the user writes as `Sys(c1)`, or by its name in the P/T game.
/// Gives its name, and a place from which to follow it.
fn find(game: &RepresentedNet, text: &str) -> Result<(String, PlaceId), Message> {
    let pt = game.pt();
    let plain = |text: &str| text.replace(char::is_whitespace, "");
    let is_wanted = |name: String| plain(&name) == plain(text);
    let process_name = |process| game.display_process(process).to_string();
    let place_name = |place| game.display_place(place).to_string();
    let process = pt.processes().find(|&p| is_wanted(process_name(p)));
    if let Some(process) = process.or_else(|| pt.find_process(text)) {
        return Ok((process_name(process), pt.process_places(process)[0]));
    }
    let place = pt.places().find(|&place| is_wanted(place_name(place)));
    if let Some(place) = place.or_else(|| pt.find_place(text)) {
        let name = pt.process_of(place).map_or(place_name(place), process_name);
        return Ok((name, place));
    }
    let (kind, help) = if pt.has_processes() {
        let all = list(&Vec::from_iter(pt.processes()), |&p| process_name(p));
        ("process", format!("its processes are {all}"))
    } else {
        let marked = Vec::from_iter(pt.places().filter(|&place| pt.initial_tokens(place) > 0));
        let all = list(&marked, |&place| place_name(place));
        ("place", format!("tokens start on {all}"))
    };
    Err(Message::error(format!("the game has no {kind} `{text}`")).with_help(help))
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
fn graph(game: &RepresentedNet, name: String, automaton: &Automaton) -> Graph {
    let mut graph = Graph::new(name);
    let nodes = Vec::from_iter(automaton.states().iter().map(|state| {
        let node = GraphNode::new(state.name()).with_initial(state.is_start());
        graph.add_node(node.with_env(game.pt().is_env(state.place())))
    }));
    let mut end = None;
    for (state, &from) in automaton.states().iter().zip(&nodes) {
        for step in state.steps() {
            let label = match step.partners() {
                [] => step.name().to_owned(),
                partners => format!("{}\nwith {}", step.name(), partners.join(", ")),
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
