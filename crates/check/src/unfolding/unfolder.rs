//! Builds the prefix, and on the way tests every condition that forbids a set of concurrent tokens.
//!
//! Events are followed in an adequate order. One whose past leads to a marking that an earlier past
//! led to is a cut-off, and gets no postset. The least configuration that reaches a marking holds no
//! cut-off, so every reachable marking is a cut of the prefix, and every firing that it enables is an
//! event. The order is adequate only while markings are safe, which is enough to reach the least
//! unsafe one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ahash::HashSet;
use petrisynth_net::{Meter, PtNet, Stopped, Token, TransitionId};

use super::cosets::Partners;
use super::order::{Effect, Rank, effect};
use super::prefix::{ConditionId, Conditions, Event, EventId, Prefix};
use super::subject::{Loss, Scene, Subject, Tokens};

/// An event that has not been followed yet. The first two fields order them.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Extension {
    rank: Rank,
    event: EventId,
    made: Tokens,
    effect: Effect,
}

/// A growing prefix. Firings that take no token are left to the caller.
#[derive(Debug)]
pub struct Unfolder<'a> {
    game: &'a PtNet,
    meter: &'a Meter<'a>,
    prefix: Prefix,
    extensions: BinaryHeap<Reverse<Extension>>,
    /// The markings that the pasts of the followed events lead to.
    effects: HashSet<Effect>,
    partners: Partners,
    /// Scratch memory, for events and for conditions.
    marks: [Vec<bool>; 2],
}

impl<'a> Unfolder<'a> {
    /// Starts with the initial tokens, which are in ascending order.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn new(
        game: &'a PtNet,
        initial: &[Token],
        subject: &mut impl Subject,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stopped> {
        meter.work(game.place_count())?;
        let mut unfolder = Self {
            game,
            meter,
            prefix: Prefix::default(),
            extensions: BinaryHeap::new(),
            effects: HashSet::from_iter([Effect::default()]),
            partners: Partners::new(game),
            marks: Default::default(),
        };
        if let Some(empty) = (game.combinations()).find(|&c| game.combination(c).is_empty()) {
            subject.report(Loss::Combination(empty), unfolder.prefix.scene(&[]));
        }
        if unfolder.examine(None, initial, &[], subject) {
            unfolder.add_conditions(None, initial, &[], subject)?;
        }
        Ok(unfolder)
    }

    /// The prefix so far.
    pub fn prefix(&self) -> &Prefix {
        &self.prefix
    }

    /// The prefix, by value.
    pub fn into_prefix(self) -> Prefix {
        self.prefix
    }

    /// The size of the past of the event that is followed next. There is none if the prefix is complete.
    pub fn next_size(&self) -> Option<usize> {
        (self.extensions.peek()).map(|Reverse(next)| next.rank.size)
    }

    /// The number of events that wait to be followed.
    pub(crate) fn width(&self) -> usize {
        self.extensions.len()
    }

    /// Follows the next event, if there is one.
    ///
    /// # Errors
    ///
    /// If the meter stops the work. The prefix can then not be completed.
    pub fn step(&mut self, subject: &mut impl Subject) -> Result<(), Stopped> {
        let Some(Reverse(next)) = self.extensions.pop() else {
            return Ok(());
        };
        self.meter.release(next.rank.bytes());
        let (id, event) = (next.event, self.prefix.event(next.event));
        if event.is_cut_off {
            return Ok(());
        }
        let concurrent = self.prefix.concurrent_with(&event.preset, self.meter)?;
        (self.meter).spend(30 + concurrent.len() + next.effect.len())?;
        if self.examine(Some(event), &next.made, &concurrent, subject)
            && self.effects.insert(next.effect)
        {
            return self.add_conditions(Some(id), &next.made, &concurrent, subject);
        }
        self.prefix.cut_off(id);
        Ok(())
    }

    /// Reports what is wrong with the tokens that an event makes, or with the initial ones. Says whether
    /// to go on from them.
    fn examine<S: Subject>(
        &self,
        event: Option<&Event>,
        made: &[Token],
        concurrent: &[ConditionId],
        subject: &mut S,
    ) -> bool {
        let on_place = |other: Token| {
            let first = made.partition_point(|new| new.place() < other.place());
            let namesakes = made[first..].iter().copied();
            namesakes.take_while(move |new| new.place() == other.place())
        };
        let second = concurrent.iter().flat_map(|&c| {
            let old = self.prefix.token(c);
            on_place(old).map(move |new| (Loss::Unsafe([old, new]), Some(c)))
        });
        let twins = made
            .windows(2)
            .filter(|two| two[0].place() == two[1].place());
        let twins = twins.map(|two| (Loss::Unsafe([two[0], two[1]]), None));
        let bad = made.iter().filter(|new| self.game.is_bad(new.place()));
        let bad = bad.map(|&new| (Loss::BadPlace(new), None));
        for (loss, beside) in second.chain(twins).chain(bad) {
            let preset = event.iter().flat_map(|event| &event.preset).copied();
            let conditions: Conditions = preset.chain(beside).collect();
            let then = event.map(|event| event.transition);
            let scene = self.prefix.scene(&conditions);
            subject.report(loss, Scene { then, ..scene });
            if !S::FOLLOWS_LOSSES || subject.is_done() {
                return false;
            }
        }
        true
    }

