//! The tokens of counterexamples, each named by its *view*: the steps that its process has taken. So one
//! clause rules a play out for all machines that follow it, through whichever states.
//!
//! The state after a view, and what is allowed or refused there, are [consequences](Sat::consequence) of
//! the tables. A view that the machine does not follow has none. So a model costs the few counterexamples
//! that come close to it, and not all of them.

use ahash::AHashMap;
use petrisynth_net::{PlaceId, ProcessId, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::alphabet::Letter;
use super::tables::{States, Tables};
use crate::cut::{BLANK, Memory};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum View {
    /// No step yet, of this leader or of any other token.
    Start(Option<ProcessId>),
    Named(Memory),
}

pub(super) struct Views<'a> {
    pub(super) tables: Tables<'a>,
    /// The names of views, by the view before and the last step.
    names: AHashMap<(View, Letter), Memory>,
    /// For each name but the blank one, whether its view leads to each state.
    positions: Vec<States>,
    /// That the state after a view allows a letter, or does not.
    answers: AHashMap<(View, Letter, bool), Lit>,
    /// That two views lead to the same state.
    repeats: AHashMap<[View; 2], Lit>,
}

impl<'a> Views<'a> {
    pub(super) fn new(tables: Tables<'a>) -> Self {
        Self {
            tables,
            names: AHashMap::new(),
            positions: Vec::new(),
            answers: AHashMap::new(),
            repeats: AHashMap::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        60 * (self.names.len() + self.answers.len())
    }

    fn view(&self, token: Token) -> View {
        let process = self.tables.net.process_of(token.place());
        match token.memory() {
            BLANK => {
                View::Start(process.filter(|&process| self.tables.alphabet.is_leader(process)))
            }
            name => View::Named(name),
        }
    }

    /// Whether the token has come this far, and is in each state.
    pub(super) fn position(&mut self, sat: &mut Sat, token: Token) -> States {
        match self.view(token) {
            View::Start(None) => vec![sat.truth()],
            View::Start(Some(leader)) => self.tables.starting(sat, leader, token.place()).clone(),
            View::Named(name) => self.positions[name as usize - 1].clone(),
        }
    }

    /// That the token has come this far, and allows the transition or refuses it.
    pub(super) fn answer(
        &mut self,
        sat: &mut Sat,
        token: Token,
        t: TransitionId,
        yes: bool,
    ) -> Lit {
        let key = (
            self.view(token),
            self.tables.question(token.place(), t),
            yes,
        );
        if let Some(&known) = self.answers.get(&key) {
            return known;
        }
        let (answer, position) = (sat.consequence(), self.position(sat, token));
        for (&lies, &allows) in position
            .iter()
            .zip(self.tables.allowing(sat, token.place(), t))
        {
            sat.add([!lies, if yes { !allows } else { allows }, answer]);
        }
        self.answers.insert(key, answer);
        answer
    }

    /// The name of the token on `to` that the transition makes of `old`.
    pub(super) fn follow(
        &mut self,
        sat: &mut Sat,
        old: Option<Token>,
        t: TransitionId,
        to: PlaceId,
    ) -> Memory {
        let key = (
            old.map_or(View::Start(None), |old| self.view(old)),
            self.tables.step(t, to),
        );
        if let Some(&known) = self.names.get(&key) {
            return known;
        }
        let before = old.map_or(vec![sat.truth()], |old| self.position(sat, old));
        let decider = old.filter(|old| self.tables.net.can_refuse(old.place(), t));
        let allows = decider.map_or(sat.truth(), |old| self.answer(sat, old, t, true));
        let after = Vec::from_iter((0..self.tables.states_on(to)).map(|_| sat.consequence()));
        for (&lay, row) in before.iter().zip(self.tables.leading(sat, t, to)) {
            for (&leads, &lies) in row.iter().zip(&after) {
                sat.add([!lay, !allows, !leads, lies]);
            }
        }
        self.positions.push(after);
        self.names.insert(key, self.positions.len() as Memory);
        self.positions.len() as Memory
    }

    /// That two tokens of a place are in the same state.
    pub(super) fn same(&mut self, sat: &mut Sat, tokens: [Token; 2]) -> Lit {
        let views = tokens.map(|token| self.view(token));
        if let Some(&known) = self.repeats.get(&views) {
            return known;
        }
        let (same, [first, second]) = (
            sat.consequence(),
            tokens.map(|token| self.position(sat, token)),
        );
        for (one, other) in first.into_iter().zip(second) {
            sat.add([!one, !other, same]);
        }
        self.repeats.insert(views, same);
        same
    }
}
