//! All that can happen while the lead waits, and what that asks of its commitment.
//!
//! A firing that does not take the lead is in the *background*. No token refuses it.

use std::collections::BTreeSet;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{PlaceId, PtNet, Stopped, TransitionId, cyclic_components};

use super::commitments::Demands;
use super::markings::MarkingId;
use super::rules::Rules;
use super::state::{Situation, State};
use crate::sets::{holds, normalize, system_tokens};
use crate::tuning::lead::MOST_SITUATIONS;

type Set<T> = IndexSet<T, RandomState>;

/// The situations of a state, and those that the background leads to.
pub(super) struct Wait {
    lead: Option<PlaceId>,
    pub(super) situations: Vec<Situation>,
}

impl Wait {
    /// `None` if the background reaches a marking that is not proper or has a race, or too many.
    pub(super) fn new(rules: &mut Rules<'_>, state: &State) -> Result<Option<Self>, Stopped> {
        let (mut found, lead) = (Set::from_iter(state.situations.iter().copied()), state.lead);
        let (mut next, mut background) = (0, Vec::new());
        while let Some(&from) = found.get_index(next) {
            next += 1;
            if !from.marking.is_proper() || found.len() > MOST_SITUATIONS {
                return Ok(None);
            }
            background.clear();
            let firings = rules.markings.firings(from.marking);
            rules.meter.work(3 + 2 * firings.len())?;
            for firing in firings {
                let t = rules.markings.transition(firing);
                if !rules.takes(t, lead) {
                    background.push(t);
                    found.insert(rules.fire(from, firing)?);
                }
            }
            if has_race(rules.pt, &background) || is_too_wide(rules.pt, &background) {
                return Ok(None);
            }
        }
        let situations = Vec::from_iter(found);
        Ok(Some(Self { lead, situations }))
    }

    /// The transitions that are enabled at some time, in ascending order.
    pub(super) fn enabled(&self, rules: &Rules<'_>) -> Vec<TransitionId> {
        let enabled = (self.situations.iter()).flat_map(|one| rules.markings.enabled(one.marking));
        let mut all = Vec::from_iter(Set::from_iter(enabled));
        all.sort_unstable();
        all
    }

    /// What the lead's commitment has to satisfy, or `None` if none will do.
    pub(super) fn demands(&self, rules: &mut Rules<'_>) -> Result<Option<Demands>, Stopped> {
        let markings = Set::from_iter(self.situations.iter().map(|one| one.marking));
        let can_refuse = self.lead.is_some_and(|lead| !rules.pt.is_env(lead));
        let (mut rivals, mut needs) = (Set::default(), Set::default());
        let mut banned = BTreeSet::<TransitionId>::new();
        let (mut own, mut background) = (Vec::new(), Vec::new());
        for &marking in &markings {
            own.clear();
            background.clear();
            for t in rules.markings.enabled(marking) {
                match rules.takes(t, self.lead) {
                    true => own.push(t),
                    false => background.push(t),
                }
            }
            rules.meter.work(5 + 2 * (own.len() + background.len()))?;
            if !can_refuse && has_race(rules.pt, &[&own[..], &background].concat()) {
                return Ok(None);
            }
            let mut claimed =
                Vec::from_iter(background.iter().flat_map(|&t| system_tokens(rules.pt, t)));
            if !claimed.is_empty() {
                claimed.sort_unstable();
                let races =
                    |&&t: &_| system_tokens(rules.pt, t).any(|place| holds(&claimed, place));
                banned.extend(own.iter().filter(races));
            }
            let must_go_on = !own.is_empty() || rules.marks_transient(marking);
            if background.is_empty() && must_go_on && !needs.contains(&own) {
                needs.insert(own.clone());
            }
            if !rivals.contains(&own) {
                rivals.insert(own.clone());
            }
        }
        if !self.interrupt_cycles(rules, &markings, &mut needs)? {
            return Ok(None);
        }
        let mut needs = Vec::from_iter(needs);
        for need in &mut needs {
            need.retain(|t| !banned.contains(t));
        }
        if can_refuse {
            return Ok(Some(Demands::new(needs, Vec::from_iter(rivals))));
        }
        needs.retain(Vec::is_empty);
        needs.extend(
            Set::from_iter(rivals.into_iter().flatten())
                .into_iter()
                .map(|t| vec![t]),
        );
        Ok(Some(Demands::new(needs, Vec::new())))
    }

