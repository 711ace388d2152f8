//! Builds a complete finite prefix of the strategy's unfolding, and on the way tests every
//! condition except deadlock.
//!
//! Events are added in the total adequate order of Esparza, Römer and Vogler. One whose history
//! leads to a marking that an earlier history led to is a cut-off, and gets no postset. The least
//! configuration that reaches a marking holds no cut-off, so every reachable marking is a cut of
//! the prefix, and every transition that it enables is an event. The order is adequate only while
//! markings are safe, which is enough to reach the least unsafe one.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::prefix::{ConditionId, Event, EventId, Prefix};
use super::presets::Partners;
use super::{Budget, Halt, Labelling, Violation};

pub(super) fn unfold(labelling: &Labelling<'_>, budget: &mut Budget<'_>) -> Result<Prefix, Halt> {
    let mut unfolder = Unfolder {
        labelling,
        prefix: Prefix::default(),
        extensions: BinaryHeap::new(),
        effects: HashSet::from([Box::default()]),
        events_by_label: HashMap::new(),
        is_game_unsafe: false,
        partners: Partners::new(labelling.game.place_count()),
        seen: Vec::new(),
        balance: vec![0; labelling.strategy.place_count()],
    };
    let strategy = labelling.strategy;
    let marked = strategy
        .places()
        .filter(|&p| strategy.initial_tokens(p) > 0);
    unfolder.add_conditions(None, &marked.collect::<Vec<_>>(), &[], budget)?;
    check_sources(labelling)?;
    while let Some(Reverse(extension)) = unfolder.extensions.pop() {
        budget.count_node()?;
        budget.release(extension.bytes());
        unfolder.add_event(extension, budget)?;
    }
    Ok(unfolder.prefix)
}

/// Deals with the transitions that have an empty preset, which never become events.
fn check_sources(labelling: &Labelling<'_>) -> Result<(), Halt> {
    let game = labelling.game;
    for t in game.transitions().filter(|&t| game.preset(t).is_empty()) {
        let copy = only_copy(labelling, t, &[]).map_err(|v| Halt::Broken(v, Vec::new()))?;
        if let Some(&(p, _)) = labelling.strategy.postset(copy).first() {
            return Err(Halt::Broken(Violation::Unsafe(p), vec![copy, copy]));
        }
    }
    Ok(())
}

/// The strategy's one transition for the game's `t` at a preset where no token refuses it.
fn only_copy(
    labelling: &Labelling<'_>,
    t: TransitionId,
    preset: &[(PlaceId, u32)],
) -> Result<TransitionId, Violation> {
    match *labelling.copies(t, preset) {
        [] => Err(Violation::UnjustifiedRefusal(t)),
        [copy] => Ok(copy),
        [first, second, ..] => Err(Violation::SharedLabel([first, second])),
    }
}

/// An event that is not in the prefix yet. The first three fields describe its history, itself
/// included, and their derived order is the adequate one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Extension {
    size: usize,
    /// The transitions, sorted.
    parikh: Box<[TransitionId]>,
    /// The transitions with their depths, sorted. The last is this event's.
    foata: Box<[(u32, TransitionId)]>,
    transition: TransitionId,
    depth: u32,
    preset: Box<[ConditionId]>,
}

impl Extension {
    fn new(
        prefix: &Prefix,
        transition: TransitionId,
        preset: &[ConditionId],
        seen: &mut Vec<bool>,
    ) -> Self {
        let history = prefix.history(preset, seen);
        let events = history.iter().map(|&e| prefix.event(e));
        let mut foata: Vec<_> = events.map(|e| (e.depth, e.transition)).collect();
        foata.sort_unstable();
        let depth = foata.last().map_or(0, |&(depth, _)| depth) + 1;
        foata.push((depth, transition));
        let mut parikh: Box<[_]> = foata.iter().map(|&(_, t)| t).collect();
        parikh.sort_unstable();
        Self {
            size: foata.len(),
            parikh,
            foata: foata.into(),
            transition,
            depth,
            preset: preset.into(),
        }
    }

    fn bytes(&self) -> usize {
        2 * size_of::<Self>()
            + size_of_val(&*self.parikh)
            + size_of_val(&*self.foata)
            + size_of_val(&*self.preset)
    }
}

/// How a marking differs from the initial one: the places whose counts changed, sorted.
type Effect = Box<[(PlaceId, i32)]>;

/// The effect of firing `transitions`. `balance` is scratch memory, all zero before and after.
fn effect(net: &PtNet, transitions: &[TransitionId], balance: &mut [i32]) -> Effect {
    let mut touched = Vec::new();
    for &t in transitions {
        for (arcs, change) in [(net.preset(t), -1), (net.postset(t), 1)] {
            for &(p, _) in arcs {
                balance[p.index()] += change;
                touched.push(p);
            }
        }
    }
    let mut effect: Vec<_> = (touched.into_iter())
        .map(|p| (p, std::mem::take(&mut balance[p.index()])))
        .filter(|&(_, change)| change != 0)
        .collect();
    effect.sort_unstable();
    effect.into()
}

