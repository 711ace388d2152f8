//! The steps of a model, and the processes that take them.

use crate::{Colour, Description, Symmetric, Symmetry};

/// A step of a model: an action of any type `L`, the state that it leads to, and who takes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<T, L> {
    /// What happens. It only serves to make traces readable, and is never renamed.
    pub action: L,
    /// The state after the step.
    pub target: T,
    /// The process that takes it, if fairness applies to it.
    pub process: Option<Process>,
}

impl<T, L> Step<T, L> {
    /// A step of no process, which a run may put off for ever: a fault, say, or a user's request.
    pub fn new(action: L, target: T) -> Self {
        Self {
            action,
            target,
            process: None,
        }
    }

    /// Gives the step to a process, such as a [`Colour`].
    #[must_use]
    pub fn by(mut self, process: impl Into<Process>) -> Self {
        self.process = Some(process.into());
        self
    }
}

/// The unit of weak fairness: a process that can always take a step from some point on, takes one.
///
/// A colour converts to the process with that colour and the role 0. Further roles let one colour
/// stand for several processes, such as a client and the channel to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Process {
    role: u32,
    colour: Option<Colour>,
}

impl Process {
    /// The process that has this role for a colour. Symmetries rename the colour.
    pub const fn of(role: u32, colour: Colour) -> Self {
        Self {
            role,
            colour: Some(colour),
        }
    }

    /// A process that exists once and that no symmetry moves, such as a server.
    pub const fn single(role: u32) -> Self {
        Self { role, colour: None }
    }

    /// Its role.
    pub const fn role(self) -> u32 {
        self.role
    }

    /// Its colour, unless it is [single](Self::single).
    pub const fn colour(self) -> Option<Colour> {
        self.colour
    }
}

impl From<Colour> for Process {
    fn from(colour: Colour) -> Self {
        Self::of(0, colour)
    }
}

impl Symmetric for Process {
    fn describe(&self, description: &mut Description) {
        (self.role, self.colour).describe(description);
    }

    #[inline]
    fn permuted(&self, symmetry: &Symmetry) -> Self {
        Self {
            role: self.role,
            colour: self.colour.permuted(symmetry),
        }
    }
}
