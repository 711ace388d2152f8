//! The last resort: a P/T strategy as a high-level net whose guards list their modes.
//!
//! The k-th copies of `A(c1)`, `A(c2)`, … make up the k-th copy of `A`. Transitions that join the same
//! copies by the game's own arcs make up one transition. The represented net of the result is the
//! given strategy with some isolated places, so it wins if that does.

use std::collections::BTreeMap;

use petrisynth_net::{
    Colour, Guard, Meter, PlaceId, PtNet, Stopped, SymPlaceId, SymTransitionId, SymmetricNet, Term,
    TransitionId, VariableId,
};

use super::arcs::{Binding, Game, Side};
use super::draft::{CopyId, Draft};
use super::guards::separate;
use super::labels::{Originals, exact_place_label, exact_transition_label};
use super::vocabulary::Vocabulary;

/// A transition with no more modes gets a short guard, which takes quadratic time to find.
const FEW_MODES: usize = 200;

/// For each arc on each side of a transition, the copy of its tokens if it has any.
type Joins = [Vec<Option<CopyId>>; 2];

pub(super) fn list(
    game: &Game<'_>,
    strategy: &PtNet,
    originals: &Originals,
    meter: &Meter<'_>,
) -> Result<SymmetricNet, Stopped> {
    let mut listing = Listing {
        game,
        strategy,
        originals,
        vocabulary: Vocabulary::richest(game.net),
        has_environment: game.has_environment(),
        numbered: BTreeMap::new(),
        draft: Draft::new(game.symmetric),
        copies: Vec::new(),
    };
    listing.add_places(meter)?;
    let mut groups = BTreeMap::<(SymTransitionId, Joins), Vec<&[Colour]>>::new();
    for t in strategy.transitions() {
        let arc_count = strategy.preset(t).len() + strategy.postset(t).len();
        meter.work(30 * (1 + arc_count))?;
        meter.allocate(128 + 64 * arc_count);
        let original = originals.transitions[t.index()];
        let (origin, mode) = game.net.transition_origin(original);
        match (
            Side::BOTH.map(|side| listing.joins(t, side)),
            exact_transition_label(game.net, original),
        ) {
            ([Some(inputs), Some(outputs)], None) => {
                groups
                    .entry((origin, [inputs, outputs]))
                    .or_default()
                    .push(mode);
            }
            (_, label) => listing.add_alone(t, label),
        }
    }
    for ((origin, joins), mut modes) in groups {
        meter.work(30 * modes.len())?;
        modes.sort_unstable();
        modes.dedup();
        listing.add_group(origin, &joins, &modes, meter)?;
    }
    Ok(listing.draft.build())
}

struct Listing<'a> {
    game: &'a Game<'a>,
    strategy: &'a PtNet,
    originals: &'a Originals,
    vocabulary: Vocabulary<'a>,
    has_environment: bool,
    draft: Draft<'a>,
    /// The copies by their original, their number, and their exact label if they need one.
    numbered: BTreeMap<(SymPlaceId, usize, Option<&'a str>), CopyId>,
    /// For each place of the strategy.
    copies: Vec<CopyId>,
}

impl<'a> Listing<'a> {
    fn add_places(&mut self, meter: &Meter<'_>) -> Result<(), Stopped> {
        let net = self.game.net;
        let mut counts = vec![0; net.pt().place_count()];
        for (place, &original) in self.strategy.places().zip(&self.originals.places) {
            meter.work(30)?;
            let (origin, _) = net.place_origin(original);
            counts[original.index()] += 1;
            let copy = self.copy(
                origin,
                counts[original.index()],
                exact_place_label(net, original),
            );
            if self.strategy.initial_tokens(place) > 0 {
                self.draft.mark(copy, self.tuple(place));
            }
            self.copies.push(copy);
        }
        Ok(())
    }

    fn copy(&mut self, origin: SymPlaceId, number: usize, label: Option<&'a str>) -> CopyId {
        *self
            .numbered
            .entry((origin, number, label))
            .or_insert_with(|| {
                let copy = self.draft.add_place(origin, Vec::new());
                if let Some(label) = label {
                    self.draft.place(copy).label = (label, 0);
                }
                copy
            })
    }

    /// The colours of a place of the strategy.
    fn tuple(&self, place: PlaceId) -> Term {
        let (_, colours) = self
            .game
            .net
            .place_origin(self.originals.places[place.index()]);
        Term::Tuple(colours.iter().map(|&colour| colour.into()).collect())
    }

