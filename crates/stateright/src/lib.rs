//! Exact symmetry reduction for the model checker [`stateright`].
//!
//! Derive `Symmetric` for the actors' states and messages, and name [`actor_representative`]:
//!
//! ```
//! use std::borrow::Cow;
//!
//! use petrisynth_canon::Symmetric;
//! use petrisynth_stateright::actor_representative;
//! use stateright::actor::{Actor, ActorModel, Id, Network, Out, model_peers};
//! use stateright::{Checker, Expectation, Model};
//!
//! /// Greets the others, and follows the first whose greeting arrives.
//! struct Greeter;
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
//! #[symmetric(colour = Id)]
//! struct Follows(Option<Id>);
//!
//! impl Actor for Greeter {
//!     type State = Follows;
//!     type Msg = ();
//!     type Timer = ();
//!     type Random = ();
//!     type Storage = ();
//!
//!     fn on_start(&self, id: Id, _: &Option<()>, out: &mut Out<Self>) -> Follows {
//!         out.broadcast(&model_peers(id.into(), 4), &());
//!         Follows(None)
//!     }
//!
//!     fn on_msg(&self, _: Id, state: &mut Cow<Follows>, from: Id, _: (), _: &mut Out<Self>) {
//!         if state.0.is_none() {
//!             state.to_mut().0 = Some(from);
//!         }
//!     }
//! }
//!
//! let model = || {
//!     ActorModel::new((), ())
//!         .actors((0..4).map(|_| Greeter))
//!         .init_network(Network::new_unordered_nonduplicating([]))
//!         .property(Expectation::Always, "none follows itself", |_, state| {
//!             (0..4).all(|actor| state.actor_states[actor].0 != Some(actor.into()))
//!         })
//! };
//! let reduced = model().checker().symmetry_fn(actor_representative).spawn_dfs().join();
//! reduced.assert_properties();
//! assert_eq!(reduced.unique_state_count(), 19);
//!
//! // The breadth-first checker ignores symmetry.
//! let all = model().checker().symmetry_fn(actor_representative).spawn_bfs().join();
//! assert_eq!(all.unique_state_count(), 256);
//! ```
//!
//! | The model | Its reduction | Its test |
//! |---|---|---|
//! | has a state that is `Symmetric` | [`representative`] | [`symmetry_check`] |
//! | is an `ActorModel` of like actors | [`actor_representative`] | [`symmetry_check_via`] with [`AsActors`] |
//! | has actors of several kinds, or in a ring | [`representative_via`] with [`AsActors`] | the same |
//!
//! Only `spawn_dfs` and `spawn_simulation` reduce. `spawn_bfs`, `spawn_on_demand` and the explorer
//! accept a symmetry function and never call it.

mod actors;
mod check;
mod network;
mod representative;

pub use actors::AsActors;
pub use check::{symmetry_check, symmetry_check_via};
pub use representative::{actor_representative, representative, representative_via};
