//! Numbers the states of each place in one way only, so that the solver need not try the others.
//!
//! Go through the table row by row: the steps from state 0 of each place, then those from state 1, and so
//! on. Give each state the next free number when a step that is allowed first leads to it, or when its row
//! is due. Every machine can be numbered like that.

use ahash::{AHashMap, RandomState};
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::alphabet::Letter;
use super::tables::Tables;

/// Demands that numbering. This makes all entries of the tables.
pub(super) fn number_states(tables: &mut Tables<'_>, sat: &mut Sat) {
    let net = tables.net;
    // The steps from each kind of place, with the kinds in the order in which a process can reach them.
    let mut steps = IndexMap::<
        Letter,
        IndexMap<Letter, (PlaceId, TransitionId, PlaceId), RandomState>,
        RandomState,
    >::default();
    let is_start =
        |&place: &PlaceId| net.initial_tokens(place) > 0 && net.process_of(place).is_some();
    let mut reached = IndexSet::<_, RandomState>::from_iter(net.places().filter(is_start));
    // For each kind and each state, that an entry so far leads there.
    let mut seen = AHashMap::<Letter, Vec<Lit>>::new();
    for &place in &reached {
        if let Some(leader) = net
            .process_of(place)
            .filter(|&process| tables.alphabet.is_leader(process))
        {
            let start = tables.starting(sat, leader, place).clone();
            start.iter().skip(2).for_each(|&later| sat.add([!later]));
            seen.insert(tables.alphabet.kind(place), start);
        }
    }
    for done in 0.. {
        let Some(&from) = reached.get_index(done) else {
            break;
        };
        let own = steps.entry(tables.alphabet.kind(from)).or_default();
        for &t in net.consumers(from) {
            for to in places(net.postset(t)).filter(|&to| tables.origin(t, to) == Some(from)) {
                own.entry(tables.step(t, to)).or_insert((from, t, to));
                reached.insert(to);
            }
        }
    }
    for row in 0..tables.states {
        for (position, own) in steps.values().enumerate() {
            for &(from, t, to) in own.values() {
                let Some(leads) = tables.leading(sat, t, to).get(row).cloned() else {
                    continue;
                };
                let allows = match net.can_refuse(from, t) {
                    true => tables.allowing(sat, from, t)[row],
                    false => sat.truth(),
                };
                let kind = tables.alphabet.kind(to);
                let numbered = row + usize::from(steps.get_index_of(&kind) <= Some(position));
                let seen = seen
                    .entry(kind)
                    .or_insert_with(|| vec![!sat.truth(); leads.len()]);
                for state in numbered + 1..leads.len() {
                    sat.add([!allows, !leads[state], seen[state - 1]]);
                }
                for state in numbered..leads.len() - 1 {
                    let earlier = std::mem::replace(&mut seen[state], sat.variable());
                    sat.add([!seen[state], earlier, allows]);
                    sat.add([!seen[state], earlier, leads[state]]);
                }
            }
        }
    }
}
