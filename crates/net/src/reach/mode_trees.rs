//! Finds the transitions that a marking with twins enables, one for all that differ only by twins.
//!
//! The modes of a high-level transition form a tree, with one level for each variable. A branch
//! lists the tokens that all modes below it need, beyond those of the branches above, so a path
//! lists a whole preset. The trees lie in one array, each branch before those below it.

use std::ops::Range;

use petrisynth_canon::Colour;
use smallvec::SmallVec;

use super::twins::{Choice, Twins};
use crate::arcs::tokens_on;
use crate::flat::Rows;
use crate::id::{PlaceId, TransitionId};
use crate::represented::net::RepresentedNet;
use crate::{Meter, Stopped};

struct Branch {
    /// The colour of its level's variable; meaningless for a root.
    colour: Colour,
    /// The first mode below it; of a leaf, the only one.
    transition: TransitionId,
    /// The position after the last branch below it.
    end: usize,
}

pub(super) struct ModeTrees {
    branches: Vec<Branch>,
    needs: Rows<(PlaceId, u32)>,
    /// The roots by the first place that they need; in the last row, those that need none.
    roots: Rows<usize>,
}

/// A branch whose lower branches are still being made.
struct Unfinished {
    position: usize,
    modes: Range<usize>,
    common: Vec<(PlaceId, u32)>,
}

impl ModeTrees {
    pub(super) fn new(net: &RepresentedNet, meter: &Meter) -> Result<Self, Stopped> {
        let mut trees = Self {
            branches: Vec::new(),
            needs: Rows::default(),
            roots: Rows::default(),
        };
        let (mut roots, place_count) = (Vec::new(), net.pt().place_count());
        for origin in net.symmetric().transitions() {
            let mut modes = net.transitions_of(origin);
            let Some(first) = modes.next() else { continue };
            let root = trees.branches.len();
            trees.add_tree(net, first.index()..first.index() + 1 + modes.len(), meter)?;
            roots.push((
                trees.needs[root]
                    .first()
                    .map_or(place_count, |(place, _)| place.index()),
                root,
            ));
        }
        trees.roots = Rows::grouped(place_count + 1, roots.iter().copied());
        Ok(trees)
    }

    fn add_tree(
        &mut self,
        net: &RepresentedNet,
        modes: Range<usize>,
        meter: &Meter,
    ) -> Result<(), Stopped> {
        let mode = |transition| net.transition_origin(TransitionId::new(transition)).1;
        let mut path = vec![self.open(net, Colour::new(0), modes, &[], meter)?];
        while let [.., parent] = &path[..] {
            let level = path.len() - 1;
            let next = parent
                .modes
                .clone()
                .next()
                .and_then(|first| mode(first).get(level));
            let Some(&colour) = next else {
                self.branches[parent.position].end = self.branches.len();
                path.pop();
                continue;
            };
            let Range { start, end } = parent.modes;
            let split = (start..end)
                .find(|&transition| mode(transition)[level] != colour)
                .unwrap_or(end);
            let child = self.open(net, colour, start..split, &parent.common, meter)?;
            path[level].modes.start = split;
            path.push(child);
        }
        Ok(())
    }

    fn open(
        &mut self,
        net: &RepresentedNet,
        colour: Colour,
        modes: Range<usize>,
        above: &[(PlaceId, u32)],
        meter: &Meter,
    ) -> Result<Unfinished, Stopped> {
        let transition = TransitionId::new(modes.start);
        let mut common = net.pt().preset(transition).to_vec();
        for other in modes.clone().map(TransitionId::new) {
            meter.work(1 + common.len())?;
            common.retain_mut(|(place, least)| {
                *least = tokens_on(net.pt().preset(other), *place).min(*least);
                *least > 0
            });
        }
        let (position, before) = (self.branches.len(), self.needs.bytes());
        self.needs.push(
            common
                .iter()
                .copied()
                .filter(|&(place, least)| least > tokens_on(above, place)),
        );
        self.branches.push(Branch {
            colour,
            transition,
            end: position + 1,
        });
        meter.allocate(size_of::<Branch>() + self.needs.bytes() - before);
        Ok(Unfinished {
            position,
            modes,
            common,
        })
    }

    /// Lists the enabled transitions up to twins, each with the number that it stands for.
    ///
    /// `tokens` is the marking as a table of all places. Returns the steps taken.
    pub(super) fn enabled(
        &self,
        marked: &[(PlaceId, u32)],
        tokens: &[u32],
        twins: &mut Twins,
        enabled: &mut Vec<(TransitionId, u32)>,
    ) -> usize {
        let is_met = |branch: usize| {
            self.needs[branch]
                .iter()
                .all(|&(place, weight)| tokens[place.index()] >= weight)
        };
        let rows = marked
            .iter()
            .map(|(place, _)| place.index())
            .chain([tokens.len()]);
        // For each branch on the way down: its end, the modes that it stands for, and its choice.
        let mut path = SmallVec::<[(usize, u32, Choice); 8]>::new();
        let mut steps = 0;
        for &root in rows.flat_map(|row| &self.roots[row]) {
            let mut at = root;
            loop {
                let branch = &self.branches[at];
                steps += 1;
                if (at == root || twins.allows(branch.colour)) && is_met(at) {
                    let choice = if at == root {
                        Choice::ONLY
                    } else {
                        twins.take(branch.colour)
                    };
                    let ways = path.last().map_or(1, |&(_, ways, _)| ways) * choice.ways;
                    path.push((branch.end, ways, choice));
                    at += 1;
                    if at == branch.end {
                        enabled.push((branch.transition, ways));
                    }
                } else {
                    at = branch.end;
                }
                while let Some(&(_, _, choice)) = path.last().filter(|&&(end, ..)| end == at) {
                    twins.give_back(choice);
                    path.pop();
                }
                if path.is_empty() {
                    break;
                }
            }
        }
        steps
    }
}
