//! The steps out of a node, and the member of its orbit that stands for a node.
//!
//! The steps are those of [`Rules::Exact`], less the ⊤-resolutions that lose at once. Their targets
//! keep only the watches that can still go off.

use std::ops::ControlFlow;

use petrisynth_decision::{Rules, Status, Step};
use petrisynth_net::{Meter, PtNet, RepresentedNet, Stopped, Symmetry};

use super::node::Node;
use super::resolutions::Viable;
use super::watches::WatchFilter;
use crate::orbits::Orbits;

pub(super) struct Successors<'a> {
    net: &'a PtNet,
    meter: &'a Meter<'a>,
    watches: WatchFilter<'a>,
}

impl<'a> Successors<'a> {
    pub(super) fn new(net: &'a PtNet, meter: &'a Meter<'a>) -> Self {
        Self {
            net,
            meter,
            watches: WatchFilter::new(net),
        }
    }

    /// Shows `visit` each step out of a node of this status until it breaks, always in the same
    /// order. A step that leaves the class has no target.
    pub(super) fn each(
        &mut self,
        node: &Node,
        status: Status,
        mut visit: impl FnMut(Step, Option<Node>) -> Result<ControlFlow<()>, Stopped>,
    ) -> Result<(), Stopped> {
        if status == Status::Undecided {
            return self.each_resolution(node, visit);
        } else if status.is_final() {
            return Ok(());
        }
        let (net, is_systems_turn) = (self.net, status == Status::SystemEnabled);
        for transition in node.enabled(net) {
            if net.is_system_only(transition) == is_systems_turn {
                self.count_step()?;
                let next = Rules::Exact.fire(net, &node.set, transition).ok();
                let next = next.map(|set| node.with_set(self.watches.apply(set)));
                if visit(Step::Fire(transition), next)?.is_break() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn each_resolution(
        &self,
        node: &Node,
        mut visit: impl FnMut(Step, Option<Node>) -> Result<ControlFlow<()>, Stopped>,
    ) -> Result<(), Stopped> {
        let mut visit = |set| visit(Step::Resolve, Some(node.with_set(set)));
        let mut viable = Viable::new(self.net, node);
        let mut all_lose = true;
        for resolution in &mut viable {
            self.count_step()?;
            if let Some(set) = resolution {
                all_lose = false;
                if visit(set)?.is_break() {
                    break;
                }
            }
        }
        if all_lose {
            let _ = visit(viable.example_of_loss())?;
        }
        Ok(())
    }

    /// The reference rules look at much of the net in each step.
    fn count_step(&self) -> Result<(), Stopped> {
        self.meter.work(100 + self.net.arc_count())
    }
}

/// Picks the member of an orbit that the graph stores. An orbit with watches may get several, which
/// costs nodes but is sound.
pub(super) struct Representatives<'a> {
    net: &'a RepresentedNet,
    meter: &'a Meter<'a>,
    orbits: Orbits,
}

impl<'a> Representatives<'a> {
    pub(super) fn new(net: &'a RepresentedNet, meter: &'a Meter<'a>) -> Self {
        Self {
            net,
            meter,
            orbits: Orbits::new(net),
        }
    }

    /// The node's representative, and the symmetry that takes the node to it.
    pub(super) fn of(&mut self, node: Node) -> Result<(Node, Symmetry), Stopped> {
        if self.net.signature().is_trivial() {
            return Ok((node, Symmetry::identity(self.net.signature())));
        }
        node.set.describe(self.net, &mut self.orbits.state);
        let symmetry = self.orbits.symmetry(self.meter)?;
        Ok((node.permuted(self.net, &symmetry), symmetry))
    }
}
