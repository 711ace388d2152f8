//! The definition of a winning strategy, applied to each marking of a labelled net.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_check::{Flaw, Violation};
use petrisynth_net::{CombinationId, PlaceId, ProcessId, ProgressId, PtNet, TransitionId};

use super::game::{Game, Places, Transitions, holds, members, set_of};
use super::runs::{Node, Wait, endless_wait, waits_for_ever};

/// The tokens of a strategy, in ascending order.
type Marking = Vec<PlaceId>;

/// A net whose labels map its initial marking, presets and postsets one to one onto the game's.
///
/// If the game has no processes, it must be safe.
pub(super) struct Judge<'a> {
    game: &'a Game,
    strategy: &'a PtNet,
    /// What each place of the strategy copies.
    places: Vec<usize>,
    /// What each transition of the strategy copies.
    transitions: Vec<usize>,
    initial: Marking,
}

fn tokens(bag: &[(PlaceId, u32)]) -> impl Iterator<Item = PlaceId> {
    (bag.iter()).flat_map(|&(place, count)| std::iter::repeat_n(place, count as usize))
}

/// All ordered pairs of items at different positions.
fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    let others = move |i| (0..items.len()).filter(move |&j| i != j);
    (0..items.len()).flat_map(move |i| others(i).map(move |j| [items[i], items[j]]))
}

impl<'a> Judge<'a> {
    /// `net` is the game's, and gives the names that the labels use.
    pub(super) fn new(game: &'a Game, net: &PtNet, strategy: &'a PtNet) -> Result<Self, String> {
        let place = |p| Some(net.find_place(strategy.place_label(p)?)?.index());
        let transition = |t| Some(net.find_transition(strategy.transition_label(t)?)?.index());
        let places: Option<_> = strategy.places().map(place).collect();
        let transitions: Option<_> = strategy.transitions().map(transition).collect();
        let initial: Vec<_> = (strategy.places())
            .map(|p| (p, strategy.initial_tokens(p)))
            .collect();
        let judge = Self {
            game,
            strategy,
            places: places.ok_or("a place copies nothing")?,
            transitions: transitions.ok_or("a transition copies nothing")?,
            initial: tokens(&initial).collect(),
        };
        let copies = |bag, places: Places| {
            let tokens: Vec<_> = tokens(bag).collect();
            judge.image(&tokens) == places && tokens.len() == places.count_ones() as usize
        };
        ensure!(copies(&initial, game.initial), "wrong initial marking");
        for t in strategy.transitions() {
            let original = &game.transitions[judge.transitions[t.index()]];
            ensure!(copies(strategy.preset(t), original.preset), "wrong preset");
            ensure!(
                copies(strategy.postset(t), original.postset),
                "wrong postset"
            );
        }
        Ok(judge)
    }

    /// The most copies that a place has.
    pub(super) fn copies(&self) -> usize {
        let count = |p| self.places.iter().filter(|&other| other == p).count();
        self.places.iter().map(count).max().unwrap_or(0)
    }

    /// The conditions that the net breaks, which are none if it wins. A play is not followed beyond a
    /// marking that is not safe.
    pub(super) fn violations(&self) -> Vec<Violation> {
        let mut markings = vec![self.initial.clone()];
        let mut numbers = BTreeMap::from([(self.initial.clone(), 0)]);
        let (mut graph, mut fired, mut found) = (Vec::new(), BTreeSet::new(), Vec::new());
        while let Some(marking) = markings.get(graph.len()).cloned() {
            let violations = self.violations_at(&marking);
            let mut edges = Vec::new();
            if !violations.iter().any(is_unsafe) {
                for t in self.enabled(&marking) {
                    let next = self.fire(&marking, t).unwrap();
                    let number = *numbers.entry(next.clone()).or_insert_with(|| {
                        markings.push(next);
                        markings.len() - 1
                    });
                    edges.push((self.transitions[t.index()], number));
                    fired.insert(t);
                }
            }
            let (marking, enabled) = self.stop(&marking);
            graph.push(Node {
                marking,
                enabled,
                edges,
            });
            found.extend(violations);
        }
        if !self.game.processes.is_empty() {
            let marked: BTreeSet<_> = markings.into_iter().flatten().collect();
            found.extend(self.memory_outside(&Vec::from_iter(marked)));
            found.extend(self.eavesdropping(&Vec::from_iter(fired)));
        }
        let is_endless = |&wait: &Wait| endless_wait(self.game, &graph, wait).is_some();
        let waits = Wait::all(self.game).filter(is_endless);
        found.extend(waits.map(|wait| match wait {
            Wait::Transient(place) => Violation::Starvation(PlaceId::new(place)),
            Wait::Obligation(goal) => Violation::Progress(ProgressId::new(goal)),
        }));
        found
    }

