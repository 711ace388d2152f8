//! Exact canonical forms of states made of tuples of colours.
//!
//! A model with interchangeable processes has many states that differ only in who is who. This
//! crate picks one state from each such *orbit*, so that a model checker need store no other. It is
//! exact, unlike sorting, and it does not try every permutation.
//!
//! ```
//! use petrisynth_canon::{Bag, Canonicalizer, ClassId, Colour, ColourArray, ColourClass};
//! use petrisynth_canon::{Signature, symmetric};
//!
//! #[derive(Debug, PartialEq)]
//! struct Mutex {
//!     waiting: ColourArray<bool>,
//!     owner: Option<Colour>,
//!     requests: Bag<(Colour, Colour)>,
//! }
//! symmetric! { struct Mutex { waiting, owner, requests } }
//!
//! let signature = Signature::new([ColourClass::unordered(10)])?;
//! let processes = ClassId::new(0);
//! let asks = |asker, owner| {
//!     let [asker, owner] = [asker, owner].map(|position| signature.colour(processes, position));
//!     Mutex {
//!         waiting: ColourArray::from_fn(&signature, processes, |process| process == asker),
//!         owner: Some(owner),
//!         requests: Bag::from_iter([(asker, owner)]),
//!     }
//! };
//!
//! let mut canonicalizer = Canonicalizer::new(&signature);
//! let (one, other) = (asks(2, 7), asks(9, 0));
//! let canonical = canonicalizer.representative(&one).to_value();
//! let found = canonicalizer.representative(&other);
//! assert_eq!(found.to_value(), canonical);
//! assert_eq!(found.orbit_size().to_u64(), Some(90));
//! # Ok::<(), petrisynth_canon::SignatureError>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | say which colours may be swapped or rotated | [`Signature`], [`ColourClass`], [`Symmetry`] |
//! | canonicalize your own types | [`Symmetric`](trait@Symmetric), [`Canonicalizer::representative`] |
//! | use ids and containers of other crates | [`adapter`] |
//! | test that a type and a model are symmetric | [`SymmetryCheck`] |
//! | make a path of representatives concrete | [`Canonicalizer::concrete_trace`] |
//! | check liveness under weak fairness, with symmetry | [`Quotient`] |
//! | canonicalize a bag of facts, without allocating | [`State`], [`Canonicalizer::canonicalize`] |
//! | work with an orbit symbolically | [`DynamicRepresentation`] |
//!
//! # Unknown ids
//!
//! A call that looks up a class, a colour or a dynamic subclass panics if there is no such thing,
//! unless it returns a `Result` or an `Option`. Within a state or a value, a colour past the last
//! class is a *constant*, which no symmetry moves; [`Canonicalizer::strict`] refuses those. An
//! array must always be as long as its class.
//!
//! # Features
//!
//! - `derive`: `#[derive(Symmetric)]`.
//! - `serde`: storing signatures, symmetries, states, counts and representations.
//! - `proptest`: the generators of the module `arbitrary`.

#[cfg(any(feature = "proptest", test))]
pub mod arbitrary;
mod canonicalizer;
mod check;
mod class;
mod colour;
mod components;
mod count;
mod dynamic;
mod form;
mod interrupted;
mod label;
mod quotient;
mod signature;
mod state;
#[cfg(feature = "serde")]
mod stored;
mod symmetry;
mod value;

pub use canonicalizer::{Canonical, Canonicalizer, Representative};
pub use check::{Asymmetry, BrokenLaw, Coverage, SymmetryCheck};
pub use class::ColourClass;
pub use colour::{ClassId, Colour, DynamicSubclassId, OrbitId};
pub use components::Components;
pub use count::{Count, ParseCountError};
pub use dynamic::{
    Assignment, ContextEntry, DynamicError, DynamicRepresentation, DynamicSubclass, Instance,
};
pub use interrupted::Interrupted;
pub use quotient::{Edge, Lasso, PathError, Process, Quotient, Step, Trace};
pub use signature::{Signature, SignatureError};
pub use state::State;
pub use symmetry::{Symmetry, SymmetryError};
pub use value::{Bag, ColourArray, Description, Symmetric, adapter};

/// Derives [`Symmetric`](trait@Symmetric), as these attributes say.
///
/// # Attributes
///
/// | `#[symmetric(...)]` | Where | Meaning |
/// |---|---|---|
/// | `plain` | field | No symmetry touches it. It need only be `Clone + Hash`: see [`AsPlain`](adapter::AsPlain). |
/// | `colour = Id` | field or type | `Id` converts to and from `usize`, and is a colour wherever it is written, also within tuples and the containers that are `Symmetric`. |
/// | `via = Adapter` | field | An [`adapter`] says how symmetries act on it. A bare `AsArray` leaves its items to `colour`. |
/// | `class = K` | after `colour` or `via` | Those ids, or the ids and indices of each `AsColour` and `AsArray` written there, are positions in class `K`, a constant `usize`. One past its end is a panic that names the field. |
/// | `class = K` | alone on a field | The same for the ids that the type declares. |
///
/// Without `class`, an id is the index of its colour among those of *all* classes, and an array is
/// over the first class. A primitive such as `colour = u8` on the type, without `class`, does not
/// reach into a field that has `via`.
///
/// A generic type is symmetric whenever its fields are.
///
/// ```
/// use std::collections::BTreeSet;
/// use std::time::Duration;
///
/// use petrisynth_canon::adapter::AsArray;
/// use petrisynth_canon::{Bag, Symmetric};
///
/// type NodeId = u16;
/// type Value = u8;
///
/// #[derive(Symmetric)]
/// #[symmetric(colour = NodeId, class = 0)]
/// #[symmetric(colour = Value, class = 1)]
/// struct Node {
///     voted_for: Option<NodeId>,
///     votes: BTreeSet<NodeId>,
///     log: Vec<Value>,
///     #[symmetric(plain)]
///     timeout: Duration,
/// }
///
/// #[derive(Symmetric)]
/// struct Cluster<Message> {
///     #[symmetric(via = AsArray)]
///     nodes: Vec<Node>,
///     #[symmetric(via = AsArray, class = 1)]
///     is_proposed: Vec<bool>,
///     network: Bag<Message>,
/// }
/// ```
#[cfg(feature = "derive")]
pub use petrisynth_canon_derive::Symmetric;
