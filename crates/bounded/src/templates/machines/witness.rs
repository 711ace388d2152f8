//! Demands that some short play ends a wait.
//!
//! Counterexamples only say what must not happen. Machines that never do anything useful break no
//! rule of safety, there are millions of them, and each loop rules out only a few. But every finite play
//! goes on to a fair run, so wherever a goal waits, *some* play of the machines has to end the wait.
//! The solver is asked to find that play along with the machines, as a planner would: with variables for
//! the firing, the marking and the states at each of a bounded number of times.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::arcs::{is_set, places};
use petrisynth_net::{Marking, PlaceId, PtNet, TransitionId, Wait};
use petrisynth_sat::{Lit, Sat};

use super::tables::{States, Tables};
use super::views::Views;
use crate::cut::Cut;
use crate::tuning::WITNESS_MARKINGS;

/// A wait that lasts all along the cycle, and the part of the stem that it is to be blamed on: up to
/// where the wait begins, and on through the firings that nobody could refuse.
pub(super) fn onset<'p>(
    net: &PtNet,
    stem: &'p [TransitionId],
    cycle: &[TransitionId],
) -> Option<(Wait, &'p [TransitionId])> {
    let mut marking = net.initial_marking();
    let mut waits = net.waits(None, |bag| marking.holds(bag));
    let mut since = Vec::from_iter(waits.iter().map(|&wait| (0, wait)));
    for (fired, &t) in (1..).zip(stem.iter().chain(cycle)) {
        marking.fire(net, t).ok()?;
        waits = net.waits(Some(&waits), |bag| marking.holds(bag));
        let begun = |&wait| {
            *since
                .iter()
                .find(|old| old.1 == wait)
                .unwrap_or(&(fired, wait))
        };
        since = waits.iter().map(begun).collect();
    }
    let (begin, wait) = since.into_iter().min()?;
    let is_certain = |&&t: &&_| places(net.preset(t)).all(|p| !net.can_refuse(p, t));
    let certain = stem.get(begin..)?.iter().take_while(is_certain).count();
    Some((wait, &stem[..begin + certain]))
}

/// The fewest firings that end the wait without a loss, if few markings show that.
pub(super) fn distance(net: &PtNet, start: Marking, wait: Wait) -> Option<usize> {
    let (mut markings, mut done) = (IndexSet::<_, RandomState>::from_iter([start]), 0);
    for distance in 0.. {
        let layer = done..markings.len();
        done = layer.end;
        for index in layer {
            let marking = markings[index].clone();
            if marking.is_forbidden(net) {
                continue;
            } else if !net
                .waits(Some(&[wait]), |bag| marking.holds(bag))
                .contains(&wait)
            {
                return Some(distance);
            } else if markings.len() > WITNESS_MARKINGS {
                return None;
            }
            for t in marking.takers(net) {
                let mut next = marking.clone();
                markings.extend((next.fire(net, t).is_ok() && next.is_safe()).then_some(next));
            }
        }
        if done == markings.len() {
            break;
        }
    }
    None
}

/// One time of the play.
struct Moment {
    /// For each place, a literal that holds only if it is marked.
    marked: Vec<Lit>,
    /// For each process, whether it is in each state.
    states: Vec<States>,
}

