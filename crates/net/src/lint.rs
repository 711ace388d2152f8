//! Likely slips in a model. None of them changes what the model means.

use std::collections::BTreeSet;
use std::fmt;

use petrisynth_canon::{ClassId, Colour};

use crate::id::{GoalId, SymPlaceId, SymTransitionId};
use crate::represented::net::RepresentedNet;
use crate::symmetric::guard::Guard;
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::parts::GoalKind;
use crate::symmetric::term::{Atom, ColourTerm, Term};
use crate::symmetric::usage::{Usage, usages};

/// Something in a game that is legal, but is probably not what its author meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lint {
    /// No place is bad, and the game has no other goal.
    NoBadPlace,
    /// The initial marking has no token of the environment. A game with one of the
    /// [statements](crate::Statement) is spared if a transition makes such a token.
    NoEnvironmentToken,
    /// The place is empty at the start, and no mode of any transition puts a token on it.
    NeverMarked(SymPlaceId),
    /// No mode of the transition satisfies its guard and, in a game, moves a token.
    NoMode(SymTransitionId),
    /// The net names this colour, and that tells it apart from others that would be its equals.
    ///
    /// It is given once for a class, and only for a class of like things, such as clients. Counters,
    /// classes of values such as `{yes, no}`, classes that the net takes in order, and classes with
    /// declared subclasses are meant to be divided.
    BrokenSymmetry(Colour),
    /// The goal asks for nothing, for want of modes.
    EmptyGoal(GoalId),
    /// The transition is the first to hide a colour, but the game has no process to hide it from.
    HiddenWithoutProcess(SymTransitionId),
    /// The game has processes, but a token on this system place makes a choice outside them all,
    /// and so without memory.
    OutsideProcess(SymPlaceId),
    /// The transition is the first that is fair, but no goal is about endless runs.
    NeedlessFairness(SymTransitionId),
}

impl Lint {
    /// The [names](Self::name) of all lints.
    pub const NAMES: &[&str] = &[
        "no-bad-place",
        "no-environment-token",
        "never-marked",
        "no-mode",
        "broken-symmetry",
        "empty-goal",
        "hidden-without-process",
        "outside-process",
        "needless-fairness",
    ];

    /// The name by which a user allows lints of this kind. It does not change between releases.
    pub fn name(self) -> &'static str {
        Self::NAMES[match self {
            Self::NoBadPlace => 0,
            Self::NoEnvironmentToken => 1,
            Self::NeverMarked(_) => 2,
            Self::NoMode(_) => 3,
            Self::BrokenSymmetry(_) => 4,
            Self::EmptyGoal(_) => 5,
            Self::HiddenWithoutProcess(_) => 6,
            Self::OutsideProcess(_) => 7,
            Self::NeedlessFairness(_) => 8,
        }]
    }

    /// Whether it matters only to a game. The others apply to plain nets too.
    pub fn needs_game(self) -> bool {
        matches!(self, Self::NoBadPlace | Self::NoEnvironmentToken)
    }

    /// A message in the words of the net that it was found in.
    ///
    /// # Panics
    ///
    /// If the net does not have what the lint is about.
    pub fn display(self, net: &SymmetricNet) -> impl fmt::Display + use<> {
        match self {
            Self::NoBadPlace => "the game has no bad place".to_owned(),
            Self::NoEnvironmentToken => "the game starts with no environment token".to_owned(),
            Self::NeverMarked(place) => format!("nothing marks place `{}`", net.place_name(place)),
            Self::NoMode(transition) => {
                format!(
                    "transition `{}` has no mode in which it could fire",
                    net.transition_name(transition)
                )
            }
            Self::BrokenSymmetry(colour) => format!(
                "the constant `{}` breaks the symmetry of class `{}`",
                net.colour_name(colour),
                net.class_name(net.class_of(colour)),
            ),
            Self::EmptyGoal(goal) => format!(
                "this `{}` statement has no mode that could apply, so it asks for nothing",
                net.goal_kind(goal).keyword()
            ),
            Self::HiddenWithoutProcess(transition) => format!(
                "the game has no process, so its tokens see what transition `{}` hides",
                net.transition_name(transition)
            ),
            Self::OutsideProcess(place) => format!(
                "system place `{}` is outside the processes, so its tokens choose without memory",
                net.place_name(place)
            ),
            Self::NeedlessFairness(transition) => format!(
                "transition `{}` is fair, which matters only to `transient` and `eventually`",
                net.transition_name(transition)
            ),
        }
    }
}

