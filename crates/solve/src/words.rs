//! An answer in the words of the command line.

use std::fmt::{self, Display};

use petrisynth_bounded::{self as bounded, Unknown};
use petrisynth_game::Outcome;
use petrisynth_net::words::Lines;
use petrisynth_net::{RepresentedNet, Witness};

use crate::answer::{Answer, Verdict};

/// `REALIZABLE`, `UNREALIZABLE` or `UNKNOWN`.
impl Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Realizable => "REALIZABLE",
            Self::Unrealizable => "UNREALIZABLE",
            Self::Unknown => "UNKNOWN",
        })
    }
}

impl Answer {
    /// The verdict. If that is unknown, the [reason](Self::reason) follows, and then what is
    /// [known](Self::known) or else the [witness](Self::witness).
    ///
    /// # Panics
    ///
    /// It may, if `game` is not the game that was decided.
    pub fn display(&self, game: &RepresentedNet) -> impl Display + use<> {
        let mut lines = Lines::default();
        lines.push(self.verdict);
        let Some(reason) = self.reason() else {
            return lines;
        };
        lines.push(reason);
        if let Some(known) = self.known() {
            lines.push(format_args!("known: {known}"));
        } else if let Some(witness) = self.witness() {
            lines.push("").extend(witness.display(game));
        }
        lines
    }

    /// Why the verdict is unknown, if it is, in one sentence.
    pub fn reason(&self) -> Option<String> {
        let reason = || match (&self.stopped, self.known(), self.witness()) {
            (Some(stopped), ..) => stopped.describe(),
            (_, Some(_), _) => {
                "spent the default effort on a game whose plays may be endless".to_owned()
            }
            (_, _, Some(witness)) => witness.reason(),
            _ => "no engine has a verdict".to_owned(),
        };
        (self.verdict == Verdict::Unknown).then(reason)
    }

    /// What the learner has ruled out, if it has ended without a verdict.
    pub fn known(&self) -> Option<&Unknown> {
        match &self.bounded {
            Some(bounded::Outcome::Unknown(known)) => Some(known),
            _ => None,
        }
    }

    /// A play that has taken the game outside an engine's class. Another engine may still have a verdict.
    pub fn witness(&self) -> Option<Witness> {
        match (&self.bounded, &self.two_player) {
            (Some(bounded::Outcome::Unsafe(firings)), _) => Some(Witness::unsafe_after(firings)),
            (_, Some(Outcome::Outside(witness))) => Some(witness.clone()),
            _ => None,
        }
    }
}
