//! Likely slips in a model. None of them changes what the model means.

use std::fmt;

use crate::{
    Atom, Colour, ColourTerm, GoalId, RepresentedNet, SymPlaceId, SymTransitionId, SymmetricNet,
    Term,
};

/// Something in a game that is legal, but is probably not what its author meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lint {
    /// No place is bad, and the game has no other goal.
    NoBadPlace,
    /// The initial marking has no token of the environment.
    NoEnvironmentToken,
    /// The place is empty at the start, and no mode of any transition puts a token on it.
    NeverMarked(SymPlaceId),
    /// No mode of the transition satisfies its guard and, in a game, moves a token.
    NoMode(SymTransitionId),
    /// The net names this colour, and that tells it apart from the others of its class.
    ///
    /// It is given once for a class, and not if the class has declared subclasses: then its author
    /// means it to be divided.
    BrokenSymmetry(Colour),
    /// The goal forbids no combination and makes no place transient.
    EmptyGoal(GoalId),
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
        }]
    }

    /// Whether it matters only to a game. The others apply to plain nets too.
    pub fn needs_game(self) -> bool {
        matches!(self, Self::NoBadPlace | Self::NoEnvironmentToken)
    }

    /// A message in the words of the net that it was found in.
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
                "this `{}` statement has no mode that names a token, so it asks for nothing",
                net.goal_kind(goal).keyword()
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
        if !pt
            .places()
            .any(|place| pt.is_env(place) && pt.initial_tokens(place) > 0)
        {
            lints.push(Lint::NoEnvironmentToken);
        }
        let stays_empty = |place| pt.initial_tokens(place) == 0 && pt.producers(place).is_empty();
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
        lints.extend(self.empty_goals.iter().copied().map(Lint::EmptyGoal));
        lints
    }

    /// For each divided class in use, its first constant among those with the fewest peers.
    fn symmetry_breakers(&self) -> impl Iterator<Item = Colour> {
        let (net, signature) = (self.symmetric(), self.signature());
        let mut suspect = vec![false; signature.class_count()];
        let sorts = net
            .places()
            .flat_map(|place| net.place_sort(place))
            .copied();
        let bound = net
            .transitions()
            .flat_map(|t| net.mode_variables(t))
            .map(|&x| net.class_of(x));
        for class in sorts.chain(bound) {
            suspect[class.index()] = signature.static_subclass_count(class) > 1;
        }
        net.subclasses()
            .for_each(|subclass| suspect[net.subclass_class(subclass).index()] = false);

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

        let guards = net.rules().flat_map(|rule| rule.guard.colour_terms());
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
