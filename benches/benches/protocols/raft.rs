//! Raft's election of a leader, as actors on a network that reorders messages.
//!
//! The sorting that it is compared with is the one that stateright has for every `ActorModel`.

use std::borrow::Cow;
use std::collections::BTreeSet;

use petrisynth_canon::Symmetric;
use stateright::actor::{
    Actor, ActorModel, Id, Network, Out, majority, model_peers, model_timeout,
};
use stateright::{Expectation, Rewrite, RewritePlan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
pub(crate) enum Message {
    RequestVote { term: u8 },
    Vote { term: u8 },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Symmetric)]
#[symmetric(colour = Id)]
pub(crate) struct State {
    term: u8,
    is_leader: bool,
    voted_for: Option<Id>,
    /// Those who have voted for it. Only a candidate has any.
    votes: BTreeSet<Id>,
}

impl Rewrite<Id> for Message {
    fn rewrite<S>(&self, _: &RewritePlan<Id, S>) -> Self {
        *self
    }
}

impl Rewrite<Id> for State {
    fn rewrite<S>(&self, plan: &RewritePlan<Id, S>) -> Self {
        Self {
            voted_for: self.voted_for.rewrite(plan),
            votes: self.votes.rewrite(plan),
            ..*self
        }
    }
}

#[derive(Clone)]
pub(crate) struct Server {
    servers: usize,
    last_term: u8,
}

impl Actor for Server {
    type State = State;
    type Msg = Message;
    type Timer = ();
    type Random = ();
    type Storage = ();

    fn on_start(&self, _: Id, _: &Option<()>, out: &mut Out<Self>) -> State {
        out.set_timer((), model_timeout());
        State::default()
    }

    fn on_timeout(&self, id: Id, state: &mut Cow<State>, _: &(), out: &mut Out<Self>) {
        out.set_timer((), model_timeout());
        if state.term < self.last_term && !state.is_leader {
            let term = state.term + 1;
            *state = Cow::Owned(State {
                term,
                is_leader: false,
                voted_for: Some(id),
                votes: BTreeSet::from([id]),
            });
            let peers = model_peers(id.into(), self.servers);
            out.broadcast(&peers, &Message::RequestVote { term });
        }
    }

    fn on_msg(
        &self,
        _: Id,
        state: &mut Cow<State>,
        from: Id,
        message: Message,
        out: &mut Out<Self>,
    ) {
        let (Message::RequestVote { term } | Message::Vote { term }) = message;
        if term > state.term {
            *state = Cow::Owned(State {
                term,
                ..State::default()
            });
        }
        match message {
            _ if term < state.term => {}
            Message::RequestVote { .. } if state.voted_for.is_none() => {
                state.to_mut().voted_for = Some(from);
                out.send(from, Message::Vote { term });
            }
            Message::Vote { .. } if !state.votes.is_empty() => {
                let state = state.to_mut();
                state.votes.insert(from);
                if state.votes.len() >= majority(self.servers) {
                    state.is_leader = true;
                    state.votes.clear();
                }
            }
            _ => {}
        }
    }
}

pub(crate) fn election(servers: usize, last_term: u8) -> ActorModel<Server> {
    ActorModel::new((), ())
        .actors(vec![Server { servers, last_term }; servers])
        .init_network(Network::new_unordered_nonduplicating([]))
        .property(Expectation::Always, "a term has one leader", |_, state| {
            let leaders = || state.actor_states.iter().filter(|server| server.is_leader);
            leaders().all(|one| leaders().filter(|other| other.term == one.term).count() == 1)
        })
        .property(Expectation::Sometimes, "there is a leader", |_, state| {
            state.actor_states.iter().any(|server| server.is_leader)
        })
}
