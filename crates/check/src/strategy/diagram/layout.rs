//! The level of each place of the strategy, and each transition's effect on each level.
//!
//! Level 0 is the top. A diagram stays small if what is above a level says little about what is
//! below. So the groups that meet many others, such as an arbiter's, come first. Each later level
//! is the group that has the largest share of its meetings with those above it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use ahash::HashMap;
use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};

use super::groups::groups;
use crate::strategy::labelling::Labelling;
use crate::tuning::WIDEST;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct EffectId(u32);

/// What a transition does on one level. Both lists are sorted.
pub(super) struct Part {
    pub(super) level: usize,
    pub(super) preset: Vec<PlaceId>,
    pub(super) postset: Vec<PlaceId>,
    /// The same for all transitions that do the same on this level and below, so that they share
    /// their results there. A counter's transitions for all its values mostly do.
    pub(super) effect: EffectId,
}

pub(super) struct Layout {
    level_count: usize,
    levels: Vec<usize>,
    /// For each transition, its parts from the top down.
    parts: Vec<Vec<Part>>,
    /// For each place of the game, its copies. They are all on one level.
    copies: Vec<Vec<PlaceId>>,
}

impl Layout {
    pub(super) fn new(labelling: &Labelling<'_>, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let Labelling { game, strategy, .. } = *labelling;
        meter.work(4 * game.place_count() + 8 * strategy.arc_count())?;
        let used = BTreeSet::from_iter(strategy.transitions().map(|t| labelling.transition(t)));
        let used = Vec::from_iter(used);
        let groups = groups(labelling, &used, meter)?;
        let group = |p| groups[labelling.place(p).index()];

        let mut sizes = vec![0; groups.len()];
        let mut copies = vec![Vec::new(); groups.len()];
        for p in strategy.places() {
            sizes[group(p)] += 1;
            copies[labelling.place(p).index()].push(p);
        }
        let mut neighbours = vec![BTreeSet::new(); groups.len()];
        for &t in &used {
            let arcs = game.preset(t).iter().chain(game.postset(t));
            let met = BTreeSet::from_iter(arcs.map(|arc| groups[arc.0.index()]));
            for &a in met.iter().filter(|_| met.len() <= WIDEST) {
                neighbours[a].extend(met.iter().filter(|&&b| b != a));
            }
        }
        let order = order(&sizes, &neighbours);
        let mut level_of_group = vec![0; groups.len()];
        for (level, &group) in order.iter().enumerate() {
            level_of_group[group] = level;
        }
        let mut layout = Self {
            level_count: order.len(),
            levels: (strategy.places().map(|p| level_of_group[group(p)])).collect(),
            parts: Vec::new(),
            copies,
        };
        let split = |t| layout.split(strategy.preset(t), strategy.postset(t));
        layout.parts = strategy.transitions().map(split).collect();
        number_effects(&mut layout.parts);
        meter.allocate(size_of::<Part>() * strategy.arc_count() + 32 * game.place_count());
        Ok(layout)
    }

    pub(super) fn level_count(&self) -> usize {
        self.level_count
    }

    pub(super) fn level(&self, place: PlaceId) -> usize {
        self.levels[place.index()]
    }

    pub(super) fn parts(&self, transition: TransitionId) -> &[Part] {
        &self.parts[transition.index()]
    }

    /// The strategy's copies of a place of the game, in order.
    pub(super) fn copies(&self, original: PlaceId) -> &[PlaceId] {
        &self.copies[original.index()]
    }

    fn split(&self, preset: &[(PlaceId, u32)], postset: &[(PlaceId, u32)]) -> Vec<Part> {
        let inputs = preset.iter().map(|&(p, _)| (self.level(p), p, true));
        let outputs = postset.iter().map(|&(p, _)| (self.level(p), p, false));
        let mut arcs: Vec<_> = inputs.chain(outputs).collect();
        arcs.sort_unstable();
        let part = |arcs: &[(usize, PlaceId, bool)]| {
            let side = |is_input| {
                arcs.iter()
                    .filter(move |arc| arc.2 == is_input)
                    .map(|arc| arc.1)
            };
            Part {
                level: arcs[0].0,
                preset: side(true).collect(),
                postset: side(false).collect(),
                effect: EffectId(0),
            }
        };
        arcs.chunk_by(|a, b| a.0 == b.0).map(part).collect()
    }
}

fn number_effects(transitions: &mut [Vec<Part>]) {
    let mut ids = HashMap::default();
    for parts in transitions {
        let mut below = None;
        for part in parts.iter_mut().rev() {
            let next = EffectId(ids.len() as u32);
            part.effect = *ids
                .entry((part.preset.clone(), part.postset.clone(), below))
                .or_insert(next);
            below = Some(part.effect);
        }
    }
}

/// The groups that have places, from the top down.
fn order(sizes: &[usize], neighbours: &[BTreeSet<usize>]) -> Vec<usize> {
    const WHOLE: usize = 1 << 10;
    let groups = || (0..sizes.len()).filter(|&group| sizes[group] > 0);
    let mut degrees: Vec<_> = groups().map(|group| neighbours[group].len()).collect();
    degrees.sort_unstable();
    let usual_degree = degrees.get(degrees.len() / 2).copied().unwrap_or(0);
    let mut placed_neighbours = vec![0; sizes.len()];
    let priority = |group: usize, placed: usize| {
        let degree = neighbours[group].len();
        // The stations of a ring meet more than its lines do, and yet none is a centre.
        let is_central = degree > 2 * usual_degree && degree * degree > 2 * degrees.len();
        let share = if is_central {
            WHOLE + 1
        } else {
            WHOLE * placed / degree.max(1)
        };
        (share, sizes[group], Reverse(group))
    };
    let mut queue: BinaryHeap<_> = groups().map(|group| priority(group, 0)).collect();
    let (mut order, mut is_placed) = (Vec::new(), vec![false; sizes.len()]);
    while let Some((_, _, Reverse(group))) = queue.pop() {
        if !std::mem::replace(&mut is_placed[group], true) {
            order.push(group);
            for &next in &neighbours[group] {
                placed_neighbours[next] += 1;
                queue.push(priority(next, placed_neighbours[next]));
            }
        }
    }
    order
}
