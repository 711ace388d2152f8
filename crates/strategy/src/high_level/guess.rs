//! The template that the learner is given: a memory, and a vocabulary in which to ask about it.
//!
//! A token's *situation* before a transition is all that it may decide by: its high-level place, the
//! high-level transition, the shape of its memory, and the vocabulary's answers about its own
//! colours, those that it remembers and those of the mode. So `Told(c1, c2)` before `a(c1, c2)` and
//! `Told(c3, c1)` before `a(c3, c1)` are in one situation, and one decision serves a whole orbit.

use ahash::{AHashMap, RandomState};
use indexmap::{IndexMap, IndexSet};
use petrisynth_bounded::learning::{self, BLANK, Learner, Memories, Properties, Template, hash};
use petrisynth_net::arcs::places;
use petrisynth_net::{Colour, Meter, PlaceId, PtNet, Stopped, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};
use smallvec::SmallVec;

use super::memory::{Memory, Tokens, Value, Values};
use super::vocabulary::Vocabulary;

/// Situations, each with the answer that a token has to give.
pub(super) type Needs = Vec<(u64, bool)>;

/// What the tokens can see, with a variable for each situation that has come up.
pub(super) struct View<'a> {
    pub(super) memory: Memory<'a>,
    pub(super) vocabulary: &'a Vocabulary<'a>,
    pub(super) needs: Needs,
    /// The values that tokens have had, by their numbers. The first are those of the start.
    known: IndexSet<Values, RandomState>,
    variables: AHashMap<u64, Lit>,
}

impl<'a> View<'a> {
    pub(super) fn new(memory: Memory<'a>, vocabulary: &'a Vocabulary<'a>) -> Self {
        Self {
            memory,
            vocabulary,
            needs: Vec::new(),
            known: IndexSet::from_iter([Values::new()]),
            variables: AHashMap::new(),
        }
    }

    fn says_yes(&self, model: &Sat, place: PlaceId, values: &[Value], t: TransitionId) -> bool {
        let variable = self.variables.get(&self.situation(place, values, t));
        variable.is_some_and(|&variable| model.holds(variable))
    }

    /// A hash of the situation. If two shared one, that would only narrow the search.
    fn situation(&self, place: PlaceId, values: &[Value], t: TransitionId) -> u64 {
        let net = self.memory.game.net;
        let ((place, own), (t, mode)) = (net.place_origin(place), net.transition_origin(t));
        let mut words = SmallVec::<[usize; 32]>::from_slice(&[place.index(), t.index()]);
        words.push(values.len());
        words.extend(values.iter().map(|value| match value {
            Value::Unknown => 0,
            Value::Colour(_) => 1,
            Value::Fired(witness) => 2 + witness.index(),
        }));
        let remembered = values.iter().filter_map(|value| value.colour());
        let seen = (0..mode.len()).filter(|&at| self.memory.game.shows(t, at));
        let colours = own
            .iter()
            .copied()
            .chain(seen.map(|at| mode[at]))
            .chain(remembered);
        let colours: SmallVec<[Colour; 8]> = colours.collect();
        (self.vocabulary).describe(&colours, values.is_empty(), &mut words);
        hash(words)
    }

    /// What tokens have to say for these plays to happen without a race, as far as single tokens decide
    /// that. A situation in which they say both yes and no is left out, or if `is_strict` gives `None`.
    pub(super) fn needs_of(
        &self,
        plays: &[Vec<TransitionId>],
        is_strict: bool,
        meter: &Meter<'_>,
    ) -> Result<Option<Needs>, Stopped> {
        let (net, mut needs) = (
            self.memory.game.pt,
            IndexMap::<_, _, RandomState>::default(),
        );
        for play in plays {
            let mut tokens = self.memory.initial();
            for &t in play {
                meter.work(15 * (net.preset(t).len() + net.postset(t).len()))?;
                for place in deciding_places(net, t) {
                    let is_decided_here = |&(other, _): &(PlaceId, u32)| {
                        other == place || net.is_env(other) && tokens.contains_key(&other)
                    };
                    meter.work(2 * net.consumers(place).len())?;
                    for &u in net.consumers(place) {
                        if u == t
                            || !net.is_uncontrollable(u)
                                && net.preset(u).iter().all(is_decided_here)
                        {
                            meter.work(10)?;
                            let situation = self.situation(place, &tokens[&place], u);
                            let answer = needs.entry(situation).or_insert(Some(u == t));
                            *answer = answer.filter(|&yes| yes == (u == t));
                            if is_strict && answer.is_none() {
                                return Ok(None);
                            }
                        }
                    }
                }
                self.memory.fire(&mut tokens, t);
            }
        }
        let agreed = needs
            .into_iter()
            .filter_map(|(situation, yes)| Some((situation, yes?)));
        Ok(Some(agreed.collect()))
    }
}

