//! Rings: turning each cyclic class to the least rotation of its colours' invariants.
//!
//! That takes linear time, and settles a ring unless the invariants repeat around it. If they do,
//! and turning by their period changes nothing, it is settled too. Otherwise the ring joins the
//! general search, held together by one fact from each colour to its successor.

use super::automorphisms::{Automorphisms, Factor};
use super::hash::{absorb, advance, finish, pair};
use super::partition::Partition;
use crate::form::Encoder;
use crate::signature::Ring;
use crate::{Colour, Signature, State};

/// What no symmetry changes about a colour.
#[derive(Clone, Copy)]
struct Home {
    orbit: u32,
    /// The start and size of its ring; a size of 0 if it has none.
    start: u32,
    size: u32,
}

const NO_HOME: Home = Home {
    orbit: u32::MAX,
    start: u32::MAX,
    size: 0,
};

/// A ring, and how far it is decided.
struct Turn {
    ring: Ring,
    /// The offset of a colour that may be turned to the front.
    front: u32,
    /// The distance between such colours; the ring's size once it is settled.
    period: u32,
}

pub(super) struct Rings {
    turns: Vec<Turn>,
    homes: Vec<Home>,
    sums: Vec<u64>,
    encoder: Encoder,
    forms: [Vec<u8>; 2],
    linked: State,
    tag_is_used: Vec<bool>,
}

