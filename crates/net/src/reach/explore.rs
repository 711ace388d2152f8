//! The breadth-first search, as a pipeline of two stages.
//!
//! While one batch of orbits is expanded, the successors of the one before are entered in the store.
//! Only the second stage writes, and it takes orbits and successors in order.

use super::enabling::ModeTrees;
use super::loops::LoopFinder;
use super::representative::Representer;
use super::small_group::SmallGroup;
use super::store::{self, Orbit, Store};
use super::successors::{Batch, Expander, Harvest};
use super::witness::Tracer;
use super::{Reachability, crew};
use crate::meter::Meter;
use crate::{ClassViolation, Control, Count, Limit, Phase, RepresentedNet, Stopped};

/// The most orbits of a batch, and the bytes that its successors should stay within.
const BATCH_ORBITS: usize = 1 << 13;
const BATCH_BYTES: u64 = 4 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    AllMarkings,
    /// Only the witness is wanted, so an unsafe marking ends the search.
    Class,
}

/// What the second stage knows.
struct Ledger<'a> {
    store: Store,
    /// The orbits whose successors have been entered.
    entered: usize,
    markings: Count,
    firings: Count,
    violation: Option<(ClassViolation, Orbit)>,
    loops: LoopFinder,
    meter: Meter<'a>,
    /// The memory held outside the store, the loop finder and the harvests.
    fixed_bytes: u64,
}

pub(super) fn explore(
    net: &RepresentedNet,
    control: &Control,
    goal: Goal,
) -> Result<Reachability, Stopped> {
    let meter = Meter::new(control, Phase::Exploring);
    meter.check()?;
    let trees = ModeTrees::new(net, &meter)?;
    let group = SmallGroup::new(net, &meter)?;
    let expander = || Expander::new(net, &trees, group.as_ref());
    let mut ledger = Ledger::new(net, group.as_ref(), meter)?;
    crew::with_threads(control.thread_count(), |threads| {
        let mut expanders: Vec<_> = (0..threads).map(|_| expander()).collect();
        ledger.search(&mut expanders, goal)
    })?;

    let Ledger {
        store,
        markings,
        firings,
        violation,
        loops,
        meter,
        ..
    } = ledger;
    let cycle = loops.into_cycle(&meter)?;
    let tracer = Tracer::new(net, expander(), &store, meter);
    let witness = match (violation, cycle) {
        (Some((violation, orbit)), _) => Some(tracer.marking_witness(violation, orbit)?),
        (None, Some(cycle)) => Some(tracer.loop_witness(&cycle)?),
        (None, None) => None,
    };
    Ok(Reachability {
        orbits: store.into_markings(),
        markings,
        firings,
        witness,
    })
}

impl<'a> Ledger<'a> {
    fn new(
        net: &RepresentedNet,
        group: Option<&SmallGroup>,
        meter: Meter<'a>,
    ) -> Result<Self, Stopped> {
        let (mut store, mut initial) = (Store::new(), Vec::new());
        let mut marked = net.pt().initial_marking().marked().to_vec();
        let mut representer = Representer::new(net, group);
        representer.load(&marked);
        representer.encode(&mut marked, None, &mut initial, &meter)?;
        store.insert(&initial, store::hash(&initial), 0);
        Ok(Self {
            store,
            entered: 0,
            markings: Count::ZERO,
            firings: Count::ZERO,
            violation: None,
            loops: LoopFinder::default(),
            fixed_bytes: meter.progress().bytes,
            meter,
        })
    }

    fn search(&mut self, expanders: &mut [Expander], goal: Goal) -> Result<(), Stopped> {
        let budget = BATCH_BYTES.min(self.meter.limits().memory / 16) as usize;
        let (mut harvests, mut next, mut size) = (Vec::new(), 0, 1);
        while self.entered < self.store.len() {
            let mut batch = Batch {
                first: next,
                ..Batch::default()
            };
            while next < self.store.len().min(batch.first + size) {
                batch
                    .markings
                    .push_with(|bytes| bytes.extend_from_slice(self.store.marking(next as Orbit)));
                next += 1;
            }
            let (earlier, meter) = (harvests, self.meter.clone());
            harvests = crew::expand_beside(expanders, &batch, &meter, || self.enter(&earlier))?;

            let found = harvests.iter().filter_map(|harvest| harvest.violation);
            self.violation = found.chain(self.violation).min();
            if let Some((violation, _)) = self.violation {
                self.loops.give_up();
                if goal == Goal::Class && violation == ClassViolation::Unsafe {
                    break;
                }
            }
            let bytes: usize = harvests.iter().map(Harvest::bytes).sum();
            if let Some(bytes_each) = bytes.checked_div(batch.markings.len()) {
                size = (budget / bytes_each).clamp(1, BATCH_ORBITS.min(2 * size));
            }
        }
        self.meter.check()
    }

    fn enter(&mut self, harvests: &[Harvest]) -> Result<(), Stopped> {
        let limit = self.meter.limits().nodes.min(Orbit::MAX.into());
        let held = self.fixed_bytes + 2 * harvests.iter().map(Harvest::bytes).sum::<usize>() as u64;
        let mut system_targets = Vec::new();
        for harvest in harvests {
            self.markings += &harvest.markings;
            self.firings += &harvest.firings;
            let mut start = 0;
            for &end in &harvest.ends {
                for (at, successor) in (start..end).zip(&harvest.successors[start..end]) {
                    let target = self.store.insert(
                        &harvest.targets[at],
                        successor.hash,
                        self.entered as Orbit,
                    );
                    self.meter.set_nodes(self.store.len());
                    if self.meter.progress().nodes > limit {
                        return Err(self.meter.reached(Limit::Nodes(limit)));
                    }
                    if successor.system_only {
                        system_targets.push(target);
                    }
                }
                self.loops.push(&mut system_targets, &self.meter)?;
                self.entered += 1;
                self.meter.set_nodes(self.store.len());
                self.meter
                    .set_bytes(held + (self.store.bytes() + self.loops.bytes()) as u64);
                self.meter.work(1 + 8 * (end - start))?;
                start = end;
            }
        }
        Ok(())
    }
}
