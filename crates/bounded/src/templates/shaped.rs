//! The templates for a memory of a fixed shape.
//!
//! What a token remembers is given, so only what it allows is left to find, and a counterexample is
//! a single clause. That is far cheaper than to find the memory as well, and often enough.

use ahash::AHashMap;
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, RepresentedNet, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::pasts::Pasts;
use super::uniformity::Patterns;
use super::{Setting, Templates};
use crate::cut::{BLANK, Memories, Memory, alike};
use crate::game::{Game, may_decide};
use crate::learner::{Properties, Template};

/// What the decisions of a token may depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Its place alone.
    Memoryless,
    /// Its place, and the transition that made it. That is enough to take turns or to poll.
    LastFiring,
    /// Its place, and the move of the environment that it stems from. That is enough to carry a
    /// request or a message.
    Origin,
    /// Whom it meets depends on its last firing, and what it does alone on its whole past. So the
    /// players talk by a fixed schedule, and then use all they have heard. No token allows a transition
    /// that is in its past already, so plays are finite if the environment's moves are.
    FixedSchedule,
}

/// What a variable is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Decision {
    /// The tokens on a place with this one memory.
    Own(PlaceId, Memory, TransitionId),
    /// The tokens on a place that this transition has made.
    MadeBy(PlaceId, Option<TransitionId>, TransitionId),
    /// All questions of this [pattern](Patterns::of).
    Pattern(u64),
}

pub(super) struct Shaped<'a> {
    game: &'a Game<'a>,
    net: &'a RepresentedNet,
    shape: Shape,
    patterns: Option<Patterns<'a>>,
    variables: AHashMap<Decision, Lit>,
    pasts: Pasts,
    /// For each past, its transitions that could fire again, in order.
    repeatable: Vec<Box<[TransitionId]>>,
}

impl<'a> Shaped<'a> {
    /// One for each uniformity that suits the game, and one without.
    pub(super) fn all(setting: Setting<'a>, shape: Shape) -> Templates<'a> {
        let Setting {
            game, net, options, ..
        } = setting;
        let is_causal = matches!(shape, Shape::Origin | Shape::FixedSchedule);
        if shape == Shape::FixedSchedule
            && (!game.environment_ends() || game.net.has_uncontrollable())
            || is_causal && game.net.has_processes()
        {
            return Vec::new();
        }
        let template = |patterns| -> Box<dyn Template + 'a> {
            Box::new(Self {
                game,
                net,
                shape,
                patterns,
                variables: AHashMap::new(),
                pasts: Pasts::default(),
                repeatable: vec![Box::default()],
            })
        };
        let uniform = Patterns::all(net, options).into_iter().map(Some);
        uniform.chain([None]).map(template).collect()
    }

    /// The past of the tokens that a firing makes.
    fn past(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memory {
        let (past, is_new) = self.pasts.after(transition, inputs);
        if is_new {
            let earlier = inputs
                .iter()
                .flat_map(|&input| &self.repeatable[input as usize]);
            let mut all: Vec<_> = earlier.copied().collect();
            all.extend(self.game.may_repeat[transition.index()].then_some(transition));
            all.sort_unstable();
            all.dedup();
            self.repeatable.push(all.into());
        }
        past
    }

    /// The origin of a token that a firing puts on the place. A token that only changes its colours
    /// keeps its own. Any other gets the firing if the environment takes part, and else inherits one.
    fn origin(&self, place: PlaceId, transition: TransitionId, inputs: &[Memory]) -> Memory {
        let kind = |place| self.net.place_origin(place).0;
        let mut taken = Token::on(self.game.net.preset(transition), inputs);
        match taken.find(|token| kind(token.place()) == kind(place)) {
            Some(itself) => itself.memory(),
            None if !self.game.net.is_system_only(transition) => as_memory(transition),
            None => inputs.iter().copied().max().unwrap_or(BLANK),
        }
    }

    /// The variable that says whether the token allows the transition, unless it never does.
    fn decision(&self, token: Token, transition: TransitionId) -> Option<Decision> {
        let (place, memory) = (token.place(), token.memory());
        let own = Decision::Own(place, memory, transition);
        let maker = match self.shape {
            Shape::FixedSchedule if self.repeatable[memory as usize].contains(&transition) => {
                return None;
            }
            Shape::FixedSchedule if self.game.net.preset(transition).len() == 1 => {
                return Some(own);
            }
            Shape::FixedSchedule => self.pasts.last(memory),
            _ => (memory != BLANK).then(|| TransitionId::new(memory as usize - 1)),
        };
        let Some(patterns) = &self.patterns else {
            return Some(Decision::MadeBy(place, maker, transition));
        };
        let pattern = patterns.of(place, maker, transition)?;
        let is_initial =
            memory == BLANK && matches!(self.shape, Shape::LastFiring | Shape::FixedSchedule);
        Some(match is_initial && !patterns.binds_initial_tokens() {
            true => own,
            false => Decision::Pattern(pattern),
        })
    }
}

fn as_memory(transition: TransitionId) -> Memory {
    transition.index() as Memory + 1
}

impl Template for Shaped<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_small: self.shape != Shape::FixedSchedule,
            always_ends: self.shape == Shape::FixedSchedule,
            ..Properties::default()
        }
    }

    fn remember(&mut self, _: &Sat, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let net = self.game.net;
        if self.shape == Shape::FixedSchedule {
            return alike(net, transition, self.past(transition, inputs));
        }
        let memory = |place| match self.shape {
            _ if !may_decide(net, place) => BLANK,
            _ if net.has_processes() && net.process_of(place).is_none() => BLANK,
            Shape::LastFiring => as_memory(net.decided_as(transition)),
            Shape::Origin => self.origin(place, transition, inputs),
            _ => BLANK,
        };
        places(net.postset(transition)).map(memory).collect()
    }

    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool {
        let decision = self.decision(token, transition);
        let variable = decision.and_then(|decision| self.variables.get(&decision));
        variable.is_some_and(|&variable| model.holds(variable))
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        match self.decision(token, transition) {
            Some(decision) => *(self.variables.entry(decision)).or_insert_with(|| sat.variable()),
            None => !sat.truth(),
        }
    }

    /// Patterns leave an image little to teach, and a fixed schedule has too many variables for them.
    fn symmetries(&self) -> Option<&RepresentedNet> {
        let pays = self.patterns.is_none() && self.shape != Shape::FixedSchedule;
        pays.then_some(self.net)
    }

    fn bytes(&self) -> usize {
        self.pasts.bytes() + 32 * self.repeatable.len()
    }
}
