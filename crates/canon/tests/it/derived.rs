//! `#[derive(Symmetric)]`, against `symmetric!` and against renaming by hand.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::marker::PhantomData;
use std::time::Duration;

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{Bag, Canonicalizer, Colour, Symmetric, Symmetry, symmetric};
use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;

use crate::support::{orbit_size, panic_message, seeded, unordered};

/// Another crate's id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Id(usize);

impl From<usize> for Id {
    fn from(index: usize) -> Self {
        Self(index)
    }
}

impl From<Id> for usize {
    fn from(id: Id) -> Self {
        id.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Symmetric)]
#[symmetric(colour = Id)]
struct Node {
    leader: Option<Id>,
    ballots: BTreeMap<Id, Vec<(u8, Id)>>,
    #[symmetric(colour = u16)]
    quorum: BTreeSet<u16>,
    #[symmetric(plain)]
    timeout: Duration,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Symmetric)]
struct Cluster(#[symmetric(via = AsArray)] Vec<Node>);

fn cluster() -> impl Strategy<Value = Cluster> {
    let id = || (0..3usize).prop_map(Id);
    let parts = (
        proptest::option::weighted(0.2, id()),
        prop_oneof![4 => Just(BTreeMap::new()), 1 => btree_map(id(), vec((0..2u8, id()), 0..2), 1)],
        prop_oneof![4 => Just(BTreeSet::new()), 1 => btree_set(0..3u16, 1..3)],
        (0..2u64).prop_map(Duration::from_millis),
    );
    let node = parts.prop_map(|(leader, ballots, quorum, timeout)| Node {
        leader,
        ballots,
        quorum,
        timeout,
    });
    vec(node, 3).prop_map(Cluster)
}

fn renamed_by_hand(Cluster(nodes): &Cluster, symmetry: &Symmetry) -> Cluster {
    let image = |index: usize| symmetry.images()[index].index();
    let id = |Id(index)| Id(image(index));
    let mut images = nodes.clone();
    for (index, node) in nodes.iter().enumerate() {
        let ballots = node.ballots.iter().map(|(&voter, ballots)| {
            (
                id(voter),
                ballots.iter().map(|&(round, of)| (round, id(of))).collect(),
            )
        });
        images[image(index)] = Node {
            leader: node.leader.map(id),
            ballots: ballots.collect(),
            quorum: node
                .quorum
                .iter()
                .map(|&member| image(member.into()) as u16)
                .collect(),
            timeout: node.timeout,
        };
    }
    Cluster(images)
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Symmetric)]
enum Derived {
    Ping { from: Colour, r#to: Colour },
    Vote(Colour, u8),
    Reset,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Named {
    Ping { from: Colour, to: Colour },
    Vote(Colour, u8),
    Reset,
}

symmetric! { enum Named { Ping { from, to }, Vote(voter, round), Reset } }

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn foreign_ids_are_renamed_and_an_orbit_has_one_representative(cluster in cluster()) {
        let signature = unordered(&[3]);
        for symmetry in signature.symmetries() {
            prop_assert_eq!(cluster.permuted(&symmetry), renamed_by_hand(&cluster, &symmetry));
        }
        orbit_size(&signature, &cluster);
    }

    #[test]
    fn both_macros_pick_the_same_representative(parts in vec((0..3u8, 0..4usize, 0..4usize), 0..5)) {
        let messages = parts.iter().map(|&(kind, a, b)| match (kind, Colour::new(a), Colour::new(b)) {
            (0, from, to) => (Derived::Ping { from, to }, Named::Ping { from, to }),
            (1, voter, _) => (Derived::Vote(voter, b as u8), Named::Vote(voter, b as u8)),
            _ => (Derived::Reset, Named::Reset),
        });
        let (derived, named): (Bag<_>, Bag<_>) = messages.unzip();
        let signature = unordered(&[4]);
        orbit_size(&signature, &derived);
        let mut canonicalizer = Canonicalizer::new(&signature);
        let symmetry = canonicalizer.representative(&derived).symmetry().clone();
        prop_assert_eq!(canonicalizer.representative(&named).symmetry(), &symmetry);
    }
}

#[test]
fn generic_types_ask_only_for_what_their_fields_need() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Symmetric)]
    struct Network<'a, M, Note, I: Iterator, const N: usize>
    where
        I::Item: Copy,
    {
        messages: Bag<M>,
        recent: [I::Item; N],
        name: &'a str,
        #[symmetric(plain)]
        note: Note,
    }

    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Symmetric)]
    enum List<T> {
        Empty,
        More(T, Box<List<T>>),
    }

    #[derive(Symmetric)]
    enum Never {}

    #[derive(Symmetric)]
    struct Marker<T>(#[symmetric(plain)] PhantomData<T>, Option<Never>);

    let [a, b, c] = [0, 1, 2].map(Colour::new);
    let network = Network::<_, _, std::vec::IntoIter<Colour>, 1> {
        messages: Bag::from_iter([a, b]),
        recent: [c],
        name: "lossy",
        note: Reverse(1),
    };
    let list = List::More(a, Box::new(List::More(b, Box::new(List::Empty))));
    let mut canonicalizer = Canonicalizer::new(&unordered(&[4]));
    let sizes = [
        canonicalizer.representative(&network).orbit_size(),
        canonicalizer.representative(&list).orbit_size(),
        canonicalizer
            .representative(&Marker::<f64>(PhantomData, None))
            .orbit_size(),
    ];
    assert_eq!(sizes.map(|size| size.to_u64()), [12, 12, 1].map(Some));
}

#[test]
fn plain_data_is_compared_in_full() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Symmetric)]
    struct Plain(#[symmetric(plain)] (Vec<u8>, String, i128));

    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Symmetric)]
    struct Each(#[symmetric(via = AsArray)] [Plain; 4]);

    let parts = [
        (&b"ab"[..], "", 0),
        (b"a", "b", 0),
        (b"a", "b", 1 << 100),
        (b"a", "b", 0),
    ];
    let each = Each(parts.map(|(bytes, text, number)| Plain((bytes.into(), text.into(), number))));
    assert_eq!(orbit_size(&unordered(&[4]), &each), 12);
}

#[test]
fn ids_are_found_in_hashed_containers() {
    #[derive(Debug, PartialEq, Symmetric)]
    #[symmetric(colour = Id)]
    struct Peers(HashMap<Id, HashSet<Id>>);

    let peers = |key, member| Peers([(Id(key), [Id(member)].into())].into());
    let swap = unordered(&[2]).symmetries().last().unwrap();
    assert_eq!(peers(0, 1).permuted(&swap), peers(1, 0));
}

#[test]
fn an_id_that_is_no_colour_is_refused() {
    #[derive(Symmetric)]
    struct Owner(#[symmetric(colour = i8)] i8);

    let mut canonicalizer = Canonicalizer::new(&unordered(&[2]));
    let message = panic_message(|| canonicalizer.representative(&Owner(-1)).to_value());
    assert_eq!(message, "an id of type i8 is no index");
}
