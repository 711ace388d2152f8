//! The trait of the types on which symmetries act.

use super::Description;
use crate::Symmetry;

/// A type on whose values symmetries act.
///
/// It is there for [`Colour`](crate::Colour), [`ColourArray`](crate::ColourArray),
/// [`Bag`](crate::Bag), plain data, tuples and the standard containers. For a struct or an enum,
/// derive it with the feature `derive`, or name the fields in [`symmetric!`](crate::symmetric).
///
/// If you write it by hand, test it with a [`SymmetryCheck`](crate::SymmetryCheck):
///
/// ```
/// use petrisynth_canon::{Colour, ColourClass, Description, Signature};
/// use petrisynth_canon::{Symmetric, Symmetry, SymmetryCheck};
///
/// /// A set of processes, with one bit for each.
/// #[derive(Clone, Debug, PartialEq, Eq, Hash)]
/// struct Quorum(u32);
///
/// impl Quorum {
///     fn members(&self) -> impl Iterator<Item = Colour> {
///         (0..32).filter(|bit| self.0 >> bit & 1 == 1).map(Colour::new)
///     }
/// }
///
/// impl Symmetric for Quorum {
///     fn describe(&self, description: &mut Description) {
///         description.entries_with(self.members(), Colour::describe, |_, _| {});
///     }
///
///     fn permuted(&self, symmetry: &Symmetry) -> Self {
///         Self(self.members().map(|member| 1 << symmetry.apply(member).index()).sum())
///     }
/// }
///
/// let signature = Signature::new([ColourClass::unordered(4)])?;
/// SymmetryCheck::new(&signature).run((0..16).map(Quorum))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not say how symmetries act on it",
    label = "not `Symmetric`",
    note = "derive `Symmetric` for a type of your own",
    note = "mark a field `#[symmetric(plain)]` if it holds no id, or name its ids with `#[symmetric(colour = Type)]`"
)]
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

impl Description {
    /// Describes a collection whose order has no meaning. Its keys must all be different.
    pub fn entries<'a, K, V>(&mut self, entries: impl IntoIterator<Item = (&'a K, &'a V)>)
    where
        K: Symmetric + 'a,
        V: Symmetric + 'a,
    {
        self.entries_with(
            entries,
            |(key, _), description| key.describe(description),
            |(_, value), description| value.describe(description),
        );
    }
}
