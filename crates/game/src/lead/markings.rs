//! The graph of the net's safe markings, as far as it has been asked for.

use std::ops::Range;

use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{Enabling, Meter, PlaceId, PtNet, Stopped, TransitionId};

use crate::interner::Interner;

/// The number of a marking, or one of two kinds of marking at which a play is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct MarkingId(pub(super) u32);

impl MarkingId {
    /// It has a bad place or a forbidden combination.
    pub(super) const FORBIDDEN: Self = Self(u32::MAX);
    /// It has two tokens on one place.
    pub(super) const UNSAFE: Self = Self(u32::MAX - 1);
    const NOT_YET_KNOWN: Self = Self(u32::MAX - 2);

    /// Whether it is neither forbidden nor unsafe.
    pub(super) fn is_proper(self) -> bool {
        self < Self::NOT_YET_KNOWN
    }
}

/// The number of a firing: an edge of the graph.
pub(super) type Firing = usize;

/// Where a marking's parts of `firings` and `shared` begin.
#[derive(Clone, Copy)]
struct Starts {
    firings: u32,
    shared: u32,
}

pub(super) struct Markings<'a> {
    pt: &'a PtNet,
    meter: &'a Meter<'a>,
    enabling: Enabling<'a>,
    tokens: Interner<PlaceId>,
    /// One for each marking, and one for the next.
    starts: Vec<Starts>,
    firings: Vec<(TransitionId, MarkingId)>,
    shared: Vec<PlaceId>,
    scratch: Vec<PlaceId>,
}

impl<'a> Markings<'a> {
    pub(super) fn new(pt: &'a PtNet, meter: &'a Meter<'a>) -> Result<Self, Stopped> {
        Ok(Self {
            pt,
            meter,
            enabling: Enabling::new(pt, meter)?,
            tokens: Interner::default(),
            starts: vec![Starts {
                firings: 0,
                shared: 0,
            }],
            firings: Vec::new(),
            shared: Vec::new(),
            scratch: Vec::new(),
        })
    }

    pub(super) fn bytes(&self) -> usize {
        let lists = size_of_val(&*self.firings) + size_of_val(&*self.shared);
        self.tokens.bytes() + size_of_val(&*self.starts) + lists
    }

    pub(super) fn initial(&mut self) -> Result<MarkingId, Stopped> {
        self.scratch.clear();
        self.put(self.pt.initial_marking().marked())
    }

    /// The marked places, in ascending order.
    #[inline]
    pub(super) fn tokens(&self, marking: MarkingId) -> &[PlaceId] {
        &self.tokens[marking.0 as usize]
    }

    /// A firing for each enabled transition, in ascending order.
    #[inline]
    pub(super) fn firings(&self, marking: MarkingId) -> Range<Firing> {
        let at = marking.0 as usize;
        self.starts[at].firings as usize..self.starts[at + 1].firings as usize
    }

    /// The tokens that every enabled transition takes, or none if none is enabled.
    #[inline]
    pub(super) fn shared(&self, marking: MarkingId) -> &[PlaceId] {
        let at = marking.0 as usize;
        &self.shared[self.starts[at].shared as usize..self.starts[at + 1].shared as usize]
    }

    #[inline]
    pub(super) fn transition(&self, firing: Firing) -> TransitionId {
        self.firings[firing].0
    }

    /// The transitions that the marking enables, in ascending order.
    #[inline]
    pub(super) fn enabled(&self, marking: MarkingId) -> impl Iterator<Item = TransitionId> {
        self.firings[self.firings(marking)]
            .iter()
            .map(|firing| firing.0)
    }

    /// The firing of the transition, if the marking enables it.
    pub(super) fn firing_of(&self, marking: MarkingId, t: TransitionId) -> Option<Firing> {
        let all = self.firings(marking);
        let at = self.firings[all.clone()].binary_search_by_key(&t, |firing| firing.0);
        at.ok().map(|at| all.start + at)
    }

    /// The marking after one of the firings of `from`.
    #[inline]
    pub(super) fn fire(&mut self, from: MarkingId, firing: Firing) -> Result<MarkingId, Stopped> {
        let (t, known) = self.firings[firing];
        if known != MarkingId::NOT_YET_KNOWN {
            return Ok(known);
        }
        let mut taken = places(self.pt.preset(t)).peekable();
        let before = self.tokens[from.0 as usize].iter();
        self.scratch.clear();
        (self.scratch).extend(before.filter(|&place| taken.next_if_eq(place).is_none()));
        let target = self.put(self.pt.postset(t))?;
        self.firings[firing].1 = target;
        Ok(target)
    }

    /// The image of a marking under a symmetry.
    pub(super) fn mapped(
        &mut self,
        marking: MarkingId,
        image: impl Fn(PlaceId) -> PlaceId,
    ) -> Result<MarkingId, Stopped> {
        self.scratch.clear();
        (self.scratch).extend(self.tokens[marking.0 as usize].iter().map(|&p| image(p)));
        self.scratch.sort_unstable();
        self.meter.work(2 * self.scratch.len())?;
        self.put(&[])
    }

    /// The marking of the tokens in `scratch` and these.
    fn put(&mut self, made: &[(PlaceId, u32)]) -> Result<MarkingId, Stopped> {
        if places(made).any(|place| self.pt.is_bad(place)) {
            return Ok(MarkingId::FORBIDDEN);
        }
        for &(place, weight) in made {
            match self.scratch.binary_search(&place) {
                Err(at) if weight == 1 => self.scratch.insert(at, place),
                _ => return Ok(MarkingId::UNSAFE),
            }
        }
        self.meter.work(10 + self.scratch.len() / 4 + made.len())?;
        if let Some(id) = self.tokens.find(&self.scratch) {
            return Ok(MarkingId(id as u32));
        }
        let mut is_forbidden = false;
        let steps = (self.enabling).combinations(&self.scratch[..], |_| is_forbidden = true);
        self.meter.work(steps)?;
        if is_forbidden {
            return Ok(MarkingId::FORBIDDEN);
        }
        self.add()
    }

    fn add(&mut self) -> Result<MarkingId, Stopped> {
        let (pt, start) = (self.pt, self.firings.len());
        let note = |t| self.firings.push((t, MarkingId::NOT_YET_KNOWN));
        let steps = self.enabling.transitions(&self.scratch[..], note);
        let own = &mut self.firings[start..];
        own.sort_unstable();
        if let [(first, _), others @ ..] = own {
            let is_shared = |&p: &_| others.iter().all(|&(t, _)| touches(pt.preset(t), p));
            (self.shared).extend(places(pt.preset(*first)).filter(is_shared));
        }
        self.meter.work(10 + steps + 2 * own.len())?;
        self.meter
            .allocate(32 + size_of_val(&*self.scratch) + size_of_val(own));
        let narrow = |count: usize| u32::try_from(count).map_err(|_| self.meter.too_large());
        let id = MarkingId(narrow(self.tokens.intern(&self.scratch).0)?);
        self.starts.push(Starts {
            firings: narrow(self.firings.len())?,
            shared: narrow(self.shared.len())?,
        });
        id.is_proper()
            .then_some(id)
            .ok_or_else(|| self.meter.too_large())
    }
}
