//! Random games that are in the class by construction.
//!
//! Each player is one token on a track of places of its own, so the net is safe, and one track is
//! the environment's. A team has one player for each colour of a class, which is the first part of
//! its tuples. Without the environment players only move forward, so the system cannot loop.

use proptest::collection::vec;
use proptest::prelude::*;

use super::WELL_SORTED;
use super::palette::{Dice, Palette, declare, dice};
use crate::{
    ColourTerm, Control, Guard, RepresentedNet, SymPlaceId, SymTransitionId, SymmetricNet,
    SymmetricNetBuilder, SymmetricNetError, Term,
};

/// The most transitions that take from one system place.
const MAX_CHOICES: usize = 4;
/// The most choices of all system players together. Decision sets grow exponentially in this.
const MAX_JOINT_CHOICES: usize = 10;

/// Small high-level games in the class: safe, with one environment player and no system loop.
///
/// They have cyclic classes, subclasses, guards and broadcasts, and plays may be endless. No system
/// place of the represented game has more than four outgoing transitions.
pub fn game() -> impl Strategy<Value = SymmetricNet> {
    game_with(true)
}

/// As [`game`], but every play ends, so the unfolding is finite.
pub fn finite_game() -> impl Strategy<Value = SymmetricNet> {
    game_with(false)
}

fn game_with(endless: bool) -> impl Strategy<Value = SymmetricNet> {
    (dice(64), vec(dice(32), 1..14)).prop_map(move |(header, transitions)| {
        build(header, transitions, endless).expect(WELL_SORTED)
    })
}

#[derive(Clone)]
struct Track<'a> {
    /// The class that has one player for each colour; `None` for a lone player.
    team: Option<&'a Palette>,
    /// The places, each with the class of a colour that the player remembers there.
    stops: Vec<(SymPlaceId, Option<&'a Palette>)>,
    /// The stops that the start or some transition marks.
    reached: Vec<usize>,
}

#[derive(Clone)]
struct Draft<'a> {
    builder: SymmetricNetBuilder,
    /// The environment's track, then the system's.
    tracks: Vec<Track<'a>>,
    /// Whether the last track is empty until the environment's first move.
    spawns: bool,
    endless: bool,
}

fn build(
    mut dice: Dice,
    transitions: Vec<Dice>,
    endless: bool,
) -> Result<SymmetricNet, SymmetricNetError> {
    let mut builder = SymmetricNetBuilder::new("random");
    let palettes = declare(&mut builder, &mut dice, &[1, 2, 2, 2, 3, 3, 3])?;
    let mut draft = Draft {
        builder,
        tracks: Vec::new(),
        spawns: dice.one_in(5),
        endless,
    };
    let names = &["E", "A", "B"][..2 + dice.below(2)];
    for (index, name) in names.iter().enumerate() {
        let is_team = [false, !dice.one_in(4), dice.one_in(4)][index];
        let team = is_team.then(|| dice.pick(&palettes));
        draft.add_track(name, team, &palettes, &mut dice)?;
        if !draft.spawns || index + 1 < names.len() {
            let (place, players) = draft.tracks[index].start();
            draft.builder.add_initial_tokens(place, players)?;
        }
    }
    for (index, mut dice) in transitions.into_iter().enumerate() {
        let mut trial = draft.clone();
        if trial.add_transition(index, &palettes, &mut dice)? && trial.is_small() {
            draft = trial;
        }
    }
    Ok(draft.builder.build())
}

impl Track<'_> {
    fn start(&self) -> (SymPlaceId, Term) {
        (
            self.stops[0].0,
            self.team.map_or(Term::DOT, |team| team.class.into()),
        )
    }

    /// The players that take part in a transition; `None` for a lone player.
    fn players(&self, dice: &mut Dice) -> Option<Term> {
        let team = self.team?;
        Some(match (dice.below(9), team.subclass) {
            (5, Some(subclass)) => subclass.into(),
            (6, _) => Term::All(team.class) - colour(team, dice),
            (7 | 8, _) => team.class.into(),
            _ => colour(team, dice).into(),
        })
    }

    fn arc(&self, stop: usize, players: Option<Term>, dice: &mut Dice) -> (SymPlaceId, Term) {
        let (place, memory) = self.stops[stop];
        let parts: Vec<_> = players
            .into_iter()
            .chain(memory.map(|palette| colour(palette, dice).into()))
            .collect();
        (
            place,
            <[Term; 1]>::try_from(parts).map_or_else(Term::Tuple, |[only]| only),
        )
    }
}