    /// Adds a postset, or the initial conditions. Each set of conditions is looked at once, when its
    /// newest is added.
    fn add_conditions(
        &mut self,
        producer: Option<EventId>,
        tokens: &[Token],
        concurrent: &[ConditionId],
        subject: &mut impl Subject,
    ) -> Result<(), Stopped> {
        let new = (self.prefix).add_conditions(producer, tokens, concurrent, self.meter)?;
        self.partners.reset(&self.prefix, concurrent);
        for newest in new {
            self.find_combinations(newest, subject)?;
            self.find_events(newest, subject)?;
            self.partners.insert(&self.prefix, newest);
        }
        Ok(())
    }

    fn find_combinations(
        &self,
        newest: ConditionId,
        subject: &mut impl Subject,
    ) -> Result<(), Stopped> {
        let (game, prefix, meter) = (self.game, &self.prefix, self.meter);
        let combinations = game.combinations_with(prefix.token(newest).place());
        meter.spend(combinations.len())?;
        for &combination in combinations {
            let wanted = (game.combination(combination), newest);
            if let Some(mut cosets) = self.partners.cosets(prefix, wanted, |_| true, meter)?
                && let Some(marked) = cosets.next(prefix, meter)?
            {
                subject.report(Loss::Combination(combination), prefix.scene(&marked));
            }
        }
        Ok(())
    }

    fn find_events(
        &mut self,
        newest: ConditionId,
        subject: &mut impl Subject,
    ) -> Result<(), Stopped> {
        let (game, meter) = (self.game, self.meter);
        let allowed = subject.allowed(self.prefix.token(newest))?;
        meter.spend(allowed.len())?;
        for &t in allowed.iter() {
            let (wanted, allows) = ((game.preset(t), newest), |token| subject.allows(token, t));
            let Some(mut cosets) = self.partners.cosets(&self.prefix, wanted, allows, meter)?
            else {
                continue;
            };
            while !subject.is_done()
                && let Some(preset) = cosets.next(&self.prefix, meter)?
            {
                if let Some((name, made)) = subject.fire(t, self.prefix.scene(&preset))? {
                    self.add_event(name, preset, made, subject)?;
                }
            }
        }
        Ok(())
    }

    fn add_event<S: Subject>(
        &mut self,
        name: TransitionId,
        preset: Conditions,
        made: Tokens,
        subject: &mut S,
    ) -> Result<(), Stopped> {
        let rival = self.find_race(name, &preset, subject)?;
        self.meter
            .allocate(2 * size_of::<Event>() + 12 * preset.len());
        let event = self.prefix.add_event(name, preset);
        if !S::FOLLOWS_LOSSES
            && let Some(rival) = rival
        {
            self.prefix.cut_off(rival);
            self.prefix.cut_off(event);
            return Ok(());
        }
        let (prefix, [seen, is_taken]) = (&self.prefix, &mut self.marks);
        let mut past = prefix.past(&prefix.event(event).preset, seen);
        past.push(event);
        let (rank, effect) = (
            Rank::new(prefix, &past),
            effect(prefix, &past, &made, is_taken),
        );
        (self.meter).allocate(2 * size_of::<Extension>() + rank.bytes() + size_of_val(&*effect));
        self.extensions.push(Reverse(Extension {
            rank,
            event,
            made,
            effect,
        }));
        self.meter.spend(40 + 3 * past.len())
    }

    /// Reports the first event that races with a new firing, if there is one, and gives it.
    fn find_race(
        &self,
        name: TransitionId,
        preset: &[ConditionId],
        subject: &mut impl Subject,
    ) -> Result<Option<EventId>, Stopped> {
        let prefix = &self.prefix;
        let contested = (preset.iter()).filter(|&&c| !self.game.is_env(prefix.token(c).place()));
        let takers = |&c| prefix.consumers(c).iter().map(move |&event| (event, c));
        let mut rivals: Vec<_> = contested.flat_map(takers).collect();
        self.meter.spend(2 * rivals.len())?;
        rivals.sort_by_key(|&(event, _)| event);
        rivals.dedup_by_key(|&mut (event, _)| event);
        let can_race =
            |event| subject.can_race(name) && subject.can_race(prefix.event(event).transition);
        let is_enabled =
            |&(event, _): &(EventId, _)| can_race(event) && prefix.is_enabled_beside(event, preset);
        let Some((rival, shared)) = rivals.into_iter().find(is_enabled) else {
            return Ok(None);
        };
        let other = prefix.event(rival);
        let pair = [other.transition.min(name), other.transition.max(name)];
        let both = [&other.preset[..], preset].concat();
        subject.report(Loss::Race(prefix.token(shared), pair), prefix.scene(&both));
        Ok(Some(rival))
    }
}
