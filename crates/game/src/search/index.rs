//! What the search looks up about the net, worked out once.

use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{
    Enabling, Meter, PlaceId, PtNet, RepresentedNet, Stopped, SymTransitionId, TransitionId,
};

use super::order::ranks;

#[derive(Clone, Copy, Debug)]
struct Shape {
    origin: SymTransitionId,
    system_only: bool,
    needs_two_tokens: bool,
    marks_bad: bool,
    has_self_loop: bool,
}

#[derive(Debug)]
pub(super) struct Index<'a> {
    pub(super) net: &'a RepresentedNet,
    pub(super) pt: &'a PtNet,
    shapes: Vec<Shape>,
    /// For each high-level transition, its place in an order that its lines and names do not decide.
    ranks: Vec<u32>,
    pub(super) enabling: Enabling<'a>,
    /// The environment's places that a system-only transition marks.
    marked_by_system: Vec<PlaceId>,
}

impl<'a> Index<'a> {
    pub(super) fn new(net: &'a RepresentedNet, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let pt = net.pt();
        let shape = |t| Shape {
            origin: net.transition_origin(t).0,
            system_only: pt.is_system_only(t),
            needs_two_tokens: pt.preset(t).iter().any(|&(_, weight)| weight > 1),
            marks_bad: places(pt.postset(t)).any(|place| pt.is_bad(place)),
            has_self_loop: places(pt.preset(t)).any(|place| touches(pt.postset(t), place)),
        };
        let shapes: Vec<Shape> = pt.transitions().map(shape).collect();

        let by_system = |&place: &PlaceId| {
            pt.is_env(place) && (pt.producers(place).iter()).any(|t| shapes[t.index()].system_only)
        };
        Ok(Self {
            net,
            pt,
            marked_by_system: pt.places().filter(by_system).collect(),
            shapes,
            ranks: ranks(net),
            enabling: Enabling::new(pt, meter)?,
        })
    }

    /// The high-level transition of which it is a mode.
    pub(super) fn origin(&self, t: TransitionId) -> SymTransitionId {
        self.shapes[t.index()].origin
    }

    /// The rank of its high-level transition among those that look equally good.
    pub(super) fn rank(&self, t: TransitionId) -> u32 {
        self.ranks[self.origin(t).index()]
    }

    pub(super) fn is_system_only(&self, t: TransitionId) -> bool {
        self.shapes[t.index()].system_only
    }

    /// Whether it takes two tokens from some place, so that no safe marking enables it.
    pub(super) fn needs_two_tokens(&self, t: TransitionId) -> bool {
        self.shapes[t.index()].needs_two_tokens
    }

    pub(super) fn marks_bad(&self, t: TransitionId) -> bool {
        self.shapes[t.index()].marks_bad
    }

    /// Whether some place is in both its preset and its postset.
    pub(super) fn has_self_loop(&self, t: TransitionId) -> bool {
        self.shapes[t.index()].has_self_loop
    }

    /// The environment's places that a system-only transition marks.
    pub(super) fn marked_by_system(&self) -> &[PlaceId] {
        &self.marked_by_system
    }

    /// The place's consumers, in runs that have one origin each.
    pub(super) fn consumers_by_origin(
        &self,
        place: PlaceId,
    ) -> impl Iterator<Item = (SymTransitionId, &'a [TransitionId])> {
        let mut rest = self.pt.consumers(place);
        std::iter::from_fn(move || {
            let origin = self.origin(*rest.first()?);
            let modes;
            (modes, rest) = rest.split_at(rest.partition_point(|&t| self.origin(t) == origin));
            Some((origin, modes))
        })
    }
}
