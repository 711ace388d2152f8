//! A finished symmetric net: its classes, variables, places and transitions.

use std::ops::Range;
use std::sync::Arc;

use petrisynth_canon::{ClassId, Colour};

use super::guard::Guard;
use super::parts::{Class, Parts, Rule};
use super::sorts::{Depth, SymmetricNetError};
use super::term::{Atom, ColourTerm, Term};
use crate::id::{SubclassId, SymPlaceId, SymTransitionId, VariableId, id_iterator};

/// A symmetric net: a Petri net whose tokens are tuples of colours. Cloning is cheap.
///
/// It is a high-level Petri game if it has a goal, or some place is bad or the environment's. Make
/// one with a [`SymmetricNetBuilder`](crate::SymmetricNetBuilder), or from a
/// [`PtNet`](crate::PtNet). Names are for people, and may repeat.
///
/// # Panics
///
/// A method that takes an id panics if the net does not have it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymmetricNet(pub(super) Arc<Parts>);

/// Classes, subclasses and variables.
impl SymmetricNet {
    /// The net's name, which may be empty.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The colour classes, in order.
    pub fn classes(&self) -> id_iterator!(ClassId) {
        (0..self.0.classes.len()).map(ClassId::new)
    }

    /// The class's name.
    pub fn class_name(&self, class: ClassId) -> &str {
        &self.0.classes[class.index()].name
    }

    /// The number of the class's colours, at least 1.
    pub fn class_size(&self, class: ClassId) -> usize {
        self.colour_range(class).len()
    }

    /// Whether the class is declared cyclic, so that its colours have successors.
    ///
    /// The symmetries follow from how the class is used, not from this.
    pub fn is_cyclic(&self, class: ClassId) -> bool {
        self.0.classes[class.index()].cyclic
    }

    /// The class's colours, in order. They are numbered as in the represented net's signature.
    pub fn colours_of(&self, class: ClassId) -> id_iterator!(Colour) {
        self.colour_range(class).map(Colour::new)
    }

    /// The colour's name.
    pub fn colour_name(&self, colour: Colour) -> &str {
        &self.0.colour_names[colour.index()]
    }

    /// The class of a colour, or of any expression for one.
    pub fn class_of(&self, colour: impl Into<ColourTerm>) -> ClassId {
        match colour.into().atom {
            Atom::Variable(variable) => self.0.variables[variable.index()].class,
            Atom::Constant(colour) => {
                assert!(
                    colour.index() < self.0.colour_names.len(),
                    "the net has no colour {colour:?}"
                );
                self.0.class_of(colour)
            }
        }
    }

    /// The declared subclasses, in order. They may overlap, and need not cover their class.
    pub fn subclasses(&self) -> id_iterator!(SubclassId) {
        (0..self.0.subclasses.len()).map(SubclassId::new)
    }

    /// The subclass's name.
    pub fn subclass_name(&self, subclass: SubclassId) -> &str {
        &self.0.subclasses[subclass.index()].name
    }

    /// The class that the subclass is a part of.
    pub fn subclass_class(&self, subclass: SubclassId) -> ClassId {
        self.0.subclasses[subclass.index()].class
    }

    /// The subclass's colours, in order, each once.
    pub fn subclass_colours(&self, subclass: SubclassId) -> &[Colour] {
        &self.0.subclasses[subclass.index()].colours
    }

    /// The variables, in order. [`SymmetricNet::class_of`] gives their classes.
    pub fn variables(&self) -> id_iterator!(VariableId) {
        (0..self.0.variables.len()).map(VariableId::new)
    }

    /// The variable's name.
    pub fn variable_name(&self, variable: VariableId) -> &str {
        &self.0.variables[variable.index()].name
    }

    /// The sort of a term.
    ///
    /// # Errors
    ///
    /// If it has none. The net's own terms and their parts all have one.
    pub fn sort_of(&self, term: &Term) -> Result<Vec<ClassId>, SymmetricNetError> {
        self.0.sort_of(term, Depth::top(u64::MAX))
    }

    pub(crate) fn class(&self, class: ClassId) -> &Class {
        &self.0.classes[class.index()]
    }

