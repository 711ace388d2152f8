//! The copies that know what happens next: runners, and the environment's token.
//!
//! A *step* is a transition together with the copies that it makes. A runner is named by its step,
//! so runners with one future share a copy. The environment's token starts with one copy per place,
//! and a copy is split for as long as two of its rests answer one transition with different steps.

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::{PlaceId, PtNet, Stopped, TransitionId};

use super::Meter;
use super::course::Course;
use super::waiters::Waiters;

/// Tells the copies of one place apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Runner { step: u32 },
    Environment { group: u32 },
    Waiter { group: u32 },
}

pub(super) struct Copies {
    /// The roles are those of the postset's places.
    steps: IndexSet<(TransitionId, Box<[Role]>), RandomState>,
    /// The step of each firing of each leg.
    leg_steps: Vec<Vec<u32>>,
    /// The roles of the initial marking's places.
    initial: Vec<Role>,
    /// For each rest, its group.
    groups: Vec<u32>,
}

impl Copies {
    pub(super) fn find(
        net: &PtNet,
        course: &Course,
        waiters: &Waiters,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut copies = Self {
            steps: IndexSet::default(),
            leg_steps: vec![Vec::new(); course.legs.len()],
            initial: Vec::new(),
            groups: vec![0; course.rest_count()],
        };
        let bytes = meter.bytes;
        loop {
            meter.bytes = bytes;
            copies.name_steps(net, course, waiters, meter)?;
            if !copies.split_groups(course, meter)? {
                return Ok(copies);
            }
        }
    }

    /// Walks each leg backwards, so that a token's future is known when it is made.
    fn name_steps(
        &mut self,
        net: &PtNet,
        course: &Course,
        waiters: &Waiters,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stopped> {
        self.steps.clear();
        // For each place, the last leg in which a token was seen to leave it, and by which step.
        let mut leaves = vec![(usize::MAX, 0); net.place_count()];
        for (index, leg) in course.legs.iter().enumerate() {
            let role = |leaves: &[(usize, u32)], place: PlaceId| match leaves[place.index()] {
                _ if net.is_env(place) => Role::Environment {
                    group: self.groups[leg.target],
                },
                (seen_in, step) if seen_in == index => Role::Runner { step },
                _ => Role::Waiter {
                    group: waiters.made(leg.target, place),
                },
            };
            let steps = &mut self.leg_steps[index];
            steps.clear();
            for &t in leg.firings.iter().rev() {
                let made = net.postset(t).iter().map(|&(p, _)| role(&leaves, p));
                let (step, is_new) = self.steps.insert_full((t, made.collect()));
                for &(place, _) in net.preset(t) {
                    leaves[place.index()] = (index, step as u32);
                }
                steps.push(step as u32);
                meter.add(0, 8 + usize::from(is_new) * (80 + 8 * net.postset(t).len()))?;
            }
            steps.reverse();
            if leg.source.is_none() {
                let marking = net.initial_marking();
                self.initial = marking
                    .marked()
                    .iter()
                    .map(|&(p, _)| role(&leaves, p))
                    .collect();
            }
        }
        Ok(())
    }

    /// Splits each group into parts that agree on all their steps, and says whether any was split.
    fn split_groups(&mut self, course: &Course, meter: &Meter<'_>) -> Result<bool, Stopped> {
        let mut parts: AHashMap<u32, Vec<u32>> = AHashMap::default();
        let mut answers: AHashMap<(u32, TransitionId), u32> = AHashMap::default();
        let mut part_count = 0;
        for rest in 0..course.rest_count() {
            meter.check()?;
            let legs = course.legs_from(rest);
            let own = legs.map(|leg| (course.legs[leg].firings[0], self.leg_steps[leg][0]));
            let agrees = |&part: &u32| {
                let mut own = own.clone();
                own.all(|(t, step)| answers.get(&(part, t)).is_none_or(|&other| other == step))
            };
            let candidates = parts.entry(self.groups[rest]).or_default();
            let part = candidates.iter().copied().find(agrees).unwrap_or_else(|| {
                candidates.push(part_count);
                part_count += 1;
                part_count - 1
            });
            answers.extend(own.map(|(t, step)| ((part, t), step)));
            self.groups[rest] = part;
        }
        Ok(part_count as usize > parts.len())
    }

    pub(super) fn initial(&self) -> &[Role] {
        &self.initial
    }

    /// The role of the environment's token at the rest.
    pub(super) fn environment(&self, rest: usize) -> Role {
        Role::Environment {
            group: self.groups[rest],
        }
    }

    /// The leg's firings, each with the roles of the tokens that it makes.
    pub(super) fn firings(&self, leg: usize) -> impl Iterator<Item = (TransitionId, &[Role])> {
        let steps = self.leg_steps[leg]
            .iter()
            .map(|&step| &self.steps[step as usize]);
        steps.map(|(t, roles)| (*t, &roles[..]))
    }
}
