//! How symmetries act on the state of an `ActorModel`.
//!
//! That state has five vectors with one item for each actor. They are described as one collection,
//! with one entry for each actor.

use std::marker::PhantomData;

use petrisynth_canon::adapter::{Adapter, AsItself, AsMap};
use petrisynth_canon::{Colour, Description, Signature, Symmetric, Symmetry};
use stateright::actor::{Actor, ActorModelState, RandomChoices, Timers};

use crate::network::AsNetwork;

/// The adapter for the state of an `ActorModel`. The actor with id `i` is colour `i`.
///
/// It moves each actor's state, timers, random choices, storage and crash flag, and renames the ids
/// in those and in the network. All five types of the actor must be [`Symmetric`]. `History` adapts
/// the history.
///
/// # Panics
///
/// Unless the actors are exactly the colours of the first few classes.
#[derive(Debug)]
pub struct AsActors<History = AsItself>(PhantomData<History>);

impl<A, H, History> Adapter<ActorModelState<A, H>> for AsActors<History>
where
    A: Actor<
            State: Symmetric,
            Msg: Symmetric,
            Timer: Symmetric,
            Random: Symmetric,
            Storage: Symmetric,
        >,
    History: Adapter<H>,
{
    fn describe(state: &ActorModelState<A, H>, description: &mut Description) {
        let count = state.actor_states.len();
        assert_fit(count, description.signature());
        description.entries_with(
            0..count,
            |&actor, description| description.colour(Colour::new(actor)),
            |&actor, description| {
                let timers = state.timers_set[actor].iter();
                description.entries(timers.map(|timer| (timer, &())));
                <AsMap>::describe(&state.random_choices[actor].map, description);
                state.actor_states[actor].describe(description);
                state.crashed[actor].describe(description);
                state.actor_storages[actor].describe(description);
            },
        );
        AsNetwork::describe(&state.network, description);
        History::describe(&state.history, description);
    }

    fn permuted(state: &ActorModelState<A, H>, symmetry: &Symmetry) -> ActorModelState<A, H> {
        let inverse = symmetry.inverse();
        let timers = |timers: &Timers<A::Timer>| {
            let mut images = Timers::new();
            for timer in timers.iter() {
                images.set(timer.permuted(symmetry));
            }
            images
        };
        let choices = |choices: &RandomChoices<A::Random>| RandomChoices {
            map: <AsMap>::permuted(&choices.map, symmetry),
        };
        ActorModelState {
            actor_states: moved(&state.actor_states, &inverse, |own| own.permuted(symmetry)),
            network: AsNetwork::permuted(&state.network, symmetry),
            timers_set: moved(&state.timers_set, &inverse, timers),
            random_choices: moved(&state.random_choices, &inverse, choices),
            crashed: moved(&state.crashed, &inverse, bool::clone),
            history: History::permuted(&state.history, symmetry),
            actor_storages: moved(&state.actor_storages, &inverse, |own| {
                own.permuted(symmetry)
            }),
        }
    }
}

/// For each actor, the image of the item of the one that is mapped to it.
fn moved<T>(items: &[T], inverse: &Symmetry, image: impl Fn(&T) -> T) -> Vec<T> {
    let source = |actor| {
        let item = items.get(inverse.apply(Colour::new(actor)).index());
        item.unwrap_or_else(|| {
            let (actors, colours) = (items.len(), inverse.images().len());
            panic!("{actors} actors do not fit a symmetry of {colours} colours")
        })
    };
    (0..items.len()).map(source).map(image).collect()
}

fn assert_fit(actors: usize, signature: &Signature) {
    let colours = signature.colour_count();
    assert!(
        actors == colours || actors < colours && signature.position(Colour::new(actors)) == 0,
        "{actors} actors do not fit the signature, whose classes have {:?} colours",
        Vec::from_iter(signature.classes().map(|class| signature.class_size(class))),
    );
}
