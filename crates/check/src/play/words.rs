//! A lost play in the words of the game's author.

use std::fmt::Display;

use petrisynth_net::words::repetition;
use petrisynth_net::{PlaceId, PtNet, Replay, RepresentedNet, TransitionId};

use super::ending::Ending;
use super::explanation::Explanation;
use super::moves::Move;

/// In the user's words. Each method panics if the game does not have one of the nodes.
impl Explanation {
    /// The numbered firings, each choice of a token that had one, and the ending.
    pub fn display(&self, game: &RepresentedNet) -> impl Display + use<> {
        self.replay_with_choices(game).display(game)
    }

    /// The firings and the ending, with the tokens that this is about singled out.
    pub fn replay(&self, game: &RepresentedNet) -> Replay {
        let firings = |moves: &[Move]| moves.iter().filter_map(Move::firing).collect();
        let replay = Replay::new("", firings(self.stem()))
            .with_cycle(firings(self.cycle()))
            .with_outcome(self.conclusion(game));
        let last = replay.firings().len();
        let culprits = self.ending().culprits(game.pt()).into_iter();
        culprits.fold(replay, |replay, place| replay.with_focus(last, place))
    }

    /// As [`replay`](Self::replay), with a note on each choice of a token that had one.
    pub fn replay_with_choices(&self, game: &RepresentedNet) -> Replay {
        let (mut replay, mut fired) = (self.replay(game), 0);
        for step in self.moves() {
            fired += usize::from(step.firing().is_some());
            if let Some(choice) = step.choice(game) {
                replay = replay.with_note(fired, choice);
            }
        }
        replay
    }

    /// How the play is lost: `Bad place: Crash(c1) is marked.`
    pub fn conclusion(&self, game: &RepresentedNet) -> String {
        let pt = game.pt();
        let length = self.firings().count();
        let stem = self.stem().iter().filter_map(Move::firing).count();
        match *self.ending() {
            Ending::BadPlace(place) => {
                format!("Bad place: {} is marked.", game.display_place(place))
            }
            Ending::Combination(combination) => format!(
                "Forbidden combination: the marking holds {}.",
                game.display_tokens(pt.combination(combination)),
            ),
            Ending::Deadlock { ref refused } => {
                let is_fatal = |&t: &_| pt.postset(t).iter().any(|&(place, _)| pt.is_bad(place));
                format!(
                    "Deadlock: the net could go on with {}, but the system refuses.{}",
                    game.display_transitions(refused),
                    if refused.iter().all(is_fatal) {
                        " That would mark a bad place."
                    } else {
                        ""
                    },
                )
            }
            Ending::Race { place, transitions } => format!(
                "Race: {} and {} are both enabled and allowed, and both need the token on {}.",
                game.display_transition(transitions[0]),
                game.display_transition(transitions[1]),
                game.display_place(place),
            ),
            Ending::Starvation(place) if stem == length => format!(
                "Starvation: the play is over, and {} is still marked.",
                game.display_place(place)
            ),
            Ending::Starvation(place) => format!(
                "Starvation: {} stays marked. {}.",
                game.display_place(place),
                repetition(stem, length)
            ),
            Ending::Progress(goal) if stem == length => format!(
                "No progress: the play is over, and has not met `{}`.",
                game.display_progress_goal(goal)
            ),
            Ending::Progress(goal) => format!(
                "No progress: this fair play never meets `{}`. {}.",
                game.display_progress_goal(goal),
                repetition(stem, length)
            ),
        }
    }
}

impl Ending {
    /// The rule by which this loses, if it is one of every game and not a goal of the user's.
    pub fn rule(&self) -> Option<&'static str> {
        match self {
            Self::Deadlock { .. } => {
                Some("A deadlock loses: the system may refuse moves, but not all that are left.")
            }
            Self::Race { .. } => Some(
                "A race loses: a token of the system must never have two moves to choose from.",
            ),
            _ => None,
        }
    }

    /// The places of the last marking that it speaks of.
    fn culprits(&self, net: &PtNet) -> Vec<PlaceId> {
        match *self {
            Self::BadPlace(place) | Self::Race { place, .. } | Self::Starvation(place) => {
                vec![place]
            }
            Self::Progress(_) => Vec::new(),
            Self::Combination(id) => net.combination(id).iter().map(|&(p, _)| p).collect(),
            Self::Deadlock { ref refused } => {
                let places = refused.iter().flat_map(|&t| net.preset(t)).map(|&(p, _)| p);
                let places = std::collections::BTreeSet::from_iter(places);
                places.into_iter().filter(|&p| !net.is_env(p)).collect()
            }
        }
    }
}

impl Move {
    /// The transitions that the token refuses, if this move is a commitment.
    pub fn refused(&self, net: &PtNet) -> Vec<TransitionId> {
        let Self::Commit { place, allowed } = self else {
            return Vec::new();
        };
        let options = net.consumers(*place).iter().copied();
        let is_refused = |&t: &_| allowed.binary_search(&t).is_err() && !net.is_uncontrollable(t);
        options.filter(is_refused).collect()
    }

    /// What a token decides, unless it just takes its only way out.
    fn choice(&self, game: &RepresentedNet) -> Option<String> {
        let Self::Commit { place, allowed } = self else {
            return None;
        };
        let (place, refused) = (game.display_place(*place), self.refused(game.pt()));
        let [allows, refuses] = [allowed, &refused].map(|list| game.display_transitions(list));
        match (allowed.len(), refused.len()) {
            (0 | 1, 0) => None,
            (_, 0) => Some(format!("{place} allows {allows}")),
            (0, _) => Some(format!("{place} refuses {refuses}")),
            _ => Some(format!("{place} allows {allows}; refuses {refuses}")),
        }
    }
}