    /// Replays a flaw, and tests that it shows what it says. `all` are the net's violations.
    pub(super) fn confirm(&self, flaw: &Flaw, all: &[Violation]) -> Result<(), String> {
        let (stem, violation) = (flaw.firings().len(), flaw.violation());
        let firings = [flaw.firings(), flaw.cycle()].concat();
        let mut markings = vec![self.initial.clone()];
        for (i, &t) in firings.iter().enumerate() {
            markings.push(self.fire(&markings[i], t).ok_or("a flaw cannot fire")?);
        }
        ensure!(
            markings[stem] == markings[firings.len()],
            "a flaw's loop does not close"
        );
        let lasts = |wait| {
            let stops: Vec<_> = markings.iter().map(|marking| self.stop(marking)).collect();
            let originals = firings.iter().map(|t| self.transitions[t.index()]);
            waits_for_ever(self.game, &stops, &Vec::from_iter(originals), stem, wait)
        };
        let is_shown = match violation {
            Violation::Starvation(place) => lasts(Wait::Transient(place.index())),
            Violation::Progress(goal) => lasts(Wait::Obligation(goal.index())),
            // These take two plays, of which a flaw has one. The other may be one that is not safe.
            Violation::MemoryOutside(places) => {
                self.memory_outside(&places).contains(&violation)
                    && (all.contains(&violation) || all.iter().any(is_unsafe))
                    && places.iter().any(|place| markings[stem].contains(place))
            }
            Violation::Eavesdropping { transitions, .. } => {
                let is_on_play =
                    |&t| firings.contains(&t) || self.fire(&markings[stem], t).is_some();
                self.eavesdropping(&transitions).contains(&violation)
                    && (all.contains(&violation) || all.iter().any(is_unsafe))
                    && transitions.iter().any(is_on_play)
            }
            // Where a place is marked on two copies, the firing may be lacking for just one of them.
            Violation::UnjustifiedRefusal(_)
                if self.image(&markings[stem]).count_ones() < markings[stem].len() as u32 =>
            {
                self.violations_at(&markings[stem]).iter().any(is_unsafe)
            }
            _ => self.violations_at(&markings[stem]).contains(&violation),
        };
        ensure!(is_shown, "a flaw's play does not show it");
        Ok(())
    }

