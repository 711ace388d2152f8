//! The variables of a strategy with a given number of copies of each place.
//!
//! Two tables are to be found: which transitions each copy allows, and which copies a firing makes of
//! those that it takes. A token of a counterexample is named by its causal past, and has a variable
//! for each copy that it may lie on. The tables determine those variables, so one clause rules the play
//! out for every numbering of the copies.
//!
//! All that ties the tokens of a place to the tables hangs on an assumption. Without it they decide
//! freely, as for the unbounded learner. So the assumptions that the solver blames name the places
//! that may need more copies.

use ahash::{AHashMap, RandomState};
use indexmap::IndexMap;
use petrisynth_net::{PlaceId, RepresentedNet, SymPlaceId, TransitionId};

use super::clauses::Vocabulary;
use super::pasts::Pasts;
use crate::candidate::Behaviour;
use crate::cut::{BLANK, Memories, Memory, Token, alike, places};
use petrisynth_sat::{Lit, Sat};

/// So many of a place's first tokens, for each of its copies, have to use the copies in order.
const ORDERED_TOKENS: usize = 8;

/// The size of the strategies that are tried.
#[derive(Clone)]
pub(super) struct Bound {
    /// For each high-level place, the number of copies of each of its places.
    pub(super) copies: Vec<usize>,
    /// The most rows of a transition's table. Beyond that, several choices of inputs share a row.
    pub(super) rows: usize,
}

pub(super) struct Tables<'a> {
    net: &'a RepresentedNet,
    bound: Bound,
    pub(super) sat: Sat,
    /// For each high-level place that has come up, the assumption that its copies are enough.
    pub(super) assumptions: IndexMap<SymPlaceId, Lit, RandomState>,
    /// Whether some choices of inputs share a row, so that not all strategies of this size are tried.
    pub(super) shares_rows: bool,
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

impl<'a> Tables<'a> {
    pub(super) fn new(net: &'a RepresentedNet, bound: Bound) -> Self {
        Self {
            net,
            bound,
            sat: Sat::new(),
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

    pub(super) fn bound(&self) -> &Bound {
        &self.bound
    }

    pub(super) fn bytes(&self) -> usize {
        self.sat.bytes() + self.pasts.bytes()
    }

    fn copies(&self, place: PlaceId) -> usize {
        self.bound.copies[self.net.place_origin(place).0.index()]
    }

    fn assumption(&mut self, place: PlaceId) -> Lit {
        let entry = self.assumptions.entry(self.net.place_origin(place).0);
        *entry.or_insert_with(|| self.sat.variable())
    }

    /// For the copies that the token may lie on, from the first, a literal that says that it does.
    fn position(&mut self, token: Token) -> Vec<Lit> {
        match self.positions.get(&token) {
            Some(position) => position.clone(),
            // An initial token lies on the first copy, and so does one that has no other.
            None => vec![self.assumption(token.place)],
        }
    }

    /// For each row of the transition's table, literals that all hold if the firing uses that row.
    fn rows(&mut self, transition: TransitionId, inputs: &[Memory]) -> Vec<(usize, Vec<Lit>)> {
        let mut rows = vec![(0, Vec::new())];
        for token in Token::on(self.net.pt().preset(transition), inputs) {
            let (copies, position) = (self.copies(token.place), self.position(token));
            let extend = |(row, literals): &(usize, Vec<Lit>)| -> Vec<_> {
                let with = |(copy, &lit)| (row * copies + copy, [&literals[..], &[lit]].concat());
                position.iter().enumerate().map(with).collect()
            };
            rows = rows.iter().flat_map(extend).collect();
            if rows.iter().any(|&(row, _)| row >= self.bound.rows) {
                self.shares_rows = true;
                let shared: Vec<_> = (0..self.bound.rows).map(|_| self.sat.variable()).collect();
                for (row, literals) in rows {
                    let implied = shared[row % shared.len()];
                    (self.sat).add(literals.into_iter().map(|lit| !lit).chain([implied]));
                }
                rows = (shared.into_iter().map(|lit| vec![lit]).enumerate()).collect();
            }
        }
        rows
    }

    /// Gives a new token its variables, and ties them to the table of the firing that makes it.
    fn place_token(&mut self, token: Token, maker: TransitionId, rows: &[(usize, Vec<Lit>)]) {
        let (copies, assumption) = (self.copies(token.place), self.assumption(token.place));
        let sat = &mut self.sat;
        let position = one_of(sat, copies, assumption);
        for (row, literals) in rows {
            let entry = self.made.entry((maker, *row, token.place));
            let entry = entry.or_insert_with(|| one_of(sat, copies, sat.truth()));
            for (&says, &lies) in entry.iter().zip(&position) {
                let unless = literals.iter().map(|&lit| !lit);
                sat.add(unless.chain([!assumption, !says, lies]));
            }
        }
        self.keep_order(token.place, &position);
        self.positions.insert(token, position);
    }

    /// Lets a token lie on a copy only if an earlier token lies on the copy before. Every strategy can
    /// be numbered in that way, so the solver need not try its other numberings.
    fn keep_order(&mut self, place: PlaceId, position: &[Lit]) {
        let sat = &mut self.sat;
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

impl Vocabulary for Tables<'_> {
    fn sat(&mut self) -> &mut Sat {
        &mut self.sat
    }

    fn name(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let (net, (memory, is_new)) = (self.net.pt(), self.pasts.after(transition, inputs));
        let has_choice = |&place: &PlaceId| is_new && self.copies(place) > 1;
        let open: Vec<_> = places(net.postset(transition)).filter(has_choice).collect();
        if !open.is_empty() {
            let rows = self.rows(transition, inputs);
            for place in open {
                self.place_token(Token { place, memory }, transition, &rows);
            }
        }
        alike(net, transition, memory)
    }

    fn permission(&mut self, token: Token, transition: TransitionId) -> Lit {
        if let Some(&known) = self.permissions.get(&(token, transition)) {
            return known;
        }
        let (permission, assumption) = (self.sat.variable(), self.assumption(token.place));
        for (memory, lies) in (0..).zip(self.position(token)) {
            let entry = self.allowed.entry((Token { memory, ..token }, transition));
            let allowed = *entry.or_insert_with(|| self.sat.variable());
            self.sat.add([!assumption, !lies, !allowed, permission]);
            self.sat.add([!assumption, !lies, allowed, !permission]);
        }
        self.permissions.insert((token, transition), permission);
        permission
    }

    fn difference(&mut self, tokens: [Token; 2]) -> Lit {
        let (differ, assumption) = (self.sat.variable(), self.assumption(tokens[0].place));
        let [first, second] = tokens.map(|token| self.position(token));
        for (one, other) in first.into_iter().zip(second) {
            self.sat.add([!assumption, !differ, !one, !other]);
        }
        differ
    }
}

/// Where the tables have no entry yet, a copy refuses, and a firing makes the first copy.
impl Behaviour for Tables<'_> {
    fn remember(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories {
        let net = self.net.pt();
        let row = Token::on(net.preset(transition), inputs).fold(0, |row, token| {
            (row * self.copies(token.place) + token.memory as usize) % self.bound.rows
        });
        let copy = |place| {
            let entry = self.made.get(&(transition, row, place));
            let copy = entry.and_then(|entry| entry.iter().position(|&lit| self.sat.holds(lit)));
            copy.map_or(BLANK, |copy| copy as Memory)
        };
        places(net.postset(transition)).map(copy).collect()
    }

    fn allows(&self, token: Token, transition: TransitionId) -> bool {
        (self.allowed.get(&(token, transition))).is_some_and(|&lit| self.sat.holds(lit))
    }
}