impl Template for View<'_> {
    fn properties(&self) -> Properties {
        Properties {
            is_small: true,
            widens: true,
            ..Properties::default()
        }
    }

    fn remember(&mut self, _: &Sat, t: TransitionId, inputs: &[learning::Memory]) -> Memories {
        let number = |&(place, _): &(PlaceId, u32)| {
            let taken = |at: usize| &self.known[inputs[at] as usize][..];
            let values = self.memory.made(t, taken, place);
            match values.is_empty() {
                true => BLANK,
                false => self.known.insert_full(values).0 as learning::Memory,
            }
        };
        self.memory.game.pt.postset(t).iter().map(number).collect()
    }

    fn allows(&self, model: &Sat, token: Token, t: TransitionId) -> bool {
        self.says_yes(
            model,
            token.place(),
            &self.known[token.memory() as usize],
            t,
        )
    }

    fn permission(&mut self, sat: &mut Sat, token: Token, t: TransitionId) -> Lit {
        let situation = self.situation(token.place(), &self.known[token.memory() as usize], t);
        *self
            .variables
            .entry(situation)
            .or_insert_with(|| sat.variable())
    }

    fn declare_assumptions(&mut self, sat: &mut Sat) {
        for &(situation, _) in &self.needs {
            self.variables
                .entry(situation)
                .or_insert_with(|| sat.variable());
        }
    }

    fn assumptions(&self) -> Vec<Lit> {
        let literal = |(situation, yes): &(u64, bool)| match yes {
            true => self.variables[situation],
            false => !self.variables[situation],
        };
        self.needs.iter().map(literal).collect()
    }
}

/// The learner's last candidate.
#[derive(Clone, Copy)]
pub(super) struct Guess<'a> {
    view: &'a View<'a>,
    model: &'a Sat,
}

impl<'a> Guess<'a> {
    pub(super) fn of<'v: 'a>(learner: &'a Learner<'_, View<'v>>) -> Self {
        let (view, model) = (learner.template(), learner.model());
        Self { view, model }
    }

    pub(super) fn memory(self) -> &'a Memory<'a> {
        &self.view.memory
    }

    pub(super) fn vocabulary(self) -> &'a Vocabulary<'a> {
        self.view.vocabulary
    }

    /// Whether a token with these values allows the transition, as it does if it has no say.
    pub(super) fn allows(self, place: PlaceId, values: &[Value], t: TransitionId) -> bool {
        let (net, view) = (self.memory().game.pt, self.view);
        !net.can_refuse(place, t) || view.says_yes(self.model, place, values, t)
    }

    /// Whether the transition is enabled, and all its tokens allow it.
    pub(super) fn fires(self, tokens: &Tokens, t: TransitionId) -> bool {
        let preset = self.memory().game.pt.preset(t).iter();
        preset
            .clone()
            .all(|(p, n)| *n == 1 && tokens.contains_key(p))
            && preset.clone().all(|(p, _)| self.allows(*p, &tokens[p], t))
    }
}

/// The places in the preset whose tokens have a say.
fn deciding_places(net: &PtNet, t: TransitionId) -> impl Iterator<Item = PlaceId> {
    places(net.preset(t)).filter(move |&place| net.can_refuse(place, t))
}