/// Adds a play of at most `length` firings that starts at the tokens of a counterexample. Gives literals
/// that hold only if it ends the wait.
pub(super) fn play_ending(
    wait: Wait,
    start: &Cut,
    length: usize,
    views: &mut Views<'_>,
    sat: &mut Sat,
) -> Vec<Lit> {
    let net = views.tables.net;
    let is_marked = |place| {
        if start.token(place).is_some() {
            sat.truth()
        } else {
            !sat.truth()
        }
    };
    let mut now = Moment {
        marked: net.places().map(is_marked).collect(),
        states: net
            .processes()
            .map(|_| sat.one_of(views.tables.states))
            .collect(),
    };
    for (token, process) in start
        .tokens()
        .filter_map(|token| Some((token, net.process_of(token.place())?)))
    {
        for (lies, &state) in views
            .position(sat, token)
            .into_iter()
            .zip(&now.states[process.index()])
        {
            sat.add([!lies, state]);
        }
    }
    let (mut endings, mut goes_on) = (Vec::new(), sat.truth());
    for _ in 0..length {
        let fires = Vec::from_iter(net.transitions().map(|_| sat.variable()));
        sat.at_most_one(sat.truth(), &fires);
        // Once no transition fires, none does again.
        fires.iter().for_each(|&fires| sat.add([!fires, goes_on]));
        goes_on = sat.variable();
        sat.add(fires.iter().copied().chain([!goes_on]));
        now = after(&now, &fires, &mut views.tables, sat);
        if let Wait::Place(place) = wait {
            endings.extend(emptying(net, place).map(|t| fires[t.index()]));
        }
    }
    if let Wait::Goal(goal) = wait {
        for bag in net
            .progress_goal(goal)
            .alternatives()
            .filter(|bag| is_set(bag))
        {
            endings.push(sat.all(&Vec::from_iter(
                places(bag).map(|place| now.marked[place.index()]),
            )));
        }
    }
    endings
}

/// The moment after one of the transitions, or none, has fired as the machines allow.
fn after(now: &Moment, fires: &[Lit], tables: &mut Tables<'_>, sat: &mut Sat) -> Moment {
    let net = tables.net;
    let next = Moment {
        marked: net.places().map(|_| sat.variable()).collect(),
        states: net.processes().map(|_| sat.one_of(tables.states)).collect(),
    };
    let firing = |transitions: &'_ [TransitionId]| {
        Vec::from_iter(transitions.iter().map(|t| fires[t.index()]))
    };
    for place in net.places() {
        let (was, is) = (now.marked[place.index()], next.marked[place.index()]);
        sat.add([!is, was].into_iter().chain(firing(net.producers(place))));
        emptying(net, place).for_each(|t| sat.add([!fires[t.index()], !is]));
    }
    for process in net.processes() {
        let steps = Vec::from_iter(
            net.process_places(process)
                .iter()
                .flat_map(|&p| firing(net.producers(p))),
        );
        let moves = sat.variable();
        sat.add(steps.into_iter().chain([!moves]));
        for (&was, &is) in now.states[process.index()]
            .iter()
            .zip(&next.states[process.index()])
        {
            sat.add([moves, !was, is]);
        }
    }
    let always = [sat.truth()];
    let states = |place: Option<PlaceId>| match place.and_then(|place| net.process_of(place)) {
        Some(process) => &now.states[process.index()][..],
        None => &always,
    };
    for (t, &fires) in net.transitions().zip(fires) {
        for place in places(net.preset(t)) {
            sat.add([!fires, now.marked[place.index()]]);
            if net.can_refuse(place, t) {
                for (&lies, &allows) in states(Some(place))
                    .iter()
                    .zip(tables.allowing(sat, place, t))
                {
                    sat.add([!fires, !lies, allows]);
                }
            }
        }
        for (to, process) in places(net.postset(t)).filter_map(|to| Some((to, net.process_of(to)?)))
        {
            for (&lay, row) in states(tables.origin(t, to))
                .iter()
                .zip(tables.leading(sat, t, to))
            {
                for (&leads, &lies) in row.iter().zip(&next.states[process.index()]) {
                    sat.add([!fires, !lay, !leads, lies]);
                }
            }
        }
    }
    next
}

/// The transitions that take the place's token and put none back.
fn emptying(net: &PtNet, place: PlaceId) -> impl Iterator<Item = TransitionId> {
    let consumers = net.consumers(place).iter().copied();
    consumers.filter(move |&t| places(net.postset(t)).all(|p| p != place))
}
