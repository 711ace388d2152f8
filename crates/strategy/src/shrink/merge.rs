//! Merges copies greedily, as the states of an automaton are merged when it is learned from samples.
//!
//! A class of copies allows all that its members allow, and refuses all that they refuse. Between
//! two trials, two things hold:
//!
//! - no class both allows and refuses a transition;
//! - firings of one transition that take the same classes make the same classes.
//!
//! Merging two classes can break the second, which further merges restore (a congruence closure). If
//! one of these breaks the first, the whole trial is undone.

use std::collections::VecDeque;

use ahash::RandomState;
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::{Meter, PtNet, Stopped, TransitionId};

use crate::copy_net::{Builder, CopyNet};
use crate::token::Token;

/// About how many trials a call may make, and the fewest that each copy gets in any case.
const TRIALS: usize = 1_000_000;
const FEWEST_TRIALS_PER_COPY: usize = 8;

/// The strategy with copies merged. Merged system copies agree on whether they allow each transition
/// that `must_agree` picks, and none gains a transition that `refusals` lists for it.
///
/// The environment's copies are tried first, so that they stay apart only to carry news.
pub(super) fn merge(
    game: &PtNet,
    strategy: &CopyNet,
    must_agree: impl Fn(TransitionId) -> bool,
    refusals: &[(Token, TransitionId)],
    meter: &Meter<'_>,
) -> Result<CopyNet, Stopped> {
    meter.work(12 * (strategy.size() + refusals.len()))?;
    meter.reserve(96 * (strategy.size() + refusals.len()) as u64)?;
    let mut classes = Classes::new(game, strategy, must_agree, refusals);
    let mut order = strategy.tokens().to_vec();
    order.sort_by_key(|token| !game.is_env(token.place()));
    let most_trials = (TRIALS / order.len().max(1)).max(FEWEST_TRIALS_PER_COPY);
    // For each kind, the copies that could not join an earlier one.
    let mut founders = vec![Vec::new(); order.len()];
    for copy in order.into_iter().map(Token::index) {
        let founders = &mut founders[classes.kinds[copy]];
        let earlier = &founders[founders.len().saturating_sub(most_trials)..];
        meter.work(1 + earlier.len())?;
        let mut has_joined = earlier
            .iter()
            .any(|&f| classes.root(f) == classes.root(copy));
        for &founder in earlier {
            has_joined = has_joined || classes.try_merge(founder, copy, meter)?;
        }
        founders.extend((!has_joined).then_some(copy));
    }

    let class = |token: &Token| (token.place(), classes.root(token.index()));
    let mut builder = Builder::new(strategy.initial().iter().map(class));
    for (firing, made) in strategy.firings() {
        let (inputs, outputs) = (firing.inputs.iter().map(class), made.iter().map(class));
        builder.add_firing(firing.transition, inputs, outputs, meter)?;
    }
    meter.check().map(|()| builder.build())
}

/// A partition of the copies, which are given by their indices. A class is named by its root.
struct Classes<'a> {
    strategy: &'a CopyNet,
    /// Only copies of one kind can be merged: they have one place, and agree where they must.
    kinds: Vec<usize>,
    /// A union-find forest. Paths are not compressed, so that a merge is easy to undo.
    parents: Vec<usize>,
    sizes: Vec<usize>,
    /// For each root, the transitions that its class allows (`true`) or refuses.
    decisions: Vec<IndexMap<TransitionId, bool, RandomState>>,
    /// For each root, firings that take its class: one at least for each entry of `firings` that does.
    consumers: Vec<Vec<usize>>,
    /// A firing for each transition and list of classes taken. Keys that name a copy which is no
    /// longer a root stay, for they are right again once its merge is undone.
    firings: IndexMap<(TransitionId, Box<[usize]>), usize, RandomState>,
}

/// A merge of two roots, with the lengths that the lists of the surviving one had before.
struct Merge {
    root: usize,
    child: usize,
    decisions: usize,
    consumers: usize,
}

