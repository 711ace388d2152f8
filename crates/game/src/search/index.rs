//! What the search looks up about the net, worked out once.

use petrisynth_net::{PlaceId, PtNet, RepresentedNet, SymTransitionId, TransitionId};

use super::sets::{places, touches};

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
    /// For each high-level transition, how many of its input places are output places too.
    refills: Vec<u32>,
    /// Each transition is listed under one place of its preset, the one with the fewest consumers.
    /// Those of place `p` are `listed[starts[p]..starts[p + 1]]`.
    listed: Vec<TransitionId>,
    starts: Vec<usize>,
    /// The environment's places that a system-only transition marks.
    marked_by_system: Vec<PlaceId>,
}

impl<'a> Index<'a> {
    pub(super) fn new(net: &'a RepresentedNet) -> Self {
        let pt = net.pt();
        let shape = |t| Shape {
            origin: net.transition_origin(t).0,
            system_only: pt.is_system_only(t),
            needs_two_tokens: pt.preset(t).iter().any(|&(_, weight)| weight > 1),
            marks_bad: places(pt.postset(t)).any(|place| pt.is_bad(place)),
            has_self_loop: places(pt.preset(t)).any(|place| touches(pt.postset(t), place)),
        };
        let shapes: Vec<Shape> = pt.transitions().map(shape).collect();

        let high_level = net.symmetric();
        let refills = |t| {
            let is_output = |place| (high_level.outputs(t).iter()).any(|(to, _)| to == place);
            let inputs = high_level.inputs(t).iter();
            inputs.filter(|(from, _)| is_output(from)).count() as u32
        };

        let rarest = |t| places(pt.preset(t)).min_by_key(|&place| pt.consumers(place).len());
        let homes: Vec<_> = pt.transitions().map(rarest).collect();
        let (mut listed, mut starts) = (Vec::new(), vec![0]);
        for place in pt.places() {
            let is_home = |t: &&TransitionId| homes[t.index()] == Some(place);
            listed.extend(pt.consumers(place).iter().filter(is_home));
            starts.push(listed.len());
        }

        let by_system = |&place: &PlaceId| {
            pt.is_env(place) && (pt.producers(place).iter()).any(|t| shapes[t.index()].system_only)
        };
        Self {
            net,
            pt,
            marked_by_system: pt.places().filter(by_system).collect(),
            shapes,
            refills: high_level.transitions().map(refills).collect(),
            listed,
            starts,
        }
    }

    /// The high-level transition of which it is a mode.
    pub(super) fn origin(&self, t: TransitionId) -> SymTransitionId {
        self.shapes[t.index()].origin
    }

    /// How many high-level places it both takes from and marks, in whichever colours.
    pub(super) fn refills(&self, t: TransitionId) -> u32 {
        self.refills[self.origin(t).index()]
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

    /// Whether a token on the place is gone after the transition, and not replaced.
    pub(super) fn empties(&self, t: TransitionId, place: PlaceId) -> bool {
        touches(self.pt.preset(t), place) && !touches(self.pt.postset(t), place)
    }

    /// A marking can enable only the transitions that are listed under its places.
    pub(super) fn listed_under(&self, place: PlaceId) -> &[TransitionId] {
        &self.listed[self.starts[place.index()]..self.starts[place.index() + 1]]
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