    /// Adds needs by which no place starves in a cycle of the background. Such a run is not maximal
    /// if it leaves an allowed transition enabled and untouched. It says no if the system can loop.
    fn interrupt_cycles(
        &self,
        rules: &mut Rules<'_>,
        markings: &Set<MarkingId>,
        needs: &mut Set<Vec<TransitionId>>,
    ) -> Result<bool, Stopped> {
        let (mut edges, mut starts) = (Vec::new(), vec![0]);
        for &marking in markings {
            for firing in rules.markings.firings(marking) {
                let t = rules.markings.transition(firing);
                if !rules.takes(t, self.lead) {
                    let target = markings.get_index_of(&rules.markings.fire(marking, firing)?);
                    edges.push((t, target.expect("the background stays within the wait")));
                }
            }
            starts.push(edges.len());
        }
        rules.meter.work(2 * edges.len())?;
        let (rules, pt) = (&*rules, rules.pt);
        let from = |at: usize| edges[starts[at]..starts[at + 1]].iter();
        let cycles = |keeps: &dyn Fn(TransitionId, usize) -> bool| {
            let kept = |at| from(at).filter(|&&(t, to)| keeps(t, to)).map(|edge| edge.1);
            cyclic_components(markings.len(), kept, rules.meter)
        };
        let tokens = |at: usize| rules.markings.tokens(markings[at]);
        let cyclic = cycles(&|_, _| true)?.concat();
        if !cyclic.is_empty() && !cycles(&|t, _| pt.is_system_only(t))?.is_empty() {
            return Ok(false);
        }
        let marked = cyclic.iter().flat_map(|&at| tokens(at)).copied();
        for place in BTreeSet::from_iter(marked.filter(|&place| pt.is_transient(place))) {
            for members in cycles(&|_, to| holds(tokens(to), place))? {
                let inner =
                    (members.iter().flat_map(|&at| from(at))).filter(|e| holds(&members, e.1));
                let mut touched = Vec::from_iter(inner.flat_map(|edge| places(pt.preset(edge.0))));
                rules.meter.work(2 * touched.len())?;
                normalize(&mut touched);
                let is_untouched = |&t: &_| !touched.iter().any(|&p| touches(pt.preset(t), p));
                let enabled = rules.markings.enabled(markings[members[0]]);
                let untouched = Vec::from_iter(enabled.filter(is_untouched));
                if untouched.iter().all(|&t| rules.takes(t, self.lead)) {
                    needs.insert(untouched);
                }
            }
        }
        Ok(true)
    }
}

/// Whether two of the transitions share a system token.
pub(super) fn has_race(pt: &PtNet, enabled: &[TransitionId]) -> bool {
    let mut claims = Vec::from_iter(enabled.iter().flat_map(|&t| system_tokens(pt, t)));
    claims.sort_unstable();
    claims.windows(2).any(|two| two[0] == two[1])
}

/// Whether so many of the enabled transitions are concurrent that their subsets lead to too many markings.
fn is_too_wide(pt: &PtNet, enabled: &[TransitionId]) -> bool {
    let (most, mut taken) = (MOST_SITUATIONS.ilog2() as usize, BTreeSet::new());
    let is_concurrent = |&&t: &&TransitionId| {
        let (preset, postset) = (pt.preset(t), pt.postset(t));
        let is_free = preset != postset && places(preset).all(|place| !taken.contains(&place));
        taken.extend(places(preset).filter(|_| is_free));
        is_free
    };
    enabled.len() > most && enabled.iter().filter(is_concurrent).count() > most
}
