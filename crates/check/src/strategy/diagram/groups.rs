//! Guesses which places one token moves through, since these make a good level.
//!
//! Two places of the game are joined if a transition empties one and marks the other, unless
//! random plays of the strategy have marked their groups together. All copies of a place go with
//! it. The plays are pseudo-random with a fixed seed, and decide nothing but the cost of a check.

use fixedbitset::FixedBitSet;
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use crate::strategy::labelling::Labelling;
use crate::tuning::MOST_PAIRS;

/// For each place of the game, the place that stands for its group. `used` holds the transitions
/// of the game that have copies.
pub(super) fn groups(
    labelling: &Labelling<'_>,
    used: &[TransitionId],
    meter: &Meter<'_>,
) -> Result<Vec<usize>, Stopped> {
    let mut samples = sample(labelling, meter)?;
    let mut parents: Vec<_> = (0..labelling.game.place_count()).collect();
    for (from, to) in steps(labelling.game, used) {
        let [a, b] = [from, to].map(|p| root(&mut parents, p.index()));
        meter.work(8 + samples[a].len() / 512)?;
        if a != b && samples[a].is_disjoint(&samples[b]) {
            let joined = std::mem::take(&mut samples[b]);
            samples[a].union_with(&joined);
            parents[b] = a;
        }
    }
    Ok((0..parents.len()).map(|p| root(&mut parents, p)).collect())
}

fn root(parents: &mut [usize], mut place: usize) -> usize {
    while parents[place] != place {
        parents[place] = parents[parents[place]];
        place = parents[place];
    }
    place
}

/// The pairs of places between which a token may move, the most likely first: it keeps its owner,
/// the transition leaves little choice, and the two places have few other partners.
fn steps(game: &PtNet, used: &[TransitionId]) -> Vec<(PlaceId, PlaceId)> {
    let only = |side: &[(PlaceId, u32)], other: &[(PlaceId, u32)]| {
        let arcs = side.iter().filter(|arc| other.binary_search(arc).is_err());
        arcs.map(|arc| arc.0).collect::<Vec<_>>()
    };
    let mut steps = Vec::new();
    for &t in used {
        let (preset, postset) = (game.preset(t), game.postset(t));
        let (emptied, marked) = (only(preset, postset), only(postset, preset));
        let pairs = emptied.len() * marked.len();
        if pairs <= MOST_PAIRS {
            for &from in &emptied {
                steps.extend(marked.iter().map(|&to| (from, to, pairs)));
            }
        }
    }
    steps.sort_unstable();
    steps.dedup_by_key(|&mut (from, to, _)| (from, to));
    let mut partners = vec![0; game.place_count()];
    for &(from, to, _) in &steps {
        partners[from.index()] += 1;
        partners[to.index()] += 1;
    }
    steps.sort_by_key(|&(from, to, pairs)| {
        let changes_owner = game.is_env(from) != game.is_env(to);
        (
            changes_owner,
            pairs > 1,
            partners[from.index()] + partners[to.index()],
        )
    });
    steps.into_iter().map(|(from, to, _)| (from, to)).collect()
}

/// For each place of the game, the markings of some random plays in which a copy is marked.
fn sample(labelling: &Labelling<'_>, meter: &Meter<'_>) -> Result<Vec<FixedBitSet>, Stopped> {
    let strategy = labelling.strategy;
    let count = (8 * strategy.place_count()).min(1 << 13);
    let mut samples = vec![FixedBitSet::new(); labelling.game.place_count()];
    let mut rng = fastrand::Rng::with_seed(0);
    let initial = strategy.initial_marking();
    let mut marking = initial.clone();
    // For each place of the strategy, the last sample that marks it.
    let mut marked_in = vec![usize::MAX; strategy.place_count()];
    for index in 0..count {
        for &(p, _) in marking.marked() {
            marked_in[p.index()] = index;
        }
        let is_marked = |&(p, _): &(PlaceId, u32)| marked_in[p.index()] == index;
        let mut enabled = Vec::new();
        for &(p, _) in marking.marked() {
            samples[labelling.place(p).index()].grow_and_insert(index);
            let consumers = strategy.consumers(p);
            meter.work(2 + consumers.len())?;
            let is_enabled =
                |&&t: &&_| strategy.preset(t)[0].0 == p && strategy.preset(t).iter().all(is_marked);
            enabled.extend(consumers.iter().filter(is_enabled));
        }
        // A number of 64 bits gives the same plays whatever the machine's word size.
        let next = enabled.get(rng.u64(..enabled.len().max(1) as u64) as usize);
        let has_fired = next.is_some_and(|&t| marking.fire(strategy, t).is_ok());
        if !has_fired || !marking.is_safe() {
            marking.clone_from(&initial);
        }
    }
    Ok(samples)
}
