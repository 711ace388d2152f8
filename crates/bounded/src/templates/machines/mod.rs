//! The templates that find a machine for each process, with a growing number of states for each place.
//!
//! The solver decides the `tables`, which are indexed by the letters of an `alphabet`. `views` ties the
//! tokens of counterexamples to them, and `order` spares it the other numberings of a machine.
//!
//! The *complete* template tries all machines. A *strict* one gives up some that are seldom wanted, and
//! needs far fewer counterexamples: those in which a state allows two actions that can race anywhere in
//! the game, and those that need a long play to end a wait (see `witness`).

mod alphabet;
mod mirror;
mod order;
mod tables;
mod views;
mod witness;

use ahash::AHashMap;
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, Play, PtNet, Token, TransitionId, Wait};
use petrisynth_sat::{Lit, Sat};

use self::alphabet::Alphabet;
use self::tables::Tables;
use self::views::Views;
use super::{Setting, Templates};
use crate::cut::{BLANK, Cut, Memories, Memory};
use crate::learner::{Properties, Template};
use crate::tuning::{SMALL_NET, WITNESS_AFTER};

pub(super) struct Machines<'a> {
    net: &'a PtNet,
    views: Views<'a>,
    is_strict: bool,
    /// For a wait and a play after which it has begun, the loops that have been blamed on that.
    onsets: AHashMap<(Wait, Vec<TransitionId>), usize>,
    witnesses: u32,
}

impl<'a> Machines<'a> {
    /// Those in which each process has a machine of its own: the strict one, and then the complete one.
    pub(super) fn all(Setting { net, .. }: Setting<'a>) -> Templates<'a> {
        let tables = || Tables::new(net.pt(), Alphabet::plain(net), 1, false);
        let variants = [true, false]
            .into_iter()
            .filter(|_| net.pt().has_processes());
        (variants.map(|is_strict| Box::new(Self::new(tables(), is_strict)) as _)).collect()
    }

    /// The strict ones in which alike processes share a machine. Many such machines begin each task anew,
    /// so each alphabet is tried with and without memory on the environment's places.
    pub(super) fn uniform(Setting { net, meter, .. }: Setting<'a>) -> Templates<'a> {
        let alphabets = net
            .pt()
            .has_processes()
            .then(|| Alphabet::uniform(net, meter));
        let both = |alphabet: Alphabet<'a>| {
            [true, false].map(|forgets| Tables::new(net.pt(), alphabet.clone(), 1, forgets))
        };
        let tables = alphabets.into_iter().flatten().flat_map(both);
        (tables.map(|tables| Box::new(Self::new(tables, true)) as _)).collect()
    }

    fn new(tables: Tables<'a>, is_strict: bool) -> Self {
        Self {
            net: tables.net,
            views: Views::new(tables),
            is_strict,
            onsets: AHashMap::new(),
            witnesses: 0,
        }
    }

    /// Demands that some short play ends the wait, if the machines follow these firings.
    fn demand_witness(&mut self, sat: &mut Sat, wait: Wait, firings: &[TransitionId]) {
        let (net, mut cut, mut clause) = (self.net, Cut::initial(self.net), Vec::new());
        for &t in firings {
            let deciders = cut
                .tokens_on(net.preset(t))
                .filter(|token| net.can_refuse(token.place(), t));
            clause.extend(deciders.map(|token| !self.permission(sat, token, t)));
            cut.fire(net, t, |inputs| self.name(sat, t, inputs));
        }
        if let Some(distance) = witness::distance(net, cut.places().map(|p| (p, 1)).collect(), wait)
        {
            // The machines take longer than the game has to. Among three or more, a wait may also need
            // each of the others to take a turn and hand it on.
            let rounds = 1 + 2 * net.processes().len().saturating_sub(2);
            let length = 2 * distance + rounds * self.views.tables.states;
            clause.extend(witness::play_ending(
                wait,
                &cut,
                length,
                &mut self.views,
                sat,
            ));
            sat.add(clause);
            self.witnesses += 1;
        }
    }
}

impl Template for Machines<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_small: true,
            widens: true,
            is_peer: !self.views.tables.alphabet.is_plain(),
            ..Properties::default()
        }
    }

    fn prepare(&mut self, sat: &mut Sat) {
        if self.net.arc_count() <= SMALL_NET {
            order::number_states(&mut self.views.tables, sat);
        }
    }

    fn remember(&mut self, model: &Sat, t: TransitionId, inputs: &[Memory]) -> Memories {
        for_processes(self.net, t, inputs, |old, to| {
            self.views.tables.remember(model, old, t, to)
        })
    }

    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool {
        self.views.tables.allows(model, token, transition)
    }

    fn name(&mut self, sat: &mut Sat, t: TransitionId, inputs: &[Memory]) -> Memories {
        for_processes(self.net, t, inputs, |old, to| {
            self.views.follow(sat, old, t, to)
        })
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        self.views.answer(sat, token, transition, true)
    }

    fn refusal(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        self.views.answer(sat, token, transition, false)
    }

    fn difference(&mut self, sat: &mut Sat, tokens: [Token; 2]) -> Lit {
        !self.views.same(sat, tokens)
    }

    fn note_race(&mut self, sat: &mut Sat, place: PlaceId, rivals: &[TransitionId]) {
        let (tables, rivals) = (
            &mut self.views.tables,
            rivals.iter().filter(|_| self.is_strict),
        );
        let mut entries = Vec::from_iter(rivals.map(|&t| tables.allowing(sat, place, t).clone()));
        entries.sort_unstable();
        entries.dedup();
        for state in 0..tables.states_on(place) {
            sat.at_most_one(
                sat.truth(),
                &Vec::from_iter(entries.iter().map(|entry| entry[state])),
            );
        }
    }

    /// Each witness slows the solver down, so each fourth doubles the loops that a further one takes.
    fn note_starvation(&mut self, sat: &mut Sat, play: &Play) {
        let suits = self.is_strict && self.net.arc_count() <= SMALL_NET;
        if let Some((wait, firings)) = suits
            .then(|| witness::onset(self.net, play.stem(), play.cycle()))
            .flatten()
        {
            let loops = self.onsets.entry((wait, firings.to_vec())).or_default();
            *loops = loops.saturating_add(1);
            if (WITNESS_AFTER << (self.witnesses / 4)..usize::MAX).contains(loops) {
                *loops = usize::MAX;
                self.demand_witness(sat, wait, firings);
            }
        }
    }

    fn widen(&mut self, _: &Sat) -> Option<usize> {
        let tables = &self.views.tables;
        let too_few = if self.is_strict { 0 } else { tables.states };
        *self = Self::new(
            Tables::new(
                self.net,
                tables.alphabet.clone(),
                tables.states + 1,
                tables.forgets,
            ),
            self.is_strict,
        );
        Some(too_few)
    }

    fn bytes(&self) -> usize {
        self.views.bytes() + 100 * self.onsets.len()
    }
}

/// The memories that a firing makes. `step` gives those of processes, from the token before, if there is
/// one, and the new place.
fn for_processes(
    net: &PtNet,
    t: TransitionId,
    inputs: &[Memory],
    mut step: impl FnMut(Option<Token>, PlaceId) -> Memory,
) -> Memories {
    let old = |to| (net.predecessor(t, to)).map(|at| Token::new(net.preset(t)[at].0, inputs[at]));
    let memory = |to| net.process_of(to).map_or(BLANK, |_| step(old(to), to));
    places(net.postset(t)).map(memory).collect()
}
