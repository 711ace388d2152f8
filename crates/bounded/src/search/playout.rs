//! One play of a candidate, and the counterexamples that its end gives.

use ahash::AHashSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{Meter, PlaceId, Play, Stopped, Token, TransitionId};

use super::findings::{Findings, Mistake};
use super::stuck::freeze;
use crate::candidate::Candidate;
use crate::counterexample::{Fault, causes};
use crate::cut::{Cut, fingerprint};

/// The operations of one firing.
pub(super) const FIRING_COST: usize = 20;

/// Firings that the candidate allows, and the tokens after them.
pub(super) struct Playout {
    pub(super) firings: Vec<TransitionId>,
    pub(super) cut: Cut,
}

impl Playout {
    pub(super) fn new(candidate: &Candidate<'_>) -> Self {
        Self {
            firings: Vec::new(),
            cut: candidate.game.initial.clone(),
        }
    }

    /// The playout of firings that the candidate allows, unless it is unsafe. Then that is reported.
    pub(super) fn of(
        firings: &[TransitionId],
        candidate: &mut Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>, Stopped> {
        meter.spend(FIRING_COST * firings.len())?;
        let mut play = Self::new(candidate);
        let fire = |&t: &_| play.fire(t, candidate, findings);
        Ok(firings.iter().all(fire).then_some(play))
    }

    /// Fires a transition, and tells whether the result is safe. If not, that is reported.
    pub(super) fn fire(
        &mut self,
        transition: TransitionId,
        candidate: &mut Candidate<'_>,
        findings: &mut Findings,
    ) -> bool {
        debug_assert!(candidate.can_fire(&self.cut, transition));
        let net = candidate.net;
        let is_safe = candidate.fire(&mut self.cut, transition);
        if !is_safe {
            let touched = places(net.preset(transition)).chain(places(net.postset(transition)));
            let mut play = causes(net, &self.firings, touched);
            play.push(transition);
            let mistake = Mistake::Unsafe(transition.index() as u128);
            findings.add(mistake, Play::finite(play), Fault::Unsafe);
        }
        self.firings.push(transition);
        is_safe
    }

    /// Reports a fault of the tokens on these places, with only the firings that cause them.
    pub(super) fn report_tokens(
        &self,
        at: &[PlaceId],
        fault: Fault,
        candidate: &Candidate<'_>,
        findings: &mut Findings,
    ) {
        let culprits = fingerprint(at.iter().filter_map(|&place| self.cut.token(place)));
        let play = causes(candidate.net, &self.firings, at.iter().copied());
        findings.add(Mistake::Marked(culprits), Play::finite(play), fault);
    }

    /// Reports the last marking, in which nothing can fire, if it loses.
    pub(super) fn report_end(
        &self,
        candidate: &Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let net = candidate.net;
        meter.spend(self.cut.scan_cost(net))?;
        let transient = self.cut.places().filter(|&place| net.is_transient(place));
        let mut culprits: Vec<Vec<PlaceId>> = transient.map(|place| vec![place]).collect();
        let transient = culprits.len();
        let refused = self.cut.enabled(net);
        culprits.extend(refused.map(|t| places(net.preset(t)).collect()));
        // Where plays can be endless, tokens that refuse for ever need not end in a deadlock.
        let seeds = match candidate.surely_ends {
            true => &culprits[..],
            false => &culprits[..transient],
        };
        let is_lost = !culprits.is_empty() || net.unmet_goal(&self.firings, &[]).is_some();
        if !is_lost || self.report_stuck(seeds, &|_| true, candidate, findings, meter)? {
            return Ok(());
        }
        let tokens = culprits.iter().flatten().filter_map(|&p| self.cut.token(p));
        let mistake = Mistake::Standstill(fingerprint(tokens));
        findings.add(
            mistake,
            Play::finite(self.firings.clone()),
            Fault::Standstill,
        );
        Ok(())
    }

    /// Reports that the firings from `start` on, which are a fair cycle, starve a transient place.
    pub(super) fn report_starvation(
        &self,
        start: usize,
        starved: PlaceId,
        candidate: &Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let net = candidate.net;
        let touches = |&t: &TransitionId| places(net.preset(t)).chain(places(net.postset(t)));
        let touched: AHashSet<_> = self.firings[start..].iter().flat_map(touches).collect();
        let quiet = |place| !touched.contains(&place);
        let seeds = [vec![starved]];
        if !(quiet(starved) && self.report_stuck(&seeds, &quiet, candidate, findings, meter)?) {
            let mistake = Mistake::Loop(fingerprint(self.cut.token(starved)));
            findings.add(mistake, self.repeating_from(start), Fault::Starvation);
        }
        Ok(())
    }

    /// Reports that the firings from `start` on are a cycle of the system alone.
    pub(super) fn report_system_loop(&self, start: usize, findings: &mut Findings) {
        let mistake = Mistake::Loop(self.firings[start].index() as u128);
        findings.add(mistake, self.repeating_from(start), Fault::SystemLoop);
    }

    fn repeating_from(&self, start: usize) -> Play {
        Play::repeating_from(self.firings.clone(), start)
    }

    /// Reports each seed whose tokens are stuck for a reason that needs less than the whole play.
    /// Tells whether there is one.
    fn report_stuck(
        &self,
        seeds: &[Vec<PlaceId>],
        quiet: &dyn Fn(PlaceId) -> bool,
        candidate: &Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        let (mut covered, mut reported) = (AHashSet::new(), false);
        for seed in seeds {
            if !findings.demands.foresight || seed.iter().all(|place| covered.contains(place)) {
                continue;
            }
            let Some(mut frozen) = freeze(candidate, &self.cut, seed, quiet, meter)? else {
                continue;
            };
            meter.spend(5 * self.firings.len())?;
            let play = causes(candidate.net, &self.firings, frozen.places.iter().copied());
            if play.len() < self.firings.len() {
                frozen.drop_idle_refusals(
                    candidate.net,
                    &play,
                    candidate.game.initial.clone(),
                    meter,
                )?;
                let tokens = || frozen.places.iter().filter_map(|&p| self.cut.token(p));
                let fault = Fault::Stuck {
                    places: tokens().map(Token::place).collect(),
                    transitions: frozen.refused.iter().copied().collect(),
                };
                findings.add(
                    Mistake::Stuck(fingerprint(tokens())),
                    Play::finite(play),
                    fault,
                );
                covered.extend(frozen.places);
                reported = true;
            } else {
                covered.extend(seed);
            }
        }
        Ok(reported)
    }
}
