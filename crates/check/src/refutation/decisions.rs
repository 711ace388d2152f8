//! The tokens of all plays, each named by its causal past, and their decisions as SAT variables.
//!
//! Two tokens are the same if they lie on one place and come from the same transition, fired with
//! the same tokens. In a game with processes, they are the same if they lie on one place and their
//! process has been through the same actions and places. A decision that no clause speaks of yet is a refusal.

use std::collections::BTreeMap;

use ahash::HashMap;
use petrisynth_net::{ActionId, Meter, PlaceId, PtNet, Stopped, TransitionId};
use petrisynth_sat::{Lit, Sat};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TokenId(usize);

/// A transition with the tokens that it takes, in the order of its preset.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Firing {
    pub(super) transition: TransitionId,
    pub(super) tokens: Vec<TokenId>,
}

/// A token's place, and if its process has taken a step, the token before it and the action.
type View = (PlaceId, Option<(Option<TokenId>, ActionId)>);

pub(super) struct Decisions<'a> {
    game: &'a PtNet,
    meter: &'a Meter<'a>,
    sat: Sat,
    /// For each token, whether it allows each transition. The environment's tokens have no entries.
    allows: Vec<BTreeMap<TransitionId, Lit>>,
    /// The first of the tokens that a firing makes, or else the initial marking. The number tells
    /// apart the firings of a transition that takes no tokens.
    first_tokens: HashMap<Option<(Firing, usize)>, TokenId>,
    /// The tokens of a game with processes.
    by_view: HashMap<View, TokenId>,
}

impl<'a> Decisions<'a> {
    pub(super) fn new(game: &'a PtNet, meter: &'a Meter<'a>) -> Self {
        Self {
            game,
            meter,
            sat: Sat::new(),
            allows: Vec::new(),
            first_tokens: HashMap::default(),
            by_view: HashMap::default(),
        }
    }

    /// The names of the tokens that come from `origin` and lie on `places`.
    pub(super) fn tokens(
        &mut self,
        origin: Option<(Firing, usize)>,
        places: &[(PlaceId, u32)],
    ) -> Vec<(PlaceId, TokenId)> {
        if self.game.has_processes() {
            let firing = origin.as_ref().map(|(firing, _)| firing);
            return (places.iter().map(|&(p, _)| (p, self.by_view(firing, p)))).collect();
        }
        let TokenId(first) = *self.first_tokens.entry(origin).or_insert_with(|| {
            let first = self.allows.len();
            self.meter.allocate(160 + 48 * places.len());
            self.allows.resize_with(first + places.len(), BTreeMap::new);
            TokenId(first)
        });
        places
            .iter()
            .zip(first..)
            .map(|(arc, id)| (arc.0, TokenId(id)))
            .collect()
    }

    fn by_view(&mut self, firing: Option<&Firing>, place: PlaceId) -> TokenId {
        let game = self.game;
        let step = firing
            .filter(|_| game.process_of(place).is_some())
            .map(|firing| {
                let before = game.predecessor(firing.transition, place);
                (
                    before.map(|at| firing.tokens[at]),
                    game.action_of(firing.transition),
                )
            });
        *self.by_view.entry((place, step)).or_insert_with(|| {
            self.meter.allocate(120);
            self.allows.push(BTreeMap::new());
            TokenId(self.allows.len() - 1)
        })
    }

    /// Looks for decisions that satisfy all clauses so far. Says whether there are any.
    pub(super) fn solve(&mut self) -> Result<bool, Stopped> {
        self.meter.check()?;
        self.sat.solve(&[], self.meter)
    }

    /// The transitions that a system token on `place` has chosen to allow in the last solution.
    pub(super) fn allowed(
        &self,
        place: PlaceId,
        token: TokenId,
    ) -> impl Iterator<Item = TransitionId> {
        let choices = self.allows[token.0].iter();
        choices
            .filter(|choice| self.sat.holds(*choice.1))
            .flat_map(|choice| self.game.decided_with(*choice.0))
            .filter(move |t| self.game.consumers(place).binary_search(t).is_ok())
    }

    /// Whether the token on `place` allows `t` in the last solution.
    pub(super) fn allows(&self, (place, token): (PlaceId, TokenId), t: TransitionId) -> bool {
        let choice = self.allows[token.0].get(&self.game.decided_as(t));
        !self.game.can_refuse(place, t) || choice.is_some_and(|&choice| self.sat.holds(choice))
    }

    /// Whether all its tokens allow the firing in the last solution.
    pub(super) fn is_allowed(&self, firing: &Firing) -> bool {
        (self.placed(firing)).all(|token| self.allows(token, firing.transition))
    }

    /// Requires that, if all of `firings` are allowed, so is one of `escapes`.
    pub(super) fn require<'f>(
        &mut self,
        firings: impl IntoIterator<Item = &'f Firing>,
        escapes: &[Firing],
    ) -> Result<(), Stopped> {
        let mut clause = Vec::new();
        for firing in firings {
            clause.extend(self.choices(firing).into_iter().map(|choice| !choice));
        }
        for escape in escapes {
            let choices = self.choices(escape);
            clause.push(self.sat.all(&choices));
        }
        self.meter.work(8 * clause.len())?;
        self.meter.allocate(16 * clause.len());
        self.sat.add(clause);
        Ok(())
    }

    fn placed<'f>(
        &self,
        firing: &'f Firing,
    ) -> impl Iterator<Item = (PlaceId, TokenId)> + use<'a, 'f> {
        let places = self.game.preset(firing.transition).iter().map(|arc| arc.0);
        places.zip(firing.tokens.iter().copied())
    }

    /// For each system token of the firing, whether it allows it.
    fn choices(&mut self, firing: &Firing) -> Vec<Lit> {
        let (game, t) = (self.game, self.game.decided_as(firing.transition));
        let system = self
            .placed(firing)
            .filter(|token| game.can_refuse(token.0, t));
        let choice = |(_, TokenId(token))| {
            let known = self.allows[token].get(&t).copied();
            let choice = known.unwrap_or_else(|| self.variable());
            self.allows[token].insert(t, choice);
            choice
        };
        system.map(choice).collect()
    }

    fn variable(&mut self) -> Lit {
        self.meter.allocate(160);
        self.sat.variable()
    }
}
