//! What the copies of a strategy have to refuse, as far as some of its plays show.
//!
//! Most transitions that a copy does not allow are never enabled while it is marked, so it could as
//! well allow them. A [`Refusal`] is one of the other cases.

use ahash::{AHashMap, RandomState};
use indexmap::IndexSet;
use petrisynth_net::{CopyNet, Firing, Meter, PlaceId, Play, PtNet, Stopped, Token, TransitionId};

use crate::tuning::{CYCLE_PASSES, SAMPLES_PER_FIRING};

/// A play reaches a marking in which the game enables the transition, and these tokens hold it back.
/// One of them is enough, so the others may come to allow it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Refusal {
    pub(super) transition: TransitionId,
    pub(super) tokens: Box<[Token]>,
}

pub(super) type RefusalSet = IndexSet<Refusal, RandomState>;

pub(super) struct Refusals<'a> {
    game: &'a PtNet,
    strategy: &'a CopyNet,
    allowed: Vec<Vec<TransitionId>>,
    /// For each place, the transitions that some copy of it allows. No merge can add any other.
    relevant: AHashMap<PlaceId, Vec<TransitionId>>,
    known: RefusalSet,
}

/// A play of the strategy that is under way.
#[derive(Default)]
struct Playout {
    marking: AHashMap<PlaceId, Token>,
    length: usize,
    /// All the transitions that can fire, and some that no longer can.
    candidates: Vec<TransitionId>,
}

impl<'a> Refusals<'a> {
    pub(super) fn new(game: &'a PtNet, strategy: &'a CopyNet) -> Self {
        let allowed = strategy.allowed();
        let mut relevant = AHashMap::<_, Vec<_>>::new();
        for (token, allowed) in strategy.tokens().iter().zip(&allowed) {
            relevant.entry(token.place()).or_default().extend(allowed);
        }
        for transitions in relevant.values_mut() {
            transitions.sort_unstable();
            transitions.dedup();
        }
        Self {
            game,
            strategy,
            allowed,
            relevant,
            known: RefusalSet::default(),
        }
    }

    pub(super) fn known(&self) -> &RefusalSet {
        &self.known
    }

    /// Learns from plays that are random, but the same in every run.
    pub(super) fn sample(&mut self, meter: &Meter<'_>) -> Result<(), Stopped> {
        let mut random = fastrand::Rng::with_seed(0);
        let longest = self.strategy.firings().len();
        let mut played = 0;
        while played < SAMPLES_PER_FIRING * longest {
            let mut play = self.start(meter)?;
            while play.length < longest && !play.candidates.is_empty() {
                let pick = random.u64(..play.candidates.len() as u64) as usize;
                let t = play.candidates.swap_remove(pick);
                self.fire(&mut play, t, meter)?;
            }
            played += 1 + play.length;
        }
        Ok(())
    }

    /// Follows the flawed play of a merged net for as long as this strategy can. Since the strategy
    /// wins, it refuses something on the way that the merged net allows.
    pub(super) fn learn_from(&mut self, flawed: &Play, meter: &Meter<'_>) -> Result<(), Stopped> {
        let mut play = self.start(meter)?;
        let passes = std::iter::repeat_n(flawed.cycle(), CYCLE_PASSES).flatten();
        for &t in flawed.stem().iter().chain(passes) {
            if !self.fire(&mut play, t, meter)? {
                break;
            }
        }
        Ok(())
    }

    fn start(&mut self, meter: &Meter<'_>) -> Result<Playout, Stopped> {
        let mut play = Playout::default();
        self.put(&mut play, self.strategy.initial(), meter)?;
        Ok(play)
    }

    /// Fires the transition if the strategy can, and says whether it did.
    fn fire(
        &mut self,
        play: &mut Playout,
        t: TransitionId,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        let preset = self.game.preset(t);
        meter.work(10 + 4 * preset.len())?;
        let inputs = preset
            .iter()
            .filter_map(|(place, _)| play.marking.get(place));
        let firing = Firing::new(t, inputs.copied());
        let Some(made) = self.strategy.outputs(&firing) else {
            return Ok(false);
        };
        for (place, _) in preset {
            play.marking.remove(place);
        }
        play.length += 1;
        self.put(play, made, meter).map(|()| true)
    }

    /// Puts the tokens down one by one, and looks at each transition whose preset this fills.
    fn put(
        &mut self,
        play: &mut Playout,
        tokens: &[Token],
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        for &new in tokens {
            play.marking.insert(new.place(), new);
            for &t in &self.relevant[&new.place()] {
                let preset = self.game.preset(t);
                // Presets are filled from the front, so the last place is the likeliest to be empty.
                let inputs = || {
                    preset
                        .iter()
                        .rev()
                        .map_while(|(place, _)| play.marking.get(place))
                };
                let marked = inputs().count();
                meter.work(2 + 3 * marked)?;
                if marked < preset.len() {
                    continue;
                }
                let refuses = |token: &Token| {
                    !self.game.is_env(token.place())
                        && self.allowed[token.index()].binary_search(&t).is_err()
                };
                let tokens: Box<[_]> = inputs().copied().filter(refuses).collect();
                let bytes = 64 + size_of_val(&*tokens);
                if tokens.is_empty() {
                    play.candidates.push(t);
                } else if preset.len() > 1
                    && self.known.insert(Refusal {
                        transition: t,
                        tokens,
                    })
                {
                    meter.allocate(bytes);
                }
            }
        }
        Ok(())
    }
}
