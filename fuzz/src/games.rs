//! Small games from the fuzzer's bytes, so that every input reaches the solver.
//!
//! Each player is a token on a track of its own. Track 0 is the environment's, and a team's track
//! has one player for each colour. The system moves back only together with the environment. That
//! keeps the game in the class, unless stray arcs or further environment players are added.

use libfuzzer_sys::arbitrary::{Arbitrary, Result, Unstructured};
use petrisynth::net::{
    ClassId, ColourTerm, GoalKind, Guard, SubclassId, SymPlaceId, SymTransitionId, SymmetricNet,
    SymmetricNetBuilder, Term, VariableId, numbered,
};

const WELL_SORTED: &str = "the generator makes only well-sorted nets";
const MAX_TRANSITIONS: usize = 14;

/// A P/T game, or a symmetric game with one class of up to three colours.
pub struct RandomGame {
    net: SymmetricNet,
    /// Whether it is in the class by construction.
    pub in_class: bool,
}

impl RandomGame {
    /// The game as `.hlpg`.
    pub fn text(&self) -> Vec<u8> {
        let mut text = Vec::new();
        petrisynth::formats::write_hlpg(&self.net, &mut text).expect("memory takes all");
        text
    }
}

/// Shows the game as `.hlpg`, so that a finding can be pasted into a test.
impl std::fmt::Debug for RandomGame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.text()))
    }
}

impl<'a> Arbitrary<'a> for RandomGame {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        let mut builder = SymmetricNetBuilder::new("fuzz");
        let colours = Colours::declare(&mut builder, bytes)?;
        let [has_stray_arcs, has_several_players] = [bytes.ratio(1, 4)?, bytes.ratio(1, 3)?];
        let mut draft = Draft {
            builder,
            colours,
            tracks: Vec::new(),
        };
        for track in 0..bytes.int_in_range(2..=4)? {
            let is_env = track == 0 || has_several_players && track == 1;
            draft.add_track(is_env, bytes)?;
        }
        for _ in 0..bytes.int_in_range(0..=2)? {
            draft.add_goal(bytes)?;
        }
        for name in numbered("t", MAX_TRANSITIONS) {
            if bytes.is_empty() {
                break;
            }
            let transition = draft.add_transition(name, bytes)?;
            if has_stray_arcs {
                draft.add_stray_arc(transition, bytes)?;
            }
        }
        let net = draft.builder.build();
        let in_class = !has_stray_arcs && !has_several_players;
        Ok(Self { net, in_class })
    }
}

#[derive(Clone, Copy)]
struct Colours {
    class: ClassId,
    cyclic: bool,
    variables: [VariableId; 2],
    /// Holds the first colour alone.
    first: SubclassId,
}

impl Colours {
    fn declare(
        builder: &mut SymmetricNetBuilder,
        bytes: &mut Unstructured,
    ) -> Result<Option<Self>> {
        let size = *bytes.choose(&[0, 2, 3])?;
        if size == 0 {
            return Ok(None);
        }
        let class = builder.add_class("C", numbered("c", size));
        let (class, cyclic) = (class.expect(WELL_SORTED), bytes.arbitrary()?);
        if cyclic {
            builder.set_cyclic(class).expect(WELL_SORTED);
        }
        let first = builder.add_subclass("First", class, builder.colour(class, 0));
        Ok(Some(Self {
            class,
            cyclic,
            variables: ["x", "y"].map(|name| builder.add_variable(name, class).expect(WELL_SORTED)),
            first: first.expect(WELL_SORTED),
        }))
    }

    fn one(self, bytes: &mut Unstructured) -> Result<ColourTerm> {
        let [x, y] = self.variables;
        let next = if self.cyclic { x.succ() } else { x.into() };
        bytes.choose(&[x.into(), y.into(), next]).copied()
    }

    fn some(self, bytes: &mut Unstructured) -> Result<Term> {
        Ok(match bytes.int_in_range(0..=4)? {
            3 => Term::All(self.class),
            4 => Term::All(self.class) - self.one(bytes)?,
            _ => self.one(bytes)?.into(),
        })
    }

    fn guard(self, bytes: &mut Unstructured) -> Result<Guard> {
        Ok(match bytes.int_in_range(0..=15)? {
            12..=14 => Guard::not_equal(self.one(bytes)?, self.one(bytes)?),
            15 => Guard::member(self.one(bytes)?, self.first),
            _ => Guard::TRUE,
        })
    }
}

struct Track {
    team: Option<Colours>,
    /// The places, each with the class of a colour that the player remembers there.
    stops: Vec<(SymPlaceId, Option<Colours>)>,
}

