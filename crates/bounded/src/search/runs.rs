//! Plays a candidate on until it comes to a standstill or repeats itself.
//!
//! Standstills and endless plays are facts about whole markings, which a prefix does not list. A few
//! runs find most of them at a small cost, and the checker finds the rest.

use std::collections::VecDeque;

use ahash::AHashMap;
use petrisynth_net::arcs::places;
use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};

use super::findings::Findings;
use super::playout::{FIRING_COST, Playout};
use crate::candidate::Candidate;
use crate::counterexample::Fault;
use crate::cut::fingerprint;
use crate::hash::hash;

/// Fires `past`, and then up to `length` more transitions, as the `seed` has it.
///
/// With an even seed the tokens move in turn, and the environment always has the same preferences,
/// so that the play soon repeats. With an odd seed each choice is made anew.
pub(super) fn run(
    past: &[TransitionId],
    seed: usize,
    length: usize,
    candidate: &mut Candidate<'_>,
    findings: &mut Findings,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let net = candidate.net;
    let mut play = Playout::new(candidate);
    // Runs are made until some steps are spent, so none is free, even without any token.
    meter.spend(FIRING_COST * past.len() + 4 * play.cut.len().max(1))?;
    if !past.iter().all(|&t| play.fire(t, candidate, findings)) {
        return Ok(());
    }
    let seeks_cycles = findings.demands.rest || !net.transient_places().is_empty();
    let mut history = (seeks_cycles && !candidate.surely_ends).then(|| History::new(&play));
    // Each transition that can fire has a token in here, with the length of the play that made it.
    let mut waiting: VecDeque<_> = play.cut.places().map(|p| (p, past.len())).collect();
    while play.firings.len() - past.len() < length {
        let luck = hash([seed, seed % 2 * play.firings.len()]) as u32 as usize;
        let turn = seed % 2 * luck % waiting.len().max(1);
        let Some((place, _)) = waiting.remove(turn) else {
            return match candidate.game.sources[..] {
                [] => play.report_end(candidate, findings, meter),
                _ => Ok(()),
            };
        };
        let Some(token) = play.cut.token(place) else {
            continue;
        };
        let allowed = candidate.allowed(token, meter)?;
        meter.spend(8 + 2 * allowed.len())?;
        let possible = (allowed.iter().copied()).filter(|&t| candidate.can_fire(&play.cut, t));
        let Some(t) = possible.min_by_key(|t| hash([luck, t.index()])) else {
            continue;
        };
        meter.spend(2 * FIRING_COST)?;
        let taken = fingerprint(play.cut.tokens_on(net.preset(t)));
        if !play.fire(t, candidate, findings) {
            break;
        }
        if let Some(bad) = places(net.postset(t)).find(|&place| net.is_bad(place)) {
            play.report_tokens(&[bad], Fault::Bad(bad), candidate, findings);
            break;
        }
        let made = places(net.postset(t));
        let mut combinations = made.flat_map(|place| net.combinations_with(place));
        meter.spend(combinations.clone().count())?;
        if let Some(&held) = combinations.find(|&&c| play.cut.covers(net.combination(c))) {
            let tokens = Vec::from_iter(places(net.combination(held)));
            play.report_tokens(&tokens, Fault::Forbidden(held), candidate, findings);
            break;
        }
        waiting.extend(places(net.postset(t)).map(|place| (place, play.firings.len())));
        if let Some(history) = &mut history {
            history.record(&play, taken, candidate);
            let oldest = waiting.front().map_or(usize::MAX, |&(_, since)| since);
            if history.report_cycle(&mut play, oldest, candidate, findings, meter)? {
                break;
            }
        }
    }
    Ok(())
}

/// The cuts that a run has passed. Times are lengths of the play.
struct History {
    /// The time at which the run began.
    begin: usize,
    /// The fingerprint of each cut.
    cuts: Vec<u128>,
    visits: AHashMap<u128, Vec<usize>>,
    /// The transient places that have been emptied in the run, and are marked again since this time.
    refilled: AHashMap<PlaceId, usize>,
    /// The time after the environment's last move.
    undisturbed: usize,
}

impl History {
    fn new(play: &Playout) -> Self {
        let (begin, cut) = (play.firings.len(), fingerprint(play.cut.tokens()));
        Self {
            begin,
            cuts: vec![cut],
            visits: AHashMap::from_iter([(cut, vec![begin])]),
            refilled: AHashMap::new(),
            undisturbed: begin,
        }
    }

    /// Notes the play's last firing, which took tokens with this fingerprint.
    fn record(&mut self, play: &Playout, taken: u128, candidate: &Candidate<'_>) {
        let (net, now) = (candidate.net, play.firings.len());
        let t = play.firings[now - 1];
        let made = fingerprint(play.cut.tokens_on(net.postset(t)));
        let cut = self.cut_at(now - 1).wrapping_add(made).wrapping_sub(taken);
        self.cuts.push(cut);
        self.visits.entry(cut).or_default().push(now);
        let is_filled = |&p: &PlaceId| net.is_transient(p) && places(net.preset(t)).all(|q| q != p);
        (self.refilled).extend(places(net.postset(t)).filter(is_filled).map(|p| (p, now)));
        if !net.is_system_only(t) || net.is_uncontrollable(t) {
            self.undisturbed = now;
        }
    }

    fn cut_at(&self, time: usize) -> u128 {
        self.cuts[time - self.begin]
    }

    /// Reports a cycle that ends now and counts against the candidate, and tells whether there is
    /// one. All that can fire has a token that was made at the time `oldest` or later.
    fn report_cycle(
        &self,
        play: &mut Playout,
        oldest: usize,
        candidate: &Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        let visits = &self.visits[&self.cut_at(play.firings.len())];
        let mut earlier = visits.iter().rev().skip(1).copied().peekable();
        let is_alone = |&start: &usize| findings.demands.rest && start >= self.undisturbed;
        if let Some(start) = earlier.next_if(is_alone) {
            play.report_system_loop(start, findings);
            return Ok(true);
        }
        // The cycle is maximal if it has made a token of each transition that can fire. Whether it is
        // fair, a run cannot tell.
        let Some(start) = earlier.find(|&start| start < oldest && !candidate.net.has_fairness())
        else {
            return Ok(false);
        };
        meter.spend(2 * play.cut.len())?;
        let is_starved = |place: &PlaceId| {
            candidate.net.is_transient(*place)
                && self.refilled.get(place).is_none_or(|&time| time <= start)
        };
        let Some(starved) = play.cut.places().find(is_starved) else {
            return Ok(false);
        };
        let start = self.straighten(play, start);
        play.report_starvation(start, starved, candidate, findings, meter)?;
        Ok(true)
    }

    /// Cuts the cycles out of the play before the time `end`, and gives the new time for it.
    fn straighten(&self, play: &mut Playout, end: usize) -> usize {
        let (mut stem, mut time) = (Vec::new(), self.begin);
        loop {
            let visits = &self.visits[&self.cut_at(time)];
            time = visits[visits.partition_point(|&visit| visit <= end) - 1];
            if time == end {
                break;
            }
            stem.push(play.firings[time]);
            time += 1;
        }
        let length = self.begin + stem.len();
        play.firings.splice(self.begin..end, stem);
        length
    }
}