    pub(crate) fn colour_range(&self, class: ClassId) -> Range<usize> {
        self.0.classes[class.index()].colours.clone()
    }
}

/// Places and transitions.
impl SymmetricNet {
    /// The number of places.
    pub fn place_count(&self) -> usize {
        self.0.places.len()
    }

    /// The places, in order.
    pub fn places(&self) -> id_iterator!(SymPlaceId) {
        (0..self.place_count()).map(SymPlaceId::new)
    }

    /// The place's name.
    pub fn place_name(&self, place: SymPlaceId) -> &str {
        &self.0.places[place.index()].name
    }

    /// The classes of the tuples that the place holds; empty if it holds plain tokens.
    pub fn place_sort(&self, place: SymPlaceId) -> &[ClassId] {
        &self.0.places[place.index()].sort
    }

    /// Whether the place is the environment's; otherwise it is the system's.
    pub fn is_env(&self, place: SymPlaceId) -> bool {
        self.0.places[place.index()].env
    }

    /// Whether the system must keep the place empty.
    pub fn is_bad(&self, place: SymPlaceId) -> bool {
        self.0.places[place.index()].bad
    }

    /// Whether it has a goal or one of the [statements](Self::statements), or some place is bad or
    /// the environment's.
    pub fn is_game(&self) -> bool {
        !self.0.goals.is_empty()
            || self.0.places.iter().any(|place| place.env || place.bad)
            || self.statements().next().is_some()
    }

    /// The place's part of the initial marking, if it was given one. It has no variables.
    pub fn initial_tokens(&self, place: SymPlaceId) -> Option<&Term> {
        self.0.places[place.index()].initial.as_ref()
    }

    /// The places that have [initial tokens](Self::initial_tokens), with those.
    #[doc(hidden)]
    pub fn initial_terms(&self) -> impl Iterator<Item = (SymPlaceId, &Term)> {
        (self.places()).filter_map(|place| Some((place, self.initial_tokens(place)?)))
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        self.0.transitions.len()
    }

    /// The transitions, in order.
    pub fn transitions(&self) -> id_iterator!(SymTransitionId) {
        (0..self.transition_count()).map(SymTransitionId::new)
    }

    /// The transition's name.
    pub fn transition_name(&self, transition: SymTransitionId) -> &str {
        &self.0.transitions[transition.index()].name
    }

    /// The transition's guard; [`Guard::TRUE`] if it has none.
    pub fn guard(&self, transition: SymTransitionId) -> &Guard {
        &self.rule(transition).guard
    }

    /// What the transition takes: one arc for a place, in the order of their first adding.
    pub fn inputs(&self, transition: SymTransitionId) -> &[(SymPlaceId, Term)] {
        &self.rule(transition).inputs
    }

    /// What the transition puts: one arc for a place, in the order of their first adding.
    pub fn outputs(&self, transition: SymTransitionId) -> &[(SymPlaceId, Term)] {
        &self.rule(transition).outputs
    }

    /// The transition's variables, in the order in which a mode lists their colours.
    ///
    /// That is the order of first occurrence, reading the [inputs](Self::inputs), then the
    /// [outputs](Self::outputs), then the [guard](Self::guard), then the
    /// [conditions](Self::conditions), each from left to right.
    pub fn mode_variables(&self, transition: SymTransitionId) -> &[VariableId] {
        &self.rule(transition).variables
    }

    pub(crate) fn rule(&self, transition: SymTransitionId) -> &Rule {
        &self.0.transitions[transition.index()].rule
    }

    /// The rules of the transitions, then those of the goals and of the processes.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rule> {
        let of_transitions = self.0.transitions.iter().map(|transition| &transition.rule);
        let of_processes = self.0.processes.iter().flat_map(|process| &process.parts);
        (of_transitions.chain(self.0.goals.iter().map(|goal| &goal.rule))).chain(of_processes)
    }

    /// The terms of the initial marking, then those of the rules.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        let initial = self.initial_terms().map(|(_, term)| term);
        initial.chain(self.rules().flat_map(Rule::terms))
    }
}
