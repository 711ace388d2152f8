//! The commitments of the tokens that are about to wait, found by trial and learning.
//!
//! **Invariant:** the proposal satisfies every clause. Each loss adds a clause that the proposal
//! breaks, so none is tried twice. One small change usually restores the invariant, and keeps the
//! proposal regular, so that rests coincide. If none does, a SAT solver decides.

use std::cmp::Reverse;

use petrisynth_net::arcs::touches;
use petrisynth_net::{PlaceId, Stopped};

use super::clause::Clause;
use super::commitment::{Commitment, Permission};
use super::context::Context;
use super::position::Position;
use super::reason::Reason;
use super::rest::RestConditions;
use super::sat::Sat;
use super::token::Tokens;
use crate::tuning::search::{FEW_CLAUSES, REPAIRS};

/// A rough figure for what a clause and the solver keep for each permission.
const PERMISSION_BYTES: usize = 96;

/// Grants or refuses some permissions.
struct Change<'a> {
    permissions: &'a [Permission],
    grants: bool,
    /// Whether it holds for all colours of those places, and all modes of those transitions.
    in_all_modes: bool,
}

impl Change<'_> {
    /// What it makes of a permission, if it says.
    fn decides(&self, cx: &Context<'_>, (place, t): Permission) -> Option<bool> {
        let covers = |&(own, u): &Permission| match self.in_all_modes {
            false => (own, u) == (place, t),
            true => {
                cx.index.origin(u) == cx.index.origin(t)
                    && cx.net.place_origin(own).0 == cx.net.place_origin(place).0
            }
        };
        let is_harmless = || cx.is_worth_allowing(t) || !cx.facts().is_possible(t);
        (self.permissions.iter().any(covers)).then(|| self.grants && is_harmless())
    }
}

pub(super) struct Chooser {
    /// The fresh tokens, with the commitments that are proposed for them.
    proposal: Tokens,
    first: Tokens,
    clauses: Vec<Clause>,
    /// Made when first needed: most nodes never need one.
    sat: Option<Box<Sat>>,
    bytes: usize,
}

impl Chooser {
    pub(super) fn new(proposal: Tokens) -> Self {
        Self {
            first: proposal.clone(),
            proposal,
            clauses: Vec::new(),
            sat: None,
            bytes: 0,
        }
    }

    pub(super) fn proposal(&self) -> &Tokens {
        &self.proposal
    }

    /// The proposal with which it began.
    pub(super) fn first(&self) -> &Tokens {
        &self.first
    }

    /// The memory that its clauses take.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Moves on to a proposal to which none of the reasons applies, as all do to the current one.
    /// If there is none, it says which earlier decisions are to blame.
    pub(super) fn reject(
        &mut self,
        cx: &mut Context<'_>,
        position: &Position,
        conditions: &RestConditions,
        reasons: Vec<Reason>,
    ) -> Result<Option<Reason>, Stopped> {
        cx.work(reasons.iter().map(|reason| 20 + 8 * reason.size()).sum())?;
        let learn = |reason| Clause::new(cx, position, &self.proposal, reason);
        let mut learned: Vec<_> = reasons.into_iter().map(learn).collect();
        if let Some(at) = learned.iter().position(Clause::is_empty) {
            return Ok(Some(learned.swap_remove(at).premise));
        }
        let mut is_repaired = true;
        for clause in learned {
            if is_repaired && clause.holds(|(place, t)| cx.allows(&self.proposal, place, t)) {
                // Only faults come several at a time, and this one would be found again.
                continue;
            }
            let bytes =
                size_of::<Clause>() + clause.premise.bytes() + PERMISSION_BYTES * clause.size();
            self.bytes += bytes;
            self.clauses.push(clause);
            is_repaired = is_repaired && self.repair(cx, conditions)?;
        }
        if !is_repaired {
            match (self.sat.get_or_insert_default()).solve(&self.clauses, cx.meter)? {
                Ok(answer) => apply(cx, &mut self.proposal, |_, one| answer.get(&one).copied())?,
                Err(reason) => return Ok(Some(reason)),
            }
        }
        let grants = |(place, t)| cx.allows(&self.proposal, place, t);
        debug_assert!(self.clauses.iter().all(|clause| clause.holds(grants)));
        Ok(None)
    }

    /// Makes one change that satisfies the last clause and breaks no other, if it finds one.
    fn repair(
        &mut self,
        cx: &mut Context<'_>,
        conditions: &RestConditions,
    ) -> Result<bool, Stopped> {
        let Some(last) = self
            .clauses
            .last()
            .filter(|_| self.clauses.len() <= FEW_CLAUSES)
        else {
            return Ok(false);
        };
        // A refusal is best left to a token that the next move takes away.
        let departures = |place: PlaceId| {
            let moves = conditions.wanted_moves(cx);
            moves.filter(|&t| touches(cx.pt.preset(t), place)).count()
        };
        let mut refusals: Vec<&[Permission]> = last.granted.chunks(1).collect();
        refusals.sort_by_cached_key(|one| Reverse(departures(one[0].0)));
        let mut grants: Vec<&[Permission]> = last.refused.iter().map(Vec::as_slice).collect();
        grants.sort_by_key(|set| set.len());

        let refusals = refusals.iter().take(REPAIRS).map(|&one| (one, false));
        let candidates = refusals.chain(grants.iter().take(REPAIRS).map(|&set| (set, true)));
        let mut changes = [true, false].into_iter().flat_map(|in_all_modes| {
            candidates.clone().map(move |(permissions, grants)| Change {
                permissions,
                grants,
                in_all_modes,
            })
        });
        let found = changes.find(|change| {
            let as_it_is = |(place, t)| cx.allows(&self.proposal, place, t);
            let after = |one| change.decides(cx, one).unwrap_or_else(|| as_it_is(one));
            self.clauses.iter().rev().all(|clause| clause.holds(after))
        });
        cx.work(50 + 10 * self.clauses.len())?;
        if let Some(change) = &found {
            apply(cx, &mut self.proposal, |cx, one| change.decides(cx, one))?;
        }
        Ok(found.is_some())
    }
}

/// Changes the permissions of which `decides` speaks.
fn apply(
    cx: &mut Context<'_>,
    proposal: &mut Tokens,
    decides: impl Fn(&Context<'_>, Permission) -> Option<bool>,
) -> Result<(), Stopped> {
    let mut steps = 0;
    proposal.recommit(|token| {
        let consumers = cx.pt.consumers(token.place);
        steps += 2 * consumers.len();
        let decision = |t| decides(cx, (token.place, t));
        if consumers.iter().all(|&t| decision(t).is_none()) {
            return token.commitment;
        }
        let allows = |t| decision(t).or_else(|| Some(cx.commitments.allows(token.commitment, t)));
        let commitment = Commitment::new(cx.index, token.place, allows);
        cx.commitments.intern(commitment)
    });
    cx.work(steps)
}
