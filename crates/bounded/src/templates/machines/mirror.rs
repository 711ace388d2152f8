//! Ways in which two processes can be each other's mirror image.
//!
//! Two threads of a lock run the same program, but each with its own flag, and perhaps with the values of
//! a bit exchanged. That is no symmetry of the game: it moves the colours of several classes at once, or
//! those of one place only, and it need not keep the initial marking. It is an automorphism of the P/T
//! net's arcs. The canonicalizer finds those, with a colour for each node.

use std::collections::BTreeMap;

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_canon::{Canonicalizer, Colour, ColourClass, Signature, State, Symmetry};
use petrisynth_net::arcs::places;
use petrisynth_net::{Meter, PlaceId, ProcessId, RepresentedNet, TransitionId};

use crate::tuning::{AUTOMORPHISMS, MIRRORS, SMALL_NET};

/// An automorphism that is its own inverse, and exchanges the two processes of each declaration that has two.
#[derive(Clone)]
pub(super) struct Mirror {
    /// On the places, then the transitions, then the actions and the processes.
    images: Symmetry,
    place_count: usize,
}

impl Mirror {
    /// Some mirrors that differ in more than the names of colours, those that keep most of the initial
    /// marking first.
    pub(super) fn all(net: &RepresentedNet, meter: &Meter<'_>) -> Vec<Self> {
        let pt = net.pt();
        let pairs = Vec::from_iter(
            pt.processes()
                .filter_map(|one| Some((one, twin(net, one)?))),
        );
        if pairs.is_empty() || pt.arc_count() > SMALL_NET {
            return Vec::new();
        }
        let mut mirrors = BTreeMap::new();
        for images in automorphisms(net, meter) {
            let is_involution = images.then(&images).is_identity();
            let place_count = pt.place_count();
            let mirror = Self {
                images,
                place_count,
            };
            let exchanges = |&(one, other): &(ProcessId, ProcessId)| {
                pt.process_of(mirror.place(pt.process_places(one)[0])) == Some(other)
            };
            if is_involution && pairs.iter().all(exchanges) {
                let is_unmarked =
                    |&p: &PlaceId| pt.initial_tokens(p) > pt.initial_tokens(mirror.place(p));
                let fixed = pt
                    .places()
                    .filter(|&p| mirror.place(p) == p)
                    .map(|p| net.place_origin(p).0);
                let kind = (
                    pt.places().filter(is_unmarked).count(),
                    Vec::from_iter(fixed),
                );
                mirrors.entry(kind).or_insert(mirror);
            }
        }
        mirrors.into_values().take(MIRRORS).collect()
    }

    pub(super) fn place(&self, place: PlaceId) -> PlaceId {
        PlaceId::new(self.images.apply(Colour::new(place.index())).index())
    }

    pub(super) fn transition(&self, transition: TransitionId) -> TransitionId {
        let image = self
            .images
            .apply(Colour::new(self.place_count + transition.index()));
        TransitionId::new(image.index() - self.place_count)
    }
}

/// For the second of just two processes of a declaration, the first.
pub(super) fn twin(net: &RepresentedNet, process: ProcessId) -> Option<ProcessId> {
    let mut alike = net.processes_of(net.process_origin(process).0);
    (alike.len() == 2)
        .then(|| alike.next())
        .flatten()
        .filter(|&first| first != process)
}

/// Some of the permutations that keep the arcs, the actions, the processes and each node's origin.
fn automorphisms(net: &RepresentedNet, meter: &Meter<'_>) -> Vec<Symmetry> {
    let pt = net.pt();
    let kinds = [
        Vec::from_iter(pt.places().map(|p| net.place_origin(p).0.index())),
        Vec::from_iter(pt.transitions().map(|t| net.transition_origin(t).0.index())),
        vec![0; pt.action_count()],
        vec![0; pt.processes().len()],
    ];
    let colour = |class: usize, index| {
        Colour::new(kinds[..class].iter().map(Vec::len).sum::<usize>() + index)
    };
    let class = |kinds: &Vec<_>| ColourClass::unordered(kinds.len()).with_static_subclasses(kinds);
    let Ok(signature) = Signature::new(kinds.iter().map(class)) else {
        return Vec::new();
    };
    let mut facts = State::new();
    for t in pt.transitions() {
        let own = colour(1, t.index());
        places(pt.preset(t)).for_each(|p| facts.insert(0, &[own, colour(0, p.index())]));
        places(pt.postset(t)).for_each(|p| facts.insert(1, &[own, colour(0, p.index())]));
        facts.insert(2, &[own, colour(2, pt.action_of(t).index())]);
    }
    for (p, process) in pt.places().filter_map(|p| Some((p, pt.process_of(p)?))) {
        facts.insert(3, &[colour(0, p.index()), colour(3, process.index())]);
    }
    let mut canonicalizer = Canonicalizer::new(&signature);
    let Ok(canonical) = canonicalizer.canonicalize_until(&facts, || meter.check().is_err()) else {
        return Vec::new();
    };
    let generators = Vec::from_iter(canonical.stabiliser_generators());
    let (mut group, mut done) = (
        IndexSet::<_, RandomState>::from_iter([Symmetry::identity(&signature)]),
        0,
    );
    while done < group.len() && group.len() < AUTOMORPHISMS {
        let element = group[done].clone();
        group.extend(generators.iter().map(|generator| element.then(generator)));
        done += 1;
    }
    group.into_iter().collect()
}
