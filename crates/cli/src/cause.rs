//! Why a game is unrealizable, in a few plays: as text, as JSON and as a page.
//!
//! A refutation names a token, and a play that each of its choices loses. Where there is no
//! refutation, the two-player game still has one losing play.

use petrisynth::bounded::{self, Choice, Dilemma, LosingPlay};
use petrisynth::check::{Ending, Explanation, Move};
use petrisynth::formats::Page;
use petrisynth::net::{PtNet, RepresentedNet};
use serde_json::{Value, json};

use crate::names::Names;
use crate::play::Play;
use crate::quantity::counted;
use crate::report::Report;

/// The text and the page show no more choices. The JSON has all.
const MOST_CHOICES: usize = 4;

pub(crate) struct Cause<'a> {
    names: Names<'a>,
    /// The refutation, if the plays come from one.
    refutation: Option<&'a bounded::ExplainedRefutation>,
    /// One for each choice of the dilemma, or else just one.
    plays: Vec<Play<'a>>,
}

impl<'a> Cause<'a> {
    pub(crate) fn of_play(net: &'a RepresentedNet, lost: &Explanation) -> Self {
        Cause {
            names: Names(net),
            refutation: None,
            plays: vec![Play::new(net, lost.clone())],
        }
    }

    pub(crate) fn of_refutation(
        net: &'a RepresentedNet,
        refutation: &'a bounded::ExplainedRefutation,
    ) -> Option<Self> {
        let shown = match refutation.dilemma() {
            Some(dilemma) => dilemma.choices().iter().map(Choice::play).collect(),
            None => vec![0],
        };
        let play = |index: usize| {
            let moves = moves(net.pt(), refutation.plays().get(index)?);
            Some(Play::new(net, Explanation::from_moves(net.pt(), &moves)?))
        };
        Some(Cause {
            names: Names(net),
            refutation: Some(refutation),
            plays: shown.into_iter().map(play).collect::<Option<_>>()?,
        })
    }

    pub(crate) fn add_to(&self, report: &mut Report) {
        for sentence in self.opening() {
            report.line(sentence);
        }
        if self.refutation.is_none() {
            self.plays[0].print_moves(report.line(""));
        } else {
            for (caption, play) in self.captions().iter().zip(&self.plays) {
                report.line("");
                if self.dilemma().is_some() {
                    report.line(format_args!("{caption}:"));
                }
                play.print_firings(report);
            }
        }
        if let Some(sentence) = self.closing() {
            report.line("").line(sentence);
        }
        report.key("explanation", self.json());
    }

    pub(crate) fn page(&self) -> Page<'a> {
        let captions = self.captions();
        let plays = self.plays.iter().zip(&captions);
        let replays = plays.map(|(play, caption)| play.replay(caption)).collect();
        let sentences = Vec::from_iter(self.opening().into_iter().chain(self.closing()));
        let page = Page::plays(self.names.0, replays).expect("a losing play can fire");
        page.with_summary(sentences.join("\n"))
    }

    pub(crate) fn shown_plays(&self) -> usize {
        self.plays.len().min(MOST_CHOICES)
    }

    fn dilemma(&self) -> Option<&'a Dilemma> {
        self.refutation?.dilemma()
    }

    fn opening(&self) -> Vec<String> {
        let Some(dilemma) = self.dilemma() else {
            return vec![match self.refutation {
                Some(_) => "The system cannot prevent this play.".to_owned(),
                None => "The system loses this play, and other choices lose too.".to_owned(),
            }];
        };
        let place = self.names.0.display_place(dilemma.place());
        let knowledge = match dilemma.past() {
            [] => "It has seen nothing.".to_owned(),
            past => format!("It has seen only {}.", self.names.transitions(past)),
        };
        vec![
            format!(
                "The token on {place} cannot tell these plays apart, and each choice loses one."
            ),
            knowledge,
        ]
    }

    /// A heading for each play that is shown.
    fn captions(&self) -> Vec<String> {
        let Some(dilemma) = self.dilemma() else {
            return vec!["The system loses".to_owned()];
        };
        let names = self.names;
        let caption = |choice: &Choice| {
            let decision = match (choice.allows(), choice.refuses()) {
                ([], refused) => format!("refuses {}", names.transitions(refused)),
                (allowed, _) => format!("allows {}", names.transitions(allowed)),
            };
            match choice.unseen() {
                [] => format!("If it {decision}"),
                unseen => format!("If it {decision}, unaware of {}", names.transitions(unseen)),
            }
        };
        let choices = dilemma.choices().iter();
        choices.take(MOST_CHOICES).map(caption).collect()
    }

    /// What is left out.
    fn closing(&self) -> Option<String> {
        let others_matter = self.refutation?.plays().len() > self.plays.len();
        let choices = match self.plays.len() - self.shown_plays() {
            0 => None,
            more => Some(format!("It has {}.", counted(more, "more choice"))),
        };
        let others = "Other tokens can avoid some of these plays, but then they lose others.";
        let sentences = Vec::from_iter(
            choices
                .as_deref()
                .into_iter()
                .chain(others_matter.then_some(others)),
        );
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    /// The first play, with the dilemma beside its keys.
    fn json(&self) -> Value {
        let (names, mut object) = (self.names, self.plays[0].json());
        if let Some(dilemma) = self.dilemma() {
            let choice = |(choice, play): (&Choice, &Play<'_>)| {
                json!({
                    "allows": names.transition_objects(choice.allows()),
                    "refuses": names.transition_objects(choice.refuses()),
                    "unseen": names.transition_objects(choice.unseen()),
                    "play": play.json(),
                })
            };
            object["dilemma"] = json!({
                "place": names.place_object(dilemma.place()),
                "past": names.transition_objects(dilemma.past()),
                "choices": Value::from_iter(dilemma.choices().iter().zip(&self.plays).map(choice)),
            });
        }
        object
    }
}

/// The moves of a play. A token allows the transition that it leaves by, so only a race at the end
/// needs commitments of its own.
fn moves(net: &PtNet, play: &LosingPlay) -> Vec<Move> {
    let mut moves = Vec::from_iter(play.firings().iter().copied().map(Move::Fire));
    if let Ending::Race { transitions, .. } = play.ending() {
        let tokens = transitions.iter().flat_map(|&t| net.preset(t));
        moves.extend(tokens.filter(|(p, _)| !net.is_env(*p)).map(|&(place, _)| {
            let mut allowed = transitions.to_vec();
            allowed.retain(|t| net.consumers(place).contains(t));
            Move::Commit { place, allowed }
        }));
    }
    moves
}
