//! Canonical values of a user's types, against brute force over the group.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::num::NonZero;
use std::rc::Rc;

use petrisynth_canon::{
    Bag, Canonicalizer, ClassId, Colour, ColourArray, ColourClass, Signature, Symmetric, symmetric,
};
use proptest::collection::{btree_map, btree_set, vec, vec_deque};
use proptest::prelude::*;

use crate::support::{orbit_size, seeded, state, unordered};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Message {
    Ping { from: Colour, to: Colour },
    Quorum(BTreeSet<Colour>, bool),
    Note(String, u64),
    Reset,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Process(Option<Colour>, BTreeSet<Colour>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct System {
    processes: ColourArray<Process>,
    queue: VecDeque<Colour>,
    network: Bag<Message>,
    votes: BTreeMap<BTreeSet<Colour>, Bag<Colour>>,
}

symmetric! {
    enum Message { Ping { from, to }, Quorum(members, decided), Note(text, round), Reset }
    struct Process(parent, peers);
    struct System { processes, queue, network, votes }
}

fn signature() -> Signature {
    Signature::new([ColourClass::cyclic(2), ColourClass::unordered(3)]).unwrap()
}

/// Mostly empty parts, so that a single one often decides the symmetry. Colour 5 is a constant.
fn system() -> impl Strategy<Value = System> {
    let colour = || (0..6usize).prop_map(Colour::new);
    let set = || btree_set(colour(), 0..3);
    let message = prop_oneof![
        (colour(), colour()).prop_map(|(from, to)| Message::Ping { from, to }),
        (set(), any::<bool>()).prop_map(|(members, decided)| Message::Quorum(members, decided)),
        (0..2u64).prop_map(|round| Message::Note("longer than a tag".into(), round)),
        Just(Message::Reset),
    ];
    let process = prop_oneof![
        6 => Just(Process(None, BTreeSet::new())),
        1 => (proptest::option::of(colour()), set()).prop_map(|(parent, peers)| Process(parent, peers)),
    ];
    let votes = btree_map(set(), vec(colour(), 0..3).prop_map(Bag::from_iter), 0..2);
    (
        vec(process, 3),
        vec_deque(colour(), 0..2),
        vec(message, 0..4),
        votes,
    )
        .prop_map(|(processes, queue, network, votes)| {
            let process = |colour: Colour| processes[colour.index() - 2].clone();
            let processes = ColourArray::from_fn(&signature(), ClassId::new(1), process);
            System {
                processes,
                queue,
                network: network.into_iter().collect(),
                votes,
            }
        })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn an_orbit_has_one_representative(system in system()) {
        orbit_size(&signature(), &system);
    }
}

#[test]
fn nesting_is_not_flattened() {
    let set = |members: [usize; 2]| BTreeSet::from(members.map(Colour::new));
    let signature = unordered(&[4]);
    assert_eq!(
        orbit_size(&signature, &BTreeSet::from([set([0, 1]), set([2, 3])])),
        3
    );
    assert_eq!(orbit_size(&signature, &[set([0, 1]), set([2, 3])]), 6);
    assert_eq!(
        orbit_size(
            &signature,
            &Bag::from_iter([set([0, 1]), set([2, 3]), set([0, 1])])
        ),
        6
    );
    let ring = Signature::new([ColourClass::cyclic(4)]).unwrap();
    assert_eq!(
        orbit_size(&ring, &BTreeSet::from([set([0, 1]), set([2, 3])])),
        2
    );
}

#[test]
fn long_data_is_compared_in_full() {
    let signature = unordered(&[3]);
    let array = |values: [u128; 3]| {
        ColourArray::from_fn(&signature, ClassId::new(0), |c| values[c.index()])
    };
    assert_eq!(
        orbit_size(&signature, &array([u128::MAX, u128::MAX, u128::MAX >> 1])),
        3
    );
    assert_eq!(orbit_size(&signature, &array([1 << 100, 1 << 101, 0])), 6);
}

#[test]
fn an_array_moves_its_values_and_renames_them() {
    let signature = Signature::new([ColourClass::cyclic(3)]).unwrap();
    let [a, b, c] = [0, 1, 2].map(Colour::new);
    let array = ColourArray::from_fn(&signature, ClassId::new(0), |own| (own == a).then_some(b));
    let turn = signature.symmetries().nth(1).unwrap();
    assert_eq!(array.permuted(&turn).values(), [None, Some(c), None]);
    assert_eq!(array.get(Colour::new(3)), None);
}

#[test]
fn the_order_of_a_hash_set_does_not_matter() {
    let mut canonicalizer = Canonicalizer::new(&unordered(&[20]));
    let path = || (1..20).map(|next| [next - 1, next].map(Colour::new));
    let sorted = canonicalizer
        .representative(&BTreeSet::from_iter(path()))
        .to_value();
    let hashed: HashSet<_> = canonicalizer
        .representative(&path().collect::<HashSet<_>>())
        .to_value();
    assert_eq!(BTreeSet::from_iter(hashed), sorted);
}

#[test]
fn a_bag_counts_its_items() {
    let mut bag = Bag::from_iter([2, 1]);
    bag.insert(2);
    assert_eq!((bag.items(), bag.count(&2)), (&[1, 2, 2][..], 2));
    assert_eq!([bag.remove(&2), bag.remove(&3)], [true, false]);
    assert_eq!(bag.items(), [1, 2]);
    bag.extend([2, 0]);
    assert_eq!((bag.len(), bag.is_empty()), (4, false));
    assert_eq!([bag.contains(&0), bag.contains(&3)], [true, false]);
    assert_eq!(Vec::from_iter(&bag), [&0, &1, &2, &2]);
    assert_eq!(Vec::from_iter(bag), [0, 1, 2, 2]);
}

#[test]
fn an_array_lends_each_value_with_its_colour() {
    let mut array = ColourArray::from_fn(&signature(), ClassId::new(1), |_| 10);
    for (colour, value) in array.iter_mut() {
        *value += colour.index();
    }
    assert_eq!((array.len(), array.values()), (3, &[12, 13, 14][..]));
}

#[test]
fn states_hash_as_bags_of_facts() {
    let [a, b] = [(0, [0, 1]), (1, [1, 0])];
    let states = HashSet::from([state([a, b]), state([b, a]), state([a, b, b])]);
    assert_eq!(states.len(), 2);
}

proptest! {
    #![proptest_config(seeded(20))]

    /// Many of these differ only in data that stands beside no colour, or in long texts.
    #[test]
    fn forms_tell_orbits_apart(systems in vec(system(), 20)) {
        let mut canonicalizer = Canonicalizer::new(&signature());
        let (mut forms, mut values) = (BTreeSet::new(), BTreeSet::new());
        for system in &systems {
            for text in ["", "a", "a long text, at first", "a long text, at last!"] {
                for beside_a_colour in [None, Some(Colour::new(2)), Some(Colour::new(4))] {
                    let value = (beside_a_colour, text, system.clone());
                    let found = canonicalizer.representative(&value);
                    prop_assert_eq!(forms.insert(found.form().to_vec()), values.insert(found.to_value()));
                }
            }
        }
    }
}

#[test]
fn the_form_of_a_value_stays_as_it_is_stored() {
    let mut canonicalizer = Canonicalizer::new(&unordered(&[1]));
    // No extra vertex and no long text; the tag 0x01_00_05_00; a tuple of one colour.
    let form = [0, 0, 0x80, 0x8a, 0x80, 0x08, 1, 0];
    assert_eq!(
        canonicalizer.representative(&(5u8, Colour::new(0))).form(),
        form
    );
}

#[test]
fn boxed_and_borrowed_values_are_like_their_plain_kin() {
    let signature = unordered(&[4]);
    let mut canonicalizer = Canonicalizer::new(&signature);
    let colours = [3, 1, 3].map(Colour::new);
    let plain = (colours.to_vec(), String::from("text"), 7u8, colours[1]);
    let form = canonicalizer.representative(&plain).form().to_vec();

    let seven = NonZero::new(7u8).unwrap();
    let boxed = (
        Box::<[_]>::from(colours),
        Box::<str>::from("text"),
        seven,
        colours[1],
    );
    let shared = (
        Rc::<[_]>::from(colours),
        Rc::<str>::from("text"),
        seven,
        colours[1],
    );
    let borrowed = (
        Cow::from(&colours[..]),
        Cow::from("text"),
        seven,
        Cow::Borrowed(&colours[1]),
    );
    assert_eq!(canonicalizer.representative(&boxed).form(), form);
    assert_eq!(canonicalizer.representative(&shared).form(), form);
    assert_eq!(canonicalizer.representative(&borrowed).form(), form);
    assert_eq!(orbit_size(&signature, &boxed), 12);
    assert_eq!(orbit_size(&signature, &borrowed), 12);
}
