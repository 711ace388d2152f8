//! Concrete runs of a model. Each of their steps is one that the model itself has given.

use std::error::Error;
use std::fmt;

use super::Step;
use crate::{Canonicalizer, Colour, Symmetric};

/// A finite run of a model, in which no process is ever renamed. It prints with a line for each step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace<T, L> {
    pub(super) start: T,
    pub(super) steps: Vec<Step<T, L>>,
}

impl<T, L> Trace<T, L> {
    pub(super) fn new(start: T) -> Self {
        Self {
            start,
            steps: Vec::new(),
        }
    }

    /// The first state, which is an initial one.
    pub fn start(&self) -> &T {
        &self.start
    }

    /// The steps, in order.
    pub fn steps(&self) -> &[Step<T, L>] {
        &self.steps
    }

    /// The last state.
    pub fn end(&self) -> &T {
        self.steps.last().map_or(&self.start, |step| &step.target)
    }

    /// All states, from the first to the last.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = &T> {
        std::iter::once(&self.start).chain(self.steps.iter().map(|step| &step.target))
    }
}

/// A fair run that breaks a liveness property: a stem, and then a cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso<T, L> {
    pub(super) stem: Trace<T, L>,
    pub(super) cycle: Vec<Step<T, L>>,
    pub(super) colour: Option<Colour>,
}

impl<T, L> Lasso<T, L> {
    /// The way from an initial state to the cycle. The trigger holds in one of its states, and the
    /// goal in none from there on.
    pub fn stem(&self) -> &Trace<T, L> {
        &self.stem
    }

    /// Steps from the end of the stem back to that very state. There are none if the run ends
    /// there, because no process has a step.
    pub fn cycle(&self) -> &[Step<T, L>] {
        &self.cycle
    }

    /// The colour that waits in vain, if the property is one
    /// [for each](crate::Quotient::leads_to_for_each).
    pub fn colour(&self) -> Option<Colour> {
        self.colour
    }
}

/// Why a path of orbits stands for no run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PathError {
    /// The path is empty, or no initial state is in its first orbit.
    #[error("the path does not start in the orbit of an initial state")]
    NoStart,
    /// No step leads into the orbit at this index of the path. If a search found the path, the
    /// model is not symmetric.
    #[error("no step leads into the orbit of the path's state {0}")]
    NoStep(usize),
}

impl Canonicalizer {
    /// The concrete run that goes through the orbits of `path`, from one of the `initial` states.
    ///
    /// The path is what a search with symmetry reduction remembers: representatives, or any other
    /// members of their orbits. The model's steps are taken again, so the actions in the trace name
    /// the right processes.
    ///
    /// ```
    /// use petrisynth_canon::{Canonicalizer, Colour, ColourClass, Signature, Step};
    ///
    /// // Each step passes a token on round a ring, and counts.
    /// let ring = Signature::new([ColourClass::cyclic(3)])?;
    /// let steps = |&(holder, count): &(Colour, u8)| {
    ///     [Step::new(holder, (ring.successor(holder), count + 1))]
    /// };
    /// let [a, b, c] = [0, 1, 2].map(Colour::new);
    /// let path = [(a, 0), (a, 1), (a, 2)];
    /// let trace = Canonicalizer::new(&ring).concrete_trace([(b, 0)], &path, steps)?;
    /// assert!(trace.states().eq(&[(b, 0), (c, 1), (a, 2)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such run.
    ///
    /// # Panics
    ///
    /// If a state does not fit the signature, as for [`representative`](Self::representative).
    pub fn concrete_trace<'a, T: Symmetric + 'a, L, I: IntoIterator<Item = Step<T, L>>>(
        &mut self,
        initial: impl IntoIterator<Item = T>,
        path: impl IntoIterator<Item = &'a T>,
        mut steps: impl FnMut(&T) -> I,
    ) -> Result<Trace<T, L>, PathError> {
        let mut path = path.into_iter();
        let first = path.next().ok_or(PathError::NoStart)?;
        let start = self.find_symmetric(first, initial, |state| state);
        let mut trace = Trace::new(start.ok_or(PathError::NoStart)?);
        for (index, member) in (1..).zip(path) {
            let step = self.find_symmetric(member, steps(trace.end()), |step| &step.target);
            trace.steps.push(step.ok_or(PathError::NoStep(index))?);
        }
        Ok(trace)
    }

    /// The first item whose state is in the orbit of `member`.
    fn find_symmetric<T: Symmetric, U>(
        &mut self,
        member: &T,
        items: impl IntoIterator<Item = U>,
        state: impl Fn(&U) -> &T,
    ) -> Option<U> {
        let form = self.representative(member).form().to_vec();
        let is_symmetric = |item: &U| self.representative(state(item)).form() == form;
        items.into_iter().find(is_symmetric)
    }
}

fn write_steps<T: fmt::Debug, L: fmt::Debug>(
    steps: &[Step<T, L>],
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    steps
        .iter()
        .try_for_each(|step| write!(f, "\n  {:?} -> {:?}", step.action, step.target))
}

impl<T: fmt::Debug, L: fmt::Debug> fmt::Display for Trace<T, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "from {:?}", self.start)?;
        write_steps(&self.steps, f)
    }
}

impl<T: fmt::Debug, L: fmt::Debug> fmt::Display for Lasso<T, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(colour) = self.colour {
            writeln!(f, "{colour:?} waits for ever")?;
        }
        write!(f, "{}", self.stem)?;
        f.write_str(match self.cycle[..] {
            [] => "\nand then no process has a step",
            _ => "\nand then again and again",
        })?;
        write_steps(&self.cycle, f)
    }
}

impl<T: fmt::Debug, L: fmt::Debug> Error for Lasso<T, L> {}
