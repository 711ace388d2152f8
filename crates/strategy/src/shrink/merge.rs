//! Merges copies greedily, as the states of an automaton are merged when it is learned from samples.
//!
//! A class of copies allows all that its members allow. Between two trials, two things hold:
//!
//! - each known [`Refusal`] has a token whose class does not allow its transition;
//! - firings of one transition that take the same classes make the same classes.
//!
//! Merging two classes can break the second, which further merges restore (a congruence closure). If
//! one of these breaks the first, the whole trial is undone.

use std::collections::VecDeque;

use ahash::RandomState;
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::{CopyNet, Meter, PtNet, Stopped, Token, TransitionId};

use super::refusals::{Refusal, RefusalSet};
use crate::tuning::{FEWEST_TRIALS_PER_COPY, MERGE_TRIALS};

/// The strategy with copies merged. All the `refusals` still hold.
///
/// The environment's copies are tried first, so that they stay apart only to carry news. The others
/// go place by place, which leaves a memory that several tokens share with the last of them.
pub(super) fn merge(
    game: &PtNet,
    strategy: &CopyNet,
    refusals: &RefusalSet,
    meter: &Meter<'_>,
) -> Result<CopyNet, Stopped> {
    meter.work(12 * (strategy.size() + refusals.len()))?;
    meter.reserve(96 * (strategy.size() + refusals.len()) as u64)?;
    let mut classes = Classes::new(game, strategy, refusals);
    let mut order = strategy.tokens().to_vec();
    order.sort_by_key(|token| (!game.is_env(token.place())).then_some(token.place()));
    let most_trials = (MERGE_TRIALS / order.len().max(1)).max(FEWEST_TRIALS_PER_COPY);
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

    let class = |token: Token| classes.root(token.index());
    let merged = CopyNet::quotient(strategy.initial(), strategy.firings(), class, meter)?;
    meter.check().map(|()| merged)
}

/// A partition of the copies, which are given by their indices. A class is named by its root.
struct Classes<'a> {
    strategy: &'a CopyNet,
    /// Only copies of one kind can be merged: they have one place, and agree where they must.
    kinds: Vec<usize>,
    /// A union-find forest. Paths are not compressed, so that a merge is easy to undo.
    parents: Vec<usize>,
    sizes: Vec<usize>,
    /// For each root, the transitions that its class allows, but for those on which its kind agrees.
    allowed: Vec<IndexSet<TransitionId, RandomState>>,
    /// For each root, the refusals in which its class has a part.
    refusals: Vec<Vec<&'a Refusal>>,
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
    allowed: usize,
    refusals: usize,
    consumers: usize,
}

impl<'a> Classes<'a> {
    fn new(game: &PtNet, strategy: &'a CopyNet, refusals: &'a RefusalSet) -> Self {
        let count = strategy.tokens().len();
        let mut classes = Self {
            strategy,
            kinds: Vec::with_capacity(count),
            parents: (0..count).collect(),
            sizes: vec![1; count],
            allowed: Vec::with_capacity(count),
            refusals: vec![Vec::new(); count],
            consumers: strategy.consumers(),
            firings: IndexMap::default(),
        };
        let mut kinds = IndexSet::<_, RandomState>::default();
        for (token, mut allowed) in strategy.tokens().iter().zip(strategy.allowed()) {
            if game.is_env(token.place()) {
                allowed.clear();
            }
            // A transition that takes just one token fires as soon as that allows it, so a copy that
            // does not allow it has to refuse it. Such refusals are many, and need not be learned.
            let (agreed, free): (Vec<_>, Vec<_>) = allowed
                .into_iter()
                .partition(|&t| game.preset(t).len() == 1);
            classes
                .kinds
                .push(kinds.insert_full((token.place(), agreed)).0);
            classes.allowed.push(free.into_iter().collect());
        }
        for refusal in refusals {
            debug_assert!(classes.holds(refusal));
            for token in &refusal.tokens {
                classes.refusals[token.index()].push(refusal);
            }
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
            }
            let merge = self.join(root, child);
            let is_sound =
                self.kinds[root] == self.kinds[child] && self.keeps_refusals(&merge, meter)?;
            merges.push(merge);
            if !is_sound {
                merges.into_iter().rev().for_each(|merge| self.undo(merge));
                self.firings.truncate(known_firings);
                return Ok(false);
            }
            self.match_firings(root, child, &mut pending, meter)?;
        }
        Ok(true)
    }

    fn join(&mut self, root: usize, child: usize) -> Merge {
        let merge = Merge {
            root,
            child,
            allowed: self.allowed[root].len(),
            refusals: self.refusals[root].len(),
            consumers: self.consumers[root].len(),
        };
        self.parents[child] = root;
        self.sizes[root] += self.sizes[child];
        let (allowed, refusals) = (self.allowed[child].clone(), self.refusals[child].clone());
        self.allowed[root].extend(allowed);
        self.refusals[root].extend(refusals);
        merge
    }

    /// Whether all refusals still hold after the merge. Only those of a class that has come to allow
    /// more need a look.
    fn keeps_refusals(&self, merge: &Merge, meter: &Meter<'_>) -> Result<bool, Stopped> {
        let (allowed, refusals) = (&self.allowed[merge.root], &self.refusals[merge.root]);
        let first = if allowed.len() > merge.allowed {
            0
        } else {
            merge.refusals
        };
        let at_risk = refusals[first..].iter().rev();
        let held = at_risk.take_while(|refusal| self.holds(refusal)).count();
        meter.work(10 + 3 * (self.allowed[merge.child].len() + held))?;
        Ok(first + held == refusals.len())
    }

    fn holds(&self, refusal: &Refusal) -> bool {
        let mut classes = refusal.tokens.iter().map(|token| self.root(token.index()));
        classes.any(|class| !self.allowed[class].contains(&refusal.transition))
    }

    /// Enters the child's firings under their new keys, and queues the outputs of those that have
    /// become alike.
    fn match_firings(
        &mut self,
        root: usize,
        child: usize,
        pending: &mut VecDeque<(usize, usize)>,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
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
        Ok(())
    }

    fn undo(&mut self, merge: Merge) {
        let Merge { root, child, .. } = merge;
        self.parents[child] = child;
        self.sizes[root] -= self.sizes[child];
        self.allowed[root].truncate(merge.allowed);
        self.refusals[root].truncate(merge.refusals);
        self.consumers[root].truncate(merge.consumers);
    }
}
