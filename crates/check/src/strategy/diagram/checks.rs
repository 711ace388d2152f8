//! What the rest of the checker asks of the diagram. Nothing is built before the first question.

use std::thread;

use petrisynth_net::{Meter, PlaceId, Stopped, TransitionId};

use super::cover::Cover;
use super::forest::{Forest, Tag};
use super::layout::Layout;
use super::space::Space;
use super::{liveness, safety};
use crate::strategy::findings::Findings;
use crate::strategy::labelling::Labelling;

/// The stack that the recursion may take for each level, in a build without optimisation.
const STACK_PER_LEVEL: usize = 1 << 13;
/// The stack that the caller's thread is trusted to have.
const OWN_STACK: usize = 1 << 19;

pub(in crate::strategy) struct Diagram<'a> {
    labelling: &'a Labelling<'a>,
    layout: Option<Layout>,
    forest: Forest<'a>,
    /// Stands for all transitions in what the forest remembers.
    tag: Tag,
}

impl<'a> Diagram<'a> {
    pub(in crate::strategy) fn new(labelling: &'a Labelling<'a>, meter: &'a Meter<'a>) -> Self {
        let mut forest = Forest::new(meter);
        Self {
            labelling,
            layout: None,
            tag: forest.new_tag(),
            forest,
        }
    }

    /// Records a flaw that a finite play shows, if there is one. Empty presets and combinations
    /// must have been dealt with.
    pub(in crate::strategy) fn check_safety(
        &mut self,
        findings: &mut Findings,
    ) -> Result<(), Stopped> {
        self.with_space(|space| safety::check(space, findings))
    }

    /// Records a way in which a strategy without such flaws does not keep to the processes.
    pub(in crate::strategy) fn check_processes(
        &mut self,
        findings: &mut Findings,
    ) -> Result<(), Stopped> {
        self.with_space(|space| safety::check_processes(space, findings))
    }

    /// Records the goals that can wait for ever, in a strategy without other flaws.
    pub(in crate::strategy) fn check_liveness(
        &mut self,
        findings: &mut Findings,
    ) -> Result<(), Stopped> {
        self.with_space(|space| liveness::check(space, findings))
    }

    /// The transitions with arcs that a safe strategy can fire, and for each of these `bags` of the
    /// game's places, whether a reachable marking holds it.
    pub(in crate::strategy) fn usage(
        &mut self,
        bags: &[&[(PlaceId, u32)]],
    ) -> Result<(Vec<TransitionId>, Vec<bool>), Stopped> {
        self.with_space(|space| {
            let cover = Cover::new(space.forest, space.layout, space.reachable)?;
            let is_held = |bag: &&_| Ok(cover.any_copy(space.forest, bag)?.is_some());
            let held = bags.iter().map(is_held).collect::<Result<_, _>>()?;
            Ok((space.enabled(&cover)?, held))
        })
    }

    /// Runs `work` on the reachable markings. The operations recurse once for each level, so a
    /// strategy with many tokens gets a thread with a stack to match.
    fn with_space<T: Send>(
        &mut self,
        mut work: impl FnMut(&mut Space<'_, 'a>) -> Result<T, Stopped> + Send,
    ) -> Result<T, Stopped> {
        let layout = match &mut self.layout {
            Some(layout) => layout,
            none => none.insert(Layout::new(self.labelling, self.forest.meter)?),
        };
        let stack = STACK_PER_LEVEL * layout.level_count();
        let mut run = || {
            work(&mut Space::new(
                self.labelling,
                layout,
                &mut self.forest,
                self.tag,
            )?)
        };
        if stack > OWN_STACK {
            let builder = thread::Builder::new().stack_size(OWN_STACK + stack);
            let ended =
                thread::scope(|scope| Some(builder.spawn_scoped(scope, &mut run).ok()?.join()));
            if let Some(result) = ended {
                return result.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        }
        run()
    }
}
