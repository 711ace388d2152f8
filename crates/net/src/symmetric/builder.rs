//! Builds a symmetric net. Each call is checked at once, and a refused one changes nothing.

use std::collections::BTreeSet;
use std::sync::Arc;

use petrisynth_canon::{ClassId, Colour, Signature};

use super::guard::Guard;
use super::net::SymmetricNet;
use super::numbering::Numbering;
use super::parts::{Class, Goal, Parts, Place, Process, Subclass, Transition, Variable};
use super::sorts::{Depth, SymmetricNetError, known};
use super::term::Term;
use crate::id::{SubclassId, SymPlaceId, SymTransitionId, VariableId};
use crate::{Limit, Limits};

/// The names `prefix1`, `prefix2`, … of `count` colours, made as they are needed.
pub fn numbered(prefix: &str, count: usize) -> impl ExactSizeIterator<Item = String> {
    (0..count).map(move |index| format!("{prefix}{}", index + 1))
}

/// Builds a [`SymmetricNet`]. Ids count from 0 in the order of adding.
///
/// A call that takes an id gives [`SymmetricNetError::UnknownId`] if this builder has not made it.
///
/// ```
/// use petrisynth_net::{Guard, SymmetricNetBuilder, numbered};
///
/// let mut builder = SymmetricNetBuilder::new("gossip");
/// let agent = builder.add_class("Agent", numbered("a", 3))?;
/// let x = builder.add_variable("x", agent)?;
/// let y = builder.add_variable("y", agent)?;
/// let idle = builder.add_place("Idle", &[agent])?;
/// let told = builder.add_place("Told", &[agent, agent])?;
/// builder.add_initial_tokens(idle, agent)?;
/// let tell = builder.add_transition("tell");
/// builder
///     .add_input(tell, idle, x)?
///     .add_output(tell, told, (x, y))?
///     .add_guard(tell, Guard::not_equal(x, y))?;
///
/// let slip = builder.add_output(tell, told, x).unwrap_err();
/// assert_eq!(slip.to_string(), "place `Told` holds `Agent * Agent`, but is given `Agent`");
/// assert_eq!(builder.build().mode_variables(tell), [x, y]);
/// # Ok::<(), petrisynth_net::SymmetricNetError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SymmetricNetBuilder {
    pub(super) parts: Parts,
    pub(super) limits: Limits,
}

impl SymmetricNetBuilder {
    /// An empty net of this name, under the default limits.
    pub fn new(name: impl Into<String>) -> Self {
        let mut builder = Self::default();
        builder.set_name(name);
        builder
    }

    /// A net with the name, classes, subclasses and variables of another, under the same ids, and
    /// with no nodes, goals or processes.
    pub fn from_declarations(net: &SymmetricNet) -> Self {
        let parts = Parts {
            name: net.0.name.clone(),
            classes: net.0.classes.clone(),
            colour_names: net.0.colour_names.clone(),
            subclasses: net.0.subclasses.clone(),
            variables: net.0.variables.clone(),
            ..Parts::default()
        };
        Self {
            parts,
            limits: Limits::default(),
        }
    }

    /// All that the net has, to be changed.
    pub(crate) fn from_net(net: &SymmetricNet) -> Self {
        Self {
            parts: Parts::clone(&net.0),
            limits: Limits::default(),
        }
    }

    /// Uses these limits on the size of classes and on nesting.
    #[must_use]
    pub fn with_limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// Renames the net.
    pub fn set_name(&mut self, name: impl Into<String>) -> &mut Self {
        self.parts.name = name.into();
        self
    }

