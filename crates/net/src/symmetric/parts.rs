//! The data of a symmetric net, which the builder fills and the finished net shares.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::ops::Range;

use crate::flat::Strings;
use crate::{ClassId, Colour, ColourTerm, Guard, SymPlaceId, Term, VariableId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Parts {
    pub(super) name: String,
    pub(super) classes: Vec<Class>,
    pub(super) colour_names: Strings,
    pub(super) subclasses: Vec<Subclass>,
    pub(super) variables: Vec<Variable>,
    pub(super) places: Vec<Place>,
    pub(super) transitions: Vec<Transition>,
    pub(super) goals: Vec<Goal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Class {
    pub(super) name: String,
    pub(super) colours: Range<usize>,
    pub(super) cyclic: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Subclass {
    pub(super) name: String,
    pub(super) class: ClassId,
    pub(super) colours: Vec<Colour>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) class: ClassId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) name: String,
    pub(super) sort: Vec<ClassId>,
    pub(super) env: bool,
    pub(super) bad: bool,
    pub(super) initial: Option<Term>,
    /// The place that it copies, and how many of its colours are that one's.
    pub(super) label: Option<(String, usize)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Transition {
    pub(super) name: String,
    pub(super) rule: Rule,
    /// The transition that it copies, and that one's mode.
    pub(super) label: Option<(String, Vec<ColourTerm>)>,
}

/// What a goal asks of the tokens that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum GoalKind {
    /// No reachable marking holds all the tokens of one mode.
    Never,
    /// Each place that some mode names, once marked, becomes empty again.
    Transient,
}

impl GoalKind {
    /// The word that starts its statement: `never` or `transient`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Never => "never",
            Self::Transient => "transient",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Goal {
    pub(super) kind: GoalKind,
    /// Its tokens are the rule's inputs.
    pub(super) rule: Rule,
}

/// Terms and a guard over some variables, which stand for all their modes: what transitions and
/// goals have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rule {
    pub(crate) guard: Guard,
    pub(crate) inputs: Vec<(SymPlaceId, Term)>,
    pub(crate) outputs: Vec<(SymPlaceId, Term)>,
    /// In the order in which a mode lists their colours. [`Rule::finish`] sets them.
    pub(crate) variables: Vec<VariableId>,
}

impl Rule {
    /// The terms of the inputs, then those of the outputs.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.inputs
            .iter()
            .chain(&self.outputs)
            .map(|(_, term)| term)
    }

    /// The expressions for single colours in the terms, then those in the guard.
    pub(crate) fn colour_terms(&self) -> impl Iterator<Item = ColourTerm> {
        let on_arcs = self.terms().flat_map(Term::colour_terms);
        on_arcs.chain(self.guard.colour_terms())
    }

    pub(super) fn add_guard(&mut self, guard: Guard) {
        self.guard = if self.guard == Guard::TRUE {
            guard
        } else {
            mem::take(&mut self.guard) & guard
        };
    }

    /// Merges parallel arcs, and lists the variables; those that occur only in `label` come last.
    pub(super) fn finish(&mut self, label: &[ColourTerm]) {
        merge_parallel(&mut self.inputs);
        merge_parallel(&mut self.outputs);
        let used = self.colour_terms().chain(label.iter().copied());
        let mut seen = BTreeSet::new();
        self.variables = used
            .filter_map(ColourTerm::variable)
            .filter(|&variable| seen.insert(variable))
            .collect();
    }
}

impl Parts {
    /// The class of a colour; of a foreign colour, an id past the last class.
    pub(super) fn class_of(&self, colour: Colour) -> ClassId {
        ClassId::new(
            self.classes
                .partition_point(|class| class.colours.end <= colour.index()),
        )
    }
}

fn merge_parallel(arcs: &mut Vec<(SymPlaceId, Term)>) {
    let mut positions = BTreeMap::new();
    for (place, term) in mem::take(arcs) {
        let at = *positions.entry(place).or_insert(arcs.len());
        match arcs.get_mut(at) {
            Some((_, sum)) => *sum = mem::replace(sum, Term::DOT) + term,
            None => arcs.push((place, term)),
        }
    }
}
