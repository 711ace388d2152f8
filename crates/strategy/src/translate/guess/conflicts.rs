//! Finds where tokens remember too little to do as the plan does.
//!
//! In the plan, a token that leaves within the round allows just the transition by which it leaves,
//! and any other token allows what it has committed to at the round's end. A *conflict* is a marking
//! of a round, and a transition that some token refuses there in the plan but all allow in the guess.
//! The youngest of the refusing tokens is blamed, since it knows most.

use std::collections::BTreeSet;

use ahash::AHashMap;
use petrisynth_decision::{DecisionSet, Plan, Round};
use petrisynth_net::{
    Meter, PlaceId, RepresentedNet, Stopped, SymPlaceId, SymTransitionId, TransitionId,
};

use super::history::History;
use super::walk::{Histories, Walk};

/// What some conflicts have in common, in terms of the high-level net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Conflict {
    /// The place of the token that is blamed.
    pub(super) place: SymPlaceId,
    pub(super) refused: SymTransitionId,
    /// The transition by which the token leaves instead, unless it waits.
    pub(super) instead: Option<SymTransitionId>,
}

/// All the conflicts between the plan and the walk's firings.
pub(super) fn find(
    net: &RepresentedNet,
    plan: &Plan,
    walk: &Walk<'_>,
    meter: &Meter<'_>,
) -> Result<BTreeSet<Conflict>, Stopped> {
    let mut finder = Finder {
        net,
        plan,
        walk,
        allowed: AHashMap::new(),
        conflicts: BTreeSet::new(),
    };
    for firing in walk.firings() {
        for copy in walk.inputs(firing) {
            meter.work(2 * copy.1.size())?;
            finder.allowed.entry(copy).or_default().insert(firing.0);
        }
    }
    finder.replay(None, plan.opening(), walk.initial(), meter)?;
    for (id, histories) in walk.stages() {
        let stage = plan.stage(id);
        for round in stage.rounds() {
            meter.work(histories.values().flatten().map(History::size).sum())?;
            finder.replay(Some(stage.decision_set()), round, histories.clone(), meter)?;
        }
    }
    Ok(finder.conflicts)
}

struct Finder<'a> {
    net: &'a RepresentedNet,
    plan: &'a Plan,
    walk: &'a Walk<'a>,
    /// What each copy allows in the guess.
    allowed: AHashMap<(PlaceId, History), BTreeSet<TransitionId>>,
    conflicts: BTreeSet<Conflict>,
}

/// A marking within a round.
struct Moment<'a> {
    /// The rest at which the round began, unless it is the opening.
    rest: Option<&'a DecisionSet>,
    /// The places that the round has touched. One that is marked has the time at which it was.
    touched: AHashMap<PlaceId, Option<usize>>,
    /// For each place, the round's remaining firings that take from it. The next is the last.
    exits: AHashMap<PlaceId, Vec<TransitionId>>,
    histories: Histories,
}

impl Moment<'_> {
    /// When the token on the place was made, if there is one. Those of earlier rounds have time 0.
    fn made_at(&self, place: PlaceId) -> Option<usize> {
        let older = || self.rest?.is_marked(place).then_some(0);
        self.touched.get(&place).copied().unwrap_or_else(older)
    }
}

impl Finder<'_> {
    /// Looks at each transition at the moment when the last token of its preset arrives.
    fn replay(
        &mut self,
        rest: Option<&DecisionSet>,
        round: &Round,
        histories: Histories,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let game = self.net.pt();
        let mut moment = Moment {
            rest,
            touched: AHashMap::new(),
            exits: AHashMap::new(),
            histories,
        };
        for &t in round.firings().iter().rev() {
            for &(place, _) in game.preset(t) {
                moment.exits.entry(place).or_default().push(t);
            }
        }
        let target = self.plan.stage(round.target()).decision_set();
        let (net, back) = (self.net, round.symmetry().inverse());
        let commits_to = |p, t| {
            target.allows(
                net.permute_place(&back, p),
                net.permute_transition(&back, t),
            )
        };

        if rest.is_none() {
            self.arrive(
                game.initial_marking().marked(),
                0,
                &mut moment,
                commits_to,
                meter,
            )?;
        }
        for (time, &t) in (1..).zip(round.firings()) {
            for &(place, _) in game.preset(t) {
                moment.touched.insert(place, None);
                moment.exits.entry(place).or_default().pop();
            }
            meter.work(10 * game.preset(t).len())?;
            self.walk.fire(t, &mut moment.histories, meter)?;
            self.arrive(game.postset(t), time, &mut moment, commits_to, meter)?;
        }
        Ok(())
    }

    /// Marks the places, and blames a token for each conflict that the new tokens complete.
    fn arrive(
        &mut self,
        places: &[(PlaceId, u32)],
        time: usize,
        moment: &mut Moment<'_>,
        commits_to: impl Fn(PlaceId, TransitionId) -> bool,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let game = self.net.pt();
        for &(new, _) in places {
            moment.touched.insert(new, Some(time));
            let candidates: Vec<_> = match game.is_env(new) {
                true => game.consumers(new).iter().collect(),
                false => allowed(&self.allowed, new, moment).flatten().collect(),
            };
            for &t in candidates {
                let preset = || game.preset(t).iter().map(|&(place, _)| place);
                let marked = preset()
                    .take_while(|&p| moment.made_at(p).is_some())
                    .count();
                meter.work(2 + 2 * marked)?;
                if marked < game.preset(t).len() {
                    continue;
                }
                let exit = |place| moment.exits.get(&place)?.last().copied();
                let refuses = |&p: &PlaceId| exit(p).map_or_else(|| !commits_to(p, t), |e| e != t);
                let may_allow = |p| allowed(&self.allowed, p, moment).any(|set| set.contains(&t));
                let system = || preset().filter(|&place| !game.is_env(place));
                if let Some(place) = system().filter(refuses).max_by_key(|&p| moment.made_at(p))
                    && system().all(may_allow)
                {
                    let origin = |t| self.net.transition_origin(t).0;
                    self.conflicts.insert(Conflict {
                        place: self.net.place_origin(place).0,
                        refused: origin(t),
                        instead: exit(place).map(origin),
                    });
                }
            }
        }
        Ok(())
    }
}

/// What the token on the place allows in the guess, for each history that it can have.
fn allowed<'a>(
    allowed: &'a AHashMap<(PlaceId, History), BTreeSet<TransitionId>>,
    place: PlaceId,
    moment: &Moment<'_>,
) -> impl Iterator<Item = &'a BTreeSet<TransitionId>> {
    let histories = moment.histories.get(&place);
    let forgets = histories.is_none().then(History::default);
    let histories = histories.into_iter().flatten().cloned().chain(forgets);
    histories.filter_map(move |history| allowed.get(&(place, history)))
}
