//! Twins: colours that can be swapped without changing a marking.
//!
//! Modes that differ only by a permutation of twins lead to the same orbit, so one is fired for all:
//! the one that, whenever it takes a new colour of a block of twins, takes the first that it has not
//! used yet. If `a`, `b` and `c` are twins, `t(a, b)` stands for the six modes with two different
//! colours, and `t(a, a)` for the other three.
//!
//! Any partition into blocks of twins is right, so the search for them may give up early.

use petrisynth_canon::Colour;

use crate::id::PlaceId;
use crate::represented::net::RepresentedNet;
use crate::represented::symmetries::transposition;

/// How many of the latest blocks of its orbit a colour is tried against.
const MAX_RIVALS: usize = 8;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Member {
    /// The block, named by its first colour.
    block: u32,
    /// How many colours of the block come before it.
    rank: u32,
}

#[derive(Clone, Copy)]
struct Block {
    size: u32,
    /// How many of its colours the mode under way has taken.
    used: u32,
    /// The block before it in the same orbit.
    previous: u32,
}

#[derive(Default)]
pub(super) struct Twins {
    /// Indexed by colour; empty if no colour has a twin.
    members: Vec<Member>,
    blocks: Vec<Block>,
    /// For the least colour of each orbit, its latest block.
    latest: Vec<u32>,
    /// Linked lists of the marked places that hold each colour.
    heads: Vec<u32>,
    links: Vec<(PlaceId, u32)>,
}

/// What a mode's taking a colour stands for.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The number of colours that would do as well.
    pub(super) ways: u32,
    opened: u32,
}

impl Choice {
    pub(super) const ONLY: Self = Self {
        ways: 1,
        opened: NONE,
    };
}

impl Twins {
    /// Makes every colour a block of its own.
    pub(super) fn clear(&mut self) {
        self.members.clear();
    }

    /// Whether some colour has a twin.
    pub(super) fn exist(&self) -> bool {
        self.members.iter().any(|member| member.rank > 0)
    }

    /// Finds twins, given the least colour of each colour's orbit under the marking's stabiliser.
    /// With no orbits given, there are no twins.
    pub(super) fn find(
        &mut self,
        net: &RepresentedNet,
        orbits: &[Colour],
        marked: &[(PlaceId, u32)],
        tokens: &[u32],
    ) {
        self.clear();
        if orbits
            .iter()
            .enumerate()
            .all(|(colour, least)| least.index() == colour)
        {
            return;
        }
        self.heads.clear();
        self.heads.resize(orbits.len(), NONE);
        self.links.clear();
        for &(place, _) in marked {
            for colour in net.place_origin(place).1 {
                let next =
                    std::mem::replace(&mut self.heads[colour.index()], self.links.len() as u32);
                self.links.push((place, next));
            }
        }

        let signature = net.signature();
        self.blocks.clear();
        self.blocks.resize(
            orbits.len(),
            Block {
                size: 0,
                used: 0,
                previous: NONE,
            },
        );
        self.latest.clear();
        self.latest.resize(orbits.len(), NONE);
        for (colour, least) in signature.colours().zip(orbits) {
            let latest = self.latest[least.index()];
            let rivals = std::iter::successors(Some(latest), |&block| {
                Some(self.blocks.get(block as usize)?.previous)
            });
            let tries = if signature.is_cyclic(signature.class_of(colour)) {
                0
            } else {
                MAX_RIVALS
            };
            let twin = (rivals.take_while(|&block| block != NONE).take(tries))
                .find(|&block| self.can_swap(net, colour, Colour::new(block as usize), tokens));
            let block = twin.unwrap_or_else(|| {
                self.blocks[colour.index()].previous = latest;
                self.latest[least.index()] = colour.index() as u32;
                colour.index() as u32
            });
            let size = &mut self.blocks[block as usize].size;
            self.members.push(Member { block, rank: *size });
            *size += 1;
        }
    }

    /// Whether swapping `a` and `b` keeps the marking. They are of one orbit, so equally many marked
    /// places hold each, and it is enough to map those that hold `a`.
    fn can_swap(&self, net: &RepresentedNet, a: Colour, b: Colour, tokens: &[u32]) -> bool {
        let swap = transposition(a, b);
        let link = |at: u32| self.links.get(at as usize);
        std::iter::successors(link(self.heads[a.index()]), |&&(_, next)| link(next)).all(
            |&(place, _)| tokens[net.recolour_place(place, swap).index()] == tokens[place.index()],
        )
    }

    /// Whether the mode under way may go on with this colour.
    #[inline]
    pub(super) fn allows(&self, colour: Colour) -> bool {
        self.members
            .get(colour.index())
            .is_none_or(|member| member.rank <= self.blocks[member.block as usize].used)
    }

    /// Goes on with a colour that it allows.
    #[inline]
    pub(super) fn take(&mut self, colour: Colour) -> Choice {
        let Some(member) = self.members.get(colour.index()) else {
            return Choice::ONLY;
        };
        let block = &mut self.blocks[member.block as usize];
        if member.rank < block.used {
            return Choice::ONLY;
        }
        block.used += 1;
        Choice {
            ways: block.size - member.rank,
            opened: member.block,
        }
    }

    /// Undoes the latest [`Self::take`].
    #[inline]
    pub(super) fn give_back(&mut self, choice: Choice) {
        if choice.opened != NONE {
            self.blocks[choice.opened as usize].used -= 1;
        }
    }
}
