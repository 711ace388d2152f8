//! Machines as one table, whose entries are chosen when they first come up.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use petrisynth_net::{PlaceId, PtNet, PtNetBuilder, TransitionId};

use super::game::{Game, MAX_PLACES, Places, holds, members};

/// No machines are followed through more states. So a copy's number fits a byte.
pub(super) const MAX_STATES: usize = 250;

/// What tokens may know and do. A game with processes allows none of the three freedoms, and a game
/// with causal memory all of them.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// The most copies of a place, or `None` if tokens remember all that they may know.
    pub(super) copies: Option<u8>,
    /// A process learns the mode, and what the other tokens of a firing know.
    pub(super) eavesdrops: bool,
    /// A token may allow some modes of an action and refuse others.
    pub(super) splits_actions: bool,
    /// Places outside the processes have copies too.
    pub(super) remembers_outside: bool,
}

impl Rules {
    pub(super) fn of(game: &Game, copies: Option<u8>) -> Self {
        let is_causal = game.processes.is_empty();
        Self {
            copies,
            eavesdrops: is_causal,
            splits_actions: is_causal,
            remembers_outside: is_causal,
        }
    }
}

/// Some tokens, each on a copy of its place. An empty place has copy 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    pub(super) marking: Places,
    copies: [u8; MAX_PLACES],
}

impl State {
    pub(super) fn initial(game: &Game) -> Self {
        Self {
            marking: game.initial,
            copies: [0; MAX_PLACES],
        }
    }

    /// The tokens on these places.
    fn on(mut self, places: Places) -> Self {
        members(self.marking & !places).for_each(|place| self.copies[place] = 0);
        self.marking &= places;
        self
    }
}

/// A question to the table. A step is an action or a transition, as the rules say.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    /// Does this copy allow the step?
    Allows { place: usize, copy: u8, step: usize },
    /// Which copy of the place does the step give, if it takes these tokens?
    Next {
        place: usize,
        step: usize,
        seen: State,
    },
}

/// A set of choices, by their positions. The last bit stands for all later ones too.
pub(super) type Reasons = u128;

/// The value of one entry, out of `count`. The values are tried in a circle, from `first` on.
struct Choice {
    count: u8,
    first: u8,
    failures: u8,
    /// The earlier choices that have had a part in those failures.
    blame: Reasons,
}

/// The values of the entries, in the order in which they came up. Further ones are random.
pub(super) struct Choices {
    made: Vec<Choice>,
    rng: Rng,
}

impl Choices {
    pub(super) fn new(rng: &mut Rng) -> Self {
        Self {
            made: Vec::new(),
            rng: rng.fork(),
        }
    }

    /// Whether [`Reasons`] can tell them all apart.
    pub(super) fn are_few(&self) -> bool {
        self.made.len() <= Reasons::BITS as usize
    }

    /// Goes on to the next table that differs in one of these choices, which together lose. It is
    /// false if none is left.
    pub(super) fn avoid(&mut self, mut reasons: Reasons) -> bool {
        while let Some(last) = reasons.checked_ilog2() {
            self.made.truncate(last as usize + 1);
            let choice = &mut self.made[last as usize];
            choice.blame |= reasons & !(1 << last);
            choice.failures += 1;
            if choice.failures < choice.count {
                return true;
            }
            reasons = choice.blame;
        }
        false
    }

    fn value(&mut self, position: usize, count: u8) -> u8 {
        if position == self.made.len() {
            self.made.push(Choice {
                count,
                first: self.rng.u8(..count),
                failures: 0,
                blame: 0,
            });
        }
        let choice = &self.made[position];
        (choice.first + choice.failures) % choice.count
    }
}

pub(super) struct Machines<'a> {
    game: &'a Game,
    rules: Rules,
    choices: &'a mut Choices,
    choices_used: usize,
    table: BTreeMap<Entry, (u8, Reasons)>,
    /// How many copies of each place have come up. They are numbered in that order.
    copy_counts: [u8; MAX_PLACES],
}

impl<'a> Machines<'a> {
    pub(super) fn new(game: &'a Game, rules: Rules, choices: &'a mut Choices) -> Self {
        Self {
            game,
            rules,
            choices,
            choices_used: 0,
            table: BTreeMap::new(),
            copy_counts: std::array::from_fn(|place| holds(game.initial, 1 << place).into()),
        }
    }

