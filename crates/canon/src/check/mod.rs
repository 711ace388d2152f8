//! A test that a type, and a model over it, really are symmetric.
//!
//! Steps that commute with each generator of the group, on a set of values that the generators do
//! not lead out of, commute there with the whole group. So only generators are tried, and the images
//! of a value are checked like its successors.

mod asymmetry;
mod census;

use std::collections::{HashSet, VecDeque};
use std::fmt;
use std::hash::Hash;
use std::marker::PhantomData;

pub use asymmetry::{Asymmetry, BrokenLaw};
use census::Census;

use crate::adapter::{Adapter, AsItself};
use crate::value::Constants;
use crate::{Canonicalizer, ClassId, Colour, Description, Process, Signature, State, Step};
use crate::{Symmetric, Symmetry};

const DEFAULT_MAX_VALUES: usize = 10_000;

/// A successor, and the process whose step leads there.
type Successor<T> = (T, Option<Process>);
type Successors<'a, T> = Box<dyn Fn(&T) -> Vec<Successor<T>> + 'a>;
/// A name, and whether a value and its image under a symmetry agree on the property.
type Property<'a, T> = (String, Box<dyn Fn(&T, &Symmetry, &T) -> bool + 'a>);

/// Tests what symmetry reduction takes on trust: that [`Symmetric`] is written rightly, and that a
/// model's steps and properties treat symmetric states alike.
///
/// It goes breadth first through the values that it is given, their images and their successors,
/// without any reduction. Run it in a test, on a small instance.
///
/// If ids count from colour 0 but look like positions in a later class, its error
/// [names their fields](Asymmetry::suspects).
///
/// ```
/// use petrisynth_canon::{BrokenLaw, Colour, ColourClass, Signature, SymmetryCheck};
///
/// // The state is the owner of a lock. A free lock goes to any process.
/// let signature = Signature::new([ColourClass::unordered(3)])?;
/// let to_any = |owner: &Option<Colour>| match owner {
///     None => signature.colours().map(Some).collect(),
///     Some(_) => vec![None],
/// };
/// let coverage = SymmetryCheck::new(&signature).with_successors(to_any).run([None])?;
/// assert!(coverage.is_complete());
///
/// // If it always goes to the first, the processes are not alike.
/// let to_first = |owner: &Option<Colour>| [owner.xor(Some(Colour::new(0)))];
/// let error = SymmetryCheck::new(&signature).with_successors(to_first).run([None]).unwrap_err();
/// assert!(matches!(error.law(), BrokenLaw::Successor(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "a check does nothing until it is run"]
pub struct SymmetryCheck<'a, T, A = AsItself> {
    signature: Signature,
    successors: Successors<'a, T>,
    properties: Vec<Property<'a, T>>,
    max_values: usize,
    adapter: PhantomData<fn() -> A>,
}

/// How far a [`SymmetryCheck`] got without finding a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coverage {
    value_count: usize,
    is_complete: bool,
}

impl Coverage {
    /// How many different values were checked.
    pub fn value_count(self) -> usize {
        self.value_count
    }

    /// Whether those are all that steps and symmetries lead to. Otherwise the check ended at
    /// its [limit](SymmetryCheck::with_max_values).
    pub fn is_complete(self) -> bool {
        self.is_complete
    }
}

impl<T: Symmetric> SymmetryCheck<'_, T> {
    /// A check of a type's [`Symmetric`] alone, until it is given successors or properties.
    pub fn new(signature: &Signature) -> Self {
        Self::via(signature)
    }
}

impl<'a, T, A: Adapter<T>> SymmetryCheck<'a, T, A> {
    /// Like [`new`](SymmetryCheck::new), for a type that the adapter `A` makes symmetric.
    pub fn via(signature: &Signature) -> Self {
        Self {
            signature: signature.clone(),
            successors: Box::new(|_| Vec::new()),
            properties: Vec::new(),
            max_values: DEFAULT_MAX_VALUES,
            adapter: PhantomData,
        }
    }

