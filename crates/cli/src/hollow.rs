//! Signs that a win is not the one that the game's author meant.
//!
//! Each is looked for only within a counted effort. Should that show a flaw, the strategy is withheld.

use std::collections::BTreeSet;

use petrisynth::check::{Usage, usage};
use petrisynth::net::words::list;
use petrisynth::net::{
    Phase, Progress, PtNet, RepresentedNet, StopReason, Stopped, SymTransitionId, SymmetricNet,
    TransitionId,
};

use crate::message::Message;
use crate::solved::Solved;
use crate::warning::{NEVER_FIRES, REFUSED_BAD_STEP, SYSTEM_LOOP};

/// The steps for a strategy that is made only to be looked at: a twentieth of a second.
const GLANCE: u64 = 5_000_000;
/// The steps for a strategy that is at hand: about a second.
const LOOK: u64 = 100_000_000;

impl Solved<'_> {
    pub(crate) fn warn_of_system_loop(&self) {
        if self.answer.has_system_loop() {
            let text = "the system wins by running for ever without the environment";
            let help =
                "that counts as no deadlock; `transient` names the places that must not wait";
            let message = Message::warning(text).with_help(help);
            self.file.warn([(SYSTEM_LOOP, None, message)]);
        }
    }

    /// Looks at a strategy that the user has asked for.
    pub(crate) fn review_strategy(&self, strategy: &PtNet) -> Result<(), Stopped> {
        self.look(strategy, LOOK)
    }

    fn look(&self, strategy: &PtNet, steps: u64) -> Result<(), Stopped> {
        if !self.may_refuse_bad_steps() && self.file.allows(NEVER_FIRES) {
            return Ok(());
        }
        let usage = usage(self.game.pt(), strategy, &self.run.control().part(steps));
        self.warn_of(usage, |_| true)
    }

    /// Looks at a high-level strategy, if its P/T net is quickly made and judged.
    pub(crate) fn review_high_level(&self, strategy: &SymmetricNet) -> Result<(), Stopped> {
        let expanded = RepresentedNet::new(strategy, &self.run.control().part(GLANCE));
        expanded.map_or(Ok(()), |expanded| self.look(expanded.pt(), GLANCE))
    }

    /// Looks at a win of which the user wants only the verdict.
    pub(crate) fn review_verdict(&self) -> Result<(), Stopped> {
        let may_refuse_plant = !self.file.allows(NEVER_FIRES)
            && (self.game.symmetric().transitions()).any(|origin| self.is_only_heard(origin));
        if !self.may_refuse_bad_steps() && !may_refuse_plant {
            return Ok(());
        }
        let (game, control) = (self.game, self.run.control().part(GLANCE));
        let Ok(Some(strategy)) = self.answer.rough_strategy(game, &control) else {
            return Ok(());
        };
        let usage = usage(game.pt(), &strategy, &control);
        self.warn_of(usage, |origin| self.is_only_heard(origin))
    }

    /// Warns of what the usage shows, if it was found in time. There is none if the strategy has a flaw.
    fn warn_of(
        &self,
        usage: Result<Option<Usage>, Stopped>,
        chosen: impl Fn(SymTransitionId) -> bool,
    ) -> Result<(), Stopped> {
        if let Ok(usage) = usage {
            let progress = Progress::new(Phase::Checking, 0, 0);
            let usage = usage.ok_or(Stopped::new(StopReason::Rejected, progress))?;
            self.refused_bad_transitions(&usage);
            self.unfired(&usage, chosen);
        }
        Ok(())
    }

    fn may_refuse_bad_steps(&self) -> bool {
        let pt = self.game.pt();
        let is_shared = |t| pt.preset(t).iter().filter(|(p, _)| !pt.is_env(*p)).count() > 1;
        !self.file.allows(REFUSED_BAD_STEP)
            && pt
                .transitions()
                .any(|t| self.is_bad_step(t) && is_shared(t))
    }

    fn is_bad_step(&self, transition: TransitionId) -> bool {
        let pt = self.game.pt();
        pt.postset(transition).iter().any(|&(p, _)| pt.is_bad(p))
    }

    fn refused_bad_transitions(&self, usage: &Usage) {
        let mut steps = usage.refused_bad_transitions().to_vec();
        steps.dedup_by_key(|&mut step| self.origin(step));
        let warning = |step| {
            let name = self.game.symmetric().transition_name(self.origin(step));
            let tokens = self.game.display_tokens(self.game.pt().preset(step));
            let text = format!("`{name}` becomes enabled, and the system wins by refusing it");
            let help = format!("to keep tokens such as {tokens} apart, write a `never` statement");
            let span = self.file.document().transition_span(self.origin(step));
            let message = Message::warning(text).with_help(help);
            (REFUSED_BAD_STEP, span, message)
        };
        self.file.warn(steps.into_iter().map(warning));
    }

    /// Names the `chosen` transitions that fire in no mode, but for those that only lead to a bad place.
    fn unfired(&self, usage: &Usage, chosen: impl Fn(SymTransitionId) -> bool) {
        let is_unfired = |mode| usage.unfired().binary_search(&mode).is_ok();
        let harmless = usage.unfired().iter().filter(|&&t| !self.is_bad_step(t));
        let origins: BTreeSet<_> = harmless.map(|&t| self.origin(t)).collect();
        let mut unfired = Vec::from_iter(origins);
        unfired
            .retain(|&origin| chosen(origin) && self.game.transitions_of(origin).all(is_unfired));
        if !unfired.is_empty() {
            let name = |&t: &_| format!("`{}`", self.game.symmetric().transition_name(t));
            let text = format!("the strategy never fires {}", list(&unfired, name));
            let help = match unfired.iter().any(|&origin| self.is_only_heard(origin)) {
                true => {
                    "a system token can refuse it; if it is a move of the plant, declare it `uncontrollable`"
                }
                false => "if something must happen, make the place that waits for it `transient`",
            };
            let message = Message::note(text).with_help(help);
            self.file.warn([(NEVER_FIRES, None, message)]);
        }
    }

    /// Whether it moves tokens of the environment, and one of the system takes part and stays where it is.
    fn is_only_heard(&self, origin: SymTransitionId) -> bool {
        let (pt, modes) = (self.game.pt(), || self.game.transitions_of(origin));
        let is_heard = |t| {
            let deciding = pt.preset(t).iter().filter(|arc| pt.can_refuse(arc.0, t));
            !pt.is_system_only(t)
                && pt.preset(t) != pt.postset(t)
                && matches!(Vec::from_iter(deciding)[..], [arc] if pt.postset(t).contains(arc))
        };
        modes().len() > 0 && modes().all(is_heard)
    }

    fn origin(&self, transition: TransitionId) -> SymTransitionId {
        self.game.transition_origin(transition).0
    }
}
