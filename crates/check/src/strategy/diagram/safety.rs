//! Tests on the diagram the conditions that a finite play can break.
//!
//! Each of them forbids some tokens together, in any reachable marking or in a dead one. The tests
//! end at the first flaw, since its witness may cost more than all of them.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use petrisynth_net::{PlaceId, Stopped, TransitionId};

use super::cover::Cover;
use super::forest::Node;
use super::space::Space;
use crate::strategy::findings::Findings;
use crate::strategy::machines::forbidden_memory;
use crate::strategy::violation::Violation;

/// A violation that shows wherever these places are all marked, and a firing that must follow.
struct Breach {
    violation: Violation,
    places: Vec<PlaceId>,
    then: Option<TransitionId>,
}

impl Breach {
    fn at(violation: Violation, places: impl IntoIterator<Item = PlaceId>) -> Self {
        Self {
            violation,
            places: places.into_iter().collect(),
            then: None,
        }
    }
}

type Test = Result<Option<Breach>, Stopped>;

pub(super) fn check(space: &mut Space<'_, '_>, findings: &mut Findings) -> Result<(), Stopped> {
    let mut set = space.reachable;
    let tests = Tests::new(space, set)?;
    let mut breach = None;
    for test in [
        Tests::unsafe_place,
        Tests::forbidden,
        Tests::refusal,
        Tests::race,
    ] {
        if breach.is_none() {
            breach = test(&tests)?;
        }
    }
    if breach.is_none() && space.labelling.sources().next().is_none() {
        set = space.moves.dead(space.forest, set)?;
        breach = Tests::new(space, set)?.game_move()?;
    }
    record(breach, set, space, findings)
}

/// Records a way in which a strategy without other flaws does not keep to the processes.
pub(super) fn check_processes(
    space: &mut Space<'_, '_>,
    findings: &mut Findings,
) -> Result<(), Stopped> {
    let breach = Tests::new(space, space.reachable)?.processes()?;
    record(breach, space.reachable, space, findings)
}

/// Records the breach, which shows in a marking of `set`.
fn record(
    breach: Option<Breach>,
    set: Node,
    space: &mut Space<'_, '_>,
    findings: &mut Findings,
) -> Result<(), Stopped> {
    if let Some(Breach {
        violation,
        places,
        then,
    }) = breach
    {
        let target = space.marking_all(set, &places)?;
        let mut firings = space.path_to(target)?.firings;
        firings.extend(then);
        findings.record(violation, || firings);
    }
    Ok(())
}

struct Tests<'t, 'a> {
    space: &'t Space<'t, 'a>,
    cover: Cover<'t>,
    enabled: Vec<TransitionId>,
}

impl<'t, 'a> Tests<'t, 'a> {
    fn new(space: &'t Space<'t, 'a>, set: Node) -> Result<Self, Stopped> {
        let cover = Cover::new(space.forest, space.layout, set)?;
        let enabled = space.enabled(&cover)?;
        Ok(Self {
            space,
            cover,
            enabled,
        })
    }

    fn holds(&self, places: &[PlaceId]) -> Result<bool, Stopped> {
        self.cover.holds(self.space.forest, places.iter().copied())
    }

    fn unsafe_place(&self) -> Test {
        let strategy = self.space.labelling.strategy;
        for &t in &self.enabled {
            let is_new = |arc: &&_| strategy.preset(t).binary_search(arc).is_err();
            for &(p, _) in strategy.postset(t).iter().filter(is_new) {
                let mut breach = Breach::at(Violation::Unsafe(p), self.space.preset(t).chain([p]));
                breach.then = Some(t);
                if self.holds(&breach.places)? {
                    return Ok(Some(breach));
                }
            }
        }
        Ok(None)
    }

    fn processes(&self) -> Test {
        let (space, labelling) = (self.space, self.space.labelling);
        let by_firing = |t: Option<TransitionId>, violation, other: Option<PlaceId>| {
            let preset = t.into_iter().flat_map(|t| space.preset(t));
            Breach {
                then: t,
                ..Breach::at(violation, preset.chain(other))
            }
        };
        for &t in &self.enabled {
            for process in labelling.game.started_by(labelling.transition(t)) {
                let places = labelling.game.process_places(process).iter();
                for &p in places.flat_map(|&original| space.layout.copies(original)) {
                    let breach = by_firing(Some(t), Violation::SecondToken(process), Some(p));
                    if self.holds(&breach.places)? {
                        return Ok(Some(breach));
                    }
                }
            }
        }
        let memory = forbidden_memory(
            labelling.game,
            labelling.copies,
            self.enabled.iter().copied(),
        );
        Ok(memory.map(|memory| by_firing(memory.giver, memory.violation, None)))
    }