    fn violations_at(&self, marking: &Marking) -> Vec<Violation> {
        let (game, mut found) = (self.game, Vec::new());
        let (image, enabled) = (self.image(marking), self.enabled(marking));
        let original = |t: TransitionId| self.transitions[t.index()];
        let on = |places: Places| {
            let is_on = move |p: &PlaceId| holds(places, 1 << self.places[p.index()]);
            marking.iter().copied().filter(is_on)
        };

        let twice = marking.windows(2).filter(|pair| pair[0] == pair[1]);
        found.extend(twice.map(|pair| Violation::Unsafe(pair[0])));
        let crowded = (0..game.processes.len()).filter(|&i| on(game.processes[i]).count() > 1);
        found.extend(crowded.map(|i| Violation::SecondToken(ProcessId::new(i))));
        found.extend(on(game.bad).map(Violation::BadPlace));
        let held = (0..game.combinations.len()).filter(|&i| holds(image, game.combinations[i]));
        found.extend(held.map(|i| Violation::Combination(CombinationId::new(i))));

        for transitions @ [t, u] in pairs(&enabled) {
            if original(t) == original(u) {
                found.push(Violation::SharedLabel(transitions));
            }
            let contested = on(game.deciders(original(t)) & game.deciders(original(u)));
            found.extend(contested.map(|place| Violation::Nondeterminism { place, transitions }));
        }
        for t in members(game.enabled(image) & !self.stop(marking).1) {
            if enabled.is_empty() {
                found.push(Violation::Deadlock(TransitionId::new(t)));
            }
            let alike = if game.processes.is_empty() {
                1 << t
            } else {
                game.modes(game.transitions[t].action)
            };
            let ways_out = |p| set_of(self.strategy.consumers(p).iter().map(|&u| original(u)));
            if on(game.deciders(t)).all(|place| ways_out(place) & alike != 0) {
                found.push(Violation::UnjustifiedRefusal(TransitionId::new(t)));
            }
        }
        found
    }

    /// The places among these that are two copies of one outside the processes.
    fn memory_outside(&self, marked: &[PlaceId]) -> Vec<Violation> {
        let remembers = |&[p, q]: &[PlaceId; 2]| {
            let original = self.places[p.index()];
            p != q && original == self.places[q.index()] && self.game.process_of(original).is_none()
        };
        let found = pairs(marked).filter(remembers);
        found.map(Violation::MemoryOutside).collect()
    }

    /// The transitions among these that look alike to a process, and give it different copies.
    fn eavesdropping(&self, fired: &[TransitionId]) -> Vec<Violation> {
        let action = |t: TransitionId| self.game.transitions[self.transitions[t.index()]].action;
        let mut found = Vec::new();
        for transitions in pairs(fired).filter(|&[t, u]| action(t) == action(u)) {
            for &process in &self.game.processes {
                let own = |bag| tokens(bag).find(|&p| self.image(&[p]) & process != 0);
                let [had, had_too] = transitions.map(|t| own(self.strategy.preset(t)));
                if let [Some(p), Some(q)] = transitions.map(|t| own(self.strategy.postset(t)))
                    && had == had_too
                    && self.image(&[p]) == self.image(&[q])
                    && p != q
                {
                    let places = [p, q];
                    found.push(Violation::Eavesdropping {
                        transitions,
                        places,
                    });
                }
            }
        }
        found
    }

    fn image(&self, tokens: &[PlaceId]) -> Places {
        set_of(tokens.iter().map(|place| self.places[place.index()]))
    }

    /// The marking and what it enables, in the terms of the game.
    fn stop(&self, marking: &Marking) -> (Places, Transitions) {
        let enabled = self.enabled(marking).into_iter();
        let originals = enabled.map(|t| self.transitions[t.index()]);
        (self.image(marking), set_of(originals))
    }

    fn is_enabled(&self, marking: &Marking, t: TransitionId) -> bool {
        (self.strategy.preset(t).iter()).all(|(place, _)| marking.contains(place))
    }

    fn enabled(&self, marking: &Marking) -> Vec<TransitionId> {
        let transitions = self.strategy.transitions();
        (transitions.filter(|&t| self.is_enabled(marking, t))).collect()
    }

    fn fire(&self, marking: &Marking, t: TransitionId) -> Option<Marking> {
        let mut next = marking.clone();
        for place in tokens(self.strategy.preset(t)) {
            next.remove(next.iter().position(|&token| token == place)?);
        }
        next.extend(tokens(self.strategy.postset(t)));
        next.sort();
        Some(next)
    }
}

fn is_unsafe(violation: &Violation) -> bool {
    matches!(violation, Violation::Unsafe(_) | Violation::SecondToken(_))
}
