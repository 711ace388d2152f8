//! Plays of the game, and what each says about every winning strategy.
//!
//! What a play says depends on the game alone, so it still holds when the memory or the vocabulary
//! of the guesses changes. Every marking before a play's last firing is safe.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{
    Colour, Marking, Meter, PlaceId, PtNet, RepresentedNet, Stopped, TransitionId,
};

/// For one token and one high-level transition, the most rivals of each kind.
const RIVALS: usize = 4;
/// How many colours of the environment's latest moves count as recent.
const RECENT_COLOURS: usize = 6;

/// An *example*, which the solver's strategy allows, or a *counterexample*, on which a guess failed.
#[derive(PartialEq, Eq)]
pub(super) struct Play {
    pub(super) firings: Vec<TransitionId>,
    /// Some transitions that would race with the firing at a position, in the order of those.
    pub(super) rivals: Vec<(usize, TransitionId)>,
    /// Given for a counterexample.
    pub(super) end: Option<End>,
}

/// The last marking of a counterexample.
#[derive(PartialEq, Eq)]
pub(super) struct End {
    /// What the game enables. The other fields give positions in this list.
    pub(super) enabled: Vec<TransitionId>,
    /// Sets that share a system token. No strategy gets here and allows two of one set.
    pub(super) races: BTreeSet<Vec<usize>>,
    /// If given, a strategy that allows the whole play must go on to allow one of these.
    pub(super) escapes: Option<Vec<usize>>,
}

/// What is wrong after the firings of a counterexample.
#[derive(Clone, Copy)]
pub(super) enum Ending<'a> {
    /// Whatever is wrong shows in the marking.
    Marking,
    /// The cycle repeats, and starves a place unless a transition beside it can fire.
    Starvation(&'a [TransitionId]),
    /// The system repeats the cycle by itself.
    SystemLoop(&'a [TransitionId]),
}

impl Play {
    pub(super) fn example(
        net: &RepresentedNet,
        firings: &[TransitionId],
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        Ok(Self::replay(net, firings, meter)?.0)
    }

    pub(super) fn counterexample(
        net: &RepresentedNet,
        stem: &[TransitionId],
        ending: Ending<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        // Tokens with memory may leave a cycle after one lap, so the play has two.
        let firings = [stem, ending.cycle(), ending.cycle()].concat();
        let (mut play, marking) = Self::replay(net, &firings, meter)?;
        meter.work(net.pt().transition_count())?;
        play.end = Some(match marking {
            Some(marking) => End::at(net.pt(), &marking, ending),
            None => End {
                enabled: Vec::new(),
                races: BTreeSet::new(),
                escapes: Some(Vec::new()),
            },
        });
        Ok(play)
    }

    /// The play and its last marking. At a marking that is lost or unsafe, the play is cut off and no
    /// marking is given.
    fn replay(
        net: &RepresentedNet,
        firings: &[TransitionId],
        meter: &Meter<'_>,
    ) -> Result<(Self, Option<Marking>), Stopped> {
        let pt = net.pt();
        let mut play = Self {
            firings: Vec::new(),
            rivals: Vec::new(),
            end: None,
        };
        let mut marking = pt.initial_marking();
        let mut news = Vec::new();
        for (at, &t) in firings.iter().enumerate() {
            if !pt.is_system_only(t) {
                news.extend(net.transition_origin(t).1);
            }
            let recent = &news[news.len().saturating_sub(RECENT_COLOURS)..];
            let rivals = rivals(net, &marking, t, recent, meter)?;
            play.rivals
                .extend(rivals.into_iter().map(|rival| (at, rival)));
            play.firings.push(t);
            if marking.fire(pt, t).is_err()
                || pt
                    .postset(t)
                    .iter()
                    .any(|&(place, _)| is_lost(pt, &marking, place))
            {
                return Ok((play, None));
            }
        }
        Ok((play, Some(marking)))
    }
}

impl<'a> Ending<'a> {
    fn cycle(self) -> &'a [TransitionId] {
        match self {
            Self::Marking => &[],
            Self::Starvation(cycle) | Self::SystemLoop(cycle) => cycle,
        }
    }
}

impl End {
    fn at(net: &PtNet, marking: &Marking, ending: Ending<'_>) -> Self {
        let enabled: Vec<_> = marking.enabled_transitions(net).collect();
        let mut takers = BTreeMap::<PlaceId, Vec<_>>::new();
        for (at, &t) in enabled.iter().enumerate() {
            system_places(net, t).for_each(|place| takers.entry(place).or_default().push(at));
        }
        let taken = ending.cycle().iter().flat_map(|&t| net.preset(t));
        let touched = BTreeSet::from_iter(taken.map(|&(place, _)| place));
        let is_beside_cycle = |&at: &usize| {
            net.preset(enabled[at])
                .iter()
                .all(|(place, _)| !touched.contains(place))
        };
        let marks_transient = marking
            .marked()
            .iter()
            .any(|&(place, _)| net.is_transient(place));
        let escapes = match ending {
            Ending::Marking if enabled.is_empty() && !marks_transient => None,
            Ending::SystemLoop(_) => Some(Vec::new()),
            _ => Some((0..enabled.len()).filter(is_beside_cycle).collect()),
        };
        Self {
            races: takers.into_values().filter(|race| race.len() > 1).collect(),
            enabled,
            escapes,
        }
    }
}

/// Some enabled transitions that share a system token with `t`.
///
/// With 300 computers, `a(y, x)` has 300 modes for each token, and nearly all are in one situation.
/// Those that stand out have only the token's own colours and the environment's recent ones, which it
/// may remember. So a few of these are taken, and a few of the others.
fn rivals(
    net: &RepresentedNet,
    marking: &Marking,
    t: TransitionId,
    recent: &[Colour],
    meter: &Meter<'_>,
) -> Result<BTreeSet<TransitionId>, Stopped> {
    let (pt, mut rivals) = (net.pt(), BTreeSet::new());
    let origin = |t: &TransitionId| net.transition_origin(*t).0;
    for place in system_places(pt, t) {
        meter.work(4 * pt.consumers(place).len())?;
        let own = net.place_origin(place).1;
        let is_familiar = |u: &TransitionId| {
            let mut mode = net.transition_origin(*u).1.iter();
            mode.all(|colour| own.contains(colour) || recent.contains(colour))
        };
        for modes in pt.consumers(place).chunk_by(|a, b| origin(a) == origin(b)) {
            for familiar in [true, false] {
                let modes = modes.iter().filter(|u| is_familiar(u) == familiar);
                rivals.extend(
                    modes
                        .filter(|&&u| u != t && marking.enables(pt, u))
                        .take(RIVALS),
                );
            }
        }
    }
    Ok(rivals)
}

/// Whether the tokens on the place are bad, too many, or part of a forbidden combination.
pub(super) fn is_lost(net: &PtNet, marking: &Marking, place: PlaceId) -> bool {
    let is_there = |&(place, count): &_| marking.tokens(place) >= count;
    let mut combinations = net.combinations_with(place).iter();
    net.is_bad(place)
        || marking.tokens(place) > 1
        || combinations.any(|&combination| net.combination(combination).iter().all(is_there))
}

/// The system's places in the preset.
pub(super) fn system_places(net: &PtNet, t: TransitionId) -> impl Iterator<Item = PlaceId> {
    let places = net.preset(t).iter().map(|&(place, _)| place);
    places.filter(|&place| !net.is_env(place))
}
