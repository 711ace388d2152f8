//! Symmetric states have one canonical form, which is the image of each under the symmetry returned.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use petrisynth::canon::{Canonicalizer, Colour, ColourClass, Signature, State, Symmetry};

/// The largest group whose orbits are counted by brute force.
const SMALL_GROUP: u64 = 120;

fuzz_target!(|bytes: &[u8]| {
    let _ = exercise(&mut Unstructured::new(bytes));
});

fn exercise(bytes: &mut Unstructured) -> Result<()> {
    let (signature, colours) = signature(bytes)?;
    let (disguise, pattern) = (symmetry(&signature, bytes)?, symmetry(&signature, bytes)?);
    let state = state(&colours, &pattern, bytes)?;
    let mut disguised = State::new();
    for (tag, tuple) in facts(&state.permuted(&disguise)).iter().rev() {
        disguised.insert(*tag, tuple);
    }

    let mut canonicalizer = Canonicalizer::new(&signature);
    let [first, second] = [&state, &disguised].map(|state| {
        let canonical = canonicalizer.canonicalize(state);
        let images = canonical.symmetry().images().iter().copied();
        let symmetry = Symmetry::from_images(&signature, images).expect("it is in the group");
        let image = facts(&state.permuted(&symmetry));
        assert_eq!(facts(&canonical.to_state()), image);
        for generator in canonical.stabiliser_generators() {
            assert_eq!(facts(&state.permuted(&generator)), facts(state));
        }
        (image, canonical.form().to_vec(), canonical.orbit_size())
    });
    assert_eq!(first, second);

    if (signature.symmetry_count().to_u64()).is_some_and(|count| count <= SMALL_GROUP) {
        let images = signature.symmetries().map(|s| facts(&state.permuted(&s)));
        let orbit: std::collections::BTreeSet<_> = images.collect();
        assert_eq!(first.2.to_u64(), Some(orbit.len() as u64));
    }
    Ok(())
}

fn facts(state: &State) -> Vec<(u64, Vec<Colour>)> {
    let mut facts: Vec<_> = state.facts().map(|(tag, t)| (tag, t.to_vec())).collect();
    facts.sort();
    facts
}

fn signature(bytes: &mut Unstructured) -> Result<(Signature, Vec<Colour>)> {
    let mut classes = Vec::new();
    for _ in 0..bytes.int_in_range(1..=3)? {
        let size = bytes.int_in_range(1..=16)?;
        let class = match bytes.int_in_range(0..=2)? {
            0 | 1 => ColourClass::unordered(size),
            _ => ColourClass::cyclic(size),
        };
        let labels = if bytes.arbitrary()? {
            bytes.arbitrary::<u16>()?
        } else {
            0
        };
        classes.push(class.with_static_subclasses((0..size).map(|bit| labels >> bit & 1)));
    }
    let signature = Signature::new(classes).expect("the classes are small and not empty");
    let colours = signature.colours().collect();
    Ok((signature, colours))
}

/// A product of rotations and swaps. Those that are no symmetries are left out.
fn symmetry(signature: &Signature, bytes: &mut Unstructured) -> Result<Symmetry> {
    let mut symmetry = Symmetry::identity(signature);
    for class in signature.classes() {
        let members: Vec<_> = signature.colours_of(class).map(Colour::index).collect();
        let rounds = if signature.is_cyclic(class) {
            1
        } else {
            members.len()
        };
        for round in 0..rounds {
            let mut images = symmetry.images().to_vec();
            let (own, step) = (
                &mut images[members[0]..][..members.len()],
                bytes.choose_index(members.len())?,
            );
            if signature.is_cyclic(class) {
                own.rotate_left(step);
            } else {
                own.swap(round, step);
            }
            symmetry = Symmetry::from_images(signature, images).unwrap_or(symmetry);
        }
    }
    Ok(symmetry)
}

/// Facts, many of them with their images under `pattern`: regular states are the hard ones.
fn state(colours: &[Colour], pattern: &Symmetry, bytes: &mut Unstructured) -> Result<State> {
    let mut state = State::new();
    while !bytes.is_empty() && state.fact_count() < 200 {
        let tag = *bytes.choose(&[0, 0, 1, 2, 300, u64::MAX])?;
        let arity = *bytes.choose(&[2, 2, 2, 1, 3, 0, 5])?;
        let start = (0..arity).map(|_| bytes.choose(colours).copied());
        let start: Vec<_> = start.collect::<Result<_>>()?;
        let mut tuple = start.clone();
        for _ in 0..*bytes.choose(&[1, 48])? {
            state.insert(tag, &tuple);
            tuple = tuple.iter().map(|&colour| pattern.apply(colour)).collect();
            if tuple == start {
                break;
            }
        }
    }
    Ok(state)
}
