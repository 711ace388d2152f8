//! A guess at a strategy in which each token remembers only its last few firings.
//!
//! Each high-level place has a *depth*, and a token on it remembers its causal past that far back.
//! This rule treats all colours alike, so one round of each orbit shows all that the tokens have to
//! do, and the symmetries give the rest. The cost is that of the plan and the net, however many rests
//! the plan stands for.
//!
//! All depths start at zero, which is a strategy without memory. A token allows whatever some token
//! with its place and memory does in the plan. If that lets a transition fire where the plan refuses
//! it, the place of the refusing token is made deeper, and the guess starts again. Before that, if the
//! plan merely does now one thing and now another, the guess tries whether one of them always does.
//!
//! The guess fails where the plan needs older news, or breaks a symmetry. It also compares only one
//! order of firing with the plan, so each net that it makes has to go through the checker.

mod conflicts;
mod depths;
mod history;
mod preferences;
mod walk;

use petrisynth_decision::Plan;
use petrisynth_net::{Control, CopyNet, Meter, Phase, RepresentedNet, Stopped};

use self::depths::Depths;
use self::walk::Walk;
use crate::judge::Judge;
use crate::shrink::merge_equivalent;

/// The state of the guess. After a stop it goes on from the last step that it had finished.
pub(super) struct Guesser<'a> {
    net: &'a RepresentedNet,
    plan: &'a Plan,
    /// The next depths to try, if there are any.
    depths: Option<Depths<'a>>,
    /// The nets that wait for the checker.
    candidates: Vec<CopyNet>,
}

impl<'a> Guesser<'a> {
    pub(super) fn new(net: &'a RepresentedNet, plan: &'a Plan) -> Self {
        Self {
            net,
            plan,
            // The walk does not follow cycles of the system.
            depths: (!plan.has_system_loop()).then(|| Depths::zero(net)),
            candidates: Vec::new(),
        }
    }

    /// A net that the checker accepts, or `None` once all guesses have failed.
    pub(super) fn find_winning(&mut self, control: &Control) -> Result<Option<CopyNet>, Stopped> {
        let judge = Judge {
            game: self.net.pt(),
            allows_loops: false,
        };
        loop {
            while let Some(candidate) = self.candidates.last() {
                let wins = judge.find_flaw(candidate, control)?.is_none();
                let candidate = self.candidates.pop();
                if wins {
                    return Ok(candidate);
                }
            }
            let Some(depths) = &self.depths else {
                return Ok(None);
            };
            (self.candidates, self.depths) = self.guess(depths, control)?;
        }
    }

    /// The nets that are worth a check at these depths, and the depths to try next.
    fn guess(
        &self,
        depths: &Depths<'a>,
        control: &Control,
    ) -> Result<(Vec<CopyNet>, Option<Depths<'a>>), Stopped> {
        let meter = Meter::new(control, Phase::Translating);
        let walk = Walk::through(self.net, self.plan, depths, &meter)?;
        let conflicts = conflicts::find(self.net, self.plan, &walk, &meter)?;
        let mut candidates = Vec::new();
        for preferences in preferences::settling(&conflicts) {
            let strategy = preferences.apply(self.net, &walk.strategy(&meter)?, &meter)?;
            candidates.push(merge_equivalent(self.net.pt(), strategy, control)?);
        }
        let forgetful = conflicts.iter().map(|conflict| conflict.place).collect();
        let deeper = depths.deepened(self.plan, &forgetful, &meter)?;
        meter.check().map(|()| (candidates, deeper))
    }
}
