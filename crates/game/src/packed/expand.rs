//! The rules of the game on packed nodes: what kind a node is, and which successors it has.

use std::sync::atomic::Ordering::Relaxed;

use petrisynth_canon::Count;
use petrisynth_decision::Rules;
use petrisynth_net::Meter;

use super::bits::{Bits, Packed};
use super::buffer::SuccessorBuffer;
use super::halt::{Cause, Halt};
use super::large::LargeShape;
use super::part::Kind;
use super::reduction::Reduction;
use super::shape::ShapeId;
use super::shape_graph::{Exits, Firing, ShapeGraph, Step};
use super::table::Table;
use crate::orbits::Orbits;

/// What all shards read during an iteration.
pub(super) struct Context<'a, const W: usize> {
    pub(super) shape_graph: &'a ShapeGraph<'a, W>,
    pub(super) meter: &'a Meter<'a>,
    /// Whether nodes are told apart by membership tests and not by canonical forms.
    pub(super) membership: bool,
}

impl<'a, const W: usize> Context<'a, W> {
    pub(super) fn new(
        shape_graph: &'a ShapeGraph<'a, W>,
        meter: &'a Meter<'a>,
        reduction: Reduction,
    ) -> Self {
        let symmetric = !shape_graph.net.signature().is_trivial();
        Self {
            shape_graph,
            meter,
            membership: symmetric && reduction == Reduction::Membership,
        }
    }
}

/// Makes the successors of one shard's nodes, and counts the decision sets that these stand for.
#[derive(Default)]
pub(super) struct Expander<const W: usize> {
    pub(super) buffer: SuccessorBuffer<W>,
    /// The decision sets that the nodes of shapes without a table stand for.
    pub(super) large_concrete_count: Count,
    images: Vec<Bits<W>>,
    stabiliser: Vec<usize>,
    orbits: Option<Box<Orbits>>,
}

impl<const W: usize> Expander<W> {
    /// Counts the orbits of nodes that all have one shape.
    pub(super) fn count(&mut self, cx: &Context<'_, W>, nodes: &[Packed<W>]) -> Result<(), Halt> {
        let shape = nodes[0].shape;
        let entry = cx.shape_graph.entry(shape);
        let mut concrete_count = 0;
        for node in nodes {
            if let Some(table) = &entry.table {
                concrete_count += table.orbit_size(node.bits, &mut self.images);
                self.buffer.spend(table.order(), cx.meter, |_| 0)?;
            } else {
                self.large_concrete_count +=
                    &large(cx, shape, &mut self.orbits).orbit_size(node.bits)?;
            }
        }
        entry.concrete_count.fetch_add(concrete_count, Relaxed);
        Ok(())
    }

    /// Sends the successors of `node`, of which some may be equal. The loop of a node at which
    /// play is decided is not among them.
    #[inline]
    pub(super) fn expand(&mut self, cx: &Context<'_, W>, node: Packed<W>) -> Result<Kind, Halt> {
        match &cx.shape_graph.entry(node.shape).exits {
            Exits::Unopened => unreachable!("shapes are opened between iterations"),
            Exits::Bad => Ok(Kind::Lost),
            Exits::Terminating { top: false } => Ok(Kind::EnvironmentDependent),
            Exits::Terminating { top: true } => Ok(Kind::TerminatingWithTop),
            Exits::Resolution { step, terminating } => {
                self.take(cx, step, node.bits)?;
                Ok(if *terminating {
                    Kind::TerminatingWithTop
                } else {
                    Kind::SystemMoves
                })
            }
            Exits::Firings(firings) => {
                self.buffer.spend(firings.len(), cx.meter, |_| 0)?;
                let kind = classify(firings, node.bits, cx.shape_graph.rules);
                if kind != Kind::Lost {
                    self.fire(cx, firings, node, kind == Kind::EnvironmentDependent)?;
                }
                Ok(kind)
            }
        }
    }

    fn fire(
        &mut self,
        cx: &Context<'_, W>,
        firings: &[Firing<W>],
        node: Packed<W>,
        environment: bool,
    ) -> Result<(), Halt> {
        for firing in firings {
            if firing.needs_environment == environment && node.bits & firing.guard == firing.guard {
                let leaves = |_| Cause::Leaves(node.shape, firing.transition);
                self.take(cx, firing.step.as_ref().map_err(leaves)?, node.bits)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, cx: &Context<'_, W>, step: &Step<W>, bits: Bits<W>) -> Result<(), Halt> {
        let (shape, base) = (step.target, step.carry(bits));
        let entry = cx.shape_graph.entry(shape);
        let Some(table) = &entry.table else {
            let buffer = &mut self.buffer;
            return large(cx, shape, &mut self.orbits).resolve(
                base,
                step.free,
                &entry.rivals,
                |bits| {
                    let node = Packed { shape, bits };
                    buffer.send(node, node.fingerprint());
                    buffer.poll(cx.meter, 0)
                },
            );
        };
        let mut walk = Walk {
            cx,
            shape,
            table,
            rivals: &entry.rivals,
            first: self.buffer.owners.len(),
            buffer: &mut self.buffer,
            images: &mut self.images,
            stabiliser: &mut self.stabiliser,
        };
        walk.run(base, step.free)
    }
}

fn large<'a, const W: usize>(
    cx: &Context<'a, W>,
    shape: ShapeId,
    orbits: &'a mut Option<Box<Orbits>>,
) -> LargeShape<'a> {
    let net = cx.shape_graph.net;
    let orbits = orbits.get_or_insert_with(|| Box::new(Orbits::new(net)));
    LargeShape::new(net, cx.shape_graph.layout(shape), cx.meter, orbits)
}

