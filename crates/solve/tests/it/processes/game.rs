//! The oracle's form of a small game, in which every set is a word of bits.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{PlaceId, ProgressGoal, PtNet, PtNetBuilder, Statement, TransitionId};

/// A set of places, such as a safe marking.
pub(super) type Places = u64;
/// A set of transitions.
pub(super) type Transitions = u64;

pub(super) const MAX_PLACES: usize = 32;
pub(super) const MAX_TRANSITIONS: usize = 64;

/// The members of a set, in ascending order.
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(least)
    })
}

pub(super) fn set_of(members: impl IntoIterator<Item = usize>) -> u64 {
    members.into_iter().fold(0, |set, member| set | 1 << member)
}

pub(super) fn holds(marking: Places, tokens: Places) -> bool {
    marking & tokens == tokens
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Transition {
    pub(super) preset: Places,
    pub(super) postset: Places,
    /// Less than [`MAX_TRANSITIONS`].
    pub(super) action: usize,
    pub(super) is_fair: bool,
    pub(super) is_uncontrollable: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Goal {
    /// `None` if only the start opens an obligation.
    pub(super) trigger: Option<Places>,
    pub(super) alternatives: Vec<Places>,
}

/// A game whose arcs have weight one, and whose presets are not empty.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Game {
    pub(super) place_count: usize,
    pub(super) initial: Places,
    pub(super) env: Places,
    pub(super) bad: Places,
    pub(super) transient: Places,
    pub(super) processes: Vec<Places>,
    pub(super) transitions: Vec<Transition>,
    pub(super) combinations: Vec<Places>,
    pub(super) goals: Vec<Goal>,
}

/// What a game can do if nothing is refused, up to the firings that are not safe.
pub(super) struct Survey {
    pub(super) markings: BTreeSet<Places>,
    pub(super) is_safe: bool,
    /// Whether every play ends.
    pub(super) is_finite: bool,
}

impl Game {
    /// The net's game, with the same numbers for places, transitions, processes and goals.
    pub(super) fn of(net: &PtNet) -> Self {
        assert!(net.place_count() <= MAX_PLACES && net.transition_count() <= MAX_TRANSITIONS);
        let set = |bag: &[(PlaceId, u32)]| {
            assert!(bag.iter().all(|&(_, count)| count == 1));
            set_of(bag.iter().map(|(place, _)| place.index()))
        };
        let places = |test: &dyn Fn(PlaceId) -> bool| {
            set_of(net.places().filter(|&p| test(p)).map(PlaceId::index))
        };
        let transition = |t| Transition {
            preset: set(net.preset(t)),
            postset: set(net.postset(t)),
            action: net.action_of(t).index(),
            is_fair: net.is_fair(t),
            is_uncontrollable: net.is_uncontrollable(t),
        };
        let goal = |id| Goal {
            trigger: net.progress_goal(id).trigger().map(set),
            alternatives: net.progress_goal(id).alternatives().map(set).collect(),
        };
        let process = |id| places(&|p| net.process_of(p) == Some(id));
        let combination = |id| set(net.combination(id));
        Self {
            place_count: net.place_count(),
            initial: places(&|p| net.initial_tokens(p) > 0),
            env: places(&|p| net.is_env(p)),
            bad: places(&|p| net.is_bad(p)),
            transient: places(&|p| net.is_transient(p)),
            processes: net.processes().map(process).collect(),
            transitions: net.transitions().map(transition).collect(),
            combinations: net.combinations().map(combination).collect(),
            goals: net.progress_goals().map(goal).collect(),
        }
    }

    /// The inverse of [`of`](Self::of).
    pub(super) fn to_net(&self) -> PtNet {
        self.to_named_net(|p| format!("P{p}"), |t| format!("t{t}"))
    }

    /// As [`to_net`](Self::to_net), with the names of a net that has the same nodes.
    pub(super) fn to_net_like(&self, net: &PtNet) -> PtNet {
        self.to_named_net(
            |p| net.place_name(PlaceId::new(p)).to_owned(),
            |t| net.transition_name(TransitionId::new(t)).to_owned(),
        )
    }

    fn to_named_net(
        &self,
        place_name: impl Fn(usize) -> String,
        transition_name: impl Fn(usize) -> String,
    ) -> PtNet {
        let bag = |set| members(set).map(|p| (PlaceId::new(p), 1));
        let mut net = PtNetBuilder::new("random");
        for p in 0..self.place_count {
            let (place, is_in) = (net.add_place(place_name(p)), |set| holds(set, 1 << p));
            net.set_initial_tokens(place, is_in(self.initial).into())
                .set_env(place, is_in(self.env))
                .set_bad(place, is_in(self.bad))
                .set_transient(place, is_in(self.transient));
        }
        for (i, &places) in self.processes.iter().enumerate() {
            let process = net.add_process(format!("Process{i}"));
            for (place, _) in bag(places) {
                net.set_process(place, process);
            }
        }
        for (i, transition) in self.transitions.iter().enumerate() {
            let t = net.add_transition(transition_name(i));
            net.set_fair(t, transition.is_fair)
                .set_uncontrollable(t, transition.is_uncontrollable);
            if self.modes(transition.action).count_ones() > 1 {
                net.set_action(t, format!("a{}", transition.action));
            }
            for (place, weight) in bag(transition.preset) {
                net.add_input(t, place, weight);
            }
            for (place, weight) in bag(transition.postset) {
                net.add_output(t, place, weight);
            }
        }
        for &combination in &self.combinations {
            net.add_combination(bag(combination));
        }
        for goal in &self.goals {
            let alternatives = goal.alternatives.iter().map(|&tokens| bag(tokens));
            net.add_progress_goal(match goal.trigger {
                Some(trigger) => ProgressGoal::whenever(bag(trigger), alternatives),
                None => ProgressGoal::eventually(alternatives),
            });
        }
        net.build().unwrap()
    }

    /// The game without the statements of one kind, if it has any.
    pub(super) fn without(&self, statement: Statement) -> Option<Self> {
        let mut game = self.clone();
        let transitions = game.transitions.iter_mut();
        match statement {
            Statement::Process => game.processes.clear(),
            Statement::Hidden => {
                let is_shared = |t: &Transition| self.modes(t.action).count_ones() > 1;
                if self.transitions.iter().any(is_shared) {
                    transitions.enumerate().for_each(|(i, t)| t.action = i);
                }
            }
            Statement::Uncontrollable => transitions.for_each(|t| t.is_uncontrollable = false),
            Statement::Fair => transitions.for_each(|t| t.is_fair = false),
            Statement::Progress => game.goals.clear(),
            _ => panic!("the oracle does not know `{statement}`"),
        }
        (game != *self).then_some(game)
    }

    pub(super) fn transitions_where(&self, test: impl Fn(&Transition) -> bool) -> Transitions {
        set_of((0..self.transitions.len()).filter(|&t| test(&self.transitions[t])))
    }

    pub(super) fn modes(&self, action: usize) -> Transitions {
        self.transitions_where(|t| t.action == action)
    }

    pub(super) fn enabled(&self, marking: Places) -> Transitions {
        self.transitions_where(|t| holds(marking, t.preset))
    }

    /// The marking after an enabled transition, unless a place or a process gets a second token.
    pub(super) fn fire(&self, marking: Places, t: usize) -> Option<Places> {
        let Transition {
            preset, postset, ..
        } = self.transitions[t];
        let (rest, mut processes) = (marking & !preset, self.processes.iter());
        let is_safe = rest & postset == 0 && processes.all(|p| p & rest == 0 || p & postset == 0);
        is_safe.then_some(rest | postset)
    }

    /// The places of the process that has this place.
    pub(super) fn process_of(&self, place: usize) -> Option<Places> {
        let mut processes = self.processes.iter().copied();
        processes.find(|&places| holds(places, 1 << place))
    }

    /// The places whose tokens can refuse the transition. Two transitions that share one race for it.
    pub(super) fn deciders(&self, t: usize) -> Places {
        let transition = &self.transitions[t];
        if transition.is_uncontrollable {
            0
        } else {
            transition.preset & !self.env
        }
    }

    pub(super) fn is_forbidden(&self, marking: Places) -> bool {
        marking & self.bad != 0 || self.combinations.iter().any(|&c| holds(marking, c))
    }

    pub(super) fn survey(&self) -> Survey {
        let mut survey = Survey {
            markings: BTreeSet::new(),
            is_safe: true,
            is_finite: true,
        };
        let mut is_on_path = BTreeMap::from([(self.initial, true)]);
        let mut path = vec![(self.initial, members(self.enabled(self.initial)))];
        while let Some((marking, untried)) = path.last_mut() {
            let Some(t) = untried.next() else {
                survey.markings.insert(*marking);
                is_on_path.insert(*marking, false);
                path.pop();
                continue;
            };
            match self.fire(*marking, t).map(|m| (m, is_on_path.get(&m))) {
                None => survey.is_safe = false,
                Some((_, Some(closes_loop))) => survey.is_finite &= !closes_loop,
                Some((next, None)) => {
                    is_on_path.insert(next, true);
                    path.push((next, members(self.enabled(next))));
                }
            }
        }
        survey
    }
}
