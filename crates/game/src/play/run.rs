//! A play as a causal net: which firing made and took which token.
//!
//! Firings can be undone together with all that depends on them. What is left is again a play, and
//! is how a conflict or a double token that the order of firing hid is brought into one marking.

use std::collections::BTreeMap;
use std::ops::Range;

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::Move;

#[derive(Debug)]
pub(super) struct Token {
    pub(super) place: PlaceId,
    pub(super) made_by: Option<usize>,
    pub(super) taken_by: Option<usize>,
    /// What the token committed to; one that left without committing allowed its way out.
    pub(super) allowed: Vec<TransitionId>,
}

#[derive(Debug)]
pub(super) struct Event {
    pub(super) transition: TransitionId,
    pub(super) takes: Vec<usize>,
    pub(super) makes: Range<usize>,
}

#[derive(Debug)]
pub(super) struct Run<'a> {
    net: &'a PtNet,
    pub(super) tokens: Vec<Token>,
    pub(super) events: Vec<Event>,
    /// The tokens that ever lay on each place, oldest first.
    visitors: BTreeMap<PlaceId, Vec<usize>>,
}

impl<'a> Run<'a> {
    /// Replays the moves, or returns `None` if one of them is not possible.
    pub(super) fn new(net: &'a PtNet, moves: &[Move]) -> Option<Self> {
        let mut run = Self {
            net,
            tokens: Vec::new(),
            events: Vec::new(),
            visitors: BTreeMap::new(),
        };
        run.make(net.initial_marking().marked(), None);
        for step in moves {
            match step {
                Move::Commit { place, allowed } => {
                    let token = run.lying_on(*place)?;
                    run.tokens[token].allowed.clone_from(allowed);
                }
                Move::Fire(transition) => run.fire(*transition)?,
            }
        }
        Some(run)
    }

    /// Lays tokens down. Two stand for any greater number, which already is outside the class.
    fn make(&mut self, places: &[(PlaceId, u32)], made_by: Option<usize>) {
        for &(place, weight) in places {
            for _ in 0..weight.min(2) {
                let visitors = self.visitors.entry(place).or_default();
                visitors.push(self.tokens.len());
                self.tokens.push(Token {
                    place,
                    made_by,
                    taken_by: None,
                    allowed: Vec::new(),
                });
            }
        }
    }

    fn fire(&mut self, transition: TransitionId) -> Option<()> {
        let event = self.events.len();
        let mut takes = Vec::new();
        for &(place, weight) in self.net.preset(transition) {
            for _ in 0..weight {
                let id = self.lying_on(place)?;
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

    pub(super) fn visitors(&self, place: PlaceId) -> &[usize] {
        self.visitors.get(&place).map_or(&[], Vec::as_slice)
    }

    /// The token that lies on the place at the end.
    pub(super) fn lying_on(&self, place: PlaceId) -> Option<usize> {
        let mut newest_first = self.visitors(place).iter().rev().copied();
        newest_first.find(|&token| self.tokens[token].taken_by.is_none())
    }

    pub(super) fn allows(&self, token: usize, transition: TransitionId) -> bool {
        let token = &self.tokens[token];
        self.net.is_env(token.place) || token.allowed.binary_search(&transition).is_ok()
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

    pub(super) fn has_made(&self, token: usize) -> bool {
        self.run.tokens[token].made_by.is_none_or(|e| self.kept[e])
    }

    /// The event of this prefix that takes the token.
    pub(super) fn taker(&self, token: usize) -> Option<usize> {
        self.run.tokens[token].taken_by.filter(|&e| self.kept[e])
    }

    pub(super) fn events(&self) -> impl Iterator<Item = &Event> {
        let events = self.run.events.iter().zip(&self.kept);
        events.filter_map(|(event, &kept)| kept.then_some(event))
    }
}
