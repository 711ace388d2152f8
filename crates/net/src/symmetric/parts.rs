//! The data of a symmetric net, which the builder fills and the finished net shares.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::ops::Range;

use petrisynth_canon::{ClassId, Colour};

use super::condition::Condition;
use super::guard::Guard;
use super::numbering::Numbering;
use super::term::{ColourTerm, Term};
use crate::flat::Strings;
use crate::id::{SymPlaceId, VariableId};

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
    pub(super) processes: Vec<Process>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Class {
    pub(super) name: String,
    pub(crate) colours: Range<usize>,
    pub(crate) cyclic: bool,
    /// Its values, if it is a class of numbers.
    pub(crate) numbering: Option<Numbering>,
}

impl Class {
    #[inline]
    pub(crate) fn position(&self, colour: Colour) -> usize {
        colour.index() - self.colours.start
    }

    pub(crate) fn is_range(&self) -> bool {
        self.numbering.as_ref().is_some_and(Numbering::is_range)
    }

    /// Whether a shift of one of its colours adds to the colour's number.
    pub(super) fn can_add(&self) -> bool {
        self.is_range() || (self.numbering.is_some() && !self.cyclic)
    }

    /// The colour that spells this number.
    pub(crate) fn colour_numbered(&self, value: i128) -> Option<Colour> {
        let position = self.numbering.as_ref()?.position(value)?;
        Some(Colour::new(self.colours.start + position))
    }

    /// The colour so many steps round a cyclic class, or else the one whose number is so much more.
    pub(crate) fn shifted(&self, colour: Colour, shift: i128) -> Option<Colour> {
        let position = self.position(colour);
        if self.cyclic {
            let position = (position as i64 + shift as i64).rem_euclid(self.colours.len() as i64);
            Some(Colour::new(self.colours.start + position as usize))
        } else {
            self.colour_numbered(i128::from(self.numbering.as_ref()?.value(position)) + shift)
        }
    }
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
    pub(super) hidden: bool,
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
    /// The action that has all its modes.
    pub(super) action: Option<String>,
    pub(super) fair: bool,
    pub(super) uncontrollable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Process {
    pub(super) name: String,
    pub(super) parameters: Vec<VariableId>,
    /// Each has one input, which names places of the process.
    pub(super) parts: Vec<Rule>,
}

impl Process {
    /// Lists the variables of each part, the parameters first.
    pub(super) fn finish(&mut self) {
        for part in &mut self.parts {
            part.finish(&[]);
            part.variables.retain(|x| !self.parameters.contains(x));
            part.variables.splice(..0, self.parameters.iter().copied());
        }
    }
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
    /// Each marking that holds the tokens of a mode is, or is followed by, one that holds an
    /// alternative. Like the next two, it stands for [`ProgressGoal`](crate::ProgressGoal)s.
    Whenever,
    /// Each marking is, or is followed by, one that holds an alternative.
    AlwaysEventually,
    /// Some marking holds an alternative.
    Eventually,
}

impl GoalKind {
    /// The words that start its statement, such as `never` or `always eventually`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Never => "never",
            Self::Transient => "transient",
            Self::Whenever => "whenever",
            Self::AlwaysEventually => "always eventually",
            Self::Eventually => "eventually",
        }
    }

    /// Whether it has alternatives, one of which must come about.
    pub fn is_progress(self) -> bool {
        !matches!(self, Self::Never | Self::Transient)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Goal {
    pub(super) kind: GoalKind,
    /// Its tokens are the rule's inputs.
    pub(super) rule: Rule,
    /// The variables after `some`. None is in the inputs.
    pub(super) existentials: Vec<VariableId>,
}

impl Goal {
    pub(super) fn new(kind: GoalKind, rule: Rule) -> Self {
        Self {
            kind,
            rule,
            existentials: Vec::new(),
        }
    }

    /// Lists the variables, those after `some` last.
    pub(super) fn finish(&mut self) {
        self.rule.finish(&[]);
        (self.rule.variables).sort_by_key(|x| self.existentials.contains(x));
    }
}

/// Terms and a guard over some variables, which stand for all their modes: what transitions,
/// goals and the parts of processes have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rule {
    pub(crate) guard: Guard,
    /// None is a conjunction or a plain guard.
    pub(crate) conditions: Vec<Condition>,
    pub(crate) inputs: Vec<(SymPlaceId, Term)>,
    pub(crate) outputs: Vec<(SymPlaceId, Term)>,
    /// What a progress goal asks for.
    pub(crate) alternatives: Vec<Vec<(SymPlaceId, Term)>>,
    /// In the order in which a mode lists their colours. [`Rule::finish`] sets them.
    pub(crate) variables: Vec<VariableId>,
}

impl Rule {
    /// The terms of the inputs, then those of the outputs or the alternatives.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.inputs
            .iter()
            .chain(&self.outputs)
            .chain(self.alternatives.iter().flatten())
            .map(|(_, term)| term)
    }

    pub(super) fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        let sides = [&mut self.inputs, &mut self.outputs].into_iter();
        (sides.chain(&mut self.alternatives).flatten()).map(|(_, term)| term)
    }

    /// The guard, then the guards within the conditions.
    pub(crate) fn guards(&self) -> impl Iterator<Item = &Guard> {
        let parts = self.conditions.iter().flat_map(Condition::parts);
        std::iter::once(&self.guard).chain(parts.filter_map(|part| match part {
            Condition::Guard(guard) => Some(guard),
            _ => None,
        }))
    }

    pub(super) fn add_condition(&mut self, condition: Condition) {
        match condition {
            Condition::Guard(guard) => self.add_guard(guard),
            Condition::And(parts) => parts.into_iter().for_each(|part| self.add_condition(part)),
            _ => self.conditions.push(condition),
        }
    }

    fn add_guard(&mut self, guard: Guard) {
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
        self.alternatives.iter_mut().for_each(merge_parallel);
        let used = (self.terms().flat_map(Term::variables))
            .chain(self.guard.variables())
            .chain(self.conditions.iter().flat_map(Condition::variables))
            .chain(label.iter().filter_map(|colour| colour.variable()));
        let mut seen = BTreeSet::new();
        self.variables = used.filter(|&variable| seen.insert(variable)).collect();
    }
}

impl Parts {
    /// The rules, in the order of [`SymmetricNet::rules`](super::net::SymmetricNet::rules).
    pub(super) fn rules_mut(&mut self) -> impl Iterator<Item = &mut Rule> {
        (self.transitions.iter_mut().map(|t| &mut t.rule))
            .chain(self.goals.iter_mut().map(|goal| &mut goal.rule))
            .chain(self.processes.iter_mut().flat_map(|p| &mut p.parts))
    }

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
