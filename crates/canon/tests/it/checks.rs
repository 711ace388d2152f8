//! The symmetry check, on right models and on the mistakes that people make.

use std::collections::BTreeSet;

use petrisynth_canon::adapter::{Adapter, AsArray, AsColour};
use petrisynth_canon::{
    BrokenLaw, ClassId, Colour, Description, Step, Symmetric, Symmetry, SymmetryCheck,
};

use crate::support::{panic_message, ring, unordered};

/// A type's two methods, one of which has the mistake with this number.
enum Mistaken<const MISTAKE: u8> {}

const NONE: u8 = 0;
const RESETS_A_COUNTER: u8 = 1;
const APPLIES_THE_INVERSE: u8 = 2;
const KEEPS_THE_OWNER: u8 = 3;
const HIDES_THE_OWNER: u8 = 4;
const HIDES_THE_COUNTERS: u8 = 5;

type Lock = (Colour, Vec<u8>);

impl<const MISTAKE: u8> Adapter<Lock> for Mistaken<MISTAKE> {
    fn describe((owner, counters): &Lock, description: &mut Description) {
        if MISTAKE != HIDES_THE_OWNER {
            owner.describe(description);
        }
        if MISTAKE != HIDES_THE_COUNTERS {
            <AsArray>::describe(counters, description);
        }
    }

    fn permuted((owner, counters): &Lock, symmetry: &Symmetry) -> Lock {
        let moved = |symmetry: &Symmetry| <AsArray>::permuted(counters, symmetry);
        match MISTAKE {
            RESETS_A_COUNTER => (symmetry.apply(*owner), vec![0; counters.len()]),
            APPLIES_THE_INVERSE => (symmetry.apply(*owner), moved(&symmetry.inverse())),
            KEEPS_THE_OWNER => (*owner, moved(symmetry)),
            _ => (symmetry.apply(*owner), moved(symmetry)),
        }
    }
}

fn broken_law<const MISTAKE: u8>() -> Option<BrokenLaw<Lock>> {
    let check = SymmetryCheck::<_, Mistaken<MISTAKE>>::via(&unordered(&[3]));
    let outcome = check.run([(Colour::new(0), vec![0, 0, 1])]);
    outcome.err().map(|error| error.law().clone())
}

#[test]
fn each_mistake_in_a_type_breaks_its_law() {
    assert_eq!(broken_law::<NONE>(), None);
    assert_eq!(broken_law::<RESETS_A_COUNTER>(), Some(BrokenLaw::Identity));
    assert!(matches!(
        broken_law::<APPLIES_THE_INVERSE>(),
        Some(BrokenLaw::Composition(_))
    ));
    assert_eq!(
        broken_law::<KEEPS_THE_OWNER>(),
        Some(BrokenLaw::Description)
    );
    assert_eq!(broken_law::<HIDES_THE_OWNER>(), Some(BrokenLaw::Omission));
    assert_eq!(
        broken_law::<HIDES_THE_COUNTERS>(),
        Some(BrokenLaw::Omission)
    );
}

#[test]
fn sets_of_sets_pass_with_their_whole_orbit() {
    let set = |members: [usize; 2]| BTreeSet::from(members.map(Colour::new));
    let pairs = BTreeSet::from([set([0, 1]), set([2, 3])]);
    for (signature, orbit_size) in [(unordered(&[5]), 15), (ring(4), 2)] {
        let coverage = SymmetryCheck::new(&signature).run([pairs.clone()]).unwrap();
        assert_eq!(
            (coverage.value_count(), coverage.is_complete()),
            (orbit_size, true)
        );
    }
}

#[test]
fn a_token_that_goes_round_is_symmetric_on_a_ring_only() {
    let pass = |&holder: &usize| [(holder + 1) % 4];
    let run = |signature| {
        SymmetryCheck::<_, AsColour>::via(&signature)
            .with_successors(pass)
            .run([0])
    };
    assert_eq!(run(ring(4)).unwrap().value_count(), 4);
    assert_eq!(
        run(unordered(&[4])).unwrap_err().to_string(),
        "0 has a step to 1, but their images under Symmetry[c1, c0, c2, c3] have none"
    );
}

#[test]
fn a_step_that_only_the_image_has_is_found_at_once() {
    let step = |&holder: &usize| (holder == 1).then_some(1);
    let check = SymmetryCheck::<_, AsColour>::via(&ring(3)).with_successors(step);
    let error = check.with_max_values(1).run([0]).unwrap_err();
    assert_eq!((error.value(), error.law()), (&1, &BrokenLaw::Successor(1)));
    assert_eq!(error.symmetry().apply(Colour::new(1)), Colour::new(0));
}

#[test]
fn an_id_kept_as_data_shows_in_the_steps() {
    // The second part is meant to be the last owner, but is not renamed.
    let signature = unordered(&[2]);
    let hand_over = |&(owner, _): &(Colour, usize)| [(signature.successor(owner), owner.index())];
    let check = SymmetryCheck::new(&signature).with_successors(hand_over);
    let error = check.run([(Colour::new(0), 0)]).unwrap_err();
    assert!(matches!(error.law(), BrokenLaw::Successor(_)));
}

#[test]
fn a_property_may_not_name_a_process() {
    let check = SymmetryCheck::new(&unordered(&[4]))
        .with_property("someone owns it", Option::is_some)
        .with_property("the last owns it", |&owner| owner == Some(Colour::new(3)));
    let error = check.run([None, Some(Colour::new(0))]).unwrap_err();
    assert_eq!(error.law(), &BrokenLaw::Property("the last owns it".into()));
}

#[test]
fn an_endless_model_is_checked_up_to_the_limit() {
    let check = SymmetryCheck::new(&ring(2)).with_successors(|&clock: &u64| [clock + 1]);
    let coverage = check.with_max_values(50).run([0]).unwrap();
    assert_eq!(
        (coverage.value_count(), coverage.is_complete()),
        (50, false)
    );
}

#[test]
fn a_value_of_a_larger_instance_is_refused() {
    let message = panic_message(|| SymmetryCheck::new(&ring(3)).run([Colour::new(4)]));
    assert_eq!(
        message,
        "colour 4 does not fit the signature, which has 3 colours"
    );
}

#[test]
fn the_process_of_a_step_must_move_with_it() {
    let signature = unordered(&[3]);
    let run = |process: fn(Colour) -> Colour| {
        let steps = move |&holder: &Colour| [Step::new((), holder).by(process(holder))];
        SymmetryCheck::new(&signature)
            .with_steps(steps)
            .run([Colour::new(0)])
    };
    assert_eq!(run(|holder| holder).unwrap().value_count(), 3);
    let error = run(|_| Colour::new(0)).unwrap_err();
    assert_eq!(error.law(), &BrokenLaw::Process(Colour::new(0)));
}

#[test]
fn a_property_of_each_process_may_not_compare_ids() {
    let check = SymmetryCheck::new(&unordered(&[3]))
        .with_property_for_each("owns", ClassId::new(0), |&owner: &Colour, own| own == owner)
        .with_property_for_each("is below", ClassId::new(0), |&owner, own| own < owner);
    let error = check.run([Colour::new(0)]).unwrap_err();
    assert_eq!(error.law(), &BrokenLaw::Property("is below".into()));
}
