//! The processes of a game: adding them, and reading them back.
//!
//! A declaration stands for one process for each colour of its parameters. Each of its terms has a
//! guard of its own, and any other variable in it ranges freely.

use super::builder::SymmetricNetBuilder;
use super::condition::Condition;
use super::guard::Guard;
use super::net::SymmetricNet;
use super::parts::{Process, Rule};
use super::sorts::{SymmetricNetError, known};
use super::term::Term;
use crate::id::{SymPlaceId, SymProcessId, VariableId, id_iterator};

/// Some places of a process: the tuples that a term names in the modes that satisfy a guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProcessPart<'a>(&'a Rule);

impl<'a> ProcessPart<'a> {
    /// The high-level place.
    pub fn place(self) -> SymPlaceId {
        self.0.inputs[0].0
    }

    /// The tuples. How often it names one does not matter.
    pub fn term(self) -> &'a Term {
        &self.0.inputs[0].1
    }

    /// The guard; [`Guard::TRUE`] if it has none.
    pub fn guard(self) -> &'a Guard {
        &self.0.guard
    }

    /// What the modes must satisfy besides the [guard](Self::guard).
    pub fn conditions(self) -> &'a [Condition] {
        &self.0.conditions
    }
}

/// Processes.
impl SymmetricNetBuilder {
    /// Declares a process for each colour of the parameters. One that gets no place does not exist.
    ///
    /// ```
    /// use petrisynth_net::{Control, Guard, RepresentedNet, SymmetricNetBuilder, numbered};
    ///
    /// let mut builder = SymmetricNetBuilder::new("threads");
    /// let id = builder.add_class("Id", numbered("t", 2))?;
    /// let bit = builder.add_class("Bit", ["0", "1"])?;
    /// let (x, v) = (builder.add_variable("x", id)?, builder.add_variable("v", bit)?);
    /// let (idle, saw) = (builder.add_place("Idle", &[id])?, builder.add_place("Saw", &[id, bit])?);
    /// let thread = builder.add_process("Thread", &[x])?;
    /// builder
    ///     .add_process_part(thread, idle, x, Guard::TRUE)?
    ///     .add_process_part(thread, saw, (x, v), Guard::TRUE)?;
    ///
    /// let net = RepresentedNet::new(&builder.build(), &Control::default())?;
    /// let second = net.pt().find_process("Thread_t2").unwrap();
    /// let places = net.pt().process_places(second).iter();
    /// assert!(places.map(|&p| net.pt().place_name(p)).eq(["Idle_t2", "Saw_t2_0", "Saw_t2_1"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a parameter is unknown, or comes twice.
    pub fn add_process(
        &mut self,
        name: impl Into<String>,
        parameters: &[VariableId],
    ) -> Result<SymProcessId, SymmetricNetError> {
        let mut seen = std::collections::BTreeSet::new();
        for parameter in parameters {
            let variable = known(self.parts.variables.get(parameter.index()))?;
            if !seen.insert(parameter) {
                return Err(SymmetricNetError::RepeatedParameter(variable.name.clone()));
            }
        }
        self.parts.processes.push(Process {
            name: name.into(),
            parameters: parameters.to_vec(),
            parts: Vec::new(),
        });
        Ok(SymProcessId::new(self.parts.processes.len() - 1))
    }

    /// Gives the process the tuples that the term names in the modes that satisfy the guard.
    ///
    /// Whether two processes share a place, or one has two tokens, shows when the net is expanded.
    ///
    /// # Errors
    ///
    /// As for [`Self::add_input`] and [`Self::add_condition`].
    pub fn add_process_part(
        &mut self,
        process: SymProcessId,
        place: SymPlaceId,
        term: impl Into<Term>,
        guard: impl Into<Condition>,
    ) -> Result<&mut Self, SymmetricNetError> {
        let guard = self.checked_condition(guard.into());
        let mut part = Rule {
            inputs: vec![(place, self.checked(place, term.into())?)],
            ..Rule::default()
        };
        part.add_condition(guard?);
        (known(self.parts.processes.get_mut(process.index()))?.parts).push(part);
        Ok(self)
    }
}

/// Processes.
impl SymmetricNet {
    /// The declarations of processes, in order.
    pub fn processes(&self) -> id_iterator!(SymProcessId) {
        (0..self.0.processes.len()).map(SymProcessId::new)
    }

    /// The name that the declaration gives to its processes.
    pub fn process_name(&self, process: SymProcessId) -> &str {
        &self.0.processes[process.index()].name
    }

    /// The variables whose colours tell the declaration's processes apart.
    pub fn process_parameters(&self, process: SymProcessId) -> &[VariableId] {
        &self.0.processes[process.index()].parameters
    }

    /// The places of the declaration's processes, in the order of their adding.
    pub fn process_parts(
        &self,
        process: SymProcessId,
    ) -> impl ExactSizeIterator<Item = ProcessPart<'_>> + Clone {
        self.process_rules(process).iter().map(ProcessPart)
    }

    /// A rule for each part. Its modes start with the parameters.
    pub(crate) fn process_rules(&self, process: SymProcessId) -> &[Rule] {
        &self.0.processes[process.index()].parts
    }
}
