//! The game's arcs, split into their summands, and the tokens that each stands for in a mode.
//!
//! `Fork(x), Fork(succ(x))` is one arc of the game, but a strategy may take the two tokens from
//! different copies of `Fork`. Here they are two arcs. `Sys(Computer)` stays one, so its tokens all
//! come from one copy, whatever the size of the class.

use std::sync::OnceLock;

use petrisynth_net::{
    Atom, Colour, ColourTerm, PlaceId, PtNet, RepresentedNet, SymPlaceId, SymTransitionId,
    SymmetricNet, Term, TransitionId, VariableId,
};
use smallvec::SmallVec;

use crate::tuning::SMALL_GAME;

/// For each arc on one side of a transition's origin, the positions of its tokens on that side.
pub(super) type Positions = Box<[SmallVec<[usize; 2]>]>;

/// The tokens that a transition takes, or those that it makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Input,
    Output,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Input, Self::Output];
}

#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    pub(super) place: SymPlaceId,
    pub(super) term: &'a Term,
    /// For an output arc of a process, the input arc of that process in the transition's first mode.
    pub(super) predecessor: Option<usize>,
}

/// Whether the term stands for exactly one token in every mode.
pub(super) fn is_single(term: &Term) -> bool {
    (term.subterms()).all(|term| matches!(term, Term::Colour(_) | Term::Tuple(_)))
}

impl Arc<'_> {
    /// Whether it stands for no token in any mode, as `0 * Signal` does.
    pub(super) fn is_void(&self) -> bool {
        matches!(self.term, Term::Scaled(0, _))
    }
}

/// A game with its arcs split.
pub(crate) struct Game<'a> {
    pub(crate) net: &'a RepresentedNet,
    pub(super) symmetric: &'a SymmetricNet,
    pub(super) pt: &'a PtNet,
    arcs: Vec<[Vec<Arc<'a>>; 2]>,
    /// For each transition of the P/T game, once it is asked for.
    inputs: Vec<OnceLock<Positions>>,
}

impl<'a> Game<'a> {
    pub(crate) fn new(net: &'a RepresentedNet) -> Self {
        let symmetric = net.symmetric();
        let split = |arcs: &'a [(SymPlaceId, Term)]| {
            let summands = arcs.iter().flat_map(|&(place, ref term)| {
                let terms = match term {
                    Term::Sum(summands) => summands,
                    term => std::slice::from_ref(term),
                };
                terms.iter().map(move |term| Arc {
                    place,
                    term,
                    predecessor: None,
                })
            });
            summands.collect()
        };
        let sides = |t| [split(symmetric.inputs(t)), split(symmetric.outputs(t))];
        let mut game = Self {
            net,
            symmetric,
            pt: net.pt(),
            arcs: symmetric.transitions().map(sides).collect(),
            inputs: vec![OnceLock::new(); net.pt().transition_count()],
        };
        for t in symmetric.transitions().filter(|_| net.pt().has_processes()) {
            let Some(mode) = net.transitions_of(t).next() else {
                continue;
            };
            for (arc, positions) in game.by_arc(mode, Side::Output).iter().enumerate() {
                let place = positions.first().map(|&at| game.pt.postset(mode)[at].0);
                game.arcs[t.index()][Side::Output as usize][arc].predecessor =
                    place.and_then(|place| game.predecessor(mode, place));
            }
        }
        game
    }

    /// Whether guesses are cheap enough to be worth a long search for the simplest.
    pub(super) fn is_small(&self) -> bool {
        self.pt.arc_count() <= SMALL_GAME
    }

    /// Whether the environment starts with a token. Only then is a strategy sure to count as a game
    /// too, and so to leave out the modes that move no token, as the game does.
    pub(super) fn has_environment(&self) -> bool {
        (self.pt.places()).any(|place| self.pt.is_env(place) && self.pt.initial_tokens(place) > 0)
    }

    pub(super) fn arcs(&self, transition: SymTransitionId, side: Side) -> &[Arc<'a>] {
        &self.arcs[transition.index()][side as usize]
    }

    /// The transitions that have an arc with the place on this side.
    pub(super) fn touching(
        &self,
        place: SymPlaceId,
        side: Side,
    ) -> impl Iterator<Item = SymTransitionId> {
        let touches = move |&t: &_| self.arcs(t, side).iter().any(|arc| arc.place == place);
        self.symmetric.transitions().filter(touches)
    }

    /// Whether tokens see the colour at this position of a firing. Those of the mode come first, and
    /// may be hidden. Any others are remembered.
    pub(super) fn shows(&self, transition: SymTransitionId, at: usize) -> bool {
        let variable = self.symmetric.mode_variables(transition).get(at);
        !self.pt.has_processes() || variable.is_none_or(|&x| !self.symmetric.is_hidden(x))
    }

    /// The input arc whose token is of the same process as that on the place, if there is one.
    pub(super) fn predecessor(&self, transition: TransitionId, place: PlaceId) -> Option<usize> {
        let (process, preset) = (self.pt.process_of(place)?, self.pt.preset(transition));
        let is_own = |&at: &usize| self.pt.process_of(preset[at].0) == Some(process);
        (self.inputs_by_arc(transition).iter()).position(|positions| positions.iter().any(is_own))
    }

    /// Whether the tokens of the place may remember anything.
    pub(super) fn has_memory(&self, place: SymPlaceId) -> bool {
        let is_in_process = |place| self.pt.process_of(place).is_some();
        !self.pt.has_processes() || self.net.places_of(place).all(is_in_process)
    }

    pub(super) fn inputs_by_arc(&self, transition: TransitionId) -> &Positions {
        self.inputs[transition.index()].get_or_init(|| self.by_arc(transition, Side::Input))
    }

    pub(super) fn by_arc(&self, transition: TransitionId, side: Side) -> Positions {
        let (origin, colours) = self.net.transition_origin(transition);
        let binding = Binding {
            net: self.symmetric,
            variables: self.symmetric.mode_variables(origin),
            colours,
        };
        let tokens = [self.pt.preset(transition), self.pt.postset(transition)][side as usize];
        let positions = |arc: &Arc<'_>| {
            let belongs = |&at: &usize| {
                let (origin, mut tuple) = self.net.place_origin(tokens[at].0);
                origin == arc.place && binding.count(arc.term, &mut tuple) > 0
            };
            (0..tokens.len()).filter(belongs).collect()
        };
        self.arcs(origin, side).iter().map(positions).collect()
    }
}

/// The colour so many steps on. That goes round the class, which a strategy may do where the game does not.
pub(super) fn shifted(net: &SymmetricNet, colour: Colour, shift: i32) -> Colour {
    if shift == 0 {
        return colour;
    }
    let mut class = net.colours_of(net.class_of(colour));
    if !net.is_cyclic(net.class_of(colour))
        && let Some(sum) = net.number_of(colour).map(|n| n + i64::from(shift))
        && let Some(found) = class.clone().find(|&c| net.number_of(c) == Some(sum))
    {
        return found;
    }
    let size = class.len() as i64;
    let first = class.next().unwrap_or(colour).index();
    let position = (colour.index() - first) as i64 + i64::from(shift);
    Colour::new(first + position.rem_euclid(size) as usize)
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
        shifted(self.net, colour, term.shift)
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
