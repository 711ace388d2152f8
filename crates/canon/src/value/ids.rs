//! Adapters for integer ids, and for arrays indexed by them.
//!
//! Each comes in two kinds: one counts from colour 0, and one from the first colour of a class.

use std::any::type_name;
use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::Range;

use super::Description;
use super::adapter::{Adapter, AsItself};
use crate::{Colour, Signature, Symmetry};

/// Takes an id that converts to and from `usize` for the [`Colour`] with that index.
///
/// The index counts through all classes. For ids that start from 0 in each, see [`AsColourOf`].
///
/// # Panics
///
/// If an id is no index of a colour, or the index of its image is no id.
#[derive(Clone, Debug)]
pub enum AsColour {}

impl AsColour {
    #[inline]
    fn colour<T: Clone + TryInto<usize>>(id: &T) -> Colour {
        match id.clone().try_into() {
            Ok(index) => Colour::new(index),
            Err(_) => panic!("an id of type {} is no index", type_name::<T>()),
        }
    }

    /// Refuses an id whose type cannot hold all of its class, and so was not meant for that one.
    fn examine<T: TryFrom<usize>>(colour: Colour, description: &mut Description) {
        let signature = description.signature();
        if colour.index() < signature.colour_count() {
            let class = signature.class_of(colour);
            let last = signature.class_range(colour).end as usize - 1;
            assert!(
                signature.static_subclass_count(class) > 1 || T::try_from(last).is_ok(),
                "an id of type {} counts from colour 0 and so lies in class {}, whose colour {last} \
                 it cannot hold; it may need `class = K`{}",
                type_name::<T>(),
                class.index(),
                description.place(),
            );
        }
        description.note_ids(Some(type_name::<T>()), colour.index()..colour.index() + 1);
    }
}

impl<T: Clone + TryInto<usize> + TryFrom<usize>> Adapter<T> for AsColour {
    #[inline]
    fn describe(id: &T, description: &mut Description) {
        let colour = Self::colour(id);
        if description.doubts_ids() {
            Self::examine::<T>(colour, description);
        }
        description.colour(colour);
    }

    #[inline]
    fn permuted(id: &T, symmetry: &Symmetry) -> T {
        let image = symmetry.apply(Self::colour(id)).index();
        T::try_from(image)
            .unwrap_or_else(|_| panic!("colour {image} is no id of type {}", type_name::<T>()))
    }
}

/// Takes an id that converts to and from `usize` for the colour at that position of a class.
///
/// # Panics
///
/// If the class has no such position, if the position of the image is no id, or if a symmetry
/// lacks its [signature](Symmetry::signature).
#[derive(Clone, Debug)]
pub enum AsColourOf<const CLASS: usize> {}

impl<const CLASS: usize> AsColourOf<CLASS> {
    /// The colour of an id, and the first of its class.
    #[inline]
    fn colour<T: Clone + TryInto<usize>>(
        id: &T,
        signature: &Signature,
        place: impl Display,
    ) -> (Colour, Colour) {
        let class = colours_of(signature, CLASS, &place);
        match id.clone().try_into().ok() {
            Some(position) if position < class.len() => {
                (Colour(class.start + position as u32), Colour(class.start))
            }
            position => outside(position, CLASS, class.len(), &place),
        }
    }
}

impl<T, const CLASS: usize> Adapter<T> for AsColourOf<CLASS>
where
    T: Clone + TryInto<usize> + TryFrom<usize>,
{
    #[inline]
    fn describe(id: &T, description: &mut Description) {
        let (colour, _) = Self::colour(id, description.signature(), description.place());
        description.colour(colour);
    }

    #[inline]
    fn permuted(id: &T, symmetry: &Symmetry) -> T {
        let (colour, first) = Self::colour(id, signature_of(symmetry), "");
        let image = symmetry.apply(colour).index() - first.index();
        T::try_from(image).unwrap_or_else(|_| {
            let id_type = type_name::<T>();
            panic!("position {image} of class {CLASS} is no id of type {id_type}")
        })
    }
}

