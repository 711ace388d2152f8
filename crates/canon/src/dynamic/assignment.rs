//! Valid assignments, which lead from a dynamic representation to the states of its orbit.
//!
//! The valid assignments of a representation are the images of any one of them under the group.

use std::collections::BTreeSet;

use super::{DynamicError, DynamicRepresentation};
use crate::colour::look_up;
use crate::{Canonicalizer, Colour, DynamicSubclassId, State, Symmetry};

/// A map from the colours to the dynamic subclasses of a [`DynamicRepresentation`].
///
/// It is *valid* if each subclass gets as many colours as its cardinality, all from its static
/// subclass, and the subclasses of a ring get consecutive arcs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct Assignment {
    subclasses: Vec<DynamicSubclassId>,
}

impl Assignment {
    /// The subclass of a colour.
    ///
    /// # Panics
    ///
    /// If there is no such colour.
    pub fn subclass_of(&self, colour: Colour) -> DynamicSubclassId {
        *look_up(&self.subclasses, colour.index(), "colour")
    }

    /// The colours that are mapped to a subclass, sorted. There may be none: an assignment does not
    /// know its representation.
    pub fn colours_of(&self, subclass: DynamicSubclassId) -> impl Iterator<Item = Colour> + Clone {
        let colours = (0..).map(Colour).zip(&self.subclasses);
        colours
            .filter(move |&(_, &own)| own == subclass)
            .map(|(colour, _)| colour)
    }

    /// The assignment that gives the image of the state that this one gives.
    #[must_use]
    pub fn permuted(&self, symmetry: &Symmetry) -> Self {
        let mut pairs: Vec<_> = (0..)
            .map(|colour| symmetry.apply(Colour(colour)))
            .zip(&self.subclasses)
            .collect();
        pairs.sort_unstable();
        pairs.into_iter().map(|(_, &subclass)| subclass).collect()
    }
}

/// The assignment that maps the colours, in order, to these subclasses.
impl FromIterator<DynamicSubclassId> for Assignment {
    fn from_iter<I: IntoIterator<Item = DynamicSubclassId>>(subclasses: I) -> Self {
        Self {
            subclasses: subclasses.into_iter().collect(),
        }
    }
}

impl DynamicRepresentation {
    /// The first valid assignment: the subclasses take the colours in order, as far as they may.
    pub fn assignment(&self) -> Assignment {
        let of_class = |class| {
            self.assign_class(class)
                .expect("the subclasses cover each class")
        };
        self.signature.classes().flat_map(of_class).collect()
    }

    /// Every valid assignment once. This goes through the whole group.
    pub fn assignments(&self) -> impl Iterator<Item = Assignment> + use<> {
        let (first, mut seen) = (self.assignment(), BTreeSet::new());
        let all = self
            .signature
            .symmetries()
            .map(move |symmetry| first.permuted(&symmetry));
        all.filter(move |assignment| seen.insert(assignment.clone()))
    }

    /// A valid assignment that gives this state, if the state is in the orbit.
    pub fn assignment_for(&self, state: &State) -> Option<Assignment> {
        let first = self.assignment();
        let own = self.state_under(&first);
        let mut canonicalizer = Canonicalizer::new(&self.signature);
        let back = canonicalizer.canonicalize(state).symmetry().inverse();
        let symmetry = canonicalizer.canonicalize(&own).symmetry().then(&back);
        (own.permuted(&symmetry) == *state).then(|| first.permuted(&symmetry))
    }

    /// Whether an assignment is valid for this representation.
    pub fn is_valid(&self, assignment: &Assignment) -> bool {
        let signature = &self.signature;
        if assignment.subclasses.len() != signature.colour_count() {
            return false;
        }
        let mut sizes = vec![0; self.subclasses.len()];
        let mut exits = sizes.clone();
        for (colour, &id) in signature.colours().zip(&assignment.subclasses) {
            let home @ (class, _) = signature.home(colour);
            if !self.checked(id).is_ok_and(|own| own.home() == home) {
                return false;
            }
            sizes[id.index()] += 1;
            let next = assignment.subclass_of(signature.successor(colour));
            if signature.is_cyclic(class) && next != id {
                exits[id.index()] += 1;
                // Left only once, an arc cannot be in pieces.
                if next != self.next_arc(id) || exits[id.index()] > 1 {
                    return false;
                }
            }
        }
        self.subclasses
            .iter()
            .map(|subclass| subclass.cardinality)
            .eq(sizes)
    }

    /// The state that a valid assignment gives.
    ///
    /// # Errors
    ///
    /// If the assignment is not valid.
    pub fn instantiate(&self, assignment: &Assignment) -> Result<State, DynamicError> {
        self.is_valid(assignment)
            .then(|| self.state_under(assignment))
            .ok_or(DynamicError::InvalidAssignment)
    }

    /// The state that the first [assignment](Self::assignment) gives.
    pub fn to_state(&self) -> State {
        self.state_under(&self.assignment())
    }

    fn state_under(&self, assignment: &Assignment) -> State {
        let mut colours = vec![Vec::new(); self.subclasses.len()];
        for (colour, id) in self.signature.colours().zip(&assignment.subclasses) {
            colours[id.index()].push(colour);
        }
        let mut state = State::new();
        self.expand(&colours, |tag, tuple| state.insert(tag, tuple));
        state
    }
}