impl Track {
    fn players(&self, bytes: &mut Unstructured) -> Result<Term> {
        self.team.map_or(Ok(Term::DOT), |team| team.some(bytes))
    }

    fn arc(&self, stop: usize, who: &Term, bytes: &mut Unstructured) -> Result<(SymPlaceId, Term)> {
        Ok(match self.stops[stop] {
            (place, Some(memory)) => (place, (who.clone(), memory.one(bytes)?).into()),
            (place, None) => (place, who.clone()),
        })
    }
}

struct Draft {
    builder: SymmetricNetBuilder,
    colours: Option<Colours>,
    tracks: Vec<Track>,
}

impl Draft {
    fn add_track(&mut self, is_env: bool, bytes: &mut Unstructured) -> Result<()> {
        let name = ["E", "A", "B", "D"][self.tracks.len()];
        let is_team = bytes.arbitrary::<bool>()? && !self.tracks.is_empty();
        let team = self.colours.filter(|_| is_team);
        let mut stops = Vec::new();
        for name in numbered(name, bytes.int_in_range(2..=5)?) {
            let traits = if stops.is_empty() {
                0
            } else {
                bytes.arbitrary::<u8>()?
            };
            let memory = self.colours.filter(|_| traits % 4 == 3);
            let sort: Vec<_> = team.iter().chain(&memory).map(|c| c.class).collect();
            let place = self.builder.add_place(name, &sort).expect(WELL_SORTED);
            self.builder.set_env(place, is_env).expect(WELL_SORTED);
            self.builder
                .set_bad(place, traits >= 200)
                .expect(WELL_SORTED);
            stops.push((place, memory));
        }
        let players = team.map_or(Term::DOT, |team| Term::All(team.class));
        let added = self.builder.add_initial_tokens(stops[0].0, players);
        added.expect(WELL_SORTED);
        self.tracks.push(Track { team, stops });
        Ok(())
    }

    fn add_transition(
        &mut self,
        name: String,
        bytes: &mut Unstructured,
    ) -> Result<SymTransitionId> {
        let transition = self.builder.add_transition(name);
        let movers: u8 = bytes.int_in_range(1..=(1 << self.tracks.len()) - 1)?;
        let with_env = movers & 1 == 1;
        for (index, track) in self.tracks.iter().enumerate() {
            if movers >> index & 1 == 0 {
                continue;
            }
            // One past the last stop, the player leaves the game.
            let end = track.stops.len();
            let from = bytes.choose_index(end)?;
            let to = bytes.int_in_range(if with_env { 0 } else { from + 1 }..=end)?;
            let players = track.players(bytes)?;
            let (place, term) = track.arc(from, &players, bytes)?;
            (self.builder.add_input(transition, place, term)).expect(WELL_SORTED);
            if to < end {
                let (place, term) = track.arc(to, &players, bytes)?;
                (self.builder.add_output(transition, place, term)).expect(WELL_SORTED);
            }
        }
        if let Some(colours) = self.colours {
            let guard = colours.guard(bytes)?;
            (self.builder.add_guard(transition, guard)).expect(WELL_SORTED);
        }
        Ok(transition)
    }

    fn add_goal(&mut self, bytes: &mut Unstructured) -> Result<()> {
        let (kind, tokens) = *bytes.choose(&[(GoalKind::Never, 2), (GoalKind::Transient, 1)])?;
        let goal = self.builder.add_goal(kind);
        for _ in 0..tokens {
            let (place, term) = self.any_tokens(bytes)?;
            (self.builder.add_goal_tokens(goal, place, term)).expect(WELL_SORTED);
        }
        Ok(())
    }

    /// Perhaps makes a token out of nothing, or takes one away.
    fn add_stray_arc(
        &mut self,
        transition: SymTransitionId,
        bytes: &mut Unstructured,
    ) -> Result<()> {
        let add = match bytes.int_in_range(0..=4)? {
            2 => SymmetricNetBuilder::add_input,
            3 | 4 => SymmetricNetBuilder::add_output,
            _ => return Ok(()),
        };
        let (place, term) = self.any_tokens(bytes)?;
        add(&mut self.builder, transition, place, term).expect(WELL_SORTED);
        Ok(())
    }

    fn any_tokens(&self, bytes: &mut Unstructured) -> Result<(SymPlaceId, Term)> {
        let track = bytes.choose(&self.tracks)?;
        let stop = bytes.choose_index(track.stops.len())?;
        track.arc(stop, &track.players(bytes)?, bytes)
    }
}
