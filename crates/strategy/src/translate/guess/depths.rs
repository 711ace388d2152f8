//! How far back the tokens on each high-level place remember.
//!
//! A token can remember to depth `d` only what the tokens that it was made from remember to depth
//! `d - 1`. Of those, only the ones from its own round are made deeper with it: they know all the
//! moves of the environment so far, and older tokens have nothing to add.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_decision::{Plan, Round};
use petrisynth_net::{Meter, PlaceId, RepresentedNet, Stopped, SymPlaceId};

/// The number of histories grows exponentially with their depth, so the guess ends here.
const GREATEST_DEPTH: u8 = 4;

#[derive(Clone)]
pub(super) struct Depths<'a> {
    net: &'a RepresentedNet,
    /// Those that are not zero.
    depths: BTreeMap<SymPlaceId, u8>,
}

impl<'a> Depths<'a> {
    pub(super) fn zero(net: &'a RepresentedNet) -> Self {
        let depths = BTreeMap::new();
        Self { net, depths }
    }

    pub(super) fn of(&self, place: PlaceId) -> u8 {
        self.of_origin(self.net.place_origin(place).0)
    }

    fn of_origin(&self, origin: SymPlaceId) -> u8 {
        self.depths.get(&origin).copied().unwrap_or(0)
    }

    /// The depths at which these places remember one firing more, unless that is none or too many.
    pub(super) fn deepened(
        &self,
        plan: &Plan,
        places: &BTreeSet<SymPlaceId>,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>, Stopped> {
        let mut wanted: Vec<_> = places.iter().map(|&p| (p, self.of_origin(p) + 1)).collect();
        if wanted.is_empty() || wanted.iter().any(|&(_, depth)| depth > GREATEST_DEPTH) {
            return Ok(None);
        }
        let informants = informants(self.net, plan, meter)?;
        let mut deeper = self.clone();
        while let Some((place, depth)) = wanted.pop() {
            if depth > deeper.of_origin(place) {
                deeper.depths.insert(place, depth);
                let informants = informants.get(&place).into_iter().flatten();
                wanted.extend(informants.map(|&informant| (informant, depth - 1)));
            }
        }
        Ok(Some(deeper))
    }
}

/// For each place, those whose tokens bring the news when one of its own is made.
fn informants(
    net: &RepresentedNet,
    plan: &Plan,
    meter: &Meter<'_>,
) -> Result<BTreeMap<SymPlaceId, BTreeSet<SymPlaceId>>, Stopped> {
    let (game, origin) = (net.pt(), |place| net.place_origin(place).0);
    let mut informants = BTreeMap::<_, BTreeSet<_>>::new();
    // For each place, the last round that put a token there.
    let mut made_in = vec![usize::MAX; game.place_count()];
    for (index, round) in rounds(plan).into_iter().enumerate() {
        for &t in round.firings() {
            meter.work(4 * (2 + game.preset(t).len() + game.postset(t).len()))?;
            let has_news = |&p: &PlaceId| game.is_env(p) || made_in[p.index()] == index;
            let inputs = game.preset(t).iter().map(|&(place, _)| place);
            let mut sources: Vec<_> = inputs.filter(has_news).map(origin).collect();
            sources.dedup();
            for &(place, _) in game.postset(t) {
                made_in[place.index()] = index;
                informants
                    .entry(origin(place))
                    .or_default()
                    .extend(&sources);
            }
        }
    }
    Ok(informants)
}

/// The opening, and the rounds of each stage that it leads to.
fn rounds(plan: &Plan) -> Vec<&Round> {
    let (mut rounds, mut is_seen) = (vec![plan.opening()], vec![false; plan.stage_count()]);
    let mut next = 0;
    while let Some(target) = rounds.get(next).map(|round| round.target()) {
        if !std::mem::replace(&mut is_seen[target.index()], true) {
            rounds.extend(plan.stage(target).rounds());
        }
        next += 1;
    }
    rounds
}
