//! A diagnosis in the words of the game's author, for the terminal and for a page alike.

use std::fmt::Display;

use petrisynth_bounded::{Choice, Dilemma};
use petrisynth_net::arcs::touches;
use petrisynth_net::words::{Lines, counted, list};
use petrisynth_net::{ActionId, PtNet, Replay, RepresentedNet, TransitionId};

use super::{Diagnosis, Grounds};

/// The words show no more choices than these.
const MOST_CHOICES: usize = 4;

/// In the user's words. Each method panics if the game does not have one of the nodes.
impl Diagnosis {
    /// The [summary](Self::summary) and the [replays](Self::replays), as `solve --explain` prints them.
    pub fn display(&self, game: &RepresentedNet) -> impl Display + use<> {
        let mut lines = self.opening(game);
        for replay in self.replays(game) {
            lines.push("").extend(replay.display(game));
        }
        if let closing @ [_, ..] = &self.closing()[..] {
            closing.iter().fold(lines.push(""), Lines::push);
        }
        lines
    }

    /// A few sentences on the cause, each on a line.
    pub fn summary(&self, game: &RepresentedNet) -> String {
        let mut lines = self.opening(game);
        self.closing()
            .iter()
            .fold(&mut lines, Lines::push)
            .to_string()
    }

    /// The first four [plays](Self::plays), with their headings and their deciding moments.
    pub fn replays(&self, game: &RepresentedNet) -> Vec<Replay> {
        let (dilemma, plays) = match &self.grounds {
            Grounds::Sample(play) => return vec![play.replay_with_choices(game)],
            Grounds::Defence(play) | Grounds::Forced(play) => return vec![play.replay(game)],
            Grounds::Dilemma { dilemma, plays, .. } => (dilemma, plays),
        };
        let replays = dilemma.choices().iter().zip(plays).map(|(choice, play)| {
            let replay = play.replay(game).with_caption(self.caption(choice, game));
            match moment(dilemma, replay.firings(), game.pt()) {
                Some(step) => replay.with_focus(step, dilemma.place()),
                None => replay,
            }
        });
        replays.take(MOST_CHOICES).collect()
    }

    fn blames_ignorance(&self) -> bool {
        self.knowledge_wins != Some(false)
    }

    fn opening(&self, game: &RepresentedNet) -> Lines {
        let mut lines = Lines::default();
        lines.push(match self.knowledge_wins {
            Some(true) => "No strategy exists, though a controller that sees everything would win.",
            Some(false) => "No strategy exists. Even a controller that sees everything would lose.",
            None => "No strategy exists. Whether more knowledge would win is not known.",
        });
        match &self.grounds {
            Grounds::Defence(_) => {
                lines.push("In this play it does its best, and other choices lose too.")
            }
            Grounds::Forced(_) => lines.push("The system cannot prevent this play."),
            Grounds::Sample(_) => {
                lines.push("The system loses this play, and other choices lose too.")
            }
            Grounds::Dilemma { dilemma, .. } => {
                let place = game.display_place(dilemma.place());
                let who = match game.pt().process_of(dilemma.place()) {
                    Some(process) => format!("{}, on {place},", game.display_process(process)),
                    None => format!("The token on {place}"),
                };
                if self.blames_ignorance() {
                    lines.push(format_args!(
                        "{who} cannot tell these plays apart, and each choice loses one."
                    ));
                    match dilemma.past() {
                        [] => lines.push("It has seen nothing."),
                        past => lines.push(format_args!("It has seen only {}.", seen(past, game))),
                    }
                } else {
                    lines.push(format_args!(
                        "{who} loses one of these plays with each choice."
                    ))
                }
            }
        };
        lines
    }

    fn caption(&self, choice: &Choice, game: &RepresentedNet) -> String {
        let distinct = |transitions: &[TransitionId]| {
            let mut transitions = transitions.to_vec();
            transitions.dedup_by_key(|&mut t| game.pt().action_of(t));
            seen(&transitions, game)
        };
        let decision = match (choice.allows(), choice.refuses()) {
            ([], refused) => format!("refuses {}", distinct(refused)),
            (allowed @ [_, _, _, ..], _) => format!("allows any two of {}", distinct(allowed)),
            (allowed, _) => format!("allows {}", distinct(allowed)),
        };
        match choice.unseen() {
            unseen @ [_, ..] if self.blames_ignorance() => {
                format!(
                    "If it {decision}, unaware of {}",
                    game.display_transitions(unseen)
                )
            }
            _ => format!("If it {decision}"),
        }
    }

    /// What is left out, and the rules by which the plays are lost.
    fn closing(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        if let more @ 1.. = self.plays().len().saturating_sub(MOST_CHOICES) {
            sentences.push(format!("It has {}.", counted(more, "more choice")));
        }
        if let Grounds::Dilemma {
            is_partial: true, ..
        } = self.grounds
        {
            let others = "Other tokens can avoid some of these plays, but then they lose others.";
            sentences.push(others.to_owned());
        }
        let shown = self.plays().iter().take(MOST_CHOICES);
        for rule in shown.filter_map(|play| play.ending().rule()) {
            if !sentences.iter().any(|said| said == rule) {
                sentences.push(rule.to_owned());
            }
        }
        sentences
    }
}

/// Transitions as a token sees them: a process sees no hidden colours.
fn seen(transitions: &[TransitionId], game: &RepresentedNet) -> String {
    let pt = game.pt();
    list(transitions, |&t| match pt.has_processes() {
        true => game.display_action(pt.action_of(t)).to_string(),
        false => game.display_transition(t).to_string(),
    })
}

/// After how many firings the token has to decide: once all that it knows has happened, just before
/// it leaves its place, or else at the end.
fn moment(dilemma: &Dilemma, firings: &[TransitionId], net: &PtNet) -> Option<usize> {
    let mut to_come: Vec<ActionId> = dilemma.past().iter().map(|&t| net.action_of(t)).collect();
    let takes_it = |t| touches(net.preset(t), dilemma.place());
    let mut marking = net.initial_marking();
    for (step, &fired) in firings.iter().enumerate() {
        if to_come.is_empty() && takes_it(fired) {
            return Some(step);
        }
        if let Some(known) = to_come.iter().position(|&a| a == net.action_of(fired)) {
            to_come.swap_remove(known);
        }
        marking.fire(net, fired).ok()?;
    }
    (to_come.is_empty() && marking.tokens(dilemma.place()) > 0).then_some(firings.len())
}
