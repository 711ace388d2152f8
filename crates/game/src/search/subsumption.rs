//! The lost nodes by their markings, so that a loss serves every position to which its reason applies.
//!
//! Positions with one marking differ in commitments, watches and obligations. A reason names the few
//! commitments and watches that matter, and obligations never change who wins.

use ahash::AHashMap;
use petrisynth_buchi::NodeId;
use petrisynth_net::{Stopped, Symmetry};

use super::context::Context;
use super::node::Kind;
use super::position::Position;
use super::symmetries::{Symmetries, between};
use crate::sets::mix;
use crate::tuning::search::LATEST_LOSSES;

struct Entry {
    node: NodeId,
    /// The previous entry with the same digest, counted from 1.
    previous: u32,
    /// Takes the node's marking to the canonical one.
    symmetry: Option<Box<Symmetry>>,
}

#[derive(Default)]
pub(super) struct Losses {
    /// The last entry for each digest of a canonical marking, counted from 1.
    last: AHashMap<u64, u32>,
    entries: Vec<Entry>,
}

/// Whether a loss at one kind of node can say anything of the other. A commitment is the choice of
/// a rest, but a system that is under way has more choices than that.
pub(super) fn are_comparable(one: Kind, other: Kind) -> bool {
    (one == Kind::Round) == (other == Kind::Round)
}

impl Losses {
    pub(super) fn insert(
        &mut self,
        cx: &mut Context<'_>,
        symmetries: &mut Symmetries,
        (node, kind): (NodeId, Kind),
        position: &Position,
    ) -> Result<(), Stopped> {
        let symmetry = symmetries.of_marking(cx, position)?;
        let last = self
            .last
            .entry(digest(cx, kind, position, symmetry.as_ref()))
            .or_default();
        let images = symmetry
            .as_ref()
            .map_or(0, |s| 48 + size_of_val(s.images()));
        cx.meter.allocate(3 * size_of::<Entry>() + images);
        self.entries.push(Entry {
            node,
            previous: *last,
            symmetry: symmetry.map(Box::new),
        });
        *last = self.entries.len() as u32;
        Ok(())
    }

    /// Lost nodes that probably have the position's marking, each with the symmetry that would take
    /// its marking there. The latest come first.
    pub(super) fn candidates(
        &self,
        cx: &mut Context<'_>,
        symmetries: &mut Symmetries,
        kind: Kind,
        position: &Position,
    ) -> Result<impl Iterator<Item = (NodeId, Option<Symmetry>)> + use<'_>, Stopped> {
        let (mut symmetry, mut last) = (None, 0);
        if !self.entries.is_empty() {
            symmetry = symmetries.of_marking(cx, position)?;
            let digest = digest(cx, kind, position, symmetry.as_ref());
            last = self.last.get(&digest).copied().unwrap_or(0);
        }
        let entry = |number: u32| self.entries.get(number.checked_sub(1)? as usize);
        let entries = std::iter::successors(entry(last), move |later| entry(later.previous));
        let mapped = move |e: &Entry| (e.node, between(e.symmetry.as_deref(), symmetry.as_ref()));
        Ok(entries.take(LATEST_LOSSES).map(mapped))
    }
}

/// A hash that is the same on every machine, since a collision could change the candidates.
fn digest(cx: &Context<'_>, kind: Kind, position: &Position, symmetry: Option<&Symmetry>) -> u64 {
    let image = |place| symmetry.map_or(place, |s| cx.net.permute_place(s, place));
    let flags = u64::from(kind == Kind::Round) | u64::from(position.system_loops) << 1;
    let places = position
        .tokens
        .places()
        .map(|p| mix(image(p).index() as u64 + 1));
    places.fold(flags, u64::wrapping_add)
}
