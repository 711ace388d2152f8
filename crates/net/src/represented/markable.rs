//! The places that can ever be marked, as far as can be told without counting tokens.
//!
//! They are the least set that has the initial marking, and the postset of each mode whose preset it
//! has. That is defined by the net alone, so every symmetry of the net keeps it.
//!
//! Each new place is joined once with each pattern that it may fit, as in the semi-naive evaluation
//! of Datalog. A transition whose patterns are not all that it takes is instead searched whole
//! again, when nothing else is left to do.

use std::collections::{BTreeSet, VecDeque};

use petrisynth_canon::Colour;

use super::bags::{Evaluator, Side};
use super::error::{ExpandError, Owner};
use super::modes::{Among, ModeSearch};
use super::nodes::Nodes;
use super::pattern::{Pattern, is_exact, patterns};
use super::tokens::TokenSet;
use crate::Limit;
use crate::id::{PlaceId, SymTransitionId};

/// The most patterns of a transition that each get a search of their own.
const MAX_PATTERNS: usize = 32;

/// The patterns of a rule that tell something: not those on a place whose every tuple is there.
pub(super) fn telling_patterns(
    evaluator: &Evaluator,
    owner: Owner,
    tokens: &TokenSet,
) -> Vec<Pattern> {
    let net = evaluator.binding.net;
    let mut patterns = patterns(net, owner.rule(net));
    patterns.retain(|pattern| !tokens.is_full(pattern.place));
    patterns
}

pub(super) fn markable<'p>(
    evaluator: &mut Evaluator,
    places: &'p Nodes,
    initial: impl Iterator<Item = PlaceId>,
) -> Result<TokenSet<'p>, ExpandError> {
    let net = evaluator.binding.net;
    let mut closure = Closure {
        evaluator,
        places,
        tokens: TokenSet::new(net, places),
        queue: VecDeque::new(),
    };
    initial.for_each(|place| closure.insert(place));
    // The first search of each transition is a whole one, which sees the initial marking.
    closure.queue.clear();

    // For each place of the symmetric net, what a new token on it calls for.
    let mut joins = Vec::from_iter(net.places().map(|_| Vec::new()));
    let mut whole = vec![Vec::new(); net.place_count()];
    for transition in net.transitions() {
        let (patterns, inputs) = (closure.patterns(transition), net.inputs(transition));
        let is_short = patterns.len() <= MAX_PATTERNS;
        for (place, _) in inputs
            .iter()
            .filter(|(_, term)| !is_short || !is_exact(term))
        {
            whole[place.index()].push(transition);
        }
        for at in (0..patterns.len()).filter(|_| is_short) {
            let mut patterns = patterns.clone();
            patterns.swap(0, at);
            joins[patterns[0].place.index()].push(closure.join(transition, patterns));
        }
    }

    let mut due = BTreeSet::from_iter(net.transitions());
    while let Some(transition) = due.pop_first() {
        let mut join = closure.join(transition, closure.patterns(transition));
        closure.fire(&mut join, None)?;
        while let Some(token) = closure.queue.pop_front() {
            let origin = places.origin(token.index()).0;
            closure.evaluator.meter.work(1 + whole[origin].len())?;
            due.extend(&whole[origin]);
            for join in &mut joins[origin] {
                closure.fire(join, Some(token))?;
            }
        }
    }
    Ok(closure.tokens)
}

struct Closure<'e, 'a, 'p> {
    evaluator: &'e mut Evaluator<'a>,
    places: &'p Nodes,
    tokens: TokenSet<'p>,
    /// The new places that have yet to be joined.
    queue: VecDeque<PlaceId>,
}

/// A search for the modes of a transition. It finds none twice, so the limits bound its totals.
struct Join<'a> {
    transition: SymTransitionId,
    search: ModeSearch<'a>,
    modes: u64,
    arcs: u64,
}

impl<'a> Closure<'_, 'a, '_> {
    fn insert(&mut self, place: PlaceId) {
        if let Some(bytes) = self.tokens.insert(place) {
            self.evaluator.meter.allocate(bytes);
            self.queue.push_back(place);
        }
    }

    fn patterns(&self, transition: SymTransitionId) -> Vec<Pattern> {
        telling_patterns(self.evaluator, Owner::Transition(transition), &self.tokens)
    }

    fn join(&mut self, transition: SymTransitionId, patterns: Vec<Pattern>) -> Join<'a> {
        let owner = Owner::Transition(transition);
        Join {
            transition,
            search: ModeSearch::new(&mut self.evaluator.binding, owner, patterns),
            modes: 0,
            arcs: 0,
        }
    }

    /// Adds the postsets of the modes that the join finds, with its first pattern as `first`.
    fn fire(&mut self, join: &mut Join, first: Option<PlaceId>) -> Result<(), ExpandError> {
        let Evaluator { binding, meter, .. } = self.evaluator;
        let (net, limits) = (binding.net, meter.limits());
        let (owner, rule) = (
            Owner::Transition(join.transition),
            net.rule(join.transition),
        );
        if (rule.outputs.iter()).all(|(place, _)| self.tokens.is_full(*place)) {
            return meter.work(1 + rule.outputs.len()).map_err(Into::into);
        }
        let among = Some(Among {
            tokens: &self.tokens,
            first,
        });
        let count = join
            .search
            .count(among, binding, meter, limits.transitions - join.modes)?;
        join.modes = join.modes.saturating_add(count);
        if join.modes > limits.transitions {
            return Err(owner.past(net, Limit::Transitions(limits.transitions)));
        } else if count == 0 {
            return Ok(());
        }
        let bytes = count.saturating_mul((rule.variables.len() * size_of::<Colour>()) as u64);
        meter.reserve(bytes)?;
        let modes = join.search.modes(among, binding, meter)?;

        let (mut inputs, mut outputs) = (Side::new(&rule.inputs), Side::new(&rule.outputs));
        for mode in modes.iter() {
            self.evaluator.binding.bind(&rule.variables, mode);
            if !self
                .tokens
                .covers(inputs.evaluate(self.evaluator, self.places)?)
            {
                continue;
            }
            let postset = outputs.evaluate(self.evaluator, self.places)?;
            postset.iter().for_each(|&(place, _)| self.insert(place));
            join.arcs += postset.len() as u64;
            if join.arcs > limits.arcs {
                return Err(owner.past(net, Limit::Arcs(limits.arcs)));
            }
        }
        self.evaluator.binding.unbind(&rule.variables);
        self.evaluator.meter.release(bytes as usize);
        Ok(())
    }
}
