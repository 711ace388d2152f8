//! Why a game is unrealizable: a losing play and how it ends.

use petrisynth_net::{Play, PtNet, TransitionId};

use super::ending::{Ending, loss, starvation};
use super::moves::Move;
use super::run::{Event, Run};

/// A play of an unrealizable game in which the system holds out, and how it loses in the end.
///
/// The firings replay on the represented net from its initial marking, and the [`Ending`] speaks of
/// the marking that they reach. An endless play is a [`stem`](Self::stem) and a
/// [`cycle`](Self::cycle). In the play that a solver gives, the system loses against the same
/// environment whatever else it chooses.
///
/// Two lights are green one after the other here, but nothing makes the second wait for the first:
///
/// ```
/// use petrisynth_check::{Ending, Explanation, Move};
/// use petrisynth_net::PtNetBuilder;
///
/// let mut net = PtNetBuilder::new("lights");
/// let [north, red, east] = ["NorthGreen", "EastRed", "EastGreen"].map(|p| net.add_place(p));
/// let [stop, go] = ["stop", "go"].map(|t| net.add_transition(t));
/// net.set_initial_tokens(north, 1).set_initial_tokens(red, 1);
/// net.add_input(stop, north, 1).add_input(go, red, 1).add_output(go, east, 1);
/// let both = net.add_combination([(north, 1), (east, 1)]);
///
/// let explanation = Explanation::from_moves(&net.build()?, &[Move::Fire(stop), Move::Fire(go)]).unwrap();
/// assert_eq!(*explanation.ending(), Ending::Combination(both));
/// assert!(explanation.firings().eq([go]));
/// # Ok::<(), petrisynth_net::PtNetError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub(super) play: Play<Move>,
    pub(super) ending: Ending,
}

impl Explanation {
    /// Finds how the moves lose, in this or any other order of their firings, and cuts the play
    /// back to that marking. It is `None` if they do not lose, or cannot be played on the net.
    ///
    /// A token that has not committed allows only the transition that it leaves by, and nothing if
    /// it stays. Of several losses it gives the first of these: a bad place at the end, a forbidden
    /// combination, a race, a deadlock, starvation, an open obligation.
    pub fn from_moves(net: &PtNet, moves: &[Move]) -> Option<Self> {
        let run = Run::new(net, moves)?;
        let (prefix, ending) = loss(&run)?;
        let mut moves = moves_from_start(&run, prefix.events());
        // The choices of the last tokens do not matter where the marking alone loses.
        if matches!(ending, Ending::BadPlace(_) | Ending::Combination(_)) {
            let last_firing = moves.iter().rposition(|step| step.firing().is_some());
            moves.truncate(last_firing.map_or(0, |position| position + 1));
        }
        let play = Play::finite(moves);
        Some(Self { play, ending })
    }

    /// Finds the transient place that starves, or the obligation that stays open, if `cycle` repeats for ever after `stem`.
    ///
    /// It is `None` unless the moves can be played on the net, the cycle leads back to its marking
    /// and keeps such a goal waiting, and it is fair and takes a token of each transition that is
    /// enabled and allowed. A token that the cycle leaves behind chooses as the one that it replaces did.
    pub fn from_lasso(net: &PtNet, stem: &[Move], cycle: &[Move]) -> Option<Self> {
        let mut run = Run::new(net, stem)?;
        let (start, before) = (run.events.len(), Vec::from_iter(run.remaining()));
        run.play(cycle)?;
        let after = Vec::from_iter(run.remaining());
        let place = |&token: &usize| run.tokens[token].place;
        if run.events.len() == start || !before.iter().map(place).eq(after.iter().map(place)) {
            return None;
        }
        for (old, new) in before.into_iter().zip(after) {
            run.tokens[new].allowed = run.tokens[old].allowed.clone();
        }
        let ending = starvation(&run, start)?;

        let (stem, cycle) = run.events.split_at(start);
        let cycle = cycle.iter().flat_map(|event| moves_of(&run, event));
        let play = Play::new(moves_from_start(&run, stem.iter()), cycle);
        Some(Self { play, ending })
    }

    /// The play: its stem, and then its cycle once. Each system token that has a way out commits
    /// right after it is made.
    pub fn moves(&self) -> &[Move] {
        self.play.steps()
    }

    /// The moves before the cycle, which are all of them if the play is finite.
    pub fn stem(&self) -> &[Move] {
        self.play.stem()
    }

    /// The moves that repeat for ever, or none if the play is finite.
    pub fn cycle(&self) -> &[Move] {
        self.play.cycle()
    }

    /// The firings among the [`moves`](Self::moves).
    pub fn firings(&self) -> impl Iterator<Item = TransitionId> {
        self.moves().iter().filter_map(Move::firing)
    }

    /// How the play is lost.
    pub fn ending(&self) -> &Ending {
        &self.ending
    }

    /// Whether the moves can be played on the net and lose as the ending says. This tests an
    /// explanation of unknown origin, such as a stored one.
    pub fn replays_on(&self, net: &PtNet) -> bool {
        match self.cycle() {
            [] => Run::new(net, self.moves()).is_some_and(|run| self.ending.holds_after(&run)),
            cycle => {
                Self::from_lasso(net, self.stem(), cycle).is_some_and(|e| e.ending == self.ending)
            }
        }
    }
}

/// The commitments of the initial tokens, and then the moves of the events.
fn moves_from_start<'e>(run: &Run<'_>, events: impl Iterator<Item = &'e Event>) -> Vec<Move> {
    let initial = run.tokens.iter().take_while(|t| t.made_by.is_none());
    let initial = (0..initial.count()).filter_map(|token| commitment(run, token));
    let later = events.flat_map(|event| moves_of(run, event));
    initial.chain(later).collect()
}

/// The event's firing, and the commitments of the tokens that it makes.
fn moves_of(run: &Run<'_>, event: &Event) -> impl Iterator<Item = Move> {
    let commitments = event.makes.clone().filter_map(|t| commitment(run, t));
    std::iter::once(Move::Fire(event.transition)).chain(commitments)
}

fn commitment(run: &Run<'_>, token: usize) -> Option<Move> {
    let token = &run.tokens[token];
    let chooses = !run.net.is_env(token.place) && !run.net.consumers(token.place).is_empty();
    chooses.then(|| Move::Commit {
        place: token.place,
        allowed: token.allowed.clone(),
    })
}
