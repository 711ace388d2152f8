//! The shapes met so far, one for each orbit, and the ways out of them, compiled to bit masks.
//!
//! All that depends on the marking alone is worked out here, once for all nodes of a shape. A shape
//! is entered when a step leads to it, and opened before its first node is expanded.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_canon::{Count, Symmetry};
use petrisynth_decision::Rules;
use petrisynth_net::arcs::touches;
use petrisynth_net::{ClassViolation, Meter, RepresentedNet, Stopped, TransitionId};

use super::account::{Account, bytes_of};
use super::bits::Bits;
use super::group::Group;
use super::halt::{Cause, Halt};
use super::shape::{Layout, Shape, ShapeId};
use super::table::Table;
use crate::sets::system_tokens;

/// What is known of a shape.
pub(super) struct Entry<const W: usize> {
    /// How its stabiliser moves its bits, unless there are too many ways.
    pub(super) table: Option<Table>,
    /// For each bit, those that no commitment set holds with it. Empty if there are none at all.
    pub(super) rivals: Vec<Bits<W>>,
    pub(super) exits: Exits<W>,
    /// The decision sets of this very shape that the nodes so far stand for, if it has a table.
    pub(super) concrete_count: AtomicU64,
    orbit_size: Count,
    /// The shape from which it was first reached, and the transition, if it was not a resolution.
    origin: (ShapeId, Option<TransitionId>),
}

/// How play goes on from the nodes of a shape.
pub(super) enum Exits<const W: usize> {
    Unopened,
    Bad,
    Terminating {
        top: bool,
    },
    Resolution {
        step: Step<W>,
        terminating: bool,
    },
    /// One for each transition that the marking enables.
    Firings(Vec<Firing<W>>),
}

pub(super) struct Firing<const W: usize> {
    /// The bits by which the system tokens of the preset allow it.
    pub(super) guard: Bits<W>,
    /// All bits of those tokens. Two transitions share a system place if these meet.
    pub(super) fields: Bits<W>,
    pub(super) needs_environment: bool,
    pub(super) transition: TransitionId,
    pub(super) step: Result<Step<W>, ClassViolation>,
}

/// The way from a node to its successors of one shape.
pub(super) struct Step<const W: usize> {
    pub(super) target: ShapeId,
    /// The bits of the tokens that stay.
    kept: Bits<W>,
    /// Where each of those lies in the target.
    moved: Vec<u16>,
    /// The target's bits of the tokens that choose in this step.
    pub(super) free: Bits<W>,
}

impl<const W: usize> Step<W> {
    /// The successor in which each token that chooses allows nothing.
    #[inline]
    pub(super) fn carry(&self, bits: Bits<W>) -> Bits<W> {
        let kept = (bits & self.kept).positions();
        kept.map(|bit| usize::from(self.moved[bit])).collect()
    }
}

pub(super) struct ShapeGraph<'a, const W: usize> {
    pub(super) net: &'a RepresentedNet,
    pub(super) rules: Rules,
    meter: &'a Meter<'a>,
    shapes: IndexSet<Shape, RandomState>,
    entries: Vec<Entry<W>>,
    /// The transitions that take no token, and so are always enabled.
    sources: Vec<TransitionId>,
    /// The memory that shapes and entries point to.
    heap: usize,
    account: Account,
}

impl<'a, const W: usize> ShapeGraph<'a, W> {
    pub(super) fn new(net: &'a RepresentedNet, rules: Rules, meter: &'a Meter<'a>) -> Self {
        let pt = net.pt();
        let sources = pt.transitions().filter(|&t| pt.preset(t).is_empty());
        Self {
            net,
            rules,
            meter,
            shapes: IndexSet::with_hasher(RandomState::with_seeds(1, 2, 3, 4)),
            entries: Vec::new(),
            sources: sources.collect(),
            heap: 0,
            account: Account::default(),
        }
    }

    /// Enters and opens the initial shape, which every symmetry keeps.
    pub(super) fn begin(&mut self, initial: Shape, group: &mut Group) -> Result<(), Halt> {
        self.heap += group.bytes();
        let id = self.enter(initial, (ShapeId::INITIAL, None), group)?;
        self.open(id, group)
    }

