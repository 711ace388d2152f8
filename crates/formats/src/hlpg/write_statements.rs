//! The goals, processes and marks of a symmetric net as the statements of `.hlpg`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use petrisynth_net::{
    GoalId, GoalKind, Guard, ProcessPart, SymPlaceId, SymProcessId, SymTransitionId, SymmetricNet,
    Term,
};

use super::write::NAMES_PER_LINE;
use super::writer::{Quoted, Writer};

impl<W: Write> Writer<'_, W> {
    pub(super) fn processes(&mut self) -> io::Result<()> {
        let (net, names) = (self.net, self.names);
        for (process, name) in net.processes().zip(&names.processes) {
            // Only one statement may be without a guard.
            let is_plain =
                |p: &ProcessPart<'_>| *p.guard() == Guard::TRUE && p.conditions().is_empty();
            let (plain, guarded): (Vec<_>, _) = net.process_parts(process).partition(is_plain);
            let alike =
                guarded.chunk_by(|a, b| a.guard() == b.guard() && a.conditions() == b.conditions());
            for parts in [&plain[..]].into_iter().chain(alike) {
                self.process(process, name, parts)?;
            }
        }
        Ok(())
    }

    fn process(
        &mut self,
        id: SymProcessId,
        name: &str,
        parts: &[ProcessPart<'_>],
    ) -> io::Result<()> {
        let Some(first) = parts.first() else {
            return Ok(());
        };
        write!(self.out, "process {}", Quoted(name))?;
        let parameters = self.net.process_parameters(id);
        self.enclosed(["(", ", ", ")"], parameters, Self::variable)?;
        self.put(": ")?;
        self.join(parts, ", ", |w, part| w.tokens(part.place(), part.term()))?;
        self.guard_clause(first.guard(), first.conditions())?;
        self.put("\n")
    }

    pub(super) fn marks(&mut self) -> io::Result<()> {
        let net = self.net;
        let mut actions = BTreeMap::<_, Vec<_>>::new();
        for t in net.transitions() {
            if let Some(name) = net.named_action(t) {
                actions.entry(name).or_default().push(t);
            }
        }
        for (name, transitions) in &actions {
            let name = &self.names.actions[name];
            self.marked(&format!("action {}:", Quoted(name)), transitions)?;
        }
        let those = |has: fn(&SymmetricNet, SymTransitionId) -> bool| {
            Vec::from_iter(net.transitions().filter(|&t| has(net, t)))
        };
        self.marked("uncontrollable", &those(SymmetricNet::is_uncontrollable))?;
        self.marked("fair", &those(SymmetricNet::is_fair))
    }

    fn marked(&mut self, opening: &str, transitions: &[SymTransitionId]) -> io::Result<()> {
        for line in transitions.chunks(NAMES_PER_LINE) {
            write!(self.out, "{opening} ")?;
            self.join(line, ", ", |w, t| {
                write!(w.out, "{}", Quoted(&w.names.transitions[t.index()]))
            })?;
            self.put("\n")?;
        }
        Ok(())
    }

    pub(super) fn goals(&mut self) -> io::Result<()> {
        let net = self.net;
        self.put(if net.has_goals() { "\n" } else { "" })?;
        for goal in net.goals() {
            self.goal(goal)?;
            self.put("\n")?;
        }
        Ok(())
    }

    fn goal(&mut self, goal: GoalId) -> io::Result<()> {
        let net = self.net;
        let (kind, tokens) = (net.goal_kind(goal), net.goal_tokens(goal));
        let (guard, conditions) = (net.goal_guard(goal), net.goal_conditions(goal));
        match (kind, tokens) {
            (GoalKind::Eventually, _) => self.put("eventually")?,
            (_, []) if kind.is_progress() => self.put("always eventually")?,
            // Without the `;`, a line `never if …` could be read as the end of the line above.
            (_, []) if *guard == Guard::TRUE && conditions.is_empty() => {
                write!(self.out, "; {} if true", kind.keyword())?
            }
            (_, []) => write!(self.out, "; {}", kind.keyword())?,
            _ => {
                write!(self.out, "{} ", kind.keyword())?;
                self.all_tokens(tokens)?;
                self.put(if kind.is_progress() {
                    " eventually"
                } else {
                    ""
                })?;
            }
        }
        if kind.is_progress() {
            let existentials = net.goal_existentials(goal);
            self.enclosed([" some ", ", ", ":"], existentials, Self::variable)?;
            let alternatives = net.goal_alternatives(goal);
            self.put(if alternatives.len() == 0 {
                " false"
            } else {
                " "
            })?;
            self.join(alternatives, " or ", |w, tokens| match tokens {
                [] => w.put("true"),
                _ => w.all_tokens(tokens),
            })?;
        }
        self.guard_clause(guard, conditions)
    }

    pub(super) fn all_tokens(&mut self, tokens: &[(SymPlaceId, Term)]) -> io::Result<()> {
        self.join(tokens, ", ", |w, (place, term)| w.tokens(*place, term))
    }
}
