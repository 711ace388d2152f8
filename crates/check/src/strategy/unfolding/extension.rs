//! The events that the prefix can grow by, in the total adequate order of Esparza, Römer and Vogler
//! (*An Improvement of McMillan's Unfolding Algorithm*).

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::prefix::{ConditionId, Prefix};

/// An event that is not in the prefix yet. The first three fields describe its history, itself
/// included, and their derived order is the adequate one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Extension {
    pub(super) size: usize,
    /// The transitions, sorted.
    pub(super) parikh: Box<[TransitionId]>,
    /// The transitions with their depths, sorted. The last is this event's.
    foata: Box<[(u32, TransitionId)]>,
    pub(super) transition: TransitionId,
    pub(super) depth: u32,
    pub(super) preset: Box<[ConditionId]>,
}

impl Extension {
    pub(super) fn new(
        prefix: &Prefix,
        transition: TransitionId,
        preset: &[ConditionId],
        seen: &mut Vec<bool>,
    ) -> Self {
        let history = prefix.history(preset, seen);
        let events = history.iter().map(|&e| prefix.event(e));
        let mut foata: Vec<_> = events.map(|e| (e.depth, e.transition)).collect();
        foata.sort_unstable();
        let depth = foata.last().map_or(0, |&(depth, _)| depth) + 1;
        foata.push((depth, transition));
        let mut parikh: Box<[_]> = foata.iter().map(|&(_, t)| t).collect();
        parikh.sort_unstable();
        Self {
            size: foata.len(),
            parikh,
            foata: foata.into(),
            transition,
            depth,
            preset: preset.into(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        2 * size_of::<Self>()
            + size_of_val(&*self.parikh)
            + size_of_val(&*self.foata)
            + size_of_val(&*self.preset)
    }
}

/// How a marking differs from the initial one: the places whose counts changed, sorted.
pub(super) type Effect = Box<[(PlaceId, i32)]>;

/// The effect of firing `transitions`. `balance` is scratch memory, all zero before and after.
pub(super) fn effect(net: &PtNet, transitions: &[TransitionId], balance: &mut [i32]) -> Effect {
    let mut touched = Vec::new();
    for &t in transitions {
        for (arcs, change) in [(net.preset(t), -1), (net.postset(t), 1)] {
            for &(p, _) in arcs {
                balance[p.index()] += change;
                touched.push(p);
            }
        }
    }
    let mut effect: Vec<_> = (touched.into_iter())
        .map(|p| (p, std::mem::take(&mut balance[p.index()])))
        .filter(|&(_, change)| change != 0)
        .collect();
    effect.sort_unstable();
    effect.into()
}
