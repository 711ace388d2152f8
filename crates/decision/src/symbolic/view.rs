//! A representation seen through one valid assignment.
//!
//! The net's guards and arcs speak of colours. To evaluate them in a symbolic mode, a view gives
//! each instance a colour, asks the represented net, and turns the answer back into subclasses. Two
//! valid assignments differ by a symmetry, so the result does not depend on which it is.

use petrisynth_canon::{Assignment, Colour, DynamicRepresentation, DynamicSubclassId, Instance};
use petrisynth_net::{PlaceId, RepresentedNet, SymPlaceId, TransitionId};

use super::mode::SymbolicMode;
use crate::facts::Tag;

/// A tag and a tuple of subclasses.
pub(super) type Fact = (u64, Vec<DynamicSubclassId>);

pub(super) struct View<'a> {
    net: &'a RepresentedNet,
    assignment: Assignment,
    /// The colours of each subclass, in the order of its elements.
    members: Vec<Vec<Colour>>,
    /// Sorted.
    facts: Vec<(u64, &'a [DynamicSubclassId])>,
}

impl<'a> View<'a> {
    pub(super) fn new(net: &'a RepresentedNet, dynamic: &'a DynamicRepresentation) -> Self {
        Self::through(net, dynamic, dynamic.assignment())
    }

    pub(super) fn through(
        net: &'a RepresentedNet,
        dynamic: &'a DynamicRepresentation,
        assignment: Assignment,
    ) -> Self {
        let signature = dynamic.signature();
        let mut members = vec![Vec::new(); dynamic.subclass_count()];
        for colour in signature.colours() {
            members[assignment.subclass_of(colour).index()].push(colour);
        }
        // An arc that passes the end of its ring starts after its gap.
        for colours in &mut members {
            if signature.is_cyclic(signature.class_of(colours[0]))
                && let Some(gap) = colours
                    .windows(2)
                    .position(|c| signature.successor(c[0]) != c[1])
            {
                colours.rotate_left(gap + 1);
            }
        }
        Self {
            net,
            assignment,
            members,
            facts: dynamic.facts().collect(),
        }
    }

    /// The transition that `mode` is here, unless its guard fails or it names no instances.
    pub(super) fn transition(&self, mode: &SymbolicMode) -> Option<TransitionId> {
        let colour = |instance: &Instance| {
            self.members
                .get(instance.subclass().index())?
                .get(instance.element())
                .copied()
        };
        let colours: Option<Vec<_>> = mode.instances().iter().map(colour).collect();
        let is_known = mode.transition().index() < self.net.symmetric().transition_count();
        self.net
            .transition(mode.transition(), &colours.filter(|_| is_known)?)
    }

    /// The place that the first elements of these subclasses name here.
    pub(super) fn place(&self, origin: SymPlaceId, tuple: &[DynamicSubclassId]) -> Option<PlaceId> {
        let colours: Vec<_> = tuple.iter().map(|id| self.members[id.index()][0]).collect();
        self.net.place(origin, &colours)
    }

    /// The element of its subclass that `colour` is here.
    pub(super) fn instance(&self, colour: Colour) -> Instance {
        let subclass = self.assignment.subclass_of(colour);
        let element = self.members[subclass.index()]
            .iter()
            .position(|&c| c == colour);
        Instance::new(
            subclass,
            element.expect("a colour is a member of its subclass"),
        )
    }

    /// The fact that a token on `place` carries ⊤.
    pub(super) fn top(&self, place: PlaceId) -> Fact {
        let (origin, tuple) = self.net.place_origin(place);
        self.fact(Tag::Top(origin), tuple, &[])
    }

    /// The fact that a token on `place` has a commitment set.
    pub(super) fn committed(&self, place: PlaceId) -> Fact {
        let (origin, tuple) = self.net.place_origin(place);
        self.fact(Tag::Committed(origin), tuple, &[])
    }

    /// The fact that a token on `place` allows `transition`.
    pub(super) fn allows(&self, place: PlaceId, transition: TransitionId) -> Fact {
        let (place, tuple) = self.net.place_origin(place);
        let (transition, mode) = self.net.transition_origin(transition);
        self.fact(Tag::Allows(place, transition), tuple, mode)
    }

    /// Whether `transition` is enabled in the underlying marking: in the paper's *R<sub>all</sub>*.
    pub(super) fn marking_enables(&self, transition: TransitionId) -> bool {
        let is_marked = |place| self.holds(&self.top(place)) || self.holds(&self.committed(place));
        let mut preset = self.net.pt().preset(transition).iter();
        preset.all(|&(place, weight)| weight == 1 && is_marked(place))
    }

    /// Whether the whole preset of `transition` is there and allows it.
    pub(super) fn preset_allows(&self, transition: TransitionId) -> bool {
        let mut preset = self.net.pt().preset(transition).iter();
        preset.all(|&(place, weight)| weight == 1 && self.holds(&self.allows(place, transition)))
    }

    fn holds(&self, (tag, tuple): &Fact) -> bool {
        self.facts.binary_search(&(*tag, tuple)).is_ok()
    }

    fn fact(&self, tag: Tag, tuple: &[Colour], mode: &[Colour]) -> Fact {
        let colours = tuple.iter().chain(mode);
        (
            tag.encode(),
            colours
                .map(|&colour| self.assignment.subclass_of(colour))
                .collect(),
        )
    }
}
