//! The canonicalizer and its answers.
//!
//! An answer borrows the canonicalizer, so the tables that it reads cannot change under it.

mod canonical;
mod forms;
mod representative;

use std::fmt;
use std::sync::OnceLock;

pub use canonical::Canonical;
use forms::Forms;
pub use representative::Representative;

use crate::adapter::Adapter;
use crate::label::Labeller;
use crate::value::Constants;
use crate::{Colour, Count, Description, Interrupted, Signature, State, Symmetric, Symmetry};

/// Picks one state from each orbit, exactly. It owns its scratch memory: keep one for each thread.
///
/// Once its buffers have grown to fit the states, it allocates nothing. A colour that the signature
/// does not have is a constant, which no symmetry moves, unless the canonicalizer is
/// [strict](Self::strict).
///
/// ```
/// use petrisynth_canon::{Canonicalizer, Colour, ColourClass, Signature, State};
///
/// const WAITS_FOR: u64 = 0;
/// let signature = Signature::new([ColourClass::unordered(3)])?;
/// let [a, b, c] = [0, 1, 2].map(Colour::new);
/// let one = State::from_iter([(WAITS_FOR, [a, b]), (WAITS_FOR, [c, b])]);
/// let other = State::from_iter([(WAITS_FOR, [b, a]), (WAITS_FOR, [c, a])]);
///
/// let mut canonicalizer = Canonicalizer::new(&signature);
/// let form = canonicalizer.canonicalize(&one).form().to_vec();
/// let canonical = canonicalizer.canonicalize(&other);
/// assert_eq!(canonical.form(), form);
/// assert_eq!(canonical.orbit_size().to_u64(), Some(3));
/// # Ok::<(), petrisynth_canon::SignatureError>(())
/// ```
pub struct Canonicalizer {
    signature: Signature,
    symmetry_count: OnceLock<Count>,
    labeller: Labeller,
    description: Description,
    forms: Forms,
}

impl Canonicalizer {
    /// A canonicalizer for the symmetries of this signature.
    pub fn new(signature: &Signature) -> Self {
        Self::with_constants(signature, Constants::Allowed)
    }

    /// A canonicalizer that knows no constants: it panics on a colour that the signature does not
    /// have. So it notices states of a larger instance, even if they hold no array.
    pub fn strict(signature: &Signature) -> Self {
        Self::with_constants(signature, Constants::Refused)
    }

    fn with_constants(signature: &Signature, constants: Constants) -> Self {
        Self {
            signature: signature.clone(),
            symmetry_count: OnceLock::new(),
            labeller: Labeller::new(signature),
            description: Description::new(signature, constants),
            forms: Forms::default(),
        }
    }

    /// The signature that it was made for.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// Finds the canonical state in the orbit of `state`.
    ///
    /// # Panics
    ///
    /// If the canonicalizer is [strict](Self::strict), and the state has a constant.
    #[inline]
    pub fn canonicalize<'a>(&'a mut self, state: &'a State) -> Canonical<'a> {
        self.canonicalize_until(state, || false)
            .expect("nothing asks it to stop")
    }

