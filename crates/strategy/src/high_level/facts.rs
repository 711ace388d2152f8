//! The facts about its causal past that a token can remember, and the ways by which they reach it.
//!
//! A fact is about the last firing among some transitions of the game, its *witnesses*: which of them
//! it was, or which colour it gave to a variable. The witnesses are one transition, or all that take
//! from one place, or all that put on it.
//!
//! Any other transition hands a fact on from one of its input arcs, the one that is the fewest steps
//! from a witness. That arc does not always have the latest news, but a token's memory depends on
//! its causal past alone either way, and no more is needed for a strategy to be legal.
//!
//! In a game with processes only those have a memory, and none hands a fact on to another.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::{Meter, Stopped, SymPlaceId, SymTransitionId, VariableId};

use super::arcs::{Game, Side, is_single};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FactId(usize);

/// A fact that the tokens on a place remember.
pub(super) type Entry = (SymPlaceId, FactId);

/// Where a transition gets a fact from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// It is a witness, and the fact is that it fired.
    Firing,
    /// It is a witness, and the fact is the colour at this position of its mode.
    Mode(usize),
    /// A token of the input arc at this position has it.
    Arc(usize),
    /// Each token that it makes has it from the one that its process had.
    Process,
    Nowhere,
}

#[derive(Clone)]
struct Fact {
    witnesses: Vec<SymTransitionId>,
    variable: Option<VariableId>,
    /// For each transition.
    sources: Vec<Source>,
    /// For each place that the fact can reach, the number of steps from a witness.
    distances: Vec<Option<usize>>,
    /// The places that must not remember it.
    barred: Vec<SymPlaceId>,
}

#[derive(Clone)]
pub(super) struct Facts(Vec<Fact>);

impl Facts {
    pub(super) fn of(game: &Game<'_>, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let net = game.symmetric;
        let touching = |side| net.places().map(move |p| game.touching(p, side).collect());
        meter.work(8 * net.place_count() * net.transition_count())?;
        let alone = net.transitions().map(|t| vec![t]);
        let sets = touching(Side::Output)
            .chain(alone)
            .chain(touching(Side::Input));
        let sets = IndexSet::<Vec<_>, RandomState>::from_iter(sets);
        let blind = Vec::from_iter(net.places().filter(|&place| !game.has_memory(place)));
        let mut facts = Vec::new();
        for witnesses in sets {
            let modes = witnesses.iter().flat_map(|&t| net.mode_variables(t));
            let variables = IndexSet::<_, RandomState>::from_iter(modes.copied().map(Some));
            for variable in [None].into_iter().chain(variables) {
                let mut fact = Fact {
                    witnesses: witnesses.clone(),
                    variable,
                    sources: Vec::new(),
                    distances: Vec::new(),
                    barred: blind.clone(),
                };
                fact.route(game, meter)?;
                meter.allocate(size_of_val(&*fact.sources) + size_of_val(&*fact.distances));
                facts.push(fact);
            }
        }
        Ok(Self(facts))
    }

    pub(super) fn source(&self, fact: FactId, transition: SymTransitionId) -> Source {
        self.0[fact.0].sources[transition.index()]
    }

    /// The input arc from which the fact comes to a token that the transition makes, if it is no
    /// witness. `predecessor` is the arc of the token's process.
    pub(super) fn carrier(
        &self,
        game: &Game<'_>,
        fact: FactId,
        t: SymTransitionId,
        predecessor: Option<usize>,
    ) -> Option<usize> {
        let is_reached = |&at: &usize| {
            self.0[fact.0].distances[game.arcs(t, Side::Input)[at].place.index()].is_some()
        };
        match self.source(fact, t) {
            Source::Arc(at) => Some(at),
            Source::Process => predecessor.filter(is_reached),
            _ => None,
        }
    }

    /// All that the system's tokens could remember. Facts from nearby come first, since few other
    /// places have to carry them.
    pub(super) fn entries(&self, game: &Game<'_>) -> Vec<Entry> {
        let net = game.symmetric;
        let decides = |p| !net.is_env(p) && game.touching(p, Side::Input).next().is_some();
        let deciding = Vec::from_iter(net.places().filter(|&place| decides(place)));
        let mut entries = Vec::new();
        for (index, fact) in self.0.iter().enumerate() {
            for &place in &deciding {
                if let Some(distance) = fact.distances[place.index()] {
                    entries.push((distance, fact.variable.is_some(), (place, FactId(index))));
                }
            }
        }
        entries.sort_unstable();
        entries.into_iter().map(|(.., entry)| entry).collect()
    }

    /// Those of the entries that are about the firing that made the token.
    pub(super) fn last_firings(&self, game: &Game<'_>) -> Vec<Entry> {
        let mut entries = self.entries(game);
        entries.retain(|&(place, fact)| {
            let makers = game.touching(place, Side::Output);
            makers.eq(self.0[fact.0].witnesses.iter().copied())
        });
        entries
    }

    /// Makes the fact go round the place from now on.
    pub(super) fn bar(
        &mut self,
        game: &Game<'_>,
        (place, fact): Entry,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        self.0[fact.0].barred.push(place);
        self.0[fact.0].route(game, meter)
    }
}

impl Fact {
    /// Finds the sources and distances, by a breadth-first search from the witnesses.
    fn route(&mut self, game: &Game<'_>, meter: &Meter<'_>) -> Result<(), Stopped> {
        let net = game.symmetric;
        self.sources = vec![Source::Nowhere; net.transition_count()];
        self.distances = vec![None; net.place_count()];
        let witnessed = |t| match self.variable {
            None => Source::Firing,
            Some(variable) => (net.mode_variables(t).iter().position(|&v| v == variable))
                .filter(|&at| game.shows(t, at))
                .map_or(Source::Nowhere, Source::Mode),
        };
        let mut layer: Vec<_> = self.witnesses.iter().map(|&t| (t, witnessed(t))).collect();
        let mut open: Vec<_> = net.transitions().collect();
        let mut distance = 0;
        while !layer.is_empty() {
            meter.work(8 * net.transition_count())?;
            for &(t, source) in &layer {
                self.sources[t.index()] = source;
                for arc in game.arcs(t, Side::Output) {
                    let before = arc
                        .predecessor
                        .map(|at| game.arcs(t, Side::Input)[at].place);
                    let is_told = !matches!(source, Source::Process)
                        || before.is_some_and(|place| self.distances[place.index()].is_some());
                    if is_told && !arc.is_void() && !self.barred.contains(&arc.place) {
                        self.distances[arc.place.index()].get_or_insert(distance);
                    }
                }
            }
            open.retain(|t| layer.iter().all(|(done, _)| done != t));
            let nearest = |&t: &SymTransitionId| {
                let arcs = game.arcs(t, Side::Input).iter().enumerate();
                let (at, _) = arcs
                    .filter(|(_, arc)| {
                        !arc.is_void() && self.distances[arc.place.index()].is_some()
                    })
                    .min_by_key(|(_, arc)| (!net.is_env(arc.place), !is_single(arc.term)))?;
                match game.pt.has_processes() {
                    true => Some((t, Source::Process)),
                    false => Some((t, Source::Arc(at))),
                }
            };
            layer = open.iter().filter_map(nearest).collect();
            distance += 1;
        }
        Ok(())
    }
}