/// Takes a `Vec`, an array or a boxed slice to be indexed by the colours of the first class, as a
/// [`ColourArray`](crate::ColourArray) is. `A` adapts its items.
///
/// # Panics
///
/// If its length is not the size of that class.
#[derive(Debug)]
pub struct AsArray<A = AsItself>(PhantomData<A>);

impl<A> AsArray<A> {
    #[inline]
    fn first_described(length: usize, description: &mut Description) -> Colour {
        if description.doubts_ids() {
            description.note_ids(None, 0..length);
        }
        Colour(0)
    }

    #[inline]
    fn first_permuted(_: usize, _: &Symmetry) -> Colour {
        Colour(0)
    }
}

/// Like [`AsArray`], for one that is indexed by the positions of any class.
///
/// # Panics
///
/// If its length is not the size of that class, or if a symmetry lacks its
/// [signature](Symmetry::signature).
#[derive(Debug)]
pub struct AsArrayOf<const CLASS: usize, A = AsItself>(PhantomData<A>);

impl<const CLASS: usize, A> AsArrayOf<CLASS, A> {
    #[inline]
    fn first_described(_: usize, description: &mut Description) -> Colour {
        Colour(colours_of(description.signature(), CLASS, &description.place()).start)
    }

    #[inline]
    fn first_permuted(length: usize, symmetry: &Symmetry) -> Colour {
        let class = colours_of(signature_of(symmetry), CLASS, &"");
        let size = class.len();
        assert!(
            length == size,
            "an array of {length} values does not fit class {CLASS}, which has {size} colours"
        );
        Colour(class.start)
    }
}

/// Implements an adapter for each kind of array. It must say which colour has the index 0.
macro_rules! arrays {
    ([$($generics:tt)*] $adapter:ty) => {
        arrays!([$($generics)*] $adapter: Vec<T>, |sources, image| sources.iter().map(image).collect());
        arrays!([$($generics)*] $adapter: Box<[T]>, |sources, image| sources.iter().map(image).collect());
        arrays! {
            [$($generics)* const N: usize] $adapter: [T; N],
            |sources, image| std::array::from_fn(|index| image(&sources[index]))
        }
    };
    ([$($generics:tt)*] $adapter:ty: $array:ty, |$sources:ident, $image:ident| $collect:expr) => {
        impl<T, A: Adapter<T>, $($generics)*> Adapter<$array> for $adapter {
            #[inline]
            fn describe(items: &$array, description: &mut Description) {
                let first = Self::first_described(items.len(), description);
                description.array(first, items, A::describe);
            }

            #[inline]
            fn permuted(items: &$array, symmetry: &Symmetry) -> $array {
                let first = Self::first_permuted(items.len(), symmetry);
                let $image = |&source: &u32| A::permuted(&items[source as usize], symmetry);
                symmetry.with_sources(first, items.len(), |$sources| $collect)
            }
        }
    };
}

arrays!([] AsArray<A>);
arrays!([const CLASS: usize,] AsArrayOf<CLASS, A>);

/// What `class = K` makes of an adapter that is written in `via`.
pub trait InClass<const CLASS: usize> {
    /// The adapter that counts from the first colour of the class.
    type Adapter;
}

impl<const CLASS: usize> InClass<CLASS> for AsColour {
    type Adapter = AsColourOf<CLASS>;
}

impl<const CLASS: usize, A> InClass<CLASS> for AsArray<A> {
    type Adapter = AsArrayOf<CLASS, A>;
}

#[inline]
fn signature_of(symmetry: &Symmetry) -> &Signature {
    symmetry.signature().expect(
        "ids of a class need the symmetry's signature, which `Symmetry::from_images` restores",
    )
}

#[inline]
fn colours_of(signature: &Signature, class: usize, place: &impl Display) -> Range<u32> {
    signature.range_of(class).unwrap_or_else(|| {
        let count = signature.class_count();
        panic!("there is no class {class}: there are {count}, numbered from 0{place}")
    })
}

#[cold]
fn outside(position: Option<usize>, class: usize, size: usize, place: &dyn Display) -> ! {
    let id = position.map_or("an id that is no index".to_owned(), |id| format!("id {id}"));
    panic!("{id} does not fit class {class}, which has {size} colours{place}")
}
