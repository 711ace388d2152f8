//! What can still happen from a marking, judged without regard to order or knowledge.
//!
//! A transition is *possible* if its preset can be marked by live transitions, when tokens are
//! never used up. It is *live* if it is possible and not a dead end.
//!
//! **Invariant:** from the marking, and from every marking that live transitions reach from it, a
//! winning strategy fires only live transitions. That holds in any net, in the class or not, and
//! does not depend on commitments. Outlooks therefore only shrink along a play, and each is
//! computed from its predecessor's.

mod dead_ends;
mod ending;

use petrisynth_net::{PlaceId, PtNet, TransitionId};

/// The result of an analysis, kept with a node for the analyses of its successors.
#[derive(Debug)]
pub(super) struct Outlook {
    live: Vec<TransitionId>,
    dead_ends: Vec<TransitionId>,
    plays_end: bool,
    rounds_end: bool,
}

impl Outlook {
    /// The outlook that rules nothing out.
    pub(super) fn open(net: &PtNet) -> Self {
        Self {
            live: net.transitions().collect(),
            dead_ends: Vec::new(),
            plays_end: false,
            rounds_end: false,
        }
    }

    pub(super) fn is_live(&self, transition: TransitionId) -> bool {
        self.live.binary_search(&transition).is_ok()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.live) + size_of_val(&*self.dead_ends)
    }
}

/// No strategy wins from the marking.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doomed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Impossible,
    DeadEnd,
    Live,
}

#[derive(Clone, Copy, Debug)]
struct TransitionFacts {
    status: Status,
    system_only: bool,
    /// Takes two tokens from some place, so no safe marking enables it.
    heavy: bool,
    marks_bad: bool,
    /// Has a place in both its preset and its postset.
    loops: bool,
    /// Scratch: the places of the preset that the current pass still waits for.
    pending: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct PlaceFacts {
    marked: bool,
    reached: bool,
    /// A token here would lose the game.
    doomed: bool,
    /// A token that stayed here would keep some transition enabled for ever.
    restless: bool,
    /// Live consumers.
    exits: u32,
    /// Live producers.
    feeds: u32,
    /// Scratch of the test for endless plays.
    refills: u32,
}

/// Computes outlooks, and answers questions about the latest one in constant time.
#[derive(Debug)]
pub(super) struct Analyst<'a> {
    net: &'a PtNet,
    finds_dead_ends: bool,
    transitions: Vec<TransitionFacts>,
    places: Vec<PlaceFacts>,
    marking: Vec<PlaceId>,
    possible: Vec<TransitionId>,
    queue: Vec<PlaceId>,
    plays_end: bool,
    rounds_end: bool,
}

fn weight_on(arcs: &[(PlaceId, u32)], place: PlaceId) -> u32 {
    let at = arcs.binary_search_by_key(&place, |arc| arc.0);
    at.map_or(0, |at| arcs[at].1)
}

impl<'a> Analyst<'a> {
    pub(super) fn new(net: &'a PtNet, finds_dead_ends: bool) -> Self {
        let facts = |t| TransitionFacts {
            status: Status::Impossible,
            system_only: net.is_system_only(t),
            heavy: net.preset(t).iter().any(|&(_, weight)| weight > 1),
            marks_bad: net.postset(t).iter().any(|&(p, _)| net.is_bad(p)),
            loops: (net.preset(t).iter()).any(|&(p, _)| weight_on(net.postset(t), p) > 0),
            pending: 0,
        };
        Self {
            net,
            finds_dead_ends,
            transitions: net.transitions().map(facts).collect(),
            places: vec![PlaceFacts::default(); net.place_count()],
            marking: Vec::new(),
            possible: Vec::new(),
            queue: Vec::new(),
            plays_end: false,
            rounds_end: false,
        }
    }

    /// Takes up an outlook, for a marking that its live transitions have led to.
    pub(super) fn resume(&mut self, outlook: &Outlook) {
        for t in self.possible.drain(..) {
            self.transitions[t.index()].status = Status::Impossible;
        }
        let parts = [
            (&outlook.live, Status::Live),
            (&outlook.dead_ends, Status::DeadEnd),
        ];
        for (transitions, status) in parts {
            for &t in transitions {
                let facts = &mut self.transitions[t.index()];
                let hopeless = self.finds_dead_ends && facts.marks_bad;
                facts.status = if hopeless { Status::DeadEnd } else { status };
            }
            self.possible.extend(transitions);
        }
        self.plays_end = outlook.plays_end;
        self.rounds_end = outlook.rounds_end;
    }

