//! Turns the losing markings on the plays into clauses, until they contradict each other or some
//! decisions avoid them all.
//!
//! A play has exponentially many cuts, but few of them matter. Of those that hold a bad place or a
//! forbidden combination, the least is reached whenever one is. Under given decisions, only the
//! largest cut that they allow can be dead, and a race shows at a least cut too. So deadlocks and
//! races become clauses only when a solution runs into them.

use petrisynth_net::{Control, Meter, Phase, PlaceId, PtNet, Stopped, TransitionId};

use super::decisions::{Decisions, Firing};
use super::flaw::{RefutationFlaw, RefutationJudgement};
use super::process::{Cut, Marking, Process, Token};
use petrisynth_net::Refutation;

/// Checks that the plays show that the system players cannot win `game`.
///
/// Each play must be a firing sequence whose markings are safe. The *markings on a play* are those
/// of its prefixes, in its own order and in each order that swaps of neighbouring firings without a
/// common place lead to. In a safe game these are the cuts of its causal order.
///
/// Each system token decides, from its causal past alone, which transitions it allows; in a game
/// with processes, from what its process has seen, and for whole actions. A marking on
/// a play is reached if the firings that lead to it are allowed. The plays refute the game if,
/// however the tokens decide, a marking is reached in which
///
/// - a bad place or a forbidden combination is marked; or
/// - two enabled and allowed transitions share a system token, and neither is uncontrollable; or
/// - no enabled transition is allowed, although one is enabled, a transient place is marked, or the
///   play in its own order leaves an obligation open.
///
/// The game may have any number of environment players. A loss that takes an endless play has no
/// refutation. The check takes one SAT problem, which can be hard: the plays may say that twenty
/// tokens cannot share nineteen places.
///
/// # Errors
///
/// Returns [`Stopped`] if `control` cancels the check or one of its limits is reached. Each firing
/// of a play counts as a node.
///
/// # Examples
///
/// ```
/// use petrisynth_check::{Refutation, check_refutation};
/// use petrisynth_net::{Control, PtNetBuilder};
///
/// // A player has to go left or right, and both ways are bad.
/// let mut game = PtNetBuilder::new("fork");
/// let [here, lost] = ["Here", "Lost"].map(|name| game.add_place(name));
/// game.set_initial_tokens(here, 1).set_bad(lost, true);
/// let [left, right] = ["left", "right"].map(|name| game.add_transition(name));
/// for way in [left, right] {
///     game.add_input(way, here, 1).add_output(way, lost, 1);
/// }
/// let (game, control) = (game.build()?, Control::default());
///
/// let both = Refutation::new(vec![vec![left], vec![right]]);
/// assert!(check_refutation(&game, &both, &control)?.refutes());
/// let one = Refutation::new(vec![vec![left]]);
/// assert!(!check_refutation(&game, &one, &control)?.refutes());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_refutation(
    game: &PtNet,
    refutation: &Refutation,
    control: &Control,
) -> Result<RefutationJudgement, Stopped> {
    let meter = Meter::new(control, Phase::Checking);
    let mut judge = Judge {
        game,
        meter: &meter,
        decisions: Decisions::new(game, &meter),
    };
    let mut processes = Vec::new();
    for (index, play) in refutation.plays().iter().enumerate() {
        let process = match Process::new(game, (index, play), &mut judge.decisions) {
            Ok(process) => process,
            Err(flaw) => return Ok(RefutationJudgement::Fails(flaw)),
        };
        meter.add_nodes(play.len());
        meter.work(game.place_count() / 8 + 16 * process.size())?;
        meter.reserve(160 * process.size() as u64)?;
        judge.forbid_bad_markings(&process)?;
        // Most plays are there for their last marking, so its clause need not wait for a solution.
        judge.forbid_stop(&process, &process.largest_cut(|_| true), |_, _| false)?;
        processes.push(process);
    }
    while judge.decisions.solve()? {
        let mut loses = false;
        for process in &processes {
            meter.work(4 * process.size())?;
            let reached = process.largest_cut(|firing| judge.decisions.is_allowed(firing));
            loses |= judge.forbid_stop(process, &reached, Decisions::is_allowed)?;
            loses |= judge.forbid_races(process, &reached)?;
        }
        if !loses {
            return Ok(RefutationJudgement::Fails(RefutationFlaw::Incomplete));
        }
    }
    Ok(RefutationJudgement::Refutes)
}

struct Judge<'a> {
    game: &'a PtNet,
    meter: &'a Meter<'a>,
    decisions: Decisions<'a>,
}

