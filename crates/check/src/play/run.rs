//! A play as a causal net: which firing made and took which token.
//!
//! Firings can be undone together with all that depends on them. What is left is again a play. This
//! brings tokens into one marking that the order of firing kept apart: those of a race, those of a
//! forbidden combination, or two on one place.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::moves::Move;

/// A token from its making to its taking. Events and tokens name each other by position.
#[derive(Debug)]
pub(super) struct Token {
    pub(super) place: PlaceId,
    pub(super) made_by: Option<usize>,
    pub(super) taken_by: Option<usize>,
    /// What the token committed to, in ascending order. It includes the transition that took it.
    pub(super) allowed: Vec<TransitionId>,
}

/// One firing.
#[derive(Debug)]
pub(super) struct Event {
    pub(super) transition: TransitionId,
    pub(super) takes: Vec<usize>,
    pub(super) makes: Range<usize>,
}

#[derive(Debug)]
pub(super) struct Run<'a> {
    pub(super) net: &'a PtNet,
    pub(super) tokens: Vec<Token>,
    pub(super) events: Vec<Event>,
    /// The tokens that ever lay on each place, oldest first.
    by_place: BTreeMap<PlaceId, Vec<usize>>,
}

impl<'a> Run<'a> {
    /// Replays the moves, or returns `None` if one of them is not possible.
    pub(super) fn new(net: &'a PtNet, moves: &[Move]) -> Option<Self> {
        let mut run = Self {
            net,
            tokens: Vec::new(),
            events: Vec::new(),
            by_place: BTreeMap::new(),
        };
        run.make(net.initial_marking().marked(), None);
        run.play(moves)?;
        Some(run)
    }

    /// Goes on with further moves, or returns `None` if one of them is not possible.
    pub(super) fn play(&mut self, moves: &[Move]) -> Option<()> {
        moves.iter().try_for_each(|step| match step {
            Move::Commit { place, allowed } => self.commit(*place, allowed),
            Move::Fire(transition) => self.fire(*transition),
        })
    }

    fn commit(&mut self, place: PlaceId, allowed: &[TransitionId]) -> Option<()> {
        let token = self.remaining_on(place).next_back()?;
        let consumers = self.net.consumers(place);
        let is_choice = allowed.iter().all(|t| consumers.binary_search(t).is_ok());
        let ascending = BTreeSet::from_iter(allowed.iter().copied());
        is_choice.then(|| self.tokens[token].allowed = Vec::from_iter(ascending))
    }

    fn fire(&mut self, transition: TransitionId) -> Option<()> {
        if transition.index() >= self.net.transition_count() {
            return None;
        }
        let event = self.events.len();
        let mut takes = Vec::new();
        for &(place, weight) in self.net.preset(transition) {
            for _ in 0..weight {
                let id = self.remaining_on(place).next_back()?;
                let token = &mut self.tokens[id];
                token.taken_by = Some(event);
                if let Err(at) = token.allowed.binary_search(&transition) {
                    token.allowed.insert(at, transition);
                }
                takes.push(id);
            }
        }
        let first = self.tokens.len();
        self.make(self.net.postset(transition), Some(event));
        self.events.push(Event {
            transition,
            takes,
            makes: first..self.tokens.len(),
        });
        Some(())
    }

    /// Lays tokens down. Two stand for any greater number, which already is outside the class.
    fn make(&mut self, places: &[(PlaceId, u32)], made_by: Option<usize>) {
        for &(place, weight) in places {
            for _ in 0..weight.min(2) {
                let history = self.by_place.entry(place).or_default();
                history.push(self.tokens.len());
                self.tokens.push(Token {
                    place,
                    made_by,
                    taken_by: None,
                    allowed: Vec::new(),
                });
            }
        }
    }

    /// The tokens that ever lay on the place, oldest first.
    pub(super) fn history(&self, place: PlaceId) -> &[usize] {
        self.by_place.get(&place).map_or(&[], Vec::as_slice)
    }

