//! Testing that a model is symmetric.

use petrisynth_canon::adapter::Adapter;
use petrisynth_canon::{Signature, Symmetric, SymmetryCheck};
use stateright::Model;

/// A check of the model's state type, steps, boundary and properties. Run it on the initial states:
///
/// ```
/// # use petrisynth_canon::{Colour, Signature};
/// # fn test(model: impl stateright::Model<State = Colour>, signature: Signature) {
/// petrisynth_stateright::symmetry_check(&model, &signature).run(model.init_states()).unwrap();
/// # }
/// ```
pub fn symmetry_check<'a, M>(model: &'a M, signature: &Signature) -> SymmetryCheck<'a, M::State>
where
    M: Model<State: Symmetric>,
{
    symmetry_check_via(model, signature)
}

/// Like [`symmetry_check`], for a state that the adapter `A` makes symmetric, such as
/// [`AsActors`](crate::AsActors).
pub fn symmetry_check_via<'a, A: Adapter<M::State>, M: Model>(
    model: &'a M,
    signature: &Signature,
) -> SymmetryCheck<'a, M::State, A> {
    let check = SymmetryCheck::via(signature).with_successors(|state| {
        let mut successors = model.next_states(state);
        successors.retain(|next| model.within_boundary(next));
        successors
    });
    model
        .properties()
        .into_iter()
        .fold(check, |check, property| {
            check.with_property(property.name, move |state| {
                (property.condition)(model, state)
            })
        })
}
