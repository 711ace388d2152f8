//! What a page shows. Its constructors check a strategy's labels, and that a play can fire.

use petrisynth_net::{Marking, PlaceId, PtNet, Replay, RepresentedNet, TransitionId};

use crate::diagnostic::Shown;

/// What [`write_html`](crate::write_html) shows: a game alone, a strategy, or some plays.
#[derive(Clone, Debug)]
pub struct Page<'a> {
    pub(super) game: &'a RepresentedNet,
    pub(super) title: String,
    pub(super) summary: String,
    /// Each as `n = 3`.
    pub(super) parameters: Vec<String>,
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
            parameters: Vec::new(),
            subject,
        }
    }

    /// A page on which the user fires any enabled transition.
    pub fn token_game(game: &'a RepresentedNet) -> Self {
        Self::new(game, Subject::TokenGame)
    }

    /// A page on which the user makes the moves that take a token of the environment or are
    /// uncontrollable, and the strategy makes all others.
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
            let markings = markings(game.pt(), &play, index)?;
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

    /// Sets the parameters that stand beside the heading, such as those of a
    /// [`Document`](crate::Document::parameters).
    #[must_use]
    pub fn with_parameters<'n>(self, values: impl IntoIterator<Item = (&'n str, i64)>) -> Self {
        let spell = |(name, value)| format!("{name} = {value}");
        let parameters = values.into_iter().map(spell).collect();
        Self { parameters, ..self }
    }

    /// Sets the text below the heading. Each line is a paragraph.
    #[must_use]
    pub fn with_summary(self, summary: impl Into<String>) -> Self {
        let summary = summary.into();
        Self { summary, ..self }
    }
}

/// The markings of the play with this number, from the initial one on.
fn markings(game: &PtNet, replay: &Replay, play: usize) -> Result<Vec<Marking>, PageError> {
    let mut marking = game.initial_marking();
    let mut markings = vec![marking.clone()];
    for (firing, &transition) in replay.firings().iter().enumerate() {
        (marking.fire(game, transition)).map_err(|_| PageError::NotEnabled { play, firing })?;
        markings.push(marking.clone());
    }
    if marking != markings[replay.firings().len() - replay.cycle().len()] {
        return Err(PageError::OpenCycle(play));
    }
    Ok(markings)
}