    /// The copy for each of the game's arcs, unless the tokens of one lie on several.
    fn joins(&self, t: TransitionId, side: Side) -> Option<Vec<Option<CopyId>>> {
        let mut copies = BTreeMap::new();
        for &(place, _) in side.of(self.strategy, t) {
            let (original, copy) = (
                self.originals.places[place.index()],
                self.copies[place.index()],
            );
            if copies.insert(original, copy).is_some() {
                return None;
            }
        }
        let shared = |places: Vec<PlaceId>| {
            let first = places.first().map(|place| copies[place]);
            places
                .iter()
                .all(|place| Some(copies[place]) == first)
                .then_some(first)
        };
        let arcs = self
            .game
            .places_by_arc(self.originals.transitions[t.index()], side);
        arcs.into_iter().map(shared).collect()
    }

    /// Adds one transition of the strategy, with constants for all its colours.
    fn add_alone(&mut self, t: TransitionId, label: Option<&'a str>) {
        let (origin, mode) = self
            .game
            .net
            .transition_origin(self.originals.transitions[t.index()]);
        let arc = |&(place, _): &(PlaceId, u32)| (self.copies[place.index()], self.tuple(place));
        let arcs = Side::BOTH.map(|side| side.of(self.strategy, t).iter().map(arc).collect());
        let copy = self.draft.add_transition(origin, arcs, Guard::TRUE);
        copy.inherits = false;
        copy.label = match label {
            Some(label) => (label, Vec::new()),
            None => (
                copy.label.0,
                mode.iter().map(|&colour| colour.into()).collect(),
            ),
        };
    }

    fn add_group(
        &mut self,
        origin: SymTransitionId,
        joins: &Joins,
        modes: &[&[Colour]],
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let arcs = Side::BOTH.map(|side| {
            let arcs = self
                .game
                .arcs(origin, side)
                .iter()
                .zip(&joins[side as usize]);
            // An arc without tokens stays, since `x + 1` on it may be what rules a mode out.
            let mut copy =
                |place, copy: Option<_>| copy.unwrap_or_else(|| self.copy(place, 1, None));
            arcs.map(|(arc, &join)| (copy(arc.place, join), arc.term.clone()))
                .collect()
        });
        let guard = self.guard(origin, modes, meter)?;
        self.draft.add_transition(origin, arcs, guard);
        Ok(())
    }

    /// A guard that picks these sorted modes from all that the game has.
    fn guard(
        &self,
        origin: SymTransitionId,
        modes: &[&[Colour]],
        meter: &Meter<'_>,
    ) -> Result<Guard, Stopped> {
        let (net, all) = (self.game.symmetric, self.game.net.transitions_of(origin));
        let variables = net.mode_variables(origin);
        if !self.has_environment {
            return Ok(one_of(variables, modes, 0));
        }
        if modes.len() == all.len() {
            return Ok(Guard::TRUE);
        }
        let mut short = None;
        if all.len() <= FEW_MODES {
            let binding = |t| Binding {
                net,
                variables,
                colours: self.game.net.transition_origin(t).1,
            };
            let is_listed = |binding: &Binding<'_>| modes.binary_search(&binding.colours).is_ok();
            let (accepted, rejected): (Vec<_>, Vec<_>) = all.map(binding).partition(is_listed);
            let typed: Vec<_> = variables.iter().map(|&v| (v, net.class_of(v))).collect();
            short = separate(
                &self.vocabulary.questions(&typed),
                &accepted,
                &rejected,
                meter,
            )?;
        }
        Ok(short.unwrap_or_else(|| one_of(variables, modes, 0)))
    }
}

/// Holds for the sorted modes alone, given that they agree before position `at`. Modes with a common
/// start share it, as in `x == c1 and (y == c1 or y == c2)`.
fn one_of(variables: &[VariableId], modes: &[&[Colour]], at: usize) -> Guard {
    let Some(&variable) = variables.get(at) else {
        return Guard::TRUE;
    };
    let case = |modes: &[&[Colour]]| {
        Guard::equal(variable, modes[0][at]) & one_of(variables, modes, at + 1)
    };
    let cases = modes.chunk_by(|a, b| a[at] == b[at]).map(case);
    cases.fold(Guard::FALSE, |all, case| all | case)
}
