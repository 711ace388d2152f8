//! The breadth-first search, as a pipeline of two stages.
//!
//! While one batch of orbits is expanded, the successors of the one before are entered in the store.
//! Only the second stage writes, and it takes orbits and successors in order.

use petrisynth_canon::Count;

use super::batch::{PIECES, expand_beside};
use super::enabling::Enabling;
use super::loops::LoopFinder;
use super::mode_trees::ModeTrees;
use super::reachability::Reachability;
use super::representative::Representer;
use super::small_group::SmallGroup;
use super::store::{self, Orbit, Store};
use super::successors::{Batch, Expander, Expansion};
use super::witness::Tracer;
use crate::class::ClassViolation;
use crate::represented::net::RepresentedNet;
use crate::{Control, Limit, Meter, Phase, Pool, Stopped};

/// The most orbits of a batch, and the bytes that its successors should stay within.
const BATCH_ORBITS: usize = 1 << 13;
const BATCH_BYTES: u64 = 4 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    AllMarkings,
    /// Only the witness is wanted, so an unsafe marking ends the search.
    Class,
}

/// The state of the search, which only the second stage changes.
struct Search<'a> {
    store: Store,
    /// The orbits whose successors have been entered.
    entered: usize,
    markings: Count,
    firings: Count,
    violation: Option<(ClassViolation, Orbit)>,
    /// The first orbit with two tokens on a place that is not bad.
    breach: Option<Orbit>,
    loops: LoopFinder,
    meter: Meter<'a>,
    /// The memory held outside the store, the loop finder and the expansions.
    fixed_bytes: u64,
}

pub(super) fn explore(
    net: &RepresentedNet,
    control: &Control,
    wanted: Wanted,
) -> Result<Reachability, Stopped> {
    let meter = Meter::new(control, Phase::Exploring);
    meter.check()?;
    let enabling = Enabling::new(net.pt(), &meter)?;
    let is_symmetric = !net.signature().is_trivial();
    let trees = is_symmetric
        .then(|| ModeTrees::new(net, &meter))
        .transpose()?;
    let group = SmallGroup::new(net, &meter)?;
    let expander = || Expander::new(net, &enabling, trees.as_ref(), group.as_ref());
    let mut search = Search::new(net, group.as_ref(), meter)?;
    Pool::run(control, |pool| {
        let threads = pool.thread_count().min(PIECES);
        let mut expanders: Vec<_> = (0..threads).map(|_| expander()).collect();
        search.run(pool, &mut expanders, wanted)
    })?;

    let Search {
        store,
        markings,
        firings,
        violation,
        breach,
        loops,
        meter,
        ..
    } = search;
    let cycle = loops.into_cycle(&meter)?;
    let tracer = || Tracer::new(net, expander(), &store, meter.clone());
    let breach = breach.filter(|_| wanted == Wanted::AllMarkings);
    let breach = breach.map(|orbit| tracer().marking_witness(ClassViolation::Unsafe, orbit));
    let witness = match (violation, cycle) {
        (Some((violation, orbit)), _) => Some(tracer().marking_witness(violation, orbit)?),
        (None, Some(cycle)) => Some(tracer().loop_witness(&cycle)?),
        (None, None) => None,
    };
    Ok(Reachability {
        orbits: store.into_markings(),
        markings,
        firings,
        witness,
        breach: breach.transpose()?,
    })
}

impl<'a> Search<'a> {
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
            breach: None,
            loops: LoopFinder::default(),
            fixed_bytes: meter.progress().bytes,
            meter,
        })
    }

    fn run(
        &mut self,
        pool: Pool,
        expanders: &mut [Expander],
        wanted: Wanted,
    ) -> Result<(), Stopped> {
        let budget = BATCH_BYTES.min(self.meter.limits().memory / 16) as usize;
        let (mut expansions, mut next, mut size) = (Vec::new(), 0, 1);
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
            let (earlier, meter) = (expansions, self.meter.clone());
            expansions = expand_beside(pool, expanders, &batch, &meter, || self.enter(&earlier))?;

            let found = expansions
                .iter()
                .filter_map(|expansion| expansion.violation);
            self.violation = found.chain(self.violation).min();
            self.breach = self
                .breach
                .or(expansions.iter().find_map(|expansion| expansion.breach));
            if let Some((violation, _)) = self.violation {
                self.loops.give_up();
                if wanted == Wanted::Class && violation == ClassViolation::Unsafe {
                    break;
                }
            }
            let bytes: usize = expansions.iter().map(Expansion::bytes).sum();
            if let Some(bytes_each) = bytes.checked_div(batch.markings.len()) {
                size = (budget / bytes_each).clamp(1, BATCH_ORBITS.min(2 * size));
            }
        }
        self.meter.check()
    }

    fn enter(&mut self, expansions: &[Expansion]) -> Result<(), Stopped> {
        let limit = self.meter.limits().nodes;
        let held =
            self.fixed_bytes + 2 * expansions.iter().map(Expansion::bytes).sum::<usize>() as u64;
        let mut system_targets = Vec::new();
        for expansion in expansions {
            self.markings += &expansion.markings;
            self.firings += &expansion.firings;
            let mut start = 0;
            for &end in &expansion.ends {
                for (at, successor) in (start..end).zip(&expansion.successors[start..end]) {
                    let target = self.store.insert(
                        &expansion.targets[at],
                        successor.hash,
                        self.entered as Orbit,
                    );
                    self.meter.set_nodes(self.store.len());
                    if self.meter.progress().nodes > limit {
                        return Err(self.meter.reached(Limit::Nodes(limit)));
                    }
                    if self.store.len() > Orbit::MAX as usize {
                        return Err(self.meter.too_large());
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
