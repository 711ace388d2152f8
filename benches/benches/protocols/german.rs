//! German's cache protocol: a directory grants shared and exclusive copies of one line.
//!
//! All that belongs to a client, its channels too, is one value. So sorting leaves ties only around
//! the client being served, and is nearly exact.

use petrisynth_canon::adapter::AsArray;
use petrisynth_canon::{ColourClass, Symmetric};
use stateright::actor::Id;
use stateright::{Model, Property, Rewrite, RewritePlan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
pub(crate) enum Access {
    Shared,
    Exclusive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
enum Order {
    Invalidate,
    Grant(Access),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
struct Client {
    cache: Option<Access>,
    // The three channels.
    request: Option<Access>,
    order: Option<Order>,
    acknowledged: bool,
    // What the directory has noted.
    is_sharer: bool,
    must_invalidate: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Symmetric)]
#[symmetric(colour = Id)]
pub(crate) struct State {
    #[symmetric(via = AsArray)]
    clients: Vec<Client>,
    serving: Option<(Id, Access)>,
    exclusive_granted: bool,
}

pub(crate) fn exact(state: &State) -> State {
    petrisynth_stateright::representative(state, &[ColourClass::unordered(state.clients.len())])
}

pub(crate) fn sorted(state: &State) -> State {
    let plan = RewritePlan::from_values_to_sort(&state.clients);
    State {
        clients: plan.reindex(&state.clients),
        serving: state
            .serving
            .map(|(client, access)| (plan.rewrite(&client), access)),
        ..*state
    }
}

impl Rewrite<Id> for Client {
    fn rewrite<S>(&self, _: &RewritePlan<Id, S>) -> Self {
        *self
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    Request(Access),
    ReceiveRequest,
    Invalidate,
    ReceiveOrder,
    ReceiveAcknowledgement,
    Grant(Access),
}

#[derive(Clone)]
pub(crate) struct German {
    pub(crate) clients: usize,
}

impl Model for German {
    type State = State;
    type Action = (usize, Step);

    fn init_states(&self) -> Vec<State> {
        vec![State {
            clients: vec![Client::default(); self.clients],
            serving: None,
            exclusive_granted: false,
        }]
    }

    fn actions(&self, state: &State, actions: &mut Vec<(usize, Step)>) {
        use Access::{Exclusive, Shared};
        let wanted = state.serving.map(|(_, access)| access);
        let has_conflict = wanted == Some(Exclusive) || wanted.is_some() && state.exclusive_granted;
        let has_sharer = state.clients.iter().any(|client| client.is_sharer);
        for (index, client) in state.clients.iter().enumerate() {
            let mut offer =
                |is_enabled: bool, step| actions.extend(is_enabled.then_some((index, step)));
            let (can_ask, can_be_told) = (client.request.is_none(), client.order.is_none());
            for access in [Shared, Exclusive] {
                offer(
                    can_ask && client.cache < Some(access),
                    Step::Request(access),
                );
                let is_free = !state.exclusive_granted && (access == Shared || !has_sharer);
                let is_served = state.serving == Some((index.into(), access));
                offer(is_served && can_be_told && is_free, Step::Grant(access));
            }
            offer(wanted.is_none() && !can_ask, Step::ReceiveRequest);
            offer(
                can_be_told && client.must_invalidate && has_conflict,
                Step::Invalidate,
            );
            let is_blocked = client.order == Some(Order::Invalidate) && client.acknowledged;
            offer(!can_be_told && !is_blocked, Step::ReceiveOrder);
            offer(
                client.acknowledged && wanted.is_some(),
                Step::ReceiveAcknowledgement,
            );
        }
    }

    fn next_state(&self, state: &State, (index, step): (usize, Step)) -> Option<State> {
        let mut next = state.clone();
        let client = &mut next.clients[index];
        match step {
            Step::Request(access) => client.request = Some(access),
            Step::ReceiveRequest => {
                next.serving = Some((index.into(), client.request.take()?));
                for client in &mut next.clients {
                    client.must_invalidate = client.is_sharer;
                }
            }
            Step::Invalidate => {
                (client.order, client.must_invalidate) = (Some(Order::Invalidate), false)
            }
            Step::ReceiveOrder => match client.order.take()? {
                Order::Invalidate => (client.cache, client.acknowledged) = (None, true),
                Order::Grant(access) => client.cache = Some(access),
            },
            Step::ReceiveAcknowledgement => {
                (client.acknowledged, client.is_sharer) = (false, false);
                next.exclusive_granted = false;
            }
            Step::Grant(access) => {
                (client.order, client.is_sharer) = (Some(Order::Grant(access)), true);
                (next.serving, next.exclusive_granted) = (None, access == Access::Exclusive);
            }
        }
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always(
            "an exclusive copy is the only one",
            |_, state: &State| {
                let copies = || state.clients.iter().filter_map(|client| client.cache);
                copies().all(|access| access == Access::Shared) || copies().count() == 1
            },
        )]
    }
}