    fn forbidden(&self) -> Test {
        let labelling = self.space.labelling;
        for p in labelling.strategy.places() {
            if labelling.is_bad(p) && self.holds(&[p])? {
                return Ok(Some(Breach::at(Violation::BadPlace(p), [p])));
            }
        }
        for combination in labelling.game.combinations() {
            let bag = labelling.game.combination(combination);
            if let Some(places) = self.cover.any_copy(self.space.forest, bag)? {
                return Ok(Some(Breach::at(
                    Violation::Combination(combination),
                    places,
                )));
            }
        }
        Ok(None)
    }

    /// Looks for tokens that all allow a transition of the game, and have not one copy of it.
    fn refusal(&self) -> Test {
        let labelling = self.space.labelling;
        for t in labelling.game.transitions() {
            let (preset, allows) = (labelling.game.preset(t), |p| labelling.allows(p, t));
            let test = |places: &[PlaceId]| match labelling.only_copy(t, places.iter().copied()) {
                Ok(_) => ControlFlow::Continue(()),
                Err(violation) => ControlFlow::Break(Breach::at(violation, places.to_vec())),
            };
            if let Some(breach) = self
                .cover
                .find_copy(self.space.forest, preset, allows, test)?
            {
                return Ok(Some(breach));
            }
        }
        Ok(None)
    }

    /// Looks for two enabled transitions that share a system place or a label.
    fn race(&self) -> Test {
        let labelling = self.space.labelling;
        let mut by_place = BTreeMap::<_, Vec<_>>::new();
        let mut by_label = BTreeMap::<_, Vec<_>>::new();
        for &t in &self.enabled {
            by_label.entry(labelling.transition(t)).or_default().push(t);
            let is_contested = |&p: &_| !labelling.is_env(p) && labelling.is_controllable(t);
            for p in self.space.preset(t).filter(is_contested) {
                by_place.entry(p).or_default().push(t);
            }
        }
        let by_place = by_place.into_iter().map(|(p, rivals)| (Some(p), rivals));
        for (place, rivals) in by_place.chain(by_label.into_values().map(|rivals| (None, rivals))) {
            if let Some(transitions) = self.enabled_pair(&rivals)? {
                let violation = match place {
                    Some(place) => Violation::Nondeterminism { place, transitions },
                    None => Violation::SharedLabel(transitions),
                };
                let places = transitions.into_iter().flat_map(|t| self.space.preset(t));
                return Ok(Some(Breach::at(violation, places)));
            }
        }
        Ok(None)
    }

    /// Two of the transitions that one marking enables. Those that start at different places of a
    /// level that never has two tokens need no test, and they are mostly the bulk.
    fn enabled_pair(
        &self,
        transitions: &[TransitionId],
    ) -> Result<Option<[TransitionId; 2]>, Stopped> {
        let space = self.space;
        let start = |t| space.preset(t).map(|p| (space.layout.level(p), p)).min();
        let mut sorted: Vec<_> = transitions
            .iter()
            .filter_map(|&t| Some((start(t)?, t)))
            .collect();
        sorted.sort_unstable();
        for (index, &((level, place), t)) in sorted.iter().enumerate() {
            let later = &sorted[index + 1..];
            let alike = later.partition_point(|&(start, _)| start == (level, place));
            let mut resume = alike;
            if self.cover.is_exclusive(level) {
                resume = later.partition_point(|&(start, _)| start.0 == level);
            }
            for &(_, u) in later[..alike].iter().chain(&later[resume..]) {
                if self
                    .cover
                    .holds(space.forest, space.preset(t).chain(space.preset(u)))?
                {
                    return Ok(Some([t, u]));
                }
            }
        }
        Ok(None)
    }

    /// Looks for a transition that the game enables, which in a dead marking is a deadlock.
    fn game_move(&self) -> Test {
        let game = self.space.labelling.game;
        for t in game.transitions() {
            if let Some(places) = self.cover.any_copy(self.space.forest, game.preset(t))? {
                return Ok(Some(Breach::at(Violation::Deadlock(t), places)));
            }
        }
        Ok(None)
    }
}
