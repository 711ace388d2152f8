//! The three rule sets, each a two-player game on decision sets. This is the reference: it is
//! written to be read, and faster constructions are tested against it.

use std::iter::once;

use petrisynth_net::{ClassViolation, PtNet, TransitionId};

use crate::firing::StepError;
use crate::properties::conflict;
use crate::resolution::Resolutions;
use crate::set::DecisionSet;
use crate::status::{Defeat, Owner, Status, Step, Successor};
use crate::watch_rules;

/// A way to turn a Petri game into a two-player Büchi game.
///
/// Every rule set reports a step to a marking that is unsafe or has two environment tokens, and
/// knows the goals. A marking with a forbidden combination is lost, as is a final one in which a
/// transient place is marked, and a rest is [accepting](Self::is_accepting) only if it has no
/// [obligations](DecisionSet::obligations). A play in which the system never rests again is not
/// accepted, although a system loop may win the Petri game.
///
/// # Panics
///
/// A method panics if it has to look up an id that the net does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Rules {
    /// The game of the paper. The system's losses are right, but it wins some games that have no
    /// strategy, because one order of firing does not show every conflict or combination.
    Paper,
    /// The game that the tool ADAM builds, whose sizes are in the paper's Table 1. Its verdicts
    /// can be wrong either way. It differs from [`Paper`](Self::Paper) in four points:
    ///
    /// 1. Tokens made by a system-only transition commit in the same step.
    /// 2. A system-only transition with a one-place preset is only ever allowed alone.
    /// 3. For nondeterminism a transition counts as soon as the marking enables it and one token
    ///    of its preset allows it.
    /// 4. ⊤ is resolved even in a node that is lost or terminating.
    Adam,
    /// The game of the paper with watches, which see the conflicts, forbidden combinations and
    /// unsafe markings of all other orders of firing.
    Exact,
}

impl Rules {
    /// The initial node.
    ///
    /// # Errors
    ///
    /// If the initial marking is outside the class.
    pub fn initial(self, net: &PtNet) -> Result<DecisionSet, ClassViolation> {
        admit(net, DecisionSet::initial(net)?)
    }

    /// Who moves in `set`. The environment owns exactly the environment-dependent nodes.
    pub fn owner(self, net: &PtNet, set: &DecisionSet) -> Owner {
        if set.is_environment_dependent(net) {
            Owner::Environment
        } else {
            Owner::System
        }
    }

    /// Whether `set` is won or lost, or else what kind of move comes next.
    pub fn status(self, net: &PtNet, set: &DecisionSet) -> Status {
        let possible = set.marking_enabled(net);
        let enabled = set.enabled_among(net, &possible);
        if let Some(place) = set.bad_place(net) {
            Status::Lost(Defeat::BadPlace(place))
        } else if let Some(defeat) = self.combination(net, set) {
            Status::Lost(defeat)
        } else if let Some((first, second)) = self.conflict(net, set, &possible, &enabled) {
            Status::Lost(Defeat::Nondeterminism(first, second))
        } else if let Some(transition) = self.race(net, set) {
            Status::Lost(Defeat::Race(transition))
        } else if possible.is_empty() {
            let starving = set.places().find(|&place| net.is_transient(place));
            starving.map_or(Status::Terminating, |p| Status::Lost(Defeat::Starvation(p)))
        } else if set.has_top() {
            Status::Undecided
        } else if enabled.is_empty() {
            Status::Lost(Defeat::Deadlock)
        } else if enabled.iter().any(|&t| net.is_system_only(t)) {
            Status::SystemEnabled
        } else {
            Status::EnvironmentDependent
        }
    }

    /// Whether `set` is one of the nodes that the system must visit infinitely often: a rest
    /// without obligations.
    pub fn is_accepting(self, net: &PtNet, set: &DecisionSet) -> bool {
        set.obligations().is_empty() && self.status(net, set).is_rest()
    }

