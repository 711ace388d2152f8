//! Functions for `CheckerBuilder::symmetry_fn`.
//!
//! That takes a plain function, which can own no canonicalizer. So each thread keeps the one that it
//! used last. Every call says which classes it means, and gets a new one if those have changed: no
//! result depends on an earlier call.

use std::cell::RefCell;

use petrisynth_canon::adapter::{Adapter, AsItself};
use petrisynth_canon::{Canonicalizer, ColourClass, Signature, Symmetric};
use stateright::actor::{Actor, ActorModelState};

use crate::AsActors;

thread_local! {
    static LAST: RefCell<Option<(Vec<ColourClass>, Canonicalizer)>> = const { RefCell::new(None) };
}

/// The one state that stands for the orbit of `state` under the symmetries of these classes.
///
/// Take their sizes from the state, and one function serves every instance of a model:
///
/// ```
/// use petrisynth_canon::{ColourArray, ColourClass};
/// use stateright::{CheckerBuilder, Model};
///
/// fn reduced<M: Model<State = ColourArray<u8>>>(checker: CheckerBuilder<M>) -> CheckerBuilder<M> {
///     checker.symmetry_fn(|state| {
///         petrisynth_stateright::representative(state, &[ColourClass::unordered(state.len())])
///     })
/// }
/// ```
///
/// # Panics
///
/// If the classes make no [`Signature`], or the state does not fit them, as for a
/// [strict](Canonicalizer::strict) canonicalizer.
pub fn representative<T: Symmetric>(state: &T, classes: &[ColourClass]) -> T {
    representative_via::<AsItself, T>(state, classes)
}

/// Like [`representative`], for a state that the adapter `A` makes symmetric.
///
/// Actors of several kinds are several classes, in the order of their ids:
///
/// ```
/// # use petrisynth_canon::ColourClass;
/// # use petrisynth_stateright::{AsActors, representative_via};
/// # use stateright::{Model, actor::ActorModel};
/// # let model = ActorModel::<(), (), ()>::new((), ());
/// let checker = model.checker().symmetry_fn(|state| {
///     let servers_and_clients = [3, 2].map(ColourClass::unordered);
///     representative_via::<AsActors, _>(state, &servers_and_clients)
/// });
/// ```
///
/// # Panics
///
/// As [`representative`] does.
pub fn representative_via<A: Adapter<T>, T>(state: &T, classes: &[ColourClass]) -> T {
    LAST.with_borrow_mut(|last| {
        let (_, canonicalizer) = match last {
            Some(last) if last.0 == classes => last,
            _ => last.insert((classes.to_vec(), canonicalizer_for(classes))),
        };
        canonicalizer.representative_via::<A, T>(state).to_value()
    })
}

/// The one state that stands for the orbit of `state`, if all actors are interchangeable.
///
/// # Panics
///
/// If there is no actor, or the state holds an id that no actor has.
pub fn actor_representative<A: Actor, H>(state: &ActorModelState<A, H>) -> ActorModelState<A, H>
where
    AsActors: Adapter<ActorModelState<A, H>>,
{
    let actors = ColourClass::unordered(state.actor_states.len());
    representative_via::<AsActors, _>(state, &[actors])
}

#[cold]
fn canonicalizer_for(classes: &[ColourClass]) -> Canonicalizer {
    match Signature::new(classes.iter().cloned()) {
        Ok(signature) => Canonicalizer::strict(&signature),
        Err(error) => panic!("{error}"),
    }
}
