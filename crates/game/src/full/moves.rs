//! The edges out of a node: those of [`Rules::Exact`], less the ⊤-resolutions that lose at once,
//! with each target stripped of idle watches and turned into its orbit's representative.

use std::ops::ControlFlow;

use petrisynth_canon::{Canonicalizer, State, Symmetry};
use petrisynth_decision::{DecisionSet, Rules, Status, Step};
use petrisynth_net::{Control, Limit, Progress, RepresentedNet, StopReason, Stopped};

use super::resolutions::Viable;
use super::watches::WatchFilter;

/// One edge, in the colours of the node that it leaves.
pub(super) struct Edge {
    pub(super) step: Step,
    /// `None` if the step leaves the class.
    pub(super) target: Option<Target>,
}

pub(super) struct Target {
    pub(super) representative: DecisionSet,
    /// Takes the decision set that the step reaches to the representative.
    pub(super) symmetry: Symmetry,
}

pub(super) struct Moves<'a> {
    net: &'a RepresentedNet,
    control: &'a Control,
    watches: WatchFilter<'a>,
    canonicalizer: Canonicalizer,
    state: State,
    /// How many more edges may be looked at.
    effort: u64,
}

impl<'a> Moves<'a> {
    pub(super) fn new(net: &'a RepresentedNet, control: &'a Control, effort: u64) -> Self {
        Self {
            net,
            control,
            watches: WatchFilter::new(net.pt()),
            canonicalizer: Canonicalizer::new(net.signature()),
            state: State::new(),
            effort,
        }
    }

    /// Shows `visit` each edge out of `set` until it breaks, always in the same order.
    ///
    /// Work between two edges reports `progress` to the control, and can be stopped.
    pub(super) fn each(
        &mut self,
        set: &DecisionSet,
        status: Status,
        progress: Progress,
        mut visit: impl FnMut(Edge) -> Result<ControlFlow<()>, Stopped>,
    ) -> Result<(), Stopped> {
        let pt = self.net.pt();
        if status != Status::Undecided {
            for (step, next) in Rules::Exact.successors(pt, set) {
                let next = next.ok().map(|next| self.watches.apply(next));
                if visit(self.edge(step, next, progress)?)?.is_break() {
                    break;
                }
            }
            return Ok(());
        }
        let mut viable = Viable::new(pt, set);
        let mut is_hopeless = true;
        for next in &mut viable {
            if next.is_none() {
                self.exert(progress)?;
                self.control.check(progress)?;
            } else if visit(self.edge(Step::Resolve, next, progress)?)?.is_break() {
                return Ok(());
            } else {
                is_hopeless = false;
            }
        }
        if is_hopeless {
            let _ = visit(self.edge(Step::Resolve, Some(viable.last_resort()), progress)?)?;
        }
        Ok(())
    }

    fn exert(&mut self, progress: Progress) -> Result<(), Stopped> {
        let spent = || Stopped::new(StopReason::Limit(Limit::Nodes(progress.nodes)), progress);
        self.effort = self.effort.checked_sub(1).ok_or_else(spent)?;
        Ok(())
    }

    fn edge(
        &mut self,
        step: Step,
        next: Option<DecisionSet>,
        progress: Progress,
    ) -> Result<Edge, Stopped> {
        self.exert(progress)?;
        let target = next.map(|next| self.target(next, progress)).transpose()?;
        Ok(Edge { step, target })
    }

    fn target(&mut self, set: DecisionSet, progress: Progress) -> Result<Target, Stopped> {
        if self.net.signature().is_trivial() {
            let symmetry = Symmetry::identity(self.net.signature());
            return Ok(Target {
                representative: set,
                symmetry,
            });
        }
        set.describe(self.net, &mut self.state);
        let mut stopped = None;
        let canonical = self.canonicalizer.canonicalize_until(&self.state, || {
            stopped = self.control.check(progress).err();
            stopped.is_some()
        });
        let canonical = canonical.map_err(|_| stopped.expect("only the control interrupts"))?;
        let symmetry = canonical.symmetry().clone();
        Ok(Target {
            representative: set.permuted(self.net, &symmetry),
            symmetry,
        })
    }
}