    /// The edges out of `set`, computed on demand.
    ///
    /// A [final](Status::is_final) node has none, unless [`Adam`](Self::Adam) resolves its ⊤.
    /// Several edges may reach the same node.
    pub fn successors<'a>(
        self,
        net: &'a PtNet,
        set: &'a DecisionSet,
    ) -> impl Iterator<Item = Successor> + 'a {
        let status = self.status(net, set);
        let resolves = status == Status::Undecided || self == Self::Adam;
        let resolutions = resolves
            .then(|| self.resolutions(net, set))
            .into_iter()
            .flatten();

        let mut firings = set.enabled(net);
        firings.retain(|&t| match status {
            Status::SystemEnabled => net.is_system_only(t),
            _ => status == Status::EnvironmentDependent,
        });
        let firings = firings.into_iter().flat_map(move |transition| {
            let targets: Box<dyn Iterator<Item = _>> = match self.fire_enabled(net, set, transition)
            {
                Ok(next)
                    if self == Self::Adam && status == Status::SystemEnabled && next.has_top() =>
                {
                    Box::new(self.resolutions(net, &next).map(Ok))
                }
                target => Box::new(once(target)),
            };
            targets.map(move |target| (Step::Fire(transition), target))
        });
        resolutions
            .map(|next| (Step::Resolve, Ok(next)))
            .chain(firings)
    }

    /// The ⊤-resolutions of `set` that these rules permit; none if it has no ⊤.
    pub fn resolutions(self, net: &PtNet, set: &DecisionSet) -> Resolutions {
        Resolutions::new(net, set, |t| {
            self == Self::Adam && net.preset(t).len() == 1 && net.is_system_only(t)
        })
    }

    /// Fires one transition, whoever's turn it is, and keeps up the obligations, and under
    /// [`Exact`](Self::Exact) the watches. The system tokens that it makes carry ⊤.
    ///
    /// # Errors
    ///
    /// If `transition` is not enabled, or its firing leaves the class.
    pub fn fire(
        self,
        net: &PtNet,
        set: &DecisionSet,
        transition: TransitionId,
    ) -> Result<DecisionSet, StepError> {
        if !set.enables(net, transition) {
            return Err(StepError::NotEnabled);
        }
        self.fire_enabled(net, set, transition)
            .map_err(StepError::Outside)
    }

    fn fire_enabled(
        self,
        net: &PtNet,
        set: &DecisionSet,
        transition: TransitionId,
    ) -> Result<DecisionSet, ClassViolation> {
        let next = admit(net, set.fire_enabled(net, transition)?)?;
        let next = if set.obligations().is_empty() && !net.is_system_only(transition) {
            next.with_obligations(set.places().filter(|&place| net.is_transient(place)))
        } else {
            next.with_obligations(set.obligations().iter().copied())
        };
        match self {
            Self::Exact => watch_rules::follow(net, set, transition, next),
            Self::Paper | Self::Adam => Ok(next),
        }
    }

    fn combination(self, net: &PtNet, set: &DecisionSet) -> Option<Defeat> {
        let is_held = |&(place, count): &_| count == 1 && set.is_marked(place);
        let held = (net.combinations()).find(|&c| net.combination(c).iter().all(is_held));
        let is_hidden = self == Self::Exact
            && (set.combination_watches().iter()).any(|watch| watch.is_triggered(set));
        (held.map(Defeat::Combination)).or(is_hidden.then_some(Defeat::HiddenCombination))
    }

    /// Two transitions that make `set` nondeterministic, given what its marking and it enable.
    fn conflict(
        self,
        net: &PtNet,
        set: &DecisionSet,
        possible: &[TransitionId],
        enabled: &[TransitionId],
    ) -> Option<(TransitionId, TransitionId)> {
        if self != Self::Adam {
            return conflict(net, enabled);
        }
        let mut wanted = possible.to_vec();
        wanted.retain(|&t| net.preset(t).iter().any(|&(place, _)| set.allows(place, t)));
        conflict(net, &wanted)
    }

    fn race(self, net: &PtNet, set: &DecisionSet) -> Option<TransitionId> {
        let mut watches = set.race_watches().iter().filter(|_| self == Self::Exact);
        Some(
            watches
                .find(|watch| watch.is_triggered(net, set))?
                .transition(),
        )
    }
}

/// The decision set, unless it has two environment tokens.
fn admit(net: &PtNet, set: DecisionSet) -> Result<DecisionSet, ClassViolation> {
    match set.places().filter(|&place| net.is_env(place)).count() {
        0 | 1 => Ok(set),
        _ => Err(ClassViolation::TwoEnv),
    }
}
