//! A few symmetries that generate all those of a signature.

use petrisynth_net::{Colour, Signature, Symmetry};

/// For a cyclic class its least rotation; for each subclass of another, a swap and a full cycle.
pub(crate) fn generators(signature: &Signature) -> Vec<Symmetry> {
    // The symmetry, if it is one, that takes each of these colours to the one `by` further on.
    let shift = |colours: &[Colour], by: usize| {
        let mut images: Vec<_> = signature.colours().collect();
        for (colour, &image) in colours.iter().zip(colours.iter().cycle().skip(by)) {
            images[colour.index()] = image;
        }
        Symmetry::from_images(signature, images).ok()
    };
    let mut generators = Vec::new();
    for class in signature.classes() {
        let mut colours: Vec<_> = signature.colours_of(class).collect();
        if signature.is_cyclic(class) {
            let mut divisors = (1..colours.len()).filter(|by| colours.len() % by == 0);
            generators.extend(divisors.find_map(|by| shift(&colours, by)));
            continue;
        }
        let subclass = |colour: &Colour| signature.static_subclass(*colour);
        colours.sort_by_key(subclass);
        for colours in colours.chunk_by(|a, b| subclass(a) == subclass(b)) {
            if colours.len() > 1 {
                generators.extend(shift(&colours[..2], 1));
            }
            if colours.len() > 2 {
                generators.extend(shift(colours, 1));
            }
        }
    }
    generators
}