    /// Adds a class with colours of these names, such as [`numbered`] makes.
    ///
    /// # Errors
    ///
    /// If there are none, or too many. No more are read than the limit allows.
    pub fn add_class(
        &mut self,
        name: impl Into<String>,
        colours: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<ClassId, SymmetricNetError> {
        let (name, colours) = (name.into(), colours.into_iter());
        let start = self.parts.colour_names.len();
        let check_size = |size: usize| {
            if size as u64 > self.limits.class_size {
                let limit = Limit::ClassSize(self.limits.class_size);
                Err(SymmetricNetError::ClassTooLarge {
                    class: name.clone(),
                    limit,
                })
            } else if size > Signature::MAX_COLOURS - start {
                Err(SymmetricNetError::TooManyColours)
            } else {
                Ok(())
            }
        };
        check_size(colours.size_hint().0)?;
        let mut names = Vec::new();
        for colour in colours {
            names.push(colour);
            check_size(names.len())?;
        }
        if names.is_empty() {
            return Err(SymmetricNetError::EmptyClass(name));
        }
        names
            .iter()
            .for_each(|colour| self.parts.colour_names.push(colour.as_ref()));
        self.parts.classes.push(Class {
            name,
            colours: start..start + names.len(),
            cyclic: false,
            numbering: Numbering::of(names.iter().map(AsRef::as_ref)),
        });
        Ok(ClassId::new(self.parts.classes.len() - 1))
    }

    /// Declares the class cyclic, which allows successors and predecessors from now on.
    ///
    /// # Errors
    ///
    /// If the id is unknown.
    pub fn set_cyclic(&mut self, class: ClassId) -> Result<&mut Self, SymmetricNetError> {
        known(self.parts.classes.get_mut(class.index()))?.cyclic = true;
        Ok(self)
    }

    /// The colour at a position of a class, counted from 0, if there is one.
    pub fn colour(&self, class: ClassId, position: usize) -> Option<Colour> {
        self.parts
            .class(class)
            .ok()?
            .colours
            .clone()
            .nth(position)
            .map(Colour::new)
    }

    /// Names a set of colours of one class. It may be empty, and may overlap others.
    ///
    /// # Errors
    ///
    /// If a colour is not of that class.
    pub fn add_subclass(
        &mut self,
        name: impl Into<String>,
        class: ClassId,
        colours: impl IntoIterator<Item = Colour>,
    ) -> Result<SubclassId, SymmetricNetError> {
        self.parts.class(class)?;
        let colours = Vec::from_iter(BTreeSet::from_iter(colours));
        for &colour in &colours {
            self.parts
                .expect_sort(&[class], &self.sort_of(&colour.into())?)?;
        }
        self.parts.subclasses.push(Subclass {
            name: name.into(),
            class,
            colours,
        });
        Ok(SubclassId::new(self.parts.subclasses.len() - 1))
    }

    /// Adds a variable, which each transition binds anew. For a tuple, add one for each part.
    ///
    /// # Errors
    ///
    /// If the id is unknown.
    pub fn add_variable(
        &mut self,
        name: impl Into<String>,
        class: ClassId,
    ) -> Result<VariableId, SymmetricNetError> {
        self.parts.class(class)?;
        self.parts.variables.push(Variable {
            name: name.into(),
            class,
            hidden: false,
        });
        Ok(VariableId::new(self.parts.variables.len() - 1))
    }

    /// Adds an empty system place for tuples of this sort; with the empty sort, for plain tokens.
    ///
    /// # Errors
    ///
    /// If an id is unknown.
    pub fn add_place(
        &mut self,
        name: impl Into<String>,
        sort: &[ClassId],
    ) -> Result<SymPlaceId, SymmetricNetError> {
        sort.iter()
            .try_for_each(|&class| self.parts.class(class).map(drop))?;
        self.parts.places.push(Place {
            name: name.into(),
            sort: sort.to_vec(),
            ..Place::default()
        });
        Ok(SymPlaceId::new(self.parts.places.len() - 1))
    }

    /// Gives the place to the environment, or to the system.
    ///
    /// # Errors
    ///
    /// If the id is unknown.
    pub fn set_env(
        &mut self,
        place: SymPlaceId,
        env: bool,
    ) -> Result<&mut Self, SymmetricNetError> {
        self.place(place)?.env = env;
        Ok(self)
    }

    /// Says whether the place is bad.
    ///
    /// # Errors
    ///
    /// If the id is unknown.
    pub fn set_bad(
        &mut self,
        place: SymPlaceId,
        bad: bool,
    ) -> Result<&mut Self, SymmetricNetError> {
        self.place(place)?.bad = bad;
        Ok(self)
    }

    /// Adds tokens to the initial marking.
    ///
    /// # Errors
    ///
    /// If the term has a variable, is too deep, or is not of the place's sort.
    pub fn add_initial_tokens(
        &mut self,
        place: SymPlaceId,
        term: impl Into<Term>,
    ) -> Result<&mut Self, SymmetricNetError> {
        let term = self.checked(place, term.into())?;
        if let Some(variable) = term.variables().next() {
            let name = self.parts.variables[variable.index()].name.clone();
            return Err(SymmetricNetError::VariableInMarking(name));
        }
        let initial = &mut self.place(place)?.initial;
        *initial = Some(match initial.take() {
            Some(earlier) => earlier + term,
            None => term,
        });
        Ok(self)
    }

    /// Adds a transition with no arcs and no guard.
    pub fn add_transition(&mut self, name: impl Into<String>) -> SymTransitionId {
        self.parts.transitions.push(Transition {
            name: name.into(),
            ..Transition::default()
        });
        SymTransitionId::new(self.parts.transitions.len() - 1)
    }

    /// Makes the transition take these tokens too.
    ///
    /// # Errors
    ///
    /// If the term is too deep, or is not of the place's sort.
    pub fn add_input(
        &mut self,
        transition: SymTransitionId,
        place: SymPlaceId,
        term: impl Into<Term>,
    ) -> Result<&mut Self, SymmetricNetError> {
        let term = self.checked(place, term.into())?;
        self.transition(transition)?.rule.inputs.push((place, term));
        Ok(self)
    }

    /// Makes the transition put these tokens too.
    ///
    /// # Errors
    ///
    /// If the term is too deep, or is not of the place's sort.
    pub fn add_output(
        &mut self,
        transition: SymTransitionId,
        place: SymPlaceId,
        term: impl Into<Term>,
    ) -> Result<&mut Self, SymmetricNetError> {
        let term = self.checked(place, term.into())?;
        self.transition(transition)?
            .rule
            .outputs
            .push((place, term));
        Ok(self)
    }

    /// Makes the transition's modes satisfy this guard too.
    ///
    /// # Errors
    ///
    /// If the guard is too deep, or compares colours of different classes.
    pub fn add_guard(
        &mut self,
        transition: SymTransitionId,
        guard: Guard,
    ) -> Result<&mut Self, SymmetricNetError> {
        self.add_condition(transition, guard.into())
    }

    /// The sort of a term. A reader can call this on each part, to point at the one at fault.
    ///
    /// # Errors
    ///
    /// If the term has no sort, or is too deep.
    pub fn sort_of(&self, term: &Term) -> Result<Vec<ClassId>, SymmetricNetError> {
        self.parts.sort_of(term, Depth::top(self.limits.nesting))
    }

    /// Checks a guard without adding it.
    ///
    /// # Errors
    ///
    /// As for [`Self::add_guard`].
    pub fn check_guard(&self, guard: &Guard) -> Result<(), SymmetricNetError> {
        self.parts
            .check_guard(guard, Depth::top(self.limits.nesting))
    }

    /// The finished net. Arcs between the same two nodes, in the same direction, become one sum.
    pub fn build(mut self) -> SymmetricNet {
        for Transition { rule, label, .. } in &mut self.parts.transitions {
            rule.finish(label.as_ref().map_or(&[], |(_, colours)| colours));
        }
        self.parts.goals.iter_mut().for_each(Goal::finish);
        self.parts.processes.iter_mut().for_each(Process::finish);
        SymmetricNet(Arc::new(self.parts))
    }

    pub(super) fn place(&mut self, place: SymPlaceId) -> Result<&mut Place, SymmetricNetError> {
        known(self.parts.places.get_mut(place.index()))
    }

    pub(super) fn transition(
        &mut self,
        id: SymTransitionId,
    ) -> Result<&mut Transition, SymmetricNetError> {
        known(self.parts.transitions.get_mut(id.index()))
    }

    /// The term, if the place can hold it.
    pub(super) fn checked(&self, place: SymPlaceId, term: Term) -> Result<Term, SymmetricNetError> {
        let found = match self.sort_of(&term) {
            Ok(sort) => sort,
            Err(error) => {
                term.dismantle();
                return Err(error);
            }
        };
        let place = known(self.parts.places.get(place.index()))?;
        if found != place.sort {
            return Err(SymmetricNetError::PlaceSort {
                place: place.name.clone(),
                expected: self.parts.sort_name(&place.sort),
                found: self.parts.sort_name(&found),
            });
        }
        Ok(term)
    }
}
