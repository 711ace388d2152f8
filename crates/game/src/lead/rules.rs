//! How a firing leads from one state to the next, and which token then has the lead.

use petrisynth_net::arcs::{places, touches};
use petrisynth_net::{Meter, PlaceId, PtNet, RepresentedNet, Stopped, Symmetry, TransitionId};
use smallvec::smallvec;

use super::markings::{Firing, MarkingId, Markings};
use super::obligations::{LAST_TURN, Obligations, Owed, Turn};
use super::state::{Situation, Situations, State};
use crate::options::{Pruning, SolveOptions};
use crate::orbits::Orbits;
use crate::sets::holds;
use crate::tuning::lead::{FEWEST_SYMMETRIES, FORCED_OPENING, FORCED_RUN};

/// Which of the tokens that a firing makes gets the lead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heir {
    /// One that every enabled transition takes, if there is one; else as for `Controller`.
    Shared,
    /// The system token that the most high-level transitions can take.
    Controller,
}

/// The end of a firing and of those that it forces.
pub(super) struct Arrival {
    pub(super) state: State,
    /// Whether the turn of the obligations has passed on.
    pub(super) is_accepting: bool,
}

pub(super) struct Rules<'a> {
    pub(super) net: &'a RepresentedNet,
    pub(super) pt: &'a PtNet,
    pub(super) meter: &'a Meter<'a>,
    pub(super) markings: Markings<'a>,
    pub(super) obligations: Obligations<'a>,
    pub(super) heir: Heir,
    /// For each high-level place, the number of high-level transitions that take from it.
    uses: Vec<u32>,
    /// The marking in which the play first has a choice.
    home: Vec<PlaceId>,
    /// It is there if symmetries are used.
    orbits: Option<Orbits>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(
        net: &'a RepresentedNet,
        options: &SolveOptions,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stopped> {
        let (high_level, signature) = (net.symmetric(), net.signature());
        let mut uses = vec![0; high_level.place_count()];
        for (place, _) in high_level.transitions().flat_map(|t| high_level.inputs(t)) {
            uses[place.index()] += 1;
        }
        let order = signature.symmetry_count().to_u64().unwrap_or(u64::MAX);
        let is_symmetric = options.prunes(Pruning::Symmetry) && order >= FEWEST_SYMMETRIES;
        let mut markings = Markings::new(net.pt(), meter)?;
        Ok(Self {
            net,
            pt: net.pt(),
            meter,
            home: home(&mut markings)?,
            markings,
            obligations: Obligations::new(net, is_symmetric),
            heir: Heir::Shared,
            uses,
            orbits: is_symmetric.then(|| Orbits::new(net)),
        })
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.orbits.is_some()
    }

    pub(super) fn bytes(&self) -> usize {
        self.markings.bytes() + self.obligations.bytes()
    }

    pub(super) fn initial(&mut self) -> Result<State, Stopped> {
        let (marking, owed) = (self.markings.initial()?, Owed::NOTHING);
        let (situations, made) = (
            smallvec![Situation { marking, owed }],
            self.pt.initial_marking(),
        );
        Ok(self.arrive(made.marked(), LAST_TURN, situations)?.state)
    }

    /// Whether the transition takes the lead.
    #[inline]
    pub(super) fn takes(&self, t: TransitionId, lead: Option<PlaceId>) -> bool {
        lead.is_some_and(|lead| touches(self.pt.preset(t), lead))
    }

    /// The situation, if the lead knows it and every enabled transition takes the lead.
    #[inline]
    pub(super) fn link(&self, state: &State) -> Option<Situation> {
        state.certain().filter(|&Situation { marking, .. }| {
            let is_shared = |lead| self.markings.shared(marking).contains(&lead);
            marking.is_proper()
                && (self.markings.firings(marking).is_empty() || state.lead.is_some_and(is_shared))
        })
    }

    /// Whether a play that ends in the marking starves a place.
    pub(super) fn marks_transient(&self, marking: MarkingId) -> bool {
        (self.markings.tokens(marking).iter()).any(|&place| self.pt.is_transient(place))
    }

    /// How many tokens of the marking are away from home.
    pub(super) fn width(&self, marking: MarkingId) -> usize {
        let tokens = self.markings.tokens(marking).iter();
        tokens.filter(|&&place| !holds(&self.home, place)).count()
    }

    #[inline]
    pub(super) fn fire(&mut self, from: Situation, firing: Firing) -> Result<Situation, Stopped> {
        Ok(Situation {
            marking: self.markings.fire(from.marking, firing)?,
            owed: (self.obligations).after(from.owed, self.markings.transition(firing)),
        })
    }

    /// Lets the lead take part in a transition, in each of the situations that enable it, and then
    /// makes a few firings that leave no choice. `visit` sees each firing, with the lead after it.
    pub(super) fn advance(
        &mut self,
        from: &[Situation],
        mut t: TransitionId,
        mut visit: impl FnMut(TransitionId, Option<PlaceId>),
    ) -> Result<Arrival, Stopped> {
        let (mut from, mut is_accepting, mut forced) = (from, false, 0);
        let mut only;
        loop {
            let (mut situations, mut turn) = (Situations::new(), LAST_TURN);
            for &situation in from {
                turn = turn.min(self.obligations.turn_of(situation.owed));
                if let Some(firing) = self.markings.firing_of(situation.marking, t) {
                    situations.push(self.fire(situation, firing)?);
                }
            }
            self.meter.work(4 + 2 * from.len())?;
            let mut arrival = self.arrive(self.pt.postset(t), turn, situations)?;
            visit(t, arrival.state.lead);
            is_accepting |= arrival.is_accepting;
            let link = self.link(&arrival.state).filter(|_| forced < FORCED_RUN);
            let Some(link) = link.filter(|link| self.markings.firings(link.marking).len() == 1)
            else {
                arrival.is_accepting = is_accepting;
                return Ok(arrival);
            };
            t = (self.markings).transition(self.markings.firings(link.marking).start);
            (only, forced) = ([link], forced + 1);
            from = &only;
        }
    }

    /// The state in which a firing during this turn has `made` some tokens.
    #[inline]
    fn arrive(
        &mut self,
        made: &[(PlaceId, u32)],
        turn: Turn,
        mut situations: Situations,
    ) -> Result<Arrival, Stopped> {
        if let Some(&over) = situations.iter().find(|one| !one.marking.is_proper()) {
            let (lead, situations) = (None, smallvec![over]);
            return Ok(Arrival {
                state: State { lead, situations },
                is_accepting: false,
            });
        }
        let is_accepting = situations.iter().all(|one| one.owed == Owed::NOTHING);
        if is_accepting {
            let tokens = |one: &Situation| self.markings.tokens(one.marking);
            let marked = situations.iter().flat_map(tokens).copied();
            let turn = self.obligations.next_turn(turn, marked);
            for one in &mut situations {
                self.meter.work(1 + tokens(one).len() / 2)?;
                one.owed = self.obligations.at_start_of(turn, tokens(one));
            }
        }
        if situations.len() > 1 {
            self.meter.work(2 * situations.len())?;
            situations.sort_unstable();
            // To owe nothing adds nothing to owing something in the same marking.
            situations.dedup_by(|next, kept| {
                let repeats = next.marking == kept.marking
                    && (next.owed == kept.owed || kept.owed == Owed::NOTHING);
                kept.owed = if repeats { next.owed } else { kept.owed };
                repeats
            });
        }
        let lead = self.heir_among(made, &situations);
        Ok(Arrival {
            state: State { lead, situations },
            is_accepting,
        })
    }

    #[inline]
    fn heir_among(&self, made: &[(PlaceId, u32)], situations: &[Situation]) -> Option<PlaceId> {
        let shared = match situations {
            [only] => self.markings.shared(only.marking),
            _ => &[],
        };
        match (made, shared) {
            (&[(only, _)], _) => return Some(only),
            (_, &[only]) if self.heir == Heir::Shared && touches(made, only) => return Some(only),
            _ => {}
        }
        places(made).max_by_key(|&place| {
            let (is_shared, is_system) = (holds(shared, place), !self.pt.is_env(place));
            let uses = self.uses[self.net.place_origin(place).0.index()];
            let comes_first = is_shared && self.heir == Heir::Shared;
            (comes_first, is_system && uses > 0, uses, is_shared)
        })
    }

    /// Turns the state into the representative of its orbit, and gives the symmetry that does so.
    /// Only a state with one situation is reduced.
    #[inline]
    pub(super) fn canonicalize(&mut self, state: &mut State) -> Result<Option<Symmetry>, Stopped> {
        let (Some(orbits), Some(only)) = (&mut self.orbits, state.certain()) else {
            return Ok(None);
        };
        let facts = &mut orbits.state;
        facts.clear();
        let tokens = self.markings.tokens(only.marking);
        let owed = self.obligations.places(only.owed);
        for &place in tokens {
            let (origin, tuple) = self.net.place_origin(place);
            let role = 2 * u64::from(state.lead == Some(place)) + u64::from(holds(owed, place));
            facts.insert((origin.index() as u64) << 2 | role, tuple);
        }
        let steps = 30 + 5 * (tokens.len() + self.net.signature().colour_count());
        self.meter.work(steps)?;
        let symmetry = orbits.canonical(|| self.meter.work(steps))?.symmetry();
        if symmetry.is_identity() {
            return Ok(None);
        }
        let symmetry = symmetry.clone();
        *state = self.permuted(state, &symmetry)?;
        Ok(Some(symmetry))
    }

    pub(super) fn permuted(&mut self, state: &State, by: &Symmetry) -> Result<State, Stopped> {
        let image = |place| self.net.permute_place(by, place);
        let mut situations = state.situations.clone();
        for one in &mut situations {
            one.marking = self.markings.mapped(one.marking, image)?;
            one.owed = self.obligations.mapped(one.owed, image);
        }
        situations.sort_unstable();
        let lead = state.lead.map(image);
        Ok(State { lead, situations })
    }
}

fn home(markings: &mut Markings<'_>) -> Result<Vec<PlaceId>, Stopped> {
    let (mut home, mut marking) = (Vec::new(), markings.initial()?);
    for _ in 0..FORCED_OPENING {
        if !marking.is_proper() {
            break;
        }
        markings.tokens(marking).clone_into(&mut home);
        match markings.firings(marking) {
            firings if firings.len() == 1 => marking = markings.fire(marking, firings.start)?,
            _ => break,
        }
    }
    Ok(home)
}
