//! Unfolds a candidate, shortest pasts first, and reports each set of concurrent tokens that loses.
//!
//! Such a set comes with its causes and nothing else, which is the strongest counterexample there is.
//! An event that leads to the same tokens as an earlier one is not followed further, and neither is
//! one that loses. So if the prefix becomes complete without a finding, the candidate has no bad
//! place, forbidden combination, race or unsafe marking, and all its firings have been seen.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use ahash::AHashSet;
use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};

use super::cosets::{Query, Surroundings};
use super::findings::{Findings, Mistake};
use super::occurrences::{ConditionId, Conditions, Event, Occurrences};
use super::order::Rank;
use crate::candidate::Candidate;
use crate::counterexample::Fault;
use crate::cut::{Memories, Token, fingerprint, is_set, places};
use crate::strategy::Draft;

/// An event that can be added.
struct Extension {
    event: Event,
    outputs: Memories,
    /// What its past, itself included, adds to the fingerprint of the initial cut.
    outcome: u128,
}

pub(super) struct Prefix {
    net: Occurrences,
    /// The number breaks ties, which only an unsafe game has.
    queue: BTreeMap<(Rank, usize), Extension>,
    queued: usize,
    outcomes: AHashSet<u128>,
    /// The conditions that can be marked together with the outputs of the newest event.
    surroundings: Surroundings,
    /// For each condition, whether some event or extension takes it.
    taken: Vec<bool>,
    /// The outputs of the events that `next_leaf` has not looked at.
    unvisited: VecDeque<Range<ConditionId>>,
    draft: Draft,
}

impl Prefix {
    pub(super) fn new(
        candidate: &mut Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let net = candidate.net;
        meter.spend(net.place_count() / 2)?;
        let mut prefix = Self {
            net: Occurrences::default(),
            queue: BTreeMap::new(),
            queued: 0,
            outcomes: AHashSet::from_iter([0]),
            surroundings: Surroundings::new(net),
            taken: Vec::new(),
            unvisited: VecDeque::new(),
            draft: Draft::new(candidate.game),
        };
        let tokens: Vec<_> = candidate.game.initial.tokens().collect();
        match candidate.game.lost_at_start.clone() {
            Some(fault) => findings.add(Mistake::Marked(0), Vec::new(), fault),
            None => prefix.add(None, &tokens, &[], candidate, findings, meter)?,
        }
        Ok(prefix)
    }

    /// Whether it has all the events whose pasts have at most this size.
    pub(super) fn reaches(&self, size: usize) -> bool {
        (self.queue.first_key_value()).is_none_or(|((rank, _), _)| rank.size() > size)
    }

    /// Whether `next_leaf` has more events to look at.
    pub(super) fn has_leaves(&self) -> bool {
        !self.unvisited.is_empty()
    }

    /// The firings that have been seen.
    pub(super) fn into_draft(self) -> Draft {
        self.draft
    }

    /// Takes the next extension, if there is one.
    pub(super) fn grow(
        &mut self,
        candidate: &mut Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let Some(((rank, _), extension)) = self.queue.pop_first() else {
            return Ok(());
        };
        meter.release(rank.bytes());
        let Extension { event, outputs, .. } = extension;
        let postset = candidate.net.postset(event.transition);
        let tokens: Vec<_> = Token::on(postset, &outputs).collect();
        let concurrent = self.net.concurrent_with(&event.inputs);
        meter.spend(40 + concurrent.len() * event.inputs.len())?;

        let is_refilled = |&&c: &&ConditionId| places(postset).any(|p| p == self.net.place(c));
        let second = concurrent.iter().find(is_refilled);
        let bad = places(postset).find(|&place| candidate.net.is_bad(place));
        let culprits = fingerprint(self.net.tokens(&event.inputs))
            .wrapping_add(event.transition.index() as u128);
        let (mistake, fault) = match bad {
            _ if second.is_some() || !is_set(postset) => (Mistake::Unsafe(culprits), Fault::Unsafe),
            Some(place) => (Mistake::Marked(culprits), Fault::Bad(place)),
            None => {
                let inputs = self.net.tokens(&event.inputs).map(|token| token.memory);
                (self.draft).insert(event.transition, inputs.collect(), outputs, meter);
                if self.outcomes.insert(extension.outcome) {
                    self.add(
                        Some(event),
                        &tokens,
                        &concurrent,
                        candidate,
                        findings,
                        meter,
                    )?;
                }
                return Ok(());
            }
        };
        if !findings.has(mistake) {
            let marked: Conditions = event.inputs.iter().chain(second).copied().collect();
            let mut play = self.net.play(&marked);
            play.push(event.transition);
            findings.add(mistake, play, fault);
        }
        Ok(())
    }

    /// The causes of the next event that has an output which nothing takes, although it could be
    /// taken or has to be. A play that goes on from there is the likeliest to come to a standstill.
    pub(super) fn next_leaf(&mut self, candidate: &Candidate<'_>) -> Option<Vec<TransitionId>> {
        let net = candidate.net;
        let is_left = |&condition: &ConditionId| {
            let place = self.net.place(condition);
            !self.taken[condition as usize]
                && (!net.consumers(place).is_empty() || net.is_transient(place))
        };
        let mut outputs = std::iter::from_fn(|| self.unvisited.pop_front()).flatten();
        let leaf = outputs.find(is_left)?;
        Some(self.net.play(&[leaf]))
    }

