//! The two tables of some machines, as variables: which actions each state allows, and which state a step
//! leads to. An entry is made when a clause first needs it.

use std::cell::RefCell;

use ahash::AHashMap;
use petrisynth_net::{PlaceId, ProcessId, PtNet, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::alphabet::{Alphabet, Letter};
use crate::cut::{BLANK, Memory};

/// For the states of a place from the first on, a literal about each.
pub(super) type States = Vec<Lit>;

pub(super) struct Tables<'a> {
    pub(super) net: &'a PtNet,
    pub(super) alphabet: Alphabet<'a>,
    /// The states for each place.
    pub(super) states: usize,
    /// Whether a process has only one state on the places where it waits for the environment.
    pub(super) forgets: bool,
    /// The letters so far, by transition, place, and whether that is the new one.
    letters: RefCell<AHashMap<(TransitionId, PlaceId, bool), Letter>>,
    allowed: AHashMap<Letter, States>,
    next: AHashMap<Letter, Vec<States>>,
    /// The first states of the [leaders](Alphabet::is_leader). Others start in state 0.
    starts: AHashMap<ProcessId, States>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(
        net: &'a PtNet,
        alphabet: Alphabet<'a>,
        states: usize,
        forgets: bool,
    ) -> Self {
        Self {
            net,
            alphabet,
            states,
            forgets,
            letters: RefCell::default(),
            allowed: AHashMap::new(),
            next: AHashMap::new(),
            starts: AHashMap::new(),
        }
    }

    /// The number of states on the place. A token that never moves again needs only one.
    pub(super) fn states_on(&self, place: PlaceId) -> usize {
        match self.net.process_of(place).is_none() || self.net.consumers(place).is_empty() {
            true => 1,
            false if self.forgets && self.net.is_env(place) => 1,
            false => self.states,
        }
    }

    /// The letter by which a token on the place is asked whether it allows the transition.
    pub(super) fn question(&self, place: PlaceId, t: TransitionId) -> Letter {
        let mut letters = self.letters.borrow_mut();
        *(letters.entry((t, place, false)))
            .or_insert_with(|| self.alphabet.letter(Some(place), t, None))
    }

    /// The letter of the step by which the transition brings a process to the place.
    pub(super) fn step(&self, t: TransitionId, to: PlaceId) -> Letter {
        let mut letters = self.letters.borrow_mut();
        *(letters.entry((t, to, true)))
            .or_insert_with(|| self.alphabet.letter(self.origin(t, to), t, Some(to)))
    }

    /// The place from which the transition brings a process to this one.
    pub(super) fn origin(&self, t: TransitionId, to: PlaceId) -> Option<PlaceId> {
        self.net
            .predecessor(t, to)
            .map(|at| self.net.preset(t)[at].0)
    }

    /// Whether each state on the place allows the transition.
    pub(super) fn allowing(&mut self, sat: &mut Sat, place: PlaceId, t: TransitionId) -> &States {
        let (letter, count) = (self.question(place, t), self.states_on(place));
        (self.allowed.entry(letter)).or_insert_with(|| (0..count).map(|_| sat.variable()).collect())
    }

    /// For each state before the step, whether it leads to each state on the place.
    pub(super) fn leading(&mut self, sat: &mut Sat, t: TransitionId, to: PlaceId) -> &[States] {
        let (letter, count) = (self.step(t, to), self.states_on(to));
        let rows = self.origin(t, to).map_or(1, |from| self.states_on(from));
        (self.next.entry(letter)).or_insert_with(|| (0..rows).map(|_| sat.one_of(count)).collect())
    }

    /// Whether a leader, whose token starts on the place, does so in each state.
    pub(super) fn starting(&mut self, sat: &mut Sat, leader: ProcessId, place: PlaceId) -> &States {
        let count = self.states_on(place);
        self.starts
            .entry(leader)
            .or_insert_with(|| sat.one_of(count))
    }

    /// Whether a token of the model allows the transition.
    pub(super) fn allows(&self, model: &Sat, token: Token, t: TransitionId) -> bool {
        let entry = self.allowed.get(&self.question(token.place(), t));
        entry.is_some_and(|states| model.holds(states[self.state(model, token)]))
    }

    /// The memory of the model's token on `to`, which the transition makes of `old`. Without an entry, a
    /// step leads to the first state.
    pub(super) fn remember(
        &self,
        model: &Sat,
        old: Option<Token>,
        t: TransitionId,
        to: PlaceId,
    ) -> Memory {
        let row = old.map_or(0, |old| self.state(model, old));
        match (self.next.get(&self.step(t, to))).map_or(0, |table| chosen(model, &table[row])) {
            state if state == self.state(model, Token::new(to, BLANK)) => BLANK,
            state => state as Memory + 1,
        }
    }

    /// A blank memory stands for the state in which the process starts, and another for one less than it.
    fn state(&self, model: &Sat, token: Token) -> usize {
        let start = || self.starts.get(&self.net.process_of(token.place())?);
        match token.memory() {
            BLANK => start().map_or(0, |start| chosen(model, start)),
            memory => memory as usize - 1,
        }
    }
}

/// The state that a model has chosen.
fn chosen(model: &Sat, states: &[Lit]) -> usize {
    (states.iter().position(|&lit| model.holds(lit))).unwrap_or(0)
}
