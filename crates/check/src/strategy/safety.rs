//! Tests the conditions that a finite play can break, by whichever of two methods ends first.
//!
//! The prefix of the unfolding starts. It is small unless tokens learn much about each other: an
//! arbiter that remembers nothing of its `n` clients still has `2^n` causal pasts with different
//! markings. The decision diagram holds those easily, but depends on a good order of the places.
//! So once the prefix is out of proportion to the strategy, the two take turns of growing length,
//! three parts in four going to the diagram. Turns are counted in steps, so the same method wins
//! on every machine.

use petrisynth_net::{Meter, Stopped};

use super::diagram::Diagram;
use super::findings::Findings;
use super::labelling::Labelling;
use super::unfolding::{DeadlockSearch, Prefix, Unfolder};
use super::violation::Violation;

/// The steps that are spent on further flaws, beyond as many again as the first one took.
const EXTRA_STEPS: u64 = 1 << 14;

/// Records the flaws other than starvation. Gives the prefix if that has been completed.
pub(super) fn examine<'a>(
    labelling: &'a Labelling<'a>,
    diagram: &mut Diagram<'a>,
    findings: &mut Findings,
    meter: &'a Meter<'a>,
) -> Result<Option<Prefix>, Stopped> {
    let mut unfolder = Unfolder::new(labelling, findings, meter)?;
    check_empty_bags(labelling, findings);
    let mut turns = Turns {
        diagram,
        meter,
        head_start: 4 * labelling.strategy.transition_count() + 256,
        next_turn: 0,
        last_step: u64::MAX,
    };
    loop {
        if turns.is_settled(findings)? {
            return Ok(None);
        } else if !unfolder.step(findings)? {
            break;
        }
    }
    let prefix = unfolder.into_prefix();
    if labelling.sources().next().is_none() {
        let mut search = DeadlockSearch::new(&prefix);
        while search.step(labelling, findings, meter)? && !turns.is_settled(findings)? {}
    }
    Ok(Some(prefix))
}

/// Deals with the presets and forbidden combinations that every marking holds.
fn check_empty_bags(labelling: &Labelling<'_>, findings: &mut Findings) {
    let game = labelling.game;
    if let Some(empty) = game
        .combinations()
        .find(|&c| game.combination(c).is_empty())
    {
        findings.record(Violation::Combination(empty), Vec::new);
    }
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

struct Turns<'a, 'd> {
    diagram: &'d mut Diagram<'a>,
    meter: &'a Meter<'a>,
    /// The events and branches that the prefix may still take before the diagram gets a turn.
    head_start: usize,
    /// The total of steps at which the diagram gets its next turn.
    next_turn: u64,
    /// The total of steps at which the search for further flaws ends.
    last_step: u64,
}

impl Turns<'_, '_> {
    /// Called between two steps on the prefix. Gives the diagram its turn if that is due, and says
    /// whether the check can end.
    fn is_settled(&mut self, findings: &mut Findings) -> Result<bool, Stopped> {
        let steps = self.meter.spent();
        if !findings.is_empty() {
            self.last_step = self.last_step.min(2 * steps + EXTRA_STEPS);
            return Ok(findings.is_full() || steps > self.last_step);
        }
        self.head_start = self.head_start.saturating_sub(1);
        if self.head_start > 0 || steps < self.next_turn {
            return Ok(false);
        }

        let ended = (self.meter).within(steps, || self.diagram.check_safety(findings))?;
        self.next_turn = self.meter.spent() + steps / 3;
        Ok(ended.is_some() || !findings.is_empty())
    }
}
