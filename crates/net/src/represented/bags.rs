//! The values of terms: bags of tuples, each tuple given by its rank in its sort.
//!
//! A bag is sorted by rank, names a rank once, and has positive counts. Ranks fit in 32 bits because
//! the places were counted first, and each part of a term has a part of its place's sort.

use std::mem;

use super::binding::Binding;
use super::error::ExpandError;
use super::nodes::Nodes;
use crate::id::{PlaceId, SymPlaceId};
use crate::pt::bag::normalize;
use crate::symmetric::net::SymmetricNet;
use crate::symmetric::term::{ColourTerm, Term};
use crate::{Meter, Stopped};

/// Ranks with their counts.
type Bag = Vec<(u32, u32)>;

enum BagError {
    Overflow,
    Stopped(Stopped),
}

/// The terms of some arcs, to be evaluated under one binding after another.
pub(super) struct Side<'t> {
    /// Sorted by place.
    arcs: Vec<(SymPlaceId, &'t Term)>,
    bag: Bag,
    tokens: Vec<(PlaceId, u32)>,
}

impl<'t> Side<'t> {
    pub(super) fn new(arcs: &'t [(SymPlaceId, Term)]) -> Self {
        Self::of(arcs.iter().map(|(place, term)| (*place, term)))
    }

    /// The side of these arcs, which go to different places.
    pub(super) fn of(arcs: impl Iterator<Item = (SymPlaceId, &'t Term)>) -> Self {
        let mut arcs = Vec::from_iter(arcs);
        arcs.sort_unstable_by_key(|&(place, _)| place);
        Self {
            arcs,
            bag: Bag::new(),
            tokens: Vec::new(),
        }
    }

    /// The places that the terms name under the evaluator's binding, in order, with their counts.
    pub(super) fn evaluate(
        &mut self,
        evaluator: &mut Evaluator,
        places: &Nodes,
    ) -> Result<&[(PlaceId, u32)], ExpandError> {
        self.tokens.clear();
        for &(place, term) in &self.arcs {
            evaluator
                .evaluate(term, &mut self.bag)
                .map_err(|error| match error {
                    BagError::Overflow => ExpandError::Overflow {
                        place,
                        name: evaluator.binding.net.place_name(place).to_owned(),
                    },
                    BagError::Stopped(stopped) => stopped.into(),
                })?;
            let first = places.members(place.index()).start;
            let token = |&(rank, count): &_| (PlaceId::new(first + rank as usize), count);
            self.tokens.extend(self.bag.iter().map(token));
        }
        Ok(&self.tokens)
    }
}

/// Evaluates terms in buffers that it keeps.
pub(super) struct Evaluator<'a> {
    pub(super) binding: Binding<'a>,
    pub(super) meter: Meter<'a>,
    spare: Vec<Bag>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(binding: Binding<'a>, meter: Meter<'a>) -> Self {
        Self {
            binding,
            meter,
            spare: Vec::new(),
        }
    }

    /// Sets `bag` to the term's value, and returns the number of tuples of its sort.
    fn evaluate(&mut self, term: &Term, bag: &mut Bag) -> Result<u32, BagError> {
        let net = self.binding.net;
        bag.clear();
        let size = match term {
            Term::Colour(colour) => {
                let (position, size) = self.position(*colour);
                bag.push((position, 1));
                size
            }
            Term::All(class) => {
                let size = net.class_size(*class) as u32;
                bag.extend((0..size).map(|position| (position, 1)));
                size
            }
            Term::Subclass(subclass) => {
                let class = net.colour_range(net.subclass_class(*subclass));
                let colours = net.subclass_colours(*subclass).iter();
                bag.extend(colours.map(|colour| ((colour.index() - class.start) as u32, 1)));
                class.len() as u32
            }
            Term::Tuple(parts) => {
                bag.push((0, 1));
                parts
                    .iter()
                    .try_fold(1, |size, part| Ok(size * self.multiply(bag, part)?))?
            }
            Term::Sum(summands) => {
                let size = summands
                    .iter()
                    .try_fold(0, |_, summand| self.combine(bag, summand, add))?;
                normalize(bag).map_err(|_| BagError::Overflow)?;
                size
            }
            Term::Difference(left, right) => {
                self.evaluate(left, bag)?;
                self.combine(bag, right, subtract)?
            }
            Term::Scaled(factor, inner) => {
                let size = self.evaluate(inner, bag)?;
                for (_, count) in bag.iter_mut() {
                    *count = count.checked_mul(*factor).ok_or(BagError::Overflow)?;
                }
                bag.retain(|&(_, count)| count > 0);
                size
            }
        };
        self.meter.work(bag.len() + 1).map_err(BagError::Stopped)?;
        Ok(size)
    }

