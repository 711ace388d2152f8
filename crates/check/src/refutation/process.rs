//! One play as a partial order, and its markings.
//!
//! A firing comes after the earlier ones with which it shares a place. A *cut* is a set of firings
//! that holds, with each, all that come before it. So its firings can be played first, and lead to
//! a safe marking. In a safe game this order is the causal one.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::decisions::{Decisions, Firing, TokenId};
use super::flaw::RefutationFlaw;

/// Positions in the play.
pub(super) type Cut = FixedBitSet;

pub(super) type Marking = BTreeMap<PlaceId, TokenId>;

/// A token, with the positions of the firings that make and take it.
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) id: TokenId,
    producer: Option<usize>,
    consumer: Option<usize>,
}

impl Token {
    pub(super) fn is_made_in(&self, cut: &Cut) -> bool {
        self.producer.is_none_or(|position| cut[position])
    }

    fn is_taken_in(&self, cut: &Cut) -> bool {
        self.consumer.is_some_and(|position| cut[position])
    }
}

struct Step {
    firing: Firing,
    /// The positions of the firings that come right before it.
    after: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Process {
    steps: Vec<Step>,
    /// The tokens that each place holds, one after the other.
    tokens: BTreeMap<PlaceId, Vec<Token>>,
}

impl Process {
    /// Replays the play with the number `play`.
    pub(super) fn new(
        game: &PtNet,
        (play, transitions): (usize, &[TransitionId]),
        decisions: &mut Decisions<'_>,
    ) -> Result<Self, RefutationFlaw> {
        let not_safe = |firings, p| RefutationFlaw::Unsafe {
            play,
            firings,
            place: game.place_name(p).to_owned(),
        };
        let mut process = Self::default();
        let initial = game.initial_marking();
        let tokens = decisions.tokens(None, initial.marked());
        (process.put(initial.marked(), tokens)).map_err(|p| not_safe(0, p))?;
        let mut source_counts = BTreeMap::new();
        for (firing, &t) in transitions.iter().enumerate() {
            if t.index() >= game.transition_count() {
                return Err(RefutationFlaw::UnknownTransition { play, firing });
            }
            let origin = process
                .take(game, t)
                .ok_or_else(|| RefutationFlaw::NotEnabled {
                    play,
                    firing,
                    transition: game.transition_name(t).to_owned(),
                })?;
            let count = source_counts.entry(t).or_insert(0);
            *count += usize::from(origin.tokens.is_empty());
            let tokens = decisions.tokens(Some((origin, *count)), game.postset(t));
            (process.put(game.postset(t), tokens)).map_err(|p| not_safe(firing + 1, p))?;
        }
        Ok(process)
    }

    /// Its firings and tokens, which the cost of any question about it follows.
    pub(super) fn size(&self) -> usize {
        self.steps.len() + self.tokens.values().map(Vec::len).sum::<usize>()
    }

    /// Each place that is ever marked, with its tokens.
    pub(super) fn tokens(&self) -> &BTreeMap<PlaceId, Vec<Token>> {
        &self.tokens
    }

    pub(super) fn tokens_on(&self, place: PlaceId) -> &[Token] {
        self.tokens.get(&place).map_or(&[], Vec::as_slice)
    }

    pub(super) fn firings(&self, cut: &Cut) -> impl Iterator<Item = &Firing> {
        cut.ones().map(|position| &self.steps[position].firing)
    }

    pub(super) fn marking(&self, cut: &Cut) -> Marking {
        let present = |(&place, tokens): (_, &Vec<Token>)| {
            let token = tokens.iter().find(|token| !token.is_taken_in(cut))?;
            token.is_made_in(cut).then_some((place, token.id))
        };
        self.tokens.iter().filter_map(present).collect()
    }

    /// The largest cut whose firings are all allowed.
    pub(super) fn largest_cut(&self, is_allowed: impl Fn(&Firing) -> bool) -> Cut {
        let mut cut = Cut::with_capacity(self.steps.len());
        for (position, step) in self.steps.iter().enumerate() {
            let is_possible = step.after.iter().all(|&before| cut[before]);
            cut.set(position, is_possible && is_allowed(&step.firing));
        }
        cut
    }

    /// The least cut whose marking has a token from each list, if there is any. Each list has
    /// tokens of one place, in their order.
    ///
    /// It grows the cut to make the first token of each list. Where that takes one of them away, no
    /// larger cut has it either, and the next of its list is tried.
    pub(super) fn least_cut(&self, lists: &[impl AsRef<[Token]>]) -> Option<Cut> {
        let mut lists: Vec<_> = lists.iter().map(AsRef::as_ref).collect();
        let mut cut = Cut::with_capacity(self.steps.len());
        loop {
            let mut pending = Vec::new();
            for list in &mut lists {
                *list = &list[list.partition_point(|token| token.is_taken_in(&cut))..];
                pending.extend(list.first()?.producer.filter(|&position| !cut[position]));
            }
            if pending.is_empty() {
                return Some(cut);
            }
            while let Some(position) = pending.pop() {
                if !cut.put(position) {
                    pending.extend(&self.steps[position].after);
                }
            }
        }
    }

    /// Adds a firing of `t` and takes its tokens, if they are there.
    fn take(&mut self, game: &PtNet, t: TransitionId) -> Option<Firing> {
        let (mut tokens, mut after) = (Vec::new(), Vec::new());
        for (place, weight) in game.preset(t) {
            let token = self.tokens.get_mut(place)?.last_mut()?;
            if *weight > 1 || token.consumer.replace(self.steps.len()).is_some() {
                return None;
            }
            tokens.push(token.id);
            after.extend(token.producer);
        }
        let firing = Firing {
            transition: t,
            tokens,
        };
        self.steps.push(Step {
            firing: firing.clone(),
            after,
        });
        Some(firing)
    }

    /// Puts the tokens of the last firing, or the initial ones. Fails with a place that gets a
    /// second token.
    fn put(
        &mut self,
        bag: &[(PlaceId, u32)],
        tokens: Vec<(PlaceId, TokenId)>,
    ) -> Result<(), PlaceId> {
        let producer = self.steps.len().checked_sub(1);
        for (&(_, weight), (place, id)) in bag.iter().zip(tokens) {
            let earlier = self.tokens.entry(place).or_default();
            let emptied_by = earlier
                .last()
                .map(|last| last.consumer.ok_or(place))
                .transpose()?;
            if weight > 1 {
                return Err(place);
            } else if let Some(step) = self.steps.last_mut() {
                step.after
                    .extend(emptied_by.filter(|&other| Some(other) != producer));
            }
            earlier.push(Token {
                id,
                producer,
                consumer: None,
            });
        }
        Ok(())
    }
}
