//! One symmetry of the game, which lets all tokens on one of its cycles share their decisions.
//!
//! Few games have a strategy with all their symmetries: an arbiter has to poll its clients in some
//! order. But many have one that looks the same after moving each colour on to the next. Its tokens
//! then need only as many variables as those of one colour.

use petrisynth_net::{Colour, PlaceId, RepresentedNet, Signature, Stopped, Symmetry, TransitionId};

use crate::work::Work;

/// The largest power of the rotation that is tried. Under the second, odd and even colours can differ.
const LARGEST_POWER: usize = 3;

/// The rotations worth trying, those with the longest cycles first.
pub(super) fn rotations(signature: &Signature) -> Vec<Symmetry> {
    let images = signature.classes().flat_map(|c| rotate(signature, c));
    let rotation = Symmetry::from_images(signature, images).expect("it keeps rings and subclasses");
    let period = |colour| {
        let orbit = std::iter::successors(Some(colour), |&other| Some(rotation.apply(other)));
        1 + orbit.skip(1).take_while(|&other| other != colour).count()
    };
    let first = |class| signature.colours_of(class).next();
    let periods: Vec<_> = (signature.classes().filter_map(first).map(period)).collect();
    let powers = std::iter::successors(Some(rotation.clone()), |last| Some(last.then(&rotation)));
    let splits = |power: usize| power == 1 || periods.iter().any(|period| period % power == 0);
    ((1..=LARGEST_POWER).zip(powers))
        .filter(|(power, symmetry)| splits(*power) && !symmetry.is_identity())
        .map(|(_, symmetry)| symmetry)
        .collect()
}

/// The images of a class's colours, when each moves on as little as the signature allows.
fn rotate(signature: &Signature, class: petrisynth_net::ClassId) -> Vec<Colour> {
    let mut images: Vec<_> = signature.colours_of(class).collect();
    let subclasses: Vec<_> = (images.iter().map(|&c| signature.static_subclass(c))).collect();
    let size = images.len();
    if signature.is_cyclic(class) {
        let keeps = |&by: &usize| size % by == 0 && subclasses[by..] == subclasses[..size - by];
        images.rotate_left((1..size).find(keeps).unwrap_or(0));
    } else {
        let mut last = vec![None; signature.static_subclass_count(class)];
        for (position, &subclass) in subclasses.iter().enumerate() {
            if let Some(before) = last[subclass].replace(position) {
                images.swap(before, position);
            }
        }
    }
    images
}

/// What a symmetry does to the places and to the transitions.
pub(super) struct Rotation {
    places: Cycles,
    transitions: Cycles,
}

/// What a decision hangs on: the token's place, perhaps the transition that made it, and the
/// transition that it decides about.
pub(super) type Question = (PlaceId, Option<TransitionId>, TransitionId);

impl Rotation {
    pub(super) fn new(
        net: &RepresentedNet,
        symmetry: &Symmetry,
        work: &Work<'_>,
    ) -> Result<Self, Stopped> {
        let (places, transitions) = (net.pt().place_count(), net.pt().transition_count());
        work.charge(4 * (places + transitions))?;
        let place = |p| net.permute_place(symmetry, PlaceId::new(p)).index();
        let transition = |t| (net.permute_transition(symmetry, TransitionId::new(t))).index();
        Ok(Self {
            places: Cycles::new(places, place),
            transitions: Cycles::new(transitions, transition),
        })
    }

    /// The same question, asked of the first token on the cycle of this one.
    ///
    /// A token that the rotation leaves in its place is asked as it is, so it can break the symmetry.
    pub(super) fn turn_back(&self, (place, maker, transition): Question) -> Question {
        let of_place = self.places.seats[place.index()];
        let seat = (maker.map(|maker| self.transitions.seats[maker.index()]))
            .filter(|of_maker| of_maker.length > of_place.length)
            .unwrap_or(of_place);
        let back = |t: TransitionId| TransitionId::new(self.transitions.back(t.index(), seat));
        let place = PlaceId::new(self.places.back(place.index(), seat));
        (place, maker.map(back), back(transition))
    }

    pub(super) fn bytes(&self) -> usize {
        16 * (self.places.seats.len() + self.transitions.seats.len())
    }
}

/// A permutation, as its cycles.
struct Cycles {
    /// One cycle after the other.
    members: Vec<u32>,
    seats: Vec<Seat>,
}

/// Where a member is: its cycle's part of `members`, and its position in that.
#[derive(Clone, Copy, Default)]
struct Seat {
    start: u32,
    length: u32,
    position: u32,
}

impl Cycles {
    fn new(count: usize, image: impl Fn(usize) -> usize) -> Self {
        let (mut members, mut seats) = (Vec::with_capacity(count), vec![Seat::default(); count]);
        for first in 0..count {
            if seats[first].length > 0 {
                continue;
            }
            let start = members.len();
            let next = |&member: &usize| Some(image(member)).filter(|&next| next != first);
            members.extend(std::iter::successors(Some(first), next).map(|member| member as u32));
            for (position, &member) in (0..).zip(&members[start..]) {
                seats[member as usize] = Seat {
                    start: start as u32,
                    length: (members.len() - start) as u32,
                    position,
                };
            }
        }
        Self { members, seats }
    }

    /// Moves a member back by as many steps as take `reference` to the start of its own cycle.
    fn back(&self, member: usize, reference: Seat) -> usize {
        let seat = self.seats[member];
        let position = seat.position + seat.length - reference.position % seat.length;
        self.members[(seat.start + position % seat.length) as usize] as usize
    }
}