    /// The entry's value. If it has none, it gets one of the `count` values from `least` on.
    fn look_up(&mut self, entry: Entry, least: u8, count: u8, reasons: &mut Reasons) -> u8 {
        let (value, reason) = *self.table.entry(entry).or_insert_with(|| {
            if count == 1 {
                return (least, 0);
            }
            let position = self.choices_used;
            self.choices_used += 1;
            let value = least + self.choices.value(position, count);
            (value, 1 << position.min(Reasons::BITS as usize - 1))
        });
        *reasons |= reason;
        value
    }

    /// Whether the tokens allow a transition that the game enables. The choices that say so are added
    /// to `reasons`.
    pub(super) fn allows(&mut self, state: &State, t: usize, reasons: &mut Reasons) -> bool {
        let action = self.game.transitions[t].action;
        let step = if self.rules.splits_actions { t } else { action };
        members(self.game.deciders(t)).all(|place| {
            let copy = state.copies[place];
            self.look_up(Entry::Allows { place, copy, step }, 0, 2, reasons) == 1
        })
    }

    /// The state after a transition. The choices that lead there are added to `reasons`.
    pub(super) fn fire(&mut self, state: &State, t: usize, reasons: &mut Reasons) -> State {
        let transition = self.game.transitions[t];
        let (taken, mut next) = (state.on(transition.preset), state.on(!transition.preset));
        next.marking |= transition.postset;
        for place in members(transition.postset) {
            let (step, seen) = match self.game.process_of(place) {
                Some(own) if !self.rules.eavesdrops => (transition.action, taken.on(own)),
                None if !self.rules.remembers_outside => {
                    self.copy_counts[place] = 1;
                    continue;
                }
                _ => (t, taken),
            };
            let known = self.copy_counts[place];
            let (least, count) = match self.rules.copies {
                Some(most) => (0, most.min(known + 1)),
                None => (known, 1),
            };
            let copy = self.look_up(Entry::Next { place, step, seen }, least, count, reasons);
            self.copy_counts[place] = known.max(copy + 1);
            next.copies[place] = copy;
        }
        next
    }

    /// The machines as a strategy for `net`, unless they have too many states. It has the firings that
    /// come up, as far as the first of each play that is not safe.
    pub(super) fn write(mut self, net: &PtNet) -> Option<PtNet> {
        let (game, initial) = (self.game, State::initial(self.game));
        let (mut seen, mut open) = (BTreeSet::from([initial]), vec![initial]);
        let mut firings = BTreeSet::new();
        while let Some(state) = open.pop() {
            for t in members(game.enabled(state.marking)) {
                if self.allows(&state, t, &mut 0) {
                    let (next, arcs) = (self.fire(&state, t, &mut 0), &game.transitions[t]);
                    firings.insert((t, state.on(arcs.preset), next.on(arcs.postset)));
                    if game.fire(state.marking, t).is_some() && seen.insert(next) {
                        open.push(next);
                    }
                }
                if seen.len() > MAX_STATES {
                    return None;
                }
            }
        }

        let mut strategy = PtNetBuilder::new("machines");
        let mut copies = BTreeMap::new();
        for place in net.places() {
            for copy in 0..self.copy_counts[place.index()] {
                let id = strategy.add_place(format!("{}__{copy}", net.place_name(place)));
                strategy.set_place_label(id, net.place_name(place));
                copies.insert((place.index(), copy), id);
            }
        }
        let places = |state: State| -> Vec<PlaceId> {
            let copy = |place| copies[&(place, state.copies[place])];
            members(state.marking).map(copy).collect()
        };
        for place in places(initial) {
            strategy.set_initial_tokens(place, 1);
        }
        for (i, (t, taken, made)) in firings.into_iter().enumerate() {
            let label = net.transition_name(TransitionId::new(t));
            let id = strategy.add_transition(format!("{label}__{i}"));
            strategy.set_transition_label(id, label);
            for place in places(taken) {
                strategy.add_input(id, place, 1);
            }
            for place in places(made) {
                strategy.add_output(id, place, 1);
            }
        }
        Some(strategy.build().unwrap())
    }
}
