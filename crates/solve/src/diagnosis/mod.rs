//! Why a game is lost, in a few plays.
//!
//! Ignorance is blamed only after a test of whether knowledge would win. If it would not, the best
//! defence of a controller that sees everything shows what does lose. Otherwise a refutation
//! names a token, and a play that each of its choices loses. Where there is neither, the two-player
//! game still has one losing play.

mod words;

use petrisynth_bounded::{self as bounded, Choice, Dilemma, LosingPlay};
use petrisynth_check::{Ending, Explanation, Move};
use petrisynth_game::{Informed, Outcome, SolveOptions, solve_informed};
use petrisynth_net::{Control, PtNet, RepresentedNet, Stopped};

use crate::answer::{Answer, Verdict};
use crate::tuning::{LONG_EFFORT, SHORT_EFFORT};

/// Why a game is unrealizable: whether knowledge would help, and the plays that show the loss.
///
/// [`Answer::diagnose`] makes it. Its ids are those of the game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Diagnosis {
    knowledge_wins: Option<bool>,
    grounds: Grounds,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case", deny_unknown_fields)
)]
enum Grounds {
    /// The best defence of a controller that sees everything.
    Defence(Explanation),
    /// A play in which the system has no say.
    Forced(Explanation),
    /// A play of the two-player game.
    Sample(Explanation),
    Dilemma {
        dilemma: Dilemma,
        /// One for each choice.
        plays: Vec<Explanation>,
        /// Whether the refutation has further plays, which rule out other tokens' ways out.
        is_partial: bool,
    },
}

/// A diagnosis as it is read, before it is known to have a play for each choice.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(rename = "Diagnosis", deny_unknown_fields)]
struct Unchecked {
    knowledge_wins: Option<bool>,
    grounds: Grounds,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Diagnosis {
    type Error = &'static str;

    fn try_from(
        Unchecked {
            knowledge_wins,
            grounds,
        }: Unchecked,
    ) -> Result<Self, Self::Error> {
        let read = Self {
            knowledge_wins,
            grounds,
        };
        let choices = read.dilemma().map_or(1, |dilemma| dilemma.choices().len());
        let is_whole = choices > 0 && read.plays().len() == choices;
        is_whole
            .then_some(read)
            .ok_or("a dilemma has one play for each of its choices")
    }
}

impl Diagnosis {
    /// Whether a controller that sees everything would win, if a counted effort has found that out.
    pub fn knowledge_wins(&self) -> Option<bool> {
        self.knowledge_wins
    }

    /// The token that loses whatever it chooses, if the plays turn on one.
    pub fn dilemma(&self) -> Option<&Dilemma> {
        match &self.grounds {
            Grounds::Dilemma { dilemma, .. } => Some(dilemma),
            _ => None,
        }
    }

