//! The bounded learner that finds the memory too, and adds copies where the solver asks for them.
//!
//! If the game has a finite strategy, each set of places that the solver blames has one with fewer
//! copies than that strategy needs. The places with the fewest grow first, so its turn comes, and the
//! learner ends with a strategy.

use petrisynth_net::{Meter, RepresentedNet, Stopped, SymPlaceId, TransitionId};

use super::clauses::rule_out;
use super::interface::{Learner, Proposal};
use super::tables::{Bound, Tables};
use crate::candidate::Behaviour;
use crate::counterexample::Counterexample;
use crate::cut::{Memories, Memory, Token};
use crate::game::Game;

/// The rows that a transition's table may have at first.
const ROWS: usize = 64;

pub(crate) struct Copies<'a> {
    game: &'a Game<'a>,
    net: &'a RepresentedNet,
    tables: Tables<'a>,
    counterexamples: Vec<Counterexample>,
    /// How many of the counterexamples the tables have. They start anew when the bound grows.
    written: usize,
    firings: usize,
}

impl<'a> Copies<'a> {
    pub(crate) fn new(game: &'a Game<'a>, net: &'a RepresentedNet) -> Self {
        let copies = vec![1; net.symmetric().place_count()];
        Self {
            game,
            net,
            tables: Tables::new(net, Bound { copies, rows: ROWS }),
            counterexamples: Vec::new(),
            written: 0,
            firings: 0,
        }
    }

    /// Gives more copies to some of the blamed places.
    fn grow(&mut self, blamed: &[SymPlaceId]) {
        let mut bound = self.tables.bound().clone();
        // The environment's tokens only carry memory from one system token to another, which fewer
        // strategies need. So they lag behind.
        let lag = |place| usize::from(self.net.symmetric().is_env(place));
        let size = |place: SymPlaceId, bound: &Bound| bound.copies[place.index()] + lag(place);
        let least = blamed.iter().map(|&place| size(place, &bound)).min();
        for &place in blamed {
            if Some(size(place, &bound)) == least {
                bound.copies[place.index()] += 1;
            }
        }
        if self.tables.shares_rows {
            bound.rows += bound.rows / 2;
        }
        (self.tables, self.written) = (Tables::new(self.net, bound), 0);
    }
}

impl Behaviour for Copies<'_> {
    fn remember(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        self.tables.remember(transition, inputs)
    }

    fn allows(&self, token: Token, transition: TransitionId) -> bool {
        self.tables.allows(token, transition)
    }
}

impl Learner for Copies<'_> {
    fn propose(&mut self, meter: &Meter<'_>) -> Result<Proposal, Stopped> {
        let tables = &mut self.tables;
        while let Some(counterexample) = self.counterexamples.get(self.written) {
            rule_out(counterexample, tables.sat.truth(), tables, self.game, meter)?;
            self.written += 1;
            meter.spend(0)?;
        }
        let assumptions: Vec<_> = tables.assumptions.values().copied().collect();
        if tables.sat.solve(&assumptions, meter)? {
            return Ok(Proposal::Candidate);
        }
        let blamed = (tables.assumptions.iter()).filter(|&(_, &lit)| tables.sat.blames(lit));
        let blamed: Vec<_> = blamed.map(|(&place, _)| place).collect();
        let copies = blamed.iter().map(|p| tables.bound().copies[p.index()]);
        let Some(fewest) = copies.min() else {
            return Ok(Proposal::Exhausted);
        };
        let too_few = if tables.shares_rows { 0 } else { fewest };
        self.grow(&blamed);
        Ok(Proposal::TooFewCopies(too_few))
    }

    fn learn(&mut self, counterexample: Counterexample, _: &Meter<'_>) -> Result<(), Stopped> {
        self.firings += counterexample.play.len();
        self.counterexamples.push(counterexample);
        Ok(())
    }

    fn is_small(&self) -> bool {
        true
    }

    fn bytes(&self) -> usize {
        self.tables.bytes() + 100 * self.counterexamples.len() + 4 * self.firings
    }
}