fn colour(palette: &Palette, dice: &mut Dice) -> ColourTerm {
    let variable = palette.variables[usize::from(dice.one_in(3))];
    if palette.cyclic && dice.one_in(3) {
        variable.succ()
    } else {
        variable.into()
    }
}

impl<'a> Draft<'a> {
    fn add_track(
        &mut self,
        name: &str,
        team: Option<&'a Palette>,
        palettes: &'a [Palette],
        dice: &mut Dice,
    ) -> Result<(), SymmetricNetError> {
        let (is_env, length) = (self.tracks.is_empty(), 3 + dice.below(2));
        let mut stops = Vec::new();
        for stop in 0..length {
            let remembers = stop > 0 && dice.one_in(if team.is_some() { 4 } else { 2 });
            let memory = remembers.then(|| dice.pick(palettes));
            let sort: Vec<_> = team
                .iter()
                .chain(&memory)
                .map(|palette| palette.class)
                .collect();
            let place = self.builder.add_place(format!("{name}{stop}"), &sort)?;
            self.builder
                .set_env(place, is_env)?
                .set_bad(place, stop + 1 == length && dice.one_in(2))?;
            stops.push((place, memory));
        }
        self.tracks.push(Track {
            team,
            stops,
            reached: vec![0],
        });
        Ok(())
    }

    /// Adds a transition, and says whether any player takes part in it.
    fn add_transition(
        &mut self,
        index: usize,
        palettes: &[Palette],
        dice: &mut Dice,
    ) -> Result<bool, SymmetricNetError> {
        let transition = self.builder.add_transition(format!("t{index}"));
        let with_env = index == 0 || dice.one_in(2);
        let movers: Vec<_> = (0..self.tracks.len())
            .filter(|&track| {
                if track == 0 {
                    with_env
                } else {
                    !dice.one_in(if with_env { 2 } else { 3 })
                }
            })
            .collect();
        for &track in &movers {
            self.add_move(transition, track, with_env && self.endless, dice)?;
        }
        let palette = dice.pick(palettes);
        let [x, y] = palette.variables;
        let guard = match (dice.below(10), palette.subclass) {
            (5 | 6, Some(subclass)) => Guard::member(x, subclass),
            (7, Some(subclass)) => !Guard::member(x, subclass),
            (8, _) if palette.cyclic => Guard::equal(y, x.succ()),
            (8 | 9, _) => Guard::not_equal(x, y),
            _ => Guard::TRUE,
        };
        self.builder.add_guard(transition, guard)?;
        Ok(!movers.is_empty())
    }

    fn add_move(
        &mut self,
        transition: SymTransitionId,
        index: usize,
        may_return: bool,
        dice: &mut Dice,
    ) -> Result<(), SymmetricNetError> {
        let spawned =
            (self.spawns && index == 0).then(|| self.tracks[self.tracks.len() - 1].start());
        let track = &mut self.tracks[index];
        let (from, players) = (*dice.pick(&track.reached), track.players(dice));
        let (place, term) = track.arc(from, players.clone(), dice);
        self.builder.add_input(transition, place, term)?;

        // An environment that spawns never comes back to its start, so it spawns only once.
        let first = usize::from(spawned.is_some());
        let to = if may_return && dice.one_in(3) {
            first + dice.below(from + 1 - first)
        } else {
            from + dice.pick(&[1, 1, 1, 2, 3])
        };
        if to < track.stops.len() {
            let (place, term) = track.arc(to, players, dice);
            self.builder.add_output(transition, place, term)?;
            track.reached.push(to);
        }
        if let Some((place, players)) = spawned.filter(|_| from == 0) {
            self.builder.add_output(transition, place, players)?;
        }
        Ok(())
    }

    fn is_small(&self) -> bool {
        RepresentedNet::new(&self.builder.clone().build(), &Control::default()).is_ok_and(|net| {
            let mut joint = 0;
            self.tracks[1..].iter().all(|track| {
                let places = track
                    .stops
                    .iter()
                    .flat_map(|&(place, _)| net.places_of(place));
                let choices = places
                    .map(|place| net.pt().consumers(place).len())
                    .max()
                    .unwrap_or(0);
                joint += choices * track.team.map_or(1, |team| team.colours.len());
                choices <= MAX_CHOICES && joint <= MAX_JOINT_CHOICES
            })
        })
    }
}