    /// A play for each choice of the [dilemma](Self::dilemma), in their order, or else just one.
    pub fn plays(&self) -> &[Explanation] {
        match &self.grounds {
            Grounds::Dilemma { plays, .. } => plays,
            Grounds::Defence(play) | Grounds::Forced(play) | Grounds::Sample(play) => {
                std::slice::from_ref(play)
            }
        }
    }
}

impl Answer {
    /// Finds out why the game is lost, within a counted effort of some seconds. There is no diagnosis
    /// if the game is not lost, or if no losing play is in reach.
    ///
    /// ```
    /// use petrisynth_formats::{ReadOptions, read};
    /// use petrisynth_net::{Control, RepresentedNet};
    /// use petrisynth_solve::{Options, decide};
    ///
    /// let text = b"env Dry; sys Roof; bad Wet; init Dry, Roof; rain: Dry -> Wet";
    /// let control = Control::default();
    /// let game = RepresentedNet::new(read(text, &ReadOptions::new())?.net(), &control)?;
    /// let answer = decide(&game, &Options::default(), &control)?;
    ///
    /// let diagnosis = answer.diagnose(&game, &control)?.expect("the game is lost");
    /// assert!(diagnosis.display(&game).to_string().ends_with("Bad place: Wet is marked."));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `control` stops the work before there is any play to show, or if `game` is not the game that
    /// was decided.
    pub fn diagnose(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<Diagnosis>, Stopped> {
        self.expect_game(game, control)?;
        if self.verdict != Verdict::Unrealizable {
            return Ok(None);
        }
        control.measure("explaining", |control| {
            let mut play = self.two_player_play(game, SHORT_EFFORT, control)?;
            let mut knowledge_wins = None;
            let grounds = match self.best_grounds(game, &mut knowledge_wins, control) {
                Err(_) if play.is_some() => None,
                grounds => grounds?,
            };
            if grounds.is_none() && play.is_none() {
                let is_sure_to_end = self.engine() == Some("search");
                play = self.two_player_play(
                    game,
                    if is_sure_to_end {
                        u64::MAX
                    } else {
                        LONG_EFFORT
                    },
                    control,
                )?;
            }
            let grounds = grounds.or(play.map(Grounds::Sample));
            Ok(grounds.map(|grounds| Diagnosis {
                knowledge_wins,
                grounds,
            }))
        })
    }

    fn best_grounds(
        &self,
        game: &RepresentedNet,
        knowledge_wins: &mut Option<bool>,
        control: &Control,
    ) -> Result<Option<Grounds>, Stopped> {
        let pt = game.pt();
        let informed = match &self.informed_play {
            Some(play) => Some(Informed::Loses(Some(play.clone()))),
            // Nothing is decided about a game in which tokens come from nowhere.
            None if pt.transitions().any(|t| pt.preset(t).is_empty()) => None,
            None => control.attempt(LONG_EFFORT, |control| solve_informed(pt, control))?,
        };
        *knowledge_wins = informed.as_ref().map(|found| *found == Informed::MayWin);
        if let Some(Informed::Loses(Some(play))) = informed {
            return Ok(Some(Grounds::Defence(play)));
        }
        Ok(control
            .attempt(2 * LONG_EFFORT, |control| self.refuted(game, control))?
            .flatten())
    }

    fn refuted(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<Grounds>, Stopped> {
        let Some(refutation) = &self.refutation(game, &bounded::Options::default(), control)?
        else {
            return Ok(None);
        };
        let explained = bounded::explain(game.pt(), refutation, control)?;
        Ok(explained.and_then(|explained| {
            let play = |index: usize| explanation(game.pt(), explained.plays().get(index)?);
            let Some(dilemma) = explained.dilemma() else {
                return play(0).map(Grounds::Forced);
            };
            let choices = dilemma.choices();
            Some(Grounds::Dilemma {
                dilemma: dilemma.clone(),
                plays: choices
                    .iter()
                    .map(Choice::play)
                    .map(play)
                    .collect::<Option<_>>()?,
                is_partial: explained.plays().len() > choices.len(),
            })
        }))
    }

    /// Unless the answer has a play, the search runs once more. So no verdict waits for its play.
    fn two_player_play(
        &self,
        game: &RepresentedNet,
        steps: u64,
        control: &Control,
    ) -> Result<Option<Explanation>, Stopped> {
        let options = SolveOptions::default().with_explanation(true);
        let search = |control: &Control| petrisynth_game::solve(game, &options, control);
        let outcome = match &self.two_player {
            Some(known @ (Outcome::Unrealizable(Some(_)) | Outcome::Outside(_))) => {
                Some(known.clone())
            }
            _ if game.pt().statements().next().is_none() => control.attempt(steps, search)?,
            _ => None,
        };
        Ok(match outcome {
            Some(Outcome::Unrealizable(play)) => play,
            _ => None,
        })
    }
}

/// A token allows the transition that it leaves by, so only a race at the end needs commitments of its own.
fn explanation(net: &PtNet, play: &LosingPlay) -> Option<Explanation> {
    let mut moves = Vec::from_iter(play.firings().iter().copied().map(Move::Fire));
    if let Ending::Race { transitions, .. } = play.ending() {
        let tokens = transitions.iter().flat_map(|&t| net.preset(t));
        moves.extend(tokens.filter(|(p, _)| !net.is_env(*p)).map(|&(place, _)| {
            let mut allowed = transitions.to_vec();
            allowed.retain(|t| net.consumers(place).contains(t));
            Move::Commit { place, allowed }
        }));
    }
    Explanation::from_moves(net, &moves)
}
