//! The statements `process`, `fair`, `uncontrollable` and `action`: their syntax, and what they add
//! to the net.

use std::collections::HashMap;

use petrisynth_net::{SymProcessId, SymTransitionId, SymmetricNet, VariableId};

use super::lower::Lowering;
use super::parser::Parser;
use super::syntax::{Mark, Process, Statement};
use crate::assembly::at;
use crate::diagnostic::{Fault, Result, Shown};
use crate::source::Span;
use crate::symbols::Name;

impl<'a> Parser<'a> {
    /// What follows `process`.
    pub(super) fn process(&mut self) -> Result<Statement<'a>> {
        let name = self.name("the name of a process")?;
        let parameters = self.parameters("the name of a variable")?;
        self.lexer
            .expect(":", "`:` and the places of the process")?;
        Ok(Statement::Process(Process {
            name,
            parameters,
            places: self.list(",", Self::tokens)?,
            guard: self.guard()?,
        }))
    }

    /// What follows `action`.
    pub(super) fn action(&mut self) -> Result<Statement<'a>> {
        let name = self.name("the name of an action")?;
        self.lexer
            .expect(":", "`:` and the transitions of the action")?;
        self.marked(Mark::Action(name))
    }

    /// The transitions that get a mark.
    pub(super) fn marked(&mut self, mark: Mark<'a>) -> Result<Statement<'a>> {
        let names = self.list(",", |parser| parser.declared("the name of a transition"))?;
        if matches!(self.lexer.peek().text, "(" | "if") {
            return Err(self.lexer.expected("`,` or a new line").help(
                "this statement is about all modes; put some of them in a transition of their own",
            ));
        }
        if self.lexer.peek().text == ":" {
            return Err(self
                .lexer
                .expected("`,` or a new line")
                .help("declare the transition on a line of its own, and only name it here"));
        }
        Ok(Statement::Marked(mark, names))
    }
}

/// A process that the file has declared.
pub(super) struct Declared {
    id: SymProcessId,
    parameters: Vec<VariableId>,
    /// Whether one of its statements has no guard. Only those that have one may be added.
    is_unguarded: bool,
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn process(&mut self, process: &Process<'a>) -> Result<()> {
        let id = self.declare_process(process)?;
        for tokens in &process.places {
            let arc = self.arc(tokens, true)?;
            let (guard, _) = self.guard(process.guard.as_slice(), arc.span)?;
            let added = (self.scope.net.builder).add_process_part(id, arc.place, arc.term, guard);
            added.map_err(at(arc.span))?;
        }
        Ok(())
    }

    fn declare_process(&mut self, process: &Process<'a>) -> Result<SymProcessId> {
        let (name, is_unguarded) = (&process.name, process.guard.is_none());
        let parameters = process.parameters.iter().map(|x| self.scope.variable(x));
        let parameters = parameters.collect::<Result<Vec<_>>>()?;
        if let Some(earlier) = self.processes.get_mut(&name.text) {
            if earlier.parameters != parameters || (earlier.is_unguarded && is_unguarded) {
                return Err(name
                    .duplicate("process")
                    .help("a further statement needs the same parameters, and a guard"));
            }
            earlier.is_unguarded |= is_unguarded;
            return Ok(earlier.id);
        }
        let id = self.scope.net.add_process(name, &parameters)?;
        let declared = Declared {
            id,
            parameters,
            is_unguarded,
        };
        self.processes.insert(name.text.clone(), declared);
        Ok(id)
    }

    pub(super) fn mark(&mut self, mark: &Mark<'a>, names: &[Name<'a>]) -> Result<()> {
        for name in names {
            let Some(transition) = *name.look_up("transition", &self.transitions)? else {
                continue;
            };
            let builder = &mut self.scope.net.builder;
            let marked = match mark {
                Mark::Fair => builder.set_fair(transition, true),
                Mark::Uncontrollable => builder.set_uncontrollable(transition, true),
                Mark::Action(action) => {
                    if self.in_actions.insert(transition, name.span).is_some() {
                        let message = format!("{} is in an action already", Shown(&name.text));
                        return Err(Fault::malformed(name.span, message));
                    }
                    builder.set_action(transition, &*action.text)
                }
            };
            marked.map_err(at(name.span))?;
        }
        Ok(())
    }
}

/// Refuses an `action` statement that would hide a variable which is not declared to be hidden.
pub(super) fn check_actions(
    net: &SymmetricNet,
    named: &HashMap<SymTransitionId, Span>,
) -> Result<()> {
    for (t, &span) in net.transitions().filter_map(|t| Some((t, named.get(&t)?))) {
        if let Some(&x) = net.mode_variables(t).iter().find(|&&x| !net.is_hidden(x)) {
            let message = format!(
                "an action with a name has no colours, but this transition shows the variable {}",
                Shown(net.variable_name(x))
            );
            return Err(Fault::malformed(span, message).help("use a `hidden var` in its place"));
        }
    }
    Ok(())
}
