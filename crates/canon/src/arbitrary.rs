//! Generators for the crate proptest, which shrink towards fewer classes, colours and facts.
//!
//! ```
//! use petrisynth_canon::{Canonicalizer, arbitrary};
//! use proptest::prelude::*;
//!
//! let cases = arbitrary::signature(2, 5).prop_flat_map(|signature| {
//!     (arbitrary::state(&signature, 8), arbitrary::symmetry(&signature), Just(signature))
//! });
//! proptest!(|((state, symmetry, signature) in cases)| {
//!     let mut canonicalizer = Canonicalizer::new(&signature);
//!     let canonical = canonicalizer.canonicalize(&state).to_state();
//!     let image = state.permuted(&symmetry);
//!     prop_assert_eq!(canonicalizer.canonicalize(&image).to_state(), canonical);
//! });
//! ```

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{Colour, ColourClass, Signature, State, Symmetry};

/// Signatures of 1 to `max_classes` classes with 1 to `max_size` colours each: unordered and
/// cyclic, some of them divided into static subclasses. A bound of 0 counts as 1.
pub fn signature(max_classes: usize, max_size: usize) -> impl Strategy<Value = Signature> + use<> {
    let labels = proptest::option::weighted(0.3, vec(0..3u8, 1..=max_size.max(1)));
    let class = (1..=max_size.max(1), proptest::bool::weighted(0.3), labels);
    let class = class.prop_map(|(size, cyclic, labels)| {
        let class = ColourClass::new(size, cyclic);
        // Labels that repeat leave a ring some of its rotations.
        class.with_static_subclasses(labels.unwrap_or(vec![0]).into_iter().cycle().take(size))
    });
    vec(class, 1..=max_classes.max(1))
        .prop_filter_map("too many colours", |classes| Signature::new(classes).ok())
}

/// Symmetries of a signature, which shrink towards the identity.
pub fn symmetry(signature: &Signature) -> impl Strategy<Value = Symmetry> + use<> {
    let signature = signature.clone();
    vec(any::<Index>(), signature.colour_count()).prop_map(move |choices| {
        let mut images: Vec<_> = signature.colours().collect();
        for block in signature.blocks() {
            for (position, colour) in block.iter().enumerate() {
                let other = position + choices[colour.index()].index(block.len() - position);
                images.swap(colour.index(), block[other].index());
            }
        }
        for ring in signature.rings() {
            let steps = choices[ring.start as usize].index(ring.rotation_count() as usize);
            images[ring.indices()].rotate_left(steps * ring.step as usize);
        }
        Symmetry {
            images,
            signature: Some(signature.clone()),
        }
    })
}

/// States of up to `max_facts` facts, with three tags and tuples of up to four colours.
pub fn state(signature: &Signature, max_facts: usize) -> impl Strategy<Value = State> + use<> {
    let count = signature.colour_count();
    let colour = (0..count.max(1)).prop_map(Colour::new);
    let longest = if count == 0 { 0 } else { 4 };
    let tuple = prop_oneof![
        3 => vec(colour.clone(), longest / 4..=longest / 2),
        1 => vec(colour, 0..=longest),
    ];
    vec((0..3u64, tuple), 0..=max_facts).prop_map(State::from_iter)
}

/// States with symmetries of their own, which [`state`] seldom makes: up to `max_facts` facts, and
/// all their images under one or two symmetries. A state stops growing at about 1,000 facts.
pub fn symmetric_state(
    signature: &Signature,
    max_facts: usize,
) -> impl Strategy<Value = State> + use<> {
    (state(signature, max_facts), vec(symmetry(signature), 1..=2)).prop_map(|(seed, symmetries)| {
        let mut pending: Vec<_> = seed
            .facts()
            .map(|(tag, tuple)| (tag, tuple.to_vec()))
            .collect();
        let mut facts = std::collections::BTreeSet::new();
        while facts.len() < 1000
            && let Some((tag, tuple)) = pending.pop()
        {
            if facts.insert((tag, tuple.clone())) {
                let image =
                    |symmetry: &Symmetry| tuple.iter().map(|&c| symmetry.apply(c)).collect();
                pending.extend(symmetries.iter().map(|symmetry| (tag, image(symmetry))));
            }
        }
        facts.into_iter().collect()
    })
}