/// The kind of a node without ⊤ or a bad place, whose marking enables something.
#[inline]
fn classify<const W: usize>(firings: &[Firing<W>], bits: Bits<W>, rules: Rules) -> Kind {
    let (mut any, mut system) = (false, false);
    let mut claimed = Bits::EMPTY;
    for firing in firings {
        let allowing = bits & firing.guard;
        let enabled = allowing == firing.guard;
        let competes = match rules {
            Rules::Adam => firing.needs_environment | !allowing.is_empty(),
            _ => enabled,
        };
        let claim = if competes { firing.fields } else { Bits::EMPTY };
        if !(claimed & claim).is_empty() {
            return Kind::Lost;
        }
        claimed = claimed | claim;
        any |= enabled;
        system |= enabled & !firing.needs_environment;
    }
    match (system, any) {
        (true, _) => Kind::SystemMoves,
        (false, true) => Kind::EnvironmentDependent,
        (false, false) => Kind::Lost,
    }
}

/// The walk over the ⊤-resolutions of one step, one for each orbit under the step's stabiliser.
struct Walk<'a, const W: usize> {
    cx: &'a Context<'a, W>,
    shape: ShapeId,
    table: &'a Table,
    rivals: &'a [Bits<W>],
    buffer: &'a mut SuccessorBuffer<W>,
    /// How many successors the buffer held before.
    first: usize,
    /// All images of each resolution on the path from the first to the present one.
    images: &'a mut Vec<Bits<W>>,
    /// The permutations, but for the identity, that keep the tokens that stay and those that
    /// choose.
    stabiliser: &'a mut Vec<usize>,
}

impl<const W: usize> Walk<'_, W> {
    #[inline]
    fn run(&mut self, base: Bits<W>, free: Bits<W>) -> Result<(), Halt> {
        if self.table.order() == 1 {
            return self.visit_all(base, free);
        }
        self.table.images(base, self.images);
        self.stabiliser.clear();
        let greatest = self.images.iter().copied().fold(base, Ord::max);
        self.send_orbit(base, greatest)?;
        if free.is_empty() {
            return Ok(());
        }
        let image = |g: usize, bit| usize::from(self.table.row(bit)[g]);
        let keeps_free = |g| free.positions().map(|b| image(g, b)).collect::<Bits<W>>() == free;
        let keeps = |&g: &usize| self.images[g] == base && keeps_free(g);
        self.stabiliser
            .extend((1..self.table.order()).filter(keeps));
        self.visit_greatest(0, free)
    }

    /// Sends `bits`, and all that adds some of `addable` to it.
    fn visit_all(&mut self, bits: Bits<W>, addable: Bits<W>) -> Result<(), Halt> {
        self.send(bits, 1)?;
        let mut lower = Bits::EMPTY;
        for bit in addable.positions() {
            let addable = self.addable_after(bit, lower);
            if addable.is_empty() {
                self.send(bits.with(bit), 1)?;
            } else {
                self.visit_all(bits.with(bit), addable)?;
            }
            lower = lower.with(bit);
        }
        Ok(())
    }

    /// Sends all that adds some of `addable` to the resolution whose images begin at `start`,
    /// unless an element of the stabiliser makes it greater.
    fn visit_greatest(&mut self, start: usize, addable: Bits<W>) -> Result<(), Halt> {
        let order = self.table.order();
        if self.images.len() < start + 2 * order {
            self.images.resize(start + 2 * order, Bits::EMPTY);
        }
        let mut lower = Bits::EMPTY;
        for bit in addable.positions() {
            let row = self.table.row(bit);
            let (images, next) = self.images[start..].split_at_mut(order);
            let bits = images[0].with(bit);
            let beats = |&g: &usize| images[g].with(row[g].into()) > bits;
            if !self.stabiliser.iter().any(beats) {
                let mut greatest = bits;
                for ((next, image), &to) in next.iter_mut().zip(images).zip(row) {
                    *next = image.with(to.into());
                    greatest = greatest.max(*next);
                }
                self.send_orbit(bits, greatest)?;
                let addable = self.addable_after(bit, lower);
                if !addable.is_empty() {
                    self.visit_greatest(start + order, addable)?;
                }
            }
            lower = lower.with(bit);
        }
        Ok(())
    }

    /// Sends the canonical node, unless the receiver is to test for membership.
    #[inline(always)]
    fn send_orbit(&mut self, bits: Bits<W>, greatest: Bits<W>) -> Result<(), Halt> {
        let bits = if self.cx.membership { bits } else { greatest };
        self.send(bits, self.table.order())
    }

    #[inline]
    fn addable_after(&self, bit: usize, lower: Bits<W>) -> Bits<W> {
        self.rivals.get(bit).map_or(lower, |&r| lower.without(r))
    }

    #[inline(always)]
    fn send(&mut self, bits: Bits<W>, order: usize) -> Result<(), Halt> {
        let shape = self.shape;
        let node = Packed { shape, bits };
        if self.cx.membership {
            self.buffer.send(node, node.invariant());
        } else {
            self.buffer.send(node, node.fingerprint());
        }
        // At most this many of one step's successors are the same node.
        let repeats = |walk: &[usize]| {
            if order == 1 {
                1
            } else {
                order / (walk.len() + 1)
            }
        };
        let nodes = |buffer: &SuccessorBuffer<W>| {
            (buffer.owners.len() - self.first) / repeats(self.stabiliser)
        };
        self.buffer.spend(order, self.cx.meter, nodes)
    }
}