struct Unfolder<'a> {
    labelling: &'a Labelling<'a>,
    prefix: Prefix,
    extensions: BinaryHeap<Reverse<Extension>>,
    /// The markings that the histories of the events so far lead to.
    effects: HashSet<Effect>,
    events_by_label: HashMap<TransitionId, Vec<EventId>>,
    /// Whether two concurrent conditions so far copy the same place of the game.
    is_game_unsafe: bool,
    partners: Partners,
    seen: Vec<bool>,
    balance: Vec<i32>,
}

impl Unfolder<'_> {
    fn add_event(&mut self, extension: Extension, budget: &mut Budget<'_>) -> Result<(), Halt> {
        let strategy = self.labelling.strategy;
        let concurrent = self.prefix.concurrent_with(&extension.preset, budget)?;
        self.check_determinism(&extension, &concurrent, budget)?;

        let effect = effect(strategy, &extension.parikh, &mut self.balance);
        let bytes = 2 * size_of::<Effect>() + size_of_val(&*effect);
        let is_cut_off = !self.effects.insert(effect);
        let transition = extension.transition;
        let event = Event {
            transition,
            preset: extension.preset,
            postset: 0..0,
            depth: extension.depth,
            is_cut_off,
        };
        let e = self.prefix.add_event(event, budget);
        let label = self.labelling.transition(transition);
        self.events_by_label.entry(label).or_default().push(e);
        if is_cut_off {
            return Ok(());
        }
        budget.allocate(bytes);
        let places: Vec<_> = strategy.postset(transition).iter().map(|a| a.0).collect();
        self.add_conditions(Some(e), &places, &concurrent, budget)
    }

    /// Looks for an earlier event that can be enabled together with the new one, and must not be.
    fn check_determinism(
        &self,
        new: &Extension,
        concurrent: &[ConditionId],
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        let (labelling, prefix) = (self.labelling, &self.prefix);
        let mut forbid =
            |others: &[EventId], violation: &dyn Fn([TransitionId; 2]) -> Violation| {
                budget.spend(others.len())?;
                let fits = |c| concurrent.binary_search(c).is_ok() || new.preset.contains(c);
                let mut others = others.iter().map(|&e| prefix.event(e));
                match others.find(|other| other.preset.iter().all(fits)) {
                    Some(other) => Err(prefix.broken(
                        violation([other.transition, new.transition]),
                        &[&other.preset[..], &new.preset[..]].concat(),
                    )),
                    None => Ok(()),
                }
            };
        for condition in new.preset.iter().map(|&c| prefix.condition(c)) {
            let place = condition.place;
            if !labelling.is_env(place) {
                forbid(&condition.consumers, &|transitions| {
                    Violation::Nondeterminism { place, transitions }
                })?;
            }
        }
        // While the game's markings are safe, enabled transitions with one label have one preset,
        // which `only_copy` has ruled out.
        let label = labelling.transition(new.transition);
        match self.events_by_label.get(&label) {
            Some(namesakes) if self.is_game_unsafe => forbid(namesakes, &Violation::SharedLabel),
            _ => Ok(()),
        }
    }

    /// Adds a postset, or the initial conditions, and queues the events that it makes possible.
    fn add_conditions(
        &mut self,
        producer: Option<EventId>,
        places: &[PlaceId],
        concurrent: &[ConditionId],
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        let labelling = self.labelling;
        let new = (self.prefix).add_conditions(producer, places, concurrent, budget)?;
        self.partners.clear();
        for &c in concurrent {
            let label = labelling.place(self.prefix.condition(c).place);
            self.partners.insert(label, c);
        }
        for (c, &place) in new.zip(places) {
            let prefix = &self.prefix;
            if labelling.is_bad(place) {
                return Err(prefix.broken(Violation::BadPlace(place), &[c]));
            }
            let label = labelling.place(place);
            let namesakes = self.partners.with_label(label);
            self.is_game_unsafe |= !namesakes.is_empty();
            if let Some(&twin) = (namesakes.iter()).find(|&&d| prefix.condition(d).place == place) {
                return Err(prefix.broken(Violation::Unsafe(place), &[twin, c]));
            }
            self.queue_extensions(c, budget)?;
            self.partners.insert(label, c);
        }
        Ok(())
    }

    fn queue_extensions(
        &mut self,
        newest: ConditionId,
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        let (labelling, prefix) = (self.labelling, &self.prefix);
        for &t in labelling.allowed(prefix.condition(newest).place) {
            let queue = |preset: &[ConditionId], budget: &mut Budget<'_>| {
                let mut arcs: Vec<_> =
                    (preset.iter().map(|&c| (prefix.condition(c).place, 1))).collect();
                arcs.sort_unstable();
                let copy = only_copy(labelling, t, &arcs).map_err(|v| prefix.broken(v, preset))?;
                let extension = Extension::new(prefix, copy, preset, &mut self.seen);
                budget.allocate(extension.bytes());
                budget.spend(4 * extension.size)?;
                self.extensions.push(Reverse(extension));
                Ok(())
            };
            (self.partners).for_each_preset((labelling, prefix), (t, newest), budget, queue)?;
        }
        Ok(())
    }
}
