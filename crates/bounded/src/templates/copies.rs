//! The template that finds the memory too, and adds copies where the solver asks for them.
//!
//! Two tables are to be found: which transitions each copy allows, and which copies a firing makes of
//! those that it takes. A token of a counterexample is named by its causal past, and has a variable
//! for each copy that it may lie on. The tables determine those variables, so one clause rules the play
//! out for every numbering of the copies.
//!
//! All that ties the tokens of a place to the tables hangs on an assumption. Without it they decide
//! freely, as in the unbounded template. So the assumptions that the solver blames name the places
//! that may need more copies. If the game has a finite strategy, one of those has fewer copies than that
//! strategy needs. The places with the fewest grow first, so its turn comes, and a strategy is found.

use ahash::{AHashMap, RandomState};
use indexmap::IndexMap;
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, RepresentedNet, SymPlaceId, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::pasts::Pasts;
use super::{Setting, Templates};
use crate::cut::{BLANK, Memories, Memory, alike};
use crate::learner::{Properties, Template};
use crate::tuning::{ORDERED_TOKENS, TABLE_ROWS};

/// The size of the strategies that are tried.
#[derive(Clone)]
struct Bound {
    /// For each high-level place, the number of copies of each of its places.
    copies: Vec<usize>,
    /// The most rows of a transition's table. Beyond that, several choices of inputs share a row.
    rows: usize,
}

pub(super) struct Copies<'a> {
    net: &'a RepresentedNet,
    bound: Bound,
    /// For each high-level place that has come up, the assumption that its copies are enough.
    assumptions: IndexMap<SymPlaceId, Lit, RandomState>,
    /// Whether some choices of inputs share a row, so that not all strategies of this size are tried.
    shares_rows: bool,
    /// The first table. The token's memory is the number of the copy.
    allowed: AHashMap<(Token, TransitionId), Lit>,
    /// The second table: for a row and a place of the postset, a variable for each copy.
    made: AHashMap<(TransitionId, usize, PlaceId), Vec<Lit>>,
    pasts: Pasts,
    /// For each token of a counterexample whose place has several copies, a variable for each.
    positions: AHashMap<Token, Vec<Lit>>,
    permissions: AHashMap<(Token, TransitionId), Lit>,
    /// For each place, its number of tokens so far, and for each copy whether one of them lies there.
    used: AHashMap<PlaceId, (usize, Vec<Lit>)>,
}

