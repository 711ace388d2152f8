//! Finds states of the lead that can share a copy of their place.
//!
//! Two states *agree* if each transition that can be enabled in both is refused by both, or leads
//! from both into one class. All states of a place start in one class, which is split, first fit,
//! until its members agree. The machine of the classes then has the same plays.

use std::collections::VecDeque;

use ahash::AHashMap;
use petrisynth_net::{Meter, Stopped, TransitionId};

use super::machine::{Machine, Memory, REFUSED};
use crate::tuning::lead::{MERGING_EFFORT, MERGING_PASSES, MOST_FITS};

/// The class of each state. There are no more classes than states.
pub(super) fn classes(machine: &Machine, meter: &Meter<'_>) -> Result<Vec<u32>, Stopped> {
    let (count, moves) = (machine.places.len(), &machine.moves);
    meter.reserve((48 * count + 8 * moves.len()) as u64)?;
    meter.work(10 * (count + moves.len()))?;
    let (mut by_place, mut partition) = (AHashMap::new(), Partition::default());
    for (state, &place) in (0..).zip(&machine.places) {
        let class = *by_place.entry(place).or_insert_with(|| partition.add());
        partition.members[class as usize].push(state);
        partition.classes.push(class);
    }
    let mut sources = Vec::from_iter(moves.iter().map(|&(from, _, to)| (to, from)));
    sources.sort_unstable();

    let mut effort = MERGING_EFFORT + MERGING_PASSES * moves.len();
    while let Some(class) = partition.doubtful.pop_front() {
        partition.is_doubtful[class as usize] = false;
        let members = std::mem::take(&mut partition.members[class as usize]);
        let (parts, steps) = match effort {
            _ if members.len() == 1 => (vec![members], 1),
            0 => (
                Vec::from_iter(members.iter().map(|&state| vec![state])),
                members.len(),
            ),
            _ => split(machine, &partition.classes, &members),
        };
        meter.work(5 * steps)?;
        effort = effort.saturating_sub(steps);
        // The largest part keeps its number, so that few other classes come into doubt.
        let largest = (0..parts.len()).max_by_key(|&at| parts[at].len());
        let mut moved = Vec::new();
        for (at, part) in parts.into_iter().enumerate() {
            let own = if Some(at) == largest {
                class
            } else {
                partition.add()
            };
            for &state in part.iter().filter(|_| own != class) {
                partition.classes[state as usize] = own;
                moved.push(state);
            }
            partition.members[own as usize] = part;
        }
        for state in moved {
            let into = &sources[sources.partition_point(|edge| edge.0 < state)..];
            for &(_, source) in into.iter().take_while(|edge| edge.0 == state) {
                partition.doubt(partition.classes[source as usize]);
            }
        }
    }
    Ok(partition.classes)
}

#[derive(Default)]
struct Partition {
    classes: Vec<u32>,
    members: Vec<Vec<Memory>>,
    /// The classes whose members may not agree.
    doubtful: VecDeque<u32>,
    is_doubtful: Vec<bool>,
}

impl Partition {
    fn add(&mut self) -> u32 {
        let class = self.members.len() as u32;
        self.members.push(Vec::new());
        self.is_doubtful.push(false);
        self.doubt(class);
        class
    }

    fn doubt(&mut self, class: u32) {
        if !std::mem::replace(&mut self.is_doubtful[class as usize], true) {
            self.doubtful.push_back(class);
        }
    }
}

/// Parts whose members agree, and the number of moves that were looked at.
fn split(machine: &Machine, classes: &[u32], members: &[Memory]) -> (Vec<Vec<Memory>>, usize) {
    let (mut parts, mut steps) = (Vec::<Vec<_>>::new(), 0);
    let mut outcomes = AHashMap::<(usize, TransitionId), u32>::new();
    let mut by_behaviour = AHashMap::new();
    for &state in members {
        let moves = &machine.moves[machine.moves.partition_point(|step| step.0 < state)..];
        let outcome = |to| {
            if to == REFUSED {
                to
            } else {
                classes[to as usize]
            }
        };
        let own = moves.iter().take_while(|step| step.0 == state);
        let behaviour = Vec::from_iter(own.map(|&(_, t, to)| (t, outcome(to))));
        steps += 2 + behaviour.len();
        let part = *by_behaviour
            .entry(behaviour)
            .or_insert_with_key(|behaviour| {
                let fits = |&part: &usize| {
                    behaviour.iter().all(|&(t, own)| {
                        steps += 1;
                        outcomes.get(&(part, t)).is_none_or(|&other| other == own)
                    })
                };
                let mut latest = parts.len().saturating_sub(MOST_FITS)..parts.len();
                let part = latest.find(fits).unwrap_or(parts.len());
                parts.resize_with(parts.len().max(part + 1), Vec::new);
                outcomes.extend(behaviour.iter().map(|&(t, own)| ((part, t), own)));
                part
            });
        parts[part].push(state);
    }
    (parts, steps)
}
