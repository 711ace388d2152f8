//! Numbers for causal pasts.

use std::collections::BTreeMap;

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, PtNet, RepresentedNet, Symmetry, TransitionId};

use crate::cut::{BLANK, Memories, Memory, alike};

/// A past is empty, or a firing with the pasts of the tokens that it takes. The empty one is [`BLANK`].
#[derive(Default)]
pub(crate) struct Pasts(IndexSet<(TransitionId, Memories), RandomState>);

impl Pasts {
    /// The past of the tokens that a firing makes, and whether it is met for the first time.
    pub(crate) fn after(&mut self, transition: TransitionId, inputs: &[Memory]) -> (Memory, bool) {
        let (index, is_new) = self.0.insert_full((transition, inputs.into()));
        (index as Memory + 1, is_new)
    }

    /// All that each token knows that a firing makes: its causal past, or in a game with processes the
    /// actions and places of its own.
    pub(crate) fn known(
        &mut self,
        net: &PtNet,
        transition: TransitionId,
        inputs: &[Memory],
    ) -> Memories {
        if !net.has_processes() {
            return alike(net, transition, self.after(transition, inputs).0);
        }
        let view = |place| match net.predecessor(transition, place) {
            _ if net.process_of(place).is_none() => BLANK,
            None => self.after(net.decided_as(transition), &[]).0,
            Some(at) => {
                let before = [net.preset(transition)[at].0.index() as Memory, inputs[at]];
                self.after(net.decided_as(transition), &before).0
            }
        };
        places(net.postset(transition)).map(view).collect()
    }

    /// The pasts before a firing that a past of [`known`](Self::known) ends in.
    fn earlier<'m>(net: &PtNet, inputs: &'m [Memory]) -> &'m [Memory] {
        &inputs[usize::from(net.has_processes()).min(inputs.len())..]
    }

    /// For each past of [`known`](Self::known), the length of its longest chain.
    pub(crate) fn depths(&self, net: &PtNet) -> Vec<u32> {
        let mut depths = vec![0];
        for (_, inputs) in &self.0 {
            let earlier = Self::earlier(net, inputs).iter();
            depths.push(
                1 + earlier
                    .map(|&past| depths[past as usize])
                    .max()
                    .unwrap_or(0),
            );
        }
        depths
    }

    /// What a symmetry makes of a past of [`known`](Self::known). `images` keeps its earlier results.
    pub(crate) fn image(
        &mut self,
        net: &RepresentedNet,
        symmetry: &Symmetry,
        past: Memory,
        images: &mut AHashMap<Memory, Memory>,
    ) -> Memory {
        let (pt, mut open) = (net.pt(), vec![past]);
        images.insert(BLANK, BLANK);
        while let Some(&next) = open.last() {
            if images.contains_key(&next) {
                open.pop();
                continue;
            }
            let (t, inputs) = &self.0[next as usize - 1];
            let mut earlier = Self::earlier(pt, inputs).iter();
            if let Some(&lacking) = earlier.find(|past| !images.contains_key(past)) {
                open.push(lacking);
                continue;
            }
            let place = |place| net.permute_place(symmetry, place);
            let image = net.permute_transition(symmetry, *t);
            let (image, inputs) = match (pt.has_processes(), &inputs[..]) {
                (true, &[from, view]) => {
                    let from = place(PlaceId::new(from as usize)).index() as Memory;
                    (pt.decided_as(image), vec![from, images[&view]])
                }
                (true, _) => (pt.decided_as(image), Vec::new()),
                (false, _) => {
                    let taken = places(pt.preset(*t)).map(place).zip(inputs);
                    let taken = BTreeMap::from_iter(taken);
                    (
                        image,
                        places(pt.preset(image))
                            .map(|p| images[taken[&p]])
                            .collect(),
                    )
                }
            };
            images.insert(next, self.after(image, &inputs).0);
        }
        images[&past]
    }

    /// The firing that a past ends in.
    pub(crate) fn last(&self, past: Memory) -> Option<TransitionId> {
        (past != BLANK).then(|| self.0[past as usize - 1].0)
    }

    pub(crate) fn bytes(&self) -> usize {
        80 * self.0.len()
    }
}
