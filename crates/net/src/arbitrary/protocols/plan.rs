//! A game as tokens that move along tracks. Any plan is a safe game that is declared rightly.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    ClassId, ColourTerm, GoalKind, Guard, SymPlaceId, SymmetricNet, SymmetricNetBuilder,
    SymmetricNetError, Term,
};

/// The places of one token. The first two are processes, and the others the environment's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Track {
    A,
    B,
    Plant,
    Wire,
}

/// A colour of the one class.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pick {
    V,
    /// In a progress goal, it follows `some` unless the trigger has it.
    W,
    Hidden,
    NotV,
    Zero,
}

/// A token on a place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub(super) track: Track,
    stop: u8,
    pub(super) colour: Option<Pick>,
}

/// A place: its track, its stop, and whether it holds colours.
type Place = (Track, u8, bool);

impl Track {
    /// The plain token on this stop. A track starts on stop 0.
    pub(super) fn at(self, stop: u8) -> Spot {
        Spot {
            track: self,
            stop,
            colour: None,
        }
    }

    fn is_process(self) -> bool {
        self <= Self::B
    }
}

impl Spot {
    pub(super) fn with(self, colour: impl Into<Option<Pick>>) -> Self {
        Self {
            colour: colour.into(),
            ..self
        }
    }

    fn place(self) -> Place {
        (self.track, self.stop, self.colour.is_some())
    }
}

pub(super) struct Step {
    name: &'static str,
    /// From where to where each token goes. They are on different tracks.
    pub(super) moves: Vec<(Spot, Spot)>,
    pub(super) fair: bool,
    pub(super) uncontrollable: bool,
}

pub(super) struct Goal {
    pub(super) kind: GoalKind,
    pub(super) tokens: Vec<Spot>,
    pub(super) alternatives: Vec<Spot>,
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) has_processes: bool,
    pub(super) steps: Vec<Step>,
    pub(super) goals: Vec<Goal>,
    /// The places of processes that are the environment's, and the others that are the system's.
    exceptions: BTreeSet<Place>,
}

impl Plan {
    pub(super) fn step(&mut self, name: &'static str, moves: &[(Spot, Spot)]) -> &mut Step {
        self.steps.push(Step {
            name,
            moves: moves.to_vec(),
            fair: false,
            uncontrollable: false,
        });
        self.steps.last_mut().expect("one was just added")
    }

    pub(super) fn goal(&mut self, kind: GoalKind, tokens: &[Spot], alternatives: &[Spot]) {
        self.goals.push(Goal {
            kind,
            tokens: tokens.to_vec(),
            alternatives: alternatives.to_vec(),
        });
    }

    /// Gives the place to the other player.
    pub(super) fn change_owner(&mut self, spot: Spot) {
        if !self.exceptions.insert(spot.place()) {
            self.exceptions.remove(&spot.place());
        }
    }

    /// Both ends of every move.
    pub(super) fn moved(&self) -> impl Iterator<Item = Spot> {
        let moves = self.steps.iter().flat_map(|step| &step.moves);
        moves.flat_map(|&(from, to)| [from, to])
    }

    pub(super) fn build(&self) -> Result<SymmetricNet, SymmetricNetError> {
        let mut builder = SymmetricNetBuilder::new("random");
        let bit = builder.add_class("Bit", ["0", "1"])?;
        let zero = builder.set_cyclic(bit)?.colour(bit, 0).expect("it has two");
        let (v, w) = (
            builder.add_variable("v", bit)?,
            builder.add_variable("w", bit)?,
        );
        let hidden = builder.add_variable("h", bit)?;
        builder.set_hidden(hidden, true)?;
        let places = self.add_places(&mut builder, &[bit])?;
        let colour = |pick| match pick {
            Pick::V => ColourTerm::from(v),
            Pick::W => w.into(),
            Pick::Hidden => hidden.into(),
            Pick::NotV => v.succ(),
            Pick::Zero => zero.into(),
        };
        let token = |spot: &Spot| {
            let term = spot.colour.map_or(Term::DOT, |pick| colour(pick).into());
            (places[&spot.place()], term)
        };

        for (index, step) in self.steps.iter().enumerate() {
            let t = builder.add_transition(format!("{}{index}", step.name));
            builder
                .set_fair(t, step.fair)?
                .set_uncontrollable(t, step.uncontrollable)?;
            for (from, to) in &step.moves {
                let ((from, taken), (to, put)) = (token(from), token(to));
                builder.add_input(t, from, taken)?.add_output(t, to, put)?;
            }
        }
        for goal in &self.goals {
            let id = builder.add_goal(goal.kind);
            for (place, term) in goal.tokens.iter().map(token) {
                builder.add_goal_tokens(id, place, term)?;
            }
            for spot in &goal.alternatives {
                builder.add_goal_alternative(id, [token(spot)])?;
            }
            let has_w = |spots: &[Spot]| spots.iter().any(|s| matches!(s.colour, Some(Pick::W)));
            if has_w(&goal.alternatives) && !has_w(&goal.tokens) {
                builder.add_goal_existential(id, w)?;
            }
        }
        Ok(builder.build())
    }

    /// Adds the places with their tokens and their processes.
    fn add_places(
        &self,
        builder: &mut SymmetricNetBuilder,
        sort: &[ClassId],
    ) -> Result<BTreeMap<Place, SymPlaceId>, SymmetricNetError> {
        let named =
            (self.goals.iter()).flat_map(|goal| goal.tokens.iter().chain(&goal.alternatives));
        let spots = self.moved().chain(named.copied());
        let wanted = BTreeSet::from_iter(spots.flat_map(|s| [s.place(), s.track.at(0).place()]));
        let (mut places, mut process) = (BTreeMap::new(), None);
        for place @ (track, stop, is_coloured) in wanted {
            let (sort, mark) = if is_coloured {
                (sort, "c")
            } else {
                (&[][..], "")
            };
            let id = builder.add_place(format!("{track:?}{stop}{mark}"), sort)?;
            builder.set_env(id, track.is_process() == self.exceptions.contains(&place))?;
            if place == track.at(0).place() {
                builder.add_initial_tokens(id, ())?;
                let is_declared = track.is_process() && self.has_processes;
                let declared = is_declared.then(|| builder.add_process(format!("{track:?}"), &[]));
                process = declared.transpose()?;
            }
            if let Some(process) = process {
                builder.add_process_part(process, id, Term::all(sort), Guard::TRUE)?;
            }
            places.insert(place, id);
        }
        Ok(places)
    }
}