impl<'a> Copies<'a> {
    pub(super) fn all(Setting { net, .. }: Setting<'a>) -> Templates<'a> {
        if net.pt().has_processes() {
            return Vec::new();
        }
        let (copies, rows) = (vec![1; net.symmetric().place_count()], TABLE_ROWS);
        vec![Box::new(Self::new(net, Bound { copies, rows }))]
    }

    fn new(net: &'a RepresentedNet, bound: Bound) -> Self {
        Self {
            net,
            bound,
            assumptions: IndexMap::default(),
            shares_rows: false,
            allowed: AHashMap::new(),
            made: AHashMap::new(),
            pasts: Pasts::default(),
            positions: AHashMap::new(),
            permissions: AHashMap::new(),
            used: AHashMap::new(),
        }
    }

    fn copies(&self, place: PlaceId) -> usize {
        self.bound.copies[self.net.place_origin(place).0.index()]
    }

    fn assumption(&mut self, sat: &mut Sat, place: PlaceId) -> Lit {
        let entry = self.assumptions.entry(self.net.place_origin(place).0);
        *entry.or_insert_with(|| sat.variable())
    }

    /// For the copies that the token may lie on, from the first, a literal that says that it does.
    fn position(&mut self, sat: &mut Sat, token: Token) -> Vec<Lit> {
        match self.positions.get(&token) {
            Some(position) => position.clone(),
            // An initial token lies on the first copy, and so does one that has no other.
            None => vec![self.assumption(sat, token.place())],
        }
    }

    /// For each row of the transition's table, literals that all hold if the firing uses that row.
    fn rows(
        &mut self,
        sat: &mut Sat,
        transition: TransitionId,
        inputs: &[Memory],
    ) -> Vec<(usize, Vec<Lit>)> {
        let mut rows = vec![(0, Vec::new())];
        for token in Token::on(self.net.pt().preset(transition), inputs) {
            let (copies, position) = (self.copies(token.place()), self.position(sat, token));
            let extend = |(row, literals): &(usize, Vec<Lit>)| -> Vec<_> {
                let with = |(copy, &lit)| (row * copies + copy, [&literals[..], &[lit]].concat());
                position.iter().enumerate().map(with).collect()
            };
            rows = rows.iter().flat_map(extend).collect();
            if rows.iter().any(|&(row, _)| row >= self.bound.rows) {
                self.shares_rows = true;
                let shared: Vec<_> = (0..self.bound.rows).map(|_| sat.variable()).collect();
                for (row, literals) in rows {
                    let implied = shared[row % shared.len()];
                    sat.add(literals.into_iter().map(|lit| !lit).chain([implied]));
                }
                rows = (shared.into_iter().map(|lit| vec![lit]).enumerate()).collect();
            }
        }
        rows
    }

    /// Gives a new token its variables, and ties them to the table of the firing that makes it.
    fn place_token(
        &mut self,
        sat: &mut Sat,
        token: Token,
        maker: TransitionId,
        rows: &[(usize, Vec<Lit>)],
    ) {
        let (copies, assumption) = (
            self.copies(token.place()),
            self.assumption(sat, token.place()),
        );
        let position = one_of(sat, copies, assumption);
        for (row, literals) in rows {
            let entry = self.made.entry((maker, *row, token.place()));
            let entry = entry.or_insert_with(|| one_of(sat, copies, sat.truth()));
            for (&says, &lies) in entry.iter().zip(&position) {
                let unless = literals.iter().map(|&lit| !lit);
                sat.add(unless.chain([!assumption, !says, lies]));
            }
        }
        self.keep_order(sat, token.place(), &position);
        self.positions.insert(token, position);
    }

    /// Lets a token lie on a copy only if an earlier token lies on the copy before. Every strategy can
    /// be numbered in that way, so the solver need not try its other numberings.
    fn keep_order(&mut self, sat: &mut Sat, place: PlaceId, position: &[Lit]) {
        let (count, used) = self.used.entry(place).or_insert_with(|| {
            let mut used = vec![!sat.truth(); position.len()];
            if self.net.pt().initial_tokens(place) > 0 {
                used[0] = sat.truth();
            }
            (0, used)
        });
        *count += 1;
        if *count > ORDERED_TOKENS * position.len() {
            return;
        }
        for (&lies, &before) in position[1..].iter().zip(&*used) {
            sat.add([!lies, before]);
        }
        for (&lies, used) in position.iter().zip(used) {
            let earlier = std::mem::replace(used, sat.variable());
            sat.add([!*used, earlier, lies]);
        }
    }
}

/// New variables of which at most one holds, and exactly one if `condition` does.
fn one_of(sat: &mut Sat, count: usize, condition: Lit) -> Vec<Lit> {
    let variables: Vec<_> = (0..count).map(|_| sat.variable()).collect();
    sat.at_most_one(sat.truth(), &variables);
    sat.add(variables.iter().copied().chain([!condition]));
    variables
}

impl Template for Copies<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_small: true,
            widens: true,
            ..Properties::default()
        }
    }

    fn name(&mut self, sat: &mut Sat, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let (net, (memory, is_new)) = (self.net.pt(), self.pasts.after(transition, inputs));
        let has_choice = |&place: &PlaceId| is_new && self.copies(place) > 1;
        let open: Vec<_> = places(net.postset(transition)).filter(has_choice).collect();
        if !open.is_empty() {
            let rows = self.rows(sat, transition, inputs);
            for place in open {
                self.place_token(sat, Token::new(place, memory), transition, &rows);
            }
        }
        alike(net, transition, memory)
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, transition: TransitionId) -> Lit {
        if let Some(&known) = self.permissions.get(&(token, transition)) {
            return known;
        }
        let (permission, assumption) = (sat.variable(), self.assumption(sat, token.place()));
        for (memory, lies) in (0..).zip(self.position(sat, token)) {
            let entry = self
                .allowed
                .entry((Token::new(token.place(), memory), transition));
            let allowed = *entry.or_insert_with(|| sat.variable());
            sat.add([!assumption, !lies, !allowed, permission]);
            sat.add([!assumption, !lies, allowed, !permission]);
        }
        self.permissions.insert((token, transition), permission);
        permission
    }

    fn difference(&mut self, sat: &mut Sat, tokens: [Token; 2]) -> Lit {
        let (differ, assumption) = (sat.variable(), self.assumption(sat, tokens[0].place()));
        let [first, second] = tokens.map(|token| self.position(sat, token));
        for (one, other) in first.into_iter().zip(second) {
            sat.add([!assumption, !differ, !one, !other]);
        }
        differ
    }

    /// Where the table has no entry yet, a firing makes the first copy.
    fn remember(&mut self, model: &Sat, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let net = self.net.pt();
        let row = Token::on(net.preset(transition), inputs).fold(0, |row, token| {
            (row * self.copies(token.place()) + token.memory() as usize) % self.bound.rows
        });
        let copy = |place| {
            let entry = self.made.get(&(transition, row, place));
            let copy = entry.and_then(|entry| entry.iter().position(|&lit| model.holds(lit)));
            copy.map_or(BLANK, |copy| copy as Memory)
        };
        places(net.postset(transition)).map(copy).collect()
    }

    fn allows(&self, model: &Sat, token: Token, transition: TransitionId) -> bool {
        (self.allowed.get(&(token, transition))).is_some_and(|&lit| model.holds(lit))
    }

    fn assumptions(&self) -> Vec<Lit> {
        self.assumptions.values().copied().collect()
    }

    /// Gives one more copy to those of the blamed places that have the fewest.
    fn widen(&mut self, sat: &Sat) -> Option<usize> {
        let blamed = self.assumptions.iter().filter(|&(_, &lit)| sat.blames(lit));
        let blamed = blamed.map(|(&place, _)| place);
        let copies = |place: SymPlaceId| self.bound.copies[place.index()];
        // The environment's tokens only carry memory from one system token to another, which fewer
        // strategies need. So they lag behind.
        let size = |place| copies(place) + usize::from(self.net.symmetric().is_env(place));
        let least = blamed.clone().map(size).min()?;
        let mut bound = self.bound.clone();
        for place in blamed.clone().filter(|&place| size(place) == least) {
            bound.copies[place.index()] += 1;
        }
        let mut too_few = blamed.map(copies).min();
        if self.shares_rows {
            (bound.rows, too_few) = (bound.rows + bound.rows / 2, Some(0));
        }
        *self = Self::new(self.net, bound);
        too_few
    }

    fn bytes(&self) -> usize {
        self.pasts.bytes()
    }
}
