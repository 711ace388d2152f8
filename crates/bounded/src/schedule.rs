//! Which learners take part, and whose turn it is.
//!
//! Each learner is charged the steps that it takes, times a weight. So every learner keeps a fixed
//! share of the work at least.

use std::collections::BTreeMap;
use std::time::Instant;

use petrisynth_net::{Control, Meter, Stopped};
use petrisynth_run::Turns;

use crate::learner::{Learner, Properties, Report};
use crate::templates::{Setting, TemplateKind};
use crate::tuning::{HEAD_START, LOOPING_WEIGHT, RIVAL_WEIGHT, RIVALS, WEIGHT};

struct Entry<'a> {
    learner: Learner<'a>,
    kind: TemplateKind,
    weight: u64,
    /// For the statistics.
    task: Control,
}

#[derive(Default)]
pub(crate) struct Schedule<'a> {
    turns: Turns,
    /// By their numbers in `turns`. Those with less memory stand first.
    entries: BTreeMap<usize, Entry<'a>>,
    /// The one that had the last turn.
    current: usize,
}

impl<'a> Schedule<'a> {
    pub(crate) fn new(setting: Setting<'a>) -> Self {
        let Setting { game, options, .. } = setting;
        let column = usize::from(!game.surely_ends) * (1 + usize::from(game.net.has_processes()));
        let mut schedule = Self::default();
        for &kind in TemplateKind::ALL
            .iter()
            .filter(|&&kind| options.tries(kind))
        {
            let share = kind.share();
            for template in kind.templates(setting) {
                if !(options.strategies_only() && template.properties().is_complete) {
                    let is_favoured = template.properties().is_favoured;
                    let entry = Entry {
                        learner: Learner::new(game, template),
                        kind,
                        task: setting
                            .meter
                            .control()
                            .clone()
                            .for_task(&format!("{kind:?}")),
                        weight: WEIGHT
                            * if is_favoured {
                                1
                            } else {
                                share.weights[column]
                            },
                    };
                    let number = schedule.turns.join(HEAD_START * share.rank);
                    schedule.entries.insert(number, entry);
                }
            }
        }
        schedule
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether a learner is left whose template is like that.
    pub(crate) fn has(&self, is_wanted: impl Fn(Properties) -> bool) -> bool {
        (self.entries.values()).any(|entry| is_wanted(entry.learner.properties()))
    }

    /// Lets the next learner take a turn of about `steps` at most. With `rest`, a loop of the system
    /// counts as a loss.
    pub(crate) fn give_turn(
        &mut self,
        steps: u64,
        rest: bool,
        meter: &Meter<'_>,
    ) -> Result<Report, Stopped> {
        let bytes = self.entries.values().map(|entry| entry.learner.bytes());
        let shared = self
            .entries
            .values()
            .next()
            .map_or(0, |entry| entry.learner.game().markings.bytes());
        meter.set_bytes((shared + bytes.sum::<usize>()) as u64);
        // A turn that is likely to be long is paid in advance.
        let advance = |number| match self.entries[&number].learner.forecast() {
            0 => Some(0),
            steps => Some(steps.saturating_mul(self.weight(number))),
        };
        self.current = self.turns.next_by(advance).expect("a learner is left");
        let (weight, begin) = (self.weight(self.current), meter.spent());
        let entry = self.entries.get_mut(&self.current).expect("it has a turn");
        let started = Instant::now();
        let report = entry.learner.take_turn(steps, rest, meter);
        entry.task.record(meter.spent() - begin, started.elapsed());
        (self.turns).charge(self.current, weight * (meter.spent() - begin));
        report
    }

    /// Gives most turns to the learners whose candidates cannot loop.
    pub(crate) fn favour_finite_plays(&mut self) {
        for entry in self.entries.values_mut() {
            if !entry.learner.properties().always_ends {
                entry.weight *= LOOPING_WEIGHT;
            }
        }
    }

    /// Takes out the learner that had the last turn.
    pub(crate) fn drop_current(&mut self) {
        self.turns.leave(self.current);
        self.entries.remove(&self.current);
    }

    /// Takes out all learners that cannot give a refutation.
    pub(crate) fn keep_complete(&mut self) {
        self.entries.retain(|&number, entry| {
            let is_complete = entry.learner.properties().is_complete;
            if !is_complete {
                self.turns.leave(number);
            }
            is_complete
        });
    }

    fn weight(&self, number: usize) -> u64 {
        let entry = &self.entries[&number];
        let before = || self.entries.range(..number).map(|(_, other)| other);
        if entry.learner.is_promising() && !before().any(|other| other.learner.is_promising()) {
            return 1;
        }
        if entry.learner.properties().is_peer {
            let peers = self
                .entries
                .values()
                .filter(|other| other.kind == entry.kind);
            return entry.weight * peers.count().div_ceil(2) as u64;
        }
        let rivals = before().filter(|other| other.kind == entry.kind).count();
        entry.weight * RIVAL_WEIGHT.pow(rivals.min(RIVALS) as u32)
    }
}
