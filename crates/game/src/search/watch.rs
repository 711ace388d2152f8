//! Watches: what the search's one order of firing would hide.
//!
//! These are the watches of the exact rules, fewer in two ways. A token that leaves in the round
//! that made it allows nothing else, so only waiting tokens start a race. And a firing moves *all*
//! its tokens of the watched transition to `gone`, or none: to fill one of their places with a token
//! that does not know of the firing would be unsafe, which a vacancy reports.

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::outlook::Analyst;
use super::position::{Position, holds, insert, touches};

/// Tokens that allowed `transition` have left `gone`; the tokens on `knowing` come after that.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Race {
    pub(super) transition: TransitionId,
    pub(super) gone: Vec<PlaceId>,
    pub(super) knowing: Vec<PlaceId>,
}

/// A token has left `place`, which is still empty; the tokens on `knowing` come after that.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Vacancy {
    pub(super) place: PlaceId,
    pub(super) knowing: Vec<PlaceId>,
}

/// Both lists are sorted, and no race follows from another.
#[derive(Clone, Debug, Default)]
pub(super) struct Watches {
    pub(super) races: Vec<Race>,
    pub(super) vacancies: Vec<Vacancy>,
}

impl Race {
    /// The places of the preset whose tokens the race still needs.
    pub(super) fn lacking(&self, net: &PtNet) -> impl Iterator<Item = PlaceId> {
        let preset = net.preset(self.transition).iter().map(|arc| arc.0);
        preset.filter(|&place| !holds(&self.gone, place))
    }

    fn has_unknowing_token(&self, position: &Position, place: PlaceId) -> bool {
        holds(&position.marking, place) && !holds(&self.knowing, place)
    }

    fn has_partner(&self, net: &PtNet, position: &Position, place: PlaceId) -> bool {
        self.has_unknowing_token(position, place) && position.allows(net, place, self.transition)
    }

    fn follows_from(&self, other: &Self) -> bool {
        (self.transition, &self.gone) == (other.transition, &other.gone)
            && other.knowing.iter().all(|&p| holds(&self.knowing, p))
    }
}

fn meets(net: &PtNet, knowing: &[PlaceId], t: TransitionId) -> bool {
    net.preset(t).iter().any(|&(p, _)| holds(knowing, p))
}

/// `(knowing − pre t) ∪ post t`.
fn told(net: &PtNet, knowing: &[PlaceId], t: TransitionId) -> Vec<PlaceId> {
    let mut knowing = knowing.to_vec();
    knowing.retain(|&place| !touches(net.preset(t), place));
    for &(place, _) in net.postset(t) {
        insert(&mut knowing, place);
    }
    knowing
}

fn carried(net: &PtNet, knowing: &[PlaceId], t: TransitionId) -> Vec<PlaceId> {
    if meets(net, knowing, t) {
        told(net, knowing, t)
    } else {
        knowing.to_vec()
    }
}

impl Watches {
    /// The watches once `t` has fired from `before`, and whether it fills a vacancy unknowingly.
    pub(super) fn after(
        &self,
        net: &PtNet,
        before: &Position,
        t: TransitionId,
        watch_safety: bool,
    ) -> (Self, bool) {
        let mut after = Self {
            races: self.races_after(net, before, t),
            vacancies: Vec::new(),
        };
        let mut double_token = false;
        for Vacancy { place, knowing } in &self.vacancies {
            // Once the place is filled, its new token stands guard over it.
            if touches(net.postset(t), *place) {
                double_token |= !meets(net, knowing, t);
            } else {
                let (place, knowing) = (*place, carried(net, knowing, t));
                after.vacancies.push(Vacancy { place, knowing });
            }
        }
        if watch_safety && net.is_system_only(t) {
            for &(place, _) in net.preset(t) {
                if !touches(net.postset(t), place) && !net.producers(place).is_empty() {
                    let knowing = told(net, &[], t);
                    insert(&mut after.vacancies, Vacancy { place, knowing });
                }
            }
        }
        (after, double_token)
    }

