//! Finds the presets and forbidden combinations that a marking holds, without trying each.
//!
//! The bags lie in a tree, by their first place, then their second, and so on. A marking follows
//! only the branches of its own places, so a query costs its tokens and the arcs of what it nearly
//! holds, however many consumers a marked place has.

use std::ops::Range;

use crate::flat::Rows;
use crate::id::{CombinationId, PlaceId, TransitionId};
use crate::pt::net::PtNet;
use crate::{Meter, Stopped};

/// So few bags are tried one by one.
const LEAF: usize = 8;

type Bag = [(PlaceId, u32)];

/// The marking that a query is about.
#[doc(hidden)]
pub trait Marked {
    /// The marked places, each once.
    fn places(&self) -> impl ExactSizeIterator<Item = PlaceId>;

    /// The tokens on any place.
    fn tokens(&self, place: PlaceId) -> u32;
}

/// A safe marking, as its places in ascending order.
impl Marked for [PlaceId] {
    fn places(&self) -> impl ExactSizeIterator<Item = PlaceId> {
        self.iter().copied()
    }

    #[inline]
    fn tokens(&self, place: PlaceId) -> u32 {
        self.binary_search(&place).is_ok().into()
    }
}

/// An index of a net's presets and forbidden combinations.
#[doc(hidden)]
#[derive(Debug)]
pub struct Enabling<'a> {
    net: &'a PtNet,
    presets: Tree,
    combinations: Tree,
}

impl<'a> Enabling<'a> {
    /// Builds the index, in time close to linear in the net.
    ///
    /// # Errors
    ///
    /// If the meter stops it.
    pub fn new(net: &'a PtNet, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let preset = |at| net.preset(TransitionId::new(at));
        let combination = |at| net.combination(CombinationId::new(at));
        let places = net.place_count();
        Ok(Self {
            net,
            presets: Tree::new(places, net.transition_count(), preset, meter)?,
            combinations: Tree::new(places, net.combinations().len(), combination, meter)?,
        })
    }

    /// Shows `visit` the enabled transitions, in no particular order, and gives the steps taken.
    #[inline]
    pub fn transitions(
        &self,
        marking: &(impl Marked + ?Sized),
        mut visit: impl FnMut(TransitionId),
    ) -> usize {
        let preset = |at| self.net.preset(TransitionId::new(at));
        (self.presets).held(marking, preset, |at| visit(TransitionId::new(at)))
    }

    /// As [`Self::transitions`], for the forbidden combinations that the marking holds.
    #[inline]
    pub fn combinations(
        &self,
        marking: &(impl Marked + ?Sized),
        mut visit: impl FnMut(CombinationId),
    ) -> usize {
        let combination = |at| self.net.combination(CombinationId::new(at));
        (self.combinations).held(marking, combination, |at| visit(CombinationId::new(at)))
    }
}

#[derive(Debug)]
struct Branch {
    place: PlaceId,
    /// The branches below it, in the order of their places.
    children: Range<u32>,
    /// The part of `Tree::bags` that is tried here.
    bags: Range<u32>,
}

#[derive(Debug, Default)]
struct Tree {
    /// One for each place, then one for the empty bags, then those below. None if there is no bag.
    branches: Vec<Branch>,
    bags: Vec<u32>,
    places: usize,
}

fn span(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Tree {
    fn new<'n>(
        places: usize,
        count: usize,
        bag: impl Fn(usize) -> &'n Bag + Clone,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut tree = Self {
            places,
            ..Self::default()
        };
        if count == 0 {
            return Ok(tree);
        }
        meter.reserve((places * size_of::<Branch>() + count * size_of::<u32>()) as u64)?;
        let place = |at: u32, depth: usize| bag(at as usize).get(depth).map(|arc| arc.0);
        let row = |at| (place(at, 0).map_or(places, PlaceId::index), at);
        let rows = Rows::grouped(places + 1, (0..count as u32).map(row));
        let mut crowded = Vec::new();
        for first in 0..=places {
            let start = tree.bags.len() as u32;
            tree.bags.extend(&rows[first]);
            tree.add(PlaceId::new(first), start..tree.bags.len() as u32);
            crowded.extend((rows[first].len() > LEAF).then_some((first, 1)));
            meter.work(1 + rows[first].len())?;
        }
        while let Some((at, depth)) = crowded.pop() {
            let (all, first_child) = (tree.branches[at].bags.clone(), tree.branches.len());
            meter.work(3 * all.len())?;
            tree.bags[span(&all)].sort_by_cached_key(|&bag| place(bag, depth));
            let next = |tree: &Self, position: u32| place(tree.bags[position as usize], depth);
            let end_of_run = |tree: &Self, start: u32, wanted| {
                (start..all.end).find(|&position| next(tree, position) != wanted)
            };
            let mut start = end_of_run(&tree, all.start, None).unwrap_or(all.end);
            tree.branches[at].bags.end = start;
            while let Some(own) = (start < all.end).then(|| next(&tree, start)).flatten() {
                let end = end_of_run(&tree, start, Some(own)).unwrap_or(all.end);
                let is_crowded = (start..end).len() > LEAF;
                crowded.extend(is_crowded.then_some((tree.branches.len(), depth + 1)));
                tree.add(own, start..end);
                start = end;
            }
            let end = u32::try_from(tree.branches.len()).map_err(|_| meter.too_large())?;
            tree.branches[at].children = first_child as u32..end;
            meter.allocate((end as usize - first_child) * size_of::<Branch>());
        }
        Ok(tree)
    }

    fn add(&mut self, place: PlaceId, bags: Range<u32>) {
        self.branches.push(Branch {
            place,
            children: 0..0,
            bags,
        });
    }

    #[inline]
    fn held<'n>(
        &self,
        marking: &(impl Marked + ?Sized),
        bag: impl Fn(usize) -> &'n Bag,
        mut visit: impl FnMut(usize),
    ) -> usize {
        if self.branches.is_empty() {
            return 0;
        }
        let (mut steps, mut open) = (0, smallvec::SmallVec::<[&Branch; 16]>::new());
        let tokens = marking.places().len();
        for first in marking.places().map(PlaceId::index).chain([self.places]) {
            let mut next = Some(&self.branches[first]);
            while let Some(branch) = next {
                let is_there = |&(place, weight): &(_, u32)| marking.tokens(place) >= weight;
                for &at in &self.bags[span(&branch.bags)] {
                    if bag(at as usize).iter().all(is_there) {
                        visit(at as usize);
                    }
                }
                let children = &self.branches[span(&branch.children)];
                steps += 1 + branch.bags.len() + children.len().min(2 * tokens) / 2;
                if children.len() <= 2 * tokens {
                    open.extend(children.iter().filter(|c| marking.tokens(c.place) > 0));
                } else {
                    let find = |place| children.binary_search_by_key(&place, |c| c.place).ok();
                    open.extend(marking.places().filter_map(find).map(|at| &children[at]));
                }
                next = open.pop();
            }
        }
        steps
    }
}
