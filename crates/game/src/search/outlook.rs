//! What can still happen from a marking, judged without regard to order or knowledge.
//!
//! A transition is *possible* if its preset can be marked by live transitions, when tokens are
//! never used up. It is *live* if it is possible and not a dead end.
//!
//! **Invariant:** from the marking, and from every marking that live transitions reach from it, a
//! winning strategy fires only live transitions. That holds in any net, in the class or not, and
//! does not depend on commitments. Outlooks therefore only shrink along a play, and each is
//! computed from its predecessor's.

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

    /// Whether the chosen live transitions can fire only finitely often: each drains a place that
    /// only such transitions fill.
    fn runs_out(&mut self, chosen: impl Fn(&TransitionFacts) -> bool) -> bool {
        let net = self.net;
        let filled = |t, loops: bool| {
            let gains = move |&&(p, w): &&(_, u32)| !loops || w > weight_on(net.preset(t), p);
            net.postset(t).iter().filter(gains).map(|arc| arc.0)
        };
        self.places.iter_mut().for_each(|p| p.refills = 0);
        let mut left = 0_usize;
        for &t in &self.possible {
            let facts = &mut self.transitions[t.index()];
            facts.pending = u32::from(facts.status == Status::Live && chosen(facts));
            if facts.pending > 0 {
                left += 1;
                filled(t, facts.loops).for_each(|p| self.places[p.index()].refills += 1);
            }
        }
        let dry = |p: &PlaceId| self.places[p.index()].refills == 0;
        let drained = |p: &PlaceId| self.places[p.index()].exits > 0;
        self.queue.clear();
        self.queue.extend(net.places().filter(dry).filter(drained));
        while let Some(place) = self.queue.pop() {
            for &t in net.consumers(place) {
                let facts = &mut self.transitions[t.index()];
                let drains = || weight_on(net.preset(t), place) > weight_on(net.postset(t), place);
                if facts.status == Status::Live && facts.pending > 0 && (!facts.loops || drains()) {
                    facts.pending = 0;
                    left -= 1;
                    for output in filled(t, facts.loops) {
                        self.places[output.index()].refills -= 1;
                        if self.places[output.index()].refills == 0 {
                            self.queue.push(output);
                        }
                    }
                }
            }
        }
        left == 0
    }

    /// Turns the producers of doomed places into dead ends, and says whether there were any.
    ///
    /// A place is doomed if the environment alone takes its token into a dead end. Where all plays
    /// end, they must end with nothing enabled, so a place is doomed too if its token would have no
    /// live exit and would keep a transition enabled, alone or with tokens that cannot move.
    fn mark_dead_ends(&mut self) -> Result<bool, Doomed> {
        let net = self.net;
        let mut stuck = Vec::new();
        self.queue.clear();
        for at in 0..self.possible.len() {
            let t = self.possible[at];
            self.transitions[t.index()].pending = net.preset(t).len() as u32;
            if let &[(place, 1)] = net.preset(t) {
                if !self.is_live(t) && net.is_env(place) {
                    self.doom(place)?;
                }
                self.make_restless(place)?;
            }
        }
        let cannot_move = |p: &&PlaceId| self.exits(**p) == 0;
        stuck.extend(self.marking.iter().filter(cannot_move));

        let mut found = false;
        loop {
            if let Some(place) = self.queue.pop() {
                for &t in net.producers(place) {
                    if self.is_live(t) {
                        found = true;
                        self.give_up(t, &mut stuck)?;
                    }
                }
            } else if let Some(place) = stuck.pop().filter(|_| self.plays_end) {
                self.pin_down(place)?;
            } else {
                return Ok(found);
            }
        }
    }

    fn doom(&mut self, place: PlaceId) -> Result<(), Doomed> {
        let facts = &mut self.places[place.index()];
        if !std::mem::replace(&mut facts.doomed, true) {
            self.queue.push(place);
        }
        if facts.marked { Err(Doomed) } else { Ok(()) }
    }

    fn make_restless(&mut self, place: PlaceId) -> Result<(), Doomed> {
        let facts = &mut self.places[place.index()];
        facts.restless = self.plays_end;
        if facts.restless && facts.exits == 0 {
            self.doom(place)?;
        }
        Ok(())
    }

    /// Makes a live transition a dead end, and notes the tokens that thereby lose their last exit.
    fn give_up(&mut self, t: TransitionId, stuck: &mut Vec<PlaceId>) -> Result<(), Doomed> {
        self.transitions[t.index()].status = Status::DeadEnd;
        let preset = self.net.preset(t);
        for &(place, _) in preset {
            let facts = &mut self.places[place.index()];
            facts.exits -= 1;
            let unstoppable = preset == [(place, 1)] && self.net.is_env(place);
            if unstoppable || (facts.exits == 0 && facts.restless) {
                self.doom(place)?;
            } else if facts.exits == 0 && facts.marked {
                stuck.push(place);
            }
        }
        Ok(())
    }

    /// Draws the consequences of a token that stays on its place for ever.
    fn pin_down(&mut self, place: PlaceId) -> Result<(), Doomed> {
        let net = self.net;
        for &t in net.consumers(place) {
            let facts = &mut self.transitions[t.index()];
            if facts.status == Status::Impossible || facts.heavy {
                continue;
            }
            facts.pending -= 1;
            if facts.pending <= 1 {
                let mut preset = net.preset(t).iter().map(|arc| arc.0);
                let last = preset.find(|&p| !self.is_marked(p) || self.exits(p) > 0);
                self.make_restless(last.ok_or(Doomed)?)?;
            }
        }
        Ok(())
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
