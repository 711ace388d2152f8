//! The histories that tokens can have in a plan, and the firings that take them.
//!
//! For each stage the walk keeps the histories of each token separately, and not which of them occur
//! together. It therefore visits a stage only as often as one of its tokens gains a history. The
//! price is some firings whose tokens never meet, and these do no harm.

use std::collections::{BTreeMap, BTreeSet};

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_decision::{Plan, Round, StageId};
use petrisynth_net::{
    CopyNet, CopyNetBuilder, Meter, PlaceId, RepresentedNet, Stopped, Symmetry, TransitionId,
};

use super::depths::Depths;
use super::history::History;
use crate::generators::generators;
use crate::translate::product::product;

/// The histories that each token of a marking can have. Places of depth zero are left out.
pub(super) type Histories = BTreeMap<PlaceId, BTreeSet<History>>;

/// A transition, with the history of each of its tokens whose place has a depth, in their order.
pub(super) type Firing = (TransitionId, Vec<(PlaceId, History)>);

pub(super) struct Walk<'a> {
    net: &'a RepresentedNet,
    depths: &'a Depths<'a>,
    /// For each stage that a play reaches, the histories there.
    at_stage: BTreeMap<StageId, Histories>,
    /// The firings of the plan's rounds, with all their symmetric images.
    firings: IndexSet<Firing, RandomState>,
}

impl<'a> Walk<'a> {
    pub(super) fn through(
        net: &'a RepresentedNet,
        plan: &Plan,
        depths: &'a Depths<'a>,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut walk = Self {
            net,
            depths,
            at_stage: BTreeMap::new(),
            firings: IndexSet::default(),
        };
        let mut changed = BTreeSet::new();
        changed.extend(walk.follow(plan, plan.opening(), walk.initial(), meter)?);
        while let Some(stage) = changed.pop_first() {
            for round in plan.stage(stage).rounds() {
                let histories = walk.at_stage[&stage].clone();
                changed.extend(walk.follow(plan, round, histories, meter)?);
            }
        }
        walk.add_symmetric_firings(meter)?;
        Ok(walk)
    }

    /// The histories in the initial marking, all of which are empty.
    pub(super) fn initial(&self) -> Histories {
        let game = self.net.pt();
        let places =
            (game.places()).filter(|&p| game.initial_tokens(p) > 0 && self.depths.of(p) > 0);
        places.map(|p| (p, [History::default()].into())).collect()
    }

    pub(super) fn stages(&self) -> impl Iterator<Item = (StageId, &Histories)> {
        self.at_stage.iter().map(|(&id, histories)| (id, histories))
    }

    pub(super) fn firings(&self) -> impl Iterator<Item = &Firing> {
        self.firings.iter()
    }

    /// Plays the round. Gives its target if that is new, or has gained a history.
    fn follow(
        &mut self,
        plan: &Plan,
        round: &Round,
        mut histories: Histories,
        meter: &Meter<'_>,
    ) -> Result<Option<StageId>, Stopped> {
        for &t in round.firings() {
            for firing in self.fire(t, &mut histories, meter)? {
                self.add(firing, meter)?;
            }
        }
        let (net, target, back) = (self.net, round.target(), round.symmetry().inverse());
        meter.work(back.images().len() / 4)?;
        let mut has_changed = !self.at_stage.contains_key(&target);
        let known = self.at_stage.entry(target).or_default();
        for (place, histories) in histories {
            let place = net.permute_place(&back, place);
            if !plan.stage(target).decision_set().is_marked(place) {
                continue;
            }
            for history in histories {
                let size = history.size();
                if known
                    .entry(place)
                    .or_default()
                    .insert(history.permuted(net, &back))
                {
                    has_changed = true;
                    meter.allocate(8 * size);
                }
                meter.work(4 * size)?;
            }
        }
        Ok(has_changed.then_some(target))
    }

    /// Replaces the histories of the transition's inputs by those of its outputs, and gives one firing
    /// for each way to pick the inputs' histories.
    pub(super) fn fire(
        &self,
        t: TransitionId,
        histories: &mut Histories,
        meter: &Meter<'_>,
    ) -> Result<Vec<Firing>, Stopped> {
        let game = self.net.pt();
        let take = |&(place, _): &(PlaceId, u32)| {
            let taken = histories.remove(&place)?.into_iter();
            Some(taken.map(|history| (place, history)).collect())
        };
        let candidates: Vec<Vec<_>> = game.preset(t).iter().filter_map(take).collect();
        let mut firings = Vec::new();
        for inputs in product(&candidates) {
            let firing = (t, inputs.into_iter().cloned().collect());
            for (place, history) in self.outputs(&firing) {
                meter.work(history.size())?;
                if self.depths.of(place) > 0 {
                    histories.entry(place).or_default().insert(history);
                }
            }
            meter.work(size(&firing) + game.preset(t).len())?;
            meter.allocate(8 * size(&firing));
            firings.push(firing);
        }
        meter.release(8 * firings.iter().map(size).sum::<usize>());
        Ok(firings)
    }

    /// Each place that the firing takes from, with the history of its token.
    pub(super) fn inputs(
        &self,
        (t, remembered): &Firing,
    ) -> impl ExactSizeIterator<Item = (PlaceId, History)> {
        self.net.pt().preset(*t).iter().map(|&(place, _)| {
            let found = remembered.binary_search_by_key(&place, |input| input.0);
            (
                place,
                found.map(|at| remembered[at].1.clone()).unwrap_or_default(),
            )
        })
    }

    fn outputs(&self, (t, inputs): &Firing) -> impl ExactSizeIterator<Item = (PlaceId, History)> {
        self.net.pt().postset(*t).iter().map(|&(place, _)| {
            let earlier = inputs.iter().map(|(_, history)| history);
            (place, History::after(*t, earlier, self.depths.of(place)))
        })
    }

    fn add(&mut self, firing: Firing, meter: &Meter<'_>) -> Result<(), Stopped> {
        let size = size(&firing);
        if self.firings.insert(firing) {
            meter.add_nodes(1);
            meter.allocate(8 * size);
        }
        meter.work(2 * size)
    }

    fn add_symmetric_firings(&mut self, meter: &Meter<'_>) -> Result<(), Stopped> {
        let generators = generators(self.net.signature());
        let mut next = 0;
        while next < self.firings.len() {
            for symmetry in &generators {
                self.add(permuted(self.net, &self.firings[next], symmetry), meter)?;
            }
            next += 1;
        }
        Ok(())
    }

    /// The net that has a copy of a place for each history, and these firings.
    pub(super) fn strategy(&self, meter: &Meter<'_>) -> Result<CopyNet, Stopped> {
        let marking = self.net.pt().initial_marking();
        let initial = marking.marked().iter();
        let mut builder =
            CopyNetBuilder::new(initial.map(|&(place, _)| (place, History::default())));
        for firing in &self.firings {
            builder.add_firing(firing.0, self.inputs(firing), self.outputs(firing), meter)?;
        }
        Ok(builder.build())
    }
}

fn permuted(net: &RepresentedNet, (t, inputs): &Firing, symmetry: &Symmetry) -> Firing {
    let image = |(place, history): &(PlaceId, History)| {
        (
            net.permute_place(symmetry, *place),
            history.permuted(net, symmetry),
        )
    };
    let mut inputs: Vec<_> = inputs.iter().map(image).collect();
    inputs.sort_unstable();
    (net.permute_transition(symmetry, *t), inputs)
}

/// As [`History::size`].
fn size((_, inputs): &Firing) -> usize {
    8 + inputs
        .iter()
        .map(|(_, history)| history.size())
        .sum::<usize>()
}