    /// Narrows the current outlook to what holds from this safe marking.
    pub(super) fn analyse(&mut self, marking: impl Iterator<Item = PlaceId>) -> Result<(), Doomed> {
        self.marking.clear();
        self.marking.extend(marking);
        loop {
            self.drop_impossible();
            self.plays_end = self.plays_end || self.runs_out(|_| true);
            if !self.finds_dead_ends || !self.mark_dead_ends()? {
                break;
            }
        }
        self.rounds_end = self.rounds_end || self.plays_end || self.runs_out(|t| t.system_only);
        Ok(())
    }

    pub(super) fn outlook(&self) -> Outlook {
        let (live, dead_ends) = self.possible.iter().partition(|&&t| self.is_live(t));
        Outlook {
            live,
            dead_ends,
            plays_end: self.plays_end,
            rounds_end: self.rounds_end,
        }
    }

    /// Fires live transitions without using tokens up, from the places in the queue. Afterwards a
    /// transition's `pending` is zero if it became enabled.
    fn spread(&mut self, mut on_output: impl FnMut(&mut PlaceFacts, PlaceId)) {
        let net = self.net;
        for &t in &self.possible {
            self.transitions[t.index()].pending = net.preset(t).len() as u32;
        }
        for place in &self.queue {
            self.places[place.index()].reached = true;
        }
        while let Some(place) = self.queue.pop() {
            for &t in net.consumers(place) {
                let facts = &mut self.transitions[t.index()];
                if facts.status == Status::Impossible {
                    continue;
                }
                facts.pending -= 1;
                if facts.pending == 0 && facts.status == Status::Live {
                    for &(output, _) in net.postset(t) {
                        let facts = &mut self.places[output.index()];
                        on_output(facts, output);
                        if !std::mem::replace(&mut facts.reached, true) {
                            self.queue.push(output);
                        }
                    }
                }
            }
        }
    }

    /// Keeps the possible transitions, and counts each place's live consumers and producers.
    fn drop_impossible(&mut self) {
        self.places.fill(PlaceFacts::default());
        for place in &self.marking {
            self.places[place.index()].marked = true;
        }
        self.queue.clone_from(&self.marking);
        self.spread(|place, _| place.feeds += 1);
        self.possible.retain(|&t| {
            let facts = &mut self.transitions[t.index()];
            if facts.pending > 0 {
                facts.status = Status::Impossible;
            } else if facts.status == Status::Live {
                for &(place, _) in self.net.preset(t) {
                    self.places[place.index()].exits += 1;
                }
            }
            facts.pending == 0
        });
    }

    /// The places, in ascending order, that these tokens could come to mark without any others.
    pub(super) fn markable_by(&mut self, tokens: impl Iterator<Item = PlaceId>) -> Vec<PlaceId> {
        self.places.iter_mut().for_each(|p| p.reached = false);
        self.queue.clear();
        self.queue.extend(tokens);
        let mut marked = Vec::new();
        self.spread(|_, place| marked.push(place));
        marked.sort_unstable();
        marked.dedup();
        marked
    }

    /// The possible transitions; the live ones among them are in ascending order.
    pub(super) fn possible(&self) -> &[TransitionId] {
        &self.possible
    }

    pub(super) fn is_possible(&self, t: TransitionId) -> bool {
        self.transitions[t.index()].status != Status::Impossible
    }

    pub(super) fn is_live(&self, t: TransitionId) -> bool {
        self.transitions[t.index()].status == Status::Live
    }

    pub(super) fn is_system_only(&self, t: TransitionId) -> bool {
        self.transitions[t.index()].system_only
    }

    pub(super) fn is_heavy(&self, t: TransitionId) -> bool {
        self.transitions[t.index()].heavy
    }

    pub(super) fn is_marked(&self, place: PlaceId) -> bool {
        self.places[place.index()].marked
    }

    /// Whether the marking enables the transition, whatever the tokens allow.
    pub(super) fn is_enabled(&self, t: TransitionId) -> bool {
        let mut preset = self.net.preset(t).iter();
        preset.all(|&(place, weight)| weight == 1 && self.is_marked(place))
    }

    /// The number of the place's live consumers.
    pub(super) fn exits(&self, place: PlaceId) -> u32 {
        self.places[place.index()].exits
    }

    /// The number of the place's live producers.
    pub(super) fn feeds(&self, place: PlaceId) -> u32 {
        self.places[place.index()].feeds
    }

    /// Whether every play of live transitions is finite.
    pub(super) fn plays_end(&self) -> bool {
        self.plays_end
    }

    /// Whether every play of live system-only transitions is finite.
    pub(super) fn rounds_end(&self) -> bool {
        self.rounds_end
    }
}