    /// The colour's position in its class, and the size of that.
    #[inline]
    fn position(&self, term: ColourTerm) -> (u32, u32) {
        let colour = self
            .binding
            .colour(term)
            .expect("each colour on an arc has a value in each mode");
        let class = self.binding.class(term);
        (class.position(colour) as u32, class.colours.len() as u32)
    }

    /// Lengthens each tuple of `bag` by each of `part`.
    fn multiply(&mut self, bag: &mut Bag, part: &Term) -> Result<u32, BagError> {
        let Term::Colour(colour) = part else {
            return self.combine(bag, part, product);
        };
        let (position, size) = self.position(*colour);
        bag.iter_mut()
            .for_each(|(rank, _)| *rank = *rank * size + position);
        Ok(size)
    }

    /// Evaluates `right` aside, and applies an operation that gives `None` on overflow.
    fn combine(
        &mut self,
        bag: &mut Bag,
        right: &Term,
        operation: impl Fn(&mut Bag, &Bag, u32) -> Option<()>,
    ) -> Result<u32, BagError> {
        let (mut other, held) = (self.spare.pop().unwrap_or_default(), size_of_val(&bag[..]));
        self.meter.allocate(held);
        let size = self.evaluate(right, &mut other)?;
        self.meter.release(held);
        operation(bag, &other, size).ok_or(BagError::Overflow)?;
        self.spare.push(other);
        Ok(size)
    }
}

/// Leaves the sum unsorted, unless it has grown to twice the size of its sort.
fn add(bag: &mut Bag, other: &Bag, size: u32) -> Option<()> {
    bag.extend_from_slice(other);
    if bag.len() / 2 > size as usize {
        normalize(bag).ok()
    } else {
        Some(())
    }
}

fn subtract(bag: &mut Bag, other: &Bag, _size: u32) -> Option<()> {
    for &(rank, count) in other {
        if let Ok(at) = bag.binary_search_by_key(&rank, |&(rank, _)| rank) {
            bag[at].1 = bag[at].1.saturating_sub(count);
        }
    }
    bag.retain(|&(_, count)| count > 0);
    Some(())
}

fn product(bag: &mut Bag, other: &Bag, size: u32) -> Option<()> {
    for (rank, count) in mem::replace(bag, Vec::with_capacity(bag.len() * other.len())) {
        for &(position, factor) in other {
            bag.push((rank * size + position, count.checked_mul(factor)?));
        }
    }
    Some(())
}

/// The fewest and the most distinct tuples that the term can have, whatever the mode.
pub(super) fn support_bounds(net: &SymmetricNet, term: &Term) -> (u64, u64) {
    let exactly = |count: usize| (count as u64, count as u64);
    let bounds = |part| support_bounds(net, part);
    match term {
        Term::Colour(_) => exactly(1),
        Term::All(class) => exactly(net.class_size(*class)),
        Term::Subclass(subclass) => exactly(net.subclass_colours(*subclass).len()),
        Term::Tuple(parts) => parts.iter().map(bounds).fold((1, 1), |a, b| {
            (b.0.saturating_mul(a.0), b.1.saturating_mul(a.1))
        }),
        Term::Sum(parts) => parts
            .iter()
            .map(bounds)
            .fold((0, 0), |a, b| (b.0.max(a.0), b.1.saturating_add(a.1))),
        Term::Difference(left, right) => {
            let (fewest, most) = bounds(left);
            (fewest.saturating_sub(bounds(right).1), most)
        }
        Term::Scaled(0, _) => exactly(0),
        Term::Scaled(_, inner) => bounds(inner),
    }
}
