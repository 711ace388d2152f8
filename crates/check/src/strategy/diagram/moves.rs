//! Some transitions of the strategy, to be fired forwards or backwards, and indexed by the top
//! level that they touch.
//!
//! A firing that would put a second token on a place does not happen. Transitions without arcs
//! are left out, since they change nothing.

use ahash::HashMap;
use petrisynth_net::{PlaceId, TransitionId};

use super::forest::{Forest, Tag, Value};
use super::layout::{Layout, Part};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// The places that a firing in this direction empties, and those that it then marks.
    fn sides(self, part: &Part) -> (&[PlaceId], &[PlaceId]) {
        match self {
            Self::Forward => (&part.preset, &part.postset),
            Self::Backward => (&part.postset, &part.preset),
        }
    }

    /// The value after the part has fired, if it can.
    pub(super) fn fire(self, forest: &mut Forest<'_>, part: &Part, value: Value) -> Option<Value> {
        let ((taken, given), marked) = (self.sides(part), forest.places(value));
        if !includes(marked, taken) {
            return None;
        } else if taken == given {
            return Some(value);
        }
        let kept = marked.iter().filter(|p| taken.binary_search(p).is_err());
        let mut next: Vec<_> = kept.chain(given).copied().collect();
        next.sort_unstable();
        next.is_sorted_by(|a, b| a < b).then(|| forest.value(&next))
    }

    /// The marking after the transition with these parts has fired, if it can.
    pub(super) fn fire_all(
        self,
        forest: &mut Forest<'_>,
        parts: &[Part],
        marking: &[Value],
    ) -> Option<Vec<Value>> {
        let fire = |part: &Part| self.fire(forest, part, marking[part.level]);
        let values = parts.iter().map(fire).collect::<Option<Vec<_>>>()?;
        let mut next = marking.to_vec();
        for (part, value) in parts.iter().zip(values) {
            next[part.level] = value;
        }
        Some(next)
    }
}

/// Whether the sorted `marked` has all of `places`.
pub(super) fn includes(marked: &[PlaceId], places: &[PlaceId]) -> bool {
    places.iter().all(|p| marked.binary_search(p).is_ok())
}

pub(super) struct Moves<'l> {
    pub(super) layout: &'l Layout,
    pub(super) direction: Direction,
    pub(super) tag: Tag,
    pub(super) transitions: Vec<TransitionId>,
    /// The transitions by their top level, and the first place that they empty there, if any.
    by_top: HashMap<(usize, Option<PlaceId>), Vec<TransitionId>>,
}

impl<'l> Moves<'l> {
    pub(super) fn new(
        layout: &'l Layout,
        direction: Direction,
        tag: Tag,
        transitions: impl IntoIterator<Item = TransitionId>,
    ) -> Self {
        let has_arcs = |&t: &TransitionId| !layout.parts(t).is_empty();
        let transitions: Vec<_> = transitions.into_iter().filter(has_arcs).collect();
        let mut by_top = HashMap::<_, Vec<_>>::default();
        for &t in &transitions {
            let top = &layout.parts(t)[0];
            let first = direction.sides(top).0.first().copied();
            by_top.entry((top.level, first)).or_default().push(t);
        }
        Self {
            layout,
            direction,
            tag,
            transitions,
            by_top,
        }
    }

    /// The transitions whose top level this is, but for some that cannot fire at `value`.
    pub(super) fn starting(
        &self,
        forest: &Forest<'_>,
        level: usize,
        value: Value,
    ) -> Vec<TransitionId> {
        let firsts = forest.places(value).iter().copied().map(Some).chain([None]);
        let lists = firsts.filter_map(|first| self.by_top.get(&(level, first)));
        lists.flatten().copied().collect()
    }

    /// Fires on one level the transition whose remaining parts are `parts`. Gives the new value,
    /// and the parts that remain for the levels below.
    pub(super) fn descend<'p>(
        &self,
        forest: &mut Forest<'_>,
        parts: &'p [Part],
        (level, value): (usize, Value),
    ) -> Option<(Value, &'p [Part])> {
        match parts.split_first() {
            Some((part, below)) if part.level == level => {
                Some((self.direction.fire(forest, part, value)?, below))
            }
            _ => Some((value, parts)),
        }
    }
}
