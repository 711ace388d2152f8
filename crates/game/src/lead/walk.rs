//! Follows the graph in the net's own colours, which its symmetries have renamed.

use petrisynth_buchi::NodeId;
use petrisynth_net::{PlaceId, RepresentedNet, Stopped, Symmetry, TransitionId};

use super::graph::Graph;
use super::state::{Situation, State};

/// A member of a node's orbit.
#[derive(Clone, Debug)]
pub(super) struct Visit {
    pub(super) node: NodeId,
    /// Takes the node's state to the member, unless that is the state itself.
    symmetry: Option<Symmetry>,
}

impl Visit {
    pub(super) fn initial(graph: &mut Graph<'_, '_>) -> Result<Self, Stopped> {
        let initial = graph.rules.initial()?;
        Self::of(graph, initial, None)
    }

    /// The visit of the image of a state.
    fn of(
        graph: &mut Graph<'_, '_>,
        state: State,
        image: Option<&Symmetry>,
    ) -> Result<Self, Stopped> {
        let (node, there) = graph.node_of(state)?;
        let symmetry = match (there.map(|there| there.inverse()), image) {
            (Some(back), Some(image)) => Some(back.then(image)),
            (back, image) => back.or(image.cloned()),
        };
        Ok(Self { node, symmetry })
    }

    pub(super) fn place(&self, net: &RepresentedNet, place: PlaceId) -> PlaceId {
        (self.symmetry.as_ref()).map_or(place, |symmetry| net.permute_place(symmetry, place))
    }

    pub(super) fn transition(&self, net: &RepresentedNet, t: TransitionId) -> TransitionId {
        (self.symmetry.as_ref()).map_or(t, |symmetry| net.permute_transition(symmetry, t))
    }

    /// Sets `words` to numbers that are equal just for visits of the same member of the same node.
    pub(super) fn key(
        &self,
        graph: &mut Graph<'_, '_>,
        words: &mut Vec<u32>,
    ) -> Result<(), Stopped> {
        words.clear();
        words.push(self.node.index() as u32);
        match (graph.state(self.node), &self.symmetry) {
            (Some(state), Some(symmetry)) => graph.rules.permuted(&state, symmetry)?.pack(words),
            (Some(state), None) => state.pack(words),
            (None, _) => {}
        }
        graph.rules.meter.work(15 + words.len())
    }

    /// The visit after a transition of the node. `see` gets each firing and the lead after it, both in
    /// the member's colours.
    pub(super) fn follow(
        &self,
        graph: &mut Graph<'_, '_>,
        from: &[Situation],
        t: TransitionId,
        mut see: impl FnMut(TransitionId, Option<PlaceId>),
    ) -> Result<Self, Stopped> {
        let net = graph.rules.net;
        let arrival = graph.rules.advance(from, t, |t, lead| {
            see(
                self.transition(net, t),
                lead.map(|lead| self.place(net, lead)),
            );
        })?;
        Self::of(graph, arrival.state, self.symmetry.as_ref())
    }
}
