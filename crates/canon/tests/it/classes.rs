//! Integer ids in several classes: `class = K`, and the mistake of leaving it out.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use petrisynth_canon::adapter::{AsArray, AsColour, AsColourOf, AsSet};
use petrisynth_canon::{Asymmetry, BrokenLaw, Canonicalizer, ClassId, Symmetric, Symmetry};
use petrisynth_canon::{Colour, SymmetryCheck};
use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;

use crate::support::{orbit_size, panic_message, seeded, unordered};

type Cache = u8;
type Value = u8;

const VALUES: usize = 1;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
#[symmetric(colour = Cache, colour = Value, class = VALUES)]
struct System {
    #[symmetric(via = AsArray)]
    copies: Vec<Option<Value>>,
    #[symmetric(via = AsArray, class = VALUES)]
    writers: Box<[Option<Cache>]>,
    pending: BTreeMap<Cache, Cow<'static, [Value]>>,
    #[symmetric(via = AsSet<AsColour>, class = 1)]
    written: BTreeSet<u8>,
    #[symmetric(via = AsArray<AsColourOf<0>>, class = 1)]
    readers: [u8; 2],
    #[symmetric(class = 1)]
    memory: Cache,
}

fn system() -> impl Strategy<Value = System> {
    let some = |ids| proptest::option::weighted(0.3, ids);
    let pending = btree_map(0..3u8, vec(0..2u8, 0..2).prop_map(Cow::from), 0..2);
    let arrays = (vec(some(0..2u8), 3), vec(some(0..3u8), 2), [0..3u8, 0..3]);
    (arrays, pending, btree_set(0..2u8, 0..2), 0..2u8).prop_map(
        |((copies, writers, readers), pending, written, memory)| System {
            copies,
            writers: writers.into(),
            pending,
            written,
            readers,
            memory,
        },
    )
}

fn renamed_by_hand(system: &System, symmetry: &Symmetry) -> System {
    let cache = |id: u8| symmetry.images()[usize::from(id)].index() as u8;
    let value = |id: u8| symmetry.images()[usize::from(id) + 3].index() as u8 - 3;
    let mut image = system.clone();
    for id in 0..3 {
        image.copies[usize::from(cache(id))] = system.copies[usize::from(id)].map(value);
    }
    for id in 0..2 {
        image.writers[usize::from(value(id))] = system.writers[usize::from(id)].map(cache);
        image.readers[usize::from(value(id))] = cache(system.readers[usize::from(id)]);
    }
    let entry =
        |(&id, values): (_, &Cow<[u8]>)| (cache(id), values.iter().copied().map(value).collect());
    image.pending = system.pending.iter().map(entry).collect();
    image.written = system.written.iter().copied().map(value).collect();
    image.memory = value(system.memory);
    image
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn ids_and_indices_count_from_their_class(system in system()) {
        let signature = unordered(&[3, 2]);
        for symmetry in signature.symmetries() {
            prop_assert_eq!(system.permuted(&symmetry), renamed_by_hand(&system, &symmetry));
        }
        orbit_size(&signature, &system);
        prop_assert!(SymmetryCheck::new(&signature).run([system]).is_ok());
    }
}

fn refusal(sizes: &[usize], value: &impl Symmetric) -> String {
    let mut canonicalizer = Canonicalizer::strict(&unordered(sizes));
    panic_message(|| canonicalizer.representative(value).orbit_size())
}

