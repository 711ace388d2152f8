//! The copies that know what happens next: runners, the tokens of cycles, and the environment's token.
//!
//! A *step* is a transition together with the copies that it makes. A runner is named by its step,
//! so runners with one future share a copy. The environment's token starts with one copy of each
//! place, and a copy is split for as long as two of its rests answer one move with different steps.

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use super::rests::Rests;
use super::waiters::Waiters;

/// Tells the copies of one place apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Runner {
        step: u32,
    },
    /// Its future has no end, so it cannot be named by its step as a runner is.
    InCycle {
        cycle: u32,
        position: u32,
    },
    Environment {
        group: u32,
    },
    Waiter {
        group: u32,
    },
}

pub(super) struct Roles {
    /// The roles are those of the postset's places.
    steps: IndexSet<(TransitionId, Box<[Role]>), RandomState>,
    /// For each round, the steps of its firings and then those of its cycle.
    round_steps: Vec<Vec<u32>>,
    /// The roles of the initial marking's places.
    initial: Vec<Role>,
    /// For each rest, the group of the environment's token there.
    groups: Vec<u32>,
}

impl Roles {
    pub(super) fn find(
        net: &PtNet,
        rests: &Rests,
        waiters: &Waiters,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut roles = Self {
            steps: IndexSet::default(),
            round_steps: vec![Vec::new(); rests.rounds().len()],
            initial: Vec::new(),
            groups: vec![0; rests.count()],
        };
        let bytes = meter.progress().bytes;
        loop {
            meter.set_bytes(bytes);
            roles.name_steps(net, rests, waiters, meter)?;
            if !roles.split_groups(rests, meter)? {
                return Ok(roles);
            }
        }
    }

    /// Walks each round backwards, so that a token's future is known when it is made.
    fn name_steps(
        &mut self,
        net: &PtNet,
        rests: &Rests,
        waiters: &Waiters,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        self.steps.clear();
        let mut cycles = IndexSet::<_, RandomState>::default();
        // For each place, the last round in which a token was seen to leave it, and that token's role.
        let mut leaving = vec![None; net.place_count()];
        for (index, round) in rests.rounds().iter().enumerate() {
            let role =
                |leaving: &[Option<(usize, Role)>], place: PlaceId| match leaving[place.index()] {
                    _ if net.is_env(place) => Role::Environment {
                        group: self.groups[round.target],
                    },
                    Some((seen_in, role)) if seen_in == index => role,
                    _ => Role::Waiter {
                        group: waiters.made(round.target, place),
                    },
                };
            let leave = |leaving: &mut [Option<(usize, Role)>], t: TransitionId, role: Role| {
                for &(place, _) in net.preset(t) {
                    leaving[place.index()] = Some((index, role));
                }
            };
            let cycle = cycles.insert_full(&round.cycle).0 as u32;
            let in_cycle = (round.cycle.iter().enumerate()).map(|(position, &t)| {
                let position = position as u32;
                (t, Role::InCycle { cycle, position })
            });
            // What one pass of the cycle leaves behind is taken by the next pass.
            for (t, role) in in_cycle.clone().rev() {
                leave(&mut leaving, t, role);
            }
            let steps = &mut self.round_steps[index];
            steps.clear();
            let before_cycle = round.firings.iter().map(|&t| (t, None));
            for (t, taken) in (before_cycle.chain(in_cycle.map(|(t, role)| (t, Some(role))))).rev()
            {
                let made = net.postset(t).iter().map(|&(p, _)| role(&leaving, p));
                let (step, is_new) = self.steps.insert_full((t, made.collect()));
                let step = step as u32;
                leave(&mut leaving, t, taken.unwrap_or(Role::Runner { step }));
                steps.push(step);
                let outputs = net.postset(t).len();
                meter.allocate(8 + usize::from(is_new) * (80 + size_of::<Role>() * outputs));
                meter.work(10 + net.preset(t).len() + 2 * outputs)?;
            }
            steps.reverse();
            if round.source.is_none() {
                let marking = net.initial_marking();
                let places = marking.marked().iter().map(|&(place, _)| place);
                self.initial = places.map(|place| role(&leaving, place)).collect();
            }
        }
        Ok(())
    }

    /// Splits each group into parts that agree on all their steps, and says whether any was split.
    fn split_groups(&mut self, rests: &Rests, meter: &Meter<'_>) -> Result<bool, Stopped> {
        let mut parts: AHashMap<u32, Vec<u32>> = AHashMap::default();
        // The step by which a part answers a move of the environment.
        let mut answers: AHashMap<(u32, TransitionId), u32> = AHashMap::default();
        let mut part_count = 0;
        for rest in 0..rests.count() {
            let own = (rests.rounds_from(rest))
                .map(|round| (rests.rounds()[round].firings[0], self.round_steps[round][0]));
            let agrees = |&part: &u32| {
                let mut own = own.clone();
                own.all(|(t, step)| answers.get(&(part, t)).is_none_or(|&other| other == step))
            };
            let candidates = parts.entry(self.groups[rest]).or_default();
            meter.work(4 * (1 + own.len() + candidates.len()))?;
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

    /// The round's firings and one pass of its cycle, each with the roles of the tokens that it makes.
    pub(super) fn steps(&self, round: usize) -> impl Iterator<Item = (TransitionId, &[Role])> {
        let steps = self.round_steps[round].iter();
        (steps.map(|&step| &self.steps[step as usize])).map(|(t, roles)| (*t, &roles[..]))
    }
}
