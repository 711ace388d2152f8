//! Which learners take part, and whose turn it is.
//!
//! Each learner has a debt: the steps that it has taken, times a weight. The next turn goes to the
//! least debt, so every learner keeps a fixed share of the work at least.

use petrisynth_net::{Meter, RepresentedNet, Stopped};

use crate::game::Game;
use crate::learner::{Copies, Shape, Shaped, Unbounded, Uniformity};
use crate::turn::{Participant, Report};

/// The debt by which each kind of memory starts behind the one before, so that less is tried first.
const HEAD_START: u64 = 10_000_000;

/// The weight of a step, as a rule. The steps that go into confirming a promising candidate weigh 1.
const WEIGHT: u64 = 16;

struct Entry<'a> {
    participant: Participant<'a>,
    /// Each learner of the same shape that stands before it makes its steps weigh four times as much,
    /// up to 64 times.
    shape: Option<Shape>,
    weight: u64,
    debt: u64,
}

pub(crate) struct Schedule<'a> {
    game: &'a Game<'a>,
    /// Those with less memory stand first.
    entries: Vec<Entry<'a>>,
    /// The one that had the last turn.
    current: usize,
}

impl<'a> Schedule<'a> {
    pub(crate) fn new(game: &'a Game<'a>, net: &'a RepresentedNet, strategies_only: bool) -> Self {
        // Where plays are finite the unbounded learner is sure to end, and elsewhere the one of copies.
        let finite = |yes, no| if game.surely_ends { yes } else { no };
        let mut entries = Vec::new();
        let mut add = |participant, shape, rank: u64, factor: u64| {
            entries.push(Entry {
                participant,
                shape,
                weight: WEIGHT * factor,
                debt: HEAD_START * rank,
            });
        };
        let mut shapes = vec![
            (Shape::Memoryless, 1),
            (Shape::LastFiring, finite(4, 1)),
            (Shape::Origin, finite(4, 2)),
        ];
        shapes.extend(game.environment_ends().then_some((Shape::FixedSchedule, 1)));
        for (rank, (shape, factor)) in (0..).zip(shapes) {
            let uniformities = Uniformity::all(net).into_iter().map(Some).chain([None]);
            for uniformity in uniformities {
                let learner = Shaped::new(game, net, shape, uniformity);
                add(Participant::new(learner), Some(shape), rank, factor);
            }
        }
        add(
            Participant::new(Copies::new(game, net)),
            None,
            2,
            finite(6, 2),
        );
        if !strategies_only {
            add(
                Participant::new(Unbounded::new(game)),
                None,
                1,
                finite(1, 3),
            );
        }
        Self {
            game,
            entries,
            current: 0,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether a learner is left whose candidates cannot loop.
    pub(crate) fn has_fixed_schedule(&self) -> bool {
        (self.entries.iter()).any(|entry| entry.shape == Some(Shape::FixedSchedule))
    }

    /// Lets the next learner take a turn of about `steps` at most. With `rest`, a loop of the system
    /// counts as a loss.
    pub(crate) fn give_turn(
        &mut self,
        steps: u64,
        rest: bool,
        meter: &Meter<'_>,
    ) -> Result<Report, Stopped> {
        let bytes = self.entries.iter().map(|entry| entry.participant.bytes());
        meter.set_bytes(bytes.sum::<usize>() as u64);
        // A turn that is likely to be long is paid in advance.
        let due = |&index: &usize| {
            let Entry {
                participant, debt, ..
            } = &self.entries[index];
            debt.saturating_add(participant.forecast().saturating_mul(self.weight(index)))
        };
        let next = (0..self.entries.len()).min_by_key(due);
        self.current = next.expect("a learner is left");
        let (weight, begin) = (self.weight(self.current), meter.spent());
        let entry = &mut self.entries[self.current];
        let report = (entry.participant).take_turn(steps, rest, self.game, meter)?;
        entry.debt += weight * (meter.spent() - begin);
        Ok(report)
    }

    /// Gives most turns to the learners whose candidates cannot loop.
    pub(crate) fn favour_fixed_schedule(&mut self) {
        for entry in &mut self.entries {
            if entry.shape != Some(Shape::FixedSchedule) {
                entry.weight *= 8;
            }
        }
    }

    /// Takes out the learner that had the last turn.
    pub(crate) fn drop_current(&mut self) {
        self.entries.remove(self.current);
    }

    /// Takes out all learners but the one that had the last turn.
    pub(crate) fn drop_others(&mut self) {
        self.entries = vec![self.entries.swap_remove(self.current)];
    }

    fn weight(&self, index: usize) -> u64 {
        let (entry, before) = (&self.entries[index], &self.entries[..index]);
        let is_promising = |entry: &Entry<'_>| entry.participant.is_promising();
        if is_promising(entry) && !before.iter().any(is_promising) {
            return 1;
        }
        let is_rival = |other: &&Entry<'_>| other.shape.is_some() && other.shape == entry.shape;
        entry.weight << (2 * before.iter().filter(is_rival).count().min(3))
    }
}