    /// Adds an event with its outputs, and looks at each set of conditions that has one of them.
    fn add(
        &mut self,
        event: Option<Event>,
        tokens: &[Token],
        concurrent: &[ConditionId],
        candidate: &mut Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        debug_assert!(tokens.is_sorted());
        let pairs = tokens.len() * (2 * concurrent.len() + tokens.len());
        meter.allocate(200 + 80 * tokens.len() + 6 * pairs);
        meter.spend(20 * tokens.len() + concurrent.len() + pairs / 2)?;
        let new = self.net.add(event, tokens, concurrent);
        self.taken.resize(new.end as usize, false);
        self.unvisited.push_back(new.clone());
        let all = concurrent.iter().copied().chain(new);
        self.surroundings.reset(&self.net, all);

        let net = candidate.net;
        for &token in tokens {
            // A set with several of the new tokens is left to the first of them.
            let is_new = |&p: &PlaceId| tokens.binary_search_by_key(&p, |new| new.place).is_ok();
            let is_mine = |arcs| places(arcs).find(is_new) == Some(token.place);
            let combinations = net.combinations_with(token.place);
            let allowed = candidate.allowed(token, meter)?;
            meter.spend(combinations.len() + allowed.len())?;
            for &combination in combinations {
                let arcs = net.combination(combination);
                if self.surroundings.may_cover(arcs) && is_set(arcs) && is_mine(arcs) {
                    let fault = Fault::Forbidden(combination);
                    self.report_cover(arcs, fault, findings, meter)?;
                }
            }
            for &t in allowed.iter() {
                if self.surroundings.may_cover(net.preset(t)) && is_mine(net.preset(t)) {
                    self.extend_by(t, candidate, findings, meter)?;
                }
            }
        }
        Ok(())
    }

    /// Reports the fault if the surroundings can mark all the places at once.
    fn report_cover(
        &mut self,
        arcs: &[(PlaceId, u32)],
        fault: Fault,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let query = Query {
            arcs,
            beside: &[],
            accepts: &|_| true,
        };
        if let Some(marked) = self.surroundings.first(&self.net, &query, meter)? {
            let mistake = Mistake::Marked(fingerprint(self.net.tokens(&marked)));
            if !findings.has(mistake) {
                findings.add(mistake, self.net.play(&marked), fault);
            }
        }
        Ok(())
    }

    /// Queues each firing of the transition that the surroundings allow, unless it is in a race.
    fn extend_by(
        &mut self,
        transition: TransitionId,
        candidate: &mut Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let query = Query {
            arcs: candidate.net.preset(transition),
            beside: &[],
            accepts: &|token| candidate.allows(token, transition),
        };
        for inputs in self.surroundings.all(&self.net, &query, meter)? {
            inputs.iter().for_each(|&c| self.taken[c as usize] = true);
            if !self.report_race(transition, &inputs, candidate, findings, meter)? {
                self.enqueue(transition, inputs, candidate, meter)?;
            }
        }
        Ok(())
    }

    /// Reports a race between a new firing and any other, and tells whether there is one.
    fn report_race(
        &mut self,
        transition: TransitionId,
        inputs: &[ConditionId],
        candidate: &mut Candidate<'_>,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        let net = candidate.net;
        for &input in inputs {
            let token = self.net.token(input);
            if net.is_env(token.place) {
                continue;
            }
            let allowed = candidate.allowed(token, meter)?;
            meter.spend(2 + allowed.len())?;
            for &rival in allowed.iter() {
                if rival == transition || !self.surroundings.may_cover(net.preset(rival)) {
                    continue;
                }
                let query = Query {
                    arcs: net.preset(rival),
                    beside: inputs,
                    accepts: &|token| candidate.allows(token, rival),
                };
                let Some(mut marked) = self.surroundings.first(&self.net, &query, meter)? else {
                    continue;
                };
                marked.extend_from_slice(inputs);
                let pair = [transition.min(rival), transition.max(rival)];
                let mistake = Mistake::Race(fingerprint(self.net.tokens(&marked)), pair);
                if !findings.has(mistake) {
                    findings.add(mistake, self.net.play(&marked), Fault::Race(token.place));
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn enqueue(
        &mut self,
        transition: TransitionId,
        inputs: Conditions,
        candidate: &mut Candidate<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let past = self.net.past(&inputs);
        meter.spend(60 + 2 * past.len())?;
        let memories: Memories = self.net.tokens(&inputs).map(|token| token.memory).collect();
        let outputs = candidate.remember(transition, &memories);
        let made = fingerprint(Token::on(candidate.net.postset(transition), &outputs));
        let change = made.wrapping_sub(fingerprint(self.net.tokens(&inputs)));
        let (mut rank, mut outcome) = (Rank::default(), change);
        for cause in past.into_iter().map(|cause| self.net.event(cause)) {
            rank.add(cause);
            outcome = outcome.wrapping_add(cause.change);
        }
        let event = Event {
            transition,
            inputs,
            depth: rank.depth() + 1,
            change,
        };
        rank.add(&event);
        meter.allocate(200 + rank.bytes());
        let extension = Extension {
            event,
            outputs,
            outcome,
        };
        self.queued += 1;
        self.queue.insert((rank, self.queued), extension);
        Ok(())
    }
}
