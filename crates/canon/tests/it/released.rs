//! Which state of an orbit is canonical, and its form, must stay as in release 0.1.0.
//!
//! The digests were printed by this file when it was compiled against that release, so it may use
//! only the API of that release.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_canon::{Bag, Canonicalizer, ClassId, Colour, ColourArray, ColourClass};
use petrisynth_canon::{Signature, State, Symmetry};

const CASES: usize = 3000;

/// A linear congruential generator, which no update of a dependency can change.
struct Random(u64);

impl Random {
    fn word(&mut self) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        self.0
    }

    fn below(&mut self, bound: usize) -> usize {
        (((self.word() >> 32) * bound as u64) >> 32) as usize
    }

    fn pick<T: Copy, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.below(N)]
    }

    fn some<T, C: FromIterator<T>>(
        &mut self,
        most: usize,
        mut item: impl FnMut(&mut Self) -> T,
    ) -> C {
        (0..self.below(most + 1)).map(|_| item(self)).collect()
    }

    fn signature(&mut self) -> Signature {
        let largest = self.pick([3, 3, 5, 5, 9, 20, 150]);
        let classes = (0..=self.below(3)).map(|_| {
            let (size, period) = (1 + self.below(largest), self.pick([1, 1, 1, 2]));
            let class = if self.below(3) == 0 {
                ColourClass::cyclic
            } else {
                ColourClass::unordered
            };
            class(size).with_static_subclasses((0..size).map(|position| position % period))
        });
        Signature::new(classes).unwrap()
    }

    /// Small and large tags, on single tuples and on all their shifts within the classes.
    fn state(&mut self, signature: &Signature) -> State {
        let tags: [u64; 4] = match self.below(4) {
            0 => std::array::from_fn(|_| self.word()),
            1 => std::array::from_fn(|_| (self.below(9) as u64) << 32 | self.below(300) as u64),
            _ => [0, 1, 2, 200],
        };
        let count = signature.colour_count();
        let (longest, most) = (self.pick([1, 2, 2, 3, 5, 12]), self.pick([2, 6, 20, 70]));
        let mut state = State::new();
        for _ in 0..self.below(most + 1) {
            let mut tuple: Vec<_> = self.some(longest, |random| Colour::new(random.below(count)));
            let tag = self.pick(tags);
            for _ in 0..self.pick([1, 1, 1, 2, signature.class_size(ClassId::new(0))]) {
                state.insert(tag, &tuple);
                tuple
                    .iter_mut()
                    .for_each(|colour| *colour = signature.successor(*colour));
            }
        }
        if self.below(10) == 0 {
            state.insert(0, &[Colour::new(0), Colour::new(count + self.below(5000))]);
        }
        state
    }
}

/// The FNV-1a hash.
struct Digest(u64);

impl Digest {
    fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    fn add(&mut self, words: impl IntoIterator<Item = u64>) {
        for word in words {
            self.0 = (self.0 ^ word).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn add_symmetry(&mut self, symmetry: &Symmetry) {
        self.add(symmetry.images().iter().map(|image| image.index() as u64));
    }
}

#[test]
fn states_get_the_forms_and_symmetries_of_the_release() {
    let (mut random, mut digest) = (Random(1), Digest::new());
    for _ in 0..CASES / 3 {
        let signature = random.signature();
        let mut canonicalizer = Canonicalizer::new(&signature);
        for _ in 0..3 {
            let state = random.state(&signature);
            let canonical = canonicalizer.canonicalize(&state);
            digest.add(canonical.form().iter().map(|&byte| byte.into()));
            digest.add_symmetry(canonical.symmetry());
            for generator in canonical.stabiliser_generators() {
                digest.add_symmetry(&generator);
            }
        }
    }
    assert_eq!(digest.0, 0xeeb8_ad4d_d0f3_c2e0);
}

#[test]
fn values_get_the_representatives_of_the_release() {
    let (mut random, mut digest) = (Random(2), Digest::new());
    for _ in 0..CASES {
        let signature = random.signature();
        let colour = |random: &mut Random| Colour::new(random.below(signature.colour_count() + 1));
        let most = random.below(4);
        let set = |random: &mut Random| random.some::<_, BTreeSet<_>>(most, colour);
        let data = |random: &mut Random| random.pick([0, 0, 1, 127, 128, 1 << 40, u64::MAX]);
        let array = ColourArray::from_fn(&signature, ClassId::new(0), |_| {
            let pointer = (random.below(4) < most).then(|| colour(&mut random));
            (
                pointer,
                set(&mut random),
                random.some::<_, Vec<_>>(most, data),
            )
        });
        let bag: Bag<_> = random.some(2 * most, |random| {
            (colour(random), random.pick(["", "a longer text"]))
        });
        let map: BTreeMap<_, _> =
            random.some(most, |random| ((colour(random), set(random)), set(random)));
        let value = (
            random.some::<_, Vec<_>>(most, colour),
            array,
            bag,
            map,
            random.some::<_, Vec<_>>(1, colour),
        );
        digest.add_symmetry(
            Canonicalizer::new(&signature)
                .representative(&value)
                .symmetry(),
        );
    }
    assert_eq!(digest.0, 0x5e3e_a147_6109_16aa);
}