    /// The tokens that lie on the place at the end, oldest first.
    pub(super) fn remaining_on(&self, place: PlaceId) -> impl DoubleEndedIterator<Item = usize> {
        let history = self.history(place).iter().copied();
        history.filter(|&token| self.tokens[token].taken_by.is_none())
    }

    /// The tokens of the final marking, in the order of their places.
    pub(super) fn remaining(&self) -> impl Iterator<Item = usize> {
        self.by_place.keys().flat_map(|&p| self.remaining_on(p))
    }

    pub(super) fn allows(&self, token: usize, transition: TransitionId) -> bool {
        let token = &self.tokens[token];
        !self.net.can_refuse(token.place, transition)
            || token.allowed.binary_search(&transition).is_ok()
    }

    /// The transitions that the final marking enables, and whether their tokens allow them.
    pub(super) fn enabled(&self) -> impl Iterator<Item = (TransitionId, bool)> {
        self.net.transitions().filter_map(|transition| {
            let mut allowed = true;
            for &(place, weight) in self.net.preset(transition) {
                if self.remaining_on(place).count() < weight as usize {
                    return None;
                }
                allowed &= self.remaining_on(place).any(|t| self.allows(t, transition));
            }
            Some((transition, allowed))
        })
    }

    /// The firings, in order.
    pub(super) fn firings(&self) -> Vec<TransitionId> {
        self.events.iter().map(|event| event.transition).collect()
    }

    /// Whether the transition could fire in place of this event.
    pub(super) fn offers(&self, event: usize, transition: TransitionId) -> bool {
        let is_there = |&id: &usize| {
            let token = &self.tokens[id];
            token.made_by.is_none_or(|e| e < event) && token.taken_by.is_none_or(|e| e >= event)
        };
        let has_token =
            |p| (self.history(p).iter()).any(|id| is_there(id) && self.allows(*id, transition));
        (self.net.preset(transition).iter()).all(|&(p, weight)| weight == 1 && has_token(p))
    }

    /// The run with nothing undone.
    pub(super) fn whole(&self) -> Prefix<'_> {
        Prefix {
            run: self,
            kept: vec![true; self.events.len()],
        }
    }
}

/// A set of a run's events that holds the causes of each of its members.
#[derive(Debug)]
pub(super) struct Prefix<'a> {
    run: &'a Run<'a>,
    kept: Vec<bool>,
}

impl Prefix<'_> {
    /// Removes the event and all that comes causally after it.
    pub(super) fn undo(&mut self, event: usize) {
        let mut pending = vec![event];
        while let Some(event) = pending.pop() {
            if std::mem::replace(&mut self.kept[event], false) {
                let made = &self.run.tokens[self.run.events[event].makes.clone()];
                pending.extend(made.iter().filter_map(|token| token.taken_by));
            }
        }
    }

    /// Undoes as little as it takes for each of the places to hold a token that `suits`, or returns
    /// `None` if no prefix of this one has such tokens.
    ///
    /// In a safe play the tokens of one place follow each other. So if the newest one that suits
    /// has been taken, every prefix that will do lacks the event that took it.
    pub(super) fn undo_until_marked(
        mut self,
        places: &[(PlaceId, u32)],
        suits: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        loop {
            let mut taker = None;
            for &(place, weight) in places {
                let mut newest_first = self.run.history(place).iter().rev().copied();
                let token = newest_first.find(|&token| self.has_made(token) && suits(token));
                let taken_by = self.run.tokens[token.filter(|_| weight == 1)?].taken_by;
                taker = taker.or(taken_by.filter(|&event| self.kept[event]));
            }
            match taker {
                Some(event) => self.undo(event),
                None => return Some(self),
            }
        }
    }

    pub(super) fn has_made(&self, token: usize) -> bool {
        self.run.tokens[token].made_by.is_none_or(|e| self.kept[e])
    }

    pub(super) fn events(&self) -> impl Iterator<Item = &Event> {
        let events = self.run.events.iter().zip(&self.kept);
        events.filter_map(|(event, &kept)| kept.then_some(event))
    }
}
