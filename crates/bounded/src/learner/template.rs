//! What a learner is given: a space of strategies, as the variables of a SAT solver.

use petrisynth_net::{Meter, PlaceId, Play, RepresentedNet, Stopped, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use crate::candidate::Behaviour;
use crate::cut::{Memories, Memory};

/// Says what a token may remember, and so which strategies a [`Learner`](super::Learner) tries.
///
/// It is used in two ways. A model of the solver is a candidate, which [`remember`](Self::remember)
/// and [`allows`](Self::allows) play. A counterexample becomes a clause over the literals that
/// [`permission`](Self::permission) gives for the tokens along it. The two must agree, or the clause
/// does not rule the candidate out. Variables are best made when a clause first needs them; until then
/// the candidate may do anything, and refuses as a rule.
///
/// The initial tokens have the memory [`BLANK`](crate::learning::BLANK). Lists of memories run parallel
/// to the game's presets and postsets. In a game with processes it is asked only about the
/// [first transition](petrisynth_net::PtNet::decided_as) of each action.
pub trait Template {
    /// What the learner has to know of its strategies. It never changes.
    fn properties(&self) -> Properties;

    /// Gives a new solver the clauses that it has from the start.
    fn prepare(&mut self, _: &mut Sat) {}

    /// The memories of the tokens that a firing makes in the candidate, from those that it takes.
    fn remember(&mut self, model: &Sat, transition: TransitionId, inputs: &[Memory]) -> Memories;

    /// Whether a system token of the candidate allows a transition of its place's postset.
    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool;

    /// Names the tokens that a firing of a counterexample makes, from the names of those that it takes.
    /// Tokens with one name must have one memory in every model. If the memory does not depend on the
    /// model, it is the name.
    fn name(&mut self, sat: &mut Sat, transition: TransitionId, inputs: &[Memory]) -> Memories {
        self.remember(sat, transition, inputs)
    }

    /// The literal for: the system token with this name allows the transition.
    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit;

    /// The literal for: that token refuses the transition. Where a play is not possible in a model, both
    /// this and the [permission](Self::permission) may be false for its tokens.
    fn refusal(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        !self.permission(sat, token, transition)
    }

    /// Hears that these transitions can race for a token on the place. It may give up all strategies that
    /// allow two of them together.
    fn note_race(&mut self, _: &mut Sat, _: PlaceId, _: &[TransitionId]) {}

    /// Hears that a candidate waits for ever in this play. It may give up more strategies than those.
    fn note_starvation(&mut self, _: &mut Sat, _: &Play) {}

    /// A literal that holds only if two tokens of a place, with different names, have different
    /// memories.
    fn difference(&mut self, sat: &mut Sat, _: [Token; 2]) -> Lit {
        sat.truth()
    }

    /// The game with its symmetries, if the images of counterexamples are worth learning too.
    fn symmetries(&self) -> Option<&RepresentedNet> {
        None
    }

    /// Hears whether the last search for a model was cut short. As long as the literal that it gives holds,
    /// it may give up all strategies but one of each orbit under the game's symmetries.
    fn break_symmetries(&mut self, _: &mut Sat, _is_slow: bool) -> Option<Lit> {
        None
    }

    /// Makes the variables that the [assumptions](Self::assumptions) need, before each search for a model.
    fn declare_assumptions(&mut self, _: &mut Sat) {}

    /// Literals that a model has to satisfy. They bound the strategies that are tried for now.
    fn assumptions(&self) -> Vec<Lit> {
        Vec::new()
    }

    /// Admits more strategies if it can, after the solver has found no model. It then forgets all its
    /// literals, and the learner repeats its counterexamples to a new solver.
    ///
    /// It gives a number such that no strategy with at most so many copies of each place wins, or 0.
    fn widen(&mut self, _: &Sat) -> Option<usize> {
        None
    }

    /// Whether one of its strategies wins if any does. It is asked when none is left.
    fn loses_nothing(&self) -> bool {
        false
    }

    /// An estimate of its memory, without what grows with the solver's variables.
    fn bytes(&self) -> usize {
        0
    }
}

/// Facts about all the strategies of a [`Template`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Properties {
    /// They have only a few copies of each place, so their nets can be built without unfolding them.
    pub is_small: bool,
    /// Their plays are finite, even where those of the game are not.
    pub always_ends: bool,
    /// The template may [widen](Template::widen), so the learner has to keep its counterexamples.
    pub widens: bool,
    /// They are all the strategies there are, with no need to widen. So if none is left, the game is lost.
    pub is_complete: bool,
    /// It is as likely to win as the other templates of its kind, so they share their work evenly.
    pub is_peer: bool,
    /// It suits this game so well that it gets a full share of the work, whatever its kind.
    pub is_favoured: bool,
}

/// The strategies of a template that the clauses of a solver leave. As a [`Behaviour`], it is the last
/// model.
pub(crate) struct Space<T: ?Sized> {
    pub(crate) sat: Sat,
    pub(crate) template: Box<T>,
}

impl<T: ?Sized> Space<T> {
    pub(crate) fn new(template: Box<T>) -> Self {
        let sat = Sat::new();
        Self { sat, template }
    }
}

impl<T: Template + ?Sized> Space<T> {
    /// Whether a model satisfies the template's assumptions, and these.
    pub(super) fn solve(
        &mut self,
        more: impl IntoIterator<Item = Lit>,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        self.template.declare_assumptions(&mut self.sat);
        let mut assumptions = self.template.assumptions();
        assumptions.extend(more);
        self.sat.solve(&assumptions, meter)
    }
}

impl<T: Template + ?Sized> Behaviour for Space<T> {
    fn remember(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        self.template.remember(&self.sat, transition, inputs)
    }

    fn allows(&self, token: Token, transition: TransitionId) -> bool {
        self.template.allows(&self.sat, token, transition)
    }
}
