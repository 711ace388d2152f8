//! Actor models, against orbits counted with stateright's own renaming.

use std::borrow::Cow;
use std::collections::HashSet;

use petrisynth_canon::adapter::{AsColour, AsSet};
use petrisynth_canon::{BrokenLaw, ColourClass, Signature, Symmetric};
use petrisynth_stateright::{
    AsActors, actor_representative, representative_via, symmetry_check_via,
};
use stateright::actor::{
    Actor, ActorModel, ActorModelState, Id, Network, Out, model_peers, model_timeout,
};
use stateright::util::HashableHashSet;
use stateright::{Expectation, Model, Rewrite, RewritePlan};

/// An id, for the places where stateright wants a type of the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
struct Peer(#[symmetric(colour = Id)] Id);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Symmetric)]
struct Heard(#[symmetric(via = AsSet<AsColour>)] HashableHashSet<Id>);

/// Starts by a random choice, and sets a timer for each peer. It writes to the peer whose timer
/// fires first, and that one stores the sender. So every part of the state holds ids.
struct Writer {
    actors: usize,
    /// Whether it never picks actor 0.
    is_biased: bool,
}

impl Actor for Writer {
    type State = Heard;
    type Msg = Peer;
    type Timer = Peer;
    type Random = Peer;
    type Storage = Peer;

    fn on_start(&self, id: Id, stored: &Option<Peer>, out: &mut Out<Self>) -> Heard {
        if stored.is_none() {
            out.choose_random("start", vec![Peer(id)]);
        }
        Heard::default()
    }

    fn on_random(&self, id: Id, _: &mut Cow<Heard>, _: &Peer, out: &mut Out<Self>) {
        for peer in model_peers(id.into(), self.actors) {
            if !(self.is_biased && peer == Id::from(0)) {
                out.set_timer(Peer(peer), model_timeout());
            }
        }
    }

    fn on_timeout(&self, id: Id, _: &mut Cow<Heard>, &Peer(peer): &Peer, out: &mut Out<Self>) {
        out.send(peer, Peer(id));
        for other in model_peers(id.into(), self.actors) {
            out.cancel_timer(Peer(other));
        }
    }

    fn on_msg(&self, _: Id, heard: &mut Cow<Heard>, _: Id, sender: Peer, out: &mut Out<Self>) {
        heard.to_mut().0.insert(sender.0);
        out.save(sender);
    }
}

type State = ActorModelState<Writer>;

fn model(actors: usize, network: Network<Peer>, is_biased: bool) -> ActorModel<Writer> {
    ActorModel::new((), ())
        .actors((0..actors).map(|_| Writer { actors, is_biased }))
        .init_network(network)
        .max_crashes(1)
        .within_boundary(|_, state| {
            let heard = state.actor_states.iter().map(|heard| heard.0.len());
            state.network.len() + heard.sum::<usize>() <= 2
        })
        .property(Expectation::Always, "none hears itself", |_, state| {
            let mut states = state.actor_states.iter().enumerate();
            states.all(|(actor, heard)| !heard.0.contains(&actor.into()))
        })
}

fn networks() -> [Network<Peer>; 3] {
    [
        Network::new_unordered_duplicating([]),
        Network::new_unordered_nonduplicating([]),
        Network::new_ordered([]),
    ]
}

impl Rewrite<Id> for Peer {
    fn rewrite<S>(&self, plan: &RewritePlan<Id, S>) -> Self {
        Self(self.0.rewrite(plan))
    }
}

impl Rewrite<Id> for Heard {
    fn rewrite<S>(&self, plan: &RewritePlan<Id, S>) -> Self {
        Self(self.0.rewrite(plan))
    }
}

fn rewritten(state: &State, images: &[usize; 3]) -> State {
    let plan = RewritePlan::<Id, _>::from_values_to_sort(images);
    // stateright moves timers, but does not rename them.
    let mut timers_set = plan.reindex(&state.timers_set);
    for timers in &mut timers_set {
        for timer in std::mem::take(timers).iter() {
            timers.set(timer.rewrite(&plan));
        }
    }
    State {
        actor_states: plan.reindex(&state.actor_states),
        network: state.network.rewrite(&plan),
        timers_set,
        random_choices: plan.reindex(&state.random_choices),
        crashed: plan.reindex(&state.crashed),
        history: (),
        actor_storages: plan.reindex(&state.actor_storages),
    }
}

/// How many orbits are reachable, by storing every image of each state that is new.
fn orbit_count(model: &ActorModel<Writer>, group: &[[usize; 3]]) -> usize {
    let (mut seen, mut pending, mut count) = (HashSet::new(), model.init_states(), 0);
    while let Some(state) = pending.pop() {
        if Model::within_boundary(model, &state) && !seen.contains(&state) {
            count += 1;
            seen.extend(group.iter().map(|images| rewritten(&state, images)));
            pending.extend(model.next_states(&state));
        }
    }
    count
}

/// How many representatives a search stores.
///
/// stateright's own count would be too low here. It stores fingerprints, and hashes a set without
/// its length, so `[{a}, {}]` and `[{}, {a}]` have the same one.
fn visited(model: ActorModel<Writer>, reduction: fn(&State) -> State) -> usize {
    let (mut seen, mut pending) = (HashSet::new(), model.init_states());
    while let Some(state) = pending.pop() {
        if Model::within_boundary(&model, &state) && seen.insert(reduction(&state)) {
            pending.extend(model.next_states(&state));
        }
    }
    seen.len()
}

#[test]
fn one_state_of_each_orbit_is_visited_on_every_network() {
    let all = [
        [0, 1, 2],
        [1, 2, 0],
        [2, 0, 1],
        [0, 2, 1],
        [1, 0, 2],
        [2, 1, 0],
    ];
    for network in networks() {
        let model = || model(3, network.clone(), false);
        assert_eq!(
            visited(model(), actor_representative),
            orbit_count(&model(), &all)
        );
    }
}

#[test]
fn actors_may_be_of_several_kinds() {
    let model = || model(3, Network::new_ordered([]), true);
    let reduction = |state: &State| {
        representative_via::<AsActors, _>(state, &[1, 2].map(ColourClass::unordered))
    };
    assert_eq!(
        visited(model(), reduction),
        orbit_count(&model(), &[[0, 1, 2], [0, 2, 1]])
    );
}

#[test]
fn one_thread_may_reduce_instances_of_several_sizes() {
    for actors in [3, 5, 2] {
        let model = model(actors, Network::new_ordered([]), false);
        let successors = model.next_states(&model.init_states()[0]);
        let orbits: HashSet<_> = successors.iter().map(actor_representative).collect();
        // One actor starts, or one crashes.
        assert_eq!((successors.len(), orbits.len()), (2 * actors, 2));
    }
}

#[test]
#[should_panic(expected = "5 actors do not fit the signature, whose classes have [3] colours")]
fn more_actors_than_colours_are_refused() {
    let states = model(5, Network::new_ordered([]), false).init_states();
    representative_via::<AsActors, _>(&states[0], &[ColourClass::unordered(3)]);
}

#[test]
#[should_panic(expected = "3 actors do not fit the signature, whose classes have [5] colours")]
fn fewer_actors_than_colours_are_refused() {
    let states = model(3, Network::new_ordered([]), false).init_states();
    representative_via::<AsActors, _>(&states[0], &[ColourClass::unordered(5)]);
}

#[test]
fn the_check_finds_an_actor_or_a_property_that_is_biased() {
    let signature = Signature::new([ColourClass::unordered(3)]).unwrap();
    let broken_law = |model: ActorModel<Writer>| {
        let check = symmetry_check_via::<AsActors, _>(&model, &signature).with_max_values(300);
        check
            .run(model.init_states())
            .err()
            .map(|error| error.law().clone())
    };
    let model = |is_biased| model(3, Network::new_ordered([]), is_biased);
    assert_eq!(broken_law(model(false)), None);
    assert!(matches!(
        broken_law(model(true)),
        Some(BrokenLaw::Successor(_))
    ));
    let biased = model(false).property(Expectation::Sometimes, "0 crashes", |_, state| {
        state.crashed[0]
    });
    assert_eq!(
        broken_law(biased),
        Some(BrokenLaw::Property("0 crashes".into()))
    );
}
