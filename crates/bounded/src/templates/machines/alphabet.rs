//! The letters that a machine reads: what it can tell apart of its places and actions.
//!
//! In the plain alphabet it can tell all of them apart. In the others, the processes of a declaration
//! share one machine. That only narrows the search, so it is always sound.

use petrisynth_net::arcs::places;
use petrisynth_net::{ClassId, Colour, Meter, PlaceId, ProcessId, RepresentedNet, TransitionId};

use super::mirror::{Mirror, twin};
use crate::hash::hash;

/// A place with an action, and for a step the place that it leads to.
pub(super) type Letter = [u64; 3];

#[derive(Clone)]
pub(super) struct Alphabet<'a> {
    net: &'a RepresentedNet,
    reading: Reading,
}

#[derive(Clone)]
enum Reading {
    Plain,
    /// The second of two processes reads the mirror image of what it sees.
    Mirrored(Mirror),
    /// A process sees the colours of its own classes relative to its own. Of the classes that are
    /// [data](is_data), it sees only which colours are equal.
    Relative {
        is_data: Vec<bool>,
    },
}

impl<'a> Alphabet<'a> {
    pub(super) fn plain(net: &'a RepresentedNet) -> Self {
        let reading = Reading::Plain;
        Self { net, reading }
    }

    /// The other alphabets that suit the game.
    pub(super) fn uniform(net: &'a RepresentedNet, meter: &Meter<'_>) -> Vec<Self> {
        let is_data = Vec::from_iter(net.signature().classes().map(|class| is_data(net, class)));
        let is_one_of_many = |process| net.processes_of(net.process_origin(process).0).len() > 2;
        let suits = is_data.contains(&true) || net.pt().processes().any(is_one_of_many);
        let relative = suits.then_some(Reading::Relative { is_data });
        let mirrored = Mirror::all(net, meter).into_iter().map(Reading::Mirrored);
        (relative
            .into_iter()
            .chain(mirrored)
            .map(|reading| Self { net, reading }))
        .collect()
    }

    pub(super) fn is_plain(&self) -> bool {
        matches!(self.reading, Reading::Plain)
    }

    /// Whether the process shares its machine with later ones. It may start in a state of its own.
    pub(super) fn is_leader(&self, process: ProcessId) -> bool {
        let mut alike = self.net.processes_of(self.net.process_origin(process).0);
        !self.is_plain() && alike.next() == Some(process) && alike.next().is_some()
    }

    /// The letter for the transition's action, at the place `from` and on the way `to` another.
    pub(super) fn letter(
        &self,
        from: Option<PlaceId>,
        t: TransitionId,
        to: Option<PlaceId>,
    ) -> Letter {
        self.spell(from, Some(t), to)
    }

    /// The same for all places that share their states.
    pub(super) fn kind(&self, place: PlaceId) -> Letter {
        self.spell(Some(place), None, None)
    }

    fn spell(&self, from: Option<PlaceId>, t: Option<TransitionId>, to: Option<PlaceId>) -> Letter {
        let (net, pt) = (self.net, self.net.pt());
        let plain = |from: Option<PlaceId>, t: Option<TransitionId>, to: Option<PlaceId>| {
            let parts = [
                from.map(PlaceId::index),
                t.map(|t| pt.action_of(t).index()),
                to.map(PlaceId::index),
            ];
            parts.map(|part| part.map_or(u64::MAX, |index| index as u64))
        };
        let (data, process) = match (&self.reading, from.or(to).and_then(|p| pt.process_of(p))) {
            (Reading::Relative { is_data }, Some(process)) => (is_data, process),
            (Reading::Mirrored(mirror), Some(process)) if twin(net, process).is_some() => {
                let [from, to] = [from, to].map(|place| place.map(|p| mirror.place(p)));
                return plain(from, t.map(|t| mirror.transition(t)), to);
            }
            _ => return plain(from, t, to),
        };
        let (signature, own) = (net.signature(), net.process_origin(process).1);
        let [from, to] = [from, to].map(|place| place.map(|place| net.place_origin(place)));
        let (origin, mode) = t.map(|t| net.action_origin(pt.action_of(t))).unzip();
        let tuples = [from, to]
            .into_iter()
            .flatten()
            .flat_map(|(_, tuple)| tuple.iter().copied());
        let colours = Vec::from_iter(mode.into_iter().flatten().chain(tuples));
        let word = |&colour: &Colour| {
            let (class, position) = (signature.class_of(colour), signature.position(colour));
            let size = signature.class_size(class);
            match own.iter().find(|&&own| signature.class_of(own) == class) {
                Some(&own) => (position + size - signature.position(own)) % size,
                None if data[class.index()] => colours.iter().take_while(|&&c| c != colour).count(),
                None => position,
            }
        };
        let nodes = [
            from.map(|from| from.0.index()),
            origin.map(|t| t.index()),
            to.map(|to| to.0.index()),
        ];
        let nodes = nodes
            .into_iter()
            .map(|node| node.map_or(0, |index| index + 1));
        [
            u64::MAX,
            u64::MAX,
            hash(nodes.chain(colours.iter().map(word))),
        ]
    }
}

/// Whether the colours of the class are all alike, and are only passed on: no system token chooses one.
fn is_data(net: &RepresentedNet, class: ClassId) -> bool {
    let (pt, signature) = (net.pt(), net.signature());
    let is_of_class = |colour: &&Colour| signature.class_of(**colour) == class;
    let chooses = |t| {
        let inputs = || places(pt.preset(t));
        let is_new = |colour| inputs().all(|place| !net.place_origin(place).1.contains(colour));
        inputs().any(|place| pt.can_refuse(place, t))
            && net
                .transition_origin(t)
                .1
                .iter()
                .filter(is_of_class)
                .any(is_new)
    };
    let mut parameters = pt
        .processes()
        .flat_map(|process| net.process_origin(process).1);
    signature.class_size(class) > 1
        && signature.static_subclass_count(class) == 1
        && !parameters.any(|colour| is_of_class(&colour))
        && !pt.transitions().any(chooses)
}
