//! The unbounded learner, whose tokens remember their whole causal past.
//!
//! Its candidates are all the strategies there are. So when it has none left, the game is lost, and
//! its counterexamples are the proof. It cannot learn from an endless play, and it can confirm only a
//! candidate whose plays all end.

use ahash::AHashMap;
use petrisynth_net::{Meter, PtNet, Stopped, TransitionId};

use super::clauses::{Vocabulary, rule_out};
use super::interface::{Learner, Proposal};
use super::pasts::Pasts;
use crate::candidate::Behaviour;
use crate::counterexample::{Counterexample, Fault};
use crate::cut::{Memories, Memory, Token, alike};
use crate::game::Game;
use crate::search::Demands;
use petrisynth_sat::{Lit, Sat};

/// A variable for each token, named by its causal past, and each transition that it could allow.
pub(crate) struct Decisions<'a> {
    net: &'a PtNet,
    sat: Sat,
    pasts: Pasts,
    variables: AHashMap<(Token, TransitionId), Lit>,
}

impl<'a> Decisions<'a> {
    pub(crate) fn new(net: &'a PtNet) -> Self {
        Self {
            net,
            sat: Sat::new(),
            pasts: Pasts::default(),
            variables: AHashMap::new(),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.sat.bytes() + self.pasts.bytes()
    }
}

impl Vocabulary for Decisions<'_> {
    fn sat(&mut self) -> &mut Sat {
        &mut self.sat
    }

    fn name(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        alike(self.net, transition, self.pasts.after(transition, inputs).0)
    }

    fn permission(&mut self, token: Token, transition: TransitionId) -> Lit {
        let entry = self.variables.entry((token, transition));
        *entry.or_insert_with(|| self.sat.variable())
    }
}

/// It also learns from stuck tokens and from unsafe plays, though neither can stand in a refutation.
/// So their clauses hang on two assumptions. When no candidate is left it gives those up, one after
/// the other, and goes on until plays that really lose have taken their place.
pub(crate) struct Unbounded<'a> {
    game: &'a Game<'a>,
    decisions: Decisions<'a>,
    foresight: Option<Lit>,
    safety: Option<Lit>,
    /// The counterexamples that end in a losing marking.
    evidence: Vec<Counterexample>,
    firings: usize,
}

impl<'a> Unbounded<'a> {
    pub(crate) fn new(game: &'a Game<'a>) -> Self {
        let mut decisions = Decisions::new(game.net);
        Self {
            game,
            foresight: Some(decisions.sat.variable()),
            safety: Some(decisions.sat.variable()),
            decisions,
            evidence: Vec::new(),
            firings: 0,
        }
    }

    /// One that makes neither assumption, for a game that is known to be lost.
    pub(crate) fn for_refutation(game: &'a Game<'a>) -> Self {
        Self {
            foresight: None,
            safety: None,
            ..Self::new(game)
        }
    }
}

impl Behaviour for Unbounded<'_> {
    fn remember(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        self.decisions.name(transition, inputs)
    }

    fn allows(&self, token: Token, transition: TransitionId) -> bool {
        let variable = self.decisions.variables.get(&(token, transition));
        variable.is_some_and(|&variable| self.decisions.sat.holds(variable))
    }
}

impl Learner for Unbounded<'_> {
    fn propose(&mut self, meter: &Meter<'_>) -> Result<Proposal, Stopped> {
        let assumptions: Vec<_> = self.foresight.into_iter().chain(self.safety).collect();
        if self.decisions.sat.solve(&assumptions, meter)? {
            return Ok(Proposal::Candidate);
        }
        let Some(given_up) = self.foresight.take().or_else(|| self.safety.take()) else {
            return Ok(Proposal::Refuted(std::mem::take(&mut self.evidence)));
        };
        self.decisions.sat.add([!given_up]);
        Ok(Proposal::NoStrategy)
    }

    fn learn(&mut self, counterexample: Counterexample, meter: &Meter<'_>) -> Result<(), Stopped> {
        let condition = match counterexample.fault {
            Fault::Stuck { .. } => self.foresight,
            Fault::Unsafe => self.safety,
            Fault::Starvation { .. } | Fault::SystemLoop { .. } => None,
            _ => Some(self.decisions.sat.truth()),
        };
        let Some(condition) = condition else {
            return Ok(());
        };
        let decisions = &mut self.decisions;
        rule_out(&counterexample, condition, decisions, self.game, meter)?;
        if counterexample.fault.is_losing_marking() {
            self.firings += counterexample.play.len();
            self.evidence.push(counterexample);
        }
        Ok(())
    }

    fn demands(&self) -> Demands {
        Demands {
            safety: self.safety.is_some(),
            rest: false,
            foresight: self.foresight.is_some(),
        }
    }

    fn is_small(&self) -> bool {
        false
    }

    fn bytes(&self) -> usize {
        self.decisions.bytes() + 100 * self.evidence.len() + 4 * self.firings
    }
}
