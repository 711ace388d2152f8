//! The statements of goals: their syntax, and what they add to the net.

use petrisynth_net::GoalKind;

use super::lower::Lowering;
use super::parser::Parser;
use super::syntax::{Goal, Statement};
use crate::diagnostic::{Fault, Result, Shown};

impl<'a> Parser<'a> {
    /// What follows the first word of a goal.
    pub(super) fn goal(&mut self, kind: GoalKind) -> Result<Statement<'a>> {
        let start = self.lexer.last();
        let mut goal = Goal {
            kind,
            tokens: Vec::new(),
            existentials: Vec::new(),
            alternatives: Vec::new(),
            truths: Vec::new(),
            guards: Vec::new(),
            span: start,
        };
        match kind {
            GoalKind::Eventually => {}
            GoalKind::AlwaysEventually => self.lexer.expect("eventually", "`eventually`")?,
            GoalKind::Whenever => {
                goal.tokens = self.list(",", Self::tokens)?;
                goal.guards.extend(self.guard()?);
                self.expect_eventually()?;
            }
            _ => goal.tokens = self.side()?,
        }
        if kind.is_progress() {
            self.alternatives(&mut goal)?;
        }
        goal.guards.extend(self.guard()?);
        if !kind.is_progress() && goal.tokens.is_empty() && goal.guards.is_empty() {
            return Err(self.lexer.expected("a place"));
        }
        goal.span = start.to(self.lexer.last());
        Ok(Statement::Goal(goal))
    }

    fn expect_eventually(&mut self) -> Result<()> {
        let found = self.lexer.peek().text;
        let expected = self.lexer.expect("eventually", "`,` or `eventually`");
        expected.map_err(|fault| match found {
            "or" => fault.help("write a goal for each trigger"),
            _ => fault.suggest(found, ["eventually"]),
        })
    }

    fn alternatives(&mut self, goal: &mut Goal<'a>) -> Result<()> {
        loop {
            let second = self.lexer.second();
            let has_variable = second.is_name() && !second.starts_line;
            if has_variable && !matches!(second.text, "or" | "if") && self.lexer.eat("some")? {
                let names = self.list(",", |parser| parser.name("the name of a variable"))?;
                self.lexer.expect(":", "`,` or `:`")?;
                let after = goal.alternatives.len();
                (goal.existentials).extend(names.into_iter().map(|name| (name, after)));
            }
            match (self.lexer.peek().text, self.lexer.second().text) {
                (word @ ("true" | "false"), next) if next != "(" => {
                    goal.truths.push(self.name("a place")?);
                    goal.alternatives.extend((word == "true").then(Vec::new));
                }
                _ => goal.alternatives.push(self.list(",", Self::tokens)?),
            }
            if self.at_transition() || !self.lexer.eat("or")? {
                return Ok(());
            }
        }
    }
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn goal(&mut self, goal: &Goal<'a>) -> Result<()> {
        let tokens = self.arcs(&goal.tokens, true)?;
        let alternatives = goal.alternatives.iter().map(|side| self.arcs(side, true));
        let alternatives = alternatives.collect::<Result<Vec<_>>>()?;
        let (guard, span) = self.guard(&goal.guards, goal.span)?;
        let id = (self.scope.net).add_goal(goal.kind, goal.span, tokens, guard, span)?;
        for (name, after) in &goal.existentials {
            let variable = self.scope.variable(name)?;
            let earlier = alternatives[..*after].iter().flatten();
            if earlier
                .flat_map(|arc| arc.term.variables())
                .any(|x| x == variable)
            {
                let message = format!("{} is used before this `some`", Shown(&name.text));
                return Err(Fault::malformed(name.span, message)
                    .help("put `some` before the first alternative, or take another variable"));
            }
            self.scope.net.add_existential(id, variable, name.span)?;
        }
        for tokens in alternatives {
            self.scope.net.add_alternative(id, tokens, goal.span)?;
        }
        for truth in &goal.truths {
            if self.places.contains_key(&truth.text) {
                let message = format!("{} is a truth value here", Shown(&truth.text));
                let help = "put the place of that name in quotation marks";
                (self.reading.warnings).ignored(truth.span, message, help);
            }
        }
        Ok(())
    }
}
