//! Lets the unfolder see a strategy net, and records its losses as violations.

use ahash::HashMap;
use petrisynth_net::{Meter, PlaceId, Stopped, Token, TransitionId};

use super::findings::Findings;
use super::labelling::Labelling;
use super::violation::Violation;
use crate::unfolding::{EventId, Loss, Scene, Subject, Tokens};

/// Firings are named by the strategy's transitions.
pub(super) struct Examiner<'a, 'f> {
    labelling: &'a Labelling<'a>,
    pub(super) findings: &'f mut Findings,
    meter: &'a Meter<'a>,
    events_by_label: HashMap<TransitionId, Vec<EventId>>,
    /// Whether two concurrent conditions so far copy the same place of the game.
    is_game_unsafe: bool,
}

impl<'a, 'f> Examiner<'a, 'f> {
    pub(super) fn new(
        labelling: &'a Labelling<'a>,
        findings: &'f mut Findings,
        meter: &'a Meter<'a>,
    ) -> Self {
        Self {
            labelling,
            findings,
            meter,
            events_by_label: HashMap::default(),
            is_game_unsafe: false,
        }
    }

    /// Looks for an earlier event with the label of a new one that can be enabled together with it.
    /// While the game's markings are safe the two have one preset, which `only_copy` has ruled out.
    fn check_namesakes(&mut self, new: TransitionId, scene: Scene<'_>) -> Result<(), Stopped> {
        let (prefix, label) = (scene.prefix, self.labelling.transition(new));
        let namesakes = self.events_by_label.entry(label).or_default();
        if self.is_game_unsafe {
            self.meter.spend(namesakes.len())?;
            let is_enabled = |&&event: &&_| prefix.is_enabled_beside(event, scene.conditions);
            if let Some(&other) = namesakes.iter().find(is_enabled) {
                let other = prefix.event(other);
                let play = || prefix.play_to(&[&other.preset[..], scene.conditions].concat());
                (self.findings).record(Violation::SharedLabel([other.transition, new]), play);
            }
        }
        namesakes.push(prefix.event_count() as EventId);
        Ok(())
    }
}

/// The strategy's place for a token.
fn copy(token: Token) -> PlaceId {
    PlaceId::new(token.index())
}

impl<'a> Subject for Examiner<'a, '_> {
    type Transitions = &'a [TransitionId];

    const FOLLOWS_LOSSES: bool = true;

    fn allowed(&mut self, token: Token) -> Result<Self::Transitions, Stopped> {
        Ok(self.labelling.allowed(copy(token)))
    }

    fn allows(&self, token: Token, transition: TransitionId) -> bool {
        self.labelling.allows(copy(token), transition)
    }

    /// Where a transition of the game is enabled and no token refuses it, the strategy must have
    /// exactly one copy of it.
    fn fire(
        &mut self,
        transition: TransitionId,
        scene: Scene<'_>,
    ) -> Result<Option<(TransitionId, Tokens)>, Stopped> {
        let found = (self.labelling).only_copy(transition, scene.tokens().map(copy));
        if let Err(violation) = found {
            self.findings.record(violation, || scene.play());
        }
        // One of two copies has to be there, or the prefix would show a false deadlock.
        let (Ok(name) | Err(Violation::SharedLabel([name, _]))) = found else {
            return Ok(None);
        };
        self.check_namesakes(name, scene)?;
        let (_, made) = self.labelling.copies.firing(name.index());
        Ok(Some((name, made.into())))
    }

    fn can_race(&self, name: TransitionId) -> bool {
        self.labelling.is_controllable(name)
    }

    fn report(&mut self, loss: Loss, scene: Scene<'_>) {
        let violation = match loss {
            Loss::BadPlace(token) => Violation::BadPlace(copy(token)),
            Loss::Unsafe([one, other]) if one == other => Violation::Unsafe(copy(one)),
            Loss::Unsafe(_) => {
                self.is_game_unsafe = true;
                return;
            }
            Loss::Combination(combination) => Violation::Combination(combination),
            Loss::Race(token, transitions) => Violation::Nondeterminism {
                place: copy(token),
                transitions,
            },
        };
        self.findings.record(violation, || scene.play());
    }

    fn is_done(&self) -> bool {
        self.findings.is_full()
    }
}