impl RepresentedNet {
    /// The likely slips in the net, taken as a game, in the order of [`Lint`]'s variants.
    pub fn lints(&self) -> Vec<Lint> {
        let (net, pt) = (self.symmetric(), self.pt());
        let mut lints = Vec::new();
        if !net.has_goals() && !net.places().any(|place| net.is_bad(place)) {
            lints.push(Lint::NoBadPlace);
        }
        let stays_empty = |place| pt.initial_tokens(place) == 0 && pt.producers(place).is_empty();
        let may_come_later = pt.statements().next().is_some();
        let has_token = |p| pt.initial_tokens(p) > 0 || (may_come_later && !stays_empty(p));
        if !pt.places().any(|p| pt.is_env(p) && has_token(p)) {
            lints.push(Lint::NoEnvironmentToken);
        }
        lints.extend(
            net.places()
                .filter(|&place| self.places_of(place).all(stays_empty))
                .map(Lint::NeverMarked),
        );
        lints.extend(
            net.transitions()
                .filter(|&t| self.transitions_of(t).len() == 0)
                .map(Lint::NoMode),
        );
        lints.extend(self.symmetry_breakers().map(Lint::BrokenSymmetry));
        lints.extend(self.empty_goals().iter().copied().map(Lint::EmptyGoal));
        self.lint_statements(&mut lints);
        lints
    }

    fn lint_statements(&self, lints: &mut Vec<Lint>) {
        let (net, pt) = (self.symmetric(), self.pt());
        if pt.has_processes() {
            let chooses = |p| pt.consumers(p).iter().any(|&t| !pt.is_uncontrollable(t));
            let is_outside = |p| pt.process_of(p).is_none() && chooses(p);
            let system = net.places().filter(|&p| !net.is_env(p) && !net.is_bad(p));
            let outside = system.filter(|&place| self.places_of(place).any(is_outside));
            lints.extend(outside.map(Lint::OutsideProcess));
        } else {
            let hiding = net.transitions().find(|&t| net.hides(t));
            lints.extend(hiding.map(Lint::HiddenWithoutProcess));
        }
        if (net.goals()).all(|goal| net.goal_kind(goal) == GoalKind::Never) {
            let fair = net.transitions().find(|&t| net.is_fair(t));
            lints.extend(fair.map(Lint::NeedlessFairness));
        }
    }

    /// Whether the class is divided, though its colours look like equals.
    fn loses_symmetry(&self, class: ClassId, usage: Usage) -> bool {
        let (net, parts) = (
            self.symmetric(),
            self.signature().static_subclass_count(class),
        );
        if !usage.in_nodes || usage.ordered || parts == 1 {
            return false;
        }
        if usage.shifted {
            // A counter has one value at a time, so no term stands for all of them.
            return usage.whole && !net.transitions().any(|t| self.steps_along(t, class));
        }
        // Colours such as `c1`, `c2`, `c3` have nothing but their numbers to tell them apart.
        let prefix = |colour| {
            net.colour_name(colour)
                .trim_end_matches(|c: char| c.is_ascii_digit())
        };
        let prefixes = BTreeSet::from_iter(net.colours_of(class).map(prefix));
        let is_run = prefixes.len() == 1 && !prefixes.contains("");
        is_run || (usage.whole && parts < net.class_size(class))
    }

    /// Whether the transition takes the successor or the predecessor of every colour of the class,
    /// except where that would wrap round: the class is then a line, and was never a ring.
    fn steps_along(&self, transition: SymTransitionId, class: ClassId) -> bool {
        let net = self.symmetric();
        let (rule, colours) = (net.rule(transition), net.colours_of(class));
        let on_arcs = rule.terms().flat_map(Term::colour_terms);
        let mut steps = (on_arcs.chain(rule.guard.colour_terms()))
            .filter(|&step| step.shift.unsigned_abs() == 1 && net.class_of(step) == class);
        steps.any(|step| {
            let Some(at) = (rule.variables.iter()).position(|&x| Some(x) == step.variable()) else {
                return false;
            };
            let modes = self.transitions_of(transition);
            let taken = BTreeSet::from_iter(modes.map(|t| self.transition_origin(t).1[at]));
            let line = colours.clone().skip(usize::from(step.shift < 0));
            taken.into_iter().eq(line.take(colours.len() - 1))
        })
    }

    /// For each class that loses symmetry, the first of its constants in a smallest static subclass.
    fn symmetry_breakers(&self) -> impl Iterator<Item = Colour> {
        let (net, signature) = (self.symmetric(), self.signature());
        let mut suspect = Vec::from_iter(
            net.classes()
                .zip(usages(net))
                .map(|(class, usage)| self.loses_symmetry(class, usage)),
        );
        for subclass in net.subclasses() {
            suspect[net.subclass_class(subclass).index()] = false;
        }

        // The sizes of a class's static subclasses stand at the first positions of its colours.
        let slot = |colour| {
            let class = signature.class_of(colour);
            signature
                .colour(class, signature.static_subclass(colour))
                .index()
        };
        let mut peers = vec![0usize; signature.colour_count()];
        signature
            .colours()
            .for_each(|colour| peers[slot(colour)] += 1);

        let guards = net
            .rules()
            .flat_map(|rule| rule.guards())
            .flat_map(Guard::colour_terms);
        let mut breakers: Vec<Option<Colour>> = vec![None; signature.class_count()];
        for ColourTerm { atom, .. } in net.terms().flat_map(Term::colour_terms).chain(guards) {
            let Atom::Constant(colour) = atom else {
                continue;
            };
            let class = signature.class_of(colour).index();
            if suspect[class]
                && breakers[class].is_none_or(|other| peers[slot(colour)] < peers[slot(other)])
            {
                breakers[class] = Some(colour);
            }
        }
        breakers.into_iter().flatten()
    }
}
