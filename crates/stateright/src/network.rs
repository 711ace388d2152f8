//! How symmetries act on the messages in flight.

use std::collections::{BTreeMap, VecDeque};
use std::hash::Hash;

use petrisynth_canon::adapter::{Adapter, AsColour, AsItself, AsMap, AsSet};
use petrisynth_canon::{Description, Symmetric, Symmetry};
use stateright::actor::{Envelope, Network};

pub(crate) enum AsNetwork {}

enum AsEnvelope {}

type AsChannels = BTreeMap<(AsColour, AsColour), VecDeque<AsItself>>;

impl<M: Symmetric + Eq + Hash> Adapter<Network<M>> for AsNetwork {
    /// A model keeps its kind of network, so the kind tells no two states apart.
    fn describe(network: &Network<M>, description: &mut Description) {
        match network {
            Network::UnorderedDuplicating(sent, last) => {
                AsSet::<AsEnvelope>::describe(sent, description);
                Option::<AsEnvelope>::describe(last, description);
            }
            Network::UnorderedNonDuplicating(counts) => {
                AsMap::<AsEnvelope>::describe(counts, description);
            }
            Network::Ordered(channels) => AsChannels::describe(channels, description),
        }
    }

    fn permuted(network: &Network<M>, symmetry: &Symmetry) -> Network<M> {
        match network {
            Network::UnorderedDuplicating(sent, last) => Network::UnorderedDuplicating(
                AsSet::<AsEnvelope>::permuted(sent, symmetry),
                Option::<AsEnvelope>::permuted(last, symmetry),
            ),
            Network::UnorderedNonDuplicating(counts) => {
                Network::UnorderedNonDuplicating(AsMap::<AsEnvelope>::permuted(counts, symmetry))
            }
            Network::Ordered(channels) => {
                Network::Ordered(AsChannels::permuted(channels, symmetry))
            }
        }
    }
}

impl<M: Symmetric> Adapter<Envelope<M>> for AsEnvelope {
    #[inline]
    fn describe(Envelope { src, dst, msg }: &Envelope<M>, description: &mut Description) {
        AsColour::describe(src, description);
        AsColour::describe(dst, description);
        msg.describe(description);
    }

    #[inline]
    fn permuted(Envelope { src, dst, msg }: &Envelope<M>, symmetry: &Symmetry) -> Envelope<M> {
        Envelope {
            src: AsColour::permuted(src, symmetry),
            dst: AsColour::permuted(dst, symmetry),
            msg: msg.permuted(symmetry),
        }
    }
}
