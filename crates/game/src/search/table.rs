//! The positions met so far, one per orbit.
//!
//! A position's key is its whole image under the symmetry that makes its tokens and commitments
//! canonical, so equal keys always mean symmetric positions. The canonicalizer sees the watches only
//! in part, and two symmetric positions with tangled watches may keep different keys.

use ahash::AHashMap;
use petrisynth_buchi::NodeId;
use petrisynth_canon::{Canonicalizer, State, Symmetry};
use petrisynth_net::{PlaceId, RepresentedNet, Stopped, TransitionId};

use super::budget::Budget;
use super::position::Position;

pub(super) struct Table<'a> {
    net: &'a RepresentedNet,
    /// Absent if symmetries are not used, or there are none.
    canonicalizer: Option<Canonicalizer>,
    state: State,
    /// Each key's node, and the symmetry that takes the node's position to the key.
    nodes: AHashMap<Box<[u32]>, (NodeId, Option<Symmetry>)>,
}

pub(super) enum Lookup {
    /// The position is new, and now stands for its orbit.
    Inserted,
    /// The symmetry takes this node's position to the one that was looked up.
    Found(NodeId, Option<Symmetry>),
}

/// What a fact of the canonicalizer's state says about a place and a transition.
#[derive(Clone, Copy)]
enum Fact {
    Marked,
    Fresh,
    Grants,
    Gone,
    KnowsOfRace,
    Vacant,
}

impl<'a> Table<'a> {
    pub(super) fn new(net: &'a RepresentedNet, symmetry: bool) -> Self {
        let wanted = symmetry && !net.signature().is_trivial();
        Self {
            net,
            canonicalizer: wanted.then(|| Canonicalizer::new(net.signature())),
            state: State::new(),
            nodes: AHashMap::default(),
        }
    }

    /// Finds the position's orbit among the nodes that are `at_rest` or among the others, or else
    /// files it under `vacant`.
    pub(super) fn look_up(
        &mut self,
        position: &Position,
        at_rest: bool,
        vacant: NodeId,
        budget: &Budget<'_>,
    ) -> Result<Lookup, Stopped> {
        let to_key = self.canonical_symmetry(position, budget)?;
        let key = self.key(position, at_rest, to_key.as_ref());
        if let Some((node, node_to_key)) = self.nodes.get(&key) {
            let both = node_to_key.as_ref().zip(to_key);
            let symmetry = both.map(|(node, own)| node.then(&own.inverse()));
            return Ok(Lookup::Found(*node, symmetry.filter(|s| !s.is_identity())));
        }
        let colours = to_key
            .as_ref()
            .map_or(0, |_| self.net.signature().colour_count());
        budget.spend(size_of_val(&*key) + colours * size_of::<u32>() + 128);
        self.nodes.insert(key, (vacant, to_key));
        Ok(Lookup::Inserted)
    }

    fn canonical_symmetry(
        &mut self,
        position: &Position,
        budget: &Budget<'_>,
    ) -> Result<Option<Symmetry>, Stopped> {
        let Some(canonicalizer) = &mut self.canonicalizer else {
            return Ok(None);
        };
        let net = self.net;
        self.state.clear();
        let mut tell = |fact: Fact, place: PlaceId, transition: Option<TransitionId>| {
            let (place, colours) = net.place_origin(place);
            let (transition, mode) = transition
                .map(|t| net.transition_origin(t))
                .map_or((0, &[][..]), |(t, mode)| (t.index(), mode));
            let tag = (fact as u64) << 60 ^ (place.index() as u64) << 30 ^ transition as u64;
            self.state
                .insert_from(tag, colours.iter().chain(mode).copied());
        };
        for &place in &position.marking {
            let fresh = position.is_fresh(place);
            tell(if fresh { Fact::Fresh } else { Fact::Marked }, place, None);
        }
        for &(place, transition) in &position.granted {
            tell(Fact::Grants, place, Some(transition));
        }
        for race in &position.watches.races {
            for (fact, places) in [(Fact::Gone, &race.gone), (Fact::KnowsOfRace, &race.knowing)] {
                places
                    .iter()
                    .for_each(|&p| tell(fact, p, Some(race.transition)));
            }
        }
        for vacancy in &position.watches.vacancies {
            tell(Fact::Vacant, vacancy.place, None);
        }
        let canonical = canonicalizer.canonicalize_until(&self.state, || budget.check().is_err());
        Ok(Some(
            canonical.map_err(|_| budget.stopped())?.symmetry().clone(),
        ))
    }

    fn key(&self, position: &Position, at_rest: bool, symmetry: Option<&Symmetry>) -> Box<[u32]> {
        let net = self.net;
        let place = |p| symmetry.map_or(p, |s| net.permute_place(s, p)).index() as u32;
        let transition = |t| symmetry.map_or(t, |s| net.permute_transition(s, t)).index() as u32;
        let push_set = |key: &mut Vec<u32>, places: &[PlaceId]| {
            key.push(places.len() as u32);
            let start = key.len();
            key.extend(places.iter().map(|&p| place(p)));
            key[start..].sort_unstable();
        };

        let mut key = vec![u32::from(at_rest), position.granted.len() as u32];
        push_set(&mut key, &position.marking);
        push_set(&mut key, &position.fresh);
        let granted = position.granted.iter();
        let mut granted: Vec<_> = granted.map(|&(p, t)| [place(p), transition(t)]).collect();
        granted.sort_unstable();
        key.extend(granted.as_flattened());

        let races = position.watches.races.iter().map(|race| {
            let mut words = vec![0, transition(race.transition)];
            push_set(&mut words, &race.gone);
            push_set(&mut words, &race.knowing);
            words
        });
        let vacancies = position.watches.vacancies.iter().map(|vacancy| {
            let mut words = vec![1, place(vacancy.place)];
            push_set(&mut words, &vacancy.knowing);
            words
        });
        let mut watches: Vec<_> = races.chain(vacancies).collect();
        watches.sort_unstable();
        key.extend(watches.into_iter().flatten());
        key.into()
    }
}
