//! The representation itself: its subclasses and its facts.
//!
//! The subclasses are in the order of their classes. Within an unordered class they are grouped by
//! static subclass; within a ring they are its arcs, in order, from any starting point. They cover
//! each class exactly, so there is always a valid assignment. The facts are sorted.

use std::ops::Range;

use super::{DynamicError, DynamicSubclass};
use crate::colour::look_up;
use crate::{ClassId, Colour, DynamicSubclassId, Signature, State};

/// An orbit of states, written with dynamic subclasses in place of colours.
///
/// A fact over subclasses stands for *all* its instances: each occurrence of a subclass ranges over
/// that subclass's colours on its own. Each valid [`Assignment`](crate::Assignment) gives one state of the orbit. Of
/// the many representations of an orbit, exactly one is [`canonical`](Self::canonical).
///
/// ```
/// use petrisynth_canon::{Colour, ColourClass, DynamicRepresentation, Signature, State};
///
/// const IDLE: u64 = 0;
/// const SERVED_BY: u64 = 1;
/// let signature = Signature::new([ColourClass::unordered(3)])?;
/// let [a, b, c] = [0, 1, 2].map(Colour::new);
/// let mut state = State::from_iter([(SERVED_BY, [a, b]), (SERVED_BY, [c, b])]);
/// state.insert(IDLE, &[b]);
///
/// let canonical = DynamicRepresentation::new(&signature, &state)?.canonical();
/// assert_eq!(canonical.subclass_count(), 2); // the server, and the two clients as one
/// assert_eq!(canonical.facts().len(), 2);
///
/// let assignment = canonical.assignment_for(&state).expect("the state is in the orbit");
/// assert_eq!(assignment.subclass_of(a), assignment.subclass_of(c));
/// assert_eq!(canonical.instantiate(&assignment)?, state);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DynamicRepresentation {
    pub(super) signature: Signature,
    pub(super) subclasses: Vec<DynamicSubclass>,
    pub(super) facts: Vec<DynamicFact>,
}

type DynamicFact = (u64, Vec<DynamicSubclassId>);

impl DynamicRepresentation {
    /// The representation of a state's orbit that has one subclass for each colour.
    ///
    /// Its first [assignment](Self::assignment) gives the state back.
    ///
    /// # Errors
    ///
    /// If the state has a colour that the signature does not.
    pub fn new(signature: &Signature, state: &State) -> Result<Self, DynamicError> {
        let mut subclasses = Vec::new();
        let mut ids = vec![DynamicSubclassId(0); signature.colour_count()];
        for &colour in signature
            .classes()
            .flat_map(|class| signature.by_subclass(class))
        {
            ids[colour.index()] = DynamicSubclassId::new(subclasses.len());
            let (class, stat) = signature.home(colour);
            subclasses.push(DynamicSubclass::new(class, stat, 1));
        }
        let id = |&colour: &Colour| {
            ids.get(colour.index())
                .copied()
                .ok_or(DynamicError::UnknownColour(colour))
        };
        let facts = state
            .facts()
            .map(|(tag, tuple)| Ok((tag, tuple.iter().map(id).collect::<Result<_, _>>()?)));
        Ok(Self::assemble(
            signature,
            subclasses,
            facts.collect::<Result<_, _>>()?,
        ))
    }

    /// The representation with these subclasses and facts.
    ///
    /// The subclasses come class by class. Those of an unordered class are sorted by static
    /// subclass. Those of a cyclic class are arcs of the ring, in order.
    ///
    /// # Errors
    ///
    /// If the subclasses have no valid assignment, or a fact names one that is not there.
    pub fn from_parts<T: AsRef<[DynamicSubclassId]>>(
        signature: &Signature,
        subclasses: impl IntoIterator<Item = DynamicSubclass>,
        facts: impl IntoIterator<Item = (u64, T)>,
    ) -> Result<Self, DynamicError> {
        let bare = Self::assemble(signature, subclasses.into_iter().collect(), Vec::new());
        let is_sound = |subclass: &DynamicSubclass| {
            subclass.class.index() < signature.class_count()
                && (1..=signature.class_size(subclass.class)).contains(&subclass.cardinality)
        };
        let is_partition = bare.subclasses.iter().all(is_sound)
            && bare.subclasses.is_sorted_by_key(|subclass| subclass.class)
            && signature
                .classes()
                .all(|class| bare.assign_class(class).is_some());
        if !is_partition {
            return Err(DynamicError::NotAPartition);
        }
        bare.with_facts(facts)
    }