    #[inline]
    pub(super) fn entry(&self, id: ShapeId) -> &Entry<W> {
        &self.entries[id.index()]
    }

    pub(super) fn layout(&self, id: ShapeId) -> Layout<'_> {
        Layout::new(self.net.pt(), &self.shapes[id.index()])
    }

    /// Compiles the exits of a shape, unless that is done.
    pub(super) fn open(&mut self, id: ShapeId, group: &mut Group) -> Result<(), Halt> {
        if !matches!(self.entry(id).exits, Exits::Unopened) {
            return Ok(());
        }
        let pt = self.net.pt();
        let shape = self.shapes[id.index()].clone();
        let layout = Layout::new(pt, &shape);
        let enabled: Vec<_> = shape.enabled(pt).chain(self.sources.clone()).collect();
        let (bad, top) = (shape.is_bad(pt), shape.has_top());
        let terminating = !bad && enabled.is_empty();

        self.entries[id.index()].exits =
            if top && (self.rules == Rules::Adam || !(bad || terminating)) {
                let step = self.step((id, None), &layout, shape.clone(), true, group)?;
                Exits::Resolution { step, terminating }
            } else if bad {
                Exits::Bad
            } else if terminating {
                Exits::Terminating { top }
            } else {
                self.heap += enabled.len() * size_of::<Firing<W>>();
                self.report()?;
                let mut firings = Vec::with_capacity(enabled.len());
                for transition in enabled {
                    firings.push(self.firing(id, &layout, transition, group)?);
                }
                Exits::Firings(firings)
            };
        Ok(())
    }

    fn firing(
        &mut self,
        source: ShapeId,
        layout: &Layout<'_>,
        transition: TransitionId,
        group: &mut Group,
    ) -> Result<Firing<W>, Halt> {
        let pt = self.net.pt();
        let needs_environment = !pt.is_system_only(transition);
        let step = match layout.shape.fired(pt, transition) {
            Ok(next) => {
                let resolves = self.rules == Rules::Adam && !needs_environment;
                Ok(self.step((source, Some(transition)), layout, next, resolves, group)?)
            }
            Err(violation) => Err(violation),
        };
        let system = system_tokens(pt, transition);
        Ok(Firing {
            guard: system.clone().map(|p| layout.bit(p, transition)).collect(),
            fields: system.flat_map(|place| layout.field(place)).collect(),
            needs_environment,
            transition,
            step,
        })
    }

    /// The step from `source` to `next`, and on through its ⊤-resolutions if it `resolves`.
    fn step(
        &mut self,
        origin: (ShapeId, Option<TransitionId>),
        source: &Layout<'_>,
        next: Shape,
        resolves: bool,
        group: &mut Group,
    ) -> Result<Step<W>, Halt> {
        let net = self.net;
        let choosing = next.tokens().iter().filter(|token| resolves && token.top);
        let choosing: Vec<_> = choosing.map(|token| token.place).collect();
        let next = if resolves { next.resolved() } else { next };
        let (next, symmetry) = self.representative(next, group)?;
        let target = match self.shapes.get_index_of(&next) {
            Some(index) => ShapeId(index as u32),
            None => self.enter(next, origin, group)?,
        };

        let layout = self.layout(target);
        let taken = origin.1.map_or(&[][..], |t| net.pt().preset(t));
        let (mut kept, mut moved) = (Bits::EMPTY, Vec::new());
        for (bit, permission) in source.permissions().enumerate() {
            if !touches(taken, permission.0) {
                kept = kept.with(bit);
                moved.resize(source.bit_count(), 0);
                moved[bit] = layout.image(net, &symmetry, permission) as u16;
            }
        }
        let field = |&place| layout.field(net.permute_place(&symmetry, place));
        let free = choosing.iter().flat_map(field).collect();
        self.heap += bytes_of(&moved);
        self.report()?;
        Ok(Step {
            target,
            kept,
            moved,
            free,
        })
    }

    fn representative(
        &self,
        shape: Shape,
        group: &mut Group,
    ) -> Result<(Shape, Symmetry), Stopped> {
        let is_known = |shape: &Shape| self.shapes.contains(shape);
        group.representative(self.net, shape, is_known, self.meter)
    }

    fn enter(
        &mut self,
        shape: Shape,
        origin: (ShapeId, Option<TransitionId>),
        group: &mut Group,
    ) -> Result<ShapeId, Halt> {
        let id = u32::try_from(self.entries.len()).map_err(|_| self.meter.too_large())?;
        let layout = Layout::new(self.net.pt(), &shape);
        if layout.bit_count() > Bits::<W>::CAPACITY {
            return Err(Halt::new(Cause::TooNarrow));
        }
        let (orbit_size, table) = group.stabiliser(self.net, &layout, self.meter)?;
        let rivals = self.rivals(&layout);
        self.heap += size_of_val(shape.tokens()) + bytes_of(&rivals);
        self.heap += table.as_ref().map_or(0, Table::bytes);
        self.entries.push(Entry {
            table,
            rivals,
            exits: Exits::Unopened,
            concrete_count: AtomicU64::new(0),
            orbit_size,
            origin,
        });
        self.shapes.insert(shape);
        Ok(ShapeId(id))
    }

    /// For each bit, those that it excludes. Under ADAM's rules a system-only transition with a
    /// one-place preset is only ever allowed alone; under the paper's nothing is excluded.
    fn rivals(&self, layout: &Layout<'_>) -> Vec<Bits<W>> {
        let pt = self.net.pt();
        let is_alone = |t| self.rules == Rules::Adam && pt.preset(t).len() == 1;
        let permissions = layout.permissions().enumerate();
        let alone = permissions.filter_map(|(bit, (_, t))| is_alone(t).then_some(bit));
        let alone: Bits<W> = alone.collect();
        if alone.is_empty() {
            return Vec::new();
        }
        let mut rivals = Vec::with_capacity(layout.bit_count());
        for token in layout.shape.tokens() {
            let bits = layout.field(token.place);
            let field: Bits<W> = bits.clone().collect();
            let postset = &pt.consumers(token.place)[..bits.len()];
            let rivals_of = |&t| if is_alone(t) { field } else { field & alone };
            rivals.extend(postset.iter().map(rivals_of));
        }
        rivals
    }

    fn report(&mut self) -> Result<(), Stopped> {
        let index = self.shapes.capacity() * (size_of::<Shape>() + 2 * size_of::<usize>());
        let bytes = self.heap + index + bytes_of(&self.entries);
        self.account.update(self.meter, 0, bytes);
        self.meter.check()
    }

    /// A firing sequence of the net that goes, up to a symmetry, to shape `id` and on by `last`.
    pub(super) fn firings_through(
        &self,
        mut id: ShapeId,
        last: TransitionId,
        group: &mut Group,
    ) -> Result<Vec<TransitionId>, Stopped> {
        let mut path = Vec::new();
        while id != ShapeId::INITIAL {
            path.push(id);
            id = self.entry(id).origin.0;
        }
        let mut firings = Vec::new();
        // Takes the shape of the shape graph to the one that `firings` really reach.
        let mut to_real = Symmetry::identity(self.net.signature());
        for &id in path.iter().rev() {
            let (source, transition) = self.entry(id).origin;
            let mut next = self.shapes[source.index()].clone();
            if let Some(t) = transition {
                firings.push(self.net.permute_transition(&to_real, t));
                next = next.fired(self.net.pt(), t).expect("it led to a shape");
            }
            if !self.shapes[id.index()].has_top() {
                next = next.resolved();
            }
            let (_, symmetry) = self.representative(next, group)?;
            to_real = symmetry.inverse().then(&to_real);
        }
        firings.push(self.net.permute_transition(&to_real, last));
        Ok(firings)
    }

    /// The shapes, and the number of decision sets that the nodes of those with a table stand for.
    pub(super) fn finish(self) -> (Vec<Shape>, Count) {
        let mut total = Count::default();
        for entry in self.entries {
            total += &(entry.orbit_size * Count::from(entry.concrete_count.load(Relaxed)));
        }
        (self.shapes.into_iter().collect(), total)
    }
}
