//! What the canonicalizer can tell of positions and markings.
//!
//! It sees the watches only in part, so two symmetric positions with tangled watches may keep
//! different images. That costs a node, never a verdict: equal images are always symmetric.

use std::collections::BTreeSet;

use petrisynth_canon::{Canonical, State};
use petrisynth_net::{Colour, PlaceId, RepresentedNet, Stopped, Symmetry, TransitionId};

use super::context::Context;
use super::position::Position;
use super::token::Token;
use crate::orbits::Orbits;

/// What a fact of the canonicalizer's state says about a place.
#[derive(Clone, Copy)]
enum Fact {
    Token,
    Exception,
    Obligation,
    Gone,
    Knows,
    Vacated,
}

pub(super) struct Symmetries {
    /// Absent if symmetries are not used, or there are none.
    orbits: Option<Orbits>,
}

impl Symmetries {
    pub(super) fn new(net: &RepresentedNet, wanted: bool) -> Self {
        let wanted = wanted && !net.signature().is_trivial();
        Self {
            orbits: wanted.then(|| Orbits::new(net)),
        }
    }

    /// A symmetry that takes the position to its canonical image.
    pub(super) fn of_position(
        &mut self,
        cx: &mut Context<'_>,
        position: &Position,
    ) -> Result<Option<Symmetry>, Stopped> {
        let canonical = self.canonicalize(cx, |cx, state| describe(cx, position, state))?;
        Ok(canonical.map(|canonical| canonical.symmetry().clone()))
    }

    /// A symmetry that takes the position's marking to its canonical image.
    pub(super) fn of_marking(
        &mut self,
        cx: &mut Context<'_>,
        position: &Position,
    ) -> Result<Option<Symmetry>, Stopped> {
        let canonical = self.canonicalize(cx, |cx, state| {
            for place in position.tokens.places() {
                state_fact(cx, state, Fact::Token, place, 0, &[]);
            }
        })?;
        Ok(canonical.map(|canonical| canonical.symmetry().clone()))
    }

    /// Symmetries that leave the position as it is. Without watches they generate all such.
    pub(super) fn stabiliser(
        &mut self,
        cx: &mut Context<'_>,
        position: &Position,
    ) -> Result<Vec<Symmetry>, Stopped> {
        let canonical = self.canonicalize(cx, |cx, state| describe(cx, position, state))?;
        let generators = canonical.iter().flat_map(Canonical::stabiliser_generators);
        let mut generators: Vec<_> = generators.collect();
        if !position.watches.is_empty() {
            generators.retain(|g| position.watches.permuted(cx, g) == position.watches);
        }
        debug_assert!(
            generators
                .iter()
                .all(|g| position.permuted(cx, g) == *position)
        );
        cx.work(generators.len() * cx.net.signature().colour_count() / 4)?;
        Ok(generators)
    }

    fn canonicalize(
        &mut self,
        cx: &mut Context<'_>,
        describe: impl FnOnce(&Context<'_>, &mut State),
    ) -> Result<Option<Canonical<'_>>, Stopped> {
        let Some(orbits) = &mut self.orbits else {
            return Ok(None);
        };
        orbits.state.clear();
        describe(cx, &mut orbits.state);
        cx.work(50 + 10 * orbits.state.fact_count() + 3 * cx.net.signature().colour_count())?;
        orbits.canonical(|| cx.meter.check()).map(Some)
    }
}

fn state_fact(
    cx: &Context<'_>,
    state: &mut State,
    fact: Fact,
    place: PlaceId,
    detail: usize,
    more: &[Colour],
) {
    let (origin, colours) = cx.net.place_origin(place);
    let tag = (fact as u64) << 61 ^ (origin.index() as u64) << 32 ^ detail as u64;
    state.insert_from(tag, colours.iter().chain(more).copied());
}

fn describe(cx: &Context<'_>, position: &Position, state: &mut State) {
    let rule = |token: Token| cx.commitments.rule(token.commitment).0 as usize;
    for token in position.tokens.iter() {
        state_fact(cx, state, Fact::Token, token.place, rule(token), &[]);
        let commitment = cx.commitments.get(token.commitment);
        for &t in commitment.iter().flat_map(|c| c.exceptions()) {
            let (origin, mode) = cx.net.transition_origin(t);
            state_fact(
                cx,
                state,
                Fact::Exception,
                token.place,
                origin.index(),
                mode,
            );
        }
    }
    for &place in &position.obligations {
        state_fact(cx, state, Fact::Obligation, place, 0, &[]);
    }
    for watch in &position.watches.co_sets {
        for token in watch.gone.iter() {
            state_fact(cx, state, Fact::Gone, token.place, rule(token), &[]);
            let (origin, colours) = cx.net.place_origin(token.place);
            for &place in &watch.knowing.0 {
                state_fact(cx, state, Fact::Knows, place, origin.index(), colours);
            }
        }
    }
    for watch in &position.watches.safety {
        state_fact(cx, state, Fact::Vacated, watch.place, 0, &[]);
    }
}

/// How a move is reached from an earlier one of its orbit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Image {
    /// The positions of the two among the moves, and of the symmetry among the generators.
    pub(super) to: usize,
    pub(super) from: usize,
    pub(super) generator: usize,
}

/// For each of the sorted moves that is not the least of its orbit, an [`Image`] that leads to it.
/// An image's source is the least, or comes earlier in the list.
pub(super) fn images(
    cx: &mut Context<'_>,
    moves: &[TransitionId],
    generators: &[Symmetry],
) -> Result<Vec<Image>, Stopped> {
    let (mut images, mut seen) = (Vec::new(), vec![false; moves.len()]);
    for least in 0..moves.len() {
        if std::mem::replace(&mut seen[least], true) {
            continue;
        }
        let mut queue = vec![least];
        while let Some(from) = queue.pop().filter(|_| images.len() + 1 < moves.len()) {
            cx.work(3 * generators.len())?;
            for (generator, symmetry) in generators.iter().enumerate() {
                let image = cx.net.permute_transition(symmetry, moves[from]);
                let to = moves
                    .binary_search(&image)
                    .expect("the stabiliser keeps the moves");
                if !std::mem::replace(&mut seen[to], true) {
                    images.push(Image {
                        to,
                        from,
                        generator,
                    });
                    queue.push(to);
                }
            }
        }
    }
    Ok(images)
}

/// The images of a transition, in ascending order.
pub(super) fn orbit(
    cx: &mut Context<'_>,
    t: TransitionId,
    generators: &[Symmetry],
) -> Result<BTreeSet<TransitionId>, Stopped> {
    let (mut orbit, mut queue) = (BTreeSet::from([t]), vec![t]);
    while let Some(t) = queue.pop() {
        cx.work(3 * generators.len())?;
        let images = generators.iter().map(|g| cx.net.permute_transition(g, t));
        queue.extend(images.filter(|&image| image != t && orbit.insert(image)));
    }
    Ok(orbit)
}

/// The symmetry from one thing to another, given those that take both to the same image.
pub(super) fn between(from: Option<&Symmetry>, to: Option<&Symmetry>) -> Option<Symmetry> {
    Some(from?.then(&to?.inverse())).filter(|symmetry| !symmetry.is_identity())
}
