//! The processes of a P/T game: disjoint sets of places, none of them empty.
//!
//! Neither the initial marking nor a preset or a postset has two tokens of one process.

use super::names::Names;
use super::net::PtNet;
use crate::flat::Rows;
use crate::id::{PlaceId, ProcessId, TransitionId, id_iterator};

/// The processes of a net. Without any it equals the default, and takes no memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Processes {
    names: Option<Names>,
    places: Rows<PlaceId>,
    /// The transpose of `places`, or empty if there are no processes.
    of_place: Vec<Option<ProcessId>>,
}

/// A place, and two processes that claim it.
pub(crate) type SharedPlace = (PlaceId, [ProcessId; 2]);

impl Processes {
    /// So many processes, with the places that `members` gives them in any order.
    pub(crate) fn new(
        place_count: usize,
        count: usize,
        names: Names,
        members: &[(PlaceId, ProcessId)],
    ) -> Result<Self, SharedPlace> {
        if count == 0 {
            return Ok(Self::default());
        }
        let mut of_place = vec![None; place_count];
        for &(place, process) in members {
            let owner = *of_place[place.index()].get_or_insert(process);
            if owner != process {
                return Err((place, [owner, process]));
            }
        }
        let pairs = (of_place.iter().enumerate())
            .filter_map(|(place, process)| Some((process.as_ref()?.index(), PlaceId::new(place))));
        Ok(Self {
            names: Some(names),
            places: Rows::grouped(count, pairs),
            of_place,
        })
    }
}

/// Processes.
impl PtNet {
    /// The processes, in order. Each is a set of places that holds at most one token.
    pub fn processes(&self) -> id_iterator!(ProcessId) {
        (0..self.processes.places.len()).map(ProcessId::new)
    }

    /// Whether it has a process. A token then knows only the actions and places of its process,
    /// and a token outside the processes remembers nothing.
    #[inline]
    pub fn has_processes(&self) -> bool {
        self.processes.names.is_some()
    }

    /// The process's name, which no other process has.
    pub fn process_name(&self, process: ProcessId) -> &str {
        let Some(names) = &self.processes.names else {
            panic!("the net has no process {process:?}");
        };
        names.name(process.index())
    }

    /// The process of this name, by hashing.
    pub fn find_process(&self, name: &str) -> Option<ProcessId> {
        let names = self.processes.names.as_ref()?;
        names.find(name).map(ProcessId::new)
    }

    /// The process that has the place, if there is one.
    #[inline]
    pub fn process_of(&self, place: PlaceId) -> Option<ProcessId> {
        self.expect_place(place);
        *self.processes.of_place.get(place.index())?
    }

    /// The position in the transition's preset of the token that belongs to the same process as `place`.
    /// What a token that the firing puts on that place remembers, it has from that one.
    pub fn predecessor(&self, transition: TransitionId, place: PlaceId) -> Option<usize> {
        let process = self.process_of(place)?;
        (self.preset(transition).iter()).position(|&(p, _)| self.process_of(p) == Some(process))
    }

    /// The processes to which the transition gives a token without taking one.
    pub fn started_by(&self, transition: TransitionId) -> impl Iterator<Item = ProcessId> {
        let made = self
            .postset(transition)
            .iter()
            .filter(|_| self.has_processes());
        let new = made.filter(move |&&(p, _)| self.predecessor(transition, p).is_none());
        new.filter_map(|&(p, _)| self.process_of(p))
    }

    /// The transitions that a token allows or refuses together with this one, in order: in a game with
    /// processes those of its action, and otherwise itself alone.
    pub fn decided_with(&self, transition: TransitionId) -> impl Iterator<Item = TransitionId> {
        let action = self.has_processes().then(|| self.action_of(transition));
        let modes = action
            .into_iter()
            .flat_map(|action| self.action_transitions(action));
        modes.chain(action.is_none().then_some(transition))
    }

    /// The first of the transitions that are [decided with](Self::decided_with) this one. It stands
    /// for all of them.
    #[inline]
    pub fn decided_as(&self, transition: TransitionId) -> TransitionId {
        self.decided_with(transition).next().unwrap_or(transition)
    }

    /// Whether a token on the place has a say in whether the transition fires.
    #[inline]
    pub fn can_refuse(&self, place: PlaceId, transition: TransitionId) -> bool {
        !self.is_env(place) && !self.is_uncontrollable(transition)
    }

    /// The process's places, in order. It has at least one.
    #[inline]
    pub fn process_places(&self, process: ProcessId) -> &[PlaceId] {
        &self.processes.places[process.index()]
    }

    /// The first process with two tokens in the initial marking, or else on one side of a
    /// transition, which is then given too.
    pub(crate) fn crowded_process(&self) -> Option<(ProcessId, Option<TransitionId>)> {
        if !self.has_processes() {
            return None;
        }
        // For each process, the number of the last bag that had a token of it.
        let (mut last_bag, mut bag) = (vec![0u64; self.processes().len()], 0);
        let mut crowded = |tokens: &[(PlaceId, u32)]| {
            bag += 1;
            tokens.iter().find_map(|&(place, count)| {
                let process = self.process_of(place)?;
                let is_second = std::mem::replace(&mut last_bag[process.index()], bag) == bag;
                (is_second || count > 1).then_some(process)
            })
        };
        if let Some(process) = crowded(self.initial_marking().marked()) {
            return Some((process, None));
        }
        self.transitions().find_map(|t| {
            let process = crowded(self.preset(t)).or_else(|| crowded(self.postset(t)))?;
            Some((process, Some(t)))
        })
    }
}
