//! Tests the conditions that a finite play can break, by whichever of two methods ends first.
//!
//! The prefix of the unfolding starts. It is small unless tokens learn much about each other: an
//! arbiter that remembers nothing of its `n` clients still has `2^n` causal pasts with different
//! markings. The decision diagram holds those easily, but depends on a good order of the places.
//! So once the prefix is out of proportion to the strategy, the two take turns of growing length,
//! most steps going to the diagram, unless the prefix is only long and not wide. Turns are counted in steps, so the same method wins on every
//! machine.

use petrisynth_net::{Meter, Stopped};
use petrisynth_run::Turns;

use super::deadlock::DeadlockSearch;
use super::diagram::Diagram;
use super::examiner::Examiner;
use super::findings::Findings;
use super::labelling::Labelling;
use super::violation::Violation;
use crate::tuning::{DIAGRAM_SHARE, EXTRA_STEPS, HEAD_START, HEAD_START_PER_TRANSITION};
use crate::unfolding::{Prefix, Unfolder};

/// Records the flaws other than starvation. Gives the prefix if that has been completed.
pub(super) fn examine<'a>(
    labelling: &'a Labelling<'a>,
    diagram: &mut Diagram<'a>,
    findings: &mut Findings,
    meter: &'a Meter<'a>,
) -> Result<Option<Prefix>, Stopped> {
    let examiner = &mut Examiner::new(labelling, findings, meter);
    let mut unfolder = Unfolder::new(labelling.game, labelling.copies.initial(), examiner, meter)?;
    check_sources(labelling, examiner.findings);
    let mut contest = Contest::new(labelling, diagram, meter);
    while !contest.is_settled(Some(unfolder.width()), examiner.findings)? {
        if unfolder.next_size().is_none() {
            let prefix = unfolder.into_prefix();
            if labelling.sources().next().is_none() {
                let mut search = DeadlockSearch::new(&prefix);
                while search.step(labelling.game, findings, meter)?
                    && !contest.is_settled(None, findings)?
                {}
            }
            return Ok(Some(prefix));
        }
        meter.add_nodes(1);
        meter.check()?;
        unfolder.step(examiner)?;
    }
    Ok(None)
}

/// Deals with the transitions that every marking enables.
fn check_sources(labelling: &Labelling<'_>, findings: &mut Findings) {
    let game = labelling.game;
    for t in game.transitions().filter(|&t| game.preset(t).is_empty()) {
        match labelling.only_copy(t, []) {
            Err(violation) => findings.record(violation, Vec::new),
            Ok(copy) => {
                if let Some(&(p, _)) = labelling.strategy.postset(copy).first() {
                    findings.record(Violation::Unsafe(p), || vec![copy, copy]);
                }
            }
        }
    }
}

struct Contest<'a, 'd> {
    diagram: &'d mut Diagram<'a>,
    meter: &'a Meter<'a>,
    /// The strategy's number of transitions.
    size: usize,
    /// The events and branches that the prefix may still take for free.
    head_start: usize,
    turns: Turns,
    /// The numbers that the prefix and the diagram have in `turns`.
    participants: [usize; 2],
    /// The total of steps at which the prefix took up its last piece of work.
    resumed: u64,
    /// The total of steps at which the search for further flaws ends.
    last_step: u64,
}

impl<'a, 'd> Contest<'a, 'd> {
    fn new(labelling: &Labelling<'_>, diagram: &'d mut Diagram<'a>, meter: &'a Meter<'a>) -> Self {
        let (mut turns, size) = (Turns::default(), labelling.strategy.transition_count());
        Self {
            diagram,
            meter,
            size,
            head_start: HEAD_START_PER_TRANSITION * size + HEAD_START,
            participants: [turns.join(0), turns.join(0)],
            turns,
            resumed: 0,
            last_step: u64::MAX,
        }
    }

    /// Called between two steps on the prefix. Gives the diagram its turn if that is due, and says
    /// whether the check can end. A prefix that still grows has a `width`.
    fn is_settled(
        &mut self,
        width: Option<usize>,
        findings: &mut Findings,
    ) -> Result<bool, Stopped> {
        let (steps, [prefix, diagram]) = (self.meter.spent(), self.participants);
        if !findings.is_empty() {
            self.last_step = self.last_step.min(2 * steps + EXTRA_STEPS);
            return Ok(findings.is_full() || steps > self.last_step);
        }
        let taken = steps - std::mem::replace(&mut self.resumed, steps);
        self.head_start = self.head_start.saturating_sub(1);
        if self.head_start == 0 {
            self.turns.charge(
                prefix,
                match width.is_some_and(|width| width <= self.size) {
                    true => taken / DIAGRAM_SHARE,
                    false => taken * DIAGRAM_SHARE,
                },
            );
        }
        if self.turns.next() == Some(prefix) {
            return Ok(false);
        }
        let ended = (self.meter).within(steps, || self.diagram.check_safety(findings))?;
        self.resumed = self.meter.spent();
        self.turns.charge(diagram, self.resumed - steps);
        Ok(ended.is_some() || !findings.is_empty())
    }
}
