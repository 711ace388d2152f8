//! The images of counterexamples under the game's symmetries.
//!
//! An image of a lost play is lost too. Where each player has variables of its own, the images teach
//! the others what one has had to learn, and they cost far less than a search for each.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::{Colour, Meter, RepresentedNet, Signature, Stopped, Symmetry};

use crate::counterexample::Counterexample;
use crate::hash::hash;
use crate::tuning::{IMAGE_STEPS, MOST_IMAGES};

/// The counterexamples, and as many of their images as can be learned in about so many steps.
pub(super) fn with_images(
    found: Vec<Counterexample>,
    net: &RepresentedNet,
    steps: u64,
    seed: usize,
    meter: &Meter<'_>,
) -> Result<Vec<Counterexample>, Stopped> {
    let signature = net.signature();
    let order = signature.symmetry_count().to_u64();
    let Some(order @ 2..=MOST_IMAGES) = order else {
        return Ok(found);
    };
    let firings: usize = found.iter().map(|lost| 1 + lost.play.steps().len()).sum();
    let cost = IMAGE_STEPS * firings + signature.colour_count();
    // Twice as many draws as there are symmetries meet most of them.
    let draws = (steps / cost as u64).min(2 * order) as usize;
    let mut all = IndexSet::<_, RandomState>::from_iter(found.iter().cloned());
    for symmetry in (0..draws).filter_map(|draw| some_symmetry(signature, [seed, draw])) {
        meter.charge(8 * firings + 5 * signature.colour_count())?;
        all.extend(found.iter().map(|lost| lost.permuted(net, &symmetry)));
    }
    Ok(all.into_iter().collect())
}

/// Shuffles each static subclass and rotates each ring, as the seed has it. Gives `None` for a rotation
/// that the ring does not have.
fn some_symmetry(signature: &Signature, seed: [usize; 2]) -> Option<Symmetry> {
    let luck = |colour: Colour| hash(seed.into_iter().chain([colour.index()])) as u32 as usize;
    let mut images = Vec::from_iter(signature.colours());
    for class in signature.classes() {
        let mut subclasses = vec![Vec::new(); signature.static_subclass_count(class)];
        for colour in signature.colours_of(class) {
            if signature.is_cyclic(class) {
                let ring = &mut images[colour.index()..][..signature.class_size(class)];
                ring.rotate_left(luck(colour) % ring.len());
                break;
            }
            let alike = &mut subclasses[signature.static_subclass(colour)];
            alike.push(colour.index());
            images.swap(colour.index(), alike[luck(colour) % alike.len()]);
        }
    }
    Symmetry::from_images(signature, images).ok()
}
