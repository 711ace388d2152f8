//! Dynamic representations in the cases that are easy to get wrong.

use petrisynth_canon::{
    ClassId, ColourClass, DynamicError, DynamicRepresentation, DynamicSubclass, DynamicSubclassId,
    Instance, Signature, State,
};

use crate::support::{relation, ring, state, unordered};

const Z: [DynamicSubclassId; 3] = [
    DynamicSubclassId::new(0),
    DynamicSubclassId::new(1),
    DynamicSubclassId::new(2),
];

fn cardinalities(representation: &DynamicRepresentation) -> Vec<usize> {
    representation
        .subclasses()
        .map(|id| representation.subclass(id).cardinality())
        .collect()
}

fn minimal(signature: &Signature, state: &State) -> DynamicRepresentation {
    DynamicRepresentation::new(signature, state)
        .unwrap()
        .minimal()
}

fn subclasses<const N: usize>(cardinalities: [usize; N]) -> [DynamicSubclass; N] {
    cardinalities.map(|cardinality| DynamicSubclass::new(ClassId::new(0), 0, cardinality))
}

#[test]
fn colours_merge_only_if_all_combinations_are_there() {
    let signature = unordered(&[3]);
    assert_eq!(
        cardinalities(&minimal(&signature, &relation(3, |_, _| true))),
        [3]
    );
    assert_eq!(
        cardinalities(&minimal(&signature, &relation(3, |a, b| a != b))),
        [1, 1, 1]
    );
    let loops = minimal(&signature, &relation(3, |a, b| a == b));
    assert_eq!(
        loops.merge(Z[0], Z[1]),
        Err(DynamicError::NotMergeable(Z[0], Z[1]))
    );
    let twice_and_once = state([(0, [0]), (0, [0]), (0, [1]), (0, [2])]);
    assert_eq!(cardinalities(&minimal(&signature, &twice_and_once)), [1, 2]);
}

#[test]
fn arcs_merge_around_the_end_but_not_across_others() {
    let beads =
        |marked: &[usize]| minimal(&ring(6), &state(marked.iter().map(|&bead| (0, [bead]))));
    assert_eq!(cardinalities(&beads(&[0, 1, 5])), [3, 3]);
    assert_eq!(cardinalities(&beads(&[0, 3])), [1, 2, 1, 2]);
    assert_eq!(cardinalities(&beads(&[])), [6]);
    assert!(beads(&[0, 3]).merge(Z[0], Z[2]).is_err());
}

#[test]
fn cardinalities_are_part_of_the_order() {
    let facts = [(0, [Z[0], Z[1]]), (0, [Z[1], Z[0]])];
    let with = |sizes| {
        DynamicRepresentation::from_parts(&unordered(&[3]), subclasses(sizes), facts).unwrap()
    };
    assert_eq!(with([1, 2]).ordered(), with([2, 1]).ordered());
    assert_ne!(with([1, 2]).is_ordered(), with([2, 1]).is_ordered());
}

#[test]
fn a_context_has_one_hole_for_each_occurrence() {
    let representation = minimal(&unordered(&[2]), &state([(4, &[0, 0][..]), (5, &[1, 0])]));
    let context = representation.context(Z[0]);
    let entries: Vec<_> = context
        .iter()
        .map(|entry| (entry.tag(), entry.before(), entry.after()))
        .collect();
    assert_eq!(
        entries,
        [(4, &[][..], &Z[..1]), (4, &Z[..1], &[]), (5, &Z[1..2], &[])]
    );
}

#[test]
fn splitting_names_the_instances_and_opens_the_rings() {
    let signature = Signature::new([ColourClass::unordered(4), ColourClass::cyclic(3)]).unwrap();
    let whole = minimal(&signature, &state((0..4).map(|colour| (0, [colour]))));
    let instances =
        [(0, 1), (0, 0), (1, 2), (0, 1)].map(|(id, element)| Instance::new(Z[id], element));
    let (split, became) = whole.split(&instances).unwrap();
    assert_eq!(cardinalities(&split), [1, 1, 2, 1, 1, 1]);
    assert_eq!(became, [1, 0, 5, 1].map(DynamicSubclassId::new));
    assert_eq!(split.facts().len(), 3);

    let beyond = Instance::new(Z[0], 4);
    assert_eq!(
        whole.split(&[beyond]),
        Err(DynamicError::UnknownElement(beyond))
    );
    assert_eq!(
        whole.split(&[Instance::new(Z[2], 0)]),
        Err(DynamicError::UnknownSubclass(Z[2]))
    );
}

#[test]
fn bad_parts_are_refused() {
    let from = |sizes, fact| {
        DynamicRepresentation::from_parts(&unordered(&[3]), subclasses(sizes), [(0, [fact])])
    };
    for sizes in [[1, 1], [2, 2], [3, 0], [usize::MAX, 4]] {
        assert_eq!(from(sizes, Z[0]), Err(DynamicError::NotAPartition));
    }
    assert_eq!(from([1, 2], Z[2]), Err(DynamicError::UnknownSubclass(Z[2])));
    assert!(DynamicRepresentation::new(&unordered(&[3]), &state([(0, [3])])).is_err());
}

#[test]
fn the_valid_assignments_are_all_that_pass_the_test() {
    for (signature, count) in [(ring(5), 5), (unordered(&[5]), 30)] {
        let bare = DynamicRepresentation::from_parts(&signature, subclasses([2, 2, 1]), [(0, [])])
            .unwrap();
        let maps = (0..243).map(|code| {
            (0..5)
                .map(|digit| Z[code / 3usize.pow(digit) % 3])
                .collect()
        });
        let (valid, invalid): (Vec<_>, Vec<_>) =
            maps.partition(|assignment| bare.is_valid(assignment));
        assert_eq!((valid.len(), bare.assignments().count()), (count, count));
        assert!(
            bare.assignments()
                .all(|assignment| valid.contains(&assignment))
        );
        assert_eq!(
            bare.instantiate(&invalid[0]),
            Err(DynamicError::InvalidAssignment)
        );
    }
}