    /// The representation with the same subclasses and other facts, as after a firing.
    ///
    /// # Errors
    ///
    /// If a fact names a subclass that is not there.
    pub fn with_facts<T: AsRef<[DynamicSubclassId]>>(
        &self,
        facts: impl IntoIterator<Item = (u64, T)>,
    ) -> Result<Self, DynamicError> {
        let facts: Vec<_> = facts
            .into_iter()
            .map(|(tag, tuple)| (tag, tuple.as_ref().to_vec()))
            .collect();
        for &id in facts.iter().flat_map(|(_, tuple)| tuple) {
            self.checked(id)?;
        }
        Ok(Self::assemble(
            &self.signature,
            self.subclasses.clone(),
            facts,
        ))
    }

    /// The signature of the states.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// How many dynamic subclasses there are, over all classes.
    pub fn subclass_count(&self) -> usize {
        self.subclasses.len()
    }

    /// The dynamic subclasses of all classes, in order.
    pub fn subclasses(&self) -> impl ExactSizeIterator<Item = DynamicSubclassId> + Clone + use<> {
        (0..self.subclasses.len()).map(DynamicSubclassId::new)
    }

    /// The dynamic subclasses of one class, in order.
    ///
    /// # Panics
    ///
    /// If the signature has no such class.
    pub fn subclasses_of(
        &self,
        class: ClassId,
    ) -> impl ExactSizeIterator<Item = DynamicSubclassId> + Clone + use<> {
        self.signature.assert_has(class);
        self.range_of(class).map(DynamicSubclassId::new)
    }

    /// The description of a dynamic subclass.
    ///
    /// # Panics
    ///
    /// If there is no such subclass.
    pub fn subclass(&self, id: DynamicSubclassId) -> DynamicSubclass {
        *look_up(&self.subclasses, id.index(), "dynamic subclass")
    }

    /// The facts, sorted, with repeats.
    pub fn facts(&self) -> impl ExactSizeIterator<Item = (u64, &[DynamicSubclassId])> + Clone {
        self.facts.iter().map(|(tag, tuple)| (*tag, &tuple[..]))
    }

    pub(super) fn assemble(
        signature: &Signature,
        subclasses: Vec<DynamicSubclass>,
        mut facts: Vec<DynamicFact>,
    ) -> Self {
        facts.sort_unstable();
        Self {
            signature: signature.clone(),
            subclasses,
            facts,
        }
    }

    pub(super) fn checked(&self, id: DynamicSubclassId) -> Result<DynamicSubclass, DynamicError> {
        self.subclasses
            .get(id.index())
            .copied()
            .ok_or(DynamicError::UnknownSubclass(id))
    }

    pub(super) fn range_of(&self, class: ClassId) -> Range<usize> {
        self.subclasses
            .partition_point(|subclass| subclass.class < class)
            ..self
                .subclasses
                .partition_point(|subclass| subclass.class <= class)
    }

    /// The facts with each occurrence of a subclass replaced, in all ways, by one of its parts.
    pub(super) fn expand<T: Copy>(&self, parts: &[Vec<T>], mut emit: impl FnMut(u64, &[T])) {
        for (tag, tuple) in self.facts() {
            let mut choices = vec![0; tuple.len()];
            let mut instance: Vec<T> = tuple.iter().map(|id| parts[id.index()][0]).collect();
            'instances: loop {
                emit(tag, &instance);
                for (position, id) in tuple.iter().enumerate() {
                    let options = &parts[id.index()];
                    choices[position] = (choices[position] + 1) % options.len();
                    instance[position] = options[choices[position]];
                    if choices[position] > 0 {
                        continue 'instances;
                    }
                }
                break;
            }
        }
    }

    /// The subclass after this one in its class; the first follows the last.
    pub(super) fn next_arc(&self, id: DynamicSubclassId) -> DynamicSubclassId {
        let range = self.range_of(self.subclass(id).class);
        DynamicSubclassId::new(if id.index() + 1 == range.end {
            range.start
        } else {
            id.index() + 1
        })
    }

    /// The subclass of each colour of a class under the first valid assignment, if there is one.
    pub(super) fn assign_class(&self, class: ClassId) -> Option<Vec<DynamicSubclassId>> {
        let (signature, colours) = (&self.signature, self.signature.by_subclass(class));
        let variables = self
            .subclasses_of(class)
            .flat_map(|id| std::iter::repeat_n(id, self.subclass(id).cardinality));
        let variables: Vec<_> = variables.take(colours.len() + 1).collect();
        if variables.len() != colours.len() {
            return None;
        }
        let from = |start: usize| {
            colours[start..]
                .iter()
                .chain(&colours[..start])
                .zip(&variables)
        };
        let fits = |&start: &usize| {
            from(start).all(|(&colour, &id)| {
                signature.static_subclass(colour) == self.subclass(id).static_subclass
            })
        };
        let starts = if signature.is_cyclic(class) {
            colours.len()
        } else {
            1
        };
        let mut assigned = variables.clone();
        for (&colour, &id) in from((0..starts).find(fits)?) {
            assigned[signature.position(colour)] = id;
        }
        Some(assigned)
    }
}