impl<'a> Judge<'a> {
    /// Requires that no cut with a bad place or a forbidden combination is reached.
    fn forbid_bad_markings(&mut self, process: &Process) -> Result<(), Stopped> {
        let game = self.game;
        let bad = process.tokens().keys().filter(|&&p| game.is_bad(p));
        let bad: Vec<_> = bad.map(|&p| [(p, 1)]).collect();
        let combinations = game.combinations().map(|c| game.combination(c));
        for bag in bad.iter().map(|bag| &bag[..]).chain(combinations) {
            self.meter.work(2)?;
            if bag
                .iter()
                .all(|&(p, weight)| weight == 1 && !process.tokens_on(p).is_empty())
            {
                self.meter.work(process.size())?;
                let lists: Vec<_> = bag.iter().map(|arc| process.tokens_on(arc.0)).collect();
                if let Some(cut) = process.least_cut(&lists) {
                    self.decisions.require(process.firings(&cut), &[])?;
                }
            }
        }
        Ok(())
    }

    /// If to stop at the cut loses, and `is_way_on` holds of none of its enabled firings, requires
    /// that the play does not stop there. Says whether it did.
    fn forbid_stop(
        &mut self,
        process: &Process,
        cut: &Cut,
        is_way_on: impl Fn(&Decisions<'a>, &Firing) -> bool,
    ) -> Result<bool, Stopped> {
        let (game, marking) = (self.game, process.marking(cut));
        let mut enabled = Vec::new();
        for t in game.transitions() {
            enabled.extend(self.firing(t, &marking));
        }
        self.meter.work(2 * game.transition_count())?;
        let play = || Vec::from_iter(process.firings(cut).map(|firing| firing.transition));
        let loses = !enabled.is_empty()
            || marking.keys().any(|&p| game.is_transient(p))
            || game.progress_goals().len() > 0 && game.unmet_goal(&play(), &[]).is_some();
        let stops = !enabled
            .iter()
            .any(|firing| is_way_on(&self.decisions, firing));
        if loses && stops {
            self.decisions.require(process.firings(cut), &enabled)?;
        }
        Ok(loses && stops)
    }

    /// Forbids, for each token, a race that the last solution has within `reached`. Says whether
    /// there was one.
    fn forbid_races(&mut self, process: &Process, reached: &Cut) -> Result<bool, Stopped> {
        let mut has_race = false;
        for (&place, tokens) in process.tokens() {
            for token in tokens.iter().filter(|token| token.is_made_in(reached)) {
                if let Some((cut, rivals)) = self.race(process, reached, (place, token))? {
                    let marking = process.marking(&cut);
                    let rivals = rivals.map(|t| self.firing(t, &marking).expect("it is enabled"));
                    self.decisions
                        .require(process.firings(&cut).chain(&rivals), &[])?;
                    has_race = true;
                }
            }
        }
        Ok(has_race)
    }

    /// Two transitions that compete for the token at some cut within `reached`, and that cut.
    fn race(
        &self,
        process: &Process,
        reached: &Cut,
        (place, token): (PlaceId, &Token),
    ) -> Result<Option<(Cut, [TransitionId; 2])>, Stopped> {
        // For each transition that the token allows, and each place of its preset, the tokens that
        // could take part.
        let mut offers = Vec::new();
        for t in self.decisions.allowed(place, token.id) {
            let takers = |&(p, _): &(PlaceId, u32)| {
                let mut tokens = process.tokens_on(p).to_vec();
                tokens.retain(|other| {
                    (p != place || other.id == token.id)
                        && other.is_made_in(reached)
                        && self.decisions.allows((p, other.id), t)
                });
                tokens
            };
            let lists: Vec<_> = self.game.preset(t).iter().map(takers).collect();
            self.meter.work(8 * lists.len())?;
            if lists.iter().all(|list| !list.is_empty()) {
                offers.push((t, lists));
            }
        }
        for (index, (t, own)) in offers.iter().enumerate() {
            for (u, other) in &offers[..index] {
                self.meter.work(process.size())?;
                if let Some(cut) = process.least_cut(&[&own[..], &other[..]].concat()) {
                    return Ok(Some((cut, [*u, *t])));
                }
            }
        }
        Ok(None)
    }

    /// The firing of `t` in the marking, if that enables it.
    fn firing(&self, t: TransitionId, marking: &Marking) -> Option<Firing> {
        let token = |(p, weight): &(PlaceId, u32)| marking.get(p).copied().filter(|_| *weight == 1);
        let tokens = self
            .game
            .preset(t)
            .iter()
            .map(token)
            .collect::<Option<_>>()?;
        Some(Firing {
            transition: t,
            tokens,
        })
    }
}
