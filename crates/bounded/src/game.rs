//! The P/T game, with the facts about it that are asked for again and again.

use std::collections::BTreeSet;

use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use crate::cut::Cut;
use crate::markings::Markings;

/// A game, ready for learners.
#[derive(Debug)]
pub struct Game<'a> {
    pub(crate) net: &'a PtNet,
    pub(crate) initial: Cut,
    /// The transitions that take no token, and so are always enabled.
    pub(crate) sources: Vec<TransitionId>,
    /// Whether the arcs alone show that all plays are finite.
    pub(crate) surely_ends: bool,
    /// For each transition, whether the arcs allow it to fire infinitely often.
    pub(crate) may_repeat: Vec<bool>,
    pub(crate) markings: Markings<'a>,
    /// The environment's token at the start, if it has just one.
    pub(crate) home: Option<PlaceId>,
    choices: Vec<bool>,
}

impl<'a> Game<'a> {
    /// Looks at the arcs.
    ///
    /// # Errors
    ///
    /// If the meter stops the work.
    pub fn new(net: &'a PtNet, meter: &Meter<'_>) -> Result<Self, Stopped> {
        meter.charge(2 * net.arc_count() + net.place_count())?;
        let is_source = |&t: &TransitionId| net.preset(t).is_empty();
        let may_repeat = net.may_repeat(|_| true);
        let initial = Cut::initial(net);
        let players = Vec::from_iter(initial.places().filter(|&place| net.is_env(place)));
        let home = (players.len() == 1).then(|| players[0]);
        let has_choice =
            |place| may_decide(net, place) && (home.is_none() || !only_obeys(net, place));
        Ok(Self {
            net,
            home,
            choices: net.places().map(has_choice).collect(),
            initial,
            sources: net.transitions().filter(is_source).collect(),
            surely_ends: !may_repeat.contains(&true),
            may_repeat,
            markings: Markings::new(net),
        })
    }

    /// Whether a token on the place is likely to need a say. That is a guess, for templates that narrow
    /// their search.
    pub(crate) fn has_choice(&self, place: PlaceId) -> bool {
        self.choices[place.index()]
    }

    /// Whether the arcs alone show that a play is endless only if the system loops by itself.
    pub(crate) fn environment_ends(&self) -> bool {
        let is_finite = |t: TransitionId| !self.may_repeat[t.index()] || self.net.is_system_only(t);
        self.net.transitions().all(is_finite)
    }

    /// A play that ends in an unsafe marking and that no token can prevent, because it takes none.
    pub(crate) fn unsafe_start(&self) -> Option<Vec<TransitionId>> {
        let net = self.net;
        if net.places().any(|place| net.initial_tokens(place) > 1) {
            return Some(Vec::new());
        }
        let &source = self.sources.iter().find(|&&t| !net.postset(t).is_empty())?;
        let is_safe_once = self.initial.clone().fire_blank(net, source);
        Some(vec![source; 1 + usize::from(is_safe_once)])
    }
}

/// Whether the place is the system's, and a token can leave it.
pub(crate) fn may_decide(net: &PtNet, place: PlaceId) -> bool {
    !net.is_env(place) && !net.consumers(place).is_empty()
}

/// Whether each way out of the place takes the environment's token, and no two take the same tokens.
fn only_obeys(net: &PtNet, place: PlaceId) -> bool {
    let mut presets = BTreeSet::new();
    let is_called = |&t: &_| !net.is_system_only(t) && presets.insert(net.preset(t));
    net.consumers(place).iter().all(is_called)
}