    /// Sets the model's steps. The successors of an image must be the images of the successors.
    pub fn with_successors<I>(mut self, successors: impl Fn(&T) -> I + 'a) -> Self
    where
        I: IntoIterator<Item = T>,
    {
        let anonymous = |next| (next, None);
        self.successors =
            Box::new(move |value| successors(value).into_iter().map(anonymous).collect());
        self
    }

    /// Sets the model's steps, as a [`Quotient`](crate::Quotient) takes them. The image of a step
    /// must also belong to the image of its process.
    pub fn with_steps<L, I>(mut self, steps: impl Fn(&T) -> I + 'a) -> Self
    where
        I: IntoIterator<Item = Step<T, L>>,
    {
        let successor = |step: Step<T, L>| (step.target, step.process);
        self.successors = Box::new(move |value| steps(value).into_iter().map(successor).collect());
        self
    }

    /// Adds a property, which must hold for all values of an orbit or for none.
    pub fn with_property(mut self, name: &str, holds: impl Fn(&T) -> bool + 'a) -> Self {
        let agree = move |value: &T, _: &Symmetry, image: &T| holds(value) == holds(image);
        self.properties.push((name.to_owned(), Box::new(agree)));
        self
    }

    /// Adds a property of each colour of a class. It must hold for a value and a colour exactly if
    /// it does for their images.
    ///
    /// # Panics
    ///
    /// If the signature has no such class.
    pub fn with_property_for_each(
        mut self,
        name: &str,
        class: ClassId,
        holds: impl Fn(&T, Colour) -> bool + 'a,
    ) -> Self {
        let colours = self.signature.colours_of(class);
        let agree = move |value: &T, symmetry: &Symmetry, image: &T| {
            let agrees = |colour| holds(value, colour) == holds(image, symmetry.apply(colour));
            colours.clone().all(agrees)
        };
        self.properties.push((name.to_owned(), Box::new(agree)));
        self
    }

    /// Ends the check after this many values. The default is 10,000.
    pub fn with_max_values(mut self, max_values: usize) -> Self {
        self.max_values = max_values;
        self
    }
}

impl<T: Clone + Eq + Hash, A: Adapter<T>> SymmetryCheck<'_, T, A> {
    /// Checks these values, such as a model's initial states, and all that they lead to.
    ///
    /// # Errors
    ///
    /// The first value that breaks a law.
    ///
    /// # Panics
    ///
    /// If a value does not fit the signature, as a [strict](Canonicalizer::strict) canonicalizer
    /// does.
    pub fn run(&self, values: impl IntoIterator<Item = T>) -> Result<Coverage, Asymmetry<T>> {
        let values = Vec::from_iter(values);
        // It goes first, since the model may panic on the images of ids that are miscounted.
        let successors = |value: &T| (self.successors)(value).into_iter().map(|(next, _)| next);
        let census = Census::take::<T, A, _>(&self.signature, &values, successors, self.max_values);
        let outcome = match (census.unused_class(), values.first()) {
            (Some(class), Some(value)) => {
                let identity = Symmetry::identity(&self.signature);
                Err(Asymmetry::new(
                    BrokenLaw::UnusedClass(class),
                    value,
                    &identity,
                ))
            }
            _ => self.check_laws(values),
        };
        outcome.map_err(|asymmetry| asymmetry.with_suspects(census.suspects()))
    }

    fn check_laws(&self, values: Vec<T>) -> Result<Coverage, Asymmetry<T>> {
        let mut canonicalizer = Canonicalizer::strict(&self.signature);
        let generators: Vec<_> = canonicalizer
            .canonicalize(&State::new())
            .stabiliser_generators()
            .collect();
        let mut pending = VecDeque::from(values);
        let (mut checked, mut is_complete) = (HashSet::new(), true);
        while let Some(value) = pending.pop_front() {
            if checked.contains(&value) {
                continue;
            }
            if checked.len() == self.max_values {
                is_complete = false;
                break;
            }
            self.check_type(&value, &generators, &mut canonicalizer)?;
            let successors = (self.successors)(&value);
            for generator in &generators {
                let image = A::permuted(&value, generator);
                self.check_model(&value, &successors, generator, &image)?;
                pending.push_back(image);
            }
            pending.extend(successors.into_iter().map(|(next, _)| next));
            checked.insert(value);
        }
        Ok(Coverage {
            value_count: checked.len(),
            is_complete,
        })
    }

    /// Checks that `permuted` is an action of the group, and that `describe` mirrors it.
    fn check_type(
        &self,
        value: &T,
        generators: &[Symmetry],
        canonicalizer: &mut Canonicalizer,
    ) -> Result<(), Asymmetry<T>> {
        let broken = |law, symmetry: &Symmetry| Err(Asymmetry::new(law, value, symmetry));
        let found = canonicalizer.representative_via::<A, T>(value);

        let identity = Symmetry::identity(&self.signature);
        if A::permuted(value, &identity) != *value {
            return broken(BrokenLaw::Identity, &identity);
        }
        for first in generators {
            let image = A::permuted(value, first);
            for next in generators
                .iter()
                .chain([&first.inverse(), found.symmetry()])
            {
                if A::permuted(&image, next) != A::permuted(value, &first.then(next)) {
                    return broken(BrokenLaw::Composition(next.clone()), first);
                }
            }
            if self.description(&image, &identity) != self.description(value, first) {
                return broken(BrokenLaw::Description, first);
            }
        }
        let mut automorphisms = found.stabiliser_generators();
        match automorphisms.find(|symmetry| A::permuted(value, symmetry) != *value) {
            Some(symmetry) => broken(BrokenLaw::Omission, &symmetry),
            None => Ok(()),
        }
    }

    /// Checks that the steps and the properties treat a value and its image alike.
    fn check_model(
        &self,
        value: &T,
        successors: &[Successor<T>],
        symmetry: &Symmetry,
        image: &T,
    ) -> Result<(), Asymmetry<T>> {
        for (name, agree) in &self.properties {
            if !agree(value, symmetry, image) {
                let law = BrokenLaw::Property(name.clone());
                return Err(Asymmetry::new(law, value, symmetry));
            }
        }
        let of_image = (self.successors)(image);
        for (value, own, symmetry, others) in [
            (value, successors, symmetry, &of_image[..]),
            (image, &of_image, &symmetry.inverse(), successors),
        ] {
            let others: HashSet<_> = others.iter().collect();
            for (next, process) in own {
                let process = process.map(|process| process.permuted(symmetry));
                let expected = (A::permuted(next, symmetry), process);
                if others.contains(&expected) {
                    continue;
                }
                let law = if others.iter().any(|other| other.0 == expected.0) {
                    BrokenLaw::Process(next.clone())
                } else {
                    BrokenLaw::Successor(next.clone())
                };
                return Err(Asymmetry::new(law, value, symmetry));
            }
        }
        Ok(())
    }

    /// The image of a value's description, in a shape that hides the names of its extra vertices.
    fn description(&self, value: &T, symmetry: &Symmetry) -> State {
        let mut description = Description::new(&self.signature, Constants::Refused);
        description.image(|description| A::describe(value, description), symmetry)
    }
}

impl<T, A> fmt::Debug for SymmetryCheck<'_, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SymmetryCheck")
            .field("signature", &self.signature)
            .field("max_values", &self.max_values)
            .finish_non_exhaustive()
    }
}