    /// Like [`canonicalize`](Self::canonicalize), but gives up once `stop` returns `true`.
    ///
    /// Nearly all states need no search and take about linear time; for them `stop` is not called.
    /// For the others it is called at every step of the search.
    ///
    /// # Errors
    ///
    /// If it gave up. The canonicalizer can still be used.
    ///
    /// # Panics
    ///
    /// If the canonicalizer is [strict](Self::strict), and the state has a constant.
    #[inline]
    pub fn canonicalize_until<'a>(
        &'a mut self,
        state: &'a State,
        mut stop: impl FnMut() -> bool,
    ) -> Result<Canonical<'a>, Interrupted> {
        let was_asked = self.forms.forget();
        if !self.signature.is_trivial() || self.description.constants() == Constants::Refused {
            self.label(state, &mut stop)?;
        }
        if was_asked {
            self.forms.write_ahead(state, self.labeller.symmetry());
        }
        Ok(Canonical::new(self, state))
    }

    /// Finds the canonical value in the orbit of a value of your own type.
    ///
    /// Two values get equal representatives exactly when they are symmetric.
    ///
    /// # Panics
    ///
    /// If the value does not fit the signature: an array in it is over neither exactly one class
    /// nor constants alone, or it has a constant and the canonicalizer is [strict](Self::strict).
    /// The message names both sizes.
    pub fn representative<'a, T: Symmetric>(&'a mut self, value: &'a T) -> Representative<'a, T> {
        self.representative_via(value)
    }

    /// Like [`representative`](Self::representative), for a type that the [adapter](crate::adapter)
    /// `A` makes symmetric.
    ///
    /// # Panics
    ///
    /// If the value does not fit the signature, as for [`representative`](Self::representative).
    pub fn representative_via<'a, A: Adapter<T>, T>(
        &'a mut self,
        value: &'a T,
    ) -> Representative<'a, T, A> {
        self.label_value(value, &mut || false)
            .expect("nothing asks it to stop")
    }

    /// Like [`representative`](Self::representative), but gives up once `stop` returns `true`.
    ///
    /// # Errors
    ///
    /// If it gave up. The canonicalizer can still be used.
    ///
    /// # Panics
    ///
    /// If the value does not fit the signature, as for [`representative`](Self::representative).
    pub fn representative_until<'a, T: Symmetric>(
        &'a mut self,
        value: &'a T,
        mut stop: impl FnMut() -> bool,
    ) -> Result<Representative<'a, T>, Interrupted> {
        self.label_value(value, &mut stop)
    }

    #[inline]
    fn label_value<'a, A: Adapter<T>, T>(
        &'a mut self,
        value: &'a T,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<Representative<'a, T, A>, Interrupted> {
        self.forms.forget();
        // Without symmetries the value is still described, to see that it fits.
        let (state, extra) = self
            .description
            .of(|description| A::describe(value, description));
        self.labeller.label(state, extra, stop)?;
        Ok(Representative::new(self, value))
    }

    fn label(&mut self, state: &State, stop: &mut dyn FnMut() -> bool) -> Result<(), Interrupted> {
        let count = self.signature.colour_count() as u32;
        let is_constant = |colour: &Colour| colour.0 >= count;
        // Without an early exit, this is done for several colours at once.
        if state
            .colours
            .iter()
            .fold(false, |found, colour| found | is_constant(colour))
            && let Some(&constant) = state.colours.iter().find(|colour| is_constant(colour))
        {
            self.description.admit(constant, "");
            return self
                .labeller
                .label(&without_constants(state, count), 0, stop);
        }
        self.labeller.label(state, 0, stop)
    }

    /// Generators of the automorphisms of what was labelled last.
    fn generators(&self) -> impl Iterator<Item = Symmetry> {
        self.labeller.automorphisms().generators(&self.signature)
    }

    /// The orbits of the colours under the automorphisms of what was labelled last.
    fn colour_orbits(&self) -> Vec<Colour> {
        let colour_count = self.signature.colour_count();
        self.labeller.automorphisms().orbits(colour_count)
    }

    /// The size of the orbit of what was labelled last.
    fn orbit_size(&self) -> Count {
        let symmetries = self
            .symmetry_count
            .get_or_init(|| self.signature.symmetry_count());
        let stabiliser = self.labeller.automorphisms().count();
        symmetries
            .checked_div(&stabiliser)
            .expect("a group is not empty")
    }
}

/// A state with the same symmetries, in which the colours from `count` on are part of the tags.
#[cold]
fn without_constants(state: &State, count: u32) -> State {
    let pattern = |(tag, tuple): (u64, &[Colour])| {
        let constants = tuple
            .iter()
            .map(|&colour| (colour.0 >= count).then_some(colour));
        (tag, constants.collect::<Vec<_>>())
    };
    let mut patterns: Vec<_> = state.facts().map(pattern).collect();
    patterns.sort_unstable();
    let mut plain = State::new();
    for fact in state.facts() {
        let own = pattern(fact);
        let tag = patterns.partition_point(|other| *other < own);
        plain.insert_from(
            tag as u64,
            fact.1.iter().copied().filter(|colour| colour.0 < count),
        );
    }
    plain
}

/// A clone has scratch memory of its own.
impl Clone for Canonicalizer {
    fn clone(&self) -> Self {
        Self::with_constants(&self.signature, self.description.constants())
    }
}

impl fmt::Debug for Canonicalizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canonicalizer")
            .field("signature", &self.signature)
            .finish_non_exhaustive()
    }
}
