//! The notes on what a game may lack, and on what its win rests on.

use std::collections::BTreeSet;

use petrisynth::net::RepresentedNet;
use petrisynth::net::words::list;
use petrisynth::{Answer, Hint};

use crate::load::File;
use crate::message::Message;
use crate::warning::{ENVIRONMENT_MEMORY, MISSING_FAIRNESS, MISSING_KNOWLEDGE};

pub(crate) fn say(file: &File, game: &RepresentedNet, answer: &Answer) {
    let note = |hint: &Hint| {
        let (name, text, help) = match hint {
            Hint::WonWithCausalMemory => (
                MISSING_KNOWLEDGE,
                "the game is won if every token knows its causal past".to_owned(),
                "the processes may be told too little; they see only the colours of their own actions",
            ),
            Hint::WonWithFairness => (
                MISSING_FAIRNESS,
                "the game is won if every transition is fair".to_owned(),
                "`fair` names the transitions that the environment cannot put off for ever",
            ),
            Hint::NeedsEnvironmentMemory(places) => {
                let origins = BTreeSet::from_iter(places.iter().map(|&p| game.place_origin(p).0));
                let name = |&place: &_| format!("`{}`", game.symmetric().place_name(place));
                let places = list(&Vec::from_iter(origins), name);
                (
                    ENVIRONMENT_MEMORY,
                    format!(
                        "the system wins only because a token on {places} carries more than its colours"
                    ),
                    "every token knows its causal past; declare each `process` to have only those remember",
                )
            }
            _ => return None,
        };
        Some((name, None, Message::note(text).with_help(help)))
    };
    file.warn(answer.hints().iter().filter_map(note));
}
