//! The search: a problem, its subproblems, and theirs, on a stack that is kept between calls.
//!
//! Each frame's facts are the `child_facts` of the frame below; those of the root are the state. A
//! subproblem has fewer vertices or more cells than its parent, so the search ends.

use super::automorphisms::{Automorphisms, Mark};
use super::branch::{Branch, Effort};
use super::components::Components;
use super::partition::Partition;
use super::tools::{Scratch, Tools};
use crate::{Interrupted, State};

pub(super) struct Search {
    frames: Vec<Frame>,
    scratch: Scratch,
}

#[derive(Default)]
struct Frame {
    /// The problem's partition, and in the end its answer.
    partition: Partition,
    effort: Effort,
    /// Whether haste has left a branch untried, here or in a subproblem.
    cut_short: bool,
    /// The facts that reduction left.
    rest: State,
    components: Components,
    /// How many components are solved, if there are several.
    solved: usize,
    /// In use if there is one component.
    branch: Branch,
    child_facts: State,
    /// When the first subproblem began, and when the current one did.
    marks: (Mark, Mark),
}

impl Search {
    pub(super) fn new() -> Self {
        Self {
            frames: vec![Frame::default()],
            scratch: Scratch::default(),
        }
    }

    /// Before a run, the partition to start from; after it, the answer.
    pub(super) fn root_mut(&mut self) -> &mut Partition {
        &mut self.frames[0].partition
    }

    pub(super) fn automorphisms(&self) -> &Automorphisms {
        &self.scratch.found
    }

    pub(super) fn automorphisms_mut(&mut self) -> &mut Automorphisms {
        &mut self.scratch.found
    }

    /// Refines the root, and solves it.
    pub(super) fn run(
        &mut self,
        state: &State,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<(), Interrupted> {
        let Self { frames, scratch } = self;
        scratch.refiner.refine(state, &mut frames[0].partition);
        self.run_refined(state, stop)
    }

    /// Solves a root that is refined already.
    pub(super) fn run_refined(
        &mut self,
        state: &State,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<(), Interrupted> {
        if self.frames[0].open(state, &mut self.scratch) {
            self.descend(stop)
        } else {
            Ok(())
        }
    }

    /// Solves the subproblems of the root.
    #[inline(never)]
    fn descend(&mut self, stop: &mut dyn FnMut() -> bool) -> Result<(), Interrupted> {
        let Self { frames, scratch } = self;
        let tools = &mut Tools::new(scratch, stop);
        let mut depth = 0;
        loop {
            if frames.len() == depth + 1 {
                frames.push(Frame::default());
            }
            let (below, above) = frames.split_at_mut(depth + 1);
            let (frame, child) = (&mut below[depth], &mut above[0]);
            let has_child = frame.next_child(child, tools);
            if tools.should_stop() {
                return Err(Interrupted);
            }
            if !has_child {
                frame.close(&mut tools.scratch.found);
                let [.., parent, frame] = below else {
                    return Ok(());
                };
                parent.take_answer(frame, tools);
                depth -= 1;
            } else if child.open(&frame.child_facts, tools.scratch) {
                depth += 1;
            } else {
                frame.take_answer(child, tools);
            }
        }
    }
}

impl Frame {
    /// Starts on a refined problem, and tells whether it has subproblems. If not, it is solved.
    fn open(&mut self, facts: &State, scratch: &mut Scratch) -> bool {
        self.cut_short = false;
        if self.partition.is_discrete() {
            return false;
        }
        scratch
            .reducer
            .reduce(facts, &self.partition, &mut self.rest);
        if self.rest.fact_count() == 0 {
            for cell in self.partition.open_cells() {
                scratch
                    .found
                    .add_interchangeable(1, self.partition.order()[cell].iter().copied());
            }
            return false;
        }
        self.components
            .find(&self.rest, &self.partition, &mut scratch.found);
        self.solved = 0;
        self.marks.0 = scratch.found.mark();
        if self.branches() {
            self.components
                .write_facts(0, &self.rest, &mut self.child_facts);
            self.components
                .write_partition(0, &self.partition, &mut self.branch.base);
            self.branch.start(self.marks.0);
            self.cut_short = self.effort == Effort::Hasty;
        }
        true
    }

    fn branches(&self) -> bool {
        self.components.count() == 1
    }

    /// Sets up and refines the next subproblem, if there is one.
    fn next_child(&mut self, child: &mut Frame, tools: &mut Tools<'_>) -> bool {
        self.marks.1 = tools.scratch.found.mark();
        let effort = if self.branches() {
            self.branch
                .next(&self.child_facts, self.effort, &mut child.partition, tools)
        } else if self.solved < self.components.count() {
            self.components
                .write_facts(self.solved, &self.rest, &mut self.child_facts);
            self.components
                .write_partition(self.solved, &self.partition, &mut child.partition);
            if !child.partition.is_discrete() {
                tools
                    .scratch
                    .refiner
                    .refine(&self.child_facts, &mut child.partition);
            }
            Some(self.effort)
        } else {
            None
        };
        child.effort = effort.unwrap_or_default();
        effort.is_some()
    }

    fn take_answer(&mut self, child: &Frame, tools: &mut Tools<'_>) {
        if self.branches() {
            let usable = !child.cut_short || self.effort == Effort::Hasty;
            self.branch.take(
                &self.child_facts,
                &child.partition,
                usable,
                self.marks.1,
                tools,
            );
        } else {
            let Scratch { found, encoder, .. } = tools.scratch;
            let (index, answer) = (self.solved, &child.partition);
            found.rename(self.marks.1, self.components.members(index));
            self.components
                .set_form(index, &self.child_facts, answer, encoder);
            self.components.set_order(index, answer.order());
            self.cut_short |= child.cut_short;
            self.solved += 1;
        }
    }

    /// Makes the answer out of those of the subproblems.
    fn close(&mut self, found: &mut Automorphisms) {
        if self.branches() {
            found.rename(self.marks.0, self.components.members(0));
            self.components.set_order(0, self.branch.finish(found));
        }
        self.components.assemble(&mut self.partition, found);
    }
}
