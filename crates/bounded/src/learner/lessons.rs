//! The SAT side of a learner: it takes counterexamples, and proposes candidates that avoid them.

use std::ops::Range;

use petrisynth_net::{Meter, Stopped};
use petrisynth_sat::{Lit, Sat};

use super::News;
use super::clauses::rule_out;
use super::template::{Properties, Space, Template};
use crate::counterexample::{Counterexample, Fault};
use crate::game::Game;
use crate::search::Demands;

/// What counterexamples have taught about the strategies of a template.
///
/// Those of a complete template have to end as a refutation, in which stuck tokens, unsafe plays and
/// endless plays cannot stand. It learns nothing from the last, and the clauses of the first two hang
/// on an assumption each. When no candidate is left it gives those up, one after the other, and goes
/// on until plays that really lose have taken their place.
pub(super) struct Lessons<'a, T: ?Sized> {
    game: &'a Game<'a>,
    pub(super) space: Space<T>,
    pub(super) properties: Properties,
    /// The assumptions, until they are given up. For other templates they always hold.
    foresight: Option<Lit>,
    safety: Option<Lit>,
    /// A further one, which is given up with the first: that symmetries are broken.
    order: Option<Lit>,
    /// Whether the last search for a candidate has not come to an end.
    is_slow: bool,
    /// The counterexamples that will be needed again, for a wider template or for a refutation.
    pub(super) kept: Vec<Counterexample>,
    kept_bytes: usize,
    /// Those of them that the solver does not have yet.
    unwritten: Range<usize>,
    /// Whether the template has yet to prepare the solver.
    is_new: bool,
}

impl<'a, T: Template + ?Sized> Lessons<'a, T> {
    pub(super) fn new(game: &'a Game<'a>, template: Box<T>) -> Self {
        let (properties, mut space) = (template.properties(), Space::new(template));
        let [foresight, safety] = [(); 2].map(|()| match properties.is_complete {
            true => Some(space.sat.variable()),
            false => Some(space.sat.truth()),
        });
        Self {
            game,
            space,
            properties,
            foresight,
            safety,
            order: None,
            is_slow: false,
            kept: Vec::new(),
            kept_bytes: 0,
            unwritten: 0..0,
            is_new: true,
        }
    }

    /// Gives up both assumptions before any clause hangs on them.
    pub(super) fn assume_nothing(&mut self) {
        (self.foresight, self.safety) = (None, None);
    }

    /// What counts against a candidate.
    pub(super) fn demands(&self, rest: bool) -> Demands {
        Demands {
            safety: self.safety.is_some(),
            rest,
            foresight: self.foresight.is_some(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.space.sat.bytes() + self.space.template.bytes() + self.kept_bytes
    }

    /// Looks for a candidate that no counterexample rules out. Gives news only if there is none.
    pub(super) fn propose(&mut self, meter: &Meter<'_>) -> Result<Option<News>, Stopped> {
        if std::mem::take(&mut self.is_new) {
            self.space.template.prepare(&mut self.space.sat);
            meter.charge(5 * self.space.sat.size())?;
        }
        while let Some(index) = self.unwritten.clone().next() {
            let truth = self.space.sat.truth();
            rule_out(&self.kept[index], truth, &mut self.space, self.game, meter)?;
            self.unwritten.start += 1;
            meter.spend(0)?;
        }
        if self.foresight.is_some() {
            self.break_symmetries(meter)?;
        }
        self.is_slow = true;
        let own = [self.foresight, self.safety, self.order]
            .into_iter()
            .flatten();
        let has_model = (self.space).solve(own.filter(|_| self.properties.is_complete), meter)?;
        self.is_slow = false;
        let Space { sat, template } = &mut self.space;
        let news = if has_model {
            return Ok(None);
        } else if let Some(copies) = template.widen(sat) {
            debug_assert!(self.properties.widens && !self.properties.is_complete);
            (*sat, self.unwritten, self.is_new) = (Sat::new(), 0..self.kept.len(), true);
            (self.foresight, self.safety) = (Some(sat.truth()), Some(sat.truth()));
            News::TooFewCopies(copies)
        } else if !self.properties.is_complete {
            match template.loses_nothing() {
                true => News::Lost,
                false => News::Exhausted,
            }
        } else if let Some(given_up) = self.foresight.take().or_else(|| self.safety.take()) {
            sat.add([!given_up]);
            let order = self.order.take();
            let by_symmetry = order.is_some_and(|order| sat.blames(order));
            order.inspect(|&order| sat.add([!order]));
            News::NoStrategy { by_symmetry }
        } else {
            News::Refuted(std::mem::take(&mut self.kept))
        };
        Ok(Some(news))
    }

    /// Two orders may pick different strategies of an orbit, so a new one replaces the old.
    fn break_symmetries(&mut self, meter: &Meter<'_>) -> Result<(), Stopped> {
        let Space { sat, template } = &mut self.space;
        let size = sat.size();
        let order = template.break_symmetries(sat, self.is_slow);
        if let Some(old) = order.and_then(|order| self.order.replace(order)) {
            sat.add([!old]);
        }
        meter.charge(10 * (sat.size() - size))
    }

    /// Rules out all candidates that lose this play in this way.
    pub(super) fn learn(&mut self, lost: Counterexample, meter: &Meter<'_>) -> Result<(), Stopped> {
        let Properties {
            widens,
            is_complete,
            ..
        } = self.properties;
        let condition = match lost.fault {
            Fault::Stuck { .. } => self.foresight,
            Fault::Unsafe => self.safety,
            Fault::Starvation | Fault::SystemLoop if is_complete => None,
            _ => Some(self.space.sat.truth()),
        };
        let Some(condition) = condition else {
            return Ok(());
        };
        let written = rule_out(&lost, condition, &mut self.space, self.game, meter);
        if widens || is_complete && lost.fault.is_losing_marking() {
            self.kept_bytes += 100 + size_of_val(lost.play.steps());
            self.kept.push(lost);
        }
        written
    }
}
