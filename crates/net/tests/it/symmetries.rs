//! The symmetries that are found: all are true, and none of the right shape is missed.

use petrisynth_net::{Colour, Comparison, Guard, Term, arbitrary};
use proptest::prelude::*;

use crate::brute_force::Unfolded;
use crate::models::{Sketch, represent};
use crate::{Outcome, seeded};

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn each_symmetry_is_an_automorphism(symmetric in prop_oneof![arbitrary::symmetric_net(), arbitrary::game()]) {
        let (net, unfolded) = (represent(&symmetric), Unfolded::new(&symmetric));
        for symmetry in net.signature().symmetries() {
            prop_assert!(unfolded.is_kept_by(|colour| symmetry.apply(colour)));
            let image = |tuple: &[Colour]| Vec::from_iter(tuple.iter().map(|&colour| symmetry.apply(colour)));
            for p in net.pt().places() {
                let (origin, tuple) = net.place_origin(p);
                prop_assert_eq!(net.place_origin(net.permute_place(&symmetry, p)), (origin, &image(tuple)[..]));
            }
            for t in net.pt().transitions() {
                let (origin, mode) = net.transition_origin(t);
                prop_assert_eq!(net.transition_origin(net.permute_transition(&symmetry, t)), (origin, &image(mode)[..]));
            }
        }
    }

    #[test]
    fn each_class_gets_the_larger_of_its_two_groups(symmetric in arbitrary::symmetric_net()) {
        let (net, unfolded) = (represent(&symmetric), Unfolded::new(&symmetric));
        let mut expected = 1;
        for class in symmetric.classes() {
            let in_place = symmetric.places().any(|p| symmetric.place_sort(p).contains(&class));
            let in_mode = symmetric.transitions().flat_map(|t| symmetric.mode_variables(t)).any(|&x| symmetric.class_of(x) == class);
            let colours: Vec<_> = symmetric.colours_of(class).collect();
            let is_kept = |rearrange: &dyn Fn(&mut Vec<Colour>)| {
                let mut images = colours.clone();
                rearrange(&mut images);
                unfolded.is_kept_by(|c| colours.iter().position(|&d| d == c).map_or(c, |at| images[at]))
            };
            let size = colours.len();
            let rotations = (0..size).filter(|&step| is_kept(&|images| images.rotate_left(step))).count();
            let swaps = (0..size).map(|b| (0..=b).filter(|&a| is_kept(&|images| images.swap(a, b))).count());
            if in_place || in_mode {
                expected *= rotations.max(swaps.product()) as u64;
            }
        }
        prop_assert_eq!(net.signature().symmetry_count().to_u64(), Some(expected));
    }
}

/// The order of the group of a net over six colours.
fn order(finish: impl FnOnce(&mut Sketch) -> Outcome) -> u64 {
    let mut sketch = Sketch::new(6).unwrap();
    finish(&mut sketch).unwrap();
    sketch
        .represent()
        .signature()
        .symmetry_count()
        .to_u64()
        .unwrap()
}

fn mark(s: &mut Sketch, numbers: &[usize]) -> Outcome {
    let tokens = s.sum(numbers);
    s.builder.add_initial_tokens(s.p, tokens)?;
    Ok(())
}

#[test]
fn a_cyclic_class_is_a_ring_only_if_successors_are_taken() {
    assert_eq!(order(|s| s.step(s.x, s.x, Guard::TRUE)), 720);
    assert_eq!(order(|s| s.step(s.x, s.x.succ(), Guard::TRUE)), 6);
    assert_eq!(
        order(|s| s.step(s.x, s.y, Guard::equal(s.y, s.x.pred().pred()))),
        6
    );
}

#[test]
fn constants_divide_a_class() {
    assert_eq!(order(|s| s.step(s.x, s.c(1), Guard::TRUE)), 120);
    assert_eq!(order(|s| mark(s, &[1, 4])), 2 * 24);
    assert_eq!(order(|s| mark(s, &[1, 2, 3, 4, 5, 6, 6])), 120);
    assert_eq!(
        order(|s| s.step(s.x, Term::All(s.class) - s.c(2), Guard::TRUE)),
        120
    );
}

#[test]
fn constants_on_a_ring_leave_the_rotations_that_keep_them() {
    for (marked, rotations) in [
        (&[1][..], 1),
        (&[1, 2], 1),
        (&[2, 5], 2),
        (&[1, 3, 5], 3),
        (&[1, 2, 3, 4, 5, 6], 6),
    ] {
        assert_eq!(
            order(|s| s.step(s.x, s.x.succ(), Guard::TRUE).and(mark(s, marked))),
            rotations
        );
    }
}

#[test]
fn the_order_divides_at_a_constant_and_fixes_all_between_variables() {
    assert_eq!(
        order(|s| s.step(s.x, s.x, Guard::compare(s.x, Comparison::Less, s.c(3)))),
        2 * 24
    );
    assert_eq!(
        order(|s| s.step(s.x, s.y, Guard::compare(s.x, Comparison::Less, s.y))),
        1
    );
}

#[test]
fn naming_every_colour_divides_nothing() {
    const ALL: &[usize] = &[3, 1, 2, 6, 5, 4];
    assert_eq!(order(|s| mark(s, ALL)), 720);
    assert_eq!(order(|s| s.step(s.x, s.sum(ALL) - s.x, Guard::TRUE)), 720);
    let in_tuples = |s: &mut Sketch| {
        let pairs = s.builder.add_place("R", &[s.class, s.class])?;
        let row = Term::Sum(
            ALL.iter()
                .map(|&number| (s.x, s.c(number)).into())
                .collect(),
        );
        let t = s.builder.add_transition("t");
        s.builder.add_input(t, pairs, row)?;
        Ok(())
    };
    assert_eq!(order(in_tuples), 720);
}

#[test]
fn constants_that_spell_out_a_ring_make_one() {
    let ring = |s: &mut Sketch| {
        let next = s.builder.add_place("Next", &[s.class, s.class])?;
        let links = Term::Sum(
            (1..=6)
                .map(|number| (s.c(number), s.c(number % 6 + 1)).into())
                .collect(),
        );
        s.builder.add_initial_tokens(next, links)?;
        Ok(())
    };
    assert_eq!(order(ring), 6);
}

#[test]
fn many_small_blocks_are_all_found() -> Outcome {
    let mut s = Sketch::new(400)?;
    for first in 1..=200 {
        s.step(s.sum(&[first, first + 200]), s.x, Guard::TRUE)?;
    }
    assert_eq!(
        s.represent().signature().static_subclass_count(s.class),
        200
    );
    Ok(())
}
