//! Canonical values of the user's own types.
//!
//! A value describes itself, the description is a state with the value's symmetries, and the
//! symmetry that makes that state canonical is applied to the value.

mod array;
mod bag;
mod description;
mod impls;
mod macros;

pub use array::ColourArray;
pub use bag::Bag;
pub use description::Description;

use crate::Symmetry;

/// A type on whose values symmetries act.
///
/// [`symmetric!`](crate::symmetric) implements it for a struct or an enum from the names of its
/// fields. It is there for [`Colour`](crate::Colour), [`ColourArray`], [`Bag`], plain data, tuples
/// and the standard containers. Only generic types and containers of your own need it by hand:
///
/// ```
/// use petrisynth_canon::{Description, Symmetric, Symmetry};
///
/// struct Stamped<T> {
///     round: u32,
///     payload: T,
/// }
///
/// impl<T: Symmetric> Symmetric for Stamped<T> {
///     fn describe(&self, description: &mut Description) {
///         self.round.describe(description);
///         self.payload.describe(description);
///     }
///
///     fn permuted(&self, symmetry: &Symmetry) -> Self {
///         Self { round: self.round, payload: self.payload.permuted(symmetry) }
///     }
/// }
/// ```
pub trait Symmetric {
    /// Describes all parts of the value, in a fixed order.
    ///
    /// The value must be recoverable from its description, so whatever decides which parts follow,
    /// such as a variant or a length, is described before them.
    fn describe(&self, description: &mut Description);

    /// The value with each colour replaced by its image.
    #[must_use]
    fn permuted(&self, symmetry: &Symmetry) -> Self;
}