impl Rings {
    pub(super) fn new(signature: &Signature, initial: &Partition) -> Self {
        let mut homes: Vec<_> = initial
            .labels()
            .iter()
            .map(|&orbit| Home { orbit, ..NO_HOME })
            .collect();
        for &ring @ Ring { start, size, step } in signature.rings() {
            for (offset, home) in (0..).zip(&mut homes[ring.indices()]) {
                *home = Home {
                    orbit: start + offset % step,
                    start,
                    size,
                };
            }
        }
        Self {
            turns: signature
                .rings()
                .iter()
                .map(|&ring| Turn {
                    ring,
                    front: 0,
                    period: ring.size,
                })
                .collect(),
            homes,
            sums: Vec::new(),
            encoder: Encoder::default(),
            forms: Default::default(),
            linked: State::new(),
            tag_is_used: Vec::new(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.turns.is_empty()
    }

    /// Turns each ring as far as invariants tell, and says whether all are settled.
    #[inline(never)]
    pub(super) fn turn(&mut self, state: &State, extra: usize, found: &mut Automorphisms) -> bool {
        self.sum_facts(state, extra);
        let mut settled = true;
        for turn in &mut self.turns {
            let Ring { size, step, .. } = turn.ring;
            let sums = &mut self.sums[turn.ring.indices()];
            let count = turn.ring.rotation_count() as usize;
            if step > 1 {
                for index in 0..count {
                    let stretch = &sums[index * step as usize..][..step as usize];
                    sums[index] = stretch.iter().fold(0, |hash, &sum| absorb(hash, sum));
                }
            }
            let (front, period) = least_rotation(&sums[..count]);
            (turn.front, turn.period) = (front as u32 * step, period as u32 * step);
            if turn.period == size {
                continue;
            }
            // The test below would depend on the names of the extra vertices.
            if extra > 0 {
                settled = false;
                continue;
            }

            let turned = |colour: Colour| turn.image(colour.0, turn.period);
            let [before, after] = &mut self.forms;
            before.clear();
            after.clear();
            self.encoder.encode(state, |colour| colour.0, before);
            self.encoder.encode(state, turned, after);
            if before == after {
                let colours = turn.ring.indices().map(Colour::new);
                found.add_map(colours.map(|colour| (colour.0, turned(colour))));
                found
                    .factors
                    .push(Factor::Orbit((size / turn.period) as usize));
                turn.period = size;
            } else {
                settled = false;
            }
        }
        settled
    }

    /// Gives each colour the sum of the hashes of its facts, with distances along the rings.
    fn sum_facts(&mut self, state: &State, extra: usize) {
        self.sums.clear();
        self.sums.resize(self.homes.len() + extra, 0);
        let sums = &mut self.sums[..];
        for (tag, tuple) in state.facts() {
            if let [colour] = tuple {
                let sum = &mut sums[colour.index()];
                *sum = sum.wrapping_add(finish(absorb(tag, 0)));
                continue;
            }
            let (mut hash, mut last, mut last_start) = (tag, 0, u32::MAX);
            for colour in tuple {
                let home = self.homes.get(colour.index()).unwrap_or(&NO_HOME);
                let mut distance = u32::MAX;
                if home.size > 0 {
                    if home.start == last_start {
                        distance = colour.0 + if colour.0 < last { home.size } else { 0 } - last;
                    }
                    (last, last_start) = (colour.0, home.start);
                }
                hash = absorb(hash, pair(home.orbit, distance));
            }
            hash = finish(hash);
            for colour in tuple {
                sums[colour.index()] = sums[colour.index()].wrapping_add(hash);
                hash = advance(hash);
            }
        }
    }

    /// Gives the rings their cells: the colours that are a whole number of periods apart.
    #[inline(never)]
    pub(super) fn place(&self, partition: &mut Partition) {
        for turn in &self.turns {
            let Ring { start, size, .. } = turn.ring;
            let count = size / turn.period;
            for offset in 0..turn.period {
                let colour = |lap| start + (turn.front + offset + lap * turn.period) % size;
                partition.set_cell((start + offset * count) as usize, (0..count).map(colour));
            }
        }
    }

    /// The state with the links of the unsettled rings, under a tag that it does not use.
    #[cold]
    pub(super) fn linked(&mut self, state: &State) -> &State {
        self.tag_is_used.clear();
        self.tag_is_used.resize(state.fact_count(), false);
        for (tag, _) in state
            .facts()
            .filter(|&(tag, _)| tag < state.fact_count() as u64)
        {
            self.tag_is_used[tag as usize] = true;
        }
        let tag = self.tag_is_used.iter().take_while(|&&used| used).count() as u64;
        self.linked.clear();
        self.linked.extend(state.facts());
        for turn in self
            .turns
            .iter()
            .filter(|turn| turn.period < turn.ring.size)
        {
            for colour in turn.ring.indices().map(Colour::new) {
                self.linked
                    .insert(tag, &[colour, Colour(turn.image(colour.0, 1))]);
            }
        }
        &self.linked
    }

    /// Settles each ring by the colour that the search has put first.
    pub(super) fn decide(&mut self, answer: &Partition) {
        for turn in &mut self.turns {
            turn.front = answer.order()[turn.ring.start as usize] - turn.ring.start;
        }
    }

    pub(super) fn write_images(&self, images: &mut [Colour]) {
        for turn in &self.turns {
            let (wrapped, front) = images[turn.ring.indices()].split_at_mut(turn.front as usize);
            let after_front = turn.ring.start + front.len() as u32;
            for (images, first) in [(front, turn.ring.start), (wrapped, after_front)] {
                for (image, colour) in images.iter_mut().zip(first..) {
                    *image = Colour(colour);
                }
            }
        }
    }
}

impl Turn {
    /// Where a colour goes when this ring alone is turned forward by less than its size.
    fn image(&self, colour: u32, by: u32) -> u32 {
        let Ring { start, size, .. } = self.ring;
        match colour.wrapping_sub(start) {
            offset if offset >= size => colour,
            offset if offset + by >= size => colour + by - size,
            _ => colour + by,
        }
    }
}

/// Where the least rotation of a word starts, and the word's period.
///
/// Two candidates are compared until they differ. The greater is then out, and so is every start
/// within the stretch that was compared.
fn least_rotation(word: &[u64]) -> (usize, usize) {
    let length = word.len();
    let letter = |index: usize| {
        word[if index < length {
            index
        } else {
            index - length
        }]
    };
    let (mut first, mut second, mut matched) = (0, 1, 0);
    while second < length {
        if matched == length {
            return (first, second - first);
        }
        let (a, b) = (letter(first + matched), letter(second + matched));
        if a == b {
            matched += 1;
            continue;
        }
        if a < b {
            second += matched + 1;
        } else {
            first = second.max(first + matched + 1);
            second = first + 1;
        }
        matched = 0;
    }
    (first, length)
}
