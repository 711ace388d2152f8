//! Ids that are not there.

use petrisynth_canon::{ClassId, Colour, DynamicRepresentation, DynamicSubclassId, State};

use crate::support::{panic_message, unordered};

#[test]
fn every_lookup_names_the_id_and_how_many_there_are() {
    let signature = unordered(&[2, 1]);
    let representation = DynamicRepresentation::new(&signature, &State::new()).unwrap();
    let (class, colour, subclass) = (ClassId::new(2), Colour::new(4), DynamicSubclassId::new(5));
    for message in [
        panic_message(|| signature.colours_of(class)),
        panic_message(|| signature.class_size(class)),
        panic_message(|| signature.is_cyclic(class)),
        panic_message(|| signature.colour(class, 0)),
        panic_message(|| signature.static_subclass_count(class)),
        panic_message(|| representation.subclasses_of(class)),
    ] {
        assert_eq!(message, "there is no class 2: there are 2, numbered from 0");
    }
    for message in [
        panic_message(|| signature.class_of(colour)),
        panic_message(|| signature.position(colour)),
        panic_message(|| signature.successor(colour)),
        panic_message(|| signature.predecessor(colour)),
        panic_message(|| signature.static_subclass(colour)),
        panic_message(|| representation.assignment().subclass_of(colour)),
    ] {
        assert_eq!(
            message,
            "there is no colour 4: there are 3, numbered from 0"
        );
    }
    for message in [
        panic_message(|| representation.subclass(subclass)),
        panic_message(|| representation.context(subclass)),
    ] {
        assert_eq!(
            message,
            "there is no dynamic subclass 5: there are 3, numbered from 0"
        );
    }
}