impl<'a> Classes<'a> {
    fn new(
        game: &PtNet,
        strategy: &'a CopyNet,
        must_agree: impl Fn(TransitionId) -> bool,
        refusals: &[(Token, TransitionId)],
    ) -> Self {
        let count = strategy.tokens().len();
        let mut classes = Self {
            strategy,
            kinds: Vec::with_capacity(count),
            parents: (0..count).collect(),
            sizes: vec![1; count],
            decisions: Vec::with_capacity(count),
            consumers: strategy.consumers(),
            firings: IndexMap::default(),
        };
        let mut kinds = IndexSet::<_, RandomState>::default();
        for (token, mut allowed) in strategy.tokens().iter().zip(strategy.allowed()) {
            if game.is_env(token.place()) {
                allowed.clear();
            }
            let (agreed, free): (Vec<_>, Vec<_>) =
                allowed.into_iter().partition(|&t| must_agree(t));
            classes
                .kinds
                .push(kinds.insert_full((token.place(), agreed)).0);
            classes
                .decisions
                .push(free.into_iter().map(|t| (t, true)).collect());
        }
        for &(token, t) in refusals {
            let earlier = classes.decisions[token.index()].insert(t, false);
            debug_assert_ne!(
                earlier,
                Some(true),
                "a copy refuses only what it does not allow"
            );
        }
        for firing in 0..strategy.firings().len() {
            classes.firings.insert(classes.key(firing), firing);
        }
        classes
    }

    fn root(&self, mut copy: usize) -> usize {
        while self.parents[copy] != copy {
            copy = self.parents[copy];
        }
        copy
    }

    fn key(&self, firing: usize) -> (TransitionId, Box<[usize]>) {
        let (firing, _) = self.strategy.firing(firing);
        let classes = firing.inputs.iter().map(|token| self.root(token.index()));
        (firing.transition, classes.collect())
    }

    /// Merges the classes of two copies and all that must follow, or changes nothing and says so.
    fn try_merge(&mut self, a: usize, b: usize, meter: &Meter<'_>) -> Result<bool, Stopped> {
        let (mut merges, known_firings) = (Vec::new(), self.firings.len());
        let mut pending = VecDeque::from([(a, b)]);
        while let Some((a, b)) = pending.pop_front() {
            let mut roots = [self.root(a), self.root(b)];
            roots.sort_by_key(|&root| self.sizes[root]);
            let [child, root] = roots;
            meter.work(4)?;
            if child == root {
                continue;
            } else if !self.are_compatible(root, child, meter)? {
                merges.into_iter().rev().for_each(|merge| self.undo(merge));
                self.firings.truncate(known_firings);
                return Ok(false);
            }
            merges.push(self.join(root, child, &mut pending, meter)?);
        }
        Ok(true)
    }

    fn are_compatible(
        &self,
        root: usize,
        child: usize,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        meter.work(4 * self.decisions[child].len())?;
        let agrees = |(t, allows)| {
            self.decisions[root]
                .get(t)
                .is_none_or(|other| other == allows)
        };
        Ok(self.kinds[root] == self.kinds[child] && self.decisions[child].iter().all(agrees))
    }

    /// Joins two roots, and queues the outputs of the firings that this makes alike.
    fn join(
        &mut self,
        root: usize,
        child: usize,
        pending: &mut VecDeque<(usize, usize)>,
        meter: &Meter<'_>,
    ) -> Result<Merge, Stopped> {
        let merge = Merge {
            root,
            child,
            decisions: self.decisions[root].len(),
            consumers: self.consumers[root].len(),
        };
        self.parents[child] = root;
        self.sizes[root] += self.sizes[child];
        let decisions = self.decisions[child].clone();
        self.decisions[root].extend(decisions);
        for firing in self.consumers[child].clone() {
            let (key, made) = (self.key(firing), self.strategy.firing(firing).1);
            meter.work(16 + key.1.len() + made.len())?;
            let known = self.firings.len();
            let alike = *self.firings.entry(key).or_insert(firing);
            if self.firings.len() > known {
                self.consumers[root].push(firing);
            } else {
                let pairs = self.strategy.firing(alike).1.iter().zip(made);
                pending.extend(pairs.map(|(a, b)| (a.index(), b.index())));
            }
        }
        Ok(merge)
    }

    fn undo(&mut self, merge: Merge) {
        let Merge { root, child, .. } = merge;
        self.parents[child] = child;
        self.sizes[root] -= self.sizes[child];
        self.decisions[root].truncate(merge.decisions);
        self.consumers[root].truncate(merge.consumers);
    }
}
