//! The game's arcs, split into their summands, and the tokens that each stands for in a mode.
//!
//! `Fork(x), Fork(succ(x))` is one arc of the game, but a strategy may take the two tokens from
//! different copies of `Fork`. Here they are two arcs. `Sys(Computer)` stays one, so its tokens all
//! come from one copy, whatever the size of the class.

use petrisynth_net::{
    Atom, Colour, ColourTerm, PlaceId, PtNet, RepresentedNet, SymPlaceId, SymTransitionId,
    SymmetricNet, Term, TransitionId, VariableId,
};

/// The tokens that a transition takes, or those that it makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Input,
    Output,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Input, Self::Output];

    pub(super) fn of(self, net: &PtNet, transition: TransitionId) -> &[(PlaceId, u32)] {
        match self {
            Self::Input => net.preset(transition),
            Self::Output => net.postset(transition),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    pub(super) place: SymPlaceId,
    pub(super) term: &'a Term,
}

impl Arc<'_> {
    /// Whether it stands for exactly one token in every mode.
    pub(super) fn is_single(&self) -> bool {
        (self.term.subterms()).all(|term| matches!(term, Term::Colour(_) | Term::Tuple(_)))
    }

    /// Whether it stands for no token in any mode, as `0 * Signal` does.
    pub(super) fn is_void(&self) -> bool {
        matches!(self.term, Term::Scaled(0, _))
    }
}

/// A game with its arcs split.
pub(super) struct Game<'a> {
    pub(super) net: &'a RepresentedNet,
    pub(super) symmetric: &'a SymmetricNet,
    pub(super) pt: &'a PtNet,
    arcs: Vec<[Vec<Arc<'a>>; 2]>,
}

impl<'a> Game<'a> {
    pub(super) fn new(net: &'a RepresentedNet) -> Self {
        let symmetric = net.symmetric();
        let split = |arcs: &'a [(SymPlaceId, Term)]| {
            let summands = arcs.iter().flat_map(|&(place, ref term)| {
                let terms = match term {
                    Term::Sum(summands) => summands,
                    term => std::slice::from_ref(term),
                };
                terms.iter().map(move |term| Arc { place, term })
            });
            summands.collect()
        };
        let sides = |t| [split(symmetric.inputs(t)), split(symmetric.outputs(t))];
        Self {
            net,
            symmetric,
            pt: net.pt(),
            arcs: symmetric.transitions().map(sides).collect(),
        }
    }

    /// Whether the environment starts with a token. Only then is a strategy sure to count as a game
    /// too, and so to leave out the modes that move no token, as the game does.
    pub(super) fn has_environment(&self) -> bool {
        (self.pt.places()).any(|place| self.pt.is_env(place) && self.pt.initial_tokens(place) > 0)
    }

    pub(super) fn arcs(&self, transition: SymTransitionId, side: Side) -> &[Arc<'a>] {
        &self.arcs[transition.index()][side as usize]
    }

    /// For each arc on one side of the transition's origin, the places that it stands for.
    pub(super) fn places_by_arc(&self, transition: TransitionId, side: Side) -> Vec<Vec<PlaceId>> {
        let (origin, colours) = self.net.transition_origin(transition);
        let binding = Binding {
            net: self.symmetric,
            variables: self.symmetric.mode_variables(origin),
            colours,
        };
        let places_of = |arc: &Arc<'_>| {
            let places = side.of(self.pt, transition).iter().map(|&(place, _)| place);
            let belongs = |&place: &PlaceId| {
                let (origin, mut tuple) = self.net.place_origin(place);
                origin == arc.place && binding.count(arc.term, &mut tuple) > 0
            };
            places.filter(belongs).collect()
        };
        self.arcs(origin, side).iter().map(places_of).collect()
    }
}

/// Colours for some variables.
#[derive(Clone, Copy)]
pub(super) struct Binding<'a> {
    pub(super) net: &'a SymmetricNet,
    pub(super) variables: &'a [VariableId],
    pub(super) colours: &'a [Colour],
}

impl Binding<'_> {
    pub(super) fn colour(&self, term: ColourTerm) -> Colour {
        let colour = match term.atom {
            Atom::Constant(colour) => colour,
            Atom::Variable(variable) => {
                let at = self.variables.iter().position(|&bound| bound == variable);
                self.colours[at.expect("a binding has the variables of its terms")]
            }
        };
        if term.shift == 0 {
            return colour;
        }
        let mut class = self.net.colours_of(self.net.class_of(colour));
        if !self.net.is_cyclic(self.net.class_of(colour)) {
            let sum = self
                .net
                .number_of(colour)
                .map(|number| number + i64::from(term.shift));
            let found = class.find(|&other| self.net.number_of(other) == sum);
            return found.expect("no mode leaves its class");
        }
        let size = class.len() as i64;
        let first = class.next().unwrap_or(colour).index();
        let position = (colour.index() - first) as i64 + i64::from(term.shift);
        Colour::new(first + position.rem_euclid(size) as usize)
    }

    /// How often the term holds the first colours of `tuple`, which it removes.
    fn count(&self, term: &Term, tuple: &mut &[Colour]) -> u32 {
        let whole = *tuple;
        let mut from_start = |term| {
            *tuple = whole;
            self.count(term, tuple)
        };
        let holds = match term {
            Term::Sum(summands) => {
                return summands.iter().map(from_start).fold(0, u32::saturating_add);
            }
            Term::Difference(left, right) => {
                return from_start(left).saturating_sub(from_start(right));
            }
            Term::Scaled(factor, inner) => return from_start(inner).saturating_mul(*factor),
            Term::Tuple(parts) => {
                let counts = parts.iter().map(|part| self.count(part, tuple));
                return counts.fold(1, u32::saturating_mul);
            }
            Term::Colour(colour) => self.colour(*colour) == whole[0],
            Term::All(_) => true,
            Term::Subclass(subclass) => self.net.subclass_colours(*subclass).contains(&whole[0]),
        };
        *tuple = &whole[1..];
        u32::from(holds)
    }
}