#[test]
fn what_is_past_its_class_is_refused_by_name() {
    #[derive(Symmetric)]
    #[symmetric(colour = i8, class = 0)]
    enum Message {
        Grant { to: i8 },
        Batch(Vec<(Message, i8)>),
        Tally(#[symmetric(via = AsArray<AsColourOf<0>>, class = 1)] Vec<u8>),
    }
    let grant = |to| Message::Grant { to };
    assert_eq!(
        refusal(&[3, 2], &grant(3)),
        "id 3 does not fit class 0, which has 3 colours (in `Message::Grant.to`)"
    );
    assert_eq!(
        refusal(&[3, 2], &Message::Batch(vec![(grant(0), -1)])),
        "an id that is no index does not fit class 0, which has 3 colours (in `Message::Batch.0`)"
    );
    assert_eq!(
        refusal(&[3, 2], &Message::Tally(vec![0; 3])),
        "an array of 3 values from colour 3 on does not fit the signature, \
         whose class 1 has 2 colours from colour 3 on (in `Message::Tally.0`)"
    );
    assert_eq!(
        refusal(&[3], &Message::Tally(vec![0; 3])),
        "there is no class 1: there are 1, numbered from 0 (in `Message::Tally.0`)"
    );
}

#[test]
fn an_id_type_too_small_for_the_first_class_is_refused() {
    #[derive(Clone)]
    struct Bit(bool);

    impl From<Bit> for usize {
        fn from(bit: Bit) -> Self {
            bit.0.into()
        }
    }

    impl TryFrom<usize> for Bit {
        type Error = ();
        fn try_from(index: usize) -> Result<Self, ()> {
            (index < 2).then_some(Self(index == 1)).ok_or(())
        }
    }

    #[derive(Symmetric)]
    struct Memory(#[symmetric(colour = Bit)] Bit);

    let message = refusal(&[3, 2], &Memory(Bit(false)));
    assert!(
        message.ends_with("it may need `class = K` (in `Memory.0`)"),
        "{message}"
    );
}

/// Its values lack their class, so they are right only if they are numbered after the caches.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
#[symmetric(colour = Cache, colour = Value)]
struct Line {
    owner: Option<Cache>,
    data: Value,
}

/// Any cache may write any value. The values are numbered from `first`.
fn check_line([caches, values]: [u8; 2], first: u8, max_values: usize) -> Option<Asymmetry<Line>> {
    let writes = |_: &Line| {
        (0..caches).flat_map(move |cache| {
            let owner = Some(cache);
            (first..first + values).map(move |data| Line { owner, data })
        })
    };
    let check = SymmetryCheck::new(&unordered(&[caches.into(), values.into()]));
    let (owner, data) = (None, first);
    let check = check.with_successors(writes).with_max_values(max_values);
    check.run([Line { owner, data }]).err()
}

#[test]
fn the_check_names_the_field_that_lacks_its_class() {
    let values = ClassId::new(1);
    for (sizes, max_values) in [([3, 2], 100), ([2, 3], 100), ([3, 2], 6)] {
        let error = check_line(sizes, 0, max_values).unwrap();
        assert!(error.suspects().eq([("Line.data", values)]), "{error}");
        let hint = "; `Line.data` counts from colour 0, and may need `class = 1`";
        assert!(error.to_string().ends_with(hint), "{error}");
    }
    // With equal sizes the steps are symmetric, and either field may be meant.
    let error = check_line([2, 2], 0, 100).unwrap();
    assert_eq!(error.law(), &BrokenLaw::UnusedClass(values));
    assert!(
        error
            .suspects()
            .eq([("Line.data", values), ("Line.owner", values)])
    );
}

#[test]
fn ids_that_count_through_all_classes_pass() {
    for sizes in [[3, 2], [2, 3], [2, 2]] {
        assert_eq!(check_line(sizes, sizes[0], 100), None);
    }
}

#[test]
fn an_unused_class_is_no_fault_with_one_type_of_id() {
    let check = SymmetryCheck::<_, (AsColour, AsArray)>::via(&unordered(&[2, 2]));
    assert!(check.run([(0u8, vec![true, false])]).is_ok());
}

#[test]
fn symmetries_keep_their_signature() {
    let signature = unordered(&[3, 2]);
    let mut canonicalizer = Canonicalizer::new(&signature);
    let found = canonicalizer.representative(&());
    let mut symmetries = Vec::from_iter(found.stabiliser_generators());
    symmetries.push(found.symmetry().inverse().then(&symmetries[0]));
    symmetries.extend(Symmetry::from_images(
        &signature,
        [0, 1, 2, 4, 3].map(Colour::new),
    ));
    assert!(
        symmetries
            .iter()
            .all(|own| own.signature() == Some(&signature))
    );
}