    fn races_after(&self, net: &PtNet, before: &Position, t: TransitionId) -> Vec<Race> {
        let carry = |race: &Race| Race {
            transition: race.transition,
            gone: race.gone.clone(),
            knowing: carried(net, &race.knowing, t),
        };
        let mut races: Vec<Race> = self.races.iter().map(carry).collect();
        if net.is_system_only(t) {
            let preset = net.preset(t);
            let mut rivals: Vec<_> = (preset.iter().flat_map(|&(p, _)| before.commitment(p)))
                .filter(|&rival| rival != t)
                .collect();
            rivals.sort_unstable();
            rivals.dedup();
            let started = rivals.into_iter().map(|transition| Race {
                transition,
                gone: Vec::new(),
                knowing: Vec::new(),
            });
            let joined = |race: &Race| {
                let leaving: Vec<_> = race.lacking(net).filter(|&p| touches(preset, p)).collect();
                let joins = |&place: &PlaceId| {
                    !holds(&race.knowing, place)
                        && (race.transition == t || before.allows(net, place, race.transition))
                };
                (!leaving.is_empty() && leaving.iter().all(joins)).then(|| {
                    let mut gone = [&race.gone[..], &leaving].concat();
                    gone.sort_unstable();
                    Race {
                        transition: race.transition,
                        gone,
                        knowing: told(net, &race.knowing, t),
                    }
                })
            };
            races.extend(self.races.iter().filter_map(joined));
            races.extend(started.filter_map(|race| joined(&race)));
        }
        races.sort_unstable();
        races.dedup();
        let groups = races.chunk_by(|a, b| (a.transition, &a.gone) == (b.transition, &b.gone));
        let needed = groups.flat_map(|group| {
            let implied = |race: &Race| group.iter().any(|o| o != race && race.follows_from(o));
            group.iter().filter(move |race| !implied(race))
        });
        needed.cloned().collect()
    }

    /// The races that have all their tokens.
    pub(super) fn set_off(&self, net: &PtNet, position: &Position) -> impl Iterator<Item = &Race> {
        let complete = |race: &&Race| {
            race.lacking(net)
                .all(|place| race.has_partner(net, position, place))
        };
        self.races.iter().filter(complete)
    }

    pub(super) fn concern(&self, t: TransitionId) -> bool {
        let found = self.races.binary_search_by_key(&t, |race| race.transition);
        found.is_ok()
    }

    /// Drops the watches that wait for a token that no live transition brings, and the tokens that
    /// the position has forgotten.
    pub(super) fn retain_open(&mut self, net: &PtNet, position: &Position, analyst: &Analyst<'_>) {
        self.vacancies.retain(|v| analyst.feeds(v.place) > 0);
        let races = self.races.iter_mut().map(|race| &mut race.knowing);
        for knowing in races.chain(self.vacancies.iter_mut().map(|v| &mut v.knowing)) {
            knowing.retain(|&place| holds(&position.marking, place));
        }
        self.races.sort_unstable();
        self.races.dedup();
        self.races.retain(|race| {
            let undecided = |p| position.is_fresh(p) && race.has_unknowing_token(position, p);
            race.lacking(net).all(|place| {
                race.has_partner(net, position, place)
                    || undecided(place)
                    || analyst.feeds(place) > 0
            })
        });
    }

    /// The watches that can still go off once the system has come to rest in this marking and none
    /// has gone off there. Every later token comes after the environment's next move, so a watch
    /// needs an environment token that does not know, and a way for it to what the watch lacks.
    pub(super) fn outlasting_round(
        &self,
        net: &PtNet,
        position: &Position,
        analyst: &mut Analyst<'_>,
    ) -> Self {
        let Some(&environment) = position.marking.iter().find(|&&p| net.is_env(p)) else {
            return Self::default();
        };
        let mut known = std::collections::BTreeMap::new();
        let mut can_mark = |knowing: &Vec<PlaceId>, place| {
            let unknowing = position.marking.iter().filter(|&&p| !holds(knowing, p));
            let markable = known
                .entry(knowing.clone())
                .or_insert_with(|| analyst.markable_by(unknowing.copied()));
            holds(markable, place)
        };
        let mut kept = self.clone();
        kept.vacancies
            .retain(|v| !holds(&v.knowing, environment) && can_mark(&v.knowing, v.place));
        kept.races.retain(|race| {
            let at_hand = |place| race.has_unknowing_token(position, place);
            !holds(&race.knowing, environment)
                && (race.lacking(net)).any(|place| can_mark(&race.knowing, place))
                && (race.lacking(net)).all(|p| at_hand(p) || can_mark(&race.knowing, p))
        });
        kept
    }

    pub(super) fn bytes(&self) -> usize {
        let races = self.races.iter().map(|r| r.gone.len() + r.knowing.len());
        let places: usize = races
            .chain(self.vacancies.iter().map(|v| v.knowing.len()))
            .sum();
        places * size_of::<PlaceId>()
            + 2 * (size_of_val(&*self.races) + size_of_val(&*self.vacancies))
    }
}
