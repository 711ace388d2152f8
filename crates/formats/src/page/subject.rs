//! What a page shows. Its constructors check a strategy's labels, and that a play can fire.

use std::collections::BTreeMap;

use petrisynth_net::{Marking, PlaceId, PtNet, RepresentedNet, TransitionId};

use crate::diagnostic::Shown;

/// What [`write_html`](crate::write_html) shows: a game alone, a strategy, or some plays.
#[derive(Clone, Debug)]
pub struct Page<'a> {
    pub(super) game: &'a RepresentedNet,
    pub(super) title: String,
    pub(super) summary: String,
    pub(super) subject: Subject<'a>,
}

#[derive(Clone, Debug)]
pub(super) enum Subject<'a> {
    TokenGame,
    /// The strategy, and the node of the game that each of its nodes copies.
    Strategy(&'a PtNet, Vec<PlaceId>, Vec<TransitionId>),
    /// Each play with its markings, from the initial one on.
    Plays(Vec<(Replay, Vec<Marking>)>),
}

/// Why a strategy or a play does not fit a game.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PageError {
    /// The label of this node of the strategy names no node of its kind in the game.
    #[error("the strategy's node {} copies no node of the game", Shown(.0))]
    UnknownLabel(String),
    /// A transition of a play is not enabled when its turn comes.
    #[error("firing {} of play {} is not enabled", firing + 1, play + 1)]
    NotEnabled {
        /// The play, counted from 0.
        play: usize,
        /// The number of firings before it.
        firing: usize,
    },
    /// The cycle of this play, counted from 0, does not lead back to where it starts.
    #[error("the cycle of play {} does not return to its start", .0 + 1)]
    OpenCycle(usize),
}

impl<'a> Page<'a> {
    fn new(game: &'a RepresentedNet, subject: Subject<'a>) -> Self {
        let title = game.symmetric().name().to_owned();
        Self {
            game,
            title,
            summary: String::new(),
            subject,
        }
    }

    /// A page on which the user fires any enabled transition.
    pub fn token_game(game: &'a RepresentedNet) -> Self {
        Self::new(game, Subject::TokenGame)
    }

    /// A page on which the user makes the moves that take a token of the environment, and the
    /// strategy makes all others.
    ///
    /// # Errors
    ///
    /// If a node of the strategy has no label that names a node of the game.
    pub fn strategy(game: &'a RepresentedNet, strategy: &'a PtNet) -> Result<Self, PageError> {
        let place = |copy| {
            let label = strategy.place_label(copy);
            (label.and_then(|label| game.pt().find_place(label)))
                .ok_or_else(|| PageError::UnknownLabel(strategy.place_name(copy).to_owned()))
        };
        let transition = |copy| {
            let label = strategy.transition_label(copy);
            (label.and_then(|label| game.pt().find_transition(label)))
                .ok_or_else(|| PageError::UnknownLabel(strategy.transition_name(copy).to_owned()))
        };
        let places = strategy.places().map(place).collect::<Result<_, _>>()?;
        let transitions = strategy
            .transitions()
            .map(transition)
            .collect::<Result<_, _>>()?;
        Ok(Self::new(
            game,
            Subject::Strategy(strategy, places, transitions),
        ))
    }

    /// A page that replays these plays side by side.
    ///
    /// # Errors
    ///
    /// If a play cannot fire, or its cycle does not return to its start.
    ///
    /// # Panics
    ///
    /// If a play has a transition that the game does not have.
    pub fn plays(game: &'a RepresentedNet, plays: Vec<Replay>) -> Result<Self, PageError> {
        let with_markings = |(index, play): (usize, Replay)| {
            let markings = play.markings(game.pt(), index)?;
            Ok((play, markings))
        };
        let plays = plays.into_iter().enumerate().map(with_markings);
        Ok(Self::new(
            game,
            Subject::Plays(plays.collect::<Result<_, _>>()?),
        ))
    }

    /// Sets the heading, which is otherwise the net's name.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        let title = title.into();
        Self { title, ..self }
    }

    /// Sets the text below the heading. Each line is a paragraph.
    #[must_use]
    pub fn with_summary(self, summary: impl Into<String>) -> Self {
        let summary = summary.into();
        Self { summary, ..self }
    }
}

/// A play for [`Page::plays`], with the words that explain it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replay {
    pub(super) caption: String,
    pub(super) stem: Vec<TransitionId>,
    pub(super) cycle: Vec<TransitionId>,
    pub(super) outcome: String,
    pub(super) notes: BTreeMap<usize, Vec<String>>,
}

impl Replay {
    /// A firing sequence of the P/T game from its initial marking, and its heading.
    pub fn new(caption: impl Into<String>, firings: Vec<TransitionId>) -> Self {
        Self {
            caption: caption.into(),
            stem: firings,
            cycle: Vec::new(),
            outcome: String::new(),
            notes: BTreeMap::new(),
        }
    }

    /// Sets the firings that follow the others, and repeat for ever.
    #[must_use]
    pub fn with_cycle(self, cycle: Vec<TransitionId>) -> Self {
        Self { cycle, ..self }
    }

    /// Sets the text that says how the play ends.
    #[must_use]
    pub fn with_outcome(self, outcome: impl Into<String>) -> Self {
        let outcome = outcome.into();
        Self { outcome, ..self }
    }

    /// Adds a remark on the marking after so many firings, or on the last if the play is shorter.
    #[must_use]
    pub fn with_note(mut self, after_firings: usize, note: impl Into<String>) -> Self {
        self.notes
            .entry(after_firings)
            .or_default()
            .push(note.into());
        self
    }

    pub(super) fn firings(&self) -> impl Iterator<Item = TransitionId> {
        self.stem.iter().chain(&self.cycle).copied()
    }

    fn markings(&self, game: &PtNet, play: usize) -> Result<Vec<Marking>, PageError> {
        let mut marking = game.initial_marking();
        let mut markings = vec![marking.clone()];
        for (firing, transition) in self.firings().enumerate() {
            (marking.fire(game, transition)).map_err(|_| PageError::NotEnabled { play, firing })?;
            markings.push(marking.clone());
        }
        if marking != markings[self.stem.len()] {
            return Err(PageError::OpenCycle(play));
        }
        Ok(markings)
    }
}
