//! The bounded learner for a memory of a fixed shape.
//!
//! What a token remembers is given, so only what it allows is left to find, and a counterexample is
//! a single clause. That is far cheaper than to find the memory as well, and often enough.

use ahash::AHashMap;
use petrisynth_net::{Meter, PlaceId, RepresentedNet, Stopped, TransitionId};

use super::clauses::{Vocabulary, rule_out};
use super::interface::{Learner, Proposal};
use super::pasts::Pasts;
use super::uniformity::Uniformity;
use crate::candidate::Behaviour;
use crate::counterexample::Counterexample;
use crate::cut::{BLANK, Memories, Memory, Token, alike, places};
use crate::game::Game;
use petrisynth_sat::{Lit, Sat};

/// What the decisions of a token may depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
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
    /// All questions of this [pattern](Uniformity::pattern).
    Pattern(u64),
}

pub(crate) struct Shaped<'a> {
    game: &'a Game<'a>,
    net: &'a RepresentedNet,
    shape: Shape,
    uniformity: Option<Uniformity<'a>>,
    sat: Sat,
    variables: AHashMap<Decision, Lit>,
    pasts: Pasts,
    /// For each past, its transitions that could fire again, in order.
    repeatable: Vec<Box<[TransitionId]>>,
}

impl<'a> Shaped<'a> {
    pub(crate) fn new(
        game: &'a Game<'a>,
        net: &'a RepresentedNet,
        shape: Shape,
        uniformity: Option<Uniformity<'a>>,
    ) -> Self {
        Self {
            game,
            net,
            shape,
            uniformity,
            sat: Sat::new(),
            variables: AHashMap::new(),
            pasts: Pasts::default(),
            repeatable: vec![Box::default()],
        }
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
        match taken.find(|token| kind(token.place) == kind(place)) {
            Some(itself) => itself.memory,
            None if !self.game.net.is_system_only(transition) => as_memory(transition),
            None => inputs.iter().copied().max().unwrap_or(BLANK),
        }
    }

    /// The variable that says whether the token allows the transition, unless it never does.
    fn decision(&self, token: Token, transition: TransitionId) -> Option<Decision> {
        let Token { place, memory } = token;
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
        let Some(uniformity) = &self.uniformity else {
            return Some(Decision::MadeBy(place, maker, transition));
        };
        let pattern = uniformity.pattern(place, maker, transition)?;
        let is_initial =
            memory == BLANK && matches!(self.shape, Shape::LastFiring | Shape::FixedSchedule);
        Some(match is_initial && !uniformity.binds_initial_tokens() {
            true => own,
            false => Decision::Pattern(pattern),
        })
    }
}

fn as_memory(transition: TransitionId) -> Memory {
    transition.index() as Memory + 1
}

impl Behaviour for Shaped<'_> {
    fn remember(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let net = self.game.net;
        if self.shape == Shape::FixedSchedule {
            return alike(net, transition, self.past(transition, inputs));
        }
        let memory = |place| match self.shape {
            // These tokens decide nothing.
            _ if net.is_env(place) || net.consumers(place).is_empty() => BLANK,
            Shape::LastFiring => as_memory(transition),
            Shape::Origin => self.origin(place, transition, inputs),
            _ => BLANK,
        };
        places(net.postset(transition)).map(memory).collect()
    }

    fn allows(&self, token: Token, transition: TransitionId) -> bool {
        let decision = self.decision(token, transition);
        let variable = decision.and_then(|decision| self.variables.get(&decision));
        variable.is_some_and(|&variable| self.sat.holds(variable))
    }

    fn always_ends(&self) -> bool {
        self.shape == Shape::FixedSchedule
    }
}

impl Vocabulary for Shaped<'_> {
    fn sat(&mut self) -> &mut Sat {
        &mut self.sat
    }

    fn name(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        self.remember(transition, inputs)
    }

    fn permission(&mut self, token: Token, transition: TransitionId) -> Lit {
        let Some(decision) = self.decision(token, transition) else {
            return !self.sat.truth();
        };
        *(self.variables.entry(decision)).or_insert_with(|| self.sat.variable())
    }
}

impl Learner for Shaped<'_> {
    fn propose(&mut self, meter: &Meter<'_>) -> Result<Proposal, Stopped> {
        Ok(match self.sat.solve(&[], meter)? {
            true => Proposal::Candidate,
            false => Proposal::Exhausted,
        })
    }

    fn learn(&mut self, counterexample: Counterexample, meter: &Meter<'_>) -> Result<(), Stopped> {
        rule_out(&counterexample, self.sat.truth(), self, self.game, meter)
    }

    fn is_small(&self) -> bool {
        self.shape != Shape::FixedSchedule
    }

    fn bytes(&self) -> usize {
        self.sat.bytes() + self.pasts.bytes() + 32 * self.repeatable.len()
    }
}
