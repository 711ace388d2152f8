//! The shapes in which values are stored, and their validation on reading.
//!
//! These shapes are a promise: what one release writes, every later one reads.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{
    Bag, ClassId, Colour, ColourArray, ColourClass, Count, DynamicRepresentation, DynamicSubclass,
    DynamicSubclassId, Signature, State, Symmetry,
};

/// Stores a type as another, with a conversion each way, of which reading may fail.
macro_rules! stored_as {
    ($(#[$doc:meta])* $type:ty, $stored:ty, $write:expr, $read:expr) => {
        $(#[$doc])*
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let write: fn(&$type) -> $stored = $write;
                write(self).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let read: fn($stored) -> Result<$type, _> = $read;
                read(<$stored>::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    };
}

stored_as! {
    /// A string of decimal digits.
    Count, String, Count::to_string, |digits| digits.parse()
}

stored_as! {
    /// The list of the images. Reading checks that it is a permutation;
    /// [`Symmetry::from_images`] checks it against a signature.
    Symmetry, Vec<Colour>, |symmetry| symmetry.images.clone(), Symmetry::from_permutation
}

stored_as! {
    /// The list of the facts, each a pair of its tag and its tuple.
    State, Vec<(u64, Vec<Colour>)>,
    |state| state.facts().map(|(tag, tuple)| (tag, tuple.to_vec())).collect(),
    |facts| Ok::<_, std::convert::Infallible>(facts.into_iter().collect())
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredClass {
    size: usize,
    cyclic: bool,
    static_subclasses: Option<Vec<usize>>,
}

stored_as! {
    /// The list of the classes, each with `size`, `cyclic` and, if it is divided, the
    /// `static_subclasses` of its colours.
    Signature, Vec<StoredClass>,
    |signature| {
        let stored = |class| StoredClass {
            size: signature.class_size(class),
            cyclic: signature.is_cyclic(class),
            static_subclasses: (signature.static_subclass_count(class) > 1).then(|| {
                signature.colours_of(class).map(|colour| signature.static_subclass(colour)).collect()
            }),
        };
        signature.classes().map(stored).collect()
    },
    |classes| {
        Signature::new(classes.into_iter().map(|StoredClass { size, cyclic, static_subclasses }| {
            let class = ColourClass::new(size, cyclic);
            static_subclasses.into_iter().fold(class, ColourClass::with_static_subclasses)
        }))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredSubclass {
    class: ClassId,
    static_subclass: usize,
    cardinality: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRepresentation {
    signature: Signature,
    subclasses: Vec<StoredSubclass>,
    facts: Vec<(u64, Vec<DynamicSubclassId>)>,
}

stored_as! {
    /// Its `signature`, `subclasses` and `facts`.
    DynamicRepresentation, StoredRepresentation,
    |representation| {
        let subclasses = representation.subclasses().map(|id| representation.subclass(id));
        let stored = |subclass: DynamicSubclass| StoredSubclass {
            class: subclass.class(),
            static_subclass: subclass.static_subclass(),
            cardinality: subclass.cardinality(),
        };
        StoredRepresentation {
            signature: representation.signature().clone(),
            subclasses: subclasses.map(stored).collect(),
            facts: representation.facts().map(|(tag, tuple)| (tag, tuple.to_vec())).collect(),
        }
    },
    |StoredRepresentation { signature, subclasses, facts }| {
        let subclass = |own: StoredSubclass| DynamicSubclass::new(own.class, own.static_subclass, own.cardinality);
        DynamicRepresentation::from_parts(&signature, subclasses.into_iter().map(subclass), facts)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredArray<T> {
    first: Colour,
    values: Vec<T>,
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ColourArray<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredArray { first, values } = StoredArray::deserialize(deserializer)?;
        let room = Signature::MAX_COLOURS.saturating_sub(first.index());
        if !(1..=room).contains(&values.len()) {
            return Err(D::Error::custom(
                "the colours of the array are not those of any class",
            ));
        }
        Ok(Self { first, values })
    }
}

/// The list of the items, with repeats.
impl<T: Serialize> Serialize for Bag<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.items().serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de> + Ord> Deserialize<'de> for Bag<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::deserialize(deserializer)?.into_iter().collect())
    }
}
